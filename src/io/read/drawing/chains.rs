//! Joins paths that meet end to end, in whatever order and direction they were drawn.

use super::path::Path;
use crate::convert::boxes::Aabb;
use crate::monitor::Monitor;
use crate::spatial::PointTree;
use crate::vector::{Vec3, length};
use crate::{Result, memory};

/// Files round their coordinates. Ends meet if they are within this fraction of the drawing's size,
pub(super) const GAP: f64 = 1e-5;
/// and within this fraction of each path's own, so that small details of a large plan stay apart.
const GAP_OF_PATH: f64 = 1e-2;
/// A gap below this fraction of the size is not worth a remark.
const ROUNDING: f64 = 1e-9;

/// The chains in the order of their first paths, and the widest gap that was closed, if any was.
/// Where three or more ends meet, each chain ends.
pub(super) fn joined(mut paths: Vec<Path>, extent: Aabb) -> Result<(Vec<Path>, Option<f64>)> {
    if paths.is_empty() {
        return Ok((paths, None));
    }
    let (origin, size) = extent.origin_and_size();
    // Path `i` has the ends `2 i` and `2 i + 1`.
    let ends = paths.iter().flat_map(|path| path.ends().unwrap_or_default());
    let ends = memory::collected(ends.map(|end| (end - origin) / size))?;
    let reach = |path: &Path| {
        GAP.min(GAP_OF_PATH * Aabb::around(path.control_points()).origin_and_size().1 / size)
    };
    let partners = partners(&ends, &memory::collected(paths.iter().map(reach))?)?;
    let gaps =
        partners.iter().zip(&ends).filter_map(|(other, end)| Some(length(ends[(*other)?] - end)));
    let widest = Some(gaps.fold(0.0, f64::max)).filter(|&gap| gap > ROUNDING).map(|gap| gap * size);

    let mut chains = Vec::new();
    for first in 0..paths.len() {
        if paths[first].ends().is_none() {
            continue;
        }
        // Back to the end at which the chain starts. A ring starts with its first path.
        let mut entry = 2 * first;
        while let Some(other) = partners[entry] {
            entry = other ^ 1;
            if entry == 2 * first {
                break;
            }
        }
        let (start, mut chain) = (entry, Path::default());
        loop {
            let mut path = std::mem::take(&mut paths[entry / 2]);
            if entry % 2 == 1 {
                path.reverse();
            }
            chain.append(path)?;
            match partners[entry ^ 1] {
                Some(next) if next == start => break chain.close(),
                Some(next) => entry = next,
                None => break,
            }
        }
        memory::push(&mut chains, chain)?;
    }
    Ok((chains, widest))
}

/// For each end, the one other that meets it. A path that closes by itself meets nothing else.
fn partners(ends: &[Vec3], reaches: &[f64]) -> Result<Vec<Option<usize>>> {
    let is_ring =
        |end: usize| length(ends[end] - ends[end ^ 1]) <= ROUNDING * reaches[end / 2] / GAP;
    let open = memory::collected((0..ends.len()).filter(|&end| !is_ring(end)))?;
    let mut nearest =
        memory::collected((0..ends.len()).map(|end| is_ring(end).then_some(end ^ 1)))?;
    let monitor = Monitor::new();
    let tree = PointTree::new(open.len(), |i| ends[open[i]], &monitor)?;
    for &end in &open {
        let found = tree.nearest::<3>(ends[end])?.map(|(square, i)| (square.sqrt(), open[i]));
        let meets = |&&(gap, other): &&(f64, usize)| {
            other != end && gap <= reaches[end / 2].min(reaches[other / 2])
        };
        let mut others = found.iter().filter(meets);
        nearest[end] = others.next().filter(|_| others.next().is_none()).map(|other| other.1);
    }
    let mutual = |end: usize| nearest[end].filter(|&other| nearest[other] == Some(end));
    memory::collected((0..ends.len()).map(mutual))
}
