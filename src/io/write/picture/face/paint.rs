//! What one view shows: the scan in its colours, or the face's reflection lines.

use std::f64::consts::TAU;

use super::canvas::Canvas;
use super::colours::{BARE, BLANK, INK, Scale, grey, shaded};
use super::quantile;
use super::scan::{Scan, unit_normal};
use super::views::Model;
use crate::vector::Vec3;
use crate::{Result, Surface, memory};

/// A dot's radius, as a fraction of the usual distance between points, and its bounds in pixels.
const DOT_FRACTION: f64 = 0.55;
const DOT_RADII: (f64, f64) = (0.9, 6.0);
const LINE_RADIUS: f64 = 0.8;
/// This many stripes cross most of a view, but no more than so many go to a radian, or a flat face
/// would show its rounding.
const STRIPES: f64 = 14.0;
const MOST_PER_RADIAN: f64 = 150.0;
/// On all but the steepest twentieth of a view, stripes are at least this many pixels apart.
const NARROWEST: f64 = 6.0;
/// How quickly a stripe turns from black to white.
const CONTRAST: f64 = 2.5;
/// Where more control points than this act at one place, the mesh's normals stand in for the surface's.
const WIDEST_EXACT: usize = 256;

/// How far the face may be in front of a point of the scan that belongs to that part of it.
pub(super) fn clearance(canvas: &Canvas, model: &Model, scan: &Scan) -> f64 {
    // The worst of a poor fit must not let the far side show through.
    const MOST: f64 = 0.02;
    (2.0 * scan.largest_distance() / model.placement.scale).min(MOST)
        + 2.0 * model.tolerance
        + 3.0 / canvas.zoom
}

/// Facets where there are `triangles`, and otherwise dots, over the bare face.
pub(super) fn deviations(
    canvas: &mut Canvas,
    model: &Model,
    scan: &Scan,
    triangles: &[u32],
    scale: &Scale,
) -> Result<()> {
    let (eye, clearance) = (canvas.view.axes[2], clearance(canvas, model, scan));
    let spacing = canvas.zoom * (model.area() / scan.counted().count() as f64).sqrt();
    let radius = if triangles.is_empty() {
        (DOT_FRACTION * spacing).max(DOT_RADII.0).min(DOT_RADII.1)
    } else {
        0.0
    };
    for (&corners, (points, _)) in model.skin.triangles.iter().zip(model.facets()) {
        let lights = Vec3::from(corners.map(|corner| model.skin.normals[corner].dot(&eye)));
        let lift = -clearance - 3.0 * radius / canvas.zoom;
        canvas.triangle(points, lift, |_, fractions| shaded(BARE, fractions.dot(&lights).abs()))?;
    }
    for corners in triangles.as_chunks::<3>().0 {
        let [a, b, c] = corners.map(|corner| &scan.samples[corner as usize]);
        if a.counts && b.counts && c.counts {
            canvas.triangle([a.point, b.point, c.point], 0.0, |_, fractions| {
                let light =
                    (a.normal * fractions.x + b.normal * fractions.y + c.normal * fractions.z)
                        .dot(&eye)
                        .abs();
                shaded(
                    scale.hue(fractions.dot(&Vec3::new(a.deviation, b.deviation, c.deviation))),
                    light,
                )
            })?;
        }
    }
    for sample in scan.counted().filter(|_| triangles.is_empty()) {
        // At their own heights, the points above the surface would hide those below it.
        let mut at = canvas.projected(sample.point);
        at.z = canvas.projected(sample.foot).z;
        canvas.dot(at, radius, shaded(scale.hue(sample.deviation), sample.normal.dot(&eye).abs()));
    }
    outline(canvas, model, clearance);
    Ok(())
}

/// Draws the face's border, unless it is more than `clearance` behind what is there.
fn outline(canvas: &mut Canvas, model: &Model, clearance: f64) {
    for edge in &model.border {
        let [from, to] =
            edge.map(|vertex| canvas.projected(model.points[vertex]) + Vec3::z() * clearance);
        let steps = (2.0 * (to - from).xy().norm()).ceil().max(1.0);
        (0..=steps as usize)
            .for_each(|step| canvas.dot(from.lerp(&to, step as f64 / steps), LINE_RADIUS, INK));
    }
}

/// The face as a mirror among level rings of light.
pub(super) fn stripes(canvas: &mut Canvas, model: &Model, surface: &Surface) -> Result<()> {
    let (skin, view, width) = (&model.skin, canvas.view, canvas.size[0]);
    let is_exact =
        surface.bases().iter().map(|basis| basis.width()).product::<usize>() <= WIDEST_EXACT;
    let reflected = |normal: Vec3| {
        let normal = view.turned(normal);
        (2.0 * normal.z * normal.y / normal.norm_squared()).clamp(-1.0, 1.0).asin()
    };
    // For each pixel u, v and the elevation of the reflected ray.
    let mut seen = memory::filled([0.0; 3], canvas.colours.len())?;
    for (&corners, (points, _)) in skin.triangles.iter().zip(model.facets()) {
        let [u, v] =
            [0, 1].map(|axis| Vec3::from(corners.map(|corner| skin.parameters[corner][axis])));
        let [a, b, c] = corners.map(|corner| skin.normals[corner]);
        canvas.triangle(points, 0.0, |pixel, fractions| {
            let within = |t: Vec3| fractions.dot(&t).max(t.min()).min(t.max());
            seen[pixel] = [
                within(u),
                within(v),
                reflected(a * fractions.x + b * fractions.y + c * fractions.z),
            ];
            INK
        })?;
    }
    let (mut uv, mut jets) =
        (memory::with_capacity(2 * width)?, memory::filled([[0.0; 3]; 3], width)?);
    for (seen, colours) in
        seen.chunks_mut(width).zip(canvas.colours.chunks(width)).filter(|_| is_exact)
    {
        uv.clear();
        uv.extend(
            seen.iter()
                .zip(colours)
                .filter(|(_, colour)| **colour != BLANK)
                .flat_map(|(at, _)| [at[0], at[1]]),
        );
        surface.evaluate_many(&uv, 1, jets.as_flattened_mut().as_flattened_mut())?;
        for ((at, _), &jet) in
            seen.iter_mut().zip(colours).filter(|(_, colour)| **colour != BLANK).zip(&jets)
        {
            at[2] = unit_normal(jet).map_or(at[2], reflected);
        }
    }
    let angles = seen
        .iter()
        .zip(&canvas.colours)
        .filter(|(_, colour)| **colour != BLANK)
        .map(|(at, _)| at[2]);
    let spread = quantile(angles.clone().step_by(7), 0.95)? - quantile(angles.step_by(7), 0.05)?;
    let below =
        (0..seen.len().saturating_sub(width)).step_by(7).map(|pixel| [pixel, pixel + width]);
    let steps = below.filter(|pair| pair.iter().all(|&pixel| canvas.colours[pixel] != BLANK));
    let steep = quantile(steps.map(|[a, b]| (seen[a][2] - seen[b][2]).abs()), 0.95)?;
    let count = TAU * (STRIPES / spread).min(MOST_PER_RADIAN).min(1.0 / (NARROWEST * steep));
    for (colour, at) in canvas.colours.iter_mut().zip(&seen).filter(|(colour, _)| **colour != BLANK)
    {
        *colour = grey(0.5 + 0.5 * CONTRAST * (count * at[2]).cos());
    }
    outline(canvas, model, 2.0 * model.tolerance + 3.0 / canvas.zoom);
    Ok(())
}
