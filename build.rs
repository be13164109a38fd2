//! Generates the C header and each language's declarations into `OUT_DIR`, and names the shared library.

mod generate;

use std::path::PathBuf;
use std::{env, fs};

use generate::Outcome;

const ABI_VERSION: u32 = 1;

fn main() -> Outcome<()> {
    for input in ["src/ffi", "generate"] {
        println!("cargo::rerun-if-changed={input}");
    }
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if env::var("OPT_LEVEL")? == "0" {
        println!("cargo::rustc-cfg=unoptimised");
    }

    // Cargo also passes the name below to a shared library that depends on this crate.
    if env::var_os("CARGO_FEATURE_C_INTERFACE").is_none() {
        return Ok(());
    }

    // Laid out as in the checkout, for `include/regenerate` to copy and a test to compare.
    let folder = PathBuf::from(env::var("OUT_DIR")?).join("generated");
    // A file that is no longer generated must not stay.
    let _ = fs::remove_dir_all(&folder);
    for (path, text) in generate::files()? {
        fs::create_dir_all(folder.join(path).with_file_name(""))?;
        fs::write(folder.join(path), text)?;
    }

    // The rpath form, so that a host finds the library wherever it was installed.
    match env::var("CARGO_CFG_TARGET_OS")?.as_str() {
        "macos" | "ios" => println!(
            "cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libproxcurve.{ABI_VERSION}.dylib"
        ),
        _ if env::var_os("CARGO_CFG_UNIX").is_some() => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libproxcurve.so.{ABI_VERSION}")
        }
        _ => {}
    }
    Ok(())
}
