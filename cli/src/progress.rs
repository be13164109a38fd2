//! A progress bar for long fits, on a terminal only.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use proxcurve::io::phrases::short;
use proxcurve::{FitProgress, ProgressCallback};

/// Quicker work shows no bar.
const DELAY_MS: u64 = 400;
const REDRAW_MS: u64 = 100;
const BAR_CELLS: usize = 30;
const LINE_CELLS: usize = 70;

/// Runs `work` with a callback that draws the bar, and wipes that afterwards.
pub fn with_bar<T>(work: impl FnOnce(Option<ProgressCallback>) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(None);
    }
    let (start, due) = (Instant::now(), AtomicU64::new(DELAY_MS));
    let draw = |progress: FitProgress| {
        let now = start.elapsed().as_millis() as u64;
        if now >= due.load(Ordering::Relaxed) {
            due.store(now + REDRAW_MS, Ordering::Relaxed);
            let bar = "#".repeat((progress.fraction * BAR_CELLS as f64) as usize);
            let percent = 100.0 * progress.fraction;
            let error = Some(progress.rms_error).filter(|&error| error > 0.0);
            let error = error.map_or_else(String::new, |error| format!("rms {}", short(error)));
            show(&format!("fitting [{bar:-<BAR_CELLS$}] {percent:3.0}%  {error}"));
        }
        ControlFlow::Continue(())
    };
    let result = work(Some(ProgressCallback::new(&draw)));
    if due.into_inner() != DELAY_MS {
        show("");
    }
    result
}

fn show(line: &str) {
    // A bar that cannot be drawn is no reason to stop the fit.
    let _ = io::stderr().write_all(format!("{line:LINE_CELLS$}\r").as_bytes());
}
