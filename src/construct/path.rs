//! A run of lines, arcs and splines, and the one rational B-spline that they make.

use std::f64::consts::FRAC_PI_2;

use crate::spline::Spline;
use crate::vector::{Vec3, padded};
use crate::{Curve, Result, memory};

/// Clamped splines of homogeneous points in space, each of which starts where the last one ends.
#[derive(Default)]
pub(crate) struct Path {
    pub pieces: Vec<Spline>,
}

pub(crate) fn homogeneous(point: Vec3, weight: f64) -> [f64; 4] {
    [weight * point.x, weight * point.y, weight * point.z, weight]
}

pub(crate) fn control_points(piece: &Spline) -> impl DoubleEndedIterator<Item = Vec3> {
    piece.coefficients.as_chunks().0.iter().map(|&[x, y, z, w]| Vec3::new(x, y, z) / w)
}

impl Path {
    /// Adds a piece, unless it is only a point.
    fn add(&mut self, piece: Spline) -> Result<()> {
        let first = control_points(&piece).next();
        if control_points(&piece).all(|point| Some(point) == first) {
            return Ok(());
        }
        // Most paths are one line, and a drawing may have a million.
        if self.pieces.is_empty() {
            self.pieces = vec![piece];
            return Ok(());
        }
        memory::push(&mut self.pieces, piece)
    }

    /// Adds a line or a Bézier curve.
    pub fn bezier(&mut self, points: &[Vec3]) -> Result<()> {
        self.add(Spline::bezier(points.iter().flat_map(|&p| homogeneous(p, 1.0)).collect(), 4)?)
    }

    /// Adds the arc from `start` to `end` that turns through `sweep`, on the ellipse whose point at the
    /// angle 0 and at a right angle are `radii` from its centre. `start` is at the angle `from`.
    ///
    /// It goes by offsets from the start, since the centre of a flat arc is too far away to be accurate.
    pub fn arc(
        &mut self,
        [start, end]: [Vec3; 2],
        radii: [Vec3; 2],
        from: f64,
        sweep: f64,
    ) -> Result<()> {
        let count = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().clamp(1.0, 4.0);
        let (half, mut at) = (0.5 * sweep / count, start);
        let tangent = |angle: f64| radii[1] * angle.cos() - radii[0] * angle.sin();
        for index in 1..=count as u32 {
            let angle = from + 2.0 * half * f64::from(index - 1);
            let corner = at + tangent(angle) * half.tan();
            let next = at + tangent(angle + half) * (2.0 * half.sin());
            let next = if f64::from(index) == count { end } else { next };
            let points =
                [homogeneous(at, 1.0), homogeneous(corner, half.cos()), homogeneous(next, 1.0)];
            self.add(Spline::bezier(points.concat(), 4)?)?;
            at = next;
        }
        Ok(())
    }

    /// Adds an arc by its centre, as for [`Self::arc`].
    pub fn arc_about(
        &mut self,
        centre: Vec3,
        radii: [Vec3; 2],
        from: f64,
        sweep: f64,
    ) -> Result<()> {
        let at = |angle: f64| centre + radii[0] * angle.cos() + radii[1] * angle.sin();
        let is_whole = sweep.abs() >= std::f64::consts::TAU;
        self.arc([at(from), at(if is_whole { from } else { from + sweep })], radii, from, sweep)
    }

    /// Adds a plain curve.
    pub fn curve(&mut self, curve: &Curve) -> Result<()> {
        let (mut spline, dimension) = (curve.to_spline(None)?, curve.dimension());
        let in_space = spline.coefficients.chunks_exact(spline.stride).flat_map(|own| {
            let point = padded(&own[..dimension]);
            [point.x, point.y, point.z, own.get(dimension).copied().unwrap_or(1.0)]
        });
        (spline.coefficients, spline.stride) = (memory::collected(in_space)?, 4);
        self.add(spline)
    }

    /// One curve of the highest degree that any piece has. Piece `i` runs from `i` to `i + 1`.
    pub fn into_curve(mut self, dimension: usize) -> Result<Curve> {
        for (index, piece) in self.pieces.iter_mut().enumerate() {
            let (start, end) = piece.domain();
            piece
                .knots
                .iter_mut()
                .for_each(|knot| *knot = index as f64 + (*knot - start) / (end - start));
        }
        self.joined(dimension)
    }

    /// The same for pieces whose domains follow each other, and are kept.
    pub fn joined(self, dimension: usize) -> Result<Curve> {
        let first = self.pieces.first().map_or(0.0, |piece| piece.domain().0);
        let degree = self.pieces.iter().map(|piece| piece.degree).max().unwrap_or(1);
        let (mut knots, mut points, mut weights) =
            (vec![first; degree + 1], Vec::new(), Vec::new());
        for (index, piece) in self.pieces.into_iter().enumerate() {
            let piece = if piece.degree < degree { piece.elevated(degree)? } else { piece };
            let count = piece.count();
            memory::reserve(&mut knots, count)?;
            knots.extend(&piece.knots[degree + 1..count + degree]);
            // Neighbours share a point, and so must agree on its weight.
            let shared = usize::from(index > 0);
            let scale = weights.last().unwrap_or(&1.0) / piece.coefficient(0)[3];
            memory::reserve(&mut weights, count)?;
            weights.extend((shared..count).map(|i| scale * piece.coefficient(i)[3]));
            memory::reserve(&mut points, dimension * count)?;
            for point in control_points(&piece).skip(shared) {
                points.extend_from_slice(&point.as_slice()[..dimension]);
            }
        }
        let last = knots[knots.len() - 1];
        memory::push(&mut knots, last)?;
        let mut curve = Curve::new_bspline(&points, dimension, degree, Some(&knots))?;
        // Raising a degree rounds weights that were all 1.
        if weights.iter().any(|weight| (weight - 1.0).abs() > 1e-14) {
            curve.set_weights(Some(&weights))?;
        }
        Ok(curve)
    }
}
