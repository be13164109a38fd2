//! One base: the objective for it, and the best curve.

use super::anchor::Hold;
use super::crossings::crossings;
use super::data::Ring;
use super::outline::{Course, Outline};
use super::polyline::{Map, Plane, interval, steps};
use super::reference::{Knowledge, Reference};
use super::task::{Goal, Task};
use super::terms::{Convexity, Demand, Hinge};
use crate::fit::engine::{
    Advance, Leg, Candidate, Difference, Effort, Evenness, Gamma, Joint, Model, Problem, Residuals, Sample, Side, Term,
};
use super::window::Windows;
use crate::basis;
use crate::fit::checks::unless_degenerate;
use crate::vector::Vec3;
use crate::{FitMethod, Result, memory};

/// The polygons of the outline sag by these shares of the tolerance. A lobe that is shallower than
/// the first is ironed out.
const SAGS: (f64, f64) = (0.25, 1.0 / 64.0);
/// No polygon sags by less than this many deviations of the noise.
const DEVIATIONS: f64 = 6.0;
/// A turn of a radian at a control point costs as much as an error of this share of the scale.
const EVENNESS: f64 = 0.3;
/// The γ at which the polygon of a Bézier base is near the curve, and its bends are still round.
const BEZIER_GAMMA: f64 = 0.4;
/// A γ that is e times more or less than usual has to gain this share of the squared scale.
const ROUNDNESS: f64 = 0.1;
/// Below this a curve is all but its polygon.
const LEAST_GAMMA: f64 = 0.02;
/// A wrong bend or a constraint's miss counts for this many times an error of the same length.
const FIRMNESS: f64 = 30.0;
/// A leg goes at least this share of the way that the reference does beside it.
const LEAST_PACE: f64 = 0.3;
/// The tangent at an end is within the angle of this cosine of the reference, where noise lets that show.
const CONE: f64 = 0.97;
/// A Bézier base also pays for its polygon at this many times the scale, and more below this error,
/// which is of less use than a polygon near the curve.
const POLYGON: (f64, f64) = (1.5, 3e-4);
/// The share of the tolerance that the middle of a straight run may use.
const STRAIGHT_SHARE: f64 = 0.25;
/// In one dimension, a foot that moves by this much costs as much as an error of the scale.
const DRIFT: f64 = 0.03;
/// The alternating method pays this share of the evenness, which is enough to keep its solves regular.
const ALTERNATING_SHARE: f64 = 0.05;
/// Data that crosses itself more often is a tangle, in which one crossing more is no other shape.
const MOST_CROSSINGS: usize = 32;
/// The share of its usual way that the reference goes, or less, while the curve takes a detour.
const DETOUR: f64 = 0.1;
/// Constraints are met if their residuals' squares sum to less.
const MET: f64 = 1e-26;

/// The data as one search sees it.
pub(super) struct Fitter<'a> {
    pub task: &'a Task<'a>,
    /// The data, thinned, and then those of its points that a thinned fit missed.
    pub samples: Vec<Sample<1>>,
    /// The starting parameters of the reference's points.
    pub t: Vec<f64>,
    pub reference: Reference,
    pub outline: Outline,
    /// If the data lies in one, and the curve is to be looked at there.
    pub plane: Option<Plane>,
    /// The starting parameters at which the data crosses itself; `None` if the curve is free to.
    pub crossings: Option<Vec<[f64; 2]>>,
    pub strictness: Strictness,
    /// The stations in each span, beyond the degree, that need a sample near them.
    pub stations: usize,
    pub length: f64,
    /// Whether ends that are to lie on the data do so yet.
    pub pins_ends: bool,
}

/// How far the curve is held to the outline's lobes, curvature and straight runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strictness {
    /// They are in the objective, and a span that fails them is refined.
    Checked,
    /// They are in the objective.
    Asked,
    Free,
}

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
    pub fn new(map: &'a Map, scale: f64, effort: Effort) -> Self {
        Self { map, scale, frees_gamma: false, windows: None, effort }
    }

    fn moves(&self, points: &[usize]) -> bool {
        self.windows.is_none_or(|windows| windows.moves(points))
    }
}

