//! One arc against another, or against a plane: the gap between them, and where it is least.

use super::root::{Probe, ROUNDING, solve};
use super::track::{Part, Station};
use crate::vector::Vec3;

/// Places within this many tolerances hang together. Without the slack, curves that keep a distance
/// of exactly the tolerance would fall apart into a hit for each rounding error.
pub(super) const SLACK: f64 = 1.0625;
/// Tangents that differ by a larger sine never touch.
const WIDEST_TOUCH: f64 = 0.01;
/// Newton's method takes about four steps to a crossing; `nearest` takes over where it is slower.
const CROSSING_STEPS: usize = 8;

/// The points `x` with `normal · x = height`.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub normal: Vec3,
    pub height: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Other<'a> {
    Arc(Part<'a>),
    Plane(Plane),
}

pub(super) struct Cell<'a> {
    pub own: Part<'a>,
    pub other: Other<'a>,
    pub tolerance: f64,
}

/// A point of the own arc, seen from the nearest point of the other.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub own: Station,
    pub foot: Station,
    pub distance: f64,
    /// From the foot, square to the other.
    pub gap: Vec3,
    /// The own tangent's part that is square to the other. Its length is the sine of their angle.
    pub lean: Vec3,
    /// The change of `lean` by length.
    bend: Vec3,
}

/// What is kept of a sample. Pairs are for the own curve and the other.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub parameters: [f64; 2],
    pub fractions: [f64; 2],
    pub distance: f64,
    /// Of the angle between the two.
    pub sine: f64,
    /// Whether either curve ends here or has a break.
    pub is_joint: bool,
    /// `None` on a speck, which has no tangent.
    pub is_touching: Option<bool>,
}

impl Sample {
    /// The change of `gap` by the own fraction.
    pub fn slope(&self) -> Vec3 {
        // The foot's tangent turns as it moves, and takes the gap with it.
        let Station { tangent, curvature, .. } = self.foot;
        let inward = self.gap.dot(&curvature);
        let turning = self.own.tangent.dot(&tangent) * inward / (1.0 - inward).max(0.1);
        (self.lean - tangent * turning) * self.own.speed
    }
}

impl<'a> Cell<'a> {
    pub fn new(own: Part<'a>, other: Other<'a>, tolerance: f64) -> Self {
        let deviation = match other {
            Other::Arc(part) => own.deviation() + part.deviation(),
            Other::Plane(_) => own.deviation(),
        };
        Self { own, other, tolerance: tolerance.max(4.0 * deviation) }
    }

    /// The distance within which places hang together.
    pub fn reach(&self) -> f64 {
        SLACK * self.tolerance
    }

    pub fn is_within(&self, distance: f64) -> bool {
        distance <= self.tolerance + ROUNDING
    }

    /// `guess` is a fraction of the other arc near the foot.
    pub fn sample(&self, fraction: f64, guess: Option<f64>) -> Sample {
        let own = self.own.station(fraction);
        match self.other {
            Other::Arc(part) => Self::between(own, part.foot(own.point, guess)),
            Other::Plane(Plane { normal, height }) => {
                let across = |vector: Vec3| normal * normal.dot(&vector);
                let gap = across(own.point) - normal * height;
                let zero = Vec3::zeros();
                let point = own.point - gap;
                let foot =
                    Station { fraction: 0.0, point, tangent: zero, speed: 0.0, curvature: zero };
                let (lean, bend) = (across(own.tangent), across(own.curvature));
                Sample { own, foot, distance: gap.norm(), gap, lean, bend }
            }
        }
    }

    pub fn between(own: Station, foot: Station) -> Sample {
        let across = |vector: Vec3| vector - foot.tangent * foot.tangent.dot(&vector);
        let (offset, cosine) = (own.point - foot.point, own.tangent.dot(&foot.tangent));
        let bend = across(own.curvature) - foot.curvature * (cosine * cosine);
        Sample {
            own,
            foot,
            distance: offset.norm(),
            gap: across(offset),
            lean: across(own.tangent),
            bend,
        }
    }

    /// The least distance between two fractions, where it has one valley.
    pub fn nearest(&self, fractions: [f64; 2], guess: f64) -> Sample {
        solve(fractions, guess, |fraction| {
            let sample = self.sample(fraction, None);
            let Sample { own, foot, gap, lean, .. } = sample;
            let offset = own.point - foot.point;
            // Beyond its end the other arc is only that point.
            if offset.dot(&foot.tangent).abs() > 16.0 * ROUNDING {
                Probe::shortest(sample, offset, own.tangent, own.speed)
            } else {
                Probe::shortest(sample, gap, lean, own.speed)
            }
        })
    }

    /// The least angle between two fractions. At a touch the distance is flat, and would give only half
    /// the digits of the place.
    pub fn most_parallel(&self, fractions: [f64; 2], guess: f64) -> Sample {
        solve(fractions, guess, |fraction| {
            let sample = self.sample(fraction, None);
            Probe::shortest(sample, sample.lean, sample.bend, sample.own.speed)
        })
    }

    /// Newton's method for two arcs that lie across each other, from fractions near their crossing. It
    /// gives up where they only come near, or cross outside.
    pub fn crossing(
        &self,
        other: &Part,
        [mut own_fraction, mut other_fraction]: [f64; 2],
    ) -> Option<Sample> {
        let inside = |fraction: f64, part: &Part| {
            fraction.max(part.arc.fractions[0]).min(part.arc.fractions[1])
        };
        let mut last = f64::INFINITY;
        for _ in 0..CROSSING_STEPS {
            let ([point, along, _], [foot, across, _]) =
                (self.own.jet(own_fraction), other.jet(other_fraction));
            let (offset, normal) = (foot - point, along.cross(&across));
            let squared = offset.norm_squared();
            if squared <= ROUNDING * ROUNDING {
                return Some(Self::between(
                    self.own.station(own_fraction),
                    other.station(other_fraction),
                ));
            }
            if squared > 0.25 * last {
                break;
            }
            let step = |side: Vec3| offset.cross(&side).dot(&normal) / normal.norm_squared();
            own_fraction = inside(own_fraction + step(across), &self.own);
            other_fraction = inside(other_fraction + step(along), other);
            last = squared;
        }
        None
    }

    pub fn mark(&self, sample: &Sample) -> Mark {
        let (t, is_own_joint) = self.own.settled(&sample.own);
        let ((s, is_other_joint), is_other_speck) = match self.other {
            Other::Arc(part) => (part.settled(&sample.foot), part.is_speck()),
            Other::Plane(_) => ((0.0, false), false),
        };
        // The tangents count as equal if their angle opens no more than the tolerance across the
        // frame, or if the curvature closes it before the gap has grown by the tolerance.
        let sine = sample.lean.norm();
        let closed = 4.0 * self.tolerance + (2.0 * sample.bend.norm() * self.tolerance).sqrt();
        let has_tangents = !(self.own.is_speck() || is_other_speck);
        Mark {
            parameters: [t, s],
            fractions: [sample.own.fraction, sample.foot.fraction],
            distance: sample.distance,
            sine,
            is_joint: is_own_joint || is_other_joint,
            is_touching: has_tangents.then_some(sine <= closed.min(WIDEST_TOUCH)),
        }
    }
}
