//! Lengths, and the parameters at lengths.

use std::f64::consts::TAU;

use fastrand::Rng;
use proxcurve::Curve;

use super::brute;
use super::shapes::{any_curve, any_range, awkward, circle, cusp_at, highest, placed, spiral};
use crate::common::{assert_close, case_curve, cases, distance, for_seeds, numbers, random_values};

fn parameter_at(curve: &Curve, length: f64, tolerance: Option<f64>) -> f64 {
    let mut t = [f64::NAN];
    curve.parameters_at_lengths(&[length], tolerance, &mut t).unwrap();
    t[0]
}

fn polygon_length(curve: &Curve) -> f64 {
    let points: Vec<&[f64]> = curve.points().chunks(curve.dimension()).collect();
    points.windows(2).map(|leg| distance(leg[0], leg[1])).sum()
}

#[test]
fn the_known_faults_of_other_libraries() {
    for case in cases("length") {
        let length = case_curve(&case["curve"]).unwrap().length(None, None).unwrap();
        assert_close(&[length], &numbers(&case["expect"]), 1e-12 * length);
    }
    for case in cases("parameter_at_length") {
        let t =
            parameter_at(&case_curve(&case["curve"]).unwrap(), numbers(&case["length"])[0], None);
        assert_close(&[t], &numbers(&case["expect"]), 1e-12);
    }
}

#[test]
fn every_kind_of_curve_agrees_with_its_inscribed_polylines() {
    for_seeds(200, |rng| {
        let curve = any_curve(rng);
        let range = any_range(rng, &curve);
        let expected = brute::length(&curve, range);
        assert_close(&[curve.length(range, None).unwrap()], &[expected], 1e-11 * (1.0 + expected));
    });
}

#[test]
fn awkward_curves_agree_with_their_inscribed_polylines() {
    for (name, curve) in awkward() {
        println!("{name}");
        let expected = brute::length(&curve, None);
        assert_close(&[curve.length(None, None).unwrap()], &[expected], 1e-10 * expected);
    }
}

#[test]
fn the_highest_degree_agrees_with_its_inscribed_polylines() {
    for (gamma, range) in [(0.5, (0.0, 0.001)), (0.5, (0.5, 0.52)), (1e-4, (0.7, 0.701))] {
        let (curve, range) = (highest(gamma), Some(range));
        let expected = brute::length(&curve, range);
        assert_close(&[curve.length(range, None).unwrap()], &[expected], 1e-11 * (1.0 + expected));
    }
    let curve = highest(0.5);
    let half = 0.5 * curve.length(None, None).unwrap();
    let rest = curve.length(Some((parameter_at(&curve, half, None), 1.0)), Some(1e-9)).unwrap();
    assert_close(&[rest], &[half], 2e-9);
}

#[test]
fn every_tolerance_is_held() {
    for_seeds(1000, |rng| {
        let curve = any_curve(rng);
        let range = any_range(rng, &curve);
        let exact = curve.length(range, None).unwrap();
        for tolerance in [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10] {
            assert_close(&[curve.length(range, Some(tolerance)).unwrap()], &[exact], tolerance);
        }
    });
}

#[test]
fn plane_cubics_hold_their_tolerance() {
    for_seeds(20_000, |rng| {
        // Points on a coarse grid give cusps, straight lines and lower degrees; noise gives nearly those.
        let noise = [0.0, 1e-9, 1e-6, 1e-4, 1e-2, 1.0][rng.usize(0..6)];
        let points: Vec<f64> =
            (0..8).map(|_| f64::from(rng.u8(0..4)) + noise * rng.f64()).collect();
        let curve = Curve::new(&points, 2).unwrap();
        let range = any_range(rng, &curve);
        let exact = curve.length(range, None).unwrap();
        assert_close(&[curve.length(range, Some(1e-9)).unwrap()], &[exact], 1e-9);
    });
}

#[test]
fn a_brief_reversal_of_a_straight_curve_counts() {
    for_seeds(500, |rng| {
        // x = s³ / 3 - r² s, for s = t - middle, runs back by 4 r³ / 3 between s = -r and s = r.
        let (middle, r) = (0.05 + 0.9 * rng.f64(), 0.05 * 10f64.powf(-2.0 * rng.f64()));
        let (a, b) = (-middle, 1.0 - middle);
        let x = [[a, a, a], [a, a, b], [a, b, b], [b, b, b]]
            .map(|[u, v, w]| (u * v * w - r * r * (u + v + w)) / 3.0);
        let expected = x[3] - x[0] + 8.0 * r.powi(3) / 3.0;
        let mut curve = Curve::new(x.map(|x| [0.6 * x, 0.0, 0.8 * x]).as_flattened(), 3).unwrap();
        assert_close(&[curve.length(None, None).unwrap()], &[expected], 1e-12 * expected);
        curve.set_weights(Some(&[1.0, 2.0, 4.0, 8.0])).unwrap();
        assert_close(&[curve.length(None, Some(1e-9)).unwrap()], &[expected], 1e-9);
    });
}

