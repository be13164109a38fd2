//! A section at a glance: its plane, its corners and bends, and how it lies to the one before.

use nalgebra::Rotation3;

use super::profile::{PEAKS, Profile};
use crate::monitor::Monitor;
use crate::spatial::{Plane, Ring, angle, steps};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The even steps of its parameter at which a section is looked at.
pub(super) const STEPS: usize = 128;
/// A bend turns by this many radians within so many steps of its middle. A circle turns by 0.8.
const BEND: (f64, isize) = (1.2, 8);
/// Its turn is that between two chords of this many steps.
const BLUR: f64 = 4.0;
/// A section that is narrower than this fraction of its length lies in any plane.
const LINEAR: f64 = 1e-3;
/// A loft runs through a plane if the sine of the angle between them is above this.
pub(super) const THROUGH: f64 = 0.3;

/// A place that should have the same parameter on the next section.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub t: f64,
    pub is_corner: bool,
    pub is_convex: bool,
}

pub(super) struct Outline {
    /// From the middle, at each step and at the end.
    offsets: Vec<Vec3>,
    pub middle: Vec3,
    /// Of its plane, unless it is a line or a tip. The section runs anticlockwise round it.
    pub normal: Option<Vec3>,
}

impl Outline {
    pub fn of(profile: &Profile, monitor: &Monitor) -> Result<Self> {
        monitor.work(200 * STEPS)?;
        let mut offsets =
            memory::collected((0..=STEPS).map(|k| profile.at(k as f64 / STEPS as f64).0))?;
        let middle =
            offsets.windows(2).map(|pair| pair[0] + pair[1]).sum::<Vec3>() / (2 * STEPS) as f64;
        offsets.iter_mut().for_each(|point| *point -= middle);
        let plane = Plane::nearest(&offsets, 3, monitor)?;
        let reach =
            |axis: &Vec3| offsets.iter().map(|offset| offset.dot(axis).abs()).fold(0.0, f64::max);
        let [a, b] = plane.axes.each_ref().map(reach);
        let sides = offsets.iter().zip(offsets.iter().cycle().skip(1));
        let area = sides.map(|(a, b)| a.cross(b)).sum::<Vec3>().dot(&plane.normal());
        let normal = (!profile.is_tip() && a.min(b) > LINEAR * a.max(b))
            .then(|| plane.normal() * area.signum());
        Ok(Self { offsets, middle, normal })
    }

    /// The normal, turned to go on as that of the section `before` points.
    fn normal_after(&self, before: &Self) -> Option<Vec3> {
        let (own, other) = (self.normal?, before.normal?);
        let travel = (self.middle - before.middle).try_normalize(0.0).unwrap_or_default();
        let slopes = [own, other].map(|normal| normal.dot(&travel));
        let is_through = slopes.iter().all(|slope| slope.abs() > THROUGH);
        Some(own * if is_through { slopes[0] * slopes[1] } else { own.dot(&other) }.signum())
    }

    /// The angle by which its plane has turned since the section `before`.
    pub fn tilt_from(&self, before: &Self) -> f64 {
        before.normal.zip(self.normal_after(before)).map_or(0.0, |(from, to)| angle(from, to))
    }

    /// The offsets of the section `before`, carried into this one's plane without a twist.
    fn carried(&self, before: &Self) -> impl Fn(usize) -> Vec3 {
        let normals = before.normal.zip(self.normal_after(before));
        let turn = normals.and_then(|(from, to)| Rotation3::rotation_between(&from, &to));
        let (turn, offsets) = (
            turn.filter(|turn| turn.matrix().sum().is_finite()).unwrap_or_default(),
            &before.offsets,
        );
        move |k| turn * offsets[k]
    }

    /// Whether it runs against the section `before`. Two that go round are judged by their sense.
    pub fn runs_against(&self, before: &Self, are_round: bool) -> bool {
        if let (true, Some(own), Some(wanted)) = (are_round, self.normal, self.normal_after(before))
        {
            return own.dot(&wanted) < 0.0;
        }
        let carried = self.carried(before);
        (0..=STEPS)
            .map(|k| carried(k).dot(&(self.offsets[k] - self.offsets[STEPS - k])))
            .sum::<f64>()
            < 0.0
    }

