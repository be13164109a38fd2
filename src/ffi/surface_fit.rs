//! Surfaces: fitting

use std::ffi::c_void;
use std::mem::offset_of;

use super::extensible::{Extensible, read_options};
use super::fit::{ProxPointKind, write_kinds};
use super::fit_common::*;
use super::flags::FIT_FLAGS;
use super::guard::guard;
use super::host::{ProxProgress, progress_function};
use super::library::{ProxError, ProxStatus};
use super::pointers::{input, new_handle, optional_output, packed_points};
use super::surface::ProxSurface;
use crate::{MAX_TRIANGLES, ProgressCallback, Result, Surface, SurfaceFitOptions};

/// The options of prox_surface_fit. Each pair is for u and for v. Where neither a count nor a tolerance
/// is given, control points are added until the error is a thousandth of the data's size, or only noise
/// is left.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxSurfaceFitOptions {
    pub struct_size: usize,
    /// Exactly this many control points; with a tolerance, at most this many. 0: the library picks. The
    /// limit is 40,000 in all, and 1,024 on Bézier bases.
    pub point_count: [usize; 2],
    /// The data is a grid with this many points along v, which runs fastest. 0: a mesh or a cloud.
    pub row_length: usize,
    /// The largest max_error allowed. The net grows until it is met.
    pub tolerance: f64,
    /// 0: optimised; otherwise held.
    pub gamma: [f64; 2],
    /// The weight of the net's squared second differences against the mean squared error. It has no
    /// unit, and adds to the method's own.
    pub smoothing: f64,
    /// The parameters to start from: u and v for each data point, in [0, 1]. With them the data is not
    /// read for its shape, and the face is not trimmed.
    pub parameters: *const f64,
    /// One for each data point. Zero marks a hole, whose coordinates are not read.
    pub weights: *const f64,
    pub progress: ProxProgress,
    /// Passed to `progress`.
    pub user_data: *mut c_void,
    /// A B-spline base of this degree. 0: a Bézier base, but a cubic B-spline for a scan, for a
    /// direction that is closed or creased, and where point_count is 0 and a small Bézier net does not do.
    pub degree: [u32; 2],
    pub method: ProxFitMethod,
    /// PROX_FIT_FLAG_HOLD_PARAMETERS, _BEST_EFFORT, _LIGHT, _OPEN, _ALLOW_OUTLIERS, _NO_OUTLIERS, _CLOSED_U,
    /// _CLOSED_V and _UNTRIMMED, joined by `|`.
    pub flags: u32,
    /// The most steps on one net; 0: 200. Reaching it is no error.
    pub max_iterations: u32,
    /// Zero.
    pub reserved: u32,
    /// The data is the vertices of a mesh, with three indices of points for each triangle. This and the
    /// fields below came with API level 2.
    pub triangles: *const u32,
    pub triangle_count: usize,
    /// If not NULL, it receives PROX_POINT_OUTLIER for each data point that was left out, as an outlier
    /// or on a stray island of a mesh, and PROX_POINT_ORDINARY for each other.
    pub point_kinds: *mut ProxPointKind,
    /// Zero.
    pub reserved_too: usize,
}

// SAFETY: `repr(C)` numbers and pointers that start with the size, leave no padding, and may all be zero.
unsafe impl Extensible for ProxSurfaceFitOptions {
    const FIRST_SIZE: usize = offset_of!(Self, triangles);
}

