//! The control points that fit best at given parameters: equations (8) to (10) of Kovács and Várady.

use std::ops::Range;

use super::blend::Blends;
use super::model::{Model, Net};
use super::normal::{Band, Products, bases};
use super::problem::Problem;
use super::side::{Gamma, Side};
use crate::basis::Basis;
use crate::fit::checks::unless_degenerate;
use crate::linalg::{Envelope, Factor};
use crate::vector::{Vec3, padded};
use crate::{Result, memory, shared};

/// On the diagonal, this keeps an unknown from moving.
pub(super) const RIGID: f64 = 1e60;
/// The fraction of its diagonal that is added to a singular matrix. Corrections take its bias out again.
const RIDGE: f64 = 1e-13;
/// Each correction gains the digits that the normal equations keep; this many reach those of a QR.
const MOST_CORRECTIONS: usize = 40;

/// The right-hand sides, and the products of the functions if they are wanted.
type Sums = (Vec<Vec3>, Option<Products<1>>);

/// The factored normal equations of the samples, the differences and the pins.
struct LeastSquares<'a, const N: usize> {
    problem: &'a Problem<'a, N>,
    places: &'a [[f64; N]],
    bases: Vec<Basis>,
    band: Band,
}

impl<const N: usize> Problem<'_, N> {
    /// The best net at `places`, but for the terms.
    pub fn least_squares(&self, sides: [Side; N], places: &[[f64; N]]) -> Result<Net<N>> {
        let (points, _) = LeastSquares::new(self, &sides, places)?.solve()?;
        Net::new(sides, points, self.dimension)
    }

    /// The same with its feet, and with what the normal equations lose to rounding put back.
    pub fn exact_least_squares(&self, sides: [Side; N], places: &[[f64; N]]) -> Result<Model<N>> {
        let system = LeastSquares::new(self, &sides, places)?;
        let (mut points, factor) = system.solve()?;
        let mut last = f64::INFINITY;
        for _ in 0..if factor.is_well_conditioned() { 0 } else { MOST_CORRECTIONS } {
            let pulls = system.pulls(Some(&points))?.0;
            let change = system.advance(&mut points, pulls, &factor)?;
            if change > 0.9 * last || change < 1e-13 {
                break;
            }
            last = change;
        }
        let model = self.placed(Net::new(sides, points, self.dimension)?, places)?;
        Ok(Model { steps: 1, converged: true, ..model })
    }
}

impl<'a, const N: usize> LeastSquares<'a, N> {
    fn new(problem: &'a Problem<'a, N>, sides: &[Side], places: &'a [[f64; N]]) -> Result<Self> {
        Ok(Self { problem, places, bases: bases(sides)?, band: Band::of(sides) })
    }

    fn solve(&self) -> Result<(Vec<Vec3>, Factor)> {
        let (band, monitor) = (&self.band, self.problem.monitor);
        let (mut pulls, products) = self.pulls(None)?;
        let mut matrix =
            products.map_or_else(|| band.matrix(1, 0, monitor), |own| own.matrix(monitor))?;
        for row in &self.problem.differences {
            monitor.work(60)?;
            for (a, b) in row.0.iter().flat_map(|a| row.0.iter().map(move |b| (a, b))) {
                let (i, j) = (band.rank_of(a.0), band.rank_of(b.0));
                if i >= j {
                    matrix.add(i, j, a.1 * b.1);
                }
            }
        }
        let mut points = memory::filled(Vec3::zeros(), band.size())?;
        for &(i, point) in &self.problem.pins {
            matrix.add(band.rank_of(i), band.rank_of(i), RIGID);
            pulls[band.rank_of(i)] += point * RIGID;
        }
        let factor = self.factor(matrix)?;
        self.advance(&mut points, pulls, &factor)?;
        Ok((points, factor))
    }

    fn factor(&self, mut matrix: Envelope) -> Result<Factor> {
        let poll = |work| self.problem.monitor.work(work);
        if let Some(factor) = unless_degenerate(matrix.try_clone()?.factor_polling(poll))? {
            return Ok(factor);
        }
        let mean = self.problem.total_weight() / self.band.size() as f64;
        (0..self.band.size()).for_each(|i| matrix.add(i, i, RIDGE * (matrix.diagonal(i) + mean)));
        matrix.factor_polling(poll)
    }

    /// Half the descent of the cost by each control point, at `points`, or at zero with the products too.
    fn pulls(&self, points: Option<&[Vec3]>) -> Result<Sums> {
        let (band, problem) = (&self.band, self.problem);
        let mut ranked = memory::copied(points.unwrap_or_default())?;
        points
            .into_iter()
            .flatten()
            .enumerate()
            .for_each(|(i, point)| ranked[band.rank_of(i)] = *point);
        let cost = points.map_or(Products::<1>::cost(band), |_| 40 + 12 * band.acting());
        let zero = || {
            let products = points.is_none().then(|| Products::new(*band, problem.monitor));
            Ok((memory::filled(Vec3::zeros(), band.size())?, products.transpose()?))
        };
        let add = |part: Range<usize>, (pulls, products): &mut Sums| {
            let mut blends = Blends::default();
            for range in problem.monitor.chunks_of(part, cost) {
                let range = range?;
                let bases = std::array::from_fn(|axis| &self.bases[axis]);
                blends.place(bases, &self.places[range.clone()], [Gamma::Held; N])?;
                for (k, sample) in problem.samples[range].iter().enumerate() {
                    let (blend, mut rest) = (blends.get(k), sample.point);
                    if points.is_some() {
                        blend.for_each(band, |rank, value| rest -= ranked[rank] * value);
                    }
                    rest *= sample.weight;
                    blend.for_each(band, |rank, value| pulls[rank] += rest * value);
                    if let Some(products) = products {
                        products.add(&blend, [sample.weight]);
                    }
                }
            }
            Ok(())
        };
        let join = |sum: &mut Sums, other: &Sums| {
            sum.0.iter_mut().zip(&other.0).for_each(|(sum, pull)| *sum += pull);
            sum.1.iter_mut().zip(&other.1).for_each(|(sum, products)| sum.add_all(products));
        };
        let size = 3 * band.size() + points.map_or(Products::<1>::size(band), |_| 0);
        let (mut pulls, products) =
            shared::summed((self.places.len(), cost), size, zero, add, join)?;
        for (row, points) in problem.differences.iter().zip(points.into_iter().cycle()) {
            let value = row.of(points);
            row.0.iter().for_each(|&(i, factor)| pulls[band.rank_of(i)] -= value * factor);
        }
        Ok((pulls, products))
    }

    /// Moves the points by the solution for `pulls`, and returns the longest move.
    fn advance(&self, points: &mut [Vec3], pulls: Vec<Vec3>, factor: &Factor) -> Result<f64> {
        let mut moves = memory::collected(pulls.iter().flatten().copied())?;
        factor.solve_polling(&mut moves, 3, |work| self.problem.monitor.work(work))?;
        for (i, point) in points.iter_mut().enumerate() {
            *point += padded(&moves[3 * self.band.rank_of(i)..][..3]);
        }
        self.problem.pins.iter().for_each(|&(i, point)| points[i] = point);
        Ok(moves.iter().fold(0.0, |longest, x| x.abs().max(longest)))
    }
}
