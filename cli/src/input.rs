//! The file that a command reads.

use std::io;
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use proxcurve::io::{Data, ReadOptions};
use same_file::Handle;

use crate::arguments::get;
use crate::failure::{Failure, Result};

/// The file that a command reads, or standard input.
pub struct Input {
    /// As messages name it.
    pub name: String,
    path: Option<PathBuf>,
}

impl Input {
    pub fn new(matches: &ArgMatches) -> Self {
        Self::at(get(matches, "file"))
    }

    pub fn at(path: Option<PathBuf>) -> Self {
        let path = path.filter(|path| path.as_os_str() != "-");
        Self {
            name: path.as_ref().map_or("standard input".into(), |path| path.display().to_string()),
            path,
        }
    }

    /// The file's name without its folder and extension.
    pub fn stem(&self) -> Option<String> {
        Some(self.path.as_ref()?.file_stem()?.to_string_lossy().into_owned())
    }

    /// Whether `path` is one of the file's names.
    pub fn is_at(&self, path: &Path) -> bool {
        // Opening a pipe would take its writer.
        let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let own = self.path.as_ref().map_or_else(|| Handle::stdin().ok(), |own| handle(own));
        own.is_some() && own == handle(path)
    }

    pub fn read(&self, options: &ReadOptions) -> Result<Data> {
        match &self.path {
            Some(path) => Ok(Data::read(path, options)?),
            None => Data::read_from(io::stdin().lock(), options)
                .map_err(|error| Failure::from(error).within(&self.name)),
        }
    }

    /// Reads a saved shape or a drawing.
    pub fn read_shapes(&self, matches: &ArgMatches) -> Result<Data> {
        let data = self.read(&options(matches))?;
        if data.curves.is_empty() && data.surface.is_none() {
            let message = "this is not a saved shape or a drawing, but points: `proxcurve fit FILE -o shape.json` makes one";
            return Err(Failure::of_file(&self.name, message));
        }
        Ok(data)
    }

    /// The error for a drawing of several curves where one is needed.
    pub fn has_several(&self, data: &Data) -> Failure {
        let count = data.curves.len();
        Failure::of_file(
            &self.name,
            format!(
                "the drawing has {count} separate curves: choose one with --outline 1 to {count}, or write them all with `proxcurve convert`"
            ),
        )
    }
}

/// What the flags say about the input. Each command has only some of them.
pub fn options(matches: &ArgMatches) -> ReadOptions {
    fn flag<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Option<T> {
        matches.try_get_one(name).ok().flatten().cloned()
    }
    let mut options = ReadOptions::default();
    options.units = flag(matches, "units");
    options.row_length = flag(matches, "row-length");
    options.columns = flag(matches, "columns");
    options.separator = flag(matches, "separator");
    options.decimal = flag(matches, "decimal");
    options.brackets = flag(matches, "brackets");
    options.layout = flag(matches, "layout");
    options.cell_size = flag(matches, "cell-size");
    options.outline = flag(matches, "outline");
    options
}
