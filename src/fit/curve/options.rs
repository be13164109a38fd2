//! What a caller can ask of a curve fit, and the checks that need no data.

use std::f64::consts::PI;

use crate::fit::checks;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::{Curve, Error, FitMethod, FitReport, ProgressCallback, Result, check};

/// The most control points of a fit on a Bézier base, whose equations are dense.
pub const MAX_FIT_BEZIER_POINTS: usize = 256;

/// The most control points of a fit on a B-spline base.
pub const MAX_FIT_SPLINE_POINTS: usize = 100_000;

/// The most constraints of one fit, and the most corners that `corner_angle` may find.
pub const MAX_FIT_CONSTRAINTS: usize = 10_000;

/// How the starting parameters are spread over the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spacing {
    /// The joint method tries several. Otherwise by chord length where the parameters stay as they
    /// are, and centripetal where they are corrected.
    #[default]
    Auto,
    /// In proportion to the distance between neighbours.
    Chord,
    /// In proportion to the square root of that distance.
    Centripetal,
    /// In equal steps.
    Uniform,
}

/// A requirement that the curve meets to rounding. Each makes it pass through the data point `index`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Constraint {
    /// Only that.
    Point {
        /// The data point.
        index: usize,
    },
    /// The curve also has a given direction there.
    Tangent {
        /// The data point.
        index: usize,
        /// The direction of travel; its length is ignored.
        tangent: [f64; 3],
    },
    /// The curve also has a given direction and curvature there.
    Curvature {
        /// The data point.
        index: usize,
        /// The direction of travel; its length is ignored.
        tangent: [f64; 3],
        /// Towards the centre of curvature, with a length of one over the radius.
        curvature: [f64; 3],
    },
    /// The curve may turn sharply there.
    Corner {
        /// The data point.
        index: usize,
    },
}

impl Constraint {
    pub(super) fn index(self) -> usize {
        let (Self::Point { index }
        | Self::Tangent { index, .. }
        | Self::Curvature { index, .. }
        | Self::Corner { index }) = self;
        index
    }
}

/// The options of [`Curve::fit`].
///
/// With neither `point_count` nor `tolerance`, control points are added until the error is a
/// thousandth of the data's size, or only noise is left.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FitOptions<'a> {
    /// Exactly this many control points; with a tolerance, at most this many.
    pub point_count: Option<usize>,
    /// The largest `max_error` allowed. The fit looks for the fewest control points that meet it.
    pub tolerance: Option<f64>,
    /// Holds γ at this value, above 0 and up to 1. `None` optimises it.
    pub gamma: Option<f64>,
    /// The weight of the control points' squared second differences against the mean squared
    /// error. It has no unit, and adds to the method's own.
    pub smoothing: f64,
    /// Data that turns by more than this many radians at a point gets a corner there.
    pub corner_angle: Option<f64>,
    /// The parameters to start from: one for each data point, not decreasing, within 0 to 1.
    pub parameters: Option<&'a [f64]>,
    /// One for each data point. Zero ignores the point, but not its constraint.
    pub weights: Option<&'a [f64]>,
    /// Points that the curve must pass through, in any order.
    pub constraints: &'a [Constraint],
    /// Watches the fit, and can cancel it.
    pub progress: Option<ProgressCallback<'a>>,
    /// A B-spline base of this degree. `None` is a Bézier base, or a cubic B-spline where the curve
    /// is closed or has corners, or where the library picks the count and a Bézier base does not do.
    pub degree: Option<usize>,
    /// The multiplicity μ of a Bézier base. For a pure μ-Bézier fit, hold γ at 1.
    pub mu: Option<u32>,
    /// The optimiser.
    pub method: FitMethod,
    /// Of the starting parameters, unless those are given.
    pub spacing: Spacing,
    /// Lets the curve start and end off the data's ends.
    pub free_ends: bool,
    /// Fits a periodic curve. The last point may repeat the first, or not.
    pub closed: bool,
    /// Optimises one γ for each control point.
    pub local_gamma: bool,
    /// Leaves the parameters as they start.
    pub hold_parameters: bool,
    /// Makes a missed tolerance return the best fit, with `converged` false, and not an error.
    pub best_effort: bool,
    /// The most steps of the optimiser at one count of control points. Reaching it is no error.
    pub max_iterations: Option<usize>,
    /// Fits the plain B-spline that is lightest in a CAD kernel, and exports exactly: γ is held at 1
    /// unless `gamma`, `local_gamma` or `mu` is set, and without a `degree` the library picks one up to 7.
    pub light: bool,
    /// The segments between the points are the shape, and a tolerance holds both ways.
    pub polyline: bool,
    /// Keeps the curve open although the last point repeats the first.
    pub open: bool,
    /// Takes the points in their given order, whatever it is.
    pub keep_order: bool,
    /// Finds no corners. Those in `constraints` stay.
    pub no_corners: bool,
    /// Takes no chord for a straight line, and holds straight runs no closer than the rest.
    pub no_lines: bool,
    /// Does not look for loops, cusps, reversals and crossings that the data lacks.
    pub allow_loops: bool,
    /// Lets the curve have more inflections than the data.
    pub allow_inflections: bool,
    /// Leaves out isolated outliers although there is a tolerance.
    pub allow_outliers: bool,
    /// Counts every point although there is no tolerance.
    pub no_outliers: bool,
}

