//! An Esri ASCII grid: a header, then heights in rows from north to south.

use super::contents::Contents;
use super::heights::NO_DATA;
use super::text::{Lines, count, number};
use crate::io::phrases::quoted;
use crate::{MAX_POINTS, Result};

struct Header {
    /// Columns and rows.
    counts: [usize; 2],
    /// Of the south-west cell or its centre, and whether it is the cell's corner.
    origin: [Option<(f64, bool)>; 2],
    step: [Option<f64>; 2],
    no_data: f64,
}

pub(super) fn read(text: &str) -> Result<Contents> {
    let mut lines = Lines::new(text);
    let Header { counts: [columns, rows], origin, step, no_data } = header(&mut lines)?;
    let ([Some(x), Some(y)], [Some(dx), Some(dy)]) = (origin, step) else {
        fail!(Format, "the grid's header lacks xllcorner, yllcorner or cellsize");
    };
    let total = columns.saturating_mul(rows);
    if total > text.len() {
        fail!(Format, "the header counts {columns} x {rows} heights, more than the file can hold");
    }
    if total > MAX_POINTS {
        fail!(Limit, "the grid has {columns} x {rows} heights; the limit is {MAX_POINTS}");
    }
    let centre = |(start, is_corner): (f64, bool), step: f64, index: usize| {
        start + step * (index as f64 + if is_corner { 0.5 } else { 0.0 })
    };
    let mut contents = Contents::new(3);
    contents.row_length = (columns > 1 && rows > 1).then_some(columns);
    for (line, words) in lines {
        for word in words.split_ascii_whitespace() {
            let (at, z) = (contents.count(), number(word, line)?);
            if at == total {
                fail!(
                    Format,
                    "line {line} is past the {columns} x {rows} heights that the header counts"
                );
            }
            // Writers spell the least float with more digits in the header than in the cells.
            let z = if z == no_data || (z < -1e30 && no_data < -1e30) { f64::NAN } else { z };
            contents.push([
                centre(x, dx, at % columns),
                centre(y, dy, rows - 1 - at / columns),
                z,
            ])?;
        }
    }
    if contents.count() < total {
        let found = contents.count();
        fail!(
            Format,
            "the file is cut off: its header counts {columns} x {rows} heights, and it has {found}"
        );
    }
    Ok(contents)
}

/// Leaves `lines` at the first row.
fn header(lines: &mut Lines) -> Result<Header> {
    let mut header =
        Header { counts: [0; 2], origin: [None; 2], step: [None; 2], no_data: NO_DATA };
    loop {
        let mut ahead = lines.clone();
        let mut words = ahead.next_filled().unwrap_or_default().split_ascii_whitespace();
        let is_key =
            |word: &&str| word.starts_with(char::is_alphabetic) && number(word, 0).is_err();
        let Some(key) = words.next().filter(is_key) else { return Ok(header) };
        let (word, line) = (words.next(), ahead.number);
        let value = || number(word.unwrap_or_default(), line);
        let step = || match value()? {
            step if step > 0.0 && step.is_finite() => Ok(Some(step)),
            step => fail!(Format, "line {line} makes a cell {step:?} wide"),
        };
        match key.get(..key.len().min(16)).unwrap_or_default().to_ascii_lowercase().as_str() {
            "ncols" => header.counts[0] = count(word, "ncols")?,
            "nrows" => header.counts[1] = count(word, "nrows")?,
            "xllcorner" => header.origin[0] = Some((value()?, true)),
            "yllcorner" => header.origin[1] = Some((value()?, true)),
            "xllcenter" => header.origin[0] = Some((value()?, false)),
            "yllcenter" => header.origin[1] = Some((value()?, false)),
            "cellsize" => header.step = [step()?; 2],
            "dx" => header.step[0] = step()?,
            "dy" => header.step[1] = step()?,
            "nodata_value" | "nodata" => header.no_data = value()?,
            _ => fail!(Format, "line {line} has {}, which is no key of an Esri grid", quoted(key)),
        }
        *lines = ahead;
    }
}
