//! Refitting our curves, and approximating a host's.

use std::f64::consts::TAU;

use proxcurve::{Base, BsplineOptions, Curve, ErrorKind, Source};

use super::samples::*;
use crate::common::{assert_close, assert_refused, for_seeds, random_values};

struct Function<F>(F, [f64; 2]);

impl<F: Fn(f64) -> Result<Point, String>> Source for Function<F> {
    fn dimension(&self) -> usize {
        3
    }

    fn breaks(&self) -> &[f64] {
        &self.1
    }

    fn point(&self, t: f64) -> Result<Point, String> {
        self.0(t)
    }
}

#[test]
fn any_curve_is_followed_both_ways() {
    for_seeds(40, |rng| {
        let dimension = rng.usize(2..=3);
        let (curve, tolerance) = curve_and_tolerance(rng, dimension);
        let made = Curve::refit(&[&curve], &within(tolerance)).unwrap();
        assert!(made.curves[0].is_plain());
        assert_near(&made.curves, &[dense(&curve, 0.01 * tolerance)], made.deviation, tolerance);
    });
}

#[test]
fn it_keeps_ends_and_tangents_with_at_most_seven_tenths_of_an_exports_points() {
    for_seeds(9, |rng| {
        let count = rng.usize(5..9);
        let mut curve = Curve::new(&random_values(rng, 2 * count), 2).unwrap();
        curve.set_gamma(0.02 + 0.4 * rng.f64()).unwrap();
        let mut export = BsplineOptions::default();
        export.tolerance = Some(10.0_f64.powi(-rng.i32(3..=6)));
        let light = &Curve::refit(&[&curve], &within(export.tolerance.unwrap())).unwrap().curves[0];
        let heavy = curve.to_bspline(None, &export).unwrap().bspline;
        assert!(10 * light.point_count() <= 7 * heavy.point_count());
        for (old, new) in [(0.0, light.domain().0), (1.0, light.domain().1)] {
            assert_eq!(curve.point(old).unwrap(), light.point(new).unwrap());
            assert_close(
                &curve.frame(old).unwrap().tangent,
                &light.frame(new).unwrap().tangent,
                1e-7,
            );
        }
    });
}

#[test]
fn a_chain_in_any_direction_keeps_its_corners_and_loses_its_smooth_joints() {
    let mut bend = Curve::new(&[0.0, 5.0, 5.0, 5.0, 5.0, 0.0], 2).unwrap();
    bend.set_gamma(0.5).unwrap();
    let chain = [
        bend,
        Curve::arc(&[0.0, 5.0, -3.0, 4.0, -5.0, 0.0], 2).unwrap(),
        Curve::line(&[9.0, -4.0, -5.0, 0.0], 2).unwrap(),
    ];
    let truth = chain.each_ref().map(|curve| dense(curve, 1e-5));
    let mut options = within(1e-3);
    let made = Curve::refit(&chain, &options).unwrap();
    assert_near(&made.curves, &truth, made.deviation, 1e-3);
    let corners = made.curves[0].breaks(1).unwrap();
    assert_eq!(corners.len(), 3);
    assert_close(&made.curves[0].point(corners[1]).unwrap(), &[-5.0, 0.0, 0.0], 1e-12);

    options.proximity = true;
    let made = Curve::refit(&chain, &options).unwrap();
    assert!(made.curves.len() == 2 && made.curves.iter().all(|curve| curve.base() == Base::Bezier));
    assert_near(&made.curves, &truth, made.deviation, 1e-3);
    assert_refused(
        Curve::refit(&[&chain[0], &chain[2]], &options),
        ErrorKind::Degenerate,
        Some(1),
        "curves[1] is",
    );
}

#[test]
fn a_hosts_curve_is_followed_through_kinks_cusps_and_steep_ends() {
    type Shape<'a> = &'a dyn Fn(f64) -> Point;
    let shapes: [(Shape, f64, usize); 5] = [
        (&|t| [t.cos(), t.sin(), t / 10.0], 30.0, 0),
        (&|t| [t, t.sin().abs(), 0.0], 10.0, 3),
        (&|t| [t - t.sin(), 1.0 - t.cos(), 0.0], 15.0, 2),
        (&|t| [t, t.sqrt(), 0.0], 1.0, 0),
        (&|t| [3.0 * t.cos(), t.sin(), 0.0], TAU, 0),
    ];
    for (shape, end, corners) in shapes {
        let made =
            Curve::approximate(&Function(|t| Ok(shape(t)), [0.0, end]), &within(1e-4)).unwrap();
        assert_near(&made.curves, &[traced(shape, &[0.0, end], 1e-6)], made.deviation, 1e-4);
        assert_eq!(made.curves[0].breaks(1).unwrap().len() - 2, corners);
        assert_eq!(made.curves[0].base() == Base::Periodic, end == TAU);
    }
}

#[test]
fn a_source_that_fails_is_no_number_or_jumps_is_named() {
    let tried = |late: Result<Point, String>| {
        let point = |t: f64| if t > 0.3 { late.clone() } else { Ok([t, t * t, 0.0]) };
        Curve::approximate(&Function(point, [0.0, 1.0]), &within(1e-3))
    };
    assert_refused(tried(Err("no licence".into())), ErrorKind::Argument, None, "no licence");
    assert_refused(tried(Ok([f64::NAN; 3])), ErrorKind::Argument, None, "NaN");
    assert_refused(tried(Ok([2.0; 3])), ErrorKind::Degenerate, None, "jumps by");
}
