//! A candidate shape, and where each sample meets it.

use std::sync::Arc;

use super::side::Side;
use crate::basis::{self, Basis};
use crate::fit::checks;
use crate::vector::{Vec3, padded};
use crate::{Curve, Result, Surface, memory};

#[allow(
    clippy::large_enum_variant,
    reason = "a net has one, and a box would be one more allocation"
)]
enum Geometry {
    Curve(Curve),
    Surface(Surface),
}

/// Control points on `N` bases, with the last direction running fastest. Cheap to clone.
#[derive(Clone)]
pub(in crate::fit) struct Net<const N: usize> {
    pub sides: [Side; N],
    pub points: Arc<Vec<Vec3>>,
    geometry: Arc<Geometry>,
}

impl<const N: usize> Net<N> {
    /// Degenerate if a solver that broke down gave the `points`.
    pub fn new(sides: [Side; N], points: Vec<Vec3>, dimension: usize) -> Result<Self> {
        let packed = points.iter().flat_map(|point| &point.as_slice()[..dimension]);
        let packed = memory::collected(packed.copied())?;
        checks::solution(&packed, dimension)?;
        let first = sides[0].basis()?;
        let geometry = match sides.get(1) {
            None => Geometry::Curve(Curve::from_basis(first, packed, dimension)?),
            Some(side) => Geometry::Surface(Surface::from_bases([first, side.basis()?], packed)?),
        };
        Ok(Self { sides, points: Arc::new(points), geometry: Arc::new(geometry) })
    }

    pub fn basis(&self, axis: usize) -> &Basis {
        match &*self.geometry {
            Geometry::Curve(curve) => curve.as_basis(),
            Geometry::Surface(surface) => &surface.bases()[axis],
        }
    }

    pub fn dimension(&self) -> usize {
        match &*self.geometry {
            Geometry::Curve(curve) => curve.dimension(),
            Geometry::Surface(_) => 3,
        }
    }

    /// About the multiply-adds for one point with its tangents.
    pub fn evaluation_cost(&self) -> usize {
        let widths = self.sides.iter().map(|side| side.width() * side.form.mu as usize);
        40 + 10 * widths.product::<usize>()
    }

    /// The point and the derivatives up to `order` at each place, in the order of `evaluate_many`.
    pub fn jets(&self, places: &[[f64; N]], order: usize, jets: &mut Jets) -> Result<()> {
        jets.dimension = self.dimension();
        jets.depth = if N == 1 { order + 1 } else { (order + 1) * (order + 2) / 2 };
        memory::resize(&mut jets.values, places.len() * jets.depth * jets.dimension, 0.0)?;
        let places = places.as_flattened();
        match &*self.geometry {
            Geometry::Curve(curve) => {
                curve.evaluate_unchecked(places, order, basis::Side::Right, &mut jets.values)
            }
            Geometry::Surface(surface) => surface.evaluate_many(places, order, &mut jets.values),
        }
    }
}

/// What [`Net::jets`] finds. Reusing one saves its allocation.
#[derive(Default)]
pub(in crate::fit) struct Jets {
    values: Vec<f64>,
    depth: usize,
    dimension: usize,
}

impl Jets {
    /// Derivative `k` at place `j`.
    #[inline]
    pub fn get(&self, j: usize, k: usize) -> Vec3 {
        padded(&self.values[(j * self.depth + k) * self.dimension..][..self.dimension])
    }
}

/// Where on the shape a sample belongs.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Foot<const N: usize> {
    pub at: [f64; N],
    /// The step from the sample to the shape.
    pub miss: Vec3,
    /// Whether each parameter is held, or pressed against a bound.
    pub is_fixed: [bool; N],
}

/// A net with a foot for each sample of its problem. Cheap to clone.
#[derive(Clone)]
pub(in crate::fit) struct Model<const N: usize> {
    pub net: Net<N>,
    pub feet: Arc<Vec<Foot<N>>>,
    /// The optimiser's steps on these bases.
    pub steps: usize,
    /// Whether the last solve ended because it gained no more.
    pub converged: bool,
}

impl<const N: usize> Model<N> {
    pub fn places(&self) -> Result<Vec<[f64; N]>> {
        memory::collected(self.feet.iter().map(|foot| foot.at))
    }
}
