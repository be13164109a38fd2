//! The window of a B-spline base: finding each parameter's span, and what acts there.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::lanes::{Lanes, MAX_LANES};
use super::request::{Jet, Side};
use super::window::{Axes, Corner, Window, parameter_jet};
use crate::MAX_SPLINE_DEGREE;

/// A knot vector, ready for lookups. A periodic one is unrolled by `degree` knots at each end.
#[derive(Clone, Debug)]
pub(crate) struct Spans {
    pub degree: usize,
    pub point_count: usize,
    pub is_periodic: bool,
    pub flat: Vec<f64>,
    /// The indices in `flat` where the first and the last span of the domain that is not empty start.
    pub first: usize,
    pub last: usize,
}

impl Spans {
    #[inline]
    pub fn domain(&self) -> (f64, f64) {
        (self.flat[self.first], self.flat[self.last + 1])
    }

    /// The parameter in the domain that `t` stands for.
    #[inline]
    pub fn bring_inside(&self, t: f64) -> f64 {
        let (start, end) = self.domain();
        if (start..=end).contains(&t) {
            t
        } else if self.is_periodic {
            (start + (t - start).rem_euclid(end - start)).min(end)
        } else {
            t.clamp(start, end)
        }
    }

    /// The parameter in the domain, and the index of the first control point that acts on that side of it.
    #[inline(never)]
    fn locate(&self, t: f64, side: Side) -> (f64, usize) {
        let (start, end) = self.domain();
        let t = match (self.bring_inside(t), side) {
            (t, Side::Right) if self.is_periodic && t == end => start,
            (t, Side::Left) if self.is_periodic && t == start => end,
            (t, _) => t,
        };
        let inner = &self.flat[self.first + 1..self.last + 1];
        let passed = match side {
            Side::Right => inner.partition_point(|&knot| knot <= t),
            Side::Left => inner.partition_point(|&knot| knot < t),
        };
        (t, self.first + passed - self.degree)
    }

    /// What [`Self::locate`] finds for parameters that [`Self::holds`] then confirms. The bisections
    /// advance together, so that none waits for its own last step.
    #[inline(always)]
    fn search(&self, t: &[f64], firsts: &mut [usize]) {
        let knots = &self.flat[self.degree..];
        firsts.fill(self.first - self.degree);
        let mut left = self.last + 1 - self.first;
        while left > 1 {
            let half = left / 2;
            for (first, &t) in firsts.iter_mut().zip(t) {
                *first = select_unpredictable(knots[*first + half] <= t, *first + half, *first);
            }
            left -= half;
        }
    }

    /// Whether `t` is strictly inside the span on which control point `first` is the first to act.
    #[inline(always)]
    fn holds(&self, first: usize, t: f64) -> bool {
        let span = first + self.degree;
        (self.flat[span] < t) & (t < self.flat[span + 1])
    }

    /// Of the intervals between the rising `bounds`, those on which the control points `moved` act, if only
    /// at an end. A periodic base may have a second run of them, before its seam.
    pub fn reached(&self, moved: Range<usize>, bounds: &[f64]) -> [Range<usize>; 2] {
        let knot = |index: usize| self.flat[index.min(self.flat.len() - 1)];
        let reached = |shift: usize| {
            let (from, to) = (knot(moved.start + shift), knot(moved.end + shift + self.degree));
            bounds[1..].partition_point(|&end| end < from)
                ..bounds[..bounds.len() - 1].partition_point(|&start| start <= to)
        };
        let wraps = self.is_periodic && moved.start <= self.degree;
        [reached(0), if wraps { reached(self.point_count) } else { 0..0 }]
    }

    /// The Greville abscissa of control point `i`, rounded as the window rounds it.
    pub fn footpoint(&self, i: usize) -> f64 {
        let knots = &self.flat[i + 1..=i + self.degree];
        knots[0] + mean_beyond_first(knots)
    }
}

/// The mean of some knots minus the first, which is exactly zero if they are equal.
#[inline(always)]
fn mean_beyond_first<V: Lanes>(knots: &[V]) -> V {
    let mut sum = knots[0].constant(0.0);
    for &knot in &knots[1..] {
        sum = sum + (knot - knots[0]);
    }
    sum * (1.0 / knots.len() as f64)
}

/// The proximity of a B-spline's control points.
#[derive(Clone, Copy)]
pub(crate) enum Gammas<'a> {
    Uniform(f64),
    Local(&'a [f64]),
}

#[derive(Clone, Copy)]
pub(super) struct SplineWindow<'a, V> {
    spans: &'a Spans,
    gammas: Gammas<'a>,
    t: V,
    firsts: [usize; MAX_LANES],
    is_one_span: bool,
    /// The start of the domain, and the number of spans for a unit of parameter.
    density: (f64, f64),
    /// The 2p knots round each lane's span, which lies between entries p - 1 and p.
    knots: [V; 2 * MAX_SPLINE_DEGREE],
}

impl<'a, V: Lanes> SplineWindow<'a, V> {
    #[inline(always)]
    pub fn new(spans: &'a Spans, gammas: Gammas<'a>, zero: V) -> Self {
        let (start, end) = spans.domain();
        Self {
            spans,
            gammas,
            t: zero,
            firsts: [0; MAX_LANES],
            is_one_span: true,
            density: (start, f64::from((spans.last + 1 - spans.first) as i32) / (end - start)),
            knots: [zero; 2 * MAX_SPLINE_DEGREE],
        }
    }

