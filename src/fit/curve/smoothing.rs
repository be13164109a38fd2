//! The caller's `smoothing`, such that more of it is never less fair.
//!
//! The base is chosen without it. Its weight then climbs a ladder that is the same for every value,
//! and a rung is taken only if the curve is fairer there, and still within a tolerance.

use super::fairness::Fairness;
use super::fitter::{Fitter, map_of};
use super::judge::PARTS;
use super::solve::{Run, second_differences};
use super::task::Goal;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Candidate, Effort, Model};
use crate::{FitMethod, Result, memory};

const RUNGS_PER_DECADE: f64 = 3.0;
/// The ladder starts at this fraction of the weight at which the bending costs as much as the error.
const FIRST_FRACTION: f64 = 1e-2;
const RUNG: Effort = Effort::new(3, 0.01);

impl Fitter<'_> {
    pub fn smoothed(&self, start: Candidate<1>) -> Result<Candidate<1>> {
        let (task, side) = (self.task, start.sides()[0].clone());
        let options = task.options;
        if options.smoothing == 0.0 || options.method == FitMethod::Linear {
            return Ok(start);
        }
        let misses = start.model.feet.iter().map(|foot| foot.miss.norm_squared());
        let scale = (misses.sum::<f64>() / start.samples.len() as f64).sqrt().max(1e-9);
        let allowed = if task.goal == Goal::Tolerance { task.tolerance } else { scale };
        let map = map_of(&start)?;
        let run = Run::new(&map, allowed, false, RUNG);
        let (mut problem, mut model) = self.solve(side.clone(), run)?;
        if task.pins_ends_last() {
            problem.pins = task.pins(&side)?;
            model = problem.projected(start.model.net.clone(), &model.places()?)?;
        }
        let unit = second_differences(&side, &problem, 1.0)?;
        let bending: f64 = unit.iter().map(|row| row.of(&model.net.points).norm_squared()).sum();
        let first = FIRST_FRACTION * scale * scale * problem.total_weight() / (bending + 1e-30);
        let rung = |weight: f64| (weight.log10() * RUNGS_PER_DECADE + 1e-9).floor() as i32;
        let measure = |model: &Model<1>| {
            Fairness::of(&model.net, self.plane.as_ref(), task.tolerance, task.monitor)
        };
        let (mut fairest, mut rungs) = (measure(&start.model)?, Vec::new());
        for k in rung(first)..=rung(options.smoothing) {
            let factor = 10_f64.powf(0.5 * f64::from(k) / RUNGS_PER_DECADE);
            problem.differences = memory::collected(unit.iter().map(|row| row.scaled(factor)))?;
            let next = self.further(&problem, &Model { steps: 0, ..model.clone() }, RUNG.steps);
            let Some(next) = unless_degenerate(next)? else { break };
            model = Model { steps: start.model.steps, converged: start.model.converged, ..next };
            if options.tolerance.is_some() && problem.excesses(&model).any(|excess| excess > 1.0) {
                break;
            }
            let fairness = measure(&model)?;
            if fairness.is_fairer_than(&fairest) {
                fairest = fairness;
                memory::push(&mut rungs, model.clone())?;
            }
        }
        // The last rung that is also right between the samples, and on all the data.
        while let Some(model) = rungs.pop() {
            let mut samples = memory::copied(&problem.samples)?;
            if options.tolerance.is_none() {
                // The caller has traded closeness away.
                samples.iter_mut().for_each(|sample| sample.allowance = f64::MAX);
            }
            let next = Candidate { samples, model, excess: [memory::copied(&start.excess[0])?] };
            let is_near = || -> Result<bool> {
                Ok(self
                    .on_all_data(&next)?
                    .0
                    .feet
                    .iter()
                    .all(|foot| foot.miss.norm() <= task.tolerance))
            };
            if self.new_crossings(&next, PARTS.1)?.is_empty()
                && (options.tolerance.is_none() || is_near()?)
            {
                return Ok(next);
            }
        }
        Ok(start)
    }
}
