//! The corners of data whose chords show its direction: turns that those beside them do not explain.

use crate::monitor::Monitor;
use crate::spatial::{Ring, angle};
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// The turn that must be left unexplained, in radians: on clean data, and on rough data.
const LEAST_TURNS: [f64; 2] = [0.035, 0.175];
/// A corner turns this many times as far as the curvature beside it explains.
const CONTRAST: f64 = 2.0;
/// Towards the tip of a coarse nose the curvature grows ever faster: by this power of its last growth,
/// and by this factor at most.
const GROWTH: (f64, f64) = (2.5, 12.0);
/// Two turns in a row above this are a polygon's: a circle takes six points.
const POLYGONAL: f64 = 1.13;
/// No nose is so coarse that it turns by this at one point.
const CUSP: f64 = 2.5;
/// A chord is a straight side if it is this many times its neighbour's length, and meets it at
/// this angle: no one samples a curve like that.
const SIDE: (f64, f64) = (5.0, 0.44);

/// About the multiply-adds for judging a point.
const POINT_WORK: usize = 1500;

/// What makes a corner.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    /// Any turn above this angle, and no other.
    pub angle: Option<f64>,
    /// The turn that noise can make is this over the length of the shorter chord...
    pub jitter: f64,
    /// ... or of the usual one, and at most `most_jitter`.
    pub usual_step: f64,
    pub most_jitter: f64,
    /// The chords are the shape, so any turn that an arc would miss them by this much for is a corner.
    pub sagitta: Option<f64>,
    pub tolerance: f64,
}

impl Rule {
    /// Whether noise turns the usual chord by more than a slight corner does.
    pub fn is_noisy(self) -> bool {
        self.jitter > 0.05 * self.usual_step
    }
}

struct Finder<'a> {
    ring: Ring<'a>,
    rule: Rule,
    is_corner: Vec<bool>,
}

/// The rising indices of the corners.
pub(super) fn find(ring: Ring, rule: Rule, monitor: &Monitor) -> Result<Vec<usize>> {
    let mut finder = Finder { ring, rule, is_corner: memory::filled(false, ring.points.len())? };
    let least = rule.angle.unwrap_or(LEAST_TURNS[0]);
    let flat = rule.sagitta.map_or(least + finder.jitter(rule.usual_step), |_| 0.0).min(CUSP).cos();
    let bent = shared::gathered(ring.chords(), 30, |range, bent| {
        monitor.work(30 * range.len())?;
        for i in range {
            let Some((a, b)) = ring.step(i, -1).zip(ring.step(i, 1)) else { continue };
            if a.dot(&b) < flat * (a.norm_squared() * b.norm_squared()).sqrt() {
                memory::push(bent, i)?;
            }
        }
        Ok(())
    })?;
    let mut pending = shared::gathered(bent.len(), POINT_WORK, |range, pending| {
        monitor.work(POINT_WORK * range.len())?;
        bent[range]
            .iter()
            .filter(|&&i| finder.stands_out(i))
            .try_for_each(|&i| memory::push(pending, i))
    })?;
    // A corner explains nothing, so each that is found puts its neighbours in question again.
    while let Some(i) = pending.pop() {
        monitor.work(POINT_WORK)?;
        if !finder.is_corner[i] && finder.stands_out(i) {
            finder.is_corner[i] = true;
            for j in [-1, 1].into_iter().filter_map(|side| ring.index(i, side)) {
                memory::push(&mut pending, j)?;
            }
        }
    }
    memory::collected((0..ring.chords()).filter(|&i| finder.is_corner[i]))
}

