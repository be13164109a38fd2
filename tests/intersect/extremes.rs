//! Settings, sizes and tolerances at their limits.

use proxcurve::{Contact, Curve, ErrorKind};

use super::judge::*;
use crate::common::{evaluate, even_parameters, for_seeds, random_curve, random_values};

const WHOLE: Expected = ([0.0, 0.0, 1.0, 1.0], Contact::Overlap);

fn zigzag() -> Curve {
    bezier(&[[0.0, -1.0], [1.0, 1.0], [2.0, -1.0], [3.0, 1.0], [4.0, -1.0]])
}

/// Close to its polygon, the zigzag crosses the axis on each leg, and never itself.
#[track_caller]
fn assert_like_the_polygon(curve: &Curve) {
    let axis = bezier(&[[-1.0, 0.0], [5.0, 0.0]]);
    let hits = curve.intersect(&axis, None).unwrap();
    assert_true(curve, &axis, &hits, 1e-9);
    assert!(hits.len() == 4 && hits.iter().all(|hit| hit.contact == Contact::Crossing), "{hits:?}");
    assert_eq!(curve.intersect_plane(&[0.0; 2], &[0.0, 1.0], None).unwrap().len(), 4);
    assert_hits(&curve.intersect_self(None).unwrap(), &[], 0.0);
    assert_hits(&curve.intersect(curve, None).unwrap(), &[WHOLE], 0.0);
}

#[test]
fn the_smallest_gammas_and_the_highest_multiplicities() {
    for gamma in [1e-3, 1e-6, 1e-12, 1e-20, 1e-26, 1e-30, 1e-300, 0.0] {
        let mut curve = zigzag();
        curve.set_gamma(gamma).unwrap();
        assert_like_the_polygon(&curve);
    }
    for mu in [8, 30, 200, 666] {
        let mut curve = zigzag();
        curve.set_mu(mu).unwrap();
        assert_like_the_polygon(&curve);
    }
}

#[test]
fn weights_far_apart() {
    for weight in [1e3, 1e6, 1e10] {
        let mut curve = bezier(&[[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]]);
        curve.set_weights(Some(&[1.0, weight, 1.0])).unwrap();
        let hits = curve.intersect(&bezier(&[[-1.0, 1.0], [3.0, 1.0]]), None).unwrap();
        let places: Vec<f64> = hits.iter().map(|hit| hit.s).collect();
        crate::common::assert_close(&places, &[0.375, 0.625], 1e-3);
        assert_hits(&curve.intersect_self(None).unwrap(), &[], 0.0);
        // The whole second leg then lies between t = 1 and the double before it.
        curve.set_weights(Some(&[1.0, 1e18 * weight, 1.0])).unwrap();
        let error = curve.intersect_plane(&[0.0, 1.0], &[0.0, 1.0], None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Tolerance);
    }
}

/// `count` points of the sine wave of this amplitude, on [0, 1].
fn dense_wave(count: usize, amplitude: f64) -> Curve {
    let point = |x: f64| [x, amplitude * (6.0 * x).sin()];
    let points: Vec<f64> = (0..count).flat_map(|i| point(i as f64 / (count - 1) as f64)).collect();
    Curve::new_bspline(&points, 2, 1, None).unwrap()
}

#[test]
fn a_tolerance_of_hundreds_of_segments() {
    let (wave, mirror) = (dense_wave(20_000, 0.3), dense_wave(17_000, -0.3));
    let node = std::f64::consts::PI / 6.0;
    for tolerance in [Some(1e-4), Some(1e-2)] {
        assert_hits(
            &wave.intersect(&mirror, tolerance).unwrap(),
            &[crossing(0.0, 0.0), crossing(node, node)],
            1e-7,
        );
        assert_hits(&wave.intersect_self(tolerance).unwrap(), &[], 0.0);
        assert_hits(&wave.intersect(&dense_wave(17_000, 0.3), tolerance).unwrap(), &[WHOLE], 0.0);
        let hits = wave.intersect(&moved(&mirror, 0.0, 1.0, [0.0, 0.6]), tolerance).unwrap();
        assert_hits(&hits, &[touching(node / 2.0, node / 2.0)], 1e-3);
    }
}

#[test]
fn a_curve_overlaps_a_polyline_through_it() {
    for_seeds(40, |rng| {
        let mut curve = Curve::new(&random_values(rng, 15), 3).unwrap();
        curve.set_gamma(0.1 + 0.9 * rng.f64()).unwrap();
        let chords =
            Curve::new_bspline(&evaluate(&curve, &even_parameters(&curve, 200), 0), 3, 1, None);
        let mut hits = curve.intersect(&chords.unwrap(), Some(1e-3)).unwrap();
        hits.retain(|hit| hit.t_end - hit.t > 0.5);
        assert_hits(&hits, &[WHOLE], 1e-9);
    });
}

#[test]
fn a_small_stack_is_enough() {
    let work = || {
        for_seeds(20, |rng| {
            let curve = random_curve(rng, 2);
            assert!(!curve.intersect(&curve, None).unwrap().is_empty());
        });
        assert_hits(&dense_wave(100_000, 0.3).intersect_self(None).unwrap(), &[], 0.0);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}
