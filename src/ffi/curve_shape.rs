//! Curves: joining, and edits that keep the shape
//!
//! Elevation, knot insertion, trimming and splitting keep the shape exactly, and need a curve whose
//! is_plain is set. For any other they give PROX_ERROR_UNSUPPORTED: call prox_curve_expand or
//! prox_curve_to_bspline first.

use super::curve::ProxCurve;
use super::guard::guard;
use super::library::{ProxError, ProxStatus};
use super::pointers::{counted, handle, handle_mut, new_handle, slot};
use crate::End;

/// One of the two ends of an open curve.
pub type ProxEnd = u32;
/// The end at t_min.
pub const PROX_END_START: ProxEnd = 0;
/// The end at t_max.
pub const PROX_END_FINISH: ProxEnd = 1;

pub(super) fn end_of(name: &str, end: ProxEnd) -> crate::Result<End> {
    match end {
        PROX_END_START => Ok(End::Start),
        PROX_END_FINISH => Ok(End::Finish),
        _ => fail!(Unsupported, "{name} is {end}, which is no ProxEnd"),
    }
}

/// Moves the order + 1 control points at one end so that the point and derivatives 1 to `order` there
/// are those given, in the layout that evaluation returns: the way to join curves with C^order continuity.
/// `value_count` is (order + 1) * dimension. A later change of gamma breaks order 2 and up.
///
/// The other end keeps its point and derivatives through `order`. If a control point that they depend on
/// would move, the curve gains control points, so that each end has order + 1 of its own. A gamma below 1
/// may then change, to stay near the shape.
///
/// PROX_ERROR_UNSUPPORTED on a periodic or unclamped curve and, from order 2, with repeated or inserted
/// points. PROX_ERROR_DEGENERATE where a gamma involved is 0. PROX_ERROR_ARGUMENT if the order is above
/// the degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_set_end(
    curve: *mut ProxCurve,
    end: ProxEnd,
    order: u32,
    derivatives: *const f64,
    value_count: usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let curve = &mut handle_mut(curve, "curve")?.0;
            Ok(curve.set_end(
                end_of("end", end)?,
                order as usize,
                counted(derivatives, value_count, "derivatives", "value_count")?,
            )?)
        })
    }
}

/// Raises the degree, up to PROX_MAX_BEZIER_DEGREE on a Bézier base and PROX_MAX_SPLINE_DEGREE on a
/// B-spline. The base, the parameters and the continuity stay as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_elevate(
    curve: *mut ProxCurve,
    to_degree: u32,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe { guard(error, || Ok(handle_mut(curve, "curve")?.0.elevate(to_degree as usize)?)) }
}

/// Inserts the knot t `times` times, which makes a Bézier base a B-spline. It lies strictly inside the
/// domain, or anywhere on a periodic curve, and ends up repeated at most `degree` times.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_insert_knot(
    curve: *mut ProxCurve,
    t: f64,
    times: u32,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe { guard(error, || Ok(handle_mut(curve, "curve")?.0.insert_knot(t, times as usize)?)) }
}

/// The part from `start` to `end`, where start < end.
///
/// A part of a Bézier curve is on [0, 1], and its range may reach outside the domain, which extends the
/// curve; PROX_ERROR_DEGENERATE if that needs a weight of 0 or less. A part of a B-spline is clamped and
/// keeps its parameters. On a periodic curve it may cross the seam, and spans at most one period.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_trim(
    curve: *const ProxCurve,
    start: f64,
    end: f64,
    part: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(part, "part", || Ok(ProxCurve(handle(curve, "curve")?.0.trim(start, end)?)))
        })
    }
}

/// The parts before and after t, which lies strictly inside the domain, as prox_curve_trim gives them.
/// They meet in exactly the same point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_split(
    curve: *const ProxCurve,
    t: f64,
    before: *mut *mut ProxCurve,
    after: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            // Each output is NULL after a failure, also if the other one is the cause.
            let cleared = slot(after, "after").map(|after| after.write(std::ptr::null_mut()));
            new_handle(before, "before", || {
                let after = cleared?;
                let (first, second) = handle(curve, "curve")?.0.split(t)?;
                *after = Box::into_raw(Box::new(ProxCurve(second)));
                Ok(ProxCurve(first))
            })
        })
    }
}
