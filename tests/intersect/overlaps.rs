//! Curves that coincide, wholly, partly or nearly.

use proxcurve::{Base, BsplineOptions, Contact, Curve};

use super::judge::*;
use crate::common::{for_seeds, random_curve, random_plain_curve, random_values};

fn wave() -> Curve {
    bezier(&[[0.0, 0.0], [1.0, 2.0], [2.0, -1.0], [3.0, 1.0]])
}

/// The overlaps among the hits of two curves.
fn overlaps(a: &Curve, b: &Curve, tolerance: f64) -> Vec<proxcurve::Intersection> {
    let mut hits = a.intersect(b, Some(tolerance)).unwrap();
    assert_true(a, b, &hits, 1.001 * tolerance);
    hits.retain(|hit| hit.contact == Contact::Overlap);
    hits
}

#[test]
fn parts_of_one_curve() {
    let part = |start, end| wave().trim(start, end).unwrap();
    assert_meet(&wave(), &part(0.2, 0.7), &[overlap([0.2, 0.7], [0.0, 1.0])]);
    assert_meet(&part(0.0, 0.5), &reversed(&part(0.25, 0.75)), &[overlap([0.5, 1.0], [1.0, 0.5])]);
    assert_meet(&part(0.0, 0.5), &part(0.5, 1.0), &[touching(1.0, 0.0)]);
    let hits = part(0.0, 0.5).intersect(&part(0.5 - 1e-7, 1.0 - 1e-7), None).unwrap();
    assert_hits(&hits, &[overlap([1.0 - 2e-7, 1.0], [0.0, 2e-7])], 1e-12);
}

#[test]
fn straight_curves_at_different_speeds() {
    let eased = bezier(&[[0.0, 0.0], [0.0, 0.0], [2.0, 0.0], [2.0, 0.0]]);
    assert_meet(&eased, &bezier(&[[1.0, 0.0], [5.0, 0.0]]), &[overlap([0.5, 1.0], [0.0, 0.25])]);
    assert_meets_level(&eased, 0.0, &[overlap([0.0, 1.0], [0.0; 2])]);
}

#[test]
fn an_overlap_ends_at_the_joint_where_the_curves_part() {
    let line = bezier(&[[0.0, 0.0], [100.0, 0.0]]);
    let step = polyline(&[[1.0, 1.0], [2.0, 0.0], [3.0, 0.0], [4.0, 0.0], [5.0, 1.0], [6.0, -1.0]]);
    assert_meet(&step, &line, &[overlap([1.0, 3.0], [0.02, 0.04]), crossing(4.5, 0.055)]);
    for degree in 2..=5 {
        // One span of a uniform spline lies on the line, and its neighbours leave it smoothly.
        let point = |i: usize| [10.0 + i as f64, if i == 0 || i == degree + 2 { 1.0 } else { 0.0 }];
        let points: Vec<f64> = (0..degree + 3).flat_map(point).collect();
        let knots: Vec<f64> = (0..2 * degree + 4).map(|i| i as f64 - degree as f64).collect();
        let tub = Curve::new_bspline(&points, 2, degree, Some(&knots)).unwrap();
        let on_line = [1.0, 2.0].map(|t| tub.point(t).unwrap()[0] / 100.0);
        assert_hits(&tub.intersect(&line, None).unwrap(), &[overlap([1.0, 2.0], on_line)], 1e-12);
        assert_hits(&line.intersect(&tub, None).unwrap(), &[overlap(on_line, [1.0, 2.0])], 1e-12);
        let hits = tub.intersect_plane(&[0.0; 2], &[0.0, 1.0], None).unwrap();
        assert_hits(&hits, &[overlap([1.0, 2.0], [0.0; 2])], 1e-12);
    }
}

