//! What the samples add to the Gauss–Newton equations.

use std::ops::Range;

use super::blend::Blends;
use super::feet::Slide;
use super::model::{Jets, Model};
use super::normal::Products;
use super::problem::Problem;
use super::side::Gamma;
use super::unknowns::Unknowns;
use crate::linalg::{Envelope, add_scaled};
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// The rows and columns of a symmetric matrix's entries, those of the smaller matrices first.
pub(super) const PAIRS: [(usize, usize); 6] = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)];

/// `K` is the number of distinct entries in a symmetric matrix of the coordinates.
pub(super) struct Sums<const N: usize, const K: usize> {
    pub products: Products<K>,
    /// For each control point by its rank: half the descent of the cost, and its mass.
    pub sums: Vec<(Vec3, f64)>,
    /// Likewise its entries with the γ of each direction, where that is one unknown.
    pub by_gamma: Vec<[Vec3; N]>,
    /// Where some γ is free, its other entries in the matrix and in the right-hand side.
    pub gammas: Option<(Envelope, Vec<f64>)>,
}

impl<const N: usize, const K: usize> Sums<N, K> {
    pub fn of(problem: &Problem<N>, model: &Model<N>, unknowns: &Unknowns) -> Result<Self> {
        let (band, has_gammas) = (unknowns.band, problem.gamma != [Gamma::Held; N]);
        let zero = || {
            let gammas =
                || Ok((unknowns.matrix(problem.monitor)?, memory::filled(0.0, unknowns.count)?));
            Ok(Self {
                products: Products::new(band, problem.monitor)?,
                sums: memory::filled((Vec3::zeros(), 0.0), band.size())?,
                by_gamma: memory::filled(
                    [Vec3::zeros(); N],
                    if has_gammas { band.size() } else { 0 },
                )?,
                gammas: has_gammas.then(gammas).transpose()?,
            })
        };
        let cost = Products::<K>::cost(&band) + 2 * model.net.evaluation_cost();
        let in_matrix =
            usize::from(has_gammas) * unknowns.count * unknowns.block * (band.reach() + 1);
        let add = |part, sums: &mut Self| sums.add(part, (problem, model, unknowns), cost);
        shared::summed(
            (model.feet.len(), cost),
            Products::<K>::size(&band) + in_matrix,
            zero,
            add,
            Self::add_all,
        )
    }

    fn add_all(&mut self, other: &Self) {
        self.products.add_all(&other.products);
        for (sum, other) in self.sums.iter_mut().zip(&other.sums) {
            *sum = (sum.0 + other.0, sum.1 + other.1);
        }
        let by_gamma = self.by_gamma.as_flattened_mut().iter_mut();
        by_gamma.zip(other.by_gamma.as_flattened()).for_each(|(sum, other)| *sum += other);
        if let (Some(own), Some(other)) = (&mut self.gammas, &other.gammas) {
            own.0.add_all(&other.0);
            add_scaled(&mut own.1, 1.0, &other.1);
        }
    }

    /// Adds a `part` of the samples, each of which has this `cost`.
    fn add(
        &mut self,
        part: Range<usize>,
        (problem, model, unknowns): (&Problem<N>, &Model<N>, &Unknowns),
        cost: usize,
    ) -> Result<()> {
        let Self { products, sums, by_gamma, gammas } = self;
        let (net, band, first) = (&model.net, &unknowns.band, problem.coordinates.start);
        let (mut blends, mut jets) = (Blends::default(), Jets::default());
        let (mut places, mut jacobian) = (Vec::new(), Vec::new());
        for range in problem.monitor.chunks_of(part, cost) {
            let range = range?;
            places.clear();
            places.extend(model.feet[range.clone()].iter().map(|foot| foot.at));
            net.jets(&places, 1, &mut jets)?;
            blends.place(std::array::from_fn(|axis| net.basis(axis)), &places, problem.gamma)?;
            for (k, j) in range.enumerate() {
                let (sample, foot, blend) = (&problem.samples[j], &model.feet[j], blends.get(k));
                let tangents: [Vec3; N] = std::array::from_fn(|axis| jets.get(k, 1 + axis));
                let slide = Slide::new(&tangents, problem.drift, foot.is_fixed);
                // What the foot's slide takes from a move of the shape is no error.
                let slid = |jacobian: [f64; N]| {
                    let steps = slide.times(jacobian);
                    (1..N).fold(tangents[0] * steps[0], |sum, k| sum + tangents[k] * steps[k])
                };
                let weighed = |step: Vec3| {
                    (step - slid(std::array::from_fn(|k| tangents[k].dot(&step)))) * sample.weight
                };
                let miss = foot.miss + slid(problem.pull(sample, foot, &tangents));
                let pull = miss * -sample.weight;
                let mut metric = [0.0; K];
                for (entry, (row, column)) in metric.iter_mut().zip(PAIRS) {
                    let across =
                        slid(std::array::from_fn(|k| tangents[k][first + column]))[first + row];
                    *entry = sample.weight * (f64::from(row == column) - across);
                }
                products.add(&blend, metric);
                blend.for_each(band, |rank, value| {
                    sums[rank].0 += pull * value;
                    sums[rank].1 += sample.weight * value * value;
                });
                let Some((matrix, pulls)) = gammas else { continue };
                blends.gamma_jacobian(k, (net, band), problem.gamma, &mut jacobian);
                for (r, &(axis, index, rate)) in jacobian.iter().enumerate() {
                    let (unknown, weighed) = (unknowns.gamma(axis, index), weighed(rate));
                    pulls[unknown] += rate.dot(&pull);
                    for &(axis, index, other) in &jacobian[..=r] {
                        matrix.add(unknown, unknowns.gamma(axis, index), weighed.dot(&other));
                    }
                    if problem.gamma[axis] == Gamma::Global {
                        blend.for_each(band, |rank, value| by_gamma[rank][axis] += weighed * value);
                        continue;
                    }
                    blend.for_each(band, |rank, value| {
                        for (other, entry) in unknowns.spread(rank, weighed * value) {
                            matrix.add(unknown, other, entry);
                        }
                    });
                }
            }
        }
        Ok(())
    }
}
