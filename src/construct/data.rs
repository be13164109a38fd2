//! The points that an interpolant must pass through, and their parameters.

use crate::vector::{Placement, Vec3, length, padded};
use crate::{Curve, MAX_COORDINATE, Result, check, host, memory};

/// An interpolant passes through its points to this fraction of their size, or is refused.
const LARGEST_MISS: f64 = 1e-9;

/// Checked points, with the place and scale to work on them.
pub(super) struct Data<'a> {
    pub points: &'a [f64],
    pub dimension: usize,
    pub count: usize,
    pub placement: Placement,
}

impl<'a> Data<'a> {
    pub fn new(points: &'a [f64], dimension: usize, least_count: usize) -> Result<Self> {
        let count = check::points("points", points, dimension)?;
        if count < least_count {
            fail!(Argument, "points has {count} point(s); it needs at least {least_count}");
        }
        Ok(Self { points, dimension, count, placement: Placement::of(points, dimension) })
    }

    pub fn point(&self, index: usize) -> Vec3 {
        padded(&self.points[index * self.dimension..][..self.dimension])
    }

    /// From one point to another, in local units.
    pub fn chord(&self, from: usize, to: usize) -> Vec3 {
        (self.point(to) - self.point(from)) / self.placement.scale
    }

    /// How far apart two points may be and still count as the same.
    pub fn tolerance(&self) -> f64 {
        LARGEST_MISS * self.placement.size + self.resolution()
    }

    /// What rounding does to coordinates as large as these.
    pub fn resolution(&self) -> f64 {
        resolution(self.placement)
    }

    /// Parameters on [0, 1] in proportion to the length of the polyline from `first` to `last`.
    pub fn chord_parameters(&self, first: usize, last: usize) -> Result<Vec<f64>> {
        let mut parameters = memory::filled(0.0, last - first + 1)?;
        for i in first..last {
            host::work(30)?;
            parameters[i - first + 1] = parameters[i - first] + length(self.chord(i, i + 1));
        }
        let total = parameters[last - first].max(f64::MIN_POSITIVE);
        parameters.iter_mut().for_each(|t| *t /= total);
        if let Some(step) = parameters.windows(2).position(|pair| pair[0] >= pair[1]) {
            let index = first + step + 1;
            fail!(Degenerate at index, "points[{index}] repeats the point before it, so chord length gives it no parameter of its own");
        }
        Ok(parameters)
    }

    /// There is one parameter for each point, and they rise.
    pub fn check_parameters(&self, parameters: &[f64]) -> Result<()> {
        if parameters.len() != self.count {
            fail!(
                Argument,
                "parameters has {} values; it needs one for each of the {} points",
                parameters.len(),
                self.count
            );
        }
        check::finite("parameters", parameters)?;
        if let Some(step) = parameters.windows(2).position(|pair| pair[0] >= pair[1]) {
            let (index, value, before) = (step + 1, parameters[step + 1], parameters[step]);
            fail!(Argument at index, "parameters[{index}] is {value:?}; it must be above the {before:?} before it");
        }
        Ok(())
    }

    /// The points are among `reached`, in order; `cause` says why they might not be.
    pub fn check_reached(&self, reached: &[f64], cause: &str) -> Result<()> {
        for (index, point) in reached.chunks_exact(self.dimension).enumerate() {
            let miss = length(padded(point) - self.point(index));
            if miss > self.tolerance() {
                fail!(Degenerate at index, "{cause}: the result would miss points[{index}] by {miss:.1e}");
            }
        }
        Ok(())
    }

    /// `curve` is at the points at `parameters`.
    pub fn check_passes(&self, curve: &Curve, parameters: &[f64], cause: &str) -> Result<()> {
        let mut reached = memory::filled(0.0, self.points.len())?;
        curve.evaluate_many(parameters, 0, &mut reached)?;
        self.check_reached(&reached, cause)
    }
}

/// The distance, in world units, that a few roundings move points placed like this.
pub(super) fn resolution(placement: Placement) -> f64 {
    8.0 * f64::EPSILON * (placement.origin.amax() + placement.size).max(f64::MIN_POSITIVE)
}

/// Control points that a solve produced are within the limit on coordinates.
pub(super) fn check_in_reach(controls: &[f64], cause: &str) -> Result<()> {
    if !controls.iter().all(|value| value.abs() <= MAX_COORDINATE) {
        fail!(Degenerate, "{cause}: the control points would lie beyond {MAX_COORDINATE:?}");
    }
    Ok(())
}
