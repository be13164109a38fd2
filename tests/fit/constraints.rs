//! Constraints are met to rounding, which `judge::fit` checks, or named.

use proxcurve::Constraint::{self, Corner, Curvature, Point, Tangent};
use proxcurve::{Base, Curve, ErrorKind, FitMethod};

use super::judge::{METHODS, errors, excursion, fit, options, refusal, turn_at};
use super::shapes::{Points, airfoil, helix, letter_d, trefoil, wave};
use crate::common::{evaluate, for_seeds};

/// The helix's own point, heading and curvature at one of its 60 points, up to `order`.
fn on_helix(index: usize, order: usize) -> Constraint {
    let (sin, cos) = (8.0 * index as f64 / 59.0).sin_cos();
    let (tangent, curvature) = ([-8.0 * sin, 8.0 * cos, 2.0], [-cos / 1.0625, -sin / 1.0625, 0.0]);
    [Point { index }, Tangent { index, tangent }, Curvature { index, tangent, curvature }][order]
}

#[test]
fn a_nose_keeps_its_tangent_and_its_radius() {
    let (data, tangent) = (airfoil(81, 0.0, 0.12), [0.0, -3.0, 0.0]);
    let curvature = [1.0 / (1.1019 * 0.12 * 0.12), 0.0, 0.0];
    for nose in [Tangent { index: 40, tangent }, Curvature { index: 40, tangent, curvature }] {
        let nose = [nose];
        for (method, degree) in METHODS.into_iter().flat_map(|m| [(m, None), (m, Some(3))]) {
            let options = options!(point_count: 11, method: method, degree: degree, constraints: &nose[..], max_iterations: 40);
            let fit = fit(&data, &options);
            let allowed = if method == FitMethod::Joint { 1e-3 } else { 0.1 };
            assert!(
                excursion(&fit.curve, &data) < allowed,
                "{method:?} {degree:?} {:?}",
                fit.report
            );
        }
        let [free, held] = [&[][..], &nose].map(|constraints| {
            fit(&data, &options!(tolerance: 5e-4, constraints: constraints)).curve.point_count()
        });
        assert!(held <= free + 3, "{held} {free}");
    }
}

#[test]
fn any_mix_that_the_shape_allows_is_met_at_little_cost() {
    let data = helix(60);
    for_seeds(24, |rng| {
        let places = [0, rng.usize(8..25), rng.usize(35..52), 59];
        let mut constraints: Vec<_> = places.map(|index| on_helix(index, rng.usize(0..3))).into();
        rng.shuffle(&mut constraints);
        constraints.truncate(rng.usize(1..=4));
        let options = options!(
            point_count: 14,
            constraints: &constraints[..],
            method: METHODS[rng.usize(0..3)],
            degree: rng.bool().then(|| rng.usize(3..=5)),
            free_ends: rng.bool(), max_iterations: 15,
        );
        let report = fit(&data, &options).report;
        assert!(report.max_error < 0.05, "{report:?}");
    });
}

#[test]
fn a_closed_curve_is_constrained_on_its_seam() {
    let data = trefoil(60).picked((0..60).chain([0]));
    for index in [0, 30, 60] {
        let (before, after) = (data.at((index + 59) % 60), data.at((index + 1) % 60));
        let pin = [Tangent { index, tangent: [after[0] - before[0], after[1] - before[1], 0.0] }];
        fit(&data, &options!(closed: true, tolerance: 5e-3, constraints: &pin[..]));
    }
}

#[test]
fn a_corner_is_sharp_and_brings_a_spline_base() {
    let (data, corners) = letter_d();
    let constraints = corners.map(|index| Corner { index });
    for method in METHODS {
        let fit =
            fit(&data, &options!(point_count: 14, method: method, constraints: &constraints[..]));
        assert_eq!(fit.curve.base(), Base::Bspline);
        assert!(corners.iter().all(|&i| turn_at(&fit.curve, fit.parameters[i]) > 1.3));
    }
}

#[test]
fn a_point_of_weight_zero_keeps_its_constraint() {
    let (mut data, mut weights, pin) = (wave(50), [1.0; 50], [Point { index: 25 }]);
    (data.values[51], weights[25]) = (data.values[51] + 0.05, 0.0);
    fit(&data, &options!(point_count: 8, weights: &weights[..], constraints: &pin[..]));
}

#[test]
fn every_point_can_be_a_constraint() {
    let (data, all) = (wave(40), (0..40).map(|index| Point { index }).collect::<Vec<_>>());
    let fit = fit(&data, &options!(degree: 3, constraints: &all[..]));
    assert!(excursion(&fit.curve, &data) < 0.02);
}

