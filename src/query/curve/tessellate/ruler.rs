//! The loads of seven short segments of one piece at once.
//!
//! A short arc is all but the cubic that has its ends and end derivatives. So one sample a segment
//! is enough where the error metric takes eight, and no segment waits for the one before.

use super::metric::Limits;
use crate::convert::proxy::Piece;
use crate::kernel::BINOMIALS;
use crate::kernel::arcs::{self, Eight, Scales};

/// The fraction of the tolerance that may go to the difference between an arc and its cubic.
const REMAINDER_FRACTION: f64 = 1.0 / 32.0;

#[derive(Clone, Copy)]
pub(super) struct Ruler<'a> {
    pub piece: Piece<'a>,
    /// The longest step in the parameter that is worth measuring like this.
    pub longest: f64,
    scales: Scales,
}

impl<'a> Ruler<'a> {
    pub fn new(piece: Piece<'a>, limits: &Limits) -> Self {
        // Hermite's remainder is the fourth derivative over 384, and that stays in its own hull.
        let fourths =
            piece.points.windows(5).map(|p| p[0] + p[4] - (p[1] + p[3]) * 4.0 + p[2] * 6.0);
        let largest = fourths.map(|fourth| fourth.norm_squared()).fold(0.0, f64::max).sqrt();
        let remainder = largest * BINOMIALS[piece.points.len() - 1][4] * (24.0 / 384.0);
        let per_distance = limits.per_distance(piece.deviation);
        let fraction = (REMAINDER_FRACTION / (remainder * per_distance)).sqrt().sqrt();
        // Markov's inequality bounds the derivative of the piece's deviation.
        let markov = 2.0 * (piece.points.len() as f64).powi(2);
        Self {
            piece,
            longest: fraction * (piece.end - piece.start),
            scales: Scales {
                remainder,
                per_distance,
                per_slope: limits.slope.map(f64::recip),
                doubts: [2.0 * piece.deviation + limits.resolution, markov * piece.deviation],
            },
        }
    }

    /// The load of the segment to each of `t` from the one before; the first means nothing. Nor do
    /// those that end after the piece.
    #[inline(always)]
    pub fn loads(&self, t: &Eight) -> Eight {
        let Piece { start, end, points, .. } = self.piece;
        let rate = (end - start).recip();
        let fractions = t.map(|t| (t - start) * rate);
        arcs::cubic_loads(points, &BINOMIALS[points.len() - 2], &fractions, &self.scales)
    }
}
