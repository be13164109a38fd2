//! By default, the curve is the shape that the data came from, also between the points.

use std::f64::consts::{FRAC_PI_2, TAU};

use fastrand::Rng;
use proxcurve::{Base, Curve, FitOptions};

use super::corpus::Move::{Arc, Corner, Line};
use super::corpus::*;
use super::judge::{fit, furthest, options, turn_at};
use super::shapes::{Points, airfoil, cusped_airfoil, letter_d};

const TOLERANCE: f64 = 0.01;
/// A step that leaves a line with its two ends, as a CAD kernel's tessellation does.
const NO_STEP: f64 = 1e9;

/// The default base, the light one, and the plain cubic.
fn routes(tolerance: Option<f64>) -> [FitOptions<'static>; 3] {
    [
        options!(tolerance: tolerance),
        options!(tolerance: tolerance, light: true),
        options!(tolerance: tolerance, degree: 3, gamma: 1.0),
    ]
}

#[track_caller]
fn holds(tolerance: Option<f64>, distance: f64, make: impl Fn(&mut Rng) -> Case) {
    for seed in 0..6 {
        let Case { data, truth } = make(&mut Rng::with_seed(seed));
        for options in routes(tolerance) {
            let faults = faults(&fit(&data, &options).curve, &truth, distance);
            assert!(faults.is_empty(), "seed {seed}: {faults:?} with {options:?}");
        }
    }
}

#[test]
fn fillets_keep_their_radius() {
    for step in [0.7, NO_STEP] {
        holds(Some(TOLERANCE), 2.0 * TOLERANCE, |rng| fillet(step, rng));
    }
}

#[test]
fn straight_sides_do_not_bow_at_any_tolerance() {
    for (step, tolerance) in [(1.5, TOLERANCE), (NO_STEP, TOLERANCE), (NO_STEP, 2e-3)] {
        holds(Some(tolerance), 2.0 * tolerance, |rng| rounded_rectangle(step, rng));
    }
}

#[test]
fn corners_are_found_and_stay_sharp() {
    for step in [1.0, NO_STEP] {
        holds(Some(TOLERANCE), 2.0 * TOLERANCE, |rng| bracket(step, rng));
        holds(Some(0.05), 0.1, |rng| tab(3.0 * step, rng));
    }
}

#[test]
fn a_ring_is_smooth_across_its_seam() {
    holds(Some(TOLERANCE), 2.0 * TOLERANCE, cam);
    holds(None, 0.2, cam);
}

#[test]
fn noise_is_not_followed() {
    holds(None, 0.8, |rng| ripple(0.2, rng));
}

#[test]
fn an_outline_traced_to_pixels_keeps_its_corners() {
    holds(Some(1.0), 1.5, |rng| {
        let Case { data, truth } = tab(0.05, rng);
        let pixels = data.mapped(f64::round);
        let new = (0..pixels.len()).filter(|&i| i == 0 || pixels.at(i) != pixels.at(i - 1));
        Case { data: pixels.picked(new), truth }
    });
}

#[test]
fn dense_noise_makes_no_corners() {
    let circle = |s: f64| [50.0 * (TAU * s).cos(), 50.0 * (TAU * s).sin()];
    let data = Points::along(40_000, circle).noisy(0.02, &mut Rng::with_seed(1));
    let curve = fit(&data, &options!(tolerance: 0.06, closed: true, corner_angle: 0.5)).curve;
    assert_eq!(faults(&curve, &Points::along(1000, circle), 0.06), [""; 0]);
    assert!(curve.point_count() <= 20, "{}", curve.point_count());
}

#[test]
fn thin_airfoils_do_not_cross_themselves() {
    let sections = [35, 61, 121].into_iter().flat_map(|count| {
        [cusped_airfoil(count, 0.0), cusped_airfoil(count, 0.5), airfoil(count, 0.06, 0.03)]
    });
    for (k, data) in sections.enumerate() {
        assert!(!crosses_itself(&data));
        for (tolerance, closed) in
            [None, Some(1e-4)].into_iter().flat_map(|t| [(t, false), (t, true)])
        {
            let curve = fit(&data, &options!(tolerance: tolerance, closed: closed)).curve;
            assert!(!crosses_itself(&traced(&curve)), "section {k}, {tolerance:?}, {closed}");
        }
    }
}

