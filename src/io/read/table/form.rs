//! Finds the form of the table from the first lines: its separator, width, header and title.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::cells::{self, Separator};
use super::columns::{self, Column, Row};
use super::heading;
use super::marks::Units;
use super::number::Cell;
use crate::io::Unit;
use crate::io::phrases::quoted;
use crate::io::read::ReadOptions;
use crate::{Error, Result, memory};

/// The sample ends after this many lines that start like a number, or at one of the other limits.
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_LINES: usize = 10_000;
const SAMPLE_BYTES: usize = 2_000_000;
/// Up to this many rows of numbers above the header are details of the export, and not points.
const MOST_ROWS_ABOVE_HEADER: usize = 5;
/// Units, rules and group names may stand between the header and the data.
const HEADER_REACH: usize = 5;

pub(super) struct Form {
    pub(super) separator: Separator,
    /// The columns of the coordinates, from 0.
    pub(super) columns: Vec<usize>,
    /// Those that give the unit of the number before them, as in `5 mm`.
    pub(super) unit_columns: Vec<usize>,
    pub(super) units: Units,
    /// The number of cells in a row. A number beyond them shows that the line is something else.
    pub(super) width: usize,
    /// Whether rows usually go on with text after that.
    pub(super) has_notes: bool,
    /// The line that names the columns, or 0. Nothing up to there is a point.
    pub(super) header_line: u32,
    pub(super) title: Option<String>,
    /// A choice that the user should check.
    pub(super) remark: Option<String>,
}

/// The first lines of a table.
pub(super) struct Sample {
    pub(super) lines: Vec<String>,
    pub(super) separator: Separator,
    /// Those that could be points: at least one, and all of one width.
    pub(super) rows: Vec<Row>,
}

impl Sample {
    pub(super) fn new(text: &str, options: &ReadOptions) -> Result<Self> {
        let (mut lines, mut numeric, mut bytes) = (Vec::new(), 0, 0);
        for line in super::lines(text).take(SAMPLE_LINES) {
            let (_, text) = line?;
            numeric += usize::from(
                text.trim_start_matches([' ', '\t', '-']).starts_with(char::is_numeric),
            );
            bytes += text.len();
            memory::push(&mut lines, text.into_owned())?;
            if numeric == SAMPLE_ROWS || bytes >= SAMPLE_BYTES {
                break;
            }
        }
        let candidates =
            options.separator.as_ref().map_or(&Separator::ALL[..], std::slice::from_ref);
        let readings =
            candidates.iter().map(|&separator| Ok((separator, usual_rows(&lines, separator)?)));
        let (separator, rows) = (readings.collect::<Result<Vec<_>>>()?.into_iter())
            .filter(|(_, rows)| !rows.is_empty())
            .min_by_key(|(separator, rows)| {
                let texts = |row: &Row| row.cells.iter().filter(|cell| cell.is_text()).count();
                let texts: usize = rows.iter().map(|row| texts(row) + row.note_cells).sum();
                (Reverse(rows.len()), is_torn(&lines, rows, *separator), texts.min(rows.len()))
            })
            .ok_or_else(|| no_points(&lines))?;
        Ok(Self { lines, separator, rows })
    }

    /// The last line above the rows that is not blank.
    fn line_above(&self) -> Option<&str> {
        let above = self.lines[..self.rows[0].index].iter();
        above.map(String::as_str).rfind(|line| !cells::is_blank(line))
    }

    /// Whether a count stands above the rows, as in a PTS file.
    pub(super) fn has_count(&self) -> bool {
        self.line_above().and_then(cells::count).is_some()
    }

    /// MATLAB prints a common factor above a matrix, and rounds the rest to four decimals.
    pub(super) fn check_scale(&self) -> Result<()> {
        let factor = self.line_above().and_then(|line| line.trim().strip_suffix('*'));
        match factor.filter(|factor| Cell::read(factor.trim()).is_number()) {
            Some(factor) => fail!(
                Format,
                "the rows are to be multiplied by {}, and are rounded: save them with writematrix",
                factor.trim()
            ),
            None => Ok(()),
        }
    }

    /// Whether a word stands above each column.
    pub(super) fn has_names(&self) -> bool {
        self.line_above().is_some_and(|line| {
            let names = self.separator.names(cells::comment(line).unwrap_or(line));
            let words = names.iter().filter(|name| Cell::read(name).is_text()).count();
            names.len() == self.rows[0].cells.len() && words + 1 >= names.len()
        })
    }
}

