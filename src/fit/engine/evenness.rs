//! The fairness of a control polygon, whatever its scale.
//!
//! With the velocities a and b along two legs in a row, the residual is (b − a) / √(|a| |b|). Its
//! square is 2 (cosh of the logarithm of the ratio of the speeds − cos of the turn): small where the
//! polygon turns little at an even speed, and unbounded as a leg shrinks, which is how a cusp starts.

use nalgebra::Matrix3;

use super::model::Model;
use super::problem::{Residuals, Term};
use crate::Result;

/// Speeds are taken to be at least this, where the shape's size and its domain are 1.
const LEAST_SPEED: f64 = 1e-6;

/// Three control points in a row.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Joint {
    pub points: [usize; 3],
    /// The steps between their footpoints.
    pub legs: [f64; 2],
    /// The square root of the weight.
    pub scale: f64,
}

pub(in crate::fit) struct Evenness(pub Vec<Joint>);

impl<const N: usize> Term<N> for Evenness {
    fn add_residuals(&self, model: &Model<N>, residuals: &mut Residuals) -> Result<()> {
        for joint in &self.0 {
            let [before, here, after] = joint.points.map(|i| model.net.points[i]);
            let (a, b) = ((here - before) / joint.legs[0], (after - here) / joint.legs[1]);
            let squares = [a, b].map(|velocity| velocity.norm_squared() + LEAST_SPEED.powi(2));
            let (change, scale) = (b - a, joint.scale / (squares[0] * squares[1]).sqrt().sqrt());
            let unit = Matrix3::identity();
            let by_a = (unit + a * change.transpose() / (2.0 * squares[0])) / joint.legs[0];
            let by_b = (unit - b * change.transpose() / (2.0 * squares[1])) / joint.legs[1];
            for k in 0..model.net.dimension() {
                let (by_a, by_b) = (by_a.column(k).into_owned(), by_b.column(k).into_owned());
                let gradient = joint.points.into_iter().zip([by_a, -by_a - by_b, by_b]);
                residuals.push((change[k], scale), false, gradient)?;
            }
        }
        Ok(())
    }
}
