//! One module for each command.

pub mod convert;
pub mod eval;
pub mod fit;
pub mod info;
pub mod loft;
mod pins;
mod plan;
mod shapes;
pub mod tools;
