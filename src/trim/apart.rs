//! Halves the arcs of loops until their hulls are apart, or two are seen to meet.
//!
//! The hull of a part lies in the hull of the whole. So the chords of the resulting arcs, and of any
//! finer ones, make polygons that are as simple, and nest in the same way, as the loops themselves.

use std::f64::consts::FRAC_PI_2;

use super::GAP;
use super::arc::{Arc, Domain, MAX_DEPTH};
use crate::convert::box_index::BoxIndex;
use crate::spatial::{angle, off_segment};
use crate::vector::Vec3;
use crate::{Error, MAX_TRIM_POINTS, Result, memory};

/// The most pairs of arcs that are compared, and the most arcs that halving may make.
const MAX_PAIRS: usize = 50_000_000;
const MAX_ARCS: usize = 4 * MAX_TRIM_POINTS;
/// An arc of less than this size is taken to be simple.
const TINY: f64 = 100.0 * GAP;
/// A corner that is sharper than this, in radians, touches itself.
const SHARPEST: f64 = 1e-6;

struct Node {
    arc: Arc,
    /// The index of its loop.
    owner: usize,
    /// The first of its two halves.
    halves: Option<usize>,
}

struct Forest {
    nodes: Vec<Node>,
    domain: Domain,
    pairs: usize,
}

/// The arcs of each loop, in order, divided as far as that takes.
pub(super) fn divided(loops: Vec<Vec<Arc>>, domain: Domain) -> Result<Vec<Vec<Arc>>> {
    let (mut forest, mut roots) = (Forest { nodes: Vec::new(), domain, pairs: 0 }, Vec::new());
    for (owner, arcs) in loops.into_iter().enumerate() {
        let first = forest.nodes.len();
        let least_depth = if arcs.len() < 3 { 2 } else { 0 };
        for arc in arcs {
            forest.plant(arc, owner, least_depth)?;
        }
        memory::push(&mut roots, first..forest.nodes.len())?;
    }
    let boxes =
        memory::collected(forest.nodes.iter().map(|node| node.arc.bounds().grown(4.0 * GAP)))?;
    BoxIndex::new(&boxes)?.pairs(|a, b| {
        let own = &roots[forest.nodes[a].owner];
        match () {
            () if b == a + 1 && own.contains(&b) => forest.part_at_joint(a, b),
            () if (a..b + 1) == *own => forest.part_at_joint(b, a),
            () => forest.part(a, b),
        }
    })?;
    let mut loops = memory::with_capacity(roots.len())?;
    for own in roots {
        let mut arcs = Vec::new();
        own.into_iter().try_for_each(|root| forest.leaves(root, &mut arcs))?;
        loops.push(arcs);
    }
    Ok(loops)
}

impl Forest {
    fn add(&mut self, arc: Arc, owner: usize) -> Result<()> {
        if self.nodes.len() >= MAX_ARCS {
            return Err(too_intricate());
        }
        memory::push(&mut self.nodes, Node { arc, owner, halves: None })
    }

    /// Adds `arc` in parts that cannot cross themselves.
    fn plant(&mut self, arc: Arc, owner: usize, least_depth: u8) -> Result<()> {
        let chord = arc.ends[1] - arc.ends[0];
        let is_simple = arc.bulge < 0.25 * chord.norm() && arc.advances(chord.normalize());
        if arc.depth >= MAX_DEPTH || (arc.depth >= least_depth && (is_simple || arc.size() < TINY))
        {
            return self.add(arc, owner);
        }
        arc.halves().into_iter().try_for_each(|half| self.plant(half, owner, least_depth))
    }

    fn halves(&mut self, node: usize) -> Result<[usize; 2]> {
        let first = self.nodes[node].halves.unwrap_or(self.nodes.len());
        if self.nodes[node].halves.replace(first).is_none() {
            for half in self.nodes[node].arc.halves() {
                self.add(half, self.nodes[node].owner)?;
            }
        }
        Ok([first, first + 1])
    }

