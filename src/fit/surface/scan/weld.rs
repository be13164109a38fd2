//! Closing the cracks of a mesh whose triangles have their own copies of a vertex.

use super::fans::{Fans, Triangle, corners, edges};
use crate::monitor::Monitor;
use crate::spatial::{PointTree, median};
use crate::vector::Vec3;
use crate::{Result, memory};

/// Vertices are one within this fraction of the usual edge, and of the size.
const GAP: (f64, f64) = (0.02, 1e-4);

/// Makes one vertex of those on open edges that all but coincide, and drops what that collapses.
pub(super) fn weld(
    points: &[Vec3],
    triangles: &mut Vec<Triangle>,
    monitor: &Monitor,
) -> Result<()> {
    let fans = Fans::new(points.len(), triangles, monitor)?;
    let mut is_open = memory::filled(false, points.len())?;
    for &triangle in triangles.iter() {
        for edge in edges(triangle) {
            let near = fans.near(edge);
            monitor.work(8 * near.len())?;
            let has_edge = |&&k: &&u32| edge.iter().all(|end| triangles[k as usize].contains(end));
            if near.iter().filter(has_edge).nth(1).is_none() {
                edge.iter().for_each(|&end| is_open[end as usize] = true);
            }
        }
    }
    let open = memory::collected((0..points.len()).filter(|&i| is_open[i]))?;
    let some = triangles.iter().step_by((triangles.len() / 1024) | 1);
    let lengths = some.map(|&triangle| corners(points, triangle)).map(|[a, b, _]| (a - b).norm());
    let gap = (GAP.0 * median(&mut memory::collected(lengths)?)).min(GAP.1);

    let mut welded = memory::collected(0..points.len() as u32)?;
    let tree = PointTree::new(open.len(), |k| points[open[k]], monitor)?;
    // The tree may hold only one of several equal points, so each group is named by the first that it has.
    let reach = gap * gap + f64::MIN_POSITIVE;
    for &i in &open {
        let mut first = usize::MAX;
        tree.search(points[i], reach, |k, _| {
            first = first.min(open[k]);
            reach
        })?;
        welded[i] = welded.get(first).copied().unwrap_or(i as u32);
    }
    triangles.iter_mut().flatten().for_each(|corner| *corner = welded[*corner as usize]);
    triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
    Ok(())
}
