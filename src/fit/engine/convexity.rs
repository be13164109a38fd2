//! Keeping a plane control polygon from bending to the wrong side.
//!
//! A curve crosses a line no more often than its polygon does, so it has no more inflections.

use super::model::Model;
use super::problem::{Residuals, Term};
use crate::Result;
use crate::vector::Vec3;

/// The residual of a joint is the height of its middle point over the chord.
pub(in crate::fit) struct Convexity {
    /// Joints, each with the axis about which it must not turn backwards, and the root of its weight.
    pub hinges: Vec<([usize; 3], Vec3, f64)>,
    /// The least height.
    pub least: f64,
}

impl Term<1> for Convexity {
    fn add_residuals(&self, model: &Model<1>, residuals: &mut Residuals) -> Result<()> {
        self.hinges.iter().try_for_each(|&(points, axis, scale)| {
            let [before, here, after] = points.map(|i| model.net.points[i]);
            let (a, b) = (here - before, after - here);
            let length = a.norm() + b.norm() + 1e-30;
            let height = a.cross(&b).dot(&axis) / length;
            let unit = |leg: Vec3| leg.try_normalize(0.0).unwrap_or_default();
            let by_a = (b.cross(&axis) - unit(a) * height) / length;
            let by_b = (axis.cross(&a) - unit(b) * height) / length;
            residuals.push(
                (height - self.least, scale),
                true,
                points.into_iter().zip([-by_a, by_a - by_b, by_b]),
            )
        })
    }
}
