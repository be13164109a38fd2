//! Shapes to take sections of, and ways to judge the result.

use std::f64::consts::TAU;

use fastrand::Rng;
use proxcurve::{Loft, LoftOptions, LoftSection, Result, Surface};

use crate::common::distance;

pub const TOLERANCE: f64 = 0.05;

pub type Shape<'a> = &'a dyn Fn(f64, f64) -> [f64; 3];

pub fn even(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |k| k as f64 / (count - 1) as f64)
}

pub fn section(shape: Shape, u: f64, count: usize) -> Vec<f64> {
    even(count).flat_map(|v| shape(u, v)).collect()
}

/// A closed section from another start, and perhaps the other way round.
pub fn jumbled(points: &[f64], rng: &mut Rng) -> Vec<f64> {
    let mut ring = points.as_chunks::<3>().0[1..].to_vec();
    let by = rng.usize(..ring.len());
    ring.rotate_left(by);
    if rng.bool() {
        ring.reverse();
    }
    ring.push(ring[0]);
    ring.into_flattened()
}

/// Closed sections at these `stations`, each with a count of its own that is 1 above a multiple of 8.
pub fn rings(shape: Shape, stations: impl Iterator<Item = f64>, rng: &mut Rng) -> Vec<Vec<f64>> {
    stations.map(|u| jumbled(&section(shape, u, 8 * rng.usize(6..12) + 1), rng)).collect()
}

pub fn circle(radius: f64, v: f64, z: f64) -> [f64; 3] {
    [radius * (TAU * v).cos(), radius * (TAU * v).sin(), z]
}

/// With its corners on a circle of this `radius`.
pub fn square(radius: f64, v: f64, z: f64) -> [f64; 3] {
    let side = (4.0 * v).floor();
    let [from, to] = [side, side + 1.0].map(|k| circle(radius, k / 4.0, z));
    [0, 1, 2].map(|k| from[k] + (4.0 * v - side) * (to[k] - from[k]))
}

pub fn turned([x, y, z]: [f64; 3], angle: f64) -> [f64; 3] {
    [x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos(), z]
}

/// An airfoil of chord 100 whose trailing edge is this thick.
pub fn airfoil(edge: f64, v: f64) -> [f64; 2] {
    let (sine, cosine) = (TAU * v / 2.0).sin_cos();
    let x = cosine * cosine;
    [100.0 * x, cosine * (16.0 * sine * sine + edge / 2.0) + 12.0 * x * (1.0 - x)]
}

pub fn try_loft<'a>(
    sections: &[Vec<f64>],
    change: impl FnOnce(&mut LoftOptions<'a>),
) -> Result<Loft> {
    let mut options = LoftOptions::default();
    options.tolerance = Some(TOLERANCE);
    change(&mut options);
    Surface::loft(
        &sections.iter().map(|own| LoftSection::Points(own)).collect::<Vec<_>>(),
        &options,
    )
}

/// It is within the tolerance of each section, and says so.
pub fn loft<'a>(sections: &[Vec<f64>], change: impl FnOnce(&mut LoftOptions<'a>)) -> Loft {
    let loft = try_loft(sections, change).unwrap();
    let error = furthest(
        &loft.surface,
        sections.iter().flat_map(|own| own.as_chunks().0).copied().step_by(3),
    );
    assert!(
        error <= loft.max_error + 1e-9 && loft.max_error <= TOLERANCE,
        "{error} {}",
        loft.max_error
    );
    loft
}

pub fn furthest(surface: &Surface, points: impl Iterator<Item = [f64; 3]>) -> f64 {
    points.map(|point| surface.closest(&point).unwrap().distance).fold(0.0, f64::max)
}

pub fn grid(rows: usize, columns: usize) -> impl Iterator<Item = (f64, f64)> {
    even(rows).flat_map(move |u| even(columns).map(move |v| (u, v)))
}

pub fn points(surface: &Surface) -> impl Iterator<Item = [f64; 3]> {
    grid(201, 41).map(|(u, v)| surface.point(u, v).unwrap())
}

fn area(shape: Shape) -> f64 {
    let (rows, columns) = (60, 480);
    let cell = |k: usize| {
        let corner = |i: usize, j: usize| {
            shape((k / columns + i) as f64 / rows as f64, (k % columns + j) as f64 / columns as f64)
        };
        let [a, b] = [(corner(0, 0), corner(1, 1)), (corner(0, 1), corner(1, 0))]
            .map(|(p, q)| [0, 1, 2].map(|k| q[k] - p[k]));
        distance(
            &[0, 1, 2].map(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]),
            &[0.0; 3],
        ) / 2.0
    };
    (0..rows * columns).map(cell).sum()
}

/// The surface covers the shape within `reach` tolerances, has no more area, and is light.
#[track_caller]
pub fn assert_is(surface: &Surface, shape: Shape, reach: f64, most_points: usize) {
    let gap = furthest(surface, grid(29, 37).map(|(u, v)| shape(u, v))) / TOLERANCE;
    let ratio = area(&|u, v| surface.point(u, v).unwrap()) / area(shape);
    let counts = surface.point_count();
    assert!(
        gap <= reach && (ratio - 1.0).abs() < 0.005 && counts[0] * counts[1] <= most_points,
        "{gap} {ratio} {counts:?}"
    );
}
