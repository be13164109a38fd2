//! Each curve as one SPLINE or LWPOLYLINE in a DXF file of AutoCAD 2000, the version that most programs read.
//!
//! Beside the spline stand the tables, blocks and dictionaries without which AutoCAD refuses a file.

use std::fmt::Display;

use super::Encoded;
use super::contours::Contours;
use super::job::{FINEST, Job, Shape, diagonal, unpacked};
use super::kernel::Wireframe;
use super::options::CUBIC;
use super::sink::Sink;
use crate::convert::boxes::Aabb;
use crate::io::Format;
use crate::io::units::StepUnit;
use crate::vector::length;
use crate::{Curve, Exported, Result, Segment, memory};

/// Without a tolerance, a cubic stays within this fraction of the size. The usual fraction would take
/// three times the control points.
const CUBIC_TOLERANCE: f64 = 1e-5;
/// The number of knots is a 16-bit integer.
const MAX_KNOTS: usize = i16::MAX as usize;
const MAX_STRING_BYTES: usize = 255;
const SPACES: [&str; 2] = ["*Model_Space", "*Paper_Space"];
/// More handles than all but the splines take.
const OTHER_HANDLES: usize = 0xFF;
/// Readers round knots and control points to the tolerances in the file, and merge those that are
/// closer. So each is this fraction of their range, or of the least step if that needs less.
const RESOLUTION: f64 = 1e-13;
const FRACTION_OF_STEP: f64 = 1e-3;

/// The bits of a spline's group 70. That for a closed spline is never set: LibreCAD would wrap the
/// control points round, and draw another curve than the clamped one.
const RATIONAL: u8 = 4;
const PLANAR: u8 = 8;

pub(super) fn encode(curves: &[Curve], job: &Job) -> Result<Encoded> {
    if job.options.arcs {
        let contours = Contours::new(curves, 1.0, job)?;
        let entities = |file: &mut File, owner| {
            contours.all.iter().for_each(|contour| file.polyline(contour, owner));
            Ok(())
        };
        return Ok(contours.encoded(drawing(curves, job, entities)?));
    }
    let mut splines = Wireframe { chains: curves.len(), ..Wireframe::default() };
    for curve in curves {
        let Exported { bspline, deviation, .. } = export(curve, job)?;
        splines.deviation = splines.deviation.max(deviation);
        memory::push(&mut splines.edges, bspline)?;
    }
    let entities =
        |file: &mut File, owner| splines.edges.iter().try_for_each(|edge| file.spline(edge, owner));
    Ok(splines.encoded(drawing(&splines.edges, job, entities)?))
}

/// The file round one entity for each of the `curves`.
fn drawing(
    curves: &[Curve],
    job: &Job,
    entities: impl FnOnce(&mut File, u32) -> Result<()>,
) -> Result<Vec<u8>> {
    let extent = Aabb::around(Shape::Curves(curves).control_points());
    let mut file = File::default();
    file.header(job, extent, OTHER_HANDLES + curves.len());
    file.section("CLASSES", |_| {});
    let spaces = file.section("TABLES", |file| file.tables(extent));
    file.section("BLOCKS", |file| file.blocks(spaces));
    file.section("ENTITIES", |file| entities(file, spaces[0]))?;
    file.section("OBJECTS", File::dictionaries);
    file.group(0, "EOF");
    file.sink.finish()
}

fn export(curve: &Curve, job: &Job) -> Result<Exported<Curve>> {
    let (mut options, degree) = (job.bspline_options()?, job.options.highest_degree(Format::Dxf));
    options.max_degree = Some(degree);
    if options.tolerance.is_none() {
        let fraction = if degree <= CUBIC { CUBIC_TOLERANCE } else { FINEST };
        options.tolerance =
            Shape::Curves(std::slice::from_ref(curve)).fraction_of_size(fraction)?;
    }
    curve.to_bspline(None, &options)
}

/// A power of ten that tells apart values which take these `steps` over this `range`.
fn resolution(range: f64, steps: impl Iterator<Item = f64>) -> f64 {
    let least = steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min);
    let exponent = (RESOLUTION * range).min(FRACTION_OF_STEP * least).max(1e-300).log10().floor();
    format!("1e{exponent}").parse().unwrap_or(RESOLUTION)
}

#[derive(Default)]
struct File {
    sink: Sink,
    last_handle: u32,
}

