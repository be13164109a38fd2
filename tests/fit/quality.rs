//! The kinds of data that the fit is made for. `bench/fitting` does the same on measured shapes.

use std::f64::consts::TAU;

use fastrand::Rng;
use proxcurve::FitMethod;

use super::judge::{dot, excursion, fit, furthest, options};
use super::shapes::{Points, airfoil, cusped_airfoil, even, helix, stroke, trefoil, wave};
use crate::common::{distance, evaluate, for_seeds};

#[test]
fn airfoils_are_followed_closely_by_a_polygon_near_them() {
    for (rows, camber, thickness) in [(35, 0.02, 0.21), (81, 0.04, 0.12), (201, 0.06, 0.09)] {
        let data = airfoil(rows, camber, thickness);
        for (count, reach) in [(9, 0.2), (13, 0.1)] {
            let ours = fit(&data, &options!(point_count: count));
            let plain =
                fit(&data, &options!(point_count: count, degree: 3, method: FitMethod::Linear));
            assert!(20.0 * ours.report.rms_error < plain.report.rms_error, "{rows} {count}");
            assert!(excursion(&ours.curve, &data) < 5e-3, "{rows} {count}");
            let distance = furthest(ours.curve.points(), &data);
            assert!(distance < reach, "{rows} {count}: {distance}");
        }
    }
}

#[test]
fn a_curve_leaves_a_trailing_edge_the_way_the_data_does() {
    let counts = [6, 9].map(|count| [None, Some(3)].map(|degree| (Some(count), None, degree)));
    for (rows, droop) in [(45, 0.6), (65, 0.0), (101, 0.6)] {
        let data = cusped_airfoil(rows, droop);
        for &(count, tolerance, degree) in
            counts.iter().flatten().chain(&[(None, Some(1e-4), None)])
        {
            let options = options!(point_count: count, tolerance: tolerance, degree: degree);
            let curve = fit(&data, &options).curve;
            for (t, from) in [(0.0, 0), (1.0, rows - 2)] {
                let (a, b, jet) = (data.at(from), data.at(from + 1), evaluate(&curve, &[t], 1));
                let along = dot(&jet[2..], &[b[0] - a[0], b[1] - a[1]]);
                let cosine = along / (distance(a, b) * jet[2].hypot(jet[3]));
                assert!(cosine > 0.95, "{rows} {droop} {options:?}: {cosine}");
            }
            let is_behind_the_edge = |point: &[f64]| point[0] > 1.0 + 1e-12;
            assert!(!evaluate(&curve, &even(2000), 0).chunks(2).any(is_behind_the_edge));
        }
    }
}

#[test]
fn a_tolerance_is_met_where_the_pen_doubles_back() {
    let line = Points::of((0..60).map(f64::from).map(|x| [x, (8.0 * (x / 6.0).sin()).round()]));
    let data = line.picked((0..31).chain([26, 30, 25, 29]).chain(27..60));
    for (degree, tolerance) in [(None, 1.0), (Some(1), 1.0), (Some(3), 1.0), (Some(3), 0.3)] {
        for method in [FitMethod::Joint, FitMethod::Alternating] {
            let fit = fit(
                &data,
                &options!(tolerance: tolerance, degree: degree, method: method, keep_order: true),
            );
            assert!(
                excursion(&fit.curve, &data) <= 2.0 * tolerance,
                "{degree:?} {method:?} {:?}",
                fit.report
            );
        }
    }
}

#[test]
fn a_jagged_ring_meets_a_tolerance_at_any_degree() {
    for_seeds(12, |rng| {
        let data = trefoil(2 * rng.usize(4..12)).noisy(0.3, rng);
        let options = options!(closed: true, degree: rng.usize(1..=4), tolerance: 1e-3);
        let longest =
            (1..data.len()).map(|i| distance(data.at(i - 1), data.at(i))).fold(0.0, f64::max);
        let ring = data.picked((0..data.len()).chain([0]));
        assert!(excursion(&fit(&data, &options).curve, &ring) < 0.3 * longest);
    });
}

#[test]
fn without_options_coarse_waves_are_not_taken_for_noise() {
    let spring = |count: usize| {
        Points::along(count, |s| [(10.0 * TAU * s).cos(), (10.0 * TAU * s).sin(), TAU * s])
    };
    let gear = Points::along(73, |s| {
        let radius = 20.0 + (12.0 * TAU * s).sin();
        [radius * (TAU * s).cos(), radius * (TAU * s).sin()]
    });
    for (data, closed) in [(spring(60), false), (spring(200), false), (gear, true)] {
        let report = fit(&data, &options!(closed: closed)).report;
        assert!(report.max_error <= 1e-3 * data.size(), "{}: {report:?}", data.len());
    }
}

