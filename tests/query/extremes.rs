//! The box and the closest point.

use fastrand::Rng;
use proxcurve::Curve;

use super::brute::{least, samples};
use super::shapes::{
    Range, any_curve, any_range, awkward, circle, cusp_at, highest, placed, spiral,
};
use crate::common::{assert_close, case_curve, cases, distance, for_seeds, numbers, random_values};

fn check_bounds(curve: &Curve, range: Range, t: &[f64], slack: f64) {
    let bounds = curve.bounds(range).unwrap();
    for axis in 0..curve.dimension() {
        let expected =
            [least(curve, t, |point| point[axis]), -least(curve, t, |point| -point[axis])];
        assert_close(&[bounds.min[axis], bounds.max[axis]], &expected, slack);
    }
    assert!(
        bounds.min[curve.dimension()..]
            .iter()
            .chain(&bounds.max[curve.dimension()..])
            .all(|&x| x == 0.0)
    );
}

/// The answer is a point of the range at the distance given, and no other is closer.
fn check_closest(curve: &Curve, range: Range, t: &[f64], point: &[f64], slack: f64) {
    let found = curve.closest(range, point).unwrap();
    assert!(
        t[0] <= found.parameter && found.parameter <= t[t.len() - 1],
        "{found:?} is outside {range:?}"
    );
    assert_close(
        &[found.distance],
        &[distance(&curve.point(found.parameter).unwrap(), point)],
        slack,
    );
    let best = least(curve, t, |other| distance(other, point));
    assert!(found.distance <= best + slack, "{found:?} for {point:?}, but {best:e} is possible");
}

fn check_both(rng: &mut Rng, curve: &Curve, range: Range, slack: f64) {
    let t = samples(curve, range, 600);
    check_bounds(curve, range, &t, slack);
    for reach in [0.0, 0.0, 1e-7, 0.05, 0.3, 3.0] {
        let on = curve.point(t[rng.usize(0..t.len())]).unwrap();
        let point: Vec<f64> =
            on[..curve.dimension()].iter().map(|x| x + reach * (2.0 * rng.f64() - 1.0)).collect();
        check_closest(curve, range, &t, &point, slack);
    }
}

#[test]
fn the_known_faults_of_other_libraries() {
    for case in cases("bounds") {
        let bounds = case_curve(&case["curve"]).unwrap().bounds(None).unwrap();
        assert_close(&bounds.min[..2], &numbers(&case["expect"]["min"]), 1e-13);
        assert_close(&bounds.max[..2], &numbers(&case["expect"]["max"]), 1e-13);
    }
    for case in cases("closest") {
        let found =
            case_curve(&case["curve"]).unwrap().closest(None, &numbers(&case["point"])).unwrap();
        let expected =
            [numbers(&case["expect"]["t"]), numbers(&case["expect"]["distance"])].concat();
        assert_close(&[found.parameter, found.distance], &expected, 1e-13);
    }
}

#[test]
fn every_kind_of_curve_agrees_with_brute_force() {
    for_seeds(600, |rng| {
        let curve = any_curve(rng);
        let range = any_range(rng, &curve);
        check_both(rng, &curve, range, 2e-12);
    });
}

#[test]
fn awkward_curves_agree_with_brute_force() {
    for (name, curve) in awkward() {
        println!("{name}");
        check_both(&mut Rng::with_seed(1), &curve, None, 1e-9);
    }
}

#[test]
fn the_highest_degree_agrees_with_brute_force() {
    let rng = &mut Rng::with_seed(2);
    check_both(rng, &highest(1.0), None, 1e-11);
    let curve = highest(0.5);
    for range in [(0.0, 0.01), (0.49, 0.52)] {
        check_both(rng, &curve, Some(range), 1e-11);
    }
    let t = samples(&curve, None, 2000);
    check_bounds(&curve, None, &t, 1e-11);
    check_closest(&curve, None, &t, &[0.4, 0.7], 1e-11);
}

#[test]
fn scale_and_position_change_nothing() {
    for_seeds(60, |rng| {
        let curve = any_curve(rng);
        let point = random_values(rng, curve.dimension());
        let (bounds, closest) = (curve.bounds(None).unwrap(), curve.closest(None, &point).unwrap());
        for (scale, offset, slack) in [
            (1e-6, 0.0, 1e-11),
            (1e6, 0.0, 1e-11),
            (1e-250, 0.0, 1e-11),
            (1e190, 0.0, 1e-11),
            (1.0, 1e9, 1e-6),
        ] {
            let moved = placed(&curve, scale, offset);
            let back = |x: [f64; 3]| x.map(|x| (x - offset) / scale)[..point.len()].to_vec();
            let other = moved.bounds(None).unwrap();
            assert_close(&back(other.min), &bounds.min[..point.len()], slack);
            assert_close(&back(other.max), &bounds.max[..point.len()], slack);
            let there: Vec<f64> = point.iter().map(|x| x * scale + offset).collect();
            assert_close(
                &[moved.closest(None, &there).unwrap().distance / scale],
                &[closest.distance],
                slack,
            );
        }
    });
}

#[test]
fn a_point_that_is_equally_far_from_everywhere_gets_an_answer() {
    assert_close(&[circle().closest(None, &[0.0, 0.0]).unwrap().distance], &[1.0], 1e-14);
    let far = placed(&circle(), 1e-200, 0.0).closest(None, &[0.0, 1e200]).unwrap();
    assert_eq!(far.distance, 1e200);
}

#[test]
fn points_beside_a_cusp_are_found_on_their_own_branch() {
    let curve = cusp_at(0.3);
    for t in [0.3, 0.301, 0.299, 0.3001, 0.2999] {
        let found = curve.closest(None, &curve.point(t).unwrap()[..2]).unwrap();
        assert!(found.distance < 1e-15 && (found.parameter - t).abs() < 1e-7, "{found:?} for {t}");
    }
}

#[test]
fn a_range_of_one_parameter_is_a_point() {
    for t in [0.0, 1.0, 1.7, 3.0] {
        let (curve, range) = (circle(), Some((t, t)));
        let (bounds, point) = (curve.bounds(range).unwrap(), curve.point(t).unwrap());
        assert_eq!((bounds.min, bounds.max), (point, point));
        let found = curve.closest(range, &[2.0, 3.0]).unwrap();
        assert_close(
            &[found.parameter, found.distance],
            &[t, distance(&point, &[2.0, 3.0])],
            1e-14,
        );
        assert_eq!(curve.length(range, None).unwrap(), 0.0);
        assert_eq!(curve.tessellate(range, 0.1, None).unwrap().parameters(), [t, t]);
    }
}

#[test]
fn a_million_points_are_searched_where_it_matters() {
    let curve = spiral(1_000_000, 0.5);
    for t in [0.0123, 0.5, 0.987_654] {
        let found = curve.closest(None, &curve.point(t).unwrap()[..2]).unwrap();
        assert!(found.distance < 1e-6 && (found.parameter - t).abs() < 1e-14, "{found:?} for {t}");
    }
    let last_turns = Some((1.0 - 5e-5, 1.0));
    let top = -least(&curve, &samples(&curve, last_turns, 500), |point| -point[1]);
    assert_close(&[curve.bounds(None).unwrap().max[1]], &[top], 1e-6);
}
