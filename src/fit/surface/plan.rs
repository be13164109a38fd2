//! Which nets are tried, and in what order.

use super::layout::End;
use super::limits::check_counts;
use super::noise::Probe;
use super::samples::Subsampling;
use super::search::{Planner, SAMPLES_PER_POINT};
use super::task::{FIRST_CELLS, PRIOR, Task};
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{Candidate, Model, Search, grow, prune};
use crate::spatial::picks;
use crate::surface::for_both;
use crate::{Result, memory};

/// A fit stops improving its result after this many multiply-adds, and so many for each data point.
const WORK: (u64, u64) = (30_000_000_000, 40_000);
/// The fairness is weighed against at least this fraction of the tolerance, and on a parametrisation against this.
const LEAST_SCALE: (f64, f64) = (0.1, 0.3);
/// Data for which this many points along a Bézier base do not do gets a B-spline base.
const MOST_DEFAULT_BEZIER_POINTS: usize = 12;
/// A closed direction starts with this many control points, which make a fair ring.
const RING: usize = 6;
const MOST_VERIFICATIONS: usize = 30;
/// A sample above this fraction of its allowance may well be missed by the next net.
const CLOSE_CALL: f64 = 0.85;
/// A reference that the finest net misses is in doubt by this many times as much.
const DOUBTED: f64 = 1.5;
/// The doubt about a reference that is of no use, as a fraction of the size.
const UNKNOWN: f64 = 1e3;
/// The most multiply-adds for pruning the net of a scan.
const MOST_PRUNING: u64 = 1_000_000_000;

/// The fit that the options ask for, with a foot for each sample of the task, and the noise of a scan
/// if that hides the tolerance.
pub(super) fn fit(task: &Task) -> Result<(Model<2>, Option<f64>)> {
    task.monitor.grant(WORK.0 + WORK.1 * task.samples.len() as u64);
    check_counts(task)?;
    let mut planner = Planner {
        task,
        samples: Vec::new(),
        cells: 0,
        is_thinned: false,
        doubt: 0.0,
        misses: Vec::new(),
        stops_at_noise: task.options.tolerance.is_none(),
        noise: None,
        neighbours: Vec::new(),
        most: [usize::MAX; 2],
        scales: (
            if task.layout.is_parametrised() { LEAST_SCALE.1 } else { LEAST_SCALE.0 }
                * task.tolerance.min(1e-2),
            1.0,
        ),
    };
    let model = match [0, 1].map(|axis| task.options.exact_count(axis)) {
        [Some(rows), Some(columns)] => {
            planner.thin(FIRST_CELLS.max(SAMPLES_PER_POINT * rows * columns))?;
            planner.with_counts([rows, columns])
        }
        _ => {
            planner.thin(FIRST_CELLS)?;
            planner.search()
        }
    };
    Ok((model?, planner.noise))
}

