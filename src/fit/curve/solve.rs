//! One base: the objective for it, and the best curve.

use super::fitter::{DEVIATIONS, Fitter, Strictness, places};
use super::polygon::Polygon;
use super::task::Goal;
use super::window::Windows;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Candidate, Difference, Effort, Gamma, Model, Net, Problem, Sample, Side};
use crate::spatial::Map;
use crate::vector::Vec3;
use crate::{FitMethod, Result, memory};

/// The γ at which the polygon of a Bézier base is near the curve, and its bends are still round.
const BEZIER_GAMMA: f64 = 0.25;
/// A γ that is e times more or less than usual has to gain this fraction of the squared scale.
const ROUNDNESS: f64 = 0.2;
/// A Bézier base pays for its polygon at this many times the scale, and more below this error,
/// which is of less use than a polygon near the curve.
const POLYGON: (f64, f64) = (1.5, 3e-4);
/// The alternating method pays at this fraction of the scale, which keeps its solves regular.
const ALTERNATING_FRACTION: f64 = 0.05;
/// The fraction of the tolerance that the middle of a straight run may use.
const STRAIGHT_FRACTION: f64 = 0.25;
/// In one dimension, a foot that moves by this much costs as much as an error of the scale.
const DRIFT: f64 = 0.03;

/// How one solve starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    /// From a sample's starting parameter to its foot.
    pub map: &'a Map,
    /// The error that the fairness and the reference are weighed against.
    pub scale: f64,
    pub frees_gamma: bool,
    /// The only parts of the curve that change, if not all of it.
    pub windows: Option<&'a Windows>,
    pub effort: Effort,
}

impl<'a> Run<'a> {
    pub fn new(map: &'a Map, scale: f64, frees_gamma: bool, effort: Effort) -> Self {
        Self { map, scale, frees_gamma, windows: None, effort }
    }
}

pub(super) type Solved<'a> = (Problem<'a, 1>, Model<1>);

