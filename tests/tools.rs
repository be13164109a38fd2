//! The tools, judged both ways against dense samples of what each is defined to give.
#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod common;

mod tools {
    mod arcs;
    mod blend;
    mod fair;
    mod offset;
    mod refit;
    mod round;
    mod samples;
    mod surfaces;
}
