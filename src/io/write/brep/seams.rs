//! Which opposite sides of a surface are one.

use crate::convert::rounding::rounding;
use crate::io::write::job::{diagonal, unpacked};
use crate::vector::length;
use crate::{Direction, Result, Surface};

/// Points that are within this share of the size are one.
const COINCIDENT: f64 = 1e-11;

/// The distance below which two points of the surface are one.
pub(super) fn gap(surface: &Surface) -> f64 {
    (COINCIDENT * diagonal(unpacked(surface.points(), 3))).max(4.0 * rounding(surface.points(), 3))
}

/// Whether the surface closes in u, and in v. Two sides that are the same point are no seam.
pub(in crate::io) fn closed_directions(surface: &Surface) -> Result<[bool; 2]> {
    let gap = gap(surface);
    let closes = |direction: Direction| {
        let (start, end) = surface.domain()[direction as usize];
        let sides = [
            surface.isocurve(direction.other(), start)?,
            surface.isocurve(direction.other(), end)?,
        ];
        let [first, last] = sides.each_ref().map(|side| unpacked(side.points(), 3));
        Ok(diagonal(first.clone()) > gap && first.zip(last).all(|(a, b)| length(a - b) <= gap))
    };
    Ok([closes(Direction::U)?, closes(Direction::V)?])
}
