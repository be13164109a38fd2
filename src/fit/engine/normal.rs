//! The order of the unknowns, and the sums of products of blending functions in normal equations.

use std::ops::Range;

use super::blend::{Blend, Blends};
use super::side::{Gamma, Side};
use crate::basis::Basis;
use crate::linalg::{self, Envelope};
use crate::monitor::Monitor;
use crate::{Result, memory, shared};

/// The order of the control points in the equations, which makes their band narrowest.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Band {
    pub counts: [usize; 2],
    pub widths: [usize; 2],
    closed: [bool; 2],
    /// The direction along which unknowns are neighbours.
    pub(super) fast: usize,
}

impl Band {
    pub fn of(sides: &[Side]) -> Self {
        let each = |of: fn(&Side) -> usize| [0, 1].map(|axis| sides.get(axis).map_or(1, of));
        let closed = [0, 1].map(|axis| sides.get(axis).is_some_and(|side| side.form.closed));
        Self::new(each(|side| side.count), each(Side::width), closed)
    }

    pub fn new(counts: [usize; 2], widths: [usize; 2], closed: [bool; 2]) -> Self {
        let [by_u, by_v] = [0, 1].map(|fast| Self { counts, widths, closed, fast });
        if counts[1] == 1 || by_u.reach() < by_v.reach() { by_u } else { by_v }
    }

    /// The number of control points.
    pub fn size(&self) -> usize {
        self.counts[0] * self.counts[1]
    }

    /// How many control points act at one place.
    pub fn acting(&self) -> usize {
        self.widths[0] * self.widths[1]
    }

    /// How far apart along `axis` two control points of one equation can be.
    fn radius(&self, axis: usize) -> usize {
        self.widths[axis].max(3).min(self.counts[axis]) - 1
    }

    /// How far apart two unknowns of one equation can be, away from a seam.
    pub fn reach(&self) -> usize {
        self.radius(1 - self.fast) * self.counts[self.fast] + self.radius(self.fast)
    }

    /// About the multiply-adds of one step on so many `samples`: for its sums, and for its factor.
    pub fn step_work(&self, samples: usize, dimension: usize) -> f64 {
        let sums = samples as f64 * (dimension * Products::<1>::cost(self)) as f64;
        let (unknowns, reach) = (dimension * self.size(), dimension * self.reach());
        sums + 0.5 * unknowns as f64 * (reach as f64).powi(2)
    }

    #[inline]
    pub(super) fn wrapped(&self, axis: usize, index: usize) -> usize {
        if index < self.counts[axis] { index } else { index - self.counts[axis] }
    }

    /// The index in the net of the control point in row `at[0]` and column `at[1]`.
    #[inline]
    pub fn point(&self, at: [usize; 2]) -> usize {
        at[0] * self.counts[1] + at[1]
    }

    /// Its place among the unknowns.
    #[inline]
    fn rank(&self, at: [usize; 2]) -> usize {
        at[1 - self.fast] * self.counts[self.fast] + at[self.fast]
    }

    /// The same, from its index in the net.
    #[inline]
    pub(super) fn rank_of(&self, point: usize) -> usize {
        if self.fast == 1 || self.counts[1] == 1 {
            return point;
        }
        self.rank([point / self.counts[1], point % self.counts[1]])
    }

    /// The rows and columns of the control points, in the order of the net.
    pub fn places(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [rows, columns] = self.counts;
        (0..rows * columns).map(move |k| [k / columns, k % columns])
    }

    /// Zeros for `block` unknowns to a control point, then `border` that may meet all of them.
    pub(super) fn matrix(
        &self,
        block: usize,
        border: usize,
        monitor: &Monitor,
    ) -> Result<Envelope> {
        let (length, inner) = (self.counts[self.fast], block * self.size());
        let lowest = |axis: usize, index: usize| {
            let wraps = self.closed[axis] && index + self.radius(axis) >= self.counts[axis];
            if wraps { 0 } else { index.saturating_sub(self.radius(axis)) }
        };
        let first_column = |i: usize| {
            let (slow, fast) = (i / block / length, i / block % length);
            let rank = lowest(1 - self.fast, slow) * length + lowest(self.fast, fast);
            if i < inner { block * rank } else { 0 }
        };
        Envelope::new_polling(inner + border, first_column, |work| monitor.work(work))
    }
}

/// For each pair of control points that act together, `K` sums of the product of their functions.
pub(super) struct Products<const K: usize> {
    band: Band,
    /// By control point, then by how many lines and how many places in a line the other is before it.
    sums: Vec<[f64; K]>,
}

impl<const K: usize> Products<K> {
    pub fn new(band: Band, monitor: &Monitor) -> Result<Self> {
        Ok(Self { band, sums: monitor.mapped(Self::size(&band) / K, |_| [0.0; K])? })
    }

