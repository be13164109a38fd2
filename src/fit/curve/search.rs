//! The engine's search for a curve: one candidate, and the way from few control points to enough.

use std::cell::RefCell;

use super::fitter::{Fitter, map_of, partial_map};
use super::judge::PARTS;
use super::solve::Run;
use super::task::Goal;
use super::verify::DENSE_STATIONS;
use super::window::Windows;
use crate::fit::engine::{Candidate, Effort, Form, Search, Side, grow, prune};
use crate::monitor::Monitor;
use crate::spatial::Map;
use crate::{Error, ErrorKind, Result};

/// What a candidate gets.
pub(super) const SEARCH: Effort = Effort::new(6, 0.1);
const REWEIGHTINGS: usize = 6;
/// The γ that a Bézier base starts from. Next to 1 the cost has local minima.
const FIRST_GAMMA: f64 = 0.7;
/// A search starts with a control point for this many vertices of the outline. It seldom needs fewer.
const MARKS_PER_POINT: usize = 10;
/// How often a fit to thinned data is held against all of it.
const MOST_VERIFICATIONS: usize = 8;

pub(super) struct Searcher<'a> {
    pub fitter: Fitter<'a>,
    /// The points of each span among which crossings are sought.
    parts: usize,
    /// Why the last base that had no solution had none.
    refusal: RefCell<Option<Error>>,
}

impl Search<1> for Searcher<'_> {
    fn monitor(&self) -> &Monitor {
        self.fitter.task.monitor
    }

    fn candidate(
        &self,
        [side]: [Side; 1],
        near: Option<&Candidate<1>>,
    ) -> Result<Option<Candidate<1>>> {
        let (fitter, task, is_bezier) = (&self.fitter, self.fitter.task, side.is_bezier());
        let frees_gamma = is_bezier || task.options.local_gamma;
        let is_local = task.is_joint() && !frees_gamma && task.conditions().next().is_none();
        let windows =
            near.filter(|_| is_local).map_or(Ok(None), |near| Windows::new(&side, near))?;
        // From even feet more knots always help, whatever went wrong with fewer.
        let map = match (near.filter(|_| !task.holds_parameters()), &windows) {
            (Some(near), _) if near.passes() || (is_bezier && near.worst() < 4.0) => map_of(near)?,
            (Some(near), Some(windows)) => partial_map(near, |t| !windows.holds(&side, t))?,
            _ if is_bezier => fitter.warp(0.5)?,
            _ => Map::identity(),
        };
        let (scale, effort) = (fitter.scale, Effort { hopeless: fitter.scale, ..SEARCH });
        let run = Run { map: &map, scale, frees_gamma, windows: windows.as_ref(), effort };
        let solved = self.unless_refused(fitter.solve(side, run))?;
        let Some((mut problem, mut model)) = solved else { return Ok(None) };
        if task.goal == Goal::Tolerance && task.is_joint() {
            let equidistributed =
                problem.reweighted(model.clone(), REWEIGHTINGS, |p, m| fitter.further(p, m, 1));
            model = self.unless_refused(equidistributed)?.unwrap_or(model);
        }
        if windows.is_some() {
            (problem, model) = fitter.widened((problem, model), run)?;
        }
        fitter.judged(problem, model, self.parts).map(Some)
    }

    fn marks(&self, _: usize) -> &[f64] {
        &self.fitter.outline.marks
    }

    fn room(&self, [side]: &[Side; 1], _: usize) -> usize {
        self.fitter.task.most_count(side.form).saturating_sub(side.count)
    }
}

impl<'a> Searcher<'a> {
    pub fn new(fitter: Fitter<'a>) -> Self {
        Self { fitter, parts: PARTS.0, refusal: RefCell::new(None) }
    }

    pub fn unless_refused<T>(&self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.kind() == ErrorKind::Degenerate => {
                self.refusal.replace(Some(error));
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// From few control points of `form` to those that pass, or to `most`.
    pub fn grown(&self, form: Form, most: usize) -> Result<Candidate<1>> {
        let (task, marks) = (self.fitter.task, &self.fitter.outline.marks);
        let limit = most.min(task.most_count(form));
        let usual = if form.degree.is_some() { marks.len() / MARKS_PER_POINT } else { 0 };
        let mut count = task.least_count(form).max(usual.min(limit));
        // Constraints may crowd where the knots are few.
        let marks = if task.conditions().next().is_some() { &self.fitter.t } else { marks };
        for _ in 0..8 {
            let side = task.side(form, count, marks)?;
            let is_free = side.is_bezier() && task.gamma.is_none();
            let side = if is_free { side.with_gamma(FIRST_GAMMA) } else { side };
            match task.monitor.outlook.trial(|| self.candidate([side], None))? {
                Some(start) => return grow(self, start, most),
                None if count >= limit => break,
                None => count = (count + count.div_ceil(3)).min(limit),
            }
        }
        let refusal = self.refusal.take();
        Err(refusal.unwrap_or(error!(Degenerate, "the data does not determine a curve")))
    }

    pub fn pruned(&self, candidate: Candidate<1>) -> Result<Candidate<1>> {
        prune(self, candidate, u64::MAX)
    }

    /// Looks closely between the points, and if asked holds the curve against all the data. What
    /// the search did not see joins its samples, and it may grow again to `most`.
    pub fn verified(
        &mut self,
        mut best: Candidate<1>,
        most: usize,
        on_all_data: bool,
    ) -> Result<Candidate<1>> {
        for round in 0..MOST_VERIFICATIONS {
            if !best.passes() {
                break;
            }
            let fitter = &mut self.fitter;
            let crosses = !fitter.new_crossings(&best, PARTS.1)?.is_empty();
            let strays = fitter.stations < DENSE_STATIONS && !fitter.holds_between(&best)?;
            let misses = on_all_data
                && (fitter.add_misses(&best)? || (!strays && fitter.tighten_to_polyline(&best)?));
            if !(misses || crosses || strays) {
                break;
            }
            if strays {
                fitter.stations = DENSE_STATIONS.min(2 * fitter.stations + 3);
            }
            self.parts = if crosses { PARTS.1 } else { self.parts };
            self.monitor().grant_again();
            let Some(next) = self.candidate(best.sides().clone(), Some(&best))? else { break };
            let next = grow(self, next, most)?;
            best = if round < 3 && next.count() > best.count() { self.pruned(next)? } else { next };
        }
        Ok(best)
    }
}
