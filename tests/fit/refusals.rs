//! Bad input gets an error that names it.

use proxcurve::Constraint::{Corner, Curvature, Point, Tangent};
use proxcurve::ErrorKind::{self, Argument, Degenerate, Limit, Unsupported};
use proxcurve::{FitMethod, FitOptions, MAX_FIT_CONSTRAINTS};

use super::judge::{options, refusal};
use super::shapes::{Points, even, wave};

#[track_caller]
fn assert_refused(
    data: &Points,
    options: &FitOptions,
    kind: ErrorKind,
    words: &str,
) -> Option<usize> {
    let error = refusal(data, options);
    assert!(error.kind() == kind && error.message().contains(words), "{words}: {error:?}");
    error.index()
}

#[test]
fn bad_data() {
    let spoiled = |value: f64| {
        let mut data = wave(20);
        data.values[15] = value;
        data
    };
    for (data, kind, words) in [
        (spoiled(f64::NAN), Argument, "y of data[7] is NaN"),
        (spoiled(f64::INFINITY), Argument, "y of data[7] is inf"),
        (spoiled(1e300), Limit, "y of data[7]"),
        (Points { values: vec![0.0; 8], dimension: 4 }, Argument, "dimension is 4"),
        (Points { values: vec![0.0; 8], dimension: 0 }, Argument, "dimension is 0"),
        (Points { values: vec![0.0; 7], dimension: 2 }, Argument, "not a multiple"),
        (Points { values: Vec::new(), dimension: 2 }, Degenerate, "0 point"),
        (Points::of([[1.0, 2.0]]), Degenerate, "1 point"),
        (Points::of([[1.0, 2.0]; 5]), Degenerate, "all equal"),
    ] {
        assert_refused(&data, &Default::default(), kind, words);
    }
}

#[test]
fn bad_values_and_combinations() {
    let corner = [Corner { index: 9 }];
    for (options, kind, words) in [
        (options!(point_count: 1), Argument, "point_count is 1"),
        (options!(point_count: 21), Degenerate, "20 distinct"),
        (options!(point_count: 257), Limit, "limit on this Bézier base is 256"),
        (options!(point_count: usize::MAX, degree: 3), Limit, "100000"),
        (options!(point_count: 3, degree: 3), Argument, "at least 4"),
        (options!(point_count: 6, constraints: &corner[..]), Argument, "at least 7"),
        (options!(point_count: 9, mu: u32::MAX), Limit, "limit"),
        (options!(tolerance: -1.0), Argument, "tolerance"),
        (options!(tolerance: f64::NAN), Argument, "tolerance"),
        (options!(gamma: 0.0), Argument, "gamma"),
        (options!(gamma: 1.5), Argument, "gamma"),
        (options!(gamma: f64::NAN), Argument, "gamma"),
        (options!(smoothing: -1.0), Argument, "smoothing"),
        (options!(smoothing: f64::INFINITY), Argument, "smoothing"),
        (options!(corner_angle: 30.0), Argument, "radians"),
        (options!(degree: 0), Argument, "degree is 0"),
        (options!(degree: 26), Limit, "degree is 26"),
        (options!(mu: 0), Argument, "mu is 0"),
        (options!(max_iterations: 0), Argument, "max_iterations"),
        (options!(mu: 2, degree: 3), Unsupported, "mu is 2"),
        (options!(mu: 2, closed: true), Unsupported, "mu is 2"),
        (options!(local_gamma: true, gamma: 0.5), Argument, "local gamma"),
        (options!(local_gamma: true, method: FitMethod::Linear), Argument, "local gamma"),
    ] {
        assert_refused(&wave(20), &options, kind, words);
    }
}

#[test]
fn bad_weights_and_parameters() {
    let (data, t) = (wave(20), even(20));
    for value in [-0.1, f64::NAN, f64::INFINITY] {
        let mut values = t.clone();
        values[6] = value;
        let index = assert_refused(&data, &options!(weights: &values[..]), Argument, "weights[6]");
        assert_eq!(index, Some(6));
        assert_refused(&data, &options!(parameters: &values[..]), Argument, "parameters[6]");
    }
    let (falling, zeros) = (t.iter().rev().copied().collect::<Vec<_>>(), [0.0; 20]);
    for (options, kind, words) in [
        (options!(parameters: &falling[..]), Argument, "below"),
        (options!(parameters: &t[1..]), Argument, "19 values for 20"),
        (options!(weights: &t[1..]), Argument, "19 values for 20"),
        (options!(parameters: &zeros[..]), Degenerate, "1 distinct parameter"),
        (options!(weights: &zeros[..]), Degenerate, "0 point"),
    ] {
        assert_refused(&data, &options, kind, words);
    }
}

#[test]
fn bad_constraints() {
    let (data, index, tangent) = (wave(20), 5, [1.0, 0.0, 0.0]);
    for (constraint, kind, words) in [
        (Point { index: 20 }, Argument, "constraints[1].index is 20"),
        (Tangent { index, tangent: [0.0; 3] }, Argument, "constraints[1].tangent is zero"),
        (Tangent { index, tangent: [f64::NAN, 0.0, 0.0] }, Argument, "not finite"),
        (Tangent { index, tangent: [1.0, 0.0, 1.0] }, Argument, "2 dimension"),
        (Curvature { index, tangent, curvature: [1.0, 1.0, 0.0] }, Argument, "perpendicular"),
        (Curvature { index, tangent, curvature: [0.0, 1e200, 0.0] }, Limit, "curvature"),
    ] {
        let constraints = [Point { index: 2 }, constraint];
        let options = options!(constraints: &constraints[..]);
        assert_eq!(assert_refused(&data, &options, kind, words), Some(1));
    }
    let many = vec![Point { index }; MAX_FIT_CONSTRAINTS + 1];
    assert_refused(&data, &options!(constraints: &many[..]), Limit, "constraint_count");
}
