//! Telling an overlap from a touch, and finding its ends.
//!
//! Both keep within the tolerance for some length. Where the gap grows as the k-th power of the way
//! from a touch, that length times the angle at its ends is 2 k tolerances, whatever the curvature
//! and the scale. An overlap ends far more abruptly: at a corner, at a knot, or with a curve.

use super::cell::{Mark, Other};
use super::finds::{Find, meet};
use super::hit::{Contact, Intersection};
use super::search::Problem;
use super::track::{AHEAD, BACK, Track};
use crate::{Result, memory};

/// The highest power k of a touch.
const FLATTEST_TOUCH: f64 = 12.0;
/// Curves that drift apart gently overlap if they keep together for this part of the smaller's size,
const LONG_PART: f64 = 0.1;
/// and for this many times √(tolerance × size), which is about the length of an ordinary touch.
const LONG_TOUCHES: f64 = 16.0;
/// The halvings that find where the gap reaches the tolerance, which is too flat there to deserve more.
const END_HALVINGS: usize = 16;

/// Finds of one course that follow each other.
struct Run<'a> {
    /// In order of the own parameter.
    finds: &'a [usize],
    /// The run that goes on across a periodic curve's seam, and what that adds to the parameters.
    next: Option<(usize, [f64; 2])>,
    has_previous: bool,
}

/// Every overlap, with one of its finds. `run_of` names each find's run.
pub(super) fn overlaps(
    problem: &Problem,
    finds: &[Find],
    run_of: &[usize],
) -> Result<Vec<(usize, Intersection)>> {
    let mut order = memory::collected((0..finds.len()).filter(|&find| finds[find].course != 0))?;
    let middle =
        |find: usize| finds[find].ends[BACK].parameters[0] + finds[find].ends[AHEAD].parameters[0];
    order
        .sort_unstable_by(|&a, &b| run_of[a].cmp(&run_of[b]).then(middle(a).total_cmp(&middle(b))));
    let groups = order.chunk_by(|&a, &b| run_of[a] == run_of[b]);
    let mut runs =
        memory::collected(groups.map(|finds| Run { finds, next: None, has_previous: false }))?;
    runs.sort_unstable_by(|a, b| middle(a.finds[0]).total_cmp(&middle(b.finds[0])));
    if !problem.is_with_itself() {
        link_across_seams(problem, finds, &mut runs)?;
    }

    // Chains from their first run; the runs that are left then form rings.
    let (mut is_used, mut overlaps) = (memory::filled(false, runs.len())?, Vec::new());
    for is_ring in [false, true] {
        for first in 0..runs.len() {
            if is_used[first] || runs[first].has_previous != is_ring {
                continue;
            }
            let (mut chain, mut shift) = (Vec::new(), [0.0; 2]);
            let mut next = Some((first, [0.0; 2]));
            while let Some((index, step)) = next.filter(|&(index, _)| !is_used[index]) {
                shift = [shift[0] + step[0], shift[1] + step[1]];
                for &find in runs[index].finds {
                    memory::push(&mut chain, Link { find: &finds[find], shift })?;
                }
                (is_used[index], next) = (true, runs[index].next);
            }
            if let Some(overlap) = as_overlap(problem, &chain, is_ring) {
                memory::push(&mut overlaps, (runs[first].finds[0], overlap))?;
            }
        }
    }
    Ok(overlaps)
}

fn link_across_seams(problem: &Problem, finds: &[Find], runs: &mut [Run]) -> Result<()> {
    let period = |track: &Track| track.outline.is_periodic.then_some(track.outline.domain.into());
    let periods: [Option<[f64; 2]>; 2] = [period(&problem.own), problem.other().and_then(period)];
    let is_at_seam = |find: &Find, side: usize, way: usize| {
        let way = if side == 1 && find.course < 0 { 1 - way } else { way };
        periods[side].is_some_and(|domain| find.ranges[side][way] == domain[way])
    };
    let starts_at_seam =
        |&run: &usize| (0..2).any(|side| is_at_seam(&finds[runs[run].finds[0]], side, BACK));
    let heads = memory::collected((0..runs.len()).filter(starts_at_seam))?;
    for index in 0..runs.len() {
        let Some(tail) = runs[index].finds.last().map(|&find| &finds[find]) else { continue };
        if !(0..2).any(|side| is_at_seam(tail, side, AHEAD)) {
            continue;
        }
        let step_to = |head: &Find, side: usize| match periods[side] {
            Some([start, end]) if is_at_seam(tail, side, AHEAD) && is_at_seam(head, side, BACK) => {
                Some(if side == 1 && tail.course < 0 { start - end } else { end - start })
            }
            _ => meet(tail.ranges[side], head.ranges[side]).then_some(0.0),
        };
        let next = heads.iter().filter(|&&run| !runs[run].has_previous).find_map(|&run| {
            let head = &finds[runs[run].finds[0]];
            let step = [step_to(head, 0)?, step_to(head, 1)?];
            (head.course == tail.course && step != [0.0; 2]).then_some((run, step))
        });
        if let Some((run, _)) = next {
            (runs[index].next, runs[run].has_previous) = (next, true);
        }
    }
    Ok(())
}

