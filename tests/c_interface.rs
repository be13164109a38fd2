//! The header, the exported symbols, and the C programs in `tests/c`, as a host would build them.
//!
//! `C_TEST=name` runs only the programs whose file name contains `name`.
#![cfg(target_os = "linux")]

mod host;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use host::{Linkage, compile, library_folder, root, run};

#[test]
fn the_committed_declarations_are_the_generated_ones() {
    let generated = Path::new(env!("OUT_DIR")).join("generated");
    let files = run(Command::new("find").args([".", "-type", "f"]).current_dir(&generated));
    assert!(files.contains("proxcurve.h\n"));
    for file in files.lines() {
        let [made, committed] =
            [&generated, root()].map(|folder| fs::read(folder.join(file)).unwrap());
        assert!(made == committed, "{file} is stale: run include/regenerate");
    }
}

/// cbindgen leaves out a function that a macro makes, or whose file it is not given.
#[test]
fn the_library_exports_the_headers_functions_and_nothing_else() {
    let rows = include_str!("../include/proxcurve_loader.h").lines();
    let declared: BTreeSet<&str> =
        rows.filter_map(|row| row.strip_prefix("    X(")?.split(", ").nth(1)).collect();
    let symbols = run(Command::new("nm")
        .args(["-D", "--defined-only"])
        .arg(library_folder().join("libproxcurve.so")));
    let exported: BTreeSet<&str> =
        symbols.lines().filter_map(|line| line.split_whitespace().last()).collect();
    assert!(declared.contains("prox_curve_new"));
    assert_eq!(declared, exported);
}

#[test]
fn the_shared_library_has_a_versioned_soname() {
    let dynamic =
        run(Command::new("readelf").arg("-d").arg(library_folder().join("libproxcurve.so")));
    assert!(dynamic.contains("[libproxcurve.so.1]"), "{dynamic}");
}

#[test]
fn the_header_compiles_as_c99_and_cpp17() {
    for (compiler, language, standard) in [("cc", "c", "-std=c99"), ("c++", "c++", "-std=c++17")] {
        let headers =
            ["proxcurve.h", "proxcurve_loader.h"].map(|name| root().join("include").join(name));
        run(Command::new(compiler)
            .args(host::WARNINGS)
            .args([standard, "-fsyntax-only", "-x", language])
            .args(headers));
    }
}

#[test]
fn the_c_tests_pass() {
    let filter = std::env::var("C_TEST").unwrap_or_default();
    let mut ran = 0;
    for entry in fs::read_dir(root().join("tests/c")).unwrap() {
        let source = entry.unwrap().path();
        if source.extension().is_some_and(|extension| extension == "c")
            && source.file_stem().unwrap().to_string_lossy().contains(&filter)
        {
            run(Command::new(compile(&source, Linkage::Shared)).current_dir(root()));
            ran += 1;
        }
    }
    assert!(ran > 0, "no C test matches {filter:?}");
}
