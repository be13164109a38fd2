//! The surface in local coordinates, and what its triangles are held to.

use std::cell::Cell;

use crate::basis::Side;
use crate::convert::rounding::{LOOSEST_TOLERANCE, is_too_narrow, rounding};
use crate::query::surface::pairs::Ranges;
use crate::vector::{Placement, Vec3, length};
use crate::{ErrorKind, Result, Surface, host, memory};

/// A triangle is measured where its sides' quarters meet. The error that a sharp turn at a corner makes
/// is 3/4 of its height there, and any smoother one more of it; the rest is a margin.
const MEASURED_FRACTION: f64 = 0.7;
/// Tangents that span less than this fraction of the longer one's square give no sure normal.
const NEARLY_SINGULAR: f64 = 1e-8;
/// The normal at such a place on a crease is taken this fraction of the face away from it.
const OFF_CREASE: f64 = 1e-3;
/// Normals this near to opposite lie on the two sides of a fold, which no finer mesh would round.
const FOLD: f64 = -1.0 + 1e-9;
/// The most cells that one call measures. A mesh measures each of its own a few times, but some twenty
/// times where a `max_angle` meets sharp ridges.
const MAX_CELLS: usize = 100_000_000;
/// About the work of a mesh for each vertex.
const VERTEX_WORK: f64 = 2000.0;

pub(super) struct ErrorMetric {
    pub surface: Surface,
    pub placement: Placement,
    /// The distance that rounding the caller's coordinates can make.
    pub rounding: f64,
    /// The largest error that may be measured.
    pub allowed: f64,
    pub max_angle: Option<f64>,
    cells_left: Cell<usize>,
    /// The most vertices that have been foretold.
    foreseen: Cell<f64>,
}

impl ErrorMetric {
    pub fn new(surface: &Surface, tolerance: f64, max_angle: Option<f64>) -> Result<Self> {
        let (local, placement) = surface.localized()?;
        let rounding = 2.0 * rounding(surface.points(), 3) + 64.0 * f64::EPSILON * placement.size;
        if tolerance < 2.0 * rounding {
            fail!(
                Tolerance,
                "tolerance {tolerance:?} is out of reach: these coordinates resolve no less than {:.1e}",
                2.1 * rounding
            );
        }
        // Only a tolerance near the rounding gives way to it, so that neighbouring surfaces measure alike.
        let allowed = MEASURED_FRACTION * tolerance.min(1.05 * (tolerance - rounding));
        let allowed = (allowed / placement.scale).min(LOOSEST_TOLERANCE);
        Ok(Self {
            surface: local,
            placement,
            rounding,
            allowed,
            max_angle,
            cells_left: MAX_CELLS.into(),
            foreseen: Cell::new(0.0),
        })
    }

    /// The mesh will have at least about so many vertices.
    pub fn foresee(&self, vertices: f64) {
        if vertices > self.foreseen.get() {
            self.foreseen.set(vertices);
            host::expect(VERTEX_WORK * vertices);
        }
    }

    /// Counts `cells` that are about to be measured against the limit on work.
    pub fn spend(&self, cells: usize) -> Result<()> {
        let Some(left) = self.cells_left.get().checked_sub(cells) else {
            fail!(
                Limit,
                "the mesh does not settle within {MAX_CELLS} trial cells; allow a larger tolerance \
                 or max_angle"
            );
        };
        self.cells_left.set(left);
        Ok(())
    }

    /// The points at each of `u` with each of `v`, or with `order` 1 each point and its two tangents.
    pub fn grid(&self, [u, v]: [&[f64]; 2], order: usize) -> Result<Vec<Vec3>> {
        let mut values = memory::filled([0.0; 3], u.len() * v.len() * (1 + 2 * order))?;
        self.surface.evaluate_grid(u, v, order, values.as_flattened_mut())?;
        memory::collected(values.into_iter().map(Vec3::from))
    }

    /// The unit normals on a grid in a `face`; zero where the surface has no area.
    pub fn normals(&self, [u, v]: [&[f64]; 2], face: Ranges) -> Result<Vec<Vec3>> {
        let mut normals = memory::with_capacity(u.len() * v.len())?;
        for rows in u.chunks(64) {
            for (index, jet) in self.grid([rows, v], 1)?.chunks_exact(3).enumerate() {
                let uv = [rows[index / v.len()], v[index % v.len()]];
                let is_inside = uv[0] < face[0].1 && uv[1] < face[1].1;
                normals.push(match regular_normal(jet, face).filter(|_| is_inside) {
                    Some(normal) => normal,
                    None => self.normal(uv, face)?,
                });
            }
        }
        Ok(normals)
    }

    /// The unit normal from inside a `face`; zero where the surface has no area.
    pub fn normal(&self, uv: [f64; 2], face: Ranges) -> Result<Vec3> {
        let sides =
            [0, 1].map(|axis| if uv[axis] < face[axis].1 { Side::Right } else { Side::Left });
        if let Some(normal) = regular_normal(&self.surface.jet::<3>(uv, sides)?, face) {
            return Ok(normal);
        }
        let [u, v] = [0, 1].map(|axis| {
            let (basis, (start, end)) = (&self.surface.bases()[axis], face[axis]);
            let goes_on = end < basis.domain().1 || basis.is_periodic();
            if goes_on { uv[axis].min(end - OFF_CREASE * (end - start)) } else { uv[axis] }
        });
        match self.surface.frame(u, v) {
            Err(error) if error.kind() == ErrorKind::Degenerate => Ok(Vec3::zeros()),
            frame => Ok(frame?.normal.into()),
        }
    }
}

/// From a point and its two tangents.
fn regular_normal(jet: &[Vec3], face: Ranges) -> Option<Vec3> {
    let [su, sv] = [0, 1].map(|axis| jet[1 + axis] * (face[axis].1 - face[axis].0));
    let (cross, longer) = (su.cross(&sv), su.norm().max(sv.norm()));
    let area = length(cross);
    (area > NEARLY_SINGULAR * longer * longer.max(0.01)).then(|| cross / area)
}

/// The angle between two normals that counts against `max_angle`.
pub(super) fn turn(a: Vec3, b: Vec3) -> f64 {
    angle_of(squared_chord(a, b))
}

/// The square of the distance between them, which rises with that angle.
#[inline]
pub(super) fn squared_chord(a: Vec3, b: Vec3) -> f64 {
    if a.dot(&b) <= FOLD || a == Vec3::zeros() || b == Vec3::zeros() {
        0.0
    } else {
        (a - b).norm_squared()
    }
}

#[inline]
pub(super) fn angle_of(squared_chord: f64) -> f64 {
    2.0 * (0.5 * squared_chord.sqrt()).min(1.0).asin()
}

/// The middle of an interval that has to be divided.
pub(super) fn middle(start: f64, end: f64) -> Result<f64> {
    if is_too_narrow(start, end) {
        fail!(
            Tolerance,
            "the tolerance is out of reach: the parameters near {start:?} cannot resolve it"
        );
    }
    Ok(start.midpoint(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mesh_ends_when_its_cells_run_out() {
        let saddle = [0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0];
        let saddle = Surface::new(&saddle, 2, 2).unwrap();
        let metric = ErrorMetric::new(&saddle, 1e-3, None).unwrap();
        let triangles = saddle.mesh(&metric).unwrap().unwrap().triangles().len() / 3;
        let spent = MAX_CELLS - metric.cells_left.get();
        assert!(2 * spent > triangles, "{spent} for {triangles}");
        metric.cells_left.set(spent - 1);
        assert_eq!(saddle.mesh(&metric).unwrap_err().kind(), ErrorKind::Limit);
    }
}
