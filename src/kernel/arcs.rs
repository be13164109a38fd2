//! The inner loops of the queries: a Bézier piece at eight places at once, for its speed or for
//! how far it strays from its segments.

use super::engine::{Engine, Job, Width};
use super::lanes::Lanes;
use crate::vector::Vec3;

/// The samples of one part of an arc, and the sums of one quadrature.
pub(crate) const EIGHT: usize = 8;
pub(crate) type Eight = [f64; EIGHT];
/// The nodes of one quadrature.
pub(crate) const NODES: usize = 32;

/// The coordinates at `fractions`, by Horner's rule in Bernstein form.
#[inline(always)]
fn points_at<V: Lanes>(points: &[Vec3], binomials: &[f64], fractions: V) -> [V; 3] {
    let (rest, first) = (fractions.constant(1.0) - fractions, points[0]);
    let mut sums =
        [fractions.constant(first.x), fractions.constant(first.y), fractions.constant(first.z)];
    let mut power = fractions;
    for (point, &binomial) in points[1..].iter().zip(&binomials[1..]) {
        let weight = power * binomial;
        for (sum, coordinate) in sums.iter_mut().zip([point.x, point.y, point.z]) {
            *sum = sum.times_plus(rest, weight * coordinate);
        }
        power = power * fractions;
    }
    sums
}

#[inline(always)]
pub(super) fn squares<V: Lanes>([x, y, z]: [V; 3]) -> V {
    x.times_plus(x, y.times_plus(y, z * z))
}

#[inline(always)]
fn to_array<V: Lanes>(values: V) -> Eight {
    let mut array = [0.0; EIGHT];
    array.copy_from_slice(values.lanes());
    array
}

/// A Bézier hodograph, to be sampled at `from + width * fraction` for each of `fractions`.
pub(crate) struct Hodograph<'a> {
    pub points: &'a [Vec3],
    pub binomials: &'a [f64],
    pub fractions: &'a [f64; NODES],
    pub from: f64,
    pub width: f64,
}

/// Where the speeds at the nodes come from.
#[derive(Clone, Copy)]
pub(crate) enum Speeds<'a> {
    Of(&'a Hodograph<'a>),
    /// Their squares are in their place.
    Squared,
    Given,
}

/// Sets `speeds` from `source`, and gives eight weighted sums of them.
#[inline(always)]
pub(crate) fn speed_sums(
    source: Speeds,
    speeds: &mut [f64; NODES],
    weights: &[Eight; NODES],
) -> Eight {
    Engine::best().run(SpeedSums(source, speeds, weights))
}

struct SpeedSums<'a, 'b>(Speeds<'a>, &'b mut [f64; NODES], &'b [Eight; NODES]);

impl Job for SpeedSums<'_, '_> {
    const WIDTH: Width = Width::Eight;
    type Output = Eight;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Eight {
        let Self(source, speeds, weights) = self;
        for (block, speeds) in speeds.chunks_exact_mut(EIGHT).enumerate() {
            let squared = match source {
                Speeds::Of(&Hodograph { points, binomials, fractions, from, width }) => {
                    let fractions = zero.load(&fractions[block * EIGHT..][..EIGHT]);
                    squares(points_at(points, binomials, fractions * width + from))
                }
                Speeds::Squared => zero.load(speeds),
                Speeds::Given => break,
            };
            speeds.copy_from_slice(squared.root().lanes());
        }
        // Four running sums hide the latency of an addition.
        let mut parts = [zero; 4];
        for (speeds, weights) in speeds.chunks_exact(4).zip(weights.chunks_exact(4)) {
            for (i, part) in parts.iter_mut().enumerate() {
                *part = zero.load(&weights[i]).times_plus(zero.constant(speeds[i]), *part);
            }
        }
        to_array((parts[0] + parts[1]) + (parts[2] + parts[3]))
    }
}

/// The integral of a plane quadratic's length over `cells`, each a start and a width. `velocity` is
/// `[coordinate][power]`, from the highest; `rule` holds nodes on [0, 1] and their weights.
#[inline(always)]
pub(crate) fn plane_length(
    velocity: &[[f64; 3]; 2],
    rule: &[[f64; NODES]; 2],
    cells: impl Iterator<Item = (f64, f64)>,
) -> f64 {
    Engine::best().run(PlaneLength(velocity, rule, cells))
}

struct PlaneLength<'a, C>(&'a [[f64; 3]; 2], &'a [[f64; NODES]; 2], C);

impl<C: Iterator<Item = (f64, f64)>> Job for PlaneLength<'_, C> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> f64 {
        let (Self([x, y], [nodes, weights], cells), mut sum) = (self, zero);
        for (start, width) in cells {
            for first in (0..NODES / V::COUNT).map(|block| block * V::COUNT) {
                let t = zero.load(&nodes[first..first + V::COUNT]) * width + start;
                let x = (t * x[0] + x[1]).times_plus(t, zero.constant(x[2]));
                let y = (t * y[0] + y[1]).times_plus(t, zero.constant(y[2]));
                let weight = zero.load(&weights[first..first + V::COUNT]) * width;
                sum = x.times_plus(x, y * y).root().times_plus(weight, sum);
            }
        }
        sum.lanes().iter().sum()
    }
}

