//! Finds what the parser must not be given. It keeps strings, long numbers and open brackets in
//! buffers of its own, and would abort the host if one of those could not grow.

use crate::host;

/// The most bytes in a string, and digits in a row, that are sure to be read. No double needs more.
pub(super) const LONGEST_VALUE: usize = 2000;
/// The format itself nests 5 deep.
const DEEPEST: isize = 2000;

/// Something too large, and how many bytes of the text come before it or show it.
pub(crate) enum Excess {
    Value(usize),
    Nesting(usize),
}

/// Between strings it looks at whole chunks, which takes a small fraction of the time of parsing. So what
/// it lets pass may be twice as large as the limits.
pub(crate) fn first_excess(text: &str) -> Option<Excess> {
    let (mut at, mut depth) = (0, 0);
    while at < text.len() {
        let rest = &text[at..];
        let bare = rest.split_once('"').map_or(rest, |(bare, _)| bare);
        for chunk in bare.as_bytes().chunks(LONGEST_VALUE + 1) {
            // What comes next fails too if the host has cancelled.
            host::work(chunk.len() / 2).ok()?;
            if chunk.len() > LONGEST_VALUE && chunk.iter().all(u8::is_ascii_digit) {
                return Some(Excess::Value(at));
            }
            (at, depth) = (at + chunk.len(), depth + isize::from(deepening(chunk)));
            if depth > DEEPEST {
                return Some(Excess::Nesting(text.floor_char_boundary(at)));
            }
        }
        let inside = text.as_bytes().get(at + 1..)?;
        let length = string_length(inside);
        if length > LONGEST_VALUE {
            return Some(Excess::Value(at));
        }
        at += length + 2;
    }
    None
}

/// How many more brackets `chunk` opens than it closes.
fn deepening(chunk: &[u8]) -> i16 {
    let step = |&byte: &u8| {
        i16::from(matches!(byte, b'[' | b'{')) - i16::from(matches!(byte, b']' | b'}'))
    };
    // A chunk is too short to overflow, and a sum that is not checked runs in SIMD lanes.
    chunk.iter().map(step).fold(0, i16::wrapping_add)
}

/// The bytes before the closing quote or the end, counted until they are too many.
fn string_length(inside: &[u8]) -> usize {
    let mut length = 0;
    while length <= LONGEST_VALUE {
        match inside.get(length) {
            None | Some(b'"') => break,
            Some(b'\\') => length += 2,
            Some(_) => length += 1,
        }
    }
    length
}
