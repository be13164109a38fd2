//! Tools: surfaces and meshes

use super::curve::ProxCurve;
use super::curves::ProxCurves;
use super::guard::{Outcome, guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{handle, input, new_handle, packed_points};
use super::surface::ProxSurface;
use super::tool_common::*;
use crate::{Curve, MAX_TRIANGLES, Projection};

/// # Safety
/// `pointer` is NULL, or valid for three doubles.
unsafe fn vector(pointer: *const f64, name: &'static str) -> Outcome<[f64; 3]> {
    // SAFETY: promised by the caller.
    unsafe { handle(pointer.cast(), name) }.copied()
}

/// The surface at `distance` along the normal, as a plain B-spline with the same parameters and trim.
///
/// PROX_ERROR_DEGENERATE: the face has a crease, or is hollow on that side with a radius below the distance. The message
/// has the radius and its place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_offset(
    surface: *const ProxSurface,
    distance: f64,
    options: *const ProxToolOptions,
    result: *mut *mut ProxSurface,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            hand_over((result, deviation), ProxSurface, || {
                with_options(options, 0, |options| {
                    Ok(handle(surface, "surface")?.0.offset(distance, options)?)
                })
            })
        })
    }
}

/// Projects a curve on the face along the normals of that. It is cut where it leaves the face, where its closest point
/// jumps, and at the seam of a closed surface that is not periodic. Each piece keeps the curve's parameters, in space and
/// in (u, v), where it runs on beyond the domain across a periodic seam. The deviation also holds between those two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_project(
    surface: *const ProxSurface,
    curve: *const ProxCurve,
    options: *const ProxToolOptions,
    curves: *mut *mut ProxCurves,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curves, "curves", || {
                with_options(options, 0, |options| {
                    let Projection { curves, in_domain, deviation } = handle(curve, "curve")?
                        .0
                        .project(&handle(surface, "surface")?.0, options)?;
                    Ok(ProxCurves { curves, in_domain, deviation, ..ProxCurves::default() })
                })
            })
        })
    }
}

/// The curves in which the plane through `origin` cuts the face, as light B-splines in space. One that goes round a
/// closed surface is closed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_section(
    surface: *const ProxSurface,
    origin: *const f64,
    normal: *const f64,
    options: *const ProxToolOptions,
    curves: *mut *mut ProxCurves,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curves, "curves", || {
                with_options(options, 0, |options| {
                    Ok(handle(surface, "surface")?
                        .0
                        .section(vector(origin, "origin")?, vector(normal, "normal")?, options)?
                        .into())
                })
            })
        })
    }
}

/// The same for a mesh of 3D points, with three indices for each triangle. With a tolerance the curves are light fits,
/// and otherwise the polylines themselves. Vertices that are equal count as one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_section_of_mesh(
    points: *const f64,
    point_count: usize,
    triangles: *const u32,
    triangle_count: usize,
    origin: *const f64,
    normal: *const f64,
    options: *const ProxToolOptions,
    curves: *mut *mut ProxCurves,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curves, "curves", || {
                with_options(options, 0, |options| {
                    if triangle_count > MAX_TRIANGLES {
                        return Err(error!(
                            Limit,
                            "triangle_count is {triangle_count}; the limit is {MAX_TRIANGLES}"
                        )
                        .into());
                    }
                    let points = packed_points(points, point_count, 3, "points")?;
                    let triangles = input(triangles, 3 * triangle_count, "triangles")?;
                    let (origin, normal) = (vector(origin, "origin")?, vector(normal, "normal")?);
                    Ok(Curve::section_of_mesh(points, triangles, origin, normal, options)?.into())
                })
            })
        })
    }
}
