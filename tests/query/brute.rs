//! Answers by brute force, from nothing but evaluation.

use proxcurve::{Base, Curve};

use super::shapes::Range;
use crate::common::{distance, evaluate};

/// `places` of the domain, in every period that a test's range reaches.
pub fn in_all_periods(curve: &Curve, places: &[f64]) -> Vec<f64> {
    let period = curve.domain().1 - curve.domain().0;
    let periods = if curve.base() == Base::Periodic { -4..=5 } else { 0..=0 };
    periods.flat_map(|i| places.iter().map(move |t| t + f64::from(i) * period)).collect()
}

/// `count` even steps over the range, and ever finer ones towards each break and footpoint.
pub fn samples(curve: &Curve, range: Range, count: usize) -> Vec<f64> {
    let (start, end) = range.unwrap_or(curve.domain());
    let mut t: Vec<f64> =
        (0..count).map(|i| start + (end - start) * i as f64 / count as f64).collect();
    let places = [curve.breaks(usize::MAX).unwrap(), curve.footpoints().unwrap()].concat();
    for place in in_all_periods(curve, &places[..places.len().min(200)]) {
        let offsets = (2..20).map(|level| 0.25f64.powi(level));
        t.extend(offsets.flat_map(|offset| [place - offset, place + offset]).chain([place]));
    }
    t.push(end);
    t.retain(|t| (start..=end).contains(t));
    t.sort_by(f64::total_cmp);
    t.dedup();
    t
}

/// The least value of a function of the point: the best samples, each refined by ternary search.
pub fn least(curve: &Curve, t: &[f64], function: impl Fn(&[f64]) -> f64) -> f64 {
    let values: Vec<f64> = evaluate(curve, t, 0).chunks(curve.dimension()).map(&function).collect();
    let around = |i: usize| [i.saturating_sub(1), (i + 1).min(t.len() - 1)];
    let mut dips: Vec<usize> =
        (0..t.len()).filter(|&i| around(i).iter().all(|&j| values[i] <= values[j])).collect();
    dips.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let at = |t: f64| function(&curve.point(t).unwrap()[..curve.dimension()]);
    let refined = |&i: &usize| {
        let [mut low, mut high] = around(i).map(|j| t[j]);
        for _ in 0..70 {
            let third = (high - low) / 3.0;
            if at(low + third) < at(high - third) { high -= third } else { low += third }
        }
        at(low).min(values[i])
    };
    dips.iter().take(4).map(refined).fold(f64::INFINITY, f64::min)
}

/// The length of ever finer inscribed polylines, extrapolated twice; it needs no derivative.
pub fn length(curve: &Curve, range: Range) -> f64 {
    fn between(curve: &Curve, start: f64, end: f64, depth: u32) -> f64 {
        let t: Vec<f64> = (0..=16).map(|i| start + (end - start) * f64::from(i) / 16.0).collect();
        let points = evaluate(curve, &t, 0);
        let points: Vec<&[f64]> = points.chunks(curve.dimension()).collect();
        let chords = [4, 2, 1].map(|step| {
            (0..16).step_by(step).map(|i| distance(points[i], points[i + step])).sum::<f64>()
        });
        let [coarse, fine] = [0, 1].map(|i| (4.0 * chords[i + 1] - chords[i]) / 3.0);
        // A turn back can hide next to an end, where only the speed shows it.
        let jets = evaluate(curve, &[start + 1e-9 * (end - start), end - 1e-9 * (end - start)], 1);
        let heads_on = |jet: &[f64]| {
            let chord = points[16].iter().zip(points[0]).map(|(b, a)| b - a);
            chord.zip(&jet[curve.dimension()..]).map(|(a, b)| a * b).sum::<f64>() >= 0.0
        };
        let is_straight = chords[2] < 1e-13 || jets.chunks(2 * curve.dimension()).all(heads_on);
        if depth == 0 || (is_straight && (fine - coarse).abs() < 1e-13) {
            return (16.0 * fine - coarse) / 15.0;
        }
        between(curve, start, t[8], depth - 1) + between(curve, t[8], end, depth - 1)
    }
    samples(curve, range, 50).windows(2).map(|pair| between(curve, pair[0], pair[1], 24)).sum()
}
