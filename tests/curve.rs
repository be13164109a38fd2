//! Curves through the Rust interface: evaluation, settings, edits, constructions and storage.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod common;

mod curve {
    mod accuracy;
    mod conditioning;
    mod cost;
    mod displace;
    mod exact_edits;
    mod extremes;
    mod four_points;
    mod frame;
    mod gamma_for_mu;
    mod interpolate;
    mod joins;
    mod json;
    mod knots;
    mod limits;
    mod polygon_edits;
    mod properties;
    mod random_edits;
    mod reference;
    mod settings;
    mod table;
    mod wide;
}
