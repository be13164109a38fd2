//! The integral of a curve's speed, by Clenshaw-Curtis quadrature on cells that are split as needed.
//!
//! The rule samples a cell's ends, so a cusp or a quick turn next to one cannot go unseen, as it
//! can with Gauss's. The last Chebyshev coefficients of the samples tell how good the result is.

use smallvec::SmallVec;

use crate::basis::Side;
use crate::convert::chebyshev::{fractions, series_weight};
use crate::convert::rounding::is_too_narrow;
use crate::kernel::BINOMIALS;
use crate::kernel::arcs::{Eight, Hodograph, NODES, Speeds, speed_sums};
use crate::vector::{Vec3, length, padded};
use crate::{Curve, Result};

const DEGREE: usize = NODES - 1;
type Samples = [f64; NODES];

static FRACTIONS: Samples = fractions();
/// The coefficients that are looked at. A kink midway between two nodes all but cancels the last
/// few, and one near an end makes neighbours small together, so they are spread out.
const WATCHED: [usize; 7] = [11, 14, 22, 25, 27, 30, 31];
/// The fraction of each sample in the integral, and then in those coefficients.
static RULES: [Eight; NODES] = {
    let (mut rules, mut node) = ([[0.0; 8]; NODES], 0);
    while node < NODES {
        let mut k = 0;
        while k <= DEGREE {
            rules[node][0] += series_weight(k, node, DEGREE) / (1.0 - (k * k) as f64);
            k += 2;
        }
        let mut i = 0;
        while i < WATCHED.len() {
            rules[node][i + 1] = series_weight(WATCHED[i], node, DEGREE);
            i += 1;
        }
        node += 1;
    }
    rules
};

/// The least fraction of a cell that splitting leaves on either side.
const LEAST_PART: f64 = 0.15;
/// Asking for a smaller fraction of a length gains nothing.
const FINEST: f64 = 2e-15;
/// The most cells that one is split into. A cusp takes about a hundred.
const MAX_CELLS: usize = 100_000;

/// The derivative of a stretch of a curve that has no break.
#[derive(Clone, Copy)]
pub(super) enum Velocity<'a> {
    /// A Bézier piece over `range`, by the legs of its polygon, scaled to be less than 2 long.
    Piece { legs: &'a [Vec3], range: (f64, f64) },
    /// A curve in local coordinates, whose points have this `rounding` and take about `width` to
    /// move by a leg. Its proximity subtracts `knots` of this magnitude from a parameter.
    Sampled { curve: &'a Curve, rounding: f64, width: f64, knots: f64 },
}

/// What a length may be off by: the larger of these.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub per_parameter: f64,
    pub per_length: f64,
}

/// One application of the rule.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub length: f64,
    /// The length if the speed were everywhere what it is at the end.
    pub end_rate: f64,
    /// Zero if rounding hides it.
    error: f64,
}

impl Velocity<'_> {
    /// Calls `visit` with the end and the length of each cell of a range, in order.
    #[inline]
    pub fn integrate(
        self,
        (mut start, last): (f64, f64),
        allowance: Allowance,
        mut visit: impl FnMut(f64, f64) -> Result<()>,
    ) -> Result<()> {
        let (mut end, mut waiting) = (last, SmallVec::<[f64; 64]>::new());
        let (mut speeds, mut rate) = ([0.0; NODES], None);
        for _ in 0..MAX_CELLS {
            let estimate = self.apply_rule(start, end, &mut speeds)?;
            let rate = *rate.get_or_insert_with(|| {
                let per_length = allowance.per_length.max(FINEST);
                allowance.per_parameter.max(per_length * estimate.length / (end - start))
            });
            if estimate.error <= rate * (end - start) {
                visit(end, estimate.length)?;
                let Some(next) = waiting.pop() else { return Ok(()) };
                (start, end) = (end, next);
            } else {
                waiting.push(end);
                end = start + slowest_fraction(&speeds) * (end - start);
            }
        }
        fail!(Limit, "the curve has too much detail near t = {start:?} to be measured");
    }

    pub fn estimate(self, start: f64, end: f64) -> Result<Estimate> {
        self.apply_rule(start, end, &mut [0.0; NODES])
    }

    /// It leaves the samples in `speeds`, in any unit.
    #[inline(always)]
    fn apply_rule(self, start: f64, end: f64, speeds: &mut Samples) -> Result<Estimate> {
        match self {
            Self::Piece { legs, range: (first, last) } => {
                let inverse = 1.0 / (last - first);
                let (from, width) = ((start - first) * inverse, (end - start) * inverse);
                let binomials = &BINOMIALS[legs.len() - 1];
                let hodograph =
                    Hodograph { points: legs, binomials, fractions: &FRACTIONS, from, width };
                let sums = speed_sums(Speeds::Of(&hodograph), speeds, &RULES);
                let hidden = hidden_reversals(speeds);
                let error = error(sums, hidden, 16.0 * f64::EPSILON, is_too_narrow(start, end));
                let unit = width * legs.len() as f64;
                let end_rate = unit * speeds[DEGREE];
                Ok(Estimate { length: unit * sums[0], end_rate, error: unit * error })
            }
            Self::Sampled { curve, rounding, width, knots } => sampled_estimate(
                curve,
                rounding * ((end - start) / width),
                knots,
                (start, end),
                speeds,
            ),
        }
    }
}

