//! Curves: evaluation
//!
//! `order` is at most PROX_MAX_ORDER. A parameter within 1e-9 of the domain's length outside it is
//! clamped, one further out is PROX_ERROR_ARGUMENT, and on a periodic curve it wraps. A derivative too
//! large for a double is PROX_ERROR_DEGENERATE. Nothing here allocates up to degree 64.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use super::curve::ProxCurve;
use super::guard::{Outcome, guard, quick_guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{counted, handle, is_usable, output};
use crate::check;

/// The part of `values` that `count` parameters fill, at `width` doubles for each derivative.
#[inline(always)]
unsafe fn derivatives<'a>(
    values: *mut f64,
    capacity: usize,
    count: usize,
    order: u32,
    width: usize,
) -> Outcome<&'a mut [f64]> {
    check::order(order as usize)?;
    // SAFETY: passed on as it came.
    unsafe {
        output(values, capacity, count.saturating_mul((order as usize + 1) * width), "values")
    }
}

/// The point at t and its derivatives 1 to `order`, as [derivative][coordinate]: (order + 1) * dimension
/// doubles. At a break the derivatives are those to the right; at an end, those inside.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_evaluate(
    curve: *const ProxCurve,
    t: f64,
    order: u32,
    values: *mut f64,
    capacity: usize,
    error: *mut ProxError,
) -> ProxStatus {
    /// Apart, so that the usual call needs no frame for it.
    #[inline(never)]
    unsafe extern "C" fn with_every_check(
        curve: *const ProxCurve,
        t: f64,
        order: u32,
        values: *mut f64,
        capacity: usize,
        error: *mut ProxError,
    ) -> ProxStatus {
        // SAFETY: the caller keeps the header's rules for each pointer.
        unsafe {
            quick_guard(error, || {
                let curve = &handle(curve, "curve")?.0;
                Ok(curve.evaluate(
                    t,
                    order as usize,
                    derivatives(values, capacity, 1, order, curve.dimension())?,
                )?)
            })
        }
    }

    // SAFETY: the caller keeps the header's rules for each pointer, and the slice is within the capacity.
    unsafe {
        if is_usable(curve) && is_usable(values) && order <= 2 {
            let needed = (order as usize + 1) * (*curve).0.dimension();
            let at_once = || {
                (*curve).0.evaluate_at_once(
                    t,
                    order as usize,
                    slice::from_raw_parts_mut(values, needed),
                )
            };
            if needed <= capacity && catch_unwind(AssertUnwindSafe(at_once)).unwrap_or(false) {
                return quick_guard(error, || Ok(()));
            }
        }
        with_every_check(curve, t, order, values, capacity, error)
    }
}

/// Like prox_curve_evaluate, with the derivatives to the left of a break.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_evaluate_left(
    curve: *const ProxCurve,
    t: f64,
    order: u32,
    values: *mut f64,
    capacity: usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        quick_guard(error, || {
            let curve = &handle(curve, "curve")?.0;
            Ok(curve.evaluate_left(
                t,
                order as usize,
                derivatives(values, capacity, 1, order, curve.dimension())?,
            )?)
        })
    }
}

/// Like prox_curve_evaluate for `count` parameters in any order, as [parameter][derivative][coordinate].
/// It runs on SIMD lanes, several times as fast as single calls, and agrees with them to rounding.
/// count * (degree + 1) * (order + 1) is at most 5e9.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_evaluate_many(
    curve: *const ProxCurve,
    t: *const f64,
    count: usize,
    order: u32,
    values: *mut f64,
    capacity: usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let curve = &handle(curve, "curve")?.0;
            let t = counted(t, count, "t", "count")?;
            Ok(curve.evaluate_many(
                t,
                order as usize,
                derivatives(values, capacity, count, order, curve.dimension())?,
            )?)
        })
    }
}

/// The blending functions of the visible control points and their derivatives, as
/// [parameter][derivative][control point]: count * (order + 1) * point_count doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_basis(
    curve: *const ProxCurve,
    t: *const f64,
    count: usize,
    order: u32,
    values: *mut f64,
    capacity: usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let curve = &handle(curve, "curve")?.0;
            let t = counted(t, count, "t", "count")?;
            Ok(curve.basis(
                t,
                order as usize,
                derivatives(values, capacity, count, order, curve.point_count())?,
            )?)
        })
    }
}
