//! One candidate of a search, on as much of the data as it needs.

use std::sync::Arc;

use super::judge::{neighbours, raise};
use super::limits::{MAX_SURFACE_FIT_POINTS, check_size};
use super::samples::Subsampling;
use super::solve::Run;
use super::task::Task;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Candidate, Effort, Model, Problem, Sample, Search, Side};
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::{Result, memory};

/// What a candidate of a search gets.
const SEARCH: Effort = Effort::new(3, 0.03);
/// A small net gets this many steps over its count, since its feet have far to slide.
const SMALL_NET_WORK: usize = 400;
/// The excess of a span with a flaw. Any net that misses its tolerance is worse.
const FLAWED: f64 = 1.0;
const REWEIGHTINGS: usize = 4;
const REPAIRS: usize = 7;
/// A surface strays where it is this many times further from its scan than a sample may be.
const FAR_POINT: f64 = 1.2;
/// Thinned data has at least this many samples for each control point.
pub(super) const SAMPLES_PER_POINT: usize = 12;

pub(super) struct Planner<'a> {
    pub task: &'a Task<'a>,
    /// The data, thinned to about `cells`, and then the `misses` of thinned fits.
    pub samples: Vec<Sample<2>>,
    pub cells: usize,
    pub is_thinned: bool,
    /// What is added to the allowance of each sample that is no data.
    pub doubt: f64,
    pub misses: Vec<Sample<2>>,
    /// Whether the search ends where only noise is left...
    pub stops_at_noise: bool,
    /// ... for which each data sample has its nearest.
    pub neighbours: Vec<usize>,
    /// The standard deviation of a noise that made it give up the tolerance.
    pub noise: Option<f64>,
    /// The most control points along each direction, beyond the task's own limits.
    pub most: [usize; 2],
    /// The bounds of the error that the fairness is weighed against.
    pub scales: (f64, f64),
}