#[test]
fn a_quick_turn_at_parameter_zero_is_measured() {
    let (points, knots) = ([0.9, 0.009, 0.638, 0.696], [[-1.0; 4], [2.0; 4]]);
    let mut curves =
        [Curve::new(&points, 1), Curve::new_bspline(&points, 1, 3, Some(knots.as_flattened()))]
            .map(Result::unwrap);
    curves.iter_mut().for_each(|curve| curve.set_gamma(1e-9).unwrap());
    for cut in (1..200).map(|i| f64::from(i) / 200.0) {
        let expected = curves[0].length(Some((0.0, cut)), None).unwrap();
        assert_close(
            &[curves[1].length(Some((-1.0, 3.0 * cut - 1.0)), None).unwrap()],
            &[expected],
            2e-12,
        );
    }
}

#[test]
fn closed_forms_hold_to_twelve_digits() {
    assert_close(&[circle().length(None, None).unwrap()], &[TAU], 1e-12 * TAU);
    let from_cusp = |s: f64| ((4.0 + 9.0 * s * s).powf(1.5) - 8.0) / 27.0;
    for cusp in [0.0, 1e-5, 1e-3, 0.3, 0.5, 0.501, 0.9999] {
        let expected = from_cusp(cusp) + from_cusp(1.0 - cusp);
        assert_close(&[cusp_at(cusp).length(None, None).unwrap()], &[expected], 1e-12 * expected);
    }
    // A short range keeps its relative precision.
    let (end, line) = (0.7 + 1e-11, Curve::new(&[0.0, 0.0, 3.0, 4.0], 2).unwrap());
    assert_close(&[line.length(Some((0.7, end)), None).unwrap() / (end - 0.7)], &[5.0], 1e-12);
}

#[test]
fn the_limits_of_proximity_are_as_long_as_the_polygon() {
    let points = random_values(&mut Rng::with_seed(3), 21);
    let changes: [fn(&mut Curve) -> proxcurve::Result<()>; 3] = [
        |curve| curve.set_gamma(0.0),
        |curve| curve.set_gamma(1e-40),
        |curve| curve.set_weights(Some(&[1.0, 1e100, 1e170, 1e210, 1e220, 1e200, 1e150])),
    ];
    for (change, count) in changes.into_iter().zip([7, 7, 5]) {
        let mut curve = Curve::new(&points, 3).unwrap();
        change(&mut curve).unwrap();
        // With those weights, the last legs are run through between the last two doubles.
        let range = Some((0.0, if count == 7 { 1.0 } else { 0.5 }));
        let expected = polygon_length(&Curve::new(&points[..3 * count], 3).unwrap());
        assert_close(&[curve.length(range, None).unwrap()], &[expected], 1e-9);
    }
}

#[test]
fn a_long_polyline_loses_no_digits() {
    let points: Vec<f64> =
        (0..100_001).flat_map(|i| [0.3 * f64::from(i), 0.4 * f64::from(i % 2)]).collect();
    let zigzag = Curve::new_bspline(&points, 2, 1, None).unwrap();
    assert_close(&[zigzag.length(None, None).unwrap()], &[5e4], 5e4 * 1e-13);
    assert_close(&[parameter_at(&zigzag, 12_345.6, None)], &[12_345.6 / 5e4], 1e-13);
    let curve = spiral(5000, 0.5);
    let halves = [(0.0, 0.37), (0.37, 1.0)].map(|range| curve.length(Some(range), None).unwrap());
    assert_close(&[(halves[0] + halves[1]) / curve.length(None, None).unwrap()], &[1.0], 1e-12);
}

#[test]
fn parameters_at_lengths_invert_the_length() {
    for_seeds(400, |rng| {
        let curve = any_curve(rng);
        let ((start, end), whole) = (curve.domain(), curve.length(None, None).unwrap());
        for tolerance in [None, None, Some(1e-4), Some(1e-8)] {
            let wanted = whole * rng.f64();
            let reached =
                curve.length(Some((start, parameter_at(&curve, wanted, tolerance))), None);
            assert_close(
                &[reached.unwrap()],
                &[wanted],
                tolerance.unwrap_or(1e-12 * whole + 1e-15),
            );
        }
        assert_eq!(parameter_at(&curve, -1e-10 * whole, None), start);
        assert!(whole == 0.0 || parameter_at(&curve, whole, None) == end);
    });
}

#[test]
fn scale_and_position_change_nothing() {
    for_seeds(60, |rng| {
        // Points that the offset does not round.
        let curve = placed(&placed(&any_curve(rng), 1.0, 1e9), 1.0, -1e9);
        let whole = curve.length(None, None).unwrap();
        for (scale, offset) in [(1e-6, 0.0), (1e6, 0.0), (1e-250, 0.0), (1e190, 0.0), (1.0, 1e9)] {
            let moved = placed(&curve, scale, offset);
            assert_close(&[moved.length(None, None).unwrap() / scale], &[whole], 2e-12 * whole);
            assert_close(
                &[moved.length(None, Some(1e-6 * scale)).unwrap() / scale],
                &[whole],
                1e-6,
            );
            let range = (curve.domain().0, parameter_at(&moved, 0.4 * whole * scale, None));
            assert_close(
                &[curve.length(Some(range), None).unwrap()],
                &[0.4 * whole],
                2e-12 * whole,
            );
        }
    });
}