    /// How many numbers it holds.
    pub fn size(band: &Band) -> usize {
        K * band.size() * band.widths[1 - band.fast] * (2 * band.widths[band.fast] - 1)
    }

    /// The multiply-adds of one [`add`](Self::add).
    pub fn cost(band: &Band) -> usize {
        40 + band.acting() * (10 + K * band.acting() / 2)
    }

    pub fn add_all(&mut self, other: &Self) {
        linalg::add_scaled(self.sums.as_flattened_mut(), 1.0, other.sums.as_flattened());
    }

    /// Adds each product at one place, times each of the `factors`.
    #[inline(always)]
    pub fn add(&mut self, blend: &Blend, factors: [f64; K]) {
        let (band, fast, slow) = (&self.band, self.band.fast, 1 - self.band.fast);
        let (lines, along) = (blend.values[slow], blend.values[fast]);
        let (width, line_length) = (along.len(), 2 * along.len() - 1);
        if let [line] = lines {
            // A curve, for which the loops below cost more than their sums.
            for (j, value) in along.iter().enumerate() {
                let end = band.wrapped(fast, blend.first[fast] + j) * line_length + width;
                add_scaled(
                    &mut self.sums[end - 1 - j..end],
                    factors.map(|factor| factor * value * line),
                    along,
                );
            }
            return;
        }
        for (i, line) in lines.iter().enumerate() {
            let start = band.wrapped(slow, blend.first[slow] + i) * band.counts[fast];
            for (j, value) in along.iter().enumerate() {
                let rank = start + band.wrapped(fast, blend.first[fast] + j);
                let own = &mut self.sums[rank * lines.len() * line_length..];
                for (back, other_line) in lines[..=i].iter().rev().enumerate() {
                    let scaled = factors.map(|factor| factor * line * value * other_line);
                    let others = if back == 0 { &along[..=j] } else { along };
                    add_scaled(&mut own[back * line_length + width - 1 - j..], scaled, others);
                }
            }
        }
    }

    /// Calls `visit` with the ranks of each pair, once, and its sums.
    pub fn for_each(
        &self,
        monitor: &Monitor,
        mut visit: impl FnMut(usize, usize, &[f64; K]),
    ) -> Result<()> {
        let (band, fast, slow) = (&self.band, self.band.fast, 1 - self.band.fast);
        let (length, width) = (band.counts[fast], band.widths[fast]);
        for (rank, own) in self.sums.chunks(self.sums.len() / band.size()).enumerate() {
            monitor.work(4 * K * own.len())?;
            for (back, line) in own.chunks(2 * width - 1).enumerate() {
                let start = band.wrapped(slow, rank / length + band.counts[slow] - back) * length;
                let first = rank % length + length + 1 - width;
                for (j, sums) in line.iter().enumerate().filter(|entry| *entry.1 != [0.0; K]) {
                    visit(rank, start + (first + j) % length, sums);
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn add_scaled<const K: usize>(sums: &mut [[f64; K]], factors: [f64; K], values: &[f64]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum = std::array::from_fn(|k| sum[k] + factors[k] * value);
    }
}

impl Products<1> {
    pub fn matrix(&self, monitor: &Monitor) -> Result<Envelope> {
        let mut matrix = self.band.matrix(1, 0, monitor)?;
        self.for_each(monitor, |a, b, [sum]| matrix.add(a, b, *sum))?;
        Ok(matrix)
    }
}

/// `MᵀM`, for the collocation matrix `M` at `places`.
pub(in crate::fit) fn gram_matrix<const N: usize>(
    sides: &[Side; N],
    places: &[[f64; N]],
    monitor: &Monitor,
) -> Result<Envelope> {
    let (bases, band) = (bases(sides)?, Band::of(sides));
    let size = (places.len(), Products::<1>::cost(&band));
    let add = |part: Range<usize>, products: &mut Products<1>| {
        let mut blends = Blends::default();
        for range in monitor.chunks_of(part, size.1) {
            let places = &places[range?];
            blends.place(std::array::from_fn(|axis| &bases[axis]), places, [Gamma::Held; N])?;
            (0..places.len()).for_each(|k| products.add(&blends.get(k), [1.0]));
        }
        Ok(())
    };
    let zero = || Products::new(band, monitor);
    shared::summed(size, Products::<1>::size(&band), zero, add, Products::add_all)?.matrix(monitor)
}

pub(super) fn bases(sides: &[Side]) -> Result<Vec<Basis>> {
    let mut bases = memory::with_capacity(sides.len())?;
    for side in sides {
        bases.push(side.basis()?);
    }
    Ok(bases)
}
