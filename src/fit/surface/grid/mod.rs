//! Reading a grid: the direction of its rows, where it closes, creases or is straight, the parameters
//! of its lines, and the shape between them.

mod between;
mod direction;
mod heights;
mod lines;
mod outline;

pub(super) use outline::outline;

use self::direction::{Closure, Direction};
use super::SurfaceFitOptions;
use super::input::Input;
use super::layout::{Layout, Places, Reading};
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{FitMethod, Result, memory};

/// A row runs back if turning it leaves this fraction of its squared distance from the row before.
const REVERSED: f64 = 0.3;

pub(super) fn read<'a>(
    input: &mut Input,
    options: &SurfaceFitOptions,
    monitor: &Monitor,
) -> Result<Reading<'a>> {
    input.reversed_rows = reversed_rows(input, monitor)?;
    let may_close = options.closed == [false; 2];
    let heights = if may_close { heights::layout(input, monitor)? } else { None };
    if let (Some(relief), None) = (heights.as_ref().and_then(|own| own.relief), options.tolerance) {
        input.follow_relief(relief);
    }
    let mut directions = for_both(|axis| Direction::new(input, options, axis, monitor))?;
    for axis in 0..2 {
        if directions[1 - axis].closure != Closure::Open && options.method != FitMethod::Linear {
            directions[axis].find_level_ends(input);
        }
    }
    let mut layouts = match heights {
        Some(layout) => vec![layout],
        None => lines::layouts(input, &directions, monitor)?,
    };
    for Layout { courses, places, .. } in &mut layouts {
        for (axis, course) in courses.iter_mut().enumerate() {
            let all = if let Places::Lines(all) = places { Some(&all[axis][..]) } else { None };
            directions[axis].describe(course, all)?;
            // Held parameters need not be even along a ruling, unless they are those of a lattice.
            course.is_ruled &= all.is_none() || !options.keeps_parameters();
        }
    }
    // A given net that is small beside the grid has no freedom between its lines.
    let poles =
        options.exact_count(0).zip(options.exact_count(1)).map(|(rows, columns)| rows * columns);
    let is_plain = options.method == FitMethod::Linear
        || poles.is_some_and(|poles| 2 * poles < input.kept_count);
    let between = if is_plain { Vec::new() } else { between::points(input, &directions, monitor)? };
    Ok(Reading { between, ..Reading::of(layouts) })
}

/// For each row, whether it runs against the first, as when a probe goes back and forth.
fn reversed_rows(input: &Input, monitor: &Monitor) -> Result<Vec<bool>> {
    let [rows, columns] = input.grid.unwrap_or_default();
    let (mut reversed, mut before) = (memory::filled(false, rows)?, None::<usize>);
    for row in 0..rows {
        monitor.work(60 * columns)?;
        let own = |row: usize, j: usize| input.local(row * columns + j);
        if let Some(before) = before {
            // About their means, so that the distance between the rows does not count.
            let [along, against] = [false, true].map(|turns| {
                let other = |j: usize| if turns == reversed[before] { j } else { columns - 1 - j };
                let steps =
                    (0..columns).filter_map(|j| Some(own(row, j)? - own(before, other(j))?));
                let (sum, squares, count) = steps
                    .fold((Vec3::zeros(), 0.0, 0.0), |(sum, squares, n), step| {
                        (sum + step, squares + step.norm_squared(), n + 1.0)
                    });
                if count < 2.0 { f64::NAN } else { squares / count - (sum / count).norm_squared() }
            });
            reversed[row] = against < REVERSED * along - 1e-12;
        }
        let mut points = (0..columns).filter_map(|j| own(row, j));
        if points.next().is_some_and(|first| points.any(|point| (point - first).norm() > 1e-9)) {
            before = Some(row);
        }
    }
    Ok(reversed)
}

impl Input<'_> {
    /// The point that is number `along` on line `across` of those that run along `axis`.
    fn on_line(&self, axis: usize, across: usize, along: usize) -> Option<Vec3> {
        self.local(self.index_of(if axis == 0 { [along, across] } else { [across, along] }))
    }
}
