//! The displacement approximation of Salvi and Várady, "Proximity by multiplicity", section 4.3.

use super::data::check_in_reach;
use super::hull::Hull;
use crate::spline::bezier::blend;
use crate::vector::{Vec3, length, padded};
use crate::{Base, Curve, Result, host, memory};

/// The most work of one call, in points moved times the control points that each move depends on.
const MAX_WORK: f64 = 2e9;
/// What moving a point costs beyond its control points, in the same unit.
const WORK_PER_MOVE: usize = 100;
/// A kept end leg stays at least this fraction of the length that elevation alone would give it.
const SHORTEST_LEG: f64 = 0.01;

/// What [`Curve::displace`] must preserve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DisplaceOptions {
    /// A move stops at the boundary of the original control points' convex hull.
    pub in_hull: bool,
    /// The curve keeps the direction of its tangent at both ends.
    pub keep_tangents: bool,
}

impl Curve {
    /// A Bézier curve of `to_degree`, pulled from this plain Bézier curve towards `target`.
    ///
    /// The degree rises by one at a time, and at each degree every inner control point moves `steps`
    /// times by the gap between the two curves at its footpoint. The ends stay. `target` may be any
    /// curve of the same dimension, and its domain is mapped to [0, 1].
    pub fn displace(
        &self,
        target: &Curve,
        to_degree: usize,
        steps: usize,
        options: &DisplaceOptions,
    ) -> Result<Curve> {
        self.check_displacement(target, to_degree, steps, options)?;
        let dimension = self.dimension();
        let hull = options.in_hull.then(|| Hull::new(self.points(), dimension)).transpose()?;
        let legs = [false, true]
            .map(|at_end| options.keep_tangents.then(|| Leg::of(self, at_end)).flatten());
        let (start, end) = target.domain();
        let mut curve = self.try_clone()?;
        let pace = host::Pace::start();
        for degree in self.degree() + 1..=to_degree {
            pace.reached(((degree - 1) as f64 / to_degree as f64).powi(3));
            curve.elevate(degree)?;
            let footpoints = memory::collected((1..degree).map(|i| i as f64 / degree as f64))?;
            let mut wanted = memory::filled(0.0, footpoints.len() * dimension)?;
            target.evaluate_many(
                &memory::collected(footpoints.iter().map(|&u| blend(start, end, u)))?,
                0,
                &mut wanted,
            )?;
            let mut values = memory::copied(&wanted)?;
            for _ in 0..steps {
                host::work(
                    degree * (WORK_PER_MOVE + if options.in_hull { 8 * self.degree() } else { 0 }),
                )?;
                curve.evaluate_many(&footpoints, 0, &mut values)?;
                for (i, (value, wanted)) in (1..)
                    .zip(values.chunks_exact_mut(dimension).zip(wanted.chunks_exact(dimension)))
                {
                    let gap = padded(wanted) - padded(value);
                    let step =
                        legs.iter().flatten().fold(gap, |step, leg| leg.restrict(&curve, i, step));
                    let step = hull.as_ref().map_or(step, |hull| hull.clip(curve.control(i), step));
                    value.copy_from_slice(&(curve.control(i) + step).as_slice()[..dimension]);
                }
                check_in_reach(&values, "target is too far from curve")?;
                curve.set_points(1, &values)?;
            }
        }
        Ok(curve)
    }

    fn check_displacement(
        &self,
        target: &Curve,
        to_degree: usize,
        steps: usize,
        options: &DisplaceOptions,
    ) -> Result<()> {
        if self.base() != Base::Bezier || !self.as_basis().is_polynomial() {
            let fault = if self.base() == Base::Bezier { "has proximity" } else { "is a B-spline" };
            fail!(
                Unsupported,
                "curve {fault}, and displacement starts from a plain Bézier curve; give it as the target instead"
            );
        }
        self.check_plain("displacement")?;
        if target.dimension() != self.dimension() {
            fail!(
                Argument,
                "target has dimension {}, and curve has {}",
                target.dimension(),
                self.dimension()
            );
        }
        self.check_elevation(to_degree)?;
        let degree = self.degree();
        let fence = if options.in_hull { 8 * degree } else { 0 };
        let work_per_step: f64 = (degree + 1..=to_degree)
            .map(|d| (d * (d + fence + WORK_PER_MOVE) + 10 * WORK_PER_MOVE) as f64)
            .sum();
        if steps as f64 * work_per_step > MAX_WORK {
            let most = (MAX_WORK / work_per_step).floor();
            fail!(
                Limit,
                "steps is {steps}; from degree {degree} to {to_degree} the limit is {most}"
            );
        }
        Ok(())
    }
}

/// The first leg with any length at one end of the original polygon, which sets the tangent there.
struct Leg {
    at_end: bool,
    /// The leg ends at this point, counted from the curve's end. Those before it coincide.
    reach: usize,
    direction: Vec3,
    /// Its length times the degree, which elevation keeps.
    speed: f64,
}

impl Leg {
    fn of(curve: &Curve, at_end: bool) -> Option<Self> {
        let degree = curve.degree();
        let from_end = |i: usize| curve.control(if at_end { degree - i } else { i });
        let reach = (1..=degree).find(|&i| from_end(i) != from_end(0))?;
        let leg = from_end(reach) - from_end(0);
        Some(Self {
            at_end,
            reach,
            direction: leg / length(leg),
            speed: length(leg) * degree as f64,
        })
    }

    /// The part of `step` that control point `index` can make without turning the leg.
    fn restrict(&self, curve: &Curve, index: usize, step: Vec3) -> Vec3 {
        let degree = curve.degree();
        let (end, place) = if self.at_end { (degree, degree - index) } else { (0, index) };
        if place != self.reach {
            return if place < self.reach { Vec3::zeros() } else { step };
        }
        let present = self.direction.dot(&(curve.control(index) - curve.control(end)));
        let spare = (present - SHORTEST_LEG * self.speed / degree as f64).max(0.0);
        self.direction * self.direction.dot(&step).max(-spare)
    }
}
