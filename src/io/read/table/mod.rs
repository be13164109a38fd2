//! Tables of points, as people type them and spreadsheets save them.
//!
//! `form` studies the first lines to find the separator, `columns` the coordinates and `heading` the
//! title and the unit. `rows` then reads every line once, or `matrix` does if the numbers are heights.
//! `airfoil` reorders Lednicer's layout.

mod airfoil;
mod cells;
mod columns;
mod form;
mod heading;
mod marks;
mod matrix;
mod number;
mod rows;
mod strays;

use std::borrow::Cow;

pub use airfoil::Layout;
pub use cells::Separator;
pub(super) use columns::{axes, numbered_columns};
pub use marks::Brackets;
pub(super) use marks::check_units;
pub use number::Mark;

use self::form::{Form, Sample};
use self::rows::Rows;
use super::ReadOptions;
use super::contents::Contents;
use super::text::{Lines, is_binary};
use crate::Result;
use crate::io::Format;

const MAX_LINE_BYTES: usize = 65_536;

pub(super) fn read(text: &str, format: Format, options: &ReadOptions) -> Result<Contents> {
    super::text::check_point_lines(text, |line| {
        matches!(line, [b'0'..=b'9' | b'-' | b'+' | b'.', ..])
    })?;
    let sample = Sample::new(text, options)?;
    sample.check_scale()?;
    let is_cloud = format == Format::Xyz || sample.has_count();
    if let Some(matrix) = matrix::find(&sample, is_cloud, options)? {
        return matrix.read(text, options);
    }
    let form = Form::study(sample, is_cloud, options)?;
    let mut rows = Rows::new(&form, options);
    for line in lines(text) {
        let (number, text) = line?;
        rows.read(number, &text)?;
    }
    let mut contents = rows.finish()?;
    airfoil::arrange(&mut contents, options.layout)?;
    Ok(contents)
}

/// Each line with its number, and with what a word processor has put in it made plain.
fn lines(text: &str) -> impl Iterator<Item = Result<(u32, Cow<'_, str>)>> {
    let plain = |c: char| match c {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
        '，' => Some(','),
        '；' => Some(';'),
        _ if c.is_whitespace() && !c.is_ascii() => Some(' '),
        _ => Some(c),
    };
    Lines::new(text).map(move |(number, line)| {
        if line.len() > MAX_LINE_BYTES {
            fail!(Limit, "line {number} is longer than the limit of {MAX_LINE_BYTES} bytes");
        }
        // Without a short cut, the loop runs in SIMD lanes.
        if line.bytes().fold(false, |found, byte| found | is_binary(byte)) {
            fail!(Format, "line {number} has binary bytes: the file is damaged, or is not text");
        }
        let line =
            if line.is_ascii() { line.into() } else { line.chars().filter_map(plain).collect() };
        Ok((number, line))
    })
}
