//! The lightest curve that follows a stretch.

use std::cell::RefCell;

use super::fair::Fairing;
use super::measure::{measured, stations};
use super::stretch::Stretch;
use crate::construct::plane_axes;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{
    Advance, Break, Candidate, Effort, Evenness, Form, Gamma, Jets, Joint, Leg, Model, Net,
    Problem, Residuals, Sample, Search, Side, Term, grow, prune,
};
use crate::fit::{MAX_FIT_BEZIER_POINTS, MAX_FIT_SPLINE_POINTS};
use crate::monitor::Monitor;
use crate::spatial::{Map, angle, simplified};
use crate::{Curve, Exported, Result, host, memory};

/// The samples for each leg of the control polygon.
const SAMPLES: usize = 6;
const REWEIGHTINGS: usize = 4;
/// A miss of an end's tangent, or a hook there, counts for this many times an error of its length.
const FIRMNESS: f64 = 300.0;
/// The first and the last leg are at least this fraction of what an even speed would make them.
const LEAST_PACE: f64 = 0.01;
/// The first base has a control point for each turn of this many radians.
const FIRST_TURN: f64 = 0.8;
/// Its spans grow away from a turn by up to this many times their distance.
const GRADING: f64 = 3.0;
/// A search that stalls starts again from a base that is this many times as dense.
const DENSITIES: [f64; 3] = [1.0, 3.0, 10.0];
/// The γ from which a Bézier base starts.
const FIRST_GAMMA: f64 = 0.3;
/// A solve starts from another's curve if that is within this fraction of the stretch's length for each leg.
const NEAR: f64 = 0.04;
/// A solve takes at most this many steps, and ends when one gains less than this fraction.
const STEPS: (usize, f64) = (30, 0.05);
/// It also ends when it is bound to stay this many tolerances off.
const HOPELESS: f64 = 5.0;
/// An uneven speed counts for this fraction of the tolerance.
const EVENNESS: f64 = 0.2;
/// Pruning may take this many times the work that growing took.
const PRUNING: u64 = 6;

#[derive(Clone, Copy)]
pub(crate) struct Requirements<'a> {
    pub tolerance: f64,
    pub dimension: usize,
    pub keeps_tangents: bool,
    pub monitor: &'a Monitor,
}

/// A B-spline of this `degree`, or else a P-Bézier curve, with the stretch's ends and a distance from it.
/// `None` if none was found within the tolerance.
pub(crate) fn followed(
    stretch: &Stretch,
    degree: Option<usize>,
    requirements: Requirements,
) -> Result<Option<Exported<Curve>>> {
    let fitter = Fitter::new(stretch, requirements);
    fitter.lightest(degree)?.map(|best| fitter.result(&best)).transpose()
}

/// The `start` of each of its samples is a place on the stretch.
pub(super) struct Fitter<'a> {
    pub stretch: &'a Stretch,
    /// With what the stretch's own error leaves of the tolerance.
    pub requirements: Requirements<'a>,
    pub fairing: Fairing,
    /// Places that a curve has missed between its samples.
    misses: RefCell<Vec<f64>>,
}

impl<'a> Fitter<'a> {
    pub fn new(stretch: &'a Stretch, requirements: Requirements<'a>) -> Self {
        let requirements =
            Requirements { tolerance: requirements.tolerance - stretch.error, ..requirements };
        Self { stretch, requirements, fairing: Fairing::default(), misses: RefCell::default() }
    }

    pub fn lightest(&self, degree: Option<usize>) -> Result<Option<Candidate<1>>> {
        let monitor = self.requirements.monitor;
        for density in
            DENSITIES.into_iter().take(if degree.is_some() { DENSITIES.len() } else { 1 })
        {
            let before = monitor.spent();
            self.misses.borrow_mut().clear();
            let Some(start) = self.candidate([self.first(degree, density)?], None)? else {
                continue;
            };
            let grown = grow(self, start, usize::MAX)?;
            if grown.passes() {
                let deadline = monitor.spent() + PRUNING * (monitor.spent() - before);
                return prune(self, grown, deadline).map(Some);
            } else if monitor.is_exhausted() {
                break;
            }
        }
        Ok(None)
    }

    pub fn result(&self, best: &Candidate<1>) -> Result<Exported<Curve>> {
        let (net, dimension) = (&best.model.net, self.requirements.dimension);
        let points = net.points.iter().flat_map(|point| &point.as_slice()[..dimension]).copied();
        let bspline =
            Curve::from_basis(net.basis(0).clone(), memory::collected(points)?, dimension)?;
        Ok(Exported {
            bspline,
            deviation: best.worst() * self.requirements.tolerance + self.stretch.error,
        })
    }

