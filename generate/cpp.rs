//! The typed flags of the C++ header.

use std::fmt::Write;

use super::interface::Interface;
use super::{Outcome, template};

/// The constants that are joined by `|`: their prefix, their type, and their namespace.
const FAMILIES: [(&str, &str, &str); 5] = [
    ("FIT_FLAG_", "FitFlags", "fit_flag"),
    ("BSPLINE_", "BsplineFlags", "bspline_flag"),
    ("DISPLACE_", "DisplaceFlags", "displace_flag"),
    ("LOFT_FLAG_", "LoftFlags", "loft_flag"),
    ("TOOL_FLAG_", "ToolFlags", "tool_flag"),
];

pub fn file(interface: &Interface) -> Outcome<String> {
    let (mut types, mut macros) = (String::new(), String::new());
    for (prefix, kind, space) in FAMILIES {
        writeln!(types, "\nusing {kind} = Flags<struct {kind}Tag>;\nnamespace {space} {{")?;
        for (name, value) in &interface.constants {
            let Some(word) = name.strip_prefix(prefix).map(str::to_lowercase) else { continue };
            writeln!(types, "inline constexpr {kind} {word}{{{value}u}};")?;
            writeln!(
                macros,
                "#undef PROX_{name}\n#define PROX_{name} (::proxcurve::{space}::{word})"
            )?;
        }
        writeln!(types, "}}  // namespace {space}")?;
    }
    Ok(template("flags.txt")?.replace("@TYPES@", &types).replace("@MACROS@", &macros))
}
