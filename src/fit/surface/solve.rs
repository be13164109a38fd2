//! One net: the objective for it, and the best surface.

use super::ends::Ends;
use super::task::Task;
use super::thin_plate::{self, Bend};
use crate::fit::engine::{
    Advance, Band, Effort, Evenness, Gamma, Jets, Joint, Leg, Model, Net, Problem, Sample, Side,
};
use crate::{FitMethod, Result, host, memory};

/// The least weight of the bending against the samples of a control point, which settles those that
/// have none.
const LEAST_BENDING: f64 = 1e-12;
/// A weight that also keeps them fair, and moves no other.
pub(super) const SLIGHT_BENDING: f64 = 1e-6;
/// The most of the squared scale that is paid for the bending of the first solution...
const MOST_BENDING_FRACTION: f64 = 0.2;
/// ... and its most weight, at which a wave eight legs long loses 2% of its height.
const MOST_BENDING: f64 = 0.05;
/// A weight of the bending that leaves a plane. More would drown the data in rounding.
const MOST_SMOOTHING: f64 = 1e5;
/// The fraction of the squared scale that is paid for the drift of the feet, and a drift that is small.
const DRIFT: (f64, f64) = (0.1, 0.02);
/// A turn of a radian at a control point costs as much as an error of this fraction of the scale.
const EVENNESS: f64 = 0.5;
/// A leg goes along the filling by this fraction of the filling's step, and this fraction of its own length.
const LEAST_PACE: f64 = 0.1;
const CONE: f64 = 0.4;
/// To fall short by the whole step costs as much as an error of this many scales.
const FIRMNESS: f64 = 30.0;
/// The weight of a sure reference against that of data over the same area.
const REFERENCE_WEIGHT: f64 = 0.1;
/// A point between the data is in doubt by this fraction of the size at least.
const LEAST_DOUBT: f64 = 1e-5;
/// The square root of the weight that keeps a ruling straight, against that of a control point's samples.
const RULED: f64 = 1e3;
/// A γ of 1/e has to gain this fraction of the squared scale.
const ROUNDNESS: f64 = 0.03;
/// Above this many multiply-adds for a step, the joint method takes alternating ones.
const MOST_JOINT_WORK: f64 = 3e9;
/// The same in the search for a scan's net, which takes hundreds of steps.
const MOST_SCAN_WORK: f64 = 4e8;

/// How one solve starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub samples: &'a [Sample<2>],
    /// A model whose first feet are those of the samples.
    pub near: Option<&'a Model<2>>,
    /// The fairness and the reference are weighed against the first solution's error, within these bounds.
    pub scales: (f64, f64),
    pub frees_gamma: [bool; 2],
    pub effort: Effort,
}

impl<'a> Task<'a> {
    /// The least-squares net at the starting parameters, with this weight of the bending, and its error.
    pub fn plainly(
        &self,
        sides: [Side; 2],
        samples: Vec<Sample<2>>,
        bending: f64,
    ) -> Result<(f64, Model<2>)> {
        let mut problem = self.problem(&sides, samples)?;
        self.set_bending(&mut problem, &sides, bending)?;
        let places = problem.starts()?;
        let model = problem.placed(problem.least_squares(sides, &places)?, &places)?;
        Ok((problem.rms(&model), model))
    }