/// A find in a chain of runs, and the periods that have been passed before it.
#[derive(Clone, Copy)]
struct Link<'a> {
    find: &'a Find,
    shift: [f64; 2],
}

impl Link<'_> {
    fn parameters(&self, mark: &Mark) -> [f64; 2] {
        [0, 1].map(|side| mark.parameters[side] + self.shift[side])
    }

    /// About the angle at which the two part at one end.
    fn parting(&self, problem: &Problem, way: usize) -> f64 {
        let (cell, end) = (problem.cell(self.find.arcs), &self.find.ends[way]);
        let other_way = if self.find.course < 0 { 1 - way } else { way };
        let other_turn = match cell.other {
            Other::Arc(part) => part.turn_beyond(end.fractions[1], cell.reach(), other_way),
            Other::Plane(_) => 0.0,
        };
        end.sine + cell.own.turn_beyond(end.fractions[0], cell.reach(), way) + other_turn
    }

    /// The outermost mark towards one end that is within the tolerance, if the best one is.
    fn last_within(&self, problem: &Problem, way: usize) -> Option<Mark> {
        let cell = problem.cell(self.find.arcs);
        let (mut inner, mut outer) = (self.find.best, self.find.ends[way]);
        if cell.is_within(outer.distance) {
            return Some(outer);
        }
        if !cell.is_within(inner.distance) {
            return None;
        }
        for _ in 0..END_HALVINGS {
            let middle =
                cell.mark(&cell.sample(inner.fractions[0].midpoint(outer.fractions[0]), None));
            *(if middle.distance <= cell.tolerance { &mut inner } else { &mut outer }) = middle;
        }
        Some(inner)
    }
}

fn as_overlap(problem: &Problem, chain: &[Link], is_ring: bool) -> Option<Intersection> {
    let length: f64 = chain.iter().map(|link| link.find.length).sum();
    let size = problem.own.size().min(problem.other().map_or(f64::INFINITY, Track::size));
    let is_long = length > (LONG_PART * size).max(LONG_TOUCHES * (problem.tolerance * size).sqrt());
    // How far the curves run on within the tolerance after the joint that they part at.
    let overrun =
        |link: &Link, way| FLATTEST_TOUCH * problem.tolerance / link.parting(problem, way);
    let overruns = [overrun(chain.first()?, BACK), overrun(chain.last()?, AHEAD)];
    let is_abrupt = overruns.map(|overrun| overrun < length / 2.0);
    if !(is_long || is_abrupt == [true; 2]) {
        return None;
    }
    let search =
        |way: usize| if is_abrupt[way] && !is_ring { overruns[way].min(length / 4.0) } else { 0.0 };
    let [t, s] = end(problem, chain.iter(), BACK, search(BACK))?;
    let [t_end, s_end] = end(problem, chain.iter().rev(), AHEAD, search(AHEAD))?;
    (t < t_end).then_some(Intersection { t, s, t_end, s_end, contact: Contact::Overlap })
}

/// The parameters at one end: those of the first joint within `search` of it, which is where the
/// curves really part, or else the last that are within the tolerance.
fn end<'a>(
    problem: &Problem,
    mut inwards: impl Iterator<Item = &'a Link<'a>> + Clone,
    way: usize,
    search: f64,
) -> Option<[f64; 2]> {
    let mut passed = 0.0;
    for link in inwards.clone() {
        let cell = problem.cell(link.find.arcs);
        for (mark, depth) in [(way, passed), (1 - way, passed + link.find.length)] {
            let mark = &link.find.ends[mark];
            if depth <= search && mark.is_joint && cell.is_within(mark.distance) {
                return Some(link.parameters(mark));
            }
        }
        passed += link.find.length;
        if passed > search {
            break;
        }
    }
    inwards.find_map(|link| Some(link.parameters(&link.last_within(problem, way)?)))
}
