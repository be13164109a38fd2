//! Cubics through four points each, with shape parameters that make their joints G1.
//!
//! The parameters nearest to chord length are the limit of minimising
//! `|kinks|² + pull² |parameters - chord values|²` as `pull` falls to 0. Following that path needs
//! no feasible start, copes with planar data in 3D, whose conditions are dependent, and ends at
//! the least kinks where there is no solution. Each Gauss-Newton step is one banded solve.

use super::cubic::ShapeParameters;
use super::data::{Data, check_in_reach};
use crate::linalg::BandedQr;
use crate::vector::{Vec3, length};
use crate::{Curve, Result, host, memory};

/// The most cubics in one chain.
const MAX_PIECES: usize = 10_000;
/// The largest angle at a joint that counts as G1, in radians.
const LARGEST_KINK: f64 = 1e-9;
/// A step between parameters shrinks to no less than this fraction of its chord-length value: the
/// control points fly off as it vanishes.
const LEAST_GAP: f64 = 0.01;
/// The falling weights of the chord values.
const PULLS: [f64; 10] = [3.0, 1.0, 0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9];
const STEPS_PER_PULL: usize = 20;
/// A step that does not lower the cost is tried at this many lengths, each half the last.
const HALVINGS: i32 = 12;
/// About the multiply-adds of a step, for each piece.
const STEP_WORK: usize = 1000;

impl Curve {
    /// `3k + 1` points as `k` cubics of [`Curve::interpolate_cubic`], joined with G1 continuity by the
    /// shape parameters nearest to chord length.
    ///
    /// The result is a cubic B-spline on [0, 1] with triple knots at `j / k`, so that control points
    /// `3j..=3j + 3` are cubic `j`. Where no parameters are found, as is common for long or noisy
    /// chains in 3D, the error is [`Degenerate`](crate::ErrorKind::Degenerate) and its index is the
    /// worst joint's point.
    pub fn interpolate_chain(points: &[f64], dimension: usize) -> Result<Curve> {
        let data = Data::new(points, dimension, 4)?;
        let count = (data.count - 1) / 3;
        if data.count != 3 * count + 1 {
            fail!(
                Argument,
                "points has {} points; a chain of k cubics passes through 3k + 1",
                data.count
            );
        }
        if count > MAX_PIECES {
            fail!(
                Limit,
                "points has {} points; the limit for a chain is {}",
                data.count,
                3 * MAX_PIECES + 1
            );
        }
        let mut pieces = memory::with_capacity(count)?;
        for j in 0..count {
            pieces.push(Piece::new(&data, 3 * j)?);
        }
        let shapes = smooth_shapes(&pieces)?;

        let mut controls = memory::with_capacity(points.len())?;
        controls.extend_from_slice(&points[..dimension]);
        for (j, shape) in shapes.iter().enumerate() {
            let cubic = shape.controls(std::array::from_fn(|i| data.point(3 * j + i)));
            controls.extend(cubic[1..].iter().flat_map(|point| &point.as_slice()[..dimension]));
        }
        check_in_reach(&controls, "the points are too unevenly spaced")?;
        let knots =
            (0..data.count + 4).map(|i| (i.saturating_sub(1) / 3).min(count) as f64 / count as f64);
        Curve::new_bspline(&controls, dimension, 3, Some(&memory::collected(knots)?))
    }
}

/// Four points, relative to the first and in units of their polyline's length.
struct Piece {
    points: [Vec3; 4],
    by_chord: ShapeParameters,
    /// How far the rounding of the coordinates can turn a tangent.
    noise: f64,
}

/// The unit tangent at one end of a piece, and its derivatives by `t1` and `t2`.
struct Tangent {
    direction: Vec3,
    rates: [Vec3; 2],
}

impl Piece {
    fn new(data: &Data, first: usize) -> Result<Self> {
        let parameters = data.chord_parameters(first, first + 3)?;
        let size: f64 = (first..first + 3).map(|i| length(data.chord(i, i + 1))).sum();
        Ok(Self {
            points: std::array::from_fn(|i| data.chord(first, first + i) / size),
            by_chord: ShapeParameters { t1: parameters[1], t2: parameters[2] },
            noise: data.resolution() / data.placement.scale / size,
        })
    }

    fn start(&self, shape: ShapeParameters) -> Tangent {
        start_tangent(self.points, shape.t1, shape.t2)
    }

    fn end(&self, shape: ShapeParameters) -> Tangent {
        let [a, b, c, d] = self.points;
        let Tangent { direction, rates } =
            start_tangent([d, c, b, a], 1.0 - shape.t2, 1.0 - shape.t1);
        Tangent { direction: -direction, rates: [rates[1], rates[0]] }
    }

    /// `shape` moved by as much of `step` as keeps its parameters apart.
    fn moved(&self, shape: ShapeParameters, step: [f64; 2]) -> ShapeParameters {
        let gaps = |shape: ShapeParameters| [shape.t1, shape.t2 - shape.t1, 1.0 - shape.t2];
        let mut fraction = 1.0f64;
        for ((gap, usual), growth) in gaps(shape).into_iter().zip(gaps(self.by_chord)).zip([
            step[0],
            step[1] - step[0],
            -step[1],
        ]) {
            if growth < 0.0 {
                fraction = fraction.min(0.5 * (gap - LEAST_GAP * usual).max(0.0) / -growth);
            }
        }
        ShapeParameters { t1: shape.t1 + fraction * step[0], t2: shape.t2 + fraction * step[1] }
    }
}

