//! Cholesky's method within an envelope, a row at a time.
//!
//! Most of a wide row depends only on rows far above it. So such rows are taken in panels, whose parts left
//! of the panel are found side by side: a group of rows in the lanes, and the groups on the host's threads.

use std::ops::Range;

use super::{Envelope, dot};
use crate::kernel::dense::{GROUP, substitute};
use crate::{Result, host, memory};

/// A pivot that keeps less than this fraction of its diagonal entry is rounding noise.
const LEAST_PIVOT: f64 = 8.0 * f64::EPSILON;
/// Narrower rows gain nothing from being grouped.
const WIDE: usize = 24;
const PANEL: usize = 8 * GROUP;

/// Overwrites the matrix with its factor, and tells `poll` the multiplications that each row took.
pub(super) fn decompose(
    matrix: &mut Envelope,
    mut poll: impl FnMut(usize) -> Result<()>,
) -> Result<()> {
    let (offsets, values) = matrix.parts();
    let (size, rows) = (offsets.len() - 1, Rows(offsets));
    for start in (0..size).step_by(PANEL) {
        let panel = start..size.min(start + PANEL);
        let is_wide = offsets[panel.end] - offsets[start] >= WIDE * panel.len();
        let groups = panel.clone().step_by(GROUP).map(|first| first..panel.end.min(first + GROUP));
        if is_wide {
            let (done, mut rest) = values.split_at_mut(offsets[start]);
            let parts = groups.clone().map(|group| {
                let own = rest.split_off_mut(..offsets[group.end] - offsets[group.start]);
                (group, own.unwrap_or_default())
            });
            let work =
                (offsets[panel.end] - offsets[start]) * (offsets[start + 1] - offsets[start]) / 8;
            host::for_each(parts, work, |(group, own)| {
                rows.solve_group(group, 0..start, done, own)
            })?;
        }
        for group in groups {
            if is_wide {
                let (done, own) = values.split_at_mut(offsets[group.start]);
                rows.solve_group(group.clone(), start..group.start, done, own)?;
            }
            for i in group.clone() {
                poll(rows.finish(i, if is_wide { group.start } else { 0 }, values)?)?;
            }
        }
    }
    Ok(())
}

/// The offsets of an envelope's rows.
#[derive(Clone, Copy)]
struct Rows<'a>(&'a [usize]);

impl Rows<'_> {
    #[inline]
    fn first_column(self, i: usize) -> usize {
        i + 1 - (self.0[i + 1] - self.0[i])
    }

    /// Finds some `columns` of a `group` of rows, whose entries `own` begins with. Those before are known.
    fn solve_group(
        self,
        group: Range<usize>,
        columns: Range<usize>,
        done: &[f64],
        own: &mut [f64],
    ) -> Result<()> {
        let first = group.clone().map(|i| self.first_column(i)).min().unwrap_or(columns.end);
        if columns.end <= first.max(columns.start) {
            return Ok(());
        }
        let mut lined = memory::filled([0.0; GROUP], columns.end - first)?;
        // The entries of a row from the column `from` on, and where those are among the lined ones.
        let places = |i: usize, from: usize| {
            let from = from.max(self.first_column(i));
            let start = self.0[i] - self.0[group.start] + (from - self.first_column(i));
            (start..start + columns.end.saturating_sub(from), from.min(columns.end) - first..)
        };
        for (lane, i) in group.clone().enumerate() {
            let (entries, slots) = places(i, 0);
            lined[slots]
                .iter_mut()
                .zip(&own[entries])
                .for_each(|(slot, entry)| slot[lane] = *entry);
        }
        substitute(&mut lined, columns.start.saturating_sub(first), |j| {
            &done[self.0[first + j]..self.0[first + j + 1]]
        });
        for (lane, i) in group.clone().enumerate() {
            let (entries, slots) = places(i, columns.start);
            own[entries]
                .iter_mut()
                .zip(&lined[slots])
                .for_each(|(entry, slot)| *entry = slot[lane]);
        }
        Ok(())
    }

    /// Finds row `i` from the column `known` on, and gives the multiplications of the whole row.
    #[inline]
    fn finish(self, i: usize, known: usize, values: &mut [f64]) -> Result<usize> {
        let (offsets, first, mut work) = (self.0, self.first_column(i), 0);
        let (done, rest) = values.split_at_mut(offsets[i]);
        let row = &mut rest[..offsets[i + 1] - offsets[i]];
        for j in first..i {
            let (left, diagonal) = (offsets[j + 1] - offsets[j] - 1, j - first);
            let shared = left.min(diagonal);
            if j >= known {
                let above = &done[offsets[j]..offsets[j + 1]];
                let known = dot(&row[diagonal - shared..diagonal], &above[left - shared..left]);
                row[diagonal] = (row[diagonal] - known) / above[left];
            }
            work += shared;
        }
        let (left, diagonal) = (&row[..i - first], row[i - first]);
        let pivot = diagonal - dot(left, left);
        if !pivot.is_finite() || pivot <= LEAST_PIVOT * diagonal.abs() {
            fail!(Degenerate at i, "the equations are singular: they do not determine unknown {i}");
        }
        row[i - first] = pivot.sqrt();
        Ok(work)
    }
}
