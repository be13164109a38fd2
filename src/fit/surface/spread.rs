//! The principal axes of some points.

use nalgebra::Matrix3;

use crate::host;
use crate::vector::Vec3;

/// Points narrower than this fraction of their length are on a line. Squares hide anything less.
const LEAST_WIDTH: f64 = 1e-7;

#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub mean: Vec3,
    /// The narrowest first.
    pub axes: [Vec3; 3],
    /// The standard deviation along each.
    pub deviations: [f64; 3],
}

impl Spread {
    pub fn of(points: impl Iterator<Item = Vec3>) -> Self {
        let (mut mean, mut moments, mut count) = (Vec3::zeros(), Matrix3::zeros(), 0.0);
        for point in host::paced(points, 40) {
            let offset = point - mean;
            count += 1.0;
            mean += offset / count;
            moments += offset * offset.transpose() * (1.0 - count.recip());
        }
        let Some(eigen) = (moments / f64::max(count, 1.0)).try_symmetric_eigen(f64::EPSILON, 1000)
        else {
            return Self { mean, axes: [Vec3::z(), Vec3::y(), Vec3::x()], deviations: [0.0; 3] };
        };
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
        Self {
            mean,
            axes: order.map(|k| eigen.eigenvectors.column(k).into_owned()),
            deviations: order.map(|k| eigen.eigenvalues[k].max(0.0).sqrt()),
        }
    }

    /// Whether the points are on one line, if each may be off by `rounding`.
    pub fn is_linear(&self, rounding: f64) -> bool {
        self.deviations[1] <= LEAST_WIDTH * self.deviations[2] + rounding / 16.0
    }

    /// The distance of `point` from the best plane, with a sign.
    pub fn height(&self, point: Vec3) -> f64 {
        (point - self.mean).dot(&self.axes[0])
    }

    /// The root mean square of the distances from the mean, along that plane.
    pub fn radius(&self) -> f64 {
        self.deviations[1].hypot(self.deviations[2])
    }
}
