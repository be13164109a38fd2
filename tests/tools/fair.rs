//! Fairing.

use fastrand::Rng;
use proxcurve::Curve;

use super::samples::*;
use crate::common::{assert_close, for_seeds};

/// A sine wave up to `end`, whose control points are off by up to 0.1.
fn wobbly(rng: &mut Rng, end: f64) -> Curve {
    let point = |k: i32| {
        let t = end * f64::from(k) / 99.0;
        [30.0 * t, 20.0 * t.sin() + 0.2 * rng.f64() - 0.1]
    };
    Curve::new_bspline(&(0..100).flat_map(point).collect::<Vec<_>>(), 2, 3, None).unwrap()
}

#[test]
fn only_the_shapes_own_inflections_stay() {
    for_seeds(6, |rng| {
        for (end, own) in [(3.0, 0), (6.0, 1), (9.0, 2)] {
            let curve = wobbly(rng, end);
            let made = curve.fair(&within(0.25)).unwrap();
            assert!(inflections(&curve) > own + 3);
            assert_eq!(inflections(&made.bspline), own);
            assert_near(&[made.bspline], &[dense(&curve, 0.0025)], made.deviation, 0.25);
        }
    });
}

#[test]
fn any_curve_stays_within_the_tolerance() {
    for_seeds(30, |rng| {
        let dimension = rng.usize(2..=3);
        let (curve, tolerance) = curve_and_tolerance(rng, dimension);
        let made = curve.fair(&within(tolerance)).unwrap();
        assert_near(&[made.bspline], &[dense(&curve, 0.01 * tolerance)], made.deviation, tolerance);
    });
}

#[test]
fn the_ends_stay_and_their_tangents_if_asked() {
    let (curve, mut options) = (wobbly(&mut Rng::with_seed(1), 3.0), within(0.25));
    options.keep_tangents = true;
    let fair = curve.fair(&options).unwrap().bspline;
    assert!(inflections(&fair) <= 2);
    for t in [0.0, 1.0] {
        let [old, new] = [&curve, &fair].map(|own| own.frame(t).unwrap());
        assert_eq!(old.point, new.point);
        assert_close(&old.tangent, &new.tangent, 1e-7);
    }
}
