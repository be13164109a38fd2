//! The shape between the lines of a coarse grid: a curve's reference along the rows, then across them.

use super::direction::Direction;
use crate::fit::surface::input::Input;
use crate::fit::surface::layout::Between;
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory};

/// No gap is left wider than a line's length over this...
const STATIONS: f64 = 24.0;
/// ... unless it has been cut into this many.
const MOST_PARTS: usize = 4;
/// A grid of more points is left as it is.
const MOST_POINTS: usize = 50_000;

/// A point and the doubt about it.
type Guess = Option<(Vec3, f64)>;

pub(super) fn points(
    input: &Input,
    directions: &[Direction; 2],
    monitor: &Monitor,
) -> Result<Vec<Between>> {
    let (grid, mut between) = (input.grid.unwrap_or_default(), Vec::new());
    if input.len() > MOST_POINTS {
        return Ok(between);
    }
    let [rows, columns] = for_both(|axis| stations(input, &directions[axis], grid[1 - axis]))?;
    let along_rows = memory::try_collected((0..grid[0]).map(|row| {
        let line =
            (0..directions[1].count).map(|k| Some((directions[1].point(input, row, k)?, 0.0)));
        refined(&directions[1], &memory::collected(line)?, &columns, input.tolerance, monitor)
    }))?;
    for (j, &column) in columns.iter().enumerate() {
        let line = memory::collected((0..directions[0].count).map(|k| along_rows[k % grid[0]][j]))?;
        let guesses = refined(&directions[0], &line, &rows, input.tolerance, monitor)?;
        for (&row, guess) in rows.iter().zip(guesses) {
            if let Some((point, doubt)) = guess.filter(|_| row.fract() + column.fract() > 0.0) {
                memory::push(&mut between, Between { point, doubt, lines: [row, column] })?;
            }
        }
    }
    Ok(between)
}

/// The numbers of a line's points, and fractions in the gaps that are long.
fn stations(input: &Input, direction: &Direction, line_count: usize) -> Result<Vec<f64>> {
    let gap = |k: usize| {
        let step = |across| {
            Some(
                (direction.point(input, across, k + 1)? - direction.point(input, across, k)?)
                    .norm(),
            )
        };
        (0..line_count).filter_map(step).fold(0.0, f64::max)
    };
    let gaps = memory::collected((0..direction.count - 1).map(gap))?;
    let whole = gaps.iter().sum::<f64>() + f64::MIN_POSITIVE;
    let inner = gaps.iter().enumerate().flat_map(|(k, gap)| {
        let parts = ((STATIONS * gap / whole + 0.99) as usize).clamp(1, MOST_PARTS);
        (0..parts).map(move |part| k as f64 + part as f64 / parts as f64)
    });
    memory::collected(inner.chain([gaps.len() as f64]))
}

/// A `line` at each of the `stations`.
fn refined(
    direction: &Direction,
    line: &[Guess],
    stations: &[f64],
    tolerance: f64,
    monitor: &Monitor,
) -> Result<Vec<Guess>> {
    if stations.len() == line.len() {
        return memory::copied(line);
    }
    let points = memory::collected(line.iter().map(|guess| guess.map(|guess| guess.0)))?;
    let sections = direction.sections(&points, tolerance, monitor)?;
    memory::collected(stations.iter().map(|&station| {
        let (k, fraction) = (station as usize, station.fract());
        if fraction == 0.0 {
            return line[k];
        }
        let before = line[k]?.1.max(line[k + 1]?.1);
        let (first, _, section) = &sections[sections.partition_point(|section| section.1 <= k)];
        let (point, doubt) = section.at(k - first, fraction);
        Some((point, before + doubt))
    }))
}
