//! The lines of a picture, in space.

use crate::io::write::job::{Shape, diagonal, unpacked};
use crate::vector::Vec3;
use crate::{Base, Curve, Direction, Result, Surface, memory};

/// Lines are drawn within this fraction of the size, which is a tenth of a pixel.
const FLATNESS: f64 = 1e-4;
const ISOCURVES: usize = 13;
const TEETH: usize = 240;
/// The longest tooth, as a fraction of the size.
const LONGEST_TOOTH: f64 = 0.08;
/// This fraction of the teeth is to scale. The rest are cut, or one tight turn would flatten them all.
const UNCUT_TEETH: f64 = 0.95;

#[derive(Default)]
pub(super) struct Scene {
    pub(super) shape: Vec<Vec<Vec3>>,
    pub(super) polygon: Vec<Vec<Vec3>>,
    /// From the curve, away from its centre of curvature.
    pub(super) teeth: Vec<[Vec3; 2]>,
    /// The curvature of the longest tooth.
    pub(super) longest_curvature: f64,
}

impl Scene {
    pub(super) fn new(shape: Shape, size: f64) -> Result<Self> {
        let curves = match shape {
            Shape::Curves(curves) => curves,
            Shape::Surface(surface) => return Self::of_surface(surface, size),
        };
        let polygon = |curve: &Curve| {
            let points = unpacked(curve.points(), curve.dimension());
            let closing = usize::from(curve.base() == Base::Periodic);
            memory::collected(points.clone().chain(points.take(closing)))
        };
        let mut scene = Self {
            shape: memory::try_collected(curves.iter().map(|curve| polyline(curve, size)))?,
            polygon: memory::try_collected(curves.iter().map(polygon))?,
            ..Self::default()
        };
        if let [curve] = curves {
            scene.add_comb(curve)?;
        }
        Ok(scene)
    }

    fn add_comb(&mut self, curve: &Curve) -> Result<()> {
        let size = diagonal(self.shape[0].iter().copied());
        let mut t = [0.0; TEETH];
        curve.parameters_at_lengths(
            &spaced((0.0, curve.length(None, None)?), TEETH),
            None,
            &mut t,
        )?;
        // Where the curve stands still, it has no tooth.
        let frames: Vec<_> = t.iter().filter_map(|&t| curve.frame(t).ok()).collect();
        let mut curvatures: Vec<f64> = frames.iter().map(|frame| frame.curvature.abs()).collect();
        curvatures.sort_by(f64::total_cmp);
        let longest =
            curvatures.get((UNCUT_TEETH * curvatures.len() as f64) as usize).map_or(0.0, |&k| k);
        // On a straight line the teeth would show only rounding.
        let teeth = frames.iter().filter(|_| longest * size > FLATNESS).map(|frame| {
            let tooth = LONGEST_TOOTH * size * (frame.curvature / longest).clamp(-1.0, 1.0);
            let point = Vec3::from(frame.point);
            [point, point - tooth * Vec3::from(frame.normal)]
        });
        (self.teeth, self.longest_curvature) = (teeth.collect(), longest);
        Ok(())
    }

    fn of_surface(surface: &Surface, size: f64) -> Result<Self> {
        let mut shape = Vec::new();
        let [u, v] = surface.domain();
        for (direction, across) in [(Direction::U, v), (Direction::V, u)] {
            for held in spaced(across, ISOCURVES) {
                shape.push(polyline(&surface.isocurve(direction, held)?, size)?);
            }
        }
        let [rows, row_length] = surface.point_count();
        let line = |first: usize, step: usize, count: usize| {
            memory::collected(unpacked(&surface.points()[3 * first..], 3).step_by(step).take(count))
        };
        let columns = (0..row_length).map(|column| line(column, row_length, rows));
        let lines = (0..rows).map(|row| line(row * row_length, 1, row_length)).chain(columns);
        Ok(Self { shape, polygon: memory::try_collected(lines)?, ..Self::default() })
    }
}

/// `count` values evenly over a range.
fn spaced((start, end): (f64, f64), count: usize) -> Vec<f64> {
    (0..count)
        .map(|i| i as f64 / (count - 1) as f64)
        .map(|fraction| (start + (end - start) * fraction).min(end))
        .collect()
}

fn polyline(curve: &Curve, size: f64) -> Result<Vec<Vec3>> {
    let mesh = curve.tessellate(None, FLATNESS * size, None)?;
    memory::collected(unpacked(mesh.points(), mesh.dimension()))
}
