//! Random curves of every kind, against fine polylines and against hits that were planted.

use fastrand::Rng;
use proxcurve::{Base, Contact, Curve, Intersection};

use super::judge::*;
use crate::common::{distance, evaluate, even_parameters, for_seeds, random_curve, random_values};

const SAMPLES: usize = 400;

fn cross(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn minus(a: &[f64], b: &[f64]) -> [f64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

/// Newton's method on the true curves; `None` unless it ends at a clear crossing.
fn refined(a: &Curve, b: &Curve, mut t: f64, mut s: f64) -> Option<(f64, f64)> {
    for _ in 0..20 {
        let (p, q) = (evaluate(a, &[t], 1), evaluate(b, &[s], 1));
        let (offset, along, across) = (minus(&q, &p), [p[2], p[3]], [q[2], q[3]]);
        let area = cross(along, across);
        if area.abs() < 1e-3 * (1.0 + along[0].hypot(along[1]) * across[0].hypot(across[1])) {
            return None;
        }
        if offset[0].hypot(offset[1]) < 1e-13 {
            return Some((t, s));
        }
        t = (t + cross(offset, across) / area).clamp(a.domain().0, a.domain().1);
        s = (s + cross(offset, along) / area).clamp(b.domain().0, b.domain().1);
    }
    None
}

/// The clear crossings near those of two polylines.
fn sampled_crossings(a: &Curve, b: &Curve) -> Vec<(f64, f64)> {
    let [t, s] = [a, b].map(|curve| even_parameters(curve, SAMPLES));
    let (p, q) = (evaluate(a, &t, 0), evaluate(b, &s, 0));
    let straddles = |line: &[f64], ends: &[f64]| {
        let side = |end: &[f64]| cross(minus(&line[2..], line), minus(end, line));
        side(ends) * side(&ends[2..]) < 0.0
    };
    let mut crossings = Vec::new();
    for (first, &t) in p.windows(4).step_by(2).zip(&t) {
        for (second, &s) in q.windows(4).step_by(2).zip(&s) {
            if straddles(first, second) && straddles(second, first) {
                crossings.extend(refined(a, b, t, s));
            }
        }
    }
    crossings
}

/// Whether two parameters are the same, also across a seam.
fn is_same(curve: &Curve, a: f64, b: f64, accuracy: f64) -> bool {
    let period = curve.domain().1 - curve.domain().0;
    (a - b).abs() < accuracy
        || (curve.base() == Base::Periodic && period - (a - b).abs() < accuracy)
}

/// The one hit at these parameters.
#[track_caller]
fn only_hit([a, b]: [&Curve; 2], hits: &[Intersection], (t, s): (f64, f64)) -> Intersection {
    let is_there = |hit: &&Intersection| is_same(a, hit.t, t, 1e-6) && is_same(b, hit.s, s, 1e-6);
    let there: Vec<_> = hits.iter().filter(is_there).collect();
    assert_eq!(there.len(), 1, "at {t}, {s} in {hits:?}");
    *there[0]
}

/// Whether a neighbouring parameter gives the same point, and so would be as good for a hit.
fn stands_still(curve: &Curve, t: f64) -> bool {
    let here = curve.point(t).unwrap();
    let is_here = |t: f64| curve.point(t).is_ok_and(|point| distance(&point, &here) < 1e-11);
    is_here(t - 1e-4) || is_here(t + 1e-4)
}

fn random_parameter(rng: &mut Rng, curve: &Curve) -> f64 {
    let (start, end) = curve.domain();
    start + (end - start) * rng.f64()
}

#[test]
fn every_crossing_of_two_polylines_is_found_once() {
    for_seeds(400, |rng| {
        let (a, b) = (random_curve(rng, 2), random_curve(rng, 2));
        let hits = a.intersect(&b, None).unwrap();
        assert_true(&a, &b, &hits, 2e-9);
        for place in sampled_crossings(&a, &b) {
            assert_eq!(only_hit([&a, &b], &hits, place).contact, Contact::Crossing);
        }
        for (angle, scale) in [(2.0, 1e-6), (4.0, 1e6)] {
            let [a, b] = [&a, &b].map(|curve| moved(curve, angle, scale, [0.0; 2]));
            let placed = a.intersect(&b, None).unwrap();
            assert_eq!(placed.len(), hits.len());
            for hit in &hits {
                assert_eq!(only_hit([&a, &b], &placed, (hit.t, hit.s)).contact, hit.contact);
            }
        }
    });
}

#[test]
fn every_loop_of_a_polyline_is_found_once() {
    for_seeds(400, |rng| {
        let curve = random_curve(rng, 2);
        let hits = curve.intersect_self(None).unwrap();
        assert_true(&curve, &curve, &hits, 2e-9);
        assert!(
            hits.iter()
                .all(|hit| hit.t < hit.s && !is_same(&curve, hit.t, hit.s, 1e-6)
                    || hit.t < hit.t_end)
        );
        for (t, s) in sampled_crossings(&curve, &curve).into_iter().filter(|(t, s)| t + 1e-6 < *s) {
            only_hit([&curve; 2], &hits, (t, s));
        }
    });
}

#[test]
fn every_change_of_side_of_a_plane_is_found() {
    for_seeds(400, |rng| {
        let dimension = rng.usize(1..=3);
        let curve = random_curve(rng, dimension);
        let origin = random_values(rng, dimension);
        let normal: Vec<f64> = random_values(rng, dimension).iter().map(|x| x - 0.5).collect();
        let height = |t: f64| -> f64 {
            curve
                .point(t)
                .unwrap()
                .iter()
                .zip(&origin)
                .zip(&normal)
                .map(|((x, o), n)| (x - o) * n)
                .sum()
        };
        let hits = curve.intersect_plane(&origin, &normal, None).unwrap();
        assert!(hits.iter().all(|hit| height(hit.t).abs() < 1e-11 && hit.s == 0.0), "{hits:?}");
        for pair in even_parameters(&curve, SAMPLES).windows(2) {
            let count = hits.iter().filter(|hit| (pair[0]..pair[1]).contains(&hit.t)).count();
            assert_eq!(
                count % 2 == 1,
                height(pair[0]) * height(pair[1]) < 0.0,
                "{pair:?}: {hits:?}"
            );
        }
    });
}

#[test]
fn a_planted_crossing_in_space_is_found() {
    for_seeds(600, |rng| {
        let (a, b) = (random_curve(rng, 3), random_curve(rng, 3));
        let pick = |rng: &mut Rng, curve: &Curve| match rng.bool() {
            true => rng.choice(curve.breaks(8).unwrap()).unwrap(),
            false => random_parameter(rng, curve),
        };
        let (t, s) = (pick(rng, &a), pick(rng, &b));
        if stands_still(&a, t) || stands_still(&b, s) {
            return;
        }
        let (p, q) = (a.point(t).unwrap(), b.point(s).unwrap());
        let b = transformed(
            &b,
            &[1.0, 0.0, 0.0, p[0] - q[0], 0.0, 1.0, 0.0, p[1] - q[1], 0.0, 0.0, 1.0, p[2] - q[2]],
        );
        let tolerance = [1e-9, 1e-11, 1e-6][rng.usize(..3)];
        let hits = a.intersect(&b, Some(tolerance)).unwrap();
        assert_true(&a, &b, &hits, tolerance);
        assert_eq!(only_hit([&a, &b], &hits, (t, s)).contact, Contact::Crossing);
    });
}

#[test]
fn a_planted_touch_is_found() {
    for_seeds(600, |rng| {
        let (a, b) = (random_curve(rng, 2), random_curve(rng, 2));
        let (t, s) = (random_parameter(rng, &a), random_parameter(rng, &b));
        let (Ok(p), Ok(q)) = (a.frame(t), b.frame(s)) else { return };
        if p.curvature.abs().max(q.curvature.abs()) < 0.01 {
            return;
        }
        let heading = |tangent: [f64; 3]| tangent[1].atan2(tangent[0]);
        let angle =
            heading(p.tangent) - heading(q.tangent) + std::f64::consts::PI * f64::from(rng.u8(..2));
        let b = moved(
            &moved(&b, 0.0, 1.0, [-q.point[0], -q.point[1]]),
            angle,
            1.0,
            [p.point[0], p.point[1]],
        );
        let hits = a.intersect(&b, None).unwrap();
        assert_true(&a, &b, &hits, 2e-9);
        assert_eq!(only_hit([&a, &b], &hits, (t, s)).contact, Contact::Touching);
    });
}

#[test]
fn with_a_wide_tolerance_no_near_approach_is_missed() {
    for_seeds(300, |rng| {
        let (a, b) = (random_curve(rng, 3), random_curve(rng, 3));
        let [p, q] = [&a, &b].map(|curve| evaluate(curve, &even_parameters(curve, 100), 0));
        let gaps = p.chunks(3).flat_map(|p| q.chunks(3).map(move |q| distance(p, q)));
        let tolerance = 1.02 * gaps.fold(f64::INFINITY, f64::min);
        let hits = a.intersect(&b, Some(tolerance)).unwrap();
        assert_true(&a, &b, &hits, tolerance + 1e-11);
        assert!(!hits.is_empty(), "none within {tolerance}");
    });
}

/// A curve with its control points on a grid of 4 by 4. These are full of shared ends and legs,
/// touches, cusps, folds and stops.
fn grid_curve(rng: &mut Rng) -> Curve {
    let count = rng.usize(2..=5);
    let points: Vec<f64> = (0..2 * count).map(|_| f64::from(rng.u8(..4))).collect();
    Curve::new_bspline(&points, 2, rng.usize(1..count), None).unwrap()
}

/// Whether a hit or an overlap lies at `point`.
fn is_covered(curve: &Curve, hits: &[Intersection], t: f64, point: &[f64]) -> bool {
    let is_at = |t: f64| distance(&curve.point(t).unwrap(), point) < 1e-4;
    hits.iter().any(|hit| (hit.t..=hit.t_end).contains(&t) || is_at(hit.t) || is_at(hit.t_end))
}

#[test]
fn curves_on_a_small_grid_meet_alike_however_they_are_placed() {
    for_seeds(3000, |rng| {
        let (a, b) = (grid_curve(rng), grid_curve(rng));
        let hits = a.intersect(&b, None).unwrap();
        assert_true(&a, &b, &hits, 5e-9);
        let t = even_parameters(&a, 25);
        let (p, q) = (evaluate(&a, &t, 0), evaluate(&b, &t, 0));
        for (&t, point) in t.iter().zip(p.chunks(2)) {
            let is_shared = q.chunks(2).any(|other| distance(point, other) < 1e-12);
            assert!(!is_shared || is_covered(&a, &hits, t, point), "{t} is not in {hits:?}");
        }
        let contacts = |hits: Vec<Intersection>| {
            [Contact::Crossing, Contact::Touching, Contact::Overlap]
                .map(|contact| hits.iter().filter(|hit| hit.contact == contact).count())
        };
        let place = |curve: &Curve| moved(&reversed(curve), 0.7, 1e6, [3e6; 2]);
        let [with_other, with_itself] = [hits, a.intersect_self(None).unwrap()].map(contacts);
        let case = format!("{} {:?}, {} {:?}", a.degree(), a.points(), b.degree(), b.points());
        assert_eq!(contacts(place(&b).intersect(&place(&a), None).unwrap()), with_other, "{case}");
        assert_eq!(contacts(place(&a).intersect_self(None).unwrap()), with_itself, "{case}");
    });
}
