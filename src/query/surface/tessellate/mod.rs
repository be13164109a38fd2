//! A triangle mesh within a tolerance of a surface.
//!
//! The creases cut the surface into faces. Inside each is a `grid`, whose lines are spaced by what the
//! `metric` measures. Round it is a `rim`, which the neighbouring face shares, and `bands` of triangles
//! join the two. The rim along the surface's own edge depends only on that edge, so that surfaces
//! which meet there have the same vertices. A `trimmed` face has one grid, and a rim along its loops.

mod bands;
mod face;
mod grid;
mod metric;
mod outline;
mod output;
mod rim;
mod survey;
mod trimmed;

use crate::convert::patches::divisions;
use crate::query::tessellation::{check_tessellation, check_vertex_count};
use crate::{Mesh, Result, Surface, host, memory};
use face::Face;
use grid::Grid;
use metric::ErrorMetric;
use outline::Outline;
use output::Output;
use rim::Rims;

impl Surface {
    /// Triangles with their vertices on the surface, and its normal at each. At equal parameters they
    /// are everywhere within `tolerance` of it. In every triangle that is wider than the tolerance,
    /// the normals at the corners differ by at most `max_angle`, in radians.
    ///
    /// The mesh has no cracks. On a crease, a seam or a collapsed edge a point has a vertex for each of
    /// its normals or parameters, all with the same coordinates to the bit. Surfaces that share a Bézier edge
    /// get the same vertices on it; with a `max_angle`, if they also share its normals.
    ///
    /// With a trim they cover just the face. The vertices of its rim are on the loops, and the rim is
    /// within `tolerance` of them.
    ///
    /// A tolerance finer than the coordinates can resolve is an error of kind `Tolerance`.
    pub fn tessellate(&self, tolerance: f64, max_angle: Option<f64>) -> Result<Mesh> {
        check_tessellation(tolerance, max_angle)?;
        let mut metric = ErrorMetric::new(self, tolerance, max_angle)?;
        // A closed surface that is thinner than the tolerance can come out as a line, with no triangles.
        loop {
            if let Some(mesh) = self.mesh(&metric)? {
                return Ok(mesh);
            }
            metric.allowed = metric.allowed.min(1.0) / 4.0;
            if metric.allowed * metric.placement.scale <= metric.rounding {
                return Err(output::no_area());
            }
        }
    }

    /// `None` if every triangle has collapsed.
    fn mesh(&self, metric: &ErrorMetric) -> Result<Option<Mesh>> {
        let (pins, _pace) = (divisions(self)?, host::Pace::start());
        let outline = Outline::of(self, metric, &pins)?;
        grid::check_forecast(metric, &pins)?;
        if !self.trim().is_empty() {
            return trimmed::mesh(metric, &outline, &pins);
        }
        let [along_u, along_v] = [faces(self, 0, &pins[0])?, faces(self, 1, &pins[1])?];

        let (mut grids, mut vertex_count) = (Vec::new(), 0);
        for u in &along_u {
            for v in &along_v {
                let grid = Grid::equidistributed(metric, [u, v], metric.max_angle)?;
                vertex_count += grid.vertex_count();
                check_vertex_count(vertex_count)?;
                memory::push(&mut grids, grid)?;
            }
        }
        let rims = Rims { metric, outline: &outline, grids: &grids, columns: along_v.len() };
        let mut output = Output::default();
        for (index, grid) in grids.iter().enumerate() {
            Face::new(metric, grid.try_clone()?, rims.round(index)?)?
                .write(&outline, &mut output)?;
        }
        output.into_mesh()
    }
}

/// The `pins` of one direction, from each crease to the next.
fn faces<'a>(surface: &Surface, axis: usize, pins: &'a [f64]) -> Result<Vec<&'a [f64]>> {
    let place = |crease: f64| pins.partition_point(|&t| t < crease);
    let creases = surface.bases()[axis].breaks(1)?;
    memory::collected(creases.windows(2).map(|ends| &pins[place(ends[0])..=place(ends[1])]))
}
