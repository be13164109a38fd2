//! How much of the tolerance and of the angle one segment uses.

use super::jet::true_jet;
use crate::Result;
use crate::convert::proxy::{BezierProxy, Piece, Section};
use crate::kernel::BINOMIALS;
use crate::kernel::arcs::{self, Arc, EIGHT, Eight, Part};
use crate::vector::Vec3;

/// A part is at most this many of a piece's control points wide, so that it is nearly a cubic.
const PART_POINTS: f64 = 4.0;
/// Between samples a curve leaves their polyline by an eighth of their second difference. This
/// allows for that difference growing towards the ends.
const BULGE: f64 = 1.3 / 8.0;
/// A tangent of an angle that no bound allows.
const BACKWARDS: f64 = 1e3;
/// An end at which the speed is below this fraction of the segment's mean has no direction of its own.
const NEAR_CUSP: f64 = 4e-6;
/// The tangent at a cusp is taken this fraction of the segment away from it.
const BESIDE_CUSP: f64 = 1.0 / 512.0;

/// What a segment must keep to, in local units.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Limits {
    /// Less what rounding the vertices takes.
    pub tolerance: f64,
    /// Points closer than this may be one, in the caller's coordinates.
    pub resolution: f64,
    /// The error of a point in local coordinates.
    rounding: f64,
    /// The tangent of the largest angle between a segment and its arc. That is half of the caller's
    /// bound, so the bound holds between any two segments that meet.
    pub slope: Option<f64>,
    /// The caller's tolerance, and the size of a local unit.
    given: f64,
    scale: f64,
    /// With the scale, it decides how every piece rounds.
    origin: Vec3,
}

impl Limits {
    pub fn new(proxy: &BezierProxy, given: f64, max_angle: Option<f64>) -> Result<Self> {
        let placement = proxy.placement();
        let rounding =
            4.0 * proxy.sampled_cells().map_or(f64::EPSILON, |(_, cells)| cells.rounding);
        let stored = 0.5 * f64::EPSILON * (placement.origin / placement.scale).abs().sum();
        let limits = Self {
            // The cap is far beyond any curve, and keeps the tolerance finite.
            tolerance: (given / placement.scale).min(1e100) - (stored + rounding),
            resolution: 4.0 * (stored + rounding),
            rounding,
            slope: max_angle.map(|angle| 0.995 * (0.5 * angle.min(3.0)).tan()),
            given,
            scale: placement.scale,
            origin: placement.origin,
        };
        if placement.size == 0.0 {
            return Ok(Self { tolerance: 1.0, ..limits });
        }
        if limits.tolerance < stored + rounding {
            let least = 2.1 * (stored + rounding) * placement.scale;
            fail!(
                Tolerance,
                "tolerance is {given:?}, finer than the coordinates can resolve; {least:.1e} can be reached"
            );
        }
        Ok(limits)
    }

    /// The load of a unit of distance. Both an arc and the ends of its segment may be off by `deviation`.
    #[inline(always)]
    pub fn per_distance(&self, deviation: f64) -> f64 {
        (self.tolerance - 2.0 * deviation).recip()
    }

    /// Refuses a piece whose deviation leaves too little of the tolerance.
    pub fn check_resolved(&self, piece: &Piece) -> Result<()> {
        if 3.0 * piece.deviation > self.tolerance {
            return Err(self.unresolved(piece.start, 6.0 * piece.deviation / self.tolerance));
        }
        Ok(())
    }

    /// The error for a place where the least that can be reached is `load` times the tolerance.
    #[cold]
    pub fn unresolved(&self, t: f64, load: f64) -> crate::Error {
        let (given, least) = (self.given, (load * self.tolerance + self.resolution) * self.scale);
        error!(
            Tolerance,
            "tolerance is {given:?}, finer than the parameters near t = {t:?} can resolve; there {least:.1e} can be reached"
        )
    }
}

/// A vertex, as the start or the end of a segment.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub t: f64,
    /// The piece that holds it, on the side of the segment.
    pub piece: usize,
    /// On that piece.
    point: Vec3,
    /// The true curve's point and derivative, if there is a bound on the angle.
    jet: [Vec3; 2],
}

