//! Meshes and clouds. Each reader gives vertices and polygons, which become welded triangles here.
//!
//! The kept crates for STL and OFF read text in single precision, which moves a surveyed point by
//! decimetres. That for OBJ drops the vertices of a cloud, and that for PCD panics on a wrong count.
//! So only PLY's header is read by a crate.

pub(super) mod obj;
pub(super) mod off;
pub(super) mod pcd;
pub(super) mod ply;
mod polygon;
mod records;
pub(super) mod stl;

use std::collections::HashMap;

use super::contents::Contents;
use crate::vector::padded;
use crate::{MAX_POINTS, MAX_TRIANGLES, Result, memory};

/// Gives equal points one index, in the order in which they first come.
struct Welder {
    contents: Contents,
    indices: HashMap<[u64; 3], u32>,
}

impl Welder {
    fn new() -> Self {
        Self { contents: Contents::new(3), indices: HashMap::new() }
    }

    fn index(&mut self, point: [f64; 3]) -> Result<u32> {
        if !point.iter().all(|x| x.is_finite()) {
            fail!(Format, "a vertex of the mesh is {point:?}, which is no point");
        }
        self.indices
            .try_reserve(1)
            .map_err(|_| error!(Memory, "could not allocate the vertices"))?;
        // The sum turns -0 into 0.
        let (key, next) = (point.map(|x| (x + 0.0).to_bits()), self.contents.count() as u32);
        let index = *self.indices.entry(key).or_insert(next);
        if index == next {
            self.contents.push(point)?;
        }
        Ok(index)
    }

    /// Adds a triangle, unless welding has left it only an edge.
    fn triangle(&mut self, [a, b, c]: [u32; 3]) -> Result<()> {
        let triangles = &mut self.contents.triangles;
        if triangles.len() == 3 * MAX_TRIANGLES {
            fail!(Limit, "the mesh has more than the limit of {MAX_TRIANGLES} triangles");
        }
        if a != b && b != c && c != a {
            memory::reserve(triangles, 3)?;
            triangles.extend([a, b, c]);
        }
        Ok(())
    }
}

/// Faces by the indices of their vertices, which may come later in the file.
#[derive(Default)]
struct Faces {
    corners: Vec<u32>,
    /// Where each face ends in `corners`.
    ends: Vec<u32>,
}

impl Faces {
    /// Adds the vertex `index`, from 0, to the face that is being read.
    fn corner(&mut self, index: f64) -> Result<()> {
        if index.fract() != 0.0 || !(0.0..MAX_POINTS as f64).contains(&index) {
            fail!(Format, "face {} has a vertex that the file lacks", self.ends.len() + 1);
        }
        memory::push(&mut self.corners, index as u32)
    }

    fn end_face(&mut self) -> Result<()> {
        if self.corners.len() == self.ends.last().map_or(0, |&end| end as usize) {
            fail!(Format, "face {} has no vertices: is a count wrong?", self.ends.len() + 1);
        }
        memory::push(&mut self.ends, self.corners.len() as u32)
    }

    /// The mesh on these `vertices`. Without faces they are a cloud, and stay as they are.
    fn on(mut self, vertices: Contents) -> Result<Contents> {
        if self.corners.is_empty() {
            return Ok(vertices);
        }
        let mut welder = Welder::new();
        let mut welded = memory::with_capacity(vertices.count())?;
        for &point in vertices.values.as_chunks().0 {
            welded.push(welder.index(point)?);
        }
        let mut start = 0;
        for (number, &end) in (1u32..).zip(&self.ends) {
            let face = &mut self.corners[start..end as usize];
            for corner in face.iter_mut() {
                *corner = *welded.get(*corner as usize).ok_or_else(|| {
                    error!(
                        Format,
                        "face {number} has a vertex past the {} that there are",
                        welded.len()
                    )
                })?;
            }
            match *face {
                [a, b, c] => welder.triangle([a, b, c])?,
                [_] | [_, _] => {}
                _ => {
                    let point = |&corner: &u32| padded(welder.contents.point(corner as usize));
                    let outline = memory::collected(face.iter().map(point))?;
                    let triangles = polygon::triangles(&outline)
                        .map_err(|error| error.within(format_args!("face {number}")))?;
                    for triangle in triangles {
                        welder.triangle(triangle.map(|corner| face[corner]))?;
                    }
                }
            }
            start = end as usize;
        }
        Ok(welder.contents)
    }
}