#[test]
fn a_requirement_may_be_repeated() {
    let twice = [on_helix(20, 1), on_helix(20, 2), on_helix(20, 0), on_helix(20, 1)];
    fit(&helix(60), &options!(point_count: 9, constraints: &twice[..]));
}

#[test]
fn contradictions_name_both_constraints() {
    let (index, tangent) = (10, [1.0, 0.0, 0.0]);
    let bent = |y: f64| Curvature { index, tangent, curvature: [0.0, y, 0.0] };
    for (first, second, words) in [
        (Tangent { index, tangent }, Tangent { index, tangent: [-1.0, 0.0, 0.0] }, "two tangents"),
        (bent(1.0), bent(2.0), "two curvatures"),
        (Corner { index }, Tangent { index, tangent }, "a corner and a tangent"),
    ] {
        let constraints = [first, Point { index: 20 }, second];
        let error = refusal(&wave(40), &options!(point_count: 12, constraints: &constraints[..]));
        assert_eq!((error.kind(), error.index()), (ErrorKind::Argument, Some(2)));
        for words in ["constraints[0] and constraints[2]", words] {
            assert!(error.message().contains(words), "{error}");
        }
    }
}

#[test]
fn constraints_that_cannot_be_met_are_named() {
    let points = [10, 20, 30].map(|index| Point { index });
    let error = refusal(&wave(40), &options!(point_count: 4, constraints: &points[..]));
    assert_eq!((error.kind(), error.index()), (ErrorKind::Argument, Some(2)));
    assert!(error.message().contains("outnumber") && error.message().contains("need 5"), "{error}");
    // A polyline has no curvature.
    let bent = [Curvature { index: 20, tangent: [1.0, 0.0, 0.0], curvature: [0.0, 1.0, 0.0] }];
    for count in [Some(10), None] {
        let error =
            refusal(&wave(40), &options!(point_count: count, degree: 1, constraints: &bent[..]));
        assert!(error.index() == Some(0) && error.message().contains("constraints[0]"), "{error}");
    }
}

#[test]
fn two_points_and_their_tangents_give_a_cubic() {
    let ends = [(0, 1.0), (1, -1.0)].map(|(index, y)| Tangent { index, tangent: [1.0, y, 0.0] });
    let data = Points::of([[0.0, 0.0], [1.0, 0.0]]);
    let curve = fit(&data, &options!(point_count: 4, constraints: &ends[..])).curve;
    assert!(excursion(&curve, &data) < 0.5);
}

#[test]
fn a_start_whose_constraints_cannot_be_restored_does_not_win() {
    let data = Points::of(
        [[1, 5], [3, 1], [5, 3], [0, 3], [5, 1], [3, 2], [1, 0]].map(|point| point.map(f64::from)),
    );
    let constraints = [Tangent { index: 5, tangent: [1.0, 0.0, 0.0] }];
    let fit = Curve::fit(
        &data.values,
        2,
        &options!(point_count: 4, degree: 1, constraints: &constraints[..]),
    )
    .unwrap();
    assert!(errors(&fit, &data)[5] < 1e-11);
}

#[test]
fn a_constraint_on_a_repeat_of_the_seam_is_met_at_its_own_parameter() {
    let ring =
        [[1, 5], [1, 5], [1, 5], [1, 1], [0, 5], [5, 1], [2, 1], [1, 3], [0, 1], [1, 5], [1, 5]];
    for (count, index) in [(9, 1), (11, 2), (11, 9)] {
        let data = Points::of(ring[..count].iter().map(|point| point.map(f64::from)));
        let repeat = [Point { index }];
        fit(
            &data,
            &options!(point_count: 4, closed: true, constraints: &repeat[..], best_effort: true),
        );
    }
}

#[test]
fn a_pinned_end_keeps_its_constraint_whatever_its_held_parameter() {
    let (data, start) = (wave(20), [Tangent { index: 0, tangent: [0.0, 1.0, 0.0] }]);
    let t: Vec<f64> = (1..=20).map(|i| f64::from(i) / 21.0).collect();
    let options = options!(point_count: 8, parameters: &t[..], hold_parameters: true, constraints: &start[..]);
    let jet = evaluate(&Curve::fit(&data.values, 2, &options).unwrap().curve, &[0.0], 1);
    assert!(jet[..2] == *data.at(0) && jet[2].abs() < 1e-10 * jet[3], "{jet:?}");
}
