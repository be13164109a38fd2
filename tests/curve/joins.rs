//! `set_end` keeps the other end, and adds the control points that this takes.

use std::cell::RefCell;
use std::collections::BTreeSet;

use crate::common::{
    assert_close, assert_refused, distance, evaluate, even_parameters, for_seeds, random_curve,
    random_values,
};
use proxcurve::{Base, Curve, End, ErrorKind, MIN_FOOTPOINT_GAP};

const ARCH: [f64; 8] = [0.0, 0.0, 1.0, 3.0, 3.0, 3.0, 4.0, 0.0];
const SEQUENCES: [[End; 2]; 2] = [[End::Start, End::Finish], [End::Finish, End::Start]];

fn jet(curve: &Curve, end: End, order: usize) -> Vec<f64> {
    let (start, finish) = curve.domain();
    evaluate(curve, &[if end == End::Start { start } else { finish }], order)
}

/// Each derivative is right to the rounding of the sum that gives it.
#[track_caller]
fn assert_jet(curve: &Curve, end: End, wanted: &[f64]) {
    let (dimension, (start, finish)) = (curve.dimension(), curve.domain());
    let order = wanted.len() / dimension - 1;
    let reach = curve.points().iter().fold(1.0f64, |most, x| most.max(x.abs()));
    let t = if end == End::Start { start } else { finish };
    let rows = crate::common::blending(curve, &[t], order);
    let reached = jet(curve, end, order);
    for (k, row) in rows.chunks(curve.point_count()).enumerate() {
        let terms = reach * row.iter().map(|fraction| fraction.abs()).sum::<f64>();
        let part = k * dimension..(k + 1) * dimension;
        assert_close(&reached[part.clone()], &wanted[part], 1e-12 * terms.max(1.0));
    }
}

/// What the manual says is refused.
fn is_refused(curve: &Curve, end: End, order: usize) -> bool {
    let (knots, degree) = (curve.distinct_knots().unwrap(), curve.degree());
    let mut gammas = curve.gammas().unwrap();
    if end == End::Finish {
        gammas.reverse();
    }
    let has_extra_points = curve.base() == Base::Bezier && degree + 1 != curve.point_count();
    curve.base() == Base::Periodic
        || knots[0].1.min(knots[knots.len() - 1].1) <= degree
        || order > degree
        || order > 1 && (has_extra_points || gammas[1..order].contains(&0.0))
}

fn kind(curve: &Curve) -> &'static str {
    let gammas = curve.gammas().unwrap();
    match (curve.base() == Base::Bezier, curve.is_plain(), curve.is_rational()) {
        _ if curve.inserted_count() > 0 => "inserted",
        _ if curve.refinement().is_some() => "refined",
        _ if curve.mu() > 1 => "mu",
        (true, true, false) => "Bézier",
        (true, true, true) => "rational Bézier",
        (false, true, false) => "B-spline",
        (false, true, true) => "NURBS",
        (_, false, true) => "gamma and weights",
        _ if gammas.iter().any(|&gamma| gamma != gammas[0]) => "local gamma",
        (true, false, false) => "P-Bézier",
        (false, false, false) => "P-B-spline",
    }
}

#[test]
fn no_call_spoils_the_other_end() {
    let grown = RefCell::new(BTreeSet::new());
    for_seeds(3000, |rng| {
        let dimension = rng.usize(1..=3);
        let original = random_curve(rng, dimension);
        for (orders, ends) in (0..25).flat_map(|i| SEQUENCES.map(|ends| ([i / 5, i % 5], ends))) {
            let (mut curve, mut earlier) = (original.clone(), None::<Vec<f64>>);
            for (order, end, other) in
                [(orders[0], ends[0], ends[1]), (orders[1], ends[1], ends[0])]
            {
                let (before, wanted) = (curve.clone(), random_values(rng, dimension * (order + 1)));
                let outcome = curve.set_end(end, order, &wanted);
                assert_eq!(outcome.is_err(), is_refused(&before, end, order), "{outcome:?}");
                if outcome.is_err() {
                    assert_eq!(curve.points(), before.points());
                    continue;
                }
                assert_jet(&curve, end, &wanted);
                assert_jet(&curve, other, &jet(&before, other, order));
                if let Some(earlier) = earlier.replace(wanted) {
                    assert_jet(&curve, other, &earlier);
                }
                assert_eq!((curve.base(), curve.domain()), (before.base(), before.domain()));
                if before.mu() == 1 && before.refinement().is_none() {
                    assert_eq!(curve.point_count(), before.point_count().max(2 * (order + 1)));
                }
                if curve.point_count() > before.point_count() {
                    grown.borrow_mut().insert(kind(&before));
                }
            }
        }
    });
    assert_eq!(grown.borrow().len(), 11, "{grown:?}");
}

