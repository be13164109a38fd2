//! Curves that export takes.

use fastrand::Rng;
use proxcurve::{Base, BsplineOptions, Curve};

use super::judge::{ZIGZAG, de_boor, judged, proximity_point, within, zigzag};
use crate::common::{self, assert_close, distance, for_seeds, random_curve, random_values};

/// The deviation of an export of a plane curve, and the distance that independent evaluators find.
fn deviations(curve: &Curve, tolerance: f64, point: impl Fn(f64) -> [f64; 2]) -> (f64, f64) {
    let exported = judged(curve, None, &within(tolerance));
    let (bspline, knots) = (&exported.bspline, exported.bspline.knots().unwrap());
    assert!(bspline.degree() <= 9 && bspline.continuity().is_none_or(|k| k >= 2));
    let at = |i: u32| f64::from(i) / 100_000.0;
    let found = (0..=100_000).map(|i| {
        distance(&point(at(i)), &de_boor(bspline.degree(), &knots, bspline.points(), at(i)))
    });
    (exported.deviation, found.fold(0.0, f64::max))
}

#[test]
fn the_deviation_is_a_close_upper_bound_at_every_gamma() {
    for (gamma, tolerance) in [
        (0.999, 1e-7),
        (0.4, 1e-3),
        (0.4, 1e-10),
        (0.01, 1e-7),
        (1e-4, 1e-2),
        (1e-6, 1e-3),
        (1e-6, 1e-7),
    ] {
        let (reported, found) =
            deviations(&zigzag(gamma), tolerance, |t| proximity_point(&ZIGZAG, gamma, t));
        assert!(
            found <= reported && reported <= 1.5 * found + tolerance / 16.0,
            "{gamma}: {found:e}, {reported:e}"
        );
    }
}

#[test]
fn a_mu_bezier_curve_far_past_degree_25_is_approximated() {
    let mut curve = zigzag(1.0);
    curve.set_mu(6).unwrap();
    let copies = |(i, point): (usize, &[f64])| point.repeat(if i % 6 == 0 { 1 } else { 6 });
    let hidden: Vec<f64> = ZIGZAG.chunks(2).enumerate().flat_map(copies).collect();
    let knots = [[0.0; 32], [1.0; 32]].concat();
    let (reported, found) = deviations(&curve, 1e-7, |t| de_boor(31, &knots, &hidden, t));
    assert!(found <= reported);

    curve.set_mu(399).unwrap();
    assert!(judged(&curve, None, &within(1e-7)).bspline.point_count() < 200);
}

#[test]
fn it_takes_far_fewer_points_than_open_cascade() {
    for (gamma, tolerance, theirs) in
        [(0.4, 1e-3, 51), (0.4, 1e-7, 129), (0.01, 1e-3, 157), (0.01, 1e-7, 374)]
    {
        let ours = judged(&zigzag(gamma), None, &within(tolerance)).bspline.point_count();
        assert!(10 * ours <= 7 * theirs, "{ours} points for {gamma} and {tolerance}");
    }
}

#[test]
fn a_turn_too_sharp_to_sample_is_still_c2_and_cheap() {
    for gamma in [1e-10, 1e-20, 1e-300] {
        for tolerance in [1e-2, 1e-6] {
            let bspline = judged(&zigzag(gamma), None, &within(tolerance)).bspline;
            assert!(
                bspline.continuity() >= Some(2) && bspline.point_count() < 250,
                "{}",
                bspline.point_count()
            );
        }
    }
}

#[test]
fn gamma_zero_gives_the_polygon() {
    let bspline = judged(&zigzag(0.0), None, &within(1e-9)).bspline;
    assert_eq!(bspline.degree(), 1);
    assert_close(bspline.points(), &ZIGZAG, 1e-13);
}

