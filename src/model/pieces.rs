//! Sorts the parts of a shape into exact lines and arcs, and stretches from corner to corner.

use super::arc::Arc;
use super::job::Job;
use super::source::Part;
use crate::fit::refit::Stretch;
use crate::spatial::angle;
use crate::vector::Vec3;
use crate::{Result, memory};

/// A line or an arc is exact within this fraction of its length, which covers how files round.
const EXACT: f64 = 1e-5;
/// A joint that turns by less than this many radians is tangent.
pub(super) const TANGENT: f64 = 1e-3;
/// The chords of a flattened curve turn by less than this many radians.
const FLATTENED: f64 = 0.35;
/// A hairpin turns by this many radians within this many tolerances to each side.
const HAIRPIN: (f64, f64) = (1.5, 1.0);
/// The widest arc, as half its turn. A wider one is ill defined by its ends.
const WIDEST: f64 = 3.0;

pub(super) enum Piece {
    /// With its distance from the true shape.
    Exact(Arc, f64),
    Free(Stretch),
}

impl Piece {
    pub fn ends(&self) -> [Vec3; 2] {
        match self {
            Self::Exact(arc, _) => arc.ends,
            Self::Free(stretch) => stretch.ends,
        }
    }

    pub fn tangent(&self, end: usize) -> Vec3 {
        match self {
            Self::Exact(arc, _) => arc.tangent(end),
            Self::Free(stretch) => stretch.tangents[end],
        }
    }

    /// Moves an end, which costs as much of the tolerance.
    fn set_end(&mut self, end: usize, point: Vec3) {
        let (own, error) = match self {
            Self::Exact(arc, error) => (&mut arc.ends[end], error),
            Self::Free(stretch) => (&mut stretch.ends[end], &mut stretch.error),
        };
        *error += (std::mem::replace(own, point) - point).norm();
    }

