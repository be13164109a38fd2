//! The caller's points: checked, and brought to a size of 1 round the origin.

use super::options::SurfaceFitOptions;
use crate::convert::boxes::Aabb;
use crate::fit::checks;
use crate::monitor::Monitor;
use crate::vector::{Vec3, padded};
use crate::{Result, check};

/// A weight counts for at most this many times the geometric mean. More would drown the other points
/// in the rounding of the normal equations.
const MOST_WEIGHT: f64 = 1e6;

/// The caller's arrays, and where the points that are not holes lie.
pub(super) struct Input<'a> {
    values: &'a [f64],
    weights: Option<&'a [f64]>,
    /// The rows and the columns of a grid.
    pub grid: Option<[usize; 2]>,
    /// How many points are not holes.
    pub kept_count: usize,
    /// The middle of the box round those.
    pub origin: Vec3,
    /// The diagonal of that box.
    pub size: f64,
    /// The geometric mean of the weights.
    usual: f64,
}

impl<'a> Input<'a> {
    pub fn new(
        values: &'a [f64],
        options: &SurfaceFitOptions<'a>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let count = values.len() / 3;
        if !values.len().is_multiple_of(3) {
            fail!(Argument, "data has {} values, which is not a multiple of 3", values.len());
        }
        check::count("point_count of the data", count)?;
        options.check(count)?;
        let mut bounds = Aabb::EMPTY;
        let (mut kept_count, mut logarithms) = (0, 0.0);
        for range in monitor.chunks(count, 20) {
            for i in range? {
                let weight = options.weights.map_or(1.0, |weights| weights[i]);
                checks::weight(i, weight)?;
                if weight > 0.0 {
                    bounds = bounds.with(checked_point(values, options.parameters, i)?);
                    kept_count += 1;
                    logarithms += weight.ln();
                }
            }
        }
        if kept_count < 3 {
            fail!(
                Degenerate,
                "data has {kept_count} point(s) that count; a surface needs 3 that are not on a line"
            );
        }
        let (origin, size) = bounds.origin_and_size();
        if size < f64::MIN_POSITIVE {
            fail!(
                Degenerate,
                "the {kept_count} data points are all equal; a surface needs 3 that are not on a line"
            );
        }
        let usual = (logarithms / kept_count as f64).exp();
        let grid = options.row_length.map(|length| [count / length, length]);
        Ok(Self { values, weights: options.weights, grid, kept_count, origin, size, usual })
    }

    /// The number of points, holes included.
    pub fn len(&self) -> usize {
        self.values.len() / 3
    }

    pub fn is_hole(&self, i: usize) -> bool {
        self.weights.is_some_and(|weights| weights[i] == 0.0)
    }

    /// About 1, and not so small that sums of squares underflow.
    pub fn weight(&self, i: usize) -> f64 {
        self.weights.map_or(1.0, |weights| (weights[i] / self.usual).clamp(1e-30, MOST_WEIGHT))
    }

    pub fn world(&self, i: usize) -> Vec3 {
        padded(&self.values[3 * i..][..3])
    }

    /// Point `i` in local coordinates, unless it is a hole.
    pub fn local(&self, i: usize) -> Option<Vec3> {
        (!self.is_hole(i)).then(|| (self.world(i) - self.origin) / self.size)
    }

    /// Calls `visit` with the index and the local coordinates of each point that is not a hole.
    pub fn for_each(
        &self,
        monitor: &Monitor,
        cost: usize,
        mut visit: impl FnMut(usize, Vec3),
    ) -> Result<()> {
        for range in monitor.chunks(self.len(), cost) {
            range?.filter_map(|i| Some((i, self.local(i)?))).for_each(|(i, point)| visit(i, point));
        }
        Ok(())
    }

    /// What the caller's coordinates are rounded to, as a share of the size.
    pub fn rounding(&self) -> f64 {
        8.0 * f64::EPSILON * (self.origin.amax() / self.size + 8.0)
    }
}

fn checked_point(values: &[f64], parameters: Option<&[f64]>, i: usize) -> Result<Vec3> {
    let point = &values[3 * i..][..3];
    check::point("data", i, point)?;
    for (k, name) in [(2 * i, "u"), (2 * i + 1, "v")] {
        if let Some(t) = parameters.map(|uv| uv[k]).filter(|t| !(0.0..=1.0).contains(t)) {
            fail!(Argument at i, "{name} of parameters[{i}] is {t:?}; it must be from 0 to 1");
        }
    }
    Ok(padded(point))
}
