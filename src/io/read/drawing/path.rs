//! What reading a drawing does to its paths.

use nalgebra::{Matrix4, Vector4};

pub(super) use crate::construct::path::Path;
use crate::construct::path::{control_points, homogeneous};
use crate::vector::Vec3;
use crate::{Result, memory};

/// An affine map of homogeneous points.
pub(super) type Transform = Matrix4<f64>;

impl Path {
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
}
