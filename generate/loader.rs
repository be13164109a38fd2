//! The header for hosts that load the library at run time.

use super::interface::{Interface, Member, Signature};
use super::{Outcome, template};

pub fn file(interface: &Interface) -> Outcome<String> {
    let row = |Signature { head, parameters }: &Signature| {
        let list: Vec<String> = parameters.iter().map(Member::to_string).collect();
        let list = if list.is_empty() { "void".into() } else { list.join(", ") };
        format!(" \\\n    X({}, {}, ({list}))", head.c_type().trim(), head.name)
    };
    Ok(template("loader.txt")?
        .replace("@FUNCTIONS@", &interface.functions.iter().map(row).collect::<String>()))
}
