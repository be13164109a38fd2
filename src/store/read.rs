//! Reading JSON. Every value goes through the same checks as one that a caller passes in.

use std::io;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::screen::{Excess, LONGEST_VALUE, first_excess};
use super::values::{List, Number, Object, PerPoint, Point, Whole};
use super::{BASE_NAMES, FORMAT, TRIM_VERSION, VERSION};
use crate::basis::{Axis, Basis};
use crate::surface::for_both;
use crate::trim::check_loop_count;
use crate::{Base, Curve, Error, ErrorKind, Result, Surface, check, host, memory};

/// The most bytes of JSON that are read. The longest text that is written is shorter.
pub const MAX_JSON_LENGTH: usize = 2_000_000_000;

/// What every version has, read first so that a newer file is refused for its version and not its keys.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: Whole,
    r#type: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredCurve {
    #[serde(rename = "format")]
    _format: String,
    #[serde(rename = "version")]
    _version: Whole,
    #[serde(rename = "type")]
    _type: String,
    base: Option<String>,
    degree: Option<Whole>,
    knots: Option<List<Number>>,
    gamma: Option<PerPoint<Number>>,
    mu: Option<PerPoint<Whole>>,
    refinement: Option<Object<StoredRefinement>>,
    footpoints: Option<List<Number>>,
    inserted: Option<List<Number>>,
    weights: Option<List<Number>>,
    points: List<Point>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRefinement {
    alpha: Number,
    iterations: Whole,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredSurface {
    #[serde(rename = "format")]
    _format: String,
    version: Whole,
    #[serde(rename = "type")]
    _type: String,
    u: Option<Object<StoredAxis>>,
    v: Option<Object<StoredAxis>>,
    weights: Option<List<List<Number>>>,
    points: List<List<Point>>,
    trim: Option<List<Object<StoredLoop>>>,
}

/// A plain curve.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredLoop {
    base: Option<String>,
    degree: Option<Whole>,
    knots: Option<List<Number>>,
    weights: Option<List<Number>>,
    points: List<Point>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredAxis {
    base: Option<String>,
    degree: Option<Whole>,
    knots: Option<List<Number>>,
    gamma: Option<Number>,
    mu: Option<Whole>,
}

impl Curve {
    /// The curve that [`Self::to_json`] or a person wrote, in UTF-8.
    ///
    /// Any fault in the text is [`Format`](ErrorKind::Format), or [`Limit`](ErrorKind::Limit) for a size.
    pub fn from_json(text: impl AsRef<[u8]>) -> Result<Self> {
        parse::<StoredCurve>(text.as_ref(), "curve")?.build().map_err(stored_fault)
    }
}

impl Surface {
    /// The surface that [`Self::to_json`] or a person wrote, in UTF-8. It fails as [`Curve::from_json`] does.
    pub fn from_json(text: impl AsRef<[u8]>) -> Result<Self> {
        parse::<StoredSurface>(text.as_ref(), "surface")?.build().map_err(stored_fault)
    }
}

/// A value that would be a bad argument is, in a file, a bad file.
fn stored_fault(error: Error) -> Error {
    let kind = match error.kind() {
        kind @ (ErrorKind::Limit | ErrorKind::Memory | ErrorKind::Cancelled) => kind,
        _ => ErrorKind::Format,
    };
    Error::new(kind, error.index(), format_args!("in the JSON: {error}"))
}

fn parse<T: DeserializeOwned>(bytes: &[u8], kind: &str) -> Result<T> {
    let text = decode(bytes)?;
    match first_excess(text) {
        Some(Excess::Value(at)) => fail!(
            Limit,
            "the JSON has a long string or number at byte {at}; the limit is {LONGEST_VALUE} bytes"
        ),
        // No key takes such a nest, so the parser names the first that is given one.
        Some(Excess::Nesting(end)) => return object(&text[..end]),
        None => {}
    }
    let header: Header = host::stage(0.4, || object(text))?;
    if header.format != FORMAT {
        fail!(Format, "the JSON's format is \"{:.40}\", not \"{FORMAT}\"", header.format);
    }
    match header.version.0 {
        0 => fail!(Format, "the JSON's version is 0; versions start at 1"),
        1..=VERSION => {}
        newer => fail!(
            Format,
            "the JSON has version {newer}, and this library reads up to version {VERSION}; use a newer proxcurve"
        ),
    }
    match header.r#type {
        Some(stored) if stored == kind => object(text),
        Some(stored) => fail!(Format, "the JSON's type is \"{stored:.40}\", not \"{kind}\""),
        None => fail!(Format, "the JSON lacks \"type\": \"{kind}\""),
    }
}

