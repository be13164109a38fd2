//! Fitting surfaces: accuracy, holes and poles, options, refusals and progress.
#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod common;

mod surface_fit {
    mod accuracy;
    mod calm;
    mod holes;
    mod progress;
    mod refusals;
    mod report;
    mod shapes;
}
