//! The Point Cloud Library's PCD: typed fields, as text, as bytes, or compressed field by field.

use super::records::{Records, Scalar, split_header};
use crate::io::phrases::quoted;
use crate::io::read::contents::Contents;
use crate::io::read::text::{self, Lines};
use crate::{MAX_POINTS, Result, memory};

/// LZF makes at most 264 bytes of 3.
const BEST_COMPRESSION: usize = 88;

struct Field {
    /// That of x, y or z.
    axis: Option<usize>,
    scalar: Scalar,
    count: usize,
}

pub(in crate::io::read) fn read(bytes: &[u8]) -> Result<Contents> {
    let (header, body) = split_header(bytes, "DATA")?;
    let words = |key: &str| {
        let lines = Lines::new(&header).map(|(_, line)| line.split_ascii_whitespace());
        let mut found =
            lines.filter_map(|mut words| words.next()?.eq_ignore_ascii_case(key).then_some(words));
        found.next().into_iter().flatten()
    };
    let number = |key: &str| words(key).next().map(|word| text::count(Some(word), key)).transpose();
    let fields = fields(words("FIELDS"), words("TYPE"), words("SIZE"), words("COUNT"))?;
    let (width, height) = (number("WIDTH")?, number("HEIGHT")?.unwrap_or(1));
    let count = match (number("POINTS")?, width.map(|width| width.saturating_mul(height))) {
        (Some(count), Some(area)) if count != area => {
            fail!(Format, "the header counts {count} points, but WIDTH times HEIGHT is {area}")
        }
        (Some(count), _) | (_, Some(count)) => count,
        (None, None) => fail!(Format, "the header has no count of POINTS"),
    };
    let mut contents = match words("DATA").next().unwrap_or_default() {
        "ascii" => rows(Records::text(Lines::after(&header, &text::decode(body)?)), &fields, count),
        "binary" => rows(Records::binary(body, false), &fields, count),
        "binary_compressed" => compressed(body, &fields, count),
        other => fail!(Format, "the header's DATA is {}, which is not known", quoted(other)),
    }?;
    // The image of a depth camera.
    contents.row_length = width.filter(|&width| width > 1 && height > 1);
    Ok(contents)
}

fn fields<'a>(
    names: impl Iterator<Item = &'a str>,
    mut kinds: impl Iterator<Item = &'a str>,
    mut sizes: impl Iterator<Item = &'a str>,
    mut counts: impl Iterator<Item = &'a str>,
) -> Result<Vec<Field>> {
    let mut fields = Vec::new();
    for name in names {
        let scalar = match (kinds.next(), text::count(sizes.next(), "a field's SIZE")?) {
            (Some("F"), 4) => Scalar::Float,
            (Some("F"), 8) => Scalar::Double,
            (Some("I"), size @ (1 | 2 | 4 | 8)) => Scalar::Signed(size),
            (Some("U"), size @ (1 | 2 | 4 | 8)) => Scalar::Unsigned(size),
            _ => fail!(Format, "the field {} has no known TYPE and SIZE", quoted(name)),
        };
        let count = text::count(counts.next().or(Some("1")), "a field's COUNT")?;
        let axis = ["x", "y", "z"].iter().position(|axis| name.eq_ignore_ascii_case(axis));
        memory::push(&mut fields, Field { axis: axis.filter(|_| count == 1), scalar, count })?;
    }
    if !(0..3).all(|axis| fields.iter().any(|field| field.axis == Some(axis))) {
        fail!(Format, "the header's FIELDS lack x, y or z");
    }
    Ok(fields)
}

fn rows(mut records: Records, fields: &[Field], count: usize) -> Result<Contents> {
    let mut contents = Contents::new(3);
    records.read_group(("point", count), |record| {
        let mut point = [0.0; 3];
        for field in fields {
            match field.axis {
                Some(axis) => point[axis] = record.number(field.scalar)?,
                None => (0..field.count).try_for_each(|_| record.skip(field.scalar))?,
            }
        }
        contents.push(point)
    })?;
    records.finish()?;
    Ok(contents)
}

fn compressed(body: &[u8], fields: &[Field], count: usize) -> Result<Contents> {
    let size = |at: usize| Some(u32::from_le_bytes(*body.get(at..)?.first_chunk()?) as usize);
    let packed = size(0).and_then(|length| body.get(8..)?.get(..length));
    let (Some(packed), Some(length)) = (packed, size(4)) else {
        fail!(Format, "the file is cut off within its compressed points");
    };
    let bytes_of =
        |field: &Field| field.scalar.size().saturating_mul(field.count).saturating_mul(count);
    let expected = fields.iter().map(bytes_of).fold(0, usize::saturating_add);
    if length != expected || length > BEST_COMPRESSION.saturating_mul(packed.len()) {
        fail!(
            Format,
            "the header counts {count} points, which is not what the compressed data holds"
        );
    }
    if count > MAX_POINTS {
        fail!(Limit, "the file has {count} points; the limit is {MAX_POINTS}");
    }
    crate::io::read::check_length(length)?;
    let mut bytes = memory::filled(0, length)?;
    if lzf_rust::decompress(packed, &mut bytes).ok() != Some(length) {
        fail!(Format, "the compressed points are damaged");
    }
    let mut contents = Contents { values: memory::filled(0.0, 3 * count)?, ..Contents::new(3) };
    let mut rest = &bytes[..];
    for field in fields {
        let column = rest.split_off(..bytes_of(field)).unwrap_or_default();
        let Some(axis) = field.axis else { continue };
        let values = column.chunks_exact(field.scalar.size());
        for (point, bytes) in contents.values.chunks_exact_mut(3).zip(values) {
            point[axis] = field.scalar.value(bytes, false);
        }
    }
    Ok(contents)
}
