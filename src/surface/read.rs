//! Reading a surface's definition back. A setting that was never made reads as its default.

use super::{Direction, Surface};
use crate::basis::Basis;
use crate::{Base, Curve, Result, memory};

impl Surface {
    fn pair<T>(&self, read: impl Fn(&Basis) -> T) -> [T; 2] {
        self.bases.each_ref().map(read)
    }

    /// The number of control points along u and along v.
    pub fn point_count(&self) -> [usize; 2] {
        self.pair(Basis::count)
    }

    /// The control points, packed row by row.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The weight of each control point.
    pub fn weights(&self) -> Result<Vec<f64>> {
        self.given_weights()
            .map_or_else(|| memory::filled(1.0, self.points.len() / 3), memory::copied)
    }

    /// The first and the last u, and the first and the last v.
    pub fn domain(&self) -> [(f64, f64); 2] {
        self.pair(Basis::domain)
    }

    /// What each direction is built on.
    pub fn base(&self) -> [Base; 2] {
        self.pair(Basis::base)
    }

    /// The degree of each base, after multiplicity.
    pub fn degree(&self) -> [usize; 2] {
        self.pair(Basis::degree)
    }

    /// The γ of each direction.
    pub fn gamma(&self) -> [f64; 2] {
        self.pair(Basis::gamma)
    }

    /// The μ of each direction.
    pub fn mu(&self) -> [u32; 2] {
        self.pair(Basis::mu)
    }

    /// The k for which each direction is C^k, whatever the points; `None` if it is infinitely smooth.
    pub fn continuity(&self) -> [Option<usize>; 2] {
        self.pair(Basis::continuity)
    }

    /// One direction's knots as [`Axis`](crate::Axis) takes them. A Bézier base has those of its one span.
    pub fn knots(&self, direction: Direction) -> Result<Vec<f64>> {
        self.bases[direction as usize].knots()
    }

    /// Each knot once, with its multiplicity. A periodic base gives the seam's at both ends.
    pub fn distinct_knots(&self, direction: Direction) -> Result<Vec<(f64, usize)>> {
        self.bases[direction as usize].distinct_knots()
    }

    /// The loops that [`Self::set_trim`] has stored, the outer one first; none if the face is the whole surface.
    pub fn trim(&self) -> &[Curve] {
        self.trim.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Whether the weights differ.
    pub fn is_rational(&self) -> bool {
        self.weights_in_effect().is_some()
    }

    /// Whether the points, weights, knots and degrees alone define the surface, as they do in a CAD kernel.
    pub fn is_plain(&self) -> bool {
        self.bases.iter().all(Basis::is_plain)
    }
}
