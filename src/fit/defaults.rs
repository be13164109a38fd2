//! What curve and surface fits do where the options say nothing.

/// Without a count or a tolerance, the error to reach, as a fraction of the size.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-3;
/// The degree of a B-spline base that the caller did not ask for.
pub(super) const DEFAULT_DEGREE: usize = 3;