#[test]
fn the_reported_excursion_sees_a_narrow_peak() {
    // The curve passes a notch of three points, and is furthest from the data just there.
    for middle in [97, 310, 1203] {
        let mut data = Points::along(6000, |s| [s, 0.3 * s * (1.0 - s)]);
        for (i, depth) in [(middle - 1, 0.5), (middle, 1.0), (middle + 1, 0.5)] {
            data.values[2 * i + 1] += 5e-4 * depth;
        }
        let fit = fit(&data, &options!(point_count: 8, method: FitMethod::Linear));
        let (from, to) = (fit.parameters[middle - 3], fit.parameters[middle + 3]);
        let near: Vec<f64> = even(400).iter().map(|s| from + s * (to - from)).collect();
        let largest = furthest(&evaluate(&fit.curve, &near, 0), &data);
        assert!(fit.report.max_excursion > 0.995 * largest, "{middle}: {:?}", fit.report);
    }
}

#[test]
fn strokes_have_no_loops_or_spikes() {
    for_seeds(8, |rng| {
        let data = stroke(rng);
        let (tolerance, degree) = (0.03 * data.size(), rng.bool().then_some(3));
        let curve = fit(&data, &options!(tolerance: tolerance, degree: degree)).curve;
        let excursion = excursion(&curve, &data) / tolerance;
        assert!(excursion <= 2.0, "{excursion} {curve:?}");
    });
}

#[test]
fn few_points_of_a_circle_give_a_round_curve() {
    let ring = Points::along(9, |s| [(TAU * s).cos(), (TAU * s).sin()]).picked(0..8);
    for closed in [false, true] {
        let curve = fit(&ring, &options!(closed: closed)).curve;
        // The polyline itself is 0.076 inside the circle.
        let is_round = |point: &[f64]| (point[0].hypot(point[1]) - 1.0).abs() < 0.04;
        assert!(evaluate(&curve, &even(200), 0).chunks(2).all(is_round), "{closed}");
    }
}

#[test]
fn the_reported_excursion_is_the_largest() {
    let noisy = stroke(&mut Rng::with_seed(5));
    for data in [wave(12), helix(25), airfoil(41, 0.02, 0.1), noisy] {
        for method in [FitMethod::Joint, FitMethod::Linear] {
            let fit = fit(&data, &options!(point_count: 9, method: method));
            let ratio = fit.report.max_excursion / excursion(&fit.curve, &data);
            assert!((0.995..1.05).contains(&ratio), "{method:?}: {ratio}");
        }
    }
}

#[test]
fn the_alternating_method_improves_on_its_first_solve_at_any_gamma() {
    let data = trefoil(240).picked(0..200).noisy(0.015, &mut Rng::with_seed(6));
    for gamma in [1.0, 0.98, 0.6] {
        let [linear, alternating] = [FitMethod::Linear, FitMethod::Alternating].map(|method| {
            fit(&data, &options!(point_count: 13, gamma: gamma, method: method)).report.rms_error
        });
        // The noise across the curve alone has an RMS of 0.009.
        assert!(alternating < linear && alternating < 0.02, "{gamma}: {alternating} {linear}");
    }
}

#[test]
fn without_options_a_sparse_zigzag_is_not_taken_for_noise() {
    let values = vec![0., 0., 1., 3., 2., -1., 4., 4., 5., 0., 7., 3., 8., 0., 10., 2.];
    let star = |tips: usize| {
        Points::along(2 * tips + 1, |s| {
            let radius = 0.7 + 0.3 * (tips as f64 * TAU * s).cos();
            [radius * (TAU * s).cos(), radius * (TAU * s).sin()]
        })
    };
    let zigzag = Points { values, dimension: 2 };
    for (data, closed) in [(zigzag, false), (star(6), true), (star(12), true)] {
        let report = fit(&data, &options!(closed: closed)).report;
        assert!(report.max_error <= 1e-3 * data.size(), "{}: {report:?}", data.len());
    }
}

#[test]
fn jitter_makes_no_corners_and_hides_none() {
    let rng = &mut fastrand::Rng::with_seed(4);
    let ring = Points::along(400, |s| [(0.99 * TAU * s).cos(), (0.99 * TAU * s).sin()]);
    let roof = Points::along(401, |s| [2.0 * s, 1.0 - (2.0 * s - 1.0).abs()]);
    for amplitude in [0.004, 0.007] {
        for (clean, corners) in [(&ring, 0), (&roof, 1)] {
            let data = clean.noisy(amplitude, rng);
            for options in
                [options!(corner_angle: 0.5, tolerance: 0.012), options!(corner_angle: 0.5)]
            {
                let breaks = fit(&data, &options).curve.breaks(1).unwrap();
                assert_eq!(breaks.len() - 2, corners, "{amplitude}, {:?}", options.tolerance);
            }
        }
    }
}
