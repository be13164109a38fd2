//! From section to section: smooth, ruled, or by proximity.

use std::f64::consts::TAU;

use fastrand::Rng;
use proxcurve::LoftKind;

use super::shapes::*;
use crate::common::for_seeds;

fn lathe(profile: &[(f64, f64)], rng: &mut Rng) -> Vec<Vec<f64>> {
    profile
        .iter()
        .flat_map(|&(radius, z)| rings(&|_, v| circle(radius, v, z), [0.0].into_iter(), rng))
        .collect()
}

#[test]
fn between_equal_sections_it_is_straight_however_they_are_spaced() {
    for_seeds(4, |rng| {
        let profile = [
            (10.0, 0.0),
            (30.0, 1.0),
            (30.0, 2.0),
            (30.0, 50.0 + 40.0 * rng.f64()),
            (30.0, 99.0),
            (12.0, 104.0),
            (12.0, 160.0),
        ];
        let surface = loft(&lathe(&profile, rng), |_| ()).surface;
        assert_eq!(surface.continuity()[0], Some(2));
        for [x, y, z] in points(&surface) {
            let expected = [(3.0..98.0, 30.0), (105.0..161.0, 12.0)]
                .into_iter()
                .find(|own| own.0.contains(&z));
            assert!(
                expected.is_none_or(|own| (x.hypot(y) - own.1).abs() < 1.5 * TOLERANCE),
                "{x} {y} {z}"
            );
        }
    });
}

#[test]
fn random_radii_are_not_overshot() {
    for_seeds(8, |rng| {
        let mut z = 0.0;
        let mut next = |k: usize| {
            z += 1.0 + 40.0 * rng.f64().powi(3);
            (15.0 + 10.0 * (k % 2) as f64 + 9.0 * rng.f64(), z)
        };
        let profile: Vec<_> = (0..7).map(&mut next).collect();
        for [x, y, z] in points(&loft(&lathe(&profile, rng), |_| ()).surface) {
            let k = profile[1..6].partition_point(|own| own.1 < z);
            let (a, b) = (profile[k].0, profile[k + 1].0);
            let slack = 1.5 * TOLERANCE + 0.01 * (a - b).abs();
            assert!((a.min(b) - slack..a.max(b) + slack).contains(&x.hypot(y)), "{profile:?} {z}");
        }
    });
}

#[test]
fn more_sections_of_a_smooth_shape_take_no_more_control_points() {
    let limb = |u: f64, v: f64| {
        let [x, y, z] = circle(
            (22.0 + 4.0 * (5.0 * u).sin()) * (1.0 + 0.1 * (2.0 * TAU * v + 2.0 * u).cos()),
            v,
            120.0 * u,
        );
        [x + 9.0 * (3.0 * u).sin(), y, z]
    };
    for count in [16, 200] {
        assert_is(
            &loft(&rings(&limb, even(count), &mut Rng::with_seed(1)), |_| ()).surface,
            &limb,
            2.0,
            200,
        );
    }
}

#[test]
fn a_plane_section_gives_a_plane_edge() {
    let slanted = |u: f64, v: f64| {
        let [x, y, z] = circle(20.0 + 5.0 * (3.0 * TAU * v).cos() * u, v, 60.0 * u);
        [x, y, z + 0.3 * x * u]
    };
    let surface = loft(&rings(&slanted, even(5), &mut Rng::with_seed(2)), |_| ()).surface;
    for (u, v) in grid(2, 50) {
        let [x, _, z] = surface.point(u, v).unwrap();
        assert!((z - 60.0 * u - 0.3 * x * u).abs() < 1e-9);
    }
}

#[test]
fn a_ruled_loft_is_straight_from_each_section_to_the_next() {
    let sections = lathe(&[(30.0, 0.0), (10.0, 20.0), (25.0, 80.0)], &mut Rng::with_seed(3));
    let ruled = loft(&sections, |o| o.kind = LoftKind::Ruled);
    assert_eq!((ruled.surface.degree()[0], ruled.surface.point_count()[0]), (1, 3));
    assert!((ruled.surface.point(ruled.parameters[1], 0.4).unwrap()[2] - 20.0).abs() < 1e-9);
    let radius = |z: f64| (30.0 - z).max(5.0 + z / 4.0);
    assert!(points(&ruled.surface).all(|[x, y, z]| (x.hypot(y) - radius(z)).abs() <= TOLERANCE));
}

#[test]
fn gamma_takes_a_proximity_loft_to_the_ruled_one_without_overshoot() {
    for count in [5, 30] {
        let profile: Vec<_> =
            (0..count).map(|k| (15.0 + 10.0 * f64::from(k % 2), 20.0 * f64::from(k))).collect();
        let sections = lathe(&profile, &mut Rng::with_seed(4));
        let loft =
            try_loft(&sections, |o| (o.kind, o.gamma) = (LoftKind::Proximity, Some(1.0))).unwrap();
        let mut surface = loft.surface;
        let gaps = [1.0, 0.3, 0.05, 0.0].map(|gamma| {
            surface.set_gamma(gamma, 1.0).unwrap();
            assert!(
                points(&surface)
                    .all(|[x, y, _]| (15.0 - TOLERANCE..25.0 + TOLERANCE).contains(&x.hypot(y)))
            );
            furthest(&surface, profile.iter().map(|&(radius, z)| circle(radius, 0.1, z)))
        });
        assert!(gaps.is_sorted_by(|a, b| a > b) && gaps[3] <= TOLERANCE, "{gaps:?}");
        assert!((loft.max_error - gaps[0]).abs() < 2.0 * TOLERANCE, "{} {gaps:?}", loft.max_error);
    }
}
