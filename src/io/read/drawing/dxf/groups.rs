//! A DXF file as entities, each of which is a run of group codes with their values.
//!
//! The `dxf` crate is not used: it asks for the local time, whose thread-local cache would keep a host
//! from unloading this library.

use crate::io::phrases::quoted;
use crate::io::read::text::{self, Lines};
use crate::vector::Vec3;
use crate::{Result, memory};

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub code: i16,
    pub value: &'a str,
    /// That of the value.
    line: u32,
}

impl Group<'_> {
    pub fn number(&self) -> Result<f64> {
        match text::number(self.value, self.line)? {
            value if value.is_finite() => Ok(value),
            value => fail!(Format, "line {} has {value:?}, not a finite number", self.line),
        }
    }
}

/// All that come before `EOF`.
pub(super) fn groups(text: &str) -> Result<Vec<Group<'_>>> {
    let (mut lines, mut groups) = (Lines::new(text), Vec::new());
    while let (Some((line, code)), Some((_, value))) = (lines.next(), lines.next()) {
        let Ok(code) = code.trim_ascii().parse() else {
            fail!(Format, "line {line} has {} in place of a DXF group code", quoted(code));
        };
        match (code, value.trim_ascii()) {
            (0, "EOF") => return Ok(groups),
            (999, _) => {}
            (_, value) => memory::push(&mut groups, Group { code, value, line: line + 1 })?,
        }
    }
    fail!(Format, "the file is cut off: it does not end in EOF")
}

/// A group 0 and those up to the next.
#[derive(Clone, Copy)]
pub(super) struct Entity<'a>(pub &'a [Group<'a>]);

impl<'a> Entity<'a> {
    pub fn kind(self) -> &'a str {
        self.0[0].value
    }

    pub fn line(self) -> u32 {
        self.0[0].line
    }

    pub fn text(self, code: i16) -> Option<&'a str> {
        self.0.iter().find(|group| group.code == code).map(|group| group.value)
    }

    pub fn numbers(self, code: i16) -> impl Iterator<Item = Result<f64>> {
        self.0.iter().filter(move |group| group.code == code).map(Group::number)
    }

    pub fn number(self, code: i16, default: f64) -> Result<f64> {
        self.numbers(code).next().unwrap_or(Ok(default))
    }

    /// Whether the flags in group 70 have any of `bits`.
    pub fn has_flag(self, bits: u32) -> Result<bool> {
        Ok(self.number(70, 0.0)? as u32 & bits != 0)
    }

    /// The point whose x has this code. Those of y and z are 10 and 20 more.
    pub fn point(self, code: i16) -> Result<Vec3> {
        Ok(Vec3::new(
            self.number(code, 0.0)?,
            self.number(code + 10, 0.0)?,
            self.number(code + 20, 0.0)?,
        ))
    }

    /// Each run of groups that starts with this code, such as a vertex with its bulge.
    pub fn parts(self, code: i16) -> impl Iterator<Item = Self> {
        let runs = self.0.chunk_by(move |_, next| next.code != code);
        runs.filter(move |run| run[0].code == code).map(Self)
    }

    /// Refuses a count in group `code` that is not the number of `things` found. Some writers leave it 0.
    pub fn check_count(self, code: i16, found: usize, things: &str) -> Result<()> {
        match self.number(code, 0.0)? {
            count if count == 0.0 || count == found as f64 => Ok(()),
            count => fail!(Format, "it counts {count:?} {things}, but has {found}"),
        }
    }
}
