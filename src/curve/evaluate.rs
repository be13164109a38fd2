//! Points, derivatives and blending functions.

use smallvec::SmallVec;

use super::Curve;
use crate::basis::{Side, shifted};
use crate::kernel::arcs::NODES;
use crate::kernel::{Engine, Request, Single};
use crate::vector::{Vec3, padded};
use crate::{MAX_SPLINE_DEGREE, Result, check, host};

/// How many parameters [`Curve::basis`] hands to the kernel at a time.
const BASIS_BLOCK: usize = 64;
/// The most blending functions and derivatives of them that one call may need.
const MAX_WORK: f64 = 5e9;

impl Curve {
    /// The point at `t`, with zeros for the coordinates that the curve does not have.
    ///
    /// A parameter within 1e-9 of the domain's length outside it is clamped, one further out is an
    /// error, and on a periodic curve it wraps.
    pub fn point(&self, t: f64) -> Result<[f64; 3]> {
        let mut point = [0.0; 3];
        self.evaluate(t, 0, &mut point)?;
        Ok(point)
    }

    /// Writes the point at `t` and its derivatives up to `order`, as `[derivative][coordinate]`.
    ///
    /// At a break the derivatives are those to the right; at an end, those inside.
    #[inline(always)]
    pub fn evaluate(&self, t: f64, order: usize, values: &mut [f64]) -> Result<()> {
        self.evaluate_one(t, order, Side::Right, values)
    }

    /// Like [`Self::evaluate`], with the derivatives to the left of a break.
    pub fn evaluate_left(&self, t: f64, order: usize, values: &mut [f64]) -> Result<()> {
        self.evaluate_one(t, order, Side::Left, values)
    }

    #[inline(always)]
    fn evaluate_one(&self, t: f64, order: usize, side: Side, values: &mut [f64]) -> Result<()> {
        check::order(order)?;
        check::capacity("values", values.len(), (order + 1) * self.dimension)?;
        if self.evaluate_at_once(t, order, values) {
            return Ok(());
        }
        self.basis.check_parameter("t", t)?;
        self.evaluate_late(t, order, side, values)
    }

    #[inline(always)]
    pub(super) fn evaluate_one_unchecked(
        &self,
        t: f64,
        order: usize,
        side: Side,
        values: &mut [f64],
    ) -> Result<()> {
        let single = Single { t, order, dimension: self.dimension, values };
        self.evaluator.evaluate_one(Engine::best(), &self.basis, &self.points, single, side)
    }

    /// Like [`Self::evaluate`] for many parameters in any order, on SIMD lanes, as
    /// `[parameter][derivative][coordinate]`.
    pub fn evaluate_many(&self, t: &[f64], order: usize, values: &mut [f64]) -> Result<()> {
        self.check_batch(t, order, values.len(), self.dimension)?;
        let each = ((self.degree() + 1) * (order + 1)) as f64;
        if t.len() as f64 * each > MAX_WORK {
            let (count, most) = (t.len(), (MAX_WORK / each).floor());
            fail!(
                Limit,
                "t has {count} parameters; at this degree and order one call takes {most}"
            );
        }
        match self.table_for(t.len(), order) {
            Some(table) => self.evaluate_from(table, t, order, values),
            None => self.evaluate_unchecked(t, order, Side::Right, values),
        }
    }

    fn check_batch(&self, t: &[f64], order: usize, capacity: usize, width: usize) -> Result<()> {
        check::order(order)?;
        check::count("the count of t", t.len())?;
        check::capacity("values", capacity, t.len().saturating_mul((order + 1) * width))?;
        self.basis.check_parameters("t", t)
    }

    /// For finite parameters, which are brought into the domain, and room enough. It fails only where a
    /// derivative overflows, above degree 64 for want of memory, or if the host cancels.
    pub(crate) fn evaluate_unchecked(
        &self,
        t: &[f64],
        order: usize,
        side: Side,
        values: &mut [f64],
    ) -> Result<()> {
        if let [t] = *t {
            return self.evaluate_one_unchecked(t, order, side, values);
        }
        let (dimension, work) = (self.dimension, self.basis.work(order) / 2);
        host::for_batch((t, 1), (values, (order + 1) * dimension), work, |first, t, values| {
            let request = Request { t, order, side, dimension, values };
            self.evaluator
                .evaluate(Engine::best(), &self.basis, &self.points, request)
                .map_err(shifted(first))
        })
    }

    /// Replaces each finite parameter by the square of `scale` times the speed there.
    pub(crate) fn square_speeds(&self, scale: f64, places: &mut [f64; NODES]) -> Result<()> {
        fn set<const D: usize>(jets: &[f64; 6 * NODES], scale: f64, squares: &mut [f64; NODES]) {
            for (square, jet) in squares.iter_mut().zip(jets.chunks_exact(2 * D)) {
                *square = jet[D..].iter().map(|x| (x * scale) * (x * scale)).sum();
            }
        }
        if let Some(roots) = self.evaluator.roots() {
            roots.square_speeds(Engine::best(), scale, places);
            return Ok(());
        }
        let mut jets = [0.0; 6 * NODES];
        self.evaluate_unchecked(places, 1, Side::Right, &mut jets)?;
        match self.dimension {
            1 => set::<1>(&jets, scale, places),
            2 => set::<2>(&jets, scale, places),
            _ => set::<3>(&jets, scale, places),
        }
        Ok(())
    }

    /// The point and its first `N - 1` derivatives at a finite parameter.
    #[inline]
    pub(crate) fn jet<const N: usize>(&self, t: f64, side: Side) -> Result<[Vec3; N]> {
        let mut values = [[0.0; 3]; N];
        let values = values.as_flattened_mut();
        self.evaluate_one_unchecked(t, N - 1, side, values)?;
        Ok(std::array::from_fn(|k| padded(&values[k * self.dimension..][..self.dimension])))
    }

    /// Writes the blending functions of the control points, as `[parameter][derivative][control point]`.
    pub fn basis(&self, t: &[f64], order: usize, values: &mut [f64]) -> Result<()> {
        let (count, width) = (self.point_count(), self.basis.width());
        self.check_batch(t, order, values.len(), count)?;
        let total = t.len() as f64;
        let (mut firsts, pace) = ([0; BASIS_BLOCK], host::Pace::start());
        for (block, (t, values)) in t
            .chunks(BASIS_BLOCK)
            .zip(values.chunks_mut(BASIS_BLOCK.saturating_mul((order + 1) * count)))
            .enumerate()
        {
            pace.reached((block * BASIS_BLOCK) as f64 / total);
            self.basis
                .rows_into(t, order, Side::Right, &mut firsts, values)
                .map_err(shifted(block * BASIS_BLOCK))?;
            if width == count && !self.basis.is_periodic() {
                continue;
            }
            // The rows arrive packed at the front. Spread them from the last, which overwrites none that is left.
            for row in (0..t.len() * (order + 1)).rev() {
                let packed = SmallVec::<[f64; MAX_SPLINE_DEGREE + 1]>::from_slice(
                    &values[row * width..][..width],
                );
                let spread = &mut values[row * count..][..count];
                host::work(count)?;
                spread.fill(0.0);
                for (i, value) in packed.into_iter().enumerate() {
                    spread[(firsts[row / (order + 1)] + i) % count] = value;
                }
            }
        }
        Ok(())
    }
}
