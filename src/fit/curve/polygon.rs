//! The terms on the control polygon: evenness, advance and convexity.

use super::fitter::{Fitter, Strictness};
use super::solve::Run;
use crate::fit::engine::{
    Advance, Convexity, Difference, Evenness, Joint, Leg, Sample, Side, Term,
};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A turn of a radian at a control point costs as much as an error of this fraction of the scale.
const EVENNESS: f64 = 0.3;
/// A wrong bend, a hook or a constraint's miss counts for this many times an error of its length.
pub(super) const FIRMNESS: f64 = 30.0;
/// A leg goes at least this fraction of the way that the reference does beside it.
const LEAST_PACE: f64 = 0.3;
/// The tangent at an end is within the angle of this cosine of the reference's, if noise shows that.
const CONE: f64 = 0.97;

pub(super) struct Polygon<'a> {
    fitter: &'a Fitter<'a>,
    side: &'a Side,
    run: Run<'a>,
    /// For each control point, its starting parameter...
    places: Vec<f64>,
    /// ... and the square root of the weight of the samples round it.
    scales: Vec<f64>,
    /// With the scales of the evenness.
    joints: Vec<Joint>,
}

impl<'a> Polygon<'a> {
    /// For samples that have these feet.
    pub fn new(
        fitter: &'a Fitter,
        side: &'a Side,
        (samples, at): (&[Sample<1>], &[[f64; 1]]),
        run: Run<'a>,
    ) -> Result<Self> {
        let (feet, count) = (side.basis()?.footpoints()?, side.count);
        // A heavy weight pins its point, and should stiffen nothing round it.
        let usual = 4.0 * fitter.task.data.points.len() as f64 / fitter.samples.len() as f64;
        let (mut scales, mut i) = (memory::filled(0.1_f64, count)?, 0);
        for (sample, [t]) in samples.iter().zip(at) {
            while i + 1 < count && feet[i].midpoint(feet[i + 1]) < *t {
                i += 1;
            }
            scales[i] += sample.weight.min(usual);
        }
        scales.iter_mut().for_each(|scale| *scale = scale.sqrt());
        let leg = |i: usize| feet.get(i + 1).unwrap_or(&(feet[0] + 1.0)) - feet[i];
        let joints = side.joints()?.into_iter().map(|points| {
            let legs = [leg(points[0]), leg(points[1])];
            // Legs that are short beside the scale serve something finer, and are not overruled.
            let scale = run.scale.min(0.05 * fitter.length * (legs[0] + legs[1]));
            Joint { points, legs, scale: EVENNESS * scale * scales[points[1]] }
        });
        let joints = memory::collected(joints)?;
        let wrapped = |t: f64| if side.form.closed { t.rem_euclid(1.0) } else { t };
        let places = memory::collected(feet.iter().map(|&t| run.map.inverse(wrapped(t))))?;
        Ok(Self { fitter, side, run, places, scales, joints })
    }

    fn moves(&self, points: &[usize]) -> bool {
        self.run.windows.is_none_or(|windows| windows.moves(points))
    }

    fn moving_joints(&self) -> impl Iterator<Item = Joint> {
        self.joints.iter().copied().filter(|joint| self.moves(&joint.points))
    }

    /// This `fraction` of the linear form that the evenness has where the polygon is about even.
    pub fn differences(&self, fraction: f64) -> Result<Vec<Difference>> {
        let factors = |joint: Joint| {
            joint.legs.map(|leg| fraction * joint.scale / (leg * self.fitter.length))
        };
        memory::collected(
            self.moving_joints().map(|joint| Difference::second(joint.points, factors(joint))),
        )
    }

    pub fn terms<'b>(&self) -> Result<Vec<Box<dyn Term<1> + 'b>>> {
        let evenness = Evenness(memory::collected(self.moving_joints())?);
        Ok(vec![Box::new(self.convexity()?), Box::new(self.advance()?), Box::new(evenness)])
    }

