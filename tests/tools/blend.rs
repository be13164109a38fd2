//! Blending, extending and trimming.

use fastrand::Rng;
use proxcurve::{Base, Continuation, Curve, End, ErrorKind};

use super::samples::*;
use crate::common::{assert_close, assert_refused, distance, evaluate, for_seeds, random_values};

/// The point and its first three derivatives by length, going the way of `sign`.
fn by_length(curve: &Curve, t: f64, sign: f64) -> [Point; 4] {
    let jet = evaluate(curve, &[t], 3);
    let [point, a, b, c] =
        [0, 1, 2, 3].map(|k| [0, 1, 2].map(|axis| jet[3 * k + axis] * sign.powi(k as i32)));
    let speed = dot(a, a).sqrt();
    let gain = dot(a, b) / speed;
    let jerk = (dot(b, b) + dot(a, c) - gain * gain) / speed;
    let first = a.map(|x| x / speed);
    let second = [0, 1, 2].map(|k| (b[k] - gain * first[k]) / speed.powi(2));
    let third = [0, 1, 2]
        .map(|k| (c[k] - 3.0 * speed * gain * second[k] - jerk * first[k]) / speed.powi(3));
    [point, first, second, third]
}

/// From about x = `start` to 4 further.
fn gentle(rng: &mut Rng, start: f64) -> Curve {
    let mut points = random_values(rng, 15);
    points.iter_mut().step_by(3).zip(0..).for_each(|(x, k)| *x = 0.3 * *x + start + f64::from(k));
    let mut curve = Curve::new(&points, 3).unwrap();
    curve.set_gamma(0.3 + 0.7 * rng.f64()).unwrap();
    curve
}

#[test]
fn a_blend_goes_on_from_both_curves_to_its_order() {
    for_seeds(30, |rng| {
        let (first, mut second, order) = (gentle(rng, 0.0), gentle(rng, 7.0), rng.usize(1..=3));
        let (end, t, sign) =
            if rng.bool() { (End::Start, 0.0, 1.0) } else { (End::Finish, 1.0, -1.0) };
        if end == End::Finish {
            second.reverse().unwrap();
        }
        let blend = first.blend(End::Finish, &second, end, order, 0.5 + rng.f64()).unwrap();
        assert_eq!(blend.degree(), 2 * order + 1);
        for (own, other) in [(0.0, by_length(&first, 1.0, 1.0)), (1.0, by_length(&second, t, sign))]
        {
            assert_close(
                by_length(&blend, own, 1.0)[..=order].as_flattened(),
                other[..=order].as_flattened(),
                1e-8,
            );
        }
    });
}

#[test]
fn a_blend_of_two_arcs_of_a_circle_keeps_to_it() {
    let arc = |points: [f64; 6]| Curve::arc(&points, 2).unwrap();
    let (first, second) =
        (arc([0.0, -5.0, 3.0, -4.0, 5.0, 0.0]), arc([0.0, 5.0, -3.0, 4.0, -5.0, 0.0]));
    for order in 1..=3 {
        let blend = first.blend(End::Finish, &second, End::Start, order, 1.0).unwrap();
        assert!(
            dense(&blend, 1e-4).iter().all(|point| (distance(point, &[0.0; 3]) - 5.0).abs() < 0.1)
        );
    }
    assert_refused(
        first.blend(End::Finish, &first, End::Finish, 2, 1.0),
        ErrorKind::Degenerate,
        None,
        "ends meet",
    );
}

#[test]
fn lines_that_overlap_have_no_blend() {
    let [first, second] =
        [[0.0, 0.0, 10.0, 0.0], [5.0, 0.0, 15.0, 0.0]].map(|own| Curve::line(&own, 2).unwrap());
    assert_refused(
        first.blend(End::Finish, &second, End::Start, 2, 1.0),
        ErrorKind::Degenerate,
        None,
        "turn back",
    );
}

#[test]
fn a_part_of_any_curve_has_its_points_at_its_parameters() {
    for_seeds(40, |rng| {
        let (curve, tolerance) = curve_and_tolerance(rng, 3);
        let at =
            |fraction: f64| curve.domain().0 + fraction * (curve.domain().1 - curve.domain().0);
        let (from, to) = (0.4 * rng.f64(), 0.5 + 0.5 * rng.f64());
        let made = curve.part(at(from), at(to), &within(tolerance)).unwrap();
        assert!(made.bspline.domain() == (at(from), at(to)) && made.deviation <= tolerance);
        for t in (0..500).map(|k| at(from + (to - from) * f64::from(k) / 500.0)) {
            assert!(
                distance(&curve.point(t).unwrap(), &made.bspline.point(t).unwrap())
                    <= made.deviation + 1e-12
            );
        }
    });
}

#[test]
fn any_open_curve_gets_longer_along_its_tangents() {
    for_seeds(40, |rng| {
        let (curve, tolerance) = curve_and_tolerance(rng, 3);
        let made = curve.extend([0.2, 0.3], Continuation::Straight, &within(tolerance));
        if curve.base() == Base::Periodic {
            return assert_refused(made, ErrorKind::Unsupported, None, "no ends");
        }
        let (made, mut truth) = (made.unwrap(), vec![dense(&curve, 0.01 * tolerance)]);
        for (t, reach) in [(curve.domain().0, -0.2), (curve.domain().1, 0.3)] {
            let frame = curve.frame(t).unwrap();
            truth.push(vec![
                frame.point,
                [0, 1, 2].map(|k| frame.point[k] + reach * frame.tangent[k]),
            ]);
        }
        assert_near(&[made.bspline], &truth, made.deviation, tolerance);
    });
}

#[test]
fn an_arc_goes_on_round_its_circle() {
    let arc = Curve::arc(&[5.0, 0.0, 3.0, 4.0, 0.0, 5.0], 2).unwrap();
    let longer = arc.extend([3.0, 12.0], Continuation::Arc, &within(1e-6)).unwrap().bspline;
    assert!(
        dense(&longer, 1e-3).iter().all(|point| (distance(point, &[0.0; 3]) - 5.0).abs() < 1e-9)
    );
    assert!(
        (longer.length(None, None).unwrap() - arc.length(None, None).unwrap() - 15.0).abs() < 1e-7
    );
    assert_refused(
        arc.extend([40.0, 0.0], Continuation::Arc, &within(1e-6)),
        ErrorKind::Degenerate,
        None,
        "more than once",
    );
}
