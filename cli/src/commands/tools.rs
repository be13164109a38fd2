//! `proxcurve round`, `refit`, `offset`, `project`, `section`, `blend`, `extend`, `trim`, `fair` and `arcs`

use clap::ArgMatches;
use proxcurve::io::phrases::{counted, short};
use proxcurve::io::{Arrangement, Subject};
use proxcurve::{Arcs, Continuation, Curve, Curves, End, Exported, Rounding, Surface, ToolOptions};
use serde_json::json;

use super::plan::{EXPORT_FRACTION, is_for_cad};
use super::shapes::{Shapes, inputs};
use crate::arguments::{all, get};
use crate::failure::{Failure, Result};
use crate::outputs::{CUBIC, Outputs};
use crate::places::Places;
use crate::report::Report;
use crate::{describe, progress};

/// The fraction of the tolerance that fitting a file's points may take, and that where the tool is to find the
/// shape's own lines, arcs or bends again.
const FIT_FRACTIONS: (f64, f64) = (0.5, 0.2);
/// The fraction of the rest that is kept for writing a result as lines and arcs.
const ARCS_FRACTION: f64 = 0.6;

/// A rounded path is written within this fraction of its own deviation.
const CORNER_FRACTION: f64 = 0.02;
/// Lines and arcs that keep to a table's points may leave its curve by this many tolerances.
const LOOSELY: f64 = 4.0;

/// One run, once its files are read.
struct Run<'a> {
    matches: &'a ArgMatches,
    outputs: &'a Outputs,
    report: &'a mut Report,
    files: &'a [Shapes],
    options: ToolOptions<'a>,
    /// The result.
    curves: Vec<Curve>,
    surface: Option<Surface>,
    deviation: f64,
}

pub fn run(tool: &str, matches: &ArgMatches) -> Result<()> {
    let (inputs, mut report) = (inputs(matches), Report::default());
    let mut outputs = Outputs::new(matches, &inputs)?;
    outputs.arcs |= tool == "arcs";
    let whole = get::<f64>(matches, "tolerance");
    let arrangement = if tool == "section" { Arrangement::Auto } else { Arrangement::Curve };
    let mut files = Vec::new();
    for input in &inputs {
        let mut shapes = Shapes::read(input, arrangement, matches, &mut report)?;
        if !["round", "section"].contains(&tool) {
            let fraction =
                if ["arcs", "fair"].contains(&tool) { FIT_FRACTIONS.1 } else { FIT_FRACTIONS.0 };
            shapes.fit((whole, fraction), matches, &mut report)?;
        }
        files.push(shapes);
    }
    outputs.check_kind(tool == "offset" && files[0].data.surface.is_some())?;
    let fit_error = files.iter().map(|file| file.fit_error).fold(0.0, f64::max);
    let is_given = |name: &str| matches.try_get_one::<bool>(name).ok().flatten() == Some(&true);
    let names_gamma = is_given("proximity")
        || (tool == "round" && rounding(matches, &outputs) != Rounding::Light);
    let kept = match () {
        _ if outputs.has_arcs() && !["arcs", "round"].contains(&tool) => ARCS_FRACTION,
        _ if outputs.has_arcs() && tool == "round" => EXPORT_FRACTION,
        _ if (names_gamma && is_for_cad(&outputs)) || outputs.highest_degree() < CUBIC => {
            EXPORT_FRACTION
        }
        _ => 0.0,
    };

    let (curves, surface, deviation) = progress::with_bar(|progress| {
        let mut options = ToolOptions::default();
        options.tolerance = whole.map(|whole| (1.0 - kept) * (whole - fit_error));
        options.corner_angle = matches.try_get_one("corner-angle").ok().flatten().copied();
        options.max_degree = Some(outputs.highest_degree())
            .filter(|&degree| degree > 0)
            .map(|degree| degree.max(CUBIC));
        [options.proximity, options.sharp, options.keep_tangents] =
            ["proximity", "sharp", "keep-tangents"].map(is_given);
        options.progress = progress;
        let (outputs, report, files) = (&outputs, &mut report, &files[..]);
        let mut run = Run {
            matches,
            outputs,
            report,
            files,
            options,
            curves: Vec::new(),
            surface: None,
            deviation: 0.0,
        };
        run.tool(tool).map(|()| (run.curves, run.surface, run.deviation))
    })?;

    match (&surface, &curves[..]) {
        (Some(surface), _) => describe::surface(&mut report, surface),
        (None, []) => {
            return Err(Failure::of_file(
                &files[0].name,
                match tool {
                    "offset" => "nothing is left at this distance",
                    "project" => "no part of the curve projects on the face",
                    _ => "no plane cuts it",
                },
            ));
        }
        (None, [curve]) => describe::curve(&mut report, curve),
        (None, _) => {
            let count: usize = curves.iter().map(Curve::point_count).sum();
            report.add(
                "curves",
                format!("{}, with {count} control points in all", curves.len()),
                json!({ "type": "curves", "point_count": count }),
            );
        }
    }
    let fields = json!({ "curve_count": curves.len(), "deviation": deviation + fit_error, "fit_error": fit_error, "tolerance": whole });
    report.add("deviation", format!("at most {}", short(deviation + fit_error)), fields);
    let mut options = outputs.options(&files[0].data);
    options.triangles = &[];
    options.tolerance = whole.map(|whole| (whole - fit_error - deviation).max(1e-3 * whole));
    if tool == "round" && deviation > 0.0 {
        // Whatever tolerance is left, the file must show the corners as they were rounded.
        options.tolerance = options.tolerance.map(|left| left.min(CORNER_FRACTION * deviation));
    }
    outputs.write(
        surface.as_ref().map_or(Subject::Curves(&curves), Subject::Surface),
        &options,
        &mut report,
    )?;
    report.print(matches)
}

