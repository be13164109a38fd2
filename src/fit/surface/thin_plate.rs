//! The bending of a net: a thin plate's energy, in divided differences of the control points.
//!
//! It is zero for any evenly parametrised plane, whatever the knots.

use crate::fit::engine::{Band, Difference, Side};
use crate::monitor::Monitor;
use crate::{Result, memory};

/// For a net on `sides`, on a shape whose sides have the given `lengths`. The differences of an even,
/// square net are its plain second differences.
pub(super) fn differences(
    sides: &[Side; 2],
    lengths: [f64; 2],
    monitor: &Monitor,
) -> Result<Vec<Difference>> {
    let (band, feet) =
        (Band::of(sides), [sides[0].basis()?.footpoints()?, sides[1].basis()?.footpoints()?]);
    let unit =
        (lengths[0] * lengths[1] / ((band.counts[0] - 1) * (band.counts[1] - 1)) as f64).sqrt();
    let leg = |axis: usize, k: usize| (feet[axis][k + 1] - feet[axis][k]) * lengths[axis] / unit;
    // The length that belongs to a control point: half of each of its legs.
    let share = |axis: usize, k: usize| {
        let (before, after) = (k.saturating_sub(1), (k + 1).min(band.counts[axis] - 1));
        0.5 * (feet[axis][after] - feet[axis][before]) * lengths[axis] / unit
    };
    let mut rows = memory::with_capacity(3 * band.size())?;
    let mut add = |terms: [([usize; 2], f64); 4]| {
        rows.push(Difference(terms.map(|(at, by)| (band.point(at), by))))
    };
    for at @ [i, j] in band.places() {
        monitor.work(200)?;
        for axis in (0..2).filter(|&axis| at[axis] > 0 && at[axis] + 1 < band.counts[axis]) {
            let (mut before, mut after, k) = (at, at, at[axis]);
            (before[axis], after[axis]) = (k - 1, k + 1);
            let scale = (share(1 - axis, at[1 - axis]) / share(axis, k)).sqrt();
            let (a, b) = (scale / leg(axis, k - 1), scale / leg(axis, k));
            add([(before, a), (at, -a), (at, -b), (after, b)]);
        }
        if i + 1 < band.counts[0] && j + 1 < band.counts[1] {
            let a = (2.0 / (leg(0, i) * leg(1, j))).sqrt();
            add([(at, a), ([i + 1, j], -a), ([i, j + 1], -a), ([i + 1, j + 1], a)]);
        }
    }
    Ok(rows)
}
