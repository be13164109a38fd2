//! Curves: fitting

use std::ffi::c_void;
use std::mem::offset_of;

use super::curve::ProxCurve;
use super::extensible::{Extensible, read_options};
use super::fit_common::*;
use super::flags::FIT_FLAGS;
use super::guard::{Outcome, guard};
use super::host::{ProxProgress, progress_function};
use super::library::{ProxError, ProxStatus};
use super::pointers::{input, new_handle, optional_output, packed_points};
use crate::{Constraint, Curve, FitOptions, ProgressCallback, Result, Spacing, memory};

/// How the starting parameters are spread over the data.
pub type ProxSpacing = u32;
/// The joint method tries several. Otherwise by chord length where the parameters stay as they are,
/// and centripetal where they are corrected.
pub const PROX_SPACING_AUTO: ProxSpacing = 0;
/// In proportion to the distance between neighbours.
pub const PROX_SPACING_CHORD: ProxSpacing = 1;
/// In proportion to the square root of that distance.
pub const PROX_SPACING_CENTRIPETAL: ProxSpacing = 2;
/// In equal steps.
pub const PROX_SPACING_UNIFORM: ProxSpacing = 3;

/// Each kind makes the curve pass through its data point.
pub type ProxConstraintKind = u32;
/// Only that.
pub const PROX_CONSTRAINT_POINT: ProxConstraintKind = 0;
/// The curve also heads along `tangent`, whose length is ignored.
pub const PROX_CONSTRAINT_TANGENT: ProxConstraintKind = 1;
/// The curve also heads along `tangent`, and has the curvature vector `curvature`.
pub const PROX_CONSTRAINT_CURVATURE: ProxConstraintKind = 2;
/// The curve may turn sharply there.
pub const PROX_CONSTRAINT_CORNER: ProxConstraintKind = 3;

/// A requirement that a fit meets to rounding. A vector that its kind does not use must be zero, or the
/// fit gives PROX_ERROR_ARGUMENT.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxConstraint {
    /// The direction of travel.
    pub tangent: [f64; 3],
    /// Towards the centre of curvature, so perpendicular to the tangent, with a length of one over the radius.
    pub curvature: [f64; 3],
    /// The data point.
    pub index: u32,
    pub kind: ProxConstraintKind,
}

/// What a fit made of a data point.
pub type ProxPointKind = u8;
/// Neither of the two below.
pub const PROX_POINT_ORDINARY: ProxPointKind = 0;
/// The curve has a corner there.
pub const PROX_POINT_CORNER: ProxPointKind = 1;
/// It was left out as an outlier.
pub const PROX_POINT_OUTLIER: ProxPointKind = 2;

/// The options of prox_curve_fit. With neither point_count nor tolerance, control points are added
/// until the error is a thousandth of the data's size, or only noise is left.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxFitOptions {
    pub struct_size: usize,
    /// Exactly this many control points; with a tolerance, at most this many. The limit is 256 on a
    /// Bézier base and 100,000 on a B-spline base.
    pub point_count: usize,
    /// The largest max_error allowed. The fit looks for the fewest control points that meet it.
    pub tolerance: f64,
    /// 0: optimised; otherwise held. For a polyline use degree 1.
    pub gamma: f64,
    /// The weight of the control points' squared second differences against the mean squared error.
    /// It has no unit, and adds to the method's own.
    pub smoothing: f64,
    /// Data that turns by more than this many radians at a point gets a corner there.
    /// 0: the library finds the corners.
    pub corner_angle: f64,
    /// The parameters to start from: one for each data point, not decreasing, in [0, 1].
    pub parameters: *const f64,
    /// One for each data point. Zero ignores the point, but not its constraint.
    pub weights: *const f64,
    /// In any order.
    pub constraints: *const ProxConstraint,
    /// At most 10,000.
    pub constraint_count: usize,
    pub progress: ProxProgress,
    /// Passed to `progress`.
    pub user_data: *mut c_void,
    /// A B-spline base of this degree. 0: a Bézier base, but a cubic B-spline where the curve is closed
    /// or has corners, or where the library picks the count and a Bézier base does not do.
    pub degree: u32,
    /// The multiplicity of a Bézier base. For a pure mu-Bézier fit, hold gamma at 1.
    pub mu: u32,
    pub method: ProxFitMethod,
    /// Of the starting parameters, unless those are given.
    pub spacing: ProxSpacing,
    /// PROX_FIT_FLAG_* joined by `|`.
    pub flags: u32,
    /// The most steps at one count of control points; 0: 500. Reaching it is no error.
    pub max_iterations: u32,
    /// An output, or NULL: it receives one value for each data point. Since API level 2.
    pub point_kinds: *mut ProxPointKind,
    /// Must be 0.
    pub reserved: usize,
}

