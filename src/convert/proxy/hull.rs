//! Where the sections begin, and a box round each that takes none of its pieces.

use crate::basis::{Side, Turn};
use crate::convert::boxes::{Aabb, BoxTree};
use crate::kernel::Spans;
use crate::vector::{Placement, Vec3, padded};
use crate::{Curve, Result, memory};

/// The knot spans in one section.
const SECTION_SPANS: usize = 4;
/// A section of a P-Bézier curve is this fraction of the nearest turns' width, over which one piece holds.
const TURN_FRACTION: f64 = 0.5;
/// A curve with sharper turns than so many sections resolve is one section, which is halved as needed.
const MOST_EVEN_SECTIONS: f64 = 256.0;
/// Such a section leaves the parabola through its ends and its middle by less than this, for a unit of
/// the largest second difference of the points and a width of one leg. The third derivatives of the roots
/// come to under half of it.
const BEYOND_PARABOLA: f64 = 0.02;

/// The bounds of a B-spline's sections.
pub(super) fn spline_bounds(spans: &Spans) -> Result<Vec<f64>> {
    let starts = (spans.first..=spans.last).step_by(SECTION_SPANS).map(|first| spans.flat[first]);
    let mut bounds = memory::collected(starts.chain([spans.domain().1]))?;
    bounds.dedup();
    Ok(bounds)
}

/// The box, in local coordinates, round the section of a B-spline that begins at `start`.
pub(super) fn spline_hull(curve: &Curve, spans: &Spans, placement: Placement, start: f64) -> Aabb {
    let span = spans.flat.partition_point(|&knot| knot <= start) - 1;
    let first = span - (span - spans.first) % SECTION_SPANS;
    let (after, count) = ((first + SECTION_SPANS).min(spans.last + 1), curve.point_count());
    let point = |i: usize| curve.control(if i < count { i } else { i - count });
    let Aabb { low, high } = Aabb::around((first - spans.degree..after).map(point));
    let hull = Aabb { low: placement.to_local(low), high: placement.to_local(high) };
    if curve.as_basis().is_convex() {
        return hull;
    }
    let used = (first..after).filter(|&span| spans.flat[span] < spans.flat[span + 1]);
    let local = |i| placement.to_local(point(i));
    hull.grown(used.map(|span| overshoot(spans, span, local)).fold(0.0, f64::max))
}

/// The bounds of the sections of a curve on [0, 1] that has [even](Curve::has_even_turns) `turns`.
pub(super) fn even_bounds(turns: &[Turn]) -> Result<Vec<f64>> {
    let parts = |leg: usize| {
        let width = turns[leg.max(1) - 1].width.min(turns[leg.min(turns.len() - 1)].width);
        1.0 / ((turns.len() + 1) as f64 * TURN_FRACTION * width) + 1.0
    };
    let total: f64 = (0..=turns.len()).map(parts).sum();
    if total > MOST_EVEN_SECTIONS {
        return Ok(vec![0.0, 1.0]);
    }
    let (mut bounds, mut start) = (memory::with_capacity(total as usize + 2)?, 0.0);
    for (leg, end) in turns.iter().map(|turn| turn.t).chain([1.0]).enumerate() {
        let count = parts(leg) as u32;
        let step = (end - start) / f64::from(count);
        bounds.extend((0..count).map(|part| start + step * f64::from(part)));
        start = end;
    }
    bounds.push(1.0);
    Ok(bounds)
}

/// The boxes round those sections, for a `curve` in local coordinates.
pub(super) fn even_hulls(curve: &Curve, bounds: &[f64]) -> Result<BoxTree> {
    let (dimension, count) = (curve.dimension(), bounds.len() - 1);
    let t = (0..2 * count + 1).map(|i| 0.5 * (bounds[i / 2] + bounds[i.div_ceil(2)]));
    let (t, mut points) =
        (memory::collected(t)?, memory::filled(0.0, (2 * count + 1) * dimension)?);
    curve.evaluate_unchecked(&t, 0, Side::Right, &mut points)?;
    let bend =
        |i: usize| (curve.control(i - 1) + curve.control(i + 1) - curve.control(i) * 2.0).amax();
    let sharpest = (1..curve.point_count() - 1).map(bend).fold(0.0, f64::max);
    // With multiplicity, a point's two kinks are each as large as a leg.
    let sharpest = if curve.degree() < curve.point_count() { sharpest } else { 4.0 };
    let rate = BEYOND_PARABOLA * sharpest * curve.degree() as f64;
    BoxTree::new((0..count).map(|i| {
        let [start, middle, end] =
            [0, 1, 2].map(|k| padded(&points[(2 * i + k) * dimension..][..dimension]));
        let hull = Aabb::around([start, middle * 2.0 - (start + end) * 0.5, end]);
        hull.grown(rate * (bounds[i + 1] - bounds[i]))
    }))
}

/// How far a curve with any local γ can be from its polygon on one span.
///
/// It differs by e_i / 2 times the kink at each inner vertex. That fraction is at most min(L_i, R_i),
/// the mean distance by which the footpoints lie on one side of u_i, and so at most the largest.
fn overshoot(spans: &Spans, span: usize, point: impl Fn(usize) -> Vec3) -> f64 {
    let first = span - spans.degree;
    let leg =
        |i: usize| (spans.flat[i + spans.degree + 1] - spans.flat[i + 1]) / spans.degree as f64;
    let slope = |i: usize| (point(i + 1) - point(i)) / leg(i);
    let (whole, mut passed) = ((first..span).map(leg).sum::<f64>(), 0.0);
    let pull = |i: usize| {
        passed += leg(i - 1);
        (slope(i) - slope(i - 1)).amax() * passed.min(whole - passed).max(leg(i).min(passed))
    };
    (first + 1..span).map(pull).sum()
}
