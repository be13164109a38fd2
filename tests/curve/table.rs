//! Single points of a P-Bézier curve come from polynomials that are made as they are asked for.

use std::sync::Barrier;

use fastrand::Rng;
use proxcurve::Curve;

use crate::common::{
    assert_close, blending, evaluate, evaluate_singly, for_seeds, random_values, size,
};

fn random(rng: &mut Rng) -> Curve {
    let (count, dimension) = (rng.usize(3..=26), rng.usize(1..=3));
    let mut curve = Curve::new(&random_values(rng, count * dimension), dimension).unwrap();
    curve.set_gamma(0.05 + 0.9 * rng.f64()).unwrap();
    if rng.bool() {
        let weights: Vec<f64> = (0..count).map(|_| 0.5 + 2.0 * rng.f64()).collect();
        curve.set_weights(Some(&weights)).unwrap();
    }
    curve
}

fn parameters(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| rng.f64()).chain([0.0, 1.0, 0.5]).collect()
}

#[test]
fn they_are_the_points_blended_by_the_basis() {
    for_seeds(60, |rng| {
        let (curve, t) = (random(rng), parameters(rng, 3000));
        let (dimension, weights) = (curve.dimension(), blending(&curve, &t, 0));
        let blend = |row: &[f64], axis: usize| -> f64 {
            row.iter()
                .zip(curve.points().chunks(dimension))
                .map(|(weight, point)| weight * point[axis])
                .sum()
        };
        let rows = weights.chunks(curve.point_count());
        let expected: Vec<f64> =
            rows.flat_map(|row| (0..dimension).map(move |axis| blend(row, axis))).collect();
        let tolerance = 2e-14 * size(&curve).max(1.0);
        assert_close(&evaluate_singly(&curve, &t, 0), &expected, tolerance);
        assert_close(&evaluate(&curve, &t, 0), &expected, tolerance);
        // A short batch asks the formula.
        let short: Vec<f64> = t.chunks(8).flat_map(|t| evaluate(&curve, t, 2)).collect();
        let largest = short.iter().fold(0.0, |most, x| x.abs().max(most));
        assert_close(&evaluate(&curve, &t, 2), &short, 1e-12 * largest);
    });
}

#[test]
fn no_answer_depends_on_what_was_asked_before() {
    for_seeds(60, |rng| {
        let (used, t) = (random(rng), parameters(rng, 20));
        let fresh = |order: usize| -> Vec<f64> {
            t.iter().flat_map(|&t| evaluate_singly(&used.clone(), &[t], order)).collect()
        };
        let (expected, batch) = ([0, 1, 2].map(fresh), evaluate(&used.clone(), &t, 0));
        evaluate(&used, &parameters(rng, 4000), 0);
        assert_eq!([0, 1, 2].map(|order| evaluate_singly(&used, &t, order)), expected);
        assert_eq!(evaluate(&used, &t, 0), batch);
    });
}

#[test]
fn an_edit_leaves_none_of_the_old_polynomials() {
    for_seeds(40, |rng| {
        let (mut curve, t) = (random(rng), parameters(rng, 200));
        evaluate_singly(&curve, &t, 2);
        let point = random_values(rng, curve.dimension());
        curve.set_points(1, &point).unwrap();
        let fresh = Curve::from_json(curve.to_json().unwrap()).unwrap();
        assert_eq!(evaluate_singly(&curve, &t, 2), evaluate_singly(&fresh, &t, 2));
    });
}

#[test]
fn threads_that_make_them_together_get_the_answers_of_one() {
    for_seeds(20, |rng| {
        let (curve, t, barrier) = (random(rng), parameters(rng, 2000), Barrier::new(4));
        let expected = evaluate_singly(&curve.clone(), &t, 2);
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    barrier.wait();
                    assert_eq!(evaluate_singly(&curve, &t, 2), expected);
                });
            }
        });
    });
}
