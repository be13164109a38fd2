//! One description of the interface: `src/ffi` gives the C header, and that gives all the rest.

mod cpp;
mod csharp;
mod header;
mod interface;
mod loader;
mod python;
mod typescript;

use std::error::Error;
use std::fs;

use interface::Interface;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

/// Each generated file, with its path in the checkout.
pub fn files() -> Outcome<[(&'static str, String); 6]> {
    let header = header::header()?;
    let interface = Interface::parse(&header)?;
    Ok([
        ("include/proxcurve_loader.h", loader::file(&interface)?),
        ("include/proxcurve/flags.hpp", cpp::file(&interface)?),
        ("bindings/python/proxcurve/_header.py", python::file(&interface)?),
        ("bindings/js/src/header.ts", typescript::file(&interface)?),
        ("bindings/csharp/ProxCurve/Native.cs", csharp::file(&interface)?),
        ("include/proxcurve.h", header),
    ])
}

/// A text of this folder, which git may have checked out with Windows' line ends.
fn template(name: &str) -> Outcome<String> {
    Ok(fs::read_to_string(format!("generate/{name}"))?.replace('\r', ""))
}
