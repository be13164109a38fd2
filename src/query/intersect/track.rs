//! An outline in the frame that it shares with what it is intersected with.

use super::outline::{Arc, Outline};
use super::root::{Probe, ROUNDING, solve};
use crate::convert::boxes::{Aabb, Branch};
use crate::convert::proxy::Piece;
use crate::vector::{Placement, Vec3};

/// The index of the start in a pair, and the way towards it.
pub(super) const BACK: usize = 0;
/// The index of the end in a pair, and the way towards it.
pub(super) const AHEAD: usize = 1;

/// What [`Part::turn_beyond`] gives where the curve ends: far more than at any corner.
const END_TURN: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Track<'a> {
    pub outline: &'a Outline,
    factor: f64,
    shift: Vec3,
}

/// One arc of a track.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    track: &'a Track<'a>,
    pub index: usize,
    pub arc: &'a Arc,
    piece: Piece<'a>,
}

/// The curve near one fraction of a part.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub fraction: f64,
    pub point: Vec3,
    /// A unit vector, or zero on a speck.
    pub tangent: Vec3,
    /// By the fraction.
    pub speed: f64,
    /// The tangent's change by length; zero where the curve stands still.
    pub curvature: Vec3,
}

impl<'a> Track<'a> {
    pub fn new(outline: &'a Outline, frame: Placement) -> Self {
        let own = outline.placement;
        let factor = if own.size > 0.0 { own.scale / frame.scale } else { 0.0 };
        Self { outline, factor, shift: frame.to_local(own.origin) }
    }

    #[inline]
    fn place(&self, point: Vec3) -> Vec3 {
        point * self.factor + self.shift
    }

    pub fn size(&self) -> f64 {
        self.outline.placement.size / self.outline.placement.scale * self.factor
    }

    pub fn root(&self) -> Branch {
        Branch::over(self.outline.arcs.len())
    }

    #[inline]
    pub fn bounds(&self, branch: Branch) -> Aabb {
        let own = self.outline.tree.bounds(branch);
        Aabb { low: self.place(own.low), high: self.place(own.high) }
    }

    #[inline]
    pub fn part(&self, index: usize) -> Part<'_> {
        let arc = &self.outline.arcs[index];
        Part { track: self, index, arc, piece: self.outline.piece(arc) }
    }

    /// In `branch`, the first arc that ends outside a ball, from an arc on and going one way. The
    /// ball is its centre and the square of its radius.
    fn first_outside(
        &self,
        branch: Branch,
        from: (usize, usize),
        ball: (Vec3, f64),
    ) -> Option<usize> {
        let ((index, way), (centre, squared_radius)) = (from, ball);
        let Some([before, after]) = branch.halves() else {
            let end = self.place(self.outline.arcs[branch.first].ends[way]);
            return ((end - centre).norm_squared() > squared_radius).then_some(branch.first);
        };
        let Aabb { low, high } = self.bounds(branch);
        if (centre - low).sup(&(high - centre)).norm_squared() <= squared_radius {
            return None;
        }
        let halves = match way {
            AHEAD => [(index < after.first).then_some(before), Some(after)],
            _ => [(index >= after.first).then_some(after), Some(before)],
        };
        halves.into_iter().flatten().find_map(|half| self.first_outside(half, from, ball))
    }

    /// The distance between the curve's two ends.
    pub fn opening(&self) -> f64 {
        (self.part(self.outline.arcs.len() - 1).end(AHEAD) - self.part(0).end(BACK)).norm()
    }
}

impl<'a> Part<'a> {
    #[inline]
    pub fn end(&self, way: usize) -> Vec3 {
        self.track.place(self.arc.ends[way])
    }

    pub fn length(&self) -> f64 {
        self.arc.length * self.track.factor
    }

    pub fn radius(&self) -> f64 {
        self.arc.radius * self.track.factor
    }

    pub fn deviation(&self) -> f64 {
        self.piece.deviation * self.track.factor
    }

    pub fn degree(&self) -> usize {
        self.piece.points.len() - 1
    }

    pub fn is_speck(&self) -> bool {
        self.arc.axis == Vec3::zeros()
    }

    /// The curve's parameter at a fraction.
    pub fn parameter(&self, fraction: f64) -> f64 {
        self.piece.parameter(fraction)
    }

    /// The fraction of the piece that lies this `part` of the way through the arc.
    pub fn fraction_at(&self, part: f64) -> f64 {
        let [start, end] = self.arc.fractions;
        start + (end - start) * part
    }

