//! The geometry of SVG's paths and basic shapes, in user units.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use svgtypes::{NumberListParser, PathParser, PathSegment};

use super::elements::Element;
use crate::convert::boxes::Aabb;
use crate::io::read::drawing::chains::GAP;
use crate::io::read::drawing::path::Path;
use crate::vector::Vec3;
use crate::{Result, memory};

fn flat(x: f64, y: f64) -> Vec3 {
    Vec3::new(x, y, 0.0)
}

/// Draws from a current point.
#[derive(Default)]
struct Pen {
    done: Vec<Path>,
    path: Path,
    start: Vec3,
    at: Vec3,
    /// The degree and the last inner control point of the last segment, which a smooth one mirrors.
    handle: Option<(usize, Vec3)>,
}

/// The subpaths of an element, or `None` for one that is no shape. Percentages are of the `page`.
pub(super) fn paths(element: &Element, page: Option<[f64; 2]>) -> Result<Option<Vec<Path>>> {
    let along = |axis: usize, name: &str| element.length(name, page.map(|page| page[axis]));
    let point =
        |x: &str, y: &str| Ok(flat(along(0, x)?.unwrap_or(0.0), along(1, y)?.unwrap_or(0.0)));
    // Each radius stands in for the other.
    let radii = || {
        let (x, y) = (along(0, "rx")?, along(1, "ry")?);
        Result::Ok(flat(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    };
    let mut pen = Pen::default();
    match element.name() {
        "path" => {
            for segment in PathParser::from(element.get("d").unwrap_or_default()) {
                pen.draw(segment.map_err(|error| error!(Format, "its d has {error}"))?)?;
            }
        }
        "line" => pen.path.bezier(&[point("x1", "y1")?, point("x2", "y2")?])?,
        name @ ("polyline" | "polygon") => {
            pen.polyline(element.get("points").unwrap_or_default(), name == "polygon")?;
        }
        name @ ("circle" | "ellipse") => {
            let diagonal = page.map(|[width, height]| width.hypot(height) / 2f64.sqrt());
            let radius = element.length("r", diagonal)?.unwrap_or(0.0);
            let radii = if name == "circle" { flat(radius, radius) } else { radii()? };
            pen.path.arc_about(
                point("cx", "cy")?,
                [flat(radii.x, 0.0), flat(0.0, radii.y)],
                0.0,
                TAU,
            )?;
        }
        // One as large as the page is its background.
        "rect" if [element.get("width"), element.get("height")] == [Some("100%"); 2] => {}
        "rect" => pen.rectangle(point("x", "y")?, point("width", "height")?, radii()?)?,
        _ => return Ok(None),
    }
    pen.move_to(Vec3::zeros())?;
    Ok(Some(pen.done))
}

impl Pen {
    fn move_to(&mut self, point: Vec3) -> Result<()> {
        (self.start, self.at) = (point, point);
        memory::push(&mut self.done, std::mem::take(&mut self.path))
    }

    /// From the current point through one to three more control points.
    fn bezier(&mut self, points: &[Vec3]) -> Result<()> {
        let all = [&[self.at], points].concat();
        (self.at, self.handle) = (all[points.len()], Some((points.len(), all[points.len() - 1])));
        self.path.bezier(&all)
    }

    fn close(&mut self) -> Result<()> {
        // Relative steps that were rounded come back a little beside the start, which is no side.
        let extent = Aabb::around(self.path.control_points());
        if (self.at - self.start).norm() <= GAP * extent.origin_and_size().1 {
            self.path.close();
        } else {
            self.bezier(&[self.start])?;
        }
        self.move_to(self.start)
    }

    fn draw(&mut self, segment: PathSegment) -> Result<()> {
        let (at, handle) = (self.at, self.handle.take());
        let origin = if segment.is_abs() { Vec3::zeros() } else { at };
        let point = |x: f64, y: f64| origin + flat(x, y);
        let mirrored = |degree| handle.filter(|h| h.0 == degree).map_or(at, |h| 2.0 * at - h.1);
        match segment {
            PathSegment::MoveTo { x, y, .. } => self.move_to(point(x, y)),
            PathSegment::LineTo { x, y, .. } => self.bezier(&[point(x, y)]),
            PathSegment::HorizontalLineTo { x, .. } => self.bezier(&[flat(origin.x + x, at.y)]),
            PathSegment::VerticalLineTo { y, .. } => self.bezier(&[flat(at.x, origin.y + y)]),
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                self.bezier(&[point(x1, y1), point(x, y)])
            }
            PathSegment::SmoothQuadratic { x, y, .. } => self.bezier(&[mirrored(2), point(x, y)]),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                self.bezier(&[point(x1, y1), point(x2, y2), point(x, y)])
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                self.bezier(&[mirrored(3), point(x2, y2), point(x, y)])
            }
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => self.arc(
                point(x, y),
                [rx.abs(), ry.abs()],
                x_axis_rotation.to_radians(),
                (large_arc, sweep),
            ),
            PathSegment::ClosePath { .. } => self.close(),
        }
    }

    /// Works on the circle of which the ellipse is an image. Radii that cannot span the chord grow.
    fn arc(
        &mut self,
        end: Vec3,
        radii: [f64; 2],
        turn: f64,
        (is_large, is_forward): (bool, bool),
    ) -> Result<()> {
        let axes = [flat(turn.cos(), turn.sin()), flat(-turn.sin(), turn.cos())];
        let [x, y] = [0, 1].map(|i| 0.5 * (end - self.at).dot(&axes[i]) / radii[i]);
        let half_chord = x.hypot(y);
        if !half_chord.is_normal() {
            return self.bezier(&[end]);
        }
        let small = half_chord.min(1.0).asin();
        let sign = if is_forward { 1.0 } else { -1.0 };
        let half = sign * if is_large { PI - small } else { small };
        // At the arc's middle, the tangent has the chord's direction.
        let middle = y.atan2(x) - sign * FRAC_PI_2;
        let radii = [0, 1].map(|i| axes[i] * radii[i] * half_chord.max(1.0));
        let start = std::mem::replace(&mut self.at, end);
        self.path.arc([start, end], radii, middle - half, 2.0 * half)
    }

    fn polyline(&mut self, list: &str, is_closed: bool) -> Result<()> {
        let (mut numbers, mut is_first) = (NumberListParser::from(list.trim()), true);
        while let Some(x) = numbers.next() {
            let (Ok(x), Some(Ok(y))) = (x, numbers.next()) else {
                fail!(Format, "its points are not pairs of numbers");
            };
            if is_first { self.move_to(flat(x, y)) } else { self.bezier(&[flat(x, y)]) }?;
            is_first = false;
        }
        if is_closed { self.close() } else { Ok(()) }
    }

    fn rectangle(&mut self, low: Vec3, size: Vec3, radii: Vec3) -> Result<()> {
        if size.x <= 0.0 || size.y <= 0.0 {
            return Ok(());
        }
        let radii =
            if radii.x > 0.0 && radii.y > 0.0 { radii.inf(&(0.5 * size)) } else { Vec3::zeros() };
        let (inner, outer) = ([low + radii, low + size - radii], [low, low + size]);
        self.move_to(flat(inner[0].x, low.y))?;
        // Where each side ends, and where the next starts.
        for (side_end, next) in [
            (flat(inner[1].x, outer[0].y), flat(outer[1].x, inner[0].y)),
            (flat(outer[1].x, inner[1].y), flat(inner[1].x, outer[1].y)),
            (flat(inner[0].x, outer[1].y), flat(outer[0].x, inner[1].y)),
            (flat(outer[0].x, inner[0].y), flat(inner[0].x, outer[0].y)),
        ] {
            self.bezier(&[side_end])?;
            self.arc(next, [radii.x, radii.y], 0.0, (false, true))?;
        }
        Ok(())
    }
}
