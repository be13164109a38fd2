//! Elevation, knot insertion, trimming and splitting keep the shape; `set_end` makes joins.

use crate::common::{
    assert_close, evaluate, even_parameters, for_seeds, random_curve, random_plain_curve,
    random_values,
};
use fastrand::Rng;
use proxcurve::{Base, Curve, End, ErrorKind};

const ARCH: [f64; 8] = [0.0, 0.0, 1.0, 3.0, 3.0, 3.0, 4.0, 0.0];

fn plain_curve(rng: &mut Rng) -> Curve {
    let dimension = rng.usize(1..=3);
    let mut curve = random_plain_curve(rng, dimension);
    if rng.bool() {
        let weights: Vec<f64> = (0..curve.point_count()).map(|_| 0.2 + 5.0 * rng.f64()).collect();
        curve.set_weights(Some(&weights)).unwrap();
    }
    curve
}

/// `part`, over its domain, is `whole` from `start` to `end`.
#[track_caller]
fn assert_is_part(part: &Curve, whole: &Curve, (start, end): (f64, f64)) {
    let on_whole: Vec<f64> =
        (0..=40).map(|i| start + (end - start) * f64::from(i) / 40.0).collect();
    assert_close(
        &evaluate(part, &even_parameters(part, 41), 0),
        &evaluate(whole, &on_whole, 0),
        1e-12,
    );
}

#[test]
fn elevation_keeps_shape_base_and_continuity() {
    for_seeds(400, |rng| {
        let curve = plain_curve(rng);
        let (mut higher, degree) = (curve.clone(), curve.degree() + rng.usize(0..=12));
        higher.elevate(degree).unwrap();
        assert_eq!(
            (higher.degree(), higher.base(), higher.domain()),
            (degree, curve.base(), curve.domain())
        );
        assert_eq!(higher.continuity(), curve.continuity());
        assert_is_part(&higher, &curve, curve.domain());
    });
}

#[test]
fn elevation_follows_forrests_equations_and_reaches_the_limit() {
    let arch = Curve::new(&ARCH, 2).unwrap();
    let mut curve = arch.clone();
    curve.elevate(4).unwrap();
    assert_eq!(curve.points(), [0.0, 0.0, 0.75, 2.25, 2.0, 3.0, 3.25, 2.25, 4.0, 0.0]);
    curve.elevate(2000).unwrap();
    assert_is_part(&curve, &arch, (0.0, 1.0));
    assert_is_part(&curve.trim(0.25, 0.6).unwrap(), &arch, (0.25, 0.6));
}

#[test]
fn a_degree_one_spline_keeps_its_shape_whatever_gamma_it_ignored() {
    let mut polyline = Curve::new_bspline(&ARCH, 2, 1, None).unwrap();
    polyline.set_gamma(0.3).unwrap();
    let mut cubic = polyline.clone();
    cubic.elevate(3).unwrap();
    assert_is_part(&cubic, &polyline, (0.0, 1.0));
}

#[test]
fn knot_insertion_keeps_the_shape_up_to_the_degree() {
    for_seeds(400, |rng| {
        let curve = plain_curve(rng);
        let (breaks, (start, end)) = (curve.breaks(usize::MAX).unwrap(), curve.domain());
        let old_knots =
            if curve.base() == Base::Periodic { &breaks[..] } else { &breaks[1..breaks.len() - 1] };
        let t = rng
            .choice(old_knots)
            .filter(|_| rng.bool())
            .copied()
            .unwrap_or(start + (end - start) * rng.f64());
        let multiplicity = |curve: &Curve| {
            curve.distinct_knots().unwrap().iter().find(|knot| knot.0 == t).map_or(0, |knot| knot.1)
        };
        let (mut finer, room) = (curve.clone(), curve.degree() - multiplicity(&curve));
        assert_eq!(finer.insert_knot(t, room + 1).unwrap_err().kind(), ErrorKind::Argument);
        let times = rng.usize(0..=room);
        finer.insert_knot(t, times).unwrap();
        assert_eq!(
            (finer.point_count(), multiplicity(&finer)),
            (curve.point_count() + times, multiplicity(&curve) + times)
        );
        assert_is_part(&finer, &curve, curve.domain());
    });
}