    /// What to add to the parameter of the closed section `before` for the least twist.
    pub fn shift_from(&self, before: &Self, monitor: &Monitor) -> Result<f64> {
        monitor.work(3 * STEPS * STEPS)?;
        let carried: [Vec3; STEPS] = std::array::from_fn(self.carried(before));
        let likeness: [f64; STEPS] = std::array::from_fn(|by| {
            carried
                .iter()
                .enumerate()
                .map(|(k, other)| other.dot(&self.offsets[(k + by) % STEPS]))
                .sum()
        });
        let best = (0..STEPS).max_by(|&a, &b| likeness[a].total_cmp(&likeness[b])).unwrap_or(0);
        let [below, here, above] = [STEPS - 1, 0, 1].map(|by| likeness[(best + by) % STEPS]);
        let peak = (above - below) / (2.0 * (2.0 * here - above - below) + f64::MIN_POSITIVE);
        Ok((best as f64 + peak.clamp(-0.5, 0.5)) / STEPS as f64)
    }

    /// The corners of its `profile`, and the middle of each bend such as a nose or a fillet; rising.
    pub fn marks(&self, profile: &Profile) -> Result<Vec<Mark>> {
        let normal = self.normal.unwrap_or_default();
        let turn = |ring: Ring, k: usize| ring.turn(k).map_or(0.0, |turn| turn.dot(&normal));
        let corner = |&k: &usize| Mark {
            t: profile.places[k],
            is_corner: true,
            is_convex: turn(profile.ring(), k) >= 0.0,
        };
        let mut marks = memory::collected(profile.corners.iter().map(corner))?;
        let ring = Ring { points: &self.offsets, closed: profile.closed };
        let turns: [f64; STEPS + 1] = std::array::from_fn(|k| turn(ring, k));
        let near = |k: usize, reach: isize| {
            (-reach..=reach).filter_map(move |by| Some((by, ring.index(k, by)?)))
        };
        let fraction =
            |by: isize| (0.5 + (BEND.1 as f64 + 0.5 - by.abs() as f64) / BLUR).clamp(0.0, 1.0);
        let sums: [f64; STEPS + 1] = std::array::from_fn(|k| {
            near(k, 2 * BEND.1).map(|(by, j)| fraction(by) * turns[j]).sum()
        });
        // The directions at both ends of a sum are each as unsure as the two ends of their chord.
        let chord = BLUR * steps(&self.offsets).sum::<f64>() / STEPS as f64;
        let least = BEND.0 + PEAKS * 2.0 * profile.noise() / chord;
        let mut order = memory::collected((0..STEPS).filter(|&k| sums[k].abs() > least))?;
        order.sort_unstable_by(|&a, &b| sums[b].abs().total_cmp(&sums[a].abs()));
        for k in order {
            // To the middle of the turn that is near.
            let mut offset = 0.0;
            for _ in 0..6 {
                let weight = |(by, j): (isize, usize)| {
                    let kernel = 1.0 - ((by as f64 - offset) / BEND.1 as f64).powi(2);
                    (by as f64, kernel.max(0.0) * (turns[j] * sums[k].signum()).max(0.0))
                };
                let (moment, total) = near(k, 2 * BEND.1)
                    .map(weight)
                    .fold((0.0, 1e-300), |sums, (by, own)| (sums.0 + by * own, sums.1 + own));
                offset = moment / total;
            }
            let (t, room) = (
                ((k as f64 + offset) / STEPS as f64).rem_euclid(1.0),
                1.5 * BEND.1 as f64 / STEPS as f64,
            );
            let is_free = |other: f64| wrapped(t - other).abs() > room;
            if marks.iter().all(|mark| is_free(mark.t)) && (profile.closed || is_free(0.0)) {
                memory::push(&mut marks, Mark { t, is_corner: false, is_convex: sums[k] > 0.0 })?;
            }
        }
        marks.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        Ok(marks)
    }
}

/// A step round a closed section, the short way.
pub(super) fn wrapped(step: f64) -> f64 {
    step - step.round()
}
