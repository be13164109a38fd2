//! Suits a fit to its files: the base that is lightest in them, and its fraction of the tolerance.

use clap::ArgMatches;
use proxcurve::FitMethod;
use proxcurve::io::Format;

use crate::arguments::{get, single};
use crate::failure::Result;
use crate::outputs::{CUBIC, Outputs};

/// The fraction of the tolerance that is kept for an export that is not exact.
pub(super) const EXPORT_FRACTION: f64 = 0.1;
/// The highest degree that the library picks for a light fit.
const HIGHEST_LIGHT_DEGREE: usize = 7;
/// The same for a surface.
const HIGHEST_SURFACE_DEGREE: usize = 11;

/// The base of a curve.
pub(super) struct CurvePlan {
    pub(super) light: bool,
    pub(super) degree: Option<usize>,
    /// The tolerance of the fit.
    pub(super) aim: Option<f64>,
}

impl CurvePlan {
    pub(super) fn new(
        matches: &ArgMatches,
        outputs: &Outputs,
        tolerance: Option<f64>,
    ) -> Result<Self> {
        let has_mu = matches.contains_id("mu");
        let names_base = has_mu || matches.contains_id("gamma") || matches.get_flag("local-gamma");
        let light = is_light(matches, outputs, names_base);
        let count: Option<usize> = single(matches, "points")?;
        let degree = match single(matches, "degree")? {
            // Only a Bézier base has a multiplicity.
            None if light && !has_mu => light_degree(matches, outputs, count),
            given => given,
        };
        let highest = match degree {
            _ if has_mu || matches.get_flag("local-gamma") => None,
            None if light => Some(HIGHEST_LIGHT_DEGREE),
            // One Bézier piece, or a cubic B-spline.
            None => count.map(|count| (count - 1).max(CUBIC)),
            given => given,
        };
        let is_plain = holds_gamma_at_one(matches, light);
        let aim = aim(tolerance, outputs, highest.filter(|_| is_plain));
        Ok(Self { light, degree, aim })
    }
}

/// Whether a surface fit is light, and its tolerance.
pub(super) fn surface_plan(
    matches: &ArgMatches,
    outputs: &Outputs,
    tolerance: Option<f64>,
) -> (bool, Option<f64>) {
    let light = is_light(matches, outputs, matches.contains_id("gamma"));
    let highest = match [get::<[usize; 2]>(matches, "degree"), get(matches, "points")] {
        [Some([u, v]), _] => u.max(v),
        [None, Some([u, v])] => (u.max(v) - 1).max(CUBIC),
        [None, None] => HIGHEST_SURFACE_DEGREE,
    };
    (light, aim(tolerance, outputs, Some(highest).filter(|_| holds_gamma_at_one(matches, light))))
}

pub(super) fn is_for_cad(outputs: &Outputs) -> bool {
    outputs.has_any(&[Format::Step, Format::Iges, Format::Dxf, Format::Gcode])
}

fn is_light(matches: &ArgMatches, outputs: &Outputs, names_base: bool) -> bool {
    matches.get_flag("light") || (is_for_cad(outputs) && !names_base)
}

/// A degree for a light fit, if the library might pick one that the files do not take.
fn light_degree(matches: &ArgMatches, outputs: &Outputs, count: Option<usize>) -> Option<usize> {
    let limit = if outputs.has_arcs() { CUBIC } else { outputs.highest_degree() };
    let degree = (limit < HIGHEST_LIGHT_DEGREE).then_some(limit.min(CUBIC))?;
    match count {
        // Too few for a cubic. If the count is exact, the library lowers the degree by itself.
        Some(count @ ..=CUBIC) => matches.contains_id("tolerance").then_some(degree.min(count - 1)),
        _ => Some(degree),
    }
}

fn holds_gamma_at_one(matches: &ArgMatches, light: bool) -> bool {
    match get::<[f64; 2]>(matches, "gamma") {
        Some(gamma) => gamma == [1.0; 2],
        None => light || get(matches, "method") == Some(FitMethod::Linear),
    }
}

/// `plain_degree` bounds the result's degree, if that is sure to be a plain B-spline.
pub(super) fn aim(
    tolerance: Option<f64>,
    outputs: &Outputs,
    plain_degree: Option<usize>,
) -> Option<f64> {
    let is_exact = plain_degree.is_some_and(|degree| degree <= outputs.highest_degree());
    let fraction = if is_exact { 1.0 } else { 1.0 - EXPORT_FRACTION };
    tolerance.map(|tolerance| fraction * tolerance)
}
