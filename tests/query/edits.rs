//! Moving points keeps what the queries know of the rest of the curve.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proxcurve::{Curve, Host, ProgressCallback};

use super::shapes::spiral;
use crate::common::{for_seeds, random_values};

fn answers(curve: &Curve, point: &[f64]) -> String {
    let polyline = curve.tessellate(None, 1e-3, Some(0.5)).unwrap();
    let (closest, bounds) = (curve.closest(None, point).unwrap(), curve.bounds(None).unwrap());
    format!("{closest:?} {bounds:?} {:?} {polyline:?}", curve.length(None, None).unwrap())
}

#[test]
fn an_edited_curve_answers_as_a_new_one_to_the_bit() {
    for_seeds(24, |rng| {
        let (count, degree) = (rng.usize(8..200), rng.usize(1..=5));
        let points = spiral(count, 1.0).points().to_vec();
        let new = if rng.bool() { Curve::new_periodic } else { Curve::new_bspline };
        let mut curve = new(&points, 2, degree, None).unwrap();
        curve.set_gamma([1.0, 0.5, 0.0][rng.usize(..3)]).unwrap();
        for edit in 0..6 {
            // The ends and the seam, and then anywhere. Some moves take the curve out of its box.
            let moved = rng.usize(1..=3);
            let first =
                [0, count - moved].get(edit).copied().unwrap_or(rng.usize(..=count - moved));
            let reach = [0.01, 0.3, 50.0][rng.usize(..3)];
            let old = curve.points()[2 * first..].iter();
            let points: Vec<f64> =
                old.zip(random_values(rng, 2 * moved)).map(|(x, by)| x + reach * by).collect();
            curve.set_points(first, &points).unwrap();
            if rng.usize(..4) > 0 {
                let fresh = Curve::from_json(curve.to_json().unwrap()).unwrap();
                assert!(
                    answers(&curve, &points[..2]) == answers(&fresh, &points[..2]),
                    "after edit {edit}"
                );
            }
        }
    });
}

/// The progress callback is called after equal amounts of work, so its calls count that without a clock.
#[test]
fn the_work_follows_the_size_of_the_change() {
    let (mut curve, calls) = (spiral(10_000, 0.5), AtomicUsize::new(0));
    let count = |_| {
        calls.fetch_add(1, Relaxed);
        ControlFlow::Continue(())
    };
    let mut host = Host::default();
    host.progress = Some(ProgressCallback::new(&count));
    let draw = |curve: &Curve| {
        (curve.tessellate(None, 1e-3, None).unwrap(), curve.closest(None, &[3.0, 4.0]).unwrap())
    };
    host.run(|| draw(&curve));
    let whole = calls.swap(0, Relaxed);
    host.run(|| {
        for i in 0..20 {
            let point = [curve.points()[800 * i] + 0.01, curve.points()[800 * i + 1]];
            curve.set_points(400 * i, &point).unwrap();
            draw(&curve);
        }
    });
    let edits = calls.load(Relaxed);
    assert!(whole >= 10 && 2 * edits < whole, "20 edits took {edits}, and the whole curve {whole}");
}
