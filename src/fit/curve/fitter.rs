//! The data as a search sees it: thinned samples, the reference between them, and the outline.

use std::cell::Cell;

use super::outline::{Course, Outline};
use super::reference::{Knowledge, Reference};
use super::task::{Goal, Task};
use crate::fit::engine::{Candidate, Model, Sample, Side};
use crate::spatial::{Map, Plane, Ring, crossings, interval, steps};
use crate::vector::Vec3;
use crate::{FitMethod, Result, Spacing, memory};

/// The polygons of the outline sag by these fractions of the tolerance. A lobe that is shallower than
/// the first is ironed out.
const SAGS: [f64; 2] = [0.25, 1.0 / 64.0];
/// Nothing is read from, or asked of, less than this many deviations of the noise.
pub(super) const DEVIATIONS: f64 = 6.0;
/// Data that crosses itself more often is a tangle, in which one crossing more is no other shape.
const MOST_CROSSINGS: usize = 32;
/// The fraction of its usual way that the reference goes, or less, while the curve takes a detour.
const DETOUR: f64 = 0.1;
/// Two points leave what is between them in doubt by at least this fraction of their distance, where a
/// given count may fit them exactly.
const LEAST_DOUBT: f64 = 1e-3;
/// A scale of noise is one deviation, and an error may be this many.
const NOISE_SLACK: f64 = 3.5;

/// How far the curve is held to the outline's lobes, curvature and straight runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strictness {
    /// They are in the objective, and a span that fails them is refined.
    Checked,
    /// They are in the objective.
    Asked,
    Free,
}

pub(super) struct Fitter<'a> {
    pub task: &'a Task<'a>,
    /// The data, thinned, and then those of its points that a thinned fit missed.
    pub samples: Vec<Sample<1>>,
    /// The starting parameters of the reference's points.
    pub t: Vec<f64>,
    reference: Reference,
    pub outline: Outline,
    /// If the data lies in one.
    pub plane: Option<Plane>,
    /// The starting parameters at which the data crosses itself; `None` if the curve is free to.
    pub crossings: Option<Vec<[f64; 2]>>,
    pub strictness: Strictness,
    /// The stations in each span, beyond the degree, that need a sample near them.
    pub stations: usize,
    pub length: f64,
    /// The error that a search weighs the fairness and the reference against.
    pub scale: f64,
    /// What [`on_all_data`](Self::on_all_data) last found, which is most of the work on large data.
    pub whole: Cell<Option<(Model<1>, bool)>>,
}

impl<'a> Fitter<'a> {
    pub fn new(task: &'a Task<'a>) -> Result<Self> {
        let (options, data, monitor) = (task.options, task.data, task.monitor);
        let (samples, noise, x_direction) = (task.thin_samples()?, data.noise, data.x_direction);
        let points = monitor.mapped(samples.len(), |j| samples[j].point)?;
        let t = monitor.mapped(samples.len(), |j| samples[j].start[0])?;
        let stops = memory::collected(task.stops(true)?.iter().map(|&k| position(&samples, k)))?;
        let corners = &memory::collected(task.corners().map(|c| position(&samples, c.index)))?;
        let ring = Ring { points: &points, closed: data.closed };
        let known = Knowledge { corners, noise, finds_lines: !options.no_lines, x_direction };
        let mut reference = match options.polyline || options.degree == Some(1) {
            false if data.dimension > 1 => Reference::smooth(ring, known, monitor)?,
            _ => Reference::polyline(&points)?,
        };
        let least = DEVIATIONS * noise.min(task.tolerance);
        let sags = SAGS.map(|fraction| (fraction * task.tolerance).max(least));
        let plane = Plane::nearest(&points, data.dimension, monitor)?;
        let plane = (data.dimension > 1 && plane.thickness <= sags[0]).then_some(plane);
        let mut places = None;
        if let Some(plane) = plane.filter(|_| !options.allow_loops && x_direction.is_none())
            && let Some(found) = crossings(&points, &plane, monitor)?
            && found.len() <= MOST_CROSSINGS
        {
            reference.untangle(&plane, &found, monitor)?;
            let middles = found.iter().map(|pair| pair.map(|j| t[j].midpoint(t[j + 1])));
            places = Some(memory::collected(middles)?);
        }
        let course = Course { ring, t: &t, stops: &stops, has_seam_corner: task.has_seam_corner() };
        let is_clean = task.goal == Goal::Tolerance && least <= SAGS[0] * task.tolerance;
        Ok(Self {
            task,
            outline: Outline::new(course, sags.into(), plane.as_ref(), monitor)?,
            crossings: places,
            strictness: if is_clean { Strictness::Checked } else { Strictness::Free },
            stations: if options.polyline { 5 } else { 1 },
            length: steps(&points).sum(),
            scale: if task.goal == Goal::Noise { NOISE_SLACK * noise } else { task.tolerance },
            samples,
            t,
            reference,
            plane,
            whole: Cell::new(None),
        })
    }

    /// The point of the reference at the starting parameter `t`, and the doubt about it.
    pub fn reference_at(&self, t: f64) -> (Vec3, f64) {
        let j = interval(&self.t, t);
        let fraction = (t - self.t[j]) / (self.t[j + 1] - self.t[j] + f64::MIN_POSITIVE);
        self.reference.at(j, fraction.clamp(0.0, 1.0))
    }

    /// The chord of the reference that holds `t`.
    pub fn chord_at(&self, t: f64) -> Vec3 {
        let j = interval(&self.t, t);
        self.reference.at(j, 1.0).0 - self.reference.at(j, 0.0).0
    }