impl<'a> Fitter<'a> {
    /// The best model on `side`, and the problem that it solves.
    pub fn solve(&self, side: Side, run: Run) -> Result<Solved<'a>> {
        let (task, mut problem) = (self.task, self.problem(&side, run)?);
        let mut places = places(&problem.samples, run.map)?;
        let polygon = Polygon::new(self, &side, (&problem.samples, &places), run)?;
        if let Some(windows) = run.windows {
            let mut is_open = places.iter().map(|place| windows.holds(&side, place[0]));
            problem.samples.retain(|_| is_open.next() == Some(true));
            places.retain(|place| windows.holds(&side, place[0]));
            problem.pins = memory::collected(problem.pins.iter().copied().chain(windows.pins()))?;
        }
        let start = if task.options.method == FitMethod::Linear {
            problem.differences = second_differences(&side, &problem, task.options.smoothing)?;
            problem.exact_least_squares([side.clone()], &places)?
        } else {
            problem.differences = polygon.differences(self.polygon_fraction(&side, run))?;
            problem.projected(problem.least_squares([side.clone()], &places)?, &places)?
        };
        if task.is_joint() {
            // Evenness has no scale, so it does not see the polygon of a high degree fly far out.
            problem.differences.retain(|_| side.is_bezier() && task.data.dimension > 1);
            problem.terms = polygon.terms()?;
        }
        let model = self.improved(&problem, &start, run.effort)?;
        let model = match unless_degenerate(self.constrained(&mut problem, model, run.effort))? {
            Some(model) => model,
            // The feet may have slid to where the constraints have no room.
            None => {
                let start = problem.placed(start.net, &places)?;
                self.constrained(&mut problem, start, run.effort)?
            }
        };
        Ok((problem, model))
    }

    /// The problem and the model of the whole curve, from a solve in windows.
    pub fn widened(&self, (part, model): Solved, run: Run) -> Result<Solved<'a>> {
        let problem = self.problem(&model.net.sides[0], run)?;
        let mut places = places(&problem.samples, run.map)?;
        let mut solved = part.samples.iter().zip(model.feet.iter()).peekable();
        for (sample, place) in problem.samples.iter().zip(&mut places) {
            let own =
                solved.next_if(|(own, _)| (own.start, own.point) == (sample.start, sample.point));
            *place = own.map_or(*place, |(_, foot)| foot.at);
        }
        let feet = problem.projected(model.net.clone(), &places)?.feet;
        Ok((problem, Model { feet, ..model }))
    }

    pub fn improved(
        &self,
        problem: &Problem<1>,
        model: &Model<1>,
        effort: Effort,
    ) -> Result<Model<1>> {
        let effort = Effort { steps: effort.steps.min(self.task.max_steps), ..effort };
        problem.improved(model, self.task.options.method, effort, self.task.data.frame.unit())
    }

    /// The model after `steps` more, still within the constraints.
    pub fn further(
        &self,
        problem: &Problem<1>,
        model: &Model<1>,
        steps: usize,
    ) -> Result<Model<1>> {
        let effort = Effort::new(model.steps + steps, 0.01);
        self.restored(problem, &self.improved(problem, model, effort)?)
    }

    /// The least change of a curve through noise that puts its ends on the data.
    pub fn with_pinned_ends(&self, best: Candidate<1>) -> Result<Candidate<1>> {
        let (task, points, places) = (self.task, &best.model.net.points, best.model.places()?);
        if !task.pins_ends_last() {
            return Ok(best);
        }
        let still = best.samples.iter().map(|&sample| Sample { point: Vec3::zeros(), ..sample });
        let mut change = Problem::new(memory::collected(still)?, task.data.dimension, task.monitor);
        let (pins, last) = (task.pins(&best.sides()[0])?, best.count() - 1);
        change.pins = memory::collected(pins.iter().map(|&(i, to)| (i, to - points[i])))?;
        // Turning a short end leg would make a hook, so it moves with its end.
        let firmness = self.scale * (change.total_weight() / last as f64).sqrt();
        for (end, next) in [(0, 1), (last, last - 1)] {
            let factor = firmness / (points[end] - points[next]).norm().max(1e-3 * self.scale);
            change.differences.push(Difference::second([end, next, next], [factor, 0.0]));
        }
        let steps = change.least_squares(best.sides().clone(), &places)?.points;
        let mut moved = memory::collected(points.iter().zip(steps.iter()).map(|(p, d)| p + d))?;
        pins.into_iter().for_each(|(i, to)| moved[i] = to);
        let net = Net::new(best.sides().clone(), moved, task.data.dimension)?;
        change.samples = best.samples;
        let Model { net, feet, .. } = change.projected(net, &places)?;
        Ok(Candidate { samples: change.samples, model: Model { net, feet, ..best.model }, ..best })
    }

    /// The samples, the pins and the freedoms.
    fn problem(&self, side: &Side, run: Run) -> Result<Problem<'a, 1>> {
        let (task, data) = (self.task, self.task.data);
        let mut samples = self.samples_for(side, run.map, run.scale, self.stations)?;
        if self.strictness != Strictness::Free && !task.options.no_lines {
            for sample in &mut samples {
                let loss = (1.0 - STRAIGHT_FRACTION) * self.outline.straightness(sample.start[0]);
                let fraction =
                    (1.0 - loss).max(DEVIATIONS * data.noise / sample.allowance).min(1.0);
                (sample.weight, sample.allowance) =
                    (sample.weight / fraction, sample.allowance * fraction);
            }
        }
        let mut problem = Problem::new(samples, data.dimension, task.monitor);
        problem.pins = task.pins(side)?;
        if task.pins_ends_last() {
            problem.pins.retain(|pin| !pin.0.is_multiple_of(side.count - 1));
        }
        // A line has no normal, so only the pace keeps a curve from passing its turning points.
        problem.drift = [if data.dimension == 1 { (run.scale / DRIFT).powi(2) } else { 0.0 }];
        problem.coordinates.start = usize::from(data.frame.is_graph);
        if run.frees_gamma && task.gamma.is_none() && side.width() > 2 {
            let scale = self.polygon_fraction(side, run) * run.scale;
            problem.gamma = [if task.options.local_gamma { Gamma::Local } else { Gamma::Global }];
            problem.usual_gamma = if side.is_bezier() { BEZIER_GAMMA } else { 1.0 };
            problem.roundness = ROUNDNESS * scale * scale * problem.total_weight();
        }
        Ok(problem)
    }

    /// How many times the scale the form of the polygon is weighed against.
    fn polygon_fraction(&self, side: &Side, run: Run) -> f64 {
        match self.task.goal {
            _ if !self.task.is_joint() => ALTERNATING_FRACTION,
            _ if !side.is_bezier() => 1.0,
            // So small a scale asks whether the fit can be exact.
            Goal::Count(_) if run.scale > 1e-6 => {
                POLYGON.0 * (POLYGON.1 / run.scale).max(1.0).sqrt()
            }
            _ => POLYGON.0,
        }
    }
}

/// The caller's `smoothing`: plain second differences, except across a corner.
pub(super) fn second_differences(
    side: &Side,
    problem: &Problem<1>,
    smoothing: f64,
) -> Result<Vec<Difference>> {
    let scale = (smoothing * problem.total_weight()).sqrt();
    let joints = side.joints()?.into_iter().filter(|_| smoothing > 0.0);
    memory::collected(joints.map(|points| Difference::second(points, [scale; 2])))
}
