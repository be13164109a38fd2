//! A surface: a net of control points and a basis for each of its two directions.

mod edit;
mod evaluate;
mod frame;
mod isocurve;
mod read;

use std::sync::Arc;

pub use frame::SurfaceFrame;

use crate::basis::{Axis, Basis, Weights};
use crate::cache::Cache;
use crate::vector::{Placement, Vec3, padded};
use crate::{Curve, MAX_POINTS, Result, check, memory};

/// One of a surface's two parameters. `direction as usize` is its index in every pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The first parameter, which counts the rows of a net.
    U = 0,
    /// The second parameter, which runs along each row.
    V = 1,
}

impl Direction {
    pub(crate) fn other(self) -> Self {
        if self == Self::U { Self::V } else { Self::U }
    }
}

/// The tensor product, in 3D, of any two bases, each with its own γ and μ.
///
/// Nets and grids are `[u][v]`, v fastest, with three doubles to a point. A call that fails leaves
/// the surface as it was.
///
/// ```
/// use proxcurve::Surface;
///
/// let tent = |i: usize| [(i / 3) as f64, (i % 3) as f64, if i == 4 { 4.0 } else { 0.0 }];
/// let mut surface = Surface::new(&(0..9).flat_map(tent).collect::<Vec<_>>(), 3, 3)?;
/// assert_eq!(surface.point(0.5, 0.5)?, [1.0, 1.0, 1.0]);
/// surface.set_gamma(0.0, 0.0)?; // the net itself
/// assert_eq!(surface.point(0.5, 0.5)?, [1.0, 1.0, 4.0]);
/// # Ok::<(), proxcurve::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Surface {
    /// Without weights of their own, and with one γ and one μ each.
    bases: [Basis; 2],
    points: Vec<f64>,
    weights: Option<Arc<Weights>>,
    /// Loops that bound a face in the domain, which no edit changes.
    trim: Option<Arc<Vec<Curve>>>,
    cache: Cache,
}

/// Calls `make` for u and for v, and says in an error which of them it came from.
pub(crate) fn for_both<T>(mut make: impl FnMut(usize) -> Result<T>) -> Result<[T; 2]> {
    let mut along =
        |axis: usize| make(axis).map_err(|error| error.within(["along u", "along v"][axis]));
    Ok([along(0)?, along(1)?])
}

impl Surface {
    /// A Bézier surface on [0, 1]² from `count_u` rows of `count_v` points, with γ = 1 and μ = 1.
    pub fn new(points: &[f64], count_u: usize, count_v: usize) -> Result<Self> {
        Self::new_bspline(points, Axis::bezier(count_u), Axis::bezier(count_v))
    }

    /// A surface on any two bases.
    pub fn new_bspline(points: &[f64], u: Axis, v: Axis) -> Result<Self> {
        Self::on_bases(Self::checked_bases(u, v)?, points)
    }

    pub(crate) fn checked_bases(u: Axis, v: Axis) -> Result<[Basis; 2]> {
        let (rows, columns) = (u.point_count, v.point_count);
        if rows.saturating_mul(columns) > MAX_POINTS {
            fail!(Limit, "the net has {rows} x {columns} points; the limit is {MAX_POINTS} in all");
        }
        for_both(|axis| [u, v][axis].to_basis())
    }

    /// From a caller's points.
    pub(crate) fn on_bases(bases: [Basis; 2], points: &[f64]) -> Result<Self> {
        check_net("points", &bases, points)?;
        Ok(Self::assemble(bases, memory::copied(points)?, None))
    }

    /// From points that were computed, and so may have overflowed. The bases have no weights.
    pub(crate) fn from_bases(bases: [Basis; 2], points: Vec<f64>) -> Result<Self> {
        check_net("the resulting points", &bases, &points)?;
        Ok(Self::assemble(bases, points, None))
    }

    fn assemble(bases: [Basis; 2], points: Vec<f64>, weights: Option<Arc<Weights>>) -> Self {
        Self { bases, points, weights, trim: None, cache: Cache::default() }
    }

    /// A copy, or an error where `clone` would abort for want of memory.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        let points = memory::copied(&self.points)?;
        Ok(Self::assemble(self.bases.clone(), points, self.weights.clone()).trimmed_like(self))
    }

    /// With the trim of a surface that has the same domain.
    pub(crate) fn trimmed_like(self, other: &Self) -> Self {
        Self { trim: other.trim.clone(), cache: Cache::default(), ..self }
    }

    /// Takes loops that have been checked.
    pub(crate) fn replace_trim(&mut self, loops: Vec<Curve>) {
        (self.trim, self.cache) = ((!loops.is_empty()).then(|| Arc::new(loops)), Cache::default());
    }

    pub(crate) fn bases(&self) -> &[Basis; 2] {
        &self.bases
    }

    /// The control point in row `i` and column `j`.
    pub(crate) fn control(&self, i: usize, j: usize) -> Vec3 {
        padded(&self.points[3 * (i * self.bases[1].count() + j)..][..3])
    }

    /// The weights as they were given, even if they are all equal.
    pub(crate) fn given_weights(&self) -> Option<&[f64]> {
        self.weights.as_deref().map(Weights::given)
    }

    /// The weights if they differ, scaled so that the largest is about 1.
    pub(crate) fn weights_in_effect(&self) -> Option<&[f64]> {
        self.weights.as_deref().and_then(Weights::in_effect)
    }

    /// The same surface in local coordinates, and the way back.
    pub(crate) fn localized(&self) -> Result<(Self, Placement)> {
        let placement = Placement::of(&self.points, 3);
        Ok((self.placed(placement)?, placement))
    }

    /// The same surface in the local coordinates of a `placement`.
    pub(crate) fn placed(&self, placement: Placement) -> Result<Self> {
        let points = placement.all_to_local(&self.points, 3)?;
        Ok(Self::assemble(self.bases.clone(), points, self.weights.clone()).trimmed_like(self))
    }

    /// The value of type `T` that `derive` makes from this surface, kept until the next edit.
    pub(crate) fn cached<T: Send + Sync + 'static>(
        &self,
        derive: impl FnOnce() -> Result<T>,
    ) -> Result<&T> {
        self.cache.get_or_derive(derive)
    }
}

fn check_net(name: &str, bases: &[Basis; 2], points: &[f64]) -> Result<()> {
    let (count, [rows, columns]) =
        (check::points(name, points, 3)?, bases.each_ref().map(Basis::count));
    if count != rows.saturating_mul(columns) {
        fail!(Argument, "{name} has {count} points, which is not a net of {rows} x {columns}");
    }
    Ok(())
}