    /// The data, and the reference wherever the data leaves one of the `stations` of a span unseen.
    /// `map` gives the feet.
    pub fn samples_for(
        &self,
        side: &Side,
        map: &Map,
        scale: f64,
        stations: usize,
    ) -> Result<Vec<Sample<1>>> {
        let (task, options) = (self.task, self.task.options);
        let is_plain = options.method == FitMethod::Linear && matches!(task.goal, Goal::Count(_));
        if is_plain || (options.allow_loops && !options.polyline) {
            return memory::copied(&self.samples);
        }
        // A vertex does not speak for its segments: a curve round a polygon is furthest from their middles.
        let with_middle = |(j, sample): (usize, &Sample<1>)| {
            let next = self.samples.get(j + 1).filter(|_| options.polyline);
            let middle = next.map(|next| sample.start[0].midpoint(next.start[0]));
            [Some(*sample), middle.map(|t| self.reference_sample(t, sample.source, scale))]
        };
        let mut data = self.samples.iter().enumerate().flat_map(with_middle).flatten().peekable();
        let mut samples = Vec::new();
        let parts = stations + side.form.degree.map_or(2, |degree| degree + 1);
        for near in side.stations(parts)?.windows(2) {
            task.monitor.work(200)?;
            let [low, t, high] =
                [near[0], near[0].midpoint(near[1]), near[1]].map(|t| map.inverse(t));
            let mut is_seen = low >= high || t <= self.t[0] || t >= self.t[self.t.len() - 1];
            while let Some(sample) = data.next_if(|sample| sample.start[0] < high) {
                is_seen |= sample.start[0] > t - 0.45 * (high - low);
                memory::push(&mut samples, sample)?;
            }
            if let Some(before) = samples.last().filter(|_| !is_seen) {
                let mut sample = self.reference_sample(t, before.source, scale);
                // Where the feet have left a gap, the curve takes a detour. A free foot would too.
                sample.is_held[0] |= high - low < DETOUR * (near[1] - near[0]) && task.is_joint();
                memory::push(&mut samples, sample)?;
            }
        }
        data.try_for_each(|sample| memory::push(&mut samples, sample))?;
        Ok(samples)
    }

    fn reference_sample(&self, mut t: f64, source: u32, scale: f64) -> Sample<1> {
        let (task, (point, mut doubt)) = (self.task, self.reference_at(t));
        let (chord, is_graph) = (self.chord_at(t).norm(), task.data.frame.is_graph);
        if is_graph {
            t = 0.5 + point.x * task.data.x_direction.unwrap_or(1.0);
        } else if task.holds_parameters() {
            // The caller's parameter may keep any pace between two points.
            doubt += 0.25 * chord;
        }
        let allowance = match task.goal {
            // The peak between two stations is a little higher than either.
            _ if task.options.polyline => 0.97 * scale,
            // Nothing judges this curve, so its weight alone has to keep it within the doubt.
            Goal::Count(_) => scale.hypot(0.25 * doubt + LEAST_DOUBT * chord),
            _ => scale.hypot(doubt),
        };
        let weight = task.weight(source as usize).min(1.0) * (scale / allowance).powi(2);
        let is_held = [is_graph || task.options.method == FitMethod::Linear];
        Sample { point, weight, allowance, start: [t], source, is_data: false, is_held }
    }

    /// Starting feet that give this `fraction` of the domain to the bends, and the rest to length. A
    /// Bézier base has no knots to crowd where the shape turns.
    pub fn warp(&self, fraction: f64) -> Result<Map> {
        let (task, marks) = (self.task, &self.outline.marks);
        let is_given = task.options.parameters.is_some() || task.options.spacing != Spacing::Auto;
        if is_given || task.holds_parameters() || task.data.dimension == 1 {
            return Ok(Map::identity());
        }
        let last = (marks.len() - 1) as f64;
        let to = marks.iter().enumerate().map(|(k, t)| t + fraction * (k as f64 / last - t));
        Ok(Map { from: memory::copied(marks)?, to: memory::collected(to)? })
    }
}

/// Whether the foot of a sample is at its starting parameter, whatever the others do.
pub(super) fn is_stop(sample: &Sample<1>) -> bool {
    sample.is_held[0] && sample.is_data
}

/// Where the feet start.
pub(super) fn places(samples: &[Sample<1>], map: &Map) -> Result<Vec<[f64; 1]>> {
    let mut walk = map.walk();
    memory::collected(
        samples.iter().map(|s| if is_stop(s) { s.start } else { s.start.map(&mut walk) }),
    )
}

/// The sample of point `index` of the data, which has one of its own.
pub(super) fn position(samples: &[Sample<1>], index: usize) -> usize {
    samples.partition_point(|sample| (sample.source as usize) < index)
}

/// From each sample's starting parameter to its foot on the candidate.
pub(super) fn map_of(candidate: &Candidate<1>) -> Result<Map> {
    partial_map(candidate, |_| true)
}

/// The same for the stops and the feet at which `is_kept`. It is even between them.
pub(super) fn partial_map(candidate: &Candidate<1>, is_kept: impl Fn(f64) -> bool) -> Result<Map> {
    let (mut map, mut highest) = (Map { from: Vec::new(), to: Vec::new() }, 0.0_f64);
    for (sample, foot) in candidate.pairs().filter(|(s, foot)| is_stop(s) || is_kept(foot.at[0])) {
        highest = highest.max(foot.at[0]);
        memory::push(&mut map.from, sample.start[0])?;
        memory::push(&mut map.to, highest)?;
    }
    Ok(map)
}