#[test]
fn parts_follow_the_whole() {
    for_seeds(400, |rng| {
        let curve = plain_curve(rng);
        let (low, high) = curve.domain();
        let at = |fraction: f64| low + (high - low) * fraction;
        let from =
            if curve.base() == Base::Periodic { 6.0 * rng.f64() - 3.0 } else { 0.5 * rng.f64() };
        let range = (
            at(from),
            at(from
                + if curve.base() == Base::Periodic && rng.bool() { 1.0 } else { 0.5 * rng.f64() }),
        );
        let part = curve.trim(range.0, range.1).unwrap();
        assert_eq!(part.domain(), if curve.base() == Base::Bezier { (0.0, 1.0) } else { range });
        assert_is_part(&part, &curve, range);

        let t = at(rng.f64());
        let (before, after) = curve.split(t).unwrap();
        assert_is_part(&before, &curve, (low, t));
        assert_is_part(&after, &curve, (t, high));
        assert!(before.points().ends_with(&after.points()[..curve.dimension()]));
    });
}

#[test]
fn a_whole_period_keeps_its_parameters_however_its_length_rounds() {
    let closed = Curve::new_periodic(&ARCH, 2, 2, Some(&[0.0, 0.1, 0.3, 0.4, 0.7])).unwrap();
    for step in -200..200 {
        let start = f64::from(step) * 0.037;
        for end in [start + 0.7, (start + 0.7).next_up()] {
            let part = closed.trim(start, end).unwrap();
            assert_eq!(part.domain(), (start, end));
            assert_is_part(&part, &closed, (start, end));
        }
    }
    assert_eq!(closed.trim(0.0, 0.7 + 1e-10).unwrap().domain(), (0.0, 0.7));
}

