//! Tangent arcs along a stretch, and the Levenberg–Marquardt steps that bring them nearest to it.
//!
//! The unknowns are each joint's point and direction. An arc joins two of those if its chord halves their turn.

use std::f64::consts::PI;

use crate::fit::refit::Stretch;
use crate::linalg::BandedQr;
use crate::model::arc::{Arc, turn, wrapped};
use crate::model::job::Job;
use crate::vector::Vec3;
use crate::{ErrorKind, Result, memory};

/// The samples of the stretch along each arc.
const SAMPLES: usize = 9;
/// A kink counts for this many times the error that it would make over its arc: while the arcs are moved, and
/// when what is left of it is taken out.
const FIRMNESS: [f64; 2] = [3.0, 1e6];
const MOST_STEPS: usize = 40;
/// The steps end when one gains less than this fraction of the cost.
const LEAST_GAIN: f64 = 0.01;
/// The weight that holds an unknown.
const HELD: f64 = 1e12;
/// In radians, a kink below this is rounding.
const SMOOTH: f64 = 1e-7;

#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub point: Vec3,
    /// In radians from x. It goes on past π.
    pub direction: f64,
    /// On the stretch.
    pub place: f64,
    /// Whether a line starts here.
    pub is_line: bool,
}

/// A closed one ends on its first joint again, a lap later.
#[derive(Clone)]
pub(super) struct Chain<'a> {
    pub stretch: &'a Stretch,
    pub job: &'a Job<'a>,
    pub joints: Vec<Joint>,
    pub closed: bool,
    /// Whether the direction at each end is given.
    pub is_held: [bool; 2],
}

fn arc_between(from: &Joint, to: &Joint) -> Arc {
    Arc {
        ends: [from.point, to.point],
        half: if from.is_line { 0.0 } else { (to.direction - from.direction) / 2.0 },
    }
}

/// The angles by which an arc misses the directions at its ends.
fn kinks(from: &Joint, to: &Joint) -> [f64; 2] {
    let arc = arc_between(from, to);
    let chord = turn(Vec3::x(), arc.chord());
    [chord - arc.half - from.direction, chord + arc.half - to.direction].map(wrapped)
}

