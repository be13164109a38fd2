//! Polylines.

use std::f64::consts::PI;

use fastrand::Rng;
use proxcurve::{Curve, Mesh};

use super::brute::{in_all_periods, samples};
use super::shapes::{
    Range, any_curve, any_range, awkward, circle, cusp_at, highest, placed, spiral,
};
use crate::common::{
    assert_close, case_curve, cases, distance, evaluate, for_seeds, numbers, random_values,
};

fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn norm(a: &[f64]) -> f64 {
    distance(a, &[0.0; 3])
}

fn angle(a: &[f64], b: &[f64]) -> f64 {
    let unit = |x: &[f64]| x.iter().map(|value| value / norm(x)).collect::<Vec<_>>();
    2.0 * (0.5 * distance(&unit(a), &unit(b))).min(1.0).asin()
}

fn to_segment(point: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let span = distance(a, b).max(f64::MIN_POSITIVE);
    let unit = |axis: usize| (b[axis] - a[axis]) / span;
    let along: f64 = (0..a.len()).map(|axis| (point[axis] - a[axis]) * unit(axis)).sum();
    let aside = |axis: usize| point[axis] - a[axis] - along.clamp(0.0, span) * unit(axis);
    (0..a.len()).map(aside).fold(0.0, f64::hypot)
}

/// Checks all that is promised, with each arc against its own segment.
fn checked(curve: &Curve, range: Range, tolerance: f64, max_angle: Option<f64>) -> Mesh {
    let mesh = curve.tessellate(range, tolerance, max_angle).unwrap();
    let (t, dimension) = (mesh.parameters(), curve.dimension());
    let points: Vec<&[f64]> = mesh.points().chunks(dimension).collect();
    assert_eq!((t[0], t[t.len() - 1]), range.unwrap_or(curve.domain()));
    assert!(t.is_sorted_by(|a, b| a < b));
    let magnitude = curve.points().iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    assert_close(mesh.points(), &evaluate(curve, t, 0), 1e-12 * magnitude);

    let mut inner = samples(curve, range, 300);
    inner.extend(
        t.windows(2)
            .flat_map(|pair| (1..12).map(|i| pair[0] + (pair[1] - pair[0]) * f64::from(i) / 12.0)),
    );
    for (at, point) in inner.iter().zip(evaluate(curve, &inner, 0).chunks(dimension)) {
        let next = t.partition_point(|t| t <= at).min(t.len() - 1);
        let stray = to_segment(point, points[next - 1], points[next]);
        assert!(stray <= tolerance, "{stray:e} off at {at}, with a tolerance of {tolerance:e}");
    }

    let breaks = curve.breaks(1).unwrap();
    let has_sharp_seam = curve.continuity() == Some(0);
    let corners = in_all_periods(curve, if has_sharp_seam { &breaks } else { &[] });
    let is_at = |a: f64, b: f64| (a - b).abs() <= 1e-14;
    for &corner in corners.iter().filter(|&&corner| t[0] < corner && corner < t[t.len() - 1]) {
        assert!(t.iter().any(|&t| is_at(t, corner)), "no vertex on the corner at {corner}");
    }

    let Some(max_angle) = max_angle else { return mesh };
    let jets = evaluate(curve, t, 1);
    let velocity = |i: usize| &jets[(2 * i + 1) * dimension..][..dimension];
    let is_corner = |i: usize| {
        corners.iter().any(|&corner| is_at(t[i], corner)) || norm(velocity(i)) < 1e-4 * magnitude
    };
    for i in (1..t.len() - 1).filter(|&i| !is_corner(i)) {
        let (before, after) = (minus(points[i], points[i - 1]), minus(points[i + 1], points[i]));
        if norm(&before).min(norm(&after)) > 1e-11 * magnitude {
            assert!(
                angle(&before, &after) <= max_angle,
                "segments bend by {} at {}",
                angle(&before, &after),
                t[i]
            );
            assert!(
                is_corner(i - 1) || angle(velocity(i - 1), velocity(i)) <= max_angle,
                "tangents differ at {}",
                t[i]
            );
        }
    }
    mesh
}

#[test]
fn the_known_faults_of_other_libraries() {
    for case in cases("tessellate") {
        let curve = case_curve(&case["curve"]).unwrap();
        assert!(checked(&curve, None, numbers(&case["tolerance"])[0], None).vertex_count() > 3);
    }
}

#[test]
fn every_kind_of_curve_is_within_the_tolerance_and_the_angle() {
    for_seeds(1500, |rng| {
        let curve = any_curve(rng);
        let range = any_range(rng, &curve);
        checked(&curve, range, 10f64.powf(-4.5 * rng.f64()), None);
        checked(&curve, range, 10f64.powf(1.0 - 4.0 * rng.f64()), Some(0.05 + rng.f64().powi(2)));
    });
}

