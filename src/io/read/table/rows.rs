//! Reads each line as a point, a hole, a count, or a stray.

use super::cells::{self, Separator};
use super::form::Form;
use super::heading;
use super::marks::Marks;
use super::number::Cell;
use super::strays::{Likeness, Strays};
use crate::io::Unit;
use crate::io::phrases::quoted;
use crate::io::read::ReadOptions;
use crate::io::read::contents::Contents;
use crate::io::read::heights;
use crate::{Result, memory};

/// Labels of the rows that a spreadsheet adds below the data.
const SUMMARIES: [&str; 9] =
    ["total", "totals", "sum", "summe", "mean", "average", "min", "max", "count"];

pub(super) struct Rows<'a> {
    form: &'a Form,
    options: &'a ReadOptions,
    points: Contents,
    marks: Marks,
    strays: Strays,
    /// How many points stood before each blank line.
    block_ends: Vec<usize>,
    /// The last count of points, as in a PTS file.
    promise: Option<Promise>,
}

#[derive(Clone, Copy)]
struct Promise {
    line: u32,
    count: usize,
    /// The points before it.
    start: usize,
}

/// A line, as far as the table's columns go.
struct Row<'a> {
    coordinates: [Option<(Cell, &'a str)>; 3],
    /// In cells of their own.
    units: [Option<Unit>; 3],
    more_numbers: bool,
    has_note: bool,
    is_summary: bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(form: &'a Form, options: &'a ReadOptions) -> Self {
        let points = Contents {
            columns: form.columns.iter().map(|column| column + 1).collect(),
            title: form.title.clone(),
            remarks: form.remark.iter().cloned().collect(),
            ..Contents::new(form.columns.len())
        };
        let (strays, block_ends, promise) = Default::default();
        Self {
            form,
            options,
            points,
            marks: Marks::new(form.units.clone()),
            strays,
            block_ends,
            promise,
        }
    }

    pub(super) fn read(&mut self, line: u32, text: &str) -> Result<()> {
        if cells::is_blank(text) {
            let count = self.points.count();
            if count > self.block_ends.last().copied().unwrap_or(0) {
                memory::push(&mut self.block_ends, count)?;
            }
            return Ok(());
        }
        if line == self.form.header_line {
            return Ok(());
        }
        if let Some(comment) = cells::comment(text) {
            return heading::note_stated(comment, line, &mut self.marks.units);
        }
        let row = self.split(text);
        let cells = &row.coordinates[..self.points.dimension];
        let count = |test: fn(Cell) -> bool| cells.iter().flatten().filter(|c| test(c.0)).count();
        let numbers = count(Cell::is_number);
        let follows_point = self.points.lines.last() == Some(&(line - 1));
        let is_hole = || {
            let is_nan =
                |c: &Option<(Cell, &str)>| c.is_some_and(|c| c.1.eq_ignore_ascii_case("nan"));
            cells.iter().all(is_nan)
                || (numbers > 0 && count(|cell| !cell.is_text()) == cells.len())
        };
        let (aside, reason) = if line < self.form.header_line {
            (true, "it stands above the header")
        } else if row.is_summary {
            (true, "it sums up the others")
        } else if row.more_numbers && self.is_flow_domain(text) {
            (true, "it is the flow domain of an airfoil")
        } else if row.more_numbers {
            (false, "it has more numbers than the others")
        } else if row.has_note && !follows_point {
            // Titles and closing notes start with numbers too.
            (false, "text follows its numbers")
        } else if numbers == cells.len() || is_hole() {
            return self.push(line, &row);
        } else if let Some(count) = cells::count(text).filter(|_| self.may_be_count()) {
            self.check_promise()?;
            self.promise = Some(Promise { line, count, start: self.points.count() });
            return Ok(());
        } else {
            (false, "it is not a point")
        };
        let table = (self.form.separator, self.form.width, cells.len());
        let leads = cells[0].is_some_and(|(cell, _)| cell.is_number());
        let is_inside = follows_point || (line > 1 && line - 1 == self.form.header_line);
        heading::note_stated(text, line, &mut self.marks.units)?;
        let likeness = match Likeness::of(text, table, (numbers, leads), is_inside) {
            _ if aside && numbers == cells.len() => Likeness::Aside,
            _ if aside => Likeness::Words,
            likeness => likeness,
        };
        self.strays.add(likeness, line, format!("{reason}: {}", quoted(text)))
    }

    /// Files for MSES and XFOIL have the four edges of the grid between the title and the points.
    fn is_flow_domain(&self, text: &str) -> bool {
        let numbers = self.form.separator.split(text).filter(|cell| Cell::read(cell).is_number());
        self.points.count() == 0 && self.form.width == 2 && numbers.count() >= 4
    }

    /// A file that starts with a count may have one before each scan.
    fn may_be_count(&self) -> bool {
        self.points.count() == 0 || (self.promise.is_some() && self.points.dimension == 3)
    }

    fn check_promise(&mut self) -> Result<()> {
        let Some(Promise { line, count, start }) = self.promise else { return Ok(()) };
        let found = self.points.count() - start;
        if found == count || found == 0 {
            return Ok(());
        }
        let fault = format!("line {line} counts {count} points, but {found} follow");
        if self.points.dimension == 3 {
            fail!(Format, "{fault}: the file is cut off, or the count is wrong");
        }
        // The whole title of an airfoil may be its number.
        self.points.remarks.push(format!("{fault}, so it is read as a title"));
        Ok(())
    }

    fn split<'t>(&self, text: &'t str) -> Row<'t> {
        let form = self.form;
        let mut row = Row {
            coordinates: [None; 3],
            units: [None; 3],
            more_numbers: false,
            has_note: false,
            is_summary: false,
        };
        for (index, text) in form.separator.split(text).enumerate() {
            if let Some(axis) = form.columns.iter().position(|&column| column == index) {
                row.coordinates[axis] = Some((Cell::read(text), text));
            } else if let Some(axis) = form.unit_columns.iter().position(|&column| column == index)
            {
                row.units[axis] = Unit::named(text);
            } else if index == 0 {
                let label = text.trim_end_matches(':');
                row.is_summary = SUMMARIES.iter().any(|word| label.eq_ignore_ascii_case(word));
            } else if index >= form.width {
                let is_spaced = form.separator == Separator::Space;
                match Cell::read(text) {
                    Cell::Number(_) => row.more_numbers = true,
                    Cell::Empty => continue,
                    _ => {
                        row.has_note =
                            is_spaced && !form.has_notes && cells::comment(text).is_none()
                    }
                }
                break;
            }
        }
        row
    }

    fn push(&mut self, line: u32, row: &Row) -> Result<()> {
        self.strays.before_point(self.points.count() == 0)?;
        let mut point = [f64::NAN; 3];
        for (axis, cell) in row.coordinates.iter().enumerate() {
            if let Some((Cell::Number(number), text)) = *cell {
                self.marks.note((self.points.values.len() + axis, axis), number, line, text)?;
                point[axis] = number.value;
            }
        }
        for &unit in row.units.iter().flatten() {
            self.marks.units.note(unit, line, unit.symbol())?;
        }
        self.points.push(point)?;
        memory::push(&mut self.points.lines, line)
    }

    pub(super) fn finish(mut self) -> Result<Contents> {
        self.check_promise()?;
        let mut points = self.points;
        points.skipped = self.strays.finish()?;
        points.units = self.marks.settle(&mut points.values, self.form.separator, self.options)?;
        heights::note_no_data(&mut points);
        if self.block_ends.last() != Some(&points.count()) {
            memory::push(&mut self.block_ends, points.count())?;
        }
        let length = self.block_ends[0];
        let is_even = self
            .block_ends
            .iter()
            .zip(1..)
            .all(|(&end, block)| end / block == length && end % block == 0);
        points.block_length =
            (is_even && length > 1 && self.block_ends.len() > 1).then_some(length);
        Ok(points)
    }
}
