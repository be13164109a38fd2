//! The terms that only a curve has.
//!
//! A curve crosses a line no more often than its control polygon does. So it has no more inflections
//! than that.

use super::anchor::{Anchor, Hold};
use crate::Result;
use crate::basis::{self, Rows};
use crate::fit::engine::{Model, Residuals, Term};
use crate::vector::Vec3;

/// A control point that must not bend its polygon against `side`.
#[derive(Clone, Copy)]
pub(super) struct Hinge {
    pub points: [usize; 3],
    /// Along the plane's normal for a left turn, and against it for a right one.
    pub side: Vec3,
    pub scale: f64,
}

impl Hinge {
    /// The height of the control point over its neighbours' chord, if that is on the right side.
    pub fn height(&self, points: &[Vec3]) -> (f64, [Vec3; 3]) {
        let [before, here, after] = self.points.map(|i| points[i]);
        let (a, b) = (here - before, after - here);
        let length = a.norm() + b.norm() + 1e-30;
        let height = a.cross(&b).dot(&self.side) / length;
        let unit = |leg: Vec3| leg.try_normalize(0.0).unwrap_or_default();
        let by_a = (b.cross(&self.side) - unit(a) * height) / length;
        let by_b = (self.side.cross(&a) - unit(b) * height) / length;
        (height, [-by_a, by_a - by_b, by_b])
    }
}

pub(super) struct Convexity(pub Vec<Hinge>);

impl Term<1> for Convexity {
    fn add_residuals(&self, model: &Model<1>, residuals: &mut Residuals) -> Result<()> {
        self.0.iter().try_for_each(|hinge| {
            let (height, gradient) = hinge.height(&model.net.points);
            residuals.push((height, hinge.scale), true, hinge.points.into_iter().zip(gradient))
        })
    }
}

/// What the caller demands at one point, as residuals that are lengths.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub anchor: Anchor,
    pub point: Vec3,
    pub t: f64,
    /// Which derivatives count at a knot: those that are to the right in the caller's direction.
    pub side: basis::Side,
    /// The parameter's step from one control point to the next there.
    pub leg: f64,
    /// The length of the whole curve, about.
    pub length: f64,
    pub scale: f64,
}

impl Term<1> for Demand {
    fn add_residuals(&self, model: &Model<1>, residuals: &mut Residuals) -> Result<()> {
        /// The curve moves along a demanded tangent at no less than this share of its mean speed.
        const LEAST_PACE: f64 = 0.02;
        let (points, dimension, mut rows) = (&model.net.points, model.net.dimension(), Rows::default());
        model.net.basis(0).rows(&[self.t], 2, self.side, &mut rows)?;
        let acting = || (rows.first(0)..).map(|i| i % points.len()).take(rows.values(0, 0).len());
        let factor = |order: usize, k: usize| rows.values(0, order)[k] * self.leg.powi(order as i32);
        let [point, velocity, acceleration]: [Vec3; 3] = [0, 1, 2]
            .map(|order| acting().enumerate().map(|(k, i)| (points[i] - self.point) * factor(order, k)).sum());
        // A residual, with its gradient by the point and its two derivatives.
        let mut push = |value: f64, is_one_sided: bool, by: [Vec3; 3]| {
            let rate = |k: usize| (0..3).map(|order| by[order] * factor(order, k)).sum();
            let gradient = acting().enumerate().map(|(k, i)| (i, rate(k)));
            residuals.push((value, self.scale), is_one_sided, gradient)
        };
        let zero = Vec3::zeros();
        for k in (0..dimension).filter(|_| self.anchor.hold == Hold::Equations) {
            push(point[k], false, [Vec3::ith(k, 1.0), zero, zero])?;
        }
        let Some(tangent) = self.anchor.tangent else { return Ok(()) };
        let speed = velocity.dot(&tangent);
        push(speed - LEAST_PACE * self.length * self.leg, true, [zero, tangent, zero])?;
        let across = if dimension < 3 { Vec3::z() } else { Vec3::ith(tangent.iamin(), 1.0) };
        let first = across.cross(&tangent).normalize();
        for normal in [first, tangent.cross(&first)].into_iter().take(dimension - 1) {
            push(velocity.dot(&normal), false, [zero, normal, zero])?;
            if let Some(bend) = self.anchor.curvature.map(|curvature| curvature.dot(&normal)) {
                let miss = acceleration.dot(&normal) - bend * speed * speed;
                push(miss, false, [zero, tangent * (-2.0 * bend * speed), normal])?;
            }
        }
        Ok(())
    }
}

impl Term<1> for Vec<Demand> {
    fn add_residuals(&self, model: &Model<1>, residuals: &mut Residuals) -> Result<()> {
        self.iter().try_for_each(|demand| demand.add_residuals(model, residuals))
    }
}
