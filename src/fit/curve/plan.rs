//! Which bases are tried, and in what order.

use std::cell::{Cell, RefCell};

use super::data::Ring;
use super::judge::PARTS;
use super::outline::{Course, Outline};
use super::polyline::Map;
use super::solve::{Fitter, Run, Strictness, map_of, partial_map};
use super::task::{Goal, Task};
use super::trace::Trace;
use super::verify::DENSE_STATIONS;
use super::window::Windows;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{Candidate, Effort, Form, Model, Problem, Search, Side, grow, prune};
use crate::{Error, ErrorKind, FitMethod, Result, Spacing, memory};

/// A fit stops improving its result after this many multiply-adds, and so many for each data point.
const WORK: (u64, u64) = (10_000_000_000, 50_000);
/// About the work of a usual fit, which is the scale of the progress shown.
const USUAL_WORK: (u64, u64) = (30_000_000, 1000);
/// What a candidate of a search gets.
const SEARCH: Effort = Effort::new(6, 0.1);
const REWEIGHTINGS: usize = 6;
/// Data that needs more control points than this gets a B-spline base.
const MOST_DEFAULT_BEZIER_POINTS: usize = 40;
/// The γ that a Bézier base starts from. Next to 1 the cost has local minima.
const FIRST_GAMMA: f64 = 0.7;
/// The degrees that a light fit tries, for as long as each is lighter than the last.
const LIGHT_DEGREES: [usize; 2] = [5, 7];
/// A search starts with a control point for this many vertices of the outline, and seldom needs fewer.
const MARKS_PER_POINT: usize = 10;
/// How often a fit to thinned data is held against all of it.
const MOST_VERIFICATIONS: usize = 8;

/// A curve with a foot for each point of the data.
pub(super) struct Outcome {
    pub model: Model<1>,
    /// Whether the feet may be out of order.
    pub is_jumbled: bool,
    /// What makes it another shape than the data's, and the point of the data nearest to that.
    pub flaw: Option<(usize, &'static str)>,
}

pub(super) fn fit(task: &Task) -> Result<Outcome> {
    let work = |(base, each): (u64, u64)| base + each * task.data.points.len() as u64;
    task.monitor.grant(work(WORK), work(USUAL_WORK));
    if let (Goal::Count(count), FitMethod::Linear) = (task.goal, task.options.method) {
        return super::count::linear(task, count);
    }
    let mut planner = Planner { fitter: Fitter::new(task)?, parts: Cell::new(PARTS.0), refusal: RefCell::new(None) };
    let best = match task.goal {
        Goal::Count(count) => super::count::best(&planner.fitter, count)?,
        _ => planner.search()?,
    };
    let best = planner.fitter.smoothed(best)?;
    let flaw = planner.fitter.flaw(&best)?;
    let converged = best.model.converged || !matches!(task.goal, Goal::Count(_));
    let (model, is_jumbled) = planner.fitter.on_all_data(&best)?;
    Ok(Outcome { model: Model { converged, steps: best.model.steps, ..model }, is_jumbled, flaw })
}

struct Planner<'a> {
    fitter: Fitter<'a>,
    /// The points of each span among which crossings are sought.
    parts: Cell<usize>,
    /// Why the last base that had no solution had none.
    refusal: RefCell<Option<Error>>,
}

