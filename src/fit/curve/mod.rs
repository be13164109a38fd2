//! Fitting a curve to points.
//!
//! `data` reads the points, and `task` joins them with the options. `reference` says where the shape
//! is between the points and `outline` how it bends; `fitter` holds both. `solve` puts all that to the
//! engine for one base, with the terms of `polygon` and `constraints`. `judge` says where the result
//! fails, `search` finds the knots, and `plan` chooses the bases to try.

mod anchor;
mod constraints;
mod count;
mod data;
mod fairness;
mod fitter;
mod hausdorff;
mod input;
mod judge;
mod options;
mod outline;
mod output;
mod plan;
mod polygon;
mod reference;
mod search;
mod section;
mod smoothing;
mod solve;
mod task;
mod thinning;
mod trace;
mod verify;
mod window;

pub use options::{
    Constraint, CurveFit, FitOptions, MAX_FIT_BEZIER_POINTS, MAX_FIT_CONSTRAINTS,
    MAX_FIT_SPLINE_POINTS, Spacing,
};

pub(super) use self::section::Section;

use self::data::Data;
use self::input::Input;
use self::task::Task;
use crate::monitor::Monitor;
use crate::{Curve, Result, host};

/// The work of a usual fit to so many points, of which a search sees only some.
fn usual_work(count: f64) -> host::Usual {
    host::Usual {
        passes: 3000.0 * count,
        closing: 500.0 * count,
        search: 5e4 * count.min(1e5),
        trials: 22.0,
    }
}

impl Curve {
    /// Fits a curve to `data`: packed points along a shape.
    ///
    /// ```
    /// use proxcurve::{Curve, FitOptions};
    ///
    /// let data: Vec<f64> = (0..100).map(|i| f64::from(i) / 10.0).flat_map(|x| [x, x.sin()]).collect();
    /// let mut options = FitOptions::default();
    /// options.tolerance = Some(1e-3);
    /// let fit = Curve::fit(&data, 2, &options)?;
    /// assert!(fit.report.max_error <= 1e-3);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Degenerate` if the data has too few distinct points or forms no single curve, or if the
    /// constraints cannot be met together; `Tolerance` if that or the data's shape is missed without
    /// `best_effort`; `Cancelled` by the callback.
    pub fn fit(data: &[f64], dimension: usize, options: &FitOptions) -> Result<CurveFit> {
        let fit = Self::fit_best_effort(data, dimension, options, true)?;
        options.check_reached(&fit)?;
        Ok(fit)
    }

    /// [`fit`](Self::fit) without the error for a missed tolerance, which C reports along with it.
    /// Unless `wants_report`, the report may be left empty: for a linear fit it is half of the work.
    pub(crate) fn fit_best_effort(
        values: &[f64],
        dimension: usize,
        options: &FitOptions,
        wants_report: bool,
    ) -> Result<CurveFit> {
        host::search(options.progress, || {
            let monitor = Monitor::new();
            monitor.outlook.foretell(usual_work((values.len() / dimension.max(1)) as f64));
            let input = Input::new(values, dimension, options, &monitor)?;
            let data = Data::read(&input, options, &monitor)?;
            let task = Task::new(&input, &data, options, &monitor)?;
            let outcome = plan::fit(&task)?;
            monitor.outlook.conclude();
            let needs_report =
                wants_report || options.tolerance.is_some() || options.progress.is_some();
            let fit = output::fit(&task, &input, outcome, needs_report)?;
            host::report_error(fit.report.rms_error)?;
            Ok(fit)
        })
    }
}
