//! A curve from the end of one to the end of another, which goes on from both without a kink.

use super::job::moved;
use crate::basis::Side;
use crate::spatial::angle;
use crate::vector::{Placement, Vec3, length};
use crate::{Base, Curve, End, Result, check};

/// The bending is summed over this many parts.
const PARTS: u32 = 48;
/// One that turns by this many radians has a cusp.
const CUSP: f64 = 2.8;
/// The speeds at the ends are sought within this factor of a circle's, with steps that are halved this often.
const SEARCH: (f64, u32) = (8.0, 10);

/// An end, and the derivatives by length of the way on from it, in units of the gap.
struct Exit([Vec3; 4]);

impl Curve {
    /// The Bézier curve of degree 2 `order` + 1 from an `end` of this curve to one of the `other`, which
    /// joins both with G1, G2 or G3 continuity. Of all such it bends about the least. A `fullness` above 1
    /// follows the two curves further, and one below 1 less far.
    ///
    /// ```
    /// use proxcurve::{Curve, End};
    ///
    /// let (a, b) = (Curve::line(&[0.0, 0.0, 1.0, 0.0], 2)?, Curve::line(&[2.0, 1.0, 2.0, 2.0], 2)?);
    /// let blend = a.blend(End::Finish, &b, End::Start, 2, 1.0)?;
    /// assert!(blend.frame(0.0)?.curvature == 0.0 && blend.point(1.0)? == [2.0, 1.0, 0.0]);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn blend(
        &self,
        end: End,
        other: &Curve,
        other_end: End,
        order: usize,
        fullness: f64,
    ) -> Result<Curve> {
        check::tolerance("fullness", fullness)?;
        let dimension = self.dimension();
        if !(1..=3).contains(&order) {
            fail!(Argument, "order is {order}; it must be 1, 2 or 3");
        } else if other.dimension() != dimension {
            fail!(Argument, "the curves have the dimensions {dimension} and {}", other.dimension());
        }
        let points =
            [self.point(self.parameter_at(end)?)?, other.point(other.parameter_at(other_end)?)?]
                .map(Vec3::from);
        let gap = length(points[1] - points[0]);
        if gap <= 1e-12 * points[0].amax().max(1e-280) {
            fail!(
                Degenerate,
                "the two ends meet, and leave no room for a blend; trim one curve first"
            );
        }
        let placement = Placement { origin: points[0], scale: gap, size: gap };
        let exits =
            [Exit::of(self, end, order, placement)?, Exit::of(other, other_end, order, placement)?];
        let with = |speeds: [f64; 2]| {
            let [first, second] = [0, 1].map(|k| exits[k].control_points(speeds[k], order));
            let all: Vec<f64> = first[..=order]
                .iter()
                .chain(second[..=order].iter().rev())
                .flatten()
                .copied()
                .collect();
            Curve::new(&all, 3).map_err(|_| {
                error!(Degenerate, "an end bends too sharply for a blend of order {order}")
            })
        };

        // A circle that leaves its chord at this angle has about this length.
        let chord = exits[1].0[0];
        let half =
            angle(exits[0].0[1], chord).midpoint(angle(exits[1].0[1], -chord)).clamp(1e-3, 2.0);
        let usual = half / half.sin();
        let (mut speeds, mut least) = ([usual; 2], bending(&with([usual; 2])?)?.0);
        for factor in (1..=SEARCH.1).map(|k| SEARCH.0.powf(0.5_f64.powi(k as i32))) {
            for powers in [[-1, -1], [1, 1], [-1, 0], [0, -1], [1, 0], [0, 1]] {
                // A wide loop bends little too, and is no blend.
                let tried = [0, 1].map(|k| (speeds[k] * factor.powi(powers[k])).min(1.5 * usual));
                let own = bending(&with(tried)?)?.0;
                if own < (1.0 - 1e-6) * least - 1e-12 {
                    (speeds, least) = (tried, own);
                }
            }
        }
        let local = with(speeds.map(|speed| speed * fullness))?;
        if bending(&local)?.1 > CUSP {
            fail!(
                Degenerate,
                "the blend would turn back on itself; choose the other ends, or trim the curves first"
            );
        }
        let mut blend = moved(&local, dimension, |point| placement.to_world(point))?;
        blend.set_points(2 * order + 1, &points[1].as_slice()[..dimension])?;
        Ok(blend)
    }

    /// The parameter of an end.
    pub(super) fn parameter_at(&self, end: End) -> Result<f64> {
        if self.base() == Base::Periodic {
            fail!(Unsupported, "a periodic curve has no ends; take a part of it first");
        }
        Ok(if end == End::Start { self.domain().0 } else { self.domain().1 })
    }
}

impl Exit {
    fn of(curve: &Curve, end: End, order: usize, placement: Placement) -> Result<Self> {
        let (t, sign) = (curve.parameter_at(end)?, if end == End::Start { -1.0 } else { 1.0 });
        let (frame, unit) = (curve.frame(t)?, placement.scale);
        if order > 1 && frame.curvature.abs() == f64::MAX {
            fail!(
                Degenerate,
                "the curvature at an end has no bound, so only order 1 is possible there"
            );
        }
        let tangent = Vec3::from(frame.tangent);
        let bend = if order > 1 {
            Vec3::from(frame.normal) * (frame.curvature * unit)
        } else {
            Vec3::zeros()
        };
        let mut third = -tangent * bend.norm_squared();
        if order > 2 {
            let [_, first, second, own] =
                curve.jet(t, if end == End::Start { Side::Right } else { Side::Left })?;
            let speed = length(first);
            // By a parameter whose speed is the gap, but not yet steady.
            let (gain, own) = (
                tangent.dot(&second) / speed * (unit / speed),
                own / speed * (unit / speed) * (unit / speed),
            );
            third += own - tangent * tangent.dot(&own) - bend * (3.0 * gain);
            if !third.sum().is_finite() {
                fail!(
                    Degenerate,
                    "a curve stands still at its end, so order 3 is not possible there"
                );
            }
        }
        Ok(Self([placement.to_local(frame.point.into()), tangent * sign, bend, third * sign]))
    }

    /// From the end inwards, for a steady `speed` there.
    fn control_points(&self, speed: f64, order: usize) -> [Vec3; 4] {
        let (degree, [point, a, b, c]) = ((2 * order + 1) as f64, self.0);
        let a = a * (speed / degree);
        let b = b * (speed * speed / (degree * (degree - 1.0)));
        let c = c * (speed.powi(3) / (degree * (degree - 1.0) * (degree - 2.0)));
        [point, point + a, point + 2.0 * a + b, point + 3.0 * (a + b) + c]
    }
}

/// The integral of the squared curvature, times the length. For a given turn it is least on a circle.
/// With it comes the widest turn of one part.
fn bending(curve: &Curve) -> Result<(f64, f64)> {
    let mut widest = 0.0_f64;
    let (mut energy, mut whole, mut last) = (0.0, 0.0, curve.jet::<2>(0.0, Side::Right)?);
    for k in 1..=PARTS {
        let jet = curve.jet::<2>(f64::from(k) / f64::from(PARTS), Side::Left)?;
        let step = (jet[0] - last[0]).norm();
        (energy, whole) = (energy + angle(last[1], jet[1]).powi(2) / (step + 1e-30), whole + step);
        widest = widest.max(angle(last[1], jet[1]));
        last = jet;
    }
    Ok((energy * whole, widest))
}
