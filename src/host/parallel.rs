//! Independent items of work, on the host's threads if it has lent any.
//!
//! The threads take items from one queue. They hand back after a few milliseconds, so that the progress
//! callback is heard in time, and only on the caller's thread. A caller cuts its work into the same items
//! with threads and without, which is why the results are the same to the bit.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::progress::{Pace, Watch, has_threads, spent, with_threads, work};
use crate::{Error, Result};

/// Less work than this is done before another thread has woken.
const LEAST_WORK: usize = 400_000;
/// The work of one part of a batch.
const PART_WORK: usize = 100_000;
/// A round ends when one thread has done so much.
const ROUND: u64 = 16_000_000;
const MOST_TASKS: usize = 64;

/// Calls `each` with all `items`, which take about `total_work` together and a few milliseconds at most
/// each. The error is that of the first item to fail, in their order.
pub(crate) fn for_each<I>(
    mut items: I,
    total_work: usize,
    each: impl Fn(I::Item) -> Result<()> + Sync,
) -> Result<()>
where
    I: ExactSizeIterator + Send,
{
    let count = items.len();
    if count <= 1 {
        return items.try_for_each(each);
    }
    let queue = Mutex::new(items.enumerate());
    let next = || {
        let (index, item) = queue.lock().unwrap_or_else(PoisonError::into_inner).next()?;
        Some(each(item).map_err(|error| (index, error)))
    };
    drain(&next, count, total_work >= LEAST_WORK && has_threads())
}

/// Calls `each` with parts of a batch and the index of each part's first element. An element has so many
/// inputs and outputs, and takes this much `work`, which is recorded.
#[inline]
pub(crate) fn for_batch<A: Sync, B: Send>(
    (inputs, input_width): (&[A], usize),
    (outputs, output_width): (&mut [B], usize),
    element_work: usize,
    each: impl Fn(usize, &[A], &mut [B]) -> Result<()> + Sync,
) -> Result<()> {
    let total_work = (inputs.len() / input_width).saturating_mul(element_work);
    if total_work <= PART_WORK {
        work(total_work)?;
        return each(0, inputs, outputs);
    }
    // A whole number of any level's lanes, unless those would take too long.
    let length = (PART_WORK / element_work).max(1);
    let length = if element_work < 4 * PART_WORK { length.next_multiple_of(8) } else { length };
    let parts = inputs.chunks(length * input_width).zip(outputs.chunks_mut(length * output_width));
    for_each(parts.enumerate(), total_work, |(part, (inputs, outputs))| {
        work(length * element_work)?;
        each(part * length, inputs, outputs)
    })
}

/// Does the next item, if there is one.
type Next<'a> = &'a (dyn Fn() -> Option<std::result::Result<(), (usize, Error)>> + Sync);

fn drain(next: Next, count: usize, mut is_shared: bool) -> Result<()> {
    let (pace, mut done) = (Pace::start(), 0);
    while done < count {
        if is_shared {
            let taken = round(next, count - done)?;
            // A host that runs no task gets none again.
            (done, is_shared) = (done + taken, taken > 0);
        } else {
            next().unwrap_or(Ok(())).map_err(|(_, error)| error)?;
            done += 1;
        }
        pace.reached(done as f64 / count as f64);
    }
    Ok(())
}

#[derive(Default)]
struct Faults {
    first: Option<(usize, Error)>,
    panic: Option<Box<dyn Any + Send>>,
}

/// Gives the number of items that were done.
fn round(next: Next, left: usize) -> Result<usize> {
    let (is_over, taken, total) = (AtomicBool::new(false), AtomicUsize::new(0), AtomicU64::new(0));
    let faults = Mutex::new(Faults::default());
    let note = || faults.lock().unwrap_or_else(PoisonError::into_inner);
    let take_items = || {
        let start = spent();
        while !is_over.load(Relaxed) && spent() - start < ROUND {
            let Some(outcome) = next() else { break };
            taken.fetch_add(1, Relaxed);
            if let Err(fault) = outcome {
                let first = &mut note().first;
                *first = Some(first.take().filter(|first| first.0 < fault.0).unwrap_or(fault));
                break;
            }
        }
        total.fetch_add(spent() - start, Relaxed);
    };
    let task = |_: usize| {
        // A panic must not unwind through the host's frames.
        let outcome =
            catch_unwind(AssertUnwindSafe(|| Watch::new([None; 2], None).over(take_items)));
        is_over.store(true, Relaxed);
        if let Err(payload) = outcome {
            note().panic = Some(payload);
        }
    };
    with_threads(|threads| threads.0(left.min(MOST_TASKS), &task));
    let Faults { first, panic } = std::mem::take(&mut *note());
    if let Some(payload) = panic {
        resume_unwind(payload);
    }
    first.map_or(Ok(()), |(_, error)| Err(error))?;
    work(total.into_inner() as usize).map(|()| taken.into_inner())
}
