//! A table that is a matrix of heights, with or without x along its top and y down its side.

use super::cells::{self, Separator};
use super::columns::Row;
use super::form::Sample;
use super::heading;
use super::marks::{Marks, Units};
use super::number::{Cell, Spelling};
use super::strays::{Likeness, Strays};
use crate::io::phrases::quoted;
use crate::io::read::ReadOptions;
use crate::io::read::contents::Contents;
use crate::io::read::heights::{self, Margins};
use crate::{MAX_POINTS, Result, memory};

pub(super) struct Matrix {
    separator: Separator,
    /// The cells in a row of heights, with that of y.
    width: usize,
    /// The line with x, which may be one of column numbers.
    top: Option<u32>,
    has_side: bool,
    title: Option<String>,
    units: Units,
}

fn value(cell: &Cell) -> f64 {
    if let Cell::Number(number) = cell { number.value } else { f64::NAN }
}

/// Whether `cells` are numbers that only rise or only fall.
fn is_axis<'a>(cells: impl Iterator<Item = &'a Cell> + Clone) -> bool {
    let steps = || cells.clone().zip(cells.clone().skip(1)).map(|(a, b)| value(b) - value(a));
    steps().all(|step| step > 0.0) || steps().all(|step| step < 0.0)
}

/// A cloud is one only if the options say so.
pub(super) fn find(
    sample: &Sample,
    is_cloud: bool,
    options: &ReadOptions,
) -> Result<Option<Matrix>> {
    let (rows, separator) = (&sample.rows[..], sample.separator);
    // Each row may end in a separator.
    let filled = |row: &Row| row.cells.iter().rposition(|cell| !matches!(cell, Cell::Empty));
    let (first, width) =
        (&rows[0], rows.iter().filter_map(filled).max().map_or(0, |last| last + 1));
    if options.layout.is_none() && (is_cloud || width < 4 || sample.has_names()) {
        return Ok(None);
    }
    let has_y = |from: usize| is_axis(rows[from..].iter().map(|row| &row.cells[0]));
    // The corner may also be a hole, but then its row goes on as those below it do.
    let step = |from: usize| {
        let pair = rows.get(from..from + 2).unwrap_or_default();
        let each = (1..width).flat_map(|at| {
            pair.windows(2).map(move |pair| value(&pair[1].cells[at]) - value(&pair[0].cells[at]))
        });
        each.map(f64::abs).filter(|step| !step.is_nan()).sum::<f64>()
    };
    let has_x = is_axis(first.cells[1..width].iter()) && step(0) > 2.0 * step(1);
    let above = sample.lines[..first.index].last().map_or("", String::as_str);
    let above = memory::collected(separator.split(above).map(Cell::read))?;
    let counts = |(cell, index): (&Cell, u32)| match cell {
        Cell::Number(number) => (number.spelling, number.value) == (Spelling::Whole, index.into()),
        _ => false,
    };
    let has_fractions =
        rows.iter().flat_map(|row| &row.cells).any(|cell| value(cell).fract() > 0.0);
    // The index of the top line, and how many of `rows` that takes.
    let (top, skipped, has_side) = match first.cells[0] {
        Cell::Empty | Cell::Text
            if has_y(1) && (has_x || first.cells[1..width].iter().zip(0..).all(counts)) =>
        {
            (Some(first.index), 1, true)
        }
        // NumPy has to put a number in the corner.
        corner
            if value(&corner) == 0.0
                && has_y(1)
                && has_x
                && !first.cells[..width].iter().zip(0..).all(counts) =>
        {
            (Some(first.index), 1, true)
        }
        // Spaces cannot show an empty corner.
        _ if above.len() + 1 == width && is_axis(above.iter()) && has_y(0) => {
            (Some(first.index - 1), 0, true)
        }
        // As pandas heads its columns. Heights that happen to count so are whole numbers throughout.
        _ if has_fractions && first.cells[..width].iter().zip(0..).all(counts) => {
            (Some(first.index), 1, false)
        }
        // pandas' index, without its header.
        _ => (None, 0, has_fractions && rows.iter().map(|row| &row.cells[0]).zip(0..).all(counts)),
    };
    let body = rows[skipped..].iter().flat_map(|row| &row.cells[usize::from(has_side)..width]);
    let has_labels = rows[skipped..].iter().all(|row| row.cells.iter().any(|cell| cell.is_text()));
    let values = memory::collected(body.map(value))?;
    if has_labels || !heights::is_matrix(&values, width - usize::from(has_side), options) {
        return Ok(None);
    }
    let above = &sample.lines[..top.unwrap_or(first.index)];
    let mut units = Units::default();
    let with_top = &sample.lines[..top.map_or(first.index, |top| top + 1)];
    heading::note_units(with_top, (separator, &[]), &mut units)?;
    let title = above.iter().find_map(|line| heading::title(line));
    let top = top.map(|index| index as u32 + 1);
    Ok(Some(Matrix { separator, width, top, has_side, title, units }))
}

