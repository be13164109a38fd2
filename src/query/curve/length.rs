//! The length of a curve, and the parameters at given lengths.

use smallvec::SmallVec;

use super::plane_cubic;
use super::quadrature::{Allowance, Velocity};
use super::stretch::Stretches;
use crate::convert::proxy::MAX_PIECE_POINTS;
use crate::vector::{Vec3, power_of_two_below};
use crate::{Base, Curve, Result, check, host, memory};

/// The default tolerance is 1e-12 of the length; half of it is left for rounding.
const DEFAULT: Allowance = Allowance { per_parameter: 0.0, per_length: 5e-13 };
/// A length may lie this fraction of the whole outside it, as a parameter may outside the domain.
const LENGTH_SLACK: f64 = 1e-9;
/// By default, a parameter is sought until its length misses by no more than this fraction.
const FINE_MISS: f64 = 1e-14;
const MAX_STEPS: usize = 100;
/// Every so many steps one is a bisection, which ends any cycle.
const BISECTION_PERIOD: usize = 8;

/// A cell, or a search within one, takes about as long as so many points with their derivatives.
const SEARCH_WORK: usize = 40;

/// The length from the start to the end of each cell of the quadrature, in the caller's units.
struct Table(Vec<Mark>);

#[derive(Clone, Copy)]
struct Mark {
    t: f64,
    length: f64,
}

/// Kahan's summation: a million cells would otherwise lose three digits.
#[derive(Default)]
struct Sum {
    value: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    fn add(&mut self, term: f64) {
        let (before, term) = (self.value, term + self.lost);
        self.value += term;
        self.lost = term - (self.value - before);
    }
}

impl Curve {
    /// The length of `range` or of the whole curve, within `tolerance`. `None` gives it to 1e-12
    /// of itself. A tolerance below the rounding of the result is an error of kind `Tolerance`.
    pub fn length(&self, range: Option<(f64, f64)>, tolerance: Option<f64>) -> Result<f64> {
        tolerance.map(|tolerance| check::tolerance("tolerance", tolerance)).transpose()?;
        if range.is_none() && tolerance.is_none() {
            return Ok(self.length_table()?.whole());
        }
        let (stretches, mut sum) = (Stretches::of(self, range)?, Sum::default());
        if let (Some(tolerance), [part]) = (tolerance, stretches.parts())
            && let Some(length) = plane_cubic::length(self, part.range, tolerance)
        {
            return Ok(length);
        }
        let width: f64 = stretches.parts().iter().map(|part| part.range.1 - part.range.0).sum();
        for part in stretches.parts().iter().filter(|part| part.range.0 < part.range.1) {
            self.for_each_velocity(part.range, |velocity, range, scale| {
                let allowance = tolerance.map_or(DEFAULT, |tolerance| Allowance {
                    per_parameter: tolerance / (scale * width),
                    per_length: 0.0,
                });
                velocity.integrate(range, allowance, |_, length| {
                    sum.add(length * scale);
                    Ok(())
                })
            })?;
        }
        check_reachable(tolerance, sum.value)?;
        Ok(sum.value)
    }

    /// Writes the parameter at which each of `lengths`, in any order, is reached from the start.
    /// The length up to it is within `tolerance` of the one given, or for `None` 1e-12 of the whole.
    ///
    /// A length outside the curve's by no more than the tolerance, or 1e-9 of it, gives that end.
    /// Where the curve stands still, any parameter of the cusp may be given.
    pub fn parameters_at_lengths(
        &self,
        lengths: &[f64],
        tolerance: Option<f64>,
        parameters: &mut [f64],
    ) -> Result<()> {
        tolerance.map(|tolerance| check::tolerance("tolerance", tolerance)).transpose()?;
        check::count("the count of lengths", lengths.len())?;
        check::finite("lengths", lengths)?;
        check::capacity("parameters", parameters.len(), lengths.len())?;
        let table = host::stage(0.5, || self.length_table())?;
        let whole = table.whole();
        check_reachable(tolerance, whole)?;
        let slack = tolerance.unwrap_or(0.0).max(LENGTH_SLACK * whole);
        if let Some(index) =
            lengths.iter().position(|&length| length < -slack || length > whole + slack)
        {
            fail!(Argument at index, "lengths[{index}] is {:?}; the curve's length is {whole:?}", lengths[index]);
        }
        let each = SEARCH_WORK * self.as_basis().work(1);
        host::for_batch((lengths, 1), (parameters, 1), each, |_, lengths, parameters| {
            for (t, &length) in parameters.iter_mut().zip(lengths) {
                let next = table.0.partition_point(|mark| mark.length < length);
                *t = match next {
                    0 => self.domain().0,
                    _ if length >= whole => self.domain().1,
                    _ => {
                        let cell = [table.0[next - 1], table.0[next]];
                        let allowed =
                            tolerance.map_or(FINE_MISS * length, |tolerance| 0.5 * tolerance);
                        self.parameter_in_cell(cell, length, allowed)?
                    }
                };
            }
            Ok(())
        })
    }

