//! Files: formats and units
//!
//! A library that was built without the cargo feature `io` lacks the functions for files. A path is
//! NUL-terminated, in UTF-8 on Windows and as the system has it elsewhere. docs/files.md has the rules
//! of each format.

use std::ffi::CStr;
use std::path::Path;

use super::c_char;

use super::guard::Outcome;
use super::pointers::handle;
use crate::Result;
use crate::io::{Format, Unit};

/// The longest file that is read.
pub const PROX_MAX_FILE_BYTES: usize = 1000000000;
const _: () = assert!(PROX_MAX_FILE_BYTES == crate::io::MAX_FILE_BYTES);

/// A kind of file.
pub type ProxFormat = u32;
/// For reading: the content tells, or else the extension.
pub const PROX_FORMAT_AUTO: ProxFormat = 0;
/// Read: lines of numbers, as in CSV, or a matrix of heights.
pub const PROX_FORMAT_TABLE: ProxFormat = 1;
/// Read: a table whose first three columns are x, y and z, as in XYZ and PTS files.
pub const PROX_FORMAT_XYZ: ProxFormat = 2;
/// Read: nested brackets, as JSON, NumPy and Python write them.
pub const PROX_FORMAT_ARRAY: ProxFormat = 3;
/// Read: an Esri ASCII grid.
pub const PROX_FORMAT_ESRI: ProxFormat = 4;
/// Read: a mesh or a cloud.
pub const PROX_FORMAT_PLY: ProxFormat = 5;
/// Read: a mesh or a cloud.
pub const PROX_FORMAT_OFF: ProxFormat = 6;
/// Read: a cloud.
pub const PROX_FORMAT_PCD: ProxFormat = 7;
/// Read, and written for a surface.
pub const PROX_FORMAT_STL: ProxFormat = 8;
/// Read, and written for a surface.
pub const PROX_FORMAT_OBJ: ProxFormat = 9;
/// Read, and written for a curve.
pub const PROX_FORMAT_DXF: ProxFormat = 10;
/// Read as paths, and written as a picture to judge a shape by.
pub const PROX_FORMAT_SVG: ProxFormat = 11;
/// Read and written: a saved curve or surface.
pub const PROX_FORMAT_JSON: ProxFormat = 12;
/// Written: edges or a face, in AP214.
pub const PROX_FORMAT_STEP: ProxFormat = 13;
/// Written: entities 126, or an entity 128.
pub const PROX_FORMAT_IGES: ProxFormat = 14;
/// Written: a plane curve as the moves G1, G2 and G3.
pub const PROX_FORMAT_GCODE: ProxFormat = 15;

/// What the coordinates of a file are in. The library never scales them.
pub type ProxUnit = u32;
/// Not stated. A file is then written in millimetres.
pub const PROX_UNIT_NONE: ProxUnit = 0;
/// Millimetres.
pub const PROX_UNIT_MM: ProxUnit = 1;
/// Centimetres.
pub const PROX_UNIT_CM: ProxUnit = 2;
/// Metres.
pub const PROX_UNIT_M: ProxUnit = 3;
/// Kilometres.
pub const PROX_UNIT_KM: ProxUnit = 4;
/// Micrometres.
pub const PROX_UNIT_UM: ProxUnit = 5;
/// Inches.
pub const PROX_UNIT_IN: ProxUnit = 6;
/// Feet.
pub const PROX_UNIT_FT: ProxUnit = 7;
/// Thousandths of an inch.
pub const PROX_UNIT_MIL: ProxUnit = 8;

/// An enumeration of the C interface, whose first code stands for none of the values.
pub(super) struct Choices<T: 'static>(pub u32, pub &'static [(u32, T)]);

impl<T: Copy + PartialEq> Choices<T> {
    /// The value of the argument `name`.
    pub fn value(&self, name: &str, code: u32) -> Result<Option<T>> {
        match self.1.iter().find(|choice| choice.0 == code) {
            None if code != self.0 => {
                fail!(Unsupported, "{name} is {code}, which this library does not know")
            }
            found => Ok(found.map(|choice| choice.1)),
        }
    }

    pub fn code(&self, value: Option<T>) -> u32 {
        self.1.iter().find(|choice| Some(choice.1) == value).map_or(self.0, |choice| choice.0)
    }
}

pub(super) const FORMATS: Choices<Format> = Choices(
    PROX_FORMAT_AUTO,
    &[
        (PROX_FORMAT_TABLE, Format::Table),
        (PROX_FORMAT_XYZ, Format::Xyz),
        (PROX_FORMAT_ARRAY, Format::Array),
        (PROX_FORMAT_ESRI, Format::Esri),
        (PROX_FORMAT_PLY, Format::Ply),
        (PROX_FORMAT_OFF, Format::Off),
        (PROX_FORMAT_PCD, Format::Pcd),
        (PROX_FORMAT_STL, Format::Stl),
        (PROX_FORMAT_OBJ, Format::Obj),
        (PROX_FORMAT_DXF, Format::Dxf),
        (PROX_FORMAT_SVG, Format::Svg),
        (PROX_FORMAT_JSON, Format::Json),
        (PROX_FORMAT_STEP, Format::Step),
        (PROX_FORMAT_IGES, Format::Iges),
        (PROX_FORMAT_GCODE, Format::Gcode),
    ],
);

pub(super) const UNITS: Choices<Unit> = Choices(
    PROX_UNIT_NONE,
    &[
        (PROX_UNIT_MM, Unit::Millimetre),
        (PROX_UNIT_CM, Unit::Centimetre),
        (PROX_UNIT_M, Unit::Metre),
        (PROX_UNIT_KM, Unit::Kilometre),
        (PROX_UNIT_UM, Unit::Micrometre),
        (PROX_UNIT_IN, Unit::Inch),
        (PROX_UNIT_FT, Unit::Foot),
        (PROX_UNIT_MIL, Unit::Mil),
    ],
);

/// No system takes a longer path.
const LONGEST_STRING: usize = 32_767;

/// # Safety
/// `text` is NULL, or NUL-terminated and valid during `'a`.
unsafe fn bytes<'a>(text: *const c_char, name: &'static str) -> Outcome<&'a [u8]> {
    // SAFETY: promised by the caller, and `handle` refuses NULL.
    let bytes = unsafe { handle(text, name).map(|_| CStr::from_ptr(text)) }?.to_bytes();
    if bytes.len() > LONGEST_STRING {
        return Err(error!(
            Limit,
            "{name} has {} bytes; the limit is {LONGEST_STRING}",
            bytes.len()
        )
        .into());
    }
    Ok(bytes)
}

/// Text in UTF-8, or `None` for NULL.
///
/// # Safety
/// As for [`bytes`].
pub(super) unsafe fn optional_text<'a>(
    text: *const c_char,
    name: &'static str,
) -> Outcome<Option<&'a str>> {
    // SAFETY: passed on as it came.
    let bytes = (!text.is_null()).then(|| unsafe { bytes(text, name) }).transpose()?;
    Ok(bytes
        .map(str::from_utf8)
        .transpose()
        .map_err(|_| error!(Argument, "{name} is not UTF-8"))?)
}

/// # Safety
/// As for [`bytes`].
pub(super) unsafe fn file_path<'a>(path: *const c_char) -> Outcome<&'a Path> {
    // SAFETY: passed on as it came.
    let bytes = unsafe { bytes(path, "path") }?;
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let name = str::from_utf8(bytes).map_err(|_| error!(Argument, "path is not UTF-8"))?;
    if name.is_empty() {
        return Err(error!(Argument, "path is empty").into());
    }
    Ok(Path::new(name))
}
