//! How far the reference over a hole may leave the data.

use nalgebra::Matrix3;

use crate::convert::boxes::Aabb;
use crate::fit::engine::{Net, Sample};
use crate::vector::Vec3;

/// Past this fraction of the least extent of the data beyond it, the filling slows down.
const SLACK_ACROSS: f64 = 0.05;
/// The same for the other two. A filling that is slowed in every direction stalls, and soon folds.
const SLACK_ALONG: f64 = 0.2;

/// A box round the data, along its mean tangents or the axes, whichever is tighter. A filling that leaves
/// the data on a steep slope would keep to it for ever; outside the box it is made to slow down.
pub(super) struct Bounds {
    /// Its axes are the rows.
    frame: Matrix3<f64>,
    low: Vec3,
    high: Vec3,
}

impl Bounds {
    pub fn new(filling: &Net<2>, samples: &[Sample<2>]) -> Self {
        let [rows, columns] = filling.sides.each_ref().map(|side| side.count);
        let point = |i: usize, j: usize| filling.points[i * columns + j];
        let along_u =
            (0..columns).map(|j| point(rows - 1, j) - point(0, j)).sum::<Vec3>() / columns as f64;
        let along_v =
            (0..rows).map(|i| point(i, columns - 1) - point(i, 0)).sum::<Vec3>() / rows as f64;
        // A shape that closes on itself has no mean tangent.
        let frame =
            along_u.cross(&along_v).try_normalize(1e-3).map_or(Matrix3::identity(), |normal| {
                let first = along_u.normalize();
                Matrix3::from_columns(&[first, normal.cross(&first), normal]).transpose()
            });
        let [turned, upright] =
            [frame, Matrix3::identity()].map(|frame| Self::along(frame, samples));
        let volume = |bounds: &Self| (bounds.high - bounds.low).add_scalar(1e-6).product();
        if volume(&upright) < 0.99 * volume(&turned) { upright } else { turned }
    }

    fn along(frame: Matrix3<f64>, samples: &[Sample<2>]) -> Self {
        let turned = samples.iter().map(|sample| frame * sample.point);
        let Aabb { low, high } = Aabb::around(turned);
        Self { frame, low, high }
    }

    /// Each coordinate is mapped smoothly and in order, so this folds nothing.
    pub fn compressed(&self, point: Vec3) -> Vec3 {
        let point = self.frame * point;
        let inside = point.sup(&self.low).inf(&self.high);
        let extent = self.high - self.low;
        let fraction = |k: usize| if k == extent.imin() { SLACK_ACROSS } else { SLACK_ALONG };
        let slack = Vec3::from_fn(|k, _| fraction(k) * extent[k] + 1e-9);
        let beyond =
            (point - inside).zip_map(&slack, |excess, slack| slack * (excess / slack).asinh());
        self.frame.tr_mul(&(inside + beyond))
    }
}
