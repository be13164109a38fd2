//! Bad arguments, and more work than one call takes on.

use proxcurve::{Curve, ErrorKind, Intersection, Result};

use super::judge::{bezier, polyline};

#[track_caller]
fn assert_refused(outcome: Result<Vec<Intersection>>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.message().contains(words), "{error:?}");
}

#[test]
fn bad_arguments_are_named() {
    let line = bezier(&[[0.0, 0.0], [1.0, 1.0]]);
    for tolerance in [-1.0, 0.0, f64::NAN, f64::INFINITY] {
        assert_refused(line.intersect(&line, Some(tolerance)), ErrorKind::Argument, "tolerance");
        assert_refused(line.intersect_self(Some(tolerance)), ErrorKind::Argument, "tolerance");
        assert_refused(
            line.intersect_plane(&[0.0; 2], &[1.0; 2], Some(tolerance)),
            ErrorKind::Argument,
            "tolerance",
        );
    }
    assert_refused(
        line.intersect(&bezier(&[[0.0; 3]; 2]), None),
        ErrorKind::Argument,
        "dimension 3",
    );
    let plane = |origin: &[f64], normal: &[f64]| line.intersect_plane(origin, normal, None);
    assert_refused(plane(&[0.0; 3], &[1.0; 2]), ErrorKind::Argument, "origin has 3");
    assert_refused(plane(&[0.0; 2], &[0.0; 2]), ErrorKind::Argument, "normal is zero");
    assert_refused(plane(&[0.0; 2], &[1.0, f64::NAN]), ErrorKind::Argument, "normal[1]");
    assert_refused(plane(&[0.0, 1e300], &[1.0; 2]), ErrorKind::Limit, "origin");
    for length in [5e-324, f64::MAX] {
        assert_eq!(plane(&[0.5; 2], &[length; 2]).unwrap().len(), 1);
    }
}

#[test]
fn millions_of_hits_are_refused() {
    let zigzag: Vec<[f64; 2]> =
        (0..1200).map(|i| [f64::from(i), f64::from(i % 2 * 1200)]).collect();
    let across: Vec<[f64; 2]> = zigzag.iter().map(|&[x, y]| [y, x]).collect();
    assert_refused(
        polyline(&zigzag).intersect(&polyline(&across), None),
        ErrorKind::Limit,
        "too many places",
    );
}

#[test]
fn a_curve_whose_arcs_would_fill_the_memory_is_refused_before_they_do() {
    let zigzag: Vec<f64> = (0..2_000_000).flat_map(|i| [i, i % 2]).map(f64::from).collect();
    let mut curve = Curve::new_bspline(&zigzag, 2, 3, None).unwrap();
    curve.set_gamma(1e-6).unwrap();
    let counted = allocation_counter::measure(|| {
        assert_refused(curve.intersect_self(None), ErrorKind::Limit, "too much detail");
    });
    assert!(counted.bytes_max < 500_000_000, "{}", counted.bytes_max);
}