/// Eight even samples of a Bézier piece, from the fraction `first` on.
pub(crate) struct Part<'a> {
    pub points: &'a [Vec3],
    pub binomials: &'a [f64],
    pub first: f64,
    pub step: f64,
    /// The error of a sample, if slopes are wanted.
    pub doubt: Option<f64>,
}

/// An arc, as the parts that it is sampled in.
pub(crate) trait Arc {
    /// The parts from the last to the first. There is at least one.
    fn previous_part(&mut self) -> Option<Part<'_>>;
    /// Takes how far along the segment, of length `span`, the samples of a part are, if the part
    /// may turn back or pass an end.
    fn may_overshoot(&mut self, ahead: Eight, span: f64);
}

/// How the samples of an arc lie about the segment between its ends.
pub(crate) struct Stray {
    /// The largest distance from the segment's line, and the largest second difference across it.
    pub across: f64,
    pub bend: f64,
    /// The tangent of the largest angle between the segment and a step from sample to sample.
    pub slope: f64,
}

/// Measures an arc that starts at `start`, and writes its `end`.
#[inline(always)]
pub(crate) fn stray(start: &Vec3, end: &mut Vec3, arc: &mut impl Arc) -> Stray {
    Engine::best().run(Straying(start, end, arc))
}

struct Straying<'a, A>(&'a Vec3, &'a mut Vec3, &'a mut A);

impl<A: Arc> Job for Straying<'_, A> {
    const WIDTH: Width = Width::Eight;
    type Output = Stray;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Stray {
        let Self(start, end, arc) = self;
        let (mut across, mut bend, mut slope) = (zero, zero, zero);
        let (mut chord, mut inverse_square, mut inverse) = ([1.0, 0.0, 0.0], 1.0, 1.0);
        let (mut span, mut is_last) = (0.0, true);
        while let Some(Part { points, binomials, first, step, doubt }) = arc.previous_part() {
            let fractions = zero.build(|lane| lane as f64) * step + first;
            let [x, y, z] = points_at(points, binomials, fractions);
            if std::mem::take(&mut is_last) {
                *end = Vec3::new(x.lanes()[EIGHT - 1], y.lanes()[EIGHT - 1], z.lanes()[EIGHT - 1]);
                let whole = [end.x - start.x, end.y - start.y, end.z - start.z];
                let square = squares(whole);
                span = square.sqrt();
                if square > 1e-300 {
                    (chord, inverse_square, inverse) = (whole, 1.0 / square, 1.0 / span);
                }
            }
            let [x, y, z] = [x - start.x, y - start.y, z - start.z];
            let product = x * chord[0] + y * chord[1] + z * chord[2];
            let (fraction, ahead) = (product * inverse_square, product * inverse);
            let aside = [x - fraction * chord[0], y - fraction * chord[1], z - fraction * chord[2]];
            let steps = [differences(aside[0]), differences(aside[1]), differences(aside[2])];
            let bends = [differences(steps[0]), differences(steps[1]), differences(steps[2])];
            (across, bend) = (across.greater(squares(aside)), bend.greater(squares(bends)));

            let advances = differences(ahead);
            if let Some(doubt) = doubt {
                let forward = (advances + doubt).greater(zero.constant(1e-100));
                let backward =
                    V::choose((advances + doubt).below(zero), zero.constant(f64::MAX), zero);
                slope = slope.greater((squares(steps).root() - doubt) / forward).greater(backward);
            }
            // While every step is ahead by more than the steps differ, the arc does not turn back.
            let changes = differences(advances);
            let turning = changes.magnitude() - advances.lesser(advances - changes);
            let outside = (-ahead).greater(ahead - span) - 4.0 * f64::EPSILON;
            if largest(turning.greater(outside)) > 0.0 {
                arc.may_overshoot(to_array(ahead), span);
            }
        }
        let (across, bend) = (largest(across).sqrt(), largest(bend).sqrt());
        Stray { across, bend, slope: largest(slope) }
    }
}

