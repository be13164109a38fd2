//! The convex hull of a few thousand points, as a fence that stops moves.

use super::data::resolution;
use crate::vector::{Placement, Vec3, padded};
use crate::{Result, memory};

/// A move may end this fraction of the size outside the hull, or rounding would block moves along it.
const SLACK: f64 = 1e-12;
/// Steps of the integer grid to a unit. Determinants of differences within ±2 units fit an `i128`.
const GRID: f64 = (1u64 << 40) as f64;

/// The hull of points that may fill a solid, a plane, a line or one point.
pub(super) struct Hull {
    placement: Placement,
    /// Orthonormal directions in which the hull has any extent.
    axes: Vec<Vec3>,
    /// Each side's outward unit normal, and how far the local points reach along it.
    sides: Vec<(Vec3, f64)>,
    slack: f64,
}

impl Hull {
    pub fn new(points: &[f64], dimension: usize) -> Result<Self> {
        let placement = Placement::of(points, dimension);
        let slack = (SLACK * placement.size + resolution(placement)) / placement.scale;
        let local = memory::collected(
            points.chunks_exact(dimension).map(|point| placement.to_local(padded(point))),
        )?;
        let frame = Frame::spanning(&local, slack);

        // Apexes off a flat set make it a solid whose cut with the plane or line is the flat hull.
        let mut grid = memory::with_capacity(4 + local.len())?;
        grid.extend(frame.corners.iter().map(|&corner| frame.to_grid(local[corner])));
        grid.extend(
            (frame.axes.len()..3)
                .map(|axis| std::array::from_fn(|i| if i == axis { GRID as i128 } else { 0 })),
        );
        grid.extend(local.iter().map(|&point| frame.to_grid(point)));
        let normals =
            facets(&grid)?.into_iter().filter_map(|facet| frame.unit_normal(facet.normal));
        let reach =
            |normal: Vec3| local.iter().map(|point| normal.dot(point)).fold(f64::MIN, f64::max);
        let sides = memory::collected(normals.map(|normal| (normal, reach(normal))))?;
        Ok(Self { placement, axes: frame.axes.iter().map(|axis| axis.0).collect(), sides, slack })
    }

    /// The part of `step` that a point at `from`, in the hull, can make without leaving it.
    pub fn clip(&self, from: Vec3, mut step: Vec3) -> Vec3 {
        if self.axes.len() < 3 {
            step = self.axes.iter().map(|axis| axis * axis.dot(&step)).sum();
        }
        let (start, local_step) = (self.placement.to_local(from), step / self.placement.scale);
        let mut fraction = 1.0f64;
        for (normal, reach) in &self.sides {
            let (room, advance) = (reach - normal.dot(&start), normal.dot(&local_step));
            if advance > 0.0 && advance > room + self.slack {
                fraction = fraction.min(room.max(0.0) / advance);
            }
        }
        step * fraction
    }
}

/// Coordinates in which the points are about as thick in each direction that they span.
struct Frame {
    origin: Vec3,
    /// A direction, and the furthest that a point is from the origin along it.
    axes: Vec<(Vec3, f64)>,
    /// The origin's index, and those of the points that gave the axes.
    corners: Vec<usize>,
}

impl Frame {
    fn spanning(points: &[Vec3], least_extent: f64) -> Self {
        let mut frame = Self { origin: points[0], axes: Vec::new(), corners: vec![0] };
        while frame.axes.len() < 3 {
            let rest = |vector: Vec3| {
                frame.axes.iter().fold(vector, |rest, (axis, _)| rest - axis * axis.dot(&rest))
            };
            let across = |index: usize| rest(points[index] - frame.origin);
            let furthest = (0..points.len())
                .max_by(|&a, &b| across(a).norm().total_cmp(&across(b).norm()))
                .unwrap_or(0);
            // A thin direction is mostly cancellation, and needs a second pass to be orthogonal.
            let direction = rest(across(furthest));
            let extent = direction.norm();
            if extent <= least_extent {
                break;
            }
            frame.axes.push((direction / extent, extent));
            frame.corners.push(furthest);
        }
        frame
    }

    fn to_grid(&self, point: Vec3) -> [i128; 3] {
        let along = |&(axis, extent): &(Vec3, f64)| axis.dot(&(point - self.origin)) / extent;
        std::array::from_fn(|i| (self.axes.get(i).map_or(0.0, along) * GRID).round() as i128)
    }

    /// A grid normal in local coordinates; `None` for the side in which a flat hull lies.
    fn unit_normal(&self, normal: [i128; 3]) -> Option<Vec3> {
        let parts = self
            .axes
            .iter()
            .zip(normal)
            .map(|((axis, extent), part)| axis * (part as f64 / extent));
        parts.sum::<Vec3>().try_normalize(0.0)
    }
}

/// A triangle of the hull, anticlockwise from outside.
struct Facet {
    corners: [usize; 3],
    normal: [i128; 3],
}

impl Facet {
    fn new(points: &[[i128; 3]], corners: [usize; 3]) -> Self {
        let [a, b, c] = corners.map(|corner| points[corner]);
        let cross =
            |i: usize, j: usize| (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
        Self { corners, normal: [cross(1, 2), cross(2, 0), cross(0, 1)] }
    }

    fn faces(&self, points: &[[i128; 3]], index: usize) -> bool {
        (0..3)
            .map(|i| self.normal[i] * (points[index][i] - points[self.corners[0]][i]))
            .sum::<i128>()
            > 0
    }
}

/// Grows the hull a point at a time from the first four, which have positive volume. The arithmetic
/// is exact, so the coplanar and repeated points of control polygons need no special case.
fn facets(points: &[[i128; 3]]) -> Result<Vec<Facet>> {
    // No hull has more triangles than this.
    let mut facets = memory::with_capacity(2 * points.len())?;
    facets.extend(
        [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]].map(|corners| Facet::new(points, corners)),
    );
    let mut edges = memory::with_capacity(6 * points.len())?;
    for index in 4..points.len() {
        edges.clear();
        for Facet { corners: [a, b, c], .. } in
            facets.extract_if(.., |facet| facet.faces(points, index))
        {
            edges.extend([(a, b), (b, c), (c, a)]);
        }
        edges.sort_unstable();
        let horizon = edges.iter().filter(|&&(a, b)| edges.binary_search(&(b, a)).is_err());
        facets.extend(horizon.map(|&(a, b)| Facet::new(points, [a, b, index])));
    }
    Ok(facets)
}
