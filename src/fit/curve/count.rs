//! The closest curve with a given count of control points.

use super::anchor::Anchor;
use super::fitter::{Fitter, map_of};
use super::judge::{PARTS, detours};
use super::solve::{Run, second_differences};
use super::task::Task;
use super::trace::Trace;
use crate::fit::engine::{Candidate, Effort, Model, Problem, Side, follow_error};
use crate::spatial::Map;
use crate::{ErrorKind, Result, host, memory};

/// What each of several starts gets before the best goes on.
const TRIAL: Effort = Effort::new(5, 0.02);
const TRIAL_WORK: usize = 600;
const FINAL_GAIN: f64 = 0.01;
/// The fraction of the domain that goes to the bends, and γ, for each start on a Bézier base.
const BEZIER_STARTS: [(f64, f64); 2] = [(0.8, 0.4), (0.3, 0.6)];
/// The same for a shape that those fit badly, or for few control points. They may be exact, and are hardly regularised.
const MORE_STARTS: [(f64, f64); 2] = [(0.0, 0.15), (0.0, 1.0)];
/// The error that the first solves weigh the fairness against, as a fraction of the size.
const FIRST_SCALE: f64 = 1e-3;
const RESPACINGS: usize = 4;
/// Below this fraction of the size an error is rounding.
const EXACT: f64 = 1e-14;

/// One least-squares solve on all the data.
pub(super) fn linear(task: &Task, count: usize) -> Result<Model<1>> {
    let side = task.side(task.form, count, &task.data.start)?;
    if task.conditions().next().is_some() {
        return Ok(Fitter::new(task)?
            .solve(side, Run::new(&Map::identity(), 0.0, false, TRIAL))?
            .1);
    }
    let samples = task.samples(0..task.data.points.len())?;
    let mut problem = Problem::new(samples, task.data.dimension, task.monitor);
    problem.pins = task.pins(&side)?;
    problem.differences = second_differences(&side, &problem, task.options.smoothing)?;
    let model = problem.exact_least_squares([side], task.data.start.as_chunks().0)?;
    host::report_error(0.0).map(|()| model)
}

/// A candidate, and its weighted error on the data and the reference.
struct Entry {
    candidate: Candidate<1>,
    rms: f64,
    error: f64,
}

pub(super) fn best(fitter: &Fitter, count: usize) -> Result<Candidate<1>> {
    let task = fitter.task;
    let mut best = match task.form.degree {
        None => best_bezier_start(fitter, count)?,
        Some(_) => best_spline_start(fitter, count)?,
    };
    let mut scale = best.rms;
    best = follow_error(
        best,
        |best| best.rms,
        |best, own, steps| {
            let (map, taken) = (map_of(&best.candidate)?, best.candidate.model.steps);
            if taken >= task.max_steps || task.monitor.is_exhausted() {
                return Ok(None);
            }
            let run = Run::new(
                &map,
                own,
                true,
                Effort::new(steps.min(task.max_steps - taken), FINAL_GAIN),
            );
            let Ok(mut next) = entry(fitter, best.candidate.sides()[0].clone(), run)? else {
                return Ok(None);
            };
            next.candidate.model.steps += taken;
            scale = scale.min(next.rms);
            Ok(Some(next))
        },
    )?;
    uncrossed(fitter, best.candidate, scale.min(FIRST_SCALE))
}

/// The inner error says why this base has no solution.
fn entry(fitter: &Fitter, side: Side, run: Run) -> Result<Result<Entry>> {
    let (problem, model) = match fitter.solve(side, run) {
        Err(error) if error.kind() == ErrorKind::Degenerate => return Ok(Err(error)),
        solved => solved?,
    };
    let (rms, side) = (problem.rms(&model), &model.net.sides[0]);
    let (mut excess, mut error) = (memory::filled(0.0_f64, side.span_count())?, 0.0);
    for (sample, foot) in problem.samples.iter().zip(model.feet.iter()) {
        let (span, square) = (side.span_at(foot.at[0]), sample.weight * foot.miss.norm_squared());
        excess[span] = excess[span]
            .max((sample.weight.min(1.0) * foot.miss.norm_squared()).sqrt() / (rms + EXACT));
        error += square;
    }
    let (trace, count) =
        (Trace::new(&model.net, PARTS.0, fitter.task.monitor)?, problem.total_weight());
    let worst = model.feet.iter().map(|foot| foot.miss.norm()).fold(0.0, f64::max);
    let candidate = Candidate { samples: problem.samples, model, excess: [excess] };
    // A detour is an error too, which no sample shows.
    let detour =
        detours(&candidate, &trace).map(|(_, distance)| distance - worst).fold(0.0, f64::max);
    Ok(Ok(Entry { candidate, rms: rms.hypot(detour), error: error + count * detour * detour }))
}

