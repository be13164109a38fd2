//! Fitting: what curves and surfaces share

use std::mem::offset_of;

use super::extensible::{Extensible, StructOutput};
use super::guard::Outcome;
use super::pointers::{optional_input, optional_output};
use crate::{FitMethod, FitReport, Result};

/// How a curve or a surface is fitted.
pub type ProxFitMethod = u32;
/// Control points, parameters and gamma are optimised together. The most accurate.
pub const PROX_FIT_METHOD_JOINT: ProxFitMethod = 0;
/// The iteration of Kovács and Várady: correct the parameters, solve, correct gamma, solve.
pub const PROX_FIT_METHOD_ALTERNATING: ProxFitMethod = 1;
/// One least-squares solve at the starting parameters. Gamma defaults to 1.
pub const PROX_FIT_METHOD_LINEAR: ProxFitMethod = 2;

/// Without this flag an open curve starts and ends on the data's ends.
pub const PROX_FIT_FLAG_FREE_ENDS: u32 = 1;
/// A periodic curve, whose degree defaults to 3. Data whose last point repeats the first gives one
/// without this flag.
pub const PROX_FIT_FLAG_CLOSED: u32 = 2;
/// One gamma is optimised for each control point. Not with a held gamma or the linear method.
pub const PROX_FIT_FLAG_LOCAL_GAMMA: u32 = 4;
/// The parameters stay as they start.
pub const PROX_FIT_FLAG_HOLD_PARAMETERS: u32 = 8;
/// A missed tolerance, or a result that is not the data's shape, returns the best fit, with
/// converged = 0, and not an error.
pub const PROX_FIT_FLAG_BEST_EFFORT: u32 = 16;
/// The plain B-spline that is lightest in a CAD kernel, and exports exactly: gamma is held at 1 unless
/// gamma, mu or local gamma is set. Without a degree the library picks one up to 7, or 3 for an exact
/// point_count.
pub const PROX_FIT_FLAG_LIGHT: u32 = 32;
/// The segments between the points are the shape, and a tolerance holds both ways.
pub const PROX_FIT_FLAG_POLYLINE: u32 = 64;
/// A curve stays open although the last point repeats the first, and so does a grid that closes on
/// itself. Not with a flag that closes it.
pub const PROX_FIT_FLAG_OPEN: u32 = 128;
/// The points are taken in their given order, whatever it is.
pub const PROX_FIT_FLAG_KEEP_ORDER: u32 = 256;
/// No corners are found; those among the constraints stay. Not with a corner_angle.
pub const PROX_FIT_FLAG_NO_CORNERS: u32 = 512;
/// No chord is taken for a straight line, and straight runs are held no closer than the rest.
pub const PROX_FIT_FLAG_NO_LINES: u32 = 1024;
/// The fit does not look for loops, cusps, reversals and crossings that the data lacks.
pub const PROX_FIT_FLAG_ALLOW_LOOPS: u32 = 2048;
/// The curve may have more inflections than the data.
pub const PROX_FIT_FLAG_ALLOW_INFLECTIONS: u32 = 4096;
/// Isolated outliers are left out although there is a tolerance.
pub const PROX_FIT_FLAG_ALLOW_OUTLIERS: u32 = 8192;
/// Every point counts although there is no tolerance. Not with PROX_FIT_FLAG_ALLOW_OUTLIERS.
pub const PROX_FIT_FLAG_NO_OUTLIERS: u32 = 16384;
/// A surface on a grid, or on given parameters, is periodic in u. A grid that closes on itself is so
/// without this flag.
pub const PROX_FIT_FLAG_CLOSED_U: u32 = 32768;
/// The same in v.
pub const PROX_FIT_FLAG_CLOSED_V: u32 = 65536;
/// A surface is not trimmed: it spans the holes, and reaches past the data's outline.
pub const PROX_FIT_FLAG_UNTRIMMED: u32 = 131072;

