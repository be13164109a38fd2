//! The data as the engine's samples, and thinner sets that stand for them.

use super::input::Input;
use super::parametrisation::Parametrisation;
use crate::fit::engine::Sample;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

/// An edge of a grid that is shorter than this share of the size is one point.
const COLLAPSED: f64 = 1e-10;

/// The point that each edge is collapsed to, if any: `[direction][at 0, at 1]`.
pub(super) type Poles = [[Option<Vec3>; 2]; 2];

/// All points but the holes. Those on the edges of a grid, or that the caller puts on an edge, stay there.
pub(super) fn all(
    input: &Input,
    parametrisation: &Parametrisation,
    allowance: f64,
    monitor: &Monitor,
) -> Result<Vec<Sample<2>>> {
    let mut samples = memory::with_capacity(input.kept_count)?;
    input.for_each(monitor, 80, |i, point| {
        let start = parametrisation.at(i, point);
        let on_edge =
            start.map(|t| t.fract() == 0.0 && matches!(parametrisation, Parametrisation::Given(_)));
        let is_held = input.grid.map_or(on_edge, |grid| {
            let at = [i / grid[1], i % grid[1]];
            [0, 1].map(|k| (at[k] == 0 || at[k] + 1 == grid[k]) && start[k].fract() == 0.0)
        });
        let (weight, source) = (input.weight(i), i as u32);
        samples.push(Sample { point, weight, allowance, start, source, is_data: true, is_held });
    })?;
    Ok(samples)
}

pub(super) fn poles(samples: &[Sample<2>], monitor: &Monitor) -> Result<Poles> {
    // Of each edge: its first point, how many it has, and whether they are all the same.
    let mut edges = [[(Vec3::zeros(), 0, true); 2]; 2];
    for range in monitor.chunks(samples.len(), 8) {
        for sample in &samples[range?] {
            for axis in (0..2).filter(|&axis| sample.is_held[axis]) {
                let (first, count, is_point) = &mut edges[axis][sample.start[axis] as usize];
                *first = if *count == 0 { sample.point } else { *first };
                *count += 1;
                *is_point &= (sample.point - *first).norm() <= COLLAPSED;
            }
        }
    }
    Ok(edges
        .map(|ends| ends.map(|(first, count, is_point)| (count > 1 && is_point).then_some(first))))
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

    fn cell(&self, sample: &Sample<2>) -> usize {
        let [row, column] = [0, 1].map(|k| match (sample.is_held[k], self.cells[k]) {
            (true, cells) => cells + sample.start[k] as usize,
            // The offset keeps the lines of a regular grid off the walls, where rounding would decide.
            (false, cells) => ((sample.start[k] * cells as f64 + 1e-3) as usize).min(cells - 1),
        });
        row * (self.cells[1] + 2) + column
    }

    /// The sample of each cell that has the highest `merit` above zero, with its own weight. Few
    /// samples are all taken.
    pub fn chosen(
        &self,
        samples: &[Sample<2>],
        merit: impl Fn(usize) -> f64,
        monitor: &Monitor,
    ) -> Result<Vec<Sample<2>>> {
        if samples.len() <= 2 * self.cells[0] * self.cells[1] {
            return memory::collected(
                (0..samples.len()).filter(|&j| merit(j) > 0.0).map(|j| samples[j]),
            );
        }
        let mut cells = monitor.mapped((self.cells[0] + 2) * (self.cells[1] + 2), |_| (0.0, 0))?;
        for range in monitor.chunks(samples.len(), 40) {
            for j in range? {
                let best = &mut cells[self.cell(&samples[j])];
                *best = if merit(j) > best.0 { (merit(j), j) } else { *best };
            }
        }
        memory::collected(cells.iter().filter(|best| best.0 > 0.0).map(|best| samples[best.1]))
    }

    /// The heaviest sample of each cell.
    pub fn thinned(&self, samples: &[Sample<2>], monitor: &Monitor) -> Result<Vec<Sample<2>>> {
        self.chosen(samples, |j| samples[j].weight, monitor)
    }
}
