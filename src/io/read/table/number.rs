//! Reads one cell.

use crate::io::Unit;
use crate::io::read::text::LONGEST_NUMBER;

/// The sign between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// `0.5`
    Point,
    /// `0,5`
    Comma,
}

/// What a number's spelling says about the file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// `12`
    Whole,
    /// `12.5`, `0,125`
    Decimal(Mark),
    /// `1,234.5` and `1,234,567`, both with the decimal mark `Point`.
    Grouped(Mark),
    /// `1,234`: it is read with a decimal mark, but might be a thousand times that.
    Either(Mark),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub(super) value: f64,
    pub(super) spelling: Spelling,
    pub(super) is_bracketed: bool,
    pub(super) unit: Option<Unit>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Cell {
    Number(Number),
    /// `nan`, `n/a`, `......` and the like.
    Missing,
    Empty,
    Text,
}

impl Cell {
    pub(super) fn read(text: &str) -> Self {
        const MISSING: [&str; 11] =
            ["nan", "-nan", "+nan", "-nan(ind)", "na", "n/a", "#n/a", "#nv", "null", "none", "?"];
        if let Some(number) = ordinary(text).or_else(|| unusual(text)) {
            Self::Number(number)
        } else if text.is_empty() {
            Self::Empty
        } else if MISSING.iter().any(|word| text.eq_ignore_ascii_case(word))
            || text.chars().all(|c| ".-–—…*".contains(c))
        {
            Self::Missing
        } else {
            Self::Text
        }
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Number(_))
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self, Self::Text)
    }
}

/// A finite number as a program writes it.
fn ordinary(text: &str) -> Option<Number> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
    let digits = text.trim_start_matches(['+', '-']);
    let spelling = match digits.bytes().position(|byte| byte == b'.') {
        None => Spelling::Whole,
        Some(at) if at + 4 == digits.len() && is_grouped(digits, '.') => {
            Spelling::Either(Mark::Point)
        }
        Some(at) if at + 1 == digits.len() => Spelling::Whole,
        Some(_) => Spelling::Decimal(Mark::Point),
    };
    Some(Number { value, spelling, is_bracketed: false, unit: None })
}

/// A number with a decimal comma, thousands, Fortran's exponent, brackets, typographic signs or a unit.
fn unusual(text: &str) -> Option<Number> {
    if text.len() > LONGEST_NUMBER {
        return None;
    }
    let bare = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '"' || c == '″');
    // In a quoted cell, the inch's sign is doubled.
    let suffix = if text.ends_with('"') { "\"" } else { &text[bare.len()..] };
    let (text, unit) = match suffix {
        "" => (text, None),
        _ => (Some(bare.trim_end()).filter(|bare| !bare.is_empty())?, Some(Unit::named(suffix)?)),
    };
    let inside = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let text: String = inside.map_or(text, str::trim).chars().map(ascii).collect::<Option<_>>()?;
    let (sign, digits) = match text.strip_suffix('-') {
        Some(digits) => ("-", digits),
        None => text.split_at(usize::from(text.starts_with(['+', '-']))),
    };
    let (whole, fraction, spelling) = parts(digits)?;
    let mut plain = String::with_capacity(text.len() + 1);
    plain.push_str(sign);
    plain.extend(whole.chars().filter(|c| !GROUPING.contains(c)));
    if let Some(fraction) = fraction {
        plain.extend([".", fraction]);
    }
    Some(Number { value: ordinary(&plain)?.value, spelling, is_bracketed: inside.is_some(), unit })
}

/// What may stand between thousands.
const GROUPING: [char; 4] = ['.', ',', ' ', '\''];

/// The plain form of a character that can be part of a number.
fn ascii(c: char) -> Option<char> {
    match c {
        '0'..='9' | '+' | '-' | '.' | ',' | ' ' | '\'' => Some(c),
        'e' | 'E' | 'd' | 'D' => Some('e'),
        '−' | '–' | '‐' | '‑' | '－' => Some('-'),
        '’' => Some('\''),
        '０'..='９' | '．' | '＋' => char::from_u32(c as u32 - 0xFEE0),
        _ => None,
    }
}

/// What stands before and after the decimal mark, if `digits` is punctuated as a number can be.
fn parts(digits: &str) -> Option<(&str, Option<&str>, Spelling)> {
    let is_whole = |whole: &str| {
        !whole.contains(GROUPING) || GROUPING.iter().any(|&between| is_grouped(whole, between))
    };
    let Some(at) = digits.rfind(['.', ',']) else {
        return is_whole(digits).then_some((digits, None, Spelling::Whole));
    };
    let (whole, fraction) = (&digits[..at], &digits[at + 1..]);
    let (sign, mark, other) = match digits.as_bytes()[at] {
        b'.' => ('.', Mark::Point, Mark::Comma),
        _ => (',', Mark::Comma, Mark::Point),
    };
    if whole.contains(sign) {
        return is_grouped(digits, sign).then_some((digits, None, Spelling::Grouped(other)));
    }
    let spelling = if whole.contains(['.', ',']) {
        Spelling::Grouped(mark)
    } else if is_grouped(digits, sign) {
        Spelling::Either(mark)
    } else {
        Spelling::Decimal(mark)
    };
    is_whole(whole).then_some((whole, Some(fraction), spelling))
}

/// Whether `digits` is a whole number with `between` before each three digits.
fn is_grouped(digits: &str, between: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    digits.split_once(between).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && is_digits(first)
            && rest.split(between).all(|group| group.len() == 3 && is_digits(group))
    })
}
