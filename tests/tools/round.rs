//! Rounding a path.

use fastrand::Rng;
use proxcurve::{Curve, ErrorKind, Rounding, ToolOptions};

use super::samples::*;
use crate::common::{assert_refused, for_seeds};

const ROUNDINGS: [Rounding; 3] = [Rounding::EachCorner, Rounding::Global, Rounding::Light];

/// Its legs differ in length up to a thousandfold, and each `turn` gives an angle.
fn path(rng: &mut Rng, mut turn: impl FnMut(&mut Rng) -> f64) -> Vec<f64> {
    let (mut points, mut heading) = (vec![0.0, 0.0], 0.0_f64);
    for k in 0..rng.usize(2..12) {
        let length = 10.0_f64.powf(3.0 * rng.f64() - 1.0);
        points.extend([
            points[2 * k] + length * heading.cos(),
            points[2 * k + 1] + length * heading.sin(),
        ]);
        heading += turn(rng);
    }
    points
}

#[test]
fn it_stays_within_the_distance_and_has_the_radius_that_it_reports() {
    for_seeds(40, |rng| {
        let mut points = path(rng, |rng| 5.0 * rng.f64() - 2.5);
        if points.len() > 6 && rng.bool() {
            points.extend([0.0, 0.0]);
        }
        let tolerance = 10.0_f64.powf(2.0 * rng.f64() - 2.0);
        let truth = dense(&Curve::new_bspline(&points, 2, 1, None).unwrap(), tolerance);
        for rounding in ROUNDINGS {
            let made = Curve::round(&points, 2, None, rounding, &within(tolerance)).unwrap();
            assert_near(
                std::slice::from_ref(&made.curve),
                std::slice::from_ref(&truth),
                made.deviation,
                tolerance,
            );
            assert!(made.curve.continuity().is_none_or(|order| order >= 2));
            assert!(
                curvatures(&made.curve, 5000)
                    .iter()
                    .all(|own| own.abs() * made.min_radius <= 1.001)
            );
        }
    });
}

#[test]
fn unequal_legs_do_not_ripple() {
    for_seeds(40, |rng| {
        let points = path(rng, |rng| 0.05 + 0.4 * rng.f64());
        for rounding in ROUNDINGS {
            let made = Curve::round(&points, 2, None, rounding, &within(rng.f64())).unwrap();
            assert_eq!(inflections(&made.curve), 0);
        }
    });
}

#[test]
fn each_corner_uses_all_the_distance_and_one_gamma_serves_the_sharpest() {
    let points = [0.0, 0.0, 10.0, 0.0, 10.0, 10.0, 12.0, 20.0];
    let gaps = |rounding| {
        let made = Curve::round(&points, 2, None, rounding, &within(0.05)).unwrap();
        let lines = Lines::new(&[dense(&made.curve, 1e-6)]);
        [lines.distance([10.0, 0.0, 0.0]), lines.distance([10.0, 10.0, 0.0])]
    };
    assert!(gaps(Rounding::EachCorner).iter().all(|gap| (gap - 0.05).abs() < 1e-4));
    let [sharp, gentle] = gaps(Rounding::Global);
    assert!((sharp - 0.05).abs() < 1e-4 && gentle < 0.01);
}

#[test]
fn a_radius_is_met_and_no_more() {
    let points = [0.0, 0.0, 40.0, 0.0, 40.0, 30.0, 0.0, 45.0];
    for rounding in ROUNDINGS {
        let made = Curve::round(&points, 2, Some(2.0), rounding, &ToolOptions::default()).unwrap();
        let tightest = curvatures(&made.curve, 200_000).into_iter().fold(0.0, f64::max);
        assert!((0.495..=0.5).contains(&tightest), "{tightest}");
    }
}

#[test]
fn the_corner_that_cannot_have_both_is_named() {
    let points = [0.0, 0.0, 50.0, 0.0, 50.0, 0.0, 100.0, 10.0, 60.0, 40.0];
    let both = Curve::round(&points, 2, Some(3.0), Rounding::EachCorner, &within(0.5));
    assert_refused(both, ErrorKind::Tolerance, Some(3), "points[3] needs a distance");
    let huge = Curve::round(&points, 2, Some(300.0), Rounding::Light, &ToolOptions::default());
    assert_refused(huge, ErrorKind::Tolerance, Some(3), "cannot get a radius");
}
