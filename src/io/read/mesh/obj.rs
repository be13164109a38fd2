//! Wavefront OBJ: vertices, and faces that count them from 1 or back from the last.

use super::Faces;
use crate::Result;
use crate::io::phrases::quoted;
use crate::io::read::contents::Contents;
use crate::io::read::text::{self, Lines};

pub(in crate::io::read) fn read(text: &str) -> Result<Contents> {
    text::check_point_lines(text, |line| line.starts_with(b"v "))?;
    let (mut vertices, mut faces) = (Contents::new(3), Faces::default());
    let (mut lines, mut polylines) = (Lines::new(text), Faces::default());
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
            statement @ ("f" | "F" | "fo" | "l") => {
                let (faces, least) =
                    if statement == "l" { (&mut polylines, 2) } else { (&mut faces, 3) };
                let before = faces.corners.len();
                for word in words.by_ref() {
                    let index = text::number(word.split('/').next().unwrap_or(word), line)?;
                    faces
                        .corner(index + if index < 0.0 { vertices.count() as f64 } else { -1.0 })?;
                }
                if faces.corners.len() < before + least {
                    fail!(
                        Format,
                        "line {line} has fewer than {least} vertices: is the file cut off?"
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
    // A line through all the vertices gives their order.
    let mut order = polylines.corners;
    order.dedup();
    let count = vertices.count();
    let is_one_line = (count..=count + 1).contains(&order.len());
    if faces.corners.is_empty() && is_one_line && order.iter().all(|&i| (i as usize) < count) {
        vertices.select(order.iter().map(|&i| i as usize))?;
    }
    faces.on(vertices)
}
