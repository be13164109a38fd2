//! The data with the options' defaults filled in, and how many control points they allow.

use super::anchor::{Anchor, Hold, anchors};
use super::data::{ADDED, Data};
use super::input::Input;
use super::options::{FitOptions, MAX_FIT_BEZIER_POINTS, MAX_FIT_SPLINE_POINTS};
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{Break, Form, Side};
use crate::monitor::Monitor;
use crate::vector::{Vec3, power_of_two_below};
use crate::{FitMethod, MAX_BEZIER_DEGREE, Result, memory};

const DEFAULT_STEPS: usize = 500;
/// The most steps at one count of control points, whatever `max_iterations` says.
const MOST_STEPS: usize = 10_000;
/// No search aims below this fraction of the size, which is rounding.
const FINEST_TOLERANCE: f64 = 1e-14;
/// A weight counts for at most this many times the geometric mean, and at least its inverse.
const MOST_WEIGHT: f64 = 1e9;
/// Without a tolerance, noise counts if its peaks, at this many deviations, pass the default one.
const PEAK_DEVIATIONS: f64 = 5.0;
/// Fewer points say too little of their noise, which then counts only if it is far larger.
const MANY_POINTS: usize = 100;

/// When a curve is close enough.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// As close as the given count of control points allows.
    Count(usize),
    /// Every point is within the tolerance.
    Tolerance,
    /// What is left looks like the noise, or is within the tolerance on average.
    Noise,
}

/// What stays the same throughout one fit.
pub(super) struct Task<'a> {
    pub monitor: &'a Monitor,
    pub options: &'a FitOptions<'a>,
    pub data: &'a Data,
    /// For each of the caller's points, the index of the one in the data that stands for it.
    pub places: Vec<u32>,
    /// For each point of the data, about 1 on average; empty if all are 1.
    weights: Vec<f64>,
    pub anchors: Vec<Anchor>,
    /// The base that the options and the data ask for.
    pub form: Form,
    /// The value at which γ is held, if it is.
    pub gamma: Option<f64>,
    pub goal: Goal,
    /// As a local length, less what repeats and rounding take of it.
    pub tolerance: f64,
    pub max_steps: usize,
}

impl<'a> Task<'a> {
    pub fn new(
        input: &Input,
        data: &'a Data,
        options: &'a FitOptions<'a>,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let places = data.places(input.len(), monitor)?;
        let whole = data.tolerance(options);
        // In a power of two, so that the position of the data seldom changes it.
        let spare = data.repeat_distance
            + 2.0 * power_of_two_below(data.frame.rounding().max(1e-9 * whole));
        let is_plain = options.light && !options.local_gamma && options.mu.is_none_or(|mu| mu == 1);
        let has_no_gamma =
            is_plain || options.method == FitMethod::Linear || options.degree == Some(1);
        let peak = if data.points.len() < MANY_POINTS { 2.0 } else { PEAK_DEVIATIONS };
        let mut task = Self {
            monitor,
            options,
            data,
            weights: weights(data, &places, options, monitor)?,
            anchors: anchors(data, &places, options, true)?,
            places,
            form: Form::open(None),
            gamma: options.gamma.or(has_no_gamma.then_some(1.0)),
            goal: match options.exact_count() {
                Some(count) => Goal::Count(count),
                None if options.tolerance.is_none() && peak * data.noise > whole => Goal::Noise,
                None => Goal::Tolerance,
            },
            tolerance: (whole - spare).max(0.25 * whole).max(FINEST_TOLERANCE),
            max_steps: options.max_iterations.unwrap_or(DEFAULT_STEPS).min(MOST_STEPS),
        };
        task.form = task.asked_form()?;
        // Corners that nobody asked for give way to a count that has no room for them.
        let is_crowded =
            options.point_count.is_some_and(|count| count < task.least_count(task.form));
        if is_crowded && options.corner_angle.is_none() {
            task.anchors = anchors(data, &task.places, options, false)?;
            task.form = task.asked_form()?;
        }
        task.check_count(options.point_count.unwrap_or(task.least_count(task.form)))?;
        Ok(task)
    }

