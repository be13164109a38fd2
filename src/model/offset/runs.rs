//! From a polygon along the offset to stretches of its exact elements that meet.

use super::outline::{Edge, Outline};
use crate::model::job::Job;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The most steps towards the place at which two runs meet.
const MOST_STEPS: usize = 30;
/// Points that are nearer, as a local length, are one.
const MET: f64 = 1e-14;

/// A range of the parameters of an element.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub element: usize,
    pub range: [f64; 2],
}

/// The runs along a ring of the boundary.
pub(super) fn along(outline: &Outline, ring: &[Edge]) -> Result<Vec<Run>> {
    let mut runs: Vec<Run> = Vec::new();
    let goes_on =
        |last: &Run, run: &Run| last.element == run.element && last.range[1] == run.range[0];
    for run in ring.iter().filter_map(|edge| edge.run) {
        match runs.last_mut() {
            Some(last) if goes_on(last, &run) => last.range[1] = run.range[1],
            _ => memory::push(&mut runs, run)?,
        }
    }
    if let [first, .., last] = &mut runs[..]
        && goes_on(last, first)
        && first.range[0] > outline.domain(first.element)[0]
    {
        first.range[0] = last.range[0];
        runs.pop();
    }
    Ok(runs)
}

/// Moves the ends of a ring's runs to where they meet on the true offset, and drops those that this leaves
/// nothing of.
pub(super) fn join(outline: &Outline, runs: &mut Vec<Run>, job: &Job) -> Result<()> {
    loop {
        for k in 0..runs.len() {
            job.monitor.work(10_000)?;
            let next = (k + 1) % runs.len();
            [runs[k].range[1], runs[next].range[0]] = meeting(outline, [runs[k], runs[next]], job)?;
        }
        let count = runs.len();
        runs.retain(|run| run.range[0] < run.range[1]);
        if runs.len() == count {
            return Ok(());
        }
    }
}

/// The parameters at which one run ends and the next starts. Where they do not cross, they come as near as they can.
fn meeting(outline: &Outline, runs: [Run; 2], job: &Job) -> Result<[f64; 2]> {
    let domains = runs.map(|run| outline.domain(run.element));
    let point = |k: usize, t: f64| outline.point(runs[k].element, t, outline.distance);
    let gap = |at: [f64; 2]| -> Result<Vec3> { Ok(point(1, at[1])? - point(0, at[0])?) };
    let mut at = [runs[0].range[1], runs[1].range[0]];
    let (mut miss, mut damping) = (gap(at)?, 1e-12);
    if at == [domains[0][1], domains[1][0]] && miss.norm() < job.goal() {
        return Ok(at);
    }
    for _ in 0..MOST_STEPS {
        if miss.norm() < MET {
            break;
        }
        let velocity = |k: usize| -> Result<Vec3> {
            let ([low, high], width) = (domains[k], 1e-6 * (domains[k][1] - domains[k][0]));
            let [from, to] = [(at[k] - width).max(low), (at[k] + width).min(high)];
            Ok((point(k, to)? - point(k, from)?) / (to - from))
        };
        // Marquardt's step, which on parallel runs only slides them level.
        let [a, b] = [velocity(0)?, -velocity(1)?];
        let (aa, ab, bb) =
            (a.norm_squared() * (1.0 + damping), a.dot(&b), b.norm_squared() * (1.0 + damping));
        let (pull_a, pull_b, determinant) = (a.dot(&miss), b.dot(&miss), aa * bb - ab * ab);
        let steps =
            [(bb * pull_a - ab * pull_b) / determinant, (aa * pull_b - ab * pull_a) / determinant];
        let next = [0, 1].map(|k| (at[k] + steps[k]).max(domains[k][0]).min(domains[k][1]));
        // Two ends of one element must not meet by becoming the same place.
        let is_apart =
            runs[0].element != runs[1].element || (next[1] - next[0]) / (at[1] - at[0]) > 0.5;
        match gap(next)? {
            own if is_apart && own.norm() < miss.norm() && determinant > 0.0 => {
                (at, miss, damping) = (next, own, damping / 10.0)
            }
            _ => damping = 30.0 * damping.max(1e-8),
        }
    }
    Ok(at)
}
