//! One candidate of a search, on as much of the data as it needs.

use std::rc::Rc;

use super::judge::{neighbours, raise};
use super::limits::{MAX_SURFACE_FIT_POINTS, check_size};
use super::samples::Subsampling;
use super::solve::{Run, Task};
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Candidate, Effort, Model, Problem, Sample, Search, Side};
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::{Result, memory};

/// What a candidate of a search gets.
const SEARCH: Effort = Effort::new(3, 0.03);
/// A small net gets this many steps over its count, since its feet have far to slide.
const SMALL_NET_WORK: usize = 400;
/// The excess of a span with a fold. Any net that misses its tolerance is worse.
const FOLDED: f64 = 1.0;
const REWEIGHTINGS: usize = 4;
/// Thinned data has at least this many samples for each control point.
pub(super) const SAMPLES_PER_POINT: usize = 6;

pub(super) struct Planner<'a> {
    pub task: &'a Task<'a>,
    /// The data, thinned to about `cells`, and then those of its points that a thinned fit missed.
    pub samples: Vec<Sample<2>>,
    pub cells: usize,
    /// Empty unless the search may stop at noise.
    pub neighbours: Vec<usize>,
    /// The most control points along each direction, beyond the task's own limits.
    pub most: [usize; 2],
    /// The bounds of the error that the fairness is weighed against.
    pub scales: (f64, f64),
}

impl Search<2> for Planner<'_> {
    fn monitor(&self) -> &Monitor<'_> {
        self.task.monitor
    }

    fn candidate(
        &self,
        sides: [Side; 2],
        near: Option<&Candidate<2>>,
    ) -> Result<Option<Candidate<2>>> {
        let (task, options) = (self.task, self.task.options);
        let is_changed =
            |axis: usize| near.is_some_and(|near| near.sides()[axis].count != sides[axis].count);
        if (0..2).any(|axis| options.exact_count(axis).is_some() && is_changed(axis)) {
            return Ok(None);
        }
        // With a control point to each line, only knots that follow the lines pass through them all.
        let is_full = |axis: usize| {
            task.parametrisation.lines(axis).is_some_and(|lines| lines.len() <= sides[axis].count)
        };
        let spread = for_both(|axis| {
            if is_full(axis) { self.following(axis, &sides[axis]) } else { Ok(sides[axis].clone()) }
        })?;
        let run = Run {
            samples: &self.samples,
            near: near.filter(|_| !(is_full(0) && is_full(1))).map(|near| &near.model),
            scales: self.scales,
            frees_gamma: sides.each_ref().map(Side::is_bezier),
            effort: Effort {
                steps: (SMALL_NET_WORK / (sides[0].count * sides[1].count)).clamp(SEARCH.steps, 12),
                ..SEARCH
            },
        };
        let Some((mut problem, model)) = unless_degenerate(task.solve(spread, run))? else {
            return Ok(None);
        };
        let (mut model, mut excess) = self.levelled(&mut problem, model)?;
        let passes = |excess: &[Vec<f64>; 2]| excess.iter().flatten().all(|&excess| excess <= 1.0);
        let mut folds = if passes(&excess) { task.folds(&model.net)? } else { Vec::new() };
        if !folds.is_empty()
            && let Some(stiff) = task.unfolded(&mut problem, &model, &folds)?
        {
            let (stiff, own) = self.levelled(&mut problem, stiff)?;
            if passes(&own) {
                (folds, model, excess) = (task.folds(&stiff.net)?, stiff, own);
            }
        }
        // With more knots there, the stiff net may pass.
        let flawed = FOLDED + 1e-3 * (folds.len() as f64).ln_1p();
        folds.into_iter().for_each(|place| raise(&mut excess, &model.net, place, |_| flawed));
        Ok(Some(Candidate { samples: problem.samples, model, excess }))
    }

    fn marks(&self, axis: usize) -> &[f64] {
        self.task.parametrisation.lines(axis).unwrap_or(&[])
    }

    fn room(&self, sides: &[Side; 2], axis: usize) -> usize {
        let (task, options) = (self.task, self.task.options);
        let useful = match (task.parametrisation.lines(axis), task.input.grid) {
            (Some(lines), _) => lines.len(),
            // Lines that the caller's parameters bend may need more, if only to meet a tolerance.
            (None, Some(grid)) if options.tolerance.is_none() => grid[axis],
            (None, _) => usize::MAX,
        };
        let in_all = match self.is_thinned() {
            true => self.samples.len() / SAMPLES_PER_POINT,
            false => 8 * self.samples.len() + 64,
        };
        let most = options.point_count[axis].unwrap_or(usize::MAX).min(useful).min(self.most[axis]);
        let most = most
            .min(in_all.min(MAX_SURFACE_FIT_POINTS) / sides[1 - axis].count)
            .min(2 * sides[axis].count);
        let is_allowed = |count: &usize| {
            let mut counts = sides.each_ref().map(|side| side.count);
            counts[axis] = *count;
            check_size(counts, sides.each_ref().map(|side| side.form.degree), task.samples.len())
                .is_ok()
        };
        (sides[axis].count..=most)
            .rev()
            .find(is_allowed)
            .map_or(0, |count| count - sides[axis].count)
    }
}

