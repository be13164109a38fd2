//! Meshes: the result of a tessellation

use super::extensible::{Extensible, StructOutput};
use super::guard::guard;
use super::library::{ProxError, ProxStatus};
use super::pointers::{free_handle, handle, null_if_empty};
use crate::Mesh;

/// A polyline along a curve, or triangles over a surface. It does not change, and outlives its shape.
pub struct ProxMesh(pub(super) Mesh);

/// A mesh's arrays. The pointers are borrowed until prox_mesh_free.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxMeshView {
    /// Set this to sizeof(ProxMeshView).
    pub struct_size: usize,
    /// The number of points.
    pub vertex_count: usize,
    /// 0 for a polyline.
    pub triangle_count: usize,
    /// The number of coordinates in a point.
    pub dimension: usize,
    /// The vertices, packed. Those of a polyline are in order along it.
    pub points: *const f64,
    /// For each vertex its t, or its u and v.
    pub parameters: *const f64,
    /// The surface's unit normal at each vertex, packed. NULL for a polyline.
    pub normals: *const f64,
    /// Three vertex indices for each triangle, anticlockwise about the normal. NULL for a polyline.
    pub triangles: *const u32,
}

// SAFETY: it is `repr(C)`, starts with its size, and holds only sizes and raw pointers, with no padding.
unsafe impl Extensible for ProxMeshView {}

/// Fills `view` with the mesh's counts and arrays. Nothing is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_mesh_view(
    mesh: *const ProxMesh,
    view: *mut ProxMeshView,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let mesh = &handle(mesh, "mesh")?.0;
            StructOutput::new(view, "view")?.write(ProxMeshView {
                struct_size: 0,
                vertex_count: mesh.vertex_count(),
                triangle_count: mesh.triangle_count(),
                dimension: mesh.dimension(),
                points: null_if_empty(mesh.points()),
                parameters: null_if_empty(mesh.parameters()),
                normals: null_if_empty(mesh.normals()),
                triangles: null_if_empty(mesh.triangles()),
            });
            Ok(())
        })
    }
}

/// Frees a mesh, and with it the arrays of its views. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_mesh_free(mesh: *mut ProxMesh) {
    // SAFETY: the caller gives up a live handle, or passes NULL.
    unsafe { free_handle(mesh) }
}
