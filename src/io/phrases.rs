//! Numbers and shapes in words, for pictures and the command line. Not part of the stable interface.

use crate::{Base, Curve, Surface};

/// `value` to four digits, or all those before the point.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".into(),
        1e-3..1e4 => format!("{rounded}"),
        1e4..1e9 => format!("{value:.0}"),
        _ => format!("{rounded:e}"),
    }
}

/// "no corners", "1 corner", "2 corners".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// `text` with a space for each control character, which could end a line or steer a terminal.
pub fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A short piece of a file, safe to show in a message, where backquotes are for options.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 48;
    let text = text.trim();
    let end = text.char_indices().nth(LONGEST).map_or(text.len(), |(at, _)| at);
    let shown = one_line(&text[..end]).replace('`', "'");
    format!("\"{shown}{}\"", if end < text.len() { "..." } else { "" })
}

/// One line on a curve's base.
pub fn curve_summary(curve: &Curve) -> String {
    let base = base_summary(curve.base(), curve.degree(), curve.gamma(), curve.mu());
    format!("{} control points, {base}", curve.point_count())
}

/// One line on a surface's bases.
pub fn surface_summary(s: &Surface) -> String {
    let [u, v] = [0, 1].map(|d| base_summary(s.base()[d], s.degree()[d], s.gamma()[d], s.mu()[d]));
    let [count_u, count_v] = s.point_count();
    format!("{count_u} x {count_v} control points; u: {u}; v: {v}")
}

/// Whether the surface's opposite sides meet in u, and in v.
pub fn is_closed(surface: &Surface) -> [bool; 2] {
    let is_periodic = surface.base().map(|base| base == Base::Periodic);
    crate::convert::seams::closed_directions(surface).unwrap_or(is_periodic)
}

/// One line on how a surface closes and is trimmed; `None` if it does neither.
pub fn face_summary(surface: &Surface) -> Option<String> {
    let closed = match is_closed(surface) {
        [false, false] if surface.trim().is_empty() => return None,
        [false, false] => "open",
        [true, false] => "closed in u",
        [false, true] => "closed in v",
        [true, true] => "closed in u and v",
    };
    Some(match surface.trim().len() {
        0 => format!("{closed}, not trimmed"),
        loops => format!(
            "{closed}, trimmed by {}: the outline and {}",
            counted(loops, "loop"),
            counted(loops - 1, "hole")
        ),
    })
}

fn base_summary(base: Base, degree: usize, gamma: f64, mu: u32) -> String {
    let base = match base {
        Base::Bezier => "Bézier",
        Base::Periodic => "closed B-spline",
        Base::Bspline => "B-spline",
    };
    let mu = if mu > 1 { format!(", mu {mu}") } else { String::new() };
    format!("{base} base of degree {degree}, gamma {}{mu}", short(gamma))
}

/// One line on how a fitted curve bends. `unit` follows the radius.
pub fn fairness(fit: &crate::CurveFit, unit: &str) -> String {
    match fit.report.min_radius {
        f64::MAX if fit.corners.is_empty() => "straight".into(),
        f64::MAX => "straight between its corners".into(),
        radius => {
            let inflections = counted(fit.inflections.len(), "inflection");
            format!("least radius {}{unit}, {inflections}", short(radius))
        }
    }
}
