//! Intersections of a curve with another, with itself and with a plane.
#![allow(clippy::unwrap_used, reason = "helpers fail by panicking, as the tests do")]

mod common;

mod intersect {
    mod brute_force;
    mod extremes;
    mod judge;
    mod overlaps;
    mod points;
    mod refusals;
}
