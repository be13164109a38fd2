//! The bending of a net: a thin plate's energy, in divided differences of the control points.
//!
//! It is zero for any evenly parametrised plane, whatever the knots, and a crease costs nothing.

use crate::fit::engine::{Band, Difference, Side};
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::{Result, memory};

/// Three control points in a row or a column, and the steps between their footpoints.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    pub axis: usize,
    /// The row and the column of the middle one.
    pub at: [usize; 2],
    pub points: [usize; 3],
    pub legs: [f64; 2],
}

/// All those of a net on `sides` but for its creases.
pub(super) fn bends(sides: &[Side; 2]) -> Result<Vec<Bend>> {
    let band = Band::of(sides);
    let mut bends = memory::with_capacity(2 * band.size())?;
    for (axis, side) in sides.iter().enumerate() {
        let legs = side.legs()?;
        for joint in side.joints()? {
            bends.extend((0..band.counts[1 - axis]).map(|across| {
                let places = joint.map(|k| if axis == 0 { [k, across] } else { [across, k] });
                let (points, legs) =
                    (places.map(|at| band.point(at)), [legs[joint[0]], legs[joint[1]]]);
                Bend { axis, at: places[1], points, legs }
            }));
        }
    }
    Ok(bends)
}

/// For a net on `sides`, on a shape whose sides have the given `lengths`, times a factor for each
/// direction and one for the twist. The differences of an even, square net are its plain second differences.
pub(super) fn differences(
    sides: &[Side; 2],
    lengths: [f64; 2],
    factors: [f64; 3],
    monitor: &Monitor,
) -> Result<Vec<Difference>> {
    let (band, legs) = (Band::of(sides), for_both(|axis| sides[axis].legs())?);
    monitor.work(200 * band.size())?;
    let unit = (lengths[0] * lengths[1] / (legs[0].len() * legs[1].len()) as f64).sqrt();
    let leg =
        |axis: usize, k: usize| legs[axis].get(k).map_or(0.0, |leg| leg * lengths[axis] / unit);
    // The length that belongs to a control point: half of each of its legs.
    let fraction = |axis: usize, k: usize| {
        leg(axis, k).midpoint(leg(axis, (k + band.counts[axis] - 1) % band.counts[axis]))
    };
    let mut rows = memory::with_capacity(3 * band.size())?;
    for Bend { axis, at, points, legs } in bends(sides)? {
        let scale =
            factors[axis] * (fraction(1 - axis, at[1 - axis]) / fraction(axis, at[axis])).sqrt();
        rows.push(Difference::second(points, legs.map(|leg| scale * unit / (leg * lengths[axis]))));
    }
    for [i, j] in band.places().filter(|at| at[0] < legs[0].len() && at[1] < legs[1].len()) {
        let (a, [k, l]) = (
            factors[2] * (2.0 / (leg(0, i) * leg(1, j))).sqrt(),
            [(i + 1) % band.counts[0], (j + 1) % band.counts[1]],
        );
        let corners = [([i, j], a), ([k, j], -a), ([i, l], -a), ([k, l], a)];
        rows.push(Difference(corners.map(|(at, by)| (band.point(at), by))));
    }
    Ok(rows)
}
