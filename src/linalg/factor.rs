//! The triangular factor that Cholesky and QR both end in.

use std::ops::Range;

use super::spectrum::largest_symmetric_eigenvalue;
use super::{Effort, Envelope, add_scaled, dot};
use crate::{Result, host};

/// What a row of a narrow matrix costs beside its entries.
const ROW_WORK: usize = 40;
/// A pass that can be cancelled takes this many rows at a time.
const POLLED_ROWS: usize = 128;

/// A lower triangular `L` with a nonzero diagonal. `L Lᵀ` is the matrix that was factored, or `MᵀM`
/// for the rows `M` of a least-squares problem.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    lower: Envelope,
}

impl Envelope {
    /// The Cholesky factor. Degenerate, with the row as its index, unless positive definite.
    pub(crate) fn factor(self) -> Result<Factor> {
        self.factor_polling(|work| host::work(work + ROW_WORK))
    }

    /// As [`factor`](Self::factor), calling `poll` with the multiplications that each row took, so
    /// that a long factorisation can be cancelled.
    pub(crate) fn factor_polling(
        mut self,
        poll: impl FnMut(usize) -> Result<()>,
    ) -> Result<Factor> {
        super::cholesky::decompose(&mut self, poll)?;
        Ok(Factor::new(self))
    }
}

impl Factor {
    pub(super) fn new(lower: Envelope) -> Self {
        Self { lower }
    }

    /// Replaces `values`, `sides` to an unknown, by the solution of `L Lᵀ x = values`.
    pub(crate) fn solve(&self, values: &mut [f64], sides: usize) {
        self.solve_lower(self.rows(), values, sides);
        self.solve_upper(values, sides);
    }

    /// As [`solve`](Self::solve), calling `poll` with the multiplications of each few rows.
    pub(crate) fn solve_polling(
        &self,
        values: &mut [f64],
        sides: usize,
        poll: impl Fn(usize) -> Result<()>,
    ) -> Result<()> {
        let poll = |work: usize| poll(work * sides);
        self.in_parts(false, poll, |rows| self.solve_lower(rows, values, sides))?;
        self.in_parts(true, poll, |rows| self.solve_upper_rows(rows, values, sides))
    }

    fn rows(&self) -> Range<usize> {
        0..self.lower.size()
    }

    /// Hands `pass` all rows, a few at a time, first to last or `backwards`.
    fn in_parts(
        &self,
        backwards: bool,
        poll: impl Fn(usize) -> Result<()>,
        mut pass: impl FnMut(Range<usize>),
    ) -> Result<()> {
        let size = self.lower.size();
        let (parts, work) =
            (size.div_ceil(POLLED_ROWS), POLLED_ROWS * self.lower.stored() / size.max(1));
        (0..parts).try_for_each(|k| {
            let start = POLLED_ROWS * if backwards { parts - 1 - k } else { k };
            pass(start..size.min(start + POLLED_ROWS));
            poll(work)
        })
    }

    /// Replaces `values` by the solution of `L x = values`, where the rows before `rows` are done.
    fn solve_lower(&self, rows: Range<usize>, values: &mut [f64], sides: usize) {
        for i in rows {
            let (first, row) = self.lower.row(i);
            let (known, rest) = values[first * sides..].split_at_mut((i - first) * sides);
            let unknown = &mut rest[..sides];
            if let [single] = unknown {
                *single -= dot(row, known);
            } else {
                for (j, entry) in row[..i - first].iter().enumerate() {
                    add_scaled(unknown, -entry, &known[j * sides..]);
                }
            }
            let inverse = row[i - first].recip();
            unknown.iter_mut().for_each(|value| *value *= inverse);
        }
    }

    /// Replaces `values` by the solution of `Lᵀ x = values`.
    pub(super) fn solve_upper(&self, values: &mut [f64], sides: usize) {
        self.solve_upper_rows(self.rows(), values, sides);
    }

    fn solve_upper_rows(&self, rows: Range<usize>, values: &mut [f64], sides: usize) {
        for i in rows.rev() {
            let (first, row) = self.lower.row(i);
            let (pending, rest) = values[first * sides..].split_at_mut((i - first) * sides);
            let solved = &mut rest[..sides];
            let inverse = row[i - first].recip();
            solved.iter_mut().for_each(|value| *value *= inverse);
            if let [single] = solved {
                add_scaled(pending, -*single, row);
            } else {
                for (j, entry) in row[..i - first].iter().enumerate() {
                    add_scaled(&mut pending[j * sides..], -entry, solved);
                }
            }
        }
    }

    /// Replaces `values` by `L Lᵀ values`.
    fn multiply(&self, values: &mut [f64], poll: impl Fn(usize) -> Result<()>) -> Result<()> {
        self.in_parts(false, &poll, |rows| {
            for i in rows {
                let (first, row) = self.lower.row(i);
                let value = std::mem::take(&mut values[i]);
                add_scaled(&mut values[first..], value, row);
            }
        })?;
        self.in_parts(true, &poll, |rows| {
            for i in rows.rev() {
                let (first, row) = self.lower.row(i);
                values[i] = dot(row, &values[first..]);
            }
        })
    }

    /// Whether the matrix is narrow, and no pivot has lost more than three digits to its row. Then a
    /// solve is accurate without correction.
    pub(crate) fn is_well_conditioned(&self) -> bool {
        const NARROW: usize = 4;
        let is_sound = |i: usize| {
            let (first, row) = self.lower.row(i);
            row[i - first].powi(2) > 1e-3 * dot(row, row)
        };
        self.lower.stored() <= NARROW * self.lower.size() && self.rows().all(is_sound)
    }

    /// The multiplications in one solve for one side.
    pub(crate) fn solve_cost(&self) -> usize {
        2 * self.lower.stored()
    }

    /// The smallest and the largest singular value of `L`, which are those of a least-squares
    /// problem's rows. Both are approached from the inside; the smallest is 0 if it underflows.
    /// `poll` is told of the work as it is done.
    pub(crate) fn singular_range_polling(
        &self,
        effort: Effort,
        poll: impl Fn(usize) -> Result<()>,
    ) -> Result<(f64, f64)> {
        let (size, cost) = (self.lower.size(), self.solve_cost());
        let largest =
            largest_symmetric_eigenvalue(size, cost, effort, |x| self.multiply(x, &poll))?;
        let inverse =
            largest_symmetric_eigenvalue(size, cost, effort, |x| self.solve_polling(x, 1, &poll))?;
        Ok((inverse.sqrt().recip(), largest.sqrt()))
    }
}
