//! Boxes, and balanced trees of them.

use std::ops::Range;

use crate::vector::{Vec3, length};
use crate::{Result, host, memory};

/// About the multiply-adds for making one leaf of a tree.
const LEAF_WORK: usize = 200;

/// A box with its sides along the axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aabb {
    pub low: Vec3,
    pub high: Vec3,
}

impl Aabb {
    pub const EMPTY: Self = Self {
        low: Vec3::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        high: Vec3::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    #[inline]
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    #[inline]
    pub fn with(self, point: Vec3) -> Self {
        self.union(&Self { low: point, high: point })
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            low: self.low.zip_map(&other.low, |a, b| if a < b { a } else { b }),
            high: self.high.zip_map(&other.high, |a, b| if a > b { a } else { b }),
        }
    }

    #[inline]
    pub fn grown(&self, margin: f64) -> Self {
        Self { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    /// Whether they have a point in common.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    /// The middle and the diagonal.
    pub fn origin_and_size(self) -> (Vec3, f64) {
        (self.low + (self.high - self.low) * 0.5, length(self.high - self.low))
    }

    /// The square of the distance to `point`; zero inside.
    #[inline]
    pub fn squared_distance(&self, point: Vec3) -> f64 {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        (self.low - point)
            .zip_map(&(point - self.high), |a, b| larger(larger(a, b), 0.0))
            .norm_squared()
    }
}

/// A balanced tree over a row of boxes, with each node before its two halves.
#[derive(Default)]
pub(crate) struct BoxTree(Vec<Aabb>);

/// A node of a [`BoxTree`], over the leaves `first..after`.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    index: usize,
    pub first: usize,
    pub after: usize,
}

impl Branch {
    pub fn over(count: usize) -> Self {
        Self { index: 0, first: 0, after: count }
    }

    #[inline]
    pub fn halves(self) -> Option<[Self; 2]> {
        let Self { index, first, after } = self;
        let middle = first.midpoint(after);
        (middle > first).then(|| {
            [
                Self { index: index + 1, first, after: middle },
                Self { index: index + 2 * (middle - first), first: middle, after },
            ]
        })
    }
}

impl BoxTree {
    pub fn new(mut leaves: impl ExactSizeIterator<Item = Aabb>) -> Result<Self> {
        let count = leaves.len();
        let mut tree = Self(memory::filled(Aabb::EMPTY, (2 * count).saturating_sub(1))?);
        if count > 0 {
            tree.fill(Branch::over(count), &mut leaves)?;
        }
        Ok(tree)
    }

    #[inline]
    pub fn bounds(&self, branch: Branch) -> &Aabb {
        &self.0[branch.index]
    }

    /// Replaces the leaves in `changed` of a tree over `count`.
    pub fn replace(&mut self, count: usize, changed: Range<usize>, leaf: &impl Fn(usize) -> Aabb) {
        self.refill(Branch::over(count), &changed, leaf);
    }

    fn refill(
        &mut self,
        branch: Branch,
        changed: &Range<usize>,
        leaf: &impl Fn(usize) -> Aabb,
    ) -> Aabb {
        if changed.start < branch.after && branch.first < changed.end {
            self.0[branch.index] = match branch.halves() {
                Some([before, after]) => {
                    self.refill(before, changed, leaf).union(&self.refill(after, changed, leaf))
                }
                None => leaf(branch.first),
            };
        }
        self.0[branch.index]
    }

    fn fill(&mut self, branch: Branch, leaves: &mut impl Iterator<Item = Aabb>) -> Result<()> {
        self.0[branch.index] = match branch.halves() {
            Some([before, after]) => {
                if before.after % 1024 == 0 {
                    host::work(1024 * LEAF_WORK)?;
                }
                self.fill(before, leaves)?;
                self.fill(after, leaves)?;
                self.bounds(before).union(self.bounds(after))
            }
            None => leaves.next().unwrap_or(Aabb::EMPTY),
        };
        Ok(())
    }
}
