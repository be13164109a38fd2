//! A picture to judge a surface by: the scan coloured by its deviation, a histogram, and reflection lines.
//!
//! The `views` are painted pixel by pixel on a `canvas` and embedded as `png`, so the file does not grow
//! with the scan. The words, the marks and the `histogram` are vectors.

mod canvas;
mod colours;
mod histogram;
mod paint;
mod png;
mod scan;
mod views;

use std::collections::BTreeSet;

use self::canvas::Canvas;
use self::colours::Scale;
use self::scan::Scan;
use self::views::{Model, View};
use super::marks::Mark;
use super::plot::{dots, path, text};
use super::{SIDES, errors};
use crate::io::phrases::{face_summary, short};
use crate::io::write::job::Job;
use crate::io::write::sink::Sink;
use crate::{Result, Surface, memory};

/// The layout, in the picture's pixels: where it starts, the most that all views may take, and the room
/// round each and above it.
const TOP: f64 = 104.0;
const VIEWS_HEIGHT: f64 = 640.0;
const PADDING: f64 = 8.0;
const CAPTION: f64 = 18.0;
/// A canvas has this many pixels to one of the picture's.
const FINENESS: f64 = 1.5;
/// One outlier is marked in each square of this many pixels.
const MARK_SPACING: f64 = 10.0;

/// Draws all below the title and the first line, and gives its lower edge. `None` if the surface has no
/// mesh, and its lines must do.
pub(super) fn draw(svg: &mut Sink, job: &Job, surface: &Surface) -> Result<Option<f64>> {
    let model = match Model::of(surface) {
        Err(error) if !error.is_interruption() && surface.trim().is_empty() => {
            return Ok(None);
        }
        model => model?,
    };
    let scan = Scan::measure(job, surface, model.placement)?;
    let sheet = Sheet::of(views::chosen(&model)?, &model, &scan);
    let (mut top, unit) = (TOP, job.unit.symbol());
    text(
        svg,
        "summary",
        [SIDES.0, 64.0],
        &face_summary(surface).unwrap_or("open, not trimmed".into()),
    );
    if job.data_count() > 0 {
        text(svg, "summary", [SIDES.0, 80.0], &errors::summary(job, &scan.distances));
        let scale = Scale::of(&scan, job.options.fit_tolerance)?;
        text(svg, "heading", [SIDES.0, top + 6.0], "Deviation of the data along the normal");
        let key = "ring: the largest; grey: face without data";
        let key =
            if scan.outliers.is_empty() { key.into() } else { format!("cross: outlier; {key}") };
        text(svg, "y-tick", [SIDES.1, top + 6.0], &key);
        top = sheet.draw(svg, "deviation", top + 12.0, |svg, canvas, corner| {
            paint::deviations(canvas, &model, &scan, job.options.triangles, &scale)?;
            png::embed(svg, canvas, corner, FINENESS)?;
            mark(svg, canvas, corner, &scan, &model);
            Ok(())
        })?;
        sheet.ruler(svg, top + 6.0, model.placement.scale, unit);
        top = histogram::draw(svg, job, &scan, &scale, top + 44.0)?;
    }
    text(svg, "heading", [SIDES.0, top + 6.0], "Reflection lines on the face");
    top = sheet.draw(svg, "reflection", top + 12.0, |svg, canvas, corner| {
        paint::stripes(canvas, &model, surface)?;
        png::embed(svg, canvas, corner, FINENESS)
    })?;
    sheet.ruler(svg, top + 6.0, model.placement.scale, unit);
    Ok(Some(top + 24.0))
}

/// The views side by side, all to one scale.
struct Sheet {
    views: Vec<View>,
    columns: usize,
    /// The width and the height of each view's place.
    cell: [f64; 2],
    /// Pixels to a local unit.
    zoom: f64,
}

