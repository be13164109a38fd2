//! Which nets are tried, and on which samples.

use super::judge::{neighbours, raise};
use super::limits::{MAX_SURFACE_FIT_POINTS, check_size};
use super::samples::Subsampling;
use super::solve::{FIRST_CELLS, Run, Task};
use crate::fit::checks::unless_degenerate;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{
    Candidate, Effort, Model, Problem, Sample, Search, Side, follow_error, grow, prune,
};
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::{FitMethod, Result, memory};

/// A fit stops improving its result after this many multiply-adds, and so many for each data point.
const WORK: (u64, u64) = (30_000_000_000, 40_000);
/// About the work of a usual fit, which is the scale of the progress shown.
const USUAL_WORK: (u64, u64) = (20_000_000, 100_000);
/// What a candidate of a search gets, and what a given net gets at each scale.
const SEARCH: Effort = Effort::new(3, 0.03);
/// A small net gets this many steps over its count, since its feet have far to slide.
const SMALL_NET_WORK: usize = 400;
const FINAL: Effort = Effort::new(200, 3e-3);
/// The fairness is weighed against at least this share of the tolerance.
const LEAST_SCALE: f64 = 0.1;
/// The excess of a span with a fold. Any net that misses its tolerance is worse.
const FOLDED: f64 = 1.0;
const REWEIGHTINGS: usize = 4;
/// Data for which this many points along a Bézier base do not do gets a B-spline base.
const MOST_DEFAULT_BEZIER_POINTS: usize = 12;
/// The γ that a Bézier base also starts from. Next to 1 the cost has local minima.
const SECOND_GAMMA: f64 = 0.6;
/// Thinned data has at least this many samples for each control point.
const SAMPLES_PER_POINT: usize = 6;
const MOST_VERIFICATIONS: usize = 12;

/// The fit that the options ask for, with a foot for each sample of the task.
pub(super) fn fit(task: &Task) -> Result<Model<2>> {
    let work = |(base, each): (u64, u64)| base + each * task.samples.len() as u64;
    task.monitor.grant(work(WORK), work(USUAL_WORK).min(work(WORK) / 8));
    check_counts(task)?;
    let mut planner = Planner {
        task,
        samples: Vec::new(),
        cells: 0,
        neighbours: Vec::new(),
        most: [usize::MAX; 2],
        scales: (LEAST_SCALE * task.tolerance.min(1e-2), 1.0),
    };
    match [0, 1].map(|axis| task.options.exact_count(axis)) {
        [Some(rows), Some(columns)] => {
            planner.thin(FIRST_CELLS.max(2 * SAMPLES_PER_POINT * rows * columns))?;
            planner.with_counts([rows, columns])
        }
        _ => {
            planner.thin(FIRST_CELLS)?;
            planner.search()
        }
    }
}

/// Refuses counts that are more than the data determines.
fn check_counts(task: &Task) -> Result<()> {
    let (input, counts) = (task.input, [0, 1].map(|axis| task.options.exact_count(axis)));
    for_both(|axis| match (counts[axis], input.grid) {
        (Some(count), Some(grid)) if count > grid[axis] => {
            fail!(
                Degenerate,
                "too few data points: point_count is {count}, but the grid has {} lines",
                grid[axis]
            )
        }
        _ => Ok(()),
    })?;
    // The control points over a grid's holes need no data.
    let most = input.kept_count * if input.grid.is_some() { 2 } else { 1 };
    match counts {
        [Some(rows), Some(columns)] if rows * columns > most => fail!(
            Degenerate,
            "too few data points: {} do not determine {rows} x {columns} control points",
            input.kept_count
        ),
        _ => Ok(()),
    }
}

