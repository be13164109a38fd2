//! TypeScript's raw layer: the header as tables, by which `native.ts` lays out each call.

use std::fmt::Write;

use super::Outcome;
use super::interface::{Interface, Member};

const START: &str = "\
// What proxcurve.h declares. Constants and functions have their names without the prefix.
//
// Generated with that header. To change it, edit generate/typescript.rs and run include/regenerate.

/** A parameter or a field. An enumeration has the type of its integer. */
export type Member = readonly [name: string, type: string, isConst: boolean, stars: number, repeats: number];
";

pub fn file(interface: &Interface) -> Outcome<String> {
    let member = |own: &Member| {
        let alias = interface.aliases.iter().find(|alias| alias.name == own.kind);
        let Member { name, is_const, stars, repeats, .. } = own;
        format!("[{name:?}, {:?}, {is_const}, {stars}, {repeats}]", alias.unwrap_or(own).kind)
    };
    let members =
        |all: &[Member]| format!("[{}]", all.iter().map(member).collect::<Vec<_>>().join(", "));
    let structs = interface.structs.iter().map(|(name, fields)| (name.clone(), members(fields)));
    let functions = interface.functions.iter().map(|function| {
        (function.head.name.trim_start_matches("prox_").to_owned(), members(&function.parameters))
    });
    let tables: [(&str, &str, Vec<_>); 3] = [
        ("CONSTANTS", "number", interface.constants.clone()),
        ("STRUCTS", "readonly Member[]", structs.collect()),
        ("FUNCTIONS", "readonly Member[]", functions.collect()),
    ];
    let mut text = START.to_owned();
    for (table, kind, rows) in tables {
        writeln!(text, "\nexport const {table}: Record<string, {kind}> = {{")?;
        rows.iter().try_for_each(|(name, value)| writeln!(text, "  {name}: {value},"))?;
        text += "};\n";
    }
    Ok(text)
}
