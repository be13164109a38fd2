//! The search for the smallest bases that pass: knots are inserted where the error is, then moved
//! and removed for as long as the result still passes.

use super::model::{Foot, Model};
use super::problem::Sample;
use super::side::{Break, Side};
use crate::monitor::Monitor;
use crate::{Result, memory};

/// Growth is given up after this many rounds in a row that do not lower the error, or half as many
/// that do not repair a flaw.
const MOST_IDLE_ROUNDS: usize = 16;
const MOST_GROWTH_ROUNDS: usize = 200;
const MOST_RESPACINGS: usize = 4;
const MOST_REMOVAL_ROUNDS: usize = 24;
/// A round is not worth its time for less than one control point in so many.
const NEGLIGIBLE_PART: usize = 64;
/// A knot is removed by respacing this many spans round it.
const WINDOW: usize = 4;
/// A window is tried only if its spans would be at most this full.
const HOPEFUL_FILL: f64 = 1.25;

/// A solved model, and how far it is from passing.
pub(in crate::fit) struct Candidate<const N: usize> {
    pub samples: Vec<Sample<N>>,
    pub model: Model<N>,
    /// For each span of each direction, its error over what is allowed. Above 1 it fails.
    pub excess: [Vec<f64>; N],
}

impl<const N: usize> Candidate<N> {
    pub fn sides(&self) -> &[Side; N] {
        &self.model.net.sides
    }

    pub fn count(&self) -> usize {
        self.model.net.points.len()
    }

    pub fn worst(&self) -> f64 {
        self.excess.iter().flatten().copied().fold(0.0, f64::max)
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&Sample<N>, &Foot<N>)> {
        self.samples.iter().zip(self.model.feet.iter())
    }

    /// This one, unless the `other` is nearer to passing.
    pub fn or_closer(self, other: Self) -> Self {
        if other.worst() < self.worst() { other } else { self }
    }

    pub fn passes(&self) -> bool {
        self.worst() <= 1.0
    }

    /// The squared excess of each sample.
    fn squares(&self) -> impl Iterator<Item = f64> {
        self.pairs().map(|(sample, foot)| (foot.miss / sample.allowance).norm_squared())
    }

    /// That of the samples alone, whatever flaws there are.
    pub fn largest_excess(&self) -> f64 {
        self.squares().fold(0.0, f64::max).sqrt()
    }

    /// The logarithm of their mean.
    fn misfit(&self) -> f64 {
        (self.squares().sum::<f64>() / self.samples.len() as f64 + f64::MIN_POSITIVE).ln()
    }
}

/// What the search needs to know of the kind of shape and of its data.
pub(in crate::fit) trait Search<const N: usize> {
    fn monitor(&self) -> &Monitor;

    /// The best model on these bases, which may start from the feet of `near`. `None` where the
    /// numbers break down.
    fn candidate(
        &self,
        sides: [Side; N],
        near: Option<&Candidate<N>>,
    ) -> Result<Option<Candidate<N>>>;

    /// Rising parameters that are dense where knots are likely to be needed.
    fn marks(&self, axis: usize) -> &[f64];

    /// How many more control points `sides` may get along `axis`.
    fn room(&self, sides: &[Side; N], axis: usize) -> usize;

    /// If no direction lowers the logarithm of the misfit by this much, the cheapest grows. A wave shows no gain
    /// until there are knots enough for all of it, while the other direction always shows a little.
    fn least_gain(&self) -> f64 {
        f64::MIN
    }
}

