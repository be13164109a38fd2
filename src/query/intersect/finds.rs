//! What the search has found, cell by cell, and the limits on its work.

use super::cell::{Cell, Mark, Other, Sample};
use super::track::{AHEAD, BACK};
use crate::{Result, host, memory};

/// Of the pairs of arcs and the samples that one call looks at.
const STEPS: Quota = Quota { base: 20_000_000, per_arc: 2000, most: 200_000_000 };
const FINDS: Quota = Quota { base: 1_000_000, per_arc: 8, most: 10_000_000 };

/// About the multiply-adds of a step, and of a find.
pub(super) const STEP_WORK: usize = 300;
pub(super) const FIND_WORK: usize = 1000;

/// A limit that grows with the curves, up to a point.
struct Quota {
    base: usize,
    per_arc: usize,
    most: usize,
}

impl Quota {
    fn of(&self, arc_count: usize) -> usize {
        self.base.saturating_add(arc_count.saturating_mul(self.per_arc)).min(self.most)
    }
}

/// A connected set of parameters in one cell at which the two are within reach.
pub(super) struct Find {
    /// The own arc and the other.
    pub arcs: [usize; 2],
    /// In order of the own parameter.
    pub ends: [Mark; 2],
    /// The nearest sample.
    pub best: Mark,
    /// 1 if the two run side by side the same way, -1 if opposite ways, 0 at a single point.
    pub course: i8,
    pub length: f64,
    /// For each curve, a range of parameters that holds the whole set and a little more. Finds
    /// whose ranges meet on both curves are of one place.
    pub ranges: [[f64; 2]; 2],
}

/// Whether two ranges have a parameter in common.
pub(super) fn meet(a: [f64; 2], b: [f64; 2]) -> bool {
    a[BACK] <= b[AHEAD] && b[BACK] <= a[AHEAD]
}

pub(super) struct Finds {
    pub all: Vec<Find>,
    max_finds: usize,
    steps_left: usize,
}

impl Finds {
    /// The most finds and steps of a search among so many arcs.
    pub fn quotas(arc_count: usize) -> [usize; 2] {
        [FINDS.of(arc_count), STEPS.of(arc_count)]
    }

    pub fn within([max_finds, steps_left]: [usize; 2]) -> Self {
        Self { all: Vec::new(), max_finds, steps_left }
    }

    /// What it has used of the `quotas` that it was given.
    pub fn used(&self, quotas: [usize; 2]) -> [usize; 2] {
        [self.all.len(), quotas[1] - self.steps_left]
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(too_long)?;
        host::work(STEP_WORK * steps)
    }

    /// Keeps `sample` if it is within reach. From there the two part at a sine of at least `sine`.
    pub fn add_point(&mut self, cell: &Cell, sample: &Sample, sine: f64) -> Result<()> {
        if sample.distance > cell.reach() {
            return Ok(());
        }
        let mark = cell.mark(sample);
        self.add(cell, [mark; 2], mark, (0, 0.0), 2.0 * cell.reach() / sine.max(mark.sine))
    }

    /// Keeps a stretch that is within reach from one end to the other.
    pub fn add_stretch(&mut self, cell: &Cell, ends: [&Sample; 2], best: &Sample) -> Result<()> {
        let course = match cell.other {
            Other::Arc(part) if part.arc.axis.dot(&cell.own.arc.axis) < 0.0 => -1,
            _ => 1,
        };
        let length = (ends[AHEAD].own.point - ends[BACK].own.point).norm();
        let ends = ends.map(|sample| cell.mark(sample));
        self.add(cell, ends, cell.mark(best), (course, length), 2.0 * cell.reach())
    }

    fn add(
        &mut self,
        cell: &Cell,
        ends: [Mark; 2],
        best: Mark,
        (course, length): (i8, f64),
        margin: f64,
    ) -> Result<()> {
        if self.all.len() == self.max_finds {
            return Err(too_many());
        }
        host::work(FIND_WORK)?;
        let own_range =
            [BACK, AHEAD].map(|way| cell.own.extent(ends[way].fractions[0], margin, way));
        let (other_arc, other_range) = match cell.other {
            Other::Arc(part) => {
                let end = |way: usize| &ends[if course < 0 { 1 - way } else { way }];
                (
                    part.index,
                    [BACK, AHEAD].map(|way| part.extent(end(way).fractions[1], margin, way)),
                )
            }
            Other::Plane(_) => (0, [0.0; 2]),
        };
        let (arcs, ranges) = ([cell.own.index, other_arc], [own_range, other_range]);
        memory::push(&mut self.all, Find { arcs, ends, best, course, length, ranges })
    }
}

#[cold]
pub(super) fn too_many() -> crate::Error {
    error!(
        Limit,
        "the curves come within the tolerance in too many places, about {} or more; \
         lower the tolerance or intersect them in parts",
        FINDS.base
    )
}

#[cold]
pub(super) fn too_long() -> crate::Error {
    error!(
        Limit,
        "the curves pass close to each other in too many places to search in {} to {} steps; \
         lower the tolerance or intersect them in parts",
        STEPS.base,
        STEPS.most
    )
}
