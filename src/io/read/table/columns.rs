//! Chooses the columns that hold the coordinates.

use super::number::{Cell, Spelling};
use crate::Result;
use crate::io::phrases::quoted;
use crate::io::read::ReadOptions;

/// Other words for x, y and z.
const AXIS_NAMES: [&[&str]; 3] = [
    &["x", "easting", "points:0"],
    &["y", "northing", "points:1"],
    &["z", "elevation", "elev", "height", "h", "altitude", "alt", "level", "rl", "points:2"],
];
const NUMBERING_NAMES: [&str; 10] =
    ["#", "id", "index", "no", "no.", "nr", "nr.", "number", "point", "pt"];
/// Fewer rows than this may count upwards by chance.
const LEAST_COUNTED_ROWS: usize = 8;

/// A line of the sample that could be a point.
pub(super) struct Row {
    /// Its place in the sample.
    pub(super) index: usize,
    /// Without the text that it ends in.
    pub(super) cells: Vec<Cell>,
    pub(super) note_cells: usize,
}

/// What the sample shows of one column.
pub(super) struct Column<'a> {
    index: usize,
    pub(super) name: Option<&'a str>,
    pub(super) has_numbers: bool,
    has_fractions: bool,
    varies: bool,
    /// Its numbers are whole, and each is above the last.
    rises: bool,
    /// It goes 0, 1, 2 or 1, 2, 3, but for points that were deleted.
    counts: bool,
}

impl<'a> Column<'a> {
    pub(super) fn study(index: usize, name: Option<&'a str>, rows: &[Row]) -> Self {
        let cells = || rows.iter().filter_map(|row| row.cells.get(index));
        let numbers = || {
            cells().filter_map(
                |cell| if let Cell::Number(number) = cell { Some(number) } else { None },
            )
        };
        // A grid may start with more holes than the sample has rows.
        let values = cells().filter(|cell| matches!(cell, Cell::Number(_) | Cell::Missing)).count();
        let steps = || numbers().zip(numbers().skip(1)).map(|(a, b)| b.value - a.value);
        let rises = numbers().all(|number| number.spelling == Spelling::Whole)
            && steps().all(|step| step > 0.0);
        let counts = rises
            && numbers().count() >= LEAST_COUNTED_ROWS
            && 2 * steps().filter(|&step| step == 1.0).count() > steps().count()
            && numbers().all(|number| number.value >= 0.0);
        Self {
            index,
            name,
            has_numbers: values > cells().filter(|cell| cell.is_text()).count(),
            has_fractions: numbers().any(|number| number.value.fract() != 0.0),
            varies: steps().any(|step| step != 0.0),
            rises: rises && steps().count() > 1,
            counts,
        }
    }
}

/// Whether `names` include the columns to read.
pub(super) fn are_wanted(names: &[&str], options: &ReadOptions) -> bool {
    match options.columns.iter().flatten().find(|wanted| wanted.parse::<usize>().is_err()) {
        Some(wanted) => !matching(names, wanted).is_empty(),
        None => axes(names).iter().flatten().count() >= 2,
    }
}

/// Whether the first of `names` is that of a column of point numbers.
pub(super) fn is_numbered(names: &[&str]) -> bool {
    names.len() > 2 && NUMBERING_NAMES.iter().any(|name| names[0].eq_ignore_ascii_case(name))
}

/// Whether the first cells of these `rows` are labels, or whole numbers of which none is negative.
pub(super) fn may_start_with_numbering(rows: &[Row]) -> bool {
    rows.iter().all(|row| match row.cells.first() {
        Some(Cell::Number(number)) => number.value.fract() == 0.0 && number.value >= 0.0,
        _ => true,
    })
}

