//! Meeting the caller's constraints: first as a firm term, and then to rounding.

use super::anchor::{Anchor, Hold};
use super::fitter::{Fitter, position};
use super::polygon::FIRMNESS;
use crate::basis::{self, Rows};
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Effort, Gamma, Model, Problem, Residuals, Term};
use crate::vector::Vec3;
use crate::{Result, memory};

/// Constraints are met if their residuals' squares sum to less.
const MET: f64 = 1e-26;

impl<'a> Fitter<'a> {
    /// The model changed so that it meets the constraints, each at the foot that it has. The problem
    /// then holds those feet and γ, and has the constraints as a term.
    pub fn constrained(
        &self,
        problem: &mut Problem<'a, 1>,
        model: Model<1>,
        effort: Effort,
    ) -> Result<Model<1>> {
        for anchor in self.task.conditions() {
            let j = position(&problem.samples, anchor.index);
            (problem.samples[j].is_held, problem.gamma) = ([true], [Gamma::Held]);
        }
        let model = self.restored(problem, &model)?;
        if !self.task.is_joint() || self.task.conditions().next().is_none() {
            return Ok(model);
        }
        let firm = FIRMNESS * (problem.total_weight() / model.net.points.len() as f64).sqrt();
        problem.terms.push(Box::new(self.requirements(problem, &model, firm)?));
        self.further(problem, &model, effort.steps)
    }

    fn requirements(
        &self,
        problem: &Problem<1>,
        model: &Model<1>,
        scale: f64,
    ) -> Result<Vec<Requirement>> {
        let (data, base, length) = (self.task.data, &model.net.sides[0], self.length);
        let side = if data.is_reversed { basis::Side::Left } else { basis::Side::Right };
        memory::collected(self.task.conditions().map(|&anchor| {
            let foot = model.feet[position(&problem.samples, anchor.index)].at[0];
            let t = if anchor.hold == Hold::End { anchor.parameter(&data.start) } else { foot };
            let ends = &base.breaks[base.span_at(t)..];
            let leg =
                (ends[1].t - ends[0].t) / if base.is_bezier() { base.count as f64 } else { 1.0 };
            Requirement { anchor, point: data.points[anchor.index], t, side, leg, length, scale }
        }))
    }

    /// The nearest model that meets the constraints to rounding. Degenerate if there is none.
    pub fn restored(&self, problem: &Problem<1>, model: &Model<1>) -> Result<Model<1>> {
        let requirements = self.requirements(problem, model, 1.0)?;
        if requirements.is_empty() {
            return Ok(model.clone());
        }
        let model =
            unless_degenerate(problem.meeting(model, &requirements))?.unwrap_or(model.clone());
        for requirement in requirements {
            let mut residuals = Residuals::default();
            requirement.add_residuals(&model, &mut residuals)?;
            if residuals.sum_of_squares() > MET {
                let (count, name) = (model.net.points.len(), requirement.anchor.name());
                fail!(
                    Degenerate at requirement.anchor.constraint.unwrap_or(0),
                    "{name} cannot be met together with the other constraints by {count} control points on this base"
                );
            }
        }
        Ok(model)
    }
}

/// What the caller requirements at one point, as residuals that are lengths.
#[derive(Clone, Copy)]
struct Requirement {
    anchor: Anchor,
    point: Vec3,
    t: f64,
    /// Which derivatives count at a knot: those that are to the right in the caller's direction.
    side: basis::Side,
    /// The parameter's step from one control point to the next there.
    leg: f64,
    /// The length of the whole curve, about.
    length: f64,
    scale: f64,
}

impl Term<1> for Requirement {
    fn add_residuals(&self, model: &Model<1>, residuals: &mut Residuals) -> Result<()> {
        /// The curve moves along a required tangent at no less than this fraction of its mean speed.
        const LEAST_PACE: f64 = 0.02;
        let (points, dimension, mut rows) =
            (&model.net.points, model.net.dimension(), Rows::default());
        model.net.basis(0).rows(&[self.t], 2, self.side, &mut rows)?;
        let acting = || (rows.first(0)..).map(|i| i % points.len()).take(rows.values(0, 0).len());
        let factor =
            |order: usize, k: usize| rows.values(0, order)[k] * self.leg.powi(order as i32);
        let [point, velocity, acceleration]: [Vec3; 3] = [0, 1, 2].map(|order| {
            acting().enumerate().map(|(k, i)| (points[i] - self.point) * factor(order, k)).sum()
        });
        // A residual, with its gradient by the point and its two derivatives.
        let mut push = |value: f64, is_one_sided: bool, by: [Vec3; 3]| {
            let rate = |k: usize| (0..3).map(|order| by[order] * factor(order, k)).sum();
            let gradient = acting().enumerate().map(|(k, i)| (i, rate(k)));
            residuals.push((value, self.scale), is_one_sided, gradient)
        };
        let zero = Vec3::zeros();
        for k in (0..dimension).filter(|_| self.anchor.hold == Hold::Equations) {
            push(point[k], false, [Vec3::ith(k, 1.0), zero, zero])?;
        }
        let Some(tangent) = self.anchor.tangent else { return Ok(()) };
        let speed = velocity.dot(&tangent);
        push(speed - LEAST_PACE * self.length * self.leg, true, [zero, tangent, zero])?;
        let across = if dimension < 3 { Vec3::z() } else { Vec3::ith(tangent.iamin(), 1.0) };
        let first = across.cross(&tangent).normalize();
        for normal in [first, tangent.cross(&first)].into_iter().take(dimension - 1) {
            push(velocity.dot(&normal), false, [zero, normal, zero])?;
            if let Some(bend) = self.anchor.curvature.map(|curvature| curvature.dot(&normal)) {
                let miss = acceleration.dot(&normal) - bend * speed * speed;
                push(miss, false, [zero, tangent * (-2.0 * bend * speed), normal])?;
            }
        }
        Ok(())
    }
}

impl Term<1> for Vec<Requirement> {
    fn add_residuals(&self, model: &Model<1>, residuals: &mut Residuals) -> Result<()> {
        self.iter().try_for_each(|requirement| requirement.add_residuals(model, residuals))
    }
}