impl Form {
    pub(super) fn study(sample: Sample, is_cloud: bool, options: &ReadOptions) -> Result<Self> {
        let Sample { lines, separator, mut rows } = sample;
        let sample = &lines[..];
        let (numbered, remark) = column_numbers(sample);
        let header =
            numbered.map(|names| (0, names)).or_else(|| header(sample, &rows, separator, options));
        let header_line = header.as_ref().map_or(0, |(index, _)| index + 1);
        rows.retain(|row| row.index >= header_line);
        let first = rows.first().ok_or_else(|| no_points(sample))?;
        let texts =
            || separator.split(&sample[first.index]).take(first.cells.len() + first.note_cells);
        let names = match header {
            Some((_, names)) => names,
            None => inline_names(memory::collected(texts())?),
        };
        let study = |index| Column::study(index, names.get(index).copied(), &rows);
        let columns = memory::collected((0..first.cells.len().max(names.len())).map(study))?;
        let is_unnamed_number = |column: &Column| column.name.is_none() && column.has_numbers;
        if separator == Separator::Comma
            && options.columns.is_none()
            && names.first().is_some_and(|name| !name.is_empty())
            && columns.iter().skip(names.len()).any(is_unnamed_number)
        {
            fail!(
                Format,
                "line {} has more cells than line {header_line} has names: if its commas are also decimal marks, save it with semicolons; otherwise set `columns`",
                first.index + 1
            );
        }
        let above = if header_line > 0 { header_line - 1 } else { first.index };
        let chosen = columns::choose(&columns, first.index + 1, is_cloud, options)?;
        if chosen.len() == 2
            && options.columns.is_none()
            && columns::axes(&names).iter().flatten().count() < 2
            && let Some(text) = texts().take(first.cells.len() + 1).find(|text| hides_number(text))
        {
            fail!(
                Format,
                "line {} has {}, which is no number but may hold a coordinate: correct it, or set `columns={},{}`",
                first.index + 1,
                quoted(text),
                chosen[0] + 1,
                chosen[1] + 1
            );
        }
        let is_unit = |&index: &usize| {
            let cell = |row: &Row| separator.split(&sample[row.index]).nth(index);
            rows.iter().all(|row| cell(row).and_then(Unit::named).is_some())
        };
        let mut units = Units::default();
        heading::note_units(&sample[..first.index], (separator, &chosen), &mut units)?;
        Ok(Self {
            separator,
            unit_columns: chosen.iter().map(|column| column + 1).filter(is_unit).collect(),
            columns: chosen,
            units,
            width: columns.len(),
            has_notes: 2 * rows.iter().filter(|row| row.note_cells > 0).count() > rows.len(),
            header_line: header_line as u32,
            title: sample[..above].iter().find_map(|line| heading::title(line)),
            remark,
        })
    }
}

/// The names in a row such as `Y= 2 X= 1`, each at the place of its number; or none.
fn inline_names(mut cells: Vec<&str>) -> Vec<&str> {
    cells.rotate_right(1);
    cells.iter_mut().for_each(|cell| *cell = cell.strip_suffix(['=', ':']).unwrap_or(""));
    if columns::axes(&cells).iter().flatten().count() < 2 { Vec::new() } else { cells }
}

/// Whether a cell is text with a decimal or a fraction in it, as in `GOTO/1.5`, `1+50.00` or `3/4`. A
/// label such as `P1.1`, a date or a time is not.
fn hides_number(cell: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = |word: &str| {
        word.split_once(['.', '/'])
            .is_some_and(|(above, below)| is_digits(above) && is_digits(below))
    };
    let bare = cell.trim_start_matches(char::is_alphabetic);
    let bare = if bare.starts_with(char::is_numeric) { cell } else { bare.trim_start_matches('/') };
    Cell::read(cell).is_text()
        && bare.split(|c: char| !c.is_alphanumeric() && !"./:".contains(c)).any(is_number)
}

/// The lines that `separator` cuts into the commonest number of cells, of those that could be points.
fn usual_rows(sample: &[String], separator: Separator) -> Result<Vec<Row>> {
    let mut by_width: BTreeMap<usize, Vec<Row>> = BTreeMap::new();
    for (index, line) in sample.iter().enumerate() {
        if cells::comment(line).is_some() {
            continue;
        }
        let before_comment =
            separator.split(line).take_while(|cell| cells::comment(cell).is_none());
        let mut cells = memory::collected(before_comment.map(Cell::read))?;
        let width = cells.iter().rposition(|cell| !cell.is_text()).map_or(0, |last| last + 1);
        let note_cells = cells.drain(width..).count();
        let numbers = cells.iter().filter(|cell| cell.is_number()).count();
        if numbers >= 2 {
            memory::push(by_width.entry(width).or_default(), Row { index, cells, note_cells })?;
        }
    }
    Ok(by_width.into_values().max_by_key(Vec::len).unwrap_or_default())
}

