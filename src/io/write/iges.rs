//! Curves as entities 126 and a surface as an entity 128, in IGES 5.3.
//!
//! A file is lines of 80 columns in five sections. Each entity has two lines in the directory, which
//! point to its numbers in the parameter section.

use std::fmt::Display;

use super::border::Border;
use super::job::{Job, unpacked};
use super::kernel::{self, UNCERTAINTY, Wireframe};
use super::sink::{self, Sink};
use super::{Encoded, plane};
use crate::vector::{Vec3, transposed};
use crate::{Curve, Direction, Result, Surface};

const CURVE: u16 = 126;
const SURFACE: u16 = 128;
/// The columns before a line's section and number, and those of them that parameters may fill.
const TEXT_COLUMNS: usize = 72;
const PARAMETER_COLUMNS: usize = 64;
/// A line's number has seven digits.
const MOST_LINES: usize = 9_999_999;
/// So that no string has to be split between lines.
const LONGEST_STRING: usize = 60;

pub(super) fn encode_curves(curves: &[Curve], job: &Job) -> Result<Encoded> {
    let (wireframe, mut file) = (Wireframe::new(curves, job)?, File::new());
    wireframe.edges.iter().try_for_each(|edge| file.curve(edge))?;
    Ok(wireframe.encoded(file.finish(job)?))
}

pub(super) fn encode_surface(surface: &Surface, job: &Job) -> Result<Encoded> {
    kernel::face(surface, job, |bspline| {
        let mut file = File::new();
        file.surface(bspline)?;
        file.finish(job)
    })
}

/// D marks double precision.
fn real(value: f64) -> String {
    sink::real(value, "D")
}

/// A string states its length, so it needs no escapes, but it must be ASCII.
fn string(text: &str) -> String {
    let plain = |c: char| if c.is_ascii() { c } else { '_' };
    let text: String = text.chars().take(LONGEST_STRING).map(plain).collect();
    if text.is_empty() { text } else { format!("{}H{text}", text.len()) }
}

struct Section {
    letter: char,
    sink: Sink,
    lines: usize,
}

impl Section {
    fn new(letter: char) -> Self {
        Self { letter, sink: Sink::default(), lines: 0 }
    }

    fn line(&mut self, text: impl Display) {
        self.lines += 1;
        let (text, letter, number) = (text.to_string(), self.letter, self.lines);
        self.sink.put(format_args!("{text:TEXT_COLUMNS$}{letter}{number:7}\n"));
    }

    /// Fills lines of `width` with `items`, with commas between them and a semicolon after the last.
    /// Each line ends in `tail`.
    fn record(&mut self, items: impl Iterator<Item = String>, width: usize, tail: &str) {
        let (mut items, mut line) = (items.peekable(), String::new());
        while let Some(item) = items.next() {
            if line.len() + item.len() >= width {
                self.line(format_args!("{line:width$}{tail}"));
                line.clear();
            }
            line.extend([&*item, if items.peek().is_some() { "," } else { ";" }]);
        }
        self.line(format_args!("{line:width$}{tail}"));
    }
}

struct File {
    directory: Section,
    parameters: Section,
    /// The largest coordinate.
    reach: f64,
}

impl File {
    fn new() -> Self {
        Self { directory: Section::new('D'), parameters: Section::new('P'), reach: 0.0 }
    }

    fn entity(&mut self, kind: u16, integers: &[usize], reals: impl Iterator<Item = f64>) {
        let (first, owner) = (self.parameters.lines + 1, format!("{:8}", self.directory.lines + 1));
        let integers = [kind.into()].into_iter().chain(integers.iter().copied());
        let items = integers.map(|integer| integer.to_string()).chain(reals.map(real));
        self.parameters.record(items, PARAMETER_COLUMNS, &owner);
        let count = self.parameters.lines + 1 - first;
        // A visible, independent entity, with no transformation, style or label.
        let zeros = |fields: usize| "       0".repeat(fields);
        self.directory.line(format_args!("{kind:8}{first:8}{}00000000", zeros(6)));
        self.directory.line(format_args!(
            "{kind:8}{}{count:8}{}{:24}{}",
            zeros(2),
            zeros(1),
            "",
            zeros(1)
        ));
    }

