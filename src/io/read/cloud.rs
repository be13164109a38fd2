//! Tells points that cover a surface from points along a curve.

use super::contents::Contents;
use crate::monitor::Monitor;
use crate::spatial::{PointTree, median, picks, steps};
use crate::vector::{Placement, padded};
use crate::{Result, memory};

/// Fewer points do not show what they lie on.
const LEAST_POINTS: usize = 50;
/// This many are looked at, which are far enough apart for noise not to count.
const SAMPLED: usize = 600;
/// Four times as many neighbours reach twice as far on a surface, and four times as far on a curve.
const NEIGHBOURS: [usize; 2] = [6, 24];
const MOST_GROWTH: f64 = 2.7;
/// A step is a jump if it is this many times the usual one, or passes all those neighbours.
const JUMP: f64 = 5.0;
/// A path with less than this fraction of its length in jumps is a curve, however closely it winds.
const LEAST_JUMPS: f64 = 0.15;

/// Of points in space without holes. Those of a scanner's format need not be out of order.
pub(super) fn is_cloud(contents: &Contents, is_from_scanner: bool) -> Result<bool> {
    let count = contents.count();
    if count < LEAST_POINTS {
        return Ok(false);
    }
    let (monitor, placement) = (Monitor::new(), Placement::of(&contents.values, 3));
    let point = |i: usize| placement.to_local(padded(contents.point(i)));
    // Even steps through the rows of a grid would fall on a few lines.
    let scrambled =
        |k: u64| (k.wrapping_mul(k + 7).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % count;
    let some: Vec<_> = match count > 4 * SAMPLED {
        true => (0..SAMPLED as u64).map(scrambled).map(point).collect(),
        false => picks(count, SAMPLED).map(point).collect(),
    };
    let tree = PointTree::new(some.len(), |k| some[k], &monitor)?;
    let (mut growths, mut reaches) = (Vec::new(), Vec::new());
    for &own in &some {
        let near = tree.nearest::<{ NEIGHBOURS[1] + 1 }>(own)?;
        growths.push((near[NEIGHBOURS[1]].0 / near[NEIGHBOURS[0]].0).sqrt());
        reaches.push(near[NEIGHBOURS[0]].0.sqrt());
    }
    if !(..MOST_GROWTH).contains(&median(&mut growths)) {
        return Ok(false);
    }
    let all = memory::collected((0..count).map(point))?;
    // A scan ring by ring keeps its level for many points, and then moves on to the next.
    let has_levels = (0..3).any(|axis| {
        let rises = || all.windows(2).map(|pair| pair[1][axis] - pair[0][axis]);
        let whole = (all[count - 1][axis] - all[0][axis]).abs();
        let levels = rises().filter(|rise| rise.abs() > 10.0 * whole / count as f64);
        levels.clone().count() >= 4
            && (0.8 * whole..1.2 * whole).contains(&levels.map(f64::abs).sum())
    });
    let mut steps = memory::collected(steps(&all))?;
    let longest = (JUMP * median(&mut steps)).min(median(&mut reaches));
    let jumps: f64 = steps.iter().filter(|&&step| step > longest).sum();
    Ok(is_from_scanner || has_levels || jumps > LEAST_JUMPS * steps.iter().sum::<f64>())
}