fn rounding(matches: &ArgMatches, outputs: &Outputs) -> Rounding {
    get(matches, "rounding").unwrap_or(if is_for_cad(outputs) {
        Rounding::Light
    } else {
        Rounding::EachCorner
    })
}

impl Run<'_> {
    fn tool(&mut self, tool: &str) -> Result<()> {
        let (matches, options, files) = (self.matches, &self.options.clone(), self.files);
        let number = |name: &str| get::<f64>(matches, name);
        let within = |error: proxcurve::Error| Failure::from(error).within(&files[0].name);
        match (tool, &files[0].data.surface) {
            ("round", _) => self.round(),
            ("section", _) => self.section(),
            ("blend", _) => self.blend(),
            ("offset", Some(surface)) => {
                let made =
                    surface.offset(number("distance").unwrap_or(0.0), options).map_err(within)?;
                (self.surface, self.deviation) = (Some(made.bspline), made.deviation);
                Ok(())
            }
            ("offset", None) => self.each(|curve| {
                curve.offset(number("distance").unwrap_or(0.0), options).map(several)
            }),
            ("refit", _) if files.len() > 1 => {
                let (chain, names) = self.all_curves()?;
                let made = Curve::refit(&chain, options).map_err(|error| {
                    Failure::from(error).with_names("curves", |k| names[k].to_owned())
                })?;
                (self.curves, self.deviation) = several(made);
                Ok(())
            }
            ("refit", _) => self.each(|curve| Curve::refit(&[curve], options).map(several)),
            ("project", _) => {
                let face =
                    files[1].data.surface.as_ref().ok_or_else(|| {
                        Failure::of_file(&files[1].name, "this is no saved surface")
                    })?;
                self.each(|curve| {
                    let made = curve.project(face, options)?;
                    Ok((
                        if matches.get_flag("uv") { made.in_domain } else { made.curves },
                        made.deviation,
                    ))
                })
            }
            ("extend", _) => {
                let how = if matches.get_flag("arc") {
                    Continuation::Arc
                } else {
                    Continuation::Straight
                };
                self.each(|curve| {
                    curve
                        .extend(
                            ["start", "finish"].map(|end| number(end).unwrap_or(0.0)),
                            how,
                            options,
                        )
                        .map(one)
                })
            }
            ("trim", _) => self.each(|curve| {
                let (start, end) = curve.domain();
                curve
                    .part(number("from").unwrap_or(start), number("to").unwrap_or(end), options)
                    .map(one)
            }),
            ("fair", _) => self.each(|curve| curve.fair(options).map(one)),
            _ => self.arcs(),
        }
    }

    /// Applies a `tool` to each curve of the first file.
    fn each(
        &mut self,
        mut tool: impl FnMut(&Curve) -> proxcurve::Result<(Vec<Curve>, f64)>,
    ) -> Result<()> {
        let (file, curves) = (&self.files[0], self.files[0].curves()?);
        for (curve, number) in curves.iter().zip(1..) {
            let name = if curves.len() > 1 {
                format!("curve {number} of {}", file.name)
            } else {
                file.name.clone()
            };
            let (made, deviation) =
                tool(curve).map_err(|error| Failure::from(error).within(name))?;
            self.curves.extend(made);
            self.deviation = self.deviation.max(deviation);
        }
        Ok(())
    }

    /// Those of all the files, and the name of each one's.
    fn all_curves(&self) -> Result<(Vec<&Curve>, Vec<&str>)> {
        let mut all = Vec::new();
        for file in self.files {
            all.extend(file.curves()?.iter().map(|curve| (curve, &*file.name)));
        }
        Ok(all.into_iter().unzip())
    }

    fn round(&mut self) -> Result<()> {
        let (Shapes { name, data, .. }, how) =
            (&self.files[0], rounding(self.matches, self.outputs));
        let curves = self.files[0].curves()?;
        if !data.triangles.is_empty() || curves.iter().any(|curve| curve.degree() > 1) {
            return Err(Failure::of_file(
                name,
                "a path is a table of points, or a drawing of straight lines",
            ));
        }
        let mut paths: Vec<Vec<f64>> = curves.iter().map(|curve| curve.points().to_vec()).collect();
        for (path, curve) in
            paths.iter_mut().zip(curves).filter(|pair| pair.1.base() == proxcurve::Base::Periodic)
        {
            path.extend_from_within(..curve.dimension());
        }
        let (places, mut tightest) = (Places(&data.lines), (f64::MAX, 0));
        for path in if curves.is_empty() { std::slice::from_ref(&data.points) } else { &paths } {
            let made =
                Curve::round(path, data.dimension, get(self.matches, "radius"), how, &self.options);
            let made = made.map_err(|error| {
                Failure::from(error).with_names("points", |k| places.name(k)).within(name)
            })?;
            tightest = if made.min_radius < tightest.0 {
                (made.min_radius, made.tightest)
            } else {
                tightest
            };
            self.deviation = self.deviation.max(made.deviation);
            self.curves.push(made.curve);
        }
        let radius = Some(tightest.0).filter(|&radius| radius < f64::MAX);
        let text = radius.map_or("straight".into(), |radius| {
            format!("at least {} ({})", short(radius), places.name(tightest.1))
        });
        self.report.add("radius", text, json!({ "min_radius": radius }));
        Ok(())
    }

    fn section(&mut self) -> Result<()> {
        let Shapes { name, data, .. } = &self.files[0];
        for ([origin, normal], number) in
            all::<[[f64; 3]; 2]>(self.matches, "plane").into_iter().zip(1..)
        {
            let made = match &data.surface {
                Some(surface) => surface.section(origin, normal, &self.options),
                None if data.triangles.is_empty() => {
                    return Err(Failure::of_file(name, "this is no saved surface and no mesh"));
                }
                None => Curve::section_of_mesh(
                    &data.points,
                    &data.triangles,
                    origin,
                    normal,
                    &self.options,
                ),
            };
            let made = made.map_err(|error| Failure::from(error).within(name))?;
            if made.curves.is_empty() {
                self.report.warn(format!("plane {number} cuts nothing"));
            }
            self.curves.extend(made.curves);
            self.deviation = self.deviation.max(made.deviation);
        }
        Ok(())
    }

    fn blend(&mut self) -> Result<()> {
        let curves = self.all_curves()?.0;
        let [first, second] = curves[..] else {
            return Err(Failure::Data(format!(
                "a blend needs two curves, and the files hold {}",
                curves.len()
            )));
        };
        let point = |curve: &Curve, end: End| {
            curve.point(if end == End::Start { curve.domain().0 } else { curve.domain().1 })
        };
        let mut nearest = (f64::INFINITY, [End::Finish, End::Start]);
        for ends in [
            [End::Finish, End::Start],
            [End::Finish; 2],
            [End::Start; 2],
            [End::Start, End::Finish],
        ] {
            let (a, b) = (point(first, ends[0])?, point(second, ends[1])?);
            let gap = (0..3).fold(0.0, |gap: f64, k| gap.hypot(a[k] - b[k]));
            nearest = if gap < nearest.0 { (gap, ends) } else { nearest };
        }
        let [from, to] = get(self.matches, "ends").unwrap_or(nearest.1);
        let (order, fullness) =
            (get(self.matches, "order").unwrap_or(2), get(self.matches, "fullness").unwrap_or(1.0));
        self.curves = vec![first.blend(from, second, to, order, fullness)?];
        Ok(())
    }

    fn arcs(&mut self) -> Result<()> {
        let (options, mut bulges) = (self.options, Vec::new());
        let (file, whole) = (&self.files[0], get::<f64>(self.matches, "tolerance"));
        self.each(|curve| {
            let own = whole.map(|whole| through_points(curve, file, whole, options)).transpose()?;
            let made = own.flatten().map_or_else(|| curve.to_arcs(&options), Ok)?;
            bulges.extend(made.segments.iter().map(|segment| segment.bulge));
            Ok((vec![made.curve], made.deviation))
        })?;
        let lines = bulges.iter().filter(|&&bulge| bulge == 0.0).count();
        let text =
            format!("{} and {}", counted(lines, "line"), counted(bulges.len() - lines, "arc"));
        self.report.add(
            "segments",
            text,
            json!({ "line_count": lines, "arc_count": bulges.len() - lines }),
        );
        Ok(())
    }
}

/// Between a table's points their `curve` is a guess, which rounds off the joints of a profile. These arcs
/// keep loosely to that, and to the points within the `whole` tolerance.
fn through_points(
    curve: &Curve,
    file: &Shapes,
    whole: f64,
    mut options: ToolOptions,
) -> proxcurve::Result<Option<Arcs>> {
    if file.fit_error == 0.0 {
        return Ok(None);
    }
    options.tolerance = Some(LOOSELY * whole);
    let (mut arcs, mut furthest) = (curve.to_arcs(&options)?, 0.0_f64);
    for point in file.data.points.chunks(file.data.dimension) {
        furthest = furthest.max(arcs.curve.closest(None, point)?.distance);
    }
    arcs.deviation = (furthest - file.fit_error).max(0.0);
    Ok((furthest <= whole).then_some(arcs))
}

fn one(made: Exported<Curve>) -> (Vec<Curve>, f64) {
    (vec![made.bspline], made.deviation)
}

fn several(made: Curves) -> (Vec<Curve>, f64) {
    (made.curves, made.deviation)
}
