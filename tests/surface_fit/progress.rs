//! Progress and cancellation.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use proxcurve::{ErrorKind, FitProgress, ProgressCallback, Surface};

use super::shapes::*;
use crate::common::{for_seeds, random_values};

#[test]
fn progress_rises_to_one_and_any_call_can_cancel() {
    let data = sampled(&grid(20, 16), hills);
    let run = |watch: &(dyn Fn(FitProgress) -> ControlFlow<()> + Sync)| {
        let progress = Some(ProgressCallback::new(watch));
        Surface::fit(
            &data,
            &options(|o| {
                (o.row_length, o.tolerance, o.progress) = (Some(16), Some(3e-3), progress)
            }),
        )
    };
    let seen = Mutex::new(Vec::new());
    let fit = run(&|progress| {
        seen.lock().unwrap().push(progress);
        ControlFlow::Continue(())
    });
    let seen = seen.into_inner().unwrap();
    assert!(seen.windows(2).all(|pair| pair[0].fraction <= pair[1].fraction));
    assert!(seen.iter().any(|progress| (0.1..0.8).contains(&progress.fraction)));
    let last = seen.last().unwrap();
    assert_eq!((last.fraction, last.rms_error), (1.0, fit.unwrap().report.rms_error));
    for stop in (0..=6).map(|k| 1 + k * (seen.len() - 1) / 6) {
        let calls = AtomicUsize::new(0);
        let outcome = run(&|_| {
            let call = calls.fetch_add(1, Relaxed) + 1;
            if call == stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!((outcome.unwrap_err().kind(), calls.into_inner()), (ErrorKind::Cancelled, stop));
    }
}

#[test]
fn only_the_last_call_says_that_all_is_done() {
    // Rough grids meet a tolerance with folds, and the search goes on below it.
    for_seeds(6, |rng| {
        let (data, finishes) = (random_values(rng, 3 * 20), AtomicUsize::new(0));
        let watch = |progress: FitProgress| {
            finishes.fetch_add(usize::from(progress.fraction == 1.0), Relaxed);
            ControlFlow::Continue(())
        };
        let progress = Some(ProgressCallback::new(&watch));
        fit(&data, |o| (o.row_length, o.tolerance, o.progress) = (Some(4), Some(0.05), progress));
        assert_eq!(finishes.into_inner(), 1);
    });
}
