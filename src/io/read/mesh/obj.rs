//! Wavefront OBJ: vertices, and faces that count them from 1 or back from the last.

use super::Faces;
use crate::Result;
use crate::io::phrases::quoted;
use crate::io::read::contents::Contents;
use crate::io::read::text::{self, Lines};

pub(in crate::io::read) fn read(text: &str) -> Result<Contents> {
    let (mut vertices, mut faces) = (Contents::new(3), Faces::default());
    let mut lines = Lines::new(text);
    while let Some(first) = lines.next_filled() {
        let line = lines.number;
        // A backslash joins the next line. It also ends the name of a folder.
        let is_joined = |text: &&str| text.ends_with('\\') && first.starts_with(['v', 'f', 'l']);
        let parts = std::iter::successors(Some(first), |last| {
            Some(*last).filter(is_joined).and_then(|_| lines.next_filled())
        });
        let mut words = parts.flat_map(|part| part.trim_end_matches('\\').split_ascii_whitespace());
        match words.next().unwrap_or_default() {
            "v" | "V" => vertices.push(text::point(&mut words, line)?)?,
            "f" | "F" | "fo" => {
                let before = faces.corners.len();
                for word in words.by_ref() {
                    let index = text::number(word.split('/').next().unwrap_or(word), line)?;
                    faces
                        .corner(index + if index < 0.0 { vertices.count() as f64 } else { -1.0 })?;
                }
                if faces.corners.len() < before + 3 {
                    fail!(
                        Format,
                        "line {line} has a face of fewer than 3 vertices: is the file cut off?"
                    );
                }
                faces.end_face()?;
            }
            "curv" | "surf" => fail!(
                Format,
                "line {line} starts a free-form shape, whose vertices do not lie on it: export polygons"
            ),
            word if !word.starts_with(char::is_alphabetic) => {
                fail!(Format, "line {line} has {}, which is no statement of OBJ", quoted(word))
            }
            _ => {}
        }
        words.for_each(drop);
    }
    faces.on(vertices)
}
