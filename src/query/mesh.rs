//! The result of a tessellation.

use std::sync::Arc;

/// A polyline along a curve, or triangles over a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    dimension: usize,
    /// A long curve keeps those of its last polyline.
    vertices: Arc<Vertices>,
    normals: Vec<f64>,
    triangles: Vec<u32>,
}

/// Packed points, and the parameters of each.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Vertices {
    pub points: Vec<f64>,
    pub parameters: Vec<f64>,
}

impl Mesh {
    pub(crate) fn polyline(dimension: usize, vertices: Arc<Vertices>) -> Self {
        Self { dimension, vertices, normals: Vec::new(), triangles: Vec::new() }
    }

    /// A triangle mesh in 3D, with a `u, v` pair and a normal for each point.
    pub(crate) fn triangulated(
        points: Vec<f64>,
        parameters: Vec<f64>,
        normals: Vec<f64>,
        triangles: Vec<u32>,
    ) -> Self {
        Self {
            dimension: 3,
            vertices: Arc::new(Vertices { points, parameters }),
            normals,
            triangles,
        }
    }

    /// The number of coordinates in a point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of points.
    pub fn vertex_count(&self) -> usize {
        self.vertices.points.len() / self.dimension
    }

    /// The number of triangles: none in a polyline.
    pub fn triangle_count(&self) -> usize {
        self.triangles.len() / 3
    }

    /// The vertices, packed; those of a polyline are in order along it.
    pub fn points(&self) -> &[f64] {
        &self.vertices.points
    }

    /// For each vertex, its `t` on the curve or its `u` and `v` on the surface.
    pub fn parameters(&self) -> &[f64] {
        &self.vertices.parameters
    }

    /// The surface's unit normal at each vertex, packed; empty for a polyline.
    pub fn normals(&self) -> &[f64] {
        &self.normals
    }

    /// Three vertex indices for each triangle, anticlockwise about the normal; empty for a polyline.
    pub fn triangles(&self) -> &[u32] {
        &self.triangles
    }
}
