//! Which opposite sides of a surface are one.

use crate::convert::rounding::rounding;
use crate::vector::{Placement, length, padded};
use crate::{Direction, Result, Surface};

/// Points that are within this fraction of the size are one.
const COINCIDENT: f64 = 1e-11;

/// The distance below which two points of the surface are one.
pub(crate) fn gap(surface: &Surface) -> f64 {
    (COINCIDENT * Placement::of(surface.points(), 3).size).max(4.0 * rounding(surface.points(), 3))
}

/// Whether the surface closes in u, and in v. Two sides that are the same point are no seam.
pub(crate) fn closed_directions(surface: &Surface) -> Result<[bool; 2]> {
    let gap = gap(surface);
    let closes = |direction: Direction| {
        let (start, end) = surface.domain()[direction as usize];
        let sides = [
            surface.isocurve(direction.other(), start)?,
            surface.isocurve(direction.other(), end)?,
        ];
        let [first, last] = sides.each_ref().map(|side| side.points().chunks_exact(3).map(padded));
        Ok(Placement::of(sides[0].points(), 3).size > gap
            && first.zip(last).all(|(a, b)| length(a - b) <= gap))
    };
    Ok([closes(Direction::U)?, closes(Direction::V)?])
}
