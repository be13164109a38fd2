//! The global minimum of a goal over a surface, by branch and bound.
//!
//! Boxes rule out most patches. The rest are halved until they are ruled out too, or are seen to have
//! one minimum, which is then found on the true surface.
//!
//! If that is off a trimmed face, the answer is the better of the minimum along the loops and the local
//! minima inside them, which a second search finds.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::edges;
use super::goal::Goal;
use super::landscape::Landscape;
use super::pairs::Ranges;
use super::polish::{Place, Polisher};
use crate::convert::patches::{Node, Patches};
use crate::trim::Region;
use crate::{Result, host, memory};

/// A part that cannot be better by more than this many times the blur of rounding is left alone.
const LEAST_GAIN: f64 = 32.0;
/// After every so many halvings of one patch the gain asked for grows by `GAIN_GROWTH`. That ends
/// the search along a valley whose floor is level, where every place is as good as the next.
const PATIENCE: usize = 256;
const GAIN_GROWTH: f64 = 8.0;
/// A patch is usually far closer than its deviation, so it is searched down to this fraction of that.
const DETAIL: f64 = 1.0 / 1024.0;
/// But only for so many parts, after which the surface must have a whole region of ties.
const DETAILED_PARTS: usize = 2000;
/// The fraction of a patch, on each side, that a second descent keeps out of at first. A turn too slight for the
/// patch to show may lie on its edge, and hold a descent that came there too early.
const MARGIN: f64 = 0.02;

/// About the multiply-adds for each part of a patch that a search looks at.
pub(super) const PART_WORK: usize = 5000;

/// It adds the `parts` that it looks at.
pub(super) fn minimum(patches: &Patches, goal: Goal, parts: &mut usize) -> Result<Place> {
    let polisher = Polisher { surface: &patches.surface, goal };
    let first = polisher.place(patches.surface.domain().map(|range| range.0))?;
    let found = improved(patches, polisher, None, first, parts)?;
    match patches.surface.region()? {
        Some(region) if !region.contains(found.parameters)? => {
            let on_loops = edges::minimum(polisher, Place { value: f64::INFINITY, ..found })?;
            improved(patches, polisher, Some(region), on_loops, parts)
        }
        _ => Ok(found),
    }
}

/// The better of `best` and the local minima, or those of them in a `region`.
fn improved(
    patches: &Patches,
    polisher: Polisher,
    region: Option<&Region>,
    best: Place,
    parts: &mut usize,
) -> Result<Place> {
    let (goal, is_hemmed_in) = (polisher.goal, region.is_none());
    let mut search = Search { patches, polisher, goal, region, best, is_hemmed_in, parts: 0 };
    search.below(patches.root(), false)?;
    *parts += search.parts;
    // Just across an edge there may be a place whose gain was too small to look for.
    if search.is_hemmed_in {
        let found = polisher.descend(search.best.parameters, patches.surface.domain())?;
        if search.allows(found.parameters)? {
            return Ok(found);
        }
    }
    Ok(search.best)
}

struct Search<'a> {
    patches: &'a Patches,
    polisher: Polisher<'a>,
    goal: Goal,
    region: Option<&'a Region>,
    best: Place,
    /// The best place is on the edge of the part that it was found in.
    is_hemmed_in: bool,
    /// How many have been looked at.
    parts: usize,
}

