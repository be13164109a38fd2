//! Counting a call's work, and turning the count into progress.
//!
//! Work is counted in multiply-adds, of about half a nanosecond. No clock is read, so a call reports at the
//! same places each time. The outermost [`Pace`] forecasts the work that is left, and the fraction is the
//! part that is done. Where a forecast has grown, it creeps on until the work has caught up.

use std::cell::Cell;

use scoped_tls_hkt::scoped_thread_local;

use super::{FitProgress, ParallelFor, ProgressCallback};
use crate::Result;

/// The callback is due after so much work: a few milliseconds.
const WORK_BETWEEN_CALLS: u64 = 4_000_000;
/// Without a forecast, this much is taken to be left, beside the overrun.
const UNKNOWN_WORK: f64 = 4e8;
/// Once a forecast is nearly used up, this fraction of the work since it was made is taken to be left.
const OVERRUN: f64 = 0.5;

/// All the work that this thread has counted, and the count at which its watch is next looked at.
struct Counter {
    spent: Cell<u64>,
    due: Cell<u64>,
}

// Neither has a destructor, which would keep the host from unloading the library.
thread_local!(static COUNTER: Counter = const { Counter { spent: Cell::new(0), due: Cell::new(0) } });
scoped_thread_local!(static WATCH: for<'a> &'a Watch<'a>);

/// The count at which a stage began, and the fractions that it lies between.
#[derive(Clone, Copy)]
struct Stage {
    start: u64,
    fractions: (f64, f64),
}

/// The state of one watched call.
pub(super) struct Watch<'a> {
    callbacks: [Option<ProgressCallback<'a>>; 2],
    parallel_for: Option<ParallelFor<'a>>,
    progress: Cell<FitProgress>,
    stage: Cell<Stage>,
    /// The count at the last call.
    called: Cell<u64>,
    /// The count at which the stage began or the forecast was made, and the work that this foretold.
    forecast: Cell<(u64, Option<f64>)>,
    /// How many paces are alive.
    depth: Cell<usize>,
    has_called: Cell<bool>,
    /// The host's own code is running, and may call the library.
    is_paused: Cell<bool>,
    is_cancelled: Cell<bool>,
}

/// Records work of about `amount` multiply-adds. Every long loop calls this, or something that does.
/// Once it has failed it always does, so a caller that tries another way does not get far.
#[inline]
pub(crate) fn work(amount: usize) -> Result<()> {
    let is_due = COUNTER.with(|counter| {
        counter.spent.set(counter.spent.get().saturating_add(amount as u64));
        counter.spent.get() >= counter.due.get()
    });
    if is_due { poll() } else { Ok(()) }
}

/// A pass that takes nanoseconds for an element records its work after so many.
pub(crate) const PART: usize = 1 << 14;

/// The parts of `values` for such a pass.
pub(crate) fn parts<T>(values: &[T]) -> impl Iterator<Item = Result<&[T]>> {
    values.chunks(PART).map(|part| work(8 * part.len()).map(|()| part))
}

/// The `items` of a pass that cannot fail, each of which takes this much work. They end early if the host
/// cancels, and the next call of [`work`] then drops what was made of them.
#[inline]
pub(crate) fn paced<T>(items: impl Iterator<Item = T>, each: usize) -> impl Iterator<Item = T> {
    const STRIDE: usize = 64;
    let mut count = 0_usize;
    items.take_while(move |_| {
        count += 1;
        !count.is_multiple_of(STRIDE) || work(STRIDE * each).is_ok()
    })
}

/// A count that rises with the work. Only its differences mean something.
#[inline]
pub(crate) fn spent() -> u64 {
    COUNTER.with(|counter| counter.spent.get())
}

#[cold]
fn poll() -> Result<()> {
    set_due(u64::MAX);
    watched(|watch| {
        if watch.is_paused.get() {
            return Ok(());
        }
        let due = watch.called.get().saturating_add(WORK_BETWEEN_CALLS);
        if spent() >= due || watch.is_cancelled.get() {
            return watch.call();
        }
        set_due(due);
        Ok(())
    })
    .unwrap_or(Ok(()))
}

fn set_due(count: u64) {
    COUNTER.with(|counter| counter.due.set(count));
}

fn watched<T>(look: impl FnOnce(&Watch) -> T) -> Option<T> {
    WATCH.is_set().then(|| WATCH.with(|watch| look(watch)))
}

/// The same unless the host's code is running, whose calls are no part of the watched one.
fn running<T>(look: impl FnOnce(&Watch) -> T) -> Option<T> {
    watched(|watch| (!watch.is_paused.get()).then(|| look(watch))).flatten()
}

/// Whether a call on this thread has a watch already.
#[cfg(feature = "c-interface")]
pub(crate) fn is_watched() -> bool {
    WATCH.is_set()
}

/// Gives the host's threads to `share`, if it has lent any.
pub(super) fn with_threads(share: impl FnOnce(ParallelFor)) {
    running(|watch| watch.parallel_for.map(|threads| watch.paused(|| share(threads))));
}

pub(super) fn has_threads() -> bool {
    running(|watch| watch.parallel_for.is_some()) == Some(true)
}

impl<'a> Watch<'a> {
    pub fn new(
        callbacks: [Option<ProgressCallback<'a>>; 2],
        parallel_for: Option<ParallelFor<'a>>,
    ) -> Self {
        let now = spent();
        Self {
            callbacks,
            parallel_for,
            progress: Cell::default(),
            stage: Cell::new(Stage { start: now, fractions: (0.0, 1.0) }),
            called: Cell::new(now),
            forecast: Cell::new((now, None)),
            depth: Cell::new(0),
            has_called: Cell::new(false),
            is_paused: Cell::new(false),
            is_cancelled: Cell::new(false),
        }
    }

    /// Makes this the thread's watch while `call` runs.
    pub fn over<T>(&self, call: impl FnOnce() -> T) -> T {
        set_due(0);
        let result = WATCH.set(self, call);
        set_due(0);
        result
    }

    /// The last call, if there was a first.
    pub fn finish(&self) -> Result<()> {
        self.progress.set(FitProgress { fraction: 1.0, ..self.progress.get() });
        if self.has_called.get() { self.call() } else { Ok(()) }
    }

    /// Runs the host's code, and leaves out of the count what that asks of the library.
    fn paused<T>(&self, host_code: impl FnOnce() -> T) -> T {
        let before = spent();
        self.is_paused.set(true);
        let result = host_code();
        self.is_paused.set(false);
        COUNTER.with(|counter| (counter.spent.set(before), counter.due.set(0)));
        result
    }

    fn estimate(&self) -> FitProgress {
        let (now, (since, foretold)) = (spent(), self.forecast.get());
        let Stage { start, fractions: (first, last) } = self.stage.get();
        let (done, passed) = ((now - start) as f64, (now - since) as f64);
        let left = foretold
            .map_or(UNKNOWN_WORK + OVERRUN * passed, |all| (all - passed).max(OVERRUN * passed));
        let mut progress = self.progress.get();
        let step = now.saturating_sub(self.called.get().max(start)) as f64;
        let crept = progress.fraction
            + (last - progress.fraction) * step / (step + done.max(2.0 * left) + 1.0);
        progress.fraction = crept.max(first + (last - first) * done / (done + left + 1.0));
        self.progress.set(progress);
        progress
    }

    fn foretell(&self, work: Option<f64>) {
        self.forecast.set((spent(), work));
    }

    /// Begins a stage at the present fraction, which ends at the `last`.
    fn begin(&self, last: f64) {
        self.stage.set(Stage { start: spent(), fractions: (self.progress.get().fraction, last) });
        self.foretell(None);
    }

    fn call(&self) -> Result<()> {
        let progress = self.estimate();
        if !self.is_cancelled.get() {
            self.has_called.set(true);
            self.called.set(spent());
            let mut callbacks = self.callbacks.iter().flatten();
            let is_stopped = self.paused(|| callbacks.any(|own| own.0(progress).is_break()));
            self.is_cancelled.set(is_stopped);
        }
        if self.is_cancelled.get() {
            set_due(0);
            let percent = 100.0 * progress.fraction;
            fail!(Cancelled, "the progress callback cancelled the call at {percent:.0}%");
        }
        Ok(())
    }
}

/// A job that can tell how far it has come. Jobs within it are only its work.
pub(crate) struct Pace {
    start: u64,
    /// Zero if nobody watches.
    depth: usize,
}

impl Pace {
    #[inline]
    pub fn start() -> Self {
        let depth = running(|watch| watch.depth.replace(watch.depth.get() + 1) + 1);
        depth.map_or(Self { start: 0, depth: 0 }, |depth| Self { start: spent(), depth })
    }

    /// The job has done this `part` of itself, and the rest will go at the same rate.
    #[inline]
    pub fn reached(&self, part: f64) {
        if self.depth == 1 && part > 0.0 {
            expect((spent() - self.start) as f64 * (1.0 / part - 1.0).max(0.0));
        }
    }
}

impl Drop for Pace {
    #[inline]
    fn drop(&mut self) {
        if self.depth > 0 {
            watched(|watch| {
                watch.depth.set(self.depth - 1);
                if self.depth == 1 {
                    watch.begin(watch.stage.get().fractions.1);
                }
            });
        }
    }
}

/// The job whose pace was last started has about this much `work` left.
pub(crate) fn expect(work: f64) {
    running(|watch| (watch.depth.get() == 1).then(|| watch.foretell(Some(work))));
}

/// Tells the host at once of a fit's candidate, unless that fit is a step of another job.
pub(crate) fn report_error(rms_error: f64) -> Result<()> {
    let report = |watch: &Watch| {
        if watch.depth.get() != 1 {
            return Ok(());
        }
        if rms_error.is_finite() {
            watch.progress.set(FitProgress { rms_error, ..watch.progress.get() });
        }
        watch.call()
    };
    running(report).unwrap_or(Ok(()))
}

/// Runs a step that takes about this `part` of what is left of the call, and has a pace of its own.
pub(crate) fn stage<T>(part: f64, step: impl FnOnce() -> Result<T>) -> Result<T> {
    let begin = |watch: &Watch| {
        (watch.depth.get() == 0).then(|| {
            let (fraction, last) = (watch.progress.get().fraction, watch.stage.get().fractions.1);
            watch.begin(fraction + part * (last - fraction));
            last
        })
    };
    let Some(last) = running(begin).flatten() else { return step() };
    let result = step();
    watched(|watch| {
        let Stage { start, fractions: (_, fraction) } = watch.stage.get();
        // A step that had little to do, as when its result was kept, leaves its part to the others.
        if spent() - start > WORK_BETWEEN_CALLS {
            watch.progress.set(FitProgress { fraction, ..watch.progress.get() });
        }
        watch.begin(last);
    });
    result
}

/// Runs a fit or a tool, whose options may have a callback beside the host's. That one is called at the
/// start and at the end, however short the search is.
pub(crate) fn search<T>(
    progress: Option<ProgressCallback>,
    run: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let checked = || {
        let _pace = Pace::start();
        let result = run();
        // A pass that was cut short may have led to any result.
        work(0).and(result)
    };
    let is_heard = |own: &ProgressCallback| {
        let is_own = |other: &ProgressCallback| std::ptr::addr_eq(own.0, other.0);
        running(|watch| watch.callbacks.iter().flatten().any(is_own)) == Some(true)
    };
    let Some(progress) = progress.filter(|own| !is_heard(own)) else { return checked() };
    let beside = |outer: Option<&Watch>| {
        let outer = outer.filter(|outer| !outer.is_paused.get());
        let watch = Watch::new(
            [outer.and_then(|outer| outer.callbacks[0]), Some(progress)],
            outer.and_then(|outer| outer.parallel_for),
        );
        let result = watch.over(|| {
            watch.call()?;
            let found = checked()?;
            watch.finish().map(|()| found)
        });
        outer.inspect(|outer| outer.called.set(spent()));
        result
    };
    if WATCH.is_set() { WATCH.with(|outer| beside(Some(outer))) } else { beside(None) }
}
