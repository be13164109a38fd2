//! Curves and surfaces made from other data: lines and arcs, interpolation and the displacement approximation.

mod bicubic;
mod chain;
mod conic;
mod cubic;
mod cubic_spline;
mod data;
mod displace;
mod gamma_for_mu;
mod hull;
mod one_piece;
pub(crate) mod path;

pub(crate) use conic::plane_axes;
pub use cubic_spline::SplineKind;
pub use displace::DisplaceOptions;
pub use gamma_for_mu::gamma_for_mu;
