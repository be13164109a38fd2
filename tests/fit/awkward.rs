//! Data on which fits tend to break.

use fastrand::Rng;
use proxcurve::{Constraint, Curve, ErrorKind, FitMethod, FitOptions, Spacing};

use super::judge::{METHODS, check, excursion, fit, options, refusal, turn_at};
use super::shapes::{Points, helix, stroke, wave};
use crate::common::{assert_close, cases, for_seeds, numbers, random_values};

/// No options, a count and a tolerance, on a Bézier and a cubic base.
fn goals(count: usize, tolerance: f64) -> impl Iterator<Item = FitOptions<'static>> {
    [None, Some(3)].into_iter().flat_map(move |degree| {
        [(None, None), (Some(count), None), (None, Some(tolerance))].map(
            |(count, tolerance)| options!(degree: degree, point_count: count, tolerance: tolerance),
        )
    })
}

/// The curve and the data stay within `allowed` of each other, whatever the goal.
#[track_caller]
fn assert_followed(data: &Points, count: usize, allowed: f64) {
    for options in goals(count, 0.5 * allowed) {
        let fit = fit(data, &options);
        let furthest = excursion(&fit.curve, data).max(fit.report.max_error);
        assert!(furthest <= allowed, "{furthest} with {options:?}");
    }
}

#[test]
fn the_cases_that_broke_other_libraries() {
    for case in cases("fit") {
        let data = Points { values: numbers(&case["data"]), dimension: 2 };
        for method in METHODS {
            let count = numbers(&case["point_count"])[0] as usize;
            let options =
                options!(point_count: count, closed: case["closed"] == true, method: method);
            if case["expect"] == "ok" {
                let curve = fit(&data, &options).curve;
                assert!(!options.closed || turn_at(&curve, 0.0) < 1e-12);
            } else {
                let error = refusal(&data, &options);
                assert_eq!(error.kind(), ErrorKind::Degenerate);
                assert!(error.message().contains("distinct"), "{error}");
            }
        }
    }
}

#[test]
fn two_points_give_their_segment() {
    let data = Points::of([[1.0, 2.0], [4.0, -2.0]]);
    for method in METHODS {
        for (count, tolerance) in [(None, None), (Some(2), None), (None, Some(1e-9))] {
            let options = options!(method: method, point_count: count, tolerance: tolerance);
            assert_eq!(fit(&data, &options).curve.points(), data.values);
        }
        let cubic = fit(&data, &options!(method: method, degree: 3)).curve;
        assert_close(cubic.points(), &[1.0, 2.0, 2.0, 2.0 / 3.0, 3.0, -2.0 / 3.0, 4.0, -2.0], 1e-6);
    }
}

#[test]
fn collinear_points_stay_on_their_line() {
    let data = Points::along(30, |s| [1.0, 2.0, -0.5].map(|x| x * s * s + 1.0));
    assert_followed(&data, 7, 1e-9);
    assert_eq!(fit(&data, &Default::default()).curve.point_count(), 2);
}

#[test]
fn as_many_points_as_unknowns_are_interpolated() {
    for (count, degree) in
        [(3, None), (5, None), (9, None), (4, Some(3)), (9, Some(3)), (30, Some(3))]
    {
        for method in METHODS {
            let data = wave(count);
            let fit = fit(&data, &options!(point_count: count, degree: degree, method: method));
            assert!(fit.report.max_error < 1e-9, "{count} {degree:?} {method:?}: {:?}", fit.report);
            assert!(excursion(&fit.curve, &data) < 1.0);
        }
    }
}

#[test]
fn long_runs_of_repeats() {
    let runs = (0..40).flat_map(|i| vec![i; if i % 13 == 0 { 150 } else { 1 }]);
    assert_followed(&wave(40).picked(runs), 9, 0.03);
}

#[test]
fn a_wide_gap_is_bridged_fairly() {
    let data = Points::along(60, |s| [3.0 * s + if s > 0.5 { 5.0 } else { 0.0 }, (8.0 * s).sin()]);
    // A cubic that keeps the slopes at both sides is about 0.5 from the chord.
    assert_followed(&data, 12, 0.75);
}

#[test]
fn a_stroke_that_doubles_back_reaches_its_tip() {
    assert_followed(&wave(30).picked((0..30).chain((10..29).rev())), 13, 0.06);
    let line = Points::along(41, |s| [1.0 - (2.0 * s - 1.0).abs(), 0.0]);
    assert_followed(&line, 5, 5e-3);
}

#[test]
fn one_and_three_dimensions() {
    assert_followed(&Points::along(50, |s| [(9.0 * s).sin() + s]), 7, 0.02);
    assert_followed(&helix(80), 11, 0.02);
}

#[test]
fn extreme_magnitudes() {
    for scale in [1e-200, 1e190] {
        let report = fit(&wave(40).mapped(|x| x * scale), &options!(point_count: 8)).report;
        assert!(report.max_error > 0.0 && report.max_error < 0.01 * scale, "{report:?}");
    }
}

