//! Curves: interpolation and other constructions
//!
//! The one-piece and four-point interpolants pass through their points to 1e-9 of the points' size, or
//! give PROX_ERROR_DEGENERATE.

use super::curve::ProxCurve;
use super::flags::DISPLACE_FLAGS;
use super::guard::{Outcome, guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{handle, input, new_handle, optional_input, packed_points, slot};
use crate::basis::Basis;
use crate::{Curve, DisplaceOptions, SplineKind, check};

/// The gamma whose basis of this degree is nearest to the mu-Bézier basis, in the sum of the integrals of
/// the squared differences. It is good to about 1e-7, and may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_gamma_for_mu(
    degree: u32,
    mu: u32,
    gamma: *mut f64,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            slot(gamma, "gamma")?.write(crate::gamma_for_mu(degree as usize, mu)?);
            Ok(())
        })
    }
}

/// One smooth piece through every point: a P-Bézier curve with as many control points.
///
/// `parameters`, one for each point, rise from 0 to 1; NULL: the footpoints. gamma = 1 gives Lagrange's
/// polynomial, whose control points grow exponentially with the count. A lower gamma takes many more points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_interpolate(
    points: *const f64,
    point_count: usize,
    dimension: u32,
    parameters: *const f64,
    gamma: f64,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                Basis::check_bezier_count(point_count)?;
                let points = packed_points(points, point_count, dimension as usize, "points")?;
                let parameters = optional_input(parameters, point_count, "parameters")?;
                Ok(ProxCurve(Curve::interpolate(points, dimension as usize, parameters, gamma)?))
            })
        })
    }
}

/// How a cubic spline through points is completed.
pub type ProxSplineKind = u32;
/// C2, with no second derivative at the ends. It takes no derivatives.
pub const PROX_SPLINE_NATURAL: ProxSplineKind = 0;
/// C2, with two derivatives: at the first point and at the last.
pub const PROX_SPLINE_CLAMPED: ProxSplineKind = 1;
/// C1, with one derivative for each point.
pub const PROX_SPLINE_HERMITE: ProxSplineKind = 2;
/// C2 and closed. It takes no derivatives, and the last point repeats the first.
pub const PROX_SPLINE_PERIODIC: ProxSplineKind = 3;

fn spline_kind(kind: ProxSplineKind) -> Outcome<SplineKind> {
    match kind {
        PROX_SPLINE_NATURAL => Ok(SplineKind::Natural),
        PROX_SPLINE_CLAMPED => Ok(SplineKind::Clamped),
        PROX_SPLINE_HERMITE => Ok(SplineKind::Hermite),
        PROX_SPLINE_PERIODIC => Ok(SplineKind::Periodic),
        _ => Err(error!(Unsupported, "kind is {kind}, which is no ProxSplineKind").into()),
    }
}

/// A cubic spline through the points, in time proportional to their number.
///
/// `parameters`, one for each point, rise and set the domain; NULL: by chord length, on [0, 1].
/// `derivatives` are `derivative_count` vectors, packed like points, with respect to that parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_interpolate_spline(
    points: *const f64,
    point_count: usize,
    dimension: u32,
    parameters: *const f64,
    kind: ProxSplineKind,
    derivatives: *const f64,
    derivative_count: usize,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let (dimension, kind) = (dimension as usize, spline_kind(kind)?);
                let points = packed_points(points, point_count, dimension, "points")?;
                let parameters = optional_input(parameters, point_count, "parameters")?;
                check::count("derivative_count", derivative_count)?;
                let derivatives = input(derivatives, derivative_count * dimension, "derivatives")?;
                Ok(ProxCurve(Curve::interpolate_spline(
                    points,
                    dimension,
                    parameters,
                    kind,
                    derivatives,
                )?))
            })
        })
    }
}

/// The cubic Bézier curve through four points at 0, t1, t2 and 1, where 0 < t1 < t2 < 1. Its control points
/// fly off as t1 nears 0, t2 nears 1, or the two near each other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_interpolate_cubic(
    points: *const f64,
    dimension: u32,
    t1: f64,
    t2: f64,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let points = packed_points(points, 4, dimension as usize, "points")?;
                Ok(ProxCurve(Curve::interpolate_cubic(points, dimension as usize, t1, t2)?))
            })
        })
    }
}

/// 3k + 1 points as k such cubics, at most 10,000, with the t1 and t2 nearest to chord length that make the
/// joints G1. The result is a cubic B-spline on [0, 1] with triple knots at j / k.
///
/// Long or noisy chains in 3D often have no such values. That is PROX_ERROR_DEGENERATE, with the index of
/// the worst joint's point; PROX_SPLINE_HERMITE takes any tangents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_interpolate_chain(
    points: *const f64,
    point_count: usize,
    dimension: u32,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let points = packed_points(points, point_count, dimension as usize, "points")?;
                Ok(ProxCurve(Curve::interpolate_chain(points, dimension as usize)?))
            })
        })
    }
}

/// A move stops at the boundary of the original control points' convex hull.
pub const PROX_DISPLACE_IN_HULL: u32 = 1;
/// The curve keeps the direction of its tangent at both ends.
pub const PROX_DISPLACE_KEEP_TANGENTS: u32 = 2;

/// A Bézier curve of `to_degree`, pulled from the plain Bézier `curve` towards `target`.
///
/// The degree rises by one at a time, and at each degree every inner control point moves `steps` times by
/// the gap between the two curves at its footpoint; about 5 is a good choice. The ends stay. `target` is
/// any curve of the same dimension, and its domain is mapped to [0, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_displace(
    curve: *const ProxCurve,
    target: *const ProxCurve,
    to_degree: u32,
    steps: u32,
    flags: u32,
    result: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(result, "result", || {
                let (curve, target) = (&handle(curve, "curve")?.0, &handle(target, "target")?.0);
                DISPLACE_FLAGS.check("flags", flags)?;
                let options = DisplaceOptions {
                    in_hull: flags & PROX_DISPLACE_IN_HULL != 0,
                    keep_tangents: flags & PROX_DISPLACE_KEEP_TANGENTS != 0,
                };
                Ok(ProxCurve(curve.displace(
                    target,
                    to_degree as usize,
                    steps as usize,
                    &options,
                )?))
            })
        })
    }
}

/// The line between two points, on [0, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_new_line(
    points: *const f64,
    dimension: u32,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let points = packed_points(points, 2, dimension as usize, "points")?;
                Ok(ProxCurve(Curve::line(points, dimension as usize)?))
            })
        })
    }
}

/// The circular arc from the first of three points through the second to the third, as an exact rational
/// quadratic. Points on one line are PROX_ERROR_DEGENERATE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_new_arc(
    points: *const f64,
    dimension: u32,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let points = packed_points(points, 3, dimension as usize, "points")?;
                Ok(ProxCurve(Curve::arc(points, dimension as usize)?))
            })
        })
    }
}

/// The exact circle about one point. It runs anticlockwise about `normal`, which has 3 coordinates or is NULL
/// for z, and starts from the direction in its plane that is nearest to x, or else to y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_new_circle(
    centre: *const f64,
    dimension: u32,
    radius: f64,
    normal: *const f64,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let centre = packed_points(centre, 1, dimension as usize, "centre")?;
                let normal =
                    optional_input(normal.cast::<[f64; 3]>(), 1, "normal")?.map(|own| own[0]);
                Ok(ProxCurve(Curve::circle(centre, radius, normal)?))
            })
        })
    }
}