    fn leaves(&self, node: usize, arcs: &mut Vec<Arc>) -> Result<()> {
        match self.nodes[node].halves {
            Some(first) => (first..first + 2).try_for_each(|half| self.leaves(half, arcs)),
            None => memory::push(arcs, self.nodes[node].arc.clone()),
        }
    }

    /// For two arcs that have no end in common.
    fn part(&mut self, a: usize, b: usize) -> Result<()> {
        self.pairs += 1;
        if self.pairs > MAX_PAIRS {
            return Err(too_intricate());
        }
        let (one, other) = (&self.nodes[a].arc, &self.nodes[b].arc);
        let (distance, place) = between(one.ends, other.ends);
        if distance > one.bulge + other.bulge + GAP {
            return Ok(());
        }
        let (halved, whole) = match (one.is_straight(), other.is_straight()) {
            (true, true) => return Err(self.meeting(a, b, place)),
            (false, is_straight) if is_straight || one.bulge > other.bulge => (a, b),
            _ => (b, a),
        };
        self.halves(halved)?.into_iter().try_for_each(|half| self.part(half, whole))
    }

    /// For an arc `a` that ends where `b` starts. Seen from there, each lies in a wedge round its chord.
    fn part_at_joint(&mut self, a: usize, b: usize) -> Result<()> {
        let (one, other) = (&self.nodes[a].arc, &self.nodes[b].arc);
        let wedge = |arc: &Arc, end: usize| {
            let chord = arc.ends[1 - end] - arc.ends[end];
            let rays =
                arc.points().map(|point| point - arc.ends[end]).filter(|ray| ray.norm() > GAP);
            (chord, rays.map(|ray| angle(chord, ray)).fold(0.0, f64::max))
        };
        let ((back, behind), (on, ahead)) = (wedge(one, 1), wedge(other, 0));
        let widest = behind.max(ahead);
        if widest < FRAC_PI_2 && angle(back, on) > behind + ahead + SHARPEST {
            return Ok(());
        }
        if widest < 0.25 * SHARPEST || one.depth.max(other.depth) >= MAX_DEPTH {
            return Err(self.meeting(a, b, one.ends[1]));
        }
        if behind > ahead {
            let [far, near] = self.halves(a)?;
            self.part(far, b).and_then(|()| self.part_at_joint(near, b))
        } else {
            let [near, far] = self.halves(b)?;
            self.part(a, far).and_then(|()| self.part_at_joint(a, near))
        }
    }

    fn meeting(&self, a: usize, b: usize, place: Vec3) -> Error {
        let (one, other) = (self.nodes[a].owner, self.nodes[b].owner);
        let (index, place) = (one.max(other), self.domain.named(place));
        let what = if one == other { "itself".into() } else { format!("loop {}", one.min(other)) };
        error!(Argument at index, "loop {index} crosses or touches {what} near {place}")
    }
}

/// The distance between two segments in the plane, and a place where they are that close.
fn between(a: [Vec3; 2], b: [Vec3; 2]) -> (f64, Vec3) {
    let heights = |line: [Vec3; 2], ends: [Vec3; 2]| {
        ends.map(|end| (line[1] - line[0]).cross(&(end - line[0])).z)
    };
    // Segments in one line have heights that are only rounding.
    let straddles = |line: [Vec3; 2], [first, second]: [f64; 2]| {
        first * second < 0.0
            && first.abs().min(second.abs()) > 0.25 * GAP * (line[1] - line[0]).norm()
    };
    let over_a = heights(a, b);
    if straddles(a, over_a) && straddles(b, heights(b, a)) {
        return (0.0, b[0].lerp(&b[1], over_a[0] / (over_a[0] - over_a[1])));
    }
    let from = |end: Vec3, line: [Vec3; 2]| (off_segment(end, line[0], line[1]).norm(), end);
    let nearer = |x: (f64, Vec3), y: (f64, Vec3)| if y.0 < x.0 { y } else { x };
    [from(a[1], b), from(b[0], a), from(b[1], a)].into_iter().fold(from(a[0], b), nearer)
}

fn too_intricate() -> Error {
    error!(
        Limit,
        "the loops run too close beside each other: the limit for telling them apart is {MAX_ARCS} arcs and {MAX_PAIRS} comparisons"
    )
}
