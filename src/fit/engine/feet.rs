//! Projecting the samples on a net: Gauss–Newton steps, which on a curve keep the samples in order.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::model::{Foot, Jets, Model, Net};
use super::problem::{Problem, Sample};
use crate::vector::Vec3;
use crate::{Result, host, memory, shared};

const MOST_PASSES: usize = 6;
/// Feet move in batches of about so much work for one step. Those that need keep no order settle in them.
const BATCH_WORK: usize = 100_000;
/// A foot stays if moving would gain less than this fraction of its squared distance.
const SETTLED: f64 = 2e-3;
/// The squared sine of the angle from the normal at which a miss leans.
const ASKEW: f64 = 0.5;
/// Squared distances below this are rounding.
const ROUNDING: f64 = 1e-31;
/// A foot keeps this far from a held one, which may be a corner with another tangent on its far side.
const CLEARANCE: f64 = 1e-14;

/// The inverse of the Gauss–Newton matrix of a foot's parameters; zero for those that are fixed.
pub(super) struct Slide<const N: usize>([[f64; N]; N]);

impl<const N: usize> Slide<N> {
    #[inline]
    pub fn new(tangents: &[Vec3; N], drift: [f64; N], is_fixed: [bool; N]) -> Self {
        let diagonal = |k: usize| (1.0 + 1e-12) * tangents[k].norm_squared() + drift[k] + 1e-24;
        let mut inverse = [[0.0; N]; N];
        if N == 2 && is_fixed == [false; N] {
            let (a, b, c) = (diagonal(0), tangents[0].dot(&tangents[N - 1]), diagonal(N - 1));
            let scale = (a * c - b * b).recip();
            (inverse[0][0], inverse[N - 1][N - 1]) = (c * scale, a * scale);
            (inverse[0][N - 1], inverse[N - 1][0]) = (-b * scale, -b * scale);
        } else {
            (0..N).filter(|&k| !is_fixed[k]).for_each(|k| inverse[k][k] = diagonal(k).recip());
        }
        Self(inverse)
    }

    #[inline]
    pub fn times(&self, values: [f64; N]) -> [f64; N] {
        std::array::from_fn(|j| {
            (1..N).fold(self.0[j][0] * values[0], |sum, k| sum + self.0[j][k] * values[k])
        })
    }
}

/// A foot on its way.
#[derive(Clone, Copy)]
struct Walk<const N: usize> {
    wanted: [f64; N],
    last_move: [f64; N],
    /// The squared length of each tangent.
    stiffness: [f64; N],
    /// Whether the miss leans along each tangent, so that the foot is not where it would like to be.
    is_askew: [bool; N],
}

