//! A local minimum on the true surface, by Newton's method within a rectangle of parameters.

use nalgebra::{Matrix2, Vector2};

use super::goal::Goal;
use super::pairs::Ranges;
use crate::basis::Side;
use crate::vector::Vec3;
use crate::{ErrorKind, Result, Surface};

const MAX_STEPS: usize = 60;
/// A step shorter than this fraction of the rectangle is the last: the next would be lost in rounding.
const LAST_STEP: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub parameters: [f64; 2],
    pub point: Vec3,
    pub value: f64,
}

impl Place {
    pub fn is_on_edge_of(&self, ranges: Ranges) -> bool {
        self.parameters.iter().zip(ranges).any(|(&t, (start, end))| t == start || t == end)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Polisher<'a> {
    /// In local coordinates.
    pub surface: &'a Surface,
    pub goal: Goal,
}

impl Polisher<'_> {
    pub fn place(&self, parameters: [f64; 2]) -> Result<Place> {
        let [point] = self.surface.jet(parameters, [Side::Right; 2])?;
        Ok(Place { parameters, point, value: self.goal.value(point) })
    }

    /// The place, and its derivatives from inside the ranges and by fractions of them.
    fn sample(&self, parameters: [f64; 2], ranges: Ranges) -> Result<(Place, [Vec3; 6])> {
        let side =
            |axis: usize| if parameters[axis] < ranges[axis].1 { Side::Right } else { Side::Left };
        let [point, su, sv, suu, suv, svv] = match self.surface.jet(parameters, [side(0), side(1)])
        {
            // A derivative that overflows shows no way on.
            Err(error) if error.kind() == ErrorKind::Degenerate => {
                return Ok((self.place(parameters)?, [Vec3::zeros(); 6]));
            }
            jet => jet?,
        };
        let [a, b] = ranges.map(|(start, end)| end - start);
        let place = Place { parameters, point, value: self.goal.value(point) };
        Ok((place, [point, su * a, sv * b, suu * a * a, suv * a * b, svv * b * b]))
    }

    /// A place within `ranges` that is no worse than the nearest there to `start`, but for rounding.
    pub fn descend(&self, start: [f64; 2], ranges: Ranges) -> Result<Place> {
        let inside = |t: f64, axis: usize| t.max(ranges[axis].0).min(ranges[axis].1);
        let widths = ranges.map(|(start, end)| end - start);
        let (mut place, mut jet) =
            self.sample([inside(start[0], 0), inside(start[1], 1)], ranges)?;
        let mut reach: f64 = 1.0;
        for _ in 0..MAX_STEPS {
            let room = [0, 1].map(|axis| {
                let fraction =
                    |t: f64| (t - place.parameters[axis]) / widths[axis].max(f64::MIN_POSITIVE);
                (fraction(ranges[axis].0), fraction(ranges[axis].1))
            });
            let (gradient, hessian) = self.goal.rates(&jet);
            let step = best_step(
                gradient,
                hessian,
                room.map(|(low, high)| (low.max(-reach), high.min(reach))),
            );
            let next = [0, 1].map(|axis| match step[axis] {
                fraction if fraction == room[axis].0 => ranges[axis].0,
                fraction if fraction == room[axis].1 => ranges[axis].1,
                fraction => inside(place.parameters[axis] + fraction * widths[axis], axis),
            });
            if next == place.parameters {
                break;
            }
            let (tried, tried_jet) = self.sample(next, ranges)?;
            // Near the minimum the values are level to rounding, while the slopes still tell the way.
            let is_level = tried.value <= self.goal.worsened(place.value, self.goal.blur());
            let has_gained = tried.value < place.value;
            if is_level {
                (place, jet) = (tried, tried_jet);
            }
            if step.amax() <= LAST_STEP {
                break;
            }
            reach = if has_gained { reach.max(2.0 * step.amax()) } else { 0.25 * step.amax() };
        }
        Ok(place)
    }
}

/// Where a quadratic is least in a rectangle round the origin.
fn best_step(gradient: Vector2<f64>, hessian: Matrix2<f64>, room: Ranges) -> Vector2<f64> {
    if hessian.m11 > 0.0 && hessian.determinant() > 0.0 {
        let step = -hessian.try_inverse().unwrap_or_default() * gradient;
        if step.iter().zip(room).all(|(fraction, (low, high))| (low..=high).contains(fraction)) {
            return step;
        }
    }
    let mut best = (0.0, Vector2::zeros());
    for (free, held) in [(0, 1), (1, 0)] {
        // The line through the origin is for a quadratic that is level across it.
        for fixed in [0.0, room[held].0, room[held].1] {
            let (low, high) = room[free];
            let vertex = -(gradient[free] + hessian.m12 * fixed) / hessian[(free, free)];
            for fraction in [vertex.max(low).min(high), low, high] {
                let mut step = Vector2::repeat(fixed);
                step[free] = fraction;
                let change = step.dot(&(gradient + 0.5 * hessian * step));
                if change < best.0 {
                    best = (change, step);
                }
            }
        }
    }
    best.1
}
