//! The limits that hold throughout the library. Limits on one job's work stand beside that job.

/// The highest derivative that can be evaluated.
pub const MAX_ORDER: usize = 8;

/// The highest degree of a Bézier base, after multiplicity or refinement.
pub const MAX_BEZIER_DEGREE: usize = 2000;

/// The highest degree of a B-spline base.
pub const MAX_SPLINE_DEGREE: usize = 25;

/// The most control points, data points or vertices of one result.
pub const MAX_POINTS: usize = 10_000_000;

/// The largest magnitude of a coordinate. It leaves room for the binomials and the powers of the
/// degree that evaluation multiplies by.
pub const MAX_COORDINATE: f64 = 1e200;

/// The most triangles of a mesh that is read or fitted.
pub const MAX_TRIANGLES: usize = 2 * MAX_POINTS;
