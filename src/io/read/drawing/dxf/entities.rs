//! The geometry of DXF's curves, in the coordinates of the block that holds them.

use std::f64::consts::TAU;

use nalgebra::Matrix3;

use super::groups::Entity;
use crate::io::read::drawing::path::{Path, Transform};
use crate::vector::{Vec3, length};
use crate::{Curve, Result, SplineKind, memory};

/// From a planar entity's own coordinates, by the format's "arbitrary axis algorithm". A mirrored arc
/// is stored with its normal reversed.
pub(super) fn plane(entity: Entity) -> Result<Transform> {
    let z = entity.point(210)?.try_normalize(0.0).unwrap_or(Vec3::z());
    let is_upright = z.x.abs() < 1.0 / 64.0 && z.y.abs() < 1.0 / 64.0;
    let x = if is_upright { Vec3::y() } else { Vec3::z() }.cross(&z).normalize();
    Ok(Matrix3::from_columns(&[x, z.cross(&x), z]).to_homogeneous())
}

/// The path of an entity, or `None` for one that is no curve. A POLYLINE has `vertices`.
pub(super) fn path(entity: Entity, vertices: &[Entity]) -> Result<Option<Path>> {
    let mut path = Path::default();
    match entity.kind() {
        "LINE" => path.bezier(&[entity.point(10)?, entity.point(11)?])?,
        "ARC" | "CIRCLE" => {
            let radius = entity.number(40, 0.0)?;
            let [from, to] =
                [entity.number(50, 0.0)?, entity.number(51, 0.0)?].map(f64::to_radians);
            let radii = [Vec3::x() * radius, Vec3::y() * radius];
            path.arc_about(entity.point(10)?, radii, from, sweep(from, to))?;
            path = path.transformed(&plane(entity)?);
        }
        "ELLIPSE" => {
            let (major, normal) = (entity.point(11)?, plane(entity)?.column(2).xyz());
            let radii = [major, normal.cross(&major) * entity.number(40, 1.0)?];
            let (from, to) = (entity.number(41, 0.0)?, entity.number(42, 0.0)?);
            path.arc_about(entity.point(10)?, radii, from, sweep(from, to))?;
        }
        "LWPOLYLINE" => {
            entity.check_count(90, entity.parts(10).count(), "vertices")?;
            path = polyline(entity, entity.parts(10), Some(entity.number(38, 0.0)?))?;
        }
        // The flags of a mesh.
        "POLYLINE" if entity.has_flag(16 | 64)? => return Ok(None),
        "POLYLINE" => {
            // A smoothed polyline also keeps the frame that it was made from.
            let drawn = vertices.iter().copied().filter(|v| !v.has_flag(16).unwrap_or(false));
            let elevation =
                Some(entity.number(30, 0.0)?).filter(|_| !entity.has_flag(8).unwrap_or(false));
            path = polyline(entity, drawn, elevation)?;
        }
        "HELIX" => spline(spline_of_helix(entity), &mut path)?,
        "SPLINE" => spline(entity, &mut path)?,
        _ => return Ok(None),
    }
    Ok(Some(path))
}

/// Anticlockwise, and a whole turn where the two angles are the same but for rounding.
fn sweep(from: f64, to: f64) -> f64 {
    let sweep = (to - from).rem_euclid(TAU);
    if (1e-6..TAU - 1e-6).contains(&sweep) { sweep } else { TAU }
}

