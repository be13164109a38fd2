//! The coordinates in which a curve is fitted: about the middle of the data, whose size is 1.

use crate::convert::boxes::Aabb;
use crate::vector::Vec3;

/// A table whose axes differ in range by more than this factor has other units on each.
const MOST_ASPECT: f64 = 25.0;
/// It is stretched until its height is this share of its width.
const GRAPH_ASPECT: f64 = 0.5;

#[derive(Clone, Copy)]
pub(in crate::fit::curve) struct Frame {
    origin: Vec3,
    /// The caller's units in one local unit, along each axis.
    scales: Vec3,
    /// Whether y is fitted as a function of x, whose parameter is x.
    pub is_graph: bool,
}

impl Frame {
    /// For points within `bounds`, which are not all equal. A `function` of x may become a graph.
    pub fn new(bounds: Aabb, is_function: bool) -> Self {
        let ((origin, size), range) = (bounds.origin_and_size(), bounds.high - bounds.low);
        // A height that is only the rounding of a level line is not stretched.
        let is_level = range.y <= 1e-13 * origin.y.abs().max(range.x);
        let is_lopsided = range.x > MOST_ASPECT * range.y || range.y > MOST_ASPECT * range.x;
        let is_graph = is_function && is_lopsided && !is_level;
        let scales = if is_graph { Vec3::new(range.x, range.y / GRAPH_ASPECT, range.x) } else { Vec3::repeat(size) };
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
