//! Geomview's OFF: counts, vertices and faces, as text or as big-endian bytes.

use super::Faces;
use super::records::{Records, Scalar, split_header};
use crate::Result;
use crate::io::read::contents::Contents;
use crate::io::read::text::{self, Lines};

const INTEGER: Scalar = Scalar::Signed(4);

/// The letters before `OFF` in a file's first line, and the rest of that line.
pub(in crate::io::read) fn keyword(line: &str) -> Option<(&str, &str)> {
    let (letters, rest) = line.split_once("OFF")?;
    let mut words = rest.split_ascii_whitespace();
    let is_header = letters.chars().all(|letter| "STCN4n".contains(letter))
        && words.all(|word| word == "BINARY" || word.parse::<usize>().is_ok());
    is_header.then_some((letters, rest.trim_ascii()))
}

pub(in crate::io::read) fn read(bytes: &[u8]) -> Result<Contents> {
    let start = text::decode(&bytes[..bytes.len().min(4096)])?;
    let header = Lines::new(&start).next_filled().and_then(keyword);
    let (letters, rest) = header.unwrap_or_default();
    if letters.contains(['4', 'n']) {
        fail!(Format, "this is {letters}OFF, whose vertices do not have three coordinates");
    }
    if rest == "BINARY" {
        let (_, body) = split_header(bytes, &format!("{letters}OFF"))?;
        let mut records = Records::binary(body, true);
        let mut counts = [0; 3];
        records.read_group(("header", 1), |record| {
            counts.iter_mut().try_for_each(|count| record.length(INTEGER).map(|n| *count = n))
        })?;
        let extras =
            [('N', 3), ('C', 4), ('T', 2)].map(|(c, n)| n * usize::from(letters.contains(c)));
        return mesh(records, [counts[0], counts[1]], Some(extras.iter().sum()));
    }
    let text = text::decode(bytes)?;
    let mut lines = Lines::new(&text);
    // The keyword may be left out, or have the counts on its own line.
    header.and_then(|_| lines.next_filled());
    let counts = if rest.is_empty() { lines.next_filled().unwrap_or_default() } else { rest };
    let mut words = counts.split_ascii_whitespace();
    let counts =
        [text::count(words.next(), "the vertices")?, text::count(words.next(), "the faces")?];
    mesh(Records::text(lines), counts, None)
}

/// In a binary file, each vertex has `extras` more numbers, and each face counts its colours.
fn mesh(mut records: Records, counts: [usize; 2], extras: Option<usize>) -> Result<Contents> {
    let (mut vertices, mut faces) = (Contents::new(3), Faces::default());
    let mut usual = None;
    records.read_group(("vertex", counts[0]), |record| {
        let mut next = || record.number(Scalar::Float);
        vertices.push([next()?, next()?, next()?])?;
        // A face that a wrong count takes for a vertex shows by its length.
        let more = record.skip_line();
        if *usual.get_or_insert(more) != more {
            let number = vertices.count();
            fail!(
                Format,
                "vertex {number} is unlike the first: the header's count of {} may be wrong",
                counts[0]
            );
        }
        (0..extras.unwrap_or(0)).try_for_each(|_| record.skip(Scalar::Float))
    })?;
    records.read_group(("face", counts[1]), |record| {
        for _ in 0..record.length(INTEGER)? {
            faces.corner(record.number(INTEGER)?)?;
        }
        record.skip_line();
        let colours = extras.map_or(Ok(0), |_| record.length(INTEGER))?;
        (0..colours).try_for_each(|_| record.skip(Scalar::Float))?;
        faces.end_face()
    })?;
    records.finish()?;
    faces.on(vertices)
}
