//! Curves that share one basis, side by side. A curve is a bundle of one, and one direction of a
//! surface is the bundle of its net's rows, so the approximation is written once for both.

use crate::basis::{Basis, Rows, Side};
use crate::convert::function::Function;
use crate::{Result, memory};

/// Basis values are computed for this many parameters at a time, to stay in the cache.
const BATCH: usize = 64;
/// Where a denominator varies by more than this, a control point's whole pull could hide between nodes.
const MAX_WEIGHT_SPREAD: f64 = 64.0;

#[derive(Clone, Debug)]
pub(super) struct Bundle {
    /// Without weights: those are in `controls`, where each curve has its own.
    pub basis: Basis,
    /// `[control][curve][coordinate]`. If `is_rational`, each point is multiplied by its weight,
    /// which follows it.
    pub controls: Vec<f64>,
    /// Coordinates of one curve's point.
    pub dimension: usize,
    pub is_rational: bool,
}

impl Bundle {
    /// Numbers in one control of all the curves, weights included.
    pub fn held(&self) -> usize {
        self.controls.len() / self.basis.count()
    }

    /// Numbers in one point of all the curves.
    pub fn stride(&self) -> usize {
        self.held() / (self.dimension + usize::from(self.is_rational)) * self.dimension
    }

    /// The points at `t`, which may lie in any period, and the largest factor by which a curve's
    /// denominator varies among them.
    pub fn points(&self, t: &[f64], rows: &mut Rows) -> Result<(Vec<f64>, f64)> {
        let sums = self.sums(t, 0, Side::Right, rows)?;
        if !self.is_rational {
            return Ok((sums, 1.0));
        }
        let (dimension, held) = (self.dimension, self.held());
        let spread = (dimension..held).step_by(dimension + 1).fold(1.0, |spread: f64, place| {
            let weights = || sums[place..].iter().step_by(held).copied();
            spread.max(weights().fold(0.0, f64::max) / weights().fold(f64::INFINITY, f64::min))
        });
        let points = sums
            .chunks_exact(dimension + 1)
            .flat_map(|point| point[..dimension].iter().map(|x| x / point[dimension]));
        Ok((memory::collected(points)?, spread))
    }

    /// The jet from the left at `t[0]` and from the right at `t[1]`.
    pub fn jets(&self, t: [f64; 2], rows: &mut Rows) -> Result<[Vec<f64>; 2]> {
        Ok([self.jet(t[0], Side::Left, rows)?, self.jet(t[1], Side::Right, rows)?])
    }

    /// The point and two derivatives at `t`, as `[derivative][curve][coordinate]`.
    fn jet(&self, t: f64, side: Side, rows: &mut Rows) -> Result<Vec<f64>> {
        let sums = self.sums(&[t], 2, side, rows)?;
        if !self.is_rational {
            return Ok(sums);
        }
        let (dimension, stride, held) = (self.dimension, self.stride(), self.held());
        let mut jet = memory::filled(0.0, 3 * stride)?;
        for place in 0..stride {
            let start = place / dimension * (dimension + 1);
            let derivatives = |axis: usize| [0, 1, 2].map(|k| sums[k * held + start + axis]);
            let (a, w) = (derivatives(place % dimension), derivatives(dimension));
            let point = a[0] / w[0];
            let first = (a[1] - w[1] * point) / w[0];
            jet[place] = point;
            jet[stride + place] = first;
            jet[2 * stride + place] = (a[2] - 2.0 * w[1] * first - w[2] * point) / w[0];
        }
        Ok(jet)
    }

    /// The blends of the controls as they are held, as `[parameter][derivative][..]`.
    pub fn sums(&self, t: &[f64], order: usize, side: Side, rows: &mut Rows) -> Result<Vec<f64>> {
        let held = self.held();
        let mut sums = memory::filled(0.0, t.len().saturating_mul((order + 1) * held))?;
        for (t, sums) in t.chunks(BATCH).zip(sums.chunks_mut(BATCH * (order + 1) * held)) {
            self.basis.rows(t, order, side, rows)?;
            for (i, sum) in sums.chunks_exact_mut(held).enumerate() {
                let (j, k) = (i / (order + 1), i % (order + 1));
                add_blend(sum, rows.first(j), rows.values(j, k), &self.controls);
            }
        }
        Ok(sums)
    }
}

impl Function for (&Bundle, Rows) {
    fn shape(&self) -> (usize, usize) {
        (self.0.stride(), self.0.dimension)
    }

    fn values(&mut self, t: &[f64]) -> Result<(Vec<f64>, bool)> {
        let (points, spread) = self.0.points(t, &mut self.1)?;
        Ok((points, spread.is_nan() || spread > MAX_WEIGHT_SPREAD))
    }

    fn width(&self) -> usize {
        self.0.basis.width()
    }
}

/// Adds `Σ factors[i] controls[first + i]` to `sum`; the controls wrap round.
#[inline]
pub(super) fn add_blend(sum: &mut [f64], first: usize, factors: &[f64], controls: &[f64]) {
    let (before, after) = controls.split_at(first * sum.len());
    let wrapped = after.chunks_exact(sum.len()).chain(before.chunks_exact(sum.len()));
    for (factor, control) in factors.iter().zip(wrapped) {
        sum.iter_mut().zip(control).for_each(|(sum, x)| *sum += factor * x);
    }
}
