//! Fitting curves to points.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod common;

mod fit {
    mod awkward;
    mod constraints;
    mod corpus;
    mod dense;
    mod fidelity;
    mod invariance;
    mod judge;
    mod linear;
    mod options;
    mod progress;
    mod quality;
    mod raw;
    mod refusals;
    mod shapes;
}
