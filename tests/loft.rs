//! Lofts, judged both ways against the shapes that made their sections.
#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod common;

mod loft {
    mod across;
    mod matching;
    mod refusals;
    mod shapes;
    mod steering;
}
