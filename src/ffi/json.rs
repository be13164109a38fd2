//! Storage
//!
//! Versioned UTF-8 JSON that restores a curve or a surface bit for bit, and that every later release
//! reads. To write it, ask for `length` with a NULL text and capacity 0; the capacity needed is
//! length + 1, for the NUL. Text that is read needs no NUL, and has at most 2,000,000,000 bytes. Any
//! fault in it is PROX_ERROR_FORMAT, or PROX_ERROR_LIMIT for a size.

use super::c_char;

use super::curve::ProxCurve;
use super::guard::{Outcome, guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{handle, input, new_handle, optional_slot, output_unless_asking, slot};
use super::surface::ProxSurface;
use crate::{Curve, Result, Surface, store};

unsafe fn copy_text(
    json: impl FnOnce() -> Result<String>,
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> Outcome {
    // SAFETY: all passed on as they came.
    unsafe {
        // A caller who gives a buffer can do without the length, since the text ends in a NUL.
        let length = if text.is_null() {
            Some(slot(length, "length")?)
        } else {
            optional_slot(length, "length")?
        };
        let json = json()?;
        if let Some(length) = length {
            length.write(json.len());
        }
        if let Some([text @ .., end]) =
            output_unless_asking(text.cast::<u8>(), capacity, json.len() + 1, "text")?
        {
            text.copy_from_slice(json.as_bytes());
            *end = 0;
        }
    }
    Ok(())
}

unsafe fn bytes<'a>(text: *const c_char, length: usize) -> Outcome<&'a [u8]> {
    store::check_length(length)?;
    // SAFETY: passed on as it came.
    unsafe { input(text.cast(), length, "text") }
}

/// The curve as JSON. `length` gets its bytes, without the NUL; it may be NULL if `text` is not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_to_json(
    curve: *const ProxCurve,
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let curve = &handle(curve, "curve")?.0;
            copy_text(|| curve.to_json(), text, capacity, length)
        })
    }
}

/// The curve that `length` bytes of JSON describe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_from_json(
    text: *const c_char,
    length: usize,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || Ok(ProxCurve(Curve::from_json(bytes(text, length)?)?)))
        })
    }
}

/// The surface as JSON. `length` gets its bytes, without the NUL; it may be NULL if `text` is not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_to_json(
    surface: *const ProxSurface,
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let surface = &handle(surface, "surface")?.0;
            copy_text(|| surface.to_json(), text, capacity, length)
        })
    }
}

/// The surface that `length` bytes of JSON describe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_from_json(
    text: *const c_char,
    length: usize,
    surface: *mut *mut ProxSurface,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(surface, "surface", || {
                Ok(ProxSurface(Surface::from_json(bytes(text, length)?)?))
            })
        })
    }
}
