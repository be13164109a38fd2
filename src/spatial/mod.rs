//! Points in space and in a row, apart from any curve through them.

mod crossings;
mod facets;
mod nearest;
mod picks;
mod polyline;
mod ring;
#[cfg(test)]
mod tests;
mod tour;

pub(crate) use crossings::crossings;
pub(crate) use facets::{FacetTree, barycentric, off_triangle, pierces};
pub(crate) use nearest::PointTree;
pub(crate) use picks::{GOLDEN, picks};
pub(crate) use polyline::*;
pub(crate) use ring::{Ring, is_one_step_short};
pub(crate) use tour::shortest_tour;

/// About the multiply-adds of one search in a tree.
pub(crate) const SEARCH_WORK: usize = 2000;
