//! Export as a plain B-spline.
#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod common;

mod export {
    mod curves;
    mod judge;
    mod periods;
    mod refusals;
    mod surfaces;
}
