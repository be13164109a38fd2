//! STL: triangles that share no vertices, as text or as bytes.

use super::Welder;
use crate::Result;
use crate::io::phrases::quoted;
use crate::io::read::contents::Contents;
use crate::io::read::text::{self, Lines};

const TITLE_BYTES: usize = 80;
/// A normal, three vertices and a colour.
const FACET_BYTES: usize = 50;

/// The count of facets, and the bytes after it.
fn split(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (count, facets) = bytes.get(TITLE_BYTES..)?.split_first_chunk()?;
    Some((u32::from_le_bytes(*count).into(), facets))
}

/// Only the length tells: a binary file's title may start with `solid` too.
pub(in crate::io::read) fn has_binary_length(bytes: &[u8]) -> bool {
    split(bytes).is_some_and(|(count, facets)| count * FACET_BYTES as u64 == facets.len() as u64)
}

pub(in crate::io::read) fn read(bytes: &[u8]) -> Result<Contents> {
    let start = text::decode(&bytes[..bytes.len().min(TITLE_BYTES + 4 * FACET_BYTES)])?;
    match has_binary_length(bytes) || start.bytes().any(text::is_binary) {
        true => binary(bytes),
        false => ascii(&text::decode(bytes)?),
    }
}

fn binary(bytes: &[u8]) -> Result<Contents> {
    let Some((count, facets)) = split(bytes) else {
        fail!(Format, "the file is cut off within the header of a binary STL");
    };
    let (facets, _) = facets.as_chunks::<FACET_BYTES>();
    let Some((facets, more)) = facets.split_at_checked(count as usize) else {
        fail!(
            Format,
            "the file is cut off: its header counts {count} triangles, and it has {}",
            facets.len()
        );
    };
    if more.as_flattened().iter().any(|&byte| byte != 0) {
        fail!(Format, "the header counts {count} triangles, but the file has {} more", more.len());
    }
    let mut welder = Welder::new();
    for facet in facets {
        let (floats, _) = facet.as_chunks();
        let mut vertex = |first: usize| {
            welder
                .index(std::array::from_fn(|axis| f32::from_le_bytes(floats[first + axis]).into()))
        };
        let corners = [vertex(3)?, vertex(6)?, vertex(9)?];
        welder.triangle(corners)?;
    }
    Ok(welder.contents)
}

/// A file may hold several solids.
fn ascii(text: &str) -> Result<Contents> {
    let (mut welder, mut corners, mut is_ended) = (Welder::new(), Vec::new(), false);
    for (line, text) in Lines::new(text) {
        let mut words = text.split_ascii_whitespace();
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("vertex") && corners.len() < 3 {
                corners.push(welder.index(text::point(&mut words, line)?)?);
            } else if is("endloop") || is("vertex") {
                let Ok(triangle) = <[u32; 3]>::try_from(&corners[..]) else {
                    fail!(Format, "line {line} ends a facet of {} vertices", corners.len());
                };
                if is("vertex") {
                    fail!(Format, "line {line} has a facet's fourth vertex");
                }
                welder.triangle(triangle)?;
                corners.clear();
            } else if is("normal") {
                words.nth(2);
            } else if is("solid") || is("endsolid") || is("color") {
                // A name or a colour follows.
                is_ended = is("endsolid") && corners.is_empty();
                break;
            } else if !["facet", "outer", "loop", "endfacet", "end"].into_iter().any(is) {
                fail!(Format, "line {line} has {}, which is no word of STL", quoted(word));
            }
        }
    }
    if !is_ended {
        fail!(Format, "the file is cut off: it does not end in endsolid");
    }
    Ok(welder.contents)
}