    fn length_table(&self) -> Result<&Table> {
        self.cached(|| {
            let (mut marks, mut sum) =
                (vec![Mark { t: self.domain().0, length: 0.0 }], Sum::default());
            self.for_each_velocity(self.domain(), |velocity, range, scale| {
                velocity.integrate(range, DEFAULT, |t, length| {
                    sum.add(length * scale);
                    let length = sum.value.max(marks[marks.len() - 1].length);
                    memory::push(&mut marks, Mark { t, length })
                })
            })?;
            Ok(Table(marks))
        })
    }

    /// Newton's method, kept in a bracket. The rule that served for a cell serves for a part of it.
    fn parameter_in_cell(&self, [from, to]: [Mark; 2], length: f64, allowed: f64) -> Result<f64> {
        let (wanted, mut bracket) = (length - from.length, [from.t, to.t]);
        let mut t = (from.t + (to.t - from.t) * (wanted / (to.length - from.length))).min(to.t);
        let mut is_solved = false;
        self.for_each_velocity((from.t, to.t), |velocity, _, scale| {
            for steps in 1..=MAX_STEPS {
                if is_solved || t <= from.t {
                    break;
                }
                let estimate = velocity.estimate(from.t, t)?;
                let miss = estimate.length * scale - wanted;
                bracket[usize::from(miss > 0.0)] = t;
                let newton = t - (t - from.t) * (miss / (estimate.end_rate * scale));
                let is_inside =
                    bracket[0] < newton && newton < bracket[1] && steps % BISECTION_PERIOD != 0;
                let next = if is_inside { newton } else { bracket[0].midpoint(bracket[1]) };
                is_solved = miss.abs() <= allowed || newton == t || next == t;
                t = if is_solved { t } else { next };
            }
            Ok(())
        })?;
        Ok(t)
    }

    /// Calls `visit` for each stretch of `range` that has no break, in order, with its velocity,
    /// its ends, and the size of the velocity's unit.
    #[inline]
    fn for_each_velocity(
        &self,
        range: (f64, f64),
        mut visit: impl FnMut(Velocity, (f64, f64), f64) -> Result<()>,
    ) -> Result<()> {
        let mut visit_legs = |legs: &mut [Vec3], (start, end): (f64, f64), scale: f64| {
            let sizes = legs.iter().map(|leg| leg.x.abs() + leg.y.abs() + leg.z.abs());
            let unit = power_of_two_below(sizes.fold(0.0, f64::max));
            let inverse = 1.0 / unit;
            legs.iter_mut().for_each(|leg| *leg *= inverse);
            let part = (start.max(range.0), end.min(range.1));
            visit(Velocity::Piece { legs, range: (start, end) }, part, scale * unit)
        };
        let mut legs = SmallVec::<[Vec3; MAX_PIECE_POINTS]>::new();
        if self.base() == Base::Bezier && self.has_exact_pieces() && self.is_plain() {
            // This takes less time than making a Bézier proxy would.
            for i in 1..self.point_count() {
                legs.push(self.control(i) - self.control(i - 1));
            }
            return visit_legs(&mut legs, self.domain(), 1.0);
        }
        let proxy = self.proxy()?;
        let scale = proxy.placement().scale;
        let Some((curve, cells)) = proxy.sampled_cells() else {
            return proxy.for_each_piece(range, 0.0, |piece| {
                legs.clear();
                legs.extend(piece.points.windows(2).map(|pair| pair[1] - pair[0]));
                visit_legs(&mut legs, (piece.start, piece.end), scale)
            });
        };
        let pace = host::Pace::start();
        cells.for_each(curve.as_basis(), range, |start, end| {
            pace.reached((start - range.0) / (range.1 - range.0));
            host::work(SEARCH_WORK * curve.as_basis().work(1))?;
            let (span, knots) = span_at(curve, start);
            // A rational curve's cells are as narrow as its denominator is quick.
            let width = if curve.is_rational() {
                end - start
            } else {
                span / (curve.degree() as f64).sqrt()
            };
            let knots = if curve.as_basis().is_polynomial() { 0.0 } else { knots };
            visit(
                Velocity::Sampled { curve, rounding: cells.rounding, width, knots },
                (start, end),
                scale,
            )
        })
    }
}

/// The width of the span just after `t`, and the largest magnitude of a knot that acts on it.
fn span_at(curve: &Curve, t: f64) -> (f64, f64) {
    curve.as_basis().spans().map_or((1.0, 0.0), |spans| {
        let (knots, degree) = (&spans.flat, spans.degree);
        let next = knots.partition_point(|&knot| knot <= t);
        (
            knots[next] - knots[next - 1],
            knots[next - degree].abs().max(knots[next + degree - 1].abs()),
        )
    })
}

impl Table {
    fn whole(&self) -> f64 {
        self.0[self.0.len() - 1].length
    }
}

fn check_reachable(tolerance: Option<f64>, length: f64) -> Result<()> {
    let least = 2.0 * f64::EPSILON * length;
    match tolerance {
        Some(tolerance) if tolerance < least => fail!(
            Tolerance,
            "tolerance is {tolerance:?}, but a double holds the length of {length:?} only to {least:.1e}"
        ),
        _ => Ok(()),
    }
}
