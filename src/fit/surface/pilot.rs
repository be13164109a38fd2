//! Choosing among layouts, by a small net on each.

use super::SurfaceFitOptions;
use super::input::Input;
use super::layout::{Between, Layout};
use super::samples::{self, Subsampling};
use super::solve::{Run, SLIGHT_BENDING};
use super::task::{FIRST_CELLS, Task};
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Effort, Jets, Model, Sample};
use crate::monitor::Monitor;
use crate::spatial::picks;
use crate::surface::for_both;
use crate::{Result, memory};

/// The most control points along one side of that net, and about how many it has on a parametrisation.
const PILOT_COUNT: usize = 8;
const PARAMETRISATION_COUNT: f64 = 120.0;
/// A squared error below this is rounding, or the bias of the least bending.
const NEGLIGIBLE: f64 = 1e-20;
/// On a parametrisation, one below this fraction of the squared tolerance is as good as none.
const AMPLE: f64 = 0.05;

/// The layout on which a small net fits best, and the shape's lengths on it.
pub(super) fn choose<'a>(
    input: &Input,
    options: &SurfaceFitOptions,
    (mut layouts, between): (Vec<Layout<'a>>, &[Between]),
    monitor: &Monitor,
) -> Result<(Layout<'a>, [f64; 2])> {
    let sources = few(input, (&layouts[0], between), monitor)?;
    let mut best = (0, f64::INFINITY, layouts[0].lengths.unwrap_or([1.0; 2]));
    for (index, layout) in
        layouts.iter().enumerate().filter(|own| layouts.len() > 1 || !own.1.is_parametrised())
    {
        let samples =
            sources.iter().filter_map(|&source| samples::one(input, layout, between, source));
        let lengths = layout.lengths.unwrap_or([1.0; 2]);
        let task =
            Task::new((input, options, monitor), layout, memory::collected(samples)?, lengths);
        let tried =
            if layout.is_parametrised() { task.try_parametrisation() } else { task.try_plainly() };
        if let Some((error, lengths)) =
            unless_degenerate(tried)?.filter(|own| own.0 < layout.handicap * best.1)
        {
            best = (index, error, lengths);
        }
    }
    Ok((layouts.swap_remove(best.0), best.2))
}

/// The sources of samples that cover the shape.
fn few(
    input: &Input,
    (layout, between): (&Layout, &[Between]),
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    if layout.is_parametrised() {
        return memory::collected(picks(input.len() + between.len(), FIRST_CELLS));
    }
    let aspect = input.grid.map_or(1.0, |[rows, columns]| rows as f64 / columns as f64);
    let some = Subsampling::new(FIRST_CELLS, aspect)
        .thinned(&samples::all(input, layout, &[], monitor)?, monitor)?;
    memory::collected(some.iter().map(|sample| sample.source as usize))
}

impl Task<'_> {
    /// A measure of the squared error at the starting parameters, and the lengths.
    fn try_plainly(&self) -> Result<(f64, [f64; 2])> {
        let grid = self.input.grid;
        let lines = grid.unwrap_or([self.samples.len().isqrt() / 2; 2]);
        // With fewer control points than lines, or every layout would fit exactly.
        let counts = lines
            .map(|lines| (lines / 2).clamp(4, PILOT_COUNT).min(lines.saturating_sub(1)).max(2));
        let sides = for_both(|axis| match self.options.exact_count(axis) {
            // A net that is small itself is the best judge.
            Some(count) if count <= counts[axis] => self.uniform(axis, self.degree(axis), count),
            _ => Ok(self
                .uniform(axis, Some((counts[axis] - 1).min(3)), counts[axis])?
                .with_gamma(1.0)),
        })?;
        // Seen edge-on, a shape fills little of the plane, and is met only by a sheet far larger than it.
        let filled = if grid.is_none() { filled_fraction(&self.samples) } else { 1.0 };
        let (rms, model) = self.plainly(sides, memory::copied(&self.samples)?, SLIGHT_BENDING)?;
        Ok(((rms * rms + NEGLIGIBLE) / filled.powi(8), lengths(&model)?))
    }

    /// The same once the feet have slid, since a parametrisation is only roughly even.
    fn try_parametrisation(&self) -> Result<(f64, [f64; 2])> {
        let along_u =
            (PARAMETRISATION_COUNT * self.aspect()).sqrt().clamp(5.0, PARAMETRISATION_COUNT / 6.0);
        let counts = [along_u, PARAMETRISATION_COUNT / along_u].map(|count| count.round() as usize);
        let run = Run {
            samples: &self.samples,
            near: None,
            scales: (0.0, 1.0),
            frees_gamma: [false; 2],
            effort: Effort::new(3, 0.03),
        };
        let (problem, model) =
            self.solve(for_both(|axis| self.uniform(axis, Some(3), counts[axis]))?, run)?;
        Ok((problem.rms(&model).powi(2) + AMPLE * self.tolerance.powi(2), self.lengths))
    }
}

/// The mean length of each tangent over the samples.
fn lengths(model: &Model<2>) -> Result<[f64; 2]> {
    let (mut jets, count) = (Jets::default(), model.feet.len());
    model.net.jets(&model.places()?, 1, &mut jets)?;
    let [u, v] =
        [1, 2].map(|k| (0..count).map(|j| jets.get(j, k).norm()).sum::<f64>() / count as f64);
    // Beyond these proportions, the bending across would drown that along in rounding.
    let least = (0.01 * u.max(v)).max(1e-3);
    Ok([u.max(least), v.max(least)])
}

/// The fraction of the cells of a chessboard over the domain that hold a sample.
fn filled_fraction(samples: &[Sample<2>]) -> f64 {
    let cell = |sample: &Sample<2>| sample.start.map(|t| (7.999 * t) as u32);
    let board = samples.iter().map(cell).fold(0_u64, |board, [i, j]| board | 1 << (8 * i + j));
    f64::from(board.count_ones()) / 64.0
}
