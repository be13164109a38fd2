//! What a caller can ask of a surface fit, and the checks that need no data.

use super::limits;
use crate::fit::checks;
use crate::surface::for_both;
use crate::{FitMethod, FitReport, ProgressCallback, Result, Surface, check};

/// The options of [`Surface::fit`]. Each pair is for u and for v.
///
/// Where neither a count nor a tolerance is given, control points are added until the error is a
/// thousandth of the data's size, or only noise is left.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SurfaceFitOptions<'a> {
    /// Exactly this many control points; with a tolerance, at most this many.
    pub point_count: [Option<usize>; 2],
    /// The data is a grid with this many points along v, which runs fastest. `None`: scattered.
    pub row_length: Option<usize>,
    /// The largest `max_error` allowed. The net grows until it is met.
    pub tolerance: Option<f64>,
    /// Holds γ at this value, above 0 and up to 1. `None` optimises it.
    pub gamma: [Option<f64>; 2],
    /// The weight of the net's squared second differences against the mean squared error. It has no
    /// unit, and adds to the method's own.
    pub smoothing: f64,
    /// The parameters to start from: u and v for each data point, within 0 to 1. Without them a grid
    /// uses its rows and columns, and scattered data its best plane.
    pub parameters: Option<&'a [f64]>,
    /// One for each data point. Zero marks a hole, whose coordinates may be anything, even NaN.
    pub weights: Option<&'a [f64]>,
    /// Watches the fit, and can cancel it.
    pub progress: Option<ProgressCallback<'a>>,
    /// A B-spline base of this degree. `None` is a Bézier base, or a cubic B-spline where no count is
    /// given and a small Bézier net does not do.
    pub degree: [Option<usize>; 2],
    /// The optimiser.
    pub method: FitMethod,
    /// Leaves the parameters as they start.
    pub hold_parameters: bool,
    /// Makes a missed tolerance return the best fit, with `converged` false, and not an error.
    pub best_effort: bool,
    /// The most steps of the optimiser on one net. Reaching it is no error.
    pub max_iterations: Option<usize>,
}

/// What [`Surface::fit`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurfaceFit {
    /// The surface, on the domain 0 to 1 in both directions.
    pub surface: Surface,
    /// Where on the surface each data point belongs: u and v. A hole has its place in the grid or its
    /// given parameters, and failing those the middle of the domain.
    pub parameters: Vec<f64>,
    /// How good the fit is.
    pub report: FitReport,
}

impl SurfaceFitOptions<'_> {
    /// Checks all but the contents of the arrays, for `data_count` data points.
    pub(super) fn check(&self, data_count: usize) -> Result<()> {
        if let Some(tolerance) = self.tolerance {
            check::tolerance("tolerance", tolerance)?;
        }
        checks::smoothing(self.smoothing)?;
        checks::at_least_one("max_iterations", self.max_iterations)?;
        let least = for_both(|axis| self.check_direction(axis))?;
        let counts = [0, 1].map(|axis| self.exact_count(axis).unwrap_or(least[axis]));
        limits::check_size(counts, self.degree, data_count)?;
        for (name, values, each) in
            [("parameters", self.parameters, 2), ("weights", self.weights, 1)]
        {
            if let Some(count) =
                values.map(<[f64]>::len).filter(|&count| count != each * data_count)
            {
                fail!(
                    Argument,
                    "{name} has {count} values; it needs {each} for each of {data_count} data points"
                );
            }
        }
        match self.row_length {
            Some(length) if length < 2 || !data_count.is_multiple_of(length) => fail!(
                Argument,
                "row_length is {length}; it must be at least 2, and divide the {data_count} data points"
            ),
            Some(length) if length == data_count => {
                fail!(
                    Degenerate,
                    "row_length is {length}, so the grid has 1 row; a surface needs 2"
                )
            }
            _ => Ok(()),
        }
    }

    /// Returns the fewest control points that the direction's base can have.
    fn check_direction(&self, axis: usize) -> Result<usize> {
        checks::held_gamma(self.gamma[axis])?;
        checks::degree(self.degree[axis])?;
        let least = self.degree[axis].map_or(2, |degree| degree + 1);
        if let Some(count) = self.point_count[axis].filter(|&count| count < least) {
            fail!(Argument, "point_count is {count}; this base and degree need at least {least}");
        }
        Ok(least)
    }

    /// The count that a direction must have, and not merely stay within.
    pub(super) fn exact_count(&self, axis: usize) -> Option<usize> {
        self.point_count[axis].filter(|_| self.tolerance.is_none())
    }

    /// Whether the starting parameters are the final ones.
    pub(super) fn keeps_parameters(&self) -> bool {
        self.hold_parameters || self.method == FitMethod::Linear
    }

    /// The error for a missed tolerance, unless the best effort will do.
    pub(crate) fn check_reached(&self, report: &FitReport) -> Result<()> {
        let Some(tolerance) = self.tolerance.filter(|_| !self.best_effort) else { return Ok(()) };
        let advice = match self.point_count {
            [None, None] => "raise it, or ask for the best effort",
            _ => "allow more control points, or ask for the best effort",
        };
        report.check_tolerance(tolerance, advice)
    }
}
