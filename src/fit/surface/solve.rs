//! One net: the objective for it, and the best surface.

use super::input::Input;
use super::options::SurfaceFitOptions;
use super::parametrisation::Parametrisation;
use super::reference::{Filling, Guess};
use super::samples::{self, Poles, Subsampling};
use super::thin_plate;
use crate::fit::defaults::DEFAULT_TOLERANCE;
use crate::fit::engine::{
    Advance, Band, Effort, Evenness, Form, Gamma, Jets, Joint, Leg, Model, Problem, Sample, Side,
};
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{FitMethod, Result, memory};

/// Large data is first fitted on about this many samples.
pub(super) const FIRST_CELLS: usize = 2048;
/// No search aims below this share of the size, which is rounding.
const FINEST_TOLERANCE: f64 = 1e-13;
/// The least weight of the bending against the samples of a control point, which settles those that
/// have none.
const LEAST_BENDING: f64 = 1e-12;
/// A weight that also keeps them calm, and moves no other.
pub(super) const SLIGHT_BENDING: f64 = 1e-6;
/// The most of the squared scale that is paid for the bending of the first solution...
const MOST_BENDING_SHARE: f64 = 0.2;
/// ... and its most weight, at which a wave eight legs long loses 2% of its height.
const MOST_BENDING: f64 = 0.05;
/// A weight of the bending that leaves a plane. More would drown the data in rounding.
const MOST_SMOOTHING: f64 = 1e5;
/// The share of the squared scale that is paid for the drift of the feet, and a drift that is small.
const DRIFT: (f64, f64) = (0.1, 0.02);
/// A turn of a radian at a control point costs as much as an error of this share of the scale.
const EVENNESS: f64 = 0.5;
/// A leg goes along the filling by this share of the filling's step, and this share of its own length.
const LEAST_PACE: f64 = 0.1;
const CONE: f64 = 0.4;
/// To fall short by the whole step costs as much as an error of this many scales.
const FIRMNESS: f64 = 30.0;
/// The weight of a sure reference against that of data over the same area.
const REFERENCE_WEIGHT: f64 = 0.1;
/// A γ of 1/e has to gain this share of the squared scale.
const ROUNDNESS: f64 = 0.03;
/// Above this many multiply-adds for a step, the joint method takes alternating ones.
const MOST_JOINT_WORK: f64 = 3e9;

