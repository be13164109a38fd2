//! A finished candidate against all of the data, of which its search may have seen only a part.

use std::sync::Arc;

use super::fitter::{Fitter, map_of, places};
use super::judge::PARTS;
use super::output::hausdorff_distance;
use super::task::Goal;
use crate::fit::engine::{Candidate, Foot, Model, Problem};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A point that is left out of the samples joins them above this excess, once any misses.
const NEAR_MISS: f64 = 0.9;
/// The stations in each span of a close look, and the excess that it lets pass between the points.
pub(super) const DENSE_STATIONS: usize = 20;
const BETWEEN: f64 = 1.2;
/// Points keep their order if that takes no more than this fraction of the tolerance.
const MOST_LAG: f64 = 0.9;
/// The points that are projected at once, so that they stay in the cache, and those seen beyond.
const BATCH: (usize, usize) = (4096, 512);
/// A curve that is this many allowances from the reference is another shape.
const ASTRAY: f64 = 3.0;

impl Fitter<'_> {
    /// The candidate with a foot for each point of the data. They keep their order, unless noise has
    /// jumbled the points by more than the tolerance, which it then says.
    pub fn on_all_data(&self, candidate: &Candidate<1>) -> Result<(Model<1>, bool)> {
        let task = self.task;
        if self.samples.len() == task.data.points.len() {
            let feet = memory::collected(
                candidate.pairs().filter(|pair| pair.0.is_data).map(|pair| *pair.1),
            )?;
            return Ok((Model { feet: feet.into(), ..candidate.model.clone() }, false));
        }
        let is_same = |last: &Model<1>| Arc::ptr_eq(&last.net.points, &candidate.model.net.points);
        if let Some((last, is_jumbled)) = self.whole.take().filter(|last| is_same(&last.0)) {
            return Ok((Model { feet: last.feet, ..candidate.model.clone() }, is_jumbled));
        }
        let may_jumble = task.goal == Goal::Tolerance
            && task.data.noise > 0.0
            && !task.options.keep_order
            && !task.holds_parameters();
        let (map, count) = (map_of(candidate)?, task.data.points.len());
        let (mut feet, mut is_jumbled) = (memory::with_capacity::<Foot<1>>(count)?, false);
        while feet.len() < count {
            // Each batch starts at the last foot, and looks ahead of those that it keeps.
            let (first, known) = (feet.len().saturating_sub(1), feet.len().min(1));
            let range = first..count.min(first + BATCH.0 + BATCH.1);
            let mut problem = Problem::new(task.samples(range)?, task.data.dimension, task.monitor);
            let mut places = places(&problem.samples, &map)?;
            task.monitor.work(40 * places.len() + task.anchors.len())?;
            let held = task.conditions().filter_map(|anchor| anchor.index.checked_sub(first));
            for k in held.chain([0]).filter(|&k| k < places.len()) {
                problem.samples[k].is_held = [true];
            }
            places[0] = feet.last().map_or(places[0], |foot| foot.at);
            problem.is_ordered = !is_jumbled;
            let batch = problem.projected(candidate.model.net.clone(), &places)?.feet;
            feet.extend(batch.iter().take(BATCH.0).skip(known));
            let lags = |k: usize| {
                feet[k].miss.norm() > task.tolerance && self.lag(k, feet[k].miss) > MOST_LAG
            };
            if may_jumble && !is_jumbled && (first..feet.len()).any(lags) {
                is_jumbled = true;
                feet.clear();
            }
        }
        Ok((Model { feet: feet.into(), ..candidate.model.clone() }, is_jumbled))
    }

    /// The part of the `miss` of point `k` that is along the data, in tolerances. Order alone causes it.
    fn lag(&self, k: usize, miss: Vec3) -> f64 {
        let along = self.chord_at(self.task.data.start[k]);
        along.try_normalize(0.0).map_or(0.0, |along| along.dot(&miss).abs() / self.task.tolerance)
    }

    /// Whether the candidate also keeps to the reference between the stations that its search saw.
    pub fn holds_between(&self, candidate: &Candidate<1>) -> Result<bool> {
        let (task, map) = (self.task, map_of(candidate)?);
        let mut samples =
            self.samples_for(&candidate.sides()[0], &map, self.scale, DENSE_STATIONS)?;
        samples.retain(|sample| sample.is_data == sample.is_held[0] || task.holds_parameters());
        let problem = Problem::new(samples, task.data.dimension, task.monitor);
        let model =
            problem.projected(candidate.model.net.clone(), &places(&problem.samples, &map)?)?;
        let most = if task.options.polyline { 1.0 } else { BETWEEN };
        Ok(problem
            .excesses(&model)
            .zip(&problem.samples)
            .all(|(excess, sample)| sample.is_data || excess <= most))
    }

    /// If the curve leaves a polyline between all the stations, tightens them, and says so.
    pub fn tighten_to_polyline(&mut self, candidate: &Candidate<1>) -> Result<bool> {
        let task = self.task;
        if !task.options.polyline || task.goal != Goal::Tolerance {
            return Ok(false);
        }
        let (model, _) = self.on_all_data(candidate)?;
        let t = task.monitor.mapped(model.feet.len(), |k| model.feet[k].at[0])?;
        let excess = hausdorff_distance(task, &model, &t)?.0 / task.tolerance;
        if excess > 1.0 {
            self.scale *= NEAR_MISS.min(1.0 / excess);
        }
        Ok(excess > 1.0)
    }

    /// If a point misses the tolerance, adds the worst of each run to the samples, and says so.
    pub fn add_misses(&mut self, candidate: &Candidate<1>) -> Result<bool> {
        let task = self.task;
        if task.goal != Goal::Tolerance || self.samples.len() == task.data.points.len() {
            return Ok(false);
        }
        let (model, is_jumbled) = self.on_all_data(candidate)?;
        let excesses = task
            .monitor
            .mapped(model.feet.len(), |k| model.feet[k].miss.norm() / task.sample(k).allowance)?;
        if excesses.iter().all(|&excess| excess <= 1.0) {
            self.whole.set(Some((model, is_jumbled)));
            return Ok(false);
        }
        let mut samples = memory::copied(&self.samples)?;
        for (j, run) in self.samples.iter().enumerate() {
            let end = self.samples.get(j + 1).map_or(excesses.len(), |next| next.source as usize);
            task.monitor.work(4 * end.saturating_sub(run.source as usize))?;
            let worst =
                (run.source as usize..end).max_by(|&a, &b| excesses[a].total_cmp(&excesses[b]));
            let Some(k) = worst.filter(|&k| excesses[k] > NEAR_MISS) else { continue };
            let mut sample = task.sample(k);
            if sample.start == run.start {
                // It was seen, and its foot among all the points is a little worse.
                samples[j].allowance *= NEAR_MISS / excesses[k];
            } else {
                (sample.weight, sample.source) = (sample.weight.max(0.5 * run.weight), run.source);
                let lag =
                    if is_jumbled { 0.0 } else { self.lag(k, model.feet[k].miss).min(MOST_LAG) };
                sample.allowance *= (1.0 - lag * lag).sqrt();
                memory::push(&mut samples, sample)?;
            }
        }
        samples.sort_by(|a, b| a.start[0].total_cmp(&b.start[0]));
        self.samples = samples;
        Ok(true)
    }

    /// What makes the candidate another shape than the data's, and the point of the data nearest to that.
    pub fn flaw(&self, candidate: &Candidate<1>) -> Result<Option<(usize, &'static str)>> {
        let (task, pairs) = (self.task, candidate.pairs());
        if matches!(task.goal, Goal::Count(_)) {
            return Ok(None);
        }
        // Where noisy data crosses itself, it cannot say how often.
        let is_unsure =
            task.data.noise > 0.0 && self.crossings.as_ref().is_some_and(|known| !known.is_empty());
        if let Some(&[t, _]) =
            self.new_crossings(candidate, PARTS.1)?.first().filter(|_| !is_unsure)
        {
            let near =
                candidate.model.feet.partition_point(|foot| foot.at[0] < t).saturating_sub(1);
            return Ok(Some((candidate.samples[near].source as usize, "crosses itself")));
        }
        let most = if task.options.polyline { 1.0 } else { ASTRAY };
        let mut between = pairs.filter(|(sample, _)| !sample.is_data);
        let astray = between.find(|(sample, foot)| foot.miss.norm() > most * sample.allowance);
        Ok(astray.map(|(sample, _)| (sample.source as usize, "leaves the data")))
    }
}