impl Search<'_> {
    fn allows(&self, uv: [f64; 2]) -> Result<bool> {
        self.region.map_or(Ok(true), |region| region.contains(uv))
    }

    fn may_reach(&self, ranges: Ranges) -> Result<bool> {
        self.region.map_or(Ok(true), |region| region.may_reach(ranges))
    }

    /// The value that a patch must get below for the surface to be better there by `gain`.
    fn to_beat(&self, gain: f64) -> f64 {
        self.goal.worsened(self.best.value, self.patches.deviation - gain)
    }

    /// Searches the boxes under `top`, the most promising first. A block of measured patches is searched to its
    /// end when its turn comes, so that it need not be kept.
    fn below(&mut self, top: &Node, is_in_block: bool) -> Result<()> {
        let (patches, goal) = (self.patches, self.goal);
        let mut waiting = BinaryHeap::from([Waiting(f64::MIN, top)]);
        while let Some(Waiting(least, node)) = waiting.pop() {
            if least >= goal.worsened(self.best.value, -LEAST_GAIN * goal.blur()) {
                break;
            }
            if !self.may_reach(patches.ranges(node))? {
                continue;
            }
            if node.is_measured && !is_in_block {
                self.below(patches.measured_again(node)?.as_ref().unwrap_or(node), true)?;
            } else if let Some(halves) = patches.halves(node)? {
                waiting
                    .try_reserve(2)
                    .map_err(|_| error!(Memory, "could not allocate a list of boxes"))?;
                waiting
                    .extend(halves.iter().map(|half| Waiting(goal.least_in(&half.bounds), half)));
            } else {
                self.patch(node)?;
            }
        }
        Ok(())
    }

    fn patch(&mut self, leaf: &Node) -> Result<()> {
        let (mut gain, mut halvings) = (LEAST_GAIN * self.goal.blur(), 0);
        let mut waiting = vec![Landscape::of(&self.patches.patch(leaf)?, self.goal)?];
        while let Some(part) = waiting.pop() {
            if part.least >= self.to_beat(gain) || !self.may_reach(part.ranges)? {
                continue;
            }
            self.parts += 1;
            host::work(PART_WORK)?;
            let detail = if self.parts < DETAILED_PARTS { DETAIL } else { 1.0 };
            let (corner_value, corner) = part.lowest_corner();
            let as_good = self.goal.worsened(part.least, gain.max(detail * self.patches.deviation));
            // A corner that is trimmed away speaks only for a part that is level.
            if corner_value <= as_good && (part.most <= as_good || self.allows(corner)?) {
                self.descend(&part, corner)?;
            } else if let Some(edge) = part.lower_edge()? {
                waiting.push(edge);
            } else if let Some(axis) = part.direction_to_halve() {
                halvings += 1;
                gain *= if halvings % PATIENCE == 0 { GAIN_GROWTH } else { 1.0 };
                let mut halves = part.halves(axis)?;
                halves.sort_unstable_by(|a, b| b.least.total_cmp(&a.least));
                memory::reserve(&mut waiting, 2)?;
                waiting.extend(halves);
            } else {
                self.descend(&part, part.guess())?;
            }
        }
        Ok(())
    }

    /// Descends from `start`, and on a patch that is not exact also from further inside.
    fn descend(&mut self, part: &Landscape, start: [f64; 2]) -> Result<()> {
        let found = self.descend_once(part, start)?;
        if self.patches.deviation > 0.0 && found.is_on_edge_of(part.ranges) {
            let inner = part.ranges.map(|(a, b)| (a + MARGIN * (b - a), b - MARGIN * (b - a)));
            self.descend_once(part, self.polisher.descend(start, inner)?.parameters)?;
        }
        Ok(())
    }

    fn descend_once(&mut self, part: &Landscape, start: [f64; 2]) -> Result<Place> {
        // If it leaves the face, it crosses a loop at a place that is better than its start.
        let found = self.polisher.descend(start, part.ranges)?;
        if found.value < self.best.value && self.allows(found.parameters)? {
            (self.best, self.is_hemmed_in) = (found, found.is_on_edge_of(part.ranges));
        }
        Ok(found)
    }
}

/// A node and the least value in its box. The lowest comes off a heap first, and of equals the smallest.
struct Waiting<'a>(f64, &'a Node);

impl Ord for Waiting<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0).then_with(|| other.1.patch_count().cmp(&self.1.patch_count()))
    }
}

impl PartialOrd for Waiting<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting<'_> {}
