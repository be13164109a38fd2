//! The closest net of given counts.

use super::search::Planner;
use super::solve::Run;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Band, Effort, Model, Side, follow_error};
use crate::surface::for_both;
use crate::{FitMethod, Result};

const FINAL: Effort = Effort::new(200, 3e-3);
/// About the steps that all the starts take together.
const USUAL_STEPS: f64 = 24.0;
/// The γ that a Bézier base also starts from. Next to 1 the cost has local minima.
const SECOND_GAMMA: f64 = 0.6;

impl Planner<'_> {
    pub fn with_counts(&self, counts: [usize; 2]) -> Result<Model<2>> {
        let (task, options) = (self.task, self.task.options);
        let solved = |sides: [Side; 2], near: Option<&Model<2>>, most: f64, effort: Effort| {
            let run = Run {
                samples: &self.samples,
                near,
                scales: (0.0, most),
                frees_gamma: [true; 2],
                effort,
            };
            task.solve(sides, run).map(|(problem, model)| (problem.rms(&model), model))
        };
        let uniform = for_both(|axis| task.uniform(axis, task.degree(axis), counts[axis]))?;
        task.monitor.plan(USUAL_STEPS, Band::of(&uniform).step_work(self.samples.len(), 3));
        let other = for_both(|axis| match &uniform[axis] {
            side if side.is_bezier()
                && side.count > 3
                && task.held_gamma(axis).is_none()
                && options.method != FitMethod::Linear =>
            {
                Ok(side.with_gamma(SECOND_GAMMA))
            }
            side => self.following(axis, side),
        })?;
        let is_same = (0..2).all(|axis| {
            other[axis].breaks == uniform[axis].breaks && other[axis].gammas == uniform[axis].gammas
        });
        let trial = Effort { steps: 8, ..FINAL };
        let mut best = solved(uniform, None, 1.0, trial)?;
        if !is_same && !task.monitor.is_exhausted() {
            best = unless_degenerate(solved(other, None, 1.0, trial))?
                .filter(|other| other.0 < 0.95 * best.0)
                .unwrap_or(best);
        }
        let most = options.max_iterations.unwrap_or(FINAL.steps);
        let best = follow_error(
            best,
            |best| best.0,
            |(_, model), scale, steps| {
                let is_done = model.steps >= most || task.monitor.is_exhausted();
                if is_done || options.method == FitMethod::Linear {
                    return Ok(None);
                }
                let effort = Effort { steps: steps.min(most - model.steps), ..FINAL };
                let next =
                    unless_degenerate(solved(model.net.sides.clone(), Some(model), scale, effort))?;
                Ok(next.map(|(rms, next)| (rms, Model { steps: next.steps + model.steps, ..next })))
            },
        )?;
        let model = self.on_all_data(&best.1)?;
        // With held parameters, one solve also settles what the last step of γ has left.
        if self.is_thinned || task.layout.relief.is_some() {
            self.refitted(&model)
        } else {
            Ok(model)
        }
    }
}
