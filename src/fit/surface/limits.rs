//! The limits on the size of a net.

use super::task::Task;
use crate::fit::engine::Band;
use crate::surface::for_both;
use crate::{MAX_FIT_BEZIER_POINTS, Result};

/// The most control points in the net of a fitted surface.
pub const MAX_SURFACE_FIT_POINTS: usize = 40_000;

/// The most control points of a fitted surface that act at one place: all of a net on Bézier bases,
/// and the product of both degrees plus one on B-spline bases.
pub const MAX_SURFACE_FIT_ACTING_POINTS: usize = 1024;

/// The most entries in the band of the equations: 256 MB.
const MAX_BAND_ENTRIES: usize = 1 << 25;
/// The most that the number of data points times the square of the acting points may be.
const MAX_ASSEMBLY: f64 = 4e10;

/// Refuses a net whose equations would take too much memory or time.
pub(super) fn check_size(
    counts: [usize; 2],
    degrees: [Option<usize>; 2],
    data_count: usize,
) -> Result<()> {
    let [rows, columns] = counts;
    let refuse = |cause: String| Err(error!(Limit, "point_count is {rows} x {columns}; {cause}"));
    if rows.saturating_mul(columns) > MAX_SURFACE_FIT_POINTS {
        return refuse(format!("the limit is {MAX_SURFACE_FIT_POINTS} in all"));
    }
    let widths = [0, 1].map(|axis| degrees[axis].map_or(counts[axis], |degree| degree + 1));
    let band = Band::new(counts, widths, [false; 2]);
    if band.acting() > MAX_SURFACE_FIT_ACTING_POINTS
        || band.widths.iter().any(|&width| width > MAX_FIT_BEZIER_POINTS)
    {
        return refuse(format!(
            "the limit is {MAX_SURFACE_FIT_ACTING_POINTS} that act at one place and \
             {MAX_FIT_BEZIER_POINTS} along a Bézier base; use B-spline bases (degree 3)"
        ));
    }
    if band.size() * band.reach() > MAX_BAND_ENTRIES {
        return refuse(format!(
            "its equations pass the limit of {MAX_BAND_ENTRIES} entries; lower the degree"
        ));
    }
    let most_data = (MAX_ASSEMBLY / band.acting().pow(2) as f64).floor();
    if data_count as f64 > most_data {
        return refuse(format!(
            "on these bases the limit is {most_data} data points, not {data_count}; use B-spline bases (degree 3)"
        ));
    }
    Ok(())
}

/// Refuses counts that are more than the data determines.
pub(super) fn check_counts(task: &Task) -> Result<()> {
    let (input, counts) = (task.input, [0, 1].map(|axis| task.options.exact_count(axis)));
    for_both(|axis| match (counts[axis], input.grid) {
        (Some(count), Some(grid)) if count > grid[axis] => {
            fail!(
                Degenerate,
                "too few data points: point_count is {count}, but the grid has {} lines",
                grid[axis]
            )
        }
        _ => Ok(()),
    })?;
    for_both(|axis| match task.options.point_count[axis] {
        Some(2) if task.layout.courses[axis].closed => {
            fail!(Degenerate, "point_count is 2, but a tube needs 3 round it")
        }
        _ => Ok(()),
    })?;
    // The control points over a grid's holes need no data.
    let most = task.samples.len().min(if task.layout.is_parametrised() {
        usize::MAX
    } else {
        input.kept_count
    }) * if input.grid.is_some() { 2 } else { 1 };
    match counts {
        [Some(rows), Some(columns)] if rows * columns > most => fail!(
            Degenerate,
            "too few data points: {} do not determine {rows} x {columns} control points",
            input.kept_count
        ),
        _ => Ok(()),
    }
}
