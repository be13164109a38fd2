//! The Gauss–Newton equations of a problem, for the control points and the logarithms of γ.
//!
//! Each foot is eliminated at once (a Schur complement), which leaves the distance from its sample to
//! the tangent line or plane, as in Wang, Pottmann and Liu, "Fitting B-spline curves to point clouds
//! by curvature-based squared distance minimization".

use std::sync::Arc;

use super::linear::RIGID;
use super::model::{Model, Net};
use super::problem::{LEAST_GAMMA, Problem, Residual, Residuals};
use super::side::Gamma;
use super::sums::{PAIRS, Sums};
use super::unknowns::Unknowns;
use crate::fit::checks::unless_degenerate;
use crate::linalg::{Envelope, dot};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The most times that one step is solved again for another set of one-sided residuals.
const MOST_ACTIVE_SETS: usize = 8;
/// The damping of γ against its own stiffness, per unit of that of the control points.
const GAMMA_DAMPING: f64 = 0.1;
/// The longest step of a logarithm of γ.
const LONGEST_GAMMA_STEP: f64 = 0.7;

pub(super) struct Equations<'a, const N: usize> {
    problem: &'a Problem<'a, N>,
    net: &'a Net<N>,
    unknowns: Unknowns,
    matrix: Envelope,
    /// Half the descent of the cost.
    pulls: Vec<f64>,
    /// What the damping of each unknown is in proportion to.
    scales: Vec<f64>,
    residuals: Residuals,
}

/// A solution of the equations.
pub(super) struct Step<const N: usize> {
    pub net: Net<N>,
    /// What the cost falls by if the equations are right.
    pub predicted_gain: f64,
}

impl<'a, const N: usize> Equations<'a, N> {
    pub fn new(problem: &'a Problem<'a, N>, model: &'a Model<N>) -> Result<Self> {
        let (net, unknowns) = (&model.net, Unknowns::new(problem, &model.net.sides));
        let mut equations = Self {
            problem,
            net,
            matrix: unknowns.matrix(problem.monitor)?,
            pulls: memory::filled(0.0, unknowns.count)?,
            scales: memory::filled(0.0, unknowns.count)?,
            residuals: problem.residuals(model)?,
            unknowns,
        };
        match problem.coordinates.len() {
            1 => equations.add_samples::<1>(model)?,
            2 => equations.add_samples::<3>(model)?,
            _ => equations.add_samples::<6>(model)?,
        }
        equations.add_differences()?;
        equations.add_terms()?;
        equations.add_gammas();
        for &(i, point) in &problem.pins {
            for (unknown, _) in equations.unknowns.spread(equations.unknowns.band.rank_of(i), point)
            {
                equations.matrix.add(unknown, unknown, RIGID);
            }
        }
        Ok(equations)
    }

    /// `K` is the number of distinct entries in a symmetric matrix of the coordinates.
    fn add_samples<const K: usize>(&mut self, model: &Model<N>) -> Result<()> {
        let (problem, unknowns, band) = (self.problem, &self.unknowns, &self.unknowns.band);
        let Sums { products, sums, by_gamma, gammas } = Sums::<N, K>::of(problem, model, unknowns)?;
        if let Some((matrix, pulls)) = gammas {
            self.matrix.add_all(&matrix);
            self.pulls = pulls;
        }
        for axis in (0..N).filter(|&axis| problem.gamma[axis] == Gamma::Global) {
            let entries = by_gamma
                .iter()
                .enumerate()
                .flat_map(|(rank, sums)| unknowns.spread(rank, sums[axis]));
            entries
                .for_each(|(other, entry)| self.matrix.add(unknowns.gamma(axis, 0), other, entry));
        }
        let least = 1e-6 * problem.total_weight() / band.size() as f64;
        for (rank, &(pull, mass)) in sums.iter().enumerate() {
            for (unknown, pull) in unknowns.spread(rank, pull) {
                (self.pulls[unknown], self.scales[unknown]) = (pull, mass + least);
            }
        }
        products.for_each(problem.monitor, |a, b, sums| {
            let (a, b) = (unknowns.block * a, unknowns.block * b);
            for (&(row, column), &sum) in PAIRS.iter().zip(sums) {
                self.matrix.add(a + row, b + column, sum);
                if a != b && row != column {
                    self.matrix.add(a + column, b + row, sum);
                }
            }
        })
    }

