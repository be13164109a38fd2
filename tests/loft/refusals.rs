//! Bad sections get an error that names them, and odd ones a finite surface.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use proxcurve::ErrorKind::{self, Argument, Cancelled, Degenerate, Limit, Tolerance};
use proxcurve::{LoftEnd, LoftKind, LoftOptions, LoftSection, MAX_LOFT_SECTIONS, ProgressCallback};

use super::shapes::*;
use crate::common::{for_seeds, random_values};

#[track_caller]
fn refused<'a>(
    sections: &[Vec<f64>],
    (kind, index): (ErrorKind, Option<usize>),
    words: &str,
    change: impl FnOnce(&mut LoftOptions<'a>),
) {
    let error = try_loft(sections, change).map(|loft| loft.surface.point_count()).unwrap_err();
    assert!(
        error.kind() == kind && error.index() == index && error.message().contains(words),
        "{error:?}"
    );
}

fn at(z: f64) -> Vec<f64> {
    section(&|_, v| circle(20.0, v, z), 0.0, 41)
}

#[test]
fn sections_that_cross_or_cannot_be_matched_are_named() {
    let tilted = section(&|_, v| circle(20.0, v, 0.0), 0.0, 41)
        .chunks(3)
        .flat_map(|p| [p[0], p[1], 30.0 + 0.5 * p[0]])
        .collect();
    refused(
        &[at(0.0), at(28.0), tilted],
        (Degenerate, Some(2)),
        "sections[2] and sections[1] cross",
        |_| (),
    );
    let lines = [vec![0.0, 0.0, 0.0, 10.0, 2.0, 0.0], vec![0.0, 2.0, 0.0, 11.0, 0.0, 0.0]];
    refused(&lines, (Degenerate, Some(1)), "cross", |_| ());
    refused(&[at(0.0), at(9.0), at(9.0)], (Degenerate, Some(2)), "lies on sections[1]", |_| ());
    refused(&[at(0.0), at(20.0), at(10.0)], (Degenerate, Some(2)), "in their order", |_| ());
    refused(&[at(0.0), at(9.0)[..60].to_vec()], (Degenerate, Some(1)), "wide open", |_| ());
    refused(&[at(0.0), vec![0.0, 0.0, 5.0], at(9.0)], (Degenerate, Some(1)), "one point", |_| ());
    let rail = [21.0, 0.0, 0.0, 20.0, 0.0, 9.0];
    let guides = [LoftSection::Points(&rail)];
    refused(&[at(0.0), at(9.0)], (Degenerate, Some(0)), "guides[0] misses sections[0]", |o| {
        o.guides = &guides
    });
}

#[test]
fn bad_arguments_are_named() {
    let mut pair = vec![at(0.0), at(9.0)];
    refused(&pair[..1], (Degenerate, None), "needs 2", |_| ());
    refused(&pair, (Degenerate, None), "needs 3", |o| o.ring = true);
    refused(&pair, (Argument, None), "tolerance", |o| o.tolerance = Some(-1.0));
    refused(&pair, (Argument, None), "proximity", |o| o.gamma = Some(0.5));
    refused(&pair, (Argument, None), "smooth loft", |o| {
        (o.kind, o.ends[0]) = (LoftKind::Ruled, LoftEnd::Normal)
    });
    refused(&pair, (Argument, None), "zero", |o| o.ends[1] = LoftEnd::Direction([0.0; 3]));
    refused(&vec![Vec::new(); MAX_LOFT_SECTIONS + 1], (Limit, None), "limit is 10000", |_| ());
    pair[1][7] = f64::NAN;
    refused(&pair, (Argument, Some(1)), "sections[1]: y of points[2]", |_| ());
}

#[test]
fn a_missed_tolerance_is_an_error_unless_the_best_effort_will_do() {
    let sections = [at(0.0), at(9.0)];
    let error = try_loft(&sections, |o| o.tolerance = Some(1e-17)).unwrap_err();
    assert!(error.kind() == Tolerance && error.message().contains("from sections["), "{error:?}");
    let loft = try_loft(&sections, |o| (o.tolerance, o.best_effort) = (Some(1e-17), true)).unwrap();
    assert!(loft.miss.is_some() && loft.max_error < 1e-6);
}

