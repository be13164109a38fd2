//! The public Rust API of each release. The check is that this compiles.
#![allow(
    dead_code,
    clippy::type_complexity,
    clippy::needless_lifetimes,
    reason = "nothing here runs"
)]

mod released {
    mod api_1_0;
}