// SAFETY: `repr(C)` numbers and pointers that start with the size, leave no padding, and may all be zero.
// Where pointers have 4 bytes, `reserved` fills what would be padding.
unsafe impl Extensible for ProxFitOptions {
    const FIRST_SIZE: usize = offset_of!(Self, point_kinds);
}

/// Fits a curve on [0, 1] to points along a shape.
///
/// Points in no order are ordered, corners are found, straight runs stay straight, and data whose last
/// point repeats the first gives a closed curve. Without a tolerance, isolated outliers are left out.
/// A PROX_FIT_FLAG_* switches off each of these.
///
/// `parameters` receives one value for each data point: where on the curve it belongs. They do not
/// decrease unless the points were reordered. It and `report` may be NULL, and a linear fit is faster
/// without the report. The report is filled on PROX_ERROR_TOLERANCE too.
///
/// PROX_ERROR_TOLERANCE: the tolerance is missed, or the curve is not the data's shape, as when it has a
/// loop that the data lacks. The error has the index of the data point there.
///
/// PROX_ERROR_DEGENERATE: too few distinct points, points that form no single curve, or constraints that
/// cannot be met together. An error about a constraint has that constraint's index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curve_fit(
    data: *const f64,
    point_count: usize,
    dimension: u32,
    options: *const ProxFitOptions,
    curve: *mut *mut ProxCurve,
    parameters: *mut f64,
    report: *mut ProxFitReport,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer, those in `options` included.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let data = packed_points(data, point_count, dimension as usize, "data")?;
                let given = read_options(options, "options")?;
                let arrays = FitArrays::new(
                    (point_count, 1),
                    (given.parameters, given.weights),
                    (parameters, report),
                )?;
                let kinds =
                    optional_output(given.point_kinds, point_count, "options->point_kinds")?;
                let (constraints, progress) =
                    (constraints(&given)?, progress_function(given.progress, given.user_data));
                let options = FitOptions {
                    parameters: arrays.starts,
                    weights: arrays.weights,
                    constraints: &constraints,
                    progress: progress.as_ref().map(|function| ProgressCallback::new(function)),
                    ..plain_options(&given)?
                };
                let fit = Curve::fit_best_effort(
                    data,
                    dimension as usize,
                    &options,
                    arrays.wants_report() || kinds.is_some(),
                )?;
                arrays.write(fit.report, options.check_reached(&fit), &fit.parameters)?;
                if let Some(kinds) = kinds {
                    write_kinds(&fit.corners, &fit.outliers, kinds);
                }
                Ok(ProxCurve(fit.curve))
            })
        })
    }
}

pub(super) fn write_kinds(corners: &[usize], outliers: &[usize], kinds: &mut [ProxPointKind]) {
    kinds.fill(PROX_POINT_ORDINARY);
    corners.iter().for_each(|&index| kinds[index] = PROX_POINT_CORNER);
    outliers.iter().for_each(|&index| kinds[index] = PROX_POINT_OUTLIER);
}

/// The options that are not behind a pointer.
fn plain_options(given: &ProxFitOptions) -> Result<FitOptions<'static>> {
    let of_surfaces = PROX_FIT_FLAG_CLOSED_U | PROX_FIT_FLAG_CLOSED_V | PROX_FIT_FLAG_UNTRIMMED;
    FIT_FLAGS.check("options->flags", given.flags)?;
    FIT_FLAGS.check_among("options->flags", given.flags, !of_surfaces)?;
    if given.reserved != 0 {
        fail!(Unsupported, "options->reserved is {}; it must be 0", given.reserved);
    }
    let has = |flag: u32| given.flags & flag != 0;
    Ok(FitOptions {
        point_count: unless_zero(given.point_count),
        tolerance: unless_zero(given.tolerance),
        gamma: unless_zero(given.gamma),
        smoothing: given.smoothing,
        corner_angle: unless_zero(given.corner_angle),
        degree: unless_zero(given.degree as usize),
        mu: unless_zero(given.mu),
        method: fit_method(given.method)?,
        spacing: match given.spacing {
            PROX_SPACING_AUTO => Spacing::Auto,
            PROX_SPACING_CHORD => Spacing::Chord,
            PROX_SPACING_CENTRIPETAL => Spacing::Centripetal,
            PROX_SPACING_UNIFORM => Spacing::Uniform,
            other => {
                fail!(Unsupported, "options->spacing is {other}, which this library does not know")
            }
        },
        free_ends: has(PROX_FIT_FLAG_FREE_ENDS),
        closed: has(PROX_FIT_FLAG_CLOSED),
        local_gamma: has(PROX_FIT_FLAG_LOCAL_GAMMA),
        hold_parameters: has(PROX_FIT_FLAG_HOLD_PARAMETERS),
        best_effort: has(PROX_FIT_FLAG_BEST_EFFORT),
        light: has(PROX_FIT_FLAG_LIGHT),
        polyline: has(PROX_FIT_FLAG_POLYLINE),
        open: has(PROX_FIT_FLAG_OPEN),
        keep_order: has(PROX_FIT_FLAG_KEEP_ORDER),
        no_corners: has(PROX_FIT_FLAG_NO_CORNERS),
        no_lines: has(PROX_FIT_FLAG_NO_LINES),
        allow_loops: has(PROX_FIT_FLAG_ALLOW_LOOPS),
        allow_inflections: has(PROX_FIT_FLAG_ALLOW_INFLECTIONS),
        allow_outliers: has(PROX_FIT_FLAG_ALLOW_OUTLIERS),
        no_outliers: has(PROX_FIT_FLAG_NO_OUTLIERS),
        max_iterations: unless_zero(given.max_iterations as usize),
        ..FitOptions::default()
    })
}

