//! Export as a plain B-spline, which is all that a CAD kernel can store.
//!
//! A curve, or one direction of a surface, is a `Net`. It is converted exactly if the options allow.
//! Otherwise it is sampled once into a Chebyshev `Series`, and `search` moves the knots of a
//! least-squares spline until a bound on its distance from that series is within the tolerance.
//! A `surface` takes one `direction` after the other, unless its weights have them `tangled`.

mod approximate;
mod attempt;
mod bundle;
mod curve;
mod density;
mod direction;
mod exact;
mod extent;
mod joint;
mod limits;
mod net;
mod options;
mod plan;
mod refusal;
mod sampled;
mod search;
mod span;
mod surface;
mod tangled;
mod target;

pub use limits::{MAX_EXPORT_POINTS, MAX_EXPORT_SAMPLES};
pub use options::{BsplineOptions, Exported};
pub(crate) use sampled::spline_near;