#[test]
fn an_overlap_passes_through_cusps_and_keeps_the_crossings_of_a_loop() {
    let whole = overlap([0.0, 1.0], [0.0, 1.0]);
    let mut cusp = bezier(&[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]]);
    assert_meet(&cusp, &cusp, &[whole]);
    cusp.set_gamma(0.0).unwrap();
    assert_meet(
        &cusp,
        &cusp,
        &[whole, crossing(1.0 / 6.0, 5.0 / 6.0), crossing(5.0 / 6.0, 1.0 / 6.0)],
    );
}

#[test]
fn a_curve_that_turns_back_on_itself() {
    let back = polyline(&[[0.0, 0.0], [2.0, 0.0], [1.0, 0.0], [1.0, 1.0]]);
    assert_meets_itself(&back, &[overlap([0.5, 1.0], [2.0, 1.0])]);
    let fold = bezier(&[[0.0, 0.0], [2.0, 0.0], [0.0, 0.0]]);
    assert_hits(&fold.intersect_self(None).unwrap(), &[overlap([0.0, 0.5], [1.0, 0.5])], 1e-6);
    let expected = [overlap([0.0, 0.5], [0.0, 0.5]), overlap([0.5, 1.0], [0.5, 0.0])];
    assert_hits(
        &fold.intersect(&bezier(&[[0.0, 0.0], [2.0, 0.0]]), None).unwrap(),
        &expected,
        1e-6,
    );
}

#[test]
fn an_overlap_crosses_a_periodic_seam_but_not_a_clamped_one() {
    let (ring, closed) = (circle([0.0; 2], 1.0, true), circle([0.0; 2], 1.0, false));
    let turned = |curve: &Curve| transformed(curve, &[0.0, -1.0, 0.0, 1.0, 0.0, 0.0]);
    let hits = |a: &Curve, b: &Curve| a.intersect(b, None).unwrap();
    assert_hits(&hits(&ring, &ring), &[overlap([0.0, 4.0], [0.0, 4.0])], 1e-11);
    assert_hits(&hits(&closed, &closed), &[overlap([0.0, 4.0], [0.0, 4.0])], 1e-11);
    assert_hits(&hits(&ring, &turned(&ring)), &[overlap([0.0, 4.0], [3.0, 7.0])], 1e-11);
    let half = turned(&closed).trim(2.0, 4.0).unwrap();
    assert_hits(&hits(&ring, &half), &[overlap([3.0, 5.0], [2.0, 4.0])], 1e-11);
    assert_hits(&hits(&reversed(&half), &ring), &[overlap([2.0, 4.0], [1.0, -1.0])], 1e-11);
    let expected = [overlap([0.0, 1.0], [3.0, 4.0]), overlap([3.0, 4.0], [2.0, 3.0])];
    assert_hits(&hits(&closed, &half), &expected, 1e-11);
}

#[test]
fn a_hit_on_both_ends_of_a_closed_bezier_curve_counts_once() {
    let drop = bezier(&[[0.0, 0.0], [1.0, 1.0], [-1.0, 1.0], [0.0, 0.0]]);
    assert_hits(
        &drop.intersect(&bezier(&[[-1.0, 0.0], [1.0, 0.0]]), None).unwrap(),
        &[crossing(0.0, 0.5)],
        1e-12,
    );
    assert_meet(&drop, &drop, &[overlap([0.0, 1.0], [0.0, 1.0])]);
    assert_meets_itself(&drop, &[crossing(0.0, 1.0)]);
}

#[test]
fn any_curve_overlaps_its_copy_from_end_to_end() {
    for_seeds(300, |rng| {
        let dimension = rng.usize(2..=3);
        let curve = random_curve(rng, dimension);
        let (domain, tolerance) =
            (<[f64; 2]>::from(curve.domain()), [1e-9, 1e-11, 1e-5][rng.usize(..3)]);
        // A closed polygon of two points, for one, also runs against itself.
        if curve
            .intersect_self(Some(tolerance))
            .unwrap()
            .iter()
            .all(|hit| hit.contact != Contact::Overlap)
        {
            assert_hits(&overlaps(&curve, &curve, tolerance), &[overlap(domain, domain)], 1e-9);
            let hits = overlaps(&curve, &reversed(&curve), tolerance);
            assert_hits(&hits, &[overlap(domain, [domain[1], domain[0]])], 1e-9);
        }
    });
}

