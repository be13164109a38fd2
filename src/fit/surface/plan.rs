//! Which nets are tried, and in what order.

use super::limits::check_counts;
use super::samples::Subsampling;
use super::search::{Planner, SAMPLES_PER_POINT};
use super::solve::{FIRST_CELLS, Task};
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{Candidate, Model, Problem, Search, grow, prune};
use crate::surface::for_both;
use crate::{Result, memory};

/// A fit stops improving its result after this many multiply-adds, and so many for each data point.
const WORK: (u64, u64) = (30_000_000_000, 40_000);
/// About the work of a usual fit, which is the scale of the progress shown.
const USUAL_WORK: (u64, u64) = (20_000_000, 100_000);
/// The fairness is weighed against at least this share of the tolerance.
const LEAST_SCALE: f64 = 0.1;
/// Data for which this many points along a Bézier base do not do gets a B-spline base.
const MOST_DEFAULT_BEZIER_POINTS: usize = 12;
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

impl Planner<'_> {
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
}
