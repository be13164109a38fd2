//! The displacement approximation and its two constraints.

use crate::common::{assert_close, distance, even_parameters, for_seeds, random_values};
use nalgebra::Vector3;
use proxcurve::{Curve, DisplaceOptions, ErrorKind};

const ZIGZAG: [f64; 14] = [0.0, 0.0, 1.0, 3.0, 2.0, -1.0, 4.0, 4.0, 5.0, 0.0, 7.0, 3.0, 8.0, 0.0];

fn options(in_hull: bool, keep_tangents: bool) -> DisplaceOptions {
    let mut options = DisplaceOptions::default();
    (options.in_hull, options.keep_tangents) = (in_hull, keep_tangents);
    options
}

fn with_target(points: &[f64], dimension: usize) -> (Curve, Curve) {
    let curve = Curve::new(points, dimension).unwrap();
    let mut target = curve.clone();
    target.set_gamma(0.3).unwrap();
    (curve, target)
}

fn gap(a: &Curve, b: &Curve) -> f64 {
    even_parameters(a, 200)
        .iter()
        .map(|&t| distance(&a.point(t).unwrap(), &b.point(t).unwrap()))
        .fold(0.0, f64::max)
}

#[test]
fn it_follows_the_papers_equations() {
    let (curve, target) = with_target(&ZIGZAG.map(f64::sin)[..6], 1);
    let mut points = curve.points().to_vec();
    for degree in 6..=12 {
        let fraction = |i: usize| i as f64 / degree as f64;
        points = (0..=degree)
            .map(|i| {
                fraction(i) * points[i.max(1) - 1] + (1.0 - fraction(i)) * points[i.min(degree - 1)]
            })
            .collect();
        for _ in 0..3 {
            let current = Curve::new(&points, 1).unwrap();
            (1..degree).for_each(|i| {
                points[i] +=
                    target.point(fraction(i)).unwrap()[0] - current.point(fraction(i)).unwrap()[0]
            });
        }
    }
    assert_close(
        curve.displace(&target, 12, 3, &options(false, false)).unwrap().points(),
        &points,
        1e-13,
    );
}

#[test]
fn it_comes_near_the_target() {
    let (curve, target) = with_target(&ZIGZAG, 2);
    let left = |in_hull| {
        gap(&curve.displace(&target, 20, 5, &options(in_hull, false)).unwrap(), &target)
            / gap(&curve, &target)
    };
    assert!(
        left(false) < 0.15 && left(false) < left(true) && left(true) < 0.7,
        "{} {}",
        left(false),
        left(true)
    );
}

/// How far the furthest point is outside any plane through three of `hull` that has them all on one side.
fn furthest_outside(points: &[f64], hull: &[f64]) -> f64 {
    let vectors =
        |values: &[f64]| values.chunks(3).map(Vector3::from_column_slice).collect::<Vec<_>>();
    let (points, hull) = (vectors(points), vectors(hull));
    let mut furthest = f64::MIN;
    for (a, b, c) in hull
        .iter()
        .flat_map(|a| hull.iter().map(move |b| (a, b)))
        .flat_map(|(a, b)| hull.iter().map(move |c| (a, b, c)))
    {
        let Some(normal) = (b - a).cross(&(c - a)).try_normalize(1e-9) else { continue };
        let height = |all: &[Vector3<f64>]| {
            all.iter().map(|point| normal.dot(&(point - a))).fold(f64::MIN, f64::max)
        };
        if height(&hull) < 1e-13 {
            furthest = furthest.max(height(&points));
        }
    }
    furthest
}

#[test]
fn moves_stop_on_the_hull_also_of_coplanar_and_repeated_points() {
    for_seeds(60, |rng| {
        let on_lattice = rng.bool();
        let points: Vec<f64> = random_values(rng, 3 * 10)
            .iter()
            .map(|&x| if on_lattice { (3.0 * x).floor() } else { x })
            .collect();
        let (curve, _) = with_target(&points, 3);
        let far = Curve::new(
            &random_values(rng, 3 * 6).iter().map(|x| 20.0 * x - 10.0).collect::<Vec<_>>(),
            3,
        )
        .unwrap();
        let result = curve.displace(&far, 16, 3, &options(true, rng.bool())).unwrap();
        assert!(furthest_outside(&result.points()[3..48], &points).abs() < 1e-11);
    });
}

#[test]
fn a_flat_hull_acts_within_its_plane_or_line() {
    let embed = |points: &[f64]| {
        points
            .chunks(2)
            .flat_map(|p| [1.0 + 0.6 * p[0], p[1], 0.8 * p[0] - 2.0])
            .collect::<Vec<_>>()
    };
    let ((flat, flat_target), (tilted, mut tilted_target)) =
        (with_target(&ZIGZAG, 2), with_target(&embed(&ZIGZAG), 3));
    tilted_target
        .transform(&[1.0, 0.0, 0.0, 0.8, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, -0.6])
        .unwrap();
    let in_plane = flat.displace(&flat_target, 14, 5, &options(true, false)).unwrap();
    assert_close(
        tilted.displace(&tilted_target, 14, 5, &options(true, false)).unwrap().points(),
        &embed(in_plane.points()),
        1e-9,
    );

    let line = Curve::new(&[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], 2).unwrap();
    let aside = Curve::new(&[9.0, 0.0, 9.0, 1.0], 2).unwrap();
    assert_close(
        &line.displace(&aside, 3, 5, &options(true, false)).unwrap().points()[2..],
        &[2.0; 6],
        1e-12,
    );
    let point = Curve::new(&[1.0; 6], 2).unwrap();
    assert_eq!(point.displace(&aside, 3, 5, &options(true, true)).unwrap().points(), [1.0; 8]);
}

#[test]
fn end_tangents_are_kept_also_behind_a_doubled_point() {
    for_seeds(100, |rng| {
        let (dimension, count) = (rng.usize(2..=3), rng.usize(3..8));
        let mut points = random_values(rng, dimension * count);
        if rng.bool() {
            points.copy_within(..dimension, dimension);
        }
        let (curve, target) = (
            Curve::new(&points, dimension).unwrap(),
            Curve::new(&random_values(rng, dimension * 5), dimension).unwrap(),
        );
        let result = curve.displace(&target, 14, 5, &options(rng.bool(), true)).unwrap();
        for t in [0.0, 1.0] {
            assert_close(&result.frame(t).unwrap().tangent, &curve.frame(t).unwrap().tangent, 1e-9);
            assert_eq!(result.point(t), curve.point(t));
        }
    });
}

#[test]
fn refusals() {
    let (curve, target) = with_target(&ZIGZAG, 2);
    let kind = |curve: &Curve, target: &Curve, degree, steps| {
        curve.displace(target, degree, steps, &options(false, false)).unwrap_err().kind()
    };
    assert_eq!(kind(&target, &curve, 9, 1), ErrorKind::Unsupported);
    assert_eq!(
        kind(&Curve::new_bspline(&ZIGZAG, 2, 3, None).unwrap(), &target, 9, 1),
        ErrorKind::Unsupported
    );
    assert_eq!(kind(&curve, &Curve::new(&ZIGZAG, 1).unwrap(), 9, 1), ErrorKind::Argument);
    assert_eq!(kind(&curve, &target, 5, 1), ErrorKind::Argument);
    assert_eq!(
        [kind(&curve, &target, 2001, 1), kind(&curve, &target, 7, usize::MAX)],
        [ErrorKind::Limit; 2]
    );
}
