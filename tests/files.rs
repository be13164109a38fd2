//! Reading and writing files. `.ci/checks/cli` does the same with other people's writers and readers.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod common;

mod files {
    mod arrays;
    mod damage;
    mod drawings;
    mod judge;
    mod meshes;
    mod tables;
    mod writing;
}
