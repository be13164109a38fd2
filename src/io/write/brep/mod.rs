//! A shell of faces that share their edges, which STEP and IGES both print.
//!
//! Faces are added one by one and `sew`n to those before them by where their edges are. A surface may
//! first be split at its `creases`, and the `caps` of a solid are more faces.

mod caps;
mod creases;
mod sew;

use self::sew::Sewing;
use super::solid::Closure;
use crate::vector::Vec3;
use crate::{Curve, Result, Surface};

pub(super) struct Shell {
    pub vertices: Vec<Vec3>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// Every edge has a face on both sides.
    pub is_solid: bool,
    /// The surfaces' normals point into the solid.
    pub is_inside_out: bool,
    /// How far an edge may be from a face that it bounds.
    pub deviation: f64,
}

pub(super) struct Edge {
    /// A clamped B-spline.
    pub curve: Curve,
    /// The vertices at its start and its end.
    pub ends: [usize; 2],
    /// It is a side of a surface that is one point.
    pub is_collapsed: bool,
    /// The one or two places where it is used, as indices of a face, a loop and a use.
    pub uses: Vec<[usize; 3]>,
}

pub(super) struct Face {
    /// A clamped B-spline.
    pub surface: Surface,
    /// If that is a plane: a point of it, its normal, and the direction of u.
    pub plane: Option<[Vec3; 3]>,
    /// The outer one first. Each has the face on its left, seen against the surface's normal.
    pub loops: Vec<Vec<Use>>,
}

/// An edge as a part of one loop.
pub(super) struct Use {
    pub edge: usize,
    /// Whether the loop runs with the edge's parameter.
    pub is_forward: bool,
    /// The edge in the face's u and v, with the edge's parameter.
    pub path: Curve,
}

/// What the edges of a shell are held to.
#[derive(Clone, Copy)]
pub(super) struct Requirements {
    pub tolerance: f64,
    pub max_degree: usize,
}

impl Shell {
    /// The faces of a clamped B-spline, and with a `closure` those that make it a solid.
    pub fn new(
        bspline: &Surface,
        requirements: Requirements,
        closure: Option<&Closure>,
    ) -> Result<Self> {
        let (mut sewing, mut creases) =
            (Sewing::round(bspline, requirements), creases::of(bspline)?);
        if bspline.trim().is_empty() {
            let cut = closure
                .map(|_| creases::with_third_face(bspline, &mut creases))
                .transpose()?
                .flatten();
            creases::split(cut.as_ref().unwrap_or(bspline), &creases, |part| {
                sewing.add(part, None)
            })?;
        } else {
            sewing.add(bspline.try_clone()?, Some(&creases))?;
        }
        if let Some(closure) = closure {
            caps::add(&mut sewing, closure, bspline.domain())?;
        }
        Ok(sewing.shell)
    }

    pub fn used(&self, [face, bound, place]: [usize; 3]) -> &Use {
        &self.faces[face].loops[bound][place]
    }
}
