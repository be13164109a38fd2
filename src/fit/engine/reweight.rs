//! Minimax reweighting: lowers the largest errors at the cost of the mean one.
//!
//! It is Lawson's method made local. Only samples near their allowance gain weight, and nothing is
//! normalised, so that each stretch of a long shape fares as it would alone.

use super::model::Model;
use super::problem::Problem;
use crate::Result;

/// A sample gains weight above this fraction of its allowance.
const COMFORTABLE: f64 = 0.8;
/// The most that a weight grows by in one round.
const MOST_GROWTH: f64 = 4.0;
/// Reweighting seldom takes more than this factor off the largest error.
const MOST_GAIN: f64 = 2.0;

impl<const N: usize> Problem<'_, N> {
    /// Each sample's distance over its allowance.
    pub fn excesses<'b>(&'b self, model: &'b Model<N>) -> impl Iterator<Item = f64> + 'b {
        let pairs = self.samples.iter().zip(model.feet.iter());
        pairs.map(|(sample, foot)| foot.miss.norm() / sample.allowance)
    }

    /// The model with the least largest excess that up to `rounds` calls of `improve` find. It ends
    /// when every sample is within its allowance, or when that is out of reach.
    pub fn reweighted(
        &mut self,
        start: Model<N>,
        rounds: usize,
        improve: impl Fn(&Self, &Model<N>) -> Result<Model<N>>,
    ) -> Result<Model<N>> {
        let worst = |problem: &Self, model: &Model<N>| problem.excesses(model).fold(0.0, f64::max);
        let (mut least, mut best, mut model) = (worst(self, &start), start.clone(), start);
        for round in 0..rounds {
            // Early rounds gain most, so less and less is left to hope for.
            if least <= 1.0 || least > MOST_GAIN.powf(0.6_f64.powi(round as i32)) {
                break;
            }
            self.monitor.work(20 * self.samples.len())?;
            for (sample, foot) in self.samples.iter_mut().zip(model.feet.iter()) {
                let excess = foot.miss.norm() / (COMFORTABLE * sample.allowance);
                sample.weight *= excess.powi(3).clamp(1.0, MOST_GROWTH);
            }
            model = improve(self, &model)?;
            let reached = worst(self, &model);
            if reached < least {
                (least, best) = (reached, model.clone());
            }
        }
        Ok(best)
    }
}
