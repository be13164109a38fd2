//! Lednicer's layout of an airfoil: two counts, then each side from the nose to the tail.

use crate::Result;
use crate::io::read::contents::Contents;

/// What the lines of a table are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Points in their order, as in Selig's airfoil files.
    Plain,
    /// An airfoil's two sides, each from the nose to the tail.
    Lednicer,
    /// The rows of a matrix of heights.
    Heights,
}

/// No coordinate of an airfoil with a chord of 1 is larger than this.
const UNIT_REACH: f64 = 1.5;

/// Puts the points of Lednicer's layout in Selig's order: from the tail round the nose and back.
pub(super) fn arrange(points: &mut Contents, layout: Option<Layout>) -> Result<()> {
    let may_be = layout.map_or(points.dimension == 2, |layout| layout == Layout::Lednicer);
    if !may_be || points.count() == 0 {
        return Ok(());
    }
    let counts = [points.values[0], points.values[1]];
    let has_counts = points.count() > 4 && counts.iter().all(|&n| n >= 2.0 && n.fract() == 0.0);
    let first = usize::from(has_counts);
    let line = points.lines[0];
    let counts_agree = has_counts && counts[0] + counts[1] == (points.count() - 1) as f64;
    let stands_apart =
        has_counts && !points.values[2..].iter().any(|value| value.abs() > UNIT_REACH);
    match second_nose(points, first) {
        Some(second) if layout.is_some() || counts_agree || stands_apart => {
            let found = [second - first, points.count() - second];
            if layout.is_none() && found.map(|count| count as f64) != counts {
                fail!(
                    Format,
                    "line {line} counts {} and {} points on the airfoil's sides, but they have {} and {}: correct it, or set `layout=lednicer`",
                    counts[0],
                    counts[1],
                    found[0],
                    found[1]
                );
            }
            let shares_nose = points.point(first) == points.point(second);
            let upper = (first..second).rev();
            points.select(upper.chain(second + usize::from(shares_nose)..points.count()))?;
        }
        Some(second) if points.point(first) == points.point(second) => {
            let doubt = format!(
                "line {} jumps back to the point of line {}: if these are the two sides of an airfoil, set `layout=lednicer`",
                points.lines[second], points.lines[first]
            );
            if has_counts {
                fail!(Format, "{doubt}; if line {line} is a point, `layout=plain`");
            }
            points.remarks.push(doubt);
        }
        None if layout.is_some() => {
            fail!(
                Format,
                "`layout=lednicer` needs two sides that each run from the nose to the tail"
            );
        }
        None if stands_apart && counts[0] + counts[1] > 10.0 => {
            fail!(
                Format,
                "line {line} looks like the two counts of Lednicer's layout, but no two sides from the nose follow: delete it, or set `layout=plain` if it is a point"
            );
        }
        _ => {}
    }
    Ok(())
}

/// Where the second side starts, if the points from `first` on cross their range of x twice, and
/// jump back in between.
fn second_nose(points: &Contents, first: usize) -> Option<usize> {
    let whole = || (first..points.count()).filter(|&index| !points.is_hole(index));
    let x = |index: usize| points.point(index)[0];
    let (start, end) = (x(whole().next()?), x(whole().next_back()?));
    let chord = end - start;
    if chord <= 0.0 {
        return None;
    }
    let mut jumps = whole().zip(whole().skip(1)).filter(|&(a, b)| x(a) - x(b) > 0.1 * chord);
    let (tail, nose) = jumps.next()?;
    let is_whole_chord = x(tail) - x(nose) > 0.5 * chord && (x(nose) - start).abs() < 0.1 * chord;
    (is_whole_chord && jumps.next().is_none()).then_some(nose)
}
