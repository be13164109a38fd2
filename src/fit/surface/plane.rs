//! Parameters for scattered points: their places in the least rectangle on a plane.

use std::f64::consts::TAU;

use nalgebra::Matrix3;

use super::input::Input;
use super::view;
use crate::Result;
use crate::monitor::Monitor;
use crate::vector::Vec3;

/// The outline of the points is taken from the outermost one in this many directions.
const OUTLINE_DIRECTIONS: usize = 32;
/// Points narrower than this share of their length are on a line. Squares hide anything less.
const LEAST_WIDTH: f64 = 1e-7;
/// A choice changes only for a gain above this factor, so that rounding does not decide it.
const MARGIN: f64 = 1.0 + 1e-4;

/// The principal axes of some points, each with the standard deviation along it, narrowest first.
pub(super) struct Spread([(f64, Vec3); 3]);

impl Spread {
    /// Of `place(index, point)` over the data.
    pub fn of(
        input: &Input,
        monitor: &Monitor,
        place: impl Fn(usize, Vec3) -> Vec3,
    ) -> Result<Self> {
        let (mut mean, mut moments, mut count) = (Vec3::zeros(), Matrix3::zeros(), 0.0);
        input.for_each(monitor, 50, |i, point| {
            let offset = place(i, point) - mean;
            count += 1.0;
            mean += offset / count;
            moments += offset * offset.transpose() * (1.0 - count.recip());
        })?;
        let Some(eigen) = (moments / count).try_symmetric_eigen(f64::EPSILON, 1000) else {
            fail!(Degenerate, "the data has no best plane");
        };
        let mut axes = [0, 1, 2].map(|k| {
            (eigen.eigenvalues[k].max(0.0).sqrt(), eigen.eigenvectors.column(k).into_owned())
        });
        axes.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self(axes))
    }

    /// Whether the points are on one line, if each may be off by `rounding`.
    pub fn is_linear(&self, rounding: f64) -> bool {
        self.0[1].0 <= LEAST_WIDTH * self.0[2].0 + rounding / 16.0
    }

    /// The best plane, and the other principal planes unless the points are nearly flat: a deep
    /// dome or a short arch is narrowest in a direction from which it cannot be seen whole. Steep
    /// waves may be seen whole only from the clearest direction, which comes last.
    pub fn planes(&self, input: &Input, monitor: &Monitor) -> Result<Vec<Plane>> {
        let axes = self.0.map(|(_, axis)| forwards(axis));
        let plane = |normal| Plane::new(normal, input, monitor);
        if self.0[0].0 < 0.05 * self.0[1].0 {
            return Ok(vec![plane(axes[0])?]);
        }
        let clearest =
            Plane { is_principal: false, ..plane(view::clearest(input, axes, monitor)?)? };
        axes.into_iter().map(plane).chain([Ok(clearest)]).collect()
    }
}

/// A projection that takes the data into the unit square.
pub(super) struct Plane {
    axes: [Vec3; 2],
    ranges: [(f64, f64); 2],
    pub is_principal: bool,
}

impl Plane {
    fn new(normal: Vec3, input: &Input, monitor: &Monitor) -> Result<Self> {
        let normal = forwards(normal);
        let guide = if normal.x.abs() < 0.8 { Vec3::x() } else { Vec3::y() };
        let guide = (guide - normal * normal.dot(&guide)).normalize();
        let outline = outline([guide, normal.cross(&guide)], input, monitor)?;
        let extent = |axis: Vec3| {
            let (low, high) =
                outline.iter().fold(EMPTY, |range, point| widened(range, point.dot(&axis)));
            high - low
        };
        // The least rectangle round a convex polygon lies along one of its edges.
        let area = |axis: Vec3| extent(axis) * extent(normal.cross(&axis));
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let along = edges
            .filter_map(|(from, to)| normal.cross(&(to - from)).try_normalize(1e-9))
            .fold(guide, |best, axis| if area(axis) * MARGIN < area(best) { axis } else { best });
        let mut sides = [along, normal.cross(&along)];
        if sides[1].dot(&guide).abs() > MARGIN * sides[0].dot(&guide).abs() {
            sides.swap(0, 1);
        }
        let u = forwards(sides[usize::from(extent(sides[1]) > 1.1 * extent(sides[0]))]);
        let (axes, mut ranges) = ([u, normal.cross(&u)], [EMPTY; 2]);
        input.for_each(monitor, 20, |_, point| {
            ranges = [0, 1].map(|k| widened(ranges[k], point.dot(&axes[k])));
        })?;
        Ok(Self { axes, ranges, is_principal: true })
    }

    #[inline]
    pub fn at(&self, point: Vec3) -> [f64; 2] {
        [0, 1].map(|k| {
            let (low, high) = self.ranges[k];
            ((point.dot(&self.axes[k]) - low) / (high - low).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
        })
    }
}

const EMPTY: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

fn widened((low, high): (f64, f64), value: f64) -> (f64, f64) {
    (low.min(value), high.max(value))
}

/// The direction or its opposite: the one whose largest coordinate is positive.
fn forwards(direction: Vec3) -> Vec3 {
    let largest = direction
        .iter()
        .fold(0.0_f64, |most, &x| if x.abs() > MARGIN * most.abs() { x } else { most });
    direction * largest.signum()
}

/// Corners of the data's convex hull as seen on the plane of `axes`, in their order round it.
fn outline(
    axes: [Vec3; 2],
    input: &Input,
    monitor: &Monitor,
) -> Result<[Vec3; OUTLINE_DIRECTIONS]> {
    let mut outermost: [_; OUTLINE_DIRECTIONS] = std::array::from_fn(|k| {
        // Off the axes, along which the points of a straight edge would tie.
        let (sine, cosine) = (TAU * (k as f64 + 0.37) / OUTLINE_DIRECTIONS as f64).sin_cos();
        (axes[0] * cosine + axes[1] * sine, f64::NEG_INFINITY, Vec3::zeros())
    });
    input.for_each(monitor, 4 * OUTLINE_DIRECTIONS, |_, point| {
        for (direction, reach, corner) in &mut outermost {
            if point.dot(direction) > *reach {
                (*reach, *corner) = (point.dot(direction), point);
            }
        }
    })?;
    Ok(outermost.map(|(_, _, corner)| corner))
}