/// From the derivative of Lagrange's polynomial at 0.
fn start_tangent(points: [Vec3; 4], t1: f64, t2: f64) -> Tangent {
    let (s1, s2, gap) = (1.0 - t1, 1.0 - t2, t2 - t1);
    let a = (points[1] - points[0]) * (t2 / (t1 * gap * s1));
    let b = (points[2] - points[0]) * (-t1 / (t2 * gap * s2));
    let c = (points[3] - points[0]) * (t1 * t2 / (s1 * s2));
    let by_t1 = (b + c - a) / t1 + (a + b) / gap + (a + c) / s1;
    let by_t2 = (a + c - b) / t2 - (a + b) / gap + (b + c) / s2;
    let speed = (a + b + c).norm();
    let direction = (a + b + c) / speed;
    Tangent {
        direction,
        rates: [by_t1, by_t2].map(|rate| (rate - direction * direction.dot(&rate)) / speed),
    }
}

/// The tangents before and after each joint.
fn joints<'a>(
    pieces: &'a [Piece],
    shapes: &'a [ShapeParameters],
) -> impl Iterator<Item = (Tangent, Tangent)> + 'a {
    (1..pieces.len()).map(|j| (pieces[j - 1].end(shapes[j - 1]), pieces[j].start(shapes[j])))
}

fn smooth_shapes(pieces: &[Piece]) -> Result<Vec<ShapeParameters>> {
    let mut shapes = memory::collected(pieces.iter().map(|piece| piece.by_chord))?;
    let pace = host::Pace::start();
    for (stage, pull) in PULLS.into_iter().enumerate() {
        pace.reached(stage as f64 / PULLS.len() as f64);
        let mut cost = cost(pieces, &shapes, pull);
        for _ in 0..STEPS_PER_PULL {
            host::work(STEP_WORK * pieces.len())?;
            let Some((better, lower)) = improve(pieces, &shapes, pull, cost)? else { break };
            let settled = lower > cost * (1.0 - 1e-9);
            (shapes, cost) = (better, lower);
            if settled {
                break;
            }
        }
    }
    let excess = |(j, (before, after)): (usize, (Tangent, Tangent))| {
        let kink = (before.direction - after.direction).norm();
        (
            3 * (j + 1),
            if kink.is_nan() { 2.0 } else { kink },
            LARGEST_KINK + pieces[j].noise + pieces[j + 1].noise,
        )
    };
    let kinks =
        joints(pieces, &shapes).enumerate().map(excess).filter(|(_, kink, allowed)| kink > allowed);
    if let Some((index, kink, _)) = kinks.max_by(|a, b| a.1.total_cmp(&b.1)) {
        let angle = 2.0 * (0.5 * kink).min(1.0).asin();
        fail!(Degenerate at index, "no t1 and t2 were found that make the joint at points[{index}] G1, where a kink of {angle:.1e} radians remains; use the Hermite spline, which takes any tangents");
    }
    Ok(shapes)
}

fn cost(pieces: &[Piece], shapes: &[ShapeParameters], pull: f64) -> f64 {
    let kinks: f64 = joints(pieces, shapes)
        .map(|(before, after)| (before.direction - after.direction).norm_squared())
        .sum();
    let drift = |(piece, shape): (&Piece, &ShapeParameters)| {
        (shape.t1 - piece.by_chord.t1).powi(2) + (shape.t2 - piece.by_chord.t2).powi(2)
    };
    kinks + pull * pull * pieces.iter().zip(shapes).map(drift).sum::<f64>()
}

/// One Gauss-Newton step, shortened until it lowers the cost; with the new cost.
fn improve(
    pieces: &[Piece],
    shapes: &[ShapeParameters],
    pull: f64,
    present: f64,
) -> Result<Option<(Vec<ShapeParameters>, f64)>> {
    let mut system = BandedQr::new(2 * pieces.len(), 4, false, 1)?;
    let mut joints = joints(pieces, shapes);
    for (j, (piece, shape)) in pieces.iter().zip(shapes).enumerate() {
        system.add_row(2 * j, &[1.0], &[piece.by_chord.t1 - shape.t1], pull);
        system.add_row(2 * j + 1, &[1.0], &[piece.by_chord.t2 - shape.t2], pull);
        let Some((before, after)) = joints.next() else { break };
        for axis in 0..3 {
            let row = [before.rates[0], before.rates[1], -after.rates[0], -after.rates[1]]
                .map(|rate| rate[axis]);
            system.add_row(2 * j, &row, &[after.direction[axis] - before.direction[axis]], 1.0);
        }
    }
    let step = match system.solve() {
        Ok(solved) => solved.solution,
        Err(error) if error.kind() == crate::ErrorKind::Degenerate => return Ok(None),
        Err(error) => return Err(error),
    };
    for fraction in (0..HALVINGS).map(|halvings| 0.5f64.powi(halvings)) {
        let moved = |j: usize| {
            pieces[j].moved(shapes[j], [fraction * step[2 * j], fraction * step[2 * j + 1]])
        };
        let trial = memory::collected((0..pieces.len()).map(moved))?;
        let lower = cost(pieces, &trial, pull);
        if lower < present {
            return Ok(Some((trial, lower)));
        }
    }
    Ok(None)
}