#[test]
fn a_tolerance_below_the_noise_is_met_by_a_spline() {
    let data = wave(70).noisy(0.01, &mut Rng::with_seed(3));
    for method in METHODS {
        let fit =
            fit(&data, &options!(tolerance: 1e-4, degree: 3, method: method, max_iterations: 40));
        assert!(excursion(&fit.curve, &data) < 0.05, "{method:?}: {:?}", fit.report);
    }
}

#[test]
fn large_data_is_fitted_as_well_as_small() {
    let (small, large) = (wave(200), wave(13_000));
    for options in goals(9, 1e-3) {
        let (few, many) = (fit(&small, &options), fit(&large, &options));
        assert!(many.curve.point_count() <= few.curve.point_count() + 2);
        assert!(many.report.max_error < 5.0 * few.report.max_error, "{options:?}");
    }
}

fn random_data(rng: &mut Rng) -> Points {
    let (count, dimension) = (rng.usize(2..25), rng.usize(1..=3));
    match rng.u32(0..4) {
        0 => Points { values: random_values(rng, count * dimension), dimension },
        1 => Points { values: random_values(rng, count * dimension), dimension }.mapped(f64::round),
        2 => stroke(rng).picked(0..count),
        _ => helix(count),
    }
}

fn random_constraint(rng: &mut Rng, data: &Points) -> Constraint {
    let (index, mut tangent, mut curvature) = (rng.usize(0..data.len()), [0.0; 3], [0.0; 3]);
    tangent[..data.dimension].fill_with(|| rng.f64() - 0.5);
    if data.dimension > 1 {
        curvature = [-tangent[1], tangent[0], 0.0];
    }
    match rng.u32(0..4) {
        0 => Constraint::Point { index },
        1 => Constraint::Tangent { index, tangent },
        2 => Constraint::Curvature { index, tangent, curvature },
        _ => Constraint::Corner { index },
    }
}

#[test]
fn any_options_on_any_data_give_a_sound_fit_or_a_reason() {
    let fitted = std::cell::Cell::new(0);
    for_seeds(80, |rng| {
        let data = random_data(rng);
        let rarely = |rng: &mut Rng| rng.u32(0..5) == 0;
        let constraints: Vec<_> =
            (0..rng.usize(0..6).saturating_sub(3)).map(|_| random_constraint(rng, &data)).collect();
        let weights: Vec<f64> = (0..data.len()).map(|_| f64::from(rng.u32(0..4))).collect();
        let mut t = random_values(rng, data.len());
        t.sort_by(f64::total_cmp);
        let method = METHODS[rng.usize(0..5) % 3];
        let options = options!(
            point_count: rng.bool().then(|| rng.usize(2..12)),
            tolerance: rng.bool().then(|| 0.1_f64.powi(rng.i32(1..4))),
            best_effort: true,
            method: method,
            degree: rng.bool().then(|| rng.usize(1..6)),
            mu: rarely(rng).then_some(2),
            gamma: rarely(rng).then(|| 1.0 - rng.f64()),
            local_gamma: rarely(rng) && method != FitMethod::Linear,
            smoothing: if rarely(rng) { 1e-4 } else { 0.0 },
            corner_angle: rarely(rng).then_some(1.5),
            closed: rarely(rng),
            free_ends: rarely(rng),
            hold_parameters: rarely(rng),
            spacing: if rarely(rng) { Spacing::Uniform } else { Spacing::Auto },
            weights: rarely(rng).then_some(&weights[..]),
            parameters: rarely(rng).then_some(&t[..]),
            constraints: &constraints[..],
            max_iterations: 15,
        );
        match Curve::fit(&data.values, data.dimension, &options) {
            Ok(fit) => {
                check(&fit, &data, &options);
                fitted.set(fitted.get() + 1);
            }
            Err(error) => {
                use ErrorKind::{Argument, Degenerate, Unsupported};
                assert!([Argument, Degenerate, Unsupported].contains(&error.kind()), "{error}");
            }
        }
    });
    assert!(fitted.get() > 40, "{}", fitted.get());
}

#[test]
fn points_that_share_a_parameter_do_not_share_a_knot() {
    let data = Points::of([0.0, 4.0, 3.0, 1.0, 4.0, 4.0, 4.0].map(|x| [x]));
    let t = [0.0, 0.0, 0.25, 0.25, 0.25, 0.5, 0.75];
    fit(&data, &options!(point_count: 4, closed: true, parameters: &t[..]));
    let data = Points::of([3.0, 3.0, 1.0, 2.0, 0.0, 3.0].map(|x| [x]));
    let t = [0.0, 0.25, 0.75, 0.75, 0.75, 1.0];
    fit(&data, &options!(point_count: 4, degree: 1, parameters: &t[..]));
}

#[test]
fn a_corner_within_rounding_of_the_seam_is_degenerate() {
    let (t, corner) = ([0.0, 1e-30, 0.2, 0.4, 0.6, 0.8], [Constraint::Corner { index: 1 }]);
    let options =
        options!(point_count: 6, closed: true, parameters: &t[..], constraints: &corner[..]);
    let error = refusal(&wave(6), &options);
    assert!(
        error.kind() == ErrorKind::Degenerate && error.message().contains("parameters"),
        "{error}"
    );
}
