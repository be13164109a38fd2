//! Surfaces: trimming
//!
//! A trim bounds the face by closed 2D curves in the rectangle of u and v. Edits, copies, exports and
//! files keep it, and the box, the closest point and the mesh are those of the face. A surface can
//! still be evaluated outside it.

use super::curve::ProxCurve;
use super::guard::guard;
use super::library::{ProxError, ProxStatus};
use super::pointers::{handle, handle_mut, input, new_handle, slot};
use super::surface::ProxSurface;
use crate::memory;
use crate::trim::check_loop_count;

/// The most loops of one trim.
pub const PROX_MAX_TRIM_LOOPS: u32 = 10000;
/// The most control points of all the loops of one trim.
pub const PROX_MAX_TRIM_POINTS: u32 = 1000000;
const _: () = assert!(
    PROX_MAX_TRIM_LOOPS as usize == crate::MAX_TRIM_LOOPS
        && PROX_MAX_TRIM_POINTS as usize == crate::MAX_TRIM_POINTS
);

/// Sets the trim from copies of the outer loop and then the holes, which may run either way. NULL with
/// count 0 clears it. Also on a closed surface the loops stay in the rectangle, and run along both sides
/// of the seam. A loop that is not 2D, is open, leaves the domain, has no area, meets itself or another
/// loop, or is a hole in no material, is PROX_ERROR_ARGUMENT with its index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_set_trim(
    surface: *mut ProxSurface,
    loops: *const *const ProxCurve,
    loop_count: usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer, and for each of the loops.
    unsafe {
        guard(error, || {
            let surface = &mut handle_mut(surface, "surface")?.0;
            check_loop_count(loop_count)?;
            let mut curves = memory::with_capacity(loop_count)?;
            for &curve in input(loops, loop_count, "loops")? {
                curves.push(&handle(curve, "one of loops")?.0);
            }
            Ok(surface.set_trim_from(curves.into_iter())?)
        })
    }
}

/// The number of loops: 0 without a trim, and otherwise one more than the holes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_trim_count(
    surface: *const ProxSurface,
    count: *mut usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let loops = handle(surface, "surface")?.0.trim();
            slot(count, "count")?.write(loops.len());
            Ok(())
        })
    }
}

/// A copy of one loop, as a plain curve. Loop 0 is the outer one and runs anticlockwise; holes run clockwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_trim_loop(
    surface: *const ProxSurface,
    index: usize,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let loops = handle(surface, "surface")?.0.trim();
                let missing = || {
                    error!(Argument, "index is {index}, and the number of loops is {}", loops.len())
                };
                Ok(ProxCurve(loops.get(index).ok_or_else(missing)?.try_clone()?))
            })
        })
    }
}

/// Sets `is_inside` to 1 if (u, v) is on the face, border included, and otherwise to 0. A periodic
/// parameter wraps, and any other is off the face outside its domain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_contains(
    surface: *const ProxSurface,
    u: f64,
    v: f64,
    is_inside: *mut u32,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let (surface, is_inside) =
                (&handle(surface, "surface")?.0, slot(is_inside, "is_inside")?);
            is_inside.write(surface.contains(u, v)?.into());
            Ok(())
        })
    }
}
