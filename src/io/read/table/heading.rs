//! What the lines above a table say: its title and its unit.

use super::cells::{self, Separator};
use super::marks::Units;
use super::number::Cell;
use crate::Result;
use crate::io::Unit;
use crate::io::phrases::quoted;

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
        if let Some(unit) = stated(text) {
            units.note(unit, line, text)?;
        }
        let names = separator.names(text);
        let Some(names) =
            columns.iter().map(|&at| names.get(at).copied()).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        // By itself, the end of `x_in` or of `Point M` may mean something else.
        let all_end_in_one = names.iter().all(|name| last_word(name).is_some());
        for name in names {
            let inside = bracketed(name);
            if inside.is_some_and(|inside| inside == "\u{fffd}m") {
                units.note_unreadable(line, &quoted(name));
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

/// The unit of `Units: mm` or `all dimensions in inches`.
fn stated(line: &str) -> Option<Unit> {
    let words = || line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is = |word: &str, names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    let mut after = words().skip_while(|word| !is(word, &["unit", "units"])).skip(1).peekable();
    after.next_if(|word| is(word, &["are", "is"]));
    let named = match (after.next(), after.next().and_then(Unit::named)) {
        (Some(word), Some(unit)) if is(word, &["in"]) => Some(unit),
        (word, _) => word.and_then(Unit::named),
    };
    let mut backwards = words().rev();
    let (last, before) = (backwards.next()?, backwards.next()?);
    named.or(Unit::named(last).filter(|_| is(before, &["in"])))
}
