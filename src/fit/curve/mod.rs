//! Fitting a curve to ordered points.
//!
//! From the outside in: `plan` reads the options; `levels` thins large data; `search` chooses the
//! count of control points; `race` finds the best model of one count from several `starts`; and
//! `joint`, `alternating` and `linear` improve one model.

mod alternating;
mod anchor;
mod conditions;
mod constraints;
mod corners;
mod data;
mod equations;
mod excursion;
mod goal;
mod guard;
mod headings;
mod input;
mod joint;
mod knots;
mod levels;
mod linear;
mod model;
mod noise;
mod normal;
mod options;
mod outline;
mod output;
mod peaks;
mod penalty;
mod plan;
mod projection;
mod race;
mod rescue;
mod search;
mod shape;
mod starts;
mod task;
mod unknowns;

pub use options::{
    Constraint, CurveFit, FitOptions, MAX_FIT_BEZIER_POINTS, MAX_FIT_CONSTRAINTS,
    MAX_FIT_SPLINE_POINTS, Spacing,
};

use self::input::Input;
use self::model::Fitter;
use self::task::Task;
use super::progress::Monitor;
use crate::{Curve, Result};

impl Curve {
    /// Fits a curve to `data`: packed points in their order along the shape.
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
    /// `Degenerate` if the data has too few distinct points, or the constraints cannot be met
    /// together; `Tolerance` if that is missed without `best_effort`; `Cancelled` by the callback.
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
        let monitor = Monitor::new(options.progress);
        let input = Input::new(values, dimension, options, &monitor)?;
        let mut data = input.data(options, plan::search_grid(options, &input), &monitor)?;
        data.anchors = constraints::anchors(&input, &data, options, &monitor)?;
        let mut task = Task::new(options, &data, input.size, &monitor)?;
        task.check_count(options.point_count.unwrap_or(task.least_count(&data)), &data)?;
        monitor.report(0.0, 0.0)?;
        let model = plan::fit(&mut task, &data, &input, options)?;
        let needs_report =
            wants_report || options.tolerance.is_some() || options.progress.is_some();
        let mut fit = Fitter::new(&task, &data).output(model, &input, options, needs_report)?;
        if let Some(tolerance) = options.tolerance {
            fit.report.converged = fit.report.max_error <= tolerance;
        }
        monitor.report(1.0, fit.report.rms_error)?;
        Ok(fit)
    }
}
