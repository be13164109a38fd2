//! A mesh that can grow caps, and knows which of its vertices are in one place.

use super::Step;
use crate::io::write::job::unpacked;
use crate::vector::{Placement, Vec3};
use crate::{Mesh, Result, memory, shared};

pub(in crate::io::write) struct Skin {
    pub points: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[usize; 3]>,
    /// Of the surface's own vertices, which come first.
    pub parameters: Vec<[f64; 2]>,
    pub placement: Placement,
}

impl Skin {
    pub fn of(mesh: &Mesh) -> Result<Self> {
        let triangles = mesh.triangles().as_chunks::<3>().0.iter();
        Ok(Self {
            points: memory::collected(unpacked(mesh.points(), 3))?,
            normals: memory::collected(unpacked(mesh.normals(), 3))?,
            triangles: memory::collected(
                triangles.map(|corners| corners.map(|corner| corner as usize)),
            )?,
            parameters: memory::copied(mesh.parameters().as_chunks().0)?,
            placement: Placement::of(mesh.points(), 3),
        })
    }

    pub(super) fn add_vertex(&mut self, point: Vec3, normal: Vec3) -> Result<usize> {
        memory::push(&mut self.points, point)?;
        memory::push(&mut self.normals, normal).map(|()| self.points.len() - 1)
    }

    /// The edges of the surface's mesh that have one triangle, between the first vertices in each place.
    pub fn free_steps(&self) -> Result<Vec<Step>> {
        let place =
            |vertex: usize| <[f64; 3]>::from(self.points[vertex]).map(|x| (x + 0.0).to_bits());
        let mut order = memory::collected(0..self.points.len())?;
        shared::sort_by(&mut order, |&a, &b| (place(a), a).cmp(&(place(b), b)))?;
        let mut welded = memory::filled(0, order.len())?;
        for group in order.chunk_by(|&a, &b| place(a) == place(b)) {
            group.iter().for_each(|&vertex| welded[vertex] = group[0]);
        }
        let edges = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut edges = memory::collected(edges)?;
        let key = |&[a, b]: &[usize; 2]| (welded[a].min(welded[b]), welded[a].max(welded[b]));
        shared::sort_by(&mut edges, |a, b| key(a).cmp(&key(b)))?;
        let free = edges.chunk_by(|a, b| key(a) == key(b)).filter(|group| group.len() == 1);
        memory::collected(free.map(|group| Step {
            vertices: group[0].map(|vertex| welded[vertex]),
            parameters: group[0].map(|vertex| self.parameters[vertex]),
        }))
    }

    /// A triangle in local coordinates.
    pub(super) fn local(&self, corners: [usize; 3]) -> [Vec3; 3] {
        corners.map(|corner| self.placement.to_local(self.points[corner]))
    }

    /// In local coordinates, and negative if the triangles face inwards.
    pub(super) fn relative_volume(&self) -> f64 {
        self.triangles
            .iter()
            .map(|&corners| self.local(corners))
            .map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0)
            .sum()
    }

    pub(super) fn turn_over(&mut self) {
        self.triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
        self.normals.iter_mut().for_each(|normal| *normal = -*normal);
    }
}
