//! Fitting to a shape that is known everywhere, and not only at some points.
//!
//! A `stretch` is such a curve between two corners. `search` finds a light spline for it, with free
//! parameters, and `measure` holds the two against each other both ways. `fair` asks for a spline that also
//! bends well, and `surface` follows a function of two parameters.

mod fair;
mod measure;
mod search;
mod stretch;
mod surface;

pub(crate) use fair::faired;
pub(crate) use search::{Requirements, followed};
pub(crate) use stretch::Stretch;
pub(crate) use surface::{Sheet, followed_surface};
