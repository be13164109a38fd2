//! The triangle of a mesh that is nearest to a place.

use smallvec::SmallVec;

use super::polyline::off_segment;
use crate::convert::boxes::{Aabb, BoxTree, Branch};
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory, shared};

const LEAF: usize = 4;

/// The weights of the corners that give the foot of `point` on their plane; `None` if they have none.
#[inline]
pub(crate) fn barycentric(point: Vec3, [a, b, c]: [Vec3; 3]) -> Option<[f64; 3]> {
    let normal = (b - a).cross(&(c - a));
    let square = normal.norm_squared();
    let fraction = |from: Vec3, to: Vec3| (from - point).cross(&(to - point)).dot(&normal) / square;
    let (first, second) = (fraction(b, c), fraction(c, a));
    (square > 1e-12 * (b - a).norm_squared() * (c - a).norm_squared()).then_some([
        first,
        second,
        1.0 - first - second,
    ])
}

/// The step to `point` from the nearest point of a triangle.
#[inline]
pub(crate) fn off_triangle(point: Vec3, corners: [Vec3; 3]) -> Vec3 {
    match barycentric(point, corners) {
        Some(weights) if weights.iter().all(|&weight| weight >= 0.0) => {
            point - (0..3).map(|k| corners[k] * weights[k]).sum::<Vec3>()
        }
        _ => {
            let offs = [0, 1, 2].map(|k| off_segment(point, corners[k], corners[(k + 1) % 3]));
            let nearer = |a: Vec3, b: Vec3| if b.norm_squared() < a.norm_squared() { b } else { a };
            nearer(nearer(offs[0], offs[1]), offs[2])
        }
    }
}

/// Whether an edge of `one` passes through `other`, with both its ends more than a quarter of `error` off it.
pub(crate) fn pierces(one: [Vec3; 3], other: [Vec3; 3], error: f64) -> bool {
    let Some(normal) = (other[1] - other[0]).cross(&(other[2] - other[0])).try_normalize(0.0)
    else {
        return false;
    };
    let heights = one.map(|corner| (corner - other[0]).dot(&normal));
    (0..3).map(|k| (k, (k + 1) % 3)).any(|(a, b)| {
        let is_through =
            heights[a] * heights[b] < 0.0 && heights[a].abs().min(heights[b].abs()) > 0.25 * error;
        is_through && {
            let point = one[a].lerp(&one[b], heights[a] / (heights[a] - heights[b]));
            (0..3).all(|k| {
                (other[(k + 1) % 3] - other[k]).cross(&(point - other[k])).dot(&normal) > 0.0
            })
        }
    })
}

/// Boxes round triangles that follow a space-filling curve.
pub(crate) struct FacetTree<'a> {
    points: &'a [Vec3],
    triangles: Vec<[u32; 3]>,
    boxes: BoxTree,
    monitor: &'a Monitor,
}

impl<'a> FacetTree<'a> {
    /// Of one triangle or more.
    pub fn new(points: &'a [Vec3], triangles: &[[u32; 3]], monitor: &'a Monitor) -> Result<Self> {
        let corners = |triangle: &[u32; 3]| triangle.map(|corner| points[corner as usize]);
        let bounds = Aabb::around(triangles.iter().flat_map(corners));
        let side = (bounds.high - bounds.low).max() + f64::MIN_POSITIVE;
        let mut keyed = monitor.mapped(triangles.len(), |k| {
            let middle = corners(&triangles[k]).iter().sum::<Vec3>() / 3.0;
            (morton((middle - bounds.low) / side), triangles[k])
        })?;
        monitor.charge(60 * keyed.len());
        shared::sort_by(&mut keyed, |a, b| a.0.cmp(&b.0))?;
        let triangles = memory::collected(keyed.iter().map(|pair| pair.1))?;
        let leaves = triangles.chunks(LEAF).map(|leaf| Aabb::around(leaf.iter().flat_map(corners)));
        Ok(Self { points, boxes: BoxTree::new(leaves)?, triangles, monitor })
    }

    /// The squared distance of the nearest triangle, and that triangle. It settles for any whose
    /// square is `enough` or less.
    pub fn nearest(&self, place: Vec3, enough: f64) -> Result<(f64, [u32; 3])> {
        let (mut best, mut steps) = ((f64::INFINITY, self.triangles[0]), 0);
        let mut pending = SmallVec::<[(Branch, f64); 32]>::new();
        pending.push((Branch::over(self.triangles.len().div_ceil(LEAF)), 0.0));
        while let Some((branch, least)) = pending.pop().filter(|_| best.0 > enough) {
            if least >= best.0 {
                continue;
            }
            steps += 1;
            if let Some(halves) = branch.halves() {
                let [a, b] =
                    halves.map(|half| (half, self.boxes.bounds(half).squared_distance(place)));
                let (near, far) = if a.1 < b.1 { (a, b) } else { (b, a) };
                pending.push(far);
                pending.push(near);
                continue;
            }
            for &triangle in self.triangles[LEAF * branch.first..].iter().take(LEAF) {
                let off = off_triangle(place, triangle.map(|corner| self.points[corner as usize]));
                if off.norm_squared() < best.0 {
                    best = (off.norm_squared(), triangle);
                }
            }
        }
        self.monitor.work(60 * steps).map(|()| best)
    }
}

/// The place along Morton's curve of a point of the unit cube.
fn morton(point: Vec3) -> u64 {
    let spread = |x: f64| {
        let steps =
            [(16, 0xff00_00ff), (8, 0xf0_0f00_f00f), (4, 0x0c30_c30c_30c3), (2, 0x2492_4924_9249)];
        steps.iter().fold((x * 65535.0) as u64, |bits, (by, mask)| (bits | bits << by) & mask)
    };
    spread(point.x) | spread(point.y) << 1 | spread(point.z) << 2
}
