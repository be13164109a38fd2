//! The closest curve with a given count of control points.

use super::judge::PARTS;
use super::plan::Outcome;
use super::polyline::Map;
use super::solve::{Fitter, Run, map_of, second_differences};
use super::task::Task;
use crate::fit::engine::{Candidate, Effort, Problem, Side};
use crate::{ErrorKind, Result, memory};

/// What each of several starts gets before the best goes on.
const TRIAL: Effort = Effort { steps: 5, least_gain: 0.02 };
const FINAL_GAIN: f64 = 3e-3;
/// The share of the domain that goes to the bends, and γ, for each start on a Bézier base.
const BEZIER_STARTS: [(f64, f64); 3] = [(0.8, 0.6), (0.4, 0.6), (0.0, 0.9)];
/// The error that the first solves weigh the fairness against, as a share of the size.
const FIRST_SCALE: f64 = 1e-3;
const RESPACINGS: usize = 4;
/// The most times that the scale follows the error, which it does until that no longer halves.
const MOST_SCALES: usize = 16;
/// Below this share of the size an error is rounding.
const EXACT: f64 = 1e-14;

/// One least-squares solve on all the data.
pub(super) fn linear(task: &Task, count: usize) -> Result<Outcome> {
    let side = task.side(task.form, count, &task.data.start)?;
    if task.anchors.iter().any(|anchor| anchor.has_conditions()) {
        let fitter = Fitter::new(task)?;
        let run = Run { map: &Map::identity(), scale: 0.0, frees_gamma: false, effort: TRIAL };
        return Ok(Outcome { model: fitter.solve(side, run)?.1, flaw: None });
    }
    let mut problem = Problem::new(task.all_samples()?, task.data.dimension, task.monitor);
    problem.pins = task.pins(&side)?;
    problem.differences = second_differences(&side, &problem, task.options.smoothing)?;
    let model = problem.exact_least_squares([side], task.data.start.as_chunks().0)?;
    task.monitor.advance(0.0)?;
    Ok(Outcome { model, flaw: None })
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
    // The fairness and the reference weigh as much as the error, so that an exact fit stays exact.
    let mut scale = f64::INFINITY;
    for _ in 0..MOST_SCALES {
        let steps = best.candidate.model.steps;
        if best.rms > 0.5 * scale || best.rms < EXACT || steps >= task.max_steps {
            break;
        }
        scale = best.rms;
        let effort = Effort { steps: task.max_steps - steps, least_gain: FINAL_GAIN };
        let run = Run { map: &map_of(&best.candidate)?, scale, frees_gamma: true, effort };
        let Ok(mut next) = entry(fitter, best.candidate.sides()[0].clone(), run)? else { break };
        next.candidate.model.steps += steps;
        best = next;
    }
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
        excess[span] = excess[span].max((sample.weight.min(1.0) * foot.miss.norm_squared()).sqrt() / (rms + EXACT));
        error += square;
    }
    Ok(Ok(Entry { candidate: Candidate { samples: problem.samples, model, excess: [excess] }, rms, error }))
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
    let start = |(share, gamma): (f64, f64)| {
        let side = Side::uniform(task.form, count, task.gamma.unwrap_or(gamma))?;
        entry(fitter, side, Run { map: &fitter.warp(share)?, scale: FIRST_SCALE, frees_gamma: true, effort: TRIAL })
    };
    let mut best = start(BEZIER_STARTS[0])?;
    for other in &BEZIER_STARTS[1..] {
        best = better(best, start(*other)?);
    }
    best
}

/// Knots that follow the data or its bends, then moved towards the error for as long as that pays.
fn best_spline_start(fitter: &Fitter, count: usize) -> Result<Entry> {
    let (task, identity) = (fitter.task, Map::identity());
    let run = Run { map: &identity, scale: FIRST_SCALE, frees_gamma: false, effort: TRIAL };
    let mut best = entry(fitter, task.side(task.form, count, &fitter.t)?, run)?;
    if 2 * count < fitter.t.len() {
        best = better(best, entry(fitter, task.side(task.form, count, &fitter.outline.marks)?, run)?);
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
    let run = Run { map: &map_of(&first)?, scale, frees_gamma: true, effort: TRIAL };
    let (mut problem, mut model) = fitter.solve(first.sides()[0].clone(), run)?;
    let reach = 0.5 / first.count() as f64;
    for _ in 0..ROUNDS {
        for (sample, foot) in problem.samples.iter_mut().zip(model.feet.iter()) {
            if crossings.as_flattened().iter().take(64).any(|t| (t - foot.at[0]).abs() < reach) {
                sample.weight *= GROWTH;
            }
        }
        let effort = Effort { steps: model.steps + 2 * TRIAL.steps, ..TRIAL };
        model = fitter.restored(&problem, &fitter.improved(&problem, &model, effort)?)?;
        let samples = memory::copied(&problem.samples)?;
        let next = Candidate { samples, model: model.clone(), excess: [memory::copied(&first.excess[0])?] };
        crossings = fitter.new_crossings(&next, PARTS.0)?;
        if crossings.is_empty() {
            return Ok(next);
        }
    }
    Ok(first)
}
