//! Finds the rows of a grid in a list of points.
//!
//! With the right row length, neighbours along and across the rows make cells that are nearly
//! parallelograms and change slowly. With a wrong one, rows jump or cells are slivers.

use super::contents::Contents;
use crate::host;
use crate::spatial::picks;
use crate::vector::{Vec3, length, padded};

/// A smooth grid is near 0 and a shuffled one above 6.
const MOST_ROUGHNESS: f64 = 2.5;
/// About this many cells are looked at for each row length.
const SAMPLED_CELLS: usize = 4000;
/// And this many steps from one row to the next.
const SAMPLED_STEPS: usize = 32;

/// The number of points in a row, if the points are a grid.
pub(super) fn row_length(points: &Contents) -> Option<usize> {
    let count = points.count();
    if points.dimension != 3 {
        return None;
    }
    let small = (2..=count.isqrt()).filter(|&length| count.is_multiple_of(length));
    let lengths: Vec<usize> = small.flat_map(|length| [length, count / length]).collect();
    if let Some(&length) = lengths.iter().find(|&&length| is_lattice(points, length)) {
        return Some(length);
    }
    let least = |length| roughness(points, length, false).min(roughness(points, length, true));
    let mut smooth: Vec<_> = lengths.iter().map(|&length| (length, least(length))).collect();
    smooth.retain(|&(length, roughness)| roughness < MOST_ROUGHNESS && !winds(points, length));
    let Some((best, _)) = smooth.iter().min_by(|a, b| a.1.total_cmp(&b.1)) else {
        return points.block_length;
    };
    // Several rows pass for one where holes hide the jumps between them.
    smooth.iter().map(|&(length, _)| length).filter(|&length| best.is_multiple_of(length)).min()
}

/// Whether rows pass between themselves and the next, as several turns of a helical scan do.
fn winds(points: &Contents, row_length: usize) -> bool {
    let passes = |index: usize| {
        let (from, first) = (at(points, index), index - index % row_length);
        let step = at(points, index + row_length) - from;
        host::paced(first..first + row_length, 40).any(|other| {
            let offset = (at(points, other) - from) / length(step);
            let fraction = offset.dot(&step) / length(step);
            let direct = length(at(points, index + 1) - from) * index.abs_diff(other) as f64;
            (0.3..0.7).contains(&fraction)
                && offset.norm_squared() - fraction * fraction < 0.04
                && direct > 1.5 * length(step)
        })
    };
    let sites = picks(points.count() - row_length, SAMPLED_STEPS);
    4 * sites.clone().filter(|&index| passes(index)).count() > sites.count()
}

/// Whether one coordinate depends only on the row and another only on the column, as in a table of
/// heights, which is a grid however rough it is.
fn is_lattice(points: &Contents, row_length: usize) -> bool {
    // Whether some coordinate changes over `step`, and is the same as at `source` throughout.
    let has_axis = |step: usize, source: &dyn Fn(usize) -> usize| {
        (0..3).any(|axis| {
            let value = |index: usize| points.point(index)[axis];
            value(0) != value(step)
                && host::paced(0..points.count(), 10).all(|i| value(i) == value(source(i)))
        })
    };
    has_axis(row_length, &|i| i - i % row_length) && has_axis(1, &|i| i % row_length)
}

/// The same, if the points cannot be meant for a curve.
pub(super) fn evident_row_length(points: &Contents) -> Option<usize> {
    row_length(points).filter(|&length| has_separate_rows(points, length))
}

/// Whether each row starts far from where the last one ended, or after a jolt as a closed one does, so that no curve was meant.
fn has_separate_rows(points: &Contents, row_length: usize) -> bool {
    // Two rows, or rows of two, may as well be a zigzag.
    if row_length < 3 || points.count() < 3 * row_length {
        return false;
    }
    let contrast = |of: &dyn Fn(usize) -> Vec3| {
        let [between, within] = [true, false].map(|is_between_rows| {
            let ends = host::paced(1..points.count(), 20)
                .filter(|end| end.is_multiple_of(row_length) == is_between_rows);
            let sizes = ends.map(|end| length(of(end))).filter(|size| !size.is_nan());
            let (sum, count) = sizes.fold((0.0, 0.0), |(sum, n), size| (sum + size, n + 1.0));
            sum / count
        });
        between / within
    };
    let step = |end: usize| at(points, end) - at(points, end - 1);
    let jolt = |end: usize| match end % row_length {
        k if k == 1 || k + 1 == row_length => Vec3::repeat(f64::NAN),
        _ => step(end - 1) + step(end + 1) - 2.0 * step(end),
    };
    let is_closed = || length(at(points, row_length - 1) - at(points, 0)) < 2.0 * length(step(1));
    // NaN, where every row starts or ends in a hole, counts as a jump.
    let jump = contrast(&step);
    is_lattice(points, row_length)
        || (roughness(points, row_length, false) < MOST_ROUGHNESS
            && (jump.is_nan()
                || jump > 2.0
                || (contrast(&jolt) > 3.0 && length(step(row_length)) > 0.0 && is_closed())))
}

fn at(points: &Contents, index: usize) -> Vec3 {
    padded(points.point(index))
}

/// How much the cells' sides change from one to the next, over the sine of the angle between them.
/// Rows that `alternate` were probed back and forth.
fn roughness(points: &Contents, row_length: usize, alternate: bool) -> f64 {
    let at = |points: &Contents, index: usize| match (index / row_length, index % row_length) {
        (row, column) if alternate && row % 2 == 1 => {
            at(points, (row + 1) * row_length - 1 - column)
        }
        _ => at(points, index),
    };
    let rows = points.count() / row_length;
    let (mut changes, mut sizes) = ([0.0; 4], [0.0; 4]);
    // Whole rows are taken, so that no jump within one is missed.
    let row_step = (points.count() / SAMPLED_CELLS).max(1);
    for row in (1..rows.saturating_sub(1)).step_by(row_step) {
        for index in host::paced(row * row_length + 1..(row + 1) * row_length - 1, 150) {
            let step = |from: usize, by: usize| at(points, from + by) - at(points, from);
            let (along, across) = (step(index, 1), step(index, row_length));
            let (behind, below) = (step(index - 1, 1), step(index - row_length, row_length));
            let change = [
                length(along - behind),
                length(across - below),
                length(along - step(index + row_length, 1)),
                length(along.cross(&across)),
            ];
            if change.iter().all(|change| change.is_finite()) {
                let (a, b) = (length(along), length(across));
                let size = [a.midpoint(length(behind)), b.midpoint(length(below)), a, a * b];
                for kind in 0..4 {
                    changes[kind] += change[kind];
                    sizes[kind] += size[kind];
                }
            }
        }
    }
    let [along, across, twist, sine] = std::array::from_fn(|kind| changes[kind] / sizes[kind]);
    // The constant lets the angle decide between grids that are both exact.
    (along + across + twist + 0.1) / sine
}
