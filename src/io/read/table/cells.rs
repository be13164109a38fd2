//! Cuts a line into cells.

/// What stands between the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Separator {
    /// `;`
    Semicolon,
    /// One tab, so that two make an empty cell.
    Tab,
    /// `,`
    Comma,
    /// `|`
    Bar,
    /// Any run of spaces and tabs.
    Space,
}

impl Separator {
    /// The first of these wins where several read a file equally well.
    pub(super) const ALL: [Self; 5] =
        [Self::Semicolon, Self::Tab, Self::Comma, Self::Bar, Self::Space];

    /// The cells of `line`, without their quotes and padding.
    pub(super) fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut rest = Some(without_brackets(line));
        std::iter::from_fn(move || {
            let (cell, after) = match self {
                Self::Semicolon => delimited(rest?, b';'),
                Self::Tab => delimited(rest?, b'\t'),
                Self::Comma => delimited(rest?, b','),
                Self::Bar => delimited(rest?, b'|'),
                Self::Space => word(rest?)?,
            };
            rest = after;
            let unquoted = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"'));
            Some(unquoted.map_or(cell, str::trim_ascii))
        })
    }

    /// The cells of a header. Between spaces, `x [mm]` is one name.
    pub(super) fn names(self, line: &str) -> Vec<&str> {
        // No table of points has more, and a line of them stays small.
        const MOST_NAMES: usize = 1000;
        let offset = |cell: &str| cell.as_ptr() as usize - line.as_ptr() as usize;
        let mut names: Vec<&str> = Vec::new();
        for cell in self.split(line).take(MOST_NAMES) {
            match names.last_mut() {
                Some(name)
                    if self == Self::Space
                        && cell.starts_with(['(', '['])
                        && !name.ends_with([')', ']']) =>
                {
                    *name = &line[offset(name)..offset(cell) + cell.len()];
                }
                _ => names.push(cell),
            }
        }
        names
    }
}

/// The number that is all of `line`, as a PTS file counts its points.
pub(super) fn count(line: &str) -> Option<usize> {
    line.trim_ascii().trim_end_matches([',', ';']).parse().ok()
}

/// The text of a comment, if `line` is one. A spreadsheet's `#N/A` or `#DIV/0!` is a cell.
pub(super) fn comment(line: &str) -> Option<&str> {
    const ERRORS: [&str; 8] = ["#N/", "#NV", "#DIV/", "#VALUE", "#WERT", "#REF", "#NUM!", "#NAME?"];
    let line = line.trim_ascii_start();
    let is_comment = line.starts_with(['#', '!', '%']) || line.starts_with("//");
    (is_comment && !ERRORS.iter().any(|error| line.starts_with(error)))
        .then(|| line.trim_start_matches(['#', '!', '%', '/']).trim_ascii())
}

/// Whether there is nothing in `line` but separators, as in a spreadsheet's empty row.
pub(super) fn is_blank(line: &str) -> bool {
    line.bytes().all(|byte| byte.is_ascii_whitespace() || b",;\"".contains(&byte))
}

/// The inside of a point that is written as a program would: `(1, 2)`, `[1, 2],` or `{1, 2}`.
fn without_brackets(line: &str) -> &str {
    let Some(inside) = line.trim_ascii_start().strip_prefix(['(', '[', '{']) else { return line };
    let inside = inside.trim_ascii_end().trim_end_matches([',', ';']).strip_suffix([')', ']', '}']);
    inside.filter(|inside| !inside.contains(['(', '[', '{'])).unwrap_or(line)
}

/// The length of the quoted part that `text` starts with, in which separators do not count.
fn quoted_length(text: &str) -> usize {
    let Some(inside) = text.trim_start_matches(' ').strip_prefix('"') else { return 0 };
    let mut bytes = inside.bytes().enumerate().peekable();
    while let Some((at, byte)) = bytes.next() {
        if byte == b'"' && bytes.next_if(|&(_, next)| next == b'"').is_none() {
            return text.len() - inside.len() + at + 1;
        }
    }
    0
}

fn delimited(text: &str, separator: u8) -> (&str, Option<&str>) {
    let from = quoted_length(text);
    match text.bytes().skip(from).position(|byte| byte == separator) {
        Some(at) => (text[..from + at].trim_ascii(), Some(&text[from + at + 1..])),
        None => (text.trim_ascii(), None),
    }
}

fn word(text: &str) -> Option<(&str, Option<&str>)> {
    let text = Some(text.trim_ascii_start()).filter(|text| !text.is_empty())?;
    let (bytes, from) = (text.as_bytes(), quoted_length(text));
    let is_end = |at: usize| {
        bytes[at].is_ascii_whitespace()
            || (bytes[at] == b'-' && at > from && starts_touching_number(bytes, at))
    };
    let end = (from..bytes.len()).find(|&at| is_end(at)).unwrap_or(bytes.len());
    Some((text[..end].trim_end_matches([',', ';']), Some(&text[end..])))
}

/// Fortran's fixed columns leave no space before a minus sign that fills the field: `0.9500-0.0130`.
fn starts_touching_number(word: &[u8], minus: usize) -> bool {
    let mut after = word[minus + 1..].iter().skip_while(|byte| byte.is_ascii_digit());
    word[minus - 1].is_ascii_digit() && after.next() == Some(&b'.') && word[..minus].contains(&b'.')
}
