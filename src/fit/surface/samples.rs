//! The data as the engine's samples, and thinner sets that stand for them.

use super::input::Input;
use super::layout::{Between, Layout, Places};
use crate::fit::engine::Sample;
use crate::monitor::Monitor;
use crate::{Result, memory};

/// The fitted data, and then the points `between` them.
pub(super) fn all(
    input: &Input,
    layout: &Layout,
    between: &[Between],
    monitor: &Monitor,
) -> Result<Vec<Sample<2>>> {
    let mut samples = memory::with_capacity(input.kept_count + between.len())?;
    for range in monitor.chunks(input.len() + between.len(), 80) {
        samples.extend(range?.filter_map(|source| one(input, layout, between, source)));
    }
    Ok(samples)
}

/// The sources after those of the data are the points `between` them. A sample on an edge or a crease of
/// a grid, or that the caller puts on an edge, stays there.
#[inline]
pub(super) fn one(
    input: &Input,
    layout: &Layout,
    between: &[Between],
    source: usize,
) -> Option<Sample<2>> {
    let own = source.checked_sub(input.len()).map(|k| (k, &between[k]));
    let (point, start, weight, doubt) = match own {
        Some((k, own)) => (
            own.point,
            layout.between(input, k, own),
            (1.0 + own.doubt / input.tolerance).powi(-2),
            own.doubt,
        ),
        None => input
            .local(source)
            .map(|point| (point, layout.at(input, source, point), input.weight(source), 0.0))?,
    };
    let is_held = [0, 1].map(|k| match (&layout.places, input.grid) {
        (Places::Given(_), Some(grid)) => {
            start[k].fract() == 0.0 && [0, grid[k] - 1].contains(&input.lines_of(source)[k])
        }
        (Places::Given(_) | Places::Lines(_), _) | (_, Some(_)) => {
            start[k].fract() == 0.0
                || layout.courses[k]
                    .creases
                    .binary_search_by(|end| end.t.total_cmp(&start[k]))
                    .is_ok()
        }
        _ => false,
    });
    let (allowance, source) = (input.tolerance + doubt, source as u32);
    Some(Sample { point, weight, allowance, start, source, is_data: own.is_none(), is_held })
}

/// Cells over the starting parameters. One sample from each is a set that covers all the data, however
/// uneven that is. The edges of a grid have cells of their own.
#[derive(Clone, Copy)]
pub(super) struct Subsampling {
    cells: [usize; 2],
}

impl Subsampling {
    /// About `count` cells, `aspect` times as many along u as along v.
    pub fn new(count: usize, aspect: f64) -> Self {
        let along_u = ((count as f64 * aspect).sqrt().round() as usize).clamp(8, count / 8);
        Self { cells: [along_u, count / along_u] }
    }

    fn cell_count(&self) -> usize {
        (self.cells[0] + 2) * (self.cells[1] + 2)
    }

    fn cell(&self, sample: &Sample<2>) -> usize {
        let is_on_edge = |k: usize| sample.is_held[k] && sample.start[k].fract() == 0.0;
        let [row, column] = [0, 1].map(|k| match (is_on_edge(k), self.cells[k]) {
            (true, cells) => cells + sample.start[k] as usize,
            // The offset keeps the lines of a regular grid off the walls, where rounding would decide.
            (false, cells) => ((sample.start[k] * cells as f64 + 1e-3) as usize).min(cells - 1),
        });
        row * (self.cells[1] + 2) + column
    }

    /// The sample of each cell that has the highest `merit` above zero, with its own weight.
    /// Those of the data come first.
    pub fn chosen(
        &self,
        samples: &[Sample<2>],
        merit: impl Fn(usize) -> f64,
        monitor: &Monitor,
    ) -> Result<Vec<Sample<2>>> {
        let mut cells = monitor.mapped(self.cell_count(), |_| (0.0, 0))?;
        for range in monitor.chunks(samples.len(), 40) {
            for j in range? {
                let best = &mut cells[self.cell(&samples[j])];
                *best = if merit(j) > best.0 { (merit(j), j) } else { *best };
            }
        }
        let best = cells.iter().filter(|best| best.0 > 0.0).map(|best| samples[best.1]);
        memory::collected(
            best.clone()
                .filter(|sample| sample.is_data)
                .chain(best.filter(|sample| !sample.is_data)),
        )
    }

    /// The heaviest data point of each cell, or else another sample.
    pub fn one_of_each(&self, samples: &[Sample<2>], monitor: &Monitor) -> Result<Vec<Sample<2>>> {
        let merit =
            |j: usize| if samples[j].is_data { samples[j].weight } else { f64::MIN_POSITIVE };
        self.chosen(samples, merit, monitor)
    }

    /// The same, unless the samples are few.
    pub fn thinned(&self, samples: &[Sample<2>], monitor: &Monitor) -> Result<Vec<Sample<2>>> {
        match samples.len() <= 2 * self.cells[0] * self.cells[1] {
            true => memory::copied(samples),
            false => self.one_of_each(samples, monitor),
        }
    }
}
