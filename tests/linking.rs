//! The C++ header and the run-time loader.
#![cfg(target_os = "linux")]

mod host;

use std::fs;
use std::process::Command;

use host::{Linkage, compile, root, run, scratch};

#[test]
fn the_cpp_header_works() {
    let program = compile(&root().join("tests/linking/wrapper.cpp"), Linkage::Shared);
    run(Command::new(program).current_dir(scratch()));
}

#[test]
fn a_flag_of_another_family_does_not_compile() {
    let compiles = |flags: &str| {
        let source = scratch().join("flags.cpp");
        let body = format!(
            "proxcurve::FitOptions options; options.flags = {flags}; return options.flags;"
        );
        fs::write(&source, format!("#include <proxcurve.hpp>\nuint32_t flags() {{ {body} }}"))
            .unwrap();
        let mut command = Command::new("c++");
        command.args(["-std=c++17", "-fsyntax-only", "-I"]).arg(root().join("include")).arg(source);
        command.output().unwrap().status.success()
    };
    assert!(compiles("PROX_FIT_FLAG_CLOSED | proxcurve::fit_flag::light; options.flags = 0"));
    for wrong in [
        "PROX_BSPLINE_KEEP_PERIODIC",
        "PROX_FIT_FLAG_CLOSED | PROX_BSPLINE_NO_WEIGHTS",
        "PROX_SPACING_CHORD",
    ] {
        assert!(!compiles(wrong), "{wrong}");
    }
}

#[test]
fn the_library_leaves_the_process_when_it_is_unloaded() {
    let program = compile(&root().join("tests/linking/unload.c"), Linkage::Loaded);
    run(Command::new(program).arg(scratch().join("libproxcurve.so.1")).current_dir(scratch()));
}

#[test]
fn the_plugin_host_loads_twice_or_says_what_is_missing() {
    let plugin = compile(&root().join("examples-c/plugin.c"), Linkage::Loaded);
    let printed = run(Command::new(&plugin).arg(scratch().join("libproxcurve.so.1")));
    assert_eq!(printed.matches("the fitted curve is 9.3 long").count(), 2, "{printed}");

    let (source, proxy) = (scratch().join("Bézier proxy.c"), scratch().join("Bézier proxy.so"));
    let refusal = || {
        let output = Command::new(&plugin).arg(&proxy).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stderr).unwrap()
    };
    for (abi, level, cause) in [
        (2, 1, "has ABI version 2, and this program needs 1"),
        (1, 0, "has API level 0, and this program needs"),
        (1, 1000, "has no function prox_version"),
    ] {
        let code = format!(
            "unsigned prox_abi_version(void) {{ return {abi}; }} unsigned prox_api_level(void) {{ return {level}; }}"
        );
        fs::write(&source, code).unwrap();
        run(Command::new("cc").args(["-shared", "-fPIC"]).arg(&source).arg("-o").arg(&proxy));
        assert!(refusal().contains(cause), "{}", refusal());
    }
    fs::remove_file(&proxy).unwrap();
    assert!(refusal().contains("Bézier proxy.so: cannot open"), "{}", refusal());
}
