//! Feet for more samples than a net was fitted to.

use std::sync::Arc;

use super::task::Task;
use crate::fit::engine::{Jets, Model, Sample};
use crate::spatial::{PointTree, SEARCH_WORK};
use crate::surface::for_both;
use crate::{Result, memory, shared};

/// This many are projected at a time.
const BATCH: usize = 1 << 16;
/// A foot that misses is tried from this many of the nearest places on the net...
const STARTS: usize = 4;
/// ... which has this many along each span, and along each side...
const PLACES: (usize, usize) = (4, 100);
/// ... unless more than one foot in so many misses, which is the net's fault.
const RARITY: usize = 16;

impl Task<'_> {
    /// The `model` of some `known` samples with feet for `others`. Each starts as far from its own
    /// parameters as the foot of the nearest known one has drifted.
    pub fn carried(
        &self,
        (known, model): (&[Sample<2>], &Model<2>),
        others: &[Sample<2>],
    ) -> Result<Model<2>> {
        let tree = PointTree::new(known.len(), |k| self.flat(known[k].start), self.monitor)?;
        let mut feet = memory::with_capacity(others.len())?;
        for samples in others.chunks(BATCH) {
            let problem = self.bare_problem(memory::copied(samples)?);
            if self.keeps_parameters() {
                feet.extend_from_slice(
                    &problem.placed(model.net.clone(), &problem.starts()?)?.feet,
                );
                continue;
            }
            let starts = memory::collected(samples.iter().map(|sample| self.flat(sample.start)))?;
            let places = shared::mapped(samples.len(), SEARCH_WORK / 4, |k| {
                let (sample, j) = (&samples[k], tree.nearest::<1>(starts[k])?[0].1);
                let drifted = [0, 1]
                    .map(|k| sample.start[k] + problem.drifted(&known[j], model.feet[j].at, k));
                Ok(problem.in_range(moved(sample, drifted)))
            })?;
            feet.extend_from_slice(&problem.projected(model.net.clone(), &places)?.feet);
        }
        self.resettled(others, Model { feet: feet.into(), ..model.clone() })
    }

    /// The `model` with better feet for the `samples` that it misses. One that has far to go may stop short,
    /// or on the far side of a thin edge.
    pub fn resettled(&self, samples: &[Sample<2>], model: Model<2>) -> Result<Model<2>> {
        let is_miss = |&j: &usize| model.feet[j].miss.norm() > samples[j].allowance;
        let misses = memory::collected((0..samples.len()).filter(is_miss))?;
        let is_free = self.options.tolerance.is_some() && !self.keeps_parameters();
        if !is_free || misses.is_empty() || RARITY * misses.len() > samples.len() {
            return Ok(model);
        }
        let (net, mut jets) = (&model.net, Jets::default());
        let [u, v] = for_both(|axis| {
            net.sides[axis].stations(PLACES.0.max(PLACES.1 / net.sides[axis].count))
        })?;
        let mut problem = self.bare_problem(Vec::new());
        let places = memory::collected(
            u.iter().flat_map(|&u| v.iter().map(move |&v| [u, v])).map(|at| problem.in_range(at)),
        )?;
        self.monitor.work(places.len() * net.evaluation_cost() / 2)?;
        net.jets(&places, 0, &mut jets)?;
        let tree = PointTree::new(places.len(), |k| jets.get(k, 0), self.monitor)?;
        let mut feet = Arc::unwrap_or_clone(model.feet);
        for misses in misses.chunks(BATCH) {
            let mut starts = memory::with_capacity(STARTS * misses.len())?;
            for sample in misses.iter().map(|&j| &samples[j]) {
                starts.extend(
                    tree.nearest::<STARTS>(sample.point)?.map(|near| moved(sample, places[near.1])),
                );
            }
            let tries = misses.iter().flat_map(|&j| [j; STARTS]);
            problem.samples = memory::collected(tries.clone().map(|j| samples[j]))?;
            for (j, foot) in tries.zip(problem.projected(net.clone(), &starts)?.feet.iter()) {
                if foot.miss.norm() < feet[j].miss.norm() {
                    feet[j] = *foot;
                }
            }
        }
        Ok(Model { feet: feet.into(), ..model })
    }
}

/// The place `to`, but for the parameters that the sample holds.
fn moved(sample: &Sample<2>, to: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|k| if sample.is_held[k] { sample.start[k] } else { to[k] })
}
