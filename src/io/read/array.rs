//! Points in nested brackets, as JSON, NumPy, Python and Mathematica write them.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::contents::Contents;
use super::heights::{self, Margins};
use super::text::{self, Lines};
use super::{ReadOptions, table};
use crate::io::Unit;
use crate::io::phrases::quoted;
use crate::store::{List, first_excess};
use crate::{MAX_POINTS, Result, memory};

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];
/// A grid in a list of one, in a call or two.
const DEEPEST: usize = 8;

/// Where an array of arrays or of objects starts, if no line of numbers comes before it.
pub(super) fn start(text: &str) -> Option<usize> {
    let mut openers = text.match_indices(OPENERS).map(|(at, _)| at);
    let is_nest = |&at: &usize| {
        let inside = text[at + 1..].trim_start();
        // The name of a call, such as `np.array`, may stand between the two brackets.
        let name = inside
            .bytes()
            .take(20)
            .take_while(|&byte| byte.is_ascii_alphabetic() || byte == b'.')
            .count();
        let inside = inside[name..].strip_prefix('(').filter(|_| name > 0).unwrap_or(inside);
        !is_call(text, at) && inside.starts_with(OPENERS)
    };
    // A title may have brackets in brackets too, but then a word.
    let has_values = |&at: &usize| {
        let mut inside = text[at..].split(|c: char| c.is_whitespace() || OPENERS.contains(&c));
        let first = inside.by_ref().take(100).find(|word| !word.is_empty()).unwrap_or_default();
        !first.starts_with(char::is_alphabetic)
            || ["nan", "NaN", "inf", "Inf", "null", "None", "array", "np."]
                .iter()
                .any(|word| first.starts_with(word))
    };
    let at = openers.find(|at| is_nest(at) && has_values(at))?;
    let is_numbers =
        |line: &str| line.trim_start_matches([' ', '\t', '-']).starts_with(char::is_numeric);
    (!text[..at].lines().any(is_numbers)).then_some(at)
}

/// Whether the bracket at `at` is that of `array(` or `np.float64(`, which nests nothing.
fn is_call(text: &str, at: usize) -> bool {
    text[at..].starts_with('(') && text[..at].ends_with(|c: char| c.is_ascii_alphanumeric())
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let is_object = |text: &str| {
        text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
    };
    if !is_object(text) {
        let Some(at) = start(text) else {
            fail!(Format, "the file is no array of points, such as [[0, 0], [1, 2]]");
        };
        return match is_object(&text[at + 1..]) {
            true => objects(&text[at..]),
            false => nested(text, at, options),
        };
    }
    let Wrapper { points, units, columns } = json(text)?;
    let Some(points) = points else {
        fail!(
            Format,
            "the JSON has no list of points under \"points\", \"coordinates\", \"vertices\" or \"data\""
        );
    };
    let names = columns.map(|names| names.0).transpose()?.unwrap_or_default();
    let axes = table::axes(&memory::collected(names.iter().map(String::as_str))?);
    let named: Vec<String> = axes.iter().flatten().map(|at| (at + 1).to_string()).collect();
    let columns = options.columns.clone().or(Some(named).filter(|named| named.len() > 1));
    let options = &ReadOptions { columns, ..options.clone() };
    let at = points.get().as_ptr() as usize - text.as_ptr() as usize;
    let inner = points.get().strip_prefix('[').unwrap_or_default();
    let mut contents = match is_object(inner) {
        true => objects(points.get())?,
        false => nested(&text[..at + points.get().len()], at, options)?,
    };
    if let Some(word) = units {
        let Some(unit) = Unit::named(&word) else {
            fail!(Format, "the JSON's unit is {}, which is not known", quoted(&word));
        };
        table::check_units(unit, "the JSON", options)?;
        contents.units = Some(unit);
    }
    Ok(contents)
}

#[derive(Deserialize)]
struct Wrapper<'a> {
    #[serde(borrow, alias = "Points", alias = "coordinates", alias = "vertices", alias = "data")]
    points: Option<&'a RawValue>,
    #[serde(alias = "unit", alias = "Units", alias = "Unit")]
    units: Option<String>,
    /// As pandas names them.
    columns: Option<List<String>>,
}

#[derive(Deserialize)]
struct Named {
    #[serde(alias = "X")]
    x: f64,
    #[serde(alias = "Y")]
    y: f64,
    #[serde(
        alias = "Z",
        alias = "elevation",
        alias = "elev",
        alias = "height",
        alias = "altitude",
        alias = "alt"
    )]
    z: Option<f64>,
}

fn json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    if first_excess(text).is_some() {
        fail!(Limit, "the JSON has a string, a number or a nest that is too long for points");
    }
    serde_json::from_str(text)
        .map_err(|error| super::requoted(error!(Format, "the JSON is no array of points: {error}")))
}

fn objects(text: &str) -> Result<Contents> {
    let points = json::<List<Named>>(text)?.0?;
    let mut contents = Contents::new(if points.iter().any(|p| p.z.is_some()) { 3 } else { 2 });
    for Named { x, y, z } in points {
        contents.push([x, y, z.unwrap_or(f64::NAN)])?;
    }
    Ok(contents)
}