#[test]
fn a_loop_of_the_data_stays() {
    let path = |s: f64| [10.0 * s - 3.0 * (9.0 * s).sin(), 3.0 * (9.0 * s).cos()];
    let (data, truth) = (Points::along(150, path), Points::along(900, path));
    let curve = fit(&data, &options!(tolerance: TOLERANCE)).curve;
    assert!(crosses_itself(&traced(&curve)) && faults(&curve, &truth, 2.0 * TOLERANCE).is_empty());
}

#[test]
fn corners_closure_and_lines_can_be_switched_off() {
    let rng = &mut Rng::with_seed(1);
    let data = bracket(1.0, rng).data;
    let rounded = fit(&data, &options!(tolerance: 0.1, no_corners: true));
    assert!(rounded.corners.is_empty());
    for &i in &fit(&data, &options!(tolerance: 0.1)).corners {
        assert!(turn_at(&rounded.curve, rounded.parameters[i]) < 1e-6);
    }
    let data = cam(rng).data;
    let is_periodic = |open: bool| fit(&data, &options!(open: open)).curve.base() == Base::Periodic;
    assert!(is_periodic(false) && !is_periodic(true));
    let Case { data, truth } = rounded_rectangle(NO_STEP, rng);
    let curve = fit(&data, &options!(tolerance: TOLERANCE, no_lines: true)).curve;
    assert!(furthest(&traced(&curve).values, &truth) > 2.0 * TOLERANCE);
}

#[test]
fn the_report_tells_the_fairness() {
    let moves = [Arc(10.0, 1.5), Arc(4.0, -2.0), Corner(FRAC_PI_2), Line(9.0)];
    let data = drawn(&moves, 0.2, &mut Rng::with_seed(1)).data;
    for options in routes(Some(2e-3)) {
        let fit = fit(&data, &options);
        let (report, peak) = (fit.report, bends(&traced(&fit.curve)).peak);
        assert_eq!((report.inflection_count, report.corner_count), (1, 1));
        assert!((report.min_radius * peak - 1.0).abs() < 0.03, "{report:?}");
        assert!((3.0..4.05).contains(&report.min_radius), "{report:?}");
    }
}

#[test]
fn more_smoothing_is_never_less_fair() {
    for (seed, mut options) in
        (0..).zip([FitOptions::default(), options!(point_count: 14, degree: 3)])
    {
        let data = ripple(0.3, &mut Rng::with_seed(seed)).data;
        options.best_effort = true;
        let bends = [0.0, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2].map(|smoothing| {
            options.smoothing = smoothing;
            bends(&traced(&fit(&data, &options).curve))
        });
        assert!(bends.is_sorted_by(|a, b| b.peak <= 1.005 * a.peak), "{bends:?}");
        assert!(bends[6].peak < 0.95 * bends[0].peak, "{bends:?}");
    }
}

#[test]
fn a_light_fit_is_a_plain_spline_with_few_poles() {
    let rng = &mut Rng::with_seed(1);
    let square = drawn(&[Line(10.0), Corner(FRAC_PI_2)].repeat(4), 0.5, rng).data;
    // A cubic takes three poles for a side, and as many for a quarter circle at this tolerance.
    for (data, most) in [(square, 5), (fillet(0.7, rng).data, 12), (letter_d().0, 13)] {
        let curve = fit(&data, &options!(tolerance: TOLERANCE, light: true)).curve;
        assert!(curve.point_count() <= most, "{} for {most}", curve.point_count());
        assert!(curve.gammas().unwrap().iter().all(|&gamma| gamma == 1.0));
    }
}