/// What [`Curve::fit`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CurveFit {
    /// The curve, on the domain 0 to 1.
    pub curve: Curve,
    /// Where on the curve each data point belongs; not decreasing unless the points were reordered.
    pub parameters: Vec<f64>,
    /// How good the fit is.
    pub report: FitReport,
    /// The data points at which the curve has a corner, rising.
    pub corners: Vec<usize>,
    /// The data points that were left out as outliers, rising.
    pub outliers: Vec<usize>,
    /// The parameters of the inflections, rising.
    pub inflections: Vec<f64>,
    /// The parameter at which the radius of curvature is least.
    pub min_radius_at: f64,
    /// The standard deviation of the noise that the data seems to have.
    pub noise: f64,
    /// Why the curve is not the data's shape, if it is not. Without `best_effort` the fit fails with it.
    pub shape_error: Option<Error>,
}

impl FitOptions<'_> {
    /// Checks all that is not an array, for `data_count` data points.
    pub(super) fn check(&self, data_count: usize) -> Result<()> {
        self.check_values()?;
        for (name, values) in [("parameters", self.parameters), ("weights", self.weights)] {
            if let Some(count) = values.map(<[f64]>::len).filter(|&count| count != data_count) {
                fail!(Argument, "{name} has {count} values for {data_count} data points");
            }
        }
        Self::check_constraint_count(self.constraints.len())?;
        // As far as the base is known before the data is read.
        let is_spline = !self.wants_one_piece()
            || self.constraints.iter().any(|c| matches!(c, Constraint::Corner { .. }));
        let limit = if is_spline { MAX_FIT_SPLINE_POINTS } else { MAX_FIT_BEZIER_POINTS };
        Self::check_point_count(self.point_count.unwrap_or(0), limit, is_spline)?;
        for (i, index) in self.constraints.iter().map(|c| c.index()).enumerate() {
            if index >= data_count {
                fail!(Argument at i, "constraints[{i}].index is {index}, but there are {data_count} data points");
            }
        }
        Ok(())
    }

    pub(crate) fn check_constraint_count(count: usize) -> Result<()> {
        if count > MAX_FIT_CONSTRAINTS {
            fail!(Limit, "constraint_count is {count}; the limit is {MAX_FIT_CONSTRAINTS}");
        }
        Ok(())
    }

    pub(super) fn check_point_count(count: usize, limit: usize, is_spline: bool) -> Result<()> {
        if count > limit {
            let base = if is_spline { "B-spline" } else { "Bézier" };
            fail!(
                Limit,
                "point_count or the constraints ask for {count} control points; the limit on this {base} base is {limit}"
            );
        }
        Ok(())
    }

    fn check_values(&self) -> Result<()> {
        if let Some(tolerance) = self.tolerance {
            check::tolerance("tolerance", tolerance)?;
        }
        if let Some(count @ 0..2) = self.point_count {
            fail!(Argument, "point_count is {count}; a curve needs at least 2 control points");
        }
        checks::held_gamma(self.gamma)?;
        checks::smoothing(self.smoothing)?;
        if let Some(angle) = self.corner_angle.filter(|angle| !(*angle > 0.0 && *angle <= PI)) {
            fail!(Argument, "corner_angle is {angle:?}; it must be above 0 and at most pi radians");
        }
        let contradictions = [
            (self.open && self.closed, "open and closed"),
            (self.no_corners && self.corner_angle.is_some(), "no_corners and corner_angle"),
            (self.allow_outliers && self.no_outliers, "allow_outliers and no_outliers"),
        ];
        if let Some((_, names)) = contradictions.into_iter().find(|pair| pair.0) {
            fail!(Argument, "{names} contradict each other");
        }
        checks::degree(self.degree)?;
        checks::at_least_one("mu", self.mu.map(|mu| mu as usize))?;
        checks::at_least_one("max_iterations", self.max_iterations)?;
        if self.local_gamma && (self.gamma.is_some() || self.method == FitMethod::Linear) {
            fail!(
                Argument,
                "local gamma is optimised, so it excludes a held gamma and the linear method"
            );
        }
        Ok(())
    }

    /// Whether the starting parameters are the final ones.
    pub(super) fn keeps_parameters(&self) -> bool {
        self.hold_parameters || self.method == FitMethod::Linear
    }

    /// The count that the curve must have, and not merely stay within.
    pub(super) fn exact_count(&self) -> Option<usize> {
        self.point_count.filter(|_| self.tolerance.is_none())
    }

    /// Whether the caller has asked for a Bézier base, which what the data shows does not overrule.
    fn wants_one_piece(&self) -> bool {
        let has_count = self.exact_count().is_some() && self.degree.is_none() && !self.light;
        self.mu.is_some_and(|mu| mu > 1)
            || (has_count && !self.closed && self.corner_angle.is_none())
    }

    /// Whether data that comes back to its start makes a closed curve without being asked.
    pub(super) fn may_close(&self) -> bool {
        let is_whole = |given: &[f64]| given.first() == Some(&0.0) && given.last() == Some(&1.0);
        let least = self.degree.unwrap_or(DEFAULT_DEGREE).max(2) + 1;
        !(self.open || self.free_ends || self.wants_one_piece())
            && self.point_count.is_none_or(|count| count >= least)
            && (!self.keeps_parameters() || self.parameters.is_none_or(is_whole))
    }

    pub(super) fn finds_corners(&self) -> bool {
        self.corner_angle.is_some() || !(self.no_corners || self.wants_one_piece())
    }

    /// Whether a fit with these options leaves isolated outliers out.
    pub fn drops_outliers(&self) -> bool {
        self.allow_outliers || (self.tolerance.is_none() && !self.no_outliers)
    }

    /// The error for a missed tolerance or a wrong shape, unless the best effort will do.
    pub(crate) fn check_reached(&self, fit: &CurveFit) -> Result<()> {
        if self.best_effort {
            return Ok(());
        }
        let advice = match (self.point_count, self.mu.unwrap_or(1)) {
            (Some(_), _) => "allow more control points, or ask for the best effort",
            (None, 2..) => "try a B-spline base (degree 3) without mu, or ask for the best effort",
            (None, _) => "raise it, or ask for the best effort",
        };
        fit.report.check_tolerance(self.tolerance.unwrap_or(f64::INFINITY), advice)?;
        fit.shape_error.clone().map_or(Ok(()), Err)
    }
}
