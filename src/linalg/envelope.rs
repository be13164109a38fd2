//! Symmetric matrices stored from each row's first entry to the diagonal.

use super::{add_scaled, dot};
use crate::memory;
use crate::{Result, host};

/// The lower triangle of a symmetric matrix. Factoring fills in nothing outside the envelope, so
/// banded, cyclic, bordered and dense systems all cost only what their shape needs.
#[derive(Clone, Debug)]
pub(crate) struct Envelope {
    /// Row `i` is `values[offsets[i]..offsets[i + 1]]`, and ends on the diagonal.
    offsets: Vec<usize>,
    values: Vec<f64>,
}

impl Envelope {
    /// Zeros, with row `i` held from column `first_column(i)` (or from the diagonal, if that is less).
    /// It calls `poll` as it goes: fresh memory is slow to touch.
    pub(crate) fn new_polling(
        size: usize,
        first_column: impl Fn(usize) -> usize,
        poll: impl Fn(usize) -> Result<()>,
    ) -> Result<Self> {
        let mut offsets = memory::filled(0usize, size + 1)?;
        for i in 0..size {
            offsets[i + 1] = offsets[i].saturating_add(i.saturating_sub(first_column(i)) + 1);
        }
        let mut values = memory::with_capacity(offsets[size])?;
        for ends in offsets.windows(2) {
            values.resize(ends[1], 0.0);
            poll(4 * (ends[1] - ends[0]))?;
        }
        Ok(Self { offsets, values })
    }

    /// Zeros, with room where `|i - j| < width`, and everywhere in the last `border` rows and
    /// columns. A cyclic band needs a border of `width - 1`; a dense matrix has `width = size`.
    pub(crate) fn banded(size: usize, width: usize, border: usize) -> Result<Self> {
        let first_column =
            |i: usize| if i + border < size { (i + 1).saturating_sub(width) } else { 0 };
        Self::new_polling(size, first_column, host::work)
    }

    /// `clone` that reports a lack of memory.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self { offsets: memory::copied(&self.offsets)?, values: memory::copied(&self.values)? })
    }

    pub(super) fn size(&self) -> usize {
        self.offsets.len() - 1
    }

    /// How many entries are held.
    pub(super) fn stored(&self) -> usize {
        self.values.len()
    }

    /// The first column held in row `i`, and the entries from there to the diagonal.
    #[inline]
    pub(super) fn row(&self, i: usize) -> (usize, &[f64]) {
        let row = &self.values[self.offsets[i]..self.offsets[i + 1]];
        (i + 1 - row.len(), row)
    }

    /// As [`row`](Self::row), to change it.
    #[inline]
    pub(super) fn row_mut(&mut self, i: usize) -> (usize, &mut [f64]) {
        let row = &mut self.values[self.offsets[i]..self.offsets[i + 1]];
        (i + 1 - row.len(), row)
    }

    #[inline]
    pub(crate) fn diagonal(&self, i: usize) -> f64 {
        self.values[self.offsets[i + 1] - 1]
    }

    /// Adds to entry `(i, j)`, which is also entry `(j, i)`: add each pair once, in either order.
    #[inline]
    pub(crate) fn add(&mut self, i: usize, j: usize, value: f64) {
        let (first, row) = self.row_mut(i.max(j));
        row[i.min(j) - first] += value;
    }

    /// The quadratic form `xᵀ A x`.
    pub(crate) fn form(&self, x: &[f64]) -> f64 {
        let of_row = |i: usize| {
            let (first, row) = self.row(i);
            x[i] * (2.0 * dot(&row[..i - first], &x[first..]) + row[i - first] * x[i])
        };
        (0..self.size()).map(of_row).sum()
    }

    /// The offsets of the rows, and the entries.
    pub(super) fn parts(&mut self) -> (&[usize], &mut [f64]) {
        (&self.offsets, &mut self.values)
    }

    /// Adds a matrix of the same envelope.
    pub(crate) fn add_all(&mut self, other: &Self) {
        add_scaled(&mut self.values, 1.0, &other.values);
    }
}
