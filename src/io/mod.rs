//! Files: points, meshes and drawings in, and curves and surfaces out for CAD.
//!
//! ```
//! use proxcurve::io::{Data, Format, ReadOptions, WriteOptions, encode};
//! use proxcurve::{Curve, FitOptions};
//!
//! let data = Data::parse("X [in];Y [in]\n0;0\n1;0,75\n2;1\n3;0,75\n4;0\n", &ReadOptions::default())?;
//! let fit = Curve::fit(&data.points, data.dimension, &FitOptions::default())?;
//!
//! let mut options = WriteOptions::default();
//! options.units = data.units;
//! let step = encode(&fit, Format::Step, &options)?;
//! assert!(String::from_utf8_lossy(&step.bytes).contains("INCH"));
//! # Ok::<(), proxcurve::Error>(())
//! ```
//!
//! [`Data::read`] and [`write()`] do the same by path. A message names an option in backquotes.

mod data;
mod format;
#[doc(hidden)]
pub mod phrases;
mod read;
mod units;
mod write;

pub use data::{Data, Grid};
pub use format::Format;
pub use read::{
    Arrangement, Brackets, Layout, MAX_DRAWING_SEGMENTS, MAX_FILE_BYTES, Mark, ReadOptions,
    Separator,
};
pub use units::Unit;
pub use write::{Destination, Encoded, Staged, Subject, WriteOptions, encode, write};

#[cfg(feature = "c-interface")]
pub(crate) use read::check_length;

/// A file is read or written so many bytes at a time, between which the host may cancel.
const PART_BYTES: usize = 1 << 22;