#[test]
fn a_local_gamma_of_zero_is_the_only_place_that_is_not_c2() {
    let mut curve = zigzag(1.0);
    curve.set_gammas(&[1.0, 0.5, 0.5, 0.0, 0.5, 0.01, 1.0]).unwrap();
    assert_eq!(judged(&curve, None, &within(1e-6)).bspline.breaks(2).unwrap(), [0.0, 0.5, 1.0]);
}

#[test]
fn a_repeated_knot_that_makes_no_jump_makes_none_in_the_result() {
    // A parabola, written as two pieces.
    let points = [0.0, 0.0, 1.0, 1.0, 2.0, 1.0, 3.0, 1.0, 4.0, 0.0];
    let curve = Curve::new_bspline(&points, 2, 2, Some(&[0., 0., 0., 1., 1., 2., 2., 2.])).unwrap();
    let mut options = within(1e-9);
    options.max_multiplicity = Some(1);
    let exported = judged(&curve, None, &options);
    assert!(exported.deviation < 1e-12 && exported.bspline.point_count() == 6);
}

#[test]
fn polynomial_curves_are_copied() {
    let mut curve = zigzag(1.0);
    curve.set_weights(Some(&[1.0, 0.3, 2.0, 1.1, 0.7, 5.0, 1.0])).unwrap();
    let exported = judged(&curve, None, &BsplineOptions::default());
    assert_eq!((exported.bspline.points(), exported.deviation), (&ZIGZAG[..], 0.0));
    assert_eq!(exported.bspline.weights(), curve.weights());

    curve.set_mu(4).unwrap();
    let exported = judged(&curve, None, &within(1e-300));
    assert_eq!((exported.bspline.degree(), exported.deviation), (21, 0.0));
}

#[test]
fn any_range_of_a_plain_curve_is_exact() {
    for_seeds(300, |rng| {
        let curve = common::random_plain_curve(rng, 3);
        let exported = judged(&curve, Some(random_range(rng, &curve)), &within(1e-3));
        assert!(exported.deviation < 1e-12 && exported.bspline.degree() == curve.degree());
    });
}

#[test]
fn a_circle_can_lose_its_weights_and_its_double_knots() {
    let circle = common::cases("bounds")
        .into_iter()
        .find(|case| case["id"] == "bounds-rational-circle")
        .unwrap();
    let circle = common::case_curve(&circle["curve"]).unwrap();
    let mut options = within(1e-6);
    options.no_weights = true;
    assert_eq!(judged(&circle, None, &options).bspline.continuity(), Some(1));
    (options.max_degree, options.max_multiplicity) = (Some(5), Some(3));
    assert!(judged(&circle, None, &options).bspline.continuity() >= Some(2));
}

#[test]
fn extreme_weights_hide_nothing() {
    // The curve darts to the second point and is back at the first by t = 1e-8.
    let mut curve = Curve::new(&[0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], 2).unwrap();
    curve.set_weights(Some(&[1.0, 1e10, 1e19, 1e19, 1e19])).unwrap();
    let mut options = within(1e-2);
    options.no_weights = true;
    let exported = judged(&curve, None, &options);
    assert!(curve.point(2e-10).unwrap()[0] > 0.5);
    assert!(
        distance(&exported.bspline.point(2e-10).unwrap(), &curve.point(2e-10).unwrap())
            <= exported.deviation
    );
}

#[test]
fn knots_that_do_not_matter_are_left_out() {
    let ring: Vec<f64> = (0..500)
        .flat_map(|i| <[f64; 2]>::from((f64::from(i) * std::f64::consts::TAU / 500.0).sin_cos()))
        .collect();
    let mut curve = Curve::new_periodic(&ring, 2, 3, None).unwrap();
    curve.set_gamma(0.5).unwrap();
    let mut options = within(1e-4);
    options.keep_periodic = true;
    assert!(judged(&curve, None, &options).bspline.point_count() < 30);
    assert_eq!(
        curve.to_bspline(Some((0.25, 1.25)), &options).unwrap().bspline.base(),
        Base::Periodic
    );
}

