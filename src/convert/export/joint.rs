//! How smooth a bundle really is at a break. A repeated knot allows a jump but need not make one.

use crate::convert::chebyshev::larger;
use crate::linalg::dot;

/// A jump in a derivative is rounding if it moves the shape by less than this fraction of its size.
const LEAST_JUMP: f64 = 1e-12;
/// Unit tangents closer than this are one tangent.
const LEAST_TURN: f64 = 1e-9;

/// A place in a bundle in local coordinates.
pub(super) struct Joint<'a> {
    /// The point and two derivatives from the left, and from the right.
    pub jets: &'a [Vec<f64>; 2],
    pub dimension: usize,
    /// How far the next break is, on either side.
    pub reach: f64,
}

impl Joint<'_> {
    /// The k of C^k, up to 2.
    pub fn continuity(&self) -> usize {
        let jumps = |order: usize| self.jump(order) * self.reach.powi(order as i32) > LEAST_JUMP;
        (0..2).find(|k| jumps(k + 1)).unwrap_or(2)
    }

    /// Whether the tangent's direction jumps, and not only the speed.
    pub fn is_corner(&self) -> bool {
        self.derivatives(1).any(|(left, right)| {
            let speeds = [left, right].map(|velocity| dot(velocity, velocity).sqrt());
            let turns = |(a, b): (&f64, &f64)| (a / speeds[0] - b / speeds[1]).abs() > LEAST_TURN;
            match speeds.map(|speed| speed * self.reach > LEAST_JUMP) {
                [true, true] => left.iter().zip(right).any(turns),
                [left_moves, right_moves] => left_moves || right_moves,
            }
        })
    }

    /// The largest jump of one derivative among the curves.
    fn jump(&self, order: usize) -> f64 {
        self.derivatives(order)
            .map(|(left, right)| left.iter().zip(right).map(|(a, b)| (a - b) * (a - b)).sum())
            .fold(0.0, larger)
            .sqrt()
    }

    /// Each curve's derivative from the left and from the right.
    fn derivatives(&self, order: usize) -> impl Iterator<Item = (&[f64], &[f64])> {
        let stride = self.jets[0].len() / 3;
        let [left, right] = self
            .jets
            .each_ref()
            .map(|jet| jet[order * stride..][..stride].chunks_exact(self.dimension));
        left.zip(right)
    }
}