struct Planner<'a> {
    task: &'a Task<'a>,
    /// The data, thinned to about `cells`, and then those of its points that a thinned fit missed.
    samples: Vec<Sample<2>>,
    cells: usize,
    /// Empty unless the search may stop at noise.
    neighbours: Vec<usize>,
    /// The most control points along each direction, beyond the task's own limits.
    most: [usize; 2],
    /// The bounds of the error that the fairness is weighed against.
    scales: (f64, f64),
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
        let c = Candidate { samples: problem.samples, model, excess };
        Ok(Some(c))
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

    fn thin(&mut self, cells: usize) -> Result<()> {
        let task = self.task;
        self.samples =
            Subsampling::new(cells, task.aspect()).thinned(&task.samples, task.monitor)?;
        self.cells = cells;
        if task.options.tolerance.is_none() {
            self.neighbours = neighbours(task, &self.samples)?;
        }
        Ok(())
    }

    fn is_thinned(&self) -> bool {
        self.task.samples.len() > 2 * self.cells
    }

    /// `side` with about as many distinct parameters of the samples in each span.
    fn following(&self, axis: usize, side: &Side) -> Result<Side> {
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

    /// How many control points the data can determine along `axis`, were they spread like it.
    fn line_count(&self, axis: usize) -> usize {
        let input = self.task.input;
        input.grid.map_or(input.kept_count.isqrt().max(2), |grid| grid[axis])
    }

    /// The smallest net that passes, or else the closest.
    fn search(&mut self) -> Result<Model<2>> {
        let (task, options) = (self.task, self.task.options);
        let is_open = [0, 1]
            .map(|axis| options.degree[axis].is_none() && options.point_count[axis].is_none());
        let cubic =
            |axis: usize| is_open[axis].then_some(DEFAULT_DEGREE.min(self.line_count(axis) - 1));
        let mut best = self.grown([0, 1].map(|axis| cubic(axis).or(options.degree[axis])))?;
        let is_small = |axis: usize| {
            !is_open[axis] || best.sides()[axis].count <= 2 * MOST_DEFAULT_BEZIER_POINTS
        };
        if is_open.contains(&true) && best.passes() && (0..2).all(is_small) {
            // A polynomial through nearly every line oscillates between them.
            let most =
                |axis: usize| (3 * self.line_count(axis) / 4).clamp(4, MOST_DEFAULT_BEZIER_POINTS);
            self.most = [0, 1].map(|axis| if is_open[axis] { most(axis) } else { usize::MAX });
            let start = self.first(options.degree)?;
            let bezier = grow(self, start, 2 * best.count())?;
            if bezier.passes() {
                let model = self.finished(bezier)?;
                if model.converged {
                    return Ok(model);
                }
            }
            self.most = [usize::MAX; 2];
            best = self.again(best)?;
        }
        task.monitor.grant_again();
        self.finished(best)
    }

    fn first(&self, degrees: [Option<usize>; 2]) -> Result<Candidate<2>> {
        let (task, options) = (self.task, self.task.options);
        let sides = for_both(|axis| {
            // An edge that is collapsed at each end leaves no point free between just two.
            let least = if task.poles[axis].iter().all(Option::is_some) { 3 } else { 2 };
            let least = degrees[axis].map_or(least.min(self.line_count(axis)), |degree| degree + 1);
            let count = options
                .exact_count(axis)
                .unwrap_or(least.min(options.point_count[axis].unwrap_or(least)));
            self.following(axis, &task.uniform(axis, degrees[axis], count)?)
        })?;
        self.candidate(sides, None)?
            .ok_or_else(|| error!(Degenerate, "the data does not determine a surface"))
    }

    /// The same bases on samples that have changed.
    fn again(&self, best: Candidate<2>) -> Result<Candidate<2>> {
        let problem = Problem::new(memory::copied(&self.samples)?, 3, self.task.monitor);
        let model = problem.projected(best.model.net.clone(), &problem.starts()?)?;
        let near = Candidate { samples: problem.samples, model, ..best };
        Ok(self.candidate(near.sides().clone(), Some(&near))?.unwrap_or(near))
    }

    /// From the smallest net of these degrees to one that passes, on ever more of the data.
    fn grown(&mut self, degrees: [Option<usize>; 2]) -> Result<Candidate<2>> {
        let mut best = grow(self, self.first(degrees)?, usize::MAX)?;
        while !best.passes() && self.is_thinned() && !self.task.monitor.is_exhausted() {
            self.thin(4 * self.cells)?;
            best = grow(self, self.again(best)?, usize::MAX)?;
        }
        // Where a grid has no more lines to grow by, the fairness gives way to the tolerance.
        for _ in 0..if self.task.input.grid.is_some() { 4 } else { 0 } {
            if best.largest_excess() <= 1.0 || self.task.options.tolerance.is_none() {
                break;
            }
            self.task.monitor.grant_again();
            self.scales = (0.2 * self.scales.0, 0.2 * self.scales.0);
            best = grow(self, self.again(best)?, usize::MAX)?;
        }
        Ok(best)
    }

    /// The candidate pruned, and then grown until it passes on all the data.
    fn finished(&mut self, mut best: Candidate<2>) -> Result<Model<2>> {
        let (task, spent) = (self.task, self.task.monitor.spent());
        if best.passes() {
            best = prune(self, best, spent.saturating_mul(2))?;
        }
        for _ in 0..MOST_VERIFICATIONS {
            if !self.is_thinned() || !best.passes() || task.options.tolerance.is_none() {
                break;
            }
            let model = self.on_all_data(&best.model)?;
            let merit = |j: usize| model.feet[j].miss.norm() / task.tolerance - 0.85;
            if (0..model.feet.len()).all(|j| merit(j) <= 0.15) {
                return Ok(Model { converged: true, ..model });
            }
            let misses = Subsampling::new(self.cells, task.aspect()).chosen(
                &task.samples,
                merit,
                task.monitor,
            )?;
            if SAMPLES_PER_POINT * best.count() > self.samples.len() / 2 {
                self.thin(4 * self.cells)?;
            }
            memory::reserve(&mut self.samples, misses.len())?;
            self.samples.extend(misses);
            best = grow(self, self.again(best)?, usize::MAX)?;
        }
        if task.options.tolerance.is_none()
            && self.is_thinned()
            && !self.neighbours.is_empty()
            && best.passes()
        {
            // All the data averages more of the noise away.
            let near = self.on_all_data(&best.model)?;
            if near.feet.iter().any(|foot| foot.miss.norm() > task.tolerance) {
                return Ok(Model { converged: true, ..self.refitted(&near)? });
            }
        }
        let model = self.on_all_data(&best.model)?;
        let is_within = task.options.tolerance.is_none()
            || model.feet.iter().all(|foot| foot.miss.norm() <= task.tolerance);
        Ok(Model { converged: best.passes() && is_within, ..model })
    }

    fn on_all_data(&self, model: &Model<2>) -> Result<Model<2>> {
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
                problem.projected(net, &places)
            };
            feet.extend_from_slice(&part?.feet);
        }
        Ok(Model { feet: feet.into(), ..model.clone() })
    }

    /// One linear solve on all the data, at the feet of `near`.
    fn refitted(&self, near: &Model<2>) -> Result<Model<2>> {
        let effort = Effort { steps: 0, ..SEARCH };
        let run = Run {
            samples: &self.task.samples,
            near: Some(near),
            scales: (0.0, 1.0),
            frees_gamma: [false; 2],
            effort,
        };
        let model = self.task.solve(near.net.sides.clone(), run)?.1;
        let feet = memory::copied(&model.feet[..self.task.samples.len()])?;
        Ok(Model { net: model.net, feet: feet.into(), ..near.clone() })
    }

    /// The closest net of these counts.
    fn with_counts(&self, counts: [usize; 2]) -> Result<Model<2>> {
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
        let uniform = for_both(|axis| task.uniform(axis, options.degree[axis], counts[axis]))?;
        let other = for_both(|axis| match &uniform[axis] {
            side if side.is_bezier()
                && side.count > 3
                && options.gamma[axis].is_none()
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
        if !is_same {
            best = unless_degenerate(solved(other, None, 1.0, trial))?
                .filter(|other| other.0 < 0.95 * best.0)
                .unwrap_or(best);
        }
        let most = options.max_iterations.unwrap_or(FINAL.steps);
        let best = follow_error(
            best,
            |best| best.0,
            |(_, model), scale, steps| {
                if model.steps >= most || options.method == FitMethod::Linear {
                    return Ok(None);
                }
                let effort = Effort { steps: steps.min(most - model.steps), ..FINAL };
                let next =
                    unless_degenerate(solved(model.net.sides.clone(), Some(model), scale, effort))?;
                Ok(next.map(|(rms, next)| (rms, Model { steps: next.steps + model.steps, ..next })))
            },
        )?;
        let model = self.on_all_data(&best.1)?;
        if self.is_thinned() { self.refitted(&model) } else { Ok(model) }
    }
}
