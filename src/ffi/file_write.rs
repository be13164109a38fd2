//! Files: writing for CAD
//!
//! A plain B-spline whose degree the format takes is written exactly, and any other shape within the
//! tolerance. A format that cannot hold the shape is PROX_ERROR_UNSUPPORTED.

use super::c_char;

use super::curve::ProxCurve;
use super::curves::ProxCurves;
use super::extensible::{Extensible, StructOutput, read_options};
use super::file_common::*;
use super::fit_common::unless_zero;
use super::guard::{Outcome, guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{
    counted, free_handle, handle, input, new_handle, optional_slot, packed_points,
};
use super::surface::ProxSurface;
use crate::io::{self, Encoded, Subject, WriteOptions};

/// As many as a file that is read may have.
const MAX_TRIANGLES: usize = 2 * crate::MAX_POINTS;

/// A file in memory. It does not change, and outlives its shape.
pub struct ProxFile(Encoded);

/// How to write a file.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxWriteOptions {
    pub struct_size: usize,
    /// The shape's name, in UTF-8. NULL: that of the file.
    pub title: *const c_char,
    /// Curves only: parameters at which the point and the tangent stay exact.
    pub keep: *const f64,
    /// How many there are.
    pub keep_count: usize,
    /// The points that the shape was fitted to, packed. A picture shows them and their distances.
    pub data: *const f64,
    /// How many there are.
    pub point_count: usize,
    /// How far the file's shape may be from this one. 0: 1e-7 of its size in STEP and IGES, 1e-5 in a
    /// cubic DXF and in lines and arcs, and 2e-4 in a mesh.
    pub tolerance: f64,
    /// The tolerance of the fit, which a picture draws among the distances.
    pub fit_tolerance: f64,
    pub units: ProxUnit,
    /// 0: 3 in DXF, and 12 in STEP and IGES.
    pub max_degree: u32,
    /// Three indices into `data` for each face, if that is a mesh. A picture paints its facets.
    pub triangles: *const u32,
    /// How many triangles there are.
    pub triangle_count: usize,
    /// 1 caps the open ends of a tube: STEP then holds a solid, IGES its faces, and OBJ and STL a
    /// watertight mesh. Any other face is PROX_ERROR_UNSUPPORTED.
    pub solid: u32,
    /// 1 makes DXF hold each curve as a polyline of tangent lines and arcs, and not as a spline.
    pub arcs: u32,
    /// The feed rate of G-code, in units a minute. 0: 100 mm or 4 inches.
    pub feed: f64,
}

// SAFETY: `repr(C)` numbers and pointers that start with the size, leave no padding, and may all be zero.
unsafe impl Extensible for ProxWriteOptions {}

/// A file's content, which is borrowed until prox_file_free.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxFileView {
    /// Set this to sizeof(ProxFileView).
    pub struct_size: usize,
    /// No NUL follows them.
    pub bytes: *const u8,
    /// How many there are.
    pub length: usize,
    /// Always 0.
    pub reserved: usize,
    /// A bound on the distance from the shape to what the file holds.
    pub deviation: f64,
}

// SAFETY: it is `repr(C)`, starts with its size, and holds only numbers and a raw pointer. Where pointers
// have 4 bytes, `reserved` fills what would be padding.
unsafe impl Extensible for ProxFileView {}

/// # Safety
/// `options` and its pointers follow the header's rules during `'a`.
unsafe fn core_options<'a>(
    options: *const ProxWriteOptions,
    dimension: usize,
) -> Outcome<WriteOptions<'a>> {
    // SAFETY: all passed on as they came.
    unsafe {
        let given = read_options(options, "options")?;
        for (name, value) in [("solid", given.solid), ("arcs", given.arcs)] {
            if value > 1 {
                return Err(
                    error!(Unsupported, "options->{name} is {value}; it must be 0 or 1").into()
                );
            }
        }
        if given.triangle_count > MAX_TRIANGLES {
            let count = given.triangle_count;
            return Err(error!(
                Limit,
                "options->triangle_count is {count}; the limit is {MAX_TRIANGLES}"
            )
            .into());
        }
        Ok(WriteOptions {
            triangles: input(given.triangles, 3 * given.triangle_count, "options->triangles")?,
            solid: given.solid == 1,
            arcs: given.arcs == 1,
            feed: unless_zero(given.feed),
            tolerance: unless_zero(given.tolerance),
            units: UNITS.value("options->units", given.units)?,
            title: optional_text(given.title, "options->title")?,
            max_degree: unless_zero(given.max_degree as usize),
            keep: counted(given.keep, given.keep_count, "options->keep", "options->keep_count")?,
            data: packed_points(given.data, given.point_count, dimension, "options->data")?,
            weights: None,
            fit_tolerance: unless_zero(given.fit_tolerance),
        })
    }
}

