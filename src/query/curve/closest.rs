//! The closest point of a curve.

use super::minimum::{Objective, minimum};
use super::stretch::Stretches;
use crate::convert::boxes::Aabb;
use crate::convert::proxy::BezierProxy;
use crate::kernel::BINOMIALS;
use crate::query::batch::{self, Found};
use crate::vector::{Vec3, length, padded};
use crate::{Curve, Result, check};

/// A point further away than this, in local units, is brought in along its direction, so that its
/// distance can be squared. From here all of the curve is equally far, to rounding.
const FARTHEST: f64 = 1e100;

/// The place on a curve that is closest to a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Closest {
    /// Its parameter, in the range that was asked for.
    pub parameter: f64,
    /// How far it is from the point.
    pub distance: f64,
}

impl Curve {
    /// The global minimum of the distance to `point`, over `range` or the whole curve, ends
    /// included. Of places that are equally close, it gives one.
    ///
    /// ```
    /// let curve = proxcurve::Curve::new(&[0.0, 0.0, 1.0, 2.0, 2.0, 0.0], 2)?;
    /// let closest = curve.closest(None, &[1.0, 3.0])?;
    /// assert_eq!((closest.parameter, closest.distance), (0.5, 2.0));
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn closest(&self, range: Option<(f64, f64)>, point: &[f64]) -> Result<Closest> {
        if point.len() != self.dimension() {
            fail!(
                Argument,
                "point has {} values; the dimension is {}",
                point.len(),
                self.dimension()
            );
        }
        check::points("point", point, self.dimension())?;
        let ([parameter], distance, _) =
            closest(self.proxy()?, &Stretches::of(self, range)?, padded(point))?;
        Ok(Closest { parameter, distance })
    }

    /// Like [`Self::closest`] for packed points. Each output that is given gets one value a point.
    pub fn closest_many(
        &self,
        range: Option<(f64, f64)>,
        points: &[f64],
        parameters: Option<&mut [f64]>,
        distances: Option<&mut [f64]>,
    ) -> Result<()> {
        let stretches = Stretches::of(self, range)?;
        batch::closest_many((points, self.dimension()), parameters, distances, |point| {
            closest(self.proxy()?, &stretches, padded(point))
        })
    }
}

fn closest(proxy: &BezierProxy, stretches: &Stretches, point: Vec3) -> Result<Found<1>> {
    let placement = proxy.placement();
    let offset = point - placement.origin;
    let target = offset / placement.scale.max(offset.amax() * (1.0 / FARTHEST));
    let found = minimum(proxy, stretches, &SquaredDistance(target))?;
    Ok(([found.named], length(found.point * placement.scale - offset), found.work))
}

struct SquaredDistance(Vec3);

impl Objective for SquaredDistance {
    #[inline(always)]
    fn value(&self, point: Vec3) -> f64 {
        (point - self.0).norm_squared()
    }

    #[inline(always)]
    fn least_in(&self, bounds: &Aabb) -> f64 {
        bounds.squared_distance(self.0)
    }

    #[inline(always)]
    fn to_beat(&self, best: f64) -> f64 {
        best - 4.0 * f64::EPSILON * (best + best.sqrt())
    }

    #[inline(always)]
    fn rates(&self, [point, first, second]: &[Vec3; 3]) -> (f64, f64) {
        let offset = point - self.0;
        (2.0 * offset.dot(first), 2.0 * (first.norm_squared() + offset.dot(second)))
    }

    /// The product of the piece, less the target, and its derivative. Forming it anew from the
    /// points of each half keeps its precision where the target is on the curve.
    #[inline(always)]
    fn rises<'a, const N: usize>(&self, points: &[Vec3], room: &'a mut [f64]) -> &'a [f64] {
        let degree = points.len() - 1;
        let mut legs = [[0.0; N]; 3];
        for (j, (pair, binomial)) in points.windows(2).zip(&BINOMIALS[degree - 1]).enumerate() {
            [legs[0][j], legs[1][j], legs[2][j]] = ((pair[1] - pair[0]) * *binomial).into();
        }
        for (i, (point, binomial)) in points.iter().zip(&BINOMIALS[degree]).enumerate() {
            let offset = (point - self.0) * *binomial;
            for (j, rise) in room[i..i + degree].iter_mut().enumerate() {
                *rise += offset.x * legs[0][j] + offset.y * legs[1][j] + offset.z * legs[2][j];
            }
        }
        let rises = &mut room[..2 * degree];
        rises
            .iter_mut()
            .zip(&BINOMIALS[2 * degree - 1])
            .for_each(|(rise, binomial)| *rise *= binomial.recip());
        rises
    }
}
