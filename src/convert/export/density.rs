//! Where knots are wanted, as a density, and knots that equidistribute it.
//!
//! A span's error goes as its width to the power degree + 1, so the root of that order of its
//! error, over the error aimed at, says into how many spans it should be turned.

use super::attempt::Attempt;
use super::plan::Plan;
use crate::convert::rounding::least_gap;
use crate::{Result, memory};

/// The fraction of the error allowed that spans aim at: in a forecast, and where they are refined.
const FIRST_AIM: f64 = 0.25;
const AIM: f64 = 0.5;
/// A turn adds at most so many spans to a cell.
const TURN_SPANS: f64 = 3.0;
/// Once they are level, the largest error is expected to be at most this many times a typical one.
const MAX_SPREAD: f64 = 2.5;
/// One round turns a span into no fewer and no more spans than this: the law above holds only so far.
const FEWEST_PARTS: f64 = 0.25;
const MOST_PARTS: f64 = 8.0;

/// How many spans each interval between `bounds` asks for. The plan's pins are among the bounds.
pub(super) struct KnotDensity {
    bounds: Vec<f64>,
    spans: Vec<f64>,
}

impl KnotDensity {
    /// None: each stretch gets its fewest spans.
    pub fn least(plan: &Plan) -> Result<Self> {
        let bounds = memory::collected(plan.pins.iter().map(|pin| pin.t))?;
        Ok(Self { spans: memory::filled(1.0, bounds.len() - 1)?, bounds })
    }

    /// A forecast from the series alone. With k = degree + 1, a least-squares spline on spans of
    /// width h is off by 2 |f⁽ᵏ⁾| (h / 2π)ᵏ, and on a cell of width H the k-th Chebyshev coefficient
    /// is 2 |f⁽ᵏ⁾| (H / 4)ᵏ / k!.
    pub fn forecast(plan: &Plan, allowed: f64) -> Result<Self> {
        let (series, order) = (&plan.target.series, plan.degree + 1);
        let factorial: f64 = (1..=order).map(|k| k as f64).product();
        let spans = (0..series.cell_count()).map(|cell| {
            let sizes = series.sizes(cell);
            // The root of mere rounding would be far from zero.
            let tail = |first: usize| -> f64 {
                sizes.iter().skip(first).map(|size| (size - f64::EPSILON).max(0.0)).sum()
            };
            let size = tail(order);
            let even = std::f64::consts::FRAC_2_PI
                * (size * factorial / (FIRST_AIM * allowed)).powf(1.0 / order as f64);
            // Terms that fall slowly tell of a turn close by, where the derivative is far above its mean.
            let decay = (tail(order + 2) / (size + f64::MIN_POSITIVE)).sqrt();
            even + (even * decay / (1.0 - decay)).min(TURN_SPANS).min(even)
        });
        Ok(Self { bounds: memory::copied(&series.bounds)?, spans: memory::collected(spans)? })
    }

    /// What would bring an attempt's errors level, with the largest just within `allowed`.
    pub fn equidistributing(plan: &Plan, attempt: &Attempt, allowed: f64) -> Result<Self> {
        let order = (plan.degree + 1) as f64;
        let mut density = Self::per_span(attempt, |error| error / allowed)?;
        for (intervals, _) in memory::collected(density.stretches(plan))? {
            let spans = &mut density.spans[intervals];
            let largest = spans.iter().copied().fold(0.0, f64::max);
            // An error also depends on where its neighbours' knots happen to fall. Following that
            // would only make the spacing rough.
            (0..(plan.degree / 3).max(1)).for_each(|_| smooth(spans));
            spans.iter_mut().for_each(|span| *span = span.powf(order.recip()));
            let typical = (spans.iter().sum::<f64>() / spans.len() as f64).powf(order);
            let margin = (largest / typical).min(MAX_SPREAD).powf(order.recip());
            spans
                .iter_mut()
                .for_each(|span| *span = (*span * margin).clamp(FEWEST_PARTS, MOST_PARTS));
        }
        Ok(density)
    }

    fn per_span(attempt: &Attempt, density: impl Fn(f64) -> f64) -> Result<Self> {
        let spans = memory::collected(attempt.errors.iter().map(|&error| density(error)))?;
        Ok(Self { bounds: memory::copied(&attempt.knots)?, spans })
    }

    /// The control points that meeting the knot density takes.
    pub fn point_count(&self, plan: &Plan) -> usize {
        let spans = self
            .stretches(plan)
            .map(|(intervals, least)| self.span_count(intervals, 1.0).max(least));
        plan.point_count(spans.sum())
    }

