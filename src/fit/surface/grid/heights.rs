//! Grids that are heights over a lattice. Only the heights are fitted, so nothing can overhang.

use crate::fit::surface::input::Input;
use crate::fit::surface::layout::{Course, Layout, Places};
use crate::fit::surface::plane::Plane;
use crate::fit::surface::spread::Spread;
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory};

/// A point is on its line of the lattice within this fraction of the step, and steps are even within it.
const REGULAR: f64 = 0.05;
/// A lattice that is not even is meant as one only up to this slope. Above it, it is an arch on its side.
const STEEPEST: f64 = 1.0;

pub(super) fn layout<'a>(input: &Input, monitor: &Monitor) -> Result<Option<Layout<'a>>> {
    let steps = for_both(|axis| mean_step(input, axis, monitor))?;
    for up in [Vec3::z(), Vec3::y(), Vec3::x(), Spread::of(input.points()).axes[0]] {
        // Each parameter stays the same along the other's lines.
        let axes = [0, 1].map(|k| up.cross(&steps[1 - k]).try_normalize(1e-9));
        let [Some(u), Some(v)] =
            [0, 1].map(|k| axes[k].map(|axis| axis * axis.dot(&steps[k]).signum()))
        else {
            continue;
        };
        let plane = Plane::along([u, v], input.points());
        if u.cross(&v).norm() < 0.5 {
            continue;
        }
        let [Some(rows), Some(columns)] =
            for_both(|axis| lattice(input, (&plane, up), axis, monitor))?
        else {
            continue;
        };
        let course = |lines| Course { lines: Some(lines), ..Course::default() };
        return Ok(Some(Layout {
            courses: [course(rows), course(columns)],
            relief: Some(Plane::along([up; 2], input.points()).lengths()[0]),
            ..Layout::new(Places::Plane(plane))
        }));
    }
    Ok(None)
}

/// The sum of the steps along the lines of `axis`, as a unit vector or zero.
fn mean_step(input: &Input, axis: usize, monitor: &Monitor) -> Result<Vec3> {
    let grid = input.grid.unwrap_or_default();
    monitor.work(4 * input.len())?;
    let chords = (0..grid[1 - axis]).filter_map(|across| {
        let mut points = (0..grid[axis]).filter_map(|k| input.on_line(axis, across, k));
        Some(points.next_back()? - points.next()?)
    });
    Ok(chords.sum::<Vec3>().try_normalize(1e-9).unwrap_or_default())
}

/// The parameter of each line across `axis`, if on the plane they are those of a lattice.
fn lattice(
    input: &Input,
    (plane, up): (&Plane, Vec3),
    axis: usize,
    monitor: &Monitor,
) -> Result<Option<Vec<f64>>> {
    let grid = input.grid.unwrap_or_default();
    let (mut lines, mut widest, mut steepest) =
        (memory::with_capacity(grid[axis])?, 0.0_f64, 0.0_f64);
    let usual = ((grid[axis] - 1) as f64).recip();
    for k in 0..grid[axis] {
        monitor.work(40 * grid[1 - axis])?;
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for across in 0..grid[1 - axis] {
            let Some(point) = input.on_line(axis, across, k) else { continue };
            (low, high) = (low.min(plane.at(point)[axis]), high.max(plane.at(point)[axis]));
            if let Some(step) =
                input.on_line(axis, across, k.saturating_sub(1)).map(|before| point - before)
            {
                steepest = steepest.max(step.dot(&up).abs() / step.cross(&up).norm());
            }
        }
        widest = widest.max(high - low);
        if low > high || widest > 2.0 * REGULAR * usual {
            return Ok(None);
        }
        lines.push(low.midpoint(high));
    }
    let steps = || lines.windows(2).map(|pair| pair[1] - pair[0]);
    let is_even = steps().all(|step| (step - usual).abs() <= REGULAR * usual);
    if !steps().all(|step| step > 10.0 * widest + 1e-9) || (!is_even && steepest > STEEPEST) {
        return Ok(None);
    }
    (lines[0], lines[grid[axis] - 1]) = (0.0, 1.0);
    Ok(Some(lines))
}
