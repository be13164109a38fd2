//! Tools: curves

use std::ffi::c_void;

use super::curve::ProxCurve;
use super::curve_shape::{ProxEnd, end_of};
use super::curves::{ProxCurves, ProxSegment, borrowed};
use super::extensible::{Extensible, StructOutput, read_options};
use super::fit_common::unless_zero;
use super::guard::{Failure, guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{counted, handle, new_handle, packed_points};
use super::tool_common::*;
use crate::{Continuation, Curve, Rounding, Segment, Source, memory};

/// What pulls a rounded path to its corners.
pub type ProxRounding = u32;
/// A gamma for each corner, which is rounded over up to half of its legs.
pub const PROX_ROUNDING_EACH_CORNER: ProxRounding = 0;
/// One gamma for them all, which the most demanding corner sets.
pub const PROX_ROUNDING_GLOBAL: ProxRounding = 1;
/// None: each corner is rounded over no more than it needs. The curve is a plain B-spline, with straight legs.
pub const PROX_ROUNDING_LIGHT: ProxRounding = 2;

/// How a curve goes on beyond an end.
pub type ProxContinuation = u32;
/// Along its tangent.
pub const PROX_CONTINUATION_STRAIGHT: ProxContinuation = 0;
/// Round its circle of curvature.
pub const PROX_CONTINUATION_ARC: ProxContinuation = 1;

/// How a path was rounded.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxRoundReport {
    pub struct_size: usize,
    /// The point of the path that is nearest to the tightest bend.
    pub tightest: usize,
    /// A bound on the distance between the curve and the path.
    pub deviation: f64,
    /// The least radius of curvature; DBL_MAX if it is straight.
    pub min_radius: f64,
}

// SAFETY: `repr(C)` numbers that start with the size and leave no padding.
unsafe impl Extensible for ProxRoundReport {}

/// Writes the point at `t` to `point`, which has room for 3 coordinates, and returns 0. Any other value ends the
/// call. It runs on the caller's thread, and only within the domain.
pub type ProxEvaluate =
    Option<unsafe extern "C" fn(user_data: *mut c_void, t: f64, point: *mut f64) -> i32>;

/// A curve that is known only by its points, such as one of the host's own kernel.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxSource {
    pub struct_size: usize,
    pub evaluate: ProxEvaluate,
    /// Passed to `evaluate`.
    pub user_data: *mut c_void,
    /// Rising parameters: the first, any at which the curve may not be smooth, and the last. Corners that are not
    /// among them are found, but a feature far smaller than a hundredth of the domain may not be.
    pub breaks: *const f64,
    pub break_count: usize,
    /// 2 or 3.
    pub dimension: u32,
    /// Zero.
    pub reserved: u32,
}

// SAFETY: `repr(C)` numbers and pointers that start with the size, leave no padding, and may all be zero.
unsafe impl Extensible for ProxSource {}

/// Only made of a source whose callback may be called.
struct Callback<'a>(ProxSource, &'a [f64]);

impl Source for Callback<'_> {
    fn dimension(&self) -> usize {
        self.0.dimension as usize
    }

    fn breaks(&self) -> &[f64] {
        self.1
    }

    fn point(&self, t: f64) -> Result<[f64; 3], String> {
        // A callback that writes nothing is then caught.
        let mut point = [f64::NAN; 3];
        let evaluate = self.0.evaluate.ok_or("it has no callback")?;
        // SAFETY: the caller has promised a function that writes at most three doubles.
        match unsafe { evaluate(self.0.user_data, t, point.as_mut_ptr()) } {
            0 => Ok(point),
            code => Err(format!("its callback returned {code}")),
        }
    }
}

/// Rounds the corners of a path, which is closed if its last point repeats the first, into a C2 cubic on [0, 1].
/// With a tolerance and a `radius` of 0 it is as smooth as that allows, and with a radius as close as that allows.
/// `report` may be NULL.
///
/// PROX_ERROR_TOLERANCE, with the index of the corner: its legs are too short for the radius, or that takes it
/// beyond the tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_round(
    points: *const f64,
    point_count: usize,
    dimension: u32,
    radius: f64,
    rounding: ProxRounding,
    options: *const ProxToolOptions,
    curve: *mut *mut ProxCurve,
    report: *mut ProxRoundReport,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let report = StructOutput::optional(report, "report")?;
                let points = packed_points(points, point_count, dimension as usize, "points")?;
                let rounding = match rounding {
                    PROX_ROUNDING_EACH_CORNER => Rounding::EachCorner,
                    PROX_ROUNDING_GLOBAL => Rounding::Global,
                    PROX_ROUNDING_LIGHT => Rounding::Light,
                    _ => {
                        return Err(error!(
                            Unsupported,
                            "rounding is {rounding}, which is no PROX_ROUNDING_*"
                        )
                        .into());
                    }
                };
                let made = with_options(options, 0, |options| {
                    Ok(Curve::round(
                        points,
                        dimension as usize,
                        unless_zero(radius),
                        rounding,
                        options,
                    )?)
                })?;
                if let Some(report) = report {
                    report.write(ProxRoundReport {
                        struct_size: 0,
                        tightest: made.tightest,
                        deviation: made.deviation,
                        min_radius: made.min_radius,
                    });
                }
                Ok(ProxCurve(made.curve))
            })
        })
    }
}

/// A chain of curves that meet end to end, each in either direction, as one light B-spline. It keeps the corners, the
/// ends and the tangents there, but not the parameters. A closed shape without a corner gives a periodic curve. It takes
/// PROX_TOOL_FLAG_PROXIMITY. A gap of over half the tolerance is PROX_ERROR_DEGENERATE, with the index of the later curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_refit(
    chain: *const *const ProxCurve,
    curve_count: usize,
    options: *const ProxToolOptions,
    curves: *mut *mut ProxCurves,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curves, "curves", || {
                with_options(options, PROX_TOOL_FLAG_PROXIMITY, |options| {
                    Ok(Curve::refit(&borrowed(chain, curve_count)?, options)?.into())
                })
            })
        })
    }
}

