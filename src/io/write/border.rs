//! The four sides of a clamped surface: which are collapsed to a point, and which meet in a seam.

use super::job::{diagonal, unpacked};
use crate::vector::{Vec3, length};
use crate::{Curve, Direction, Result, Surface};

/// Points that are within this share of the size are one.
const COINCIDENT: f64 = 1e-11;

pub(super) struct Side {
    /// It runs with the rising parameter.
    pub curve: Curve,
    /// Its ends, as u and v.
    pub ends: [[f64; 2]; 2],
    /// Whether the loop runs the same way.
    pub is_forward: bool,
    pub is_collapsed: bool,
}

pub(super) struct Border {
    /// Anticlockwise in the parameter plane, so that side `i` is opposite side `i + 2`.
    pub sides: [Side; 4],
    /// The distance below which two points are one.
    pub gap: f64,
    /// Whether sides 0 and 2 coincide, and whether 1 and 3 do.
    pub is_seam: [bool; 2],
}

fn points(curve: &Curve) -> impl Iterator<Item = Vec3> {
    unpacked(curve.points(), 3)
}

impl Border {
    pub fn new(surface: &Surface) -> Result<Self> {
        let gap = COINCIDENT * diagonal(unpacked(surface.points(), 3));
        let [(u0, u1), (v0, v1)] = surface.domain();
        let side = |direction, held, ends, is_forward| {
            let curve = surface.isocurve(direction, held)?;
            Ok(Side { is_collapsed: diagonal(points(&curve)) <= gap, curve, ends, is_forward })
        };
        let sides = [
            side(Direction::U, v0, [[u0, v0], [u1, v0]], true)?,
            side(Direction::V, u1, [[u1, v0], [u1, v1]], true)?,
            side(Direction::U, v1, [[u0, v1], [u1, v1]], false)?,
            side(Direction::V, u0, [[u0, v0], [u0, v1]], false)?,
        ];
        let is_seam = [0, 1].map(|i| {
            let mut pairs = points(&sides[i].curve).zip(points(&sides[i + 2].curve));
            !sides[i].is_collapsed && pairs.all(|(a, b)| length(a - b) <= gap)
        });
        Ok(Self { sides, gap, is_seam })
    }

    /// Whether the surface closes in u, and in v.
    pub fn is_closed(&self) -> [bool; 2] {
        [self.is_seam[1], self.is_seam[0]]
    }
}