/// # Safety
/// `path` and `deviation` follow the header's rules.
unsafe fn write(
    subject: Subject,
    path: *const c_char,
    options: &WriteOptions,
    deviation: *mut f64,
) -> Outcome {
    // SAFETY: passed on as they came.
    let (path, deviation) = unsafe { (file_path(path)?, optional_slot(deviation, "deviation")?) };
    let reached = io::write(subject, path, options)?;
    if let Some(deviation) = deviation {
        deviation.write(reached);
    }
    Ok(())
}

fn encode(subject: Subject, format: ProxFormat, options: &WriteOptions) -> Outcome<ProxFile> {
    let unnamed =
        || error!(Argument, "format is PROX_FORMAT_AUTO; name one, such as PROX_FORMAT_STEP");
    let format = FORMATS.value("format", format)?.ok_or_else(unnamed)?;
    Ok(ProxFile(io::encode(subject, format, options)?))
}

/// Writes the curve to `path`, in the format of its extension: .step, .iges, .dxf, .nc, .svg or .json.
/// The file appears whole or not at all. `deviation` may be NULL, and gets a bound on the distance
/// from the curve to what is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_write(
    curve: *const ProxCurve,
    path: *const c_char,
    options: *const ProxWriteOptions,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let curve = &handle(curve, "curve")?.0;
            write(curve.into(), path, &core_options(options, curve.dimension())?, deviation)
        })
    }
}

/// The same file in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_encode(
    curve: *const ProxCurve,
    format: ProxFormat,
    options: *const ProxWriteOptions,
    file: *mut *mut ProxFile,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(file, "file", || {
                let curve = &handle(curve, "curve")?.0;
                encode(curve.into(), format, &core_options(options, curve.dimension())?)
            })
        })
    }
}

/// Writes all the curves to one file, as prox_curve_write does one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curves_write(
    curves: *const ProxCurves,
    path: *const c_char,
    options: *const ProxWriteOptions,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let own = handle(curves, "curves")?;
            write(own.curves[..].into(), path, &core_options(options, own.dimension())?, deviation)
        })
    }
}

/// The same file in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curves_encode(
    curves: *const ProxCurves,
    format: ProxFormat,
    options: *const ProxWriteOptions,
    file: *mut *mut ProxFile,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(file, "file", || {
                let own = handle(curves, "curves")?;
                encode(own.curves[..].into(), format, &core_options(options, own.dimension())?)
            })
        })
    }
}

/// Writes the surface to `path`, in the format of its extension: .step, .iges, .stl, .obj, .svg or .json.
/// The file appears whole or not at all. `deviation` may be NULL, and gets a bound on the distance
/// from the surface to what is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_write(
    surface: *const ProxSurface,
    path: *const c_char,
    options: *const ProxWriteOptions,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let surface = &handle(surface, "surface")?.0;
            write(surface.into(), path, &core_options(options, 3)?, deviation)
        })
    }
}

/// The same file in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_encode(
    surface: *const ProxSurface,
    format: ProxFormat,
    options: *const ProxWriteOptions,
    file: *mut *mut ProxFile,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(file, "file", || {
                let surface = &handle(surface, "surface")?.0;
                encode(surface.into(), format, &core_options(options, 3)?)
            })
        })
    }
}

/// Fills `view` with the file's bytes. Nothing is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_file_view(
    file: *const ProxFile,
    view: *mut ProxFileView,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let Encoded { bytes, deviation, .. } = &handle(file, "file")?.0;
            let (bytes, length, deviation) = (bytes.as_ptr(), bytes.len(), *deviation);
            StructOutput::new(view, "view")?.write(ProxFileView {
                struct_size: 0,
                bytes,
                length,
                reserved: 0,
                deviation,
            });
            Ok(())
        })
    }
}

/// Frees a file in memory, and with it the bytes of its views. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_file_free(file: *mut ProxFile) {
    // SAFETY: the caller gives up a live handle, or passes NULL.
    unsafe { free_handle(file) }
}
