//! C#'s raw layer: the header's names, with pointers as C has them.

use std::fmt::Write;

use super::Outcome;
use super::interface::{Interface, Member, Signature};

const START: &str = "\
// What proxcurve.h declares, which documents it. Compile with /unsafe.
//
// Generated with that header. To change it, edit generate/csharp.rs and run include/regenerate.
using System;
using System.Runtime.InteropServices;

public static unsafe class Native
{
    const string Library = \"proxcurve\";
";

/// Those that could name a parameter in C.
const KEYWORDS: [&str; 10] =
    ["base", "checked", "decimal", "event", "fixed", "in", "object", "out", "params", "string"];

fn type_name(member: &Member, interface: &Interface) -> String {
    let alias = interface.aliases.iter().find(|alias| alias.name == member.kind);
    let name = match alias.unwrap_or(member).kind.as_str() {
        "char" | "uint8_t" => "byte",
        "int32_t" => "int",
        "uint32_t" => "uint",
        "size_t" => "UIntPtr",
        // Marshal.GetFunctionPointerForDelegate gives one.
        kind if interface.callbacks.iter().any(|callback| callback.head.name == kind) => "IntPtr",
        kind => kind,
    };
    format!("{name}{}", "*".repeat(member.stars))
}

fn declaration(member: &Member, interface: &Interface) -> String {
    let escape = if KEYWORDS.contains(&&*member.name) { "@" } else { "" };
    format!("{} {escape}{}", type_name(member, interface), member.name)
}

pub fn file(interface: &Interface) -> Outcome<String> {
    let declare = |member: &Member| declaration(member, interface);
    let signature = |Signature { head, parameters }: &Signature| {
        format!(
            "{}({})",
            declare(head),
            parameters.iter().map(declare).collect::<Vec<_>>().join(", ")
        )
    };
    let mut text = format!("{START}\n");
    for (name, value) in &interface.constants {
        let kind = if value.parse::<i32>().is_ok() { "int" } else { "double" };
        writeln!(text, "    public const {kind} PROX_{name} = {value};")?;
    }
    for name in &interface.handles {
        writeln!(text, "\n    public struct {name} {{ }}")?;
    }
    for callback in &interface.callbacks {
        writeln!(text, "\n    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]")?;
        writeln!(text, "    public delegate {};", signature(callback))?;
    }
    for (name, fields) in &interface.structs {
        writeln!(
            text,
            "\n    [StructLayout(LayoutKind.Sequential)]\n    public struct {name}\n    {{"
        )?;
        for field in fields {
            match field.repeats {
                0 => writeln!(text, "        public {};", declare(field))?,
                // A fixed buffer cannot be of UIntPtr.
                count if field.kind == "size_t" => {
                    (0..count).try_for_each(|i| {
                        writeln!(text, "        public {}_{i};", declare(field))
                    })?;
                }
                count => writeln!(text, "        public fixed {}[{count}];", declare(field))?,
            }
        }
        text += "    }\n";
    }
    for function in &interface.functions {
        writeln!(text, "\n    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]")?;
        writeln!(text, "    public static extern {};", signature(function))?;
    }
    Ok(text + "}\n")
}
