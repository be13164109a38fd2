//! One section or guide: its points, its corners, and the shape between them by a parameter of its own.

use nalgebra::Matrix3;

use crate::fit::curve::Section;
use crate::monitor::Monitor;
use crate::spatial::{Ring, angle, fraction_along, interval, off_segment, spaced_out, steps};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A section all but closes if its ends are within this fraction of its length.
const NARROW_GAP: f64 = 0.25;
/// The least variance across a section, as a fraction of the whole: if it all but closes, and if not.
const LEAST_VARIANCE: (f64, f64) = (0.004, 0.1);
const WHITENINGS: usize = 4;
/// Lengths are measured between points that are this many deviations of the noise apart.
const CLEAR: f64 = 30.0;
/// The gap of a section is a side of its own if it turns off by this many radians, and twice what
/// its neighbours do.
const BLUNT: f64 = 0.5;
/// A corner of one radian is rounded off gently over this many tolerances to each side.
const ROUNDING: f64 = 24.0;
/// Points are on a line within this fraction of the tolerance.
const JITTER: f64 = 0.02;
/// Noise stays within this many of its deviations.
pub(super) const PEAKS: f64 = 6.0;
/// A polyline has a corner where it turns by this many radians.
pub(super) const KINK: f64 = 0.02;

pub(super) struct Profile {
    /// A closed one ends on its first point again. A tip has one.
    pub points: Vec<Vec3>,
    pub closed: bool,
    /// The rising indices of its corners, without the last point.
    pub corners: Vec<usize>,
    /// The parameter of each point, from 0 to 1.
    pub places: Vec<f64>,
    /// The shape over this many of the chords, in their first order. Any other is straight.
    smooth: Option<(Section, usize)>,
    is_reversed: bool,
}

impl Profile {
    /// Of distinct points. Where the `corners` are known, the chords are the shape.
    pub fn new(
        points: Vec<Vec3>,
        closed: bool,
        corners: Option<Vec<usize>>,
        (tolerance, monitor): (f64, &Monitor),
    ) -> Result<Self> {
        let ring = Ring { points: &points, closed };
        let smooth = (corners.is_none() && points.len() > 2)
            .then(|| Section::new(ring, tolerance, monitor))
            .transpose()?;
        let corners = match (corners, &smooth) {
            (None, Some(section)) => {
                monitor.work(100 * points.len())?;
                memory::collected(
                    section.corners.iter().copied().filter(|&k| stands_out(ring, k, tolerance)),
                )?
            }
            (given, _) => given.unwrap_or_default(),
        };
        let smooth = smooth.map(|section| (section, points.len() - 1));
        let mut profile =
            Self { points, closed, corners, places: Vec::new(), smooth, is_reversed: false };
        profile.place(monitor).map(|()| profile)
    }

    /// An open one of three points or more, closed by a straight side or as smoothly as it runs.
    pub fn closed(mut self, (tolerance, monitor): (f64, &Monitor)) -> Result<Self> {
        let (last, first, runs_on) = (self.points.len() - 1, self.points[0], self.runs_on());
        memory::push(&mut self.points, first)?;
        if runs_on {
            return Self::new(self.points, true, None, (tolerance, monitor));
        }
        let ring = Ring { points: &self.points, closed: true };
        let turn = |i: usize| ring.turn(i).map_or(0.0, |turn| turn.norm());
        let ends = [0, last].map(|end| (turn(end) > KINK).then_some(end));
        self.corners = memory::collected(ends[0].into_iter().chain(self.corners).chain(ends[1]))?;
        self.closed = true;
        self.place(monitor).map(|()| self)
    }

    /// Whether an open one would go on across its gap without a corner, for all that its noise lets one tell.
    fn runs_on(&self) -> bool {
        let count = self.points.len();
        let legs = |k: usize| {
            let [a, b, c] = [count - 1, 0, 1].map(|by| self.points[(k + by) % count]);
            [b - a, c - b]
        };
        let is_sharp = |end: usize, inner: usize| {
            let ([before, after], [a, b]) = (legs(end), legs(inner));
            let doubt = PEAKS * self.noise() * (before.norm().recip() + after.norm().recip());
            angle(before, after) > BLUNT.max(2.0 * angle(a, b)).max(doubt)
        };
        self.smooth.is_some() && !is_sharp(0, 1) && !is_sharp(count - 1, count - 2)
    }