impl Search<1> for Planner<'_> {
    fn monitor(&self) -> &crate::fit::progress::Monitor<'_> {
        self.fitter.task.monitor
    }

    fn candidate(&self, [side]: [Side; 1], near: Option<&Candidate<1>>) -> Result<Option<Candidate<1>>> {
        let (fitter, task) = (&self.fitter, self.fitter.task);
        let is_local = task.is_joint() && !task.options.local_gamma && !task.anchors.iter().any(|anchor| anchor.has_conditions());
        let windows = near.filter(|_| is_local).map(|near| Windows::new(&side, near)).transpose()?.flatten();
        // From even feet more knots always help, whatever went wrong with fewer.
        let map = match (near.filter(|_| !task.holds_parameters()), &windows) {
            (Some(near), _) if near.worst() <= if side.is_bezier() { 4.0 } else { 1.0 } => map_of(near)?,
            (Some(near), Some(windows)) => partial_map(near, |t| !windows.holds(&side, t))?,
            _ if side.is_bezier() => fitter.warp(0.5)?,
            _ => Map::identity(),
        };
        let (scale, frees_gamma) = (fitter.scale(), side.is_bezier() || task.options.local_gamma);
        let run = Run { map: &map, scale, frees_gamma, windows: windows.as_ref(), effort: Effort { hopeless: scale, ..SEARCH } };
        let Some((mut problem, mut model)) = self.unless_refused(fitter.solve(side, run))? else { return Ok(None) };
        if task.goal == Goal::Tolerance && task.is_joint() {
            let improve = |problem: &Problem<1>, model: &Model<1>| {
                let effort = Effort { steps: model.steps + 1, ..SEARCH };
                fitter.restored(problem, &fitter.improved(problem, model, effort)?)
            };
            let levelled = problem.reweighted(model.clone(), REWEIGHTINGS, improve);
            model = self.unless_refused(levelled)?.unwrap_or(model);
        }
        if windows.is_some() {
 (problem, model) = fitter.widened((problem, model), run)?;
 }
        let c = fitter.judged(problem, model, self.parts.get())?;
        if std::env::var("PXD").is_ok() { eprintln!("{:?} n={} worst={:.3} steps={} g={:.2} samples={} work={}", c.sides()[0].form.degree, c.count(), c.worst(), c.model.steps, c.sides()[0].gamma(), c.samples.len(), task.monitor.spent()/100000); }
        Ok(Some(c))
    }

    fn marks(&self, _: usize) -> &[f64] {
        &self.fitter.outline.marks
    }

    fn room(&self, [side]: &[Side; 1], _: usize) -> usize {
        let task = self.fitter.task;
        let useful = 16 * task.data.points.len() + 64;
        let most = task.count_limit(side.form).min(useful).min(task.options.point_count.unwrap_or(usize::MAX));
        most.saturating_sub(side.count)
    }
}