impl File {
    fn group(&mut self, code: u16, value: impl Display) {
        self.sink.put(format_args!("{code:>3}\n{value}\n"));
    }

    fn groups(&mut self, groups: &[(u16, &str)]) {
        groups.iter().for_each(|&(code, value)| self.group(code, value));
    }

    fn real(&mut self, code: u16, value: f64) {
        self.group(code, format_args!("{value:?}"));
    }

    fn point(&mut self, code: u16, coordinates: &[f64]) {
        (code..).step_by(10).zip(coordinates).for_each(|(code, &value)| self.real(code, value));
    }

    fn section<T>(&mut self, name: &str, content: impl FnOnce(&mut Self) -> T) -> T {
        self.groups(&[(0, "SECTION"), (2, name)]);
        let result = content(self);
        self.group(0, "ENDSEC");
        result
    }

    /// Writes a new handle under `code`, then the owner's, and returns the new one.
    fn handle(&mut self, code: u16, owner: u32) -> u32 {
        self.last_handle += 1;
        self.group(code, format!("{:X}", self.last_handle));
        self.group(330, format_args!("{owner:X}"));
        self.last_handle
    }

    fn header(&mut self, job: &Job, extent: Aabb, last_handle: usize) {
        self.section("HEADER", |file| {
            file.groups(&[(9, "$ACADVER"), (1, "AC1015"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]);
            for (name, corner) in [("$EXTMIN", extent.low), ("$EXTMAX", extent.high)] {
                file.group(9, name);
                file.point(10, corner.as_slice());
            }
            let seed = format!("{:X}", last_handle + 1);
            file.groups(&[(9, "$HANDSEED"), (5, &seed), (9, "$MEASUREMENT")]);
            file.group(70, u8::from(matches!(job.unit.names().step, StepUnit::Metric(_))));
            file.group(9, "$INSUNITS");
            file.group(70, job.unit.names().dxf);
            file.groups(&[(9, "$PROJECTNAME"), (1, &escaped(&job.title))]);
        });
    }

    /// Writes a table whose entries differ only in name, and returns their handles.
    fn table<const N: usize>(
        &mut self,
        (kind, class): (&str, &str),
        names: [&str; N],
        entry: impl Fn(&mut Self),
    ) -> [u32; N] {
        self.groups(&[(0, "TABLE"), (2, kind)]);
        let table = self.handle(5, 0);
        self.group(100, "AcDbSymbolTable");
        self.group(70, N);
        // In a dimension style, group 5 has another meaning.
        let handle_code = if kind == "DIMSTYLE" { 105 } else { 5 };
        if kind == "DIMSTYLE" {
            self.group(100, "AcDbDimStyleTable");
        }
        let handles = names.map(|name| {
            self.group(0, kind);
            let handle = self.handle(handle_code, table);
            let class = format!("AcDb{class}TableRecord");
            self.groups(&[(100, "AcDbSymbolTableRecord"), (100, &class), (2, name)]);
            entry(self);
            handle
        });
        self.group(0, "ENDTAB");
        handles
    }

    /// Returns the handles of the model space and the paper space.
    fn tables(&mut self, extent: Aabb) -> [u32; 2] {
        let no_flags = |file: &mut Self| file.group(70, 0);
        self.table(("VPORT", "Viewport"), ["*Active"], |file| file.view(extent));
        self.table(("LTYPE", "Linetype"), ["ByBlock", "ByLayer", "Continuous"], |file| {
            file.groups(&[(70, "0"), (3, ""), (72, "65"), (73, "0"), (40, "0.0")]);
        });
        self.table(("LAYER", "Layer"), ["0"], |file| {
            file.groups(&[(70, "0"), (62, "7"), (6, "Continuous"), (370, "-3"), (390, "0")]);
        });
        self.table(("STYLE", "TextStyle"), ["Standard"], |file| {
            file.groups(&[(70, "0"), (40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0")]);
            file.groups(&[(42, "2.5"), (3, "txt"), (4, "")]);
        });
        self.table(("VIEW", "View"), [], no_flags);
        self.table(("UCS", "UCS"), [], no_flags);
        self.table(("APPID", "RegApp"), ["ACAD"], no_flags);
        self.table(("DIMSTYLE", "DimStyle"), ["Standard"], no_flags);
        self.table(("BLOCK_RECORD", "Block"), SPACES, |_| {})
    }

    /// A view from above in which the drawing opens with the whole curve in sight.
    fn view(&mut self, extent: Aabb) {
        self.group(70, 0);
        self.point(10, &[0.0, 0.0]);
        self.point(11, &[1.0, 1.0]);
        self.point(12, &[0, 1].map(|axis| extent.low[axis].midpoint(extent.high[axis])));
        self.point(16, &[0.0, 0.0, 1.0]);
        self.point(17, &[0.0; 3]);
        let (_, size) = extent.origin_and_size();
        self.real(40, if size > 0.0 { 1.1 * size } else { 1.0 });
        self.real(41, 1.0);
    }

    fn entity(&mut self, kind: &str, class: &str, owner: u32) {
        self.group(0, kind);
        self.handle(5, owner);
        self.groups(&[(100, "AcDbEntity"), (8, "0"), (100, class)]);
    }

    fn blocks(&mut self, spaces: [u32; 2]) {
        for (name, record) in SPACES.into_iter().zip(spaces) {
            self.entity("BLOCK", "AcDbBlockBegin", record);
            self.groups(&[(2, name), (70, "0")]);
            self.point(10, &[0.0; 3]);
            self.groups(&[(3, name), (1, "")]);
            self.entity("ENDBLK", "AcDbBlockEnd", record);
        }
    }

    fn spline(&mut self, bspline: &Curve, owner: u32) -> Result<()> {
        let (knots, points) = (bspline.knots()?, unpacked(bspline.points(), bspline.dimension()));
        if knots.len() > MAX_KNOTS {
            fail!(
                Limit,
                "the spline has {} knots, and DXF holds {MAX_KNOTS}: raise the tolerance, or write STEP",
                knots.len()
            );
        }
        let normal = bspline.plane_normal(0.0);
        self.entity("SPLINE", "AcDbSpline", owner);
        if let Some(normal) = normal {
            self.point(210, normal.as_slice());
        }
        let flags = [(bspline.is_rational(), RATIONAL), (normal.is_some(), PLANAR)];
        self.group(70, flags.iter().map(|&(is_set, bit)| u8::from(is_set) * bit).sum::<u8>());
        self.group(71, bspline.degree());
        self.group(72, knots.len());
        self.group(73, bspline.point_count());
        self.group(74, 0);
        let steps = knots.windows(2).map(|pair| pair[1] - pair[0]);
        self.real(42, resolution(knots[knots.len() - 1] - knots[0], steps));
        let legs = points.clone().zip(points.clone().skip(1)).map(|(a, b)| length(b - a));
        self.real(43, resolution(diagonal(points.clone()), legs));
        knots.iter().for_each(|&knot| self.real(40, knot));
        for (point, weight) in points.zip(bspline.weights()?) {
            self.point(10, point.as_slice());
            if bspline.is_rational() {
                self.real(41, weight);
            }
        }
        Ok(())
    }

    fn polyline(&mut self, segments: &[Segment], owner: u32) {
        let (start, end) = (segments[0].start, segments[segments.len() - 1].end);
        self.entity("LWPOLYLINE", "AcDbPolyline", owner);
        self.group(90, segments.len() + usize::from(start != end));
        self.group(70, u8::from(start == end));
        self.real(38, start[2]);
        for segment in segments {
            self.point(10, &segment.start[..2]);
            self.real(42, segment.bulge);
        }
        if start != end {
            self.point(10, &end[..2]);
        }
    }

    fn dictionaries(&mut self) {
        self.group(0, "DICTIONARY");
        let root = self.handle(5, 0);
        self.groups(&[(100, "AcDbDictionary"), (281, "1"), (3, "ACAD_GROUP")]);
        self.group(350, format_args!("{:X}", root + 1));
        self.group(0, "DICTIONARY");
        self.handle(5, root);
        self.groups(&[(100, "AcDbDictionary"), (281, "1")]);
    }
}

/// `text` in ASCII. A caret and a backslash start escapes, so they are escaped too.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        let piece: String = match c {
            ' '..='~' if c != '^' && c != '\\' => c.into(),
            _ => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\U+{unit:04X}")).collect(),
        };
        if escaped.len() + piece.len() > MAX_STRING_BYTES {
            break;
        }
        escaped += &piece;
    }
    escaped
}
