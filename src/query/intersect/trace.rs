//! Following the gap between two arcs that run side by side, or between an arc and a plane.
//!
//! Halving both arcs until their boxes part would take 1/√tolerance steps on curves that coincide.
//! The gap is smooth and then tiny, so a cubic through two samples describes it at once.

use super::cell::{Cell, Other, Sample};
use super::finds::Finds;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The cubic is taken to be off by at most this many times what it is off in the middle.
const CAUTION: f64 = 4.0;
/// Samples are at most this far apart, in fractions times the degree. Then no control point has an
/// influence so narrow that they would miss it.
const WIDEST_STEP: f64 = 4.0;
/// The gap is resolved to this part of the reach.
const RESOLUTION: f64 = 1.0 / 32.0;
/// A gap that changes steadily by this many reaches belongs to a plain crossing, or to none.
const STEEP: f64 = 64.0;

enum Verdict {
    Apart,
    Within,
    /// The distance has one valley, whose sides rise by at least this sine.
    OneValley(f64),
    Unknown,
}

/// Adds what is within reach between two samples.
pub(super) fn trace(cell: &Cell, [first, last]: [Sample; 2], finds: &mut Finds) -> Result<()> {
    // The samples ahead, the next one last; no more than a fraction has bits.
    let mut ahead = memory::copied(&[last])?;
    let mut here = first;
    // The first and the nearest sample of the stretch that reaches to `here`.
    let mut stretch: Option<[Sample; 2]> = None;
    while let Some(&next) = ahead.last() {
        finds.spend(1)?;
        let fractions = [here.own.fraction, next.own.fraction];
        let guess = here.foot.fraction.midpoint(next.foot.fraction);
        let middle = cell.sample(fractions[0].midpoint(fractions[1]), Some(guess));
        let is_whole = fractions == [first.own.fraction, last.own.fraction];
        let verdict = match is_too_wide(cell, &here, &next) {
            true => Verdict::Unknown,
            false => judge([&here, &middle, &next], cell.reach()),
        };
        match verdict {
            Verdict::Within if !is_whole || fractions[1] - fractions[0] <= f64::EPSILON => {
                let [_, best] = stretch.get_or_insert([here; 2]);
                for sample in [middle, next] {
                    if sample.distance < best.distance {
                        *best = sample;
                    }
                }
            }
            // One match in the middle is too little to call two arcs the same.
            Verdict::Within | Verdict::Unknown => {
                memory::push(&mut ahead, middle)?;
                continue;
            }
            verdict => {
                if let Some([start, best]) = stretch.take() {
                    finds.add_stretch(cell, [&start, &here], &best)?;
                }
                if let Verdict::OneValley(sine) = verdict {
                    finds.add_point(cell, &cell.nearest(fractions, middle.own.fraction), sine)?;
                }
            }
        }
        here = next;
        ahead.pop();
    }
    stretch.map_or(Ok(()), |[start, best]| finds.add_stretch(cell, [&start, &here], &best))
}

fn is_too_wide(cell: &Cell, start: &Sample, end: &Sample) -> bool {
    let width = end.own.fraction - start.own.fraction;
    let other_step = match cell.other {
        Other::Arc(part) => (end.foot.fraction - start.foot.fraction).abs() * part.degree() as f64,
        Other::Plane(_) => 0.0,
    };
    width > f64::EPSILON && other_step.max(width * cell.own.degree() as f64) > WIDEST_STEP
}

fn judge([start, middle, end]: [&Sample; 3], reach: f64) -> Verdict {
    let width = end.own.fraction - start.own.fraction;
    let third = |sample: &Sample| sample.slope() * (width / 3.0);
    let hull = [start.gap, start.gap + third(start), end.gap - third(end), end.gap];
    let value = (hull[0] + hull[3] + (hull[1] + hull[2]) * 3.0) / 8.0;
    let slope = (hull[3] + hull[2] - hull[1] - hull[0]) / 4.0;
    let doubt = CAUTION * ((middle.gap - value).norm() + (third(middle) - slope).norm());

    let least_along = |vectors: &[Vec3], direction: Vec3| {
        let unit = direction.try_normalize(0.0).unwrap_or_default();
        vectors.iter().map(|vector| vector.dot(&unit)).fold(f64::INFINITY, f64::min)
    };
    let least = least_along(&hull, middle.gap) - doubt;
    let most = hull.iter().map(Vec3::norm).fold(0.0, f64::max) + doubt;
    if least > reach {
        return Verdict::Apart;
    }
    if most <= reach {
        return Verdict::Within;
    }
    let (change, legs) = (hull[3] - hull[0], [1, 2, 3].map(|i| (hull[i] - hull[i - 1]) * 3.0));
    let steady = least_along(&legs, change) - 4.0 * doubt;
    let is_straight = |leg: &Vec3| leg.dot(&change) > 0.9 * leg.norm() * change.norm();
    if steady > (STEEP * reach).max(0.25 * change.norm()) && legs.iter().all(is_straight) {
        return Verdict::OneValley(steady / (end.own.point - start.own.point).norm());
    }
    if most - least > RESOLUTION * reach && width > f64::EPSILON {
        Verdict::Unknown
    } else if middle.gap.norm() <= reach {
        Verdict::Within
    } else {
        Verdict::Apart
    }
}
