//! The iteration of Kovács and Várady: correct the parameters, solve, correct γ, solve.

use std::sync::Arc;

use super::blend::Blends;
use super::levenberg::Effort;
use super::model::Model;
use super::normal::Band;
use super::problem::{LEAST_GAMMA, Problem};
use super::side::{Gamma, Side};
use crate::fit::checks::unless_degenerate;
use crate::{Result, memory};

/// A step of γ that does not lower the cost is halved this often before it is given up.
const HALVINGS: usize = 4;
/// One that does makes the next this much longer.
const GROWTH: f64 = 1.3;
/// The longest step of a logarithm of γ, and the first one for each unit of error.
const STRIDE: f64 = 0.5;
const STRIDE_PER_ERROR: f64 = 300.0;
const LEAST_STRIDE: f64 = 1e-10;

impl<const N: usize> Problem<'_, N> {
    /// Lowers the cost from `start` by linear solves, which do not see the terms.
    pub fn alternate(&self, start: &Model<N>, effort: Effort) -> Result<Model<N>> {
        let mut model = Model { converged: false, ..self.with_free_gammas(start)? };
        let (mut cost, mut strides) = (
            self.cost(&model)?,
            [(STRIDE_PER_ERROR * self.rms(start)).clamp(LEAST_STRIDE, STRIDE); N],
        );
        while model.steps < effort.steps && !model.converged && !self.monitor.is_exhausted() {
            let places = self.projected(model.net.clone(), &model.places()?)?.places()?;
            let Some(mut best) = self.solved(model.net.sides.clone(), &places)? else { break };
            // Whether a step of γ has yet to become short enough to gain.
            let mut is_seeking = false;
            for axis in (0..N).filter(|&axis| self.gamma[axis] != Gamma::Held) {
                let direction = self.gamma_direction(&best.0, axis)?;
                for halvings in 0..=HALVINGS {
                    let sides = self.stepped(&best.0, axis, &direction, strides[axis])?;
                    if sides[axis].gammas == best.0.net.sides[axis].gammas {
                        break;
                    }
                    if let Some(next) = self.solved(sides, &places)?.filter(|next| next.1 < best.1)
                    {
                        (best, strides[axis]) = (next, (GROWTH * strides[axis]).min(STRIDE));
                        break;
                    }
                    strides[axis] = (0.5 * strides[axis]).max(LEAST_STRIDE);
                    is_seeking |= halvings == HALVINGS && strides[axis] > LEAST_STRIDE;
                }
            }
            let converged = best.1 >= (1.0 - effort.least_gain) * cost && !is_seeking;
            let steps = model.steps + 1;
            if best.1 < cost {
                (model, cost) = best;
            }
            (model.steps, model.converged) = (steps, converged);
        }
        Ok(model)
    }

    /// The least-squares model and its cost, unless the numbers break down.
    fn solved(&self, sides: [Side; N], places: &[[f64; N]]) -> Result<Option<(Model<N>, f64)>> {
        let Some(net) = unless_degenerate(self.least_squares(sides, places))? else {
            return Ok(None);
        };
        let model = self.placed(net, places)?;
        self.cost(&model).map(|cost| Some((model, cost)))
    }

    /// The Gauss–Newton step of each γ alone, scaled so that the longest is 1. The paper's equation
    /// (12) is a mean of ratios, which is 0/0 at the ends; this is the ratio of the sums. Its length
    /// is of no use, since solving for the control points again undoes most of what it does.
    fn gamma_direction(&self, model: &Model<N>, axis: usize) -> Result<Vec<f64>> {
        let (net, band, places) = (&model.net, Band::of(&model.net.sides), model.places()?);
        let gammas = &net.sides[axis].gammas;
        let price = self.roundness / gammas.len() as f64;
        let sums = gammas
            .iter()
            .map(|gamma| (-price * (gamma / self.usual_gamma).ln(), price + f64::MIN_POSITIVE));
        let mut sums = memory::collected(sums)?;
        let free = std::array::from_fn(|k| if k == axis { self.gamma[k] } else { Gamma::Held });
        let (mut blends, mut jacobian) = (Blends::default(), Vec::new());
        for range in self.monitor.chunks(places.len(), 2 * net.evaluation_cost()) {
            let range = range?;
            blends.place(std::array::from_fn(|k| net.basis(k)), &places[range.clone()], free)?;
            for (k, j) in range.enumerate() {
                blends.gamma_jacobian(k, (net, &band), free, &mut jacobian);
                for &(_, index, rate) in &jacobian {
                    sums[index].0 -= self.samples[j].weight * model.feet[j].miss.dot(&rate);
                    sums[index].1 += self.samples[j].weight * rate.norm_squared();
                }
            }
        }
        let steps = sums.iter().map(|(pull, stiffness)| pull / stiffness);
        let longest =
            steps.clone().fold(f64::MIN_POSITIVE, |longest, step| step.abs().max(longest));
        memory::collected(steps.map(|step| step / longest))
    }

    fn stepped(&self, model: &Model<N>, axis: usize, by: &[f64], stride: f64) -> Result<[Side; N]> {
        let mut sides = model.net.sides.clone();
        let steps = sides[axis].gammas.iter().zip(by);
        let moved = steps.map(|(gamma, by)| (gamma * (stride * by).exp()).clamp(LEAST_GAMMA, 1.0));
        sides[axis].gammas = Arc::new(memory::collected(moved)?);
        Ok(sides)
    }
}
