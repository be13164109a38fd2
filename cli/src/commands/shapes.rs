//! The shapes that a tool starts from.

use std::path::PathBuf;

use clap::ArgMatches;
use proxcurve::io::{Arrangement, Data};
use proxcurve::{Curve, FitOptions};
use serde_json::json;

use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::places::Places;
use crate::report::Report;
use crate::{describe, progress};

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

    /// Makes a curve of a table's points, within the `tolerance`.
    pub fn fit(
        &mut self,
        tolerance: Option<f64>,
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
                (options.tolerance, options.light, options.progress) = (tolerance, true, progress);
                let fit = Curve::fit(&data.points, data.dimension, &options)?;
                self.fit_error = fit.report.max_error;
                Ok(fit.curve)
            })
        };
        let curve = curve.map_err(|error| {
            Failure::from(error).with_places(Places(&data.lines)).within(&self.name)
        })?;
        let text = format!(
            "{} points, fitted within {}",
            data.point_count(),
            proxcurve::io::phrases::short(self.fit_error)
        );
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

/// The files that are named without a flag, and then any surface to project on.
pub fn inputs(matches: &ArgMatches) -> Vec<Input> {
    let named =
        |name: &str| matches.try_get_many::<PathBuf>(name).ok().flatten().into_iter().flatten();
    named("file").chain(named("onto")).map(|path| Input::at(Some(path.clone()))).collect()
}