    fn add_differences(&mut self) -> Result<()> {
        let unknowns = &self.unknowns;
        for row in &self.problem.differences {
            self.problem.monitor.work(200)?;
            let value = row.of(&self.net.points);
            let ranked = row.0.map(|(i, factor)| (unknowns.band.rank_of(i), factor));
            for (rank, factor) in ranked {
                for (k, (unknown, value)) in unknowns.spread(rank, value).enumerate() {
                    self.pulls[unknown] -= factor * value;
                    for &(other, by) in ranked.iter().filter(|other| other.0 <= rank) {
                        self.matrix.add(unknown, unknowns.block * other + k, factor * by);
                    }
                }
            }
        }
        Ok(())
    }

    /// The price of a small γ, and its bounds.
    fn add_gammas(&mut self) {
        let problem = self.problem;
        for axis in (0..N).filter(|&axis| problem.gamma[axis] != Gamma::Held) {
            let gammas = &self.net.sides[axis].gammas;
            let weight = problem.roundness / gammas.len() as f64;
            for (index, &gamma) in gammas.iter().enumerate() {
                let unknown = self.unknowns.gamma(axis, index);
                self.scales[unknown] = GAMMA_DAMPING * self.matrix.diagonal(unknown) + 1e-30;
                self.pulls[unknown] -= weight * (gamma / problem.usual_gamma).ln();
                self.matrix.add(unknown, unknown, weight);
            }
        }
    }

    fn one_sided(&self) -> impl Iterator<Item = (&Residual, &[(usize, Vec3)])> {
        self.residuals.iter().filter(|(row, _)| row.is_one_sided)
    }

    /// The residuals that always count.
    fn add_terms(&mut self) -> Result<()> {
        let mut entries = Vec::new();
        for (row, gradient) in self.residuals.iter().filter(|(row, _)| !row.is_one_sided) {
            self.unknowns.of_gradient(gradient, &mut entries);
            self.problem.monitor.work(2 * entries.len().pow(2))?;
            add_row(&mut self.matrix, &mut self.pulls, &entries, row.value);
        }
        Ok(())
    }

    /// The step under this `damping`, or `None` where the numbers break down.
    pub fn step(&self, damping: f64) -> Result<Option<Step<N>>> {
        let mut step = memory::filled(0.0, self.unknowns.count)?;
        let (mut bounded, mut entries) = (Vec::new(), Vec::new());
        // What each one-sided residual is after the last solution. Only the negative ones count.
        let mut values = memory::collected(self.one_sided().map(|(row, _)| row.value))?;
        for _ in 0..MOST_ACTIVE_SETS {
            let mut matrix = self.matrix.try_clone()?;
            step.copy_from_slice(&self.pulls);
            self.scales.iter().enumerate().for_each(|(i, scale)| matrix.add(i, i, damping * scale));
            for ((row, gradient), _) in self.one_sided().zip(&values).filter(|pair| *pair.1 < 0.0) {
                self.unknowns.of_gradient(gradient, &mut entries);
                add_row(&mut matrix, &mut step, &entries, row.value);
            }
            for &(unknown, value) in &bounded {
                matrix.add(unknown, unknown, RIGID);
                step[unknown] += RIGID * value;
            }
            let poll = |work: usize| self.problem.monitor.work(work + 60);
            let Some(factor) = unless_degenerate(matrix.factor_polling(poll))? else {
                return Ok(None);
            };
            factor.solve_polling(&mut step, 1, poll)?;
            let mut is_settled = !self.bound_gammas(&step, &mut bounded)?;
            for ((row, gradient), value) in self.one_sided().zip(&mut values) {
                let moved = row.value + self.unknowns.along(gradient, &step);
                is_settled &= (moved < 0.0) == (*value < 0.0);
                *value = moved;
            }
            if is_settled {
                break;
            }
        }
        let rows = self.one_sided().zip(&values);
        let of_terms: f64 = rows
            .map(|((row, _), &to)| row.counted(row.value).powi(2) - row.counted(to).powi(2))
            .sum();
        let predicted_gain = 2.0 * dot(&self.pulls, &step) - self.matrix.form(&step) + of_terms;
        Ok(unless_degenerate(self.moved(self.net, &step))?.map(|net| Step { net, predicted_gain }))
    }