#[test]
fn kept_parameters_may_be_many_close_repeated_and_unsorted() {
    for max_degree in [1, 2, 3, 9] {
        let mut options = within(1e-2);
        options.max_degree = Some(max_degree);
        options.keep = (0..=100)
            .rev()
            .map(|i| f64::from(i) / 100.0)
            .chain([0.5, 0.3001, 0.3002, 0.7 + 1e-15])
            .collect();
        judged(&zigzag(0.1), None, &options);
    }
}

#[test]
fn scale_and_position_change_only_what_doubles_can_hold() {
    let count = judged(&zigzag(0.05), None, &within(1e-4)).bspline.point_count();
    for (scale, offset) in [(1e-6, 0.0), (1e6, 0.0), (1e-290, 0.0), (1e190, 0.0), (1.0, 1e9)] {
        let mut curve = zigzag(0.05);
        curve.transform(&[scale, 0.0, offset, 0.0, scale, -offset]).unwrap();
        let moved = judged(&curve, None, &within(1e-4 * scale)).bspline.point_count();
        assert!(moved.abs_diff(count) <= 3, "{moved} points, not {count}");
        judged(&curve, None, &BsplineOptions::default());
    }
}

#[test]
fn a_curve_that_is_one_point_exports() {
    for coordinate in [0.0, 7e9] {
        let mut curve = Curve::new(&[coordinate; 15], 3).unwrap();
        curve.set_gamma(0.3).unwrap();
        let exported = judged(&curve, None, &BsplineOptions::default());
        assert!(exported.bspline.points().iter().all(|&x| x == coordinate));
    }
}

fn random_range(rng: &mut Rng, curve: &Curve) -> (f64, f64) {
    let (start, end) = curve.domain();
    let fraction = if rng.bool() { 0.05 + 0.9 * rng.f64() } else { 0.1f64.powf(4.0 * rng.f64()) };
    let from = if curve.base() == Base::Periodic {
        5.0 * rng.f64() - 2.0
    } else {
        (1.0 - fraction) * rng.f64()
    };
    (start + from * (end - start), start + (from + fraction) * (end - start))
}

#[test]
fn every_kind_of_curve_meets_every_mix_of_options() {
    for_seeds(600, |rng| {
        let dimension = rng.usize(1..=3);
        let curve = random_curve(rng, dimension);
        let range = (rng.u32(0..3) == 0).then(|| random_range(rng, &curve));
        let max_degree = rng.bool().then(|| [1, 2, 3, 3, 4, 5, 5, 7, 10, 15, 25][rng.usize(0..11)]);
        let digits = max_degree.map_or(10.0, |degree| (2.0 + 2.0 * degree as f64).min(10.0));
        let mut options = within(0.1f64.powf(digits * rng.f64()));
        options.max_degree = max_degree;
        options.max_multiplicity = (rng.u32(0..4) == 0).then(|| rng.usize(1..=3));
        (options.keep_periodic, options.no_weights) = (rng.bool(), rng.bool());
        let ((start, end), count) =
            (range.unwrap_or(curve.domain()), rng.usize(0..6).saturating_sub(2));
        options.keep = random_values(rng, count)
            .iter()
            .map(|fraction| start + fraction * (end - start))
            .collect();
        judged(&curve, range, &options);
    });
}

#[test]
fn a_long_spline_whose_spans_all_lie_near_the_tolerance() {
    let spiral = |i: u32| {
        let t = f64::from(i) / 999.0;
        let (sine, cosine) = (std::f64::consts::TAU * 1000.0 / 7.0 * t).sin_cos();
        [(1.0 + t) * cosine, (1.0 + t) * sine, t]
    };
    let points: Vec<f64> = (0..1000).flat_map(spiral).collect();
    let mut curve = Curve::new_bspline(&points, 3, 3, None).unwrap();
    curve.set_gamma(0.3).unwrap();
    assert!(curve.to_bspline(None, &within(1e-3)).unwrap().bspline.point_count() < 8000);
}
