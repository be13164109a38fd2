//! Pieces for a curve that has none of its own: Chebyshev interpolants, halved until they fit.

use super::piece::Piece;
use super::section::Section;
use crate::basis::Side;
use crate::convert::cells::Cells;
use crate::convert::chebyshev::{self, DEGREE, FROM_VALUES, NODES};
use crate::convert::function::halve;
use crate::convert::rounding::is_too_narrow;
use crate::kernel::BINOMIALS;
use crate::kernel::chebyshev::{Quad, blends};
use crate::vector::{Vec3, padded};
use crate::{Curve, Result, host};

/// The error of an interpolant is taken to be `TAIL_FACTOR` times the sum of its last `TAIL`
/// coefficients. That covers coefficients that do not fall at all, as from a turn on one node.
const TAIL: usize = 3;
const TAIL_FACTOR: f64 = 8.0;
/// The most pieces of one section. The sharpest curve of the highest degree takes a tenth of it.
const MAX_PIECES: usize = 1 << 20;

/// About the multiply-adds for one interpolant, without its samples.
const PIECE_WORK: usize = 600;

/// `[degree][control point][k]`: T_k in Bernstein form. Rababah, "Transformation of
/// Chebyshev-Bernstein polynomial basis". The sums are of integers, and exact.
static TO_BERNSTEIN: [[[f64; NODES]; NODES]; NODES] = {
    let (mut table, mut entry) = ([[[0.0; NODES]; NODES]; NODES], 0);
    while entry < NODES * NODES * NODES {
        let (degree, i, k) = (entry / (NODES * NODES), entry / NODES % NODES, entry % NODES);
        if i <= degree && k <= degree {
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

    host::work(PIECE_WORK)?;
    // About the middle value, the terms round no more than the piece is large.
    let (middle, mut series) = (values[DEGREE / 2], [Quad::default(); NODES]);
    blends(&FROM_VALUES, &values.map(|value| (value - middle).push(0.0).into()), &mut series);
    let sizes = series.map(|[x, y, z, _]| (x * x + y * y + z * z).sqrt());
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
    let mut points = [Quad::default(); NODES];
    blends(&TO_BERNSTEIN[degree][..=degree], &series, &mut points);
    let mut points = points.map(|[x, y, z, _]| middle + Vec3::new(x, y, z));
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
