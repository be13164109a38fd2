//! The caller's pointers as references and slices. `name` is the argument's name, for the message.
//!
//! Each function is safe to call if its pointer is NULL, or valid for the count that goes with it
//! during `'a`, and unaliased if it is written to. Sizes are checked before a slice is made.

use std::mem::MaybeUninit;
use std::slice;

use super::guard::{Failure, Outcome};
use super::library::ProxRange;
use crate::{Result, check};

#[inline(always)]
pub(super) fn is_usable<T>(pointer: *const T) -> bool {
    !pointer.is_null() && pointer.is_aligned()
}

/// Refuses a pointer that no array of `len` elements could have.
#[inline(always)]
fn check_pointer<T>(pointer: *const T, len: usize, name: &'static str) -> Outcome {
    if !is_usable(pointer) || len > isize::MAX as usize / size_of::<T>() {
        return Err(pointer_failure(pointer.is_null(), pointer.is_aligned(), len, name));
    }
    Ok(())
}

// Apart, because formatting in place would make every evaluation put the arguments on the stack.
#[cold]
#[inline(never)]
fn pointer_failure(is_null: bool, is_aligned: bool, len: usize, name: &'static str) -> Failure {
    if is_null {
        Failure::Null(name)
    } else if !is_aligned {
        error!(Argument, "{name} is not aligned for its type").into()
    } else {
        error!(Limit, "{name} would have {len} elements, more than memory can hold").into()
    }
}

/// A handle, or any other single input.
#[inline(always)]
pub(super) unsafe fn handle<'a, T>(pointer: *const T, name: &'static str) -> Outcome<&'a T> {
    check_pointer(pointer, 1, name)?;
    // SAFETY: not NULL, aligned, and valid by this module's contract.
    Ok(unsafe { &*pointer })
}

/// A handle to change.
#[inline(always)]
pub(super) unsafe fn handle_mut<'a, T>(pointer: *mut T, name: &'static str) -> Outcome<&'a mut T> {
    check_pointer(pointer, 1, name)?;
    // SAFETY: not NULL, aligned, and valid and unaliased by this module's contract.
    Ok(unsafe { &mut *pointer })
}

/// A single required output. Take it before doing the work, and `write` it afterwards.
pub(super) unsafe fn slot<'a, T>(
    pointer: *mut T,
    name: &'static str,
) -> Outcome<&'a mut MaybeUninit<T>> {
    // SAFETY: `MaybeUninit<T>` has the layout of `T`.
    unsafe { handle_mut(pointer.cast(), name) }
}

/// A single output that may be NULL.
pub(super) unsafe fn optional_slot<'a, T>(
    pointer: *mut T,
    name: &'static str,
) -> Outcome<Option<&'a mut MaybeUninit<T>>> {
    // SAFETY: passed on as it came.
    (!pointer.is_null()).then(|| unsafe { slot(pointer, name) }).transpose()
}

/// Sets a handle output to NULL, and then to what `make` gives, if it succeeds.
pub(super) unsafe fn new_handle<T>(
    pointer: *mut *mut T,
    name: &'static str,
    make: impl FnOnce() -> Outcome<T>,
) -> Outcome {
    // SAFETY: passed on as it came.
    let output = unsafe { slot(pointer, name) }?.write(std::ptr::null_mut());
    *output = Box::into_raw(Box::new(make()?));
    Ok(())
}

/// Frees a handle from [`new_handle`], or does nothing with NULL.
pub(super) unsafe fn free_handle<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the pointer came from `Box::into_raw`, and the caller gives it up.
        drop(unsafe { Box::from_raw(pointer) });
    }
}

/// `len` input elements, where the caller has checked `len` against its limit.
#[inline(always)]
pub(super) unsafe fn input<'a, T>(
    pointer: *const T,
    len: usize,
    name: &'static str,
) -> Outcome<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_pointer(pointer, len, name)?;
    // SAFETY: not NULL, aligned, of a possible size, and valid by this module's contract.
    Ok(unsafe { slice::from_raw_parts(pointer, len) })
}

/// Like [`input`], but NULL is `None`.
pub(super) unsafe fn optional_input<'a, T>(
    pointer: *const T,
    len: usize,
    name: &'static str,
) -> Outcome<Option<&'a [T]>> {
    // SAFETY: passed on as it came.
    (!pointer.is_null()).then(|| unsafe { input(pointer, len, name) }).transpose()
}

/// `count` input elements, at most `MAX_POINTS` of them. `count_name` names the count's argument.
#[inline(always)]
pub(super) unsafe fn counted<'a, T>(
    pointer: *const T,
    count: usize,
    name: &'static str,
    count_name: &str,
) -> Outcome<&'a [T]> {
    check::count(count_name, count)?;
    // SAFETY: passed on as it came.
    unsafe { input(pointer, count, name) }
}