    /// Adds to `bounded` each γ that the step takes too far, with its longest step. Says if any is new.
    fn bound_gammas(&self, step: &[f64], bounded: &mut Vec<(usize, f64)>) -> Result<bool> {
        let before = bounded.len();
        for axis in (0..N).filter(|&axis| self.problem.gamma[axis] != Gamma::Held) {
            for (index, gamma) in self.net.sides[axis].gammas.iter().enumerate() {
                let unknown = self.unknowns.gamma(axis, index);
                let low = (LEAST_GAMMA / gamma).ln().clamp(-LONGEST_GAMMA_STEP, 0.0);
                let allowed = step[unknown].clamp(low, (-gamma.ln()).min(LONGEST_GAMMA_STEP));
                if (allowed - step[unknown]).abs() > 1e-12 {
                    memory::push(bounded, (unknown, allowed))?;
                }
            }
        }
        Ok(bounded.len() > before)
    }

    fn moved(&self, net: &Net<N>, step: &[f64]) -> Result<Net<N>> {
        let (problem, unknowns) = (self.problem, &self.unknowns);
        let mut points = memory::copied(&net.points)?;
        for (i, point) in points.iter_mut().enumerate() {
            let moves = &step[unknowns.block * unknowns.band.rank_of(i)..];
            problem.coordinates.clone().zip(moves).for_each(|(k, by)| point[k] += by);
        }
        problem.pins.iter().for_each(|&(i, point)| points[i] = point);
        let mut sides = net.sides.clone();
        for axis in (0..N).filter(|&axis| problem.gamma[axis] != Gamma::Held) {
            let gammas = sides[axis].gammas.iter().enumerate().map(|(index, gamma)| {
                let moved = gamma * step[unknowns.gamma(axis, index)].exp();
                if moved < 1.0 - 1e-12 { moved.max(LEAST_GAMMA) } else { 1.0 }
            });
            sides[axis].gammas = Arc::new(memory::collected(gammas)?);
        }
        Net::new(sides, points, problem.dimension)
    }

    /// `net` after the smallest change, as the equations measure it, that makes the `requirements` zero
    /// to first order.
    pub fn meeting(&self, net: &Net<N>, requirements: &Residuals) -> Result<Net<N>> {
        /// So stiff a penalty leaves about its inverse of each residual, which the next round takes.
        const STIFFNESS: f64 = 1e7;
        const DAMPING: f64 = 1e-3;
        let (mut matrix, mut entries) = (self.matrix.try_clone()?, Vec::new());
        let mut step = memory::filled(0.0, self.unknowns.count)?;
        self.scales.iter().enumerate().for_each(|(i, scale)| matrix.add(i, i, DAMPING * scale));
        let is_active = |value: f64, is_one_sided: bool| !is_one_sided || value < 0.0;
        for (row, gradient) in
            requirements.iter().filter(|row| is_active(row.0.value, row.0.is_one_sided))
        {
            self.unknowns.of_gradient(gradient, &mut entries);
            let stiffness = |i: usize| self.scales[i] + self.matrix.diagonal(i);
            let compliance: f64 = entries.iter().map(|&(i, rate)| rate * rate / stiffness(i)).sum();
            if compliance > 1e6 / RIGID {
                let scale = (STIFFNESS / compliance).sqrt();
                entries.iter_mut().for_each(|entry| entry.1 *= scale);
                add_row(&mut matrix, &mut step, &entries, row.value * scale);
            }
        }
        matrix.factor_polling(|work| self.problem.monitor.work(work))?.solve(&mut step, 1);
        self.moved(net, &step)
    }
}

/// Adds the square of `value` plus the linear form of `entries`.
#[inline]
fn add_row(matrix: &mut Envelope, pulls: &mut [f64], entries: &[(usize, f64)], value: f64) {
    for &(i, rate) in entries {
        pulls[i] -= rate * value;
        for &(j, other) in entries.iter().filter(|entry| entry.0 <= i) {
            matrix.add(i, j, rate * other);
        }
    }
}