/// The fractions of their limits that a segment uses. Both grow about as the square of its length.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub distance: f64,
    pub angle: f64,
}

impl Load {
    #[inline(always)]
    pub fn larger(self) -> f64 {
        self.distance.max(self.angle)
    }
}

pub(super) struct ErrorMetric<'a> {
    pub proxy: &'a BezierProxy,
    pub limits: Limits,
    /// The pieces of one run.
    pub pieces: &'a Section,
    /// An arc is sampled this many times as finely as it must be, which overrates its load less.
    pub fineness: usize,
}

impl ErrorMetric<'_> {
    /// The start of a run.
    pub fn start(&self, t: f64) -> Result<Place> {
        let last = self.pieces.piece_count() - 1;
        let index = (0..last).find(|&i| t < self.pieces.piece(i).end).unwrap_or(last);
        self.place(index, t)
    }

    /// The vertex at `t` in piece `index`.
    pub fn place(&self, index: usize, t: f64) -> Result<Place> {
        let piece = self.pieces.piece(index);
        Ok(Place {
            t,
            piece: index,
            point: piece.jet(piece.fraction(t))[0],
            jet: self.jet(index, t)?,
        })
    }

    /// The piece that reaches a later `t`.
    #[inline(always)]
    fn piece_at(&self, from: &Place, t: f64) -> usize {
        let last = self.pieces.piece_count() - 1;
        (from.piece..last).find(|&i| t <= self.pieces.piece(i).end).unwrap_or(last)
    }

    #[inline(always)]
    fn jet(&self, piece: usize, t: f64) -> Result<[Vec3; 2]> {
        match self.limits.slope {
            Some(_) => true_jet(self.proxy, self.pieces.piece(piece), t),
            None => Ok([Vec3::zeros(); 2]),
        }
    }

    /// Moves `to` to a later `t`, and gives the load of the segment to it. Returning a place
    /// instead would stall on copying what has only just been written.
    #[inline(always)]
    pub fn reach(&self, from: &Place, t: f64, to: &mut Place) -> Result<Load> {
        (to.t, to.piece) = (t, self.piece_at(from, t));
        let mut arc = Walk::new(self, from, to.piece, t);
        let stray = arcs::stray(&from.point, &mut to.point, &mut arc);
        let across = stray.across + BULGE * stray.bend;
        let distance = if arc.beyond > 0.0 { across.hypot(arc.beyond) } else { across };
        let angle = match self.limits.slope {
            Some(limit) => {
                to.jet = self.jet(to.piece, t)?;
                (self.slope(from, to, distance, stray.slope)? / limit).powi(2)
            }
            None => 0.0,
        };
        Ok(Load { distance: distance * self.limits.per_distance(arc.deviation), angle })
    }

    /// The tangent of the largest angle between an arc and its segment, given that of its samples.
    fn slope(&self, from: &Place, to: &Place, distance: f64, inner: f64) -> Result<f64> {
        let chord = to.jet[0] - from.jet[0];
        if chord.norm() + distance <= self.limits.resolution {
            return Ok(0.0);
        }
        let beside = BESIDE_CUSP * (to.t - from.t);
        let first = self.slope_at(from, from.t + beside, from, chord)?;
        Ok(inner.min(BACKWARDS).max(first).max(self.slope_at(to, to.t - beside, from, chord)?))
    }

    /// The tangent of the angle between the curve at one end and the chord, less what rounding explains.
    #[inline]
    fn slope_at(&self, end: &Place, beside: f64, from: &Place, chord: Vec3) -> Result<f64> {
        let (mut velocity, span, piece) = (end.jet[1], chord.norm(), self.pieces.piece(end.piece));
        if velocity.norm() * (beside - end.t).abs()
            <= NEAR_CUSP * BESIDE_CUSP * span * (piece.end - piece.start)
        {
            velocity = self.jet(self.piece_at(from, beside), beside)?[1];
        }
        let noise = self.limits.rounding * (velocity.norm() + 16.0 * span);
        let (across, along) = (velocity.cross(&chord).norm() - noise, velocity.dot(&chord) + noise);
        Ok(if along > 0.0 {
            (across / along).clamp(0.0, BACKWARDS)
        } else if along == 0.0 && across <= 0.0 {
            0.0
        } else {
            BACKWARDS
        })
    }
}

