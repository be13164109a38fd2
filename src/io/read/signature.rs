//! Tells a file's format from its first bytes. Extensions such as `.asc` and `.dat` mean many things.

use super::text::{self, Lines};
use super::{array, mesh};
use crate::Result;
use crate::io::Format;

/// This much of a file is looked at.
const START_BYTES: usize = 16_384;

/// The `extension` decides only where the content does not.
pub(super) fn format(bytes: &[u8], extension: Option<Format>) -> Result<Format> {
    if mesh::stl::has_binary_length(bytes) {
        return Ok(Format::Stl);
    }
    let start = text::decode(&bytes[..bytes.len().min(START_BYTES)])?;
    if start.starts_with("DSAA") {
        fail!(Format, "this is a Surfer grid, which is not read: save it as an Esri ASCII grid");
    }
    let signed = signed(&start, bytes);
    if start.bytes().any(text::is_binary) {
        return match (signed, extension) {
            _ if start.starts_with("AutoCAD Binary DXF") || start.starts_with("AC10") => {
                fail!(Format, "this is a binary drawing: save it as ASCII DXF")
            }
            (Some(format @ (Format::Ply | Format::Off | Format::Pcd | Format::Stl)), _) => {
                Ok(format)
            }
            (_, Some(Format::Stl)) => Ok(Format::Stl),
            _ => fail!(
                Format,
                "this is a binary file of no known format, such as a workbook, a cut-off STL, or UTF-16 without its byte-order mark: save a table as CSV in UTF-8"
            ),
        };
    }
    Ok(match (signed, extension) {
        (Some(format), _) => format,
        (None, Some(Format::Json)) => Format::Array,
        (None, format) => format.unwrap_or(Format::Table),
    })
}

fn signed(start: &str, bytes: &[u8]) -> Option<Format> {
    let mut lines = Lines::new(start);
    let first = lines.next_filled()?;
    let word = first.split_ascii_whitespace().next()?.to_ascii_lowercase();
    let has_line = |keyword: &str| {
        let mut words = Lines::new(start).filter_map(|(_, line)| line.split_whitespace().next());
        words.any(|word| word.eq_ignore_ascii_case(keyword))
    };
    let is_object = start
        .trim_start()
        .strip_prefix('{')
        .is_some_and(|inside| inside.trim_start().starts_with('"'));
    let is_binary = || start.bytes().any(text::is_binary);
    Some(match word.as_str() {
        "ply" if has_line("format") => Format::Ply,
        "solid" if has_line("facet") || has_line("endsolid") || is_binary() => Format::Stl,
        "version" | "fields" if has_line("fields") && has_line("type") => Format::Pcd,
        "ncols" | "nrows" if has_line("ncols") && has_line("nrows") => Format::Esri,
        "0" | "999" if has_line("section") => Format::Dxf,
        "v" | "vn" | "o" | "g" | "mtllib" if has_line("v") => Format::Obj,
        "iso-10303-21;" => Format::Step,
        _ if mesh::off::keyword(first).is_some() => Format::Off,
        _ if word.starts_with('<') && start.contains("svg") => Format::Svg,
        _ if is_object && is_saved(start, bytes) => Format::Json,
        _ if is_object || array::start(start).is_some() => Format::Array,
        _ => return None,
    })
}

/// The keys of a saved shape come in any order, so its name may follow all its points.
fn is_saved(start: &str, bytes: &[u8]) -> bool {
    const NAME: &str = "\"proxcurve\"";
    start.contains(NAME) || bytes.windows(NAME.len()).any(|window| window == NAME.as_bytes())
}
