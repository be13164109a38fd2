//! From bytes to lines and numbers.

use super::contents::too_many_points;
use crate::io::phrases::quoted;
use crate::{MAX_POINTS, Result, host};

/// No one writes a number longer than this, and it bounds the work on a word.
pub(super) const LONGEST_NUMBER: usize = 400;
/// One pass over a line takes about as long as so many multiply-adds, and so many for each byte.
const LINE_WORK: usize = 40;
const BYTE_WORK: usize = 6;
/// The host can cancel after so many bytes.
const DECODED_BYTES: usize = 1 << 14;
/// So many lines may begin like a point and be none.
const HEADING_LINES: usize = 1000;

/// UTF-8, or UTF-16 after its byte-order mark. What is neither becomes U+FFFD, which is in no number.
pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    let (mut decoder, mut text) = (encoding_rs::UTF_8.new_decoder(), String::new());
    // The decoder touches all the room that it is given, and needs three bytes for one.
    let mut part = String::with_capacity(3 * bytes.len().min(DECODED_BYTES) + 16);
    let mut rest = bytes;
    while !rest.is_empty() {
        let (some, later) = rest.split_at(rest.len().min(DECODED_BYTES));
        part.clear();
        let _ = decoder.decode_to_string(some, &mut part, later.is_empty());
        let room = part.len() + later.len();
        text.try_reserve(room).map_err(|_| error!(Memory, "could not allocate {room} bytes"))?;
        text.push_str(&part);
        host::work(some.len())?;
        rest = later;
    }
    Ok(text)
}

/// Refuses a text with too many lines that begin as a point does, before any is read.
pub(super) fn check_point_lines(text: &str, is_point: impl Fn(&[u8]) -> bool) -> Result<()> {
    if text.len() > 2 * MAX_POINTS {
        let mut count = 0;
        for line in text.split('\n') {
            host::work(LINE_WORK)?;
            count += usize::from(is_point(line.as_bytes().trim_ascii_start()));
            if count > MAX_POINTS + HEADING_LINES {
                return Err(too_many_points());
            }
        }
    }
    Ok(())
}

/// Text may hold tabs, line and page ends, an escape, and the end mark of DOS.
pub(super) fn is_binary(byte: u8) -> bool {
    matches!(byte, 0..=8 | 14..=25 | 28..=31)
}

/// The lines of a text, each with its number, for any of the three kinds of line end.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    /// That of the last line given, from 1.
    pub number: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text.trim_end_matches('\x1a'), number: 0 }
    }

    /// The lines of `text`, numbered on from those of `header`.
    pub fn after(header: &str, text: &'a str) -> Self {
        Self { number: Lines::new(header).count() as u32, ..Self::new(text) }
    }

    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// The next line that has more than a comment after `#`, without that.
    pub fn next_filled(&mut self) -> Option<&'a str> {
        let bare = |line: &'a str| {
            // Old compilers print NaN as `1.#QNAN`.
            let mut signs = line.match_indices('#').map(|(at, _)| &line[..at]);
            signs.find(|before| !before.ends_with("1.")).unwrap_or(line).trim_ascii()
        };
        self.map(|(_, line)| bare(line)).find(|line| !line.is_empty())
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = (u32, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self.rest.bytes().position(|byte| byte == b'\n' || byte == b'\r');
        let (line, after) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = after.strip_prefix("\r\n").or(after.get(1..)).unwrap_or_default();
        self.number += 1;
        // If the host cancels, the text ends here, and `parse` drops whatever is made of it.
        host::work(LINE_WORK + BYTE_WORK * line.len()).ok()?;
        Some((self.number, line))
    }
}

/// A word of a format that has spaces between its numbers, so that a comma is a decimal mark.
pub(super) fn number(word: &str, line: u32) -> Result<f64> {
    let with_comma = || {
        let word = Some(word).filter(|word| word.len() <= LONGEST_NUMBER)?;
        word.replacen(',', ".", 1).parse().ok()
    };
    (word.parse().ok().or_else(with_comma))
        .ok_or_else(|| error!(Format, "line {line} has {} in place of a number", quoted(word)))
}

/// The next three of `words`.
pub(super) fn point<'a>(words: &mut impl Iterator<Item = &'a str>, line: u32) -> Result<[f64; 3]> {
    let mut next = || match words.next() {
        Some(word) => number(word, line),
        None => fail!(Format, "line {line} has fewer than three coordinates"),
    };
    Ok([next()?, next()?, next()?])
}

/// A count in a header, which a message calls `name`.
pub(super) fn count(word: Option<&str>, name: &str) -> Result<usize> {
    let word = word.unwrap_or_default();
    (word.parse()).map_err(|_| error!(Format, "the header gives {} for {name}", quoted(word)))
}
