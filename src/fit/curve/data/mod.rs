//! Reading the data before it is fitted: order, noise, outliers, repeats, closure and corners.

mod cleaning;
mod corners;
mod frame;
mod kinks;
mod marking;
pub(super) mod noise;
mod order;
mod outliers;
mod spacing;
#[cfg(test)]
mod tests;

pub(super) use self::frame::Frame;
pub(super) use self::marking::plain_corners;
use super::input::Input;
use super::options::{Constraint, FitOptions, Spacing};
use crate::convert::boxes::Aabb;
use crate::fit::defaults::DEFAULT_TOLERANCE;
use crate::monitor::Monitor;
use crate::spatial::Ring;
use crate::vector::Vec3;
use crate::{FitMethod, Result, memory};

/// The source of a point that the caller did not give.
pub(super) const ADDED: u32 = u32::MAX;
/// The last point repeats the first if it is within this fraction of the size, and of the tolerance.
const SEAM: (f64, f64) = (1e-7, 0.01);
/// Coordinates that differ by less of the size do not decide the direction: rounding could.
const DIRECTION_MARGIN: f64 = 1e-6;
/// A search sees the points rounded to this, so that their units and position do not matter.
const GRID: f64 = 1.0 / (1_u64 << 34) as f64;

/// A corner that the data has.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub index: usize,
    /// Whether the point is the tip, and not merely the nearest to it in noise.
    pub is_exact: bool,
}

/// The points that are fitted, in their order and in local coordinates. Closed data ends on its
/// first point again.
pub(super) struct Data {
    pub points: Vec<Vec3>,
    /// The caller's index of each.
    pub sources: Vec<u32>,
    /// The caller's points that repeat a fitted one, each with the caller's index of that.
    pub repeats: Vec<[u32; 2]>,
    /// The furthest that a repeat is from its point.
    pub repeat_distance: f64,
    pub outliers: Vec<usize>,
    pub corners: Vec<Corner>,
    /// The parameter that each point starts from, and is known by.
    pub start: Vec<f64>,
    pub frame: Frame,
    pub dimension: usize,
    /// The standard deviation of the noise.
    pub noise: f64,
    pub closed: bool,
    /// Whether the points are fitted last to first.
    pub is_reversed: bool,
    pub is_reordered: bool,
    /// Whether it is fitted as open, although it ends where it starts: at its only corner.
    pub is_drop: bool,
    /// The sign of every step in x, where they all have the same and the curve is to keep that.
    pub x_direction: Option<f64>,
    /// The same in y, for such a function.
    pub y_direction: Option<f64>,
}

impl Data {
    pub fn read(input: &Input, options: &FitOptions, monitor: &Monitor) -> Result<Self> {
        let mut data = Self::of(input, input.kept(options, monitor)?, options, monitor)?;
        // With its count given, the linear method is one solve and nothing else.
        let is_plain = options.method == FitMethod::Linear && options.exact_count().is_some();
        if !is_plain && input.dimension > 1 {
            data = data.cleaned(input, options, monitor)?;
        }
        data.close(options)?;
        // The optimisers break ties by order. Fitting a sequence and its reverse in the same
        // direction is what makes one's curve the reverse of the other's.
        if options.parameters.is_none() && !options.keeps_parameters() && data.is_backwards() {
            data.points.reverse();
            data.sources.reverse();
            (data.is_reversed, data.x_direction) = (true, data.x_direction.map(|sign| -sign));
        }
        data.merge_repeats(options, monitor)?;
        let keeps = |sign: &f64| data.points.is_sorted_by(|a, b| sign * a.y <= sign * b.y);
        data.y_direction = data.x_direction.and_then(|_| [1.0, -1.0].into_iter().find(keeps));
        if !is_plain && input.dimension > 1 && options.finds_corners() {
            data.find_corners(options, monitor)?;
        }
        // A lone corner at the seam needs no knot: any curve can start and end there.
        let is_drop = matches!(data.corners[..], [Corner { index: 0, .. }]);
        if is_drop && !options.closed {
            (data.closed, data.is_drop, data.corners) = (false, true, Vec::new());
        }
        data.start = spacing::parameters(&data, options, monitor)?;
        Ok(data)
    }

    /// The caller's points at `sources`, as they are.
    fn of(
        input: &Input,
        sources: Vec<u32>,
        options: &FitOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut points = monitor.mapped(sources.len(), |k| input.point(sources[k] as usize))?;
        monitor.work(16 * points.len())?;
        let bounds = Aabb::around(points.iter().copied());
        match points.len() {
            count @ 0..2 => fail!(
                Degenerate,
                "data has {count} point(s) that count; a curve needs 2 distinct ones"
            ),
            count if bounds.origin_and_size().1 < f64::MIN_POSITIVE => fail!(
                Degenerate,
                "the {count} data points are all equal: 1 distinct point, where a curve needs 2"
            ),
            _ => {}
        }
        let sign = (points[points.len() - 1].x - points[0].x).signum();
        let is_function = input.dimension == 2
            && !options.closed
            && !options.allow_loops
            && points.windows(2).all(|p| (p[1].x - p[0].x) * sign > 0.0 || p[0] == p[1]);
        let is_free = options.parameters.is_none()
            && options.spacing == Spacing::Auto
            && options.mu.is_none_or(|mu| mu == 1)
            && options
                .constraints
                .iter()
                .all(|c| matches!(c, Constraint::Point { .. } | Constraint::Corner { .. }));
        let frame =
            Frame::new(bounds, (is_function && is_free && !options.polyline).then_some(&points));
        let is_rounded = options.exact_count().is_none()
            && options.constraints.is_empty()
            && !options.keeps_parameters()
            && !frame.is_graph
            && options.tolerance.is_none_or(|tolerance| tolerance > 1e-7 * frame.unit());
        for range in monitor.chunks(points.len(), 16) {
            for point in &mut points[range?] {
                let local = frame.local(*point);
                // Adding zero leaves no negative one.
                *point =
                    if is_rounded { local.map(|x| (x / GRID).round() * GRID + 0.0) } else { local };
            }
        }
        Ok(Self {
            points,
            sources,
            repeats: Vec::new(),
            repeat_distance: if is_rounded { GRID } else { 0.0 },
            outliers: Vec::new(),
            corners: Vec::new(),
            start: Vec::new(),
            frame,
            dimension: input.dimension,
            noise: 0.0,
            closed: false,
            is_reversed: false,
            is_reordered: false,
            is_drop: false,
            x_direction: is_function.then_some(sign),
            y_direction: None,
        })
    }

