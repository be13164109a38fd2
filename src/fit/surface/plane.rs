//! Parameters from a projection on a plane.

use std::f64::consts::TAU;

use crate::Result;
use crate::monitor::Monitor;
use crate::vector::Vec3;

/// The outline of the points is taken from the outermost one in this many directions.
const OUTLINE_DIRECTIONS: usize = 32;
/// A choice changes only for a gain above this factor, so that rounding does not decide it.
const MARGIN: f64 = 1.0 + 1e-4;

/// A projection that takes some points into the unit square.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    axes: [Vec3; 2],
    ranges: [(f64, f64); 2],
}

impl Plane {
    /// Along `normal`, with the least rectangle round the `points`, and u along its longer side.
    pub fn least(
        normal: Vec3,
        points: impl Iterator<Item = Vec3> + Clone,
        monitor: &Monitor,
    ) -> Result<Self> {
        let normal = forwards(normal);
        let reference = if normal.x.abs() < 0.8 { Vec3::x() } else { Vec3::y() };
        let reference = (reference - normal * normal.dot(&reference)).normalize();
        let outline = outline([reference, normal.cross(&reference)], points.clone(), monitor)?;
        let extent = |axis: Vec3| {
            let (low, high) =
                outline.iter().fold(EMPTY, |range, point| widened(range, point.dot(&axis)));
            high - low
        };
        // The least rectangle round a convex polygon lies along one of its edges.
        let area = |axis: Vec3| extent(axis) * extent(normal.cross(&axis));
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let along =
            edges.filter_map(|(from, to)| normal.cross(&(to - from)).try_normalize(1e-9)).fold(
                reference,
                |best, axis| if area(axis) * MARGIN < area(best) { axis } else { best },
            );
        let mut sides = [along, normal.cross(&along)];
        if sides[1].dot(&reference).abs() > MARGIN * sides[0].dot(&reference).abs() {
            sides.swap(0, 1);
        }
        let u = forwards(sides[usize::from(extent(sides[1]) > 1.1 * extent(sides[0]))]);
        Ok(Self::along([u, normal.cross(&u)], points))
    }

    /// With u and v rising along these `axes`.
    pub fn along(axes: [Vec3; 2], points: impl Iterator<Item = Vec3>) -> Self {
        let widen =
            |ranges: [_; 2], point: Vec3| [0, 1].map(|k| widened(ranges[k], point.dot(&axes[k])));
        Self { axes, ranges: points.fold([EMPTY; 2], widen) }
    }

    /// With this fraction of the square left empty on each side.
    pub fn with_margin(self, fraction: f64) -> Self {
        let wider = |(low, high): (f64, f64)| {
            let margin = (high - low) * fraction / (1.0 - 2.0 * fraction);
            (low - margin, high + margin)
        };
        Self { ranges: self.ranges.map(wider), ..self }
    }

    pub fn lengths(&self) -> [f64; 2] {
        self.ranges.map(|(low, high)| high - low)
    }

    /// The point's coordinates along the axes, and 0.
    pub fn flattened(&self, point: Vec3) -> Vec3 {
        Vec3::new(point.dot(&self.axes[0]), point.dot(&self.axes[1]), 0.0)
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
pub(super) fn forwards(direction: Vec3) -> Vec3 {
    let largest = direction
        .iter()
        .fold(0.0_f64, |most, &x| if x.abs() > MARGIN * most.abs() { x } else { most });
    direction * largest.signum()
}

/// Corners of the data's convex hull as seen on the plane of `axes`, in their order round it.
fn outline(
    axes: [Vec3; 2],
    points: impl Iterator<Item = Vec3>,
    monitor: &Monitor,
) -> Result<[Vec3; OUTLINE_DIRECTIONS]> {
    let mut outermost: [_; OUTLINE_DIRECTIONS] = std::array::from_fn(|k| {
        // Off the axes, along which the points of a straight edge would tie.
        let (sine, cosine) = (TAU * (k as f64 + 0.37) / OUTLINE_DIRECTIONS as f64).sin_cos();
        (axes[0] * cosine + axes[1] * sine, f64::NEG_INFINITY, Vec3::zeros())
    });
    for point in points {
        monitor.work(4 * OUTLINE_DIRECTIONS)?;
        for (direction, reach, corner) in &mut outermost {
            if point.dot(direction) > *reach {
                (*reach, *corner) = (point.dot(direction), point);
            }
        }
    }
    Ok(outermost.map(|(_, _, corner)| corner))
}
