//! The smallest box round a surface.

use super::goal::Goal;
use super::minimum::minimum;
use crate::vector::{Vec3, corners};
use crate::{Bounds, Result, Surface, host};

impl Surface {
    /// The smallest box round the face: each of its sides touches it.
    pub fn bounds(&self) -> Result<Bounds> {
        self.cached(|| {
            let (patches, (low, high)) = (self.patches()?, corners(self.points(), 3));
            let mut sides = [[0.0; 3]; 2];
            let mut left = 6.0;
            for (side, sign) in sides.iter_mut().zip([1.0, -1.0]) {
                for (axis, coordinate) in side.iter_mut().enumerate() {
                    let lowest = || minimum(patches, Goal::Lowest(Vec3::ith(axis, sign)), &mut 0);
                    let [u, v] = host::stage(1.0 / left, lowest)?.parameters;
                    left -= 1.0;
                    // Rounding must not give a flat surface a thickness.
                    *coordinate = self.point(u, v)?[axis].clamp(low[axis], high[axis]);
                }
            }
            Ok(Bounds { min: sides[0], max: sides[1] })
        })
        .copied()
    }
}
