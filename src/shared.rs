//! Common jobs in parts, which the host can cancel between and share among its threads.

use std::cmp::Ordering;
use std::ops::Range;

use crate::{Result, host, memory};

/// The work of one part.
const PART_WORK: usize = 200_000;
/// The results of so many parts are held apart at a time.
const WAVE: usize = 128;
/// So many elements are sorted at a time, each for about so much work.
const SORTED_PART: usize = 1 << 15;
const SORT_WORK: usize = 60;
/// A sum is gathered in at most so many places.
const MOST_SUMS: usize = 8;
/// The work of a part of a sum: at least so much, and no more than this in one go.
const SUM_WORK: (usize, usize) = (400_000, 8_000_000);
/// A part also takes so many times the work of making its own sum.
const SUM_PAYBACK: usize = 20;

/// `item(0)` to `item(len - 1)`, each of which takes about this much `work` and records it.
pub(crate) fn mapped<T: Send>(
    len: usize,
    work: usize,
    item: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    gathered(len, work, |range, items| {
        memory::reserve(items, range.len())?;
        range.into_iter().try_for_each(|index| item(index).map(|own| items.push(own)))
    })
}

/// All that `find` appends for the parts of `0..len`, in their order. An index takes about this much `work`.
pub(crate) fn gathered<T: Send>(
    len: usize,
    work: usize,
    find: impl Fn(Range<usize>, &mut Vec<T>) -> Result<()> + Sync,
) -> Result<Vec<T>> {
    let (step, mut all) = (PART_WORK.div_ceil(work.max(1)), Vec::new());
    for start in (0..len).step_by(WAVE * step) {
        let end = len.min(start + WAVE * step);
        let mut parts = memory::collected(
            (start..end).step_by(step).map(|first| (first..end.min(first + step), Vec::new())),
        )?;
        host::for_each(parts.iter_mut(), (end - start) * work, |(range, found)| {
            find(range.clone(), found)
        })?;
        memory::reserve(&mut all, parts.iter().map(|part| part.1.len()).sum())?;
        parts.into_iter().for_each(|part| all.extend(part.1));
    }
    Ok(all)
}

/// A sum over `0..len`, where an index takes this much `work` and the sum holds `size` numbers. `add` adds
/// a part to one of several sums that start as `zero`. Which that is depends only on these arguments, so the
/// total rounds alike with threads and without.
pub(crate) fn summed<S: Send>(
    (len, work): (usize, usize),
    size: usize,
    zero: impl Fn() -> Result<S>,
    add: impl Fn(Range<usize>, &mut S) -> Result<()> + Sync,
    join: impl Fn(&mut S, &S),
) -> Result<S> {
    let total = len.saturating_mul(work);
    let count = 1 << (total / SUM_WORK.0.max(SUM_PAYBACK * size)).clamp(1, MOST_SUMS).ilog2();
    let mut sums = memory::try_collected((0..count).map(|_| zero()))?;
    let step = len.div_ceil(total.div_ceil(SUM_WORK.1 * count).max(1) * count).max(1);
    for start in (0..len).step_by(step * count) {
        host::for_each(sums.iter_mut().enumerate(), step * count * work, |(k, sum)| {
            add(len.min(start + k * step)..len.min(start + (k + 1) * step), sum)
        })?;
    }
    let mut first = sums.swap_remove(0);
    sums.iter().for_each(|other| join(&mut first, other));
    Ok(first)
}

/// An unstable sort. It halves a long list at its median until the parts are short.
pub(crate) fn sort_by<T: Send>(
    values: &mut [T],
    order: impl Fn(&T, &T) -> Ordering + Sync,
) -> Result<()> {
    let len = values.len();
    let mut length = len.next_power_of_two();
    while length > SORTED_PART {
        host::for_each(values.chunks_mut(length), len, |part| {
            if part.len() > length / 2 {
                part.select_nth_unstable_by(length / 2, &order);
            }
            host::work(8 * part.len())
        })?;
        length /= 2;
    }
    host::for_each(values.chunks_mut(length), SORT_WORK * len, |part| {
        part.sort_unstable_by(&order);
        host::work(SORT_WORK * part.len())
    })
}