/// Packed input points, whose count is the argument `point_count`.
pub(super) unsafe fn packed_points<'a>(
    pointer: *const f64,
    point_count: usize,
    dimension: usize,
    name: &'static str,
) -> Outcome<&'a [f64]> {
    check::dimension(dimension)?;
    check::count("point_count", point_count)?;
    // SAFETY: passed on as it came.
    unsafe { input(pointer, point_count * dimension, name) }
}

/// Knots, or `None` for NULL with count 0.
pub(super) unsafe fn optional_knots<'a>(
    pointer: *const f64,
    knot_count: usize,
    name: &'static str,
) -> Outcome<Option<&'a [f64]>> {
    const MAX_KNOTS: usize = crate::MAX_POINTS + crate::MAX_SPLINE_DEGREE + 1;
    if knot_count > MAX_KNOTS {
        return Err(error!(Limit, "knot_count is {knot_count}; the limit is {MAX_KNOTS}").into());
    }
    // SAFETY: passed on as it came.
    (!pointer.is_null() || knot_count > 0)
        .then(|| unsafe { input(pointer, knot_count, name) })
        .transpose()
}

/// One value for each control point, or `None` for NULL with count 0.
pub(super) unsafe fn optional_per_point<'a, T>(
    pointer: *const T,
    count: usize,
    name: &'static str,
) -> Outcome<Option<&'a [T]>> {
    // SAFETY: passed on as it came.
    (!pointer.is_null() || count > 0)
        .then(|| unsafe { counted(pointer, count, name, "count") })
        .transpose()
}

/// A range of parameters, or `None` for NULL.
pub(super) unsafe fn optional_range(pointer: *const ProxRange) -> Outcome<Option<(f64, f64)>> {
    // SAFETY: passed on as it came.
    Ok(unsafe { optional_input(pointer, 1, "range") }?.map(|range| (range[0].start, range[0].end)))
}

/// The first `needed` elements of an output buffer of `capacity`.
#[inline(always)]
pub(super) unsafe fn output<'a, T>(
    pointer: *mut T,
    capacity: usize,
    needed: usize,
    name: &'static str,
) -> Outcome<&'a mut [T]> {
    if needed == 0 {
        return Ok(&mut []);
    }
    check_pointer(pointer, needed, name)?;
    check::capacity(name, capacity, needed)?;
    // SAFETY: not NULL, aligned, within the capacity, and valid and unaliased by this module's contract.
    // The elements are plain numbers that the library writes before it reads them.
    Ok(unsafe { slice::from_raw_parts_mut(pointer, needed) })
}

/// An output of exactly `len` elements that may be NULL.
pub(super) unsafe fn optional_output<'a, T>(
    pointer: *mut T,
    len: usize,
    name: &'static str,
) -> Outcome<Option<&'a mut [T]>> {
    // SAFETY: passed on as it came.
    (!pointer.is_null()).then(|| unsafe { output(pointer, len, len, name) }).transpose()
}

/// The output of a function that reports the size it needs; `None` if the caller only asks for that size.
pub(super) unsafe fn output_unless_asking<'a, T>(
    pointer: *mut T,
    capacity: usize,
    needed: usize,
    name: &'static str,
) -> Outcome<Option<&'a mut [T]>> {
    // SAFETY: passed on as it came.
    (!pointer.is_null() || capacity > 0)
        .then(|| unsafe { output(pointer, capacity, needed, name) })
        .transpose()
}

/// An array that a view lends.
pub(super) fn null_if_empty<T>(values: &[T]) -> *const T {
    if values.is_empty() { std::ptr::null() } else { values.as_ptr() }
}

/// Copies `values` into an output buffer.
pub(super) unsafe fn copy_out<T: Copy>(
    values: &[T],
    pointer: *mut T,
    capacity: usize,
    name: &'static str,
) -> Outcome {
    // SAFETY: passed on as it came.
    unsafe { output(pointer, capacity, values.len(), name) }?.copy_from_slice(values);
    Ok(())
}

/// Writes the count of some distinct knots and, unless the caller only asks for that, the knots and their multiplicities.
pub(super) unsafe fn copy_distinct_knots(
    distinct: impl FnOnce() -> Result<Vec<(f64, usize)>>,
    knots: *mut f64,
    multiplicities: *mut i32,
    capacity: usize,
    count: *mut usize,
) -> Outcome {
    // SAFETY: all passed on as they came.
    unsafe {
        let count = slot(count, "count")?;
        let distinct = distinct()?;
        count.write(distinct.len());
        if let Some(knots) = output_unless_asking(knots, capacity, distinct.len(), "knots")? {
            let multiplicities =
                output(multiplicities, capacity, distinct.len(), "multiplicities")?;
            for (i, (knot, multiplicity)) in distinct.into_iter().enumerate() {
                (knots[i], multiplicities[i]) = (knot, multiplicity as i32);
            }
        }
    }
    Ok(())
}