    /// With enough spans that no turn can pass between the samples unseen.
    fn first(&self, degree: Option<usize>, density: f64) -> Result<Side> {
        let (stretch, monitor) = (self.stretch, self.requirements.monitor);
        let (nodes, closed) = (stretch.nodes(), stretch.closed && degree.is_some());
        let points = monitor.mapped(nodes.len(), |k| stretch.at(nodes[k]))?;
        let kept =
            simplified(&points, &[0, nodes.len() - 1], self.requirements.tolerance, monitor)?;
        let mut turned = Map { from: vec![0.0], to: vec![0.0] };
        // Beside each vertex, how long a span should be: as its shorter leg, over its turn.
        let sizes = monitor.mapped(kept.len(), |k| {
            let leg = |k: usize| points[kept[k]] - points[kept[k - 1]];
            let turn = |k: usize| angle(leg(k), leg(k + 1)) / FIRST_TURN;
            let is_inner = k > 0 && k + 1 < kept.len();
            let own = is_inner.then(|| leg(k).norm().min(leg(k + 1).norm()) / (turn(k) + 1e-9));
            own.unwrap_or(f64::MAX).min(stretch.length())
        })?;
        // Away from there, spans may grow by about their own distance.
        for (ends, sizes) in kept.windows(2).zip(sizes.windows(2)) {
            let (start, end) = (nodes[ends[0]], nodes[ends[1]]);
            let size = |place: f64| {
                (sizes[0] + GRADING * (place - start)).min(sizes[1] + GRADING * (end - place))
            };
            let mut place = start;
            while place < end {
                let next = (place + size(place) / (2.0 * GRADING)).max(place.next_up()).min(end);
                let sum = turned.from[turned.from.len() - 1]
                    + density * (next - place) / size(place.midpoint(next));
                memory::push(&mut turned.from, sum)?;
                memory::push(&mut turned.to, next / stretch.length())?;
                place = next;
            }
        }
        let (total, form) =
            (turned.from[turned.from.len() - 1], Form { closed, ..Form::open(degree) });
        let Some(degree) = degree else {
            return Side::uniform(
                form,
                (total as usize).clamp(4, MAX_FIT_BEZIER_POINTS),
                FIRST_GAMMA,
            );
        };
        let spans = match total as usize {
            count if closed => count.max(degree + 1),
            count => count.saturating_sub(degree).max(1),
        };
        let inner = (0..spans).map(|k| turned.at(total * k as f64 / spans as f64));
        Ok(Side::on(form, memory::collected(inner.chain([1.0]).map(Break::smooth))?, 1.0))
    }

    /// From the parameter of a curve to the place on the stretch.
    pub fn map_of(samples: &[Sample<1>], model: &Model<1>) -> Result<Map> {
        Ok(Map {
            from: memory::collected(model.feet.iter().map(|foot| foot.at[0]))?,
            to: memory::collected(samples.iter().map(|sample| sample.start[0]))?,
        })
    }

    pub fn sample(&self, place: f64) -> Sample<1> {
        let end = [0.0, self.stretch.length()].iter().position(|&end| end == place);
        Sample {
            point: end.map_or_else(|| self.stretch.at(place), |end| self.stretch.ends[end]),
            weight: 1.0,
            allowance: self.requirements.tolerance,
            start: [place],
            source: 0,
            is_data: true,
            is_held: [end.is_some()],
        }
    }

    fn solved(&self, side: Side, near: Option<&Candidate<1>>) -> Result<Candidate<1>> {
        let (Requirements { tolerance, dimension, monitor, .. }, length) =
            (self.requirements, self.stretch.length());
        let near =
            near.filter(|near| near.worst() * tolerance * (near.count() as f64) < NEAR * length);
        let map = match near {
            Some(near) => Self::map_of(&near.samples, &near.model)?,
            None => Map { from: vec![0.0, 1.0], to: vec![0.0, length] },
        };
        let inner = stations(&side, SAMPLES)?.into_iter().map(|v| map.at(v));
        let all = inner.chain([0.0, length]).chain(self.misses.borrow().clone());
        let mut places = memory::collected(all)?;
        places.sort_unstable_by(f64::total_cmp);
        places.dedup();
        monitor.work(200 * places.len())?;
        let mut feet = memory::collected(places.iter().map(|&place| [map.inverse(place)]))?;
        (feet[0], feet[places.len() - 1]) = ([0.0], [1.0]);
        let samples = || memory::collected(places.iter().map(|&place| self.sample(place)));

        // The other curve has the parameters that were found good, and has them smoothly.
        let (mut problem, mut jets) =
            (Problem::new(samples()?, dimension, monitor), Jets::default());
        if let Some(near) = near {
            near.model.net.jets(&feet, 0, &mut jets)?;
            problem.samples.iter_mut().enumerate().for_each(|(k, own)| own.point = jets.get(k, 0));
        }
        let ends = [0, side.count - 1].into_iter().zip(self.stretch.ends);
        problem.pins = ends.filter(|_| !side.form.closed).collect();
        let net = problem.least_squares([side.clone()], &feet)?;
        problem.samples = samples()?;
        let tangents = self.add_terms(&mut problem, &side, &map)?;
        let effort = Effort { hopeless: HOPELESS * tolerance, ..Effort::new(STEPS.0, STEPS.1) };
        let improve = |problem: &Problem<1>, model: &Model<1>, steps: usize| {
            let model = problem.minimise(model, Effort { steps: model.steps + steps, ..effort })?;
            tangents.met(problem, model)
        };
        let start = tangents.met(&problem, problem.projected(net, &feet)?)?;
        let model = improve(&problem, &start, effort.steps)?;
        let model =
            problem.reweighted(model, REWEIGHTINGS, |problem, model| improve(problem, model, 2))?;
        host::report_error(f64::NAN)?;

        let mut excess = memory::filled(0.0_f64, side.span_count())?;
        for (foot, own) in model.feet.iter().zip(problem.excesses(&model)) {
            let span = &mut excess[side.span_at(foot.at[0])];
            *span = span.max(own);
        }
        if excess.iter().all(|&excess| excess <= 1.0) {
            let map = Self::map_of(&problem.samples, &model)?;
            measured(self, &model.net, &map, &mut excess, &mut self.misses.borrow_mut())?;
            self.fairing.judge(&model.net, &mut excess)?;
        }
        Ok(Candidate { samples: problem.samples, model, excess: [excess] })
    }

