//! One direction of a shape as a B-spline without weights, within a tolerance.

use super::extent::Extent;
use super::limits::{Limits, MAX_EXPORT_POINTS};
use super::net::{Net, Scaling};
use super::options::Exported;
use super::search::{fewest_points, search};
use super::target::Target;
use crate::convert::rounding::LOOSEST_TOLERANCE;
use crate::{Error, Result, host};

/// The fraction of the tolerance that the series may take.
const SERIES_FRACTION: f64 = 1.0 / 32.0;
/// The rounding of the samples that an error is measured on, in local coordinates.
const SAMPLE_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// About the fraction of the time that the series takes.
const SAMPLING_FRACTION: f64 = 0.1;

/// A `Tolerance` error says only what is in the way; `refusal` completes it.
pub(super) fn approximate(
    net: &Net,
    extent: Extent,
    keep: &[f64],
    tolerance: f64,
    limits: Limits,
) -> Result<Exported<Net>> {
    let (target, scaling) =
        host::stage(SAMPLING_FRACTION, || sampled(net, extent, keep, tolerance))?;
    within(&target, &scaling, tolerance, limits)
}

/// The target of a net, with a series that leaves most of the tolerance to the spline.
pub(super) fn sampled(
    net: &Net,
    extent: Extent,
    keep: &[f64],
    tolerance: f64,
) -> Result<(Target, Scaling)> {
    let (bundle, scaling) = net.localized()?;
    let goal = SERIES_FRACTION * local_tolerance(tolerance, &scaling)?;
    Ok((Target::of(&bundle, extent, keep, goal)?, scaling))
}

/// Fewer control points than [`approximate`] will take, at a small part of its cost.
pub(super) fn forecast(net: &Net, extent: Extent, tolerance: f64, limits: Limits) -> Result<usize> {
    let (target, scaling) = sampled(net, extent, &[], tolerance)?;
    fewest_points(&target, local_tolerance(tolerance, &scaling)?, limits)
}

/// What is left of a tolerance in local coordinates.
fn local_tolerance(tolerance: f64, scaling: &Scaling) -> Result<f64> {
    let local = ((tolerance - scaling.rounding) / scaling.scale).min(LOOSEST_TOLERANCE);
    check_resolved(local, 0.0)?;
    Ok(local)
}

/// The spline for a target, back in the caller's coordinates.
pub(super) fn within(
    target: &Target,
    scaling: &Scaling,
    tolerance: f64,
    limits: Limits,
) -> Result<Exported<Net>> {
    let tolerance = local_tolerance(tolerance, scaling)?;
    let floor = target.series.error + SAMPLE_ROUNDING;
    check_resolved(tolerance, target.series.error)?;
    // The margin is for rounding in the sums that make up the deviation.
    let Some(attempt) = search(target, 0.999 * (tolerance - floor), limits)? else {
        return Err(too_many(limits.max_total));
    };
    let deviation = (attempt.error + floor) * scaling.scale + scaling.rounding;
    Ok(Exported { bspline: scaling.to_world(attempt.spline)?, deviation })
}

/// The obstacle to an approximation that would pass the caller's `max_points`, or our own.
pub(super) fn too_many(max_points: usize) -> Error {
    error!(Tolerance, "it takes more than {} control points", max_points.min(MAX_EXPORT_POINTS))
}

/// Refuses a tolerance that leaves the spline no room above the series' error and rounding.
fn check_resolved(tolerance: f64, series_error: f64) -> Result<()> {
    if tolerance < 1.5 * series_error + 2.0 * SAMPLE_ROUNDING {
        fail!(Tolerance, "doubles cannot resolve it at these coordinates and parameters");
    }
    Ok(())
}
