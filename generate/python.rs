//! Python's raw layer: the header as tables, from which its template makes ctypes declarations.

use std::fmt::Write;

use super::interface::{Interface, Member, Signature};
use super::{Outcome, template};

fn member(Member { name, kind, is_const, stars, repeats }: &Member) -> String {
    let is_const = if *is_const { "True" } else { "False" };
    format!("Member({name:?}, {kind:?}, {is_const}, {stars}, {repeats})")
}

fn members(members: &[Member]) -> String {
    format!("[{}]", members.iter().map(member).collect::<Vec<_>>().join(", "))
}

pub fn file(interface: &Interface) -> Outcome<String> {
    let signature = |Signature { head, parameters }: &Signature| {
        let name = head.name.trim_start_matches("prox_");
        (name.to_owned(), format!("({}, {})", member(head), members(parameters)))
    };
    let tables: [(&str, &str, Vec<_>); 5] = [
        ("CONSTANTS", "Any", interface.constants.clone()),
        (
            "ALIASES",
            "str",
            interface.aliases.iter().map(|a| (a.name.clone(), format!("{:?}", a.kind))).collect(),
        ),
        ("CALLBACKS", "Signature", interface.callbacks.iter().map(signature).collect()),
        (
            "STRUCTS",
            "list[Member]",
            interface.structs.iter().map(|(name, all)| (name.clone(), members(all))).collect(),
        ),
        ("FUNCTIONS", "Signature", interface.functions.iter().map(signature).collect()),
    ];
    let mut text = format!("HANDLES = {:?}\n", interface.handles);
    for (table, kind, rows) in tables {
        writeln!(text, "{table}: dict[str, {kind}] = {{")?;
        rows.iter().try_for_each(|(name, value)| writeln!(text, "    {name:?}: {value},"))?;
        text += "}\n";
    }
    Ok(template("python.txt")?.replace("@TABLES@\n", &text))
}
