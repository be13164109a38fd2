//! Shapes whose true form is known, and the faults of a curve against one.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fastrand::Rng;
use proxcurve::Curve;

use super::judge::furthest;
use super::shapes::{Points, even};
use crate::common::evaluate;

/// A turn above this between two chords of a dense polyline is a corner.
const CORNER: f64 = 0.3;

#[derive(Clone, Copy)]
pub enum Move {
    Line(f64),
    /// A radius, and an angle that is positive to the left.
    Arc(f64, f64),
    Corner(f64),
}
use Move::{Arc, Corner, Line};

/// Data, and the dense polyline of the shape that it came from.
pub struct Case {
    pub data: Points,
    pub truth: Points,
}

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Points on the `moves`: at their ends, and at most `step` apart on a line and `turn` on an arc.
fn walk(moves: &[Move], mut heading: f64, step: f64, turn: f64) -> Points {
    let mut points = vec![[0.0, 0.0]];
    for &next in moves {
        let [x, y] = points[points.len() - 1];
        let fractions = |parts: f64| even(parts.ceil() as usize + 1).into_iter().skip(1);
        match next {
            Corner(angle) => heading += angle,
            Line(length) => points.extend(
                fractions(length / step)
                    .map(|s| [x + s * length * heading.cos(), y + s * length * heading.sin()]),
            ),
            Arc(radius, angle) => {
                let (radius, from) = (radius.copysign(angle), heading);
                let at = |to: f64| {
                    [x + radius * (to.sin() - from.sin()), y - radius * (to.cos() - from.cos())]
                };
                let parts = (radius * angle / step).max(angle.abs() / turn);
                points.extend(fractions(parts).map(|s| at(from + s * angle)));
                heading += angle;
            }
        }
    }
    if let Some(last) = points.last_mut().filter(|[x, y]| x.hypot(*y) < 1e-9) {
        *last = [0.0; 2];
    }
    Points::of(points)
}

/// In a random direction, with points `step` apart at most.
pub fn drawn(moves: &[Move], step: f64, rng: &mut Rng) -> Case {
    let heading = TAU * rng.f64();
    Case {
        data: walk(moves, heading, step, 0.15),
        truth: walk(moves, heading, f64::MAX / 4.0, 0.02),
    }
}

pub fn fillet(step: f64, rng: &mut Rng) -> Case {
    let arc = Arc(between(rng, 2.0, 10.0), between(rng, 0.6, 2.4));
    drawn(&[Line(between(rng, 20.0, 60.0)), arc, Line(between(rng, 20.0, 60.0))], step, rng)
}

pub fn rounded_rectangle(step: f64, rng: &mut Rng) -> Case {
    let arc = Arc(between(rng, 3.0, 9.0), FRAC_PI_2);
    let half = [Line(between(rng, 40.0, 90.0)), arc, Line(between(rng, 15.0, 40.0)), arc];
    drawn(&half.repeat(2), step, rng)
}

/// Open, with two corners, a fillet and an arc that meets a line at an angle.
pub fn bracket(step: f64, rng: &mut Rng) -> Case {
    let (first, second) = (Corner(between(rng, 0.8, 1.6)), Corner(-between(rng, 0.6, 1.2)));
    let fillet = Arc(between(rng, 3.0, 8.0), -1.2);
    drawn(&[Line(30.0), first, Line(20.0), fillet, Line(25.0), second, Arc(20.0, 1.3)], step, rng)
}

/// Closed, with one round end and two corners.
pub fn tab(step: f64, rng: &mut Rng) -> Case {
    let (radius, side) = (between(rng, 30.0, 50.0), Line(150.0));
    drawn(&[side, Arc(radius, PI), side, Corner(FRAC_PI_2), Line(2.0 * radius)], step, rng)
}

pub fn cam(rng: &mut Rng) -> Case {
    let (second, third, phase) = (between(rng, 2.0, 7.0), between(rng, 1.0, 5.0), TAU * rng.f64());
    let path = |s: f64| {
        let angle = TAU * s.fract();
        let radius = 30.0 + second * (2.0 * angle).cos() + third * (3.0 * angle + phase).sin();
        [radius * angle.cos(), radius * angle.sin()]
    };
    Case { data: Points::along(rng.usize(90..200), path), truth: Points::along(600, path) }
}

