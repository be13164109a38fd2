//! Shapes to fit, and ways to judge the result.

use fastrand::Rng;
use proxcurve::{FitMethod, Surface, SurfaceFit, SurfaceFitOptions};

use crate::common::distance;

pub const METHODS: [FitMethod; 3] = [FitMethod::Joint, FitMethod::Alternating, FitMethod::Linear];

pub fn options<'a>(change: impl FnOnce(&mut SurfaceFitOptions<'a>)) -> SurfaceFitOptions<'a> {
    let mut options = SurfaceFitOptions::default();
    change(&mut options);
    options
}

pub fn fit<'a>(data: &[f64], change: impl FnOnce(&mut SurfaceFitOptions<'a>)) -> SurfaceFit {
    Surface::fit(data, &options(change)).unwrap()
}

/// Evenly spaced pairs of parameters, v fastest.
pub fn grid(rows: usize, columns: usize) -> Vec<f64> {
    let place = |k: usize| {
        [(k / columns) as f64 / (rows - 1) as f64, (k % columns) as f64 / (columns - 1) as f64]
    };
    (0..rows * columns).flat_map(place).collect()
}

pub fn sampled(uv: &[f64], shape: impl Fn(f64, f64) -> [f64; 3]) -> Vec<f64> {
    uv.chunks(2).flat_map(|uv| shape(uv[0], uv[1])).collect()
}

pub fn points(surface: &Surface, uv: &[f64]) -> Vec<f64> {
    sampled(uv, |u, v| surface.point(u, v).unwrap())
}

/// The points of an even grid with this `side` that the trimmed face has.
pub fn face_points(surface: &Surface, side: usize) -> Vec<f64> {
    let mut uv = grid(side, side).as_chunks::<2>().0.to_vec();
    uv.retain(|&[u, v]| surface.contains(u, v).unwrap());
    points(surface, uv.as_flattened())
}

/// From each of the packed `points` to the face.
pub fn distances(surface: &Surface, points: &[f64]) -> Vec<f64> {
    points.chunks(3).map(|point| surface.closest(point).unwrap().distance).collect()
}

fn height(x: f64, y: f64) -> f64 {
    0.2 * (2.5 * x).sin() * (3.0 * y + 0.3).cos()
}

/// The graph of [`height`] over 2 x 1.
pub fn hills(u: f64, v: f64) -> [f64; 3] {
    [2.0 * u, v, height(2.0 * u, v)]
}

/// How far a surface is from [`hills`], but for a narrow rim that scattered points need not reach.
pub fn height_error(surface: &Surface) -> f64 {
    let all = points(surface, &grid(41, 41));
    let inner =
        all.chunks(3).filter(|p| (0.05..1.95).contains(&p[0]) && (0.05..0.95).contains(&p[1]));
    assert!(inner.clone().count() > 800);
    largest(inner.map(|p| (p[2] - height(p[0], p[1])).abs()))
}

/// Adds noise within `amplitude` to each height.
pub fn noisy(mut data: Vec<f64>, amplitude: f64, rng: &mut Rng) -> Vec<f64> {
    data.chunks_mut(3).for_each(|point| point[2] += amplitude * (2.0 * rng.f64() - 1.0));
    data
}

/// A Bézier surface over the unit square with random heights.
pub fn random_patch(rng: &mut Rng, rows: usize, columns: usize) -> Surface {
    let flat = sampled(&grid(rows, columns), |u, v| [u, v, 0.0]);
    Surface::new(&noisy(flat, 0.3, rng), rows, columns).unwrap()
}

/// Writes NaN over the points at parameters that are `in_hole`, and returns the weights.
pub fn punch(data: &mut [f64], uv: &[f64], in_hole: impl Fn(f64, f64) -> bool) -> Vec<f64> {
    let weights: Vec<f64> = uv.chunks(2).map(|uv| f64::from(!in_hole(uv[0], uv[1]))).collect();
    data.chunks_mut(3)
        .zip(&weights)
        .filter(|(_, weight)| **weight == 0.0)
        .for_each(|(point, _)| point.fill(f64::NAN));
    weights
}

/// The distance from each data point to the surface at its parameters; NaN for a hole.
pub fn errors(fit: &SurfaceFit, data: &[f64]) -> Vec<f64> {
    points(&fit.surface, &fit.parameters)
        .chunks(3)
        .zip(data.chunks(3))
        .map(|(a, b)| distance(a, b))
        .collect()
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// Whether the normal points up everywhere, so that the surface has no fold.
pub fn faces_up(surface: &Surface) -> bool {
    grid(61, 61).chunks(2).all(|uv| surface.frame(uv[0], uv[1]).unwrap().normal[2] > 0.0)
}