impl Finder<'_> {
    fn turn(&self, i: usize) -> f64 {
        self.ring.turn(i).map_or(0.0, |turn| turn.norm())
    }

    fn length(&self, i: usize, side: isize) -> Option<f64> {
        self.ring.step(i, side).map(|step| step.norm())
    }

    fn jitter(&self, length: f64) -> f64 {
        // Among close points, noise alone makes some long chords.
        let sure = length.min(self.rule.usual_step).max(length - 0.5 * self.rule.jitter);
        (self.rule.jitter / (sure + f64::MIN_POSITIVE)).min(self.rule.most_jitter)
    }

    fn stands_out(&self, i: usize) -> bool {
        let Some((before, after)) = self.length(i, -1).zip(self.length(i, 1)) else { return false };
        let (turn, shorter) = (self.turn(i), before.min(after));
        let sure = turn - self.jitter(before).midpoint(self.jitter(after));
        if self.rule.sagitta.is_some_and(|sagitta| turn * shorter > 8.0 * sagitta) {
            return true;
        }
        if let Some(angle) = self.rule.angle {
            return sure > angle;
        }
        let is_polygonal = |j: usize| self.ring.turn(j).is_none_or(|turn| turn.norm() > POLYGONAL);
        let beside = [-1, 1].map(|side| self.ring.index(i, side).unwrap_or(i));
        // Noise leaves the angle in doubt long after it has stopped making chords that run backwards.
        let is_cusp = sure > CUSP || (turn > CUSP && shorter > 0.6 * self.rule.jitter);
        if is_cusp || (sure > POLYGONAL && beside.into_iter().any(is_polygonal)) {
            return true;
        }
        // The end of a long chord is seen against an arm that noise cannot turn.
        let reach = 2.0 * self.rule.jitter;
        if before.max(after) > reach.max(SIDE.0 * shorter)
            && shorter < reach
            && self.turn_over(i, reach) > POLYGONAL
        {
            return true;
        }
        // Two points share the turn of a chamfer, or of a corner that falls between them.
        let is_shared = |(j, ends): (usize, [usize; 2])| {
            let other = self.turn(j) - self.jitter(shorter);
            other > LEAST_TURNS[0]
                && sure > LEAST_TURNS[1]
                && self.is_unexplained(ends, other.clamp(0.5 * sure, sure))
        };
        self.persists(i)
            && (self.is_unexplained([i, i], sure)
                || [(beside[0], [beside[0], i]), (beside[1], [i, beside[1]])]
                    .into_iter()
                    .any(is_shared))
    }

    /// Whether a turn between chords below the tolerance is still there, and about the same, over arms
    /// of one tolerance and of two. A smooth curve turns twice as far over the longer ones.
    fn persists(&self, i: usize) -> bool {
        let [near, far] = [1.0, 2.0].map(|arms| self.turn_over(i, arms * self.rule.tolerance));
        near > 0.5 * self.turn(i) && far < 1.4 * near
    }

    /// The turn at point `i` between arms of at least this `length`.
    fn turn_over(&self, i: usize, length: f64) -> f64 {
        let ring = self.ring;
        let arm = |side: isize| {
            let steps = (0..24)
                .map(|k| side << k)
                .take_while(|by| 4 * by.unsigned_abs() <= ring.chords().max(4));
            let arms = steps
                .map_while(|by| ring.index(i, by))
                .map(|j| (ring.points[j] - ring.points[i]) * side as f64);
            arms.reduce(|short, long| if short.norm() < length { long } else { short })
                .unwrap_or_default()
        };
        angle(arm(-1), arm(1))
    }

    /// Whether `turn` is more than the data before `ends[0]` and after `ends[1]` explains.
    fn is_unexplained(&self, ends: [usize; 2], turn: f64) -> bool {
        let sides = [self.beside(ends[0], -1), self.beside(ends[1], 1)];
        // Where the data ends on one side, the other stands for both.
        let (Some(a), Some(b)) = (sides[0].or(sides[1]), sides[1].or(sides[0])) else {
            return false;
        };
        let explained = (a.fraction + b.fraction) * a.growth.max(b.growth);
        let least = (LEAST_TURNS[0] + 10.0 * (a.roughness + b.roughness)).min(LEAST_TURNS[1]);
        turn > CONTRAST * explained + least
    }

    /// What the curve on one side of point `i` says of the turn there.
    fn beside(&self, i: usize, side: isize) -> Option<Beside> {
        let (ring, nothing) = (self.ring, Beside { fraction: 0.0, growth: 1.0, roughness: 0.0 });
        let j = ring.index(i, side)?;
        if self.is_corner[j] || self.is_side(i, side) {
            return Some(nothing);
        }
        let (turn, near, far) = (ring.turn(j)?, self.length(i, side)?, self.length(j, side)?);
        let own = ring.turn(i)?;
        // A straight side takes no part of the turn at its end. But one chord between two is no arc.
        let part = match self.is_side(j, side) {
            true => f64::from(!self.is_side(i, -side)),
            false => near / (near + far),
        };
        let fraction = part * turn.dot(&own).max(0.0) / own.norm();
        let next = ring.index(j, side).filter(|&k| !self.is_corner[k]).and_then(|k| ring.bend(k));
        let (bend, next) = (ring.bend(j)?, next.or(ring.bend(j))?);
        let growth =
            (bend.norm() / (next.norm() + f64::MIN_POSITIVE)).powf(GROWTH.0).clamp(1.0, GROWTH.1);
        // A curvature that jumps from nothing, or is noise, does not grow.
        let is_steady = 30.0 * next.dot(&bend) > bend.norm_squared()
            && fraction > 0.01 * own.norm() + 0.5 * self.jitter(near);
        let growth = if is_steady { growth } else { 1.0 };
        Some(Beside { fraction, growth, roughness: (bend - next).norm() * near })
    }

    /// Whether the chord from point `i` towards `side` is a straight side.
    fn is_side(&self, i: usize, side: isize) -> bool {
        let Some((j, length)) = self.ring.index(i, side).zip(self.length(i, side)) else {
            return false;
        };
        let ends = [(i, -side), (j, side)].map(|(end, outward)| {
            self.length(end, outward).map(|next| (length > SIDE.0 * next, self.turn(end) > SIDE.1))
        });
        ends.contains(&Some((true, true)))
            && ends.iter().all(|end| end.is_none_or(|(is_long, is_sharp)| is_long || is_sharp))
    }
}