impl Search<2> for Planner<'_> {
    fn monitor(&self) -> &Monitor {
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
            let is_plain = task.layout.courses[axis].creases.is_empty() && !self.has_spare_knots();
            is_plain && self.line_count(axis).is_some_and(|lines| lines <= sides[axis].count)
        };
        let spread = for_both(|axis| {
            if is_full(axis) { self.following(axis, &sides[axis]) } else { Ok(sides[axis].clone()) }
        })?;
        // The weights that have equidistributed the errors so far are a good start. In full, they would make a finer
        // net chase the peaks of noise.
        let mut samples = memory::copied(&self.samples)?;
        for (sample, old) in samples
            .iter_mut()
            .zip(near.filter(|_| options.is_scan()).map_or(&[][..], |near| &near.samples))
        {
            sample.weight = (sample.weight * old.weight).sqrt();
        }
        let run = Run {
            samples: &samples,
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
        let best = self.repaired(&mut problem, model)?;
        Ok(Some(best))
    }

    fn marks(&self, axis: usize) -> &[f64] {
        self.task.layout.lines(axis).unwrap_or(&[])
    }

    fn room(&self, sides: &[Side; 2], axis: usize) -> usize {
        let (task, options) = (self.task, self.task.options);
        let course = &task.layout.courses[axis];
        let useful = match (self.line_count(axis), task.input.grid) {
            _ if course.is_ruled => 0,
            (Some(lines), _) if self.has_spare_knots() || !course.creases.is_empty() => {
                2 * lines + course.creases.len() * sides[axis].width()
            }
            (Some(lines), _) => lines,
            // Lines that the caller's parameters bend may need more, if only to meet a tolerance.
            (None, Some(grid)) if options.tolerance.is_none() => grid[axis],
            (None, _) => usize::MAX,
        };
        let in_all = self.capacity();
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
    /// The most control points on these cells. A scan grows by stages even if all of it is in use, so that
    /// its noise shows before a net follows that.
    pub fn capacity(&self) -> usize {
        let (stage, all) = (self.cells / SAMPLES_PER_POINT, 8 * self.samples.len() + 64);
        match (self.is_thinned, self.task.options.is_scan()) {
            (true, _) => self.samples.len() / SAMPLES_PER_POINT,
            (false, true) => stage.min(all),
            (false, false) => all,
        }
    }

    /// Whether a grid may get more control points than lines. The parameters of a height field cannot
    /// slide, so nothing else keeps it from ringing beside a step.
    fn has_spare_knots(&self) -> bool {
        let task = self.task;
        task.layout.relief.is_some()
            && !self.stops_at_noise
            && task.samples.len() > task.data().len()
    }

    /// How many distinct lines of a grid cross `axis`.
    pub fn line_count(&self, axis: usize) -> Option<usize> {
        let course = &self.task.layout.courses[axis];
        course.lines.as_ref().map(|lines| lines.len() - usize::from(course.closed))
    }

    /// The candidate from a solved `model`. If its samples pass, its flaws are repaired while they still do.
    fn repaired(&self, problem: &mut Problem<2>, mut model: Model<2>) -> Result<Candidate<2>> {
        let (task, mut best) = (self.task, None::<Candidate<2>>);
        for round in 0..=REPAIRS {
            let (equidistributed, excess) = self.equidistributed(problem, model)?;
            let mut own = Candidate {
                samples: memory::copied(&problem.samples)?,
                model: equidistributed,
                excess,
            };
            if !own.passes() {
                return Ok(best.unwrap_or(own));
            }
            let flaws = task
                .flaws((&own.samples, &own.model), (!self.stops_at_noise).then_some(FAR_POINT))?;
            // With more knots there, it may be repaired.
            let flawed = FLAWED + 1e-3 * (flaws.count() as f64).ln_1p();
            flaws
                .places()
                .for_each(|place| raise(&mut own.excess, &own.model.net, place, |_| flawed));
            let is_last = own.passes() || round == REPAIRS;
            model = if is_last {
                own.model.clone()
            } else {
                task.repaired(problem, &own.model, &flaws)?
            };
            best = Some(match best {
                Some(best) => best.or_closer(own),
                None => own,
            });
            if is_last {
                break;
            }
        }
        best.ok_or_else(|| error!(Degenerate, "the data does not determine a surface"))
    }

    /// The model with its largest errors lowered, and the excess of each span.
    fn equidistributed(
        &self,
        problem: &mut Problem<2>,
        model: Model<2>,
    ) -> Result<(Model<2>, [Vec<f64>; 2])> {
        let task = self.task;
        let improve = |problem: &Problem<2>, model: &Model<2>| {
            task.improved(problem, model, Effort { steps: model.steps + 1, ..SEARCH })
        };
        let rounds =
            if task.is_joint(problem, &model) || task.options.is_scan() { REWEIGHTINGS } else { 0 };
        let model = if task.layout.is_parametrised() {
            task.resettled(&problem.samples, model)?
        } else {
            model
        };
        let model = problem.reweighted(model, rounds, improve)?;
        let excess = task.excess(problem, &model, &self.neighbours)?;
        Ok((model, excess))
    }

    pub fn thin(&mut self, cells: usize) -> Result<()> {
        let task = self.task;
        self.samples =
            Subsampling::new(cells, task.aspect()).one_of_each(&task.samples, task.monitor)?;
        // A parametrisation may cover little of its rectangle.
        let fraction =
            if task.layout.is_parametrised() { self.samples.len().max(cells / 4) } else { cells };
        (self.cells, self.is_thinned) = (cells, task.samples.len() > 2 * fraction);
        if !self.is_thinned {
            self.samples = memory::copied(&task.samples)?;
        }
        for sample in self.samples.iter_mut().filter(|sample| !sample.is_data) {
            sample.allowance += self.doubt;
        }
        if self.stops_at_noise {
            let data = self.samples.partition_point(|sample| sample.is_data);
            self.neighbours = neighbours(task, &self.samples[..data])?;
        }
        if self.is_thinned {
            memory::reserve(&mut self.samples, self.misses.len())?;
            self.samples.extend(&self.misses);
        }
        Ok(())
    }

    /// `side` with about as many distinct parameters of the samples in each span.
    pub fn following(&self, axis: usize, side: &Side) -> Result<Side> {
        if side.is_bezier() || self.task.layout.is_parametrised() {
            return Ok(side.clone());
        }
        if let Some(lines) = self.task.layout.lines(axis) {
            return side.following(side.count, &self.task.layout.courses[axis].creases, lines);
        }
        let mut marks = memory::collected(
            self.samples.iter().map(|sample| sample.start[axis]).chain([0.0, 1.0]),
        )?;
        self.task.monitor.work(50 * marks.len())?;
        marks.sort_unstable_by(f64::total_cmp);
        marks.dedup_by(|a, b| *a - *b < 1e-9);
        side.following(side.count, &[], &marks)
    }

    /// A `model` of these samples with a foot for each of the task's.
    pub fn on_all_data(&self, model: &Model<2>) -> Result<Model<2>> {
        let task = self.task;
        if self.samples.len() == task.samples.len() && !self.is_thinned {
            let feet = memory::copied(&model.feet[..task.samples.len()])?;
            return Ok(Model { feet: feet.into(), ..model.clone() });
        }
        task.carried((&self.samples, model), &task.samples)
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
        let mut feet = Arc::unwrap_or_clone(model.feet);
        feet.truncate(self.task.samples.len());
        Ok(Model { net: model.net, feet: feet.into(), ..near.clone() })
    }
}
