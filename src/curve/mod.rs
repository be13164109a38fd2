//! A curve: control points and the basis that blends them.

mod conditioning;
mod edit;
mod end;
mod evaluate;
mod exact;
mod frame;
mod plane;
mod read;
mod settings;
mod spline_form;
mod table;

pub use end::End;
pub use frame::Frame;

use crate::basis::{Basis, Evaluator};
use crate::cache::{Cache, Follows};
use crate::vector::{Placement, Vec3, padded};
use crate::{Result, check, memory};

/// A Bézier, B-spline or NURBS curve in one to three dimensions, with proximity.
///
/// Points are packed: `dimension` doubles to a point. A call that fails leaves the curve as it was.
///
/// ```
/// use proxcurve::Curve;
///
/// let mut curve = Curve::new(&[0.0, 0.0, 1.0, 2.0, 2.0, 0.0], 2)?;
/// assert_eq!(curve.point(0.5)?, [1.0, 1.0, 0.0]);
/// curve.set_gamma(0.25)?; // halfway to the control point (1, 2)
/// assert_eq!(curve.point(0.5)?, [1.0, 1.5, 0.0]);
/// # Ok::<(), proxcurve::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Curve {
    basis: Basis,
    points: Vec<f64>,
    dimension: usize,
    evaluator: Evaluator,
    cache: Cache,
}

impl Curve {
    /// A Bézier curve on [0, 1] from two or more points, with γ = 1 and μ = 1.
    pub fn new(points: &[f64], dimension: usize) -> Result<Self> {
        let count = check::points("points", points, dimension)?;
        Self::assemble(Basis::bezier(count)?, memory::copied(points)?, dimension)
    }

    /// A B-spline from `point_count + degree + 1` flat knots, clamped or not. `None` gives uniform,
    /// clamped knots on [0, 1]. A knot inside the domain may be repeated at most `degree` times.
    pub fn new_bspline(
        points: &[f64],
        dimension: usize,
        degree: usize,
        knots: Option<&[f64]>,
    ) -> Result<Self> {
        let count = check::points("points", points, dimension)?;
        Self::assemble(Basis::bspline(count, degree, knots)?, memory::copied(points)?, dimension)
    }

    /// A closed B-spline from its distinct points and one period of `point_count + 1` knots. `None`
    /// gives uniform knots on [0, 1].
    ///
    /// The first two knots differ, so a multiple seam knot repeats at the end. Points `0..=degree` act
    /// on the first span.
    pub fn new_periodic(
        points: &[f64],
        dimension: usize,
        degree: usize,
        knots: Option<&[f64]>,
    ) -> Result<Self> {
        let count = check::points("points", points, dimension)?;
        Self::assemble(Basis::periodic(count, degree, knots)?, memory::copied(points)?, dimension)
    }

    /// From points that were computed, and so may have overflowed.
    pub(crate) fn from_basis(basis: Basis, points: Vec<f64>, dimension: usize) -> Result<Self> {
        let count = check::points("the resulting points", &points, dimension)?;
        check::one_per_point("points", count, basis.count())?;
        Self::assemble(basis, points, dimension)
    }

    fn assemble(basis: Basis, points: Vec<f64>, dimension: usize) -> Result<Self> {
        let evaluator = Evaluator::new(&basis, &points, dimension)?;
        Ok(Self { basis, points, dimension, evaluator, cache: Cache::default() })
    }

    /// A copy, or an error where `clone` would abort for want of memory.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        Self::assemble(self.basis.clone(), memory::copied(&self.points)?, self.dimension)
    }

    pub(crate) fn as_basis(&self) -> &Basis {
        &self.basis
    }

    /// Control point `index`.
    pub(crate) fn control(&self, index: usize) -> Vec3 {
        padded(&self.points[index * self.dimension..][..self.dimension])
    }

    /// The same curve in the local coordinates of `placement`.
    pub(crate) fn in_frame(&self, placement: Placement) -> Result<Self> {
        let points = placement.all_to_local(&self.points, self.dimension)?;
        Self::assemble(self.basis.clone(), points, self.dimension)
    }

    /// Whether it is a P-Bézier curve of the usual kind, whose turns say all about how quickly it changes.
    pub(crate) fn has_even_turns(&self) -> bool {
        self.evaluator.roots().is_some()
    }

    /// Like [`Self::cached`], for a value that outlasts a move of some points.
    pub(crate) fn following<T: Follows<Self>>(
        &self,
        derive: impl FnOnce() -> Result<T>,
    ) -> Result<&T> {
        self.cache.get_following(derive)
    }

    /// The value of type `T` that `derive` makes from this curve, kept until the next edit.
    pub(crate) fn cached<T: Send + Sync + 'static>(
        &self,
        derive: impl FnOnce() -> Result<T>,
    ) -> Result<&T> {
        self.cache.get_or_derive(derive)
    }
}
