//! Progress and cancellation.

use std::cell::Cell;
use std::fmt;
use std::ops::{ControlFlow, Range};

use crate::{Result, memory};

/// The callback is due after this many multiply-adds: a few milliseconds.
const WORK_BETWEEN_CALLS: usize = 2_000_000;
/// What is computed for a chunk of this many items stays in the processor's cache.
const LONGEST_CHUNK: usize = 256;

/// Where a running fit stands.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FitProgress {
    /// An estimate of the share that is done. It never falls, and the last call has 1.
    pub fraction: f64,
    /// The error of the latest candidate, in the caller's units; 0 until there is one.
    pub rms_error: f64,
}

/// A function that a fit calls every few milliseconds, on the caller's thread.
///
/// It is `Sync` so that fits on several threads can share one set of options.
#[derive(Clone, Copy)]
pub struct ProgressCallback<'a>(&'a (dyn Fn(FitProgress) -> ControlFlow<()> + Sync));

impl<'a> ProgressCallback<'a> {
    /// When `function` returns `Break`, the fit ends with [`Cancelled`](crate::ErrorKind::Cancelled).
    pub fn new(function: &'a (dyn Fn(FitProgress) -> ControlFlow<()> + Sync)) -> Self {
        Self(function)
    }
}

impl fmt::Debug for ProgressCallback<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("ProgressCallback")
    }
}

/// Counts a fit's work, and calls the callback by that count, so that no clock is involved.
pub(crate) struct Monitor<'a> {
    callback: Option<ProgressCallback<'a>>,
    progress: Cell<FitProgress>,
    since_call: Cell<usize>,
    spent: Cell<u64>,
    /// The work at which the optimisers stop, and how much they were granted.
    budget: Cell<(u64, u64)>,
    usual_work: Cell<u64>,
}

impl<'a> Monitor<'a> {
    pub fn new(callback: Option<ProgressCallback<'a>>) -> Self {
        Self {
            callback,
            progress: Cell::default(),
            since_call: Cell::new(0),
            spent: Cell::new(0),
            budget: Cell::new((u64::MAX, 0)),
            usual_work: Cell::new(1),
        }
    }

    /// Records work of about `amount` multiply-adds. Every long loop calls this.
    #[inline]
    pub fn work(&self, amount: usize) -> Result<()> {
        self.spent.set(self.spent.get().saturating_add(amount as u64));
        self.since_call.set(self.since_call.get().saturating_add(amount));
        if self.since_call.get() < WORK_BETWEEN_CALLS { Ok(()) } else { self.call() }
    }

    /// Cuts `0..len` into short ranges, recording `cost` for each index as its range is handed out.
    pub fn chunks(&self, len: usize, cost: usize) -> impl Iterator<Item = Result<Range<usize>>> {
        let step = (WORK_BETWEEN_CALLS / cost.max(1)).clamp(8, LONGEST_CHUNK);
        (0..len).step_by(step).map(move |start| {
            let range = start..len.min(start + step);
            self.work(range.len() * cost).map(|()| range)
        })
    }

    /// `item(0)` to `item(len - 1)`, called in that order, for an `item` that takes nanoseconds.
    #[inline]
    pub fn mapped<T>(&self, len: usize, mut item: impl FnMut(usize) -> T) -> Result<Vec<T>> {
        let mut items = memory::with_capacity(len)?;
        for range in self.chunks(len, 16) {
            items.extend(range?.map(&mut item));
        }
        Ok(items)
    }

    /// All the work recorded so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Lets the optimisers do this much more `work`. Then they return what they have. Progress is
    /// shown against the `usual` work of such a fit.
    pub fn grant(&self, work: u64, usual: u64) {
        self.budget.set((self.spent().saturating_add(work), work));
        self.usual_work.set(usual);
    }

    /// Leaves them half of what they were last granted, for a step that must not be skipped.
    pub fn grant_again(&self) {
        let (end, work) = self.budget.get();
        self.budget.set((end.max(self.spent().saturating_add(work / 2)), work / 2));
    }

    /// Tells the caller of a candidate with this error.
    pub fn advance(&self, rms_error: f64) -> Result<()> {
        let spent = self.spent() as f64;
        self.report(spent / (spent + self.usual_work.get() as f64), rms_error)
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent() > self.budget.get().0
    }

    /// Tells the caller at once. A `fraction` below an earlier one leaves that one standing.
    pub fn report(&self, fraction: f64, rms_error: f64) -> Result<()> {
        let last = self.progress.get();
        let rms_error = if rms_error.is_finite() { rms_error } else { last.rms_error };
        self.progress
            .set(FitProgress { fraction: last.fraction.max(fraction).min(1.0), rms_error });
        self.call()
    }

    /// The callback of a fit within this one, during which the progress stands still.
    pub fn inner_callback(&self) -> impl Fn(FitProgress) -> ControlFlow<()> + Sync + use<'a> {
        let (callback, progress) = (self.callback, self.progress.get());
        move |_| callback.map_or(ControlFlow::Continue(()), |callback| callback.0(progress))
    }

    fn call(&self) -> Result<()> {
        self.since_call.set(0);
        let progress = self.progress.get();
        if self.callback.is_some_and(|callback| callback.0(progress).is_break()) {
            fail!(
                Cancelled,
                "the progress callback cancelled the fit at {:.0}%",
                100.0 * progress.fraction
            );
        }
        Ok(())
    }
}