/// The same for a curve of the host's. A callback that fails, or gives a point that is not finite, is
/// PROX_ERROR_ARGUMENT, and a curve that jumps is PROX_ERROR_DEGENERATE. Each message has the parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_approximate(
    source: *const ProxSource,
    options: *const ProxToolOptions,
    curves: *mut *mut ProxCurves,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curves, "curves", || {
                with_options(options, PROX_TOOL_FLAG_PROXIMITY, |options| {
                    handle(source.cast::<usize>(), "source")?;
                    let given = read_options(source, "source")?;
                    if given.evaluate.is_none() {
                        return Err(Failure::Null("source->evaluate"));
                    } else if given.reserved != 0 {
                        return Err(error!(
                            Unsupported,
                            "source->reserved is {}; it must be 0", given.reserved
                        )
                        .into());
                    }
                    let breaks = counted(
                        given.breaks,
                        given.break_count,
                        "source->breaks",
                        "source->break_count",
                    )?;
                    Ok(Curve::approximate(&Callback(given, breaks), options)?.into())
                })
            })
        })
    }
}

/// What lies at `distance` from a plane curve on one side: outside a closed one and to the left of an open one, or for
/// a negative distance the other. Loops and cusps are cut away, so there may be several curves or none. In space, left
/// is as seen from the side of the plane that faces up. It takes PROX_TOOL_FLAG_SHARP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_offset(
    curve: *const ProxCurve,
    distance: f64,
    options: *const ProxToolOptions,
    curves: *mut *mut ProxCurves,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curves, "curves", || {
                with_options(options, PROX_TOOL_FLAG_SHARP, |options| {
                    Ok(handle(curve, "curve")?.0.offset(distance, options)?.into())
                })
            })
        })
    }
}

/// A plane curve as few lines and arcs, which are tangent but at its corners. Those that it was made of come back as
/// they were. The list has them as segments, and as one exact curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_to_arcs(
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
                    let arcs = handle(curve, "curve")?.0.to_arcs(options)?;
                    let segment = |Segment { start, end, centre, bulge }| ProxSegment {
                        start,
                        end,
                        centre,
                        bulge,
                    };
                    let segments = memory::collected(arcs.segments.into_iter().map(segment))?;
                    Ok(ProxCurves {
                        curves: vec![arcs.curve],
                        in_domain: Vec::new(),
                        segments,
                        normal: arcs.normal,
                        deviation: arcs.deviation,
                    })
                })
            })
        })
    }
}

/// A cubic B-spline whose curvature varies less. A plane curve also loses the inflections that it can. The ends and
/// the corners stay, and a curve that cannot be bettered comes back as it is. It takes PROX_TOOL_FLAG_KEEP_TANGENTS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_fair(
    curve: *const ProxCurve,
    options: *const ProxToolOptions,
    result: *mut *mut ProxCurve,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            hand_over((result, deviation), ProxCurve, || {
                with_options(options, PROX_TOOL_FLAG_KEEP_TANGENTS, |options| {
                    Ok(handle(curve, "curve")?.0.fair(options)?)
                })
            })
        })
    }
}

/// Trims a curve of any kind: the part from `start` to `end` as a B-spline with the same parameters. It is exact if the
/// curve is a polynomial or a rational one. The default tolerance is that of prox_curve_to_bspline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_part(
    curve: *const ProxCurve,
    start: f64,
    end: f64,
    options: *const ProxToolOptions,
    result: *mut *mut ProxCurve,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            hand_over((result, deviation), ProxCurve, || {
                with_options(options, 0, |options| {
                    Ok(handle(curve, "curve")?.0.part(start, end, options)?)
                })
            })
        })
    }
}

/// The whole of an open curve as prox_curve_part gives it, longer by these lengths at its start and at its finish.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_extend(
    curve: *const ProxCurve,
    start_length: f64,
    finish_length: f64,
    continuation: ProxContinuation,
    options: *const ProxToolOptions,
    result: *mut *mut ProxCurve,
    deviation: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            hand_over((result, deviation), ProxCurve, || {
                with_options(options, 0, |options| {
                    let how =
                        match continuation {
                            PROX_CONTINUATION_STRAIGHT => Continuation::Straight,
                            PROX_CONTINUATION_ARC => Continuation::Arc,
                            _ => return Err(error!(
                                Unsupported,
                                "continuation is {continuation}, which is no PROX_CONTINUATION_*"
                            )
                            .into()),
                        };
                    Ok(handle(curve, "curve")?.0.extend(
                        [start_length, finish_length],
                        how,
                        options,
                    )?)
                })
            })
        })
    }
}

/// The Bézier curve of degree 2 order + 1 from an end of one curve to an end of another, which joins both exactly with
/// G1, G2 or G3 continuity. Of all such it bends about the least. A `fullness` above 1 follows the two curves further,
/// and one below 1 less far; 0 stands for 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_blend(
    curve: *const ProxCurve,
    end: ProxEnd,
    other: *const ProxCurve,
    other_end: ProxEnd,
    order: u32,
    fullness: f64,
    result: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(result, "result", || {
                let (curve, other) = (&handle(curve, "curve")?.0, &handle(other, "other")?.0);
                let (end, other_end) = (end_of("end", end)?, end_of("other_end", other_end)?);
                Ok(ProxCurve(curve.blend(
                    end,
                    other,
                    other_end,
                    order as usize,
                    unless_zero(fullness).unwrap_or(1.0),
                )?))
            })
        })
    }
}