/// The later entry only if it is clearly better, so that rounding does not decide.
fn better(best: Result<Entry>, next: Result<Entry>) -> Result<Entry> {
    match (best, next) {
        (Ok(best), Ok(next)) if next.error < 0.95 * best.error => Ok(next),
        (Ok(best), _) => Ok(best),
        (Err(_), next) => next,
    }
}

fn best_bezier_start(fitter: &Fitter, count: usize) -> Result<Entry> {
    let task = fitter.task;
    // Steps are cheap where the points are few, and so are the local minima many.
    let effort =
        Effort { steps: TRIAL.steps.max(TRIAL_WORK / count.pow(2)).min(task.max_steps), ..TRIAL };
    let start = |(fraction, gamma): (f64, f64), scale: f64| {
        let side = Side::uniform(task.form, count, task.gamma.unwrap_or(gamma))?;
        entry(fitter, side, Run::new(&fitter.warp(fraction)?, scale, true, effort))
    };
    let mut best = start(BEZIER_STARTS[0], FIRST_SCALE)?;
    for other in &BEZIER_STARTS[1..] {
        best = better(best, start(*other, FIRST_SCALE)?);
    }
    if best.as_ref().is_ok_and(|best| best.rms > FIRST_SCALE || effort.steps > 2 * TRIAL.steps) {
        for other in MORE_STARTS {
            best = better(best, start(other, 1e-3 * FIRST_SCALE)?);
        }
    }
    best
}

/// Knots that follow the data or its bends, then moved towards the error for as long as that pays.
fn best_spline_start(fitter: &Fitter, count: usize) -> Result<Entry> {
    let (task, identity) = (fitter.task, Map::identity());
    let run = Run::new(&identity, FIRST_SCALE, false, TRIAL);
    let mut best = entry(fitter, task.side(task.form, count, &fitter.t)?, run)?;
    if 2 * count < fitter.t.len() {
        best =
            better(best, entry(fitter, task.side(task.form, count, &fitter.outline.marks)?, run)?);
    }
    if best.is_err() {
        // Constraints need knots of their own, on both sides.
        let beside = |anchor: &Anchor| {
            [anchor.index.saturating_sub(1), task.data.last().min(anchor.index + 1)]
                .map(|k| task.data.start[k].midpoint(task.data.start[anchor.index]))
        };
        let inner =
            task.anchors.iter().filter(|anchor| anchor.has_conditions() || anchor.is_corner());
        let all = inner.flat_map(|anchor| {
            if anchor.is_corner() { [task.data.start[anchor.index]; 2] } else { beside(anchor) }
        });
        let mut marks = memory::collected(all.chain([0.0, 1.0]))?;
        marks.sort_unstable_by(f64::total_cmp);
        marks.dedup();
        best = better(best, entry(fitter, task.side(task.form, count, &marks)?, run)?);
    }
    let mut best = best?;
    for _ in 0..RESPACINGS {
        let Candidate { model, excess: [excess], .. } = &best.candidate;
        let side = model.net.sides[0].respaced(excess, |count, _| count)?;
        match entry(fitter, side, Run { map: &map_of(&best.candidate)?, ..run })? {
            Ok(next) if next.error < 0.95 * best.error => best = next,
            _ => break,
        }
    }
    Ok(best)
}

/// Where the curve crosses itself and the data does not, the samples gain weight until it stops.
fn uncrossed(fitter: &Fitter, first: Candidate<1>, scale: f64) -> Result<Candidate<1>> {
    const ROUNDS: usize = 5;
    const GROWTH: f64 = 6.0;
    let mut crossings = fitter.new_crossings(&first, PARTS.0)?;
    if crossings.is_empty() {
        return Ok(first);
    }
    let map = map_of(&first)?;
    let run = Run::new(&map, scale, true, TRIAL);
    let (mut problem, mut model) = fitter.solve(first.sides()[0].clone(), run)?;
    let reach = 0.5 / first.count() as f64;
    for _ in 0..ROUNDS {
        for (sample, foot) in problem.samples.iter_mut().zip(model.feet.iter()) {
            if crossings.as_flattened().iter().take(64).any(|t| (t - foot.at[0]).abs() < reach) {
                sample.weight *= GROWTH;
            }
        }
        model = fitter.further(&problem, &model, 2 * TRIAL.steps)?;
        let samples = memory::copied(&problem.samples)?;
        let next = Candidate {
            samples,
            model: model.clone(),
            excess: [memory::copied(&first.excess[0])?],
        };
        crossings = fitter.new_crossings(&next, PARTS.0)?;
        if crossings.is_empty() {
            return Ok(next);
        }
    }
    Ok(first)
}