    /// The best model on `sides`, and the problem that it solves.
    pub fn solve(&self, sides: [Side; 2], run: Run) -> Result<(Problem<'a, 2>, Model<2>)> {
        let (options, count) = (self.options, run.samples.len());
        let sample =
            |j: usize| *run.samples.get(j).unwrap_or_else(|| &self.guesses[j - count].sample);
        let samples = self.monitor.mapped(count + self.guesses.len(), sample)?;
        let mut problem = self.problem(&sides, samples)?;
        let mut places = problem.starts()?;
        if self.keeps_parameters() {
            problem.samples.iter_mut().for_each(|sample| sample.is_held = [true; 2]);
        } else if let Some(near) = run.near.filter(|near| self.inherits_feet(near, &sides)) {
            places[..count]
                .iter_mut()
                .zip(near.feet.iter())
                .for_each(|(place, foot)| *place = foot.at);
        }
        // A first solution shows the error and the bending to expect. It holds the holes as firmly
        // as the error before it suggests.
        let before = run.near.map_or(1e-3, |near| problem.rms(near));
        self.set_reference(&mut problem, count, before.clamp(run.scales.0, run.scales.1));
        let has_gaps = !self.guesses.is_empty()
            || self.layout.is_parametrised()
            || options.method != FitMethod::Linear;
        self.set_bending(
            &mut problem,
            &sides,
            if has_gaps { LEAST_BENDING.min(before * before) } else { 0.0 },
        )?;
        // On a parametrisation nets are large, and the one before shows as much.
        let first = match run.near.filter(|_| self.layout.is_parametrised()) {
            Some(near) => near.clone(),
            None => problem.exact_least_squares(sides.clone(), &places)?,
        };
        if !has_gaps {
            return Ok((problem, first));
        }
        let scale = problem.rms(&first).clamp(run.scales.0, run.scales.1);
        let unit = thin_plate::differences(&first.net.sides, self.lengths, [1.0; 3], self.monitor)?;
        let bending: f64 = unit.iter().map(|row| row.of(&first.net.points).norm_squared()).sum();
        let poles = (sides[0].count * sides[1].count) as f64;
        let bending = bending * (first.net.points.len() as f64 / poles);
        drop(first);
        // The more samples there are to a control point, the less it needs holding.
        let fraction = (poles / count as f64).min(MOST_BENDING_FRACTION);
        let weight = (fraction * scale * scale * poles
            / bending.clamp(1e-14, self.lengths[0] * self.lengths[1]))
        .clamp(LEAST_BENDING.min(scale * scale), MOST_BENDING);
        self.set_bending(&mut problem, &sides, weight)?;
        self.set_reference(&mut problem, count, scale);
        problem.drift = self.drift(&problem, (&sides, &places[..count]), scale);
        let net = self.with_ends(problem.least_squares(sides, &places)?)?;
        if options.method == FitMethod::Linear {
            let model = Model { steps: 1, converged: true, ..problem.placed(net, &places)? };
            return Ok((problem, model));
        }
        let is_free = |axis: usize| {
            run.frees_gamma[axis] && self.held_gamma(axis).is_none() && net.sides[axis].width() > 2
        };
        problem.gamma = [0, 1].map(|axis| if is_free(axis) { Gamma::Global } else { Gamma::Held });
        problem.roundness = ROUNDNESS * scale * scale * self.mass(&problem, 1);
        let model = problem.projected(net, &places)?;
        // The terms would bend the plan of a height field.
        if self.is_joint(&problem, &model) && self.layout.relief.is_none() {
            let (mass, sides) = (self.mass(&problem, model.net.points.len()), &model.net.sides);
            problem.terms.push(Box::new(self.evenness(sides, EVENNESS * scale * mass.sqrt())?));
            problem.terms.push(Box::new(self.advance(&model, (scale, mass.sqrt()))?));
            problem.terms.push(Box::new(self.ends(sides).levels(&model.net, mass)?));
        }
        let model = self.improved(&problem, &model, run.effort)?;
        Ok((problem, model))
    }

    /// Feet that have slid to suit one net leave gaps and overlaps, where a finer net would grow lips and
    /// folds. A parametrisation has neither, so each net starts from it.
    fn inherits_feet(&self, near: &Model<2>, sides: &[Side; 2]) -> bool {
        !self.layout.is_parametrised()
            || (0..2).all(|axis| near.net.sides[axis].breaks == sides[axis].breaks)
    }

    /// The weights of the drift along u and v, for feet that start at these `places`.
    fn drift(
        &self,
        problem: &Problem<2>,
        (sides, places): (&[Side; 2], &[[f64; 2]]),
        scale: f64,
    ) -> [f64; 2] {
        if self.layout.is_parametrised() {
            return sides
                .each_ref()
                .map(|side| (scale * side.count as f64 / self.prior.get()).powi(2));
        }
        // What the feet have drifted so far was needed, and sets the measure of more.
        let drifts = problem.samples.iter().zip(places).map(|(sample, at)| {
            (0..2).map(|k| problem.drifted(sample, *at, k).powi(2)).sum::<f64>()
        });
        [DRIFT.0 * scale * scale / (drifts.sum::<f64>() / places.len() as f64 + DRIFT.1.powi(2)); 2]
    }

    pub fn is_joint(&self, problem: &Problem<2>, model: &Model<2>) -> bool {
        let band = Band::of(&model.net.sides);
        let [size, reach, acting] =
            [band.size(), band.reach(), band.acting()].map(|count| count as f64);
        let work =
            14.0 * size * reach * reach + 3.0 * problem.samples.len() as f64 * acting * acting;
        let is_search = (0..2).any(|axis| self.options.exact_count(axis).is_none());
        let is_banded = model.net.sides.iter().all(|side| !side.is_bezier());
        let is_scan = self.options.is_scan() && is_search && is_banded;
        self.options.method == FitMethod::Joint
            && work <= if is_scan { MOST_SCAN_WORK } else { MOST_JOINT_WORK }
    }

    pub fn improved(
        &self,
        problem: &Problem<2>,
        model: &Model<2>,
        effort: Effort,
    ) -> Result<Model<2>> {
        let effort = Effort {
            steps: effort.steps.min(self.options.max_iterations.unwrap_or(usize::MAX)),
            ..effort
        };
        let method =
            if self.is_joint(problem, model) { FitMethod::Joint } else { FitMethod::Alternating };
        let model = problem.improved(model, method, effort, self.input.size)?;
        match self.ends(&model.net.sides).met(&model.net)? {
            Some(net) => Ok(Model {
                steps: model.steps,
                converged: model.converged,
                ..problem.projected(net, &model.places()?)?
            }),
            None => Ok(model),
        }
    }

