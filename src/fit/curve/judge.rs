//! Where a candidate is not yet the shape that the data came from.

use super::fitter::{Fitter, Strictness, map_of};
use super::task::Goal;
use super::trace::Trace;
use crate::fit::engine::{Candidate, Model, Problem};
use crate::spatial::{Map, crossings, fraction_along, off_segment};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The excess that a span with a flaw counts as having.
const FLAWED: f64 = 1.5;
/// A curve may bend this many times as sharply as the data near it...
const SHARPER: f64 = 1.4;
/// ... and by this many tolerances over the squared length of its span more.
const SAGS: f64 = 2.0;
/// A bend to the wrong side counts if it is this fraction of the tolerance deep.
const WRONG_DEPTH: f64 = 0.005;
/// An arc between two samples is within this fraction of its chord of that.
const ARC: f64 = 0.2;
/// The deviations by which a mean residual may exceed what chance usually reaches, and how many
/// more in a window of one sample: a false alarm in a short window would make a bump.
const MARGIN: (f64, f64) = (1.0, 4.0);
/// A residual is averaged over at least this weight, so that single points in noise ask for nothing.
const LEAST_WINDOW: f64 = 6.0;
/// The points of each span that are looked at in a search, and to settle a crossing.
pub(super) const PARTS: (usize, usize) = (8, 96);

