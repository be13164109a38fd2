//! A search's budget of work.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::host::Outlook;
use crate::{Result, host, memory};

/// A chunk takes no more multiply-adds than this: about a millisecond.
const CHUNK_WORK: usize = 2_000_000;
/// What is computed for a chunk of this many items stays in the processor's cache.
const LONGEST_CHUNK: usize = 256;

/// Counts a fit's work, and ends it by that count, so that no clock is involved. It leaves out what the
/// layers below count for the [`host`], which depends on what a handle has kept.
pub(crate) struct Monitor {
    /// The host's threads add to it too, which gives the same sum in any order.
    spent: AtomicU64,
    /// The work at which the optimisers stop, and how much they were granted.
    end: AtomicU64,
    granted: AtomicU64,
    pub outlook: Outlook,
}

impl Monitor {
    pub fn new() -> Self {
        let [spent, granted] = Default::default();
        Self { spent, end: u64::MAX.into(), granted, outlook: Outlook::new() }
    }

    /// Records work of about `amount` multiply-adds. Every long loop calls this.
    #[inline]
    pub fn work(&self, amount: usize) -> Result<()> {
        self.charge(amount);
        host::work(amount)
    }

    /// Takes from the budget what is recorded with the host elsewhere.
    #[inline]
    pub fn charge(&self, amount: usize) {
        self.spent.fetch_add(amount as u64, Relaxed);
    }

    /// Cuts `0..len` into short ranges, recording `cost` for each index as its range is handed out.
    pub fn chunks(&self, len: usize, cost: usize) -> impl Iterator<Item = Result<Range<usize>>> {
        self.chunks_of(0..len, cost)
    }

    /// The same for a `part` of the indices.
    pub fn chunks_of(
        &self,
        part: Range<usize>,
        cost: usize,
    ) -> impl Iterator<Item = Result<Range<usize>>> {
        let (step, end) = ((CHUNK_WORK / cost.max(1)).clamp(8, LONGEST_CHUNK), part.end);
        part.step_by(step).map(move |start| {
            let range = start..end.min(start + step);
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
        self.spent.load(Relaxed)
    }

    /// Lets the optimisers do this much more `work`. Then they return what they have.
    pub fn grant(&self, work: u64) {
        self.end.store(self.spent().saturating_add(work), Relaxed);
        self.granted.store(work, Relaxed);
    }

    /// Leaves them half of what they were last granted, for a step that must not be skipped.
    pub fn grant_again(&self) {
        let work = self.granted.load(Relaxed) / 2;
        self.end.fetch_max(self.spent().saturating_add(work), Relaxed);
        self.granted.store(work, Relaxed);
    }

    /// Tells the outlook of about so many `steps` of this much `work`, within what was last granted.
    pub fn plan(&self, steps: f64, work: f64) {
        self.outlook.plan(steps, work, self.granted.load(Relaxed) as f64);
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent() > self.end.load(Relaxed)
    }
}
