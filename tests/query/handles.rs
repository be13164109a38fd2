//! What a handle keeps between queries, and what it refuses.

use std::sync::Barrier;

use proxcurve::{Curve, ErrorKind, Result};

use super::shapes::{any_curve, circle, placed, spiral};
use crate::common::{for_seeds, random_values, try_random_setting};

/// Every kind of query, starting with number `first`, as text that holds each bit of the answers.
fn answers(curve: &Curve, first: usize) -> Vec<String> {
    let point = &[0.4, 0.6, 0.2][..curve.dimension()];
    let mut answers = vec![String::new(); 4];
    for query in (0..4).map(|i| (first + i) % 4) {
        answers[query] = match query {
            0 => format!("{:?}", curve.bounds(None).unwrap()),
            1 => format!("{:?}", curve.closest(None, point).unwrap()),
            2 => format!("{:?}", curve.length(None, None).unwrap()),
            _ => format!("{:?}", curve.tessellate(None, 0.05, None).unwrap()),
        };
    }
    answers
}

#[test]
fn threads_that_share_a_new_handle_get_the_answers_of_one() {
    for round in 0..4 {
        let curve = spiral(40, [0.5, 1.0][round % 2]);
        let (expected, barrier) = (answers(&curve.clone(), 0), Barrier::new(8));
        std::thread::scope(|scope| {
            for first in 0..8 {
                let (curve, expected, barrier) = (&curve, &expected, &barrier);
                let small_stack = std::thread::Builder::new().stack_size(128 << 10);
                let ask = move || {
                    barrier.wait();
                    assert_eq!(&answers(curve, first), expected);
                };
                small_stack.spawn_scoped(scope, ask).unwrap();
            }
        });
    }
}

#[test]
fn an_edit_leaves_nothing_stale() {
    for_seeds(60, |rng| {
        let mut curve = any_curve(rng);
        for edit in 0..3 {
            answers(&curve, edit);
            match edit {
                0 => curve.set_points(1, &random_values(rng, curve.dimension())).unwrap(),
                1 => drop(try_random_setting(rng, &mut curve)),
                _ => curve.reverse().unwrap(),
            }
            let fresh = Curve::from_json(curve.to_json().unwrap()).unwrap();
            assert_eq!(answers(&curve, 0), answers(&fresh, 2));
        }
    });
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.message().contains(words), "{error:?}");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    use ErrorKind::{Argument, Buffer, Limit, Tolerance};
    let curve = circle();
    for range in [(2.0, 1.0), (0.0, 3.1), (f64::NAN, 1.0)].map(Some) {
        assert_refused(curve.bounds(range), Argument, "range");
        assert_refused(curve.closest(range, &[0.0, 0.0]), Argument, "range");
        assert_refused(curve.length(range, None), Argument, "range");
        assert_refused(curve.tessellate(range, 0.1, None), Argument, "range");
    }
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_refused(curve.length(None, Some(bad)), Argument, "tolerance");
        assert_refused(curve.parameters_at_lengths(&[], Some(bad), &mut []), Argument, "tolerance");
        assert_refused(curve.tessellate(None, bad, None), Argument, "tolerance");
        assert_refused(curve.tessellate(None, 0.1, Some(bad)), Argument, "max_angle");
    }
    assert_refused(curve.closest(None, &[0.0]), Argument, "dimension");
    assert_refused(curve.closest(None, &[0.0, f64::NAN]), Argument, "y of point");
    assert_refused(
        curve.closest_many(None, &[0.0; 4], Some(&mut [0.0]), None),
        Buffer,
        "parameters",
    );
    for length in [-0.1, 6.3, f64::NAN] {
        assert_refused(
            curve.parameters_at_lengths(&[1.0, length], None, &mut [0.0; 2]),
            Argument,
            "lengths[1]",
        );
    }
    assert_refused(curve.length(None, Some(1e-300)), Tolerance, "holds the length");
    assert_refused(curve.tessellate(None, 1e-300, None), Tolerance, "can be reached");
    assert_refused(
        placed(&curve, 1.0, 1e9).tessellate(None, 1e-8, None),
        Tolerance,
        "can be reached",
    );
    assert_refused(curve.tessellate(None, 0.1, Some(1e-9)), Limit, "max_angle");

    let mut jumping = Curve::new(&[0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0], 2).unwrap();
    jumping.set_weights(Some(&[1e200, 1e190, 1e130, 1.0])).unwrap();
    assert_refused(jumping.tessellate(None, 1e-3, None), Tolerance, "the parameters near");
}