impl<'a> Fitter<'a> {
    pub fn new(task: &'a Task<'a>) -> Result<Self> {
        let (options, data, monitor) = (task.options, task.data, task.monitor);
        let samples = task.thin_samples()?;
        let points = monitor.mapped(samples.len(), |j| samples[j].point)?;
        let t = monitor.mapped(samples.len(), |j| samples[j].start[0])?;
        let position = |index: usize| samples.partition_point(|sample| (sample.source as usize) < index);
        let stops = memory::collected(task.stops(true)?.into_iter().map(position))?;
        let corners = memory::collected(task.corners().map(|corner| position(corner.index)))?;
        let (ring, noise) = (Ring { points: &points, closed: data.closed }, data.noise);
        let known = Knowledge { corners: &corners, noise, finds_lines: !options.no_lines, x_direction: data.x_direction };
        let is_polyline = options.polyline || options.degree == Some(1) || data.dimension == 1;
        let mut reference = if is_polyline { Reference::polyline(&points)? } else { Reference::smooth(ring, known, monitor)? };
        let sags = [SAGS.0, SAGS.1].map(|share| (share * task.tolerance).max(DEVIATIONS * noise.min(task.tolerance)));
        let plane = Plane::nearest(&points, data.dimension, monitor)?;
        let plane = (data.dimension > 1 && plane.thickness <= sags[0]).then_some(plane);
        let mut found = None;
        if let Some(plane) = plane.filter(|_| !options.allow_loops && data.x_direction.is_none()) {
            found = crossings(&points, &plane, monitor)?.filter(|found| found.len() <= MOST_CROSSINGS);
            found.iter().try_for_each(|known| reference.untangle(&plane, known, monitor))?;
        }
        let middle = |pair: &[usize; 2]| pair.map(|j| t[j].midpoint(t[j + 1]));
        let course = Course { ring, t: &t, stops: &stops, has_seam_corner: corners.first() == Some(&0) };
        Ok(Self {
            task,
            outline: Outline::new(course, sags.into(), plane.as_ref(), monitor)?,
            crossings: found.map(|found| memory::collected(found.iter().map(middle))).transpose()?,
            strictness: if task.goal == Goal::Tolerance && DEVIATIONS * noise <= SAGS.0 * task.tolerance { Strictness::Checked } else { Strictness::Free },
            stations: if options.polyline { 5 } else { 1 },
            pins_ends: task.goal != Goal::Noise,
            length: steps(&points).sum(),
            samples,
            t,
            reference,
            plane,
        })
    }

    /// The error that a search weighs the fairness and the reference against.
    pub fn scale(&self) -> f64 {
        if self.task.goal == Goal::Noise { self.task.data.noise } else { self.task.tolerance }
    }

    /// The best model on `side`, and the problem that it solves.
    pub fn solve(&self, side: Side, run: Run) -> Result<(Problem<'a, 1>, Model<1>)> {
        let mut problem = self.problem(&side, run)?;
        let mut places = places(&problem.samples, run.map)?;
        let (joints, scales) = self.joints(&side, &problem, &places)?;
        if let Some(windows) = run.windows {
            let mut is_open = places.iter().map(|place| windows.holds(&side, place[0]));
            problem.samples.retain(|_| is_open.next() == Some(true));
            places.retain(|place| windows.holds(&side, place[0]));
            problem.pins = memory::collected(problem.pins.iter().copied().chain(windows.pins()))?;
        }
        if self.task.options.method == FitMethod::Linear {
            problem.differences = second_differences(&side, &problem, self.task.options.smoothing)?;
            let model = problem.exact_least_squares([side], &places)?;
            let model = self.constrained(&mut problem, model, &scales, run.effort)?;
            return Ok((problem, model));
        }
        // Where the polygon is about as even as it should be, its evenness is this linear form.
        let share = self.polygon_share(&side, run);
        let linear = joints.iter().filter(|joint| run.moves(&joint.points)).map(|&Joint { points: [a, b, c], legs, scale }| {
            let factors = [(a, 1.0 / legs[0]), (b, -1.0 / legs[0]), (b, -1.0 / legs[1]), (c, 1.0 / legs[1])];
            Difference(factors).scaled(share * scale * self.evenness(legs, run) / self.length)
        });
        problem.differences = memory::collected(linear)?;
        let net = problem.least_squares([side], &places)?;
        let model = problem.projected(net, &places)?;
        if self.task.is_joint() {
            // Evenness has no scale, so it does not see the polygon of a high degree fly far out.
 if !model.net.sides[0].is_bezier() || problem.dimension == 1 {
 problem.differences.clear();
 }
            self.add_terms(&mut problem, &model, (joints, &scales), run)?;
        }
        let improved = self.improved(&problem, &model, run.effort)?;
        let model = match unless_degenerate(self.constrained(&mut problem, improved, &scales, run.effort))? {
            Some(model) => model,
            // The feet may have slid to where the constraints have no room.
            None => {
                let start = problem.placed(model.net, &places)?;
                self.constrained(&mut problem, start, &scales, run.effort)?
            }
        };
        Ok((problem, model))
    }

