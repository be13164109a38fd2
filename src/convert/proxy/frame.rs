//! The local coordinates of a Bézier proxy. Those of a long curve stay as they are through most moves of a
//! point, or every piece would round differently after one.

use std::ops::Range;

use crate::convert::boxes::{Aabb, BoxTree, Branch};
use crate::vector::{Placement, corners, power_of_two_below};
use crate::{Curve, Result};

/// The control points in one leaf of the tree. A curve with no more is made anew after any edit.
const LEAF: usize = 64;
/// The origin is a multiple of about this fraction of the box's side.
const STEP: f64 = 1.0 / 16.0;

pub(super) struct Frame {
    pub placement: Placement,
    /// Over the control points of a long curve, in the caller's coordinates.
    tree: Option<BoxTree>,
}

impl Frame {
    pub fn of(curve: &Curve) -> Result<Self> {
        if leaf_count(curve) == 1 || curve.as_basis().spans().is_none() {
            return Ok(Self {
                placement: Placement::of(curve.points(), curve.dimension()),
                tree: None,
            });
        }
        let tree = BoxTree::new((0..leaf_count(curve)).map(|index| leaf(curve, index)))?;
        Ok(Self { placement: steady(&tree, curve), tree: Some(tree) })
    }

    /// Whether the coordinates are the same now that the points `moved` have.
    pub fn holds(&mut self, curve: &Curve, moved: Range<usize>) -> bool {
        let Some(tree) = &mut self.tree else { return false };
        let changed = moved.start / LEAF..moved.end.div_ceil(LEAF);
        tree.replace(leaf_count(curve), changed, &|index| leaf(curve, index));
        let before = std::mem::replace(&mut self.placement, steady(tree, curve));
        (before.origin, before.scale) == (self.placement.origin, self.placement.scale)
    }
}

fn leaf_count(curve: &Curve) -> usize {
    curve.point_count().div_ceil(LEAF)
}

fn leaf(curve: &Curve, index: usize) -> Aabb {
    let (points, length) = (curve.points(), LEAF * curve.dimension());
    let (low, high) =
        corners(&points[index * length..points.len().min((index + 1) * length)], curve.dimension());
    Aabb { low, high }
}

fn steady(tree: &BoxTree, curve: &Curve) -> Placement {
    let Aabb { low, high } = *tree.bounds(Branch::over(leaf_count(curve)));
    let placement = Placement::around((low, high));
    let origin = placement.origin.zip_map(&(high - low), |middle, side| {
        let step = power_of_two_below(STEP * side);
        if side > 0.0 { (middle / step).round() * step } else { middle }
    });
    Placement { origin, ..placement }
}