    /// Each leg of a B-spline keeps pace with the reference, and each of a function goes forward in x,
    /// and in y if the data does.
    fn advance(&self) -> Result<Advance> {
        let (task, side, count) = (self.fitter.task, self.side, self.side.count);
        let (mut legs, noise) = (Vec::new(), task.data.noise);
        if task.options.allow_loops || task.options.keeps_parameters() {
            return Ok(Advance(legs));
        }
        // At an end or a corner the leg is the tangent, and a hook would show there first.
        let mut is_tangent = memory::filled(false, count)?;
        let is_free =
            side.width() > 2 && task.anchors.iter().all(|anchor| anchor.tangent.is_none());
        side.stops()?.into_iter().for_each(|pole| is_tangent[pole] = is_free);
        let point = |t: f64| self.fitter.reference_at(t).0;
        let all = (0..count - usize::from(!side.form.closed)).map(|i| [i, (i + 1) % count]);
        for points in all.filter(|points| self.moves(points)) {
            let ([from, mut to], soft) = (points.map(|i| self.places[i]), self.scales[points[0]]);
            let (step, firm) = (point(to) - point(from), FIRMNESS * soft);
            let mut add = |direction: Option<Vec3>, least: f64, cone: f64, scale: f64| {
                let leg = direction.map(|direction| Leg { points, direction, least, cone, scale });
                leg.map_or(Ok(()), |leg| memory::push(&mut legs, leg))
            };
            for (k, sign) in [task.data.x_direction, task.data.y_direction].into_iter().enumerate()
            {
                add(sign.map(|sign| Vec3::ith(k, sign)), 0.05 * step[k].abs(), 0.0, firm)?;
            }
            if task.holds_parameters() {
                continue;
            }
            let direction = step.try_normalize(10.0 * noise).filter(|_| !side.is_bezier());
            let scale = if points.iter().any(|&i| is_tangent[i]) { firm } else { soft };
            add(direction, LEAST_PACE * step.norm(), 0.0, scale)?;
            // Where noise hides its direction, the leg is at least kept short.
            let is_hidden = direction.is_none() && !side.is_bezier();
            add(is_hidden.then(Vec3::zeros), -step.norm(), 1.0, firm)?;
            to += f64::from(to < from - 0.5);
            let near = 0.02 * (to - from);
            for (i, [from, to]) in points.into_iter().zip([[from, from + near], [to - near, to]]) {
                let direction = is_tangent[i].then(|| point(to) - point(from));
                add(
                    direction.and_then(|direction| direction.try_normalize(20.0 * noise)),
                    0.0,
                    CONE,
                    firm,
                )?;
            }
        }
        Ok(Advance(legs))
    }

    /// The side to which each joint may bend. The one nearest to an inflection is free.
    fn convexity(&self) -> Result<Convexity> {
        let (outline, count, mut hinges) = (&self.fitter.outline, self.joints.len(), Vec::new());
        let Some(normal) = self.fitter.convexity_normal(self.side) else {
            return Ok(Convexity { hinges, least: 0.0 });
        };
        let period = if self.side.form.closed { 1.0 } else { f64::MAX };
        let gap = |k: usize, end: f64| {
            let gap = (self.places[self.joints[k % count].points[1]] - end).abs();
            gap.min(period - gap)
        };
        for (k, &Joint { points, .. }) in self.joints.iter().enumerate() {
            let (lobes, own) = (&outline.lobes, outline.lobe(self.places[points[1]]));
            let ends = [lobes[(own + lobes.len() - 1) % lobes.len()], lobes[own]];
            let is_nearest = |end: f64| gap(k, end) <= gap(k + count - 1, end).min(gap(k + 1, end));
            if ends.iter().any(|lobe| lobe.inflects && is_nearest(lobe.end)) || !self.moves(&points)
            {
                continue;
            }
            let scale = FIRMNESS * self.scales[points[1]];
            for side in [-1.0, 1.0].into_iter().filter(|side| side * lobes[own].side >= 0.0) {
                memory::push(&mut hinges, (points, normal * side, scale))?;
            }
        }
        Ok(Convexity { hinges, least: 0.0 })
    }
}

impl Fitter<'_> {
    /// The normal of the data's plane, if a curve on `side` is to bend only as the data does.
    pub fn convexity_normal(&self, side: &Side) -> Option<Vec3> {
        let options = self.task.options;
        let is_asked = self.strictness != Strictness::Free && !options.allow_inflections;
        let is_possible = self.task.is_joint() && !options.hold_parameters && side.width() > 2;
        self.plane.filter(|_| is_asked && is_possible).map(|plane| plane.normal())
    }
}
