//! What the tools take, and what most give.

use std::f64::consts::PI;

use crate::{Curve, MAX_SPLINE_DEGREE, ProgressCallback, Result, check};

/// About a degree. Files and fonts round their joints by less.
const DEFAULT_CORNER_ANGLE: f64 = 0.02;

/// The options of every tool. Each reads those that apply to it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ToolOptions<'a> {
    /// The largest distance between the result and the true shape, both ways. `None` is 1e-5 of the size.
    pub tolerance: Option<f64>,
    /// A joint that turns by more than this many radians stays a corner. `None` is 0.02.
    pub corner_angle: Option<f64>,
    /// The highest degree of a result that is fitted, at least 3. `None` is 9.
    pub max_degree: Option<usize>,
    /// A refit gives a P-Bézier curve for each stretch between corners, and not one B-spline.
    pub proximity: bool,
    /// An offset goes round a corner by a mitre, and not by an arc.
    pub sharp: bool,
    /// Fairing keeps the tangents at the ends and the corners.
    pub keep_tangents: bool,
    /// Watches the tool, and can cancel it.
    pub progress: Option<ProgressCallback<'a>>,
}

/// The curves that a tool finds, of which there may be none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Curves {
    /// They have the dimension of what they were made from.
    pub curves: Vec<Curve>,
    /// The largest distance between them and the true shape, both ways.
    pub deviation: f64,
}

impl ToolOptions<'_> {
    pub(super) fn check(&self) -> Result<()> {
        self.tolerance.map_or(Ok(()), |value| check::tolerance("tolerance", value))?;
        if let Some(angle) = self.corner_angle.filter(|angle| !(*angle > 0.0 && *angle <= PI)) {
            fail!(Argument, "corner_angle is {angle:?}; it must be above 0 and at most pi radians");
        }
        if let Some(degree @ ..3) = self.max_degree {
            fail!(Argument, "max_degree is {degree}; it must be at least 3");
        }
        Ok(())
    }

    pub(super) fn corner_angle(&self) -> f64 {
        self.corner_angle.unwrap_or(DEFAULT_CORNER_ANGLE)
    }

    /// Above 9, a fit saves little and its polygon swings.
    pub(super) fn fitted_degree(&self) -> usize {
        self.max_degree.unwrap_or(MAX_SPLINE_DEGREE).min(9)
    }
}
