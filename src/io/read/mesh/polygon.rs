//! Cuts a face into triangles that stay inside it.

use crate::vector::{Vec3, length};
use crate::{Result, memory};

/// Clipping ears can take time with the square of this.
const MOST_CONCAVE_CORNERS: usize = 1000;

/// Triples of indices into `outline`, which turn as it does.
pub(super) fn triangles(outline: &[Vec3]) -> Result<Vec<[usize; 3]>> {
    let count = outline.len();
    let area = |[a, b, c]: [usize; 3]| (outline[b] - outline[a]).cross(&(outline[c] - outline[a]));
    let fan = |apex: usize| (1..count - 1).map(move |i| [0, i, i + 1].map(|k| (apex + k) % count));
    let normal: Vec3 = fan(0).map(area).sum();
    // One of these two suits any quadrilateral, and both a convex face.
    let is_inside = |&apex: &usize| fan(apex).all(|triangle| area(triangle).dot(&normal) > 0.0);
    let has_no_area = !length(normal).is_normal();
    if let Some(apex) = [0, 1].into_iter().find(|apex| has_no_area || is_inside(apex)) {
        return memory::collected(fan(apex));
    }
    if count > MOST_CONCAVE_CORNERS {
        fail!(
            Limit,
            "it is not convex and has {count} corners; the limit is {MOST_CONCAVE_CORNERS}"
        );
    }
    let axis = normal.iamax();
    let flat = outline.iter().map(|point| [1, 2].map(|k| (point - outline[0])[(axis + k) % 3]));
    let mut corners: Vec<usize> = Vec::new();
    earcut::Earcut::new().earcut(flat, &[], &mut corners);
    let turned = |&[a, b, c]: &[usize; 3]| match area([a, b, c])[axis] * normal[axis] < 0.0 {
        true => [a, c, b],
        false => [a, b, c],
    };
    Ok(corners.as_chunks().0.iter().map(turned).collect())
}
