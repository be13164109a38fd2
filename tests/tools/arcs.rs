//! Exact lines and arcs, and curves as chains of them.

use std::f64::consts::PI;

use fastrand::Rng;
use proxcurve::{Curve, ErrorKind, Segment};

use super::samples::*;
use crate::common::{assert_close, assert_refused, distance, for_seeds};

/// From its ends and its bulge alone.
fn along(segment: &Segment, fraction: f64) -> Point {
    let (half, [x, y, _]) = (2.0 * segment.bulge.atan(), minus(segment.end, segment.start));
    let reach = if half == 0.0 { fraction } else { (fraction * half).sin() / half.sin() };
    let (sine, cosine) = ((fraction - 1.0) * half).sin_cos();
    [
        segment.start[0] + reach * (x * cosine - y * sine),
        segment.start[1] + reach * (x * sine + y * cosine),
        0.0,
    ]
}

fn kink(before: &Segment, after: &Segment) -> f64 {
    let heading = |own: &Segment, sign: f64| {
        let [x, y, _] = minus(own.end, own.start);
        y.atan2(x) + sign * 2.0 * own.bulge.atan()
    };
    ((heading(after, -1.0) - heading(before, 1.0)) / 2.0).sin().abs() * 2.0
}

/// Lines and arcs in turn, each tangent to the last, with their bulges.
fn profile(rng: &mut Rng) -> (Vec<Curve>, Vec<f64>) {
    let (mut point, mut heading, mut all) = ([0.0; 2], rng.f64(), Vec::new());
    for k in 0..rng.usize(3..8) {
        let turn = if k % 2 == 0 {
            0.0
        } else {
            (0.6 + 2.0 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 }
        };
        let (chord, start) = (5.0 + 20.0 * rng.f64(), point);
        let step = |length: f64, angle: f64| {
            [start[0] + length * angle.cos(), start[1] + length * angle.sin()]
        };
        point = step(chord, heading + turn / 2.0);
        let middle = step(chord / 2.0 / (turn / 4.0).cos(), heading + turn / 4.0);
        let curve = if turn == 0.0 {
            Curve::line(&[start, point].concat(), 2)
        } else {
            Curve::arc(&[start, middle, point].concat(), 2)
        };
        all.push((curve.unwrap(), (turn / 4.0).tan()));
        heading += turn;
    }
    all.into_iter().unzip()
}

#[test]
fn arcs_and_circles_are_exact() {
    let arc = Curve::arc(&[5.0, 0.0, -4.0, 3.0, 0.0, -5.0], 2).unwrap();
    let circle = Curve::circle(&[0.0; 3], 5.0, Some([1.0, 2.0, 2.0])).unwrap();
    for (curve, turn) in [(&arc, 1.5 * PI), (&circle, 2.0 * PI)] {
        assert!(
            dense(curve, 1e-3).iter().all(|point| (distance(point, &[0.0; 3]) - 5.0).abs() < 1e-13)
        );
        assert!((curve.length(None, None).unwrap() - 5.0 * turn).abs() < 1e-8);
    }
    assert!(dense(&circle, 1e-3).iter().all(|&point| dot(point, [1.0, 2.0, 2.0]).abs() < 1e-13));
    assert_refused(
        Curve::arc(&[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], 2),
        ErrorKind::Degenerate,
        None,
        "line",
    );
}

#[test]
fn any_plane_curve_is_followed_both_ways() {
    for_seeds(60, |rng| {
        let (curve, tolerance) = curve_and_tolerance(rng, 2);
        let made = curve.to_arcs(&within(tolerance)).unwrap();
        let drawn: Vec<_> = made
            .segments
            .iter()
            .map(|own| traced(&|t| along(own, t), &[0.0, 1.0], 0.01 * tolerance))
            .collect();
        assert_near(&[curve], &drawn, made.deviation, tolerance);
        assert_near(&[made.curve], &drawn, 0.0, tolerance);
        assert!(made.segments.windows(2).all(|own| own[0].end == own[1].start));
    });
}

#[test]
fn along_a_smooth_curve_they_are_tangent() {
    for_seeds(10, |rng| {
        let points: Vec<f64> = (0..8).flat_map(|k| [f64::from(k), 2.0 * rng.f64()]).collect();
        let made = Curve::new_bspline(&points, 2, 3, None).unwrap().to_arcs(&within(1e-3)).unwrap();
        assert!(made.segments.windows(2).all(|own| kink(&own[0], &own[1]) < 1e-6));
    });
}

#[test]
fn a_flattened_circle_is_one_again_unless_its_chords_are_too_far_from_it() {
    let corners = (0..32)
        .map(|k| (f64::from(k) * PI / 16.0).sin_cos())
        .flat_map(|(y, x)| [10.0 * x, 10.0 * y]);
    let flattened = polygon(&corners.collect::<Vec<_>>());
    let counts =
        [0.06, 0.01].map(|tolerance| flattened.to_arcs(&within(tolerance)).unwrap().segments.len());
    assert!(counts[0] <= 3 && counts[1] == 32, "{counts:?}");
}

#[test]
fn a_profile_comes_back_exactly_and_also_from_a_spline_of_it() {
    for_seeds(12, |rng| {
        let (chain, bulges) = profile(rng);
        for (spline, tolerance, slack) in [(1e-8, 1e-3, 1e-5), (2e-3, 1e-2, 0.02)] {
            let whole = &Curve::refit(&chain, &within(spline)).unwrap().curves[0];
            let found: Vec<f64> = whole
                .to_arcs(&within(tolerance))
                .unwrap()
                .segments
                .iter()
                .map(|own| own.bulge)
                .collect();
            assert_close(&found, &bulges, slack);
            assert!(found.iter().step_by(2).all(|&bulge| bulge == 0.0));
        }
    });
}
