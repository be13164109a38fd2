//! The closest point of a surface.

use super::goal::Goal;
use super::minimum::minimum;
use crate::convert::patches::Patches;
use crate::monitor::Monitor;
use crate::vector::{Vec3, length, padded};
use crate::{Result, Surface, check};

/// A point further away than this, in local units, is brought in along its direction. That changes
/// which place is closest by less than the rounding of the distance.
const FARTHEST: f64 = 1e8;
/// About the multiply-adds for each part of a patch that a search looks at.
const PART_WORK: usize = 5000;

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
        closest(self.patches()?, padded(point), &mut 0)
    }

    /// The same for a point that is known to be finite, with the work that it takes counted.
    pub(crate) fn closest_watched(&self, point: Vec3, monitor: &Monitor) -> Result<SurfaceClosest> {
        let mut parts = 0;
        let found = closest(self.patches()?, point, &mut parts)?;
        monitor.work(PART_WORK * (4 + parts)).map(|()| found)
    }

    /// Like [`Self::closest`] for packed points. Where they are given, `parameters` gets a pair u, v
    /// for each point and `distances` one value.
    pub fn closest_many(
        &self,
        points: &[f64],
        mut parameters: Option<&mut [f64]>,
        mut distances: Option<&mut [f64]>,
    ) -> Result<()> {
        let count = check::points("points", points, 3)?;
        for (name, output, needed) in
            [("parameters", &parameters, 2 * count), ("distances", &distances, count)]
        {
            check::capacity(name, output.as_ref().map_or(needed, |output| output.len()), needed)?;
        }
        for (i, point) in points.chunks_exact(3).enumerate() {
            let found = closest(self.patches()?, padded(point), &mut 0)?;
            if let Some(parameters) = &mut parameters {
                parameters[2 * i..][..2].copy_from_slice(&found.parameter);
            }
            if let Some(distances) = &mut distances {
                distances[i] = found.distance;
            }
        }
        Ok(())
    }
}

fn closest(patches: &Patches, point: Vec3, parts: &mut usize) -> Result<SurfaceClosest> {
    let (offset, scale) = (point - patches.placement.origin, patches.placement.scale);
    let found =
        minimum(patches, Goal::Nearest(offset / scale.max(offset.amax() / FARTHEST)), parts)?;
    Ok(SurfaceClosest {
        parameter: found.parameters,
        distance: length(found.point * scale - offset),
    })
}
