//! Gathering the finds of neighbouring cells into places, and making one hit of each.

use super::cell::Mark;
use super::finds::{Find, Finds, meet};
use super::hit::{Contact, Intersection};
use super::overlap::overlaps;
use super::search::Problem;
use super::track::{AHEAD, BACK, Track};
use crate::{Result, host, memory, shared};

/// A find that has met this many later ones of its course leaves the rest to them. Only where arcs are
/// far shorter than the tolerance are there so many, and then their ranges hardly differ.
const ENOUGH_NEIGHBOURS: usize = 32;
/// So many comparisons of ranges cost as much as one step of the search.
const COMPARISONS_PER_STEP: usize = 32;

/// Disjoint sets of finds, each known by its lowest index.
struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Result<Self> {
        memory::collected(0..count).map(Self)
    }

    fn first(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first(a), self.first(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// For each find, the first of its set.
    fn into_firsts(mut self) -> Vec<usize> {
        for index in 0..self.0.len() {
            self.0[index] = self.0[self.0[index]];
        }
        self.0
    }
}

/// A find's ranges of parameters, or their image across a seam.
#[derive(Clone, Copy)]
struct Footprint {
    find: usize,
    ranges: [[f64; 2]; 2],
    is_image: bool,
}

/// The hits, in order of their parameters.
pub(super) fn hits(problem: &Problem, mut finds: Finds) -> Result<Vec<Intersection>> {
    let footprints = footprints(problem, &finds.all)?;
    let [places, runs] = connect(&footprints, &mut finds)?;
    let (finds, mut hits) = (&finds.all, Vec::new());

    // A place that holds an overlap has no other hit; nor has one where a curve only meets itself
    // at equal parameters, as it does at every corner and cusp.
    let mut is_done = memory::filled(false, finds.len())?;
    for (find, overlap) in overlaps(problem, finds, &runs)? {
        is_done[places[find]] = true;
        memory::push(&mut hits, overlap)?;
    }
    if problem.is_with_itself() {
        for footprint in
            footprints.iter().filter(|footprint| meet(footprint.ranges[0], footprint.ranges[1]))
        {
            is_done[places[footprint.find]] = true;
        }
    }

    let mut chosen: Vec<Option<Mark>> = memory::filled(None, finds.len())?;
    for (find, &place) in finds.iter().zip(&places).filter(|&(_, &place)| !is_done[place]) {
        host::work(500)?;
        let marks = [chosen[place], polished(problem, find)];
        chosen[place] = marks.into_iter().flatten().reduce(better);
    }
    for mark in chosen.iter().flatten() {
        memory::push(&mut hits, point_hit(problem, mark))?;
    }
    shared::sort_by(&mut hits, |a, b| a.t.total_cmp(&b.t).then(a.s.total_cmp(&b.s)))?;
    Ok(hits)
}

/// Whether the two ends of the domain are one place. A curve that is closed but not periodic does
/// meet itself there.
fn has_seam(problem: &Problem, track: &Track) -> bool {
    track.outline.is_periodic || (!problem.is_with_itself() && track.opening() <= problem.tolerance)
}

/// In order of the own range's start. What reaches a seam at the end has an image at the start.
fn footprints(problem: &Problem, finds: &[Find]) -> Result<Vec<Footprint>> {
    let footprint =
        |(find, found): (usize, &Find)| Footprint { find, ranges: found.ranges, is_image: false };
    let mut footprints = memory::collected(finds.iter().enumerate().map(footprint))?;
    for (side, track) in [Some(&problem.own), problem.other()].into_iter().enumerate() {
        let Some(track) = track.filter(|track| has_seam(problem, track)) else { continue };
        let (start, end) = track.outline.domain;
        for index in 0..footprints.len() {
            let mut image = Footprint { is_image: true, ..footprints[index] };
            if image.ranges[side][AHEAD] == end {
                image.ranges[side] = [start; 2];
                if problem.is_with_itself() {
                    image.ranges = [[start; 2], image.ranges[1 - side]];
                }
                memory::push(&mut footprints, image)?;
            }
        }
    }
    shared::sort_by(&mut footprints, |a, b| a.ranges[0][BACK].total_cmp(&b.ranges[0][BACK]))?;
    Ok(footprints)
}

/// For each find, the first find of its place and of its run. A run keeps one course and crosses no seam.
fn connect(footprints: &[Footprint], finds: &mut Finds) -> Result<[Vec<usize>; 2]> {
    let (mut places, mut runs) = (Sets::new(finds.all.len())?, Sets::new(finds.all.len())?);
    for (index, footprint) in footprints.iter().enumerate() {
        let (course, mut alike, mut compared) = (finds.all[footprint.find].course, 0, 0);
        for next in &footprints[index + 1..] {
            if next.ranges[0][BACK] > footprint.ranges[0][AHEAD] || alike == ENOUGH_NEIGHBOURS {
                break;
            }
            compared += 1;
            if !meet(footprint.ranges[1], next.ranges[1]) {
                continue;
            }
            places.join(footprint.find, next.find);
            if finds.all[next.find].course == course && !footprint.is_image && !next.is_image {
                runs.join(footprint.find, next.find);
                alike += 1;
            }
        }
        finds.spend(compared / COMPARISONS_PER_STEP)?;
    }
    Ok([places.into_firsts(), runs.into_firsts()])
}

/// Where the two touch within a find, or else are nearest; `None` if that is beyond the tolerance.
fn polished(problem: &Problem, find: &Find) -> Option<Mark> {
    let cell = problem.cell(find.arcs);
    let is_within = |mark: &Mark| cell.is_within(mark.distance);
    let best = Some(find.best).filter(is_within);
    if find.course == 0 {
        return best;
    }
    let (fractions, guess) = (find.ends.map(|end| end.fractions[0]), find.best.fractions[0]);
    Some(cell.mark(&cell.most_parallel(fractions, guess)))
        .filter(|mark| is_within(mark) && mark.is_touching == Some(true))
        .or_else(|| Some(cell.mark(&cell.nearest(fractions, guess))).filter(is_within))
        .or(best)
}

/// Which of two marks stands for their place: where the curves are most parallel if they touch there, and
/// else where they are nearest. Rounding does not decide, so at a seam it is the `first`.
fn better(first: Mark, second: Mark) -> Mark {
    let is_touching = first.is_touching.max(second.is_touching);
    let rank =
        |mark: &Mark| mark.distance + if is_touching == Some(true) { mark.sine } else { 0.0 };
    let is_second = match (first.is_touching, second.is_touching) {
        (None, Some(_)) => true,
        (Some(_), None) => false,
        _ => rank(&second) < rank(&first) - 16.0 * f64::EPSILON,
    };
    Mark { is_touching, ..if is_second { second } else { first } }
}

fn point_hit(problem: &Problem, mark: &Mark) -> Intersection {
    let off_seam = |t: f64, track: &Track| {
        let (start, end) = track.outline.domain;
        let is_shut = || track.outline.is_periodic || track.opening() <= 1e-3 * problem.tolerance;
        if t == end && has_seam(problem, track) && is_shut() { start } else { t }
    };
    let mut t = off_seam(mark.parameters[0], &problem.own);
    let mut s = problem.other().map_or(0.0, |track| off_seam(mark.parameters[1], track));
    if problem.is_with_itself() && s < t {
        (t, s) = (s, t);
    }
    let contact =
        if mark.is_touching == Some(false) { Contact::Crossing } else { Contact::Touching };
    Intersection { t, s, t_end: t, s_end: s, contact }
}