    fn asked_form(&self) -> Result<Form> {
        let (options, mu) = (self.options, self.options.mu.unwrap_or(1));
        let needs_spline = self.data.closed || self.corners().next().is_some();
        let light =
            options.point_count.map_or(DEFAULT_DEGREE, |count| DEFAULT_DEGREE.min(count - 1));
        let degree = (options.degree.or(needs_spline.then_some(DEFAULT_DEGREE)))
            .or((options.light && mu == 1).then_some(light));
        if mu > 1 && degree.is_some() {
            fail!(
                Unsupported,
                "mu is {mu}, which needs a Bézier base: no degree, no corners, and not closed"
            );
        }
        Ok(Form { degree, closed: self.data.closed, mu, corner_continuity: 0 })
    }

    #[inline]
    pub fn weight(&self, index: usize) -> f64 {
        match self.weights.get(index) {
            // The seam counts once.
            _ if self.data.closed && index == self.data.last() => 0.0,
            weight => weight.copied().unwrap_or(1.0),
        }
    }

    /// Whether no foot moves from its start.
    pub fn holds_parameters(&self) -> bool {
        let is_sequence = self.data.dimension == 1 && !matches!(self.goal, Goal::Count(_));
        self.options.keeps_parameters() || self.data.frame.is_graph || is_sequence
    }

    /// Whether the objective has terms for the shape, which only the joint method can lower.
    pub fn is_joint(&self) -> bool {
        self.options.method == FitMethod::Joint
    }

    pub fn corners(&self) -> impl Iterator<Item = &Anchor> {
        self.anchors.iter().filter(|anchor| anchor.is_corner())
    }

    /// The anchors that need more than a pinned control point.
    pub fn conditions(&self) -> impl Iterator<Item = &Anchor> {
        self.anchors.iter().filter(|anchor| anchor.has_conditions())
    }

    /// Whether the ends go on to the data only when all else is done. In noise, a search would bend
    /// the curve towards the error of those two points.
    pub fn pins_ends_last(&self) -> bool {
        let has_ends = !self.data.closed && !self.options.free_ends;
        self.goal == Goal::Noise && has_ends && self.conditions().next().is_none()
    }

    /// The most control points that a search may use.
    pub fn most_count(&self, form: Form) -> usize {
        // A B-spline may need many between two points. On a Bézier base each acts everywhere, and so
        // adds to the cost of all the others.
        let each = if form.degree.is_some() { 16 } else { 2 };
        let useful = (each * (self.data.points.len() + 4)).min(self.count_limit(form));
        useful.min(self.options.point_count.unwrap_or(usize::MAX))
    }

    /// The knot of a corner. That of the seam is the last.
    fn knot(&self, corner: &Anchor) -> f64 {
        Some(self.data.start[corner.index]).filter(|&t| t > 0.0).unwrap_or(1.0)
    }

    pub fn has_seam_corner(&self) -> bool {
        self.corners().any(|corner| self.knot(corner) == 1.0)
    }

    /// The corners as ends of spans, in their order.
    pub fn corner_breaks(&self) -> Result<Vec<Break>> {
        let t = self.corners().map(|corner| self.knot(corner));
        let mut breaks = memory::collected(t.map(|t| Break { t, is_corner: true }))?;
        breaks.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        Ok(breaks)
    }

    /// The control points that lie on anchors, in the order of those.
    pub fn pins(&self, side: &Side) -> Result<Vec<(usize, Vec3)>> {
        let (data, mut pins) = (self.data, Vec::new());
        let corners = memory::collected(side.corners())?;
        for anchor in &self.anchors {
            let t = self.knot(anchor);
            let pole = match anchor.hold {
                Hold::End => {
                    if anchor.index == 0 {
                        0
                    } else {
                        side.count - 1
                    }
                }
                Hold::Corner => corners[corners.partition_point(|corner| corner.0 < t)].1,
                Hold::Knot | Hold::Equations => continue,
            };
            memory::push(&mut pins, (pole, data.points[anchor.index]))?;
        }
        Ok(pins)
    }

    /// The caller's index of point `index` of the data, or of its neighbour if it was added.
    pub fn source(&self, index: usize) -> usize {
        let (sources, last) = (&self.data.sources, self.data.last());
        let other = if index.is_multiple_of(last) { last - index } else { index - 1 };
        (if sources[index] == ADDED { sources[other] } else { sources[index] }) as usize
    }

    /// The most control points that a base allows.
    pub fn count_limit(&self, form: Form) -> usize {
        match form.degree {
            Some(_) => MAX_FIT_SPLINE_POINTS,
            None => MAX_FIT_BEZIER_POINTS.min((MAX_BEZIER_DEGREE - 1) / form.mu as usize + 2),
        }
    }