    /// The problem and the model of the whole curve, from a solve in windows.
    pub fn widened(&self, (part, model): (Problem<1>, Model<1>), run: Run) -> Result<(Problem<'a, 1>, Model<1>)> {
        let problem = self.problem(&model.net.sides[0], run)?;
        let (mut places, mut solved) = (places(&problem.samples, run.map)?, part.samples.iter().zip(model.feet.iter()).peekable());
        for (sample, place) in problem.samples.iter().zip(&mut places) {
            if let Some((_, foot)) = solved.next_if(|(own, _)| own.start == sample.start && own.point == sample.point) {
                *place = foot.at;
            }
        }
        let whole = problem.projected(model.net.clone(), &places)?;
        Ok((problem, Model { feet: whole.feet, ..model }))
    }

    pub fn improved(&self, problem: &Problem<1>, model: &Model<1>, effort: Effort) -> Result<Model<1>> {
        let effort = Effort { steps: effort.steps.min(self.task.max_steps), ..effort };
        let model = match self.task.options.method {
            FitMethod::Joint => problem.minimise(model, effort)?,
            FitMethod::Alternating => problem.alternate(model, effort)?,
            FitMethod::Linear => model.clone(),
        };
        self.task.monitor.advance(problem.rms(&model) * self.task.data.frame.unit())?;
        Ok(model)
    }

