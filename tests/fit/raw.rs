//! Data as it comes: in no order, with outliers, as a polyline, or as a table.

use fastrand::Rng;
use proxcurve::{ErrorKind, FitOptions};

use super::corpus::*;
use super::judge::{fit, options, refusal};
use super::shapes::{Points, airfoil};

fn shuffled(data: &Points, rng: &mut Rng) -> Points {
    let mut order: Vec<usize> = (0..data.len()).collect();
    rng.shuffle(&mut order);
    data.picked(order)
}

#[test]
fn points_in_no_order_are_ordered() {
    for seed in 0..4 {
        let rng = &mut Rng::with_seed(seed);
        for Case { data, truth } in [cam(rng), fillet(0.7, rng), bracket(1.0, rng), tab(2.0, rng)] {
            let fit = fit(&shuffled(&data, rng), &options!(tolerance: 0.01));
            assert_eq!(faults(&fit.curve, &truth, 0.02), [""; 0], "seed {seed}");
            assert!(fit.report.reordered);
        }
    }
}

#[test]
fn the_two_sides_of_a_section_are_told_apart() {
    let data = shuffled(&airfoil(121, 0.04, 0.12), &mut Rng::with_seed(1));
    let trace = traced(&fit(&data, &options!(tolerance: 2e-4)).curve);
    assert!(!crosses_itself(&trace) && apart(&trace, &airfoil(801, 0.04, 0.12)) < 2e-3);
}

#[test]
fn points_on_no_single_curve_are_refused_by_name() {
    let rng = &mut Rng::with_seed(1);
    let ring = cam(rng).data;
    let two = Points { values: [ring.mapped(|x| x + 200.0).values, ring.values].concat(), ..ring };
    let cloud = Points::along(500, |_| [rng.f64(), rng.f64()]);
    for data in [shuffled(&two, rng), cloud] {
        let error = refusal(&data, &FitOptions::default());
        assert_eq!(error.kind(), ErrorKind::Degenerate);
        assert!(error.to_string().contains("single curve"), "{error}");
    }
}

#[test]
fn a_given_order_can_be_kept() {
    let data = shuffled(&Points::along(40, |s| [s, s * s]), &mut Rng::with_seed(1));
    let fit = fit(&data, &options!(tolerance: 0.01, keep_order: true, best_effort: true));
    assert!(!fit.report.reordered && fit.report.max_error <= 0.01);
}

#[test]
fn outliers_count_only_under_a_tolerance() {
    for seed in 0..4 {
        let rng = &mut Rng::with_seed(seed);
        let (Case { mut data, truth }, wild) = (ripple(0.1, rng), [31, 140, 147, 290, 377]);
        for (i, side) in wild.into_iter().zip([1.0, -1.0].into_iter().cycle()) {
            data.values[2 * i + 1] += side * between(rng, 4.0, 20.0);
        }
        for options in [FitOptions::default(), options!(tolerance: 0.5, allow_outliers: true)] {
            let fit = fit(&data, &options);
            assert_eq!(fit.outliers, wild, "seed {seed}");
            assert_eq!(faults(&fit.curve, &truth, 0.5), [""; 0], "seed {seed}");
        }
        assert!(fit(&data, &options!(tolerance: 0.5)).outliers.is_empty());
        assert!(fit(&data, &options!(no_outliers: true, best_effort: true)).outliers.is_empty());
    }
}

#[test]
fn a_polyline_holds_its_tolerance_both_ways() {
    for seed in 0..6 {
        let (mut rng, mut end) = (Rng::with_seed(seed), [0.0; 2]);
        let data = Points::along(16, |_| {
            let step = [0.4, 1.0, 30.0][rng.usize(..3)];
            end = [end[0] + step, end[1] + step * between(&mut rng, -1.0, 1.0)];
            end
        });
        for (data, light) in [(&data, false), (&data, true), (&cam(&mut rng).data, true)] {
            let curve = fit(data, &options!(tolerance: 0.05, polyline: true, light: light)).curve;
            let found = super::judge::furthest(&traced(&curve).values, data);
            assert!(found <= 0.05, "seed {seed}: {found}");
        }
    }
}

#[test]
fn a_function_of_x_stays_one_at_any_scale() {
    let functions: [fn(f64) -> f64; 3] = [
        |s| (1.0 + 9.0 * s).ln() / 2.3,
        |s| 0.5 + 0.5 * (40.0 * (s - 0.4)).tanh(),
        |s| 0.5 * (8.0 * s).sin(),
    ];
    for (k, function) in functions.into_iter().enumerate() {
        for [width, height] in [[1e3, 1e-3], [1.0, 1.0], [1e-2, 1e4]] {
            let data = Points::along(120, |s| [width * s, height * function(s)]);
            let trace = traced(&fit(&data, &FitOptions::default()).curve);
            assert!(trace.values.iter().step_by(2).is_sorted_by(|a, b| a < b), "{k} {width}");
            let scaled = trace.values.chunks(2).map(|p| [p[0] / width, p[1] / height]);
            let found = apart(&Points::of(scaled), &Points::along(1000, |s| [s, function(s)]));
            assert!(found < 0.01, "function {k}, {width} wide: {found}");
        }
    }
}

#[test]
fn a_count_too_small_for_the_shape_is_no_success() {
    let data = tab(2.0, &mut Rng::with_seed(1)).data;
    assert_eq!(
        refusal(&data, &options!(point_count: 5, tolerance: 0.1)).kind(),
        ErrorKind::Tolerance
    );
}

#[test]
fn a_falling_table_gives_a_curve_that_never_rises() {
    let thermistor = |celsius: f64| 1e4 * (3950.0 / (celsius + 273.15) - 3950.0 / 298.15).exp();
    let data = Points::of((-8..26).map(|i| f64::from(5 * i)).map(|x| [x, thermistor(x)]));
    let trace = traced(&fit(&data, &FitOptions::default()).curve);
    assert!(trace.values.iter().skip(1).step_by(2).is_sorted_by(|a, b| a >= b));
}

#[test]
fn the_pixel_steps_of_a_small_stroke_are_no_corners() {
    let arc = Points::along(120, |s| [12.0 * (5.0 * s).cos(), 9.0 * (5.0 * s).sin()]);
    let fit = fit(&arc.mapped(f64::round), &options!(tolerance: 0.9));
    assert!(fit.corners.is_empty() && fit.curve.point_count() <= 8, "{:?}", fit.report);
}