/// How good a fit is. Distances are in the caller's units, and leave out outliers and points of
/// weight zero.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxFitReport {
    pub struct_size: usize,
    /// The data point at max_error.
    pub worst_index: usize,
    /// The root mean square, unweighted, of the distance from each data point to the result at its parameter.
    pub rms_error: f64,
    /// The largest of those distances.
    pub max_error: f64,
    /// The largest distance from a curve to the polyline through the data, or from a face to the
    /// nearest data point or triangle.
    pub max_excursion: f64,
    /// As in ProxConditioning, at the data's parameters; DBL_MAX if the matrix is singular. An
    /// estimate for large systems.
    pub condition: f64,
    /// Likewise.
    pub inverse_norm: f64,
    /// The optimiser's steps from its start to the result.
    pub iterations: u32,
    /// With a tolerance, whether it was met. Otherwise, whether the optimiser came to rest before it
    /// ran out of steps. In both cases 0 for a result that is not the data's shape.
    pub converged: u32,
    /// A curve's least radius of curvature between its corners; DBL_MAX if it is straight. This and
    /// the fields below came with API level 2. It and the next two are 0 for a surface.
    pub min_radius: f64,
    /// How often a plane curve changes the side to which it bends, between its corners.
    pub inflection_count: u32,
    /// How many corners the curve has.
    pub corner_count: u32,
    /// How many data points were left out as outliers.
    pub outlier_count: u32,
    /// Whether the points were fitted in another order than the given one.
    pub reordered: u32,
    /// For a surface, the fraction of the data points that are within the tolerance, or else within the
    /// default one.
    pub share_within: f64,
}

// SAFETY: `repr(C)` numbers that start with the size and leave no padding.
unsafe impl Extensible for ProxFitReport {
    const FIRST_SIZE: usize = offset_of!(Self, min_radius);
}

impl From<FitReport> for ProxFitReport {
    fn from(report: FitReport) -> Self {
        let narrow = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        Self {
            struct_size: size_of::<Self>(),
            worst_index: report.worst_index,
            rms_error: report.rms_error,
            max_error: report.max_error,
            max_excursion: report.max_excursion,
            condition: report.condition,
            inverse_norm: report.inverse_norm,
            iterations: narrow(report.iterations),
            converged: report.converged.into(),
            min_radius: report.min_radius,
            inflection_count: narrow(report.inflection_count),
            corner_count: narrow(report.corner_count),
            outlier_count: narrow(report.outlier_count),
            reordered: report.reordered.into(),
            share_within: report.share_within,
        }
    }
}

/// The optional arrays that come with the data of a fit, and the places for its optional results.
pub(super) struct FitArrays<'a> {
    pub starts: Option<&'a [f64]>,
    pub weights: Option<&'a [f64]>,
    parameters: Option<&'a mut [f64]>,
    report: Option<StructOutput<ProxFitReport>>,
}

impl FitArrays<'_> {
    /// For `point_count` data points, which is within the limit, with `each` parameters to a point.
    ///
    /// # Safety
    /// Each pointer keeps the header's rules for as long as the result lives.
    pub unsafe fn new(
        (point_count, each): (usize, usize),
        (starts, weights): (*const f64, *const f64),
        (parameters, report): (*mut f64, *mut ProxFitReport),
    ) -> Outcome<Self> {
        // SAFETY: promised by the caller.
        unsafe {
            Ok(Self {
                parameters: optional_output(parameters, each * point_count, "parameters")?,
                report: StructOutput::optional(report, "report")?,
                starts: optional_input(starts, each * point_count, "options->parameters")?,
                weights: optional_input(weights, point_count, "options->weights")?,
            })
        }
    }

    pub fn wants_report(&self) -> bool {
        self.report.is_some()
    }

    /// Writes the report in any case, and the parameters only if the goal was `reached`.
    pub fn write(self, report: FitReport, reached: Result<()>, parameters: &[f64]) -> Result<()> {
        if let Some(output) = self.report {
            output.write(report.into());
        }
        reached?;
        if let Some(output) = self.parameters {
            output.copy_from_slice(parameters);
        }
        Ok(())
    }
}

pub(super) fn fit_method(method: ProxFitMethod) -> Result<FitMethod> {
    match method {
        PROX_FIT_METHOD_JOINT => Ok(FitMethod::Joint),
        PROX_FIT_METHOD_ALTERNATING => Ok(FitMethod::Alternating),
        PROX_FIT_METHOD_LINEAR => Ok(FitMethod::Linear),
        _ => fail!(Unsupported, "options->method is {method}, which this library does not know"),
    }
}

/// An option for which zero means the default.
pub(super) fn unless_zero<T: Default + PartialEq>(value: T) -> Option<T> {
    (value != T::default()).then_some(value)
}