/// Adds control points until the candidate passes. If it cannot, the result is the closest one seen.
pub(in crate::fit) fn grow<const N: usize>(
    search: &impl Search<N>,
    start: Candidate<N>,
    most: usize,
) -> Result<Candidate<N>> {
    let (mut current, mut closest, mut idle) = (start, None::<Candidate<N>>, 0);
    let mut least_misfit = current.misfit();
    for _ in 0..MOST_GROWTH_ROUNDS {
        if current.passes() || idle >= MOST_IDLE_ROUNDS || search.monitor().is_exhausted() {
            break;
        }
        let Some(next) = grown(search, &current, most)? else { break };
        // Once the samples are near, only flaws are left, and a smaller error is no progress on those.
        idle = match next.largest_excess() > 1.0 && next.worst() > 1.05 {
            true if next.misfit() < least_misfit - 1e-3 => 0,
            true => idle + 1,
            false => idle + 2 * N,
        };
        least_misfit = least_misfit.min(next.misfit());
        let last = std::mem::replace(&mut current, next);
        closest = Some(closest.filter(|closest| closest.worst() <= last.worst()).unwrap_or(last));
    }
    Ok(closest.filter(|closest| closest.worst() <= current.worst()).unwrap_or(current))
}

/// One round of growth, along the direction that gains most for each control point.
fn grown<const N: usize>(
    search: &impl Search<N>,
    current: &Candidate<N>,
    most: usize,
) -> Result<Option<Candidate<N>>> {
    let mut best: Option<(f64, Candidate<N>)> = None;
    for axis in 0..N {
        let mut sides = current.sides().clone();
        let spare = most.saturating_sub(current.count()) / (current.count() / sides[axis].count);
        let room = search.room(&sides, axis).min(spare);
        let Some(side) = sides[axis].split(&current.excess[axis], search.marks(axis), room)? else {
            continue;
        };
        sides[axis] = side;
        let Some(next) =
            search.monitor().outlook.trial(|| search.candidate(sides, Some(current)))?
        else {
            continue;
        };
        let price = (next.count() as f64 / current.count() as f64).ln();
        let merit = match current.misfit() - next.misfit() {
            _ if next.passes() => f64::MAX / next.count() as f64,
            gain if gain < search.least_gain() => -price,
            gain => gain / price,
        };
        best = Some(best.filter(|best| best.0 >= merit).unwrap_or((merit, next)));
    }
    Ok(best.map(|best| best.1))
}

/// Takes control points from a candidate, if it passes, until the monitor has counted `deadline`.
pub(in crate::fit) fn prune<const N: usize>(
    search: &impl Search<N>,
    start: Candidate<N>,
    deadline: u64,
) -> Result<Candidate<N>> {
    let mut pruning = Pruning { search, best: start, deadline };
    for axis in 0..N * usize::from(pruning.best.passes()) {
        if pruning.best.sides()[axis].is_bezier() {
            pruning.lower_degree(axis)?;
        } else {
            pruning.respace(axis)?;
            pruning.remove_knots(axis)?;
        }
    }
    Ok(pruning.best)
}

struct Pruning<'a, S, const N: usize> {
    search: &'a S,
    best: Candidate<N>,
    deadline: u64,
}