impl Planner<'_> {
    /// The model with its largest errors lowered, and the excess of each span.
    fn levelled(
        &self,
        problem: &mut Problem<2>,
        model: Model<2>,
    ) -> Result<(Model<2>, [Vec<f64>; 2])> {
        let task = self.task;
        let improve = |problem: &Problem<2>, model: &Model<2>| {
            task.improved(problem, model, Effort { steps: model.steps + 1, ..SEARCH })
        };
        let rounds = if task.is_joint(problem, &model) { REWEIGHTINGS } else { 0 };
        let model = problem.reweighted(model, rounds, improve)?;
        let excess = task.excess(problem, &model, &self.neighbours)?;
        Ok((model, excess))
    }

    pub fn thin(&mut self, cells: usize) -> Result<()> {
        let task = self.task;
        self.samples =
            Subsampling::new(cells, task.aspect()).thinned(&task.samples, task.monitor)?;
        self.cells = cells;
        if task.options.tolerance.is_none() {
            self.neighbours = neighbours(task, &self.samples)?;
        }
        Ok(())
    }

    pub fn is_thinned(&self) -> bool {
        self.task.samples.len() > 2 * self.cells
    }

    /// `side` with about as many distinct parameters of the samples in each span.
    pub fn following(&self, axis: usize, side: &Side) -> Result<Side> {
        if side.is_bezier() {
            return Ok(side.clone());
        }
        if let Some(lines) = self.task.parametrisation.lines(axis) {
            return side.following(side.count, &[], lines);
        }
        let mut marks = memory::collected(
            self.samples.iter().map(|sample| sample.start[axis]).chain([0.0, 1.0]),
        )?;
        self.task.monitor.work(50 * marks.len())?;
        marks.sort_unstable_by(f64::total_cmp);
        marks.dedup_by(|a, b| *a - *b < 1e-9);
        side.following(side.count, &[], &marks)
    }

    pub fn on_all_data(&self, model: &Model<2>) -> Result<Model<2>> {
        let task = self.task;
        if self.samples.len() >= task.samples.len() && !self.is_thinned() {
            let feet = memory::copied(&model.feet[..task.samples.len()])?;
            return Ok(Model { feet: feet.into(), ..model.clone() });
        }
        let mut feet = memory::with_capacity(task.samples.len())?;
        for samples in task.samples.chunks(1 << 14) {
            let problem = Problem::new(memory::copied(samples)?, 3, task.monitor);
            let (net, places) = (model.net.clone(), problem.starts()?);
            let part = if task.options.keeps_parameters() {
                problem.placed(net, &places)
            } else {
                // A foot that has far to go may stop short, and pass for a miss.
                let near = problem.projected(net, &places)?;
                match near.feet.iter().any(|foot| foot.miss.norm() > task.tolerance) {
                    true if task.options.tolerance.is_some() => {
                        problem.projected(near.net.clone(), &near.places()?)
                    }
                    _ => Ok(near),
                }
            };
            feet.extend_from_slice(&part?.feet);
        }
        Ok(Model { feet: feet.into(), ..model.clone() })
    }

    /// One linear solve on all the data, at the feet of `near`.
    pub fn refitted(&self, near: &Model<2>) -> Result<Model<2>> {
        let effort = Effort { steps: 0, ..SEARCH };
        let run = Run {
            samples: &self.task.samples,
            near: Some(near),
            scales: (0.0, 1.0),
            frees_gamma: [false; 2],
            effort,
        };
        let model = self.task.solve(near.net.sides.clone(), run)?.1;
        let mut feet = Rc::unwrap_or_clone(model.feet);
        feet.truncate(self.task.samples.len());
        Ok(Model { net: model.net, feet: feet.into(), ..near.clone() })
    }
}