#[derive(Clone, Copy)]
struct Beside {
    /// The angle between the chord and the curve that continues the curvature beyond it.
    fraction: f64,
    /// How many times the curvature grows from point to point on the way here.
    growth: f64,
    /// The turn by which the curvature there is unsteady.
    roughness: f64,
}

/// The tip of a corner that even samples passed between points `i` and `i + 1`, if it looks so.
/// Unless `both` seem to be corners, one that is within half the tolerance can stand for it.
pub(super) fn tip_between(ring: Ring, i: usize, both: bool, rule: Rule) -> Option<Vec3> {
    let (ends, chord) = ([(i, -1), (ring.index(i, 1)?, 1)], ring.step(i, 1)?);
    // The direction to a tip `leg` away, by the three points on the far side: along their circle, or
    // in noise their line.
    let direction = |(end, side): (usize, isize), leg: f64| {
        let (step, next) = (ring.step(end, side)?, ring.index(end, side)?);
        let aside = match rule.is_noisy() {
            true => ring.step(next, side)?,
            false => step.cross(&ring.bend(next)?) * (0.5 * (step.norm() + leg) * side as f64),
        };
        (step + aside).try_normalize(0.0)
    };
    let (mut legs, mut from, mut angles) = ([0.5 * chord.norm(); 2], chord, [0.0; 3]);
    for _ in 0..3 {
        from = direction(ends[0], legs[0])?;
        let to = direction(ends[1], legs[1])?;
        angles = [angle(from, chord), angle(chord, to), angle(from, to)];
        legs =
            [angles[1], angles[0]].map(|opposite| chord.norm() * opposite.sin() / angles[2].sin());
    }
    let [before, after] = [ring.step(ends[0].0, -1)?.norm(), ring.step(ends[1].0, 1)?.norm()];
    let unsteadiness = |(end, side): (usize, isize)| {
        let [near, far] = [side, 2 * side].map(|by| ring.bend(ring.index(end, by)?));
        Some((near? - far?).norm() * chord.norm())
    };
    let least = 0.25 * LEAST_TURNS[0] + 10.0 * (unsteadiness(ends[0])? + unsteadiness(ends[1])?);
    let is_one_turn = angles[2] < 2.6 && angles[0] + angles[1] < 1.02 * angles[2];
    // The way over the tip is one step like the others. Anything shorter is a blunt edge.
    let step = 0.8 * before.min(after)..1.2 * before.max(after);
    let is_even =
        before.max(after) < 1.5 * before.min(after) && step.contains(&(legs[0] + legs[1]));
    let is_apart = angles[0].min(angles[1]) > least && legs[0].min(legs[1]) > 0.5 * rule.tolerance;
    (is_one_turn && is_even && angles[2] > LEAST_TURNS[1] && (both || is_apart))
        .then(|| ring.points[i] + from * legs[0])
}

/// Of `corners` that huddle within a few tolerances, leaves the sharpest if the data turns there,
/// and none if it runs on.
pub(super) fn without_jags(ring: Ring, corners: &[usize], tolerance: f64) -> Result<Vec<usize>> {
    let within = |a: usize, b: usize, reach: f64| {
        (ring.points[a] - ring.points[b]).norm() < reach * tolerance
    };
    let mut kept = memory::with_capacity(corners.len())?;
    for group in corners.chunk_by(|&a, &b| b - a <= 3 && within(a, b, 3.0)) {
        let (first, last) = (group[0], group[group.len() - 1]);
        let turn =
            ring.step(first, -1).zip(ring.step(last, 1)).map_or(0.0, |(from, to)| angle(from, to));
        let sharpness = |i: &&usize| ring.turn(**i).map_or(0, |turn| (turn.norm() * 1e6) as u64);
        match group.len() > 1 && group.iter().all(|&i| within(first, i, 3.0)) {
            true if turn < LEAST_TURNS[1] => {}
            true if group.iter().all(|&i| within(first, i, 1.0)) => {
                kept.extend(group.iter().max_by_key(sharpness))
            }
            _ => kept.extend(group),
        }
    }
    Ok(kept)
}
