//! A finished candidate against all of the data, of which its search may have seen only a part.

use super::judge::PARTS;
use super::solve::{Fitter, map_of};
use super::task::Goal;
use crate::fit::engine::{Candidate, Model, Problem};
use crate::{Result, memory};

/// A point that is left out of the samples joins them above this excess, once any misses.
const NEAR_MISS: f64 = 0.9;
/// A curve that is this many allowances from the reference is another shape.
const ASTRAY: f64 = 3.0;

impl Fitter<'_> {
    /// The candidate with a foot for each point of the data. They keep their order, unless noise has
    /// jumbled the points by more than the tolerance.
    pub fn on_all_data(&self, candidate: &Candidate<1>) -> Result<Model<1>> {
        let task = self.task;
        if self.samples.len() == task.data.points.len() {
            let pairs = candidate.samples.iter().zip(candidate.model.feet.iter());
            let feet = memory::collected(pairs.filter(|pair| pair.0.is_data).map(|pair| *pair.1))?;
            return Ok(Model { feet: feet.into(), ..candidate.model.clone() });
        }
        let (mut problem, places) = self.whole(candidate)?;
        let model = problem.projected(candidate.model.net.clone(), &places)?;
        if task.goal != Goal::Tolerance || !self.is_jumbled() || problem.excesses(&model).all(|excess| excess <= 1.0) {
            return Ok(model);
        }
        drop(model);
        problem.is_ordered = false;
        problem.projected(candidate.model.net.clone(), &places)
    }

    /// Whether the noise is large enough to swap neighbours along the curve.
    fn is_jumbled(&self) -> bool {
        let data = self.task.data;
        !self.task.options.keep_order && 8.0 * data.noise * data.points.len() as f64 > self.length
    }

    /// The problem of all the data, and where its feet are about.
    fn whole(&self, candidate: &Candidate<1>) -> Result<(Problem<'_, 1>, Vec<[f64; 1]>)> {
        let (task, map) = (self.task, map_of(candidate)?);
        let mut problem = Problem::new(task.all_samples()?, task.data.dimension, task.monitor);
        let mut places = memory::with_capacity(problem.samples.len())?;
        for range in task.monitor.chunks(problem.samples.len(), 40) {
            let samples = problem.samples[range?].iter();
            places.extend(samples.map(|sample| if sample.is_held[0] { sample.start } else { [map.at(sample.start[0])] }));
        }
        for anchor in task.anchors.iter().filter(|anchor| anchor.has_conditions()) {
            problem.samples[anchor.index].is_held = [true];
        }
        Ok((problem, places))
    }

    /// If a point misses the tolerance, adds the worst of each run to the samples, and says so.
    pub fn add_misses(&mut self, candidate: &Candidate<1>) -> Result<bool> {
        let task = self.task;
        if task.goal != Goal::Tolerance || self.samples.len() == task.data.points.len() {
            return Ok(false);
        }
        let (mut problem, places) = self.whole(candidate)?;
        problem.is_ordered = !self.is_jumbled();
        let model = problem.projected(candidate.model.net.clone(), &places)?;
        let excesses = memory::collected(problem.excesses(&model))?;
        drop((problem, places, model));
        if excesses.iter().all(|&excess| excess <= 1.0) {
            return Ok(false);
        }
        let mut samples = memory::copied(&self.samples)?;
        for (j, run) in self.samples.iter().enumerate() {
            let end = self.samples.get(j + 1).map_or(excesses.len(), |next| next.source as usize);
            task.monitor.work(4 * end.saturating_sub(run.source as usize))?;
            let worst = (run.source as usize..end).max_by(|&a, &b| excesses[a].total_cmp(&excesses[b]));
            let Some(k) = worst.filter(|&k| excesses[k] > NEAR_MISS) else { continue };
            let mut sample = task.sample(k);
            if sample.start == run.start {
                // It was seen, and its foot among all the points is a little worse.
                samples[j].allowance *= NEAR_MISS / excesses[k];
            } else {
                (sample.weight, sample.source) = (sample.weight.max(0.5 * run.weight), run.source);
                memory::push(&mut samples, sample)?;
            }
        }
        samples.sort_by(|a, b| a.start[0].total_cmp(&b.start[0]));
        self.samples = samples;
        Ok(true)
    }

    /// What makes the candidate another shape than the data's, and the point of the data nearest to that.
    pub fn flaw(&self, candidate: &Candidate<1>) -> Result<Option<(usize, &'static str)>> {
        let (task, pairs) = (self.task, candidate.samples.iter().zip(candidate.model.feet.iter()));
        if matches!(task.goal, Goal::Count(_)) {
            return Ok(None);
        }
        if let Some(&[t, _]) = self.new_crossings(candidate, PARTS.1)?.first() {
            let near = candidate.model.feet.partition_point(|foot| foot.at[0] < t).saturating_sub(1);
            return Ok(Some((candidate.samples[near].source as usize, "crosses itself")));
        }
        let most = if task.options.polyline { 1.0 } else { ASTRAY };
        let mut between = pairs.filter(|(sample, _)| !sample.is_data);
        let astray = between.find(|(sample, foot)| foot.miss.norm() > most * sample.allowance);
        Ok(astray.map(|(sample, _)| (sample.source as usize, "leaves the data")))
    }
}
