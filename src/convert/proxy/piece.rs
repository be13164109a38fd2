//! One polynomial Bézier piece, and what searches do with it.

use crate::MAX_SPLINE_DEGREE;
use crate::convert::boxes::Aabb;
use crate::kernel::BINOMIALS;
use crate::spline::bezier::blend;
use crate::vector::Vec3;

/// The most control points of a piece.
pub(crate) const MAX_PIECE_POINTS: usize = MAX_SPLINE_DEGREE + 1;

/// Room for the points of any piece.
type PieceBuffer = [Vec3; MAX_PIECE_POINTS];

/// The curve from `start` to `end`. A *fraction* is the way through that range, from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    pub start: f64,
    pub end: f64,
    /// Two or more, in local coordinates. Neighbouring pieces meet to within rounding.
    pub points: &'a [Vec3],
    /// The distance from the curve at equal parameters, at most; zero if exact up to rounding.
    pub deviation: f64,
}

impl Piece<'_> {
    /// The box of the control points.
    #[inline]
    pub fn bounds(&self) -> Aabb {
        Aabb::around(self.points.iter().copied())
    }

    /// The curve's parameter at `fraction`; exact at the ends.
    #[inline]
    pub fn parameter(&self, fraction: f64) -> f64 {
        blend(self.start, self.end, fraction)
    }

    /// The fraction at the curve's parameter `t`.
    #[inline]
    pub fn fraction(&self, t: f64) -> f64 {
        (t - self.start) / (self.end - self.start)
    }

    /// The point and its first two derivatives by the fraction.
    #[inline(always)]
    pub fn jet(&self, fraction: f64) -> [Vec3; 3] {
        let (points, rest) = (self.points, 1.0 - fraction);
        let degree = points.len() - 1;
        if degree == 1 {
            return [points[0] * rest + points[1] * fraction, points[1] - points[0], Vec3::zeros()];
        }
        // Horner's rule in Bernstein form gives the last three points of de Casteljau's triangle.
        let (mut last, mut power) = ([points[0], points[1], points[2]], 1.0);
        for (three, binomial) in points[1..].windows(3).zip(&BINOMIALS[degree - 2][1..]) {
            power *= fraction;
            last = std::array::from_fn(|k| last[k] * rest + three[k] * (power * binomial));
        }
        let (before, after) = (last[1] - last[0], last[2] - last[1]);
        let n = degree as f64;
        [
            last[1] - before * (rest * rest) + after * (fraction * fraction),
            (before * rest + after * fraction) * n,
            (after - before) * (n * (n - 1.0)),
        ]
    }

    /// The parts before and after `fraction`, with their points in the two buffers. This is
    /// `spline::bezier::split` on whole points and with no branch, for the searches' inner loops.
    #[inline(always)]
    pub fn split<'b>(&self, fraction: f64, [before, after]: [&'b mut [Vec3]; 2]) -> [Piece<'b>; 2] {
        let count = self.points.len();
        let (before, after) = (&mut before[..count], &mut after[..count]);
        after.copy_from_slice(self.points);
        for (level, point) in before.iter_mut().enumerate() {
            *point = after[0];
            for i in 0..count - 1 - level {
                after[i] += (after[i + 1] - after[i]) * fraction;
            }
        }
        let (Self { start, end, deviation, .. }, middle) = (*self, self.parameter(fraction));
        [
            Piece { start, end: middle, points: before, deviation },
            Piece { start: middle, end, points: after, deviation },
        ]
    }

    /// The part within a range of the curve's parameters, which overlaps this piece.
    pub fn within<'b>(&self, (from, to): (f64, f64), buffer: &'b mut PieceBuffer) -> Piece<'b> {
        let (start, end) = (from.max(self.start), to.min(self.end));
        let (mut other, mut kept) = (*buffer, *buffer);
        let mut part = *self;
        if end < self.end {
            part = Piece { end, ..self.split(self.fraction(end), [&mut kept, &mut other])[0] };
        }
        let points = &mut buffer[..self.points.len()];
        if start > self.start {
            part.split(part.fraction(start), [&mut [Vec3::zeros(); MAX_PIECE_POINTS], points]);
        } else {
            points.copy_from_slice(part.points);
        }
        Piece { start, end, points, deviation: self.deviation }
    }
}
