//! Parameters for the rows and the columns of a grid.

use super::direction::Direction;
use crate::fit::surface::input::Input;
use crate::fit::surface::layout::{Layout, Places};
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::{Result, memory};

/// Chord-length, centripetal and uniform spacing, in each direction.
pub(super) fn layouts<'a>(
    input: &Input,
    directions: &[Direction; 2],
    monitor: &Monitor,
) -> Result<Vec<Layout<'a>>> {
    // A direction with very many lines is not worth the memory of nine copies.
    let is_long = directions.iter().any(|direction| direction.count > 10_000);
    let exponents: &[f64] = if is_long { &[1.0] } else { &[1.0, 0.5, 0.0] };
    let grid = input.grid.unwrap_or_default();
    let [u, v] = for_both(|axis| mean_steps(input, &directions[axis], grid[1 - axis], monitor))?;
    let mut layouts = Vec::new();
    for &along_u in exponents {
        for &along_v in exponents {
            let all = [lines(&u, along_u, monitor)?, lines(&v, along_v, monitor)?];
            layouts.push(Layout::new(Places::Lines(all)));
        }
    }
    Ok(layouts)
}

/// The mean distance from each point of `count` lines to the next. A step across a hole is shared among
/// the points that it passes, and where nothing is known the other steps' mean stands in.
fn mean_steps(
    input: &Input,
    direction: &Direction,
    count: usize,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    let mut sums = monitor.mapped(direction.count - 1, |_| (0.0, 0_u32))?;
    for across in 0..count {
        monitor.work(40 * direction.count)?;
        let mut points =
            (0..direction.count).filter_map(|k| Some((k, direction.point(input, across, k)?)));
        let Some(mut before) = points.next() else { continue };
        for (k, point) in points {
            let step = (point - before.1).norm() / (k - before.0) as f64;
            sums[before.0..k].iter_mut().for_each(|sum| *sum = (sum.0 + step, sum.1 + 1));
            before = (k, point);
        }
    }
    let (total, count) = sums.iter().fold((0.0, 0), |all, sum| (all.0 + sum.0, all.1 + sum.1));
    monitor.mapped(sums.len(), |k| match sums[k] {
        _ if total == 0.0 => 1.0,
        (_, 0) => total / f64::from(count),
        (sum, count) => sum / f64::from(count),
    })
}

/// Parameters from 0 to 1 that rise by the `steps` to the power of `exponent`.
fn lines(steps: &[f64], exponent: f64, monitor: &Monitor) -> Result<Vec<f64>> {
    let mut lines = memory::with_capacity(steps.len() + 1)?;
    let mut total = 0.0;
    lines.push(total);
    for step in steps {
        monitor.work(40)?;
        total += step.powf(exponent);
        lines.push(total);
    }
    lines.iter_mut().for_each(|line| *line /= total);
    Ok(lines)
}
