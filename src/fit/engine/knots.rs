//! Where knots go. The excess of a span is its error over what is allowed there.

use super::side::{Break, Side};
use crate::{Result, memory};

/// No span gets shorter than this, where rounding would decide its shape.
const SHORTEST_SPAN: f64 = 1e-11;
/// A Bézier base grows by at most this factor at a time.
const MOST_BEZIER_GROWTH: f64 = 1.6;
/// However small its error, a span is taken to be at least this full. An error may be small by luck.
const LEAST_FILL: f64 = 0.3;

impl Side {
    /// A B-spline base of `count` points with `corners`, and about as many of the rising `marks` in
    /// each span. The marks include the corners, 0 and 1.
    pub fn following(&self, count: usize, corners: &[Break], marks: &[f64]) -> Result<Self> {
        let mut ends =
            memory::collected([Break::smooth(0.0)].into_iter().chain(corners.iter().copied()))?;
        if ends[ends.len() - 1].t < 1.0 {
            memory::push(&mut ends, Break::smooth(1.0))?;
        }
        let (mut spare, mut left) =
            (count - self.with_breaks(memory::copied(&ends)?).count, marks.len() - 1);
        let (mut breaks, width) = (vec![ends[0]], self.width() as f64);
        let index = |end: Break| marks.partition_point(|&t| t < end.t).min(marks.len() - 1);
        for ends in ends.windows(2) {
            let own = &marks[index(ends[0])..=index(ends[1])];
            let inner = (spare * (own.len() - 1) + left / 2).checked_div(left).unwrap_or(spare);
            let inner = if ends[1].t == 1.0 { spare } else { inner };
            (spare, left) = (spare - inner, left - (own.len() - 1));
            // Interpolation is stable only with longer spans at the ends, as in de Boor's averaged knots.
            let crowding = (2.0 * (inner as f64 + width) / own.len() as f64 - 1.0).clamp(0.0, 1.0);
            let is_ring = self.form.closed && corners.is_empty();
            let margin = if is_ring { 0.0 } else { crowding * (width - 2.0) / 2.0 };
            for k in 1..=inner {
                let fraction = (k as f64 + margin) / (inner as f64 + 1.0 + 2.0 * margin);
                let position = fraction * (own.len() - 1) as f64;
                let (below, above) = (own[position as usize], own[position.ceil() as usize]);
                let mark = below + position.fract() * (above - below);
                // Marks may repeat, but knots must not.
                let even = ends[0].t + fraction * (ends[1].t - ends[0].t);
                memory::push(&mut breaks, Break::smooth(mark + 1e-4 * (even - mark)))?;
            }
            memory::push(&mut breaks, ends[1])?;
        }
        Ok(self.with_breaks(breaks))
    }

    /// How full a span of this excess is: the error grows with this power of its length.
    pub fn fill(&self, excess: f64) -> f64 {
        excess.powf(1.0 / (self.width().min(6) + 1) as f64).max(LEAST_FILL)
    }

    /// With up to `most` more control points where the excess is above 1, or `None` if there is no
    /// room. A span is cut at the middle one of the rising `marks` in it, if it has any.
    pub fn split(&self, excess: &[f64], marks: &[f64], most: usize) -> Result<Option<Self>> {
        if self.is_bezier() {
            let wanted = self.count as f64 * (self.fill(excess[0]).min(MOST_BEZIER_GROWTH) - 1.0);
            let more = (wanted.round() as usize).max(1).min(most);
            return Ok((more > 0).then(|| self.with_count(self.count + more)));
        }
        let has_room = |s: &usize| self.breaks[s + 1].t - self.breaks[*s].t > 2.0 * SHORTEST_SPAN;
        // A knot helps the spans beside it too, so those wait unless they are nearly as bad.
        let is_peak = |&s: &usize| {
            let around = &excess[s.saturating_sub(1)..excess.len().min(s + 2)];
            excess[s] > 1.0 && around.iter().all(|&other| other <= excess[s] * excess[s])
        };
        let mut chosen = memory::collected((0..excess.len()).filter(has_room).filter(is_peak))?;
        chosen.sort_unstable_by(|&a, &b| excess[b].total_cmp(&excess[a]).then(a.cmp(&b)));
        chosen.truncate(most);
        let cuts = chosen.iter().map(|&s| Break::smooth(self.middle(s, marks)));
        let mut breaks = memory::collected(self.breaks.iter().copied().chain(cuts))?;
        breaks.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        Ok((!chosen.is_empty()).then(|| self.with_breaks(breaks)))
    }

    fn middle(&self, span: usize, marks: &[f64]) -> f64 {
        let (low, high) = (self.breaks[span].t, self.breaks[span + 1].t);
        let margin = 0.02 * (high - low);
        let inside = &marks[marks.partition_point(|&t| t <= low + margin)
            ..marks.partition_point(|&t| t < high - margin)];
        inside.get(inside.len() / 2).copied().unwrap_or(low.midpoint(high))
    }

    /// Appends the breaks after `first` up to `last`, with those between replaced so that `count`
    /// spans are equally full (de Boor's rule).
    pub fn respace(
        &self,
        (first, last): (usize, usize),
        count: usize,
        excess: &[f64],
        breaks: &mut Vec<Break>,
    ) -> Result<()> {
        let fill = |span: usize| self.fill(excess[span]);
        let each = (first..last).map(fill).sum::<f64>() / count as f64;
        let (mut span, mut passed) = (first, 0.0);
        for k in 1..count {
            while passed + fill(span) < k as f64 * each && span + 1 < last {
                (span, passed) = (span + 1, passed + fill(span));
            }
            let (low, high) = (self.breaks[span].t, self.breaks[span + 1].t);
            let t = low + (high - low) * (k as f64 * each - passed) / fill(span);
            memory::push(breaks, Break::smooth(t))?;
        }
        memory::push(breaks, self.breaks[last])
    }

    /// The first and the last break of each stretch between corners.
    pub fn stretches(&self) -> impl Iterator<Item = (usize, usize)> {
        let ends =
            (1..self.breaks.len()).filter(|&k| self.breaks[k].is_corner || k == self.span_count());
        ends.scan(0, |first, last| Some((std::mem::replace(first, last), last)))
    }

    /// With the spans of each stretch equally full, and as many as `count` gives for their number
    /// and their total fill.
    pub fn respaced(&self, excess: &[f64], count: impl Fn(usize, f64) -> usize) -> Result<Self> {
        let mut breaks = vec![self.breaks[0]];
        for (first, last) in self.stretches() {
            let total = excess[first..last].iter().map(|&excess| self.fill(excess)).sum();
            self.respace((first, last), count(last - first, total).max(1), excess, &mut breaks)?;
        }
        Ok(self.with_breaks(breaks))
    }
}
