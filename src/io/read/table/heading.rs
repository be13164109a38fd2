//! What the lines above a table say: its title and its unit.

use super::cells::{self, Separator};
use super::marks::Units;
use super::number::Cell;
use crate::Result;
use crate::io::Unit;

/// Units of length that no format which is written has. `US` starts the survey foot.
const FOREIGN_UNITS: [&str; 16] = [
    "nm",
    "nanometre",
    "nanometer",
    "dm",
    "decimetre",
    "decimeter",
    "yd",
    "yard",
    "mi",
    "mile",
    "us",
    "usft",
    "ftus",
    "survey",
    "å",
    "angstrom",
];
const FOREIGN: &str =
    "a unit that is not known: convert the points, or name the nearest with `units`";
/// A point in space with one of these is not Cartesian.
const ANGLES: [&str; 9] =
    ["deg", "degree", "°", "rad", "radian", "lon", "lat", "longitude", "latitude"];

fn is_among(word: &str, names: &[&str]) -> bool {
    let word = word.to_lowercase();
    names.iter().any(|&name| word == name || word.strip_suffix('s') == Some(name))
}

pub(super) fn title(line: &str) -> Option<String> {
    let text = cells::comment(line).unwrap_or(line).trim_end_matches([',', ';', '\t', ' ']).trim();
    let text = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text);
    let is_title = text.contains(char::is_alphanumeric)
        && !text.starts_with("sep=")
        && !text.starts_with("```")
        && (!text.contains([' ', '\t'])
            || Separator::Space.split(text).any(|cell| Cell::read(cell).is_text()));
    is_title.then(|| text.to_owned())
}

/// Notes each unit that the lines `above` the data give for these `columns`, or for the whole file.
pub(super) fn note_units(
    above: &[String],
    (separator, columns): (Separator, &[usize]),
    units: &mut Units,
) -> Result<()> {
    for (line, text) in (1..).zip(above) {
        let text = cells::comment(text).unwrap_or(text);
        note_stated(text, line, units)?;
        let all = separator.names(text);
        let own = columns.iter().map(|&at| all.get(at).copied().filter(|name| !name.is_empty()));
        let own = own.collect::<Option<Vec<_>>>().filter(|own| !own.is_empty());
        // A title, or the corner of a matrix.
        let names = own.unwrap_or_else(|| all.iter().copied().take(1).collect());
        // By itself, the end of `x_in` or of `Point M` may mean something else.
        let all_end_in_one = names.len() > 1 && names.iter().all(|name| last_word(name).is_some());
        let is_in_space = names.len() == 3;
        for &name in &names {
            let inside = bracketed(name);
            let first_word = inside.and_then(|inside| inside.split(' ').next()).unwrap_or_default();
            if first_word == "\u{fffd}m" {
                units.note_doubt(
                    line,
                    name,
                    "whose unit is not UTF-8: save the file so, or set `units=um`",
                );
            } else if is_in_space && [first_word, name].iter().any(|word| is_among(word, &ANGLES)) {
                units.note_doubt(line, name, "an angle: convert the points to x, y and z, or set `units` to read it as a length");
            } else if names.len() > 1 && first_word != "us" && is_among(first_word, &FOREIGN_UNITS)
            {
                units.note_doubt(line, name, FOREIGN);
            }
            let unit = inside.and_then(Unit::named).or(last_word(name).filter(|_| all_end_in_one));
            unit.map_or(Ok(()), |unit| units.note(unit, line, name))?;
        }
    }
    Ok(())
}

fn bracketed(name: &str) -> Option<&str> {
    let (_, inside) = name.trim_end().strip_suffix([']', ')'])?.rsplit_once(['[', '('])?;
    Some(inside.trim().trim_start_matches("in ").trim_end_matches('.'))
}

/// The unit of `mm`, `x_mm`, `x/mm` or `X in mm`.
fn last_word(name: &str) -> Option<Unit> {
    Unit::named(name.rsplit([' ', '_', '/', '-']).next()?)
}

/// Notes the unit of `Units: mm` or `all dimensions in inches`.
pub(super) fn note_stated(text: &str, line: u32, units: &mut Units) -> Result<()> {
    let [named, last] = stated(text);
    if named.is_some_and(|word| is_among(word, &FOREIGN_UNITS)) {
        units.note_doubt(line, text, FOREIGN);
    }
    let unit = named.and_then(Unit::named).or(last.and_then(Unit::named));
    unit.map_or(Ok(()), |unit| units.note(unit, line, text))
}

/// The word after `units`, and that after a closing `in`.
fn stated(line: &str) -> [Option<&str>; 2] {
    let words = || line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is = |word: &str, names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    let mut after = words().skip_while(|word| !is(word, &["unit", "units"])).skip(1).peekable();
    after.next_if(|word| is(word, &["are", "is"]));
    let is_unit = |word: &str| Unit::named(word).is_some() || is_among(word, &FOREIGN_UNITS);
    let named = match (after.next(), after.next()) {
        (Some(word), Some(unit)) if is(word, &["in"]) && is_unit(unit) => Some(unit),
        (word, _) => word,
    };
    let mut backwards = words().rev();
    [named, backwards.next().filter(|_| backwards.next().is_some_and(|word| is(word, &["in"])))]
}