impl<S: Search<N>, const N: usize> Pruning<'_, S, N> {
    /// The best with another `side`, unless that is no base or time is up.
    fn tried(&self, axis: usize, side: Side) -> Result<Option<Candidate<N>>> {
        if side.count < side.form.least_count() || self.search.monitor().spent() > self.deadline {
            return Ok(None);
        }
        let mut sides = self.best.sides().clone();
        sides[axis] = side;
        self.search.monitor().outlook.trial(|| self.search.candidate(sides, Some(&self.best)))
    }

    fn lower_degree(&mut self, axis: usize) -> Result<()> {
        loop {
            let side = &self.best.sides()[axis];
            match self.tried(axis, side.with_count(side.count - 1))? {
                Some(next) if next.passes() => self.best = next,
                _ => return Ok(()),
            }
        }
    }

    /// Spreads as many knots as the errors foretell, and repairs what then fails.
    fn respace(&mut self, axis: usize) -> Result<()> {
        for _ in 0..MOST_RESPACINGS {
            let (side, excess) = (&self.best.sides()[axis], &self.best.excess[axis]);
            let fewer = side.respaced(excess, |count, fill| count.min(fill.ceil() as usize))?;
            if fewer.count == side.count {
                break;
            }
            let Some(next) = self.tried(axis, fewer)? else { break };
            let next = grow(self.search, next, self.best.count() - 1)?;
            if !next.passes() {
                break;
            }
            self.best = next;
        }
        Ok(())
    }

    /// Takes one knot from each of many windows at once, which are far enough apart to be judged
    /// each by itself. So a long shape takes no more rounds than a short one.
    fn remove_knots(&mut self, axis: usize) -> Result<()> {
        // The middles of the windows that have failed.
        let mut failed: Vec<f64> = Vec::new();
        for _ in 0..MOST_REMOVAL_ROUNDS {
            let side = self.best.sides()[axis].clone();
            let mut windows = windows(&side, &self.best.excess[axis], &failed)?;
            if windows.len() * NEGLIGIBLE_PART <= side.count {
                break;
            }
            while !windows.is_empty() {
                let fewer = without_knots(&side, &self.best.excess[axis], &windows)?;
                let Some(next) = self.tried(axis, fewer)? else { return Ok(()) };
                if next.passes() {
                    self.best = next;
                    break;
                }
                // Each span that fails is blamed on the nearest window.
                let middles = memory::collected(windows.iter().map(|&w| middle(&side, w)))?;
                let ends = next.sides()[axis].breaks.windows(2).zip(&next.excess[axis]);
                let mut is_blamed = memory::filled(false, windows.len())?;
                for (ends, _) in ends.filter(|span| *span.1 > 1.0) {
                    let span = side.span_at(ends[0].t.midpoint(ends[1].t));
                    let after = windows.partition_point(|w| w.1 <= span).min(windows.len() - 1);
                    let gap = |k: usize| (windows[k].0 + windows[k].1).abs_diff(2 * span + 1);
                    is_blamed[if after > 0 && gap(after - 1) < gap(after) {
                        after - 1
                    } else {
                        after
                    }] = true;
                }
                for (&t, _) in middles.iter().zip(&is_blamed).filter(|pair| *pair.1) {
                    memory::push(&mut failed, t)?;
                }
                let mut blamed = is_blamed.iter();
                windows.retain(|_| blamed.next() == Some(&false));
            }
            failed.sort_unstable_by(f64::total_cmp);
        }
        Ok(())
    }
}

/// The first and the last break of some spans.
type Window = (usize, usize);

fn middle(side: &Side, (first, last): Window) -> f64 {
    side.breaks[first.midpoint(last)].t
}

/// The emptiest windows that are apart, and not round a knot that has `failed`; in their order.
fn windows(side: &Side, excess: &[f64], failed: &[f64]) -> Result<Vec<Window>> {
    let mut all = Vec::new();
    for (start, end) in side.stretches() {
        for knot in start + 1..end {
            let window = (knot.saturating_sub(WINDOW / 2).max(start), (knot + WINDOW / 2).min(end));
            let total: f64 = excess[window.0..window.1].iter().map(|&e| side.fill(e)).sum();
            let fill = total / (window.1 - window.0).max(3).saturating_sub(1) as f64;
            let (low, high) = (side.breaks[knot - 1].t, side.breaks[knot + 1].t);
            let is_tried =
                failed.get(failed.partition_point(|&t| t < low)).is_some_and(|&t| t <= high);
            if fill <= HOPEFUL_FILL && !is_tried {
                memory::push(&mut all, (fill, window, (start, end)))?;
            }
        }
    }
    all.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (mut is_taken, mut chosen) = (memory::filled(false, excess.len())?, Vec::new());
    for (_, (first, last), (start, end)) in all {
        if !is_taken[first..last].contains(&true) {
            is_taken[first.saturating_sub(2).max(start)..(last + 2).min(end)].fill(true);
            memory::push(&mut chosen, (first, last))?;
        }
    }
    chosen.sort_unstable();
    Ok(chosen)
}

fn without_knots(side: &Side, excess: &[f64], windows: &[Window]) -> Result<Side> {
    let (mut breaks, mut next): (Vec<Break>, _) = (memory::with_capacity(side.breaks.len())?, 0);
    for &(first, last) in windows {
        breaks.extend_from_slice(&side.breaks[next..=first]);
        side.respace((first, last), last - first - 1, excess, &mut breaks)?;
        next = last + 1;
    }
    breaks.extend_from_slice(&side.breaks[next..]);
    Ok(side.with_breaks(breaks))
}
