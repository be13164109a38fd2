//! What the caller asks of an export, and what it gives back.

use super::limits::Limits;
use crate::{MAX_POINTS, MAX_SPLINE_DEGREE, Result, check};

/// The highest degree of an approximation, unless the caller sets one.
const DEFAULT_APPROXIMATION_DEGREE: usize = 9;
/// Above this, control points swing far from the shape and save little.
const MAX_APPROXIMATION_DEGREE: usize = 15;
/// The tolerance when none is given, as a fraction of the size.
const DEFAULT_TOLERANCE: f64 = 1e-7;

/// What the B-spline from [`Curve::to_bspline`](crate::Curve::to_bspline) or
/// [`Surface::to_bspline`](crate::Surface::to_bspline) must be like.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BsplineOptions {
    /// The largest distance at equal parameters. By default 1e-7 of the diagonal of the control
    /// points' box, or as little as their coordinates can resolve if that is more.
    pub tolerance: Option<f64>,
    /// The most control points; for a surface, of the whole net.
    pub max_points: Option<usize>,
    /// Parameters, in any order, at which a curve's point and first derivative are to be exact.
    /// A surface takes none.
    pub keep: Vec<f64>,
    /// By default 25 for an exact result and 9 for an approximation, which never passes 15.
    pub max_degree: Option<usize>,
    /// How often an inner knot may repeat, except at a corner. By default an approximation is C2,
    /// or as smooth as the shape.
    pub max_multiplicity: Option<usize>,
    /// Keeps a periodic shape periodic. Otherwise the result is clamped.
    pub keep_periodic: bool,
    /// Approximates a rational shape by one without weights.
    pub no_weights: bool,
}

/// A curve or a surface as a plain B-spline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported<T> {
    /// It has the same parameters as the original.
    pub bspline: T,
    /// An upper bound on the distance between the two at equal parameters.
    pub deviation: f64,
}

impl BsplineOptions {
    pub(super) fn check(&self) -> Result<()> {
        if let Some(tolerance) = self.tolerance {
            check::tolerance("tolerance", tolerance)?;
        }
        for (name, value, least) in [
            ("max_points", self.max_points, 2),
            ("max_degree", self.max_degree, 1),
            ("max_multiplicity", self.max_multiplicity, 1),
        ] {
            if let Some(value) = value.filter(|value| *value < least) {
                fail!(Argument, "{name} is {value}; it must be at least {least}");
            }
        }
        check::count("keep_count", self.keep.len())?;
        check::finite("keep", &self.keep)
    }

    /// For a shape of this `size`, whose coordinates resolve no less than `resolution`.
    pub(super) fn tolerance_for(&self, size: f64, resolution: f64) -> f64 {
        self.tolerance.unwrap_or((DEFAULT_TOLERANCE * size).max(resolution))
    }

    pub(super) fn exact_limits(&self) -> Limits {
        self.limits(MAX_SPLINE_DEGREE, MAX_SPLINE_DEGREE)
    }

    pub(super) fn approximation_limits(&self) -> Limits {
        self.limits(DEFAULT_APPROXIMATION_DEGREE, MAX_APPROXIMATION_DEGREE)
    }

    fn limits(&self, default_degree: usize, highest_degree: usize) -> Limits {
        let max_points = self.max_points.unwrap_or(MAX_POINTS).min(MAX_POINTS);
        Limits {
            max_degree: self.max_degree.unwrap_or(default_degree).min(highest_degree),
            max_multiplicity: self.max_multiplicity,
            max_points,
            max_total: max_points,
        }
    }
}
