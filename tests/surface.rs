//! Surfaces: making, editing, evaluation, frames, isocurves and queries.
#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod common;

mod surface {
    mod edit;
    mod evaluate;
    mod frame;
    mod limits;
    mod mesh;
    mod search;
    mod trim;
}
