//! What is asked of points in a row: turns, simplification, and the plane that they lie in.

use nalgebra::Matrix3;

use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

/// A stretch of more points is not cut near its end, which on a spiral would take quadratic time.
const LONG_STRETCH: usize = 2048;

/// The step to `point` from the nearest point of a segment.
#[inline]
pub(crate) fn off_segment(point: Vec3, from: Vec3, to: Vec3) -> Vec3 {
    point - from - (to - from) * fraction_along(point, from, to).clamp(0.0, 1.0)
}

/// How far along a segment's line the foot of `point` is.
#[inline]
pub(crate) fn fraction_along(point: Vec3, from: Vec3, to: Vec3) -> f64 {
    (point - from).dot(&(to - from)) / ((to - from).norm_squared() + f64::MIN_POSITIVE)
}

/// The angle from one direction to another, from 0 to π.
#[inline]
pub(crate) fn angle(from: Vec3, to: Vec3) -> f64 {
    from.cross(&to).norm().atan2(from.dot(&to))
}

/// The angle by which the polyline turns at each inner point.
pub(crate) fn turns(points: &[Vec3]) -> impl Iterator<Item = f64> + Clone {
    points.windows(3).map(|p| angle(p[1] - p[0], p[2] - p[1]))
}

pub(crate) fn steps(points: &[Vec3]) -> impl Iterator<Item = f64> + Clone {
    points.windows(2).map(|p| (p[1] - p[0]).norm())
}

/// The middle one of `values`, which it reorders; zero for none.
pub(crate) fn median(values: &mut [f64]) -> f64 {
    if values.is_empty() {
        0.0
    } else {
        *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
    }
}

/// The median step, of a thousand or so.
pub(crate) fn usual_step(points: &[Vec3]) -> Result<f64> {
    let some = points.windows(2).step_by((points.len() / 1024) | 1);
    Ok(median(&mut memory::collected(some.map(|p| (p[1] - p[0]).norm()))?))
}

/// The first point, then each that is over `radius` from the last one taken.
pub(crate) fn spaced_out(points: &[Vec3], radius: f64) -> impl Iterator<Item = usize> {
    let mut last = None::<Vec3>;
    (0..points.len()).filter(move |&i| {
        let is_far = last.is_none_or(|last| (points[i] - last).norm_squared() > radius * radius);
        last = if is_far { Some(points[i]) } else { last };
        is_far
    })
}

/// The rising indices of a polygon within about `tolerance` of the points, by Douglas and Peucker's
/// method. It keeps the rising `fixed` ones, which include both ends.
pub(crate) fn simplified(
    points: &[Vec3],
    fixed: &[usize],
    tolerance: f64,
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    let furthest = |first: usize, last: usize| -> Result<(f64, usize)> {
        let mut best = (0.0, first);
        for range in monitor.chunks(last - first, 12) {
            for i in range?.map(|k| first + k) {
                let square = off_segment(points[i], points[first], points[last]).norm_squared();
                // Of points that tie but for rounding, as along a parallel side, the first is a vertex.
                best = if square > best.0 * (1.0 + 1e-9) { (square, i) } else { best };
            }
        }
        Ok(best)
    };
    let mut kept = vec![fixed[0]];
    for ends in fixed.windows(2) {
        let (start, mut pending) = (kept.len(), vec![ends[1]]);
        while let Some(&last) = pending.last() {
            let first = kept[kept.len() - 1];
            let (square, i) = furthest(first, last)?;
            if square > tolerance * tolerance {
                let margin = if last - first > LONG_STRETCH { (last - first) / 4 } else { 0 };
                memory::push(&mut pending, i.clamp(first + margin, last - margin))?;
                continue;
            }
            // A cut may have fallen on a straight run, where its turn would mean nothing.
            if kept.len() > start && last - kept[kept.len() - 2] < 64 * LONG_STRETCH {
                let before = kept[kept.len() - 2];
                let is_flat =
                    off_segment(points[first], points[before], points[last]).norm() < tolerance;
                if is_flat && furthest(before, last)?.0 <= tolerance * tolerance {
                    kept.pop();
                }
            }
            memory::push(&mut kept, last)?;
            pending.pop();
        }
    }
    Ok(kept)
}

/// Axes in which points that lie in a plane have a constant z.
#[derive(Clone, Copy)]
pub(crate) struct Plane {
    pub axes: [Vec3; 2],
    /// The furthest that a point is from it.
    pub thickness: f64,
}

impl Plane {
    pub fn nearest(points: &[Vec3], dimension: usize, monitor: &Monitor) -> Result<Self> {
        let mut plane = Self { axes: [Vec3::x(), Vec3::y()], thickness: 0.0 };
        if dimension < 3 {
            return Ok(plane);
        }
        monitor.work(30 * points.len())?;
        let mean = points.iter().sum::<Vec3>() / points.len() as f64;
        let moments: Matrix3<f64> =
            points.iter().map(|p| (p - mean) * (p - mean).transpose()).sum();
        if let Some(eigen) = moments.try_symmetric_eigen(f64::EPSILON, 1000) {
            let thinnest = eigen.eigenvalues.imin();
            plane.axes = [1, 2].map(|k| eigen.eigenvectors.column((thinnest + k) % 3).into_owned());
        }
        let normal = plane.normal();
        plane.thickness = points.iter().map(|p| (p - mean).dot(&normal).abs()).fold(0.0, f64::max);
        Ok(plane)
    }

    pub fn normal(&self) -> Vec3 {
        self.axes[0].cross(&self.axes[1])
    }

    pub fn flattened(&self, point: Vec3) -> Vec3 {
        Vec3::new(point.dot(&self.axes[0]), point.dot(&self.axes[1]), 0.0)
    }
}

/// A rising function, linear between its knots and constant beyond them.
pub(crate) struct Map {
    pub from: Vec<f64>,
    pub to: Vec<f64>,
}

impl Map {
    pub fn identity() -> Self {
        Self { from: vec![0.0, 1.0], to: vec![0.0, 1.0] }
    }

    pub fn at(&self, x: f64) -> f64 {
        interpolated(&self.from, &self.to, interval(&self.from, x), x)
    }

    /// [`at`](Self::at) for rising arguments, without a search.
    pub fn walk(&self) -> impl FnMut(f64) -> f64 {
        let mut k = 0;
        move |x| {
            while k + 2 < self.from.len() && self.from[k + 1] <= x {
                k += 1;
            }
            interpolated(&self.from, &self.to, k, x)
        }
    }

    pub fn inverse(&self, y: f64) -> f64 {
        interpolated(&self.to, &self.from, interval(&self.to, y), y)
    }
}

fn interpolated(from: &[f64], to: &[f64], k: usize, x: f64) -> f64 {
    let fraction = (x - from[k]) / (from[k + 1] - from[k]);
    if fraction < 1.0 {
        (to[k] + fraction.max(0.0) * (to[k + 1] - to[k])).min(to[k + 1])
    } else {
        to[k + 1]
    }
}

/// Which interval between the rising `ends` holds `t`: at an end the one to its right, and beyond
/// either side the outermost.
pub(crate) fn interval(ends: &[f64], t: f64) -> usize {
    ends[1..ends.len() - 1].partition_point(|&end| end <= t)
}
