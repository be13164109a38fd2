//! A curve's box, closest point, length and tessellation.
#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod common;

mod query {
    mod brute;
    mod edits;
    mod extremes;
    mod handles;
    mod lending;
    mod length;
    mod shapes;
    mod tessellate;
}
