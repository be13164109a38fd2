//! The plane in which a curve lies.

use super::Curve;
use crate::vector::{Placement, Vec3, length};

/// Points are in a plane within this fraction of their size, which a fit's solver keeps to,
const FLAT: f64 = 1e-10;
/// and this fraction of their distance from the origin.
const ROUNDING: f64 = 1e-14;

impl Curve {
    /// The unit normal of a plane that holds the curve to rounding, and `slack`. It does not point down.
    pub(crate) fn plane_normal(&self, slack: f64) -> Option<Vec3> {
        let placement = Placement::of(self.points(), self.dimension());
        let local = || (0..self.point_count()).map(|i| placement.to_local(self.control(i)));
        let first = local().next()?;
        let offsets = || local().map(|point| point - first);
        let longest = |vectors: &mut dyn Iterator<Item = Vec3>| {
            vectors.max_by(|a, b| a.norm().total_cmp(&b.norm()))
        };
        let along = longest(&mut offsets())?;
        let thickness = FLAT + (ROUNDING * length(placement.origin) + slack) / placement.scale;
        // A straight curve lies in many planes, and takes a level one if it can.
        let across = [
            Vec3::z(),
            longest(&mut offsets().map(|offset| along.cross(&offset)))?,
            along.cross(&Vec3::z()),
            Vec3::x(),
        ];
        let mut normals = across.into_iter().filter_map(|normal| normal.try_normalize(0.0));
        let normal =
            normals.find(|normal| offsets().all(|offset| offset.dot(normal).abs() <= thickness))?;
        Some(if normal.z < 0.0 { -normal } else { normal }.map(|x| x + 0.0))
    }
}