/// One with an `elevation` is planar, and may have bulges.
fn polyline<'a>(
    entity: Entity,
    vertices: impl Iterator<Item = Entity<'a>>,
    elevation: Option<f64>,
) -> Result<Path> {
    let mut read = Vec::new();
    for vertex in vertices {
        let mut point = vertex.point(10)?;
        point.z = elevation.filter(|&z| z != 0.0).unwrap_or(point.z);
        memory::push(&mut read, (point, elevation.map_or(Ok(0.0), |_| vertex.number(42, 0.0))?))?;
    }
    let closing = read.first().filter(|_| entity.has_flag(1).unwrap_or(false));
    let mut path = Path::default();
    for (&(start, bulge), &(end, _)) in read.iter().zip(read.iter().skip(1).chain(closing)) {
        if bulge.abs() < f64::EPSILON {
            path.bezier(&[start, end])?;
            continue;
        }
        // A bulge is the tangent of a quarter of the angle, anticlockwise. The middle is at the angle 0.
        let half = 2.0 * bulge.atan();
        let along = (end - start) / (2.0 * half.sin());
        path.arc([start, end], [along.cross(&Vec3::z()), along], -half, 2.0 * half)?;
    }
    Ok(if elevation.is_some() { path.transformed(&plane(entity)?) } else { path })
}

/// A helix is a spline, followed by its axis under the same group codes.
fn spline_of_helix(entity: Entity) -> Entity {
    let end = entity.0.iter().position(|group| group.code == 100 && group.value == "AcDbHelix");
    Entity(&entity.0[..end.unwrap_or(entity.0.len())])
}

fn points(entity: Entity, code: i16) -> Result<Vec<f64>> {
    let each = entity.parts(code).flat_map(|part| [0, 10, 20].map(|k| part.number(code + k, 0.0)));
    memory::try_collected(each)
}

fn spline(entity: Entity, path: &mut Path) -> Result<()> {
    let (points, knots) = (points(entity, 10)?, memory::try_collected(entity.numbers(40))?);
    if points.is_empty() {
        return path.curve(&interpolant(entity)?);
    }
    let (weights, count) = (memory::try_collected(entity.numbers(41))?, points.len() / 3);
    let degree = (entity.number(71, 3.0)? as usize).min(count);
    entity.check_count(73, count, "control points")?;
    entity.check_count(72, knots.len(), "knots")?;
    if !weights.is_empty() && weights.len() != count {
        fail!(Format, "it has {count} control points, but {} weights", weights.len());
    }
    let mut add = |range: std::ops::Range<usize>, knots: Option<&[f64]>| {
        let own = &points[3 * range.start..3 * range.end];
        let mut curve = match knots {
            None if entity.has_flag(1)? => Curve::new_periodic(own, 3, degree, None),
            _ => Curve::new_bspline(own, 3, degree, knots),
        }?;
        curve.set_weights(weights.get(range))?;
        path.curve(&curve)
    };
    if knots.len() != count + degree + 1 {
        return add(0..count, Some(&knots[..]).filter(|knots| !knots.is_empty()));
    }
    // Programs that draw Bézier curves may repeat a knot once more than a B-spline can.
    let breaks = (1..count).filter(|&i| knots[i] == knots[i + degree] && knots[i] > knots[i - 1]);
    let mut first = 0;
    for end in breaks.chain([count]) {
        add(first..end, Some(&knots[first..=end + degree]))?;
        first = end;
    }
    Ok(())
}

/// The cubic through a spline's fit points, by chord length as AutoCAD draws it.
fn interpolant(entity: Entity) -> Result<Curve> {
    let mut points = points(entity, 11)?;
    entity.check_count(74, points.len() / 3, "fit points")?;
    if let Some(first) = points.first_chunk::<3>().copied()
        && entity.has_flag(1)?
    {
        if points.last_chunk() != Some(&first) {
            memory::extend(&mut points, &first)?;
        }
        return Curve::interpolate_spline(&points, 3, None, SplineKind::Periodic, &[]);
    }
    let legs = points.as_chunks::<3>().0.windows(2);
    let total: f64 = legs.map(|leg| length(Vec3::from(leg[1]) - Vec3::from(leg[0]))).sum();
    let derivative = |tangent: Vec3| Some(tangent.try_normalize(0.0)? * total);
    Curve::interpolate_between(&points, [entity.point(12)?, entity.point(13)?].map(derivative))
}