    /// The samples, the pins and the freedoms.
    fn problem(&self, side: &Side, run: Run) -> Result<Problem<'a, 1>> {
        let (task, data) = (self.task, self.task.data);
        let mut problem = Problem::new(self.samples_for(side, run, self.stations)?, data.dimension, task.monitor);
        if self.strictness != Strictness::Free && !task.options.no_lines {
            for sample in &mut problem.samples {
                let share = 1.0 - (1.0 - STRAIGHT_SHARE) * self.outline.straightness(sample.start[0]);
                let tighter = (share * sample.allowance).max(DEVIATIONS * task.data.noise).min(sample.allowance);
                sample.weight *= sample.allowance / tighter;
                sample.allowance = tighter;
            }
        }
        problem.pins = task.pins(side)?;
 if !self.pins_ends {
 problem.pins.retain(|pin| side.form.closed || !pin.0.is_multiple_of(side.count - 1));
 }
        if data.dimension == 1 {
 // A line has no normal, so only the pace keeps a curve from passing its turning points.
 problem.drift = [(run.scale / DRIFT).powi(2)];
 }
        if data.frame.is_graph {
            problem.coordinates = 1..2;
        }
        if run.frees_gamma && task.gamma.is_none() && side.width() > 2 {
            problem.gamma = [if task.options.local_gamma { Gamma::Local } else { Gamma::Global }];
            problem.least_gamma = LEAST_GAMMA;
 if side.is_bezier() { problem.usual_gamma = BEZIER_GAMMA; }
            problem.roundness = ROUNDNESS * (self.polygon_share(side, run) * run.scale).powi(2) * problem.total_weight();
        }
        Ok(problem)
    }

    /// The data, and the reference wherever the data leaves a part of a span unseen.
    pub fn samples_for(&self, side: &Side, run: Run, stations: usize) -> Result<Vec<Sample<1>>> {
        let (task, mut samples) = (self.task, memory::with_capacity(self.samples.len())?);
        let parts = stations + side.form.degree.map_or(2, |degree| degree + 1);
        let is_plain = task.options.method == FitMethod::Linear && matches!(task.goal, Goal::Count(_));
 let stations = if is_plain || (task.options.allow_loops && !task.options.polyline) { Vec::new() } else { side.stations(parts)? };
        let mut data = self.samples.iter().copied().peekable();
        for near in stations.windows(2) {
            task.monitor.work(200)?;
            let [low, t, high] = [near[0], near[0].midpoint(near[1]), near[1]].map(|t| run.map.inverse(t));
            // Where the feet have left a gap, the curve takes a detour. A free foot would leave it too.
 let is_detour = high - low < DETOUR * (near[1] - near[0]);
            let mut is_seen = low >= high || t <= self.t[0] || t >= self.t[self.t.len() - 1];
            while let Some(sample) = data.next_if(|sample| sample.start[0] < high) {
                is_seen |= (sample.start[0] - t).abs() < 0.45 * (high - low) || sample.start[0] > t;
                memory::push(&mut samples, sample)?;
            }
            if let Some(before) = samples.last().filter(|_| !is_seen) {
                let mut sample = self.reference_sample(t, before.source, run.scale);
 sample.is_held[0] |= is_detour && task.is_joint();
                memory::push(&mut samples, sample)?;
            }
        }
        data.try_for_each(|sample| memory::push(&mut samples, sample))?;
        Ok(samples)
    }

    /// The point of the reference at the starting parameter `t`, and the doubt about it.
    pub fn reference_at(&self, t: f64) -> (Vec3, f64) {
        let j = interval(&self.t, t);
        self.reference.at(j, ((t - self.t[j]) / (self.t[j + 1] - self.t[j] + f64::MIN_POSITIVE)).clamp(0.0, 1.0))
    }

    fn reference_sample(&self, t: f64, source: u32, scale: f64) -> Sample<1> {
        /// Two points leave what is between them in doubt by at least this share of their distance,
        /// where a given count may fit them exactly.
        const LEAST_DOUBT: f64 = 1e-3;
        let (task, j) = (self.task, interval(&self.t, t));
        let (point, mut doubt) = self.reference_at(t);
        let ends = [0.0, 1.0].map(|end| self.reference.at(j, end).0);
        let (chord, mut start) = ((ends[1] - ends[0]).norm(), t);
        if task.data.frame.is_graph {
            start = self.t[j] + (self.t[j + 1] - self.t[j]) * ((point.x - ends[0].x) / (ends[1].x - ends[0].x));
        } else if task.holds_parameters() && !task.options.polyline {
            // The caller's parameter may keep any pace between two points.
            doubt += 0.25 * chord;
        }
        if matches!(task.goal, Goal::Count(_)) && !task.options.polyline {
            // Nothing judges this curve, so its weight alone has to keep it within the doubt.
 doubt = 0.25 * doubt + LEAST_DOUBT * chord;
        }
        let allowance = match task.goal {
            Goal::Noise => doubt + 3.0 * scale,
            // The peak between two stations is a little higher than either.
            _ if task.options.polyline => 0.97 * scale,
            _ => doubt.hypot(scale),
        };
        let weight = task.weight(source as usize).min(1.0) * (scale / allowance).powi(2);
        let is_held = [task.data.frame.is_graph || task.options.method == FitMethod::Linear];
        Sample { point, weight, allowance, start: [start], source, is_data: false, is_held }
    }

    /// The joints of the polygon but for those on corners, and for each control point the square root
    /// of the weight of the samples round it.
    fn joints(&self, side: &Side, problem: &Problem<1>, places: &[[f64; 1]]) -> Result<(Vec<Joint>, Vec<f64>)> {
        let (feet, count) = (side.basis()?.footpoints()?, side.count);
        // A heavy weight pins its point, and should stiffen nothing round it.
        let usual = 4.0 * self.task.data.points.len() as f64 / self.samples.len() as f64;
        let (mut masses, mut i) = (memory::filled(0.1, count)?, 0);
        for (sample, [t]) in problem.samples.iter().zip(places) {
            while i + 1 < count && feet[i].midpoint(feet[i + 1]) < *t {
                i += 1;
            }
            masses[i] += sample.weight.min(usual);
        }
        let scales = memory::collected(masses.iter().map(|mass| mass.sqrt()))?;
        let mut is_smooth = memory::filled(true, count)?;
        side.corners().for_each(|(_, pole)| is_smooth[pole] = false);
        let inner = if side.form.closed { 0..count } else { 1..count - 1 };
        let leg = |i: usize| if i + 1 < count { feet[i + 1] - feet[i] } else { feet[0] + 1.0 - feet[i] };
        let joints = inner.filter(|&i| is_smooth[i]).map(|i| {
            let points = [(i + count - 1) % count, i, (i + 1) % count];
            Joint { points, legs: [leg(points[0]), leg(i)], scale: scales[i] }
        });
        Ok((memory::collected(joints)?, scales))
    }

    fn add_terms(
        &self,
        problem: &mut Problem<'a, 1>,
        model: &Model<1>,
        (mut joints, scales): (Vec<Joint>, &[f64]),
        run: Run,
    ) -> Result<()> {
        let (task, side) = (self.task, &model.net.sides[0]);
        let feet = model.net.basis(0).footpoints()?;
        let wrapped = |t: f64| if side.form.closed { t.rem_euclid(1.0) } else { t };
        let places = memory::collected(feet.iter().map(|&t| run.map.inverse(wrapped(t))))?;
        if let Some(normal) = self.plane.filter(|_| self.holds_convexity(side)).map(|plane| plane.normal()) {
            let places = memory::collected(joints.iter().map(|joint| places[joint.points[1]]))?;
            let mut hinges = self.hinges(&joints, &places, normal)?;
 hinges.retain(|hinge| run.moves(&hinge.points));
            problem.terms.push(Box::new(Convexity(hinges)));
        }
        if !task.options.allow_loops && !task.holds_parameters() {
            problem.terms.push(Box::new(self.advance(side, &places, scales, run)?));
        }
        joints.retain(|joint| run.moves(&joint.points));
        joints.iter_mut().for_each(|joint| joint.scale *= self.evenness(joint.legs, run));
        problem.terms.push(Box::new(Evenness(joints)));
        Ok(())
    }

    /// Each leg of a B-spline keeps pace with the reference at its `places`, and each of a function goes
    /// forward in x.
    fn advance(&self, side: &Side, places: &[f64], scales: &[f64], run: Run) -> Result<Advance> {
        let point = |t: f64| self.reference_at(t).0;
        let (mut legs, count) = (Vec::new(), side.count);
        let mut is_tangent = memory::filled(false, count)?;
        let ends = [0, count - 1].into_iter().filter(|_| !side.form.closed);
        let has_tangents = self.task.anchors.iter().any(|anchor| anchor.tangent.is_some());
        side.corners().map(|corner| corner.1).chain(ends).for_each(|pole| is_tangent[pole] = side.width() > 2 && !has_tangents);
        for from in (0..count - usize::from(!side.form.closed)).filter(|&i| run.moves(&[i, (i + 1) % count])) {
            let (points, scale) = ([from, (from + 1) % count], scales[from]);
            let step = point(places[points[1]]) - point(places[from]);
            if let Some(direction) = step.try_normalize(10.0 * self.task.data.noise).filter(|_| !side.is_bezier()) {
                let scale = if points.iter().any(|&i| is_tangent[i]) { FIRMNESS * scale } else { scale };
 memory::push(&mut legs, Leg { points, direction, least: LEAST_PACE * step.norm(), cone: 0.0, scale })?;
            }
            // At an end or a corner the leg is the tangent, and a hook would show there first.
            for (k, sign) in [(0, 1.0), (1, -1.0)].into_iter().filter(|end| is_tangent[points[end.0]]) {
                let [mut end, next] = [places[points[k]], places[points[1 - k]]];
                // A corner on the seam is at both ends of the domain.
 if side.form.closed && points[k] == 0 && side.breaks[side.span_count()].is_corner { end = k as f64; }
                let heading = |share: f64| (point(end + share * (next - end)) - point(end)) * sign;
                if let Some(direction) = [0.02, 0.1, 0.3].into_iter().find_map(|share| heading(share).try_normalize(20.0 * self.task.data.noise)) {
                    memory::push(&mut legs, Leg { points, direction, least: 0.0, cone: CONE, scale: FIRMNESS * scale })?;
                }
            }
            if let Some(sign) = self.task.data.x_direction {
                let leg = Leg { points, direction: Vec3::x() * sign, least: 0.05 * step.x.abs(), cone: 0.0, scale: FIRMNESS * scale };
                memory::push(&mut legs, leg)?;
            }
        }
        Ok(Advance(legs))
    }

    /// How many times the scale the form of the polygon is weighed against.
    fn polygon_share(&self, side: &Side, run: Run) -> f64 {
        match self.task.goal {
            _ if !self.task.is_joint() => ALTERNATING_SHARE,
            _ if !side.is_bezier() => 1.0,
            Goal::Count(_) => POLYGON.0 * (POLYGON.1 / run.scale).max(1.0).powf(0.3),
            _ => POLYGON.0,
        }
    }

    /// The error that a turn of a radian between these `legs` is worth. Legs that are short beside the
    /// scale were asked for by something finer, and must not be overruled.
    fn evenness(&self, legs: [f64; 2], run: Run) -> f64 {
        EVENNESS * run.scale.min(0.05 * self.length * (legs[0] + legs[1]))
    }

    pub fn holds_convexity(&self, side: &Side) -> bool {
        let options = self.task.options;
        self.strictness != Strictness::Free && self.task.is_joint() && !options.allow_inflections && !options.hold_parameters && side.width() > 2
    }

    /// The side to which each joint may bend. The one nearest to an inflection is free.
    fn hinges(&self, joints: &[Joint], places: &[f64], normal: Vec3) -> Result<Vec<Hinge>> {
        let (lobes, mut hinges) = (&self.outline.lobes, Vec::new());
        let gap = |t: f64, end: f64| (t - end).abs().min(if self.task.data.closed { 1.0 - (t - end).abs() } else { 1.0 });
        for (k, joint) in joints.iter().enumerate() {
            let (t, own) = (places[k], self.outline.lobe(places[k]));
            let beside = [k + joints.len() - 1, k + 1].map(|k| places[k % joints.len()]);
            let ends = [lobes[(own + lobes.len() - 1) % lobes.len()], lobes[own]];
            let is_nearest = |end: f64| beside.iter().all(|&other| gap(t, end) <= gap(other, end));
            if ends.iter().any(|lobe| lobe.inflects && is_nearest(lobe.end)) {
                continue;
            }
            for side in [-1.0, 1.0].into_iter().filter(|side| side * lobes[own].side >= 0.0) {
                let hinge = Hinge { points: joint.points, side: normal * side, scale: FIRMNESS * joint.scale };
                memory::push(&mut hinges, hinge)?;
            }
        }
        Ok(hinges)
    }

    /// The model changed so that it meets the caller's constraints, each at the foot that it has. The
    /// problem then holds those feet and γ, and has the constraints as a term.
    fn constrained(&self, problem: &mut Problem<'a, 1>, model: Model<1>, scales: &[f64], effort: Effort) -> Result<Model<1>> {
        if !self.task.anchors.iter().any(|anchor| anchor.has_conditions()) {
            return Ok(model);
        }
        problem.gamma = [Gamma::Held];
        let firm = FIRMNESS * scales.iter().sum::<f64>() / scales.len() as f64;
        for anchor in self.task.anchors.iter().filter(|anchor| anchor.has_conditions()) {
            let j = position(&problem.samples, anchor.index);
            problem.samples[j].is_held = [true];
        }
        let model = self.restored(problem, &model)?;
        if !self.task.is_joint() {
            return Ok(model);
        }
        problem.terms.push(Box::new(self.demands(problem, &model, firm)?));
        self.restored(problem, &self.improved(problem, &model, Effort { steps: model.steps + effort.steps, ..effort })?)
    }

    fn demands(&self, problem: &Problem<1>, model: &Model<1>, scale: f64) -> Result<Vec<Demand>> {
        let (data, side) = (self.task.data, &model.net.sides[0]);
        let anchors = self.task.anchors.iter().filter(|anchor| anchor.has_conditions());
        memory::collected(anchors.map(|&anchor| {
            let foot = model.feet[position(&problem.samples, anchor.index)].at[0];
            let t = if anchor.hold == Hold::End { anchor.parameter(&data.start) } else { foot };
            let ends = &side.breaks[side.span_at(t)..];
            let leg = if side.is_bezier() { 1.0 / side.count as f64 } else { ends[1].t - ends[0].t };
            Demand { anchor, point: data.points[anchor.index], t, side: if data.is_reversed { basis::Side::Left } else { basis::Side::Right }, leg, length: self.length, scale }
        }))
    }

    /// The nearest model that meets the constraints to rounding. Degenerate if there is none.
    pub fn restored(&self, problem: &Problem<1>, model: &Model<1>) -> Result<Model<1>> {
        let demands = self.demands(problem, model, 1.0)?;
        if demands.is_empty() {
            return Ok(model.clone());
        }
        let model = unless_degenerate(problem.meeting(model, &demands))?.unwrap_or(model.clone());
        for demand in demands {
            let mut residuals = Residuals::default();
            demand.add_residuals(&model, &mut residuals)?;
            if residuals.sum_of_squares() > MET {
                let (count, anchor) = (model.net.points.len(), demand.anchor);
                fail!(
                    Degenerate at anchor.constraint.unwrap_or(0),
                    "{} cannot be met together with the other constraints by {count} control points on this base",
                    anchor.name()
                );
            }
        }
        Ok(model)
    }
}

