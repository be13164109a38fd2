//! `proxcurve info`

use clap::ArgMatches;
use proxcurve::io::Format;
use proxcurve::io::phrases::short;
use serde_json::json;

use crate::describe;
use crate::failure::Result;
use crate::input::{self, Input};
use crate::report::Report;

pub fn run(matches: &ArgMatches) -> Result<()> {
    let input = Input::new(matches);
    let (data, mut report) = (input.read(&input::options(matches))?, Report::default());
    describe::file(&mut report, &input.name, &data);
    if data.point_count() > 0 {
        report.add_fields(
            json!({ "type": if data.triangles.is_empty() { "points" } else { "mesh" } }),
        );
        describe::points(&mut report, &data);
    }
    if data.surface.is_some() || !data.curves.is_empty() {
        describe::shapes(&mut report, &data)?;
    }
    if let Some(surface) = &data.surface {
        report.add_fields(json!({ "continuity": surface.continuity() }));
    }
    if let ([curve], Format::Json) = (&data.curves[..], data.format) {
        let length = curve.length(None, None)?;
        report.add("length", short(length), json!({ "length": length }));
        let continuity = curve.continuity();
        let text = continuity.map_or("infinitely smooth".into(), |order| format!("C{order}"));
        report.add("continuity", text, json!({ "continuity": continuity }));
    }
    let bounds = data.bounds()?;
    let (min, max) = (&bounds.min[..data.dimension], &bounds.max[..data.dimension]);
    report.add("box", describe::sides(min, max), json!({ "min": min, "max": max }));
    report.print(matches)
}
