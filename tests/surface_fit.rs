//! Fitting surfaces: accuracy, grids, holes and poles, scans, options, refusals and progress.
#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod common;

mod surface_fit {
    mod accuracy;
    mod fair;
    mod grids;
    mod holes;
    mod progress;
    mod refusals;
    mod report;
    mod scans;
    mod shapes;
}
