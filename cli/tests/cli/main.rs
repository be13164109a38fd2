//! The program as a user runs it, and its point-file reader by itself.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod files;
mod fit;
mod kernel;
mod manual;
#[allow(dead_code)]
#[path = "../../src/points/mod.rs"]
mod points;
mod reader;
mod saved;
mod scratch;
mod shape;