    /// Whether an open one would end a step before its start, but for its noise.
    pub fn is_noisy_loop(&self) -> bool {
        let last = self.points.len() - 1;
        let step = steps(&self.points).sum::<f64>() / last as f64;
        let gap = (self.points[0] - self.points[last]).norm();
        !self.closed
            && self.is_round()
            && (gap - step).abs() < 2.0 * PEAKS * self.noise()
            && self.runs_on()
    }

    /// A straight one as the `neighbour` would be if it were pressed flat on it, where that is there and back.
    /// So a hull ends in its stem, and a tube in a blade.
    pub fn folded_like(
        &self,
        neighbour: &Self,
        (tolerance, monitor): (f64, &Monitor),
    ) -> Result<Option<Self>> {
        let ends = |own: &Self| [own.points[0], own.points[own.points.len() - 1]];
        let [start, end] = ends(self);
        let along = |point: &Vec3| point.dot(&(end - start));
        let [low, high] = [f64::min, f64::max]
            .map(|pick| neighbour.points.iter().map(along).reduce(pick).unwrap_or_default());
        let [a, b] = ends(neighbour).each_ref().map(along);
        let is_off = |&point: &Vec3| off_segment(point, start, end).norm() > JITTER * tolerance;
        if self.is_tip()
            || (a - b).abs() >= NARROW_GAP * (high - low)
            || self.points.iter().any(is_off)
        {
            return Ok(None);
        }
        let points =
            if a + b < low + high { vec![start, end, start] } else { vec![end, start, end] };
        let corners = if neighbour.closed { vec![0, 1] } else { vec![1] };
        Self::new(points, neighbour.closed, Some(corners), (tolerance, monitor)).map(Some)
    }

    pub fn is_tip(&self) -> bool {
        self.points.len() == 1
    }