fn nested(text: &str, at: usize, options: &ReadOptions) -> Result<Contents> {
    let (values, shape) = Scan::default().run(text, at)?;
    // A grid of one row is a list.
    let shape =
        &shape[shape.iter().take_while(|&&length| length == 1).count().min(shape.len() - 2)..];
    let (row_length, width) = match *shape {
        [_, width] if heights::is_matrix(&values, width, options) => {
            return heights::grid(&values, width, &Margins::default(), options);
        }
        // OpenCV puts each point of a contour in a list of its own.
        [_, width] | [_, 1, width] => (None, width),
        [_, row_length, 3] => (Some(row_length), 3),
        _ => fail!(
            Format,
            "the array has the shape {shape:?}, and needs [n, 2], [n, 3] or [rows, n, 3]"
        ),
    };
    let columns = table::numbered_columns(width, options)?;
    let mut contents = Contents::new(columns.len());
    contents.row_length = row_length.filter(|_| columns.len() == 3);
    for row in values.chunks_exact(width) {
        contents.push(std::array::from_fn(|axis| columns.get(axis).map_or(0.0, |&at| row[at])))?;
    }
    Ok(contents)
}

/// The state of a walk through the brackets.
#[derive(Default)]
struct Scan {
    values: Vec<f64>,
    /// For each open bracket, its items so far; `None` for that of a call.
    open: Vec<Option<usize>>,
    /// For each depth, the length of its first list.
    shape: [Option<usize>; DEEPEST],
    /// The depth at which the numbers stand.
    rank: Option<usize>,
}

impl Scan {
    /// The numbers from the bracket at `start` on, and the lengths of at least two levels of lists.
    fn run(mut self, text: &str, start: usize) -> Result<(Vec<f64>, Vec<usize>)> {
        let line = |at: usize| Lines::new(&text[..text.ceil_char_boundary(at + 1)]).count() as u32;
        let is_gap = |c: char| c.is_whitespace() || c == ',';
        let mut at = start;
        while at == start || !self.open.is_empty() {
            at = text.len() - text[at..].trim_start_matches(is_gap).len();
            let rest = &text[at..];
            let ends_word = |c: char| is_gap(c) || OPENERS.contains(&c) || CLOSERS.contains(&c);
            let length = rest.find(ends_word).unwrap_or(rest.len());
            let fault = match rest.chars().next() {
                None => fail!(Format, "the file is cut off: its brackets do not close"),
                Some(c) if OPENERS.contains(&c) => self.enter(is_call(text, at)),
                Some(c) if CLOSERS.contains(&c) => self.leave(),
                Some(_) if is_call(text, at + length) => None,
                Some(_) => self.number(&rest[..length])?,
            };
            if let Some(fault) = fault {
                fail!(Format, "line {} {fault}", line(at));
            }
            at += length.max(1);
        }
        if let Some(more) = self::start(&text[at..]) {
            fail!(Format, "line {} starts a second array", line(at + more));
        }
        let shape: Vec<usize> = self.shape.iter().map_while(|&length| length).collect();
        if shape.len() < 2 || self.rank != Some(shape.len()) {
            fail!(Format, "the array has no points, which are lists of 2 or 3 numbers");
        }
        Ok((self.values, shape))
    }

    fn depth(&self) -> usize {
        self.open.iter().flatten().count()
    }

    fn count_item(&mut self) {
        self.open.iter_mut().flatten().last().into_iter().for_each(|items| *items += 1);
    }

    /// This and the next two give what is wrong with the line, if anything is.
    fn enter(&mut self, is_call: bool) -> Option<String> {
        if !is_call {
            self.count_item();
        }
        self.open.push((!is_call).then_some(0));
        (self.open.len() > DEEPEST).then(|| "nests its brackets too deeply for points".into())
    }

    fn leave(&mut self) -> Option<String> {
        let items = self.open.pop()??;
        let usual = *self.shape[self.depth()].get_or_insert(items);
        (items != usual).then(|| format!("ends a list of {items}, where the first has {usual}"))
    }

    fn number(&mut self, word: &str) -> Result<Option<String>> {
        let value = match word.trim_matches('"') {
            "null" | "None" | "--" => f64::NAN,
            "..." => {
                let fault =
                    "has ... where NumPy left numbers out: write the array with numpy.savetxt";
                return Ok(Some(fault.into()));
            }
            digits => match text::number(digits, 0) {
                Ok(value) => value,
                Err(_) => return Ok(Some(format!("has {} in place of a number", quoted(word)))),
            },
        };
        if self.values.len() == 3 * MAX_POINTS {
            fail!(Limit, "the array has more than the limit of {MAX_POINTS} points");
        }
        self.count_item();
        memory::push(&mut self.values, value)?;
        let depth = self.depth();
        Ok((*self.rank.get_or_insert(depth) != depth).then(|| "has a number among lists".into()))
    }
}