impl Planner<'_> {
    /// How many control points the data can determine along `axis`, were they spread like it.
    fn determined(&self, axis: usize) -> usize {
        let input = self.task.input;
        input.grid.map_or(input.kept_count.isqrt().max(2), |grid| grid[axis])
    }

    /// The smallest net that passes, or else the closest.
    fn search(&mut self) -> Result<Model<2>> {
        let (task, options) = (self.task, self.task.options);
        let degrees = [0, 1].map(|axis| task.degree(axis));
        let is_open =
            [0, 1].map(|axis| degrees[axis].is_none() && options.point_count[axis].is_none());
        let cubic = |axis: usize| match task.layout.courses[axis].is_ruled {
            true => is_open[axis].then_some(1),
            false => is_open[axis].then_some(DEFAULT_DEGREE.min(self.determined(axis) - 1)),
        };
        let mut best = self.grown([0, 1].map(|axis| cubic(axis).or(degrees[axis])))?;
        let is_small = |axis: usize| {
            // On many samples, trying a large Bézier net costs more than all the rest.
            let hope = if options.is_scan() && self.is_thinned { 0.7 } else { 2.0 };
            !is_open[axis]
                || best.sides()[axis].count as f64 <= hope * MOST_DEFAULT_BEZIER_POINTS as f64
        };
        if is_open.contains(&true) && best.passes() && (0..2).all(is_small) {
            // A polynomial through nearly every line oscillates between them.
            let most =
                |axis: usize| (3 * self.determined(axis) / 4).clamp(4, MOST_DEFAULT_BEZIER_POINTS);
            self.most = [0, 1].map(|axis| if is_open[axis] { most(axis) } else { usize::MAX });
            let start = self.first(degrees)?;
            let bezier = grow(self, start, best.count() * if options.light { 1 } else { 2 })?;
            if bezier.passes() {
                let cells = self.cells;
                let model = self.finished(bezier)?;
                if model.converged {
                    return Ok(model);
                }
                self.thin(cells)?;
            }
            self.most = [usize::MAX; 2];
            best = self.again(best, 0)?;
        }
        task.monitor.grant_again();
        self.finished(best)
    }

    fn first(&self, degrees: [Option<usize>; 2]) -> Result<Candidate<2>> {
        let (task, options) = (self.task, self.task.options);
        let sides = for_both(|axis| {
            // An edge that is collapsed at each end leaves no point free between just two.
            let course = &task.layout.courses[axis];
            let least = if course.ends.iter().all(|end| matches!(end, End::Point(_) | End::Pole)) {
                3
            } else {
                2
            };
            let least = degrees[axis].map_or(least.min(self.determined(axis)), |degree| degree + 1);
            let least = least.max(if course.closed {
                RING.min(self.line_count(axis).unwrap_or(RING))
            } else {
                0
            });
            let count = options
                .exact_count(axis)
                .unwrap_or(least.min(options.point_count[axis].unwrap_or(least)));
            self.following(axis, &task.uniform(axis, degrees[axis], count)?)
        })?;
        self.candidate(sides, None)?
            .ok_or_else(|| error!(Degenerate, "the data does not determine a surface"))
    }

    /// The same bases on samples that have changed, of which the first `kept` have not.
    fn again(&self, best: Candidate<2>, kept: usize) -> Result<Candidate<2>> {
        let known =
            &best.samples[..best.samples.partition_point(|sample| sample.allowance < f64::MAX)];
        let others = self.task.carried((known, &best.model), &self.samples[kept..])?;
        let feet =
            memory::collected(best.model.feet[..kept].iter().chain(others.feet.iter()).copied())?;
        let samples =
            memory::collected(known[..kept].iter().chain(&self.samples[kept..]).copied())?;
        let near = Candidate { samples, model: Model { feet: feet.into(), ..others }, ..best };
        Ok(self.candidate(near.sides().clone(), Some(&near))?.unwrap_or(near))
    }

    /// From `start` to a net that passes, on ever more of the data.
    fn regrown(&mut self, start: Candidate<2>) -> Result<Candidate<2>> {
        let (task, mut probe) = (self.task, None);
        let mut best = grow(self, start, usize::MAX)?;
        while !best.passes() && !task.monitor.is_exhausted() {
            let sides = best.sides();
            if task.options.is_scan()
                && !self.stops_at_noise
                && 4 * best.count() < task.data().len()
            {
                let mut own = probe.take().map_or_else(|| Probe::new(task), Ok)?;
                self.noise = own.noise(task, &best.samples[..self.samples.len()], &best.model)?;
                if self.noise.is_some() {
                    (self.stops_at_noise, self.misses) = (true, Vec::new());
                    self.thin(FIRST_CELLS)?;
                    return self
                        .regrown(self.first(sides.each_ref().map(|side| side.form.degree))?);
                }
                probe = Some(own);
            }
            // Folds come from feet that slide, and the parametrisation itself has none.
            if task.layout.is_parametrised()
                && best.largest_excess() <= 1.0
                && task.prior.get() > PRIOR / 10.0
            {
                task.prior.set(task.prior.get() / 4.0);
                let start = self.candidate(best.sides().clone(), None)?;
                best =
                    start.map(|start| grow(self, start, usize::MAX)).transpose()?.unwrap_or(best);
                continue;
            }
            let is_cramped = 3 * best.count() > self.capacity();
            let has_stages =
                task.options.is_scan() && self.cells / SAMPLES_PER_POINT == self.capacity();
            // More samples do not repair a flaw.
            if !(is_cramped && (has_stages || self.is_thinned)
                || self.is_thinned && best.worst() > 1.05)
            {
                break;
            }
            let kept = if self.is_thinned { 0 } else { self.samples.len() };
            if kept == 0 {
                self.thin(2 * self.cells)?
            } else {
                self.cells *= 2
            }
            best = grow(self, self.again(best, kept)?, usize::MAX)?;
        }
        Ok(best)
    }

    /// From the smallest net of these degrees to one that passes.
    fn grown(&mut self, degrees: [Option<usize>; 2]) -> Result<Candidate<2>> {
        let mut best = self.regrown(self.first(degrees)?)?;
        let has_reference =
            self.task.input.grid.is_some() && self.task.samples.len() > self.task.data().len();
        if has_reference
            && self.task.layout.relief.is_none()
            && best.largest_excess() > 1.0
            && !self.stops_at_noise
        {
            // The grid has edges that run across its lines, so a curve along each line says little.
            (self.doubt, self.misses) = (UNKNOWN, Vec::new());
            self.thin(FIRST_CELLS)?;
            self.task.monitor.grant_again();
            best = self.regrown(self.first(degrees)?)?;
        }
        // Where a grid has no more lines to grow by, the fairness and the reference give way to the tolerance.
        for _ in 0..if self.task.input.grid.is_some() { 6 } else { 0 } {
            if best.largest_excess() <= 1.0 || self.task.options.tolerance.is_none() {
                break;
            }
            for (sample, foot) in
                self.samples.iter_mut().zip(best.model.feet.iter()).filter(|pair| !pair.0.is_data)
            {
                sample.allowance = sample.allowance.max(DOUBTED * foot.miss.norm());
            }
            self.task.monitor.grant_again();
            self.scales = (0.3 * self.scales.0, 0.3 * self.scales.0);
            best = grow(self, self.again(best, 0)?, usize::MAX)?;
        }
        Ok(best)
    }

    /// The candidate grown until it meets all the data, and with a foot for each sample of the task.
    fn verified(&mut self, mut best: Candidate<2>) -> Result<(Candidate<2>, Model<2>)> {
        let (task, mut rounds) = (self.task, 0..MOST_VERIFICATIONS);
        loop {
            let model = self.on_all_data(&best.model)?;
            let samples = if self.is_thinned { &task.samples } else { &self.samples };
            let excess = |j: usize| {
                model.feet[j].miss.norm()
                    / (samples[j].allowance + self.doubt * f64::from(!samples[j].is_data))
            };
            let missed = memory::collected((0..task.samples.len()).filter(|&j| excess(j) > 1.0))?;
            let is_hopeless =
                self.stops_at_noise || best.largest_excess() > 1.0 || !self.is_thinned;
            if missed.is_empty() || is_hopeless || rounds.next().is_none() {
                let converged =
                    best.passes() && (missed.is_empty() || task.options.tolerance.is_none());
                return Ok((best, Model { converged, ..model }));
            }
            // The worst of each cell, and more where many are missed, as along a thin edge.
            let cells = Subsampling::new(self.cells, task.aspect());
            let worst = cells.chosen(&task.samples, |j| excess(j) - CLOSE_CALL, task.monitor)?;
            let more = picks(missed.len(), self.cells / 4).map(|k| task.samples[missed[k]]);
            let (misses, kept) =
                (memory::collected(worst.into_iter().chain(more))?, self.samples.len());
            for samples in [&mut self.samples, &mut self.misses] {
                memory::reserve(samples, misses.len())?;
                samples.extend(&misses);
            }
            best = self.regrown(self.again(best, kept)?)?;
        }
    }

    /// The candidate as light as it can be while it meets all the data.
    fn finished(&mut self, best: Candidate<2>) -> Result<Model<2>> {
        let task = self.task;
        task.monitor.outlook.settle();
        // The samples that are missed show what pruning must keep.
        let (best, first) = match self.stops_at_noise {
            true => (best, None),
            false => self.verified(best).map(|(best, model)| (best, Some(model)))?,
        };
        let spent = task.monitor.spent();
        let more = if task.options.is_scan() { spent.min(MOST_PRUNING) } else { spent };
        let best = prune(self, best, spent + more)?;
        let is_no_heavier = |first: &Model<2>, count: usize| first.net.points.len() <= count;
        if let Some(first) = first.as_ref().filter(|first| is_no_heavier(first, best.count())) {
            return Ok(first.clone());
        }
        let model = self.verified(best)?.1;
        let is_noisy =
            || model.feet[..task.data().len()].iter().any(|foot| foot.miss.norm() > task.tolerance);
        if self.stops_at_noise
            && self.is_thinned
            && (model.converged || self.noise.is_some())
            && is_noisy()
        {
            // All the data averages more of the noise away.
            return Ok(Model { converged: true, ..self.refitted(&model)? });
        }
        let is_better = |first: &Model<2>| {
            first.converged && (!model.converged || is_no_heavier(first, model.net.points.len()))
        };
        Ok(first.filter(is_better).unwrap_or(model))
    }
}
