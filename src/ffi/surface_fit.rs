//! Surfaces: fitting

use std::ffi::c_void;

use super::extensible::{Extensible, read_options};
use super::fit_common::*;
use super::flags::FIT_FLAGS;
use super::guard::guard;
use super::library::{ProxError, ProxStatus};
use super::pointers::{new_handle, packed_points};
use super::surface::ProxSurface;
use crate::{ProgressCallback, Result, Surface, SurfaceFitOptions};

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
    /// The data is a grid with this many points along v, which runs fastest. 0: scattered.
    pub row_length: usize,
    /// The largest max_error allowed. The net grows until it is met.
    pub tolerance: f64,
    /// 0: optimised; otherwise held.
    pub gamma: [f64; 2],
    /// The weight of the net's squared second differences against the mean squared error. It has no
    /// unit, and adds to the method's own.
    pub smoothing: f64,
    /// The parameters to start from: u and v for each data point, in [0, 1]. Without them a grid uses
    /// its rows and columns, and scattered data its best plane, with u along the longer side.
    pub parameters: *const f64,
    /// One for each data point. Zero marks a hole, whose coordinates are not read.
    pub weights: *const f64,
    pub progress: ProxProgress,
    /// Passed to `progress`.
    pub user_data: *mut c_void,
    /// A B-spline base of this degree. 0: a Bézier base, but a cubic B-spline where point_count is 0
    /// and a small Bézier net does not do.
    pub degree: [u32; 2],
    pub method: ProxFitMethod,
    /// PROX_FIT_FLAG_HOLD_PARAMETERS and PROX_FIT_FLAG_BEST_EFFORT, joined by `|`.
    pub flags: u32,
    /// The most steps on one net; 0: 200. Reaching it is no error.
    pub max_iterations: u32,
    /// Zero.
    pub reserved: u32,
}

// SAFETY: `repr(C)` numbers and pointers that start with the size, leave no padding, and may all be zero.
unsafe impl Extensible for ProxSurfaceFitOptions {}

/// Fits a surface on [0, 1] x [0, 1] to 3D points, as a grid or scattered. It spans holes like a thin
/// plate, and an edge of a grid that is one point becomes an edge of the surface that is one point.
///
/// `parameters` receives u and v for each data point: where on the surface it belongs. It and `report`
/// may be NULL. The report is filled on PROX_ERROR_TOLERANCE too. Its max_excursion is the largest
/// distance from the surface to the nearest data point, so it includes the holes.
///
/// PROX_ERROR_DEGENERATE: the points lie on a line, or are too few for point_count.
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
                let progress = progress_function(given.progress, given.user_data);
                let options = SurfaceFitOptions {
                    parameters: arrays.starts,
                    weights: arrays.weights,
                    progress: progress.as_ref().map(|function| ProgressCallback::new(function)),
                    ..plain_options(&given)?
                };
                let fit = Surface::fit_best_effort(data, &options)?;
                arrays.write(fit.report, options.check_reached(&fit.report), &fit.parameters)?;
                Ok(ProxSurface(fit.surface))
            })
        })
    }
}

/// The options that are not behind a pointer.
fn plain_options(given: &ProxSurfaceFitOptions) -> Result<SurfaceFitOptions<'static>> {
    let taken = PROX_FIT_FLAG_HOLD_PARAMETERS | PROX_FIT_FLAG_BEST_EFFORT;
    FIT_FLAGS.check_among("options->flags", given.flags, taken)?;
    if given.reserved != 0 {
        fail!(Unsupported, "options->reserved is {}; it must be 0", given.reserved);
    }
    Ok(SurfaceFitOptions {
        point_count: given.point_count.map(unless_zero),
        row_length: unless_zero(given.row_length),
        tolerance: unless_zero(given.tolerance),
        gamma: given.gamma.map(unless_zero),
        smoothing: given.smoothing,
        degree: given.degree.map(|degree| unless_zero(degree as usize)),
        method: fit_method(given.method)?,
        hold_parameters: given.flags & PROX_FIT_FLAG_HOLD_PARAMETERS != 0,
        best_effort: given.flags & PROX_FIT_FLAG_BEST_EFFORT != 0,
        max_iterations: unless_zero(given.max_iterations as usize),
        ..SurfaceFitOptions::default()
    })
}
