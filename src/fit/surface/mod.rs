//! Fitting a surface to a grid or to scattered points.
//!
//! `parametrisation` gives each point its u and v, and `reference` says where the surface belongs over
//! holes. `solve` puts that to the engine for one net, `judge` says where the result fails, and `plan`
//! and `count` choose the nets to try.

mod bounds;
mod count;
mod folds;
mod input;
mod judge;
mod limits;
mod options;
mod output;
mod parametrisation;
mod pilot;
mod plan;
mod plane;
mod reference;
mod samples;
mod search;
mod solve;
mod thin_plate;
mod view;

pub use limits::{MAX_SURFACE_FIT_ACTING_POINTS, MAX_SURFACE_FIT_POINTS};
pub use options::{SurfaceFit, SurfaceFitOptions};

use self::input::Input;
use self::solve::Task;
use crate::monitor::Monitor;
use crate::{Result, Surface};

impl Surface {
    /// Fits a surface to `data`: packed 3D points, as a grid or scattered.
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
    /// `Degenerate` if the points lie on a line, or are too few for the counts; `Tolerance` if that is
    /// missed without `best_effort`; `Limit` for a net that is too large; `Cancelled` by the callback.
    pub fn fit(data: &[f64], options: &SurfaceFitOptions) -> Result<SurfaceFit> {
        let fit = Self::fit_best_effort(data, options)?;
        options.check_reached(&fit.report)?;
        Ok(fit)
    }

    /// [`fit`](Self::fit) without the error for a missed tolerance, which C reports along with it.
    pub(crate) fn fit_best_effort(
        values: &[f64],
        options: &SurfaceFitOptions,
    ) -> Result<SurfaceFit> {
        let monitor = &Monitor::new(options.progress);
        let input = Input::new(values, options, monitor)?;
        let task = Task::new(&input, options, monitor)?;
        let model = plan::fit(&task)?;
        let mut fit = output::fit(&task, model)?;
        if let Some(tolerance) = options.tolerance {
            fit.report.converged = fit.report.max_error <= tolerance;
        }
        monitor.report(1.0, fit.report.rms_error)?;
        Ok(fit)
    }
}
