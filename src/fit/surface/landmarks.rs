//! Points that stand for a cloud, evenly where it is dense.

use std::f64::consts::PI;

use crate::monitor::Monitor;
use crate::spatial::{PointTree, median};
use crate::vector::Vec3;
use crate::{Result, memory};

/// About the most that are wanted.
pub(super) const MOST_LANDMARKS: usize = 30_000;
/// The spacing is measured at this many places, to this many neighbours.
const SITES: usize = 500;
const NEIGHBOURS: usize = 12;
/// Points nearer than this fraction of the spacing show only noise between them.
const CROWDED: f64 = 0.4;
/// The radius grows by this factor at a time.
const GROWTH: f64 = 1.5;

pub(super) struct Landmarks<'a> {
    points: &'a [Vec3],
    tree: PointTree<'a>,
    radius: f64,
}

/// The side of the square that each point has, if `count` others are within this squared distance.
pub(super) fn spacing(square: f64, count: usize) -> f64 {
    (PI * square / count as f64).sqrt()
}

impl<'a> Landmarks<'a> {
    pub fn new(points: &'a [Vec3], monitor: &'a Monitor) -> Result<Self> {
        let tree = PointTree::new(points.len(), |i| points[i], monitor)?;
        let sites = points.iter().step_by((points.len() / SITES) | 1);
        let reach = |&point: &Vec3| Ok(tree.nearest::<{ NEIGHBOURS + 1 }>(point)?[NEIGHBOURS].0);
        let usual = spacing(median(&mut memory::try_collected(sites.map(reach))?), NEIGHBOURS);
        let fewer = (0.6 * points.len() as f64 / MOST_LANDMARKS as f64 - 1.0).max(0.0).sqrt();
        Ok(Self { points, tree, radius: (usual * fewer.max(CROWDED)).clamp(1e-5, 1.0) })
    }

    /// The rising indices of points that have all the others near. Each call gives fewer.
    pub fn next(&mut self) -> Result<Vec<u32>> {
        loop {
            let (mut chosen, reach) = (Vec::new(), self.radius * self.radius);
            let mut is_covered = memory::filled(false, self.points.len())?;
            for (i, &point) in self.points.iter().enumerate() {
                if is_covered[i] || chosen.len() > 2 * MOST_LANDMARKS {
                    continue;
                }
                // The tree may lack this point for one that is equal.
                let mut is_repeat = false;
                self.tree.search(point, reach, |k, square| {
                    is_repeat |= square == 0.0 && is_covered[k];
                    is_covered[k] = true;
                    reach
                })?;
                if !is_repeat {
                    memory::push(&mut chosen, i as u32)?;
                }
            }
            self.radius *= GROWTH;
            if chosen.len() <= 2 * MOST_LANDMARKS {
                return Ok(chosen);
            }
        }
    }
}
