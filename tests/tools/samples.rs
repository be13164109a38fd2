//! Dense polylines, and distances between them that owe nothing to the library's queries.

use fastrand::Rng;
use proxcurve::{Curve, ToolOptions};

use crate::common::{distance, evaluate, random_curve, size};

pub type Point = [f64; 3];

pub fn within(tolerance: f64) -> ToolOptions<'static> {
    let mut options = ToolOptions::default();
    options.tolerance = Some(tolerance);
    options
}

/// A curve of any kind in the unit cube, and a tolerance for it.
pub fn curve_and_tolerance(rng: &mut Rng, dimension: usize) -> (Curve, f64) {
    let curve = random_curve(rng, dimension);
    let tolerance = size(&curve) * 10.0_f64.powf(-2.0 - 2.5 * rng.f64());
    (curve, tolerance)
}

pub fn minus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|k| a[k] - b[k])
}

pub fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

fn off_segment(point: Point, from: Point, to: Point) -> f64 {
    let step = minus(to, from);
    let fraction = (dot(minus(point, from), step) / (dot(step, step) + 1e-300)).clamp(0.0, 1.0);
    distance(&point, &[0, 1, 2].map(|k| from[k] + fraction * step[k]))
}

/// Points of a function between its `breaks`, whose chords are within `sag` of it.
pub fn traced(point: &dyn Fn(f64) -> Point, breaks: &[f64], sag: f64) -> Vec<Point> {
    let (mut points, mut from) = (vec![point(breaks[0])], breaks[0]);
    let steps = breaks.windows(2).flat_map(|own| {
        (1..16).map(|k| own[0] + (own[1] - own[0]) * f64::from(k) / 16.0).chain([own[1]])
    });
    let mut waiting: Vec<f64> = steps.collect();
    waiting.reverse();
    while let Some(&to) = waiting.last() {
        let (start, end) = (points[points.len() - 1], point(to));
        let is_near = |fraction: f64| {
            off_segment(point(from + fraction * (to - from)), start, end) <= 0.8 * sag
        };
        if to - from < 1e-12 || [0.02, 0.25, 0.5, 0.75, 0.98].into_iter().all(is_near) {
            points.push(end);
            from = to;
            waiting.pop();
        } else {
            waiting.push(from.midpoint(to));
        }
    }
    points
}

pub fn dense(curve: &Curve, sag: f64) -> Vec<Point> {
    let (start, end) = curve.domain();
    let mut breaks = curve.breaks(usize::MAX).unwrap();
    breaks.extend(
        curve.footpoints().unwrap_or_default().into_iter().filter(|t| (start..end).contains(t)),
    );
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    traced(&|t| curve.point(t).unwrap(), &breaks, sag)
}

/// Polylines, in runs that each have a ball round them.
pub struct Lines(Vec<(Point, f64, Vec<Point>)>);

impl Lines {
    pub fn new(polylines: &[Vec<Point>]) -> Self {
        let runs = polylines
            .iter()
            .flat_map(|own| (0..own.len() - 1).step_by(32).map(|k| &own[k..own.len().min(k + 33)]));
        let ball = |run: &[Point]| {
            let centre = run[run.len() / 2];
            (
                centre,
                run.iter().map(|point| distance(point, &centre)).fold(0.0, f64::max),
                run.to_vec(),
            )
        };
        Self(runs.map(ball).collect())
    }

    pub fn distance(&self, point: Point) -> f64 {
        let gap = |centre: Point| dot(minus(point, centre), minus(point, centre)).sqrt();
        let bound = self.0.iter().map(|run| gap(run.0)).fold(f64::MAX, f64::min);
        let near = self.0.iter().filter(|run| gap(run.0) - run.1 <= bound);
        near.flat_map(|run| run.2.windows(2))
            .map(|own| off_segment(point, own[0], own[1]))
            .fold(bound, f64::min)
    }

    /// From some polylines' vertices and the middles of their segments.
    pub fn furthest(&self, polylines: &[Vec<Point>]) -> f64 {
        let middles = polylines
            .iter()
            .flat_map(|own| own.windows(2))
            .map(|own| [0, 1, 2].map(|k| own[0][k].midpoint(own[1][k])));
        polylines
            .iter()
            .flatten()
            .copied()
            .chain(middles)
            .map(|point| self.distance(point))
            .fold(0.0, f64::max)
    }
}

/// The `curves` are within their `deviation` of the `truth` both ways, and that is within the tolerance. The
/// samples of both are within a hundredth of it.
#[track_caller]
pub fn assert_near(curves: &[Curve], truth: &[Vec<Point>], deviation: f64, tolerance: f64) {
    let own: Vec<_> = curves.iter().map(|curve| dense(curve, 0.01 * tolerance)).collect();
    let both = [Lines::new(truth).furthest(&own), Lines::new(&own).furthest(truth)];
    assert!(deviation <= tolerance, "{deviation} is over {tolerance}");
    assert!(
        both[0].max(both[1]) <= deviation + 0.02 * tolerance,
        "{both:?} is over {deviation}, for {tolerance}"
    );
}

/// The signed curvature of a plane curve at `count` even parameters.
pub fn curvatures(curve: &Curve, count: usize) -> Vec<f64> {
    let jets = evaluate(curve, &crate::common::even_parameters(curve, count), 2);
    jets.chunks(6)
        .map(|own| (own[2] * own[5] - own[3] * own[4]) / own[2].hypot(own[3]).powi(3))
        .collect()
}

pub fn inflections(curve: &Curve) -> usize {
    let signs: Vec<bool> = curvatures(curve, 20_000)
        .into_iter()
        .filter(|own| own.abs() > 1e-7)
        .map(|own| own > 0.0)
        .collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

pub fn polygon(points: &[f64]) -> Curve {
    Curve::new_periodic(points, 2, 1, None).unwrap()
}