#[test]
fn extension_continues_the_polynomial() {
    // (t, t²)
    let parabola = Curve::new(&[0.0, 0.0, 0.5, 0.0, 1.0, 1.0], 2).unwrap();
    for (a, b) in [(-1.0, 3.0), (1.0, 2.0), (-2.0, 0.0), (5.0, 6.0), (0.0, 1.0)] {
        assert_close(
            parabola.trim(a, b).unwrap().points(),
            &[a, a * a, (a + b) / 2.0, a * b, b, b * b],
            1e-13,
        );
    }
    let mut arc = Curve::new(&[1.0, 0.0, 1.0, 1.0, 0.0, 1.0], 2).unwrap();
    arc.set_weights(Some(&[1.0, 0.5f64.sqrt(), 1.0])).unwrap();
    let [x, y, _] = arc.trim(-0.3, 1.2).unwrap().point(0.05).unwrap();
    assert!(y < 0.0 && (x.hypot(y) - 1.0).abs() < 1e-15);
    assert_eq!(arc.trim(-3.0, 4.0).unwrap_err().kind(), ErrorKind::Degenerate);
    assert_eq!(parabola.trim(-1e308, 1e308).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn refusals_leave_the_curve_alone() {
    let mut spline = Curve::new_bspline(&ARCH, 2, 2, None).unwrap();
    let mut near = Curve::new(&ARCH, 2).unwrap();
    near.set_gamma(0.5).unwrap();
    for (outcome, kind) in [
        (spline.elevate(1), ErrorKind::Argument),
        (spline.elevate(26), ErrorKind::Limit),
        (spline.insert_knot(1.0, 1), ErrorKind::Argument),
        (spline.insert_knot(f64::NAN, 1), ErrorKind::Argument),
        (spline.insert_knot(0.3, usize::MAX), ErrorKind::Argument),
        (spline.insert_knot(1e-300, 1), ErrorKind::Limit),
        (spline.trim(0.5, 0.5).map(drop), ErrorKind::Argument),
        (spline.trim(0.5, 1.5).map(drop), ErrorKind::Argument),
        (spline.trim(1.0, 1.0 + 1e-10).map(drop), ErrorKind::Argument),
        (spline.split(0.0).map(drop), ErrorKind::Argument),
        (
            Curve::new_periodic(&ARCH, 2, 2, None).unwrap().trim(0.5, 1.6).map(drop),
            ErrorKind::Argument,
        ),
        (near.elevate(5), ErrorKind::Unsupported),
        (near.insert_knot(0.5, 1), ErrorKind::Unsupported),
        (near.trim(0.0, 0.5).map(drop), ErrorKind::Unsupported),
        (near.split(0.5).map(drop), ErrorKind::Unsupported),
    ] {
        assert_eq!(outcome.unwrap_err().kind(), kind);
    }
    assert_eq!((spline.points(), near.points()), (&ARCH[..], &ARCH[..]));
}

#[test]
fn set_end_gives_the_derivatives_or_changes_nothing() {
    let joined = std::sync::atomic::AtomicUsize::new(0);
    for_seeds(1500, |rng| {
        let (original, order) = (random_curve(rng, 2), rng.usize(0..=3));
        let ((start, finish), wanted) = (original.domain(), random_values(rng, 2 * (order + 1)));
        let (end, t, other) =
            if rng.bool() { (End::Start, start, finish) } else { (End::Finish, finish, start) };
        let mut curve = original.clone();
        if curve.set_end(end, order, &wanted).is_err() {
            return assert_eq!(curve.points(), original.points());
        }
        let reach = curve.points().iter().fold(1.0f64, |most, x| most.max(x.abs()));
        assert_close(
            &evaluate(&curve, &[t], order),
            &wanted,
            1e-13 * reach * 30f64.powi(order as i32),
        );
        assert_close(&curve.point(other).unwrap(), &original.point(other).unwrap(), 1e-15 * reach);
        if original.point_count() >= 2 * (order + 1) {
            let moved =
                curve.points().chunks(2).zip(original.points().chunks(2)).filter(|(a, b)| a != b);
            assert_eq!((moved.count(), curve.point_count()), (order + 1, original.point_count()));
        } else {
            assert!(curve.point_count() >= 2 * (order + 1));
        }
        joined.fetch_add(usize::from(order > 1), std::sync::atomic::Ordering::Relaxed);
    });
    assert!(joined.into_inner() > 150);
}

#[test]
fn set_end_says_why_it_cannot() {
    let bezier = Curve::new(&[0.0, 1.0, 3.0, 2.0, 5.0, 4.0], 1).unwrap();
    let outcome = |order: usize, change: &dyn Fn(&mut Curve)| {
        let mut curve = bezier.clone();
        change(&mut curve);
        curve.set_end(End::Finish, order, &vec![1.0; order + 1]).map_err(|error| error.kind())
    };
    assert_eq!(outcome(4, &|_| ()), Ok(()));
    assert_eq!(outcome(5, &|_| ()), Ok(()));
    assert_eq!(outcome(6, &|_| ()), Err(ErrorKind::Argument));
    assert_eq!(outcome(1, &|curve| curve.set_gamma(0.0).unwrap()), Ok(()));
    assert_eq!(outcome(2, &|curve| curve.set_gamma(0.0).unwrap()), Err(ErrorKind::Degenerate));
    assert_eq!(
        outcome(2, &|curve| curve.set_gammas(&[0.0, 0.0, 0.0, 0.0, 0.5, 0.0]).unwrap()),
        Ok(())
    );
    assert_eq!(outcome(1, &|curve| curve.set_mu(2).unwrap()), Ok(()));
    assert_eq!(outcome(2, &|curve| curve.set_mu(2).unwrap()), Err(ErrorKind::Unsupported));
    assert_eq!(
        outcome(2, &|curve| assert_eq!(curve.insert_on_chord(0.1), Ok(1))),
        Err(ErrorKind::Unsupported)
    );
    assert_eq!(
        outcome(3, &|curve| *curve = Curve::new_bspline(bezier.points(), 1, 2, None).unwrap()),
        Err(ErrorKind::Argument)
    );
    assert_eq!(
        outcome(0, &|curve| *curve = Curve::new_periodic(bezier.points(), 1, 2, None).unwrap()),
        Err(ErrorKind::Unsupported)
    );
}
