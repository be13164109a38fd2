//! One module for each command.

pub mod convert;
pub mod eval;
pub mod fit;
pub mod info;
mod pins;
mod plan;
