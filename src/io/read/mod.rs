//! Reads files as people have them. `docs/files.md` has the rules.
//!
//! `signature` tells the format. Its reader fills a `Contents`, which is then checked, arranged in a
//! grid if it is one, and handed over as `Data`.

mod array;
mod cloud;
mod contents;
mod drawing;
mod esri;
mod grid;
mod heights;
mod mesh;
mod options;
mod signature;
mod table;
mod text;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use drawing::MAX_DRAWING_SEGMENTS;
pub use options::{Arrangement, ReadOptions};
pub use table::{Brackets, Layout, Mark, Separator};

use super::phrases::one_line;
use super::{Data, Format, PART_BYTES};
use crate::{Curve, Error, Result, Surface, host, memory};

/// The longest file that is read.
pub const MAX_FILE_BYTES: usize = 1_000_000_000;

/// About the work that reading records for each byte.
const BYTE_WORK: f64 = 20.0;

impl Data {
    /// Reads the file at `path`. A message starts with the file's name.
    ///
    /// A file that cannot be opened is an error of kind [`File`](crate::ErrorKind::File), and one that
    /// is damaged or in doubt of kind [`Format`](crate::ErrorKind::Format).
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        options.check()?;
        let file = File::open(path).map_err(|error| Error::of_file(error).within_file(path))?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        // Its folder would leave no room for the cause in a message of the C interface.
        let name = Path::new(path.file_name().unwrap_or(path.as_os_str()));
        (all_bytes(file, usize::try_from(length).unwrap_or(usize::MAX)))
            .and_then(|bytes| parse(&bytes, Format::of(path), options))
            .map_err(|error| error.within_file(name))
    }

    /// Reads all that `source` gives, as [`Self::parse`] does.
    pub fn read_from(source: impl Read, options: &ReadOptions) -> Result<Self> {
        Self::parse(all_bytes(source, 0)?, options)
    }

    /// Reads a file's content from memory.
    pub fn parse(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Self> {
        options.check()?;
        check_length(bytes.as_ref().len())?;
        parse(bytes.as_ref(), None, options)
    }
}

impl Error {
    /// What the operating system has said.
    pub(super) fn of_file(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => error!(Memory, "could not allocate the file's content"),
            _ => error!(File, "{error}"),
        }
    }

    pub(super) fn within_file(self, path: &Path) -> Self {
        self.within(one_line(&path.to_string_lossy()).replace('`', "'"))
    }
}

pub(crate) fn check_length(length: usize) -> Result<()> {
    if length > MAX_FILE_BYTES {
        fail!(Limit, "the file has {length} bytes or more; the limit is {MAX_FILE_BYTES}");
    }
    Ok(())
}

fn all_bytes(source: impl Read, expected: usize) -> Result<Vec<u8>> {
    check_length(expected)?;
    // One more, in which to find the end without growing.
    let mut bytes = memory::with_capacity(expected + 1)?;
    let mut source = source.take(MAX_FILE_BYTES as u64 + 1);
    while (&mut source).take(PART_BYTES as u64).read_to_end(&mut bytes).map_err(Error::of_file)? > 0
    {
        host::work(PART_BYTES.min(bytes.len()))?;
    }
    check_length(bytes.len())?;
    Ok(bytes)
}

fn parse(bytes: &[u8], extension: Option<Format>, options: &ReadOptions) -> Result<Data> {
    if bytes.is_empty() {
        fail!(Format, "no points: the file is empty");
    }
    let _pace = host::Pace::start();
    host::expect(BYTE_WORK * bytes.len() as f64);
    let data = parse_format(bytes, extension, options);
    host::work(0).and(data)
}

fn parse_format(bytes: &[u8], extension: Option<Format>, options: &ReadOptions) -> Result<Data> {
    let format = options.format.map_or_else(|| signature::format(bytes, extension), Ok)?;
    let contents = match format {
        Format::Table | Format::Xyz => table::read(&text::decode(bytes)?, format, options),
        Format::Array => array::read(&text::decode(bytes)?, options),
        Format::Esri => esri::read(&text::decode(bytes)?),
        Format::Ply => mesh::ply::read(bytes),
        Format::Off => mesh::off::read(bytes),
        Format::Pcd => mesh::pcd::read(bytes),
        Format::Stl => mesh::stl::read(bytes),
        Format::Obj => mesh::obj::read(&text::decode(bytes)?),
        Format::Dxf => drawing::dxf::read(&text::decode(bytes)?, options),
        Format::Svg => drawing::svg::read(&text::decode(bytes)?, options),
        Format::Json => return saved_shape(&text::decode(bytes)?, options),
        Format::Step | Format::Iges | Format::Gcode => fail!(
            Format,
            "STEP and IGES are written but not read: export the shape as DXF, STL or points"
        ),
    }?;
    contents.into_data(format, options)
}

/// The JSON parser puts keys in backquotes, which here are for options.
fn requoted(error: Error) -> Error {
    Error::new(error.kind(), error.index(), format_args!("{}", error.message().replace('`', "\"")))
}

fn saved_shape(text: &str, options: &ReadOptions) -> Result<Data> {
    let mut data = Data { format: Format::Json, units: options.units, ..Data::default() };
    // No key or other value of the format is spelled so.
    if text.contains("\"surface\"") {
        (data.dimension, data.surface) = (3, Some(Surface::from_json(text).map_err(requoted)?));
    } else {
        let curve = Curve::from_json(text).map_err(requoted)?;
        (data.dimension, data.curves) = (curve.dimension(), vec![curve]);
    }
    Ok(data)
}
