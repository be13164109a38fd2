//! A run of lines, arcs and splines, and the one rational B-spline that they make.

use std::f64::consts::FRAC_PI_2;

use nalgebra::{Matrix4, Vector4};

use crate::spline::Spline;
use crate::vector::Vec3;
use crate::{Curve, Result, memory};

/// An affine map of homogeneous points.
pub(super) type Transform = Matrix4<f64>;

/// Clamped splines of homogeneous points in space, each of which starts where the last one ends.
#[derive(Default)]
pub(super) struct Path {
    pieces: Vec<Spline>,
}

fn homogeneous(point: Vec3, weight: f64) -> [f64; 4] {
    [weight * point.x, weight * point.y, weight * point.z, weight]
}

fn control_points(piece: &Spline) -> impl DoubleEndedIterator<Item = Vec3> {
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

    /// Adds a plain curve in space.
    pub fn curve(&mut self, curve: &Curve) -> Result<()> {
        let mut spline = curve.to_spline(None)?;
        if spline.stride == 3 {
            let points = spline.coefficients.as_chunks().0.iter();
            let weighted = points.flat_map(|&point| homogeneous(Vec3::from(point), 1.0));
            (spline.coefficients, spline.stride) = (memory::collected(weighted)?, 4);
        }
        self.add(spline)
    }

    pub fn control_points(&self) -> impl DoubleEndedIterator<Item = Vec3> {
        self.pieces.iter().flat_map(control_points)
    }

    /// The first and the last point, unless it is empty.
    pub fn ends(&self) -> Option<[Vec3; 2]> {
        Some([self.control_points().next()?, self.control_points().next_back()?])
    }

    pub fn transformed(mut self, transform: &Transform) -> Self {
        for point in self.pieces.iter_mut().flat_map(|piece| piece.coefficients.as_chunks_mut().0) {
            *point = (transform * Vector4::from(*point)).into();
        }
        self
    }

    pub fn reverse(&mut self) {
        self.pieces.reverse();
        for piece in &mut self.pieces {
            piece.coefficients.as_chunks_mut::<4>().0.reverse();
            piece.knots.reverse();
            piece.knots.iter_mut().for_each(|knot| *knot = -*knot);
        }
    }

    pub fn append(&mut self, mut other: Self) -> Result<()> {
        memory::reserve(&mut self.pieces, other.pieces.len())?;
        self.pieces.append(&mut other.pieces);
        Ok(())
    }

    /// Moves the last point onto the first.
    pub fn close(&mut self) {
        let (Some([start, _]), Some(piece)) = (self.ends(), self.pieces.last_mut()) else { return };
        if let Some(last) = piece.coefficients.last_chunk_mut::<4>() {
            *last = homogeneous(start, last[3]);
        }
    }

    /// One curve of the highest degree that any piece has. Piece `i` runs from `i` to `i + 1`.
    pub fn into_curve(self, dimension: usize) -> Result<Curve> {
        let degree = self.pieces.iter().map(|piece| piece.degree).max().unwrap_or(1);
        let (mut knots, mut points, mut weights) = (vec![0.0; degree + 1], Vec::new(), Vec::new());
        for (index, piece) in self.pieces.into_iter().enumerate() {
            let piece = if piece.degree < degree { piece.elevated(degree)? } else { piece };
            let ((start, end), count) = (piece.domain(), piece.count());
            let own = |&knot: &f64| index as f64 + (knot - start) / (end - start);
            memory::reserve(&mut knots, count)?;
            knots.extend(piece.knots[degree + 1..count + degree].iter().map(own));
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
