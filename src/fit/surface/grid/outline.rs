//! Where a grid with holes ends, by marching squares between the points that it has and lacks.

use crate::fit::surface::input::Input;
use crate::fit::surface::layout::Layout;
use crate::monitor::Monitor;
use crate::{Result, memory};

/// A hole is spanned where a row or a column lacks at most this many points in it.
const NARROW: usize = 2;
/// The outline passes this fraction of a step beyond the last point.
const BEYOND: f64 = 0.15;

/// The loops round the points, with those on their left, in the `parameters` of the fit. None if there
/// is nothing to trim, or if no one face holds the points.
pub(in crate::fit::surface) fn outline(
    input: &Input,
    (layout, parameters): (&Layout, &[[f64; 2]]),
    monitor: &Monitor,
) -> Result<Vec<Vec<[f64; 2]>>> {
    let Some(grid) = input.grid.filter(|_| input.kept_count < input.len()) else {
        return Ok(Vec::new());
    };
    let start = |at: [usize; 2]| layout.at_hole(input, input.index_of(at));
    // A closed direction ends on its first line again, at 1.
    let counts = [0, 1].map(|k| {
        let last = start([grid[0] - 1, grid[1] - 1])[k];
        grid[k] + usize::from(layout.courses[k].closed && last < 1.0)
    });
    let is_seam = |at: [usize; 2], k: usize| layout.courses[k].closed && at[k] + 1 == counts[k];
    let source = |at: [usize; 2]| [0, 1].map(|k| if is_seam(at, k) { 0 } else { at[k] });
    let is_there =
        |k: usize| input.measured(input.index_of(source([k / counts[1], k % counts[1]]))).is_some();
    let line = |at: [usize; 2], k: usize| if is_seam(at, k) { 1.0 } else { start(source(at))[k] };
    let place = |at: [usize; 2], towards: Option<[usize; 2]>| {
        [0, 1].map(|k| {
            let is_edge = at[k] == 0 || at[k] + 1 == counts[k];
            let own = if is_edge { line(at, k) } else { parameters[input.index_of(source(at))][k] };
            towards.map_or(own, |other| {
                (own + BEYOND * (line(other, k) - line(at, k))).clamp(0.0, 1.0)
            })
        })
    };
    for widest in [NARROW, usize::MAX] {
        let mut mask = Mask { counts, is_on: monitor.mapped(counts[0] * counts[1], is_there)? };
        (0..2).for_each(|axis| mask.bridge(axis, widest));
        if !mask.is_on.contains(&false) {
            break;
        }
        let loops = mask.loops(place, monitor)?;
        if loops.iter().filter(|own| crate::fit::surface::trim::area(own) > 0.0).count() == 1 {
            return Ok(loops);
        }
    }
    Ok(Vec::new())
}

struct Mask {
    counts: [usize; 2],
    is_on: Vec<bool>,
}

/// Anticlockwise.
const STEPS: [[isize; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

impl Mask {
    fn index(&self, at: [usize; 2]) -> usize {
        at[0] * self.counts[1] + at[1]
    }

    /// Fills the gaps of up to `widest` points between two that are on one line along `axis`.
    fn bridge(&mut self, axis: usize, widest: usize) {
        let strides = [self.counts[1], 1];
        for across in 0..self.counts[1 - axis] {
            let (index, mut last) =
                (|k: usize| k * strides[axis] + across * strides[1 - axis], None);
            for k in 0..self.counts[axis] {
                if self.is_on[index(k)] {
                    let from = last.replace(k + 1).filter(|from| k - from <= widest).unwrap_or(k);
                    (from..k).for_each(|j| self.is_on[index(j)] = true);
                }
            }
        }
    }

    fn beside(&self, at: [usize; 2], side: usize) -> Option<[usize; 2]> {
        let moved = |k: usize| {
            at[k].checked_add_signed(STEPS[side % 4][k]).filter(|&to| to < self.counts[k])
        };
        Some([moved(0)?, moved(1)?])
    }

    fn on_beside(&self, at: [usize; 2], side: usize) -> Option<[usize; 2]> {
        self.beside(at, side).filter(|&next| self.is_on[self.index(next)])
    }

    /// Each is the `place` between each point and the neighbour that it lacks, or the grid's edge.
    fn loops(
        &self,
        place: impl Fn([usize; 2], Option<[usize; 2]>) -> [f64; 2],
        monitor: &Monitor,
    ) -> Result<Vec<Vec<[f64; 2]>>> {
        let (mut seen, mut loops) = (memory::filled(0_u8, self.is_on.len())?, Vec::new());
        for (first, side) in
            (0..4 * seen.len()).map(|k| (k / 4, k % 4)).filter(|pair| self.is_on[pair.0])
        {
            monitor.work(8)?;
            let (mut at, mut side, mut own) =
                ([first / self.counts[1], first % self.counts[1]], side, Vec::new());
            while self.on_beside(at, side).is_none() && seen[self.index(at)] & 1 << side == 0 {
                seen[self.index(at)] |= 1 << side;
                memory::push(&mut own, place(at, self.beside(at, side)))?;
                // Points that touch at a corner are joined.
                let diagonal =
                    self.beside(at, side + 1).and_then(|next| self.on_beside(next, side));
                (at, side) = match (diagonal, self.on_beside(at, side + 1)) {
                    (Some(next), _) => (next, (side + 3) % 4),
                    (None, Some(next)) => (next, side),
                    (None, None) => (at, (side + 1) % 4),
                };
            }
            own.dedup();
            if own.len() > 2 {
                memory::push(&mut loops, own)?;
            }
        }
        Ok(loops)
    }
}