    /// The point and its first two derivatives by the fraction.
    #[inline]
    pub fn jet(&self, fraction: f64) -> [Vec3; 3] {
        let [point, first, second] = self.piece.jet(fraction);
        [self.track.place(point), first * self.track.factor, second * self.track.factor]
    }

    pub fn station(&self, fraction: f64) -> Station {
        let ([point, first, second], [start, end]) = (self.jet(fraction), self.arc.fractions);
        let speed = first.norm();
        let slowest = 1e-9 * self.length() / (end - start) + 1e3 * self.deviation();
        if speed > slowest && first.dot(&self.arc.axis) > 0.9 * speed {
            let tangent = first / speed;
            let curvature = (second - tangent * second.dot(&tangent)) / (speed * speed);
            return Station { fraction, point, tangent, speed, curvature };
        }
        let tangent = self.arc.tangents[usize::from(fraction - start > end - fraction)];
        Station { fraction, point, tangent, speed, curvature: Vec3::zeros() }
    }

    /// Where the arc is nearest to `point`.
    pub fn foot(&self, point: Vec3, guess: Option<f64>) -> Station {
        let fraction = |way| (point - self.end(way)).dot(&self.arc.axis) / self.length();
        let guess = self
            .end_at(point, ROUNDING)
            .map(|way| self.arc.fractions[way])
            .or(guess)
            .unwrap_or_else(|| self.fraction_at(fraction(BACK)));
        solve(self.arc.fractions, guess, |fraction| {
            let state = self.station(fraction);
            let offset = state.point - point;
            let slope = state.speed * (1.0 + offset.dot(&state.curvature));
            Probe { state, value: offset.dot(&state.tangent), slope }
        })
    }

    fn end_at(&self, point: Vec3, within: f64) -> Option<usize> {
        let is_near = |way: usize| (self.end(way) - point).norm_squared() <= within * within;
        [BACK, AHEAD].into_iter().find(|&way| is_near(way))
    }

    /// The station's parameter, and whether that is a joint. A joint that differs from it only by
    /// rounding takes its place: where the speed is zero, that is half the parameter's digits.
    pub fn settled(&self, station: &Station) -> (f64, bool) {
        let end = self.end_at(station.point, 16.0 * ROUNDING + 2.0 * self.deviation());
        match end.filter(|&way| self.arc.is_joint[way]) {
            Some(way) => (self.parameter(self.arc.fractions[way]), true),
            None => (self.parameter(station.fraction), false),
        }
    }

    /// The first arc from this one on that leads further than `distance` from `point`; `None` if the
    /// curve ends before it does.
    fn leaving(self, point: Vec3, distance: f64, way: usize) -> Option<Self> {
        if (self.end(way) - point).norm_squared() > distance * distance {
            return Some(self);
        }
        let ball = (point, distance * distance);
        let index = self.track.first_outside(self.track.root(), (self.index, way), ball)?;
        Some(self.track.part(index))
    }

    /// A parameter at which the curve, followed one way from `fraction`, has just got further than
    /// `distance` from there; or the end of the domain.
    pub fn extent(self, fraction: f64, distance: f64, way: usize) -> f64 {
        let [point, first, _] = self.jet(fraction);
        let Some(part) = self.leaving(point, distance, way) else {
            return <[f64; 2]>::from(self.track.outline.domain)[way];
        };
        let (near, far) = (part.arc.fractions[1 - way], part.arc.fractions[way]);
        let (from, speed) =
            if part.index == self.index { (fraction, first.norm()) } else { (near, 0.0) };
        let mean_speed = part.length() / (far - near).abs();
        let mut step =
            (1.25 * distance / speed.max(mean_speed)).max(f64::EPSILON).copysign(far - near);
        while step.abs() < (far - from).abs() {
            if (part.jet(from + step)[0] - point).norm() > distance {
                return part.parameter(from + step);
            }
            step *= 2.0;
        }
        part.parameter(far)
    }

    /// About the angle by which the curve turns within `distance` of `fraction`, going one way.
    pub fn turn_beyond(self, fraction: f64, distance: f64, way: usize) -> f64 {
        let here = self.station(fraction);
        match self.leaving(here.point, distance, way) {
            None => END_TURN,
            Some(next) if next.index == self.index => 0.0,
            Some(next) => (next.arc.tangents[1 - way] - self.arc.tangents[way]).norm(),
        }
    }
}
