//! The records of numbers that follow a header in PLY, PCD and OFF, as lines or as bytes.

use std::str::SplitAsciiWhitespace;

use crate::Result;
use crate::io::read::text::{self, Lines};

/// No header is longer than this.
const HEADER_BYTES: usize = 60_000;

#[derive(Clone, Copy)]
pub(super) enum Scalar {
    /// Each with its size in bytes.
    Signed(usize),
    Unsigned(usize),
    Float,
    Double,
}

impl Scalar {
    pub fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Float => 4,
            Self::Double => 8,
        }
    }

    /// `bytes` are as many as its size.
    pub fn value(self, bytes: &[u8], is_big_endian: bool) -> f64 {
        let join = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match is_big_endian {
            true => bytes.iter().fold(0, join),
            false => bytes.iter().rfold(0, join),
        };
        match self {
            Self::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Float => f32::from_bits(bits as u32).into(),
            Self::Double => f64::from_bits(bits),
        }
    }
}

/// The text up to the end of the first line that starts with `last`, and the bytes after it.
pub(super) fn split_header<'a>(bytes: &'a [u8], last: &str) -> Result<(String, &'a [u8])> {
    let mut length = 0;
    for line in
        bytes[..bytes.len().min(HEADER_BYTES)].split_inclusive(|byte| b"\r\n".contains(byte))
    {
        length += line.len();
        let word = line.trim_ascii_start().get(..last.len()).unwrap_or_default();
        if word.eq_ignore_ascii_case(last.as_bytes()) {
            length += usize::from(bytes[length - 1..].starts_with(b"\r\n"));
            return Ok((text::decode(&bytes[..length])?, &bytes[length..]));
        }
    }
    fail!(Format, "the header is cut off, or is not in UTF-8: it has no line {last}")
}

enum Source<'a> {
    Text { lines: Lines<'a>, words: SplitAsciiWhitespace<'a> },
    Binary { rest: &'a [u8], is_big_endian: bool },
}

pub(super) struct Records<'a> {
    source: Source<'a>,
    /// What the header calls the records that are being read, how many it counts, and how many are read.
    group: (&'a str, usize, usize),
}

impl<'a> Records<'a> {
    pub fn text(lines: Lines<'a>) -> Self {
        let words = "".split_ascii_whitespace();
        Self { source: Source::Text { lines, words }, group: ("", 0, 0) }
    }

    pub fn binary(rest: &'a [u8], is_big_endian: bool) -> Self {
        Self { source: Source::Binary { rest, is_big_endian }, group: ("", 0, 0) }
    }

    /// Calls `record` for each of the `count` that the header calls `name`, and holds it to its line.
    pub fn read_group(
        &mut self,
        (name, count): (&'a str, usize),
        mut record: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let left = match &self.source {
            Source::Text { lines, .. } => lines.bytes_left(),
            Source::Binary { rest, .. } => rest.len(),
        };
        if count > left {
            fail!(
                Format,
                "the header counts {count} of \"{name:.20}\", more than the file can hold: it is cut off, or the count is wrong"
            );
        }
        for read in 0..count {
            self.group = (name, count, read);
            if let Source::Text { lines, words } = &mut self.source {
                let Some(line) = lines.next_filled() else { return self.cut_off() };
                *words = line.split_ascii_whitespace();
            }
            record(self)?;
            if self.skip_line() > 0 {
                return self.misfit("more");
            }
        }
        Ok(())
    }

    pub fn number(&mut self, scalar: Scalar) -> Result<f64> {
        match &mut self.source {
            Source::Text { lines, words } => match words.next() {
                Some(word) => text::number(word, lines.number),
                None => self.misfit("fewer"),
            },
            Source::Binary { rest, is_big_endian } => match rest.split_off(..scalar.size()) {
                Some(bytes) => Ok(scalar.value(bytes, *is_big_endian)),
                None => self.cut_off(),
            },
        }
    }

    /// Passes a value that is not needed, and so may be `-1.#IND`.
    pub fn skip(&mut self, scalar: Scalar) -> Result<()> {
        match &mut self.source {
            Source::Text { words, .. } => {
                words.next().map_or_else(|| self.misfit("fewer"), |_| Ok(()))
            }
            Source::Binary { .. } => self.number(scalar).map(drop),
        }
    }

    /// The length of a list.
    pub fn length(&mut self, scalar: Scalar) -> Result<usize> {
        match self.number(scalar)? {
            length if length >= 0.0 && length.fract() == 0.0 => Ok(length as usize),
            length => {
                let (name, _, read) = self.group;
                fail!(
                    Format,
                    "\"{name:.20}\" {} has a list of {length:?} items: a count is wrong",
                    read + 1
                )
            }
        }
    }

    /// Passes the rest of a record's line, and counts the words there.
    pub fn skip_line(&mut self) -> usize {
        if let Source::Text { words, .. } = &mut self.source { words.count() } else { 0 }
    }

    /// Refuses records that no count covers. Some writers pad a file with zeros.
    pub fn finish(self) -> Result<()> {
        let place = match self.source {
            Source::Text { mut lines, .. } => {
                lines.next_filled().map(|_| format!("line {} is", lines.number))
            }
            Source::Binary { rest, .. } => (rest.trim_ascii().iter().any(|&byte| byte != 0))
                .then(|| format!("{} bytes are", rest.len())),
        };
        place.map_or(Ok(()), |place| fail!(Format, "{place} past all that the header counts"))
    }

    fn cut_off<T>(&self) -> Result<T> {
        let (name, count, read) = self.group;
        fail!(
            Format,
            "the file is cut off: its header counts {count} of \"{name:.20}\", and it has {read}"
        )
    }

    fn misfit<T>(&self, comparison: &str) -> Result<T> {
        let line = if let Source::Text { lines, .. } = &self.source { lines.number } else { 0 };
        fail!(
            Format,
            "line {line} has {comparison} numbers than a \"{:.20}\" has: it is cut off, or a count in the header is wrong",
            self.group.0
        )
    }
}