    /// The fewest control points of a base, with the corners.
    fn base_count(&self, form: Form) -> usize {
        let Some(degree) = form.degree else { return 2 };
        let knots = self.corners().count() * degree + usize::from(!self.has_seam_corner());
        form.least_count().max(knots + if form.closed { 0 } else { degree })
    }

    /// The fewest control points that can meet all constraints.
    pub fn least_count(&self, form: Form) -> usize {
        let dimension = self.data.dimension;
        let equations: usize =
            self.anchors.iter().map(|anchor| anchor.equation_count(dimension)).sum();
        self.base_count(form).max(equations.div_ceil(dimension))
    }

    /// A base of `count` control points with about as many of the rising `marks` in each span.
    pub fn side(&self, form: Form, count: usize, marks: &[f64]) -> Result<Side> {
        let gamma = self.gamma.unwrap_or(1.0);
        match form.degree {
            None => Side::uniform(form, count, gamma),
            Some(_) => Side::uniform(form, form.least_count(), gamma)?.following(
                count,
                &self.corner_breaks()?,
                marks,
            ),
        }
    }

    /// `count` control points are enough for the base and the constraints, and within the limits.
    fn check_count(&self, count: usize) -> Result<()> {
        let (least, limit) = (self.base_count(self.form), self.count_limit(self.form));
        FitOptions::check_point_count(count, limit, self.form.degree.is_some())?;
        if count < least {
            let (degree, corners) = (self.form.degree.unwrap_or(1), self.corners().count());
            fail!(
                Argument,
                "point_count is {count}, but degree {degree} with {corners} corner(s) needs at least {least}"
            );
        }
        // The pinned ends come first, so that the one to blame is a constraint of the caller's.
        let (dimension, is_end) =
            (self.data.dimension, |anchor: &&Anchor| anchor.hold == Hold::End);
        let (mut left, all) = (count * dimension, self.anchors.iter());
        for anchor in all.clone().filter(is_end).chain(all.filter(|anchor| !is_end(anchor))) {
            let Some(rest) = left.checked_sub(anchor.equation_count(dimension)) else {
                fail!(
                    Argument at anchor.constraint.or(self.anchors[0].constraint).unwrap_or(0),
                    "the constraints outnumber the freedoms of {count} control points at {}; they need {}",
                    anchor.name(),
                    self.least_count(self.form)
                );
            };
            left = rest;
        }
        self.check_determined()
    }

    /// The data and its constraints determine an exact count.
    fn check_determined(&self) -> Result<()> {
        let Goal::Count(count) = self.goal else { return Ok(()) };
        let steps = self.data.start.windows(2);
        let distinct =
            usize::from(!self.data.closed) + steps.filter(|t| t[0] < t[1]).take(count).count();
        let directions = self.anchors.iter().map(|anchor| {
            let at_corner = if anchor.is_corner() { self.form.degree.unwrap_or(1) - 1 } else { 0 };
            at_corner
                + usize::from(anchor.tangent.is_some())
                + usize::from(anchor.curvature.is_some())
        });
        if count > distinct + directions.sum::<usize>() {
            fail!(
                Degenerate,
                "point_count is {count}, but the data has only {distinct} distinct points"
            );
        }
        Ok(())
    }
}

/// The weight of each point of the data, with those of its repeats, over the geometric mean.
fn weights(
    data: &Data,
    places: &[u32],
    options: &FitOptions,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    if options.weights.is_none() && data.repeats.is_empty() {
        return Ok(Vec::new());
    }
    monitor.work(40 * places.len())?;
    let given = |i: usize| options.weights.map_or(1.0, |weights| weights[i]);
    let counted = || (0..places.len()).filter(|&i| places[i] != ADDED && given(i) > 0.0);
    let mean =
        (counted().map(|i| given(i).ln()).sum::<f64>() / counted().count().max(1) as f64).exp();
    let mut weights = memory::filled(0.0, data.points.len())?;
    counted().for_each(|i| weights[places[i] as usize] += (given(i) / mean).min(MOST_WEIGHT));
    if data.closed {
        weights[0] = weights[0].max(weights[data.last()]);
    }
    weights.iter_mut().for_each(|weight| *weight = weight.max(MOST_WEIGHT.recip()));
    Ok(weights)
}
