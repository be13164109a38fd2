//! `proxcurve fit`

use clap::ArgMatches;
use clap::parser::ValueSource;
use proxcurve::{Base, Curve, FitOptions, FitReport, MAX_COORDINATE, Surface, SurfaceFitOptions};
use serde_json::json;

use super::pins::Pins;
use super::plan::{CurvePlan, EXPORT_SHARE, surface_aim};
use crate::arguments::{get, single};
use crate::failure::{Failure, Result};
use crate::findings::Findings;
use crate::geometry::{Extent, unpacked};
use crate::input::Input;
use crate::points::Points;
use crate::report::{Report, short};
use crate::shape::Shape;
use crate::write::{Job, Measured, Outputs};
use crate::{grid, progress, usage};

/// An error of this share of a cloud's size is more likely from overlap than from noise.
const ROUGH_CLOUD: f64 = 0.03;

struct Fitted {
    shape: Shape,
    /// For each data point, t, or u and v.
    parameters: Vec<f64>,
    quality: FitReport,
    /// The parameters of the pinned points.
    pinned: Vec<f64>,
    /// Only a curve has these two.
    findings: Option<Findings>,
    shape_error: Option<proxcurve::Error>,
}

pub fn run(matches: &ArgMatches) -> Result<()> {
    let mut input = Input::open(matches)?;
    let outputs = Outputs::new(matches, &input)?;
    let is_given = |name: &str| matches.value_source(name) == Some(ValueSource::CommandLine);
    let wants_curve = usage::curve_flags().iter().any(|flag| is_given(flag.get_id().as_str()));
    let wants_surface = ["surface", "row-length", "cloud"].into_iter().any(is_given);
    let mut points = input.read_points(matches, wants_surface)?;
    check_points(&points, wants_surface).map_err(|failure| failure.within(&input.name))?;

    let row_length = match get(matches, "row-length") {
        None if wants_curve || is_given("cloud") => None,
        None if wants_surface => grid::row_length(&points),
        None => grid::evident_row_length(&points),
        given => given,
    };
    let is_surface = wants_surface || row_length.is_some();
    if row_length.is_none() {
        points.skip_holes();
    }
    let mut report = Report::default();
    report.add_points(&input.name, &points, row_length);
    outputs.check_kind(is_surface)?;

    let fitted = match is_surface {
        true => fit_surface(matches, &outputs, &points, row_length),
        false => fit_curve(matches, &outputs, &points),
    };
    let Fitted { shape, parameters, quality, pinned, findings, shape_error } =
        fitted.map_err(|failure| failure.with_lines(&points.lines).within(&input.name))?;
    let tolerance = get::<f64>(matches, "tolerance");
    // On a polyline the tolerance holds both ways.
    let strayed = if is_given("polyline") { quality.max_excursion } else { 0.0 };
    let error = quality.max_error.max(strayed);
    let missed = tolerance.filter(|&tolerance| error > tolerance);
    let faults = [
        missed.map(|tolerance| {
            let advice = format!("{}, or say --best-effort", advice(matches));
            (miss(tolerance, error, &quality, &points), advice)
        }),
        shape_error
            .map(|error| (wrong_shape(error, &points), "--best-effort writes it anyway".into())),
    ];
    let is_right = faults.iter().all(Option::is_none);
    for (fault, advice) in faults.into_iter().flatten() {
        let fault = format!("{}: {fault}", input.name);
        if !matches.get_flag("best-effort") {
            return Err(Failure::Data(format!("{fault}; {advice}")));
        }
        report.warn(fault);
    }
    if is_surface && row_length.is_none() && is_rough(&quality, &points) {
        report.warn(format!(
            "{}: the surface is far from the points; if no plane sees them one to one, give them as a grid",
            input.name
        ));
    }
    shape.describe(&mut report);
    add_quality(&mut report, &quality, &points);
    if let Some(findings) = &findings {
        findings.describe(&mut report, &input.name, &points, &quality);
    }
    let converged = is_right && (tolerance.is_some() || quality.converged);
    report.add_fields(json!({ "tolerance": tolerance, "converged": converged }));

    let mut job = Job::new(&shape, matches, points.title.clone().or(input.stem));
    // An exact export only rounds, and what the fit has left may be too little to ask for.
    if !shape.plain_degree().is_some_and(|degree| outputs.hold_exactly(degree)) {
        // All that is left could double the error of a fit that did better than it had to.
        let left = tolerance.map(|whole| (whole - error).min(EXPORT_SHARE * whole));
        job.tolerance = left.filter(|&left| left > 0.0);
    }
    job.pinned = pinned;
    let (parameters, findings) = (&parameters[..], findings.as_ref());
    job.measured = Some(Measured { points: &points, parameters, quality, tolerance, findings });
    outputs.write(&job, &mut report)?;
    report.print(matches)
}

fn check_points(points: &Points, wants_surface: bool) -> Result<()> {
    if wants_surface && points.dimension != 3 {
        return Err(Failure::Data("a surface needs 3 columns, but there are 2".into()));
    }
    match points.values.iter().position(|value| value.abs() > MAX_COORDINATE) {
        Some(at) => Err(Failure::Data(format!(
            "line {} has {:e}; the limit is {MAX_COORDINATE:e}",
            points.lines[at / points.dimension],
            points.values[at]
        ))),
        None => Ok(()),
    }
}

fn is_rough(quality: &FitReport, cloud: &Points) -> bool {
    let size = Extent::of(unpacked(&cloud.values, cloud.dimension)).diagonal();
    quality.rms_error > ROUGH_CLOUD * size
}

