//! A picture to judge a fit by: the shape to scale, and below it the error at each data point. A
//! surface with data or a trim is painted as a `face`.

mod errors;
mod face;
mod marks;
mod plot;
mod scene;

use std::collections::BTreeSet;

use self::marks::Mark;
use self::plot::{Axis, Plot, dots, escaped, path, text};
use self::scene::Scene;
use super::job::{Job, Shape};
use super::sink::Sink;
use crate::Result;
use crate::convert::boxes::Aabb;
use crate::io::phrases::{self, counted, short};
use crate::vector::Vec3;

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

const STYLE: &str = "<style>
text{font:12px sans-serif;fill:#333} .title{font-size:18px;font-weight:bold}
.x-tick,.x-label{text-anchor:middle} .y-tick{text-anchor:end}
path{fill:none;stroke-linejoin:round} .grid{stroke:#e8e8e8} .frame{stroke:#888}
.shape{stroke:#0b5cad;stroke-width:1.6} .polygon{stroke:#888;stroke-dasharray:4 3}
.comb{stroke:#3a9d6a;stroke-width:.6} .control{fill:#fff;stroke:#555} .data{fill:#d9480f}
.error{stroke:#d9480f;stroke-width:1.5} .tolerance{stroke:#333;stroke-dasharray:6 4}
.mark{stroke-width:1.6} .corner{stroke:#111} .inflection{stroke:#9c36b5} .tightest{stroke:#b08000}
.outlier{stroke:#c2255c} .heading{font-size:14px;font-weight:bold} .largest{fill:none;stroke:#000;stroke-width:1.6}
#histogram rect{stroke:#666;stroke-width:.4} #scale rect{shape-rendering:crispEdges}
</style>
";

pub(super) fn draw(job: &Job) -> Result<Vec<u8>> {
    let mut body = Sink::default();
    text(&mut body, "title", [SIDES.0, 28.0], &job.title);
    let summary = match job.shape {
        Shape::Curves([curve]) => phrases::curve_summary(curve),
        Shape::Curves(curves) => counted(curves.len(), "curve"),
        Shape::Surface(surface) => phrases::surface_summary(surface),
    };
    text(&mut body, "summary", [SIDES.0, 48.0], &summary);
    let painted = match job.shape {
        Shape::Surface(surface) if job.data_count() > 0 || !surface.trim().is_empty() => {
            face::draw(&mut body, job, surface)?
        }
        _ => None,
    };
    let height = painted.map_or_else(|| draw_lines(&mut body, job), Ok)?;
    let mut svg = Sink::default();
    svg.put(format_args!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\">\n\
         <title>{}</title>\n{STYLE}<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        escaped(&job.title)
    ));
    svg.put_bytes(&body.finish()?);
    svg.put("</svg>\n");
    svg.finish()
}

/// Draws the shape as lines, and the errors as bars. Returns the lower edge.
fn draw_lines(body: &mut Sink, job: &Job) -> Result<f64> {
    // A shape that is one point is drawn in a frame of some size.
    let size = Some(job.size()).filter(|&size| size > 0.0).unwrap_or(1.0);
    let (scene, mut marks) = (Scene::new(job.shape, size)?, Vec::new());
    if let Some(fit) = job.curve_fit {
        let fairness = phrases::fairness(fit, &format!(" {}", job.unit.symbol()));
        let corners = counted(fit.corners.len(), "corner");
        text(body, "summary", [SIDES.0, 80.0], &format!("{fairness}, {corners}"));
        marks = marks::places(fit, job)?;
    }
    legend(body, job, &scene, &marks);
    let mut height = draw_shape(body, job, &scene, &marks, size) + BELOW_PLOT;
    if job.data_count() > 0 {
        let errors = errors::measure(job)?;
        text(body, "summary", [SIDES.0, 64.0], &errors::summary(job, &errors));
        errors::draw(body, job, &errors, height + 16.0)?;
        height += 16.0 + ERROR_HEIGHT + BELOW_PLOT;
    }
    Ok(height)
}

fn legend(svg: &mut Sink, job: &Job, scene: &Scene, marks: &[(Mark, Vec<Vec3>)]) {
    let is_curve = matches!(job.shape, Shape::Curves(_));
    let comb = format!(
        "curvature comb, cut at {} / {}",
        short(scene.longest_curvature),
        job.unit.symbol()
    );
    let entries = [
        (job.data_count() > 0).then_some(("data", "data")),
        Some(("shape", if is_curve { "curve" } else { "surface" })),
        Some(("polygon", if is_curve { "control polygon" } else { "control net" })),
        (!scene.teeth.is_empty()).then_some(("comb", &comb)),
    ];
    let (mut x, y) = (SIDES.0, 100.0);
    for (class, label) in entries.into_iter().flatten() {
        match class {
            "data" => dots(svg, "class=\"data\"", 2.0, [[x + 12.0, y]]),
            _ => path(svg, &format!("class=\"{class}\""), [[[x, y], [x + 24.0, y]]]),
        }
        text(svg, "legend", [x + 30.0, y + 4.0], label);
        x += 44.0 + 6.5 * label.len() as f64;
    }
    for (mark, _) in marks {
        mark.draw(svg, &format!("{}-key", mark.class()), [[x + 8.0, y]]);
        text(svg, "legend", [x + 20.0, y + 4.0], mark.label());
        x += 30.0 + 6.5 * mark.label().len() as f64;
    }
}

/// Draws the view along the axis in which the shape is thinnest, and returns its lower edge.
fn draw_shape(
    svg: &mut Sink,
    job: &Job,
    scene: &Scene,
    marks: &[(Mark, Vec<Vec3>)],
    size: f64,
) -> f64 {
    let data = job.fitted().map(|(_, point)| point);
    let control = job.shape.control_points();
    let own = Aabb::around(scene.shape.iter().flatten().copied().chain(data.clone()));
    let [x, y, z]: [f64; 3] = (own.high - own.low).into();
    let axes = if z <= x.min(y) {
        [0, 1]
    } else if y <= x {
        [0, 2]
    } else {
        [1, 2]
    };
    let is_near = |point: &Vec3| {
        let reach = POLYGON_REACH * size;
        (0..3).all(|axis| (own.low[axis] - reach..=own.high[axis] + reach).contains(&point[axis]))
    };
    let tips = scene.teeth.iter().map(|tooth| tooth[1]);
    let marked = marks.iter().flat_map(|(_, places)| places).copied();
    let near = control.clone().chain(marked).filter(is_near);
    let extent = Aabb::around(tips.chain(near).chain([own.low, own.high]));

    let width = SIDES.1 - SIDES.0;
    let [across, up] = axes.map(|axis| MARGIN * (extent.high - extent.low)[axis].max(1e-3 * size));
    let height = (width * up / across).clamp(SHAPE_HEIGHTS.0, SHAPE_HEIGHTS.1).round();
    let pixel_size = (across / width).max(up / height);
    let axis = |index: usize, pixels: (f64, f64)| {
        let middle = extent.low[index].midpoint(extent.high[index]);
        let half = 0.5 * pixel_size * (pixels.1 - pixels.0).abs();
        let label = format!("{} ({})", ["x", "y", "z"][index], job.unit.symbol());
        Axis { label, values: (middle - half, middle + half), pixels }
    };
    let plot = Plot { x: axis(axes[0], SIDES), y: axis(axes[1], (TOP + height, TOP)) };
    let pixel = |point: Vec3| plot.pixel(axes.map(|axis| point[axis]));
    let lines = |svg: &mut Sink, attributes: &str, lines: &[Vec<Vec3>]| {
        path(svg, attributes, lines.iter().map(|line| line.iter().copied().map(pixel)))
    };

    let is_dense = data.clone().count() > MOST_DOTS;
    let mut taken = BTreeSet::new();
    let data = data.map(pixel).filter(|at| !is_dense || taken.insert(at.map(|x| (x / 3.0) as i32)));
    plot.axes(svg);
    svg.put(format_args!(
        "<clipPath id=\"view\"><rect x=\"{}\" y=\"{TOP}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n\
         <g clip-path=\"url(#view)\">\n",
        SIDES.0
    ));
    path(svg, "id=\"comb\" class=\"comb\"", scene.teeth.iter().map(|tooth| tooth.map(pixel)));
    lines(svg, "id=\"polygon\" class=\"polygon\"", &scene.polygon);
    dots(svg, "id=\"control-points\" class=\"control\"", 3.0, control.map(pixel));
    dots(svg, "id=\"data\" class=\"data\"", 2.0, data);
    lines(svg, "id=\"shape\" class=\"shape\"", &scene.shape);
    svg.put("</g>\n");
    // An outlier beyond the frame is marked on it.
    let framed = |[x, y]: [f64; 2]| [x.clamp(SIDES.0, SIDES.1), y.clamp(TOP, TOP + height)];
    for (mark, places) in marks {
        mark.draw(svg, mark.class(), places.iter().map(|&place| framed(pixel(place))));
    }
    TOP + height
}
