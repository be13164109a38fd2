//! A curve as a wireframe, or a surface as a face, in STEP AP214.

mod face;
mod file;
mod spline;

use self::file::{File, list};
use super::Encoded;
use super::job::Job;
use super::kernel::{self, Wireframe};
use crate::{Curve, Result, Surface, memory};

pub(super) fn encode_curves(curves: &[Curve], job: &Job) -> Result<Encoded> {
    let (wireframe, mut file) = (Wireframe::new(curves, job)?, File::new(job));
    let edges = memory::try_collected(wireframe.edges.iter().map(|edge| file.curve(edge)))?;
    let set = file.add(format_args!("GEOMETRIC_CURVE_SET('',{})", list(&edges)));
    Ok(wireframe.encoded(file.finish(
        "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION",
        set,
        job,
    )?))
}

pub(super) fn encode_surface(surface: &Surface, job: &Job) -> Result<Encoded> {
    kernel::face(surface, job, |bspline| {
        let mut file = File::new(job);
        let face = face::add(&mut file, bspline)?;
        let shell = file.add(format_args!("OPEN_SHELL('',({face}))"));
        let model = file.add(format_args!("SHELL_BASED_SURFACE_MODEL('',({shell}))"));
        file.finish("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", model, job)
    })
}
