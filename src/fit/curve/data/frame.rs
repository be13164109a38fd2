//! The coordinates in which a curve is fitted: about the middle of the data, whose size is 1.

use crate::convert::boxes::Aabb;
use crate::vector::Vec3;

/// A table whose typical slope is above this, or below its inverse, has other units on each axis.
const MOST_SLOPE: f64 = 20.0;
/// It is stretched to this slope.
const GRAPH_SLOPE: f64 = 0.5;
/// Its rises and falls count towards the slope from this fraction of its height on, so that noise does not.
const SWING: f64 = 0.25;

#[derive(Clone, Copy)]
pub(in crate::fit::curve) struct Frame {
    origin: Vec3,
    /// The caller's units in one local unit, along each axis.
    scales: Vec3,
    /// Whether y is fitted as a function of x, whose parameter is x.
    pub is_graph: bool,
}

impl Frame {
    /// For points within `bounds`, which are not all equal. Those of a `function` of x may become a graph.
    pub fn new(bounds: Aabb, function: Option<&[Vec3]>) -> Self {
        let ((origin, size), range) = (bounds.origin_and_size(), bounds.high - bounds.low);
        let (mut travel, mut last) = (0.0, function.map_or(0.0, |points| points[0].y));
        for point in function.unwrap_or_default() {
            if (point.y - last).abs() > SWING * range.y {
                (travel, last) = (travel + (point.y - last).abs(), point.y);
            }
        }
        let travel = range.y.max(travel);
        // A height that is only the rounding of a level line is not stretched.
        let is_level = range.y <= 1e-13 * origin.y.abs().max(range.x);
        let is_lopsided = range.x > MOST_SLOPE * travel || range.y > MOST_SLOPE * range.x;
        let is_graph = function.is_some() && is_lopsided && !is_level;
        let scales = if is_graph {
            Vec3::new(range.x, travel / GRAPH_SLOPE, range.x)
        } else {
            Vec3::repeat(size)
        };
        Self { origin, scales, is_graph }
    }

    #[inline]
    pub fn local(&self, point: Vec3) -> Vec3 {
        (point - self.origin).component_div(&self.scales)
    }

    #[inline]
    pub fn world(&self, point: Vec3) -> Vec3 {
        point.component_mul(&self.scales) + self.origin
    }

    /// A local point with the same unit on each axis.
    pub fn unstretched(&self, point: Vec3) -> Vec3 {
        point.component_mul(&self.scales) / self.unit()
    }

    /// The caller's length of one local unit of error. A graph's errors are along y.
    pub fn unit(&self) -> f64 {
        self.scales.y
    }

    /// What the caller's coordinates are rounded to, as a local length.
    pub fn rounding(&self) -> f64 {
        8.0 * f64::EPSILON * (self.origin.amax() + 4.0 * self.scales.x) / self.unit()
    }
}