/// Where to split a cell. The speed is least smooth where it is lowest, and the rule copes far
/// better with such a place at an end, where its nodes crowd, than in the middle.
fn slowest_fraction(speeds: &Samples) -> f64 {
    // Speeds are not negative, so they order as their bits do; the last five make room for the node.
    let key = |(node, speed): (usize, &f64)| speed.to_bits() & !(NODES as u64 - 1) | node as u64;
    let node = speeds.iter().enumerate().map(key).min().unwrap_or(0) as usize % NODES;
    if node == 0 || node == DEGREE {
        return if node == 0 { 0.3 } else { 0.7 };
    }
    // Near a cusp the square of the speed is a parabola.
    let [before, at, after] = [node - 1, node, node + 1].map(|i| speeds[i] * speeds[i]);
    let shift = 0.5 * (before - after) / (before - 2.0 * at + after + f64::MIN_POSITIVE);
    let fraction = FRACTIONS[node] + shift * 0.5 * (FRACTIONS[node + 1] - FRACTIONS[node - 1]);
    if fraction > LEAST_PART { fraction.min(1.0 - LEAST_PART) } else { LEAST_PART }
}

fn sampled_estimate(
    curve: &Curve,
    rounding: f64,
    knots: f64,
    (start, end): (f64, f64),
    speeds: &mut Samples,
) -> Result<Estimate> {
    let (width, dimension) = (end - start, curve.dimension());
    // The last node stays before a break at the end.
    let (last, mut nodes) = (end.next_down().max(start), FRACTIONS);
    for node in &mut nodes {
        let t = start + *node * width;
        *node = if t < last { t } else { last };
    }
    *speeds = nodes;
    curve.square_speeds(width, speeds)?;
    let mut sums = speed_sums(Speeds::Squared, speeds, &RULES);
    let (end_rate, hidden) = (speeds[DEGREE], hidden_reversals(speeds));
    let travel = speeds[0] + speeds[DEGREE / 2] + end_rate;
    let from_parameters = f64::EPSILON * start.abs().max(end.abs()) / width * travel;
    if from_parameters > 1000.0 * f64::EPSILON {
        // The curve is so fast that rounding the nodes shows. Its chord does not suffer from that,
        // so only what the length has beyond the chord is integrated.
        let chord = curve.jet::<1>(end, Side::Left)?[0] - curve.jet::<1>(start, Side::Right)?[0];
        let span = length(chord);
        if is_too_narrow(start, end) {
            return Ok(Estimate { length: span, end_rate: span, error: 0.0 });
        }
        let along = if span > 0.0 { chord / span } else { chord };
        let mut values = [0.0; 6 * NODES];
        curve.evaluate_unchecked(&nodes, 1, Side::Right, &mut values)?;
        for (speed, jet) in speeds.iter_mut().zip(values.chunks_exact(2 * dimension)) {
            *speed += span - (padded(&jet[dimension..]) * width).dot(&along);
        }
        sums = speed_sums(Speeds::Given, speeds, &RULES);
    }
    // The cap is for extreme weights, whose speed does not come from that subtraction.
    let from_knots = (f64::EPSILON * knots * (travel / width)).min(1e-13);
    let noise = 256.0 * rounding + 16.0 * (from_parameters + from_knots);
    let error = error(sums, hidden, noise, is_too_narrow(start, end));
    Ok(Estimate { length: sums[0], end_rate, error })
}

/// The length that a straight curve could gain by turning back and forth between two nodes, where
/// every sample is as smooth as if it had not. That takes a sample far below its neighbours.
#[inline(always)]
fn hidden_reversals(speeds: &Samples) -> f64 {
    let mut sums = [0.0; 2];
    for first in (1..DEGREE).step_by(2) {
        for (sum, node) in sums.iter_mut().zip([first, first + 1]) {
            let neighbours = speeds[node - 1] + speeds[node + 1];
            *sum += if 4.0 * speeds[node] < neighbours { neighbours * RULES[node][0] } else { 0.0 };
        }
    }
    0.5 * (sums[0] + sums[1])
}

/// The rule is nearly exact up to twice its degree, so its error is the high coefficients times
/// their further decay. The factors cover speeds with kinks, sharp or rounded, anywhere in the cell.
#[inline(always)]
fn error(sums: Eight, hidden: f64, noise: f64, is_final: bool) -> f64 {
    let sizes = sums.map(f64::abs);
    let (middle, last) = (sizes[1] + sizes[2], sizes[6] + sizes[7]);
    let high = sizes[3] + sizes[4] + sizes[5] + last;
    let decay = if 8.0 * high < middle { 16.0 * high / middle } else { 2.0 };
    // One stray sample at an end adds the same to every coefficient, however fast the rest decay.
    let error = high * decay + 0.05 * last + hidden;
    let is_noise = 2.0 * high >= middle && high <= noise;
    let is_lost = is_noise && hidden <= noise;
    if is_final || is_lost { 0.0 } else { error }
}
