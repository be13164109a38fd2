//! How a tube becomes a solid: which cap closes each end, and which side is out.
//!
//! It is decided once, on a coarse mesh of the wall, so that CAD files and meshes hold the same solid.

mod cap;
mod rims;
mod skin;

pub(super) use cap::Cap;
pub(super) use rims::{Rim, Step, rims};
pub(super) use skin::Skin;

use super::job::{diagonal, unpacked};
use crate::convert::seams::closed_directions;
use crate::io::phrases::counted;
use crate::{Direction, Result, Surface, memory};

/// The mesh is within this fraction of the size,
const OF_SIZE: f64 = 1e-3;
/// and this fraction of the width of the tube, unless that is below `FINEST` of the size.
const OF_WIDTH: f64 = 4e-3;
const FINEST: f64 = 1e-6;
/// Chords can cross where their curves do not, so a refusal is tried again this much finer.
const SECOND_LOOK: f64 = 16.0;

pub(super) struct Closure {
    caps: Vec<Cap>,
    /// The surface's normal points into the solid.
    pub is_inside_out: bool,
    /// That of a mesh which is fine enough to be closed in this way.
    pub tolerance: f64,
}

impl Closure {
    pub fn of(surface: &Surface) -> Result<Self> {
        let is_closed = closed_directions(surface)?;
        let Some(round) = [Direction::V, Direction::U].into_iter().find(|&d| is_closed[d as usize])
        else {
            fail!(
                Unsupported,
                "`solid` needs a tube, and this face is like a disc: its surface is closed in neither u nor v; a loft of open sections needs `closed`"
            );
        };
        let (start, end) = surface.domain()[round.other() as usize];
        let width = diagonal(unpacked(surface.isocurve(round, start.midpoint(end))?.points(), 3));
        let bounds = surface.bounds()?;
        let size = diagonal([bounds.min.into(), bounds.max.into()]);
        let tolerance = (OF_WIDTH * width).max(FINEST * size).min(OF_SIZE * size);
        match Self::within(surface, tolerance)? {
            Ok(closure) => Ok(closure),
            Err(_) => Self::within(surface, tolerance / SECOND_LOOK)?,
        }
    }

    /// The inner error is that of an end without a sound cap.
    fn within(surface: &Surface, tolerance: f64) -> Result<Result<Self>> {
        let mut skin = Skin::of(&surface.tessellate(tolerance, None)?)?;
        let steps = skin.free_steps()?;
        let rims = rims(&steps, surface.domain())?;
        let holes = rims.iter().filter(|rim| rim.winding == [0; 2]).count();
        if holes > 0 {
            fail!(
                Unsupported,
                "`solid` caps only the ends of a tube, and this face has {} in its wall",
                counted(holes, "hole")
            );
        }
        let mut caps = memory::with_capacity(rims.len())?;
        for rim in &rims {
            let Some(cap) = Cap::sound(surface, &mut skin, &steps, rim, tolerance)? else {
                let [x, y, z] =
                    skin.points[steps[rim.steps[0]].vertices[0]].map(|x| x as f32).into();
                return Ok(Err(error!(
                    Degenerate,
                    "`solid` finds no sound cap for the end through ({x:?}, {y:?}, {z:?}): a plane or a cone on its rim would cut itself or the wall"
                )));
            };
            caps.push(cap);
        }
        let volume = skin.relative_volume();
        if volume.abs() <= f64::EPSILON {
            fail!(Degenerate, "`solid` finds no volume inside the surface");
        }
        Ok(Ok(Self { caps, is_inside_out: volume < 0.0, tolerance }))
    }

    /// The two ends of a tube go round it in opposite ways.
    pub fn cap_of(&self, rim: &Rim) -> Result<&Cap> {
        self.caps.iter().find(|cap| cap.winding == rim.winding).ok_or_else(|| {
            error!(Degenerate, "`solid` finds an opening in the surface that is no end of a tube")
        })
    }

    /// Adds the caps to the skin of a mesh of the surface, and turns it outwards.
    pub fn close(&self, skin: &mut Skin, domain: [(f64, f64); 2]) -> Result<()> {
        let steps = skin.free_steps()?;
        for rim in rims(&steps, domain)? {
            if !self.cap_of(&rim)?.fill(skin, &rim.cap_vertices(&steps)?)? {
                fail!(
                    Degenerate,
                    "`solid` cannot cap the mesh, whose rim crosses itself; use a smaller `tolerance`"
                );
            }
        }
        if self.is_inside_out {
            skin.turn_over();
        }
        Ok(())
    }
}
