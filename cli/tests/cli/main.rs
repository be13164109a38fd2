//! The program as a user runs it.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod files;
mod fit;
mod formats;
mod kernel;
mod loft;
mod manual;
mod saved;
mod scratch;
mod shape;
mod tools;