pub(crate) fn check_length(length: usize) -> Result<()> {
    if length > MAX_JSON_LENGTH {
        fail!(Limit, "the JSON's length is {length} bytes; the limit is {MAX_JSON_LENGTH}");
    }
    Ok(())
}

/// Without a byte order mark, or the terminator that a C caller may have counted.
fn decode(bytes: &[u8]) -> Result<&str> {
    check_length(bytes.len())?;
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, b'{', ..] | [b'{', 0, ..] = bytes {
        fail!(Format, "the JSON is in UTF-16; save it as UTF-8");
    }
    let text = str::from_utf8(bytes).map_err(|fault| {
        error!(Format, "the JSON is not UTF-8 from byte {} on", fault.valid_up_to())
    })?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
    if text.trim_ascii_start().is_empty() {
        fail!(Format, "the JSON is empty");
    }
    Ok(text)
}

/// A text as the parser takes it in, which ends early if the host cancels.
struct Paced<'a> {
    rest: &'a [u8],
    length: usize,
    pace: host::Pace,
}

impl io::Read for Paced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.pace.reached(1.0 - self.rest.len() as f64 / self.length as f64);
        host::work(8 * buffer.len()).map_or(Ok(0), |()| self.rest.read(buffer))
    }
}

fn object<T: DeserializeOwned>(text: &str) -> Result<T> {
    // The parser calls a number that the text ends in the middle of a syntax error.
    let ends_in_number = text.starts_with('{') && text.ends_with(['-', '+', '.', 'e', 'E']);
    let source = Paced { rest: text.as_bytes(), length: text.len(), pace: host::Pace::start() };
    let parsed = serde_json::from_reader(io::BufReader::new(source));
    host::work(0)?;
    match parsed {
        Ok(Object(stored)) => Ok(stored),
        Err(fault) if fault.is_eof() || (fault.is_syntax() && ends_in_number) => {
            fail!(Format, "the JSON is cut off at line {}, column {}", fault.line(), fault.column())
        }
        Err(fault) => {
            // The place comes first, since a long list of keys may not fit a C caller's message.
            let (line, column, what) = (fault.line(), fault.column(), fault.to_string());
            let what = what.rsplit_once(" at line ").map_or(&what[..], |(what, _)| what);
            fail!(Format, "in the JSON at line {line}, column {column}: {what:.200}")
        }
    }
}

fn stored_basis(
    point_count: usize,
    base: Option<String>,
    degree: Option<Whole>,
    knots: Option<List<Number>>,
) -> Result<Basis> {
    let base = match base {
        None => Base::Bezier,
        Some(name) => match BASE_NAMES.iter().find(|(_, known)| *known == name) {
            Some(&(base, _)) => base,
            None => fail!(
                Format,
                "base is \"{name:.40}\"; it must be one of {:?}",
                BASE_NAMES.map(|(_, name)| name)
            ),
        },
    };
    let (degree, knots) =
        (degree.map(|degree| degree.0 as usize), knots.map(List::numbers).transpose()?);
    Axis { base, point_count, degree, knots: knots.as_deref() }.to_basis()
}

/// Appends the coordinates of `points`, which `name` gives an index's name for.
fn pack(
    points: &[Point],
    dimension: usize,
    packed: &mut Vec<f64>,
    name: impl Fn(usize) -> String,
) -> Result<()> {
    memory::reserve(packed, points.len() * dimension)?;
    for (index, point) in points.iter().enumerate() {
        if point.dimension != dimension {
            fail!(Format at packed.len() / dimension, "{} has {} coordinates, not {dimension}", name(index), point.dimension);
        }
        memory::extend(packed, &point.coordinates[..dimension])?;
    }
    Ok(())
}