/// What turns the shape of a short arc of one piece into the fraction of its limits that its chord uses.
#[derive(Clone, Copy)]
pub(crate) struct Scales {
    /// An arc is within this of its cubic, times the fourth power of its fraction of the piece.
    pub remainder: f64,
    /// The load of a unit of distance.
    pub per_distance: f64,
    /// One over the tangent of the largest angle between a chord and its arc.
    pub per_slope: Option<f64>,
    /// The error of a chord, and that of a derivative by the fraction of the piece.
    pub doubts: [f64; 2],
}

/// For each of the rising `fractions` of a Bézier piece but the first: a bound on the load of the chord from
/// the fraction before, by Hermite's cubic. It is infinite if the cubic may pass an end of the chord.
/// `binomials` are those of one degree less.
#[inline(always)]
pub(crate) fn cubic_loads(
    points: &[Vec3],
    binomials: &[f64],
    fractions: &Eight,
    scales: &Scales,
) -> Eight {
    Engine::best().run(CubicLoads(points, binomials, fractions, scales))
}

struct CubicLoads<'a>(&'a [Vec3], &'a [f64], &'a Eight, &'a Scales);

impl Job for CubicLoads<'_> {
    const WIDTH: Width = Width::Eight;
    type Output = Eight;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Eight {
        let Self(points, binomials, fractions, scales) = self;
        let (degree, fractions) = (points.len() - 1, zero.build(|lane| fractions[lane]));
        let early = points_at(&points[..degree], binomials, fractions);
        let late = points_at(&points[1..], binomials, fractions);
        let step = fractions - previous(fractions);
        let half_step = step * (0.5 * degree as f64);
        // Half of the sum and of the difference of the cubic's derivatives at its ends.
        let [mut chord, mut sum, mut difference] = [[zero; 3]; 3];
        for axis in 0..3 {
            let leg = late[axis] - early[axis];
            let point = leg.times_plus(fractions, early[axis]);
            chord[axis] = point - previous(point);
            sum[axis] = (leg + previous(leg)) * half_step;
            difference[axis] = (leg - previous(leg)) * half_step;
        }
        let inverse_square = zero.constant(1.0) / squares(chord);
        let (pace, sway) = along_and_across(sum, chord, inverse_square);
        let (change, bow) = along_and_across(difference, chord, inverse_square);
        // For u from -1 to 1, the cubic is at most (1 - u²) (bow + |u| sway) / 4 from the chord's line,
        // and |u| (1 - u²) stays below 0.385.
        let from_sway = (sway * sway / (bow * 4.0 + f64::MIN_POSITIVE)).lesser(sway * 0.385);
        // Its inner Bézier points are a third of pace ± change from the ends. A NaN fails this too.
        let is_between = ((pace - 1.5).magnitude() + change.magnitude()).below(zero.constant(1.5));
        let (remainder, endless) =
            ((step * step) * (step * step) * scales.remainder, zero.constant(f64::INFINITY));
        let mut load = ((bow + from_sway) * 0.25 + remainder) * scales.per_distance;
        if let Some(per_slope) = scales.per_slope {
            // The cubic's tangents lie among its three legs, and the remainder's slope is under 3.1 times its bound.
            let doubt = remainder * 3.1 + step * scales.doubts[1] + scales.doubts[0];
            let ahead = (pace - change.magnitude()).lesser(pace * -2.0 + 3.0)
                * squares(chord).root()
                - doubt;
            let fraction = (bow.greater(sway) + sway + doubt) * per_slope / ahead;
            load = V::choose(zero.below(ahead), load.greater(fraction * fraction), endless);
        }
        to_array(V::choose(is_between, load, endless))
    }
}

/// The multiple of `chord` that is nearest to `vector`, and the distance that remains.
#[inline(always)]
fn along_and_across<V: Lanes>([x, y, z]: [V; 3], chord: [V; 3], inverse_square: V) -> (V, V) {
    let fraction = x.times_plus(chord[0], y.times_plus(chord[1], z * chord[2])) * inverse_square;
    (
        fraction,
        squares([x - fraction * chord[0], y - fraction * chord[1], z - fraction * chord[2]]).root(),
    )
}

/// The lane before each; the first gets the last.
#[inline(always)]
fn previous<V: Lanes>(values: V) -> V {
    let lanes = to_array(values);
    values.build(|lane| lanes[(lane + EIGHT - 1) % EIGHT])
}

/// Each lane less the one before; the first repeats the second.
#[inline(always)]
fn differences<V: Lanes>(values: V) -> V {
    let lanes = to_array(values);
    values.build(|lane| lanes[lane.max(1)]) - values.build(|lane| lanes[lane.max(1) - 1])
}

#[inline(always)]
fn largest<V: Lanes>(mut values: V) -> f64 {
    for partner in [4, 2, 1] {
        let lanes = to_array(values);
        values = values.greater(values.build(|lane| lanes[lane ^ partner]));
    }
    values.lanes()[0]
}
