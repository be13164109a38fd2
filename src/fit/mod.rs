//! Fitting curves and surfaces to measured points, and lofting them through sections.

mod checks;
mod curve;
mod defaults;
mod engine;
mod loft;
mod method;
pub(crate) mod refit;
mod report;
mod surface;

pub use curve::*;
pub use loft::*;
pub use method::FitMethod;
pub use report::FitReport;
pub use surface::*;