    /// The samples, and the control points of the edges that are a given point.
    fn problem(&self, sides: &[Side; 2], samples: Vec<Sample<2>>) -> Result<Problem<'a, 2>> {
        Ok(Problem { pins: self.ends(sides).pins()?, ..self.bare_problem(samples) })
    }

    fn ends(&self, sides: &[Side; 2]) -> Ends {
        Ends::new(&self.layout.courses, sides)
    }

    /// `net` with its ends as they must be.
    fn with_ends(&self, net: Net<2>) -> Result<Net<2>> {
        Ok(self.ends(&net.sides).met(&net)?.unwrap_or(net))
    }

    /// The weight of the data for each of `parts`. A heavy weight pins its point, and does not count.
    fn mass(&self, problem: &Problem<2>, parts: usize) -> f64 {
        let data = problem.samples.iter().filter(|sample| sample.is_data);
        data.map(|sample| sample.weight.min(4.0)).sum::<f64>() / parts as f64
    }

    /// The caller's smoothing, and this `weight` against the samples of a control point.
    fn set_bending(&self, problem: &mut Problem<2>, sides: &[Side; 2], weight: f64) -> Result<()> {
        let poles = sides[0].count * sides[1].count;
        let weight = weight + (self.options.smoothing * poles as f64).min(MOST_SMOOTHING);
        let (mass, courses) = (self.mass(problem, poles), &self.layout.courses);
        let is_ruled = |axis: usize| courses.get(axis).is_some_and(|course| course.is_ruled);
        let factors =
            [0, 1, 2].map(|k| mass.sqrt() * if is_ruled(k) { RULED } else { weight.sqrt() });
        problem.differences = thin_plate::differences(sides, self.lengths, factors, self.monitor)?;
        self.ends(sides).tie(problem, mass)
    }

    /// The guesses follow `count` samples. What is no data counts for less where it is in more doubt
    /// than `scale`.
    fn set_reference(&self, problem: &mut Problem<2>, count: usize, scale: f64) {
        let is_guess = |sample: &&mut Sample<2>| !sample.is_data && !self.layout.is_parametrised();
        // A net of given counts is to meet the data if it can.
        let is_given = (0..2).all(|axis| self.options.exact_count(axis).is_some());
        let fraction = if is_given {
            REFERENCE_WEIGHT * self.data().len() as f64 / self.samples.len() as f64
        } else {
            1.0
        };
        for sample in host::paced(problem.samples[..count].iter_mut(), 10).filter(is_guess) {
            sample.weight = fraction
                * (scale / (scale + sample.allowance - self.tolerance + LEAST_DOUBT)).powi(2);
        }
        let total = REFERENCE_WEIGHT * self.mass(problem, 1);
        for (sample, own) in problem.samples[count..].iter_mut().zip(&self.guesses) {
            sample.weight = total
                * own.sample.weight
                * (scale / (scale + own.doubt)).powi(2).max(own.least_trust);
        }
    }

    /// Each leg along a B-spline base goes roughly the way that the filling does, or the net would fold.
    fn advance(&self, model: &Model<2>, (scale, root): (f64, f64)) -> Result<Advance> {
        let (band, mut legs, mut jets) = (Band::of(&model.net.sides), Vec::new(), Jets::default());
        let Some(filling) = self
            .filling
            .as_ref()
            .filter(|_| !self.options.hold_parameters && self.input.grid.is_some())
        else {
            return Ok(Advance(legs));
        };
        let feet = [model.net.sides[0].footpoints()?, model.net.sides[1].footpoints()?];
        filling.net.jets(
            &memory::collected(band.places().map(|[i, j]| [feet[0][i], feet[1][j]]))?,
            0,
            &mut jets,
        )?;
        for axis in (0..2).filter(|&axis| !model.net.sides[axis].is_bezier()) {
            for at in band.places().filter(|at| at[axis] + 1 < band.counts[axis]) {
                let mut next = at;
                next[axis] += 1;
                let points = [band.point(at), band.point(next)];
                let step = jets.get(points[1], 0) - jets.get(points[0], 0);
                if let Some(direction) = step.try_normalize(1e-9) {
                    memory::push(
                        &mut legs,
                        Leg {
                            points,
                            direction,
                            least: LEAST_PACE * step.norm(),
                            cone: CONE,
                            scale: root * (FIRMNESS * scale / step.norm()).min(1.0),
                        },
                    )?;
                }
            }
        }
        Ok(Advance(legs))
    }

    /// Of each row and each column of the net, but for those that are one point.
    fn evenness(&self, sides: &[Side; 2], scale: f64) -> Result<Evenness> {
        let (ends, bends) = (self.ends(sides), thin_plate::bends(sides)?);
        let free = bends.into_iter().filter(|bend| !ends.is_collapsed(bend.at));
        memory::collected(free.map(|Bend { points, legs, .. }| Joint { points, legs, scale }))
            .map(Evenness)
    }
}