    /// Knots that meet the knot density, or as much of it as about `max_points` can.
    pub fn knots(&self, plan: &Plan, max_points: usize) -> Result<Vec<f64>> {
        let fraction = (max_points as f64 / self.spans.iter().sum::<f64>()).min(1.0);
        let mut knots = vec![self.bounds[0]];
        for (intervals, least) in self.stretches(plan) {
            let count = self.span_count(intervals.clone(), fraction).max(least);
            self.divide(intervals, count, &mut knots)?;
        }
        Ok(knots)
    }

    /// An attempt's knots, with more only in and next to the spans whose error is over `allowed`.
    pub fn refined_knots(plan: &Plan, attempt: &Attempt, allowed: f64) -> Result<Vec<f64>> {
        let exponent = 1.0 / (plan.degree + 1) as f64;
        let density = Self::per_span(attempt, |error| {
            (error / (AIM * allowed)).powf(exponent).clamp(1.0, MOST_PARTS)
        })?;
        let lacking = |span: usize| attempt.errors[span] > allowed;
        let mut knots = vec![density.bounds[0]];
        for (intervals, _) in density.stretches(plan) {
            let is_touched = |i: usize| {
                (i.saturating_sub(1)..=i + 1).any(|j| intervals.contains(&j) && lacking(j))
            };
            let mut first = intervals.start;
            while first < intervals.end {
                let length = (first..intervals.end).take_while(|&i| is_touched(i)).count();
                let run = first..first + length.max(1);
                first = run.end;
                let count = if length == 0 {
                    1
                } else {
                    density.span_count(run.clone(), 1.0).max(length + 1)
                };
                density.divide(run, count, &mut knots)?;
            }
        }
        Ok(knots)
    }

    /// The intervals of each stretch, and its fewest spans.
    fn stretches<'a>(
        &'a self,
        plan: &'a Plan,
    ) -> impl Iterator<Item = (std::ops::Range<usize>, usize)> + 'a {
        let mut first = 0;
        plan.pins[1..].iter().enumerate().map(move |(stretch, pin)| {
            let length = self.bounds[first..].iter().take_while(|&&bound| bound < pin.t).count();
            first += length;
            (first - length..first, plan.least_spans(stretch))
        })
    }

    fn span_count(&self, intervals: std::ops::Range<usize>, fraction: f64) -> usize {
        (fraction * self.spans[intervals].iter().sum::<f64>()).min(1e9).ceil() as usize
    }

    /// Appends the ends of `count` spans that take equal parts of the intervals' knot density. A knot
    /// that doubles could hardly tell from its neighbour is left out.
    fn divide(
        &self,
        intervals: std::ops::Range<usize>,
        count: usize,
        knots: &mut Vec<f64>,
    ) -> Result<()> {
        let (start, end) = (self.bounds[intervals.start], self.bounds[intervals.end]);
        let gap = least_gap((self.bounds[0], self.bounds[self.spans.len()])) / 16.0;
        // Spans beyond the knot density are spread evenly.
        let asked: f64 = self.spans[intervals.clone()].iter().sum();
        let spare = (count as f64 - asked - 1.0).max(0.01);
        let part = (asked + spare) / count as f64;
        let width = |i: usize| self.bounds[i + 1] - self.bounds[i];
        let density = |i: usize| self.spans[i] + spare * (width(i) / (end - start));
        let spacing = |i: usize| width(i) / density(i);
        let (mut placed, mut passed) = (1, 0.0);
        for i in intervals.clone() {
            // The spacing at each end is the harmonic mean of this interval's and its neighbour's.
            let slope = |other: usize| {
                if intervals.contains(&other) {
                    2.0 / (1.0 + spacing(i) / spacing(other))
                } else {
                    1.0
                }
            };
            while placed < count && placed as f64 * part < passed + density(i) {
                let fraction = (placed as f64 * part - passed) / density(i);
                let knot = self.bounds[i]
                    + width(i) * eased(fraction, slope(i.wrapping_sub(1)), slope(i + 1));
                if knot - knots[knots.len() - 1] > gap && end - knot > gap {
                    memory::push(knots, knot)?;
                }
                placed += 1;
            }
            passed += density(i);
        }
        memory::push(knots, end)
    }
}

/// The cubic from 0 to 1 with these slopes at its ends, which rises if they are between 0 and 3.
/// A straight line in its place would wear down the grading towards a sharp turn, round after round.
fn eased(x: f64, start_slope: f64, end_slope: f64) -> f64 {
    x + x * (1.0 - x) * ((start_slope - 1.0) * (1.0 - x) - (end_slope - 1.0) * x)
}

/// Averages each value with its neighbours, 1 : 2 : 1.
fn smooth(values: &mut [f64]) {
    let mut before = values[0];
    for i in 0..values.len() {
        let (own, after) = (values[i], values[(i + 1).min(values.len() - 1)]);
        values[i] = 0.25 * before + 0.5 * own + 0.25 * after;
        before = own;
    }
}