impl<const N: usize> Problem<'_, N> {
    /// The net with each foot exactly at its place.
    pub fn placed(&self, net: Net<N>, places: &[[f64; N]]) -> Result<Model<N>> {
        let cost = net.evaluation_cost() / 2;
        let feet = shared::gathered(places.len(), cost, |range, feet| {
            let mut jets = Jets::default();
            self.monitor.work(range.len() * cost)?;
            net.jets(&places[range.clone()], 0, &mut jets)?;
            memory::reserve(feet, range.len())?;
            feet.extend(range.enumerate().map(|(k, j)| {
                let sample = &self.samples[j];
                Foot {
                    at: places[j],
                    miss: jets.get(k, 0) - sample.point,
                    is_fixed: sample.is_held,
                }
            }));
            Ok(())
        })?;
        Ok(Model { net, feet: Arc::new(feet), steps: 0, converged: false })
    }

    /// The net with each foot at the nearest place that it finds from `places`.
    pub fn projected(&self, net: Net<N>, places: &[[f64; N]]) -> Result<Model<N>> {
        if self.samples.iter().all(|sample| sample.is_held == [true; N]) {
            return self.placed(net, places);
        }
        let foot = |j: usize| Foot { at: places[j], miss: Vec3::zeros(), is_fixed: [true; N] };
        let mut feet = self.monitor.mapped(places.len(), foot)?;
        let batch = if self.is_ordered { usize::MAX } else { batch_length(&net) };
        let (work, batches) = (2 * feet.len() * net.evaluation_cost(), feet.chunks_mut(batch));
        host::for_each(self.samples.chunks(batch).zip(batches), work, |(samples, feet)| {
            self.settle(&net, samples, feet)
        })?;
        Ok(Model { net, feet: Arc::new(feet), steps: 0, converged: false })
    }

    fn settle(&self, net: &Net<N>, samples: &[Sample<N>], feet: &mut [Foot<N>]) -> Result<()> {
        let (monitor, count, length) = (self.monitor, feet.len(), batch_length(net));
        let walk = Walk {
            wanted: [0.0; N],
            last_move: [0.0; N],
            stiffness: [0.0; N],
            is_askew: [false; N],
        };
        let mut walks = monitor.mapped(count, |_| walk)?;
        let mut targets = monitor.mapped(count, |_| [0.0; N])?;
        let mut moving = count;
        for pass in 0..MOST_PASSES {
            if pass > 0 {
                self.bound(feet, &mut targets)?;
            }
            let moved = AtomicUsize::new(0);
            let batches = feet
                .chunks_mut(length)
                .zip(walks.chunks_mut(length))
                .zip(targets.chunks_mut(length));
            let work = moving * net.evaluation_cost() + 12 * count;
            host::for_each(
                samples.chunks(length).zip(batches),
                work,
                |(samples, ((feet, walks), targets))| {
                    monitor.work(12 * feet.len())?;
                    let is_moving = |&j: &usize| {
                        pass == 0 || self.step(&mut feet[j], &mut walks[j], targets[j])
                    };
                    let moving = memory::collected((0..samples.len()).filter(is_moving))?;
                    moved.fetch_add(moving.len(), Ordering::Relaxed);
                    self.look((net, samples), &moving, feet, walks)?;
                    targets
                        .iter_mut()
                        .zip(&*walks)
                        .for_each(|(target, walk)| *target = walk.wanted);
                    Ok(())
                },
            )?;
            moving = moved.into_inner();
            if moving == 0 {
                break;
            }
        }
        // A foot that a bound, a neighbour or a cusp stops does not slide.
        for ((foot, walk), sample) in feet.iter_mut().zip(&walks).zip(samples) {
            let is_bound = |k: usize| {
                self.ranges[k].is_some_and(|(low, high)| foot.at[k] <= low || foot.at[k] >= high)
            };
            foot.is_fixed =
                std::array::from_fn(|k| sample.is_held[k] || walk.is_askew[k] || is_bound(k));
        }
        Ok(())
    }

    /// Moves a foot to its `target`, if that gains enough.
    #[inline]
    fn step(&self, foot: &mut Foot<N>, walk: &mut Walk<N>, target: [f64; N]) -> bool {
        let step: [f64; N] = std::array::from_fn(|k| target[k] - foot.at[k]);
        let gain: f64 = (0..N).map(|k| walk.stiffness[k] * step[k] * step[k]).sum();
        let is_worthwhile = gain > SETTLED * foot.miss.norm_squared() + ROUNDING;
        if is_worthwhile {
            (foot.at, walk.last_move) = (self.in_range(target), step);
        }
        is_worthwhile
    }

    /// Measures the `moving` feet, and finds where each would go by itself.
    fn look(
        &self,
        (net, samples): (&Net<N>, &[Sample<N>]),
        moving: &[usize],
        feet: &mut [Foot<N>],
        walks: &mut [Walk<N>],
    ) -> Result<()> {
        let (mut places, mut jets) = (Vec::new(), Jets::default());
        // The tangents say little about what lies further away.
        let longest = net.sides.each_ref().map(|side| (2.0 / side.count as f64).min(0.25));
        for range in self.monitor.chunks(moving.len(), net.evaluation_cost()) {
            let some = &moving[range?];
            places.clear();
            places.extend(some.iter().map(|&j| feet[j].at));
            net.jets(&places, 1, &mut jets)?;
            for (k, j) in some.iter().copied().enumerate() {
                let (sample, foot, walk) = (&samples[j], &mut feet[j], &mut walks[j]);
                let tangents: [Vec3; N] = std::array::from_fn(|axis| jets.get(k, 1 + axis));
                foot.miss = jets.get(k, 0) - sample.point;
                walk.stiffness = std::array::from_fn(|k| tangents[k].norm_squared());
                let pull = self.pull(sample, foot, &tangents);
                let least = ASKEW * foot.miss.norm_squared() + 1e-26;
                walk.is_askew =
                    std::array::from_fn(|k| pull[k] * pull[k] > least * walk.stiffness[k]);
                let step = self.foot_step(sample, foot, &tangents, pull);
                walk.wanted = std::array::from_fn(|axis| {
                    let (step, last) = (step[axis], walk.last_move[axis]);
                    // Outside a tight bend the steps overshoot. The secant finds the place between.
                    let step = if step * last < 0.0 { step * last / (last - step) } else { step };
                    foot.at[axis] + step.clamp(-longest[axis], longest[axis])
                });
            }
        }
        Ok(())
    }

    #[inline]
    fn foot_step(
        &self,
        sample: &Sample<N>,
        foot: &Foot<N>,
        tangents: &[Vec3; N],
        pull: [f64; N],
    ) -> [f64; N] {
        let is_outward = |k: usize| {
            self.ranges[k].is_some_and(|(low, high)| {
                if pull[k] < 0.0 { foot.at[k] <= low } else { foot.at[k] >= high }
            })
        };
        let is_fixed =
            std::array::from_fn(|k| sample.is_held[k] || (!self.is_ordered && is_outward(k)));
        Slide::new(tangents, self.drift, is_fixed).times(pull)
    }

    /// Half the descent of a sample's cost by each parameter of its foot.
    #[inline]
    pub(super) fn pull(
        &self,
        sample: &Sample<N>,
        foot: &Foot<N>,
        tangents: &[Vec3; N],
    ) -> [f64; N] {
        std::array::from_fn(|k| {
            -self.drift[k] * self.drifted(sample, foot.at, k) - tangents[k].dot(&foot.miss)
        })
    }

    /// Moves the `targets` to the nearest places that are in the domain, and on a curve in order.
    fn bound(&self, feet: &[Foot<N>], targets: &mut [[f64; N]]) -> Result<()> {
        self.monitor.work(12 * feet.len())?;
        if !self.is_ordered {
            for (k, (low, high)) in (0..N).filter_map(|k| Some((k, self.ranges[k]?))) {
                targets.iter_mut().for_each(|target| target[k] = target[k].clamp(low, high));
            }
            return Ok(());
        }
        let targets = targets.as_flattened_mut();
        let (mut first, mut low, mut pools) = (0, 0.0, Vec::new());
        for end in (0..=feet.len()).filter(|&j| self.samples.get(j).is_none_or(|s| s.is_held[0])) {
            let high = feet.get(end).map_or(1.0, |foot| foot.at[0] - CLEARANCE).max(low);
            let weights = self.samples[first..end].iter().map(|sample| sample.weight);
            make_rising(&mut targets[first..end], weights, &mut pools)?;
            targets[first..end].iter_mut().for_each(|t| *t = t.clamp(low, high));
            (first, low) = (end + 1, (high + 2.0 * CLEARANCE).min(1.0));
        }
        Ok(())
    }
}

fn batch_length<const N: usize>(net: &Net<N>) -> usize {
    (BATCH_WORK / net.evaluation_cost()).max(32)
}

/// Isotonic regression, by pooling adjacent violators. `pools` is scratch.
pub(super) fn make_rising(
    values: &mut [f64],
    weights: impl Iterator<Item = f64>,
    pools: &mut Vec<(f64, f64, usize)>,
) -> Result<()> {
    if values.is_sorted() {
        return Ok(());
    }
    pools.clear();
    for (&value, weight) in values.iter().zip(weights) {
        let (mut mean, mut weight, mut count) = (value, weight, 1);
        while let Some((other, more, length)) = pools.pop_if(|pool| pool.0 > mean) {
            weight += more;
            (mean, count) = (mean + (other - mean) * (more / weight), count + length);
        }
        memory::push(pools, (mean, weight, count))?;
    }
    let means = pools.iter().flat_map(|&(mean, _, count)| std::iter::repeat_n(mean, count));
    values.iter_mut().zip(means).for_each(|(value, mean)| *value = mean);
    Ok(())
}
