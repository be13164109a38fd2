//! Parsers for the values of flags.

use std::f64::consts::PI;
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::failure::{Failure, Result};

type Parsed<T> = std::result::Result<T, String>;

/// The value of the flag `name`, if it was given.
pub fn get<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Option<T> {
    matches.get_one(name).cloned()
}

/// The values of a repeatable flag.
pub fn all<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Vec<T> {
    matches.get_many(name).into_iter().flatten().cloned().collect()
}

/// The value for a curve of a flag that takes two for a surface.
pub fn single<T>(matches: &ArgMatches, name: &str) -> Result<Option<T>>
where
    T: Copy + PartialEq + Send + Sync + 'static,
{
    match get::<[T; 2]>(matches, name) {
        Some([u, v]) if u != v => {
            Err(Failure::Usage(format!("--{name} takes one value for a curve")))
        }
        pair => Ok(pair.map(|[value, _]| value)),
    }
}

pub fn finite(text: &str) -> Parsed<f64> {
    let number = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    number.ok_or_else(|| "it must be a number, with a point as its decimal mark".into())
}

fn within(text: &str, is_allowed: fn(f64) -> bool, rule: &str) -> Parsed<f64> {
    Some(finite(text)?)
        .filter(|&value| is_allowed(value))
        .ok_or_else(|| format!("it must be {rule}"))
}

pub fn positive(text: &str) -> Parsed<f64> {
    within(text, |value| value > 0.0, "above 0")
}

pub fn fraction(text: &str) -> Parsed<f64> {
    within(text, |value| (0.0..=1.0).contains(&value), "from 0 to 1")
}

/// In radians. A bare number is in degrees.
pub fn angle(text: &str) -> Parsed<f64> {
    let radians = match text.strip_suffix("rad") {
        Some(number) => finite(number)?,
        None => finite(text.strip_suffix("deg").unwrap_or(text))?.to_radians(),
    };
    let allowed = (radians > 0.0 && radians <= PI).then_some(radians);
    allowed.ok_or_else(|| "it must be above 0 and at most 180deg".into())
}

pub fn numbers(text: &str) -> Parsed<Vec<f64>> {
    text.split(',').map(finite).collect()
}

pub fn count(least: usize, most: usize) -> impl Fn(&str) -> Parsed<usize> + Clone {
    move |text| {
        let count = text.trim().parse().ok().filter(|count| (least..=most).contains(count));
        count.ok_or_else(|| format!("it must be a whole number from {least} to {most}"))
    }
}

/// One value for u and one for v, or the same for both.
pub fn pair<T>(one: impl Fn(&str) -> Parsed<T> + Clone) -> impl Fn(&str) -> Parsed<[T; 2]> + Clone {
    move |text| {
        let (u, v) = text.split_once([',', 'x', 'X']).unwrap_or((text, text));
        Ok([one(u)?, one(v)?])
    }
}

pub fn choice<T>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(|name| {
        choices
            .iter()
            .find(|choice| choice.0 == name)
            .map(|choice| choice.1)
            .ok_or("no such choice")
    })
}

pub fn columns(text: &str) -> Parsed<Vec<String>> {
    let names: Vec<String> = text.split(',').map(|name| name.trim().to_owned()).collect();
    let is_bad = |at: usize| ["", "0"].contains(&&*names[at]) || names[..at].contains(&names[at]);
    if !(2..=3).contains(&names.len()) || (0..names.len()).any(is_bad) {
        return Err("it must be 2 or 3 different columns, by name or by number from 1".into());
    }
    Ok(names)
}

/// How the user names a data point.
#[derive(Clone, Debug)]
pub enum Place {
    /// From 0.
    Index(usize),
    Last,
    Nearest(Vec<f64>),
}

pub fn place(text: &str) -> Parsed<Place> {
    match (text, text.parse::<usize>(), numbers(text)) {
        ("first" | "start", ..) => Ok(Place::Index(0)),
        ("last" | "end", ..) => Ok(Place::Last),
        (_, Ok(number @ 1..), _) => Ok(Place::Index(number - 1)),
        (_, _, Ok(point)) if (2..=3).contains(&point.len()) => Ok(Place::Nearest(point)),
        _ => Err("a point is its number from 1, `first`, `last`, or X,Y[,Z]".into()),
    }
}

pub fn tangent(text: &str) -> Parsed<(Place, [f64; 3])> {
    let rule = "a tangent is a point, a colon and a direction, as in first:1,0";
    let (point, direction) = text.split_once(':').ok_or(rule)?;
    let direction = match numbers(direction)?[..] {
        [x, y] => [x, y, 0.0],
        [x, y, z] => [x, y, z],
        _ => return Err(rule.into()),
    };
    if direction == [0.0; 3] {
        return Err("the direction is zero".into());
    }
    Ok((place(point)?, direction))
}

/// A point and a normal.
pub fn plane(text: &str) -> Parsed<[[f64; 3]; 2]> {
    let rule = "a plane is such as z=5, or a point, a colon and a normal, as in 0,0,5:0,1,1";
    if let Some((name, level)) = text.split_once('=') {
        let axis = ["x", "y", "z"]
            .iter()
            .position(|own| own.eq_ignore_ascii_case(name.trim()))
            .ok_or(rule)?;
        return Ok([finite(level)?, 1.0]
            .map(|value| [0, 1, 2].map(|k| if k == axis { value } else { 0.0 })));
    }
    let (origin, normal) = text.split_once(':').ok_or(rule)?;
    let vector = |text: &str| <[f64; 3]>::try_from(numbers(text)?).map_err(|_| rule.to_owned());
    Ok([vector(origin)?, vector(normal)?])
}

/// How a loft leaves an end.
#[derive(Clone)]
pub enum EndCondition {
    Normal,
    Direction([f64; 3]),
    /// To the surface that is saved there.
    Tangent(PathBuf),
}

pub fn end_condition(text: &str) -> Parsed<EndCondition> {
    match numbers(text).as_deref() {
        Ok(&[x, y, z]) => Ok(EndCondition::Direction([x, y, z])),
        _ if text.eq_ignore_ascii_case("normal") => Ok(EndCondition::Normal),
        _ if Path::new(text).is_file() => Ok(EndCondition::Tangent(text.into())),
        _ => {
            Err("it must be `normal`, a direction DX,DY,DZ, or the file of a saved surface".into())
        }
    }
}
