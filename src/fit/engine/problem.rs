//! What is minimised.

use std::ops::Range;

use super::model::{Foot, Model, Net};
use super::side::Gamma;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, host, memory};

/// Below this γ a shape is all but its polygon.
pub(super) const LEAST_GAMMA: f64 = 0.02;

/// A point that the shape should pass: one of the data, or of the reference between the data.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Sample<const N: usize> {
    pub point: Vec3,
    pub weight: f64,
    /// The distance that a search accepts.
    pub allowance: f64,
    /// Its parameters before any optimisation.
    pub start: [f64; N],
    /// Its index in the data, or that of the data point before it.
    pub source: u32,
    pub is_data: bool,
    /// Whether each parameter of its foot stays where it is.
    pub is_held: [bool; N],
}

/// A linear form of control points that a fair shape keeps small, with its weight in the factors.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Difference(pub [(usize, f64); 4]);

impl Difference {
    /// The change from one leg to the next, each times its factor.
    pub fn second([a, b, c]: [usize; 3], [before, after]: [f64; 2]) -> Self {
        Self([(a, before), (b, -before), (b, -after), (c, after)])
    }

    pub fn of(&self, points: &[Vec3]) -> Vec3 {
        self.0.iter().map(|&(i, factor)| points[i] * factor).sum()
    }

    pub fn scaled(self, scale: f64) -> Self {
        Self(self.0.map(|(i, factor)| (i, factor * scale)))
    }
}

/// A part of the objective that is not linear in the control points. Each residual may involve
/// only control points that act together, or three neighbours.
pub(in crate::fit) trait Term<const N: usize>: Sync {
    fn add_residuals(&self, model: &Model<N>, residuals: &mut Residuals) -> Result<()>;
}

/// Numbers whose squares are summed, each with its gradient by some control points.
#[derive(Default)]
pub(in crate::fit) struct Residuals {
    rows: Vec<Residual>,
    gradients: Vec<(usize, Vec3)>,
}

pub(in crate::fit) struct Residual {
    pub value: f64,
    /// Whether it counts only while it is negative.
    pub is_one_sided: bool,
    gradient: Range<usize>,
}

impl Residual {
    /// What counts of it if it has this `value`.
    pub fn counted(&self, value: f64) -> f64 {
        if self.is_one_sided { value.min(0.0) } else { value }
    }
}

impl Residuals {
    /// Adds `scale` times a residual.
    pub fn push(
        &mut self,
        (value, scale): (f64, f64),
        is_one_sided: bool,
        gradient: impl IntoIterator<Item = (usize, Vec3)>,
    ) -> Result<()> {
        let first = self.gradients.len();
        for (i, rate) in gradient {
            memory::push(&mut self.gradients, (i, rate * scale))?;
        }
        let gradient = first..self.gradients.len();
        memory::push(&mut self.rows, Residual { value: value * scale, is_one_sided, gradient })
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Residual, &[(usize, Vec3)])> {
        self.rows.iter().map(|row| (row, &self.gradients[row.gradient.clone()]))
    }

    pub fn sum_of_squares(&self) -> f64 {
        self.rows.iter().map(|row| row.counted(row.value).powi(2)).sum()
    }
}

/// One objective on one set of bases.
pub(in crate::fit) struct Problem<'a, const N: usize> {
    pub monitor: &'a Monitor,
    pub samples: Vec<Sample<N>>,
    /// Whether the feet on a curve keep the order of the samples.
    pub is_ordered: bool,
    /// The least and the greatest parameter of a foot that keeps no order; `None` where it goes round.
    pub ranges: [Option<(f64, f64)>; N],
    pub dimension: usize,
    /// The coordinates that the joint method changes. The others stay as a linear solve gives them.
    pub coordinates: Range<usize>,
    /// Control points that are given.
    pub pins: Vec<(usize, Vec3)>,
    pub differences: Vec<Difference>,
    pub terms: Vec<Box<dyn Term<N> + 'a>>,
    /// The weight of each squared distance of a parameter from its start, against that in space.
    pub drift: [f64; N],
    pub gamma: [Gamma; N],
    /// The weight of the squared logarithm of γ over the usual one, which keeps it near that.
    pub roundness: f64,
    pub usual_gamma: f64,
}

