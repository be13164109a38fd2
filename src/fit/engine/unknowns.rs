//! The unknowns of the Gauss–Newton equations.

use std::ops::Range;

use super::normal::Band;
use super::problem::Problem;
use super::side::{Gamma, Side};
use crate::Result;
use crate::linalg::{Envelope, dot};
use crate::monitor::Monitor;
use crate::vector::Vec3;

/// Where each unknown is: the coordinates and the local γ of each control point, then the global γ.
pub(super) struct Unknowns {
    pub band: Band,
    pub coordinates: Range<usize>,
    pub block: usize,
    /// The first γ of each direction, and the stride to the next.
    gammas: [(usize, usize); 2],
    pub count: usize,
}

impl Unknowns {
    pub fn new<const N: usize>(problem: &Problem<N>, sides: &[Side; N]) -> Self {
        let (band, coordinates) = (Band::of(sides), problem.coordinates.clone());
        let block = coordinates.len() + usize::from(problem.gamma[0] == Gamma::Local);
        let (mut gammas, mut count) = ([(block - 1, block); 2], block * band.size());
        for axis in (0..N).filter(|&axis| problem.gamma[axis] == Gamma::Global) {
            (gammas[axis], count) = ((count, 0), count + 1);
        }
        Self { band, coordinates, block, gammas, count }
    }

    /// Zeros, with room for their equations.
    pub fn matrix(&self, monitor: &Monitor) -> Result<Envelope> {
        self.band.matrix(self.block, self.count - self.block * self.band.size(), monitor)
    }

    pub fn gamma(&self, axis: usize, index: usize) -> usize {
        self.gammas[axis].0 + index * self.gammas[axis].1
    }

    /// The unknowns of the control point of this `rank`, each with its coordinate of `vector`.
    #[inline]
    pub fn spread(&self, rank: usize, vector: Vec3) -> impl Iterator<Item = (usize, f64)> + use<> {
        (self.block * rank..).zip(self.coordinates.clone().map(move |k| vector[k]))
    }

    /// The change of a residual with this `gradient` under `step`.
    pub fn along(&self, gradient: &[(usize, Vec3)], step: &[f64]) -> f64 {
        let own = |&(i, rate): &(usize, Vec3)| {
            dot(
                &rate.as_slice()[self.coordinates.clone()],
                &step[self.block * self.band.rank_of(i)..],
            )
        };
        gradient.iter().map(own).sum()
    }

    pub fn of_gradient(&self, gradient: &[(usize, Vec3)], entries: &mut Vec<(usize, f64)>) {
        entries.clear();
        for &(i, rate) in gradient {
            entries.extend(self.spread(self.band.rank_of(i), rate));
        }
    }
}
