//! Solving a long curve again only where its knots have changed.
//!
//! A solve of the whole would stop when the whole gains little, however much one place still could,
//! and would unsettle the places that pass.

use crate::fit::engine::{Candidate, Side};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A curve with fewer control points is always solved whole.
const LEAST_COUNT: usize = 32;
/// The control points on each side of a change that may move with it.
const MARGIN: usize = 3;

/// The control points of an earlier candidate that stay.
pub(super) struct Windows {
    /// For each control point of the new base, its place if it is frozen.
    frozen: Vec<Option<Vec3>>,
    /// For each span, whether a control point that is free acts on it.
    is_open: Vec<bool>,
}

impl Windows {
    /// Round the knots that differ between `side` and `near`, and the spans that fail there. `None`
    /// if that is most of the curve.
    pub fn new(side: &Side, near: &Candidate<1>) -> Result<Option<Self>> {
        let (old, basis, count, width) =
            (&near.sides()[0], side.basis()?, side.count, side.width());
        let knots = basis.spans().zip(near.model.net.basis(0).spans());
        let Some((new_knots, old_knots)) =
            knots.filter(|_| count >= LEAST_COUNT && old.gammas == side.gammas)
        else {
            return Ok(None);
        };
        let mut fails = memory::filled(false, old.count)?;
        for (first, _) in old.firsts().zip(&near.excess[0]).filter(|span| *span.1 > 1.0) {
            (first..first + width).for_each(|j| fails[j % old.count] = true);
        }
        // A control point has the same function if it has the same knots.
        let (mut frozen, mut j) = (memory::filled(None, count)?, 0);
        for (i, own) in new_knots.flat.windows(width + 1).take(count).enumerate() {
            let knots = |j: usize| &old_knots.flat[j..=j + width];
            while j + 1 < old.count && knots(j) < own {
                j += 1;
            }
            frozen[i] = (knots(j) == own && !fails[j]).then(|| near.model.net.points[j]);
        }
        for i in memory::collected((0..count).filter(|&i| frozen[i].is_none()))? {
            let around = (i + count - MARGIN..=i + count + MARGIN)
                .filter(|k| side.form.closed || (count..2 * count).contains(k));
            around.for_each(|k| frozen[k % count] = None);
        }
        let is_open =
            side.firsts().map(|first| (first..first + width).any(|i| frozen[i % count].is_none()));
        let is_open = memory::collected(is_open)?;
        let open = is_open.iter().filter(|&&is_open| is_open).count();
        Ok((open > 0 && 5 * open < 4 * is_open.len()).then_some(Self { frozen, is_open }))
    }

    pub fn pins(&self) -> impl Iterator<Item = (usize, Vec3)> {
        self.frozen.iter().enumerate().filter_map(|(i, point)| Some((i, (*point)?)))
    }

    pub fn moves(&self, points: &[usize]) -> bool {
        points.iter().any(|&i| self.frozen[i].is_none())
    }

    pub fn holds(&self, side: &Side, t: f64) -> bool {
        self.is_open[side.span_at(t)]
    }
}
