//! What stays the same throughout one fit, and the bases that it allows.

use std::cell::Cell;

use super::filling::{Filling, Guess};
use super::input::Input;
use super::layout::Layout;
use super::options::SurfaceFitOptions;
use super::scan::ErrorMetric;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{Break, Form, Problem, Sample, Side};
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

/// Large data is first fitted on about this many samples.
pub(super) const FIRST_CELLS: usize = 2048;

/// That with which a fit on a parametrisation starts.
pub(super) const PRIOR: f64 = 0.25;

pub(super) struct Task<'a> {
    pub monitor: &'a Monitor,
    pub options: &'a SurfaceFitOptions<'a>,
    pub input: &'a Input<'a>,
    pub layout: &'a Layout<'a>,
    /// The data, and then the points between them.
    pub samples: Vec<Sample<2>>,
    pub filling: Option<Filling>,
    /// The points of the filling over the holes.
    pub guesses: Vec<Guess>,
    /// For a parametrisation.
    pub metric: Option<ErrorMetric<'a>>,
    /// Of the shape along u and along v, about.
    pub lengths: [f64; 2],
    /// As a fraction of the size.
    pub tolerance: f64,
    /// On a parametrisation, the fraction of a span that a foot may drift for an error of the scale.
    pub prior: Cell<f64>,
}

impl<'a> Task<'a> {
    pub fn new(
        (input, options, monitor): (&'a Input<'a>, &'a SurfaceFitOptions<'a>, &'a Monitor),
        layout: &'a Layout<'a>,
        samples: Vec<Sample<2>>,
        lengths: [f64; 2],
    ) -> Self {
        let (filling, guesses, metric) = Default::default();
        let tolerance = input.tolerance;
        Self {
            monitor,
            options,
            input,
            layout,
            samples,
            filling,
            guesses,
            metric,
            lengths,
            tolerance,
            prior: Cell::new(PRIOR),
        }
    }

    /// Where a place of the domain lies on a rectangle with about the shape's proportions.
    pub fn flat(&self, [u, v]: [f64; 2]) -> Vec3 {
        Vec3::new(u * self.lengths[0], v * self.lengths[1], 0.0)
    }

    pub fn data(&self) -> &[Sample<2>] {
        &self.samples[..self.samples.partition_point(|sample| sample.is_data)]
    }

    /// How many times as many distinct places the data has along u as along v.
    pub fn aspect(&self) -> f64 {
        self.input.grid.map_or(self.lengths[0] / self.lengths[1], |[rows, columns]| {
            rows as f64 / columns as f64
        })
    }

    /// Whether the starting parameters are the final ones.
    pub fn keeps_parameters(&self) -> bool {
        self.options.keeps_parameters() || self.layout.relief.is_some()
    }

    /// Plain least squares on `samples`, whose feet stay where the layout lets them.
    pub fn bare_problem(&self, samples: Vec<Sample<2>>) -> Problem<'a, 2> {
        Problem { ranges: self.layout.ranges(), ..Problem::new(samples, 3, self.monitor) }
    }

    /// The degree that is asked for, or that the data needs: a Bézier base neither closes nor creases.
    pub fn degree(&self, axis: usize) -> Option<usize> {
        let (course, count) = (&self.layout.courses[axis], self.options.point_count[axis]);
        let is_spline = course.closed
            || !course.creases.is_empty()
            || (self.layout.is_parametrised() && count.is_none());
        let highest = count.map_or(DEFAULT_DEGREE, |count| DEFAULT_DEGREE.min(count - 1));
        self.options.degree[axis].or(is_spline.then_some(highest))
    }

    /// The γ of a direction, unless it is optimised.
    pub fn held_gamma(&self, axis: usize) -> Option<f64> {
        self.options.gamma[axis].or(self.options.light.then_some(1.0))
    }

    /// A base of `count` control points, or of as many as its creases need, with even spans.
    pub fn uniform(&self, axis: usize, degree: Option<usize>, count: usize) -> Result<Side> {
        let course = &self.layout.courses[axis];
        let form = Form { closed: course.closed, ..Form::open(degree) };
        let side = Side::uniform(
            form,
            count.max(form.least_count()),
            self.held_gamma(axis).unwrap_or(1.0),
        )?;
        let Some(last) = course.creases.last() else { return Ok(side) };
        let end = (last.t < 1.0).then_some(Break::smooth(1.0));
        let ends =
            [Break::smooth(0.0)].into_iter().chain(course.creases.iter().copied()).chain(end);
        let least = side.with_breaks(memory::collected(ends)?).count;
        side.following(
            side.count.max(least),
            &course.creases,
            course.lines.as_deref().unwrap_or_default(),
        )
    }
}