#[test]
fn a_long_fit_is_no_heavier_for_its_length() {
    let count =
        |data: Points| fit(&data, &options!(tolerance: 2e-3, degree: 3)).curve.point_count();
    let ring = |s: f64| {
        let (angle, radius) = (TAU * s.fract(), 1.0 + 0.25 * (3.0 * TAU * s.fract()).cos());
        [radius * angle.cos(), radius * angle.sin()]
    };
    assert!(count(Points::along(30_000, ring)) <= count(Points::along(300, ring)) + 2);
    let waves =
        |n: usize| Points::along(40 * n, |s| [TAU * s * n as f64, (TAU * s * n as f64).sin()]);
    assert!(10 * count(waves(60)) <= 11 * 10 * count(waves(6)));
}

/// Points at even steps along a closed polyline, wherever its corners fall.
fn resampled(polyline: &Points, count: usize) -> Points {
    let step = |i: usize| crate::common::distance(polyline.at(i), polyline.at(i + 1));
    let total: f64 = (0..polyline.len() - 1).map(step).sum();
    let (mut i, mut behind) = (0, 0.0);
    let ring = Points::of((0..count).map(|k| {
        let wanted = total * (k as f64 + 0.3) / count as f64;
        while behind + step(i) < wanted {
            (behind, i) = (behind + step(i), i + 1);
        }
        let (from, to, fraction) =
            (polyline.at(i), polyline.at(i + 1), (wanted - behind) / step(i));
        [0, 1].map(|k| from[k] + fraction * (to[k] - from[k]))
    }));
    ring.picked((0..count).chain([0]))
}

/// Closed, with two right angles and a chamfer.
fn plate() -> Points {
    let (right, half) = (Corner(FRAC_PI_2), Corner(FRAC_PI_2 / 2.0));
    let chamfer = Line(6.0 * 2_f64.sqrt());
    let moves = [Line(44.0), half, chamfer, half, Line(24.0), right, Line(50.0), right, Line(30.0)];
    drawn(&moves, NO_STEP, &mut Rng::with_seed(1)).truth
}

#[test]
fn a_corner_is_one_corner_wherever_the_samples_fall() {
    for count in (200..500).step_by(13) {
        let fit = fit(&resampled(&plate(), count), &FitOptions::default());
        assert_eq!(faults(&fit.curve, &plate(), 0.07), [""; 0], "{count} points");
    }
}

#[test]
fn a_chamfer_shows_through_light_noise() {
    for seed in 0..6 {
        let data = resampled(&plate(), 500).noisy(0.02, &mut Rng::with_seed(seed));
        let fit = fit(&data, &options!(closed: true));
        assert_eq!((fit.corners.len(), fit.outliers.len()), (5, 0), "seed {seed}");
    }
}

#[test]
fn a_blunt_trailing_edge_gets_no_point() {
    let stations = (0..17).map(|i| (f64::from(i) / 16.0).powi(2));
    let half =
        |x: f64| 1.2 * (0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015))));
    let upper = stations.clone().rev().map(|x| [x, half(x)]);
    let section = Points::of(upper.chain(stations.skip(1).map(|x| [x, -half(x)])));
    for (seed, noise) in (0..).zip([0.0, 1e-4, 5e-4, 1e-3]) {
        let data = section.noisy(noise, &mut Rng::with_seed(seed));
        let trace = traced(&fit(&data, &options!(closed: true)).curve);
        assert!(!crosses_itself(&trace), "noise {noise}");
        assert!(trace.values.chunks(2).all(|point| point[0] < 1.002), "noise {noise}");
    }
}

#[test]
fn a_fine_polygon_is_followed_within_the_tolerance_both_ways() {
    let mut options = FitOptions::default();
    (options.polyline, options.light) = (true, true);
    for (sides, tolerance) in (0..60).map(|i| (100 + 7 * i, 0.085 + 0.0005 * f64::from(i))) {
        let turn = |i: u32| f64::from(i % sides) * TAU / f64::from(sides);
        let polygon = (0..=sides).flat_map(|i| [20.0 * turn(i).cos(), 20.0 * turn(i).sin()]);
        options.tolerance = Some(tolerance);
        let fit = Curve::fit(&polygon.collect::<Vec<_>>(), 2, &options).unwrap();
        assert!(fit.report.max_error.max(fit.report.max_excursion) <= tolerance);
    }
}
