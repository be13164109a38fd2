//! The C header, from `src/ffi`.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::{Outcome, template};

/// The files of `src/ffi` that declare something, in the header's order. A type must come before its users.
const SECTIONS: &[&str] = &[
    "library",
    "host",
    // Curves
    "curve",
    "curve_settings",
    "curve_edit",
    "curve_shape",
    "curve_read",
    "curve_evaluate",
    "conditioning",
    "curve_frame",
    // Constructions
    "construct",
    // Fitting
    "fit_common",
    "fit",
    // Queries
    "mesh",
    "curve_query",
    "intersect",
    // Export
    "export",
    // Surfaces
    "surface",
    "surface_read",
    "surface_trim",
    "surface_evaluate",
    "surface_construct",
    "surface_fit",
    "surface_loft",
    "surface_query",
    "surface_export",
    // Tools
    "curves",
    "tool_common",
    "tool_curve",
    "tool_surface",
    // Storage
    "json",
    // Files
    "file_common",
    "file_read",
    "file_write",
];

/// cbindgen sorts a file into constants, types and functions. Running it once for each section keeps
/// what belongs together in one place.
pub fn header() -> Outcome<String> {
    let mut header = template("preamble.txt")?;
    header +=
        "#ifndef PROXCURVE_H\n#define PROXCURVE_H\n\n#include <stddef.h>\n#include <stdint.h>\n\n";
    header += "#ifdef __cplusplus\nextern \"C\" {\n#endif\n";
    for name in SECTIONS {
        header += &section(&Path::new("src/ffi").join(name).with_extension("rs"))?;
    }
    Ok(header + "\n#ifdef __cplusplus\n}\n#endif\n\n#endif /* PROXCURVE_H */\n")
}

/// One file's declarations, under its module comment.
fn section(path: &Path) -> Outcome<String> {
    let source = fs::read_to_string(path)?;
    let rule = "=".repeat(96);
    let mut text = format!("\n/* {rule}\n");
    for line in source.lines().map_while(|line| line.strip_prefix("//!")) {
        writeln!(text, " *{line}")?;
    }
    writeln!(text, " * {rule} */\n")?;

    let mut config = cbindgen::Config::from_file("generate/cbindgen.toml")?;
    // cbindgen leaves out a type that no function of the same file uses, unless it is named.
    let types = source
        .lines()
        .filter_map(|line| line.strip_prefix("pub struct ").or(line.strip_prefix("pub type ")));
    config.export.include =
        types.map(|rest| rest.chars().take_while(char::is_ascii_alphanumeric).collect()).collect();
    let mut declarations = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(path)
        .generate()?
        .write(&mut declarations);
    Ok(text + String::from_utf8(declarations)?.trim() + "\n")
}
