//! The tree that a search descends: over a Bézier proxy's sections, and within each over its pieces.

use super::{BezierProxy, Piece, Section};
use crate::Result;
use crate::convert::boxes::{Aabb, BoxTree, Branch};

/// A run of pieces. No leaf is more than 48 levels below the root.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    level: Level<'a>,
    branch: Branch,
}

#[derive(Clone, Copy)]
enum Level<'a> {
    Sections(&'a BezierProxy, &'a BoxTree),
    Pieces(&'a Section),
}

/// What is in a node.
pub(crate) enum Opened<'a> {
    /// In order of their parameters.
    Halves([Node<'a>; 2]),
    Piece(Piece<'a>),
}

impl BezierProxy {
    /// The top of a binary tree of boxes, whose leaves are the pieces in order.
    #[inline]
    pub fn root(&self) -> Result<Node<'_>> {
        match self.sections.len() {
            1 => Ok(Node::of_section(self.section(0)?)),
            count => {
                Ok(Node { level: Level::Sections(self, self.tree()?), branch: Branch::over(count) })
            }
        }
    }
}

impl<'a> Node<'a> {
    #[inline]
    fn of_section(section: &'a Section) -> Self {
        Self { level: Level::Pieces(section), branch: Branch::over(section.piece_count()) }
    }

    /// A box that holds this part of the curve, up to rounding.
    #[inline]
    pub fn bounds(&self) -> &'a Aabb {
        match self.level {
            Level::Sections(_, tree) => tree.bounds(self.branch),
            Level::Pieces(section) => section.tree.bounds(self.branch),
        }
    }

    /// The first and the last parameter.
    #[inline]
    pub fn range(&self) -> (f64, f64) {
        let Branch { first, after, .. } = self.branch;
        match self.level {
            Level::Sections(proxy, _) => (proxy.bounds[first], proxy.bounds[after]),
            Level::Pieces(section) => (section.piece(first).start, section.piece(after - 1).end),
        }
    }

    /// Calls `visit` with what is in this node. Once the Bézier proxy keeps as many pieces as it
    /// should, more are made for this call only, so a search of a huge curve has bounded memory.
    #[inline(always)]
    pub fn inside(self, visit: impl FnOnce(Opened) -> Result<()>) -> Result<()> {
        let passing;
        let node = match self.level {
            Level::Sections(proxy, _)
                if self.branch.halves().is_none() && !proxy.would_keep(self.branch.first) =>
            {
                passing = proxy.make_section(self.branch.first)?;
                Node::of_section(&passing)
            }
            _ => self,
        };
        visit(node.open()?)
    }

    /// It fails only where pieces have yet to be made, and cannot be.
    #[inline]
    fn open(self) -> Result<Opened<'a>> {
        let Self { level, branch } = match self.level {
            Level::Sections(proxy, _) if self.branch.halves().is_none() => {
                Self::of_section(proxy.section(self.branch.first)?)
            }
            _ => self,
        };
        Ok(match (branch.halves(), level) {
            (None, Level::Pieces(section)) => Opened::Piece(section.piece(branch.first)),
            (halves, _) => {
                Opened::Halves(halves.unwrap_or([branch; 2]).map(|branch| Self { level, branch }))
            }
        })
    }
}
