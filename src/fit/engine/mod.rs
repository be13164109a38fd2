//! The engine that fits curves (`N` = 1 parameter) and surfaces (`N` = 2).
//!
//! A [`Problem`] is one objective, which no solver changes:
//!
//! ```text
//! Σ weight · (distance from a sample to its foot)²  +  Σ (difference of control points)²  +  Σ terms
//! ```
//!
//! `linear`, `alternating` and `levenberg` lower it on given bases. Round them, `reweight` turns least
//! squares into a least largest error, and `refine` chooses the bases. What the data is, how it is
//! ordered, where it closes and what counts as a flaw are the callers' to say.

mod advance;
mod alternating;
mod blend;
mod convexity;
mod equations;
mod evenness;
mod feet;
mod knots;
mod levenberg;
mod linear;
mod model;
mod normal;
mod problem;
mod refine;
mod reweight;
mod scale;
mod side;
mod sums;
#[cfg(test)]
mod tests;
mod unknowns;

pub(super) use advance::{Advance, Leg};
pub(super) use convexity::Convexity;
pub(super) use evenness::{Evenness, Joint};
pub(super) use levenberg::Effort;
pub(super) use model::{Foot, Jets, Model, Net};
pub(super) use normal::{Band, gram_matrix};
pub(super) use problem::{Difference, Problem, Residuals, Sample, Term};
pub(super) use refine::{Candidate, Search, grow, prune};
pub(super) use scale::follow_error;
pub(super) use side::{Break, Form, Gamma, Side};
