//! The Frenet frame, also where the first derivative vanishes.
//!
//! Near a parameter the curve is `(a sᵏ, b sˡ, c sᵐ)` along its tangent, normal and binormal, where
//! `k < l < m` are the orders of the first independent derivatives. The frame, and the limits of
//! curvature and torsion, follow from those three terms; a regular point has orders 1, 2, 3.

use super::Curve;
use crate::basis::{Rows, Side};
use crate::spline::bezier::blend;
use crate::vector::{Vec3, length};
use crate::{MAX_ORDER, Result};
use smallvec::SmallVec;
use std::cmp::Ordering;

/// The relative error of a blending function's derivative.
const BASIS_ROUNDING: f64 = 64.0 * f64::EPSILON;

/// A curve's point, unit vectors, curvature and torsion at one parameter.
///
/// In 2D the normal is the tangent's left and the curvature is signed. In 1D and 3D, where the
/// curvature is zero, so are the normal, the binormal and the torsion.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The point on the curve.
    pub point: [f64; 3],
    /// The direction in which the parameter rises.
    pub tangent: [f64; 3],
    /// In 3D, towards the centre of curvature.
    pub normal: [f64; 3],
    /// The tangent crossed with the normal.
    pub binormal: [f64; 3],
    /// One over the radius; ±[`f64::MAX`] where it grows without bound, as at a cusp.
    pub curvature: f64,
    /// Positive on a right-handed helix; ±[`f64::MAX`] where it grows without bound.
    pub torsion: f64,
}

/// A term `size * direction * s^order` of the curve's Taylor series, less its parts along earlier ones.
#[derive(Clone, Copy)]
struct Term {
    order: usize,
    direction: Vec3,
    size: f64,
    /// The angle by which rounding may have turned the direction.
    doubt: f64,
}

/// The terms that add a new direction, lowest first.
#[derive(Default)]
struct Series(SmallVec<[Term; 3]>);

impl Series {
    /// Keeps what is new in `vector`, unless rounding errors of up to `noise` could explain it.
    fn offer(&mut self, order: usize, mut vector: Vec3, mut noise: f64) {
        // Twice, as the first pass may cancel nearly everything.
        for term in self.0.iter().chain(&self.0) {
            let along = term.direction.dot(&vector);
            vector -= term.direction * along;
            noise += along.abs() * term.doubt;
        }
        let size = length(vector);
        if size > noise && self.0.len() < 3 {
            // Not over `size`, which has few digits if it is subnormal.
            let direction = (vector / vector.amax()).normalize();
            self.0.push(Term { order, direction, size, doubt: noise / size });
        }
    }
}

/// The same curve with its hidden points made visible.
struct Expanded(Curve);

impl Curve {
    /// The frame at `t`: to the right of a break, and inside at an end.
    ///
    /// Where the first derivative vanishes, everything is the limit from that side. Where the curve
    /// stands still, the error is [`Degenerate`](crate::ErrorKind::Degenerate).
    pub fn frame(&self, t: f64) -> Result<Frame> {
        let (point, inside, (start, end)) = (self.point(t)?, self.basis.resolve(t)?, self.domain());
        let (inside, side) = match inside == end {
            true if self.basis.is_periodic() => (start, Side::Right),
            true => (end, Side::Left),
            false => (inside, Side::Right),
        };
        let curve = self.without_repeats()?;
        let mut series = curve.series(inside, side, 3)?;
        if series.0.first().is_none_or(|term| term.order > 1) {
            series = curve.series(inside, side, MAX_ORDER)?;
        }
        if series.0.is_empty() {
            series = curve.series_of_next_points(inside, side)?;
        }
        let Some(first) = series.0.first() else {
            fail!(Degenerate, "t is {t:?}, where the curve stands still and so has no tangent");
        };
        let tangent = if side == Side::Left { -first.direction } else { first.direction };
        let (mut curvature, mut normal) = (curvature(&series.0), Vec3::zeros());
        if let Some(second) = series.0.get(1).filter(|_| curvature != 0.0) {
            normal = second.direction;
        }
        if self.dimension == 2 {
            let left = Vec3::new(-tangent.y, tangent.x, 0.0);
            (curvature, normal) =
                (if left.dot(&normal) < 0.0 { -curvature } else { curvature }, left);
        }
        let torsion = if curvature == 0.0 { 0.0 } else { torsion(&series.0) };
        let [tangent, normal, binormal] = [tangent, normal, tangent.cross(&normal)].map(Into::into);
        Ok(Frame { point, tangent, normal, binormal, curvature, torsion })
    }