/// The columns of the coordinates, from 0, in a table whose data starts on `line`. In a cloud,
/// what follows the first three is a colour or a normal.
pub(super) fn choose(
    columns: &[Column],
    line: usize,
    is_cloud: bool,
    options: &ReadOptions,
) -> Result<Vec<usize>> {
    let names: Vec<&str> = columns.iter().map_while(|column| column.name).collect();
    let chosen = match &options.columns {
        Some(wanted) => wanted.iter().map(|wanted| find(columns, &names, wanted, line)).collect(),
        None => by_themselves(columns, &names, line, (options.needs_three(), is_cloud)),
    }?;
    // The holes that a grid starts with may fill the whole sample.
    let is_empty = |&&index: &&usize| !options.needs_three() && !columns[index].has_numbers;
    if let Some(&empty) = chosen.iter().find(is_empty) {
        fail!(Format, "column {} has no numbers, from line {line} on", empty + 1);
    }
    checked(chosen)
}

/// The columns of the coordinates in rows of `width` numbers that have no names.
pub(in crate::io::read) fn numbered_columns(
    width: usize,
    options: &ReadOptions,
) -> Result<Vec<usize>> {
    let index = |wanted: &String| match wanted.parse::<usize>() {
        Ok(number) if (1..=width).contains(&number) => Ok(number - 1),
        _ => fail!(
            Format,
            "`columns` names {}, but the array has columns 1 to {width}",
            quoted(wanted)
        ),
    };
    match (&options.columns, width) {
        (Some(wanted), _) => checked(wanted.iter().map(index).collect::<Result<_>>()?),
        (None, 2 | 3) => Ok((0..width).collect()),
        (None, 1) => fail!(Format, "the array has one column, but a point needs 2 or 3"),
        (None, _) => fail!(
            Format,
            "the array has rows of {width}: name the coordinates, as in `columns=1,2,3`; set `layout=heights`; or transpose it, if each row is one coordinate"
        ),
    }
}

fn checked(chosen: Vec<usize>) -> Result<Vec<usize>> {
    let is_repeated = (1..chosen.len()).any(|at| chosen[..at].contains(&chosen[at]));
    if is_repeated || !(2..=3).contains(&chosen.len()) {
        fail!(Argument, "`columns` must name 2 or 3 different columns");
    }
    Ok(chosen)
}

fn find(columns: &[Column], names: &[&str], wanted: &str, line: usize) -> Result<usize> {
    let count = columns.len();
    match (wanted.parse::<usize>(), &matching(names, wanted)[..]) {
        (Ok(number), _) if (1..=count).contains(&number) => Ok(number - 1),
        (Ok(number), _) => {
            fail!(Format, "`columns` names {number}, but line {line} has columns 1 to {count}")
        }
        (_, [index]) => Ok(*index),
        (_, []) => {
            fail!(
                Format,
                "`columns` names {}, but no header above line {line} does",
                quoted(wanted)
            )
        }
        _ => fail!(
            Format,
            "several columns are named {}: give `columns` their numbers",
            quoted(wanted)
        ),
    }
}

