//! Structs that start with `struct_size`, of which the caller may have an older or a newer version.

use std::mem::MaybeUninit;
use std::slice;

use super::guard::Outcome;
use super::pointers::handle;

/// No version will be larger, so a size beyond this is a field that was never set.
const MAX_STRUCT_SIZE: usize = 4096;

const SIZE_FIELD: usize = size_of::<usize>();

/// # Safety
/// The type is `repr(C)`, starts with `struct_size: usize`, has no padding, and is valid with all
/// bytes zero and with whatever a C caller puts in its fields.
pub(super) unsafe trait Extensible: Copy {
    /// The size in the first release. Pin it here when the struct first grows.
    const FIRST_SIZE: usize = size_of::<Self>();
}

/// The caller's `struct_size`.
unsafe fn caller_size<T: Extensible>(pointer: *const T, name: &'static str) -> Outcome<usize> {
    // SAFETY: every version starts with its size.
    let size = *unsafe { handle(pointer.cast::<usize>(), name) }?;
    // No version has such a size, and half of a pointer must not pass for one.
    let cuts_a_field = size < size_of::<T>() && !size.is_multiple_of(align_of::<T>());
    if cuts_a_field || !(T::FIRST_SIZE..=MAX_STRUCT_SIZE).contains(&size) {
        return Err(error!(
            Argument,
            "{name}->struct_size is {size}; set it to the size of the struct, {}",
            size_of::<T>()
        )
        .into());
    }
    Ok(size)
}

/// The caller's options. Fields that the caller's version lacks are zero, as are all of them for NULL.
///
/// # Safety
/// `pointer` is NULL, or valid for reading its `struct_size` bytes.
pub(super) unsafe fn read_options<T: Extensible>(
    pointer: *const T,
    name: &'static str,
) -> Outcome<T> {
    let mut options = MaybeUninit::<T>::zeroed();
    // SAFETY: only the caller's size is read, only the size of `T` is written, and `T` is valid whatever was copied.
    unsafe {
        if !pointer.is_null() {
            let bytes = slice::from_raw_parts(pointer.cast::<u8>(), caller_size(pointer, name)?);
            let (known, newer) = bytes.split_at(bytes.len().min(size_of::<T>()));
            if let Some(position) = newer.iter().position(|&byte| byte != 0) {
                let offset = known.len() + position;
                return Err(error!(Unsupported, "{name} sets an option at byte {offset} that this library does not know; use a newer one").into());
            }
            options.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(known.as_ptr(), known.len());
        }
        Ok(options.assume_init())
    }
}

/// An output struct whose size has been checked. Take it before doing the work, and `write` it afterwards.
pub(super) struct StructOutput<T> {
    pointer: *mut T,
    size: usize,
}

impl<T: Extensible> StructOutput<T> {
    /// # Safety
    /// `pointer` is NULL, or valid for writing its `struct_size` bytes for as long as the result lives.
    pub unsafe fn new(pointer: *mut T, name: &'static str) -> Outcome<Self> {
        // SAFETY: passed on as it came.
        Ok(Self { pointer, size: unsafe { caller_size(pointer, name) }? })
    }

    /// # Safety
    /// As for [`Self::new`]. NULL gives `None`.
    pub unsafe fn optional(pointer: *mut T, name: &'static str) -> Outcome<Option<Self>> {
        // SAFETY: passed on as it came.
        (!pointer.is_null()).then(|| unsafe { Self::new(pointer, name) }).transpose()
    }

    /// Writes the fields that both sides know but `struct_size`, and zeroes those that only the caller knows.
    pub fn write(self, value: T) {
        let known = self.size.min(size_of::<T>());
        let (from, to) = ((&raw const value).cast::<u8>(), self.pointer.cast::<u8>());
        // SAFETY: `new` was promised `size` writable bytes, and `value` has at least `known`.
        unsafe {
            to.add(SIZE_FIELD).copy_from_nonoverlapping(from.add(SIZE_FIELD), known - SIZE_FIELD);
            to.add(known).write_bytes(0, self.size - known);
        }
    }
}
