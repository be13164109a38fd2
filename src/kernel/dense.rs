//! The inner loops of the banded solvers, which take some rows of a matrix at a time in the lanes.

use super::engine::{Engine, Job, Width};
use super::lanes::Lanes;

/// Rows are folded into a triangle this many at a time, which shares each square root.
pub(crate) const BLOCK: usize = 16;
/// One column of those rows.
pub(crate) type Column = [f64; BLOCK];
/// Rows of a Cholesky factor are found this many at a time, which shares each load of an earlier row.
pub(crate) const GROUP: usize = 8;

/// A column with a smaller sum of squares counts as zero: its reflection would overflow.
const NEGLIGIBLE_SQUARE: f64 = 1e-280;

/// Reflects waiting rows into some `rows` of a triangle, each of which has an entry for each of the `band`
/// from its diagonal on, and then for each of the `tail`. The band ends with those rows, and is left zero.
pub(crate) fn fold(rows: &mut [f64], band: &mut [Column], tail: &mut [Column]) {
    Engine::best().run(Fold(rows, band, tail));
}

struct Fold<'a>(&'a mut [f64], &'a mut [Column], &'a mut [Column]);

impl Job for Fold<'_> {
    const WIDTH: Width = Width::Four;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(rows, band, tail) = self;
        let (width, stride) = (band.len(), band.len() + tail.len());
        let count = rows.len() / stride;
        for (k, row) in rows.chunks_exact_mut(stride).enumerate() {
            let (band, (row, row_tail)) =
                (&mut band[..width.min(count - k)], row.split_at_mut(width));
            let reflection = Reflection::clearing(&mut row[0], load(zero, &band[0]));
            // Storing each column one place to the left slides the window along with k.
            for j in 1..band.len() {
                let column = load(zero, &band[j]);
                reflection.apply(&mut row[j], column, &mut band[j - 1]);
            }
            band[band.len() - 1] = [0.0; BLOCK];
            for (entry, column) in row_tail.iter_mut().zip(&mut *tail) {
                reflection.apply(entry, load(zero, column), column);
            }
        }
    }
}

/// Reflects the first of the `columns` into the first entry of a triangle's `row`, and the others with it.
pub(crate) fn clear_first(row: &mut [f64], columns: &mut [Column]) {
    let (first, rest) = columns.split_at_mut(1);
    fold(row, first, rest);
}

type Lined<V> = [V; BLOCK / 4];

#[inline(always)]
fn load<V: Lanes>(zero: V, column: &Column) -> Lined<V> {
    [
        zero.load(&column[..4]),
        zero.load(&column[4..8]),
        zero.load(&column[8..12]),
        zero.load(&column[12..]),
    ]
}

#[inline(always)]
fn dot<V: Lanes>(a: &Lined<V>, b: &Lined<V>) -> f64 {
    let sums = a[0].times_plus(b[0], a[1] * b[1]) + a[2].times_plus(b[2], a[3] * b[3]);
    let sums = sums.lanes();
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

/// `I - strength * v vᵀ` with `v = (1, direction)`, acting on one row of the triangle and the waiting rows.
struct Reflection<V> {
    direction: Lined<V>,
    strength: f64,
}

impl<V: Lanes> Reflection<V> {
    /// The reflection that moves all of `column` into `diagonal`, which it updates.
    #[inline(always)]
    fn clearing(diagonal: &mut f64, mut column: Lined<V>) -> Self {
        let square = dot(&column, &column);
        if square < NEGLIGIBLE_SQUARE {
            return Self { direction: [column[0].constant(0.0); _], strength: 0.0 };
        }
        let length = (*diagonal * *diagonal + square).sqrt().copysign(*diagonal);
        let head = *diagonal + length;
        *diagonal = -length;
        for part in &mut column {
            *part = *part * head.recip();
        }
        Self { direction: column, strength: head / length }
    }

    /// Updates `entry`, and writes what becomes of the `column` under it.
    #[inline(always)]
    fn apply(&self, entry: &mut f64, column: Lined<V>, result: &mut Column) {
        let amount = self.strength * (*entry + dot(&self.direction, &column));
        *entry -= amount;
        for (block, part) in column.into_iter().enumerate() {
            let reflected = self.direction[block].times_plus(part.constant(-amount), part);
            result[4 * block..][..4].copy_from_slice(reflected.lanes());
        }
    }
}

/// Forward substitution in a group of rows, for their `columns` from `first` on. `row(j)` is that of the
/// factor which belongs to column j, up to its diagonal.
#[inline]
pub(crate) fn substitute<'a>(
    columns: &mut [[f64; GROUP]],
    first: usize,
    row: impl Fn(usize) -> &'a [f64],
) {
    Engine::best().run(Substitute(columns, first, row));
}

struct Substitute<'a, F>(&'a mut [[f64; GROUP]], usize, F);

impl<'a, F: Fn(usize) -> &'a [f64]> Job for Substitute<'_, F> {
    const WIDTH: Width = Width::Eight;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(columns, first, row) = self;
        for j in first..columns.len() {
            let Some((&diagonal, left)) = row(j).split_last() else { continue };
            let shared = left.len().min(j);
            let (known, known_rest) = columns[j - shared..j].as_chunks::<4>();
            let (factors, factors_rest) = left[left.len() - shared..].as_chunks::<4>();
            // Four running sums hide the latency of an addition.
            let mut sums = [zero; 4];
            for (known, factors) in known.iter().zip(factors) {
                for k in 0..4 {
                    sums[k] = zero.load(&known[k]).times_plus(zero.constant(factors[k]), sums[k]);
                }
            }
            let mut sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
            for (known, &factor) in known_rest.iter().zip(factors_rest) {
                sum = zero.load(known).times_plus(zero.constant(factor), sum);
            }
            let solved = (zero.load(&columns[j]) - sum) * diagonal.recip();
            columns[j].copy_from_slice(solved.lanes());
        }
    }
}
