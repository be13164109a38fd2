//! Fitting curves and surfaces to measured points.

mod checks;
mod curve;
mod defaults;
mod engine;
mod method;
mod report;
mod surface;

pub use curve::*;
pub use method::FitMethod;
pub use report::FitReport;
pub use surface::*;
