//! Where a polyline in a plane crosses itself.

use super::polyline::Plane;
use crate::convert::boxes::{Aabb, BoxTree, Branch};
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

/// Segments in one leaf of the tree of boxes.
const LEAF: usize = 4;
/// A polyline that takes more pairs of leaves than this for each leaf runs over itself too often.
const MOST_PAIRS_PER_LEAF: usize = 64;

/// The pairs of segments that cross or touch, the earlier first, or `None` if there are too many
/// to list. Segments that share a point, as at the seam of a closed polyline, do not count.
pub(crate) fn crossings(
    points: &[Vec3],
    plane: &Plane,
    monitor: &Monitor,
) -> Result<Option<Vec<[usize; 2]>>> {
    let flat = monitor.mapped(points.len(), |i| plane.flattened(points[i]))?;
    let (segments, mut found) = (flat.len() - 1, Vec::new());
    let leaf = |k: usize| k * LEAF..segments.min((k + 1) * LEAF);
    let bounds = |k: usize| Aabb::around(flat[leaf(k).start..=leaf(k).end].iter().copied());
    let leaves = segments.div_ceil(LEAF);
    let tree = BoxTree::new((0..leaves).map(bounds))?;
    let is_closed = (flat[0] - flat[segments]).norm() < 1e-12;
    let are_apart = |i: usize, j: usize| j > i + 1 && !(is_closed && j - i + 1 == segments);
    let (mut pending, mut pairs) = (vec![[Branch::over(leaves); 2]], 0);
    while let Some([a, b]) = pending.pop() {
        monitor.work(60)?;
        let (one, other) = (tree.bounds(a), tree.bounds(b));
        if (0..2).any(|k| one.low[k] > other.high[k] || other.low[k] > one.high[k]) {
            continue;
        }
        match (a.halves(), b.halves()) {
            (Some([c, d]), _) if a.first == b.first => pending.extend([[c, c], [c, d], [d, d]]),
            (Some([c, d]), _) if a.after - a.first >= b.after - b.first => {
                pending.extend([[c, b], [d, b]])
            }
            (_, Some([c, d])) => pending.extend([[a, c], [a, d]]),
            _ if pairs > MOST_PAIRS_PER_LEAF * leaves => return Ok(None),
            _ => {
                pairs += 1;
                for (i, j) in leaf(a.first).flat_map(|i| leaf(b.first).map(move |j| (i, j))) {
                    if are_apart(i, j) && meet([flat[i], flat[i + 1]], [flat[j], flat[j + 1]]) {
                        memory::push(&mut found, [i, j])?;
                    }
                }
            }
        }
    }
    found.sort_unstable();
    Ok(Some(found))
}

fn meet(a: [Vec3; 2], b: [Vec3; 2]) -> bool {
    let straddles = |line: [Vec3; 2], ends: [Vec3; 2]| {
        let [first, second] = ends.map(|end| (line[1] - line[0]).cross(&(end - line[0])).z);
        first * second <= 0.0
    };
    let overlap = |k: usize| {
        a[0][k].min(a[1][k]) <= b[0][k].max(b[1][k]) && b[0][k].min(b[1][k]) <= a[0][k].max(a[1][k])
    };
    overlap(0) && overlap(1) && straddles(a, b) && straddles(b, a)
}
