//! A loft that comes round and runs through itself, as a coarse mesh of it shows.

use super::input::Input;
use crate::convert::box_index::BoxIndex;
use crate::convert::boxes::Aabb;
use crate::fit::engine::{Jets, Net};
use crate::spatial::pierces;
use crate::spline::bezier::blend;
use crate::vector::Vec3;
use crate::{Error, Result, memory};

/// The mesh has so many cells along a section and from one to the next, and at most so many rows.
const COLUMNS: usize = 32;
const ROWS_PER_GAP: usize = 3;
const MOST_ROWS: usize = 600;

struct Cell {
    corners: [Vec3; 4],
    /// How far the surface is from it, in its middle.
    sag: f64,
}

impl Cell {
    fn triangles(&self) -> [[Vec3; 3]; 2] {
        let [a, b, c, d] = self.corners;
        [[a, b, c], [a, c, d]]
    }

    /// By more than the two may be off, so that walls which only lie close together do not.
    fn cuts(&self, other: &Self, tolerance: f64) -> bool {
        let error = 4.0 * (self.sag + other.sag + tolerance);
        let cut =
            |a| other.triangles().into_iter().any(|b| pierces(a, b, error) || pierces(b, a, error));
        self.triangles().into_iter().any(cut)
    }
}

/// The error for such a loft. Its sections are at these `parameters`.
pub(super) fn find(input: &Input, net: &Net<2>, parameters: &[f64]) -> Result<Option<Error>> {
    let gaps = input.gap_count();
    let rows = (ROWS_PER_GAP * gaps).min(MOST_ROWS);
    let ((start, end), (first, last)) = (net.basis(0).domain(), net.basis(1).domain());
    let station = |i: usize| parameters.get(i).copied().unwrap_or(parameters[0] + (end - start));
    // In halves of a cell.
    let place = |i: usize, j: usize| {
        let along = (i * gaps) as f64 / (2 * rows) as f64;
        let gap = (along as usize).min(gaps - 1);
        [
            blend(station(gap), station(gap + 1), along - gap as f64),
            blend(first, last, j as f64 / (2 * COLUMNS) as f64),
        ]
    };
    let (mut cells, mut jets) = (memory::with_capacity(rows * COLUMNS)?, Jets::default());
    for row in 0..rows {
        let corners =
            (0..=COLUMNS).flat_map(|j| [place(2 * row, 2 * j), place(2 * row + 2, 2 * j)]);
        let middles = (0..COLUMNS).map(|j| place(2 * row + 1, 2 * j + 1));
        net.jets(&memory::collected(corners.chain(middles))?, 0, &mut jets)?;
        cells.extend((0..COLUMNS).map(|j| {
            let corners = [0, 1, 3, 2].map(|k| jets.get(2 * j + k, 0));
            let off = jets.get(2 * COLUMNS + 2 + j, 0) - (corners[0] + corners[2]) / 2.0;
            let normal =
                (corners[2] - corners[0]).cross(&(corners[3] - corners[1])).try_normalize(0.0);
            Cell { corners, sag: normal.map_or(off.norm(), |normal| off.dot(&normal).abs()) }
        }));
    }
    let (boxes, mut found) =
        (memory::collected(cells.iter().map(|cell| Aabb::around(cell.corners)))?, None);
    BoxIndex::new(&boxes)?.pairs(|a, b| {
        let [i, j] = [a, b].map(|cell| cell / COLUMNS * gaps / rows);
        // Neighbouring gaps are for `clash`.
        let apart = if input.is_ring { (j - i).min(gaps + i - j) } else { j - i };
        if found.is_none() && apart > 1 {
            input.monitor.work(300)?;
            found = cells[a].cuts(&cells[b], input.tolerance).then_some([i, j]);
        }
        Ok(())
    })?;
    Ok(found.map(|[i, j]| {
        error!(Degenerate at j, "the loft after sections[{j}] runs through the loft after sections[{i}]; move them apart, or ask for the best effort")
    }))
}
