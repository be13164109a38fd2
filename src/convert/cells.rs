//! A first division of the domain, into cells in which nothing can hide between samples.
//!
//! Every knot and every quick turn is on a bound, where a sample sees it. A cell holds only a few
//! of the basis's bumps, and a rational curve's denominator changes little across it.

use super::function::halve;
use super::rounding::is_too_narrow;
use crate::Result;
use crate::basis::{Basis, Rows, Side, Turn};
use crate::linalg::dot;

/// Where a denominator varies by more than this, a control point's whole pull could go unseen.
const MAX_WEIGHT_SPREAD: f64 = 16.0;

pub(crate) struct Cells {
    turns: Vec<Turn>,
    /// The error of a point of a curve in local coordinates, about.
    pub rounding: f64,
    /// The basis without its weights, if they differ enough to matter.
    unweighted: Option<Basis>,
}

impl Cells {
    pub fn of(basis: &Basis) -> Result<Self> {
        let mut unweighted = None;
        if basis.weights_in_effect().is_some_and(|weights| spread(weights) > MAX_WEIGHT_SPREAD) {
            unweighted.insert(basis.clone()).set_weights(None)?;
        }
        let gaps = basis.custom_footpoints().into_iter().flat_map(|u| u.windows(2));
        let from_footpoints = gaps.map(|pair| 0.1 / (pair[1] - pair[0])).fold(0.0, f64::max);
        let rounding = f64::EPSILON * (1.0 + basis.degree() as f64 / 4.0 + from_footpoints);
        Ok(Self { turns: basis.turns()?, rounding, unweighted })
    }

    /// Where the curve rounds a vertex, rising.
    pub fn turns(&self) -> &[Turn] {
        &self.turns
    }

    /// Whether the weights differ enough to make cells of their own.
    pub fn follows_weights(&self) -> bool {
        self.unweighted.is_some()
    }

    /// Calls `visit` with the ends of each cell in a range of the domain, in order.
    pub fn for_each(
        &self,
        basis: &Basis,
        (from, to): (f64, f64),
        mut visit: impl FnMut(f64, f64) -> Result<()>,
    ) -> Result<()> {
        let knots = basis.spans().map_or(&[0.0, 1.0][..], |spans| &spans.flat);
        let first = knots.partition_point(|&knot| knot <= from) - 1;
        let mut turns = &self.turns[self.turns.partition_point(|turn| turn.t <= from)..];
        let parts = cells_per_span(basis);
        for span in knots[first..].windows(2).take_while(|span| span[0] < to) {
            let (mut start, last) = (span[0].max(from), span[1].min(to));
            let widest = 1.001 * (span[1] - span[0]) / parts;
            while start < last {
                let end = match turns.split_first() {
                    Some((turn, later)) if turn.t < last => {
                        turns = later;
                        if (turn.t - start).min(last - turn.t) <= 0.5 * turn.width {
                            continue;
                        }
                        turn.t
                    }
                    _ => last,
                };
                let count = ((end - start) / widest).ceil();
                for left in (0..count as usize).rev() {
                    let next = end - (end - start) * (left as f64 / (left + 1) as f64);
                    if next > start {
                        self.by_weight(basis, (start, next), &mut visit)?;
                        start = next;
                    }
                }
            }
        }
        Ok(())
    }

    fn by_weight(
        &self,
        basis: &Basis,
        (start, end): (f64, f64),
        visit: &mut impl FnMut(f64, f64) -> Result<()>,
    ) -> Result<()> {
        let (Some(unweighted), Some(weights)) = (&self.unweighted, basis.weights_in_effect())
        else {
            return visit(start, end);
        };
        let mut rows = Rows::default();
        halve((start, end), |start, end| {
            unweighted.rows(&[start, start.midpoint(end), end], 0, Side::Right, &mut rows)?;
            let denominators = [0, 1, 2].map(|j| {
                let (values, first) = (rows.values(j, 0), rows.first(j));
                let (inside, wrapped) = values.split_at(values.len().min(weights.len() - first));
                dot(inside, &weights[first..][..inside.len()])
                    + dot(wrapped, &weights[..wrapped.len()])
            });
            if spread(&denominators) > MAX_WEIGHT_SPREAD && !is_too_narrow(start, end) {
                return Ok(false);
            }
            visit(start, end).map(|()| true)
        })
    }
}

/// So many that each holds only a few of the basis's bumps, whose width goes as one over the degree's root.
pub(super) fn cells_per_span(basis: &Basis) -> f64 {
    ((basis.degree() as f64).sqrt() / 2.0).round().max(1.0)
}

/// The largest of some positive values over the least.
fn spread(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max) / values.iter().copied().fold(f64::MAX, f64::min)
}