/// # Safety
/// `given.constraints` is NULL, or valid for `given.constraint_count` elements.
unsafe fn constraints(given: &ProxFitOptions) -> Outcome<Vec<Constraint>> {
    FitOptions::check_constraint_count(given.constraint_count)?;
    // SAFETY: promised by the caller.
    let given =
        unsafe { input(given.constraints, given.constraint_count, "options->constraints") }?;
    let mut constraints = memory::with_capacity(given.len())?;
    for (i, given) in given.iter().enumerate() {
        constraints.push(constraint(i, given)?);
    }
    Ok(constraints)
}

/// Element `i` of the constraints.
fn constraint(i: usize, given: &ProxConstraint) -> Result<Constraint> {
    let &ProxConstraint { tangent, curvature, index, kind } = given;
    let index = index as usize;
    // A vector that went unread would be a requirement that the fit silently misses.
    let (constraint, vectors_used) = match kind {
        PROX_CONSTRAINT_POINT => (Constraint::Point { index }, 0),
        PROX_CONSTRAINT_TANGENT => (Constraint::Tangent { index, tangent }, 1),
        PROX_CONSTRAINT_CURVATURE => (Constraint::Curvature { index, tangent, curvature }, 2),
        PROX_CONSTRAINT_CORNER => (Constraint::Corner { index }, 0),
        _ => {
            fail!(Unsupported at i, "constraints[{i}].kind is {kind}, which this library does not know")
        }
    };
    let vectors = [
        (tangent, "tangent", "PROX_CONSTRAINT_TANGENT"),
        (curvature, "curvature", "PROX_CONSTRAINT_CURVATURE"),
    ];
    // From the back, as the kind that uses a later vector uses the earlier one too.
    if let Some((_, name, user)) =
        vectors[vectors_used..].iter().rfind(|(vector, ..)| *vector != [0.0; 3])
    {
        fail!(Argument at i, "constraints[{i}].{name} is not zero, and its kind does not use it; set kind to {user}, or zero the {name}");
    }
    Ok(constraint)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_flag_sets_its_own_option_and_no_other() {
        for (flags, name) in [
            (PROX_FIT_FLAG_FREE_ENDS, "free_ends"),
            (PROX_FIT_FLAG_CLOSED, "closed"),
            (PROX_FIT_FLAG_LOCAL_GAMMA, "local_gamma"),
            (PROX_FIT_FLAG_HOLD_PARAMETERS, "hold_parameters"),
            (PROX_FIT_FLAG_BEST_EFFORT, "best_effort"),
            (PROX_FIT_FLAG_LIGHT, "light"),
            (PROX_FIT_FLAG_POLYLINE, "polyline"),
            (PROX_FIT_FLAG_OPEN, "open"),
            (PROX_FIT_FLAG_KEEP_ORDER, "keep_order"),
            (PROX_FIT_FLAG_NO_CORNERS, "no_corners"),
            (PROX_FIT_FLAG_NO_LINES, "no_lines"),
            (PROX_FIT_FLAG_ALLOW_LOOPS, "allow_loops"),
            (PROX_FIT_FLAG_ALLOW_INFLECTIONS, "allow_inflections"),
            (PROX_FIT_FLAG_ALLOW_OUTLIERS, "allow_outliers"),
            (PROX_FIT_FLAG_NO_OUTLIERS, "no_outliers"),
        ] {
            // SAFETY: NULL stands for the defaults.
            let defaults = unsafe { read_options(std::ptr::null(), "options") }.ok().unwrap();
            let options = plain_options(&ProxFitOptions { flags, ..defaults }).unwrap();
            let fields = format!("{options:?}");
            assert!(fields.contains(&format!(" {name}: true")), "{fields}");
            assert_eq!(fields.matches("true").count(), 1, "{fields}");
        }
    }
}
