//! The triangles round each vertex of a mesh.

use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

pub(super) type Triangle = [u32; 3];

#[inline]
pub(super) fn corners(points: &[Vec3], [a, b, c]: Triangle) -> [Vec3; 3] {
    [points[a as usize], points[b as usize], points[c as usize]]
}

/// The normal, with the area as its length.
#[inline]
pub(super) fn area_vector([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(&(c - a)) / 2.0
}

/// The three edges, each in the triangle's direction.
pub(super) fn edges([a, b, c]: Triangle) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

pub(super) struct Fans {
    starts: Vec<u32>,
    triangles: Vec<u32>,
}

impl Fans {
    pub fn new(vertex_count: usize, triangles: &[Triangle], monitor: &Monitor) -> Result<Self> {
        let (corners, mut starts) =
            (triangles.as_flattened(), memory::filled(0, vertex_count + 2)?);
        for range in monitor.chunks(corners.len(), 8) {
            corners[range?].iter().for_each(|&corner| starts[corner as usize + 2] += 1);
        }
        (2..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        let mut sorted = memory::filled(0, corners.len())?;
        for range in monitor.chunks(corners.len(), 12) {
            for k in range? {
                let next = &mut starts[corners[k] as usize + 1];
                sorted[*next as usize] = k as u32 / 3;
                *next += 1;
            }
        }
        Ok(Self { starts, triangles: sorted })
    }

    pub fn of(&self, vertex: u32) -> &[u32] {
        let [start, end] = [0, 1].map(|k| self.starts[vertex as usize + k] as usize);
        &self.triangles[start..end]
    }

    /// Some triangles, among which are all that have both vertices.
    pub fn near(&self, edge: [u32; 2]) -> &[u32] {
        let [a, b] = edge.map(|vertex| self.of(vertex));
        if a.len() < b.len() { a } else { b }
    }
}