/// The parts of the arc between two parameters, from the last to the first.
struct Walk<'a> {
    metric: &'a ErrorMetric<'a>,
    range: (f64, f64),
    /// The pieces that are yet to be begun.
    pieces: std::ops::Range<usize>,
    /// The piece that has been begun, the fraction that its parts start at, and how many are left.
    piece: Piece<'a>,
    first: f64,
    step: f64,
    parts: usize,
    /// The largest deviation of those pieces.
    deviation: f64,
    /// How far the arc passes an end of its segment.
    beyond: f64,
}

impl<'a> Walk<'a> {
    #[inline(always)]
    fn new(metric: &'a ErrorMetric<'a>, from: &Place, last: usize, t: f64) -> Self {
        let (range, pieces, piece) = ((from.t, t), from.piece..last + 1, metric.pieces.piece(last));
        Self {
            metric,
            range,
            pieces,
            piece,
            first: 0.0,
            step: 0.0,
            parts: 0,
            deviation: 0.0,
            beyond: 0.0,
        }
    }
}

impl Arc for Walk<'_> {
    #[inline(always)]
    fn previous_part(&mut self) -> Option<Part<'_>> {
        const STEPS: f64 = (EIGHT - 1) as f64;
        if self.parts == 0 {
            let piece = self.metric.pieces.piece(self.pieces.next_back()?);
            let (rate, (from, to)) = ((piece.end - piece.start).recip(), self.range);
            let first = if from > piece.start { (from - piece.start) * rate } else { 0.0 };
            let last = if to < piece.end { (to - piece.start) * rate } else { 1.0 };
            (self.piece, self.first, self.parts) = (piece, first, 1);
            self.step = (last - first) * (1.0 / STEPS);
            let wanted = (last - first) * piece.points.len() as f64;
            if wanted > PART_POINTS || self.metric.fineness > 1 {
                self.parts = ((wanted / PART_POINTS).ceil() as usize).max(1) * self.metric.fineness;
                self.step /= self.parts as f64;
            }
            self.deviation = self.deviation.max(piece.deviation);
        }
        self.parts -= 1;
        let (Piece { points, deviation, .. }, limits) = (self.piece, &self.metric.limits);
        Some(Part {
            points,
            binomials: &BINOMIALS[points.len() - 1],
            first: self.first + self.step * (STEPS * self.parts as f64),
            step: self.step,
            doubt: limits.slope.map(|_| 2.0 * deviation + limits.resolution),
        })
    }

    /// Each step is bounded by the Bézier points of the cubic through the four samples round it.
    #[cold]
    fn may_overshoot(&mut self, ahead: Eight, span: f64) {
        let outside = |x: f64| (-x).max(x - span);
        let bend = |x: &[f64]| x[0] - 2.0 * x[1] + x[2];
        for (i, pair) in ahead.windows(2).enumerate() {
            let nearest = i.saturating_sub(1).min(EIGHT - 4);
            let (early, late) = (bend(&ahead[nearest..]), bend(&ahead[nearest + 1..]));
            let first = early + (late - early) * ((i - nearest) as f64 - 1.0);
            let (last, step) = (first + (late - early), pair[1] - pair[0]);
            let points = [
                pair[0],
                pair[0] + (step - first / 3.0 - last / 6.0) / 3.0,
                pair[1] - (step + first / 6.0 + last / 3.0) / 3.0,
                pair[1],
            ];
            let most = points.map(outside).into_iter().fold(0.0, f64::max);
            if most > 4.0 * f64::EPSILON {
                // The arc is only nearly a cubic.
                self.beyond = self.beyond.max(most + 0.01 * (late - early).abs());
            }
        }
    }
}
