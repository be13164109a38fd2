//! The closest point of a surface.

use super::goal::Goal;
use super::minimum::{PART_WORK, minimum};
use crate::convert::patches::Patches;
use crate::monitor::Monitor;
use crate::query::batch::{self, Found};
use crate::vector::{Vec3, length, padded};
use crate::{Result, Surface, check};

/// A point further away than this, in local units, is brought in along its direction. That changes
/// which place is closest by less than the rounding of the distance.
const FARTHEST: f64 = 1e8;

/// The place on a surface that is closest to a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfaceClosest {
    /// Its u and v, in the domain.
    pub parameter: [f64; 2],
    /// How far it is from the point.
    pub distance: f64,
}

impl Surface {
    /// The global minimum of the distance from `point` to the face, edges and corners included. Of places that are
    /// equally close, it gives one.
    pub fn closest(&self, point: &[f64]) -> Result<SurfaceClosest> {
        if point.len() != 3 {
            fail!(Argument, "point has {} values; the dimension is 3", point.len());
        }
        check::points("point", point, 3)?;
        let (parameter, distance, _) = closest(self.patches()?, padded(point))?;
        Ok(SurfaceClosest { parameter, distance })
    }

    /// The same for a point that is known to be finite, with the work that it takes counted.
    pub(crate) fn closest_watched(&self, point: Vec3, monitor: &Monitor) -> Result<SurfaceClosest> {
        let (parameter, distance, work) = closest(self.patches()?, point)?;
        monitor.charge(work as usize);
        Ok(SurfaceClosest { parameter, distance })
    }

    /// Like [`Self::closest`] for packed points. Where they are given, `parameters` gets a pair u, v
    /// for each point and `distances` one value.
    pub fn closest_many(
        &self,
        points: &[f64],
        parameters: Option<&mut [f64]>,
        distances: Option<&mut [f64]>,
    ) -> Result<()> {
        batch::closest_many((points, 3), parameters, distances, |point| {
            closest(self.patches()?, padded(point))
        })
    }
}

fn closest(patches: &Patches, point: Vec3) -> Result<Found<2>> {
    let (offset, scale) = (point - patches.placement.origin, patches.placement.scale);
    let (target, mut parts) = (offset / scale.max(offset.amax() / FARTHEST), 0);
    let found = minimum(patches, Goal::Nearest(target), &mut parts)?;
    Ok((found.parameters, length(found.point * scale - offset), (PART_WORK * (4 + parts)) as u64))
}