impl Chain<'_> {
    pub fn count(&self) -> usize {
        self.joints.len() - 1
    }

    pub fn arc(&self, k: usize) -> Arc {
        arc_between(&self.joints[k], &self.joints[k + 1])
    }

    /// What the stretch's own error leaves of the tolerance.
    pub fn tolerance(&self) -> f64 {
        0.99 * self.job.tolerance - self.stretch.error
    }

    /// The distance of each arc from its part of the stretch; infinite if it has a kink.
    pub fn errors(&self) -> Result<Vec<f64>> {
        memory::try_collected(self.joints.windows(2).enumerate().map(|(k, ends)| {
            self.job.monitor.work(10_000)?;
            let arc = self.arc(k);
            let at_ends = ends.iter().map(|end| (end.point - self.stretch.at(end.place)).norm());
            let error = at_ends.fold(
                self.stretch.furthest((ends[0].place, ends[1].place), arc.distance()),
                f64::max,
            );
            // A wide arc may bulge away from a stretch that is all near it.
            let bulge = (arc.half.abs() > 0.5).then(|| {
                self.stretch.nearest(arc.middle(), ends[0].place.midpoint(ends[1].place)).1
            });
            let error = error.max(bulge.unwrap_or(0.0));
            let is_smooth = kinks(&ends[0], &ends[1]).iter().all(|kink| kink.abs() < SMOOTH);
            Ok(if is_smooth { error } else { f64::INFINITY })
        }))
    }

    /// The samples of arc `k`, with its length.
    fn samples(&self, k: usize) -> ([Vec3; SAMPLES], f64) {
        let (from, length) =
            (self.joints[k].place, self.joints[k + 1].place - self.joints[k].place);
        (
            std::array::from_fn(|j| {
                self.stretch.at(from + length * j as f64 / (SAMPLES - 1) as f64)
            }),
            length,
        )
    }

    fn residuals(
        &self,
        [from, to]: &[Joint; 2],
        (samples, length): &([Vec3; SAMPLES], f64),
        firmness: f64,
    ) -> [f64; SAMPLES + 2] {
        let (height, kinks) = (arc_between(from, to).height(), kinks(from, to));
        std::array::from_fn(|j| match samples.get(j) {
            // Large errors count for more, since the largest decides.
            Some(&sample) => {
                height(sample) * (1.0 + (height(sample).abs() / self.tolerance()).min(2.0))
            }
            None => firmness * length * kinks[j - SAMPLES],
        })
    }

    fn cost(&self) -> f64 {
        let own = |k: usize| {
            self.residuals(&[self.joints[k], self.joints[k + 1]], &self.samples(k), FIRMNESS[0])
        };
        (0..self.count()).flat_map(own).map(|residual| residual * residual).sum()
    }

    /// The chain after one step, unless that spoils it.
    fn stepped(&self, firmness: f64, damping: f64) -> Result<Option<Self>> {
        let (count, delta) = (self.count(), 1e-3 * self.tolerance().min(1e-4));
        self.job.monitor.work(10_000 * count)?;
        let size = 3 * (count + usize::from(!self.closed));
        let mut system = BandedQr::new(size, 6, self.closed, 1)?;
        for k in 0..size / 3 {
            let end = [0, count].iter().position(|&end| end == k).filter(|_| !self.closed);
            let (samples, own) = (
                self.samples(k.min(count - 1)),
                end.map_or([false; 3], |end| [true, true, self.is_held[end]]),
            );
            for (j, is_held) in own.into_iter().enumerate() {
                let weight = if is_held { HELD } else { damping * [1.0, 1.0, samples.1][j] };
                system.add_row(3 * k + j, &[1.0], &[0.0], weight);
            }
            if k == count {
                break;
            }
            let ends = [self.joints[k], self.joints[k + 1]];
            let residuals = self.residuals(&ends, &samples, firmness);
            let rates: [_; 6] = std::array::from_fn(|j| {
                let (mut moved, by) = (ends, if j % 3 == 2 { delta / samples.1 } else { delta });
                *if j % 3 == 2 {
                    &mut moved[j / 3].direction
                } else {
                    &mut moved[j / 3].point[j % 3]
                } += by;
                let own = self.residuals(&moved, &samples, firmness);
                std::array::from_fn::<_, { SAMPLES + 2 }, _>(|row| (own[row] - residuals[row]) / by)
            });
            for (row, residual) in residuals.iter().enumerate() {
                system.add_row(3 * k, &rates.map(|rate| rate[row]), &[-residual], 1.0);
            }
        }
        let step = match system.solve() {
            Err(error) if error.kind() == ErrorKind::Degenerate => return Ok(None),
            solved => solved?.solution,
        };
        let mut next = Self { joints: memory::copied(&self.joints)?, ..*self };
        for (k, joint) in next.joints.iter_mut().enumerate() {
            let own = &step[3 * k % size..];
            if self.closed || k % count > 0 {
                joint.point += Vec3::new(own[0], own[1], 0.0);
                joint.place = self.stretch.nearest(joint.point, joint.place).0;
            }
            joint.direction += own[2];
        }
        let is_sound = |ends: &[Joint]| {
            ends[0].place < ends[1].place
                && (ends[1].direction - ends[0].direction).abs() < 1.9 * PI
        };
        Ok(next.joints.windows(2).all(is_sound).then_some(next))
    }

    /// As near as its joints can bring it, and without kinks if that can be done.
    pub fn solved(mut self) -> Result<Self> {
        let (mut cost, mut damping) = (self.cost(), 1e-2);
        for _ in 0..MOST_STEPS {
            match self.stepped(FIRMNESS[0], damping)?.map(|next| (next.cost(), next)) {
                Some((own, next)) if own < cost => {
                    let is_done = own > (1.0 - LEAST_GAIN) * cost && damping < 1e-3;
                    (self, cost, damping) = (next, own, (damping / 4.0).max(1e-7));
                    if is_done {
                        break;
                    }
                }
                _ if damping > 1.0 => break,
                _ => damping *= 8.0,
            }
        }
        for _ in 0..4 {
            self = self.stepped(FIRMNESS[1], 10.0)?.unwrap_or(self);
        }
        Ok(self)
    }
}