    fn add_terms(&self, problem: &mut Problem<1>, side: &Side, map: &Map) -> Result<Tangents> {
        let (stretch, legs, last) = (self.stretch, side.legs()?, side.count - 1);
        let scale = EVENNESS * self.requirements.tolerance;
        let joint =
            |points: [usize; 3]| Joint { points, legs: [legs[points[0]], legs[points[1]]], scale };
        problem
            .terms
            .push(Box::new(Evenness(memory::collected(side.joints()?.into_iter().map(joint))?)));
        if side.is_bezier() {
            (problem.gamma, problem.usual_gamma) = ([Gamma::Global], FIRST_GAMMA);
            problem.roundness = scale * scale;
        }
        self.fairing.add_terms(problem, side, map)?;
        let ends = [([0, 1], 0), ([last - 1, last], 1)].map(|(points, end)| Leg {
            points,
            direction: stretch.tangents[end],
            least: LEAST_PACE * legs[points[0]] * stretch.length(),
            cone: 0.0,
            scale: FIRMNESS,
        });
        let is_held = self.requirements.keeps_tangents && !side.form.closed;
        let held: Vec<Leg> = ends.into_iter().filter(|_| is_held).collect();
        problem.terms.push(Box::new(Advance(held.clone())));
        problem.terms.push(Box::new(Tangents(held.clone())));
        Ok(Tangents(held))
    }
}

/// The first and the last leg, which run exactly along their directions.
struct Tangents(Vec<Leg>);

impl Tangents {
    /// The term leaves a little, which this takes.
    fn met(&self, problem: &Problem<1>, model: Model<1>) -> Result<Model<1>> {
        let mut points = memory::copied(&model.net.points)?;
        for &Leg { points: [from, to], direction, least, .. } in &self.0 {
            let step = direction * direction.dot(&(points[to] - points[from])).max(least / 2.0);
            if from == 0 {
                points[to] = points[from] + step;
            } else {
                points[from] = points[to] - step;
            }
        }
        let net = Net::new(model.net.sides.clone(), points, problem.dimension)?;
        Ok(Model { steps: model.steps, ..problem.projected(net, &model.places()?)? })
    }
}

impl Term<1> for Tangents {
    fn add_residuals(&self, model: &Model<1>, residuals: &mut Residuals) -> Result<()> {
        for &Leg { points: [from, to], direction, scale, .. } in &self.0 {
            let leg = model.net.points[to] - model.net.points[from];
            for across in plane_axes(direction) {
                residuals.push(
                    (leg.dot(&across), scale),
                    false,
                    [(from, -across), (to, across)],
                )?;
            }
        }
        Ok(())
    }
}

impl Search<1> for Fitter<'_> {
    fn monitor(&self) -> &Monitor {
        self.requirements.monitor
    }

    fn candidate(
        &self,
        [side]: [Side; 1],
        near: Option<&Candidate<1>>,
    ) -> Result<Option<Candidate<1>>> {
        // Each end has a leg of its own.
        if side.count < 4 {
            return Ok(None);
        }
        unless_degenerate(self.solved(side, near))
    }

    fn marks(&self, _: usize) -> &[f64] {
        &[]
    }

    fn room(&self, [side]: &[Side; 1], _: usize) -> usize {
        let most = if side.is_bezier() { MAX_FIT_BEZIER_POINTS } else { MAX_FIT_SPLINE_POINTS };
        most.min(2 * side.count).saturating_sub(side.count)
    }
}
