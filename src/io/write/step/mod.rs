//! A curve as a wireframe, or a surface as a shell or a solid, in STEP AP214.

mod file;
mod shell;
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
    kernel::shell(surface, job, |shell| {
        let mut file = File::new(job);
        file.gap = shell.deviation;
        let (representation, item) = shell::add(&mut file, shell)?;
        file.finish(representation, item, job)
    })
}
