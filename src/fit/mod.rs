//! Fitting curves and surfaces to measured points.

mod checks;
mod curve;
mod defaults;
mod engine;
mod method;
mod nearest;
mod progress;
mod report;
mod surface;

pub use curve::*;
pub use method::FitMethod;
pub use progress::{FitProgress, ProgressCallback};
pub use report::FitReport;
pub use surface::*;
