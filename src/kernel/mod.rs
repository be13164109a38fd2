//! The inner loops: the only place that knows about SIMD lanes and CPU levels.
//!
//! Each loop is written once over [`lanes::Lanes`], with one parameter in each lane, and is compiled
//! for every level and for a plain `f64`. Whatever runs under a [`engine::Job`] must be
//! `#[inline(always)]`: a function left out of line loses the level's instructions. For the same reason
//! the loops avoid `Iterator::skip`, which the compiler leaves as a call there.

pub(crate) mod arcs;
mod bezier;
mod binomials;
mod blend;
pub(crate) mod chebyshev;
pub(crate) mod dense;
mod engine;
mod horner;
mod kinks;
mod lanes;
mod pair;
mod proximity;
mod request;
mod roots;
mod rows;
mod spline;
mod stream;
mod sweep;
mod table;
mod tensor;
mod window;

#[cfg(test)]
mod arc_tests;

pub(crate) use bezier::{Polygon, Vertex};
pub(crate) use binomials::BINOMIALS;
pub(crate) use blend::{Controls, blend};
pub(crate) use engine::Engine;
pub(crate) use horner::Horner;
pub(crate) use kinks::Kinks;
pub(crate) use request::{Request, Side, Single};
pub(crate) use roots::Roots;
pub(crate) use rows::{HiddenPoint, RowRequest, gamma_derivatives, rows};
pub(crate) use spline::{Gammas, Spans};
pub(crate) use stream::stream;
pub(crate) use table::{SAMPLES, Table};
pub(crate) use tensor::{Lines, Pairing, TensorRequest, partial_count, tensor};
pub(crate) use window::BasisKind;
