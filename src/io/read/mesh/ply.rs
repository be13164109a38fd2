//! Stanford's PLY: elements with typed properties, of which vertices and faces are kept.

use ply_rs_bw::parser::Parser;
use ply_rs_bw::ply::{DefaultElement, ElementDef, Encoding, Header, PropertyType, ScalarType};

use super::Faces;
use super::records::{Records, Scalar, split_header};
use crate::Result;
use crate::io::phrases::quoted;
use crate::io::read::contents::Contents;
use crate::io::read::text::{self, Lines};

/// What is made of a property.
#[derive(Clone, Copy)]
enum Role {
    Coordinate(usize),
    Face,
    /// Triangles that each add one vertex; -1 starts another strip.
    Strips,
    Unused,
}

pub(in crate::io::read) fn read(bytes: &[u8]) -> Result<Contents> {
    let (header_text, body) = split_header(bytes, "end_header")?;
    let (header, text) = (header(&header_text)?, std::cell::OnceCell::new());
    let mut records = match header.encoding {
        Encoding::Ascii => {
            let decoded = text::decode(body)?;
            Records::text(Lines::after(&header_text, text.get_or_init(|| decoded)))
        }
        encoding => Records::binary(body, encoding == Encoding::BinaryBigEndian),
    };
    let (mut vertices, mut faces) = (Contents::new(3), Faces::default());
    for element in header.elements.values().filter(|element| !element.properties.is_empty()) {
        let properties = properties(element)?;
        let has_point = properties.iter().any(|p| matches!(p.0, Role::Coordinate(_)));
        records.read_group((&element.name, element.count), |record| {
            let mut point = [0.0; 3];
            for &(role, length, scalar) in &properties {
                let mut strip = Strip::default();
                for _ in 0..length.map_or(Ok(1), |length| record.length(length))? {
                    match role {
                        Role::Coordinate(axis) => point[axis] = record.number(scalar)?,
                        Role::Face => faces.corner(record.number(scalar)?)?,
                        Role::Strips => strip.add(record.number(scalar)?, &mut faces)?,
                        Role::Unused => record.skip(scalar)?,
                    }
                }
                if let Role::Face = role {
                    faces.end_face()?;
                }
            }
            if has_point { vertices.push(point) } else { Ok(()) }
        })?;
    }
    records.finish()?;
    faces.on(vertices)
}

fn header(text: &str) -> Result<Header> {
    // The crate's grammar has no empty lines, nor names such as CloudCompare's `scalar_C2M[<5]`.
    let plain = |line: &str| match line.starts_with("property") {
        true => line.replace(|c: char| !c.is_ascii_alphanumeric() && !c.is_ascii_whitespace(), "_"),
        false => line.into(),
    };
    let lines = Lines::new(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
    let text: String = lines.map(|line| plain(line) + "\n").collect();
    Parser::<DefaultElement>::new().read_ply_header(&mut text.as_bytes()).map_err(|error| {
        let line = error.line().and_then(|number| text.lines().nth(number.checked_sub(1)?));
        let cause = line.map_or_else(|| quoted(&error.to_string()), quoted);
        error!(Format, "the PLY header cannot be read at {cause}")
    })
}

/// For each property its role, the type of its length if it is a list, and the type of its values.
fn properties(element: &ElementDef) -> Result<Vec<(Role, Option<Scalar>, Scalar)>> {
    let kind = element.name.to_ascii_lowercase();
    let each = element.properties.values().map(|property| {
        let (length, scalar) = match &property.data_type {
            PropertyType::Scalar(value) => (None, scalar(value)),
            PropertyType::List(length, value) => (Some(scalar(length)), scalar(value)),
        };
        let role = match (&*kind, &*property.name.to_ascii_lowercase(), length) {
            ("vertex", "x", None) => Role::Coordinate(0),
            ("vertex", "y", None) => Role::Coordinate(1),
            ("vertex", "z", None) => Role::Coordinate(2),
            ("face", "vertex_indices" | "vertex_index", Some(_)) => Role::Face,
            ("tristrips", "vertex_indices" | "vertex_index", Some(_)) => Role::Strips,
            _ => Role::Unused,
        };
        (role, length, scalar)
    });
    let properties: Vec<_> = each.collect();
    let used = properties.iter().filter(|property| !matches!(property.0, Role::Unused)).count();
    match &*kind {
        "vertex" if used < 2 => fail!(Format, "the PLY header gives a vertex no x, y and z"),
        "face" if used == 0 && element.count > 0 => {
            fail!(Format, "the PLY header gives a face no list vertex_indices")
        }
        _ => Ok(properties),
    }
}

fn scalar(kind: &ScalarType) -> Scalar {
    match kind {
        ScalarType::Char => Scalar::Signed(1),
        ScalarType::UChar => Scalar::Unsigned(1),
        ScalarType::Short => Scalar::Signed(2),
        ScalarType::UShort => Scalar::Unsigned(2),
        ScalarType::Int => Scalar::Signed(4),
        ScalarType::UInt => Scalar::Unsigned(4),
        ScalarType::Float => Scalar::Float,
        ScalarType::Double => Scalar::Double,
    }
}

#[derive(Default)]
struct Strip {
    /// Each new vertex replaces one of them in turn, which keeps the triangles turning the same way.
    edge: [f64; 2],
    length: usize,
}

impl Strip {
    fn add(&mut self, index: f64, faces: &mut Faces) -> Result<()> {
        if index == -1.0 {
            self.length = 0;
            return Ok(());
        }
        if self.length >= 2 {
            [self.edge[0], self.edge[1], index].into_iter().try_for_each(|i| faces.corner(i))?;
            faces.end_face()?;
        }
        self.edge[self.length % 2] = index;
        self.length += 1;
        Ok(())
    }
}
