//! The edge of the region round which some polygons wind.

use super::outline::{Edge, Outline};
use crate::convert::box_index::BoxIndex;
use crate::convert::boxes::Aabb;
use crate::model::job::Job;
use crate::spatial::GOLDEN;
use crate::vector::Vec3;
use crate::{MAX_POINTS, Result, memory, shared};

/// Each vertex is moved by up to this fraction of the sag, so that none lies on another edge.
const JITTER: f64 = 0.05;

/// A part of an edge, from its start or from a crossing.
#[derive(Clone, Copy)]
struct Cut {
    edge: usize,
    fraction: f64,
    /// The crossing, and what the winding number gains there; 0 at the edge's start.
    crossing: usize,
    gain: i32,
}

/// How often a closed polygon goes round `point`.
pub(super) fn winding(polygon: &[Vec3], point: Vec3) -> i32 {
    polygon
        .iter()
        .zip(polygon.iter().cycle().skip(1))
        .map(|(&from, &to)| passes([from, to], point))
        .sum()
}

/// 1 if a segment passes upwards on the right of `point`, and -1 if downwards.
fn passes([from, to]: [Vec3; 2], point: Vec3) -> i32 {
    let side = (to - from).cross(&(point - from)).z;
    match (from.y <= point.y, to.y <= point.y) {
        (true, false) => i32::from(side > 0.0),
        (false, true) => -i32::from(side < 0.0),
        _ => 0,
    }
}

/// The rings that have the region on their left, and nothing on their right.
pub(super) fn boundary(outline: &Outline, job: &Job) -> Result<Vec<Vec<Edge>>> {
    let rings = &outline.rings;
    let edges = memory::collected(rings.iter().flatten())?;
    let mut following = memory::collected(1..=edges.len())?;
    let starts = [0, rings[0].len(), edges.len()];
    starts
        .windows(2)
        .filter(|ends| ends[0] < ends[1])
        .for_each(|ends| following[ends[1] - 1] = ends[0]);
    let points = job.monitor.mapped(edges.len(), |k| {
        let scatter = |factor: f64| ((k as f64 * factor).fract() * 1e4).sin();
        edges[k].point
            + Vec3::new(scatter(GOLDEN), scatter(GOLDEN.sqrt()), 0.0) * (JITTER * job.goal())
    })?;
    let segment = |k: usize| [points[k], points[following[k]]];

    let mut cuts = job.monitor.mapped(edges.len(), |edge| Cut {
        edge,
        fraction: 0.0,
        crossing: 0,
        gain: 0,
    })?;
    job.monitor.work(200 * edges.len())?;
    let index = BoxIndex::new(&job.monitor.mapped(edges.len(), |k| Aabb::around(segment(k)))?)?;
    index.pairs(|i, j| {
        job.monitor.work(100)?;
        if cuts.len() > MAX_POINTS || job.monitor.is_exhausted() {
            fail!(Limit, "the raw offset crosses itself too often; fit the curve first, or raise the tolerance");
        }
        let (a, b) = (segment(i), segment(j));
        let heights = |line: [Vec3; 2], ends: [Vec3; 2]| ends.map(|end| (line[1] - line[0]).cross(&(end - line[0])).z);
        let both = [(i, heights(b, a)), (j, heights(a, b))];
        if following[i] == j || following[j] == i || both.iter().any(|(_, [from, to])| (*from > 0.0) == (*to > 0.0)) {
            return Ok(());
        }
        let crossing = (cuts.len() - edges.len()) / 2;
        both.into_iter().try_for_each(|(edge, [from, to])| {
            memory::push(&mut cuts, Cut { edge, fraction: from / (from - to), crossing, gain: if to > 0.0 { 1 } else { -1 } })
        })
    })?;
    job.monitor.work(100 * cuts.len())?;
    shared::sort_by(&mut cuts, |a, b| {
        a.edge
            .cmp(&b.edge)
            .then(a.fraction.total_cmp(&b.fraction))
            .then(a.gain.abs().cmp(&b.gain.abs()))
    })?;

    let first_of = |edge: usize| cuts.partition_point(|cut| cut.edge < edge);
    let end_of = |k: usize| {
        cuts.get(k + 1).filter(|next| next.edge == cuts[k].edge).map_or(1.0, |next| next.fraction)
    };
    let at = |edge: usize, fraction: f64| points[edge].lerp(&points[following[edge]], fraction);
    let mut is_open = memory::filled(false, cuts.len())?;
    // For each crossing, the cut from it that is on the boundary.
    let mut exits = memory::filled(usize::MAX, (cuts.len() - edges.len()) / 2)?;
    let mut on_right = 0;
    for (k, cut) in cuts.iter().enumerate() {
        on_right += cut.gain;
        if cut.gain == 0 && starts.contains(&cut.edge) {
            let (point, [from, to]) = (at(cut.edge, end_of(k) / 2.0), segment(cut.edge));
            let others = (0..edges.len()).filter(|&edge| edge != cut.edge);
            on_right = others.map(|edge| passes(segment(edge), point)).sum::<i32>()
                - i32::from(to.y < from.y);
        }
        is_open[k] = on_right == 0;
        if is_open[k] && cut.gain != 0 {
            exits[cut.crossing] = k;
        }
    }

    let mut found = Vec::new();
    for mut k in 0..cuts.len() {
        let mut ring = Vec::new();
        while is_open.get_mut(k).is_some_and(std::mem::take) {
            let Cut { edge, fraction, .. } = cuts[k];
            let run = edges[edge].run.map(|run| outline.part_of(run, [fraction, end_of(k)]));
            memory::push(&mut ring, Edge { point: at(edge, fraction), run: run.transpose()? })?;
            k = match cuts.get(k + 1) {
                Some(next) if next.gain != 0 => exits[next.crossing],
                _ if following[edge] == edge + 1 => k + 1,
                _ => first_of(following[edge]),
            };
        }
        if ring.len() > 2 {
            memory::push(&mut found, ring)?;
        }
    }
    Ok(found)
}
