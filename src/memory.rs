//! Allocation that reports failure. A failed `Vec::push` aborts the host, so whatever the caller
//! sets the size of comes from here.
//!
//! It counts as work too. So any loop that fills a vector can be cancelled, and only at places where it
//! has to be ready for a failure anyway.

use crate::{Result, host};

/// Work is recorded once for so many elements.
const STRIDE: usize = 1024;
/// About the work of making one element, and that of an allocation.
const ELEMENT_WORK: usize = 40;
const ALLOCATION_WORK: usize = 100;

/// Makes room for `additional` more elements.
#[inline]
pub(crate) fn reserve<T>(values: &mut Vec<T>, additional: usize) -> Result<()> {
    if additional > values.capacity() - values.len() {
        grow(values, additional)
    } else if values.len() % STRIDE + additional >= STRIDE {
        host::work(STRIDE * ELEMENT_WORK)
    } else {
        Ok(())
    }
}

fn grow<T>(values: &mut Vec<T>, additional: usize) -> Result<()> {
    host::work(ALLOCATION_WORK)?;
    let len = values.len().saturating_add(additional);
    values.try_reserve(additional).map_err(|_| refused(len.saturating_mul(size_of::<T>())))
}

#[cold]
fn refused(bytes: usize) -> crate::Error {
    error!(Memory, "could not allocate {bytes} bytes")
}

/// An empty vector with room for `len` elements.
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    reserve(&mut values, len)?;
    Ok(values)
}

/// `len` copies of `value`.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    resize(&mut values, len, value)?;
    Ok(values)
}

/// A copy of `values`.
pub(crate) fn copied<T: Clone>(values: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    extend(&mut copy, values)?;
    Ok(copy)
}

/// Appends copies of `more`.
#[inline]
pub(crate) fn extend<T: Clone>(values: &mut Vec<T>, more: &[T]) -> Result<()> {
    reserve(values, more.len())?;
    for part in more.chunks(64 * STRIDE) {
        values.extend_from_slice(part);
        touched::<T>(part.len())?;
    }
    Ok(())
}

/// Fresh memory is slow to touch.
#[inline]
fn touched<T>(len: usize) -> Result<()> {
    if len < STRIDE { Ok(()) } else { host::work(len * size_of::<T>() / 2) }
}

/// Appends one element.
#[inline]
pub(crate) fn push<T>(values: &mut Vec<T>, value: T) -> Result<()> {
    reserve(values, 1)?;
    values.push(value);
    Ok(())
}

/// All that `items` yields.
pub(crate) fn collected<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let items = items.into_iter();
    let mut values = with_capacity(items.size_hint().0)?;
    for item in items {
        push(&mut values, item)?;
    }
    Ok(values)
}

/// All that `items` yields, or its first failure.
pub(crate) fn try_collected<T>(items: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut values = Vec::new();
    items.into_iter().try_for_each(|item| push(&mut values, item?))?;
    Ok(values)
}

/// Sets the length to `len`, with copies of `value` if it grows.
pub(crate) fn resize<T: Clone>(values: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    if len > values.capacity() {
        grow(values, len - values.len())?;
    }
    while len > values.len() + 64 * STRIDE {
        values.resize(values.len() + 64 * STRIDE, value.clone());
        touched::<T>(64 * STRIDE)?;
    }
    values.resize(len, value);
    Ok(())
}