impl Matrix {
    pub(super) fn read(self, text: &str, options: &ReadOptions) -> Result<Contents> {
        let (mut marks, mut strays) = (Marks::new(self.units.clone()), Strays::default());
        // The margins too, since the whole file settles what a comma means.
        let mut values = Vec::new();
        let columns = self.width - usize::from(self.has_side);
        for line in super::lines(text) {
            let (line, text) = line?;
            if cells::is_blank(&text) || cells::comment(&text).is_some() {
                continue;
            }
            let bare =
                self.separator.split(&text).take_while(|cell| cells::comment(cell).is_none());
            let mut row = memory::collected(bare.map(|text| (Cell::read(text), text)))?;
            if self.top == Some(line) {
                row.drain(..row.len().min(self.width).saturating_sub(columns));
            } else if !self.is_row(&row) || self.top.is_some_and(|top| line < top) {
                let numbers = row.iter().filter(|cell| cell.0.is_number()).count();
                let likeness = match numbers {
                    _ if 2 * numbers > self.width => Likeness::Damaged,
                    _ if numbers == row.len() && !values.is_empty() => Likeness::Damaged,
                    0 | 1 => Likeness::Words,
                    _ => Likeness::Numbers,
                };
                let reason = format!("it is no row of {columns} heights: {}", quoted(&text));
                strays.add(likeness, line, reason)?;
                continue;
            }
            strays.before_point(values.is_empty())?;
            if values.len() > 2 * MAX_POINTS {
                fail!(Limit, "line {line} is past the limit of {MAX_POINTS} heights");
            }
            let length = if self.top == Some(line) { columns } else { self.width };
            for (cell, text) in row.into_iter().take(length) {
                if let Cell::Number(number) = cell {
                    marks.note((values.len(), 2), number, line, text)?;
                }
                memory::push(&mut values, value(&cell))?;
            }
        }
        let (skipped, units) =
            (strays.finish()?, marks.settle(&mut values, self.separator, options)?);
        let (top, body) = values.split_at(if self.top.is_some() { columns } else { 0 });
        let rows = body.chunks_exact(self.width);
        let margins = Margins {
            x: self.top.map(|_| memory::copied(top)).transpose()?,
            y: self
                .has_side
                .then(|| memory::collected(rows.clone().map(|row| row[0])))
                .transpose()?,
        };
        let heights =
            memory::collected(rows.flat_map(|row| &row[self.width - columns..]).copied())?;
        let grid = heights::grid(&heights, columns, &margins, options)?;
        Ok(Contents { skipped, units, title: self.title, ..grid })
    }

    fn is_row(&self, cells: &[(Cell, &str)]) -> bool {
        cells.split_at_checked(self.width).is_some_and(|(own, more)| {
            !own.iter().any(|cell| cell.0.is_text()) && !more.iter().any(|cell| cell.0.is_number())
        })
    }
}
