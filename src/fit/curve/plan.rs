//! Which bases are tried, and in what order.

use super::count;
use super::fitter::{Fitter, Strictness, map_of};
use super::judge::PARTS;
use super::search::{SEARCH, Searcher};
use super::solve::Run;
use super::task::{Goal, Task};
use super::trace::Trace;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{Band, Candidate, Form, Model, Search, Side, grow};
use crate::{FitMethod, Result};

/// A fit stops improving its result after this many multiply-adds, and so many for each data point.
const WORK: (u64, u64) = (10_000_000_000, 50_000);
/// Data that needs more control points than this gets a B-spline base.
const MOST_DEFAULT_BEZIER_POINTS: usize = 40;
/// The degrees that a light fit tries, for as long as each is lighter than the last.
const LIGHT_DEGREES: [usize; 2] = [5, 7];
/// About the steps that a given count takes, on a Bézier base and on a B-spline base.
const USUAL_STEPS: [f64; 2] = [70.0, 15.0];

/// A curve with a foot for each point of the data.
pub(super) struct Outcome {
    pub model: Model<1>,
    /// Whether the feet may be out of order.
    pub is_jumbled: bool,
    /// What makes it another shape than the data's, and the point of the data nearest to that.
    pub flaw: Option<(usize, &'static str)>,
}

pub(super) fn fit(task: &Task) -> Result<Outcome> {
    task.monitor.grant(WORK.0 + WORK.1 * task.data.points.len() as u64);
    if let (Goal::Count(count), FitMethod::Linear) = (task.goal, task.options.method) {
        return Ok(Outcome { model: count::linear(task, count)?, is_jumbled: false, flaw: None });
    }
    let mut searcher = Searcher::new(Fitter::new(task)?);
    if let Goal::Count(count) = task.goal {
        let width = task.form.degree.map_or(count, |degree| degree + 1);
        let band = Band::new([count, 1], [width, 1], [false; 2]);
        let work = band.step_work(searcher.fitter.samples.len(), task.data.dimension);
        task.monitor.plan(USUAL_STEPS[usize::from(task.form.degree.is_some())], work);
    }
    let mut best = match task.goal {
        Goal::Count(count) => count::best(&searcher.fitter, count)?,
        _ => searcher.lightest()?,
    };
    best.model.converged |= !matches!(task.goal, Goal::Count(_));
    let best = searcher.fitter.smoothed(searcher.fitter.with_pinned_ends(best)?)?;
    let (Model { feet, .. }, is_jumbled) = searcher.fitter.on_all_data(&best)?;
    Ok(Outcome {
        flaw: searcher.fitter.flaw(&best)?,
        model: Model { feet, ..best.model },
        is_jumbled,
    })
}

impl Searcher<'_> {
    /// The lightest curve that is the data's shape, or else the closest.
    fn lightest(&mut self) -> Result<Candidate<1>> {
        let (task, options, asked) =
            (self.fitter.task, self.fitter.task.options, self.fitter.task.form);
        let has_room = options.point_count.is_none_or(|most| most > DEFAULT_DEGREE);
        let may_be_spline = asked.degree.is_none() && asked.mu == 1 && has_room;
        let mut best =
            self.fair(if may_be_spline { Form::open(Some(DEFAULT_DEGREE)) } else { asked })?;
        let keeps_runs = self.fitter.strictness != Strictness::Free && !options.no_lines;
        let is_smooth = !(keeps_runs && self.fitter.outline.has_runs());
        if may_be_spline && is_smooth && best.count() <= MOST_DEFAULT_BEZIER_POINTS {
            let most = (best.count() + best.count() / 4 + 1).min(MOST_DEFAULT_BEZIER_POINTS);
            if let Some(bezier) = self.rival(asked, most, true)? {
                return Ok(bezier);
            }
        }
        task.monitor.outlook.settle();
        best = self.pruned(best)?;
        if options.light && options.degree.is_none() && asked.mu == 1 && best.passes() {
            best = self.verified(best, usize::MAX, false)?;
            if self.fitter.outline.is_polygon(best.sides()[0].stretches().count()) {
                best = self.of_best_degree(best, &[1])?;
            } else if is_smooth && task.goal == Goal::Tolerance {
                best = self.of_best_degree(best, &LIGHT_DEGREES)?;
            }
        }
        let best = self.verified(best, usize::MAX, true)?;
        self.with_gamma(best)
    }

