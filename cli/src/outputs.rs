//! The files that `-o` names.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use clap::ArgMatches;
use proxcurve::io::phrases::short;
use proxcurve::io::{self, Data, Destination, Encoded, Format, Staged, Subject, WriteOptions};
use serde_json::{Value, json};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::arguments::{all, get};
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::report::Report;

/// LibreCAD draws nothing above this.
pub const CUBIC: usize = 3;

/// A path that may be written to, and is no input's.
pub fn destination(path: PathBuf, inputs: &[Input]) -> Result<Destination> {
    if inputs.iter().any(|input| input.is_at(&path)) {
        return Err(Failure::Usage(format!(
            "{} is the input, which is never overwritten",
            path.display()
        )));
    }
    Ok(Destination::new(path)?)
}

/// Replaces the files only once `stage` has put all of them on the disk. Ctrl-C waits until then, and
/// removes them: on most systems they have names by that time.
pub fn replace<'a>(stage: impl FnOnce() -> proxcurve::Result<Vec<Staged<'a>>>) -> Result<()> {
    let (is_done, caught) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
    for signal in [SIGINT, SIGTERM] {
        (flag::register_conditional_default(signal, is_done.clone()))
            .and_then(|_| flag::register_usize(signal, caught.clone(), signal as usize))
            .map_err(|error| Failure::of_file("the signal handler", error))?;
    }
    let outcome = stage().and_then(|files| match caught.load(Ordering::SeqCst) {
        0 => files.into_iter().try_for_each(Staged::commit),
        _ => Ok(()),
    });
    is_done.store(true, Ordering::SeqCst);
    match caught.load(Ordering::SeqCst) {
        0 => Ok(outcome?),
        signal => low_level::emulate_default_handler(signal as i32)
            .map_err(|e| Failure::of_file("a signal", e)),
    }
}

pub struct Outputs {
    files: Vec<(Format, Destination)>,
    max_degree: Option<usize>,
    /// The `--degree` of a fit.
    fitted_degree: Option<usize>,
    title: Option<String>,
    input_stem: Option<String>,
    solid: bool,
    pub arcs: bool,
    feed: Option<f64>,
}

impl Outputs {
    pub fn new(matches: &ArgMatches, inputs: &[Input]) -> Result<Self> {
        let output = |path: PathBuf| Ok((Format::written_to(&path)?, destination(path, inputs)?));
        // Only `fit` has this flag.
        let fitted = matches.try_get_one::<[usize; 2]>("degree").ok().flatten();
        Ok(Self {
            files: all(matches, "output").into_iter().map(output).collect::<Result<_>>()?,
            max_degree: get(matches, "max-degree"),
            fitted_degree: fitted.map(|&[u, v]| u.max(v)),
            title: get(matches, "title"),
            input_stem: inputs.first().filter(|_| inputs.len() == 1).and_then(Input::stem),
            solid: matches.get_flag("solid"),
            arcs: matches.get_flag("arcs"),
            feed: get(matches, "feed"),
        })
    }

    /// The name and the unit of a shape that came from `data`.
    pub fn options<'a>(&'a self, data: &'a Data) -> WriteOptions<'a> {
        let mut options = WriteOptions::default();
        options.title =
            [&self.title, &data.title, &self.input_stem].into_iter().find_map(Option::as_deref);
        options.units = data.units;
        (options.solid, options.triangles) = (self.solid, &data.triangles);
        options
    }

    /// `options` with the degree for this format. A DXF file takes the one that a fit was asked for.
    fn with_degree<'a>(&self, mut options: WriteOptions<'a>, format: Format) -> WriteOptions<'a> {
        let fitted = self.fitted_degree.filter(|&degree| format == Format::Dxf && degree > CUBIC);
        options.max_degree = self.max_degree.or(fitted);
        (options.arcs, options.feed) = (self.arcs, self.feed);
        options
    }

    pub fn has_any(&self, formats: &[Format]) -> bool {
        self.files.iter().any(|(format, _)| formats.contains(format))
    }

    /// Whether a file holds lines and arcs in place of the shape.
    pub fn has_arcs(&self) -> bool {
        self.has_any(&[Format::Gcode]) || (self.arcs && self.has_any(&[Format::Dxf]))
    }

    /// The highest degree of a plain B-spline that every file holds as it is. A saved shape is on its
    /// way to STEP.
    pub fn highest_degree(&self) -> usize {
        let each = self.files.iter().map(|file| file.0).chain([Format::Step]);
        each.map(|format| self.with_degree(WriteOptions::default(), format).highest_degree(format))
            .min()
            .unwrap_or(0)
    }

    /// Refuses, before a long fit, a format that cannot hold its result.
    pub fn check_kind(&self, is_surface: bool) -> Result<()> {
        let advice = if is_surface { "" } else { ", or fit with --surface" };
        if self.solid && !is_surface {
            return Err(Failure::Usage(format!(
                "--solid is for surfaces, and this is a curve: leave it out{advice}"
            )));
        }
        self.files.iter().try_for_each(|(format, file)| {
            (format.check_holds(is_surface)).map_err(|error| {
                Failure::Usage(format!("{error}{advice}")).within(file.path().display())
            })
        })
    }

    pub fn write(
        &self,
        subject: Subject,
        options: &WriteOptions,
        report: &mut Report,
    ) -> Result<()> {
        let encode = |&(format, ref file): &(Format, Destination)| {
            io::encode(subject, format, &self.with_degree(options.clone(), format))
                .map_err(|error| Failure::from(error).within(file.path().display()))
        };
        let encoded: Vec<Encoded> = self.files.iter().map(encode).collect::<Result<_>>()?;
        let files = || self.files.iter().map(|(_, file)| file).zip(&encoded);
        replace(|| {
            files().map(|(file, content)| file.stage(|out| out.write_all(&content.bytes))).collect()
        })?;

        let mut listed = Vec::new();
        for (file, Encoded { summary, deviation, .. }) in files() {
            let path = file.path().display().to_string();
            let text = match summary {
                Some(summary) => format!("{path}: {summary}, within {}", short(*deviation)),
                None => path.clone(),
            };
            report.add("wrote", text, Value::Null);
            listed.push(json!({ "path": path, "deviation": deviation }));
        }
        report.add_fields(json!({ "outputs": listed }));
        Ok(())
    }
}