impl StoredCurve {
    fn build(self) -> Result<Curve> {
        let (stored, mut points) = (self.points.0?, Vec::new());
        let dimension = stored.first().map_or(1, |point| point.dimension);
        pack(&stored, dimension, &mut points, |index| format!("points[{index}]"))?;
        let count = check::points("points", &points, dimension)?;
        let mut basis = stored_basis(count, self.base, self.degree, self.knots)?;
        if let Some(inserted) =
            self.inserted.map(List::numbers).transpose()?.filter(|list| !list.is_empty())
        {
            if basis.base() != Base::Bezier {
                fail!(Format, "inserted points need a Bézier base");
            }
            basis = Basis::bezier_with_inserted(count, &inserted)
                .map_err(|error| error.within("inserted"))?;
        }
        match self.gamma {
            Some(PerPoint::All(gamma)) => basis.set_gamma(gamma.0)?,
            Some(PerPoint::Each(gammas)) => basis.set_gammas(&gammas.numbers()?)?,
            None => {}
        }
        match self.mu {
            Some(PerPoint::All(mu)) => basis.set_mu(mu.0)?,
            Some(PerPoint::Each(mus)) => {
                basis.set_mus(&memory::collected(mus.0?.iter().map(|mu| mu.0))?)?
            }
            None => {}
        }
        if let Some(Object(StoredRefinement { alpha, iterations })) = self.refinement {
            basis.set_refinement(alpha.0, iterations.0)?;
        }
        basis.set_footpoints(self.footpoints.map(List::numbers).transpose()?.as_deref())?;
        basis.set_weights(self.weights.map(List::numbers).transpose()?.as_deref())?;
        Curve::from_basis(basis, points, dimension)
    }
}

impl StoredSurface {
    fn build(self) -> Result<Surface> {
        let (rows, mut points) = (rows_of("points", self.points, None)?, Vec::new());
        let counts = [rows.len(), rows.first().map_or(0, Vec::len)];
        for (i, row) in rows.iter().enumerate() {
            pack(row, 3, &mut points, |j| format!("points[{i}][{j}]"))?;
        }
        check::points("points", &points, 3)?;
        let mut axes = [self.u, self.v];
        let bases = for_both(|axis| {
            let stored = axes[axis].take().map_or_else(StoredAxis::default, |object| object.0);
            let mut basis = stored_basis(counts[axis], stored.base, stored.degree, stored.knots)?;
            basis.set_gamma(stored.gamma.map_or(1.0, |gamma| gamma.0))?;
            basis.set_mu(stored.mu.map_or(1, |mu| mu.0))?;
            Ok(basis)
        })?;
        let mut surface = Surface::from_bases(bases, points)?;
        if let Some(weights) = self.weights {
            let rows = rows_of("weights", weights, Some(counts[1]))?;
            surface.set_weights(Some(&memory::collected(
                rows.iter().flatten().map(|weight| weight.0),
            )?))?;
        }
        if let Some(trim) = self.trim {
            if self.version.0 < TRIM_VERSION {
                fail!(
                    Format,
                    "trim needs version {TRIM_VERSION}, and the version is {}",
                    self.version.0
                );
            }
            let stored = trim.0?;
            check_loop_count(stored.len())?;
            let loops = stored.into_iter().enumerate().map(|(index, stored)| {
                stored.0.build().map_err(|error| error.within(format_args!("trim[{index}]")))
            });
            surface
                .set_trim(&memory::try_collected(loops)?)
                .map_err(|error| error.within("trim"))?;
        }
        Ok(surface)
    }
}

impl StoredLoop {
    fn build(self) -> Result<Curve> {
        let mut points = Vec::new();
        pack(&self.points.0?, 2, &mut points, |index| format!("points[{index}]"))?;
        let count = check::points("points", &points, 2)?;
        let mut basis = stored_basis(count, self.base, self.degree, self.knots)?;
        basis.set_weights(self.weights.map(List::numbers).transpose()?.as_deref())?;
        Curve::from_basis(basis, points, 2)
    }
}

/// Rows that all have `length` items, or as many as the first.
fn rows_of<T>(name: &str, rows: List<List<T>>, mut length: Option<usize>) -> Result<Vec<Vec<T>>> {
    let mut checked = Vec::new();
    for (index, row) in rows.0?.into_iter().enumerate() {
        let row = row.0?;
        let length = *length.get_or_insert(row.len());
        if row.len() != length {
            fail!(Format at index, "row {index} of {name} has {} items, and the first row of points has {length}", row.len());
        }
        memory::push(&mut checked, row)?;
    }
    Ok(checked)
}
