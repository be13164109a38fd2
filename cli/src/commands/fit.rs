//! `proxcurve fit`

use clap::ArgMatches;
use clap::parser::ValueSource;
use proxcurve::io::phrases::short;
use proxcurve::io::{Arrangement, Data, Format, Subject};
use proxcurve::{Curve, FitOptions, FitReport, Surface, SurfaceFitOptions};
use serde_json::json;

use super::pins::Pins;
use super::plan::{CurvePlan, EXPORT_FRACTION, surface_plan};
use crate::arguments::{get, single};
use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::outputs::Outputs;
use crate::places::Places;
use crate::report::Report;
use crate::{describe, findings, progress, usage};

/// The fraction of the tolerance that is kept for the polyline along a drawing.
const DRAWING_FRACTION: f64 = 0.05;

/// One run of the command, once its file is read.
struct Run<'a> {
    matches: &'a ArgMatches,
    name: &'a str,
    data: &'a Data,
    outputs: &'a Outputs,
    report: Report,
    /// What is left of `--tolerance` for the fit and the export.
    tolerance: Option<f64>,
}

pub fn run(matches: &ArgMatches) -> Result<()> {
    let input = Input::new(matches);
    let outputs = Outputs::new(matches, std::slice::from_ref(&input))?;
    let is_given = |name: &str| matches.value_source(name) == Some(ValueSource::CommandLine);
    let (mut options, whole) = (input::options(matches), get::<f64>(matches, "tolerance"));
    options.tolerance = whole.map(|whole| DRAWING_FRACTION * whole);
    options.arrangement = match () {
        _ if usage::curve_flags().iter().any(|flag| is_given(flag.get_id().as_str())) => {
            Arrangement::Curve
        }
        _ if is_given("cloud") => Arrangement::Cloud,
        _ if ["surface", "closed-in", "untrimmed"].into_iter().any(is_given) => {
            Arrangement::Surface
        }
        _ => Arrangement::Auto,
    };
    let data = input.read(&options)?;
    if data.format == Format::Json {
        let message = "this is a saved shape in JSON, not points: `proxcurve convert` reads it";
        return Err(Failure::of_file(&input.name, message));
    }
    if data.curves.len() > 1 {
        return Err(input.has_several(&data));
    }
    let is_surface = match options.arrangement {
        Arrangement::Auto => data.grid.is_some() || data.is_cloud || !data.triangles.is_empty(),
        arrangement => arrangement != Arrangement::Curve,
    };
    let mut report = Report::default();
    describe::file(&mut report, &input.name, &data);
    describe::points(&mut report, &data);
    outputs.check_kind(is_surface)?;

    let tolerance = whole
        .map(|whole| if data.curves.is_empty() { whole } else { (1.0 - DRAWING_FRACTION) * whole });
    let mut run =
        Run { matches, name: &input.name, data: &data, outputs: &outputs, report, tolerance };
    if is_surface { run.surface() } else { run.curve() }?;
    run.report.print(matches)
}

