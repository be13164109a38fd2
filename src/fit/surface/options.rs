//! What a caller can ask of a surface fit, and the checks that need no data.

use super::limits;
use crate::fit::checks;
use crate::fit::engine::Form;
use crate::limits::MAX_TRIANGLES;
use crate::surface::for_both;
use crate::{Error, FitMethod, FitReport, ProgressCallback, Result, Surface, check};

/// The options of [`Surface::fit`]. Each pair is for u and for v.
///
/// Where neither a count nor a tolerance is given, control points are added until the error is a
/// thousandth of the data's size, or only noise is left.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SurfaceFitOptions<'a> {
    /// Exactly this many control points; with a tolerance, at most this many.
    pub point_count: [Option<usize>; 2],
    /// The data is a grid with this many points along v, which runs fastest. `None`: a mesh or a cloud.
    pub row_length: Option<usize>,
    /// The largest `max_error` allowed. The net grows until it is met.
    pub tolerance: Option<f64>,
    /// Holds γ at this value, above 0 and up to 1. `None` optimises it.
    pub gamma: [Option<f64>; 2],
    /// The weight of the net's squared second differences against the mean squared error. It has no
    /// unit, and adds to the method's own.
    pub smoothing: f64,
    /// The parameters to start from: u and v for each data point, within 0 to 1. With them the data is
    /// not read for its shape, and the face is not trimmed.
    pub parameters: Option<&'a [f64]>,
    /// One for each data point. Zero marks a hole, whose coordinates may be anything, even NaN.
    pub weights: Option<&'a [f64]>,
    /// Watches the fit, and can cancel it.
    pub progress: Option<ProgressCallback<'a>>,
    /// A B-spline base of this degree. `None` is a Bézier base, or a cubic B-spline for a scan, for a
    /// direction that is closed or creased, and where no count is given and a small Bézier net does not do.
    pub degree: [Option<usize>; 2],
    /// The optimiser.
    pub method: FitMethod,
    /// Leaves the parameters as they start.
    pub hold_parameters: bool,
    /// Makes a missed tolerance return the best fit, with `converged` false, and not an error.
    pub best_effort: bool,
    /// The most steps of the optimiser on one net. Reaching it is no error.
    pub max_iterations: Option<usize>,
    /// The data is the vertices of a mesh, with three indices of points for each triangle.
    pub triangles: Option<&'a [u32]>,
    /// Closes a grid, or given `parameters`, in this direction. A grid's last line may repeat the first.
    pub closed: [bool; 2],
    /// Keeps the bases of a grid open, although it closes on itself.
    pub open: bool,
    /// Leaves the face untrimmed: it spans the holes, and reaches past the data's outline.
    pub untrimmed: bool,
    /// Fits the plain B-spline that is lightest in a CAD kernel: γ is held at 1 unless `gamma` is set.
    pub light: bool,
    /// Leaves isolated outliers out although there is a tolerance.
    pub allow_outliers: bool,
    /// Counts every point although there is no tolerance.
    pub no_outliers: bool,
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
    /// The rising indices of the points that were left out: outliers, and a mesh's stray islands.
    pub outliers: Vec<usize>,
    /// Why the face is not the shape of the scan, if it is not: it folds, or leaves the triangles.
    pub shape_error: Option<Error>,
    /// Whether the point at `max_error` is an outlier that the options do not leave out.
    pub is_worst_outlier: bool,
    /// The standard deviation of a scan's noise, if the tolerance lies within that noise. The surface
    /// is then the smooth one through it.
    pub noise: Option<f64>,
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
        self.check_kind(data_count)?;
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

    /// The options that say what the data is.
    fn check_kind(&self, data_count: usize) -> Result<()> {
        let (is_placed, is_closed) = (!self.is_scan(), self.closed.contains(&true));
        if self.allow_outliers && self.no_outliers {
            fail!(Argument, "allow_outliers and no_outliers contradict each other");
        } else if is_closed && self.open {
            fail!(Argument, "closed and open contradict each other");
        } else if is_closed && !is_placed {
            fail!(
                Argument,
                "closed is for a grid or for given parameters; a scan closes if it is a tube"
            );
        }
        let Some(corners) = self.triangles else { return Ok(()) };
        if is_placed {
            fail!(Argument, "triangles are for a mesh, which has no row_length and no parameters");
        } else if corners.is_empty() || !corners.len().is_multiple_of(3) {
            fail!(
                Argument,
                "triangles has {} indices; it needs 3 for each of one or more",
                corners.len()
            );
        } else if corners.len() / 3 > MAX_TRIANGLES {
            fail!(
                Limit,
                "the mesh has {} triangles; the limit is {MAX_TRIANGLES}",
                corners.len() / 3
            );
        }
        match corners.iter().position(|&corner| corner as usize >= data_count) {
            Some(at) => fail!(
                Argument at at / 3,
                "triangles[{}] has the vertex {}, but the data has {data_count} points",
                at / 3,
                corners[at]
            ),
            None => Ok(()),
        }
    }

    /// Returns the fewest control points that the direction's base can have.
    fn check_direction(&self, axis: usize) -> Result<usize> {
        checks::held_gamma(self.gamma[axis])?;
        checks::degree(self.degree[axis])?;
        let least =
            Form { closed: self.closed[axis], ..Form::open(self.degree[axis]) }.least_count();
        let least = least.max(2 + usize::from(self.closed[axis]));
        if let Some(count) = self.point_count[axis].filter(|&count| count < least) {
            fail!(Argument, "point_count is {count}; this base and degree need at least {least}");
        }
        Ok(least)
    }

    /// The count that a direction must have, and not merely stay within.
    pub(super) fn exact_count(&self, axis: usize) -> Option<usize> {
        self.point_count[axis].filter(|_| self.tolerance.is_none())
    }

    /// Whether the data is a mesh or a cloud, whose parameters the fit finds.
    pub(super) fn is_scan(&self) -> bool {
        self.row_length.is_none() && self.parameters.is_none()
    }

    /// Whether the starting parameters are the final ones.
    pub(super) fn keeps_parameters(&self) -> bool {
        self.hold_parameters || self.method == FitMethod::Linear
    }

    /// Whether isolated outliers are left out of the fit's errors.
    pub fn drops_outliers(&self) -> bool {
        self.allow_outliers || (self.tolerance.is_none() && !self.no_outliers)
    }

    /// A scan never gets a spike towards one: if it counts, it misses the tolerance.
    pub(super) fn seeks_outliers(&self) -> bool {
        let is_plain = self.method == FitMethod::Linear
            && self.exact_count(0).and(self.exact_count(1)).is_some();
        self.allow_outliers
            || (!self.no_outliers && !is_plain && (self.tolerance.is_none() || self.is_scan()))
    }

    /// The error for a missed tolerance or a wrong shape, unless the best effort will do.
    pub(crate) fn check_reached(&self, fit: &SurfaceFit) -> Result<()> {
        let Some(tolerance) = self.tolerance.filter(|_| !self.best_effort) else { return Ok(()) };
        let of_noise = fit.noise.map(|noise| format!("the scan's noise is about {noise:.1e}: raise it above the peaks of that, or ask for the best effort"));
        let advice = match self.point_count {
            _ if fit.is_worst_outlier => {
                "it is an outlier: allow outliers, or ask for the best effort"
            }
            [None, None] => "raise it, or ask for the best effort",
            _ => "allow more control points, or ask for the best effort",
        };
        fit.report.check_tolerance(tolerance, of_noise.as_deref().unwrap_or(advice))?;
        fit.shape_error.clone().map_or(Ok(()), Err)
    }
}
