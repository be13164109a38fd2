//! What a report says of a file's content, and of a shape.

use proxcurve::io::phrases::{
    counted, curve_summary, face_summary, is_closed, short, surface_summary,
};
use proxcurve::io::{Data, Format, Unit};
use proxcurve::{Base, Curve, Surface};
use serde_json::json;

use crate::failure::{Result, with_flags};
use crate::report::{MOST_SHOWN, Report};

/// How the file `name` was read, whatever it holds.
pub fn file(report: &mut Report, name: &str, data: &Data) {
    for warning in &data.warnings {
        report.warn(format!("{name}: {}", with_flags(warning)));
    }
    if let Some(title) = &data.title {
        report.add("title", title, json!({ "title": title }));
    }
    report
        .add_fields(json!({ "format": data.format.name(), "units": data.units.map(Unit::symbol) }));
    if let Some(unit) = data.units {
        report.add("units", unit.symbol(), json!({}));
    }
}

/// The points, the grid or the mesh.
pub fn points(report: &mut Report, data: &Data) {
    let (count, triangles) = (data.point_count(), data.triangles.len() / 3);
    let holes = data.grid.as_ref().map_or(0, |grid| grid.weights.len() - count);
    let columns: Vec<String> = data.columns.iter().map(usize::to_string).collect();
    let mut text = match data.format {
        _ if triangles > 0 => format!("{count} vertices and {}", counted(triangles, "triangle")),
        _ if !columns.is_empty() => format!("{count} points from columns {}", columns.join(", ")),
        Format::Dxf | Format::Svg if !data.curves.is_empty() => {
            format!("{count} points along the drawing")
        }
        _ => format!("{count} points"),
    };
    if let Some(grid) = &data.grid {
        text +=
            &format!(", in {} rows of {}", grid.weights.len() / grid.row_length, grid.row_length);
    }
    if data.is_cloud {
        text += ", a cloud";
    }
    if holes > 0 {
        text += &format!(", with {}", counted(holes, "hole"));
    }
    let fields = json!({
        "data_count": count,
        "triangle_count": triangles,
        "dimension": data.dimension,
        "columns": data.columns,
        "is_cloud": data.is_cloud,
        "hole_count": holes,
        "row_length": data.grid.as_ref().map(|grid| grid.row_length),
        "skipped_lines": data.skipped_lines,
    });
    report.add("data", text, fields);
}

/// The saved shape, or the curves of a drawing.
pub fn shapes(report: &mut Report, data: &Data) -> Result<()> {
    match (&data.surface, &data.curves[..]) {
        (Some(saved), _) => surface(report, saved),
        (None, [saved]) if data.format == Format::Json => curve(report, saved),
        (None, curves) => {
            let mut listed = Vec::new();
            for (number, curve) in (1..).zip(curves) {
                let (start, end) = curve.domain();
                let (is_closed, length) =
                    (curve.point(start)? == curve.point(end)?, curve.length(None, None)?);
                let (bounds, dimension) = (curve.bounds(None)?, curve.dimension());
                let (min, max) = (&bounds.min[..dimension], &bounds.max[..dimension]);
                let kind = if is_closed { "closed" } else { "open" };
                match number {
                    ..=MOST_SHOWN => report.add(
                        "outline",
                        format!("{number}: {kind}, {} long, {}", short(length), sides(min, max)),
                        json!({}),
                    ),
                    _ if number == curves.len() => report.add(
                        "outline",
                        format!("{number} in all; --json lists them"),
                        json!({}),
                    ),
                    _ => {}
                }
                listed.push(
                    json!({ "is_closed": is_closed, "length": length, "min": min, "max": max }),
                );
            }
            report.add_fields(
                json!({ "type": "drawing", "dimension": data.dimension, "outlines": listed }),
            );
        }
    }
    Ok(())
}

/// A box in words.
pub fn sides(min: &[f64], max: &[f64]) -> String {
    let side = |((axis, &min), &max)| format!("{axis} {} to {}", short(min), short(max));
    "xyz".chars().zip(min).zip(max).map(side).collect::<Vec<_>>().join(", ")
}

pub fn curve(report: &mut Report, curve: &Curve) {
    let fields = json!({
        "type": "curve",
        "dimension": curve.dimension(),
        "point_count": curve.point_count(),
        "base": base_name(curve.base()),
        "degree": curve.degree(),
        "gamma": curve.gamma(),
        "mu": curve.mu(),
        "is_rational": curve.is_rational(),
        "domain": curve.domain(),
    });
    report.add("curve", curve_summary(curve), fields);
}

pub fn surface(report: &mut Report, surface: &Surface) {
    let fields = json!({
        "type": "surface",
        "dimension": 3,
        "point_count": surface.point_count(),
        "base": surface.base().map(base_name),
        "degree": surface.degree(),
        "gamma": surface.gamma(),
        "mu": surface.mu(),
        "is_rational": surface.is_rational(),
        "domain": surface.domain(),
        "is_closed": is_closed(surface),
        "loop_count": surface.trim().len(),
        "trim_hole_count": surface.trim().len().saturating_sub(1),
    });
    report.add("surface", surface_summary(surface), fields);
    if let Some(face) = face_summary(surface) {
        report.add("face", face, json!({}));
    }
}

fn base_name(base: Base) -> &'static str {
    match base {
        Base::Bezier => "bezier",
        Base::Periodic => "periodic",
        _ => "bspline",
    }
}
