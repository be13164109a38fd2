//! A shell's faces, loops, edges and vertices.
//!
//! Each edge also has its curves in the parameter planes, so that no reader has to find those by
//! projection. A side that is collapsed to a point has no edge, and a reader bridges it by a straight
//! line in that plane. Where two adjoin, the line would cut off their corner, so those keep their edges.

use super::file::{File, Id, list, logical};
use crate::convert::seams::closed_directions;
use crate::io::write::brep::{Face, Shell, Use};
use crate::vector::Vec3;
use crate::{Result, memory};

struct Printer<'a> {
    file: &'a mut File,
    shell: &'a Shell,
    surfaces: Vec<Id>,
    /// The context of curves in a parameter plane.
    plane: Id,
    vertices: Vec<Option<Id>>,
    edges: Vec<Option<Id>>,
}

/// Adds the shell, and gives the kind of representation that holds it and that one's item.
pub(super) fn add(file: &mut File, shell: &Shell) -> Result<(&'static str, Id)> {
    let surfaces = memory::try_collected(shell.faces.iter().map(|face| surface(file, face)))?;
    let plane = file.add(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() REPRESENTATION_CONTEXT('',''))",
    );
    let (vertices, edges) =
        (memory::filled(None, shell.vertices.len())?, memory::filled(None, shell.edges.len())?);
    let mut printer = Printer { file, shell, surfaces, plane, vertices, edges };
    let faces = memory::try_collected((0..shell.faces.len()).map(|face| printer.face(face)))?;
    if shell.is_solid {
        let closed = file.add(format_args!("CLOSED_SHELL('',{})", list(&faces)));
        return Ok((
            "ADVANCED_BREP_SHAPE_REPRESENTATION",
            file.add(format!("MANIFOLD_SOLID_BREP('',{closed})")),
        ));
    }
    let open = file.add(format_args!("OPEN_SHELL('',{})", list(&faces)));
    Ok((
        "MANIFOLD_SURFACE_SHAPE_REPRESENTATION",
        file.add(format!("SHELL_BASED_SURFACE_MODEL('',({open}))")),
    ))
}

fn surface(file: &mut File, face: &Face) -> Result<Id> {
    let Some([origin, normal, along]) = face.plane else {
        return file.surface(&face.surface, closed_directions(&face.surface)?);
    };
    let origin = file.point(origin.as_slice());
    let [normal, along] = [normal, along].map(|vector: Vec3| file.direction(vector.as_slice()));
    let placement = file.add(format!("AXIS2_PLACEMENT_3D('',{origin},{normal},{along})"));
    Ok(file.add(format!("PLANE('',{placement})")))
}

impl Printer<'_> {
    fn face(&mut self, index: usize) -> Result<Id> {
        let (shell, mut bounds) = (self.shell, Vec::new());
        let sense = logical(!shell.is_inside_out);
        for uses in &shell.faces[index].loops {
            let is_collapsed = |i: usize| shell.edges[uses[i % uses.len()].edge].is_collapsed;
            let is_kept = |&i: &usize| {
                !is_collapsed(i) || is_collapsed(i + 1) || is_collapsed(i + uses.len() - 1)
            };
            // Open CASCADE takes a ball's other side if the loop begins anywhere but at a pole.
            let first = (0..uses.len()).find(|i| !is_kept(i)).unwrap_or(0);
            let order = (first..uses.len()).chain(0..first).filter(is_kept);
            let edges = memory::try_collected(order.map(|i| self.oriented(&uses[i])))?;
            let edge_loop = self.file.add(format_args!("EDGE_LOOP('',{})", list(&edges)));
            let kind = if bounds.is_empty() { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
            memory::push(&mut bounds, self.file.add(format!("{kind}('',{edge_loop},{sense})")))?;
        }
        Ok(self.file.add(format_args!(
            "ADVANCED_FACE('',{},{},{sense})",
            list(&bounds),
            self.surfaces[index]
        )))
    }

    fn oriented(&mut self, used: &Use) -> Result<Id> {
        let edge = match self.edges[used.edge] {
            Some(known) => known,
            None => self.edge(used.edge)?,
        };
        self.edges[used.edge] = Some(edge);
        Ok(self.file.add(format!("ORIENTED_EDGE('',*,*,{edge},{})", logical(used.is_forward))))
    }

    fn edge(&mut self, index: usize) -> Result<Id> {
        let (shell, edge) = (self.shell, &self.shell.edges[index]);
        let [start, end] = edge.ends.map(|vertex| self.vertex(vertex));
        let (curve, mut uses, mut paths) =
            (self.file.curve(&edge.curve)?, edge.uses.clone(), Vec::new());
        uses.sort_by_key(|&place| !shell.used(place).is_forward);
        // Projecting on a plane is exact.
        for &place in uses.iter().filter(|place| shell.faces[place[0]].plane.is_none()) {
            let path = self.file.path(&shell.used(place).path)?;
            let definition =
                self.file.add(format!("DEFINITIONAL_REPRESENTATION('',({path}),{})", self.plane));
            paths.push(
                self.file.add(format!("PCURVE('',{},{definition})", self.surfaces[place[0]])),
            );
        }
        let kind =
            if matches!(uses[..], [a, b] if a[0] == b[0]) { "SEAM_CURVE" } else { "SURFACE_CURVE" };
        let geometry = self.file.add(format!("{kind}('',{curve},{},.CURVE_3D.)", list(&paths)));
        Ok(self.file.add(format!("EDGE_CURVE('',{start},{end},{geometry},.T.)")))
    }

    fn vertex(&mut self, index: usize) -> Id {
        *self.vertices[index].get_or_insert_with(|| {
            let location = self.file.point(self.shell.vertices[index].as_slice());
            self.file.add(format!("VERTEX_POINT('',{location})"))
        })
    }
}
