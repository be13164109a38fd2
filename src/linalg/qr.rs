//! Banded least squares by Householder reflections, fed a row at a time.

use super::{Envelope, Factor, dot};
use crate::kernel::dense::{self, BLOCK, Column};
use crate::memory;
use crate::{Result, host};

/// A diagonal entry below this fraction of its column's length is rounding noise.
const LEAST_DIAGONAL: f64 = 4.0 * f64::EPSILON;
/// A row of this many entries is searched for negligible ones at its ends.
const LONG_ROW: usize = 100;

/// Minimises `|M x - b|` without forming `MᵀM`, in memory that does not depend on the row count.
///
/// A row costs `width²` when rows come in rising order of their first column. Any other order gives
/// the same answer, at up to `size * width` a row.
#[derive(Clone, Debug)]
pub(crate) struct BandedQr {
    size: usize,
    width: usize,
    /// The last columns, which are held in full because cyclic rows fill them in.
    border: usize,
    /// Each row of `R`: `width` entries from the diagonal on, the border, then the sides.
    triangle: Vec<f64>,
    /// No row so far has a band entry in this column or a later one.
    reach: usize,
    /// The waiting rows' `width` columns from `first` on.
    band: Vec<Column>,
    /// The waiting rows' border and sides.
    tail: Vec<Column>,
    first: usize,
    waiting: usize,
}

/// What [`BandedQr::solve`] finds.
#[derive(Clone, Debug)]
pub(crate) struct LeastSquares {
    /// `[unknown][side]`.
    pub(crate) solution: Vec<f64>,
    /// `Rᵀ`, for the conditioning and for further solves with `MᵀM`.
    pub(crate) factor: Factor,
}

impl BandedQr {
    /// For `size` unknowns, rows of up to `width` neighbouring entries and `sides` right-hand sides.
    /// Only if `cyclic` may a row wrap round from the last column to the first.
    pub(crate) fn new(size: usize, width: usize, cyclic: bool, sides: usize) -> Result<Self> {
        let width = width.min(size).max(1);
        let border = if cyclic && width < size { width - 1 } else { 0 };
        Ok(Self {
            size,
            width,
            border,
            triangle: memory::filled(0.0, size.saturating_mul(width + border + sides))?,
            reach: 0,
            band: memory::filled([0.0; BLOCK], width)?,
            tail: memory::filled([0.0; BLOCK], border + sides)?,
            first: 0,
            waiting: 0,
        })
    }

    /// Adds the equation `Σ values[i] x[(first + i) % size] = sides`, multiplied by `scale`: the
    /// square root of its weight.
    #[inline]
    pub(crate) fn add_row(&mut self, first: usize, values: &[f64], sides: &[f64], scale: f64) {
        let (first, values) = if values.len() >= LONG_ROW && first + values.len() <= self.size {
            without_tails(first, values)
        } else {
            (first, values)
        };
        let lane = self.admit(first, values.len(), 1);
        for (i, value) in values.iter().enumerate() {
            self.column(first + i)[lane] += scale * value;
        }
        for (column, side) in self.tail[self.border..].iter_mut().zip(sides) {
            column[lane] = scale * side;
        }
    }

    /// Adds a whole block of such equations, by columns. A row of zeros counts for nothing.
    pub(crate) fn add_rows(&mut self, first: usize, values: &[Column], sides: &[Column]) {
        self.admit(first, values.len(), BLOCK);
        for (i, values) in values.iter().enumerate() {
            self.column(first + i).iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        self.tail[self.border..].copy_from_slice(sides);
    }

    /// Makes room for `count` rows of `length` entries from the column `first` on, and gives the first's lane.
    #[inline]
    fn admit(&mut self, first: usize, length: usize, count: usize) -> usize {
        let (inner, end) = (self.size - self.border, first + length);
        let (band_start, band_end) = match end.checked_sub(self.size) {
            None | Some(0) => (first.min(inner), end.min(inner)),
            Some(_) if self.border == 0 => (0, inner),
            Some(wrapped) => (0, wrapped.min(inner)),
        };
        if self.waiting + count > BLOCK
            || band_start < self.first
            || band_end > self.first + self.width
        {
            self.fold_waiting_rows();
            self.first = band_start;
        }
        self.reach = self.reach.max(band_end);
        self.waiting += count;
        (self.waiting - count) % BLOCK
    }

    /// The waiting rows' entries for an unknown, whose index may have passed the last.
    #[inline]
    fn column(&mut self, index: usize) -> &mut Column {
        let index = if index < self.size { index } else { index % self.size };
        match index.checked_sub(self.size - self.border) {
            Some(in_border) => &mut self.tail[in_border],
            None => &mut self.band[index - self.first],
        }
    }

    /// Reflects the waiting rows into the triangle, and leaves their storage zeroed.
    fn fold_waiting_rows(&mut self) {
        if std::mem::take(&mut self.waiting) == 0 {
            return;
        }
        let stride = self.width + self.tail.len();
        let rows = &mut self.triangle[self.first.min(self.reach) * stride..self.reach * stride];
        dense::fold(rows, &mut self.band, &mut self.tail);
        for b in 0..self.border {
            let k = self.size - self.border + b;
            dense::clear_first(
                &mut self.triangle[k * stride..][self.width + b..stride],
                &mut self.tail[b..],
            );
        }
        self.tail.fill([0.0; BLOCK]);
    }

    /// Degenerate, with the column as its index, if a column depends on those before it.
    pub(crate) fn solve(mut self) -> Result<LeastSquares> {
        self.fold_waiting_rows();
        let (inner, sides) = (self.size - self.border, self.tail.len() - self.border);
        let stride = self.width + self.tail.len();
        let mut lower = Envelope::banded(self.size, self.width, self.border)?;
        let mut solution = memory::with_capacity(self.size * sides)?;
        for i in 0..self.size {
            host::work(8 * (self.width + sides))?;
            let (first, column) = lower.row_mut(i);
            for (k, entry) in (first..).zip(column.iter_mut()) {
                let place = if i < inner { i - k } else { self.width + i - inner };
                *entry = self.triangle[k * stride + place];
            }
            let length = dot(column, column).sqrt();
            if !length.is_finite() || column[i - first].abs() <= LEAST_DIAGONAL * length {
                fail!(Degenerate at i, "the equations are singular: they do not determine unknown {i}");
            }
            solution.extend_from_slice(&self.triangle[i * stride..][stride - sides..stride]);
        }
        let factor = Factor::new(lower);
        factor.solve_upper(&mut solution, sides);
        Ok(LeastSquares { solution, factor })
    }
}

/// A row without the entries at its ends that are far below the rounding of its largest. A Bézier
/// basis of high degree fades so fast that its matrix is then banded, and free of slow subnormals.
fn without_tails(first: usize, values: &[f64]) -> (usize, &[f64]) {
    let largest = values.iter().fold(0.0f64, |largest, value| largest.max(value.abs()));
    let is_negligible = |value: &&f64| value.abs() < f64::EPSILON * f64::EPSILON * largest;
    let start = values.iter().take_while(is_negligible).count();
    let end = values.len() - values.iter().rev().take_while(is_negligible).count();
    (first + start, &values[start..end])
}
