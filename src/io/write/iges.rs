//! Curves as entities 126, and faces as entities 128 that a 144 may trim, in IGES 5.3.
//!
//! A file is lines of 80 columns in five sections. Each entity has two lines in the directory, which
//! point to its numbers in the parameter section.

use std::fmt::Display;

use super::Encoded;
use super::brep::{Face, Shell, Use};
use super::job::{Job, unpacked};
use super::kernel::{self, UNCERTAINTY, Wireframe};
use super::sink::{self, Sink};
use crate::convert::seams::closed_directions;
use crate::vector::{Vec3, transposed};
use crate::{Curve, Direction, Result, Surface, memory};

const CURVE: u16 = 126;
const SURFACE: u16 = 128;
const COMPOSITE: u16 = 102;
const CURVE_ON_SURFACE: u16 = 142;
const TRIMMED_SURFACE: u16 = 144;
/// The status of an entity that stands alone, that is part of another, and that is so in u and v.
const ALONE: &str = "00000000";
const PART: &str = "00010000";
const PARAMETRIC: &str = "00010500";
/// The columns before a line's section and number, and those of them that parameters may fill.
const TEXT_COLUMNS: usize = 72;
const PARAMETER_COLUMNS: usize = 64;
/// A line's number has seven digits.
const MOST_LINES: usize = 9_999_999;
/// So that no string has to be split between lines.
const LONGEST_STRING: usize = 60;

pub(super) fn encode_curves(curves: &[Curve], job: &Job) -> Result<Encoded> {
    let (wireframe, mut file) = (Wireframe::new(curves, job)?, File::new());
    wireframe.edges.iter().try_for_each(|edge| file.curve(edge, ALONE).map(|_| ()))?;
    Ok(wireframe.encoded(file.finish(job)?))
}

pub(super) fn encode_surface(surface: &Surface, job: &Job) -> Result<Encoded> {
    kernel::shell(surface, job, |shell| {
        let mut file = File::new();
        file.gap = shell.deviation;
        shell.faces.iter().try_for_each(|face| file.face(shell, face))?;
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
        while let Some(item) = items.next().filter(|_| self.sink.check().is_ok()) {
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
    /// How far an edge may be from its face.
    gap: f64,
}

impl File {
    fn new() -> Self {
        Self { directory: Section::new('D'), parameters: Section::new('P'), reach: 0.0, gap: 0.0 }
    }

    /// Gives the pointer to it.
    fn entity(
        &mut self,
        kind: u16,
        status: &str,
        integers: &[usize],
        reals: impl IntoIterator<Item = f64>,
    ) -> usize {
        let (first, owner) = (self.parameters.lines + 1, format!("{:8}", self.directory.lines + 1));
        let integers = [kind.into()].into_iter().chain(integers.iter().copied());
        let items = integers.map(|integer| integer.to_string()).chain(reals.into_iter().map(real));
        self.parameters.record(items, PARAMETER_COLUMNS, &owner);
        let count = self.parameters.lines + 1 - first;
        // A visible entity, with no transformation, style or label.
        let zeros = |fields: usize| "       0".repeat(fields);
        self.directory.line(format_args!("{kind:8}{first:8}{}{status}", zeros(6)));
        self.directory.line(format_args!(
            "{kind:8}{}{count:8}{}{:24}{}",
            zeros(2),
            zeros(1),
            "",
            zeros(1)
        ));
        self.directory.lines - 1
    }

    fn note_reach(&mut self, coordinates: &[f64]) {
        self.reach = coordinates.iter().fold(self.reach, |reach, x| reach.max(x.abs()));
    }

    fn curve(&mut self, edge: &Curve, status: &str) -> Result<usize> {
        let (values, dimension, normal) = (edge.points(), edge.dimension(), edge.plane_normal(0.0));
        if status != PARAMETRIC {
            self.note_reach(values);
        }
        let is_closed = values.ends_with(&values[..dimension]);
        let [is_planar, is_closed, is_polynomial] =
            [normal.is_some(), is_closed, !edge.is_rational()].map(usize::from);
        let integers =
            [edge.point_count() - 1, edge.degree(), is_planar, is_closed, is_polynomial, 0];
        let reals = (edge.knots()?.into_iter().chain(edge.weights()?))
            .chain(unpacked(values, dimension).flat_map(<[f64; 3]>::from))
            .chain(<[f64; 2]>::from(edge.domain()))
            .chain(<[f64; 3]>::from(normal.unwrap_or(Vec3::zeros())));
        Ok(self.entity(CURVE, status, &integers, reals))
    }

    /// IGES lists a net with u running fastest.
    fn surface(&mut self, bspline: &Surface, status: &str) -> Result<usize> {
        self.note_reach(bspline.points());
        let ([count_u, count_v], [degree_u, degree_v]) = (bspline.point_count(), bspline.degree());
        let [closed_u, closed_v] = closed_directions(bspline)?.map(usize::from);
        let is_polynomial = usize::from(!bspline.is_rational());
        let integers =
            [count_u - 1, count_v - 1, degree_u, degree_v, closed_u, closed_v, is_polynomial, 0, 0];
        let reals = (bspline.knots(Direction::U)?.into_iter().chain(bspline.knots(Direction::V)?))
            .chain(transposed(&bspline.weights()?, 1, count_v)?)
            .chain(transposed(bspline.points(), 3, count_v)?)
            .chain(bspline.domain().into_iter().flat_map(<[f64; 2]>::from));
        Ok(self.entity(SURFACE, status, &integers, reals))
    }

    fn face(&mut self, shell: &Shell, face: &Face) -> Result<()> {
        if face.surface.trim().is_empty() && face.plane.is_none() {
            return self.surface(&face.surface, ALONE).map(|_| ());
        }
        // The surface, that the outer loop is given, the number of holes, and the loops.
        let surface = self.surface(&face.surface, PART)?;
        let mut integers = vec![surface, 1, face.loops.len() - 1];
        for uses in &face.loops {
            memory::push(&mut integers, self.bound(shell, surface, uses)?)?;
        }
        self.entity(TRIMMED_SURFACE, ALONE, &integers, []);
        Ok(())
    }

    /// A loop, in u and v and in space.
    fn bound(&mut self, shell: &Shell, surface: usize, uses: &[Use]) -> Result<usize> {
        let paths =
            self.composite(uses.iter().map(|used| (&used.path, used.is_forward)), PARAMETRIC)?;
        // A pole has no curve in space, and the two lists must match. A reader then makes its own.
        let edges = uses.iter().map(|used| (&shell.edges[used.edge].curve, used.is_forward));
        let has_pole = uses.iter().any(|used| shell.edges[used.edge].is_collapsed);
        let edges = if has_pole { 0 } else { self.composite(edges, PART)? };
        // How it was made is not said, and the curve in u and v is the one to trust.
        Ok(self.entity(CURVE_ON_SURFACE, PART, &[0, surface, paths, edges, 1], []))
    }

    /// Curves in a row, each with whether it runs forward.
    fn composite<'a>(
        &mut self,
        curves: impl ExactSizeIterator<Item = (&'a Curve, bool)>,
        status: &str,
    ) -> Result<usize> {
        let mut integers = vec![curves.len()];
        for (curve, is_forward) in curves {
            let mut curve = curve.try_clone()?;
            if !is_forward {
                curve.reverse()?;
            }
            memory::push(&mut integers, self.curve(&curve, status)?)?;
        }
        Ok(self.entity(COMPOSITE, status, &integers, []))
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
        let (resolution, reach) =
            (real((UNCERTAINTY / job.unit.millimetres()).max(self.gap)), real(self.reach));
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
