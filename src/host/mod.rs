//! What the host lends to a call: a callback that watches and may cancel it, and threads.
//!
//! They belong to the calling thread for as long as the call runs, so no function passes them on. A loop
//! only says how much [`work`] it has done, and hands what is independent to [`for_each`].

mod outlook;
mod parallel;
mod progress;

use std::fmt;
use std::ops::ControlFlow;

pub(crate) use outlook::{Outlook, Usual};
pub(crate) use parallel::{for_batch, for_each};
use progress::Watch;
#[cfg(feature = "c-interface")]
pub(crate) use progress::is_watched;
pub(crate) use progress::{PART, Pace, expect, paced, parts, report_error, search, stage, work};

/// Where a running call stands.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FitProgress {
    /// An estimate of the fraction of the time that has passed. It never falls, and the last call has 1.
    pub fraction: f64,
    /// In a fit, the error of the latest candidate, in the caller's units; 0 until there is one.
    pub rms_error: f64,
}

/// A function that a long call calls every few milliseconds, on the caller's thread.
///
/// It is `Sync` so that calls on several threads can share one set of options.
#[derive(Clone, Copy)]
pub struct ProgressCallback<'a>(&'a (dyn Fn(FitProgress) -> ControlFlow<()> + Sync));

impl<'a> ProgressCallback<'a> {
    /// When `function` returns `Break`, the call ends with [`Cancelled`](crate::ErrorKind::Cancelled).
    pub fn new(function: &'a (dyn Fn(FitProgress) -> ControlFlow<()> + Sync)) -> Self {
        Self(function)
    }
}

/// One of the tasks that a [`ParallelFor`] runs, by its index.
pub type Task<'a> = &'a (dyn Fn(usize) + Sync);

/// The host's threads. The library starts none of its own.
#[derive(Clone, Copy)]
pub struct ParallelFor<'a>(&'a dyn Fn(usize, Task));

impl<'a> ParallelFor<'a> {
    /// `function` gets a count and a task. It runs the task once for each index below the count, on any
    /// threads and in any order, and returns when all have ended. No task waits for another.
    pub fn new(function: &'a dyn Fn(usize, Task)) -> Self {
        Self(function)
    }
}

/// Progress, cancellation and threads for any call. No result depends on them.
///
/// ```
/// use std::ops::ControlFlow;
/// use proxcurve::{Curve, ErrorKind, Host, ProgressCallback};
///
/// let curve = Curve::new(&[0.0, 0.0, 1.0, 2.0, 2.0, 0.0], 2)?;
/// let mut host = Host::default();
/// host.progress = Some(ProgressCallback::new(&|_| ControlFlow::Break(())));
/// let polyline = host.run(|| curve.tessellate(None, 1e-13, None));
/// assert_eq!(polyline.unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), proxcurve::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Host<'a> {
    /// A call that ends within a few milliseconds may not call it at all.
    pub progress: Option<ProgressCallback<'a>>,
    /// Large fits and batches share their work through it.
    pub parallel_for: Option<ParallelFor<'a>>,
}

impl Host<'_> {
    /// Lends both to what `call` asks of the library on this thread. The progress is that of one call.
    pub fn run<T>(&self, call: impl FnOnce() -> T) -> T {
        let watch = Watch::new([self.progress, None], self.parallel_for);
        watch.over(|| {
            let result = call();
            // The work is done, and an edit made, so it is too late to cancel.
            let _ = watch.finish();
            result
        })
    }
}

impl fmt::Debug for ProgressCallback<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("ProgressCallback")
    }
}

impl fmt::Debug for ParallelFor<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("ParallelFor")
    }
}
