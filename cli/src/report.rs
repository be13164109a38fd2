//! What a command says: lines for people, or one JSON object.

use clap::ArgMatches;
use proxcurve::io::phrases::one_line;
use serde_json::{Map, Value};

use crate::failure::Result;
use crate::terminal::{to_stderr, to_stdout};

/// Beyond this, the items of a list are only counted; the JSON has them all.
pub const MOST_SHOWN: usize = 20;

#[derive(Default)]
pub struct Report {
    lines: Vec<(&'static str, String)>,
    fields: Map<String, Value>,
    warnings: Vec<String>,
}

impl Report {
    /// Adds a line for people, and the fields of the JSON object that say the same.
    pub fn add(&mut self, label: &'static str, text: impl Into<String>, fields: Value) {
        self.lines.push((label, text.into()));
        self.add_fields(fields);
    }

    pub fn add_fields(&mut self, fields: Value) {
        if let Value::Object(fields) = fields {
            self.fields.extend(fields);
        }
    }

    /// Warns at once, since the run may yet fail.
    pub fn warn(&mut self, message: String) {
        to_stderr("warning", &message);
        self.warnings.push(message);
    }

    pub fn print(mut self, matches: &ArgMatches) -> Result<()> {
        self.fields.insert("warnings".into(), self.warnings.into());
        to_stdout(|out| {
            if matches.get_flag("json") {
                return writeln!(out, "{:#}", Value::Object(self.fields));
            }
            self.lines
                .iter()
                .try_for_each(|(label, text)| writeln!(out, "{label:<11}{}", one_line(text)))
        })
    }
}
