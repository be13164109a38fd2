//! The face that covers a whole surface.
//!
//! Its loop has the surface's four sides, but a side that is collapsed to a point has no edge, and
//! opposite sides that coincide share one, a seam. Each edge also has its line in the parameter
//! plane, so that no reader has to find that by projection.
//!
//! A reader bridges a collapsed side by a straight line in that plane. Where two adjoin, the line would
//! cut off their corner, so those keep their edges, which have no length.

use super::file::{File, Id, list, logical, real};
use crate::io::write::border::{Border, Side};
use crate::vector::{Vec3, length};
use crate::{Result, Surface};

struct Face<'a> {
    file: &'a mut File,
    bspline: &'a Surface,
    surface: Id,
    /// The context of curves in the parameter plane.
    plane: Id,
    gap: f64,
    vertices: Vec<(Vec3, Id)>,
}

pub(super) fn add(file: &mut File, bspline: &Surface) -> Result<Id> {
    let border = Border::new(bspline)?;
    let Border { ref sides, gap, is_seam } = border;
    let surface = file.surface(bspline, border.is_closed())?;
    let plane = file.add(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() REPRESENTATION_CONTEXT('',''))",
    );
    let mut face = Face { file, bspline, surface, plane, gap, vertices: Vec::new() };
    let (mut seams, mut edges) = ([None; 2], Vec::new());
    let is_left_out =
        |i: usize| [0, 1, 3].map(|step| sides[(i + step) % 4].is_collapsed) == [true, false, false];
    for (i, side) in sides.iter().enumerate().filter(|&(i, _)| !is_left_out(i)) {
        let edge = match seams[i % 2] {
            Some(seam) => seam,
            None if is_seam[i % 2] => {
                *seams[i % 2].insert(face.edge(&[side, &sides[(i + 2) % 4]])?)
            }
            None => face.edge(&[side])?,
        };
        edges.push(
            face.file.add(format!("ORIENTED_EDGE('',*,*,{edge},{})", logical(side.is_forward))),
        );
    }
    if sides.iter().all(|side| side.is_collapsed) {
        fail!(Degenerate, "the surface's whole border is one point, so it makes no face");
    }
    let edge_loop = file.add(format!("EDGE_LOOP('',{})", list(edges)));
    let bound = file.add(format!("FACE_OUTER_BOUND('',{edge_loop},.T.)"));
    Ok(file.add(format!("ADVANCED_FACE('',({bound}),{surface},.T.)")))
}

impl Face<'_> {
    /// The edge along one side, or along the two of a seam.
    fn edge(&mut self, sides: &[&Side]) -> Result<Id> {
        let (start, end) = (self.vertex(sides[0].ends[0])?, self.vertex(sides[0].ends[1])?);
        let curve = self.file.curve(&sides[0].curve)?;
        let lines = list(sides.iter().map(|side| self.parameter_line(side)).collect::<Vec<_>>());
        let kind = if sides.len() == 2 { "SEAM_CURVE" } else { "SURFACE_CURVE" };
        let geometry = self.file.add(format!("{kind}('',{curve},{lines},.CURVE_3D.)"));
        Ok(self.file.add(format!("EDGE_CURVE('',{start},{end},{geometry},.T.)")))
    }

    fn vertex(&mut self, [u, v]: [f64; 2]) -> Result<Id> {
        let point = Vec3::from(self.bspline.point(u, v)?);
        if let Some(known) = self.vertices.iter().find(|known| length(known.0 - point) <= self.gap)
        {
            return Ok(known.1);
        }
        let location = self.file.point(point.as_slice());
        let vertex = self.file.add(format!("VERTEX_POINT('',{location})"));
        self.vertices.push((point, vertex));
        Ok(vertex)
    }

    fn parameter_line(&mut self, side: &Side) -> Id {
        let points = list(side.ends.map(|end| self.file.point(&end)));
        let knots = list(<[f64; 2]>::from(side.curve.domain()).map(real));
        let line = self.file.add(format!(
            "B_SPLINE_CURVE_WITH_KNOTS('',1,{points},.UNSPECIFIED.,.F.,.F.,(2,2),{knots},.UNSPECIFIED.)"
        ));
        let definition =
            self.file.add(format!("DEFINITIONAL_REPRESENTATION('',({line}),{})", self.plane));
        self.file.add(format!("PCURVE('',{},{definition})", self.surface))
    }
}
