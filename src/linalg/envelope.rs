//! Symmetric matrices stored from each row's first entry to the diagonal.

use super::dot;
use crate::Result;
use crate::memory;

/// A pivot that keeps less than this share of its diagonal entry is rounding noise.
const LEAST_PIVOT: f64 = 8.0 * f64::EPSILON;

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
        Self::new_polling(size, first_column, |_| Ok(()))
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

    /// Overwrites the matrix with its Cholesky factor, as [`factor_polling`](Self::factor_polling) describes.
    pub(super) fn decompose(&mut self, mut poll: impl FnMut(usize) -> Result<()>) -> Result<()> {
        for i in 0..self.size() {
            let (done, rest) = self.values.split_at_mut(self.offsets[i]);
            let row = &mut rest[..self.offsets[i + 1] - self.offsets[i]];
            let first = i + 1 - row.len();
            let mut work = 0;
            for j in first..i {
                let above = &done[self.offsets[j]..self.offsets[j + 1]];
                let (left, diagonal) = (above.len() - 1, j - first);
                let shared = left.min(diagonal);
                let known = dot(&row[diagonal - shared..diagonal], &above[left - shared..left]);
                row[diagonal] = (row[diagonal] - known) / above[left];
                work += shared;
            }
            let (left, diagonal) = (&row[..i - first], row[i - first]);
            let pivot = diagonal - dot(left, left);
            if !pivot.is_finite() || pivot <= LEAST_PIVOT * diagonal.abs() {
                fail!(Degenerate at i, "the equations are singular: they do not determine unknown {i}");
            }
            row[i - first] = pivot.sqrt();
            poll(work)?;
        }
        Ok(())
    }
}