/// With normal noise of this `deviation`.
pub fn ripple(deviation: f64, rng: &mut Rng) -> Case {
    let (rate, phase) = (between(rng, 6.0, 14.0), TAU * rng.f64());
    let path = |s: f64| [100.0 * s, (14.0 - 8.0 * s) * (rate * s + phase).cos()];
    let mut normal = || (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0;
    let data = Points::along(400, path).mapped(|x| x + deviation * normal());
    Case { data, truth: Points::along(600, path) }
}

/// A polyline on a plane curve that has a vertex at each knot.
pub fn traced(curve: &Curve) -> Points {
    let mut knots = [curve.knots().unwrap(), vec![0.0, 1.0]].concat();
    knots.retain(|t| (0.0..=1.0).contains(t));
    knots.sort_by(f64::total_cmp);
    knots.dedup();
    let fractions = even(40.max(1500 / knots.len()));
    let spans =
        knots.windows(2).flat_map(|k| fractions[1..].iter().map(|s| k[0] * (1.0 - s) + s * k[1]));
    let places: Vec<f64> = [0.0].into_iter().chain(spans).map(|t: f64| t.min(1.0)).collect();
    Points { values: evaluate(curve, &places, 0), dimension: 2 }
}

/// How a plane polyline bends.
#[derive(Debug, Default)]
pub struct Bends {
    pub corners: usize,
    /// The sum of the absolute turns, corners included, and the largest curvature between those.
    pub turning: f64,
    pub peak: f64,
}

pub fn bends(points: &Points) -> Bends {
    let chord = |i: usize| [0, 1].map(|k| points.at(i + 1)[k] - points.at(i)[k]);
    let mut chords: Vec<[f64; 2]> = (0..points.len() - 1).map(chord).collect();
    if points.at(0).iter().zip(points.at(points.len() - 1)).all(|(a, b)| (a - b).abs() < 1e-9) {
        chords.push(chords[0]);
    }
    let mut bends = Bends::default();
    for pair in chords.windows(2) {
        let ([a, b], [c, d]) = (pair[0], pair[1]);
        let turn = (a * d - b * c).atan2(a * c + b * d).abs();
        bends.turning += turn;
        if turn > CORNER {
            bends.corners += 1;
        } else {
            bends.peak = bends.peak.max(2.0 * turn / (a.hypot(b) + c.hypot(d)));
        }
    }
    bends
}

pub fn crosses_itself(points: &Points) -> bool {
    let side = |i: usize, j: usize| {
        let (a, b, c) = (points.at(i), points.at(i + 1), points.at(j));
        (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    };
    let parts = |i: usize, j: usize| side(i, j) * side(i, j + 1) < -1e-30;
    let last = points.len() - 1;
    (0..last).any(|i| (i + 2..last - usize::from(i == 0)).any(|j| parts(i, j) && parts(j, i)))
}

/// The larger of the distances from each polyline's vertices to the other.
pub fn apart(a: &Points, b: &Points) -> f64 {
    furthest(&a.values, b).max(furthest(&b.values, a))
}

/// What makes `curve` another shape than `truth`, if it should be within `distance` of that.
pub fn faults(curve: &Curve, truth: &Points, distance: f64) -> Vec<String> {
    let trace = traced(curve);
    let (own, real, found) = (bends(&trace), bends(truth), apart(&trace, truth));
    let checks = [
        (found <= distance, format!("{found} from the shape")),
        (own.corners == real.corners, format!("{} corners for {}", own.corners, real.corners)),
        (own.peak <= 2.0 * real.peak + 1e-6, format!("curvature {} for {}", own.peak, real.peak)),
        (
            own.turning <= 1.1 * real.turning + 0.1,
            format!("turns {} for {}", own.turning, real.turning),
        ),
    ];
    checks.into_iter().filter(|check| !check.0).map(|check| check.1).collect()
}
