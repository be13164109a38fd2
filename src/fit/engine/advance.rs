//! Keeping the legs of a control polygon in step with the reference.
//!
//! Samples slide freely over a shape, which could stall, double back or fold between them unseen. A
//! shape goes forward along any direction in which its polygon does.

use super::model::Model;
use super::problem::{Residuals, Term};
use crate::Result;
use crate::vector::Vec3;

/// A leg of the polygon that must go along `direction` by at least `least`, and by the fraction `cone` of
/// its length.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Leg {
    pub points: [usize; 2],
    pub direction: Vec3,
    pub least: f64,
    pub cone: f64,
    pub scale: f64,
}

pub(in crate::fit) struct Advance(pub Vec<Leg>);

impl<const N: usize> Term<N> for Advance {
    fn add_residuals(&self, model: &Model<N>, residuals: &mut Residuals) -> Result<()> {
        self.0.iter().try_for_each(|&Leg { points: [from, to], direction, least, cone, scale }| {
            let leg = model.net.points[to] - model.net.points[from];
            let rate = direction - leg * (cone / (leg.norm() + f64::MIN_POSITIVE));
            residuals.push((leg.dot(&rate) - least, scale), true, [(from, -rate), (to, rate)])
        })
    }
}
