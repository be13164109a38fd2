//! The surface's four edges, and the points of vertices that faces or surfaces have in common.

use super::metric::ErrorMetric;
use crate::basis::Side;
use crate::convert::cells::Cells;
use crate::spline::bezier::blend;
use crate::vector::{Placement, Vec3};
use crate::{Base, Curve, Direction, Result, Surface};

pub(super) struct Outline<'a> {
    metric: &'a ErrorMetric,
    pins: &'a [Vec<f64>; 2],
    /// `[direction it runs along][at the start or the end of the other]`.
    edges: [[Edge; 2]; 2],
    /// Whether the two edges along each direction are one.
    pub is_seam: [bool; 2],
}

struct Edge {
    held: f64,
    curve: Curve,
    /// Its points are the same to the bit from whichever end it is given.
    is_two_way: bool,
    /// `curve` runs against the surface's parameter.
    is_reversed: bool,
    is_collapsed: bool,
}

impl Edge {
    fn of(surface: &Surface, direction: Direction, held: f64, rounding: f64) -> Result<Self> {
        let mut curve = surface.isocurve(direction, held)?;
        let points = || curve.points().chunks_exact(3);
        let is_collapsed = Placement::of(curve.points(), 3).size <= rounding;
        // Two surfaces may run along their common edge in opposite ways, and have to round alike.
        // Where weights crowd the shape towards the start, 1 - t could not tell its points apart.
        let is_two_way =
            curve.base() == Base::Bezier && !Cells::of(curve.as_basis())?.follows_weights();
        let is_reversed = is_two_way && points().gt(points().rev());
        if is_reversed {
            curve.reverse()?;
        }
        Ok(Self { held, curve, is_two_way, is_reversed, is_collapsed })
    }

    fn is_same(&self, other: &Self, rounding: f64) -> Result<bool> {
        let (ours, theirs) = (self.curve.weights()?, other.curve.weights()?);
        let in_proportion = |(a, b): (&f64, &f64)| {
            ((a / ours[0]) / (b / theirs[0]) - 1.0).abs() <= 16.0 * f64::EPSILON
        };
        let mut coordinates = self.curve.points().iter().zip(other.curve.points());
        Ok(self.is_reversed == other.is_reversed
            && coordinates.all(|(a, b)| (a - b).abs() <= 0.5 * rounding)
            && ours.iter().zip(&theirs).all(in_proportion))
    }

    fn point(&self, t: f64, pins: &[f64]) -> Result<Vec3> {
        if self.is_collapsed {
            return Ok(self.curve.control(0));
        }
        let t = if self.is_reversed { 1.0 - t } else { t };
        Ok(self.curve.point(if self.is_two_way { snapped(t, pins) } else { t })?.into())
    }
}

/// A parameter in [0, 1] that was made by halving between `pins`, rid of the rounding that tells from
/// which end they were counted. Any other stays as it is.
fn snapped(t: f64, pins: &[f64]) -> f64 {
    const PARTS: f64 = (1 << 30) as f64;
    let after = 1 + pins[1..pins.len() - 1].partition_point(|&pin| pin <= t);
    let (start, end) = (pins[after - 1], pins[after]);
    let near = blend(start, end, ((t - start) / (end - start) * PARTS).round() / PARTS);
    if (near - t).abs() <= 4.0 * f64::EPSILON { near } else { t }
}

impl<'a> Outline<'a> {
    pub fn of(surface: &Surface, metric: &'a ErrorMetric, pins: &'a [Vec<f64>; 2]) -> Result<Self> {
        let along = |direction: Direction| -> Result<[Edge; 2]> {
            let (start, end) = surface.domain()[direction.other() as usize];
            let edge = |held: f64| Edge::of(surface, direction, held, metric.rounding);
            Ok([edge(start)?, edge(end)?])
        };
        let edges = [along(Direction::U)?, along(Direction::V)?];
        let is_seam = |[first, last]: &[Edge; 2]| first.is_same(last, metric.rounding);
        Ok(Self { metric, pins, is_seam: [is_seam(&edges[0])?, is_seam(&edges[1])?], edges })
    }

    /// Whether the edge along `axis`, at the start or the `end` of the other direction, is one point.
    pub fn is_collapsed(&self, axis: usize, end: usize) -> bool {
        self.edges[axis][end].is_collapsed
    }

    /// The point in the caller's coordinates, the same to the bit for whichever face asks.
    pub fn point(&self, mut uv: [f64; 2]) -> Result<Vec3> {
        for axis in 0..2 {
            let [first, last] = &self.edges[axis];
            if uv[1 - axis] == last.held && self.is_seam[axis] {
                uv[1 - axis] = first.held;
            }
        }
        let edges = (0..2).flat_map(|axis| self.edges[axis].iter().map(move |edge| (axis, edge)));
        let through = edges.filter(|(axis, edge)| edge.held == uv[1 - axis]);
        match through.max_by_key(|(_, edge)| edge.is_collapsed) {
            Some((axis, edge)) => edge.point(uv[axis], &self.pins[axis]),
            None => {
                let [point] = self.metric.surface.jet(uv, [Side::Right; 2])?;
                Ok(self.metric.placement.to_world(point))
            }
        }
    }
}
