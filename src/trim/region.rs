//! The part of the rectangle of parameters that valid loops enclose.

use std::cell::Cell;

use super::arc::{Arc, Domain, MAX_DEPTH};
use super::{GAP, apart};
use crate::convert::box_index::BoxIndex;
use crate::convert::boxes::Aabb;
use crate::spatial::off_segment;
use crate::vector::Vec3;
use crate::{Curve, Result, memory};

/// The most arcs that the rays from all the holes may cross.
const MAX_CROSSINGS: usize = 50_000_000;

pub(crate) struct Region {
    domain: Domain,
    /// The arcs of each loop, in order.
    pub(super) loops: Vec<Vec<Arc>>,
    /// For each box of `index`, its loop and its arc there.
    places: Vec<(usize, usize)>,
    index: BoxIndex,
}

impl Region {
    /// Refuses plain 2D curves that bound no face. They may run either way.
    pub(super) fn new(curves: &[Curve], domain: [(f64, f64); 2]) -> Result<Self> {
        let (domain, mut loops) = (Domain(domain), memory::with_capacity(curves.len())?);
        for (index, curve) in curves.iter().enumerate() {
            loops.push(checked_arcs(curve, index, domain)?);
        }
        let loops = apart::divided(loops, domain)?;
        let places =
            loops.iter().enumerate().flat_map(|(i, arcs)| (0..arcs.len()).map(move |j| (i, j)));
        let places = memory::collected(places)?;
        let boxes =
            memory::collected(loops.iter().flatten().map(|arc| arc.bounds().grown(8.0 * GAP)))?;
        let region = Self { domain, index: BoxIndex::new(&boxes)?, loops, places };
        region.check_nesting().map(|()| region)
    }

    fn check_nesting(&self) -> Result<()> {
        let (mut is_round, mut crossings) = (memory::filled(false, self.loops.len())?, 0);
        for (index, arcs) in self.loops.iter().enumerate().skip(1) {
            is_round.fill(false);
            let start = arcs[0].ends[0];
            self.along_ray(start, |owner, chord| {
                is_round[owner] ^= owner != index && crosses(start, chord);
                crossings += 1;
            })?;
            if crossings > MAX_CROSSINGS {
                fail!(
                    Limit,
                    "the holes lie behind too many others; the limit is {MAX_CROSSINGS} crossings"
                );
            }
            if !is_round[0] {
                fail!(Argument at index, "loop {index} is a hole outside the outer loop, which comes first");
            }
            if let Some(other) = (1..is_round.len()).find(|&other| is_round[other]) {
                fail!(Argument at index, "loop {index} is a hole inside another hole, loop {other}");
            }
        }
        Ok(())
    }

    /// Whether a loop has the face on its right.
    pub(super) fn is_backwards(&self, index: usize) -> bool {
        let origin = self.loops[index][0].ends[0];
        let swept = |arc: &Arc| (arc.ends[0] - origin).cross(&(arc.ends[1] - origin)).z;
        (self.loops[index].iter().map(swept).sum::<f64>() > 0.0) != (index == 0)
    }

    /// Visits the arcs that the ray from `start` towards greater u may meet, each with its loop. An arc
    /// ends exactly where the next starts, so that no ray slips between them.
    fn along_ray(&self, start: Vec3, mut visit: impl FnMut(usize, (&Arc, Vec3))) -> Result<()> {
        let is_met = |bounds: &Aabb| {
            bounds.high.x >= start.x && (bounds.low.y..=bounds.high.y).contains(&start.y)
        };
        self.index.search(is_met, |found| {
            let (owner, place) = self.places[found];
            let arcs = &self.loops[owner];
            visit(owner, (&arcs[place], arcs[(place + 1) % arcs.len()].ends[0]));
            Ok(())
        })
    }

    /// Whether `uv` is inside, or on a loop.
    pub fn contains(&self, uv: [f64; 2]) -> Result<bool> {
        let (point, mut is_inside, mut is_on_loop) = (self.domain.fractions(uv), false, false);
        self.along_ray(point, |_, chord| {
            is_inside ^= crosses(point, chord);
            is_on_loop |= touches(point, chord.0);
        })?;
        Ok(is_inside || is_on_loop)
    }

    /// False only if no part of this rectangle of parameters is inside.
    pub fn may_reach(&self, [u, v]: [(f64, f64); 2]) -> Result<bool> {
        let own = Aabb {
            low: self.domain.fractions([u.0, v.0]),
            high: self.domain.fractions([u.1, v.1]),
        };
        let is_near_loop = Cell::new(false);
        self.index.search(
            |bounds| !is_near_loop.get() && bounds.overlaps(&own),
            |_| {
                is_near_loop.set(true);
                Ok(())
            },
        )?;
        Ok(is_near_loop.get() || self.contains([u.0, v.0])?)
    }
}

/// The arcs of one loop, less those of no length.
fn checked_arcs(curve: &Curve, index: usize, domain: Domain) -> Result<Vec<Arc>> {
    let mut arcs = Arc::all_of(curve, domain)?;
    let (start, end) = (arcs[0].ends[0], arcs[arcs.len() - 1].ends[1]);
    if (end - start).norm() > GAP && curve.base() != crate::Base::Periodic {
        let (start, end) = (domain.named(start), domain.named(end));
        fail!(Argument at index, "loop {index} is not closed: it starts at {start} and ends at {end}");
    }
    if let Some(place) = arcs.iter().find_map(escape) {
        fail!(Argument at index, "loop {index} leaves the domain near {}", domain.named(place));
    }
    arcs.retain(|arc| arc.size() > 4.0 * GAP);
    let rays = || arcs.iter().flat_map(Arc::points).map(|point| point - start);
    let longest = rays().fold(Vec3::zeros(), |a, b| if b.norm() > a.norm() { b } else { a });
    if rays().all(|ray| ray.cross(&longest).norm() <= GAP * longest.norm()) {
        fail!(Argument at index, "loop {index} has no area: it lies in a straight line");
    }
    Ok(arcs)
}

/// A point of the arc that is outside the domain.
fn escape(arc: &Arc) -> Option<Vec3> {
    let is_inside =
        |point: &Vec3, slack: f64| (0..2).all(|k| (-slack..=1.0 + slack).contains(&point[k]));
    if arc.points().all(|point| is_inside(&point, GAP)) {
        return None;
    }
    // The lesser slack ends the search where the arc runs along the limit.
    let outside = arc.ends.into_iter().find(|end| !is_inside(end, 0.5 * GAP));
    outside.or_else(|| match arc.depth {
        MAX_DEPTH.. => Some(arc.ends[0]),
        _ => arc.halves().iter().find_map(escape),
    })
}

fn is_clear_of(point: Vec3, arc: &Arc) -> bool {
    off_segment(point, arc.ends[0], arc.ends[1]).norm() > arc.bulge + GAP
}

fn touches(point: Vec3, arc: &Arc) -> bool {
    !is_clear_of(point, arc)
        && (arc.is_straight() || arc.halves().iter().any(|half| touches(point, half)))
}

/// Whether the ray from `point` towards greater u crosses the arc, taken on to `end`, an odd number of times.
fn crosses(point: Vec3, (arc, end): (&Arc, Vec3)) -> bool {
    if is_clear_of(point, arc) || arc.is_straight() {
        let (from, to) = (arc.ends[0] - point, end - point);
        return (from.y > 0.0) != (to.y > 0.0) && (from.cross(&to).z > 0.0) == (to.y > 0.0);
    }
    let [before, after] = arc.halves();
    crosses(point, (&before, after.ends[0])) != crosses(point, (&after, end))
}