    pub fn ring(&self) -> Ring<'_> {
        Ring { points: &self.points, closed: self.closed }
    }

    pub fn noise(&self) -> f64 {
        self.smooth.as_ref().map_or(0.0, |smooth| smooth.0.noise)
    }

    /// Whether it closes, or leaves no more of a gap than a blunt edge does.
    pub fn is_round(&self) -> bool {
        let gap = (self.points[0] - self.points[self.points.len() - 1]).norm();
        gap < NARROW_GAP * steps(&self.points).sum::<f64>()
    }

    pub fn reverse(&mut self) {
        let last = self.points.len() - 1;
        self.points.reverse();
        self.places.reverse();
        self.places.iter_mut().for_each(|place| *place = 1.0 - *place);
        self.corners.iter_mut().for_each(|corner| *corner = (last - *corner) % last);
        self.corners.sort_unstable();
        self.is_reversed ^= true;
    }

    /// The point at `t`, which goes round a closed one, and how far the true shape may well be from it.
    pub fn at(&self, t: f64) -> (Vec3, f64) {
        if self.is_tip() {
            return (self.points[0], 0.0);
        }
        let t = if self.closed { t.rem_euclid(1.0) } else { t };
        let j = interval(&self.places, t);
        let fraction =
            ((t - self.places[j]) / (self.places[j + 1] - self.places[j] + 1e-300)).clamp(0.0, 1.0);
        self.on_chord(j, fraction)
    }

    fn on_chord(&self, j: usize, fraction: f64) -> (Vec3, f64) {
        let first = if self.is_reversed {
            (self.points.len() - 2 - j, 1.0 - fraction)
        } else {
            (j, fraction)
        };
        match &self.smooth {
            Some((section, chords)) if first.0 < *chords => section.at(first.0, first.1),
            _ => (self.points[j].lerp(&self.points[j + 1], fraction), 0.0),
        }
    }

    /// The parameter of the place that is nearest to `point`, or about.
    pub fn nearest(&self, point: Vec3, monitor: &Monitor) -> Result<f64> {
        monitor.work(100 * self.points.len())?;
        let on_chord = |j: usize| {
            let fraction =
                fraction_along(point, self.points[j], self.points[j + 1]).clamp(0.0, 1.0);
            let t = self.places[j] + fraction * (self.places[j + 1] - self.places[j]);
            ((self.on_chord(j, fraction).0 - point).norm(), t)
        };
        let best = (0..self.points.len() - 1).map(on_chord).min_by(|a, b| a.0.total_cmp(&b.0));
        let mut t = best.map_or(0.0, |best| best.1);
        for _ in 0..4 {
            let [before, after] = [-1e-7, 1e-7].map(|by| self.at(t + by).0);
            let step = (after - before).dot(&(point - self.at(t).0))
                / ((after - before).norm_squared() + 1e-300);
            let next = if self.closed {
                (t + 2e-7 * step).rem_euclid(1.0)
            } else {
                (t + 2e-7 * step).clamp(0.0, 1.0)
            };
            t = if (self.at(next).0 - point).norm() < (self.at(t).0 - point).norm() {
                next
            } else {
                t
            };
        }
        Ok(t)
    }

    /// The parameter is the length once the section has been stretched to be as wide as it is long. So
    /// sections that differ in thickness or in proportions have like places at like values, and an
    /// airfoil's nose gets the room that it needs.
    fn place(&mut self, monitor: &Monitor) -> Result<()> {
        let (points, last) = (&self.points, self.points.len() - 1);
        monitor.work(200 * points.len())?;
        let inner = spaced_out(&points[..last], CLEAR * self.noise());
        let mut marks = memory::collected(inner.chain(self.corners.iter().copied()).chain([last]))?;
        marks.sort_unstable();
        marks.dedup();
        let least = if self.is_round() { LEAST_VARIANCE.0 } else { LEAST_VARIANCE.1 };
        let length = |metric: &Matrix3<f64>, step: Vec3| step.dot(&(metric * step)).max(0.0).sqrt();
        let mut metric = Matrix3::identity();
        for _ in 0..WHITENINGS {
            let (mut total, mut mean, mut moments) =
                (f64::MIN_POSITIVE, Vec3::zeros(), Matrix3::zeros());
            for pair in marks.windows(2) {
                let (step, middle) = (
                    points[pair[1]] - points[pair[0]],
                    (points[pair[0]] + points[pair[1]]) / 2.0 - points[0],
                );
                let weight = length(&metric, step);
                (total, mean) = (total + weight, mean + middle * weight);
                moments += (middle * middle.transpose() + step * step.transpose() / 12.0) * weight;
            }
            let spread = moments / total - mean * mean.transpose() / (total * total);
            metric = (spread / spread.trace() + Matrix3::identity() * least)
                .try_inverse()
                .unwrap_or(metric);
        }
        let mut places = memory::filled(0.0, points.len())?;
        for pair in marks.windows(2) {
            let ([from, to], start) = ([points[pair[0]], points[pair[1]]], places[pair[0]]);
            for k in pair[0] + 1..=pair[1] {
                let fraction = if k == pair[1] {
                    1.0
                } else {
                    fraction_along(points[k], from, to).clamp(0.0, 1.0)
                };
                places[k] = f64::max(places[k - 1], start + fraction * length(&metric, to - from));
            }
        }
        let total = places[last] + f64::MIN_POSITIVE;
        places.iter_mut().for_each(|place| *place /= total);
        self.places = places;
        Ok(())
    }
}

/// Whether corner `k` is worth an edge along the whole loft. A slight one is not if, as far as it takes to
/// round it off within the tolerance, the section ends or turns about as much anyway.
fn stands_out(ring: Ring, k: usize, tolerance: f64) -> bool {
    let turn = ring.turn(k).unwrap_or_default();
    let (reach, mut beside) = (ROUNDING * tolerance / turn.norm(), Vec3::zeros());
    for side in [-1, 1].into_iter().filter(|_| turn.norm() <= BLUNT) {
        let (mut at, mut length) = (k, 0.0);
        for _ in 0..ring.chords() {
            let Some((next, step)) = ring.index(at, side).zip(ring.step(at, side)) else {
                return false;
            };
            (at, length) = (next, length + step.norm());
            if length > reach {
                break;
            }
            beside += ring.turn(at).unwrap_or_default();
        }
    }
    2.0 * beside.norm() < turn.norm()
}

/// Whether the last of some open `points` is the first again, as measured twice.
pub(super) fn overlaps_itself(points: &[Vec3], tolerance: f64) -> bool {
    let [first, second, .., before, last] = points else { return false };
    let (gap, steps) = ((last - first).norm(), [second - first, last - before]);
    let is_smooth =
        angle(steps[0], steps[1]) < BLUNT && gap < 0.1 * steps[0].norm().min(steps[1].norm());
    gap <= tolerance * if is_smooth { 0.2 } else { 0.01 }
}
