//! The progress callback.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use proxcurve::{ErrorKind, FitProgress, ProgressCallback};

use super::judge::{METHODS, fit, options, refusal};
use super::shapes::wave;

#[test]
fn progress_rises_to_one_and_changes_nothing() {
    let data = wave(80);
    for method in METHODS {
        let calls = Mutex::new(Vec::new());
        let record = |progress: FitProgress| {
            calls.lock().unwrap().push(progress);
            ControlFlow::Continue(())
        };
        let mut options = options!(tolerance: 1e-2, method: method);
        let unwatched = fit(&data, &options);
        options.progress = Some(ProgressCallback::new(&record));
        let watched = fit(&data, &options);
        assert_eq!(watched.curve.points(), unwatched.curve.points());
        let calls = calls.into_inner().unwrap();
        assert!(calls.len() > 2 && calls.is_sorted_by_key(|call| call.fraction));
        assert!(calls.iter().all(|call| call.fraction >= 0.0 && call.rms_error.is_finite()));
        let last = calls[calls.len() - 1];
        assert_eq!((last.fraction, last.rms_error), (1.0, watched.report.rms_error));
    }
}

/// The calls come after about equal work, so their count stands for the time.
#[test]
fn the_forecast_allows_for_a_large_given_count() {
    let fractions = Mutex::new(Vec::new());
    let record = |progress: FitProgress| {
        fractions.lock().unwrap().push(progress.fraction);
        ControlFlow::Continue(())
    };
    let mut options = options!(point_count: 200);
    options.progress = Some(ProgressCallback::new(&record));
    fit(&wave(2000), &options);
    let fractions = fractions.into_inner().unwrap();
    let [early, late] = [1, 3].map(|quarter| fractions[quarter * fractions.len() / 4]);
    assert!(early < 0.5 && late > 0.25, "{early} and {late}");
}

#[test]
fn any_call_can_cancel_and_is_then_the_last() {
    let data = wave(3200);
    for method in METHODS {
        let (calls, fatal) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let count = |_| {
            if calls.fetch_add(1, Relaxed) + 1 == fatal.load(Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let progress = ProgressCallback::new(&count);
        let options = options!(tolerance: 0.05, degree: 3, max_iterations: 4, method: method, progress: progress);
        fit(&data, &options);
        let all = calls.swap(0, Relaxed);
        for call in [1, 2, all / 3 + 1, all / 2, all - 1, all] {
            fatal.store(call, Relaxed);
            assert_eq!(refusal(&data, &options).kind(), ErrorKind::Cancelled);
            assert_eq!(calls.swap(0, Relaxed), call);
        }
    }
}
