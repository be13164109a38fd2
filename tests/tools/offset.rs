//! Offsets of plane curves, against their definition.

use std::f64::consts::{PI, TAU};

use proxcurve::{Curve, ErrorKind};

use super::samples::*;
use crate::common::{assert_refused, distance, even_parameters, for_seeds};

fn winds_round(ring: &[Point], point: Point) -> bool {
    let turn = |own: &[Point]| {
        let [a, b] = [own[0], own[1]].map(|end| minus(end, point));
        (a[0] * b[1] - a[1] * b[0]).atan2(dot(a, b))
    };
    ring.windows(2).map(turn).sum::<f64>().abs() > PI
}

fn lengths(curve: &Curve, by: f64, sharp: bool) -> Vec<f64> {
    let mut options = within(1e-6);
    options.sharp = sharp;
    curve
        .offset(by, &options)
        .unwrap()
        .curves
        .iter()
        .map(|own| own.length(None, None).unwrap())
        .collect()
}

#[test]
fn it_is_all_at_the_distance_and_holds_all_that_is_there() {
    for_seeds(50, |rng| {
        let (curve, tolerance) = curve_and_tolerance(rng, 2);
        let by = (0.02 + 0.2 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 };
        let made = curve.offset(by, &within(tolerance)).unwrap();
        let points = dense(&curve, 0.01 * tolerance);
        let closed = distance(&points[0], &points[points.len() - 1]) < 1e-9;
        let own: Vec<_> = made.curves.iter().map(|own| dense(own, 0.01 * tolerance)).collect();
        let (given, found) = (Lines::new(std::slice::from_ref(&points)), Lines::new(&own));
        assert!(made.deviation <= tolerance);
        for &point in own.iter().flatten() {
            let error = (given.distance(point) - by.abs()).abs();
            assert!(
                error <= made.deviation + 0.02 * tolerance,
                "{error} at {point:?}, for {} {tolerance} {by} {}",
                made.deviation,
                curve.to_json().unwrap()
            );
        }
        for t in even_parameters(&curve, 97) {
            let Ok(frame) = curve.frame(t) else { continue };
            let ([x, y, _], [along_x, along_y, _]) = (frame.point, frame.tangent);
            for side in [by, -by].into_iter().take(1 + usize::from(closed)) {
                let at = |reach: f64| [x - reach * along_y, y + reach * along_x, 0.0];
                // A gap that is narrower than the tolerance may be closed.
                let further = side + tolerance.copysign(side) / 2.0;
                let is_free = given.distance(at(further)) > further.abs() - 0.02 * tolerance;
                if is_free && (!closed || winds_round(&points, at(side)) == (by < 0.0)) {
                    assert!(found.distance(at(side)) <= 1.02 * tolerance, "at {t}");
                }
            }
        }
    });
}

#[test]
fn corners_are_round_or_sharp_and_a_circle_stays_one() {
    let mut square = polygon(&[0.0, 0.0, 4.0, 0.0, 4.0, 4.0, 0.0, 4.0]);
    for _ in 0..2 {
        assert!((lengths(&square, 1.0, false)[0] - 16.0 - TAU).abs() < 1e-8);
        assert!((lengths(&square, 1.0, true)[0] - 24.0).abs() < 1e-8);
        assert!(lengths(&square, -2.1, false).is_empty());
        square.reverse().unwrap();
    }
    let circle = Curve::circle(&[1.0, 2.0, 3.0], 5.0, Some([1.0, 1.0, 1.0])).unwrap();
    assert!((lengths(&circle, -2.0, false)[0] - 3.0 * TAU).abs() < 1e-8);
}

#[test]
fn a_waist_falls_apart() {
    let waisted = polygon(&[0.0, 0.0, 10.0, 4.0, 20.0, 0.0, 20.0, 10.0, 10.0, 6.0, 0.0, 10.0]);
    assert_eq!([-0.9, -1.1].map(|by| lengths(&waisted, by, false).len()), [1, 2]);
}

#[test]
fn a_path_that_retraces_itself_has_one_offset() {
    let path =
        Curve::new_bspline(&[0.0, 0.0, 10.0, 0.0, 0.0, 0.0, -5.0, -5.0], 2, 1, None).unwrap();
    assert_eq!(lengths(&path, 1.0, false).len(), 1);
}

#[test]
fn a_curve_in_no_plane_is_refused() {
    let twisted =
        Curve::new(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 1.0, 1.0], 3).unwrap();
    assert_refused(twisted.offset(0.1, &within(1e-3)), ErrorKind::Degenerate, None, "no plane");
}