/// What stays the same throughout one fit.
pub(super) struct Task<'a> {
    pub monitor: &'a Monitor<'a>,
    pub options: &'a SurfaceFitOptions<'a>,
    pub input: &'a Input<'a>,
    pub parametrisation: Parametrisation<'a>,
    /// All the data.
    pub samples: Vec<Sample<2>>,
    pub filling: Option<Filling>,
    /// The points of the filling over the holes.
    pub reference: Vec<Guess>,
    pub poles: Poles,
    /// Of the shape along u and along v, about.
    pub lengths: [f64; 2],
    /// As a share of the size.
    pub tolerance: f64,
}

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
    pub fn new(
        input: &'a Input<'a>,
        options: &'a SurfaceFitOptions<'a>,
        monitor: &'a Monitor<'a>,
    ) -> Result<Self> {
        let mut others = Parametrisation::candidates(input, options.parameters, monitor)?;
        monitor.report(0.0, 0.0)?;
        // Less what the way back to the caller's coordinates rounds.
        let reachable =
            |share: f64| (share - input.rounding()).max(0.25 * share).clamp(FINEST_TOLERANCE, 1e3);
        let tolerance = options
            .tolerance
            .map_or(DEFAULT_TOLERANCE, |tolerance| reachable(tolerance / input.size));
        let parametrisation = others.remove(0);
        let samples = samples::all(input, &parametrisation, tolerance, monitor)?;
        let (poles, reference) = (
            if input.grid.is_some() {
                samples::poles(&samples, monitor)?
            } else {
                Poles::default()
            },
            Vec::new(),
        );
        let mut task = Self {
            monitor,
            options,
            input,
            parametrisation,
            samples,
            filling: None,
            reference,
            poles,
            lengths: [1.0; 2],
            tolerance,
        };
        let few = Subsampling::new(FIRST_CELLS, task.aspect()).thinned(&task.samples, monitor)?;
        let all: Vec<_> = [&task.parametrisation].into_iter().chain(&others).collect();
        let (index, lengths) = task.best_parametrisation(&few, &all)?;
        task.lengths = lengths;
        if index > 0 {
            (task.parametrisation, task.samples) = (others.swap_remove(index - 1), Vec::new());
            task.samples = samples::all(input, &task.parametrisation, tolerance, monitor)?;
        }
        (task.filling, task.reference) = task.reference()?;
        Ok(task)
    }

    /// How many times as many distinct places the data has along u as along v.
    pub fn aspect(&self) -> f64 {
        self.input.grid.map_or(self.lengths[0] / self.lengths[1], |[rows, columns]| {
            rows as f64 / columns as f64
        })
    }

    pub fn uniform(&self, axis: usize, degree: Option<usize>, count: usize) -> Result<Side> {
        Side::uniform(Form::open(degree), count, self.options.gamma[axis].unwrap_or(1.0))
    }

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
            |j: usize| *run.samples.get(j).unwrap_or_else(|| &self.reference[j - count].sample);
        let samples = self.monitor.mapped(count + self.reference.len(), sample)?;
        let mut problem = self.problem(&sides, samples)?;
        let mut places = problem.starts()?;
        if options.keeps_parameters() {
            problem.samples.iter_mut().for_each(|sample| sample.is_held = [true; 2]);
        } else if let Some(near) = run.near {
            places[..count]
                .iter_mut()
                .zip(near.feet.iter())
                .for_each(|(place, foot)| *place = foot.at);
        }
        // A first solution shows the error and the bending to expect. It holds the holes as firmly
        // as the error before it suggests.
        let before = run.near.map_or(1e-3, |near| problem.rms(near));
        self.set_reference(&mut problem, count, before.clamp(run.scales.0, run.scales.1));
        let has_gaps = !self.reference.is_empty() || options.method != FitMethod::Linear;
        self.set_bending(
            &mut problem,
            &sides,
            if has_gaps { LEAST_BENDING.min(before * before) } else { 0.0 },
        )?;
        let first = problem.exact_least_squares(sides.clone(), &places)?;
        if !has_gaps {
            return Ok((problem, first));
        }
        let scale = problem.rms(&first).clamp(run.scales.0, run.scales.1);
        let unit = thin_plate::differences(&sides, self.lengths, self.monitor)?;
        let bending: f64 = unit.iter().map(|row| row.of(&first.net.points).norm_squared()).sum();
        drop(first);
        // The more samples there are to a control point, the less it needs holding.
        let poles = (sides[0].count * sides[1].count) as f64;
        let share = (poles / count as f64).min(MOST_BENDING_SHARE);
        let weight = (share * scale * scale * poles
            / bending.clamp(1e-14, self.lengths[0] * self.lengths[1]))
        .clamp(LEAST_BENDING.min(scale * scale), MOST_BENDING);
        self.set_bending(&mut problem, &sides, weight)?;
        self.set_reference(&mut problem, count, scale);
        // What the feet have drifted so far was needed, and sets the measure of more.
        let drifts = run
            .samples
            .iter()
            .zip(&places)
            .map(|(sample, at)| (0..2).map(|k| (at[k] - sample.start[k]).powi(2)).sum::<f64>());
        problem.drift =
            [DRIFT.0 * scale * scale / (drifts.sum::<f64>() / count as f64 + DRIFT.1.powi(2)); 2];
        let net = problem.least_squares(sides, &places)?;
        if options.method == FitMethod::Linear {
            let model = Model { steps: 1, converged: true, ..problem.placed(net, &places)? };
            return Ok((problem, model));
        }
        let is_free = |axis: usize| {
            run.frees_gamma[axis] && options.gamma[axis].is_none() && net.sides[axis].width() > 2
        };
        problem.gamma = [0, 1].map(|axis| if is_free(axis) { Gamma::Global } else { Gamma::Held });
        problem.roundness = ROUNDNESS * scale * scale * self.mass(&problem, 1);
        let model = problem.projected(net, &places)?;
        if self.is_joint(&problem, &model) {
            let root = self.mass(&problem, model.net.points.len()).sqrt();
            problem.terms.push(Box::new(self.evenness(&model, EVENNESS * scale * root)?));
            problem.terms.push(Box::new(self.advance(&model, (scale, root))?));
        }
        let model = self.improved(&problem, &model, run.effort)?;
        Ok((problem, model))
    }

    pub fn is_joint(&self, problem: &Problem<2>, model: &Model<2>) -> bool {
        let band = Band::of(&model.net.sides);
        let [size, reach, acting] =
            [band.size(), band.reach(), band.acting()].map(|count| count as f64);
        let work =
            14.0 * size * reach * reach + 3.0 * problem.samples.len() as f64 * acting * acting;
        self.options.method == FitMethod::Joint && work <= MOST_JOINT_WORK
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
        problem.improved(model, method, effort, self.input.size)
    }

    /// The samples, and the control points of the edges that are one point.
    fn problem(&self, sides: &[Side; 2], samples: Vec<Sample<2>>) -> Result<Problem<'a, 2>> {
        let (mut problem, band) = (Problem::new(samples, 3, self.monitor), Band::of(sides));
        for at in band.places().filter(|_| self.poles != [[None; 2]; 2]) {
            if let Some(pole) = self.pole(&band, at) {
                memory::push(&mut problem.pins, (band.point(at), pole))?;
            }
        }
        Ok(problem)
    }

    fn pole(&self, band: &Band, at: [usize; 2]) -> Option<Vec3> {
        let on = |axis: usize, end: usize| {
            self.poles[axis][end].filter(|_| at[axis] == end * (band.counts[axis] - 1))
        };
        on(0, 0).or(on(0, 1)).or(on(1, 0)).or(on(1, 1))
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
        let scale = (weight * self.mass(problem, poles)).sqrt();
        problem.differences = thin_plate::differences(sides, self.lengths, self.monitor)?;
        problem.differences.iter_mut().for_each(|row| *row = row.scaled(scale));
        Ok(())
    }

    /// The reference follows `count` samples. It counts for less where it is in more doubt than `scale`.
    fn set_reference(&self, problem: &mut Problem<2>, count: usize, scale: f64) {
        let total = REFERENCE_WEIGHT * self.mass(problem, 1);
        for (sample, own) in problem.samples[count..].iter_mut().zip(&self.reference) {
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
        let feet = [model.net.basis(0).footpoints()?, model.net.basis(1).footpoints()?];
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
    fn evenness(&self, model: &Model<2>, scale: f64) -> Result<Evenness> {
        let (band, mut joints) = (Band::of(&model.net.sides), Vec::new());
        for axis in 0..2 {
            let feet = model.net.basis(axis).footpoints()?;
            for at in band.places().filter(|at| at[axis] > 0 && at[axis] + 1 < band.counts[axis]) {
                let (k, mut beside) = (at[axis], [at; 3]);
                (beside[0][axis], beside[2][axis]) = (k - 1, k + 1);
                let legs = [feet[k] - feet[k - 1], feet[k + 1] - feet[k]];
                if self.pole(&band, at).is_none() {
                    memory::push(
                        &mut joints,
                        Joint { points: beside.map(|at| band.point(at)), legs, scale },
                    )?;
                }
            }
        }
        Ok(Evenness(joints))
    }
}
