//! Where a candidate is not yet the shape that the data came from.

use super::crossings::crossings;
use super::polyline::Map;
use super::solve::{Fitter, map_of};
use super::task::Goal;
use super::trace::Trace;
use crate::fit::engine::{Candidate, Model, Problem};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The excess that a span with a flaw counts as having.
const FLAWED: f64 = 1.5;
/// A span whose excess is below this is the reference, and its bends are those of that.
const CONVERGED: f64 = 0.03;
/// A curve may bend this many times as sharply as the data near it...
const SHARPER: f64 = 1.4;
/// ... or as a circle of this many times the size.
const FLAT_RADIUS: f64 = 10.0;
/// A residual is averaged over at least this weight, so that single points in noise ask for nothing.
const LEAST_WINDOW: f64 = 6.0;
/// The points of each span that are looked at in a search, and to settle a crossing.
pub(super) const PARTS: (usize, usize) = (8, 96);

impl Fitter<'_> {
    /// The model with the excess of each span. Crossings are sought among `parts` points of each.
    pub fn judged(&self, problem: Problem<1>, model: Model<1>, parts: usize) -> Result<Candidate<1>> {
        let side = &model.net.sides[0];
        let (mut excess, mut span) = (memory::filled(0.0_f64, side.span_count())?, 0);
        let is_noisy = self.task.goal == Goal::Noise;
        for ((sample, foot), own) in problem.samples.iter().zip(model.feet.iter()).zip(problem.excesses(&model)) {
            while span + 1 < side.span_count() && side.breaks[span + 1].t <= foot.at[0] {
                span += 1;
            }
            if !(is_noisy && sample.is_data) {
                excess[span] = excess[span].max(own);
            }
        }
        let mut candidate = Candidate { samples: problem.samples, model, excess: [excess] };
        if is_noisy {
            self.add_trends(&mut candidate)?;
        }
        if candidate.passes() && !self.task.options.allow_loops {
            let (trace, map) = (Trace::new(&candidate.model.net, PARTS.0, self.task.monitor)?, map_of(&candidate)?);
            self.add_bends(&mut candidate, &trace, &map);
            if candidate.passes() {
                for t in self.new_crossings(&candidate, parts)?.into_iter().flatten() {
                    let span = candidate.sides()[0].span_at(t);
                    candidate.excess[0][span] = FLAWED;
                }
            }
        }
        Ok(candidate)
    }

    /// Residuals are noise if their mean over every window is as small as chance makes it (Davies and
    /// Kovac, "Local extremes, runs, strings and multiresolution").
    fn add_trends(&self, candidate: &mut Candidate<1>) -> Result<()> {
        let (task, side) = (self.task, &candidate.model.net.sides[0]);
        let pairs = candidate.samples.iter().zip(candidate.model.feet.iter());
        let data = memory::collected(pairs.filter(|(sample, _)| sample.is_data && sample.weight > 0.0))?;
        task.monitor.work(200 * data.len())?;
        let mut sums = vec![(Vec3::zeros(), 0.0)];
        // The noise may be stronger in some spans. Neighbours' residuals differ by that alone.
        let mut variances = memory::filled((0.0, 4.0), side.span_count())?;
        for (j, (sample, foot)) in data.iter().enumerate() {
            let (sum, weight) = sums[j];
            memory::push(&mut sums, (sum + foot.miss * sample.weight, weight + sample.weight))?;
            let (other, before) = data[j.saturating_sub(1)];
            let variance = &mut variances[side.span_at(foot.at[0])];
            variance.0 += (foot.miss - before.miss).norm_squared() / (sample.weight.recip() + other.weight.recip());
            variance.1 += 1.0;
        }
        let deviations = (2.0 * (data.len() as f64).ln()).sqrt() + 0.7;
        for length in (0..usize::BITS).map(|k| 1_usize << k).take_while(|&length| length < data.len()) {
            for first in (0..=data.len() - length).step_by(length.div_ceil(4)) {
                let (from, to) = (sums[first], sums[first + length]);
                let (weight, span) = (to.1 - from.1, side.span_at(data[first + length / 2].1.at[0]));
                let noise = task.data.noise.max((variances[span].0 / variances[span].1).sqrt());
                // A pinned end brings the noise of one point into its span.
                let is_outermost = !side.form.closed && (span == 0 || span + 1 == side.span_count());
                let least = (0.5 * task.tolerance).max(if is_outermost { 2.0 * noise } else { 0.0 });
                let excess = (to.0 - from.0).norm() / weight / least.max(deviations * noise / weight.sqrt());
                if weight >= LEAST_WINDOW {
                    candidate.excess[0][span] = candidate.excess[0][span].max(excess);
                }
            }
        }
        Ok(())
    }

    /// Marks the spans that bend far more sharply than the data, which cusps and hooks do too, or
    /// that run backwards in x.
    fn add_bends(&self, candidate: &mut Candidate<1>, trace: &Trace, map: &Map) {
        let (task, side) = (self.task, &candidate.model.net.sides[0]);
        // A γ that is held low, or a low degree, concentrates the curvature by design.
        let is_round = side.width() > 3 || side.is_bezier();
        let has_limit = self.follows_outline && is_round && task.gamma.is_none_or(|gamma| gamma == 1.0) && !task.options.keeps_parameters();
        let reach = if side.is_bezier() { 1.5 / side.count as f64 } else { 0.0 };
        for k in trace.stretches().flat_map(|range| range.start..range.end - 1) {
            let (t, span) = (trace.t[k], side.span_at(trace.t[k]));
            let near = match side.is_bezier() {
                true => [t - reach, t + reach],
                false => [span.saturating_sub(1), side.span_count().min(span + 2)].map(|k| side.breaks[k].t),
            };
            let sharpness = trace.sharpness(k);
            let is_sharp = has_limit && FLAT_RADIUS * sharpness > 1.0 && {
                sharpness > SHARPER * self.outline.peak(map.inverse(near[0]), map.inverse(near[1]))
            };
            let is_backwards = task.data.x_direction.is_some_and(|sign| sign * trace.velocities[k].x < 0.0);
            let excess = &mut candidate.excess[0][span];
            if (is_sharp || is_backwards) && *excess > CONVERGED {
                *excess = FLAWED;
            }
        }
    }

    /// The parameters at which the curve crosses itself, and the data does not.
    pub fn new_crossings(&self, candidate: &Candidate<1>, parts: usize) -> Result<Vec<[f64; 2]>> {
        let (Some(known), Some(plane)) = (&self.crossings, &self.plane) else { return Ok(Vec::new()) };
        let (side, monitor) = (&candidate.sides()[0], self.task.monitor);
        let (points, t) = Trace::new(&candidate.model.net, parts, monitor)?.polyline()?;
        let found = crossings(&points, plane, monitor)?.unwrap_or_default();
        if found.len() <= known.len() {
            return Ok(Vec::new());
        }
        // Chords may cross where the curve does not.
        if parts < PARTS.1 {
            return self.new_crossings(candidate, PARTS.1);
        }
        let map = map_of(candidate)?;
        let cell = |t: f64| if side.is_bezier() { (t * side.count as f64) as usize } else { side.span_at(t) };
        let mut cells = memory::collected(known.iter().map(|pair| pair.map(|t| cell(map.at(t)))))?;
        cells.sort_unstable();
        let is_known = |pair: &[f64; 2]| {
            let [a, b] = pair.map(cell);
            (0..9).any(|k| cells.binary_search(&[(a + k / 3).wrapping_sub(1), (b + k % 3).wrapping_sub(1)]).is_ok())
        };
        memory::collected(found.iter().map(|pair| pair.map(|k| t[k].midpoint(t[k + 1]))).filter(|pair| !is_known(pair)))
    }
}