/// Whether `separator` leaves the true one inside a cell, as the comma does in `1,5 200,5`.
fn is_torn(sample: &[String], rows: &[Row], separator: Separator) -> bool {
    let is_torn = |cell: &str| match separator {
        Separator::Comma => {
            let mut parts = cell.split([' ', '\t', ';']).filter(|part| !part.is_empty());
            parts.clone().count() > 1 && parts.all(|part| Cell::read(part).is_number())
        }
        _ => cell.contains(';'),
    };
    let torn = rows.iter().filter(|row| separator.split(&sample[row.index]).any(is_torn));
    2 * torn.count() > rows.len()
}

/// pandas heads unnamed columns `0,1`, or `,0,1` after its index, and gives every value a point or an
/// exponent. Returns the names if the first line is such a header, and a remark unless that is certain.
fn column_numbers(sample: &[String]) -> (Option<Vec<&str>>, Option<String>) {
    let Some((first, rest)) = sample.split_first() else { return (None, None) };
    let mut cells = rest.iter().flat_map(|line| line.split(',')).filter(|cell| !cell.is_empty());
    match first.as_str() {
        ",0,1" | ",0,1,2" => {
            (Some(["index"].into_iter().chain(first.split(',').skip(1)).collect()), None)
        }
        "0,1" | "0,1,2"
            if rest.len() > 1 && cells.clone().all(|cell| cell.contains(['.', 'e'])) =>
        {
            // Whoever writes 3.0 would not have written 1 for a value.
            if cells.any(|cell| cell.ends_with(".0")) {
                (
                    Some(first.split(',').collect()),
                    Some("line 1 is read as the numbers of the columns".into()),
                )
            } else {
                (
                    None,
                    Some(
                        "line 1 is read as a point: if it numbers the columns, put # before it"
                            .into(),
                    ),
                )
            }
        }
        _ => (None, None),
    }
}

/// The line above the data that names the columns which are wanted, and its names.
fn header<'a>(
    sample: &'a [String],
    rows: &[Row],
    separator: Separator,
    options: &ReadOptions,
) -> Option<(usize, Vec<&'a str>)> {
    rows.iter().take(MOST_ROWS_ABOVE_HEADER + 1).enumerate().find_map(|(passed, row)| {
        // In a short file, those rows are more likely the data.
        if passed > 0 && 2 * passed >= rows.len() {
            return None;
        }
        let start = passed.checked_sub(1).map_or(0, |last| rows[last].index + 1);
        let above = (start..row.index).rev().filter(|&index| !cells::is_blank(&sample[index]));
        // Holes at the start of a grid are not rows, but do not put the header out of reach.
        let is_words = |&index: &usize| {
            separator.split(&sample[index]).next().is_none_or(|cell| !Cell::read(cell).is_number())
        };
        above.filter(is_words).take(HEADER_REACH).find_map(|index| {
            let line = sample[index].as_str();
            // `#` starts a comment, or is the name of a column of point numbers. So a title may seem to
            // name such a column, and only the rows can tell.
            let may_number = columns::may_start_with_numbering(&rows[passed..]);
            let whole = Some(line).filter(|_| may_number || cells::comment(line).is_none());
            cells::comment(line).into_iter().chain(whole).find_map(|line| {
                let names = names(line, row, separator)?;
                let is_numbered = may_number
                    && columns::is_numbered(&names)
                    && names.len() == row.cells.len()
                    && (names[0] != "#" || separator != Separator::Space);
                let is_header =
                    columns::are_wanted(&names, options) || (passed == 0 && is_numbered);
                is_header.then_some((index, names))
            })
        })
    })
}

/// The cells of `line`, if they can stand above those of `row`.
fn names<'a>(line: &'a str, row: &Row, separator: Separator) -> Option<Vec<&'a str>> {
    let names = separator.names(line);
    let widths = row.cells.len()..=row.cells.len() + row.note_cells;
    (separator != Separator::Space || widths.contains(&names.len())).then_some(names)
}

fn no_points(sample: &[String]) -> Error {
    let filled = || (1..).zip(sample).filter(|(_, line)| !cells::is_blank(line));
    // The first line with a digit may be a title.
    let likeliest = filled().filter(|(_, line)| line.contains(char::is_numeric)).nth(1);
    match likeliest.or(filled().next()) {
        None => error!(Format, "no points: the file is empty"),
        Some((line, text)) => error!(
            Format,
            "no points: a point is a line with 2 or 3 numbers, but line {line}, for one, is {}",
            quoted(text)
        ),
    }
}
