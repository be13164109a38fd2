//! A picture to judge a fit by: the shape to scale, and below it the error at each data point.

mod marks;
mod plot;
mod scene;

use std::collections::BTreeSet;

use self::marks::Mark;
use self::plot::{Axis, Plot, dots, escaped, path, text};
use self::scene::Scene;
use super::job::{Job, Measured};
use crate::failure::Result;
use crate::findings::counted;
use crate::geometry::{Extent, Point, distance, padded, unpacked};
use crate::report::short;
use crate::shape::Shape;

/// The layout, in pixels.
const WIDTH: f64 = 1000.0;
const SIDES: (f64, f64) = (80.0, WIDTH - 30.0);
const TOP: f64 = 134.0;
const SHAPE_HEIGHTS: (f64, f64) = (160.0, 640.0);
const ERROR_HEIGHT: f64 = 140.0;
const BELOW_PLOT: f64 = 48.0;
/// The room round the shape, as a factor.
const MARGIN: f64 = 1.06;
/// The frame takes in the control points and outliers that are within this many sizes of the shape.
const POLYGON_REACH: f64 = 0.5;
/// Of more data points than this, one is drawn in each square of three pixels.
const MOST_DOTS: usize = 5000;
const MOST_ERROR_BARS: usize = 900;

const STYLE: &str = "<style>
text{font:12px sans-serif;fill:#333} .title{font-size:18px;font-weight:bold}
.x-tick,.x-label{text-anchor:middle} .y-tick{text-anchor:end}
path{fill:none;stroke-linejoin:round} .grid{stroke:#e8e8e8} .frame{stroke:#888}
.shape{stroke:#0b5cad;stroke-width:1.6} .polygon{stroke:#888;stroke-dasharray:4 3}
.comb{stroke:#3a9d6a;stroke-width:.6} .control{fill:#fff;stroke:#555} .data{fill:#d9480f}
.error{stroke:#d9480f;stroke-width:1.5} .tolerance{stroke:#333;stroke-dasharray:6 4}
.mark{stroke-width:1.6} .corner{stroke:#111} .inflection{stroke:#9c36b5} .tightest{stroke:#b08000}
.outlier{stroke:#c2255c}
</style>
";

pub(super) fn render(job: &Job) -> Result<String> {
    // A shape that is one point is drawn in a frame of some size.
    let size = Some(job.size()).filter(|&size| size > 0.0).unwrap_or(1.0);
    let scene = Scene::new(job.shape, size)?;
    let mut body = text("title", [SIDES.0, 28.0], &job.title);
    body += &text("summary", [SIDES.0, 48.0], &job.shape.summary());
    let marks = match (job.shape, &job.measured) {
        (Shape::Curve(curve), Some(measured @ Measured { findings: Some(findings), .. })) => {
            let fairness = findings.fairness(&format!(" {}", job.unit.symbol));
            let corners = counted(findings.corners.len(), "corner");
            body += &text("summary", [SIDES.0, 80.0], &format!("{fairness}, {corners}"));
            marks::places(curve, measured, findings)?
        }
        _ => Vec::new(),
    };
    body += &legend(job, &scene, &marks);
    let mut height = draw_shape(&mut body, job, &scene, &marks, size) + BELOW_PLOT;
    if let Some(measured) = &job.measured {
        let (count, quality) =
            (measured.points.count() - measured.points.hole_count(), measured.quality);
        let [rms, max, excursion] =
            [quality.rms_error, quality.max_error, quality.max_excursion].map(short);
        let unit = job.unit.symbol;
        let left_out = match quality.outlier_count {
            0 => String::new(),
            outliers => format!(", less {}", counted(outliers, "outlier")),
        };
        let summary = format!(
            "{count} data points{left_out}: rms error {rms} {unit}, max error {max} {unit}, max excursion {excursion} {unit}"
        );
        body += &text("summary", [SIDES.0, 64.0], &summary);
        height = draw_errors(&mut body, job, measured, height + 16.0)? + BELOW_PLOT;
    }
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\">\n\
         <title>{}</title>\n{STYLE}<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n",
        escaped(&job.title)
    ))
}

fn legend(job: &Job, scene: &Scene, marks: &[(Mark, Vec<Point>)]) -> String {
    let is_curve = matches!(job.shape, Shape::Curve(_));
    let comb =
        format!("curvature comb, cut at {} / {}", short(scene.longest_curvature), job.unit.symbol);
    let entries = [
        job.measured.as_ref().map(|_| ("data", "data")),
        Some(("shape", if is_curve { "curve" } else { "surface" })),
        Some(("polygon", if is_curve { "control polygon" } else { "control net" })),
        (!scene.teeth.is_empty()).then_some(("comb", &comb)),
    ];
    let (mut svg, mut x, y) = (String::new(), SIDES.0, 100.0);
    for (class, label) in entries.into_iter().flatten() {
        svg += &match class {
            "data" => dots("class=\"data\"", 2.0, [[x + 12.0, y]]),
            _ => path(&format!("class=\"{class}\""), [[[x, y], [x + 24.0, y]]]),
        };
        svg += &text("legend", [x + 30.0, y + 4.0], label);
        x += 44.0 + 6.5 * label.len() as f64;
    }
    for (mark, _) in marks {
        svg += &mark.draw(&format!("{}-key", mark.class()), [[x + 8.0, y]]);
        svg += &text("legend", [x + 20.0, y + 4.0], mark.label());
        x += 30.0 + 6.5 * mark.label().len() as f64;
    }
    svg
}

/// Draws the view along the axis in which the shape is thinnest, and returns its lower edge.
fn draw_shape(
    svg: &mut String,
    job: &Job,
    scene: &Scene,
    marks: &[(Mark, Vec<Point>)],
    size: f64,
) -> f64 {
    let dimension = job.shape.dimension();
    let data = job.measured.iter().flat_map(Measured::fitted);
    let control = unpacked(job.shape.control_points(), dimension);
    let own = Extent::of(scene.shape.iter().flatten().copied().chain(data.clone()));
    let [x, y, z] = own.sides();
    let axes = if z <= x.min(y) {
        [0, 1]
    } else if y <= x {
        [0, 2]
    } else {
        [1, 2]
    };
    let is_near = |point: &Point| {
        let reach = POLYGON_REACH * size;
        (0..3).all(|axis| (own.min[axis] - reach..=own.max[axis] + reach).contains(&point[axis]))
    };
    let tips = scene.teeth.iter().map(|tooth| tooth[1]);
    let marked = marks.iter().flat_map(|(_, places)| places).copied();
    let near = control.clone().chain(marked).filter(is_near);
    let extent = Extent::of(tips.chain(near).chain([own.min, own.max]));

    let width = SIDES.1 - SIDES.0;
    let [across, up] = axes.map(|axis| MARGIN * extent.sides()[axis].max(1e-3 * size));
    let height = (width * up / across).clamp(SHAPE_HEIGHTS.0, SHAPE_HEIGHTS.1).round();
    let pixel_size = (across / width).max(up / height);
    let axis = |index: usize, pixels: (f64, f64)| {
        let middle = extent.min[index].midpoint(extent.max[index]);
        let half = 0.5 * pixel_size * (pixels.1 - pixels.0).abs();
        let label = format!("{} ({})", ["x", "y", "z"][index], job.unit.symbol);
        Axis { label, values: (middle - half, middle + half), pixels }
    };
    let plot = Plot { x: axis(axes[0], SIDES), y: axis(axes[1], (TOP + height, TOP)) };
    let pixel = |point: Point| plot.pixel(axes.map(|axis| point[axis]));
    let lines = |attributes: &str, lines: &[Vec<Point>]| {
        path(attributes, lines.iter().map(|line| line.iter().copied().map(pixel)))
    };

    let is_dense = data.clone().count() > MOST_DOTS;
    let mut taken = BTreeSet::new();
    let data = data.map(pixel).filter(|at| !is_dense || taken.insert(at.map(|x| (x / 3.0) as i32)));
    *svg += &plot.axes();
    *svg += &format!(
        "<clipPath id=\"view\"><rect x=\"{}\" y=\"{TOP}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n\
         <g clip-path=\"url(#view)\">\n",
        SIDES.0
    );
    *svg += &path("id=\"comb\" class=\"comb\"", scene.teeth.iter().map(|tooth| tooth.map(pixel)));
    *svg += &lines("id=\"polygon\" class=\"polygon\"", &scene.polygon);
    *svg += &dots("id=\"control-points\" class=\"control\"", 3.0, control.map(pixel));
    *svg += &dots("id=\"data\" class=\"data\"", 2.0, data);
    *svg += &lines("id=\"shape\" class=\"shape\"", &scene.shape);
    *svg += "</g>\n";
    // An outlier beyond the frame is marked on it.
    let framed = |[x, y]: [f64; 2]| [x.clamp(SIDES.0, SIDES.1), y.clamp(TOP, TOP + height)];
    for (mark, places) in marks {
        *svg += &mark.draw(mark.class(), places.iter().map(|&place| framed(pixel(place))));
    }
    TOP + height
}

/// Draws a bar for each data point, or for the worst of each run of them, and returns the lower edge.
fn draw_errors(svg: &mut String, job: &Job, measured: &Measured, top: f64) -> Result<f64> {
    let mut order: Vec<usize> = (0..measured.points.count()).collect();
    let mut across = "data point";
    if measured.quality.reordered {
        // In the file's order, the bars would not show where the curve is off.
        order.sort_by(|&a, &b| measured.parameters[a].total_cmp(&measured.parameters[b]));
        across = "data point, reordered along the curve";
    }
    let errors = errors(job.shape, measured, &order)?;
    let highest = measured.quality.max_error.max(measured.tolerance.unwrap_or(0.0));
    let highest = if highest > 0.0 { 1.15 * highest } else { 1.0 };
    let (count, label) = (errors.len() as f64, format!("error ({})", job.unit.symbol));
    let plot = Plot {
        x: Axis { label: across.into(), values: (0.0, count + 1.0), pixels: SIDES },
        y: Axis { label, values: (0.0, highest), pixels: (top + ERROR_HEIGHT, top) },
    };
    let run = errors.len().div_ceil(MOST_ERROR_BARS);
    let bars = errors.chunks(run).zip((1..).step_by(run)).map(|(errors, number): (_, u32)| {
        let worst = errors.iter().copied().fold(0.0, f64::max);
        [0.0, worst].map(|error| plot.pixel([number.into(), error]))
    });
    *svg += &plot.axes();
    *svg += &path("id=\"error\" class=\"error\"", bars);
    if let Some(findings) = measured.findings.filter(|findings| !findings.outliers.is_empty()) {
        let outliers = order.iter().zip(1u32..).filter(|&(&index, _)| findings.is_outlier(index));
        let on_top = outliers.map(|(_, number)| plot.pixel([number.into(), highest]));
        *svg += &Mark::Outlier.draw("left-out", on_top);
    }
    if let Some(tolerance) = measured.tolerance {
        let ends = [0.0, count + 1.0].map(|x| plot.pixel([x, tolerance]));
        *svg += &path("id=\"tolerance\" class=\"tolerance\"", [ends]);
        *svg += &text(
            "y-tick",
            [SIDES.1 - 4.0, ends[1][1] - 4.0],
            &format!("tolerance {}", short(tolerance)),
        );
    }
    Ok(top + ERROR_HEIGHT)
}

/// The distance from each of these data points to the shape at its parameters; 0 if it does not count.
fn errors(shape: &Shape, measured: &Measured, indices: &[usize]) -> Result<Vec<f64>> {
    let Measured { points, parameters, .. } = measured;
    let error = |&index: &usize| {
        let fitted = match shape {
            _ if !measured.counts(index) => return Ok(0.0),
            Shape::Curve(curve) => curve.point(parameters[index])?,
            Shape::Surface(surface) => {
                surface.point(parameters[2 * index], parameters[2 * index + 1])?
            }
        };
        Ok(distance(fitted, padded(points.point(index))))
    };
    indices.iter().map(error).collect()
}
