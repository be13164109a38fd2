//! Curves: export to a CAD kernel

use super::curve::ProxCurve;
use super::extensible::{Extensible, read_options};
use super::flags::BSPLINE_FLAGS;
use super::guard::{Outcome, guard};
use super::library::{ProxError, ProxRange, ProxStatus};
use super::pointers::{counted, handle, new_handle, optional_range, optional_slot};
use crate::{BsplineOptions, memory};

/// A periodic shape stays periodic. Otherwise the result is clamped.
pub const PROX_BSPLINE_KEEP_PERIODIC: u32 = 1;
/// A rational shape is approximated by one without weights.
pub const PROX_BSPLINE_NO_WEIGHTS: u32 = 2;

/// What an exported B-spline must be like. Zero in a field means its default.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxBsplineOptions {
    /// Set this to sizeof(ProxBsplineOptions).
    pub struct_size: usize,
    /// The most control points; for a surface, of the whole net.
    pub max_points: usize,
    /// The largest distance at equal parameters. 0: 1e-7 of the diagonal of the control points' box,
    /// or as little as their coordinates can resolve if that is more.
    pub tolerance: f64,
    /// Curves only: parameters, in any order, at which the point and the first derivative are exact.
    pub keep: *const f64,
    /// How many there are.
    pub keep_count: usize,
    /// 0: 25 for an exact result and 9 for an approximation, which never passes 15.
    pub max_degree: u32,
    /// How often an inner knot may repeat, except at a corner. 0: an approximation is C2, or as smooth
    /// as the shape.
    pub max_multiplicity: u32,
    /// PROX_BSPLINE_ flags.
    pub flags: u32,
    /// Leave this 0.
    pub reserved: u32,
}

// SAFETY: it is `repr(C)`, starts with its size, and holds only numbers and a raw pointer, with no padding.
unsafe impl Extensible for ProxBsplineOptions {}

/// # Safety
/// `options` and its `keep` follow the header's rules.
pub(super) unsafe fn bspline_options(
    options: *const ProxBsplineOptions,
) -> Outcome<BsplineOptions> {
    // SAFETY: passed on as it came.
    let given = unsafe { read_options(options, "options") }?;
    BSPLINE_FLAGS.check("options->flags", given.flags)?;
    if given.reserved != 0 {
        return Err(
            error!(Unsupported, "options->reserved is {}; it must be 0", given.reserved).into()
        );
    }
    // SAFETY: passed on as it came.
    let keep =
        unsafe { counted(given.keep, given.keep_count, "options->keep", "options->keep_count") }?;
    let unless_zero = |value: usize| (value != 0).then_some(value);
    Ok(BsplineOptions {
        tolerance: (given.tolerance != 0.0).then_some(given.tolerance),
        max_points: unless_zero(given.max_points),
        keep: memory::copied(keep)?,
        max_degree: unless_zero(given.max_degree as usize),
        max_multiplicity: unless_zero(given.max_multiplicity as usize),
        keep_periodic: given.flags & PROX_BSPLINE_KEEP_PERIODIC != 0,
        no_weights: given.flags & PROX_BSPLINE_NO_WEIGHTS != 0,
    })
}

/// The curve, or a range of it, as a new plain B-spline with the same parameters.
///
/// It is exact, weights included, where the options allow it. Otherwise it has no weights, is within
/// the tolerance at equal parameters, keeps the corners, and matches the ends through order 2 or its
/// degree. A range gives a clamped result, unless it is a whole period that is to stay periodic.
///
/// `deviation` may be NULL, and is never below the true distance. If the tolerance takes more than
/// max_points, or is finer than the coordinates can resolve, the status is PROX_ERROR_TOLERANCE and the
/// message names a tolerance that can be reached, if any can.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_to_bspline(
    curve: *const ProxCurve,
    range: *const ProxRange,
    options: *const ProxBsplineOptions,
    bspline: *mut *mut ProxCurve,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(bspline, "bspline", || {
                let (curve, deviation) =
                    (handle(curve, "curve")?, optional_slot(deviation, "deviation")?);
                let exported =
                    curve.0.to_bspline(optional_range(range)?, &bspline_options(options)?)?;
                if let Some(deviation) = deviation {
                    deviation.write(exported.deviation);
                }
                Ok(ProxCurve(exported.bspline))
            })
        })
    }
}
