//! Writes curves and surfaces for CAD, as meshes, and as pictures.

mod brep;
mod contours;
mod destination;
mod dxf;
mod edges;
mod gcode;
mod iges;
mod job;
mod kernel;
mod mesh;
mod options;
mod picture;
mod sink;
mod solid;
mod step;

use std::io;
use std::path::Path;

use super::PART_BYTES;

pub use destination::{Destination, Staged};
pub use options::WriteOptions;

use self::job::{Job, Shape};
use super::Format;
use crate::{Curve, CurveFit, Result, Surface, SurfaceFit, host};

/// What is written. A reference to any of these converts to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// One curve or several, of one dimension.
    Curves(&'a [Curve]),
    /// A surface.
    Surface(&'a Surface),
    /// A fitted curve. Its picture marks what the fit has found.
    CurveFit(&'a CurveFit),
    /// A fitted surface. By default it is exported no closer than its error calls for.
    SurfaceFit(&'a SurfaceFit),
}

impl<'a> From<&'a Curve> for Subject<'a> {
    fn from(curve: &'a Curve) -> Self {
        Self::Curves(std::slice::from_ref(curve))
    }
}

impl<'a> From<&'a [Curve]> for Subject<'a> {
    fn from(curves: &'a [Curve]) -> Self {
        Self::Curves(curves)
    }
}

impl<'a> From<&'a Surface> for Subject<'a> {
    fn from(surface: &'a Surface) -> Self {
        Self::Surface(surface)
    }
}

impl<'a> From<&'a CurveFit> for Subject<'a> {
    fn from(fit: &'a CurveFit) -> Self {
        Self::CurveFit(fit)
    }
}

impl<'a> From<&'a SurfaceFit> for Subject<'a> {
    fn from(fit: &'a SurfaceFit) -> Self {
        Self::SurfaceFit(fit)
    }
}

/// A file in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// Its content. The same shape and options always give the same bytes.
    pub bytes: Vec<u8>,
    /// A bound on the distance from the shape to what the file holds.
    pub deviation: f64,
    /// What it holds in place of the shape itself, in words. JSON and pictures have none.
    pub summary: Option<String>,
}

impl Encoded {
    fn exact(bytes: Vec<u8>) -> Self {
        Self { bytes, deviation: 0.0, summary: None }
    }
}

impl Format {
    /// The format in which `path` would be written, by its extension.
    pub fn written_to(path: impl AsRef<Path>) -> Result<Self> {
        let is_written =
            |format: &Self| [false, true].iter().any(|&kind| format.check_holds(kind).is_ok());
        Self::of(&path).filter(is_written).ok_or_else(|| {
            error!(Argument, "the extension chooses the format, and must be .step, .iges, .dxf, .nc, .stl, .obj, .svg or .json")
                .within_file(path.as_ref())
        })
    }

    /// Refuses a format in which a surface, or else a curve, cannot be written.
    pub fn check_holds(self, is_surface: bool) -> Result<()> {
        match (self, is_surface) {
            (Self::Dxf | Self::Gcode, true) => fail!(
                Unsupported,
                "{} is for curves, and this is a surface: write STEP, IGES, OBJ or STL",
                if self == Self::Dxf { "DXF" } else { "G-code" }
            ),
            (Self::Obj | Self::Stl, false) => fail!(
                Unsupported,
                "a mesh is for surfaces, and this is a curve: write STEP, IGES or DXF"
            ),
            (
                Self::Json
                | Self::Svg
                | Self::Step
                | Self::Iges
                | Self::Dxf
                | Self::Gcode
                | Self::Obj
                | Self::Stl,
                _,
            ) => Ok(()),
            _ => fail!(Unsupported, "the format {} is read but not written", self.name()),
        }
    }
}

/// The file of a curve or a surface, in memory.
pub fn encode<'a>(
    subject: impl Into<Subject<'a>>,
    format: Format,
    options: &WriteOptions,
) -> Result<Encoded> {
    encode_job(&Job::new(subject.into(), options)?, format)
}

/// Writes the file at `path`, in the format of its extension, and gives a bound on its deviation. The
/// file appears whole or not at all.
pub fn write<'a>(
    subject: impl Into<Subject<'a>>,
    path: impl AsRef<Path>,
    options: &WriteOptions,
) -> Result<f64> {
    let (format, destination) = (Format::written_to(&path)?, Destination::new(&path)?);
    let mut options = options.clone();
    options.title = options.title.or(path.as_ref().file_stem().and_then(|stem| stem.to_str()));
    let encoded = host::stage(0.9, || encode(subject, format, &options))?;
    let staged = destination.stage(|file| {
        let mut parts = encoded.bytes.chunks(PART_BYTES);
        parts.try_for_each(|part| {
            host::work(part.len()).map_err(io::Error::other).and_then(|()| file.write_all(part))
        })
    });
    host::work(0).and(staged)?.commit()?;
    Ok(encoded.deviation)
}

fn encode_job(job: &Job, format: Format) -> Result<Encoded> {
    format.check_holds(matches!(job.shape, Shape::Surface(_)))?;
    match (format, job.shape) {
        (Format::Json, Shape::Curves([curve])) => Ok(Encoded::exact(curve.to_json()?.into_bytes())),
        (Format::Json, Shape::Curves(curves)) => {
            fail!(
                Unsupported,
                "JSON holds one curve, and there are {}: write STEP or DXF, or of a drawing choose one with `outline`",
                curves.len()
            )
        }
        (Format::Json, Shape::Surface(surface)) => {
            Ok(Encoded::exact(surface.to_json()?.into_bytes()))
        }
        _ if job.shape.dimension() == 1 => {
            fail!(Degenerate, "a curve with one coordinate has no shape to draw")
        }
        (Format::Svg, _) => picture::draw(job).map(Encoded::exact),
        (Format::Dxf, Shape::Curves(curves)) => dxf::encode(curves, job),
        (Format::Gcode, Shape::Curves(curves)) => gcode::encode(curves, job),
        (Format::Iges, Shape::Curves(curves)) => iges::encode_curves(curves, job),
        (_, Shape::Curves(curves)) => step::encode_curves(curves, job),
        (Format::Obj, Shape::Surface(surface)) => mesh::encode_obj(surface, job),
        (Format::Stl, Shape::Surface(surface)) => mesh::encode_stl(surface, job),
        (Format::Iges, Shape::Surface(surface)) => iges::encode_surface(surface, job),
        (_, Shape::Surface(surface)) => step::encode_surface(surface, job),
    }
}