impl<'a, const N: usize> Problem<'a, N> {
    /// Plain least squares.
    pub fn new(samples: Vec<Sample<N>>, dimension: usize, monitor: &'a Monitor) -> Self {
        Self {
            monitor,
            samples,
            is_ordered: N == 1,
            ranges: [Some((0.0, 1.0)); N],
            dimension,
            coordinates: 0..dimension,
            pins: Vec::new(),
            differences: Vec::new(),
            terms: Vec::new(),
            drift: [0.0; N],
            gamma: [Gamma::Held; N],
            roundness: 0.0,
            usual_gamma: 1.0,
        }
    }

    pub fn starts(&self) -> Result<Vec<[f64; N]>> {
        self.monitor.mapped(self.samples.len(), |j| self.samples[j].start)
    }

    pub fn total_weight(&self) -> f64 {
        self.samples.iter().map(|sample| sample.weight).sum()
    }

    /// The weighted root mean square of the distances from the data to the model.
    pub fn rms(&self, model: &Model<N>) -> f64 {
        let pairs = host::paced(self.samples.iter().zip(model.feet.iter()), 10);
        let data = pairs.filter(|pair| pair.0.is_data);
        let (sum, total) = data.fold((0.0, f64::MIN_POSITIVE), |(sum, total), (sample, foot)| {
            (sum + sample.weight * foot.miss.norm_squared(), total + sample.weight)
        });
        (sum / total).sqrt()
    }

    pub fn cost(&self, model: &Model<N>) -> Result<f64> {
        self.monitor.work(8 * self.samples.len() + 30 * self.differences.len())?;
        let samples = self.samples.iter().zip(model.feet.iter());
        let distances: f64 = samples.map(|(sample, foot)| self.sample_cost(sample, foot)).sum();
        let points = &model.net.points;
        let bending: f64 = self.differences.iter().map(|row| row.of(points).norm_squared()).sum();
        let free = (0..N).filter(|&axis| self.gamma[axis] != Gamma::Held);
        let sharpness: f64 = free.map(|axis| sharpness(&model.net, axis, self.usual_gamma)).sum();
        Ok(distances
            + bending
            + self.roundness * sharpness
            + self.residuals(model)?.sum_of_squares())
    }

    /// How far parameter `k` of a foot `at` this place is from its start, the short way round.
    #[inline]
    pub fn drifted(&self, sample: &Sample<N>, at: [f64; N], k: usize) -> f64 {
        let offset = at[k] - sample.start[k];
        if self.ranges[k].is_none() && offset.abs() > 0.5 {
            offset - offset.signum()
        } else {
            offset
        }
    }

    /// The place that a foot takes for this one.
    #[inline]
    pub fn in_range(&self, at: [f64; N]) -> [f64; N] {
        std::array::from_fn(|k| match self.ranges[k] {
            Some((low, high)) => at[k].clamp(low, high),
            None if (0.0..=1.0).contains(&at[k]) => at[k],
            None => at[k].rem_euclid(1.0),
        })
    }

    fn sample_cost(&self, sample: &Sample<N>, foot: &Foot<N>) -> f64 {
        let drift = (0..N).map(|k| self.drift[k] * self.drifted(sample, foot.at, k).powi(2));
        sample.weight * (foot.miss.norm_squared() + drift.sum::<f64>())
    }

    pub(super) fn residuals(&self, model: &Model<N>) -> Result<Residuals> {
        let mut residuals = Residuals::default();
        self.terms.iter().try_for_each(|term| term.add_residuals(model, &mut residuals))?;
        self.monitor.work(30 * residuals.gradients.len())?;
        Ok(residuals)
    }
}

/// The mean squared logarithm of γ.
fn sharpness<const N: usize>(net: &Net<N>, axis: usize, usual: f64) -> f64 {
    let gammas = &net.sides[axis].gammas;
    gammas.iter().map(|gamma| (gamma / usual).ln().powi(2)).sum::<f64>() / gammas.len() as f64
}
