//! Gathers the faces' triangles into one mesh.

use crate::query::tessellation::check_vertex_count;
use crate::vector::Vec3;
use crate::{Mesh, Result, host, memory};

/// Two faces share a vertex if their normals there are closer than this.
const SAME_NORMAL: f64 = 1e-7;
const UNUSED: u32 = u32::MAX;

struct Vertex {
    parameters: [f64; 2],
    point: Vec3,
    /// Zero where the surface has none.
    normal: Vec3,
}

#[derive(Default)]
pub(super) struct Output {
    vertices: Vec<Vertex>,
    /// Those that another side or face may have too.
    on_rims: Vec<usize>,
    triangles: Vec<[u32; 3]>,
}

impl Output {
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub fn add_vertex(&mut self, parameters: [f64; 2], point: Vec3, normal: Vec3) -> Result<()> {
        check_vertex_count(self.vertices.len() + 1)?;
        memory::push(&mut self.vertices, Vertex { parameters, point, normal })
    }

    pub fn add_rim_vertex(
        &mut self,
        parameters: [f64; 2],
        point: Vec3,
        normal: Vec3,
    ) -> Result<()> {
        memory::push(&mut self.on_rims, self.vertices.len())?;
        self.add_vertex(parameters, point, normal)
    }

    /// A triangle with two corners in one point is left out: its neighbours close over it.
    pub fn add_triangle(&mut self, corners: [usize; 3]) -> Result<()> {
        let [a, b, c] = corners.map(|corner| self.vertices[corner].point);
        if a == b || b == c || c == a {
            return Ok(());
        }
        memory::push(&mut self.triangles, corners.map(|corner| corner as u32))
    }

    /// `None` if there are no triangles.
    pub fn into_mesh(mut self) -> Result<Option<Mesh>> {
        self.merge_rims()?;
        self.fill_normals()?;
        if self.triangles.is_empty() {
            return Ok(None);
        }
        let mut numbers = memory::filled(UNUSED, self.vertices.len())?;
        for part in host::parts(&self.triangles) {
            part?.as_flattened().iter().for_each(|&corner| numbers[corner as usize] = 0);
        }
        let mut points = memory::with_capacity(3 * numbers.len())?;
        let mut normals = memory::with_capacity(3 * numbers.len())?;
        let mut parameters = memory::with_capacity(2 * numbers.len())?;
        for (vertex, number) in self.vertices.iter().zip(&mut numbers) {
            if *number != UNUSED {
                *number = (points.len() / 3) as u32;
                memory::extend(&mut points, vertex.point.as_slice())?;
                normals.extend_from_slice(vertex.normal.as_slice());
                parameters.extend(vertex.parameters);
            }
        }
        renumber(&mut self.triangles, &numbers)?;
        Ok(Some(Mesh::triangulated(points, parameters, normals, self.triangles.into_flattened())))
    }

    /// Makes the triangles use one of the vertices that have the same parameters and normal.
    fn merge_rims(&mut self) -> Result<()> {
        let vertices = &self.vertices;
        let place = |index: usize| vertices[index].parameters.map(|t| (t + 0.0).to_bits());
        self.on_rims.sort_unstable_by_key(|&index| (place(index), index));
        let mut kept = memory::collected(0..vertices.len() as u32)?;
        for group in self.on_rims.chunk_by(|&a, &b| place(a) == place(b)) {
            for (position, &index) in group.iter().enumerate() {
                let is_alike = |other: &&usize| {
                    (vertices[**other].normal - vertices[index].normal).norm() < SAME_NORMAL
                };
                kept[index] = kept[*group[..position].iter().find(is_alike).unwrap_or(&index)];
            }
        }
        renumber(&mut self.triangles, &kept)
    }

    /// Where the surface has no area, a vertex takes the normal of a neighbour or, failing that, any.
    fn fill_normals(&mut self) -> Result<()> {
        let is_known = |normal: &Vec3| *normal != Vec3::zeros();
        let any =
            self.vertices.iter().map(|vertex| vertex.normal).find(is_known).ok_or_else(no_area)?;
        if self.vertices.iter().all(|vertex| is_known(&vertex.normal)) {
            return Ok(());
        }
        for corners in &self.triangles {
            host::work(20)?;
            let normals = corners.map(|corner| self.vertices[corner as usize].normal);
            let known = normals.into_iter().find(is_known).unwrap_or_default();
            for (&corner, _) in corners.iter().zip(normals).filter(|(_, normal)| !is_known(normal))
            {
                self.vertices[corner as usize].normal = known;
            }
        }
        let unknown = self.vertices.iter_mut().filter(|vertex| !is_known(&vertex.normal));
        unknown.for_each(|vertex| vertex.normal = any);
        Ok(())
    }
}

fn renumber(triangles: &mut [[u32; 3]], numbers: &[u32]) -> Result<()> {
    triangles.chunks_mut(host::PART).try_for_each(|part| {
        part.as_flattened_mut().iter_mut().for_each(|corner| *corner = numbers[*corner as usize]);
        host::work(8 * part.len())
    })
}

pub(super) fn no_area() -> crate::Error {
    error!(Degenerate, "the surface has no area: it is a curve or a point")
}
