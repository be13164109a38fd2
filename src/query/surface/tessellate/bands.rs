//! The triangles between two parallel rows of vertices that need not match.

use super::gauge::{Gauge, turn};
use crate::query::surface::pairs::{Ranges, paired};
use crate::vector::Vec3;
use crate::{Result, memory};

/// Where a triangle is sampled, in quarters of the way to each corner. The corners come first.
#[rustfmt::skip]
const LATTICE: [[u8; 3]; 15] = [
    [4, 0, 0], [0, 4, 0], [0, 0, 4], [3, 1, 0], [2, 2, 0], [1, 3, 0], [0, 3, 1], [0, 2, 2],
    [0, 1, 3], [1, 0, 3], [2, 0, 2], [3, 0, 1], [2, 1, 1], [1, 2, 1], [1, 1, 2],
];

/// Vertices on a line of constant u or v.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub along: &'a [f64],
    pub held: f64,
    /// The number of its first vertex in the face, and the step to the next.
    pub numbers: (usize, usize),
}

/// A corner of a triangle.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub parameters: [f64; 2],
    pub number: usize,
}

/// Two rows along `axis`, the one with the lower other parameter first.
#[derive(Clone, Copy)]
pub(super) struct Band<'a> {
    pub axis: usize,
    pub rows: [Row<'a>; 2],
}

impl Band<'_> {
    /// Anticlockwise in (u, v). The rows' segments are taken in the order of their middles, so a
    /// parameter that both rows have is joined by an edge.
    pub fn triangles(self) -> impl Iterator<Item = [Corner; 3]> {
        let corner = move |row: usize, place: usize| {
            let Row { along, held, numbers: (first, step) } = self.rows[row];
            Corner {
                parameters: paired(self.axis, along[place], held),
                number: first + place * step,
            }
        };
        let mut places = [0; 2];
        std::iter::from_fn(move || {
            let middles = [0, 1].map(|row| {
                let ends = self.rows[row].along.get(places[row]..places[row] + 2)?;
                Some(ends[0].midpoint(ends[1]))
            });
            let row = match middles {
                [Some(low), Some(high)] => usize::from(high < low),
                _ => middles.iter().position(Option::is_some)?,
            };
            let (low, high) = (corner(0, places[0]), corner(1, places[1]));
            places[row] += 1;
            let next = corner(row, places[row]);
            Some(if self.axis == 0 { [low, next, high] } else { [low, high, next] })
        })
    }

    /// The parameter along the band of the middle of each triangle that fails.
    pub fn faults(self, gauge: &Gauge, face: Ranges) -> Result<Vec<f64>> {
        let mut faults = Vec::new();
        for corners in self.triangles() {
            let corners = corners.map(|corner| corner.parameters);
            if !is_good(gauge, corners, face)? {
                memory::push(&mut faults, corners.iter().map(|uv| uv[self.axis] / 3.0).sum())?;
            }
        }
        Ok(faults)
    }
}

pub(super) fn is_good(gauge: &Gauge, corners: [[f64; 2]; 3], face: Ranges) -> Result<bool> {
    let shares = LATTICE.map(|quarters| quarters.map(|quarter| f64::from(quarter) / 4.0));
    let uv = shares.map(|shares| {
        [0, 1].map(|axis| {
            let t: f64 = shares.iter().zip(corners).map(|(share, uv)| share * uv[axis]).sum();
            t.clamp(face[axis].0, face[axis].1)
        })
    });
    let mut points = [[0.0; 3]; LATTICE.len()];
    gauge.surface.evaluate_many(uv.as_flattened(), 0, points.as_flattened_mut())?;
    let [a, b, c] = [0, 1, 2].map(|corner| Vec3::from(points[corner]));
    let is_far = |([x, y, z], point): ([f64; 3], [f64; 3])| {
        (a * x + b * y + c * z - Vec3::from(point)).norm() > gauge.allowed
    };
    if shares.into_iter().zip(points).any(is_far) {
        return Ok(false);
    }
    let longest = (b - a).norm().max((c - b).norm()).max((a - c).norm());
    let is_narrow = (b - a).cross(&(c - a)).norm() <= gauge.allowed * longest;
    let Some(max_angle) = gauge.max_angle.filter(|_| !is_narrow) else { return Ok(true) };
    let normal = |corner: usize| gauge.normal(corners[corner], face);
    let (a, b, c) = (normal(0)?, normal(1)?, normal(2)?);
    Ok(turn(a, b).max(turn(b, c)).max(turn(c, a)) <= max_angle)
}