    /// The index of each lane's vertex `j`.
    #[inline(always)]
    fn index(&self, lane: usize, j: usize) -> usize {
        // A periodic window wraps round at most once; below the count the difference is huge.
        let index = self.firsts[lane].wrapping_add(j);
        index.min(index.wrapping_sub(self.spans.point_count))
    }
}

impl<V: Lanes> Window<V> for SplineWindow<'_, V> {
    #[inline(always)]
    fn place(&mut self, t: V, side: Side) {
        let (spans, mut inside) = (self.spans, [0.0; MAX_LANES]);
        // Parameters in order mostly stay in their spans.
        if V::all(self.knots[spans.degree - 1].below(t))
            && V::all(t.below(self.knots[spans.degree]))
        {
            self.t = t;
            return;
        }
        let (t_lanes, firsts) = (t.lanes(), &mut self.firsts[..V::COUNT]);
        // Even knots need no search.
        let mut is_found = true;
        for (first, &t) in firsts.iter_mut().zip(t_lanes) {
            let even = ((t - self.density.0) * self.density.1) as u32 as usize;
            *first = spans.first - spans.degree + even.min(spans.last - spans.first);
            is_found &= spans.holds(*first, t);
        }
        inside[..V::COUNT].copy_from_slice(t_lanes);
        if !is_found {
            spans.search(t_lanes, firsts);
            for (first, t) in firsts.iter_mut().zip(&mut inside) {
                if !spans.holds(*first, *t) {
                    (*t, *first) = spans.locate(*t, side);
                }
            }
        }
        self.is_one_span = firsts.iter().fold(true, |all, &first| all & (first == firsts[0]));
        self.t = t.load(&inside[..V::COUNT]);
        let knots = &mut self.knots[..2 * spans.degree];
        let mut around = [&[][..]; MAX_LANES];
        for (around, first) in around.iter_mut().zip(&self.firsts[..V::COUNT]) {
            *around = &spans.flat[first + 1..][..knots.len()];
        }
        for (j, knot) in knots.iter_mut().enumerate() {
            *knot = t.build(|lane| around[lane][j]);
        }
    }

    #[inline(always)]
    fn t(&self) -> V {
        self.t
    }

    #[inline(always)]
    fn is_late(&self) -> V::Mask {
        (self.knots[self.spans.degree] - self.t).below(self.t - self.knots[self.spans.degree - 1])
    }

    #[inline(always)]
    fn degree(&self) -> usize {
        self.spans.degree
    }

    #[inline(always)]
    fn vertex_count(&self) -> usize {
        self.spans.degree + 1
    }

    #[inline(always)]
    fn has_proximity(&self) -> bool {
        !matches!(self.gammas, Gammas::Uniform(1.0))
    }

    #[inline(always)]
    fn first(&self, lane: usize) -> usize {
        self.firsts[lane]
    }

    #[inline(always)]
    fn gather(&self, table: &[f64], j: usize) -> V {
        self.t.build(
            #[inline(always)]
            |lane| table[self.index(lane, j)],
        )
    }

    #[inline(always)]
    fn point(&self, axes: &Axes, j: usize) -> [V; 3] {
        let t = self.t;
        if V::COUNT == 1 || self.is_one_span {
            let [x, y, z] = axes.point(self.index(0, j));
            return [t.constant(x), t.constant(y), t.constant(z)];
        }
        let mut points = [[0.0; 3]; MAX_LANES];
        for (lane, point) in points[..V::COUNT].iter_mut().enumerate() {
            *point = axes.point(self.index(lane, j));
        }
        [t.build(|i| points[i][0]), t.build(|i| points[i][1]), t.build(|i| points[i][2])]
    }

    #[inline(always)]
    fn seed<const K: usize>(&self, _: usize, rows: &mut [Jet<V, K>]) -> usize {
        rows[0] = [self.t.constant(0.0); K];
        rows[0][0] = self.t.constant(1.0);
        0
    }

    #[inline(always)]
    fn through_support(&self, to: usize, j: usize) -> (V, V) {
        let (start, end) =
            (self.knots[self.spans.degree - to + j], self.knots[self.spans.degree + j]);
        // A true division makes the fraction exactly 1 at the end of the support.
        ((self.t - start) / (end - start), self.t.constant(1.0) / (end - start))
    }

    #[inline(always)]
    fn gap(&self, j: usize) -> V {
        (self.knots[j + self.spans.degree] - self.knots[j]) * (1.0 / self.spans.degree as f64)
    }

    #[inline(always)]
    fn inverse_leg(&self, j: usize) -> V {
        self.t.constant(self.spans.degree as f64)
            / (self.knots[j + self.spans.degree] - self.knots[j])
    }

    #[inline(always)]
    fn position<const K: usize>(&self, _: &[Jet<V, K>]) -> Jet<V, K> {
        parameter_jet(self.t)
    }

    #[inline(always)]
    fn corner(&self, i: usize, t: V) -> Corner<V> {
        let knots = &self.knots[i..i + self.spans.degree];
        let beyond = mean_beyond_first(knots);
        let gamma = match self.gammas {
            Gammas::Uniform(gamma) => t.constant(gamma),
            Gammas::Local(gammas) => self.gather(gammas, i),
        };
        let offset = t - knots[0] - beyond;
        let lead = V::choose(gamma.equals(t.constant(0.0)), t - (knots[0] + beyond), offset);
        Corner { offset, lead, gamma }
    }

    #[inline(always)]
    fn product<const K: usize>(&self, i: usize, products: &[Jet<V, K>]) -> Jet<V, K> {
        products[i]
    }
}