impl Planner<'_> {
    fn unless_refused<T>(&self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.kind() == ErrorKind::Degenerate => {
                self.refusal.replace(Some(error));
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// The lightest curve that is the data's shape, or else the closest.
    fn search(&mut self) -> Result<Candidate<1>> {
        let (task, asked) = (self.fitter.task, self.fitter.task.form);
        let has_room = task.options.point_count.is_none_or(|most| most > DEFAULT_DEGREE);
        let may_be_spline = asked.degree.is_none() && asked.mu == 1 && has_room;
        let form = if may_be_spline { Form::open(Some(DEFAULT_DEGREE)) } else { asked };
        let (mut best, strictest) = (self.grown(form, usize::MAX)?, self.fitter.strictness);
        if best.passes() && strictest == Strictness::Free && task.is_joint() {
            best = self.with_own_outline(best)?;
        }
        // The tolerance comes first.
        for strictness in [Strictness::Asked, Strictness::Free] {
            if !best.passes() && strictest == Strictness::Checked {
                self.fitter.strictness = strictness;
                task.monitor.grant_again();
                best = Some(self.grown(form, usize::MAX)?).filter(|other| other.worst() < best.worst()).unwrap_or(best);
            }
        }
        let is_smooth = !(self.fitter.strictness != Strictness::Free && self.fitter.outline.has_runs()) || task.options.no_lines;
        if may_be_spline && is_smooth && best.count() <= MOST_DEFAULT_BEZIER_POINTS {
            let most = (best.count() + best.count() / 4 + 1).min(MOST_DEFAULT_BEZIER_POINTS);
            if let Some(bezier) = self.rival(asked, most)? {
 let bezier = self.verified(bezier, most, true)?;
 if bezier.passes() {
                return self.pinned(bezier);
 }
            }
        }
        best = self.pruned(best)?;
        if task.options.light && task.options.degree.is_none() && asked.mu == 1 && best.passes() {
            best = self.verified(best, usize::MAX, false)?;
            let is_polygon = self.fitter.outline.is_polygon(best.sides()[0].stretches().count());
            best = self.lightest(best, if is_polygon { &[1] } else if is_smooth && task.goal == Goal::Tolerance { &LIGHT_DEGREES } else { &[] })?;
        }
        let best = self.verified(best, usize::MAX, true)?;
        let best = self.with_gamma(best)?;
        self.pinned(best)
    }

    /// In noise, the ends are put on the data only when the knots are chosen. A search would bend the
    /// curve towards the error of those two points, and so would the optimiser.
    fn pinned(&mut self, best: Candidate<1>) -> Result<Candidate<1>> {
        if std::mem::replace(&mut self.fitter.pins_ends, true) || best.sides()[0].form.closed {
            return Ok(best);
        }
        let map = map_of(&best)?;
let run = Run::new(&map, self.fitter.scale(), Effort { steps: 0, ..SEARCH });
        let (problem, model) = self.fitter.solve(best.sides()[0].clone(), run)?;
        Ok(Candidate { samples: problem.samples, model, ..best })
    }

    /// From the fewest control points of `form` to those that pass, or to `most`.
    fn grown(&self, form: Form, most: usize) -> Result<Candidate<1>> {
        let (task, marks) = (self.fitter.task, &self.fitter.outline.marks);
        let limit = most.min(task.count_limit(form)).min(task.options.point_count.unwrap_or(usize::MAX));
        let usual = if form.degree.is_some() { marks.len() / MARKS_PER_POINT } else { 0 };
        let mut count = task.least_count(form).max(usual.min(limit));
        // Constraints may crowd where the knots are few.
        for _ in 0..8 {
            let constrained = task.anchors.iter().any(|anchor| anchor.has_conditions());
            let mut side = task.side(form, count, if constrained { &self.fitter.t } else { marks })?;
            if side.is_bezier() && task.gamma.is_none() {
                side = side.with_gamma(FIRST_GAMMA);
            }
            if let Some(start) = self.candidate([side], None)? {
                return grow(self, start, most);
            }
            if count >= limit {
                break;
            }
            count = (count + count.div_ceil(3)).min(limit);
        }
        Err(self.refusal.take().unwrap_or(error!(Degenerate, "the data does not determine a curve")))
    }

    fn pruned(&self, candidate: Candidate<1>) -> Result<Candidate<1>> {
        if candidate.passes() { prune(self, candidate, u64::MAX) } else { Ok(candidate) }
    }

    /// A curve on another base that passes, with at most `most` control points before it is pruned.
    fn rival(&mut self, form: Form, most: usize) -> Result<Option<Candidate<1>>> {
        if self.fitter.task.least_count(form) > most {
            return Ok(None);
        }
        let Some(grown) = self.unless_refused(self.grown(form, most))? else { return Ok(None) };
        Ok(Some(self.verified(self.pruned(grown)?, most, false)?).filter(Candidate::passes))
    }

    /// Of these `degrees` and its own, the one whose clamped curve has the fewest control points.
    fn lightest(&mut self, mut best: Candidate<1>, degrees: &[usize]) -> Result<Candidate<1>> {
        let task = self.fitter.task;
        let weight = |side: &Side| {
            side.count + if side.form.closed && side.corners().next().is_none() { side.width() - 1 } else { 0 }
        };
        for &degree in degrees {
            let form = Form { degree: Some(degree), ..task.form };
            if task.least_count(form) + 1 >= best.count() && degree > 1 {
                break;
            }
            match self.rival(form, best.count() + best.count() / 3)? {
                Some(rival) if weight(&rival.sides()[0]) < weight(&best.sides()[0]) => best = rival,
                _ => break,
            }
        }
        Ok(best)
    }

    /// Noise hides how the shape bends, but a curve through it shows that. Its lobes that are
    /// shallower than the noise are ironed out, unless that takes far more control points.
    fn with_own_outline(&mut self, first: Candidate<1>) -> Result<Candidate<1>> {
        let (task, first) = (self.fitter.task, self.pruned(first)?);
        let (trace, map) = (Trace::new(&first.model.net, PARTS.0, task.monitor)?, map_of(&first)?);
        let (points, mut t) = trace.polyline()?;
        let stops = trace.starts.iter().enumerate().map(|(k, start)| start - k);
        let stops = memory::collected(stops)?;
        t.iter_mut().for_each(|t| *t = map.inverse(*t));
        let ring = Ring { points: &points, closed: task.data.closed };
        let course = Course { ring, t: &t, stops: &stops, has_seam_corner: task.has_seam_corner() };
        let sag = task.data.noise.max(0.25 * task.tolerance);
        let outline = Outline::new(course, (sag, sag / 16.0), self.fitter.plane.as_ref(), task.monitor)?;
        let before = std::mem::replace(&mut self.fitter.outline, outline);
        self.fitter.strictness = Strictness::Checked;
        if let Some(next) = self.candidate(first.sides().clone(), Some(&first))? {
            let next = grow(self, next, 2 * first.count())?;
            if next.passes() {
                return Ok(next);
            }
        }
        (self.fitter.outline, self.fitter.strictness) = (before, Strictness::Free);
        Ok(first)
    }

    /// Looks closely between the points, and if asked holds the curve against all the data. What
    /// the search did not see joins its samples, and it may grow again to `most`.
    fn verified(&mut self, mut best: Candidate<1>, most: usize, on_all_data: bool) -> Result<Candidate<1>> {
        for round in 0..MOST_VERIFICATIONS {
            let crosses = best.passes() && !self.fitter.new_crossings(&best, PARTS.1)?.is_empty();
            if crosses {
                self.parts.set(PARTS.1);
            }
            let has_misses = best.passes() && on_all_data && self.fitter.add_misses(&best)?;
            let strays = best.passes() && self.fitter.stations < DENSE_STATIONS && !self.fitter.holds_between(&best)?;
 if strays { self.fitter.stations = DENSE_STATIONS.min(2 * self.fitter.stations + 3); }
            if !crosses && !has_misses && !strays {
                break;
            }
            self.monitor().grant_again();
            let Some(next) = self.candidate(best.sides().clone(), Some(&best))? else { break };
            let next = grow(self, next, most)?;
            best = if round < 3 && next.count() > best.count() { self.pruned(next)? } else { next };
        }
        Ok(best)
    }

    /// A search on a B-spline base holds γ at 1, which exports exactly. It is freed last, and kept
    /// only for a clear gain.
    fn with_gamma(&mut self, best: Candidate<1>) -> Result<Candidate<1>> {
        let (fitter, side) = (&self.fitter, &best.sides()[0]);
        let task = fitter.task;
        if task.gamma.is_some() || side.is_bezier() || task.options.local_gamma || task.goal == Goal::Noise {
            return Ok(best);
        }
        let map = map_of(&best)?;
let run = Run { frees_gamma: true, ..Run::new(&map, task.tolerance, SEARCH) };
        let Some((problem, model)) = self.unless_refused(fitter.solve(side.clone(), run))? else { return Ok(best) };
        let freed = fitter.judged(problem, model, PARTS.1)?;
        let is_better = freed.worst() < 0.8 * best.worst() && fitter.holds_between(&freed)? && !self.fitter.add_misses(&freed)?;
        Ok(if is_better { freed } else { best })
    }
}

impl Fitter<'_> {
    /// Starting feet that give this `share` of the domain to the bends, and the rest to length. A
    /// Bézier base has no knots to crowd where the shape turns.
    pub fn warp(&self, share: f64) -> Result<Map> {
        let (options, marks) = (self.task.options, &self.outline.marks);
        if self.task.holds_parameters() || self.task.data.dimension == 1 || options.parameters.is_some() || options.spacing != Spacing::Auto {
            return Ok(Map::identity());
        }
        let last = (marks.len() - 1) as f64;
        let to = marks.iter().enumerate().map(|(k, t)| t + share * (k as f64 / last - t));
        Ok(Map { from: memory::copied(marks)?, to: memory::collected(to)? })
    }
}
