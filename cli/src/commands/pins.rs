//! The constraints that `--pin`, `--corner` and `--tangent` ask for.

use clap::ArgMatches;
use proxcurve::Constraint;
use proxcurve::io::Data;

use crate::arguments::{Place, all};
use crate::failure::{Failure, Result};
use crate::places::Places;

#[derive(Default)]
pub(super) struct Pins {
    pub(super) constraints: Vec<Constraint>,
    /// The data point of each.
    pub(super) indices: Vec<usize>,
    /// Each as a message names it.
    names: Vec<String>,
}

impl Pins {
    pub(super) fn new(matches: &ArgMatches, points: &Data) -> Result<Self> {
        let mut pins = Self::default();
        let mut add = |flag: &str, place: Place, constraint: &dyn Fn(usize) -> Constraint| {
            let index =
                find(&place, points).map_err(|why| Failure::Usage(format!("{flag} {why}")))?;
            pins.constraints.push(constraint(index));
            pins.indices.push(index);
            pins.names.push(format!("{flag} at {}", Places(&points.lines).name(index)));
            Result::Ok(())
        };
        for place in all(matches, "pin") {
            add("--pin", place, &|index| Constraint::Point { index })?;
        }
        for place in all(matches, "corner") {
            add("--corner", place, &|index| Constraint::Corner { index })?;
        }
        for (place, tangent) in all(matches, "tangent") {
            add("--tangent", place, &|index| Constraint::Tangent { index, tangent })?;
        }
        Ok(pins)
    }

    /// The library's `error`, with flags in place of its `constraints[i]`.
    pub(super) fn explain(&self, error: proxcurve::Error) -> Failure {
        let mut failure = Failure::from(error);
        let (Failure::Data(message) | Failure::Usage(message)) = &mut failure;
        for (i, name) in self.names.iter().enumerate() {
            let own = format!("constraints[{i}]");
            *message = message.replace(&format!("{own}.tangent"), name).replace(&own, name);
        }
        failure
    }
}

fn find(place: &Place, points: &Data) -> std::result::Result<usize, String> {
    let count = points.point_count();
    match place {
        Place::Index(index) if *index < count => Ok(*index),
        Place::Index(index) => Err(format!("names point {}, but there are {count}", index + 1)),
        Place::Last => Ok(count - 1),
        Place::Nearest(point) if point.len() == points.dimension => {
            let gap = |index| {
                let own = &points.points[index * point.len()..];
                point.iter().zip(own).fold(0.0, |gap: f64, (a, b)| gap.hypot(a - b))
            };
            Ok((0..count).min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0))
        }
        Place::Nearest(point) => {
            Err(format!("has {} coordinates, but the data has {}", point.len(), points.dimension))
        }
    }
}
