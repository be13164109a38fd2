//! Choosing among parametrisations, by a small net on each.

use super::parametrisation::Parametrisation;
use super::solve::{SLIGHT_BENDING, Task};
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Form, Jets, Model, Sample, Side};
use crate::surface::for_both;
use crate::{Result, memory};

/// The most control points along one side of that net.
const PILOT_COUNT: usize = 8;
/// A squared error below this is rounding, or the bias of the least bending.
const NEGLIGIBLE: f64 = 1e-20;

impl Task<'_> {
    /// The index of the candidate on which a small net fits `samples` best, and the shape's lengths on it.
    pub fn best_parametrisation(
        &self,
        samples: &[Sample<2>],
        candidates: &[&Parametrisation],
    ) -> Result<(usize, [f64; 2])> {
        let (options, grid) = (self.options, self.input.grid);
        let lines = grid.unwrap_or([samples.len().isqrt() / 2; 2]);
        // With fewer control points than lines, or every candidate would fit exactly.
        let counts = lines
            .map(|lines| (lines / 2).clamp(4, PILOT_COUNT).min(lines.saturating_sub(1)).max(2));
        let sides = for_both(|axis| match options.exact_count(axis) {
            // A net that is small itself is the best judge.
            Some(count) if count <= counts[axis] => self.uniform(axis, options.degree[axis], count),
            _ => Side::uniform(Form::open(Some((counts[axis] - 1).min(3))), counts[axis], 1.0),
        })?;
        let mut best = (0, f64::INFINITY, [1.0; 2]);
        for (index, candidate) in candidates.iter().enumerate() {
            let placed = |sample: &Sample<2>| Sample {
                start: candidate.at(sample.source as usize, sample.point),
                ..*sample
            };
            let samples = memory::collected(samples.iter().map(placed))?;
            // Seen edge-on, a shape fills little of the plane, and is met only by a sheet far larger than it.
            let filled = if grid.is_none() { filled_share(&samples) } else { 1.0 };
            let Some((rms, model)) =
                unless_degenerate(self.plainly(sides.clone(), samples, SLIGHT_BENDING))?
            else {
                continue;
            };
            let margin = match candidate {
                // It has to be far better than the best plane, since that is what callers expect.
                Parametrisation::Plane(plane) if plane.is_principal => 0.1,
                Parametrisation::Plane(_) => 0.5,
                _ => 0.8,
            };
            let error = (rms * rms + NEGLIGIBLE) / filled.powi(8);
            if error < margin * best.1 {
                best = (index, error, lengths(&model)?);
            }
        }
        Ok((best.0, best.2))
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

/// The share of the cells of a chessboard over the domain that hold a sample.
fn filled_share(samples: &[Sample<2>]) -> f64 {
    let cell = |sample: &Sample<2>| sample.start.map(|t| (7.999 * t) as u32);
    let board = samples.iter().map(cell).fold(0_u64, |board, [i, j]| board | 1 << (8 * i + j));
    f64::from(board.count_ones()) / 64.0
}
