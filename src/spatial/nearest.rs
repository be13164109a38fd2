//! The points near a place, by a k-d tree.

use std::ops::Range;

use smallvec::SmallVec;

use crate::convert::boxes::Aabb;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

const LEAF_SIZE: usize = 16;
/// Boxes are halved, so by this depth their points are as good as equal.
const MOST_DEPTH: usize = 100;

struct Node {
    bounds: Aabb,
    points: Range<usize>,
    /// The first of two; 0 for a leaf.
    children: usize,
}

pub(crate) struct PointTree<'a> {
    /// Each with its index as it was given.
    points: Vec<(Vec3, u32)>,
    nodes: Vec<Node>,
    monitor: &'a Monitor,
}

impl<'a> PointTree<'a> {
    /// Of points that are equal, it may keep only one.
    pub fn new(count: usize, point: impl Fn(usize) -> Vec3, monitor: &'a Monitor) -> Result<Self> {
        let points = monitor.mapped(count, |i| (point(i), i as u32))?;
        let mut tree = Self { points, nodes: Vec::new(), monitor };
        tree.add_node(0..count)?;
        let mut unsplit = vec![(0, 0)];
        while let Some((index, depth)) = unsplit.pop() {
            let Node { bounds: Aabb { low, high }, ref points, .. } = tree.nodes[index];
            let (points, axis) = (points.clone(), (high - low).imax());
            if points.len() <= LEAF_SIZE {
                continue;
            }
            if depth == MOST_DEPTH || high[axis] - low[axis] < 1e-14 {
                tree.nodes[index].points.end = points.start + 1;
                continue;
            }
            let (wall, mut middle) = (low[axis].midpoint(high[axis]), points.start);
            for range in monitor.chunks(points.len(), 8) {
                for k in range?.map(|k| points.start + k) {
                    let is_low = tree.points[k].0[axis] < wall;
                    tree.points.swap(k, middle);
                    middle += usize::from(is_low);
                }
            }
            tree.nodes[index].children = tree.nodes.len();
            for half in [points.start..middle, middle..points.end] {
                unsplit.push((tree.nodes.len(), depth + 1));
                tree.add_node(half)?;
            }
        }
        Ok(tree)
    }

    fn add_node(&mut self, points: Range<usize>) -> Result<()> {
        let mut bounds = Aabb::EMPTY;
        for range in self.monitor.chunks(points.len(), 8) {
            let some = self.points[points.start..][range?].iter();
            bounds = some.fold(bounds, |bounds, point| bounds.with(point.0));
        }
        memory::push(&mut self.nodes, Node { bounds, points, children: 0 })
    }

    /// Calls `visit` with the index and the squared distance of each point within the square `reach`
    /// of `place`, roughly the nearest first. What it returns is the reach from then on.
    pub fn search(
        &self,
        place: Vec3,
        mut reach: f64,
        mut visit: impl FnMut(usize, f64) -> f64,
    ) -> Result<()> {
        let (mut pending, mut steps) = (SmallVec::<[(usize, f64); MOST_DEPTH + 2]>::new(), 0);
        pending.push((0, 0.0));
        while let Some((index, least)) = pending.pop() {
            let node = &self.nodes[index];
            if least >= reach {
                continue;
            }
            steps += 1;
            if node.children > 0 {
                let [a, b] = [node.children, node.children + 1]
                    .map(|k| (k, self.nodes[k].bounds.squared_distance(place)));
                let (near, far) = if a.1 < b.1 { (a, b) } else { (b, a) };
                pending.push(far);
                pending.push(near);
                continue;
            }
            for (point, i) in &self.points[node.points.clone()] {
                let square = (point - place).norm_squared();
                if square < reach {
                    reach = visit(*i as usize, square);
                }
            }
        }
        self.monitor.work(40 * steps)
    }

    /// The `K` nearest points, each as its squared distance and its index; infinite where there are
    /// fewer.
    pub fn nearest<const K: usize>(&self, place: Vec3) -> Result<[(f64, usize); K]> {
        let mut found = [(f64::INFINITY, 0); K];
        self.search(place, f64::INFINITY, |i, square| {
            let rank = found.partition_point(|other| other.0 <= square);
            found[rank..].rotate_right(1);
            found[rank] = (square, i);
            found[K - 1].0
        })?;
        Ok(found)
    }
}