    /// A curve of `form` that passes, held to the outline as strictly as the tolerance allows.
    fn fair(&mut self, form: Form) -> Result<Candidate<1>> {
        let (task, mut best) = (self.fitter.task, self.grown(form, usize::MAX)?);
        if self.fitter.strictness == Strictness::Free {
            return if best.passes() && task.is_joint() {
                self.with_own_outline(best)
            } else {
                Ok(best)
            };
        }
        for strictness in [Strictness::Asked, Strictness::Free] {
            if !best.passes() {
                self.fitter.strictness = strictness;
                task.monitor.grant_again();
                best = best.or_closer(self.grown(form, usize::MAX)?);
            }
        }
        Ok(best)
    }

    /// Noise hides how the shape bends, but a curve through it shows that. Its lobes that are
    /// shallower than the noise are ironed out, unless that takes far more control points.
    fn with_own_outline(&mut self, first: Candidate<1>) -> Result<Candidate<1>> {
        let (task, first) = (self.fitter.task, self.pruned(first)?);
        let (trace, map) = (Trace::new(&first.model.net, PARTS.0, task.monitor)?, map_of(&first)?);
        let (sag, plane) = (task.data.noise.max(0.25 * task.tolerance), self.fitter.plane);
        let outline = trace.outline(&first.sides()[0], &map, (sag, plane), task.monitor)?;
        let before = std::mem::replace(&mut self.fitter.outline, outline);
        self.fitter.strictness = Strictness::Checked;
        if let Some(next) = self.candidate(first.sides().clone(), Some(&first))?
            && let next = grow(self, next, 2 * first.count())?
            && next.passes()
        {
            return Ok(next);
        }
        (self.fitter.outline, self.fitter.strictness) = (before, Strictness::Free);
        Ok(first)
    }

    /// A curve on another base that passes, with at most `most` control points before it is pruned.
    fn rival(
        &mut self,
        form: Form,
        most: usize,
        on_all_data: bool,
    ) -> Result<Option<Candidate<1>>> {
        if self.fitter.task.least_count(form) > most {
            return Ok(None);
        }
        let Some(grown) = self.unless_refused(self.grown(form, most))? else { return Ok(None) };
        Ok(Some(self.verified(self.pruned(grown)?, most, on_all_data)?).filter(Candidate::passes))
    }

    /// Of these `degrees` and its own, the one whose clamped curve has the fewest control points.
    fn of_best_degree(
        &mut self,
        mut best: Candidate<1>,
        degrees: &[usize],
    ) -> Result<Candidate<1>> {
        let is_ring = self.fitter.task.form.closed && self.fitter.task.corners().next().is_none();
        let weight = |[side]: &[Side; 1]| side.count + usize::from(is_ring) * side.width();
        for &degree in degrees {
            let form = Form { degree: Some(degree), ..self.fitter.task.form };
            if self.fitter.task.least_count(form) >= best.count() {
                break;
            }
            match self.rival(form, best.count() + best.count() / 3, false)? {
                Some(rival) if weight(rival.sides()) < weight(best.sides()) => best = rival,
                _ => break,
            }
        }
        Ok(best)
    }

    /// A search on a B-spline base holds γ at 1, which exports exactly. It is freed last, and kept
    /// only for a clear gain.
    fn with_gamma(&mut self, best: Candidate<1>) -> Result<Candidate<1>> {
        let (fitter, task, side) = (&self.fitter, self.fitter.task, best.sides()[0].clone());
        let is_done = task.gamma.is_some() || side.is_bezier() || task.options.local_gamma;
        if is_done || task.goal == Goal::Noise {
            return Ok(best);
        }
        let solved = fitter.solve(side, Run::new(&map_of(&best)?, task.tolerance, true, SEARCH));
        let Some((problem, model)) = self.unless_refused(solved)? else { return Ok(best) };
        let freed = fitter.judged(problem, model, PARTS.1)?;
        let is_better = freed.worst() < 0.8 * best.worst() && fitter.holds_between(&freed)?;
        Ok(if is_better && !self.fitter.add_misses(&freed)? { freed } else { best })
    }
}