#[test]
fn awkward_curves_are_within_the_tolerance_and_the_angle() {
    for (name, curve) in awkward() {
        println!("{name}");
        for (tolerance, max_angle) in [(0.1, None), (1e-5, None), (0.01, Some(0.1))] {
            let count = checked(&curve, None, tolerance, max_angle).vertex_count();
            assert!(count < 4000, "{count} vertices");
        }
    }
    for gamma in [1.0, 0.5] {
        checked(&highest(gamma), None, 1e-3, Some(0.5));
    }
    checked(&spiral(6000, 0.5), None, 0.05, None);
}

#[test]
fn fine_polylines_are_within_the_tolerance() {
    for_seeds(60, |rng| {
        let curve = any_curve(rng);
        checked(&curve, any_range(rng, &curve), 10f64.powf(-5.0 - 2.0 * rng.f64()), None);
    });
}

#[test]
fn a_short_polyline_has_no_vertex_to_spare() {
    // Each of n equal steps along this flat parabola is all but exactly 1 / 4n² from its chord.
    let parabola = Curve::new(&[0.0, 0.0, 500.0, 0.5, 1000.0, 0.0], 2).unwrap();
    for segments in 1..=14u8 {
        let tolerance = 1.01 * 0.25 / f64::from(segments).powi(2);
        let count = checked(&parabola, None, tolerance, None).vertex_count();
        assert_eq!(count, usize::from(segments) + 1);
    }
}

#[test]
fn scale_and_position_change_nothing() {
    for_seeds(40, |rng| {
        let curve = any_curve(rng);
        let count = curve.tessellate(None, 1e-3, Some(0.3)).unwrap().vertex_count();
        for (scale, offset) in [(1e-6, 0.0), (1e6, 0.0), (1e-250, 0.0), (1e190, 0.0), (1.0, 1e9)] {
            let other = checked(&placed(&curve, scale, offset), None, 1e-3 * scale, Some(0.3))
                .vertex_count();
            assert!(other <= count + 2 + count / 10, "{other} vertices for {count}");
        }
    });
}

#[test]
fn a_circle_takes_close_to_the_fewest_vertices() {
    for tolerance in [1e-2f64, 1e-4, 1e-7] {
        let fewest = PI / (1.0 - tolerance).acos();
        assert!(
            (checked(&circle(), None, tolerance, None).vertex_count() as f64) < 1.04 * fewest + 4.0
        );
    }
    assert!((checked(&circle(), None, 1.0, Some(0.01)).vertex_count() as f64) < 1.04 * 200.0 * PI);
}

#[test]
fn a_hairpin_far_smaller_than_the_tolerance_keeps_the_angle() {
    for gap in [1e-1, 1e-2, 1e-3] {
        let points = [0.4, 0.7, 0.08, 0.1, 0.084, 0.1075 - 0.01 * gap, 0.07, 0.4];
        let mut curve = Curve::new(&points, 2).unwrap();
        curve.set_gamma(1e-9).unwrap();
        checked(&curve, None, 0.004, Some(0.3));
    }
}

#[test]
fn straight_stretches_are_one_segment() {
    let uneven = Curve::new(&[0.0, 0.0, 0.1, 0.2, 0.2, 0.4, 3.0, 6.0, 3.0, 6.0], 2).unwrap();
    assert_eq!(checked(&uneven, None, 1e-9, Some(0.01)).parameters(), [0.0, 1.0]);
    let mut polygon = Curve::new(&random_values(&mut Rng::with_seed(1), 15), 3).unwrap();
    polygon.set_gamma(0.0).unwrap();
    assert_eq!(checked(&polygon, None, 1e-9, Some(0.01)).parameters(), [0.0, 0.25, 0.5, 0.75, 1.0]);
}

#[test]
fn cusps_and_the_corners_of_coincident_points_have_one_vertex() {
    let count_near = |mesh: Mesh, place: &[f64]| {
        let distances: Vec<f64> =
            mesh.points().chunks(2).map(|point| distance(point, place)).collect();
        [1e-13, 1e-6].map(|reach| distances.iter().filter(|&&distance| distance < reach).count())
    };
    for (cusp, max_angle) in [(0.3, None), (0.5, None), (0.3, Some(0.1)), (0.123, Some(0.1))] {
        let mut curve = cusp_at(cusp);
        assert_eq!(count_near(checked(&curve, None, 0.01, max_angle), &[0.0, 0.0]), [1, 1]);
        // Weights in geometric progression change the parameters and keep the shape.
        curve.set_weights(Some(&[1.0, 2.0, 4.0, 8.0])).unwrap();
        assert_eq!(count_near(checked(&curve, None, 0.01, max_angle), &[0.0, 0.0]), [1, 1]);
    }
    for (copies, gamma) in [(3, 1.0), (3, 0.3), (6, 1.0), (6, 0.3)] {
        let points =
            [vec![0.0, 0.0, 1.0, 0.3], [2.0, 1.0].repeat(copies), vec![3.0, 0.9, 4.0, 0.0]]
                .concat();
        let mut curve = Curve::new_bspline(&points, 2, 3, None).unwrap();
        curve.set_gamma(gamma).unwrap();
        for max_angle in [None, Some(0.2)] {
            assert_eq!(count_near(checked(&curve, None, 0.5, max_angle), &[2.0, 1.0]), [1, 1]);
        }
    }
}
