//! Each option does what it says.

use std::f64::consts::FRAC_PI_2;

use fastrand::Rng;
use proxcurve::{Base, Curve, CurveFit, ErrorKind, FitMethod, Spacing};

use super::judge::{METHODS, errors, excursion, fit, options, refusal, turn_at};
use super::shapes::{Points, airfoil, even, helix, letter_d, trefoil, wave};
use crate::common::{assert_close, distance, evaluate};

#[test]
fn every_method_fits_every_base() {
    let data = wave(60);
    for (degree, mu) in
        [(None, 1), (None, 3), (Some(1), 1), (Some(2), 1), (Some(3), 1), (Some(5), 1)]
    {
        let [joint, alternating, linear] = METHODS.map(|method| {
            let fit = fit(&data, &options!(point_count: 8, degree: degree, mu: mu, method: method));
            assert_eq!(fit.curve.base(), degree.map_or(Base::Bezier, |_| Base::Bspline));
            assert_eq!(fit.curve.degree(), degree.unwrap_or(6 * mu as usize + 1));
            fit.report.rms_error
        });
        assert!(
            joint < linear && alternating < linear,
            "{degree:?}: {joint} {alternating} {linear}"
        );
    }
}

#[test]
fn gamma_is_held_or_found() {
    let mut curve = Curve::new(&[0.0, 0.0, 1.0, 3.0, 3.0, 3.5, 4.0, 0.5, 6.0, 2.0], 2).unwrap();
    let t = even(80);
    for gamma in [0.1, 0.35, 0.9, 1.0] {
        curve.set_gamma(gamma).unwrap();
        let data = Points { values: evaluate(&curve, &t, 0), dimension: 2 };
        let found = fit(&data, &options!(point_count: 5));
        assert_close(found.curve.points(), curve.points(), 1e-6);
        assert_close(&[found.curve.gamma()], &[gamma], 1e-6);
        let alternating = FitMethod::Alternating;
        let found = fit(&data, &options!(point_count: 5, method: alternating, parameters: &t[..]));
        assert_close(&[found.curve.gamma()], &[gamma], 0.02);
        for method in METHODS {
            let held = fit(&data, &options!(point_count: 5, gamma: 0.45, method: method));
            assert_eq!(held.curve.gamma(), 0.45);
        }
    }
}

#[test]
fn local_gamma_rounds_each_corner_by_its_own_amount() {
    let mut curve = Curve::new(&[0.0, 0.0, 0.0, 2.0, 2.0, 3.0, 4.0, 2.0, 4.0, 0.0], 2).unwrap();
    curve.set_gammas(&[1.0, 0.05, 0.5, 0.9, 1.0]).unwrap();
    let data = Points { values: evaluate(&curve, &even(80), 0), dimension: 2 };
    let global = fit(&data, &options!(point_count: 5));
    let local = fit(&data, &options!(point_count: 5, local_gamma: true));
    let gammas = local.curve.gammas().unwrap();
    assert!(local.report.rms_error < 0.2 * global.report.rms_error && gammas[1] < 0.3 * gammas[3]);
    for (degree, method) in [(Some(3), FitMethod::Joint), (None, FitMethod::Alternating)] {
        let [global, local] = [false, true].map(|local| {
            let options =
                options!(point_count: 6, degree: degree, method: method, local_gamma: local);
            fit(&data, &options).report.rms_error
        });
        assert!(local < global, "{degree:?}: {local} {global}");
    }
}

#[test]
fn every_method_meets_a_tolerance() {
    for method in METHODS {
        fit(&wave(120), &options!(tolerance: 1e-2, method: method));
        fit(&wave(120), &options!(tolerance: 1e-5, method: method, degree: 3, max_iterations: 10));
    }
}

#[test]
fn a_missed_tolerance_is_an_error_unless_the_best_effort_will_do() {
    let (data, mut options) = (wave(60), options!(point_count: 4, tolerance: 1e-6));
    let error = refusal(&data, &options);
    options.best_effort = true;
    let report = fit(&data, &options).report;
    assert_eq!((error.kind(), error.index()), (ErrorKind::Tolerance, Some(report.worst_index)));
    assert!(!report.converged && report.max_error < 0.5);
}

#[test]
fn without_options_the_error_is_a_thousandth_of_the_size() {
    let long = Points::along(400, |s| [10.0 * s, (70.0 * s).sin()]);
    for data in [wave(100), helix(100), airfoil(81, 0.04, 0.12), letter_d().0, long] {
        let CurveFit { curve, report, .. } = fit(&data, &Default::default());
        assert!(report.converged && report.max_error <= 1e-3 * data.size(), "{report:?}");
        assert!(4 * curve.point_count() < data.len(), "{}", curve.point_count());
    }
}

#[test]
fn without_options_noise_is_left_alone() {
    let (clean, rng) = (wave(300), &mut Rng::with_seed(1));
    for amplitude in [0.01, 0.05] {
        let CurveFit { curve, report, .. } = fit(&clean.noisy(amplitude, rng), &Default::default());
        assert!(report.converged && curve.point_count() <= 10, "{}", curve.point_count());
        assert!(excursion(&curve, &clean) < 1.5 * amplitude);
    }
}