impl Fitter<'_> {
    /// The model with the excess of each span. Crossings are sought among `parts` points of each.
    pub fn judged(
        &self,
        problem: Problem<1>,
        model: Model<1>,
        parts: usize,
    ) -> Result<Candidate<1>> {
        let side = &model.net.sides[0];
        let (mut excess, mut span) = (memory::filled(0.0_f64, side.span_count())?, 0);
        let is_noisy = self.task.goal == Goal::Noise;
        for (foot, own) in model.feet.iter().zip(problem.excesses(&model)) {
            while span + 1 < side.span_count() && side.breaks[span + 1].t <= foot.at[0] {
                span += 1;
            }
            excess[span] = excess[span].max(own);
        }
        let mut candidate = Candidate { samples: problem.samples, model, excess: [excess] };
        if is_noisy {
            self.add_trends(&mut candidate)?;
        }
        if candidate.passes() && !self.task.options.allow_loops {
            let (trace, map) = (
                Trace::new(&candidate.model.net, PARTS.0, self.task.monitor)?,
                map_of(&candidate)?,
            );
            for (t, distance) in memory::collected(detours(&candidate, &trace))? {
                let span = candidate.sides()[0].span_at(t);
                candidate.excess[0][span] =
                    candidate.excess[0][span].max(distance / self.scale.max(self.task.tolerance));
            }
            self.add_bends(&mut candidate, &trace, &map);
            self.add_inflections(&mut candidate, &trace, &map);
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
        let data =
            memory::collected(pairs.filter(|(sample, _)| sample.is_data && sample.weight > 0.0))?;
        task.monitor.work(200 * data.len())?;
        let mut sums = vec![(Vec3::zeros(), 0.0)];
        // The noise may be stronger in some spans. Neighbours' residuals differ by that alone.
        let mut variances = memory::filled((0.0, 4.0), side.span_count())?;
        for (j, (sample, foot)) in data.iter().enumerate() {
            let (sum, weight) = sums[j];
            memory::push(&mut sums, (sum + foot.miss * sample.weight, weight + sample.weight))?;
            let (other, before) = data[j.saturating_sub(1)];
            let variance = &mut variances[side.span_at(foot.at[0])];
            variance.0 += (foot.miss - before.miss).norm_squared()
                / (sample.weight.recip() + other.weight.recip());
            variance.1 += 1.0;
        }
        for length in
            (0..usize::BITS).map(|k| 1_usize << k).take_while(|&length| length < data.len())
        {
            // The fewer windows there are of a length, the less chance does in the worst of them.
            let deviations = (2.0 * (data.len() as f64 / length as f64).ln()).sqrt()
                + MARGIN.0
                + MARGIN.1 / (length as f64).sqrt();
            for first in (0..=data.len() - length).step_by(length.div_ceil(4)) {
                let (from, to) = (sums[first], sums[first + length]);
                let (weight, span) =
                    (to.1 - from.1, side.span_at(data[first + length / 2].1.at[0]));
                let noise = task.data.noise.max((variances[span].0 / variances[span].1).sqrt());
                let least = 0.5 * task.tolerance;
                let excess =
                    (to.0 - from.0).norm() / weight / least.max(deviations * noise / weight.sqrt());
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
        let is_round =
            (side.width() > 3 || side.is_bezier()) && task.gamma.is_none_or(|gamma| gamma == 1.0);
        let has_limit =
            self.strictness == Strictness::Checked && is_round && !task.options.keeps_parameters();
        // A Bézier base has a leg where a B-spline has a span.
        let cells = if side.is_bezier() { side.count - 1 } else { side.span_count() };
        let wall = |k: usize| {
            map.inverse(if side.is_bezier() { k as f64 / cells as f64 } else { side.breaks[k].t })
        };
        let limit = |cell: usize| {
            let (from, to) = (wall(cell), wall(cell + 1));
            if !has_limit {
                return f64::INFINITY;
            }
            let peak = self.outline.peak(wall(cell.saturating_sub(1)), wall(cells.min(cell + 2)));
            SHARPER * peak + SAGS * task.tolerance / ((to - from) * self.length).powi(2)
        };
        let mut last = (usize::MAX, 0.0);
        for k in trace.stretches().flat_map(|range| range.start..range.end - 1) {
            let span = side.span_at(trace.t[k]);
            let cell = if side.is_bezier() { (trace.t[k] * cells as f64) as usize } else { span };
            last = if last.0 == cell { last } else { (cell, limit(cell)) };
            let is_backwards =
                task.data.x_direction.is_some_and(|sign| sign * trace.velocities[k].x < 0.0);
            if is_backwards {
                candidate.excess[0][span] = FLAWED;
            } else if trace.sharpness(k) > last.1 {
                // More knots can help only where the data shows more.
                let detail = |span: usize| self.outline.detail(wall(span), wall(span + 1));
                let beside = [span.saturating_sub(1), span, side.span_count().min(span + 2) - 1];
                let fullest = if detail(span) >= 2 {
                    Some(span)
                } else {
                    beside.into_iter().max_by_key(|&span| detail(span))
                };
                if let Some(span) = fullest.filter(|&span| side.is_bezier() || detail(span) >= 2) {
                    candidate.excess[0][span] = FLAWED;
                }
            }
        }
    }

    /// Marks the spans that bend against the data, away from where that inflects.
    fn add_inflections(&self, candidate: &mut Candidate<1>, trace: &Trace, map: &Map) {
        let side = &candidate.model.net.sides[0];
        let is_checked = self.strictness == Strictness::Checked;
        let Some(normal) = self.convexity_normal(side).filter(|_| is_checked) else { return };
        let lobes = &self.outline.lobes;
        let lobe = |t: f64| self.outline.lobe(map.inverse(t.clamp(0.0, 1.0)));
        let reach = 1.5 / side.count as f64;
        for stretch in trace.stretches() {
            // How far the tangent has turned the wrong way, and over what length.
            let (mut turn, mut length) = (0.0, 0.0);
            for k in stretch.start..stretch.end - 1 {
                let (t, step) = (trace.t[k], (trace.points[k + 1] - trace.points[k]).norm());
                let (own, bend) =
                    (lobe(t), (trace.bends[k] + trace.bends[k + 1]).dot(&normal) / 2.0);
                let is_wrong = bend * lobes[own].side < 0.0;
                (turn, length) =
                    if is_wrong { (turn + bend.abs() * step, length + step) } else { (0.0, 0.0) };
                if turn * length / 8.0 > WRONG_DEPTH * self.task.tolerance {
                    let span = side.span_at(t);
                    let near = match side.is_bezier() {
                        true => [t - reach, t + reach],
                        false => [span.saturating_sub(1), side.span_count().min(span + 2)]
                            .map(|k| side.breaks[k].t),
                    };
                    let is_across_the_seam =
                        (near[0] <= 0.0 || near[1] >= 1.0) && lobes[lobes.len() - 1].inflects;
                    if !is_across_the_seam
                        && !lobes[lobe(near[0])..lobe(near[1])].iter().any(|lobe| lobe.inflects)
                    {
                        candidate.excess[0][span] = FLAWED;
                    }
                }
            }
        }
    }

    /// The parameters at which the curve crosses itself, and the data does not.
    pub fn new_crossings(&self, candidate: &Candidate<1>, parts: usize) -> Result<Vec<[f64; 2]>> {
        let (Some(known), Some(plane)) = (&self.crossings, &self.plane) else {
            return Ok(Vec::new());
        };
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
        let cell = |t: f64| {
            if side.is_bezier() { (t * side.count as f64) as usize } else { side.span_at(t) }
        };
        let mut cells = memory::collected(known.iter().map(|pair| pair.map(|t| cell(map.at(t)))))?;
        cells.sort_unstable();
        let is_known = |pair: &[f64; 2]| {
            let [a, b] = pair.map(cell);
            (0..9).any(|k| {
                cells
                    .binary_search(&[(a + k / 3).wrapping_sub(1), (b + k % 3).wrapping_sub(1)])
                    .is_ok()
            })
        };
        memory::collected(
            found
                .iter()
                .map(|pair| pair.map(|k| t[k].midpoint(t[k + 1])))
                .filter(|pair| !is_known(pair)),
        )
    }
}

/// Each parameter of the trace, and by how much the curve there is further from the chord between two
/// samples than an arc would be. The samples' own distances miss a loop between them.
pub(super) fn detours(candidate: &Candidate<1>, trace: &Trace) -> impl Iterator<Item = (f64, f64)> {
    let (samples, feet, mut j) = (&candidate.samples, &candidate.model.feet, 0);
    trace.t.iter().zip(&trace.points).map(move |(&t, &point)| {
        while j + 2 < feet.len() && feet[j + 1].at[0] < t {
            j += 1;
        }
        let (from, to) = (samples[j].point, samples[j + 1].point);
        // A reference in doubt may be missed by more.
        let own = |k: usize| if samples[k].is_data { 0.0 } else { feet[k].miss.norm() };
        let (fraction, chord) = (fraction_along(point, from, to), (to - from).norm());
        let arc = if (0.0..=1.0).contains(&fraction) { ARC * chord } else { 0.0 };
        (t, off_segment(point, from, to).norm() - arc - own(j).max(own(j + 1)))
    })
}
