//! Where a curve's speed vanishes: its cusps, and the corners that coincident points make.

use super::jet::true_jet;
use crate::convert::proxy::{BezierProxy, MAX_PIECE_POINTS, Piece};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A speed below this fraction of the piece's highest is a cusp. A turn that is taken so slowly is
/// smaller than the square of this fraction of the piece.
const CUSP: f64 = 1e-6;
/// Cusps closer together than 2 to the minus this of a piece are one.
const MAX_DEPTH: usize = 12;
const MAX_STEPS: usize = 60;

/// A place that must have a vertex.
pub(super) struct Corner {
    pub t: f64,
    /// The speed vanishes here. Otherwise the basis has a break.
    pub is_cusp: bool,
}

/// Adds the cusps of `piece` to `corners`.
pub(super) fn find(proxy: &BezierProxy, piece: Piece, corners: &mut Vec<Corner>) -> Result<()> {
    let degree = piece.points.len() - 1;
    let mut velocities = [Vec3::zeros(); MAX_PIECE_POINTS];
    let mut fastest: f64 = 0.0;
    for (velocity, pair) in velocities.iter_mut().zip(piece.points.windows(2)) {
        *velocity = (pair[1] - pair[0]) * degree as f64;
        fastest = fastest.max(velocity.norm_squared());
    }
    let cusp = CUSP * fastest.sqrt();
    // By Markov's inequality, the piece's derivative is off by at most about this much.
    let doubt = 2.0 * (degree * degree) as f64 * piece.deviation;
    let mut brackets = Vec::new();
    slow_ranges(Piece { points: &velocities[..degree], ..piece }, cusp + doubt, 0, &mut brackets)?;
    // A piece need not show a turn that is smaller than its deviation, and those are at its ends.
    if piece.deviation > 0.0 {
        let middle = piece.parameter(0.5);
        for (end, velocity) in [(piece.start, velocities[0]), (piece.end, velocities[degree - 1])] {
            if true_jet::<2>(proxy, piece, end)?[1].dot(&velocity) <= 0.0 {
                memory::push(&mut brackets, (end.min(middle), end.max(middle)))?;
            }
        }
    }
    for (from, to) in brackets {
        // The curve's own cusp can lie beside that of a piece that deviates.
        let reaches = if piece.deviation > 0.0 { &[0.0, 4.0, 64.0][..] } else { &[0.0] };
        for reach in reaches.iter().map(|reach| reach * (to - from)) {
            let bracket = ((from - reach).max(piece.start), (to + reach).min(piece.end));
            let (t, speed) = slowest(proxy, piece, bracket)?;
            if speed <= cusp + 16.0 * f64::EPSILON {
                memory::push(corners, Corner { t, is_cusp: true })?;
                break;
            }
            if bracket == (piece.start, piece.end) {
                break;
            }
        }
    }
    Ok(())
}

/// Adds the ranges in which a hodograph may come within `slow` of the origin, joining neighbours.
fn slow_ranges(
    hodograph: Piece,
    slow: f64,
    depth: usize,
    ranges: &mut Vec<(f64, f64)>,
) -> Result<()> {
    let points = hodograph.points;
    let direction = points[0] + points[points.len() - 1];
    let least = slow * direction.norm();
    if points.iter().all(|point| point.dot(&direction) > least) {
        return Ok(());
    }
    if depth < MAX_DEPTH && points.iter().any(|point| point.norm_squared() > 4.0 * slow * slow) {
        let [before, after] = &mut [[Vec3::zeros(); MAX_PIECE_POINTS]; 2];
        let halves = hodograph.split(0.5, [before, after]);
        return halves.into_iter().try_for_each(|half| slow_ranges(half, slow, depth + 1, ranges));
    }
    match ranges.last_mut() {
        Some(last) if last.1 == hodograph.start => last.1 = hodograph.end,
        _ => memory::push(ranges, (hodograph.start, hodograph.end))?,
    }
    Ok(())
}

/// The parameter of the least speed in a range, by Gauss-Newton steps in a bracket, and that speed.
fn slowest(proxy: &BezierProxy, piece: Piece, (from, to): (f64, f64)) -> Result<(f64, f64)> {
    let velocity = |t| true_jet::<2>(proxy, piece, t).map(|jet| jet[1]);
    let (before, after) = (velocity(from)?, velocity(to)?);
    // A cusp at an end of the piece, as at a knot, is wanted at exactly that parameter.
    let mut best = (from, f64::INFINITY);
    for (end, velocity) in [(from, before), (to, after)] {
        let speed = velocity.norm() - 64.0 * f64::EPSILON;
        if (end == piece.start || end == piece.end) && speed < best.1 {
            best = (end, speed);
        }
    }
    let turns_back = before.dot(&after) < 0.0;
    let (mut t, mut bracket) = (from.midpoint(to), [from, to]);
    for _ in 0..if best.1 > 0.0 { MAX_STEPS } else { 0 } {
        // Extreme weights can overflow a second derivative.
        let Ok([_, first, second]) = true_jet(proxy, piece, t) else { break };
        best = if first.norm() < best.1 { (t, first.norm()) } else { best };
        let step = first.dot(&second) / second.norm_squared();
        let next = t - step * (piece.end - piece.start);
        // Away from a quick turn the speed can fall in either direction, but the direction tells.
        let is_past = if turns_back { first.dot(&(after - before)) > 0.0 } else { step > 0.0 };
        bracket[usize::from(is_past)] = t;
        if step.abs() <= f64::EPSILON || next == t || bracket[1] <= bracket[0].next_up() {
            break;
        }
        t = if bracket[0] < next && next < bracket[1] {
            next
        } else {
            bracket[0].midpoint(bracket[1])
        };
    }
    Ok(best)
}