#[test]
fn an_end_that_has_its_derivatives_and_room_stays() {
    for_seeds(1000, |rng| {
        let original = random_curve(rng, 2);
        let order = rng.usize(0..=2).min(original.point_count() / 2 - 1);
        let (mut curve, end) = (original.clone(), SEQUENCES[0][rng.usize(0..2)]);
        if curve.set_end(end, order, &jet(&original, end, order)).is_ok() {
            assert_close(curve.points(), original.points(), 1e-12);
        }
    });
}

#[test]
fn an_end_that_was_right_already_is_kept_too() {
    let mut curve = Curve::new(&ARCH, 2).unwrap();
    let start = jet(&curve, End::Start, 2);
    curve.set_end(End::Start, 2, &start).unwrap();
    curve.set_end(End::Finish, 1, &[9.0, 1.0, 0.0, -4.0]).unwrap();
    assert_jet(&curve, End::Start, &start);
}

#[test]
fn added_points_keep_the_shape() {
    // A nudge adds the points, and moves the curve by little more than itself.
    let change = |original: &Curve, order: usize| {
        let (mut curve, mut wanted) = (original.clone(), jet(original, End::Start, order));
        wanted[0] += 1e-9;
        curve.set_end(End::Start, order, &wanted).unwrap();
        assert!(curve.point_count() > original.point_count());
        let [old, new] = [original, &curve].map(|one| evaluate(one, &even_parameters(one, 101), 0));
        let gaps = old.chunks(2).zip(new.chunks(2)).map(|(a, b)| distance(a, b));
        (gaps.fold(0.0, f64::max), curve)
    };
    let with = |points: &[f64], set: &dyn Fn(&mut Curve) -> proxcurve::Result<()>| {
        let mut curve = Curve::new(points, 2).unwrap();
        set(&mut curve).unwrap();
        curve
    };
    let weighted = with(&ARCH, &|curve| curve.set_weights(Some(&[1.0, 3.0, 0.5, 2.0])));
    for (curve, order) in [
        (with(&ARCH[..4], &|_| Ok(())), 1),
        (with(&ARCH, &|_| Ok(())), 3),
        (weighted, 2),
        (with(&ARCH, &|curve| curve.insert_knot(0.3, 1)), 3),
        (with(&ARCH[..6], &|curve| curve.set_gamma(0.3).and(curve.set_mu(3))), 1),
        (with(&ARCH[..6], &|curve| curve.set_refinement(0.7, 1)), 1),
        (
            with(&ARCH[..4], &|curve| {
                curve.insert_on_chord(0.3).and(curve.set_points(1, &[2.0, 0.0]))
            }),
            1,
        ),
    ] {
        assert!(change(&curve, order).0 < 2e-9, "{}", kind(&curve));
    }
    for (gamma, most) in [(0.9, 0.03), (0.5, 0.1), (0.1, 0.2)] {
        let (gap, curve) = change(&with(&ARCH, &|curve| curve.set_gamma(gamma)), 2);
        assert!(gap < most, "{gap} at gamma {gamma}");
        assert_eq!(curve.gammas().unwrap(), [curve.gamma(); 6]);
    }
}

#[test]
fn a_curve_that_has_no_room_stays_as_it_was() {
    let mut curve = Curve::new(&ARCH, 2).unwrap();
    curve.set_gamma(0.5).unwrap();
    curve.set_footpoints(Some(&[0.0, MIN_FOOTPOINT_GAP, 0.5, 1.0])).unwrap();
    let before = curve.to_json().unwrap();
    let outcome = curve.set_end(End::Finish, 2, &[1.0; 6]);
    assert_refused(outcome, ErrorKind::Argument, Some(1), "to keep the other end: footpoints[1]");
    assert_eq!(curve.to_json().unwrap(), before);
}