    /// Summing the functions of a repeated point would cancel the little speed that a high
    /// multiplicity leaves near it.
    fn without_repeats(&self) -> Result<&Curve> {
        if self.mu() == 1 && self.refinement().is_none() {
            return Ok(self);
        }
        let expanded = self.cached(|| {
            let mut copy = self.try_clone()?;
            copy.expand()?;
            Ok(Expanded(copy))
        })?;
        Ok(&expanded.0)
    }

    /// The series in the distance from `t` towards `side`. Each derivative is summed over offsets
    /// from the control point that counts most, so that points equal to it add no rounding.
    fn series(&self, t: f64, side: Side, order: usize) -> Result<Series> {
        let mut rows = Rows::default();
        self.basis.rows(&[t], order, side, &mut rows)?;
        let control = |i: usize| self.control((rows.first(0) + i) % self.point_count());
        let origin = control(strongest(rows.values(0, 0)));
        let mut sums = [(Vec3::zeros(), 0.0); MAX_ORDER + 1];
        for i in (0..self.basis.width()).filter(|&i| control(i) != origin) {
            let (offset, noise) = offset_and_noise(control(i), origin);
            for (k, sum) in sums.iter_mut().enumerate().take(order + 1).skip(1) {
                let fraction = rows.values(0, k)[i];
                *sum = (sum.0 + offset * fraction, sum.1 + noise * fraction.abs());
            }
        }
        let (mut series, mut factor) = (Series::default(), 1.0);
        for (k, (derivative, noise)) in sums.into_iter().enumerate().take(order + 1).skip(1) {
            if !derivative.iter().all(|value| value.is_finite()) {
                fail!(Degenerate, "t is {t:?}, where derivative {k} overflows");
            }
            factor /= if side == Side::Left { -(k as f64) } else { k as f64 };
            series.offer(k, derivative * factor, noise * factor.abs());
        }
        Ok(series)
    }

    /// Where more points coincide than there are derivatives to look at, the next points that act
    /// on that side have the directions of the terms that follow.
    fn series_of_next_points(&self, t: f64, side: Side) -> Result<Series> {
        let breaks = self.breaks(usize::MAX)?;
        let next = if side == Side::Left {
            breaks.len() - 2
        } else {
            breaks.partition_point(|&other| other <= t)
        };
        let mut rows = Rows::default();
        self.basis.rows(&[t, blend(t, breaks[next], 0.5)], 0, side, &mut rows)?;
        let control = |j: usize, i: usize| self.control((rows.first(j) + i) % self.point_count());
        let (origin, width) = (control(0, strongest(rows.values(0, 0))), self.basis.width());
        let mut series = Series::default();
        for step in 0..width {
            let i = if side == Side::Left { width - 1 - step } else { step };
            if rows.values(1, 0)[i] != 0.0 {
                let (offset, noise) = offset_and_noise(control(1, i), origin);
                series.offer(MAX_ORDER + 1 + series.0.len(), offset, noise);
            }
        }
        Ok(series)
    }
}

fn strongest(values: &[f64]) -> usize {
    (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0)
}

/// The noise includes the coordinates' own rounding, so that a straight line has no curvature
/// wherever it lies.
fn offset_and_noise(point: Vec3, origin: Vec3) -> (Vec3, f64) {
    let offset = point - origin;
    (offset, BASIS_ROUNDING * offset.amax() + 2.0 * f64::EPSILON * origin.amax())
}

/// The limit of `value * s^(order - balance)` as `s` falls to 0, kept finite.
fn limit(value: f64, order: usize, balance: usize) -> f64 {
    match order.cmp(&balance) {
        Ordering::Less => f64::MAX.copysign(value),
        Ordering::Equal => value.clamp(f64::MIN, f64::MAX),
        Ordering::Greater => 0.0,
    }
}

fn curvature(terms: &[Term]) -> f64 {
    let [a, b, ..] = terms else { return 0.0 };
    limit(2.0 * (b.size / a.size) / a.size, b.order, 2 * a.order)
}

fn torsion(terms: &[Term]) -> f64 {
    let [a, b, c] = terms else { return 0.0 };
    let size = (c.size / b.size) / a.size * (c.order as f64 / (b.order - a.order) as f64);
    limit(
        size.copysign(a.direction.cross(&b.direction).dot(&c.direction)),
        c.order,
        a.order + b.order,
    )
}
