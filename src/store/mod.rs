//! Curves and surfaces as JSON. `docs/json.md` is the format's definition, and the files in
//! `tests/data/json/` must open for ever.

mod read;
mod screen;
mod values;
mod write;

pub use read::MAX_JSON_LENGTH;
#[cfg(feature = "c-interface")]
pub(crate) use read::check_length;

#[cfg(feature = "io")]
pub(crate) use {screen::first_excess, values::List};

use crate::Base;

const FORMAT: &str = "proxcurve";
/// The version that is written unless the shape needs a later one, which older releases refuse.
const FIRST_VERSION: u32 = 1;
/// The version that brought `trim`.
const TRIM_VERSION: u32 = 2;
/// The newest that is read.
const VERSION: u32 = TRIM_VERSION;

const BASE_NAMES: [(Base, &str); 3] =
    [(Base::Bezier, "bezier"), (Base::Bspline, "bspline"), (Base::Periodic, "periodic")];
