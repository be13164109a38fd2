//! The tools that make the next shape from a curve or a surface.
//!
//! Most state their result as a function of one parameter. `source` samples that into stretches, `pieces`
//! sorts those into exact lines and arcs and the rest, and `assemble` fits the rest and joins them all.

mod arc;
mod arcs;
mod assemble;
mod blend;
mod extend;
mod fair;
mod job;
mod kinks;
mod offset;
mod options;
mod pieces;
mod project;
mod refit;
mod round;
mod section;
mod source;

pub use arcs::{Arcs, Segment};
pub use extend::Continuation;
pub use options::{Curves, ToolOptions};
pub use project::Projection;
pub use round::{Rounded, Rounding};
pub use source::Source;