    /// Takes in the `next` piece, if the two make one.
    fn absorb(&mut self, next: &Self, job: &Job) -> Result<bool> {
        let kink = angle(self.tangent(1), next.tangent(0));
        match (self, next) {
            (Self::Free(own), Self::Free(next)) if !is_corner(own, next, job) => {
                own.append(next)?
            }
            (Self::Exact(own, error), Self::Exact(next, more)) if kink < TANGENT => {
                let whole = Arc { ends: [own.ends[0], next.ends[1]], half: own.half + next.half };
                let moved = [own.middle(), own.ends[1], next.middle()]
                    .map(whole.distance())
                    .into_iter()
                    .fold(0.0, f64::max);
                let total = error.max(*more) + moved;
                if whole.half.abs() > WIDEST
                    || moved > EXACT * whole.chord().norm()
                    || total > 4.0 * job.goal()
                {
                    return Ok(false);
                }
                (*own, *error) = (whole, total);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// Whether there is one between two stretches. Unless the caller names an angle, there is none between two
/// chords of a curve that was flattened within the tolerance.
fn is_corner(before: &Stretch, after: &Stretch, job: &Job) -> bool {
    let kink = angle(before.tangents[1], after.tangents[0]);
    let sag = before.leg(1).zip(after.leg(0)).map(|(a, b)| a.max(b) * kink / 8.0);
    let is_flattened = job.options.corner_angle.is_none()
        && kink < FLATTENED
        && sag.is_some_and(|sag| sag < job.tolerance);
    kink > job.options.corner_angle() && !is_flattened
}

/// The line, the arc or the two half circles that a plane stretch is, if it is.
pub(super) fn as_exact(stretch: &Stretch, job: &Job) -> Option<Vec<Piece>> {
    let (length, [start, end]) = (stretch.length(), stretch.ends);
    let within = |(from, to): (f64, f64), [start, end]: [Vec3; 2]| {
        let bent = Arc::through(start, stretch.at(from.midpoint(to)), end);
        [Arc { half: 0.0, ..bent }, bent].into_iter().find_map(|arc| {
            let error = stretch.furthest((from, to), arc.distance());
            (error <= job.goal().min(EXACT * length))
                .then_some(Piece::Exact(arc, error + stretch.error))
        })
    };
    if (end - start).norm() > length * WIDEST.sin() / WIDEST {
        return Some(vec![within((0.0, length), [start, end])?]);
    }
    let middle = stretch.at(length / 2.0);
    Some(vec![
        within((0.0, length / 2.0), [start, middle])?,
        within((length / 2.0, length), [middle, end])?,
    ])
}

/// For each part, whether its joints are all tangent or corners. Slight kinks show a polyline that stands
/// for a smooth shape, whose segments are no lines to keep.
pub(super) fn are_clean(parts: &[Part], closed: bool, job: &Job) -> Result<Vec<bool>> {
    let count = parts.len();
    let is_clean = |joint: usize| {
        let [before, after] = [joint + count - 1, joint].map(|k| &parts[k % count].stretch);
        (!closed && joint.is_multiple_of(count))
            || angle(before.tangents[1], after.tangents[0]) < TANGENT
            || is_corner(before, after, job)
    };
    memory::collected((0..count).map(|k| is_clean(k) && is_clean(k + 1)))
}

/// Whether a shape with these ends is closed.
pub(super) fn closes(first: &Stretch, last: &Stretch, job: &Job) -> bool {
    let gap = (first.ends[0] - last.ends[1]).norm();
    gap <= job.goal().min(EXACT)
}

/// The same for the parts of a curve, of which there is at least one.
pub(super) fn is_closed(parts: &[Part], job: &Job) -> bool {
    closes(&parts[0].stretch, &parts[parts.len() - 1].stretch, job)
}

/// The fewest pieces, which meet exactly. A `closed` shape then starts at a joint, unless it has none.
pub(super) fn merged(
    all: impl IntoIterator<Item = Piece>,
    closed: bool,
    job: &Job,
) -> Result<Vec<Piece>> {
    let mut pieces: Vec<Piece> = Vec::new();
    for piece in all {
        job.monitor.work(500)?;
        if !pieces.last_mut().map_or(Ok(false), |last| last.absorb(&piece, job))? {
            memory::push(&mut pieces, piece)?;
        }
    }
    match &mut pieces[..] {
        _ if !closed => {}
        [Piece::Free(only)] => only.closed = !is_corner(only, only, job),
        // A whole circle.
        [Piece::Exact(a, _), Piece::Exact(b, _)]
            if (a.curvature() / b.curvature() - 1.0).abs() < EXACT
                && angle(a.tangent(1), b.tangent(0)) < TANGENT =>
        {
            let opposite = a.ends[0] + super::arc::left(a.tangent(0)) * (2.0 / a.curvature());
            let half = std::f64::consts::FRAC_PI_2.copysign(a.half);
            (*a, *b) = (
                Arc { ends: [a.ends[0], opposite], half },
                Arc { ends: [opposite, a.ends[0]], half },
            );
        }
        [first, .., last] => {
            let is_one = last.absorb(first, job)?;
            if is_one {
                pieces.swap_remove(0);
            }
        }
        _ => {}
    }
    for k in 0..pieces.len().saturating_sub(usize::from(!closed)) {
        let next = (k + 1) % pieces.len();
        let joint = (pieces[k].ends()[1] + pieces[next].ends()[0]) / 2.0;
        pieces[k].set_end(1, joint);
        pieces[next].set_end(0, joint);
    }
    let mut all = Vec::new();
    for mut piece in pieces {
        let cuts = if let Piece::Free(own) = &mut piece { hairpins(own, job)? } else { Vec::new() };
        match piece {
            Piece::Free(own) if !cuts.is_empty() => own
                .cut(&cuts)?
                .into_iter()
                .try_for_each(|part| memory::push(&mut all, Piece::Free(part)))?,
            whole => memory::push(&mut all, whole)?,
        }
    }
    Ok(all)
}

/// The nodes at which a stretch turns too tightly for the tolerance to tell it from a corner, with their chords.
/// Such a turn at an end gives it the chord's direction.
fn hairpins(stretch: &mut Stretch, job: &Job) -> Result<Vec<(usize, [Vec3; 2])>> {
    let reach = HAIRPIN.1 * job.tolerance;
    for (end, node) in [(0, 0), (1, stretch.nodes().len() - 1)] {
        let chord = stretch.chords(node, 3.0 * reach)[1 - end];
        if angle(chord, stretch.tangents[end]) > HAIRPIN.0 && !stretch.closed {
            stretch.tangents[end] = chord;
        }
    }
    let nodes = stretch.nodes();
    let mut found: Vec<(usize, [Vec3; 2])> = Vec::new();
    for range in job.monitor.chunks(nodes.len(), 200) {
        for k in range?.filter(|&k| (reach..stretch.length() - reach).contains(&nodes[k])) {
            let chords = stretch.chords(k, reach);
            let turn = angle(chords[0], chords[1]);
            match found.last_mut() {
                _ if turn <= HAIRPIN.0.max(job.options.corner_angle()) => {}
                Some(last) if nodes[k] - nodes[last.0] < 2.0 * reach => {
                    *last = if turn > angle(last.1[0], last.1[1]) { (k, chords) } else { *last }
                }
                _ => memory::push(&mut found, (k, chords))?,
            }
        }
    }
    Ok(found)
}