fn by_themselves(
    columns: &[Column],
    names: &[&str],
    line: usize,
    (needs_three, is_cloud): (bool, bool),
) -> Result<Vec<usize>> {
    let mut numeric: Vec<&Column> = columns.iter().filter(|column| column.has_numbers).collect();
    if is_numbered(names) {
        numeric.retain(|column| column.index > 0);
    }
    let indices =
        |columns: &[&Column]| columns.iter().map(|column| column.index).collect::<Vec<_>>();
    let named = axes(names);
    let mut others = indices(&numeric);
    others.retain(|&index| !named.contains(&Some(index)));
    match (named, &others[..]) {
        ([Some(x), Some(y), Some(z)], _) if needs_three || columns[z].has_numbers => {
            return Ok(vec![x, y, z]);
        }
        ([Some(x), Some(y), _], &[z])
        | ([Some(x), None, Some(z)], &[y])
        | ([None, Some(y), Some(z)], &[x])
            if needs_three =>
        {
            return Ok(vec![x, y, z]);
        }
        ([Some(x), Some(y), _], _) | ([Some(x), None, Some(y)] | [None, Some(x), Some(y)], []) => {
            // What stands before them is a time or a number.
            if let Some(z) = others.iter().find(|&&at| at > x.max(y) && columns[at].varies) {
                let (name, [x, y, z]) = (names.get(*z).unwrap_or(&""), [x, y, *z].map(|at| at + 1));
                fail!(
                    Format,
                    "column {z}, {}, may be a coordinate: set `columns={x},{y},{z}` if it is z, or else `columns={x},{y}`",
                    quoted(name)
                );
            }
            return Ok(vec![x, y]);
        }
        _ => {}
    }
    let list = |columns: &[&Column]| {
        let numbers = columns.iter().take(3).map(|column| (column.index + 1).to_string());
        numbers.collect::<Vec<_>>().join(",")
    };
    let is_number =
        |first: &Column, next: &Column| first.counts || (first.rises && next.has_fractions);
    let is_partly_named = named.iter().flatten().count() == 2;
    match &numeric[..] {
        [] | [_] => {
            fail!(Format, "line {line} has one column of numbers, but a point needs 2 or 3")
        }
        [first, rest @ ..] if rest.len() == 3 && is_number(first, rest[0]) => Ok(indices(rest)),
        [first, a, b] if first.counts && a.has_fractions && b.has_fractions && !needs_three => {
            fail!(
                Format,
                "from line {line} on, column {} counts the rows: set `columns={}` if it numbers the points, or `columns={}` if it is x",
                first.index + 1,
                list(&numeric[1..]),
                list(&numeric),
            )
        }
        [_, _] | [_, _, _] if !is_partly_named => Ok(indices(&numeric)),
        [first, rest @ ..] if is_cloud && !is_partly_named => {
            Ok(indices(if is_number(first, rest[0]) { &rest[..3] } else { &numeric[..3] }))
        }
        _ => {
            let count = numeric.len();
            let heights = if names.is_empty() { ", or set `layout=heights`" } else { "" };
            numeric.retain(|column| !is_partly_named || named.contains(&Some(column.index)));
            fail!(
                Format,
                "line {line} has {count} columns of numbers: name the coordinates, as in `columns={}`{heights}",
                list(&numeric)
            )
        }
    }
}

/// The one column that is named for each of x, y and z.
pub(in crate::io::read) fn axes(names: &[&str]) -> [Option<usize>; 3] {
    let named = AXIS_NAMES.map(|words| {
        let ranked = words.iter().filter_map(|word| Some((rank(names, word)?, word)));
        let found = matching(names, ranked.min_by_key(|pair| pair.0)?.1);
        (found.len() == 1).then(|| found[0])
    });
    // A cell such as `x-y plot` names neither.
    named.map(|column| {
        column.filter(|_| named.iter().filter(|&&other| other == column).count() == 1)
    })
}

/// How well the best of `names` matches `wanted`: 0 for `X`, 1 for `x [mm]`, 2 for `x/c` or `Position X`.
fn rank(names: &[&str], wanted: &str) -> Option<usize> {
    let wanted = wanted.trim().to_lowercase();
    let of_name = |name: &&str| {
        let name = name.trim_matches('\'').to_lowercase();
        let bare = name.split(['(', '[']).next().unwrap_or_default().trim();
        let has_word = bare.split(|c: char| !c.is_alphanumeric()).any(|word| word == wanted);
        [name == wanted, bare == wanted, has_word].iter().position(|&is_match| is_match)
    };
    names.iter().filter_map(of_name).min()
}

/// The best matches for `wanted`.
fn matching(names: &[&str], wanted: &str) -> Vec<usize> {
    let best = rank(names, wanted);
    (0..names.len()).filter(|&at| best.is_some() && rank(&names[at..=at], wanted) == best).collect()
}
