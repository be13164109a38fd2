//! Writes a shape in the formats that `-o` names.

mod degrees;
mod dxf;
mod job;
mod mesh;
mod step;
mod svg;
mod units;

use std::path::{Path, PathBuf};

use clap::ArgMatches;
use serde_json::{Value, json};

pub use degrees::CUBIC;
pub use job::{Job, Measured};
pub use units::UNITS;

use self::degrees::Degrees;
use self::job::Rendered;
use crate::arguments::all;
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::report::{Report, short};
use crate::shape::Shape;
use crate::target::{Staged, Target};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Json,
    Svg,
    Dxf,
    Step,
    Obj,
    Stl,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "json" => Ok(Self::Json),
            "svg" => Ok(Self::Svg),
            "dxf" => Ok(Self::Dxf),
            "step" | "stp" => Ok(Self::Step),
            "obj" => Ok(Self::Obj),
            "stl" => Ok(Self::Stl),
            _ => Err(Failure::Usage(format!(
                "{}: the extension chooses the format, and must be .json, .svg, .dxf, .step, .obj or .stl",
                path.display()
            ))),
        }
    }

    fn render(self, job: &Job) -> Result<Rendered> {
        match (self, job.shape) {
            (Self::Json, shape) => Ok(Rendered::exact(shape.to_json()?)),
            (_, shape) if shape.dimension() == 1 => {
                Err(Failure::Data("a curve with one coordinate has no shape to draw".into()))
            }
            (Self::Svg, _) => svg::render(job).map(Rendered::exact),
            (Self::Dxf, Shape::Curve(curve)) => dxf::render(curve, job),
            (Self::Step, Shape::Curve(curve)) => step::render_curve(curve, job),
            (Self::Step, Shape::Surface(surface)) => step::render_surface(surface, job),
            (Self::Obj, Shape::Surface(surface)) => mesh::render_obj(surface, job),
            (Self::Stl, Shape::Surface(surface)) => mesh::render_stl(surface, job),
            _ => Err(self.misfit()),
        }
    }

    /// The error for the kind of shape that this format cannot hold.
    fn misfit(self) -> Failure {
        Failure::Usage(match self {
            Self::Dxf => "DXF is for curves, and this is a surface: write .step, .obj or .stl".into(),
            _ => "a mesh is for surfaces, and this is a curve: write .dxf or .step, or fit with --surface".into(),
        })
    }
}

/// The files that the user asked for.
pub struct Outputs {
    files: Vec<(Format, Target)>,
    degrees: Degrees,
}

impl Outputs {
    pub fn new(matches: &ArgMatches, input: &Input) -> Result<Self> {
        let output = |path: PathBuf| Ok((Format::of(&path)?, Target::new(path, input)?));
        let files = all(matches, "output").into_iter().map(output).collect::<Result<_>>()?;
        Ok(Self { files, degrees: Degrees::new(matches) })
    }

    pub fn has(&self, wanted: Format) -> bool {
        self.files.iter().any(|&(format, _)| format == wanted)
    }

    /// The highest degree that all the files take. A saved shape is on its way to STEP.
    pub fn highest_degree(&self) -> usize {
        if self.has(Format::Dxf) { self.degrees.in_dxf() } else { self.degrees.in_step() }
    }

    /// Whether every file holds a plain B-spline of this degree as it is.
    pub fn hold_exactly(&self, degree: usize) -> bool {
        degree <= self.highest_degree() && !self.has(Format::Obj) && !self.has(Format::Stl)
    }

    /// Refuses, before a long fit, a format that cannot hold its result.
    pub fn check_kind(&self, is_surface: bool) -> Result<()> {
        let unfit: &[Format] =
            if is_surface { &[Format::Dxf] } else { &[Format::Obj, Format::Stl] };
        match self.files.iter().find(|(format, _)| unfit.contains(format)) {
            Some((format, target)) => Err(format.misfit().within(target.path.display())),
            None => Ok(()),
        }
    }

    /// Replaces no file until every one is complete on the disk.
    pub fn write(&self, job: &Job, report: &mut Report) -> Result<()> {
        let render = |(format, target): &(Format, Target)| {
            format.render(job).map_err(|failure| failure.within(target.path.display()))
        };
        let rendered: Vec<Rendered> = self.files.iter().map(render).collect::<Result<_>>()?;
        let files = || self.files.iter().map(|(_, target)| target).zip(&rendered);
        let staged = files().map(|(target, file)| target.stage(|out| out.write_all(&file.bytes)));
        staged.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(Staged::commit)?;

        let mut listed = Vec::new();
        for (target, file) in files() {
            let path = target.path.display().to_string();
            let (text, deviation) = match &file.stand_in {
                Some((what, deviation)) => {
                    (format!("{path}: {what}, within {}", short(*deviation)), *deviation)
                }
                None => (path.clone(), 0.0),
            };
            report.add("wrote", text, Value::Null);
            listed.push(json!({ "path": path, "deviation": deviation }));
        }
        report.add_fields(json!({ "outputs": listed }));
        Ok(())
    }
}
