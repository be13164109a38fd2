//! Other forms of a curve or a surface: a B-spline to `export`, and for queries a curve's `proxy` and
//! a surface's `patches`. The single files are what those three, the queries and the fits share.

pub(crate) mod box_index;
pub(crate) mod boxes;
pub(crate) mod cells;
pub(crate) mod chebyshev;
pub(crate) mod export;
pub(crate) mod function;
pub(crate) mod patches;
pub(crate) mod proxy;
pub(crate) mod rounding;
pub(crate) mod seams;
pub(crate) mod series;