impl Sheet {
    fn of(mut views: Vec<View>, model: &Model, scan: &Scan) -> Self {
        let points = model.points.iter().copied().chain(scan.counted().map(|sample| sample.point));
        views.iter_mut().for_each(|view| view.frame(points.clone()));
        let [across, up] = [0, 1]
            .map(|k| views.iter().map(|view| view.extent[k]).fold(f64::MIN_POSITIVE, f64::max));
        let width = |columns: usize| ((SIDES.1 - SIDES.0) / columns as f64).floor();
        let zoom = |columns: usize| {
            let height = VIEWS_HEIGHT / views.len().div_ceil(columns) as f64;
            ((width(columns) - 2.0 * PADDING) / across).min((height - 2.0 * PADDING) / up)
        };
        let columns = (1..=views.len()).max_by(|&a, &b| zoom(a).total_cmp(&zoom(b))).unwrap_or(1);
        let zoom = zoom(columns);
        Self { cell: [width(columns), (zoom * up + 2.0 * PADDING).ceil()], views, columns, zoom }
    }

    /// Hands `paint` a canvas for each view, and its upper left corner. Gives the lower edge.
    fn draw(
        &self,
        svg: &mut Sink,
        id: &str,
        top: f64,
        paint: impl Fn(&mut Sink, &mut Canvas, [f64; 2]) -> Result<()>,
    ) -> Result<f64> {
        let ([width, height], mut bottom) = (self.cell, top);
        svg.put(format_args!("<g id=\"{id}\">\n"));
        for (index, view) in self.views.iter().enumerate() {
            let (row, column) = ((index / self.columns) as f64, (index % self.columns) as f64);
            let corner = [SIDES.0 + column * width, top + row * (height + CAPTION) + CAPTION];
            text(svg, "x-label", [corner[0] + 0.5 * width, corner[1] - 2.0], &view.caption());
            let size = self.cell.map(|side| (FINENESS * side) as usize);
            paint(svg, &mut Canvas::new(*view, size, FINENESS * self.zoom)?, corner)?;
            bottom = corner[1] + height;
        }
        svg.put("</g>\n");
        Ok(bottom)
    }

    /// A bar of a round length, where a local unit is `scale` of the file's.
    fn ruler(&self, svg: &mut Sink, y: f64, scale: f64, unit: &str) {
        const LONGEST: f64 = 150.0;
        let length = super::plot::round_below(LONGEST / self.zoom * scale);
        let left = SIDES.1 - length / scale * self.zoom;
        path(
            svg,
            "class=\"frame\"",
            [[[left, y - 4.0], [left, y], [SIDES.1, y], [SIDES.1, y - 4.0]]],
        );
        text(svg, "y-tick", [left - 6.0, y + 2.0], &format!("{} {unit}", short(length)));
    }
}

/// Marks the outliers and the largest deviation, unless they are hidden.
fn mark(svg: &mut Sink, canvas: &Canvas, corner: [f64; 2], scan: &Scan, model: &Model) {
    let place = |index: &usize| {
        let sample = &scan.samples[*index];
        let at = canvas.projected(sample.point);
        let framed = [0, 1].map(|k| corner[k] + at[k].clamp(0.0, canvas.size[k] as f64) / FINENESS);
        canvas.shows(sample.foot, paint::clearance(canvas, model, scan)).then_some(framed)
    };
    let mut taken = BTreeSet::new();
    let outliers = scan.outliers.iter().filter_map(place);
    if !scan.outliers.is_empty() {
        let id = format!("outliers-{:.0}-{:.0}", corner[0], corner[1]);
        Mark::Outlier.draw(
            svg,
            &id,
            outliers.filter(|at| taken.insert(at.map(|x| (x / MARK_SPACING) as i32))),
        );
    }
    dots(svg, "class=\"largest\"", 7.0, scan.largest.iter().filter_map(place));
}

/// The value below which this `fraction` of `values` lie; 0 if there are none.
fn quantile(values: impl Iterator<Item = f64>, fraction: f64) -> Result<f64> {
    let mut values = memory::collected(values)?;
    let Some(last) = values.len().checked_sub(1) else { return Ok(0.0) };
    Ok(*values.select_nth_unstable_by((fraction * last as f64).round() as usize, f64::total_cmp).1)
}
