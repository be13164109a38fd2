//! The smallest box round a curve.

use super::minimum::{Objective, minimum};
use super::stretch::Stretches;
use crate::convert::boxes::Aabb;
use crate::vector::Vec3;
use crate::{Bounds, Curve, Result};

impl Curve {
    /// The smallest box round `range` or the whole curve. Each side is a coordinate of a point
    /// that the curve evaluates to.
    pub fn bounds(&self, range: Option<(f64, f64)>) -> Result<Bounds> {
        match range {
            None => self.cached(|| self.find_bounds(None)).copied(),
            _ => self.find_bounds(range),
        }
    }

    /// The parameter in `range` at which a coordinate times `sign` is least.
    pub(crate) fn lowest(&self, range: Option<(f64, f64)>, axis: usize, sign: f64) -> Result<f64> {
        Ok(minimum(self.proxy()?, &Stretches::of(self, range)?, &Coordinate { axis, sign })?.named)
    }

    fn find_bounds(&self, range: Option<(f64, f64)>) -> Result<Bounds> {
        let (stretches, proxy) = (Stretches::of(self, range)?, self.proxy()?);
        let mut bounds = Bounds { min: [0.0; 3], max: [0.0; 3] };
        for axis in 0..self.dimension() {
            let extreme = |sign| -> Result<f64> {
                let found = minimum(proxy, &stretches, &Coordinate { axis, sign })?;
                Ok(self.point(found.t)?[axis])
            };
            // On a flat side, rounding can put the two the wrong way round.
            let (low, high) = (extreme(1.0)?, extreme(-1.0)?);
            (bounds.min[axis], bounds.max[axis]) = (low.min(high), high.max(low));
        }
        Ok(bounds)
    }
}

/// One coordinate, or with a sign of -1 its negative.
struct Coordinate {
    axis: usize,
    sign: f64,
}

impl Objective for Coordinate {
    fn value(&self, point: Vec3) -> f64 {
        self.sign * point[self.axis]
    }

    fn least_in(&self, bounds: &Aabb) -> f64 {
        self.value(bounds.low).min(self.value(bounds.high))
    }

    fn to_beat(&self, best: f64) -> f64 {
        best - 2.0 * f64::EPSILON
    }

    fn rates(&self, jet: &[Vec3; 3]) -> (f64, f64) {
        (self.value(jet[1]), self.value(jet[2]))
    }

    fn rises<'a, const N: usize>(&self, points: &[Vec3], room: &'a mut [f64]) -> &'a [f64] {
        for (rise, pair) in room.iter_mut().zip(points.windows(2)) {
            *rise = self.value(pair[1] - pair[0]);
        }
        &room[..points.len() - 1]
    }
}
