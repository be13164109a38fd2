//! The shapes that a tool starts from.

use std::path::PathBuf;

use clap::ArgMatches;
use proxcurve::io::phrases::short;
use proxcurve::io::{Arrangement, Data};
use proxcurve::{Curve, ErrorKind, FitOptions};
use serde_json::json;

use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::places::Places;
use crate::report::Report;
use crate::{describe, progress};

/// Noise stays within this many of its deviations, and may take this fraction of the tolerance.
const PEAKS: f64 = 5.0;
const MOST_FRACTION: f64 = 0.9;
/// Up to this many points may as well be a polygon's corners, if their curve leaves a side by this fraction of it.
const FEW: (usize, f64) = (25, 0.04);

/// One file, with a curve for its points if the tool needs one.
pub struct Shapes {
    pub name: String,
    pub data: Data,
    /// From the points to that curve.
    pub fit_error: f64,
}

impl Shapes {
    pub fn read(
        input: &Input,
        arrangement: Arrangement,
        matches: &ArgMatches,
        report: &mut Report,
    ) -> Result<Self> {
        let mut options = input::options(matches);
        options.arrangement = arrangement;
        let mut data = input.read(&options)?;
        describe::file(report, &input.name, &data);
        let (dimension, count) = (data.dimension, data.points.len());
        if matches.get_flag("closed")
            && count > 0
            && data.points[..dimension] != data.points[count - dimension..]
        {
            data.points.extend_from_within(..dimension);
            data.lines.extend(data.lines.first().copied());
        }
        Ok(Self { name: input.name.clone(), data, fit_error: 0.0 })
    }

    /// Makes a curve of a table's points, within a `fraction` of the `whole` tolerance, or more if they are noisy.
    pub fn fit(
        &mut self,
        (whole, fraction): (Option<f64>, f64),
        matches: &ArgMatches,
        report: &mut Report,
    ) -> Result<()> {
        let data = &self.data;
        if data.surface.is_some() || !data.curves.is_empty() {
            return Ok(());
        } else if !data.triangles.is_empty() {
            return Err(Failure::of_file(
                &self.name,
                "this is a mesh: `proxcurve fit FILE -o shape.json` makes a surface of it",
            ));
        }
        let curve = if matches.get_flag("polyline") {
            Curve::new_bspline(&data.points, data.dimension, 1, None)
        } else {
            progress::with_bar(|progress| {
                let mut options = FitOptions::default();
                (options.light, options.progress, options.best_effort) =
                    (true, progress, whole.is_some());
                let mut fit = Curve::fit(&data.points, data.dimension, &options)?;
                if let Some(whole) = whole {
                    let noisy = (PEAKS * fit.noise).min(MOST_FRACTION * whole);
                    (options.tolerance, options.best_effort) =
                        (Some(noisy.max(fraction * whole)), false);
                    fit = Curve::fit(&data.points, data.dimension, &options)?;
                }
                self.fit_error = fit.report.max_error;
                Ok(fit.curve)
            })
        };
        let curve = curve.map_err(|error| {
            let failure = match (error.kind(), error.index()) {
                (ErrorKind::Tolerance, Some(index)) => Failure::Data(format!(
                    "no curve follows the points within its share of the tolerance, near data[{index}]; raise --tolerance"
                )),
                _ => Failure::from(error),
            };
            failure.with_places(Places(&data.lines)).within(&self.name)
        })?;
        if let Some(gap) = rounded_off(&curve, data)? {
            let (name, gap) = (&self.name, short(gap));
            report.warn(format!("{name}: the points are read as a smooth curve, which leaves their polygon by {gap}; say --polyline if they are its corners"));
        }
        let text =
            format!("{} points, fitted within {}", data.point_count(), short(self.fit_error));
        report.add("data", text, json!({ "data_count": data.point_count() }));
        self.data.curves.push(curve);
        Ok(())
    }

    pub fn curves(&self) -> Result<&[Curve]> {
        match self.data.surface {
            Some(_) => Err(Failure::of_file(&self.name, "this is a surface, and no curve")),
            None => Ok(&self.data.curves),
        }
    }
}

/// How far a `curve` is from the sides of a few points, if that is far.
fn rounded_off(curve: &Curve, data: &Data) -> proxcurve::Result<Option<f64>> {
    let points: Vec<&[f64]> = data.points.chunks(data.dimension).take(FEW.0 + 1).collect();
    let mut furthest = None::<f64>;
    for side in points.windows(2).filter(|_| points.len() <= FEW.0) {
        let pairs = || side[0].iter().zip(side[1]);
        let middle: Vec<f64> = pairs().map(|(a, b)| a.midpoint(*b)).collect();
        let gap = curve.closest(None, &middle)?.distance;
        if gap > FEW.1 * pairs().fold(0.0, |length: f64, (a, b)| length.hypot(a - b)) {
            furthest = Some(furthest.unwrap_or(0.0).max(gap));
        }
    }
    Ok(furthest)
}

/// The files that are named without a flag, and then any surface to project on.
pub fn inputs(matches: &ArgMatches) -> Vec<Input> {
    let named =
        |name: &str| matches.try_get_many::<PathBuf>(name).ok().flatten().into_iter().flatten();
    named("file").chain(named("onto")).map(|path| Input::at(Some(path.clone()))).collect()
}