    fn note_reach(&mut self, coordinates: &[f64]) {
        self.reach = coordinates.iter().fold(self.reach, |reach, x| reach.max(x.abs()));
    }

    fn curve(&mut self, edge: &Curve) -> Result<()> {
        let (values, dimension, normal) = (edge.points(), edge.dimension(), plane::normal(edge));
        self.note_reach(values);
        let is_closed = values.ends_with(&values[..dimension]);
        let [is_planar, is_closed, is_polynomial] =
            [normal.is_some(), is_closed, !edge.is_rational()].map(usize::from);
        let integers =
            [edge.point_count() - 1, edge.degree(), is_planar, is_closed, is_polynomial, 0];
        let reals = (edge.knots()?.into_iter().chain(edge.weights()?))
            .chain(unpacked(values, dimension).flat_map(<[f64; 3]>::from))
            .chain(<[f64; 2]>::from(edge.domain()))
            .chain(<[f64; 3]>::from(normal.unwrap_or(Vec3::zeros())));
        self.entity(CURVE, &integers, reals);
        Ok(())
    }

    /// IGES lists a net with u running fastest.
    fn surface(&mut self, bspline: &Surface) -> Result<()> {
        self.note_reach(bspline.points());
        let ([count_u, count_v], [degree_u, degree_v]) = (bspline.point_count(), bspline.degree());
        let [closed_u, closed_v] = Border::new(bspline)?.is_closed().map(usize::from);
        let is_polynomial = usize::from(!bspline.is_rational());
        let integers =
            [count_u - 1, count_v - 1, degree_u, degree_v, closed_u, closed_v, is_polynomial, 0, 0];
        let reals = (bspline.knots(Direction::U)?.into_iter().chain(bspline.knots(Direction::V)?))
            .chain(transposed(&bspline.weights()?, 1, count_v)?)
            .chain(transposed(bspline.points(), 3, count_v)?)
            .chain(bspline.domain().into_iter().flat_map(<[f64; 2]>::from));
        self.entity(SURFACE, &integers, reals);
        Ok(())
    }

    fn finish(self, job: &Job) -> Result<Vec<u8>> {
        if self.parameters.lines.max(self.directory.lines) > MOST_LINES {
            fail!(
                Limit,
                "IGES holds {MOST_LINES} lines of numbers: raise the tolerance, or write STEP"
            );
        }
        let (mut start, mut global, mut end) =
            (Section::new('S'), Section::new('G'), Section::new('T'));
        let (name, program) =
            (string(&job.title), concat!("proxcurve ", env!("CARGO_PKG_VERSION")));
        start.line(format_args!("Written by {program}"));
        let (flag, unit) = job.unit.names().iges;
        // A fixed date, so that the same input gives the same file.
        let (date, program) = (string("19700101.000000"), string(program));
        let (resolution, reach) = (real(UNCERTAINTY / job.unit.millimetres()), real(self.reach));
        // The two delimiters, the names, the sizes of numbers, the scale, the unit, the line weights, the
        // date, the resolution, the reach, no author or firm, version 5.3, and no drafting standard.
        let fields = [
            "1H,",
            "1H;",
            &name,
            &name,
            &program,
            &program,
            "32",
            "38",
            "6",
            "308",
            "15",
            &name,
            "1.0",
            &flag.to_string(),
            &string(unit),
            "1",
            "1.0",
            &date,
            &resolution,
            &reach,
            "",
            "",
            "11",
            "0",
            &date,
        ];
        global.record(fields.into_iter().map(String::from), TEXT_COLUMNS, "");
        let sections = [start, global, self.directory, self.parameters];
        end.line(
            sections.each_ref().map(|part| format!("{}{:7}", part.letter, part.lines)).concat(),
        );
        let mut whole = Sink::default();
        for section in sections.into_iter().chain([end]) {
            whole.put_bytes(&section.sink.finish()?);
        }
        whole.finish()
    }
}