fn miss(tolerance: f64, error: f64, quality: &FitReport, points: &Points) -> String {
    let place = match error > quality.max_error {
        true => "the polyline".into(),
        false => format!("the point on line {}", points.lines[quality.worst_index]),
    };
    format!(
        "the tolerance is {}, but the best fit is {} from {place}",
        short(tolerance),
        short(error)
    )
}

/// The library's reason, with the line at which the curve goes wrong.
fn wrong_shape(error: proxcurve::Error, points: &Points) -> String {
    let unnamed =
        error.index().filter(|index| !error.message().contains(&format!("data[{index}]")));
    let (Failure::Data(reason) | Failure::Usage(reason)) =
        Failure::from(error).with_lines(&points.lines);
    match unnamed.and_then(|index| points.lines.get(index)) {
        Some(line) => format!("near line {line}, {reason}"),
        None => reason,
    }
}

fn advice(matches: &ArgMatches) -> &'static str {
    if matches.contains_id("points") {
        "allow more --points"
    } else if get::<[usize; 2]>(matches, "mu").is_some_and(|[mu, _]| mu > 1) {
        "try --degree 3 without --mu"
    } else {
        "raise it"
    }
}

fn fit_curve(matches: &ArgMatches, outputs: &Outputs, points: &Points) -> Result<Fitted> {
    if points.count() < 2 {
        let line = points.lines[0];
        return Err(Failure::Data(format!("line {line} has the only point; a curve needs 2")));
    }
    let (pins, plan) = (Pins::new(matches, points)?, CurvePlan::new(matches, outputs)?);
    let fit = progress::with_bar(|progress| {
        let mut options = FitOptions::default();
        options.progress = progress;
        options.tolerance = plan.aim;
        options.best_effort = true;
        options.point_count = single(matches, "points")?;
        options.gamma = single(matches, "gamma")?;
        options.degree = plan.degree;
        options.light = plan.light;
        options.mu = single::<usize>(matches, "mu")?.map(|mu| mu as u32);
        options.method = get(matches, "method").unwrap_or_default();
        options.smoothing = get(matches, "smoothing").unwrap_or(0.0);
        options.corner_angle = get(matches, "corner-angle");
        options.closed = matches.get_flag("closed");
        options.free_ends = matches.get_flag("free-ends");
        options.local_gamma = matches.get_flag("local-gamma");
        options.polyline = matches.get_flag("polyline");
        options.open = matches.get_flag("open");
        options.keep_order = matches.get_flag("keep-order");
        options.no_corners = matches.get_flag("no-corners");
        options.no_lines = matches.get_flag("no-lines");
        options.allow_loops = matches.get_flag("allow-loops");
        options.allow_inflections = matches.get_flag("allow-inflections");
        options.allow_outliers = matches.get_flag("allow-outliers");
        options.no_outliers = matches.get_flag("no-outliers");
        options.constraints = &pins.constraints;
        Curve::fit(&points.values, points.dimension, &options).map_err(|error| pins.explain(error))
    })?;
    // A Bézier base cannot be periodic, but it can end where it starts.
    let ends_meet = fit.curve.point(0.0)? == fit.curve.point(1.0)?;
    let is_closed = fit.curve.base() == Base::Periodic || (ends_meet && !matches.get_flag("open"));
    let seeks_outliers = matches.get_flag("allow-outliers")
        || !(matches.contains_id("tolerance") || matches.get_flag("no-outliers"));
    Ok(Fitted {
        findings: Some(Findings::new(&fit, is_closed, seeks_outliers)),
        shape_error: fit.shape_error,
        shape: Shape::Curve(fit.curve.into()),
        pinned: pins.indices.iter().map(|&index| fit.parameters[index]).collect(),
        parameters: fit.parameters,
        quality: fit.report,
    })
}

fn fit_surface(
    matches: &ArgMatches,
    outputs: &Outputs,
    points: &Points,
    row_length: Option<usize>,
) -> Result<Fitted> {
    let count = points.count();
    if let Some(length) = row_length.filter(|&length| !count.is_multiple_of(length)) {
        return Err(Failure::Data(format!("{count} points do not make whole rows of {length}")));
    }
    let weight = |index| if points.is_hole(index) { 0.0 } else { 1.0 };
    let weights: Option<Vec<f64>> =
        (points.hole_count() > 0).then(|| (0..count).map(weight).collect());
    let fit = progress::with_bar(|progress| {
        let mut options = SurfaceFitOptions::default();
        options.progress = progress;
        options.row_length = row_length;
        options.weights = weights.as_deref();
        options.tolerance = surface_aim(matches, outputs);
        options.best_effort = true;
        options.point_count = both(get(matches, "points"));
        options.gamma = both(get(matches, "gamma"));
        options.degree = both(get(matches, "degree"));
        options.method = get(matches, "method").unwrap_or_default();
        options.smoothing = get(matches, "smoothing").unwrap_or(0.0);
        Surface::fit(&points.values, &options)
    })?;
    Ok(Fitted {
        shape: Shape::Surface(fit.surface.into()),
        parameters: fit.parameters,
        quality: fit.report,
        pinned: Vec::new(),
        findings: None,
        shape_error: None,
    })
}

fn both<T>(pair: Option<[T; 2]>) -> [Option<T>; 2] {
    pair.map_or([None, None], |pair| pair.map(Some))
}

fn add_quality(report: &mut Report, quality: &FitReport, points: &Points) {
    let FitReport { rms_error, max_error, max_excursion, .. } = *quality;
    let line = points.lines[quality.worst_index];
    report.add(
        "error",
        format!("rms {}, at most {} (line {line})", short(rms_error), short(max_error)),
        json!({ "rms_error": rms_error, "max_error": max_error, "worst_line": line }),
    );
    report.add(
        "excursion",
        format!("at most {} from the data", short(max_excursion)),
        json!({ "max_excursion": max_excursion, "condition": quality.condition }),
    );
}