#[test]
fn ends_are_pinned_unless_they_are_free() {
    let mut data = wave(60);
    data.values[1] = -0.3;
    data.values[0] = 0.3;
    for method in METHODS {
        let [pinned, free] =
            [false, true].map(|free| fit(&data, &options!(point_count: 5, method: method, free_ends: free, hold_parameters: true, gamma: 0.8)));
        assert!(free.report.rms_error < pinned.report.rms_error);
        assert!(distance(&free.curve.points()[..2], data.at(0)) > 1e-3);
    }
}

#[test]
fn a_closed_fit_is_smooth_whether_or_not_the_last_point_repeats_the_first() {
    let (open, repeated) = (trefoil(70), trefoil(70).picked((0..70).chain([0])));
    for method in METHODS {
        for options in [
            options!(closed: true, method: method, point_count: 10),
            options!(closed: true, method: method, tolerance: 1e-2, max_iterations: 20),
        ] {
            let (curve, other) = (fit(&open, &options).curve, fit(&repeated, &options).curve);
            assert_eq!((curve.base(), curve.degree()), (Base::Periodic, 3));
            assert_close(curve.points(), other.points(), 1e-12);
            let mut arriving = [0.0; 6];
            curve.evaluate_left(1.0, 2, &mut arriving).unwrap();
            assert_close(&arriving, &evaluate(&curve, &[0.0], 2), 1e-8);
        }
    }
}

#[test]
fn the_corner_angle_finds_the_corners_and_no_others() {
    let (letter, corners) = letter_d();
    // Starting on a corner puts it on the seam.
    for shift in [0, corners[0]] {
        let data = letter.picked((0..letter.len()).map(|i| (i + shift) % letter.len()));
        let fit = fit(&data, &options!(closed: true, corner_angle: 0.5, tolerance: 1e-3));
        assert!(fit.curve.point_count() <= 12, "{}", fit.curve.point_count());
        for (i, error) in errors(&fit, &data).into_iter().enumerate() {
            let turn = turn_at(&fit.curve, fit.parameters[i]);
            if corners.contains(&((i + shift) % data.len())) {
                assert!(error < 1e-14 && (turn - FRAC_PI_2).abs() < 0.1, "{i}: {error} {turn}");
            } else {
                assert!(turn < 1e-6, "{i}: {turn}");
            }
        }
    }
    let smooth = fit(&letter, &options!(corner_angle: 2.0, point_count: 12)).curve;
    let sharp = fit(&letter, &options!(corner_angle: 0.5, point_count: 12)).curve;
    assert_eq!((smooth.base(), sharp.base()), (Base::Bezier, Base::Bspline));
}

#[test]
fn a_weight_draws_the_curve_and_zero_ignores_a_point() {
    let (data, mut weights) = (wave(50), [1.0; 50]);
    for method in METHODS {
        let plain = fit(&data, &options!(point_count: 4, method: method));
        let worst = plain.report.worst_index;
        weights[worst] = 1e4;
        let drawn = fit(&data, &options!(point_count: 4, method: method, weights: &weights[..]));
        assert!(errors(&drawn, &data)[worst] < 0.1 * plain.report.max_error);
        weights[worst] = 1.0;
    }
    let mut spoiled = data.clone();
    for i in [0, 20, 49] {
        (spoiled.values[2 * i + 1], weights[i]) = (1e3, 0.0);
    }
    let ignoring = fit(&spoiled, &options!(point_count: 7, weights: &weights[..]));
    let without = fit(&data.picked((1..49).filter(|&i| i != 20)), &options!(point_count: 7));
    assert_close(ignoring.curve.points(), without.curve.points(), 1e-9);
}

#[test]
fn smoothing_straightens_the_polygon() {
    let data = wave(80).noisy(0.03, &mut Rng::with_seed(2));
    for (method, degree) in METHODS.into_iter().flat_map(|m| [(m, None), (m, Some(3))]) {
        let bends = [0.0, 1e-3, 1e6].map(|smoothing| {
            let options =
                options!(point_count: 12, method: method, degree: degree, smoothing: smoothing);
            let curve = fit(&data, &options).curve;
            curve.points().windows(5).map(|p| (p[0] - 2.0 * p[2] + p[4]).powi(2)).sum::<f64>()
        });
        assert!(bends[1] < bends[0] && bends[2] < 1e-6, "{method:?} {degree:?}: {bends:?}");
    }
}

#[test]
fn given_parameters_are_a_start_unless_they_are_held() {
    let (data, t) = (airfoil(61, 0.02, 0.12), even(61));
    for method in [FitMethod::Joint, FitMethod::Alternating] {
        let [moved, held] = [false, true].map(|hold| {
            let options =
                options!(point_count: 7, method: method, parameters: &t[..], hold_parameters: hold);
            fit(&data, &options)
        });
        assert!(held.parameters == t && moved.report.rms_error < held.report.rms_error);
    }
    for spacing in [Spacing::Chord, Spacing::Centripetal, Spacing::Uniform] {
        assert!(fit(&data, &options!(point_count: 9, spacing: spacing)).report.rms_error < 2e-3);
    }
}

#[test]
fn running_out_of_iterations_is_no_error() {
    let data = airfoil(61, 0.04, 0.15);
    for method in [FitMethod::Joint, FitMethod::Alternating] {
        let short = fit(&data, &options!(point_count: 9, method: method, max_iterations: 2)).report;
        let full =
            fit(&data, &options!(point_count: 9, method: method, max_iterations: 5000)).report;
        assert_eq!((short.iterations, short.converged, full.converged), (2, false, true));
        assert!(full.iterations > 2 && full.rms_error < short.rms_error);
    }
}
