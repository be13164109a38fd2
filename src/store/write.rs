//! Writing JSON, laid out for a person: one key or one control point to a line.

use std::fmt::{self, Debug, Write};

use super::{BASE_NAMES, FIRST_VERSION, FORMAT, TRIM_VERSION};
use crate::basis::Basis;
use crate::{Base, Curve, Result, Surface, host};

const NUMBERS_PER_LINE: usize = 8;
/// Writing a number or a bracket takes about as long as so many multiply-adds.
const PART_WORK: usize = 60;

impl Curve {
    /// The curve as JSON, from which [`Self::from_json`] restores it bit for bit.
    pub fn to_json(&self) -> Result<String> {
        let mut json = Json::begin("curve", FIRST_VERSION)?;
        json.curve(self)?;
        json.end()
    }
}

impl Surface {
    /// The surface as JSON, from which [`Self::from_json`] restores it bit for bit.
    pub fn to_json(&self) -> Result<String> {
        let version = if self.trim().is_empty() { FIRST_VERSION } else { TRIM_VERSION };
        let mut json = Json::begin("surface", version)?;
        for (name, basis) in ["u", "v"].into_iter().zip(self.bases()) {
            json.key(name)?;
            json.open('{')?;
            json.basis(basis)?;
            json.close('}')?;
        }
        let row_length = self.point_count()[1];
        if let Some(weights) = self.given_weights() {
            json.key("weights")?;
            json.lines(weights.chunks(row_length), Json::numbers)?;
        }
        json.key("points")?;
        json.lines(self.points().chunks(3 * row_length), |json, row| {
            json.lines(row.chunks(3), Json::numbers)
        })?;
        if !self.trim().is_empty() {
            json.key("trim")?;
            json.lines(self.trim().iter(), |json, curve| {
                json.open('{')?;
                json.curve(curve)?;
                json.close('}')
            })?;
        }
        json.end()
    }
}

/// A text that reports a lack of memory.
struct Text(String);

impl Write for Text {
    fn write_str(&mut self, part: &str) -> fmt::Result {
        self.0.try_reserve(part.len()).map_err(|_| fmt::Error)?;
        self.0.push_str(part);
        Ok(())
    }
}

/// Values are written with `Debug`, which gives the shortest digits that read back as the same double.
struct Json {
    text: Text,
    depth: usize,
    /// Nothing is inside the innermost bracket yet.
    is_empty: bool,
}

impl Json {
    fn begin(kind: &str, version: u32) -> Result<Self> {
        let mut json = Self { text: Text(String::new()), depth: 0, is_empty: true };
        json.open('{')?;
        json.entry("format", FORMAT)?;
        json.entry("version", version)?;
        json.entry("type", kind)?;
        Ok(json)
    }

    fn end(mut self) -> Result<String> {
        self.close('}')?;
        writeln!(self)?;
        Ok(self.text.0)
    }

    /// What `write!` calls.
    fn write_fmt(&mut self, part: fmt::Arguments) -> Result<()> {
        host::work(PART_WORK)?;
        self.text.write_fmt(part).map_err(|_| {
            error!(Memory, "could not allocate more than {} bytes of JSON", self.text.0.len())
        })
    }

    fn open(&mut self, bracket: char) -> Result<()> {
        (self.depth, self.is_empty) = (self.depth + 1, true);
        write!(self, "{bracket}")
    }

    fn close(&mut self, bracket: char) -> Result<()> {
        (self.depth, self.is_empty) = (self.depth - 1, false);
        let indent = 2 * self.depth;
        write!(self, "\n{:indent$}{bracket}", "")
    }

    fn next_line(&mut self) -> Result<()> {
        let (comma, indent) =
            (if std::mem::take(&mut self.is_empty) { "" } else { "," }, 2 * self.depth);
        write!(self, "{comma}\n{:indent$}", "")
    }

    fn key(&mut self, key: &str) -> Result<()> {
        self.next_line()?;
        write!(self, "\"{key}\": ")
    }

    fn entry(&mut self, key: &str, value: impl Debug) -> Result<()> {
        self.key(key)?;
        write!(self, "{value:?}")
    }

    /// An array with an item on each line.
    fn lines<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.open('[')?;
        for item in items {
            self.next_line()?;
            write(self, item)?;
        }
        self.close(']')
    }

    fn numbers<T: Debug>(&mut self, numbers: &[T]) -> Result<()> {
        if numbers.len() <= NUMBERS_PER_LINE {
            return write!(self, "{numbers:?}");
        }
        self.lines(numbers.chunks(NUMBERS_PER_LINE), |json, line| {
            write!(json, "{:?}", line[0])?;
            line[1..].iter().try_for_each(|number| write!(json, ", {number:?}"))
        })
    }

    fn list(&mut self, key: &str, numbers: &[impl Debug]) -> Result<()> {
        self.key(key)?;
        self.numbers(numbers)
    }

    /// One number if every point has the same, and nothing if that is the default.
    fn per_point<T: Debug + PartialEq>(
        &mut self,
        key: &str,
        values: &[T],
        default: T,
    ) -> Result<()> {
        if values.iter().any(|value| *value != values[0]) {
            self.list(key, values)
        } else if values[0] != default {
            self.entry(key, &values[0])
        } else {
            Ok(())
        }
    }

    fn curve(&mut self, curve: &Curve) -> Result<()> {
        self.basis(curve.as_basis())?;
        self.key("points")?;
        self.lines(curve.points().chunks(curve.dimension()), Self::numbers)
    }

    fn basis(&mut self, basis: &Basis) -> Result<()> {
        if let Some((_, name)) = BASE_NAMES.iter().find(|(base, _)| *base == basis.base()) {
            self.entry("base", name)?;
        }
        if basis.base() != Base::Bezier {
            self.entry("degree", basis.degree())?;
            self.list("knots", &basis.knots()?)?;
        }
        self.per_point("gamma", &basis.gammas()?, 1.0)?;
        self.per_point("mu", &basis.mus()?, 1)?;
        if let Some(refinement) = basis.refinement() {
            self.key("refinement")?;
            write!(
                self,
                r#"{{"alpha": {:?}, "iterations": {}}}"#,
                refinement.alpha, refinement.iterations
            )?;
        }
        let inserted = Some(basis.inserted()).filter(|inserted| !inserted.is_empty());
        for (key, numbers) in [
            ("footpoints", basis.custom_footpoints()),
            ("inserted", inserted),
            ("weights", basis.weights()),
        ] {
            numbers.map_or(Ok(()), |numbers| self.list(key, numbers))?;
        }
        Ok(())
    }
}
