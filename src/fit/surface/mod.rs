//! Fitting a surface to a grid, a mesh or a cloud.
//!
//! Reading the `input` as a `grid`, a `scan` or `scattered` points gives some `layout`s, of which the
//! `pilot` picks one for the `task`. `solve` puts that to the engine for one net, `judge` and `flaws` say
//! where the result fails, and `plan` and `count` choose the nets to try. `trim` ends the face at the rims.

mod bounds;
mod carry;
mod count;
mod ends;
mod extent;
mod filling;
mod flaws;
mod grid;
mod hausdorff;
mod input;
mod judge;
mod landmarks;
mod layout;
mod limits;
mod noise;
mod options;
mod outliers;
mod output;
mod pilot;
mod plan;
mod plane;
mod samples;
mod scan;
mod scattered;
mod search;
mod solve;
mod spread;
mod task;
mod thin_plate;
mod trim;

pub use limits::{MAX_SURFACE_FIT_ACTING_POINTS, MAX_SURFACE_FIT_POINTS};
pub use options::{SurfaceFit, SurfaceFitOptions};
pub use scan::MAX_SCAN_RIMS;

use self::input::Input;
use self::layout::Reading;
use self::scan::ErrorMetric;
use self::task::Task;
use crate::monitor::Monitor;
use crate::{Result, Surface, host};

/// The work of a usual fit to so many points. A scan is first parametrised, and is last measured both ways.
fn usual_work(count: f64, is_grid: bool) -> host::Usual {
    let few = count.min(2e4);
    let (passes, closing, search) = match is_grid {
        true => (3500.0 * count, 1100.0 * count, 2e5 * few),
        false => (1.5e4 * count + 1e5 * few, 4000.0 * count + 5e4 * few, 4e4 * few),
    };
    host::Usual { passes, closing, search, trials: 11.0 }
}

impl Surface {
    /// Fits a surface to `data`: packed 3D points, as a grid, a mesh or a cloud.
    ///
    /// ```
    /// use proxcurve::{Surface, SurfaceFitOptions};
    ///
    /// let place = |k: i32| (f64::from(k / 20) / 10.0, f64::from(k % 20) / 10.0);
    /// let data: Vec<f64> = (0..400).map(place).flat_map(|(x, y)| [x, y, x.sin() * y.cos()]).collect();
    /// let mut options = SurfaceFitOptions::default();
    /// options.row_length = Some(20);
    /// options.tolerance = Some(1e-3);
    /// let fit = Surface::fit(&data, &options)?;
    /// assert!(fit.report.max_error <= 1e-3);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Degenerate` if the points lie on a line, are too few for the counts, or make no disc or tube;
    /// `Tolerance` if that or a scan's shape is missed without `best_effort`; `Limit` for a net that is too large; `Cancelled` by the callback.
    pub fn fit(data: &[f64], options: &SurfaceFitOptions) -> Result<SurfaceFit> {
        let fit = Self::fit_best_effort(data, options)?;
        options.check_reached(&fit)?;
        Ok(fit)
    }

    /// [`fit`](Self::fit) without the error for a missed tolerance, which C reports along with it.
    pub(crate) fn fit_best_effort(
        values: &[f64],
        options: &SurfaceFitOptions,
    ) -> Result<SurfaceFit> {
        host::search(options.progress, || {
            let monitor = &Monitor::new();
            monitor
                .outlook
                .foretell(usual_work((values.len() / 3) as f64, options.row_length.is_some()));
            let mut input = Input::new(values, options, monitor)?;
            let Reading { layouts, between, sheet } = Reading::new(&mut input, options, monitor)?;
            let (mut layout, lengths) =
                pilot::choose(&input, options, (layouts, &between), monitor)?;
            if !options.untrimmed {
                layout =
                    scattered::with_rims(layout, (&mut input, options.drops_outliers()), monitor)?;
            }
            let samples = samples::all(&input, &layout, &between, monitor)?;
            let mut task = Task::new((&input, options, monitor), &layout, samples, lengths);
            (task.filling, task.guesses) = task.fill()?;
            drop(between);
            let metric =
                |sheet| ErrorMetric::new(sheet, |i| input.counts(i), input.tolerance, monitor);
            task.metric = sheet.as_ref().map(metric).transpose()?;
            let (model, noise) = plan::fit(&task)?;
            monitor.outlook.conclude();
            let mut fit = output::fit(&task, model, noise)?;
            if let Some(tolerance) = options.tolerance {
                fit.report.converged =
                    fit.report.max_error <= tolerance && fit.shape_error.is_none();
            }
            host::report_error(fit.report.rms_error)?;
            Ok(fit)
        })
    }
}
