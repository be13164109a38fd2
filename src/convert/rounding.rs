//! What doubles can still tell apart, in parameters and in coordinates.

/// In local coordinates no shape needs a larger tolerance, which would only risk an overflow.
pub(crate) const LOOSEST_TOLERANCE: f64 = 1e3;

/// Whether doubles leave no room for samples between two parameters.
#[inline]
pub(crate) fn is_too_narrow(start: f64, end: f64) -> bool {
    end - start <= (128.0 * f64::EPSILON * start.abs().max(end.abs())).max(1e-305)
}

/// A bound on what a few roundings do to a blend of these points.
pub(crate) fn rounding(points: &[f64], dimension: usize) -> f64 {
    let largest = |axis: usize| {
        points[axis..].iter().step_by(dimension).fold(0.0, |most: f64, x| most.max(x.abs()))
    };
    let magnitude = (0..dimension).map(largest).fold(0.0, f64::hypot);
    // Subnormal numbers round by a fixed amount.
    2.0 * f64::EPSILON * magnitude.max(f64::MIN_POSITIVE)
}

/// Parameters in `range` that are closer than this count as one: there is no room to sample between them.
pub(crate) fn least_gap((start, end): (f64, f64)) -> f64 {
    4096.0 * f64::EPSILON * start.abs().max(end.abs())
}