/// Where the feet start.
pub(super) fn places(samples: &[Sample<1>], map: &Map) -> Result<Vec<[f64; 1]>> {
    let mut walk = map.walk();
    memory::collected(samples.iter().map(|sample| if sample.is_held[0] && sample.is_data { sample.start } else { [walk(sample.start[0])] }))
}

/// The sample of point `index` of the data, which has one of its own.
pub(super) fn position(samples: &[Sample<1>], index: usize) -> usize {
    samples.partition_point(|sample| (sample.source as usize) < index)
}

/// From each sample's starting parameter to its foot on the candidate.
pub(super) fn map_of(candidate: &Candidate<1>) -> Result<Map> {
    partial_map(candidate, |_| true)
}

/// The same for the feet at which `is_kept`, and those that are held. It is even between them.
pub(super) fn partial_map(candidate: &Candidate<1>, is_kept: impl Fn(f64) -> bool) -> Result<Map> {
    let pairs = candidate.samples.iter().zip(candidate.model.feet.iter());
    let pairs = memory::collected(pairs.filter(|(sample, foot)| (sample.is_held[0] && sample.is_data) || is_kept(foot.at[0])))?;
    let mut highest = 0.0_f64;
    let rising = pairs.iter().map(|(_, foot)| {
        highest = highest.max(foot.at[0]);
        highest
    });
    let from = memory::collected(pairs.iter().map(|(sample, _)| sample.start[0]))?;
    Ok(Map { from, to: memory::collected(rising)? })
}

/// The caller's `smoothing`: plain second differences, except across a corner.
pub(super) fn second_differences(side: &Side, problem: &Problem<1>, smoothing: f64) -> Result<Vec<Difference>> {
    let (count, scale) = (side.count, (smoothing * problem.total_weight()).sqrt());
    let mut is_smooth = memory::filled(smoothing > 0.0, count)?;
    side.corners().for_each(|(_, pole)| is_smooth[pole] = false);
    let inner = if side.form.closed { 0..count } else { 1..count - 1 };
    let row = |i: usize| Difference([((i + count - 1) % count, 1.0), (i, -1.0), (i, -1.0), ((i + 1) % count, 1.0)]);
    memory::collected(inner.filter(|&i| is_smooth[i]).map(|i| row(i).scaled(scale)))
}