#[test]
fn progress_rises_to_one_and_any_call_can_cancel() {
    let sections = rings(
        &|u, v| circle(20.0 + 5.0 * (6.0 * u).sin(), v, 90.0 * u),
        even(12),
        &mut fastrand::Rng::with_seed(1),
    );
    let run = |stop: usize| {
        let (calls, fraction) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let watch = |progress: proxcurve::FitProgress| {
            assert!(
                fraction.swap((1e6 * progress.fraction) as usize, Relaxed)
                    <= fraction.load(Relaxed)
            );
            if calls.fetch_add(1, Relaxed) + 1 == stop {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let outcome = try_loft(&sections, |o| o.progress = Some(ProgressCallback::new(&watch)));
        (outcome.err().map(|error| error.kind()), calls.into_inner(), fraction.into_inner())
    };
    let (_, count, fraction) = run(0);
    assert_eq!(fraction, 1_000_000);
    for stop in (0..=5).map(|k| 1 + k * (count - 1) / 5) {
        let (kind, calls, _) = run(stop);
        assert_eq!((kind, calls), (Some(Cancelled), stop));
    }
}

#[test]
fn shapeless_sections_give_a_bounded_surface_or_are_refused() {
    for_seeds(300, |rng| {
        // Coarse values, so that points and sections repeat.
        let (rise, steps) = (f64::from(rng.u8(..3)), [2.0, 4.0, 1e6][rng.usize(..3)]);
        let sections: Vec<Vec<f64>> = (0..rng.u8(2..6))
            .map(|i| {
                let count = rng.usize(1..8);
                let mut values: Vec<f64> = random_values(rng, 3 * count)
                    .iter()
                    .map(|x| (steps * x).floor() / steps)
                    .collect();
                values
                    .chunks_mut(3)
                    .for_each(|p| p[2] = p[2] * f64::from(rise < 2.0) + rise * f64::from(i));
                values
            })
            .collect();
        let outcome = try_loft(&sections, |o| {
            (o.tolerance, o.best_effort) = (rng.bool().then_some(0.01), true);
            (o.ring, o.closed, o.polyline) = (rng.u8(..5) == 0, rng.bool(), rng.bool());
            o.kind = [LoftKind::Smooth, LoftKind::Smooth, LoftKind::Ruled, LoftKind::Proximity]
                [rng.usize(..4)];
        });
        match outcome {
            Ok(loft) => assert!(
                loft.max_error < 10.0 && loft.surface.points().iter().all(|x| x.abs() < 100.0)
            ),
            Err(error) => assert!(
                error.kind() == Degenerate && error.message().contains("section"),
                "{error}"
            ),
        }
    });
}

#[test]
fn points_in_no_order_are_named() {
    let mut sections = [0.0, 10.0].map(|z| section(&|_, v| circle(20.0, v, z), 0.0, 50));
    fastrand::Rng::with_seed(1).shuffle(sections[1].as_chunks_mut::<3>().0);
    refused(&sections, (Degenerate, Some(1)), "in no order", |_| ());
}

#[test]
fn a_loft_that_runs_through_itself_is_named() {
    // A pipe along a loop, which rises by so much from one pass to the other.
    let pipe = |rise: f64| -> Vec<Vec<f64>> {
        let at = |t: f64| {
            let ([x, y], [dx, dy]) = ([t * t, t * t * t - 3.0 * t], [2.0 * t, 3.0 * t * t - 3.0]);
            let speed = dx.hypot(dy);
            let point = |_, v| {
                let [across, up, _] = circle(3.0, v, 0.0);
                [
                    10.0 * x - across * dy / speed,
                    10.0 * y + across * dx / speed,
                    up + rise * t / 12f64.sqrt(),
                ]
            };
            section(&point, 0.0, 41)
        };
        even(23).map(|u| at(4.4 * u - 2.2)).collect()
    };
    for rise in [0.0, 4.0] {
        let error = try_loft(&pipe(rise), |_| ()).map(|loft| loft.max_error).unwrap_err();
        assert!(
            error.kind() == Degenerate && error.message().contains("runs through"),
            "{error:?}"
        );
    }
    assert!(try_loft(&pipe(0.0), |options| options.best_effort = true).unwrap().miss.is_some());
    assert!(try_loft(&pipe(6.5), |_| ()).unwrap().miss.is_none());
}
