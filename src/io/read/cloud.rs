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
/// A path with less than this share of its length in jumps is a curve, however closely it winds.
const LEAST_JUMPS: f64 = 0.15;

/// Of points in space without holes. Those of a scanner's format need not be out of order.
pub(super) fn is_cloud(contents: &Contents, is_from_scanner: bool) -> Result<bool> {
    let count = contents.count();
    if count < LEAST_POINTS {
        return Ok(false);
    }
    let (monitor, placement) = (Monitor::new(None), Placement::of(&contents.values, 3));
    let point = |i: usize| placement.to_local(padded(contents.point(i)));
    let some: Vec<_> = picks(count, SAMPLED).map(point).collect();
    let mut tree = PointTree::new(some.len(), |k| some[k], &monitor)?;
    let (mut growths, mut reaches) = (Vec::new(), Vec::new());
    for &own in &some {
        let near = tree.nearest::<{ NEIGHBOURS[1] + 1 }>(own)?;
        growths.push((near[NEIGHBOURS[1]].0 / near[NEIGHBOURS[0]].0).sqrt());
        reaches.push(near[NEIGHBOURS[0]].0.sqrt());
    }
    if !(..MOST_GROWTH).contains(&median(&mut growths)) {
        return Ok(false);
    }
    let mut steps = memory::collected(steps(&memory::collected((0..count).map(point))?))?;
    let longest = (JUMP * median(&mut steps)).min(median(&mut reaches));
    let jumps: f64 = steps.iter().filter(|&&step| step > longest).sum();
    Ok(is_from_scanner || jumps > LEAST_JUMPS * steps.iter().sum::<f64>())
}
