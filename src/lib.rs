//! Proximity curves and surfaces for CAD.
//!
//! A Bézier curve of high degree barely follows its control polygon. One dial, γ (or the multiplicity
//! μ), pulls it as close as you like while it stays infinitely smooth. Start at [`Curve`] or [`Surface`].
//!
//! ```
//! use proxcurve::{BsplineOptions, Curve};
//!
//! let mut curve = Curve::new(&[0.0, 0.0, 1.0, 4.0, 2.0, 0.0], 2)?;
//! assert_eq!(curve.point(0.5)?, [1.0, 2.0, 0.0]);
//!
//! curve.set_gamma(0.01)?;
//! assert!(curve.point(0.5)?[1] > 3.7);
//!
//! // What a CAD kernel can store.
//! let exported = curve.to_bspline(None, &BsplineOptions::default())?;
//! assert!(exported.deviation < 1e-6);
//! # Ok::<(), proxcurve::Error>(())
//! ```
//!
//! Points are packed doubles, `dimension` to a point. Nothing panics: bad input gives an [`Error`] that
//! names the cause, and leaves the shape as it was.

#[macro_use]
mod error;

mod basis;
mod cache;
mod check;
mod construct;
mod convert;
mod curve;
#[cfg(feature = "c-interface")]
mod ffi;
mod fit;
mod host;
#[cfg(feature = "io")]
pub mod io;
mod kernel;
mod limits;
mod linalg;
mod memory;
mod model;
mod monitor;
mod query;
mod shared;
mod spatial;
mod spline;
mod store;
mod surface;
mod trim;
mod vector;

pub use basis::{
    Axis, Base, Conditioning, MAX_KNOT, MAX_WEIGHT_RATIO, MIN_FOOTPOINT_GAP, MIN_KNOT_GAP,
    Refinement,
};
pub use construct::{DisplaceOptions, SplineKind, gamma_for_mu};
pub use convert::export::{BsplineOptions, Exported, MAX_EXPORT_POINTS, MAX_EXPORT_SAMPLES};
pub use curve::{Curve, End, Frame};
pub use error::{Error, ErrorKind, Result};
pub use fit::{
    Constraint, CurveFit, FitMethod, FitOptions, FitReport, Loft, LoftEnd, LoftKind, LoftOptions,
    LoftSection, MAX_FIT_BEZIER_POINTS, MAX_FIT_CONSTRAINTS, MAX_FIT_SPLINE_POINTS,
    MAX_LOFT_GUIDES, MAX_LOFT_SECTIONS, MAX_SCAN_RIMS, MAX_SURFACE_FIT_ACTING_POINTS,
    MAX_SURFACE_FIT_POINTS, Spacing, SurfaceFit, SurfaceFitOptions,
};
pub use host::{FitProgress, Host, ParallelFor, ProgressCallback, Task};
pub use limits::{
    MAX_BEZIER_DEGREE, MAX_COORDINATE, MAX_ORDER, MAX_POINTS, MAX_SPLINE_DEGREE, MAX_TRIANGLES,
};
pub use model::{
    Arcs, Continuation, Curves, Projection, Rounded, Rounding, Segment, Source, ToolOptions,
};
pub use query::{Bounds, Closest, Contact, Intersection, MIN_ANGLE, Mesh, SurfaceClosest};
pub use store::MAX_JSON_LENGTH;
pub use surface::{Direction, Surface, SurfaceFrame};
pub use trim::{MAX_TRIM_LOOPS, MAX_TRIM_POINTS};