impl Run<'_> {
    fn curve(&mut self) -> Result<()> {
        let (matches, data, places) = (self.matches, self.data, Places(&self.data.lines));
        let within = |failure: Failure| failure.with_places(places).within(self.name);
        if data.point_count() < 2 {
            return Err(within(Failure::Data(format!(
                "{} has the only point; a curve needs 2",
                places.name(0)
            ))));
        }
        let pins = Pins::new(matches, data).map_err(within)?;
        let plan = CurvePlan::new(matches, self.outputs, self.tolerance).map_err(within)?;
        let mut options = curve_options(matches, &plan).map_err(within)?;
        options.polyline |= !data.curves.is_empty() && !matches.get_flag("vertices");
        options.constraints = &pins.constraints;
        let fit = progress::with_bar(|progress| {
            let mut options = options;
            options.progress = progress;
            Curve::fit(&data.points, data.dimension, &options)
        });
        let fit = fit.map_err(|error| within(pins.explain(error)))?;

        // On a polyline the tolerance holds both ways.
        let error =
            fit.report.max_error.max(if options.polyline { fit.report.max_excursion } else { 0.0 });
        let wrong_shape = fit.shape_error.clone().map(|error| wrong_shape(error, places));
        self.judge((error, advice(matches)), &fit.report, places, wrong_shape)?;
        describe::curve(&mut self.report, &fit.curve);
        findings::errors(&mut self.report, &fit.report, places);
        findings::of_curve(&mut self.report, (self.name, places), &fit, &options)?;

        let keep: Vec<f64> = pins.indices.iter().map(|&index| fit.parameters[index]).collect();
        let degree = fit.curve.is_plain().then(|| fit.curve.degree());
        self.write((&fit).into(), (error, degree), (&data.points, None), &keep)
    }

    fn surface(&mut self) -> Result<()> {
        let (matches, data) = (self.matches, self.data);
        let (points, places) = match &data.grid {
            Some(grid) => (&grid.points, Places(&grid.lines)),
            None => (&data.points, Places(&data.lines)),
        };
        let weights =
            data.grid.as_ref().map(|grid| &grid.weights[..]).filter(|all| all.contains(&0.0));
        let mut options =
            surface_options(matches, surface_plan(matches, self.outputs, self.tolerance));
        options.row_length = data.grid.as_ref().map(|grid| grid.row_length);
        options.triangles =
            Some(&data.triangles[..]).filter(|all| !all.is_empty() && !matches.get_flag("cloud"));
        options.weights = weights;
        let fit = progress::with_bar(|progress| {
            let mut options = options;
            options.progress = progress;
            Surface::fit(points, &options)
        });
        let fit =
            fit.map_err(|error| Failure::from(error).with_places(places).within(self.name))?;

        let advice = match fit.noise {
            Some(noise) => &format!(
                "the scan's noise is about {}: raise it above the peaks of that",
                short(noise)
            ),
            None if fit.is_worst_outlier => "it is an outlier: say --allow-outliers",
            None => advice(matches),
        };
        let wrong_shape = fit.shape_error.clone().map(|error| wrong_shape(error, places));
        self.judge((fit.report.max_error, advice), &fit.report, places, wrong_shape)?;
        describe::surface(&mut self.report, &fit.surface);
        findings::errors(&mut self.report, &fit.report, places);
        findings::of_surface(&mut self.report, (self.name, places), &fit, &options);
        let degree = fit.surface.degree().into_iter().max().filter(|_| fit.surface.is_plain());
        self.write((&fit).into(), (fit.report.max_error, degree), (points, weights), &[])
    }

    /// Fails for a missed tolerance or a wrong shape, or warns if the best effort will do.
    fn judge(
        &mut self,
        (error, advice): (f64, &str),
        quality: &FitReport,
        places: Places,
        wrong_shape: Option<String>,
    ) -> Result<()> {
        let whole = get::<f64>(self.matches, "tolerance");
        let miss = whole.zip(self.tolerance).filter(|&(_, own)| error > own).map(|(whole, own)| {
            let place = if error > quality.max_error {
                "the polyline".into()
            } else {
                places.point(quality.worst_index)
            };
            let (whole, error) = (short(whole), short(error + (whole - own)));
            let fault =
                format!("the tolerance is {whole}, but the best fit is {error} from {place}");
            (fault, format!("{advice}, or say --best-effort"))
        });
        let faults =
            [miss, wrong_shape.map(|fault| (fault, "--best-effort writes it anyway".into()))];
        let converged =
            faults.iter().all(Option::is_none) && (whole.is_some() || quality.converged);
        for (fault, advice) in faults.into_iter().flatten() {
            let fault = format!("{}: {fault}", self.name);
            if !self.matches.get_flag("best-effort") {
                return Err(Failure::Data(format!("{fault}; {advice}")));
            }
            self.report.warn(fault);
        }
        self.report.add_fields(json!({ "tolerance": whole, "converged": converged }));
        Ok(())
    }

    /// `plain_degree` is that of a plain B-spline.
    fn write(
        &mut self,
        fit: Subject,
        (error, plain_degree): (f64, Option<usize>),
        (points, weights): (&[f64], Option<&[f64]>),
        keep: &[f64],
    ) -> Result<()> {
        let mut options = self.outputs.options(self.data);
        // An exact export only rounds, and what the fit has left may be too little to ask for.
        if plain_degree.is_none_or(|degree| degree > self.outputs.highest_degree()) {
            // All that is left could double the error of a fit that did better than it had to.
            let left = self.tolerance.map(|whole| (whole - error).min(EXPORT_FRACTION * whole));
            options.tolerance = left.filter(|&left| left > 0.0);
        }
        (options.data, options.weights, options.keep) = (points, weights, keep);
        options.fit_tolerance = get(self.matches, "tolerance");
        self.outputs.write(fit, &options, &mut self.report)
    }
}

/// The library's reason, with the place at which the shape goes wrong.
fn wrong_shape(error: proxcurve::Error, places: Places) -> String {
    let unnamed =
        error.index().filter(|index| !error.message().contains(&format!("data[{index}]")));
    let (Failure::Data(reason) | Failure::Usage(reason)) = Failure::from(error).with_places(places);
    match unnamed {
        Some(index) => format!("near {}, {reason}", places.name(index)),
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

fn curve_options<'a>(matches: &ArgMatches, plan: &CurvePlan) -> Result<FitOptions<'a>> {
    let mut options = FitOptions::default();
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
    Ok(options)
}

fn surface_options<'a>(
    matches: &ArgMatches,
    (light, aim): (bool, Option<f64>),
) -> SurfaceFitOptions<'a> {
    let both = |name| get::<[usize; 2]>(matches, name).map_or([None; 2], |pair| pair.map(Some));
    let mut options = SurfaceFitOptions::default();
    (options.light, options.tolerance, options.best_effort) = (light, aim, true);
    options.point_count = both("points");
    options.gamma = get::<[f64; 2]>(matches, "gamma").map_or([None; 2], |pair| pair.map(Some));
    options.degree = both("degree");
    options.method = get(matches, "method").unwrap_or_default();
    options.smoothing = get(matches, "smoothing").unwrap_or(0.0);
    options.closed = get(matches, "closed-in").unwrap_or_default();
    options.open = matches.get_flag("open");
    options.untrimmed = matches.get_flag("untrimmed");
    options.allow_outliers = matches.get_flag("allow-outliers");
    options.no_outliers = matches.get_flag("no-outliers");
    options
}
