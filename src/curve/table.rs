//! Evaluating from a curve's table, and filling that from its formula.
//!
//! Whether a call uses the table depends on the curve and on the call alone, and never on what the table
//! holds. The library's own searches ask the formula, since they visit few cells twice.

use super::Curve;
use crate::basis::Side;
use crate::kernel::{Engine, Request, SAMPLES, Single, Table};
use crate::vector::padded;
use crate::{Result, host};

/// The highest derivative that a table gives.
const MAX_ORDER: usize = 2;
/// Below this degree the square roots of a batch are quicker: four at a time, and eight; for points, and
/// with derivatives.
const LEAST_BATCH_DEGREE: [[usize; 2]; 2] = [[5, 10], [9, 17]];
const BATCH_PER_CELL: usize = 10;
/// About the multiply-adds of a point.
const POINT_WORK: usize = 6;

impl Curve {
    /// Writes what [`Self::evaluate`] does, if that takes no more than one polynomial that is at hand. It
    /// leaves every check to the slower way but that `values` has room.
    #[inline(always)]
    pub(crate) fn evaluate_at_once(&self, t: f64, order: usize, values: &mut [f64]) -> bool {
        if let Some(table) = &self.evaluator.table {
            let found = table.ready(t).filter(|_| order <= MAX_ORDER);
            return found
                .map(|found| table.evaluate_one(found, order, self.dimension, values))
                .is_some();
        }
        let horner = self
            .evaluator
            .horner()
            .filter(|horner| horner.serves(order) && (0.0..=1.0).contains(&t));
        let single = Single { t, order, dimension: self.dimension, values };
        horner.map(|horner| horner.evaluate_one(Engine::best(), single)).is_some()
    }

    /// For a parameter that has been checked, and whose cell may have yet to be made.
    #[inline]
    pub(super) fn evaluate_late(
        &self,
        t: f64,
        order: usize,
        side: Side,
        values: &mut [f64],
    ) -> Result<()> {
        let size = || {
            (1..self.point_count())
                .map(|i| (self.control(i) - self.control(0)).amax())
                .fold(0.0, f64::max)
        };
        let jets = |t: &[f64; SAMPLES]| {
            let (dimension, mut flat) = (self.dimension, [0.0; 9 * SAMPLES]);
            let request = Request { t, order: 2, side, dimension, values: &mut flat };
            self.evaluator.evaluate(Engine::best(), &self.basis, &self.points, request).ok()?;
            let vector = |index: usize| padded(&flat[index * dimension..][..dimension]);
            Some(std::array::from_fn(|j| std::array::from_fn(|k| vector(3 * j + k))))
        };
        if let Some(table) = self.evaluator.table.as_ref().filter(|_| order <= MAX_ORDER)
            && let Some((cell, x)) = table.made(t, size, jets)
        {
            table.evaluate_one((&cell, x), order, self.dimension, values);
            return Ok(());
        }
        self.evaluate_one_unchecked(t, order, side, values)
    }

    /// The table for a batch of `count` points, if that has about as many as filling the table takes.
    pub(super) fn table_for(&self, count: usize, order: usize) -> Option<&Table> {
        let least =
            LEAST_BATCH_DEGREE[order.min(1)][usize::from(Engine::best().name() == c"avx512")];
        let is_slow = self.degree() >= least || self.evaluator.roots().is_none();
        self.evaluator.table.as_ref().filter(|table| {
            count >= BATCH_PER_CELL * table.cell_count() && is_slow && order <= MAX_ORDER
        })
    }

    /// The values at parameters that have been checked.
    pub(super) fn evaluate_from(
        &self,
        table: &Table,
        t: &[f64],
        order: usize,
        values: &mut [f64],
    ) -> Result<()> {
        let (dimension, width) = (self.dimension, (order + 1) * self.dimension);
        host::for_batch((t, 1), (values, width), POINT_WORK << order, |_, t, values| {
            if order > 0 {
                let mut each = t.iter().zip(values.chunks_mut(width));
                return each.try_for_each(|(&t, values)| self.evaluate(t, order, values));
            }
            let mut done = table.evaluate(t, dimension, values);
            while done < t.len() {
                self.evaluate(t[done], 0, &mut values[done * dimension..])?;
                done += 1;
                done += table.evaluate(&t[done..], dimension, &mut values[done * dimension..]);
            }
            Ok(())
        })
    }
}
