//! The joint method: Levenberg–Marquardt over the control points, γ and every foot.

use std::sync::Arc;

use super::equations::Equations;
use super::model::Model;
use super::problem::{Problem, Residuals, Term};
use super::side::Gamma;
use crate::{FitMethod, Result, host, memory};

const FIRST_DAMPING: f64 = 1e-4;
const LEAST_DAMPING: f64 = 1e-13;
/// After this many refused steps in a row, the damping has grown a millionfold.
const MOST_REFUSALS: usize = 6;
/// A cost of this for each unit of weight is rounding.
const NEGLIGIBLE: f64 = 1e-30;
const MOST_RESTORATIONS: usize = 30;

/// When a solve ends.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Effort {
    /// The most steps, those that the model has taken included.
    pub steps: usize,
    /// It has converged when a step gains less than this fraction of the cost.
    pub least_gain: f64,
    /// Above this error, it is given up once its steps slow down.
    pub hopeless: f64,
}

impl Effort {
    pub const fn new(steps: usize, least_gain: f64) -> Self {
        Self { steps, least_gain, hopeless: f64::INFINITY }
    }
}

impl<const N: usize> Problem<'_, N> {
    /// The model after a solve by `method`, whose error the caller is told in lengths of this `unit`.
    pub fn improved(
        &self,
        start: &Model<N>,
        method: FitMethod,
        effort: Effort,
        unit: f64,
    ) -> Result<Model<N>> {
        let model = match method {
            FitMethod::Joint => self.minimise(start, effort)?,
            FitMethod::Alternating => self.alternate(start, effort)?,
            FitMethod::Linear => start.clone(),
        };
        host::report_error(self.rms(&model) * unit).map(|()| model)
    }

    /// Lowers the cost from `start`. The damping follows the gain ratio, by the rule in Nielsen,
    /// "Damping parameter in Marquardt's method".
    pub fn minimise(&self, start: &Model<N>, effort: Effort) -> Result<Model<N>> {
        let mut model = self.with_free_gammas(start)?;
        let (mut cost, mut damping) = (self.cost(&model)?, FIRST_DAMPING);
        let negligible = NEGLIGIBLE * self.total_weight();
        model.converged = cost <= negligible;
        while model.steps < effort.steps && !model.converged && !self.monitor.is_exhausted() {
            let mut accepted = None;
            self.monitor.outlook.trial(|| {
                let (equations, places) = (Equations::new(self, &model)?, model.places()?);
                for refusals in 1..=MOST_REFUSALS {
                    if let Some(step) = equations.step(damping)? {
                        let trial = self.projected(step.net, &places)?;
                        let trial_cost = self.cost(&trial)?;
                        let gain = cost - trial_cost;
                        if gain > 0.0 {
                            let ratio = (gain / step.predicted_gain).clamp(0.0, 1.0);
                            damping *= (1.0 - (2.0 * ratio - 1.0).powi(3)).max(0.1);
                            accepted = Some((trial, trial_cost, gain.max(step.predicted_gain)));
                            break;
                        }
                        if (0.0..effort.least_gain * cost).contains(&step.predicted_gain) {
                            break;
                        }
                    }
                    damping *= f64::from(2 << refusals);
                }
                Result::Ok(())
            })?;
            let Some((trial, trial_cost, promise)) = accepted else {
                model.converged = true;
                break;
            };
            (cost, damping) = (trial_cost, damping.max(LEAST_DAMPING));
            // An error that is far above what is wanted is not worth the last gains.
            let is_hopeless = promise < cost && self.rms(&trial) > effort.hopeless;
            let converged = is_hopeless || promise < effort.least_gain * cost || cost <= negligible;
            model = Model { steps: model.steps + 1, converged, ..trial };
        }
        Ok(model)
    }

    /// The model with a γ of its own for each control point, where those are unknowns.
    pub(super) fn with_free_gammas(&self, model: &Model<N>) -> Result<Model<N>> {
        let (mut model, side) = (model.clone(), &model.net.sides[0]);
        if self.gamma[0] == Gamma::Local && side.gammas.len() == 1 {
            model.net.sides[0].gammas = Arc::new(memory::filled(side.gamma(), side.count)?);
        }
        Ok(model)
    }

    /// The nearest model whose `requirements` are zero, if Newton's method finds one. No γ of the problem may be free.
    pub fn meeting(&self, start: &Model<N>, requirements: &dyn Term<N>) -> Result<Model<N>> {
        let measured = |model: &Model<N>| -> Result<Residuals> {
            let mut residuals = Residuals::default();
            requirements.add_residuals(model, &mut residuals).map(|()| residuals)
        };
        let (equations, places) = (Equations::new(self, start)?, start.places()?);
        let (mut model, mut residuals) = (start.clone(), measured(start)?);
        for _ in 0..MOST_RESTORATIONS {
            let net = equations.meeting(&model.net, &residuals)?;
            let trial = Model { net, ..start.clone() };
            let (before, after) = (residuals.sum_of_squares(), measured(&trial)?);
            // Far from the solution a Newton step may lose, but near it only rounding stops it.
            if after.sum_of_squares() >= 0.25 * before && before < 1e-18 {
                break;
            }
            (model, residuals) = (trial, after);
        }
        let feet = self.projected(model.net.clone(), &places)?.feet;
        Ok(Model { feet, ..model })
    }
}
