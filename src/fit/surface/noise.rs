//! Telling a scan's noise from its shape.
//!
//! Finer nets cannot lower noise, and the errors that it leaves at neighbouring points have nothing to do
//! with each other.

use super::input::Input;
use super::task::Task;
use crate::fit::engine::{Model, Sample};
use crate::spatial::{PointTree, median, picks};
use crate::vector::Vec3;
use crate::{Result, memory};

const PAIRS: usize = 1000;
/// Errors are noise if neighbours' differ by this fraction of what chance would give, and if twice the
/// control points leave this fraction of them.
pub(super) const WHITE: f64 = 0.8;
/// With this many points to a control point, a net's own errors are smooth from one point to the next.
const SMOOTH: usize = 40;
/// The standard deviation of a normal distribution, over the median of its absolute values.
const DEVIATION: f64 = 1.4826;
/// A smooth surface stays this many standard deviations from some points of any scan.
const PEAKS: f64 = 3.0;

/// On a grid of up to this many points, a net's own errors may change from point to point as noise does.
const COARSE: usize = 400;
/// The noise of such a grid is at most this many times its estimate.
const DOUBT: f64 = 1.3;

/// The most noise that a coarse grid can have, by its second differences in both directions at once.
pub(super) fn most_on_grid(input: &Input) -> Option<f64> {
    let [rows, columns] = input.grid.filter(|_| input.len() <= COARSE)?;
    let square = |(i, j): (usize, usize)| {
        let term = |k: usize| {
            let factor = [1.0, -2.0, 1.0][k / 3] * [1.0, -2.0, 1.0][k % 3] / 6.0;
            Some(input.local((i + k / 3) * columns + j + k % 3)? * factor)
        };
        Some((0..9).map(term).sum::<Option<Vec3>>()?.norm_squared())
    };
    let cells = (2..rows).flat_map(|i| (2..columns).map(move |j| (i - 2, j - 2)));
    let (sum, count) =
        cells.filter_map(square).fold((0.0, 0.0), |(sum, n), own| (sum + own, n + 1.0));
    (count > 0.0).then(|| DOUBT * f64::sqrt(sum / count))
}

/// Some data points, each followed by its nearest neighbour, and their error on the last net.
pub(super) struct Probe {
    samples: Vec<Sample<2>>,
    error: f64,
}

impl Probe {
    pub fn new(task: &Task) -> Result<Self> {
        let (data, mut samples) = (task.data(), memory::with_capacity(2 * PAIRS)?);
        let tree = PointTree::new(data.len(), |j| task.flat(data[j].start), task.monitor)?;
        for j in picks(data.len(), PAIRS) {
            let near = tree.nearest::<4>(task.flat(data[j].start))?;
            samples.extend([
                data[j],
                data[near.iter().find(|near| near.0 > 0.0).map_or(j, |near| near.1)],
            ]);
        }
        Ok(Self { samples, error: f64::INFINITY })
    }

    /// The standard deviation of the noise, if it hides the tolerance. The `model` of the `known` samples
    /// has about twice the control points of the one before.
    pub fn noise(
        &mut self,
        task: &Task,
        known: &[Sample<2>],
        model: &Model<2>,
    ) -> Result<Option<f64>> {
        let feet = task.carried((known, model), &self.samples)?.feet;
        let error = median(&mut memory::collected(feet.iter().map(|foot| foot.miss.norm()))?);
        let differences = feet.chunks_exact(2).map(|pair| (pair[0].miss - pair[1].miss).norm());
        let white = median(&mut memory::collected(differences)?) / 2_f64.sqrt();
        let before = std::mem::replace(&mut self.error, error);
        let is_noise = white >= WHITE * error
            && (error >= WHITE * before || task.data().len() > SMOOTH * model.net.points.len());
        Ok(Some(DEVIATION * white).filter(|noise| is_noise && PEAKS * noise > task.tolerance))
    }
}
