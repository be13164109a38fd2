//! Pieces for a curve that has none of its own: Chebyshev interpolants, halved until they fit.

use super::piece::Piece;
use super::section::Section;
use crate::basis::Side;
use crate::convert::cells::Cells;
use crate::convert::chebyshev::{self, DEGREE, NODES, TO_SERIES};
use crate::convert::function::halve;
use crate::convert::rounding::is_too_narrow;
use crate::kernel::BINOMIALS;
use crate::vector::{Vec3, padded};
use crate::{Curve, Result};

/// The error of an interpolant is taken to be `TAIL_FACTOR` times the sum of its last `TAIL`
/// coefficients. That covers coefficients that do not fall at all, as from a turn on one node.
const TAIL: usize = 3;
const TAIL_FACTOR: f64 = 8.0;
/// The most pieces of one section. The sharpest curve of the highest degree takes a tenth of it.
const MAX_PIECES: usize = 1 << 20;

/// `[degree][control point][k]`: T_k in Bernstein form. Rababah, "Transformation of
/// Chebyshev-Bernstein polynomial basis". The sums are of integers, and exact.
static TO_BERNSTEIN: [[[f64; NODES]; NODES / 2 + 1]; NODES] = {
    let (mut table, mut entry) = ([[[0.0; NODES]; NODES / 2 + 1]; NODES], 0);
    while entry < NODES * NODES * NODES {
        let (degree, i, k) = (entry / (NODES * NODES), entry / NODES % NODES, entry % NODES);
        // The other half of the control points follows by symmetry.
        if 2 * i <= degree && k <= degree {
            let (mut sum, mut j) = (0.0, 0);
            while j <= i && j <= k {
                let term = BINOMIALS[2 * k][2 * j] * BINOMIALS[degree - k][i - j];
                sum += if (k - j).is_multiple_of(2) { term } else { -term };
                j += 1;
            }
            table[degree][i][k] = sum / BINOMIALS[degree][i];
        }
        entry += 1;
    }
    table
};

/// Adds the pieces of `curve`, which is in local coordinates, over a range of its domain.
pub(super) fn fill(
    curve: &Curve,
    cells: &Cells,
    range: (f64, f64),
    goal: f64,
    section: &mut Section,
) -> Result<()> {
    let mut start = range.0;
    cells.for_each(curve.as_basis(), range, |_, end| {
        // A footpoint within rounding of a knot makes no piece of its own.
        let is_sliver = |a: f64, b: f64| b - a <= 4.0 * f64::EPSILON * a.abs().max(b.abs());
        if end < range.1 && (is_sliver(start, end) || is_sliver(end, range.1)) {
            return Ok(());
        }
        halve((std::mem::replace(&mut start, end), end), |start, end| {
            if section.piece_count() >= MAX_PIECES {
                fail!(Limit, "the curve has too much detail near t = {start:?} to be searched");
            }
            push_if_close(curve, cells, (start, end), goal, section)
        })
    })
}

/// Adds one piece for the range, unless two would be usefully closer.
fn push_if_close(
    curve: &Curve,
    cells: &Cells,
    (start, end): (f64, f64),
    goal: f64,
    section: &mut Section,
) -> Result<bool> {
    let (dimension, mut flat) = (curve.dimension(), [0.0; 3 * NODES]);
    curve.evaluate_unchecked(&chebyshev::nodes(start, end), 0, Side::Right, &mut flat)?;
    let values: [Vec3; NODES] =
        std::array::from_fn(|i| padded(&flat[i * dimension..][..dimension]));
    let ends = [values[0], values[DEGREE]];
    if is_too_narrow(start, end) {
        let deviation = values.iter().map(|value| (value - ends[0]).norm()).fold(0.0, f64::max);
        section.push(Piece { start, end, points: &ends, deviation })?;
        return Ok(true);
    }

    let series = series(&values);
    let sizes = series.map(|term| term.norm());
    let error = TAIL_FACTOR * sizes[NODES - TAIL..].iter().sum::<f64>();
    let rounding = rounding(cells, &sizes, (start, end));
    // Terms that have stopped falling are noise, at a level that halving would not lower.
    let is_level =
        TAIL_FACTOR * sizes[NODES - 2 * TAIL..NODES - TAIL].iter().sum::<f64>() <= 4.0 * error;
    if error > goal.max(rounding * if is_level { 256.0 } else { 16.0 }) {
        return Ok(false);
    }

    // Dropping a term moves the piece by its size, and putting the ends back by as much again.
    let (mut degree, mut dropped) = (DEGREE, 0.0);
    while degree > 1 && dropped + 2.0 * sizes[degree] <= 0.5 * goal.max(error) {
        dropped += 2.0 * sizes[degree];
        degree -= 1;
    }
    let mut points = control_points(&series, degree, values[DEGREE / 2]);
    [points[0], points[degree]] = ends;
    let deviation = error + dropped + 8.0 * rounding;
    section.push(Piece { start, end, points: &points[..=degree], deviation })?;
    Ok(true)
}

/// The noise in a sample: that of a sum over the basis, and that of a parameter times the speed.
fn rounding(cells: &Cells, sizes: &[f64; NODES], (start, end): (f64, f64)) -> f64 {
    let travel = sizes[1] + 4.0 * sizes[2] + 9.0 * sizes[3];
    cells.rounding + f64::EPSILON * travel * (start.abs().max(end.abs()) / (end - start))
}

/// The Chebyshev series of the values less the middle one. Even terms see the sums of mirrored
/// values and odd terms their differences, which halves the work.
fn series(values: &[Vec3; NODES]) -> [Vec3; NODES] {
    const HALF: usize = DEGREE / 2;
    let middle = values[HALF];
    let mut series = [Vec3::zeros(); NODES];
    for node in 0..HALF {
        let (before, after) = (values[node] - middle, values[DEGREE - node] - middle);
        let folded = [before + after, before - after];
        for (k, term) in series.iter_mut().enumerate() {
            *term += folded[k % 2] * TO_SERIES[node][k];
        }
    }
    series
}

/// The Bézier points of `series` up to `degree`, moved by `origin`.
fn control_points(series: &[Vec3; NODES], degree: usize, origin: Vec3) -> [Vec3; NODES] {
    let mut points = [origin; NODES];
    for (i, row) in TO_BERNSTEIN[degree][..=degree / 2].iter().enumerate() {
        let mut sums = [Vec3::zeros(); 2];
        for (terms, weights) in series[..=degree].chunks(2).zip(row.chunks(2)) {
            sums[0] += terms[0] * weights[0];
            if let ([_, term], [_, weight]) = (terms, weights) {
                sums[1] += term * *weight;
            }
        }
        let [even, odd] = sums;
        (points[i], points[degree - i]) = (origin + (even + odd), origin + (even - odd));
    }
    points
}