    pub fn last(&self) -> usize {
        self.points.len() - 1
    }

    /// For each of the caller's `count` points, the index of the fitted point that stands for it, or
    /// [`ADDED`] if none does.
    pub fn places(&self, count: usize, monitor: &Monitor) -> Result<Vec<u32>> {
        let mut places = monitor.mapped(count, |_| ADDED)?;
        monitor.work(4 * count)?;
        for (k, &source) in self.sources.iter().enumerate().filter(|pair| *pair.1 != ADDED) {
            places[source as usize] = k as u32;
        }
        let seam = if self.is_reversed { 0 } else { self.last() as u32 };
        for &[repeat, of] in self.repeats.iter().rev().filter(|pair| pair[0] != ADDED) {
            places[repeat as usize] = places.get(of as usize).copied().unwrap_or(seam);
        }
        Ok(places)
    }

    pub fn ring(&self) -> Ring<'_> {
        Ring { points: &self.points, closed: self.closed }
    }

    /// The error to reach, as a local length.
    pub fn tolerance(&self, options: &FitOptions) -> f64 {
        match (options.tolerance, self.x_direction) {
            // Its last digits depend on the units, and are dropped.
            (Some(tolerance), _) => {
                f64::from_bits((tolerance / self.frame.unit()).min(1e3).to_bits() >> 32 << 32)
            }
            // A shallow function is followed as closely in its own range.
            (None, Some(_)) => {
                let Aabb { low, high } = Aabb::around(self.points.iter().copied());
                let height = Some(high.y - low.y).filter(|&height| height > 1e-9).unwrap_or(1.0);
                DEFAULT_TOLERANCE * (4.0 * height).min(1.0)
            }
            (None, None) => DEFAULT_TOLERANCE,
        }
    }

    /// Decides whether the curve closes, and if so ends the points on the first.
    fn close(&mut self, options: &FitOptions) -> Result<()> {
        let (first, last) = (self.points[0], self.last());
        let gap = (self.points[last] - first).norm();
        let is_repeated = gap <= SEAM.0.min(SEAM.1 * self.tolerance(options));
        let is_ring = is_repeated && last > 2 && self.dimension > 1;
        self.closed |= options.closed || (is_ring && options.may_close());
        if self.closed && is_repeated {
            (self.points[last], self.repeat_distance) = (first, self.repeat_distance + gap);
        } else if self.closed {
            memory::push(&mut self.points, first)?;
            memory::push(&mut self.sources, ADDED)?;
        }
        Ok(())
    }

    fn is_backwards(&self) -> bool {
        let pairs = self.points.iter().zip(self.points.iter().rev()).take(self.points.len() / 2);
        let mut steps = pairs.flat_map(|(first, last)| <[f64; 3]>::from(last - first));
        steps.find(|step| step.abs() > DIRECTION_MARGIN).is_some_and(|step| step < 0.0)
    }

    /// Leaves one of each run of points that are equal, or so close that they show no direction.
    fn merge_repeats(&mut self, options: &FitOptions, monitor: &Monitor) -> Result<()> {
        let is_loose = options.constraints.is_empty() && options.exact_count().is_none();
        let near = if is_loose && options.parameters.is_none() {
            0.05 * self.tolerance(options)
        } else {
            0.0
        };
        let (last, mut kept, mut furthest) = (self.last(), 0, 0.0_f64);
        for range in monitor.chunks(last, 16) {
            for k in range?.map(|k| k + 1) {
                let step =
                    |from: usize, to: usize| (self.points[to.min(last)] - self.points[from]).norm();
                let distance = step(kept, k);
                let beside = || step(kept.saturating_sub(1), kept).max(step(k, k + 1));
                let sources = [self.sources[k], self.sources[kept]];
                let parameter = |i: u32| options.parameters.map(|given| given.get(i as usize));
                let is_repeat = (distance == 0.0
                    || (distance < near && distance < 0.01 * beside()))
                    && parameter(sources[0]) == parameter(sources[1])
                    && (k < last || kept > 0);
                if is_repeat {
                    furthest = furthest.max(distance);
                    // The last point stays, since the curve ends on it.
                    memory::push(
                        &mut self.repeats,
                        if k < last { sources } else { [sources[1], sources[0]] },
                    )?;
                }
                if !is_repeat || k == last {
                    kept += usize::from(!is_repeat);
                    (self.points[kept], self.sources[kept]) = (self.points[k], sources[0]);
                }
            }
        }
        self.points.truncate(kept + 1);
        self.sources.truncate(kept + 1);
        self.repeat_distance += 2.0 * furthest;
        Ok(())
    }
}