/// Fits a surface on [0, 1] x [0, 1] to 3D points: a grid, a mesh or a cloud. A mesh or a cloud is a
/// disc, which may have holes, or a tube, which may be closed at its ends. The surface is periodic where
/// the data closes, and is trimmed at the data's outline and its real holes.
///
/// `parameters` receives u and v for each data point: where on the surface it belongs. It and `report`
/// may be NULL. The report is filled on PROX_ERROR_TOLERANCE too.
///
/// PROX_ERROR_DEGENERATE: the points lie on a line, are too few for point_count, or make no disc or tube.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_fit(
    data: *const f64,
    point_count: usize,
    options: *const ProxSurfaceFitOptions,
    surface: *mut *mut ProxSurface,
    parameters: *mut f64,
    report: *mut ProxFitReport,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer, those in `options` included.
    unsafe {
        guard(error, || {
            new_handle(surface, "surface", || {
                let data = packed_points(data, point_count, 3, "data")?;
                let given = read_options(options, "options")?;
                let arrays = FitArrays::new(
                    (point_count, 2),
                    (given.parameters, given.weights),
                    (parameters, report),
                )?;
                if given.triangle_count > MAX_TRIANGLES {
                    let count = given.triangle_count;
                    return Err(error!(
                        Limit,
                        "options->triangle_count is {count}; the limit is {MAX_TRIANGLES}"
                    )
                    .into());
                }
                let triangles =
                    input(given.triangles, 3 * given.triangle_count, "options->triangles")?;
                let kinds =
                    optional_output(given.point_kinds, point_count, "options->point_kinds")?;
                let progress = progress_function(given.progress, given.user_data);
                let options = SurfaceFitOptions {
                    parameters: arrays.starts,
                    weights: arrays.weights,
                    triangles: Some(triangles).filter(|all| !all.is_empty()),
                    progress: progress.as_ref().map(|function| ProgressCallback::new(function)),
                    ..plain_options(&given)?
                };
                let fit = Surface::fit_best_effort(data, &options)?;
                arrays.write(fit.report, options.check_reached(&fit), &fit.parameters)?;
                if let Some(kinds) = kinds {
                    write_kinds(&[], &fit.outliers, kinds);
                }
                Ok(ProxSurface(fit.surface))
            })
        })
    }
}

/// The options that are not behind a pointer.
fn plain_options(given: &ProxSurfaceFitOptions) -> Result<SurfaceFitOptions<'static>> {
    let taken = PROX_FIT_FLAG_HOLD_PARAMETERS
        | PROX_FIT_FLAG_BEST_EFFORT
        | PROX_FIT_FLAG_LIGHT
        | PROX_FIT_FLAG_OPEN
        | PROX_FIT_FLAG_ALLOW_OUTLIERS
        | PROX_FIT_FLAG_NO_OUTLIERS
        | PROX_FIT_FLAG_CLOSED_U
        | PROX_FIT_FLAG_CLOSED_V
        | PROX_FIT_FLAG_UNTRIMMED;
    FIT_FLAGS.check_among("options->flags", given.flags, taken)?;
    if given.reserved != 0 {
        fail!(Unsupported, "options->reserved is {}; it must be 0", given.reserved);
    }
    if given.reserved_too != 0 {
        fail!(Unsupported, "options->reserved_too is {}; it must be 0", given.reserved_too);
    }
    let has = |flag: u32| given.flags & flag != 0;
    Ok(SurfaceFitOptions {
        point_count: given.point_count.map(unless_zero),
        row_length: unless_zero(given.row_length),
        tolerance: unless_zero(given.tolerance),
        gamma: given.gamma.map(unless_zero),
        smoothing: given.smoothing,
        degree: given.degree.map(|degree| unless_zero(degree as usize)),
        method: fit_method(given.method)?,
        hold_parameters: has(PROX_FIT_FLAG_HOLD_PARAMETERS),
        best_effort: has(PROX_FIT_FLAG_BEST_EFFORT),
        closed: [PROX_FIT_FLAG_CLOSED_U, PROX_FIT_FLAG_CLOSED_V].map(has),
        open: has(PROX_FIT_FLAG_OPEN),
        untrimmed: has(PROX_FIT_FLAG_UNTRIMMED),
        light: has(PROX_FIT_FLAG_LIGHT),
        allow_outliers: has(PROX_FIT_FLAG_ALLOW_OUTLIERS),
        no_outliers: has(PROX_FIT_FLAG_NO_OUTLIERS),
        max_iterations: unless_zero(given.max_iterations as usize),
        ..SurfaceFitOptions::default()
    })
}
