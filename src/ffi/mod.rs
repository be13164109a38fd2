//! The C interface: the only raw pointers in the library, and no geometry.
//!
//! Every function runs its body in [`guard::guard`] and reaches the caller's memory through
//! [`pointers`] and [`extensible`]. "The header's rules" in a safety comment are those in
//! `generate/preamble.txt`: a pointer is NULL or valid for the count that goes with it, a handle is
//! live, and an output overlaps nothing.
//!
//! The module comment and the doc comments of each file that `generate/header.rs` lists become the header, so
//! they are written for a C programmer.
#![allow(unsafe_code)]

mod extensible;
mod flags;
mod guard;
mod pointers;

mod host;
mod library;

mod conditioning;
mod curve;
mod curve_edit;
mod curve_evaluate;
mod curve_frame;
mod curve_read;
mod curve_settings;
mod curve_shape;

mod fit;
mod fit_common;
mod json;
mod surface;
mod surface_evaluate;
mod surface_read;
mod surface_trim;

mod construct;
mod surface_construct;

mod curve_query;
mod export;
mod intersect;
mod mesh;
mod surface_export;
mod surface_fit;
mod surface_loft;
mod surface_query;

mod curves;
mod tool_common;
mod tool_curve;
mod tool_surface;

#[cfg(feature = "io")]
mod file_common;
#[cfg(feature = "io")]
mod file_read;
#[cfg(feature = "io")]
mod file_write;

#[cfg(target_family = "wasm")]
mod web;

// WebAssembly has no C library.
#[cfg(not(target_family = "wasm"))]
use libc::c_char;
#[cfg(target_family = "wasm")]
use std::ffi::c_char;
