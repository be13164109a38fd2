//! A surface as triangles, in Wavefront OBJ and in STL.

use std::fmt::{self, Display};

use super::Encoded;
use super::job::Job;
use super::sink::Sink;
use super::solid::{Closure, Skin};
use crate::vector::{Vec3, length};
use crate::{Result, Surface, host};

/// Without a tolerance, the mesh is within this fraction of the size.
const DEFAULT_TOLERANCE: f64 = 2e-4;
/// The fraction of the tolerance that binary STL may lose by rounding to single precision.
const ROUNDING_FRACTION: f64 = 0.1;
const STL_HEADER_BYTES: usize = 80;

/// The mesh, and its tolerance.
fn tessellate(surface: &Surface, job: &Job) -> Result<(Skin, f64)> {
    let tolerance = job.options.tolerance.unwrap_or_else(|| DEFAULT_TOLERANCE * job.size());
    let closure = job.options.solid.then(|| Closure::of(surface)).transpose()?;
    let coarsest = closure.as_ref().map_or(f64::INFINITY, |closure| closure.tolerance);
    let mesh = || surface.tessellate(((1.0 - ROUNDING_FRACTION) * tolerance).min(coarsest), None);
    let mut skin = Skin::of(&host::stage(0.5, mesh)?)?;
    closure.map_or(Ok(()), |closure| closure.close(&mut skin, surface.domain()))?;
    Ok((skin, tolerance))
}

fn encoded(sink: Sink, mesh: &Skin, deviation: f64) -> Result<Encoded> {
    let summary = Some(format!("{} triangles", mesh.triangles.len()));
    Ok(Encoded { bytes: sink.finish()?, deviation, summary })
}

fn spelled(point: Vec3) -> impl Display {
    fmt::from_fn(move |out| write!(out, "{:?} {:?} {:?}", point.x, point.y, point.z))
}

/// The title as one word: readers split names at spaces, and join lines at a backslash.
fn name(job: &Job) -> String {
    job.title.replace(|c: char| c.is_whitespace() || "\\#".contains(c), "_")
}

pub(super) fn encode_obj(surface: &Surface, job: &Job) -> Result<Encoded> {
    let ((mesh, tolerance), mut sink) = (tessellate(surface, job)?, Sink::default());
    sink.put(format_args!("# {} (in {})\no {}\n", job.title, job.unit.symbol(), name(job)));
    mesh.points.iter().for_each(|&point| sink.put(format_args!("v {}\n", spelled(point))));
    mesh.normals
        .iter()
        .for_each(|n| sink.put(format_args!("vn {:.6} {:.6} {:.6}\n", n.x, n.y, n.z)));
    for corners in &mesh.triangles {
        sink.check()?;
        let [a, b, c] = corners.map(|corner| corner + 1);
        sink.put(format_args!("f {a}//{a} {b}//{b} {c}//{c}\n"));
    }
    encoded(sink, &mesh, tolerance)
}

/// Binary, unless the surface is so far from the origin that single precision would spoil it.
pub(super) fn encode_stl(surface: &Surface, job: &Job) -> Result<Encoded> {
    let ((mesh, tolerance), mut sink) = (tessellate(surface, job)?, Sink::default());
    let facets = mesh.triangles.iter().map(|corners| {
        let [a, b, c] = corners.map(|corner| mesh.points[corner]);
        [unit(unit(b - a).cross(&unit(c - a))), a, b, c]
    });
    let rounding = |point: Vec3| length(point - point.map(|x| f64::from(x as f32)));
    let name = name(job).replace(|c: char| !c.is_ascii(), "_");
    if mesh.points.iter().any(|&point| rounding(point) > ROUNDING_FRACTION * tolerance) {
        sink.put(format_args!("solid {name}\n"));
        for [normal, a, b, c] in facets.map(|facet| facet.map(spelled)) {
            sink.check()?;
            sink.put(format_args!("facet normal {normal}\nouter loop\nvertex {a}\nvertex {b}\nvertex {c}\nendloop\nendfacet\n"));
        }
        sink.put(format_args!("endsolid {name}\n"));
        return encoded(sink, &mesh, tolerance);
    }
    // A header that started with "solid" would be taken for the text form.
    let title = format!("proxcurve, in {}: {name}", job.unit.symbol());
    sink.put(format_args!("{title:STL_HEADER_BYTES$.STL_HEADER_BYTES$}"));
    sink.put_bytes(&(mesh.triangles.len() as u32).to_le_bytes());
    for facet in facets {
        sink.check()?;
        facet.iter().flatten().for_each(|&x| sink.put_bytes(&(x as f32).to_le_bytes()));
        sink.put_bytes(&[0, 0]);
    }
    encoded(sink, &mesh, tolerance)
}

fn unit(vector: Vec3) -> Vec3 {
    let size = length(vector);
    if size > 0.0 { vector / size } else { vector }
}
