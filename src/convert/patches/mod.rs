//! Any surface as Bézier patches, in its own parameters and in local coordinates.
//!
//! It is the blending functions that are converted, each direction's on its own. So the cost grows
//! with the sides of the net and not with its area, and a patch is put together only when a search
//! reaches it. Polynomial directions of low degree are exact; others are within a known deviation.

mod division;
mod patch;
mod strips;
mod tree;

use std::sync::atomic::AtomicUsize;

use crate::vector::Placement;
use crate::{Result, Surface};
pub(crate) use division::divisions;
use patch::Band;
pub(crate) use patch::{Patch, Weighted};
pub(crate) use strips::MAX_PATCH_DEGREE;
use strips::{Strips, deviation};
pub(crate) use tree::Node;

pub(crate) struct Patches {
    /// The surface in local coordinates.
    pub surface: Surface,
    pub placement: Placement,
    /// How far a patch is from it at equal parameters, at most.
    pub deviation: f64,
    strips: [Strips; 2],
    root: Node,
    kept_patches: AtomicUsize,
}

impl Surface {
    /// The patches, which are kept until the next edit.
    pub(crate) fn patches(&self) -> Result<&Patches> {
        self.cached(|| {
            let (surface, placement) = self.localized()?;
            let [along_u, along_v] = divisions(&surface)?;
            let strips = [Strips::of(&surface, 0, along_u)?, Strips::of(&surface, 1, along_v)?];
            let deviation = deviation(&strips);
            let root = Node::root(&surface, &strips)?;
            Ok(Patches { surface, placement, deviation, strips, root, kept_patches: 0.into() })
        })
    }
}

impl Patches {
    pub fn root(&self) -> &Node {
        &self.root
    }

    /// The two halves of a node; `None` if it is one patch.
    pub fn halves<'a>(&self, node: &'a Node) -> Result<Option<&'a [Node]>> {
        node.halves(&self.surface, &self.strips, &self.kept_patches)
    }

    /// A block of measured patches with its halves, if `node` has not kept them.
    pub fn measured_again(&self, node: &Node) -> Result<Option<Node>> {
        node.measured_again(&self.surface, &self.strips)
    }

    /// The parameters that a node covers.
    pub fn ranges(&self, node: &Node) -> [(f64, f64); 2] {
        node.ranges(&self.strips)
    }

    /// The patch of a node that has no halves.
    pub fn patch(&self, leaf: &Node) -> Result<Patch> {
        let [u, v] = leaf.first_cells();
        Band::of(&self.surface, &self.strips, u, self.strips[1].acting(v))?.patch(v)
    }
}