#[test]
fn any_curve_overlaps_its_approximation() {
    for_seeds(60, |rng| {
        let curve = random_curve(rng, 3);
        let tolerance = [1e-4, 1e-6][rng.usize(..2)];
        let mut options = BsplineOptions::default();
        options.tolerance = Some(0.9 * tolerance);
        if curve.base() != Base::Periodic {
            let copy = curve.to_bspline(None, &options).unwrap().bspline;
            let domain = curve.domain().into();
            assert_hits(&overlaps(&curve, &copy, tolerance), &[overlap(domain, domain)], 1e-9);
        }
    });
}

#[test]
fn a_curve_in_a_plane_is_one_overlap() {
    for_seeds(100, |rng| {
        let flat = transformed(
            &random_curve(rng, 3),
            &[1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.3, 0.7, 0.0, 2.0],
        );
        let hits = flat.intersect_plane(&[0.0, 0.0, 2.0], &[0.3, 0.7, -1.0], None).unwrap();
        assert_hits(&hits, &[overlap(flat.domain().into(), [0.0; 2])], 1e-9);
    });
}

#[test]
fn nearly_coincident_curves_give_a_few_true_hits() {
    for_seeds(200, |rng| {
        let curve = random_plain_curve(rng, 2);
        let shift = 1e-9 * [0.5, 1.0, 1.0625, 1.5, 10.0, 1e3, 1e6][rng.usize(..7)];
        let copy = moved(&curve, 0.0, 1.0, [0.0, shift]);
        let hits = curve.intersect(&copy, Some(1e-9)).unwrap();
        assert_true(&curve, &copy, &hits, 1.001e-9);
        // One where the tangent is upright, at most twice a span, and two at each loop.
        assert!(
            hits.len() <= 2 * curve.point_count() + 2 * curve.intersect_self(None).unwrap().len()
        );
        assert!(shift > 1e-9 || hits.iter().any(|hit| hit.contact == Contact::Overlap));
    });
    let ring = |radius: f64| circle([0.0; 2], radius, true);
    assert_hits(&ring(1.0).intersect(&ring(1.0 + 1.1e-9), Some(1e-9)).unwrap(), &[], 0.0);
    assert_eq!(ring(1.0).intersect(&ring(1.0 + 0.99e-9), Some(1e-9)).unwrap().len(), 1);
}

#[test]
fn a_long_spline_overlaps_its_copy_once() {
    let heights = random_values(&mut fastrand::Rng::with_seed(1), 3000);
    let points: Vec<f64> = heights.iter().enumerate().flat_map(|(i, &y)| [i as f64, y]).collect();
    let curve = Curve::new_bspline(&points, 2, 3, None).unwrap();
    for tolerance in [1e-6, 0.3] {
        assert_hits(
            &curve.intersect(&curve, Some(tolerance)).unwrap(),
            &[overlap([0.0, 1.0], [0.0, 1.0])],
            0.0,
        );
        assert_hits(&curve.intersect_self(Some(tolerance)).unwrap(), &[], 0.0);
    }
}

#[test]
fn a_tolerance_wider_than_the_curves_gives_one_hit() {
    for tolerance in [100.0, f64::MAX] {
        assert_eq!(
            wave().intersect(&circle([0.0; 2], 1.0, true), Some(tolerance)).unwrap().len(),
            1
        );
        assert_eq!(wave().intersect_plane(&[0.0; 2], &[1.0; 2], Some(tolerance)).unwrap().len(), 1);
        assert_eq!(wave().intersect_self(Some(tolerance)).unwrap().len(), 0);
    }
}
