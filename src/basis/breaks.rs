//! Where a basis is not smooth, and where it turns quickly.

use std::f64::consts::FRAC_2_PI;

use super::{Basis, footpoints};
use crate::kernel::{BasisKind, Spans};
use crate::{Result, memory};

/// A place where a proximity curve rounds a vertex of its polygon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub t: f64,
    /// About sqrt(γ f): the turn happens within this distance of `t`. Zero for a sharp corner.
    pub width: f64,
}

impl Basis {
    /// The k of C^k; `None` if infinitely smooth.
    pub fn continuity(&self) -> Option<usize> {
        match self.shape() {
            BasisKind::Bezier(polygon) => {
                polygon.vertices.iter().any(|vertex| vertex.gamma == 0.0).then_some(0)
            }
            BasisKind::Spline(spans, _) if spans.degree > 1 && self.gamma() == 0.0 => Some(0),
            BasisKind::Spline(spans, _) => self
                .spline()
                .map(|knots| knots.max_multiplicity)
                .filter(|&most| most > 0)
                .map(|most| spans.degree - most),
        }
    }

    /// Whether the functions are linear between their breaks because every γ is 0.
    pub fn is_polygon(&self) -> bool {
        !self.is_polynomial()
            && self.settings.gamma.most() == 0.0
            && self.custom_footpoints().is_none()
    }

    /// The domain's ends and, rising between them, every parameter at which a curve may not be C^`continuity`.
    pub fn breaks(&self, continuity: usize) -> Result<Vec<f64>> {
        let (start, end) = self.domain();
        let mut breaks = vec![start];
        // A polygon has no trace of its knots.
        if self.settings.gamma.most() > 0.0 || self.is_polynomial() {
            for (knot, multiplicity) in self.distinct_knots()? {
                if start < knot && knot < end && self.degree() - multiplicity < continuity {
                    memory::push(&mut breaks, knot)?;
                }
            }
        }
        if continuity > 0 && self.continuity() == Some(0) {
            for turn in self.turns_where(|gamma| gamma == 0.0)? {
                memory::push(&mut breaks, turn.t)?;
            }
        }
        // Last, since a list that is in order already takes one pass to sort.
        memory::push(&mut breaks, end)?;
        breaks.sort_unstable_by(f64::total_cmp);
        breaks.dedup();
        Ok(breaks)
    }

    /// The turns in the domain, rising; none if the basis is polynomial. A periodic base has the one at its seam twice.
    pub fn turns(&self) -> Result<Vec<Turn>> {
        self.turns_where(|_| true)
    }

    fn turns_where(&self, is_wanted: impl Fn(f64) -> bool) -> Result<Vec<Turn>> {
        if self.is_polynomial() {
            return Ok(Vec::new());
        }
        // On its footpoint, f is the square of the base's mean deviation, which is near a normal distribution's.
        let turn = |t, gamma: f64, variance: f64| {
            is_wanted(gamma).then(|| Turn { t, width: (gamma * variance * FRAC_2_PI).sqrt() })
        };
        match self.shape() {
            BasisKind::Bezier(polygon) => {
                let is_sharp_only = !is_wanted(1.0);
                let places = if is_sharp_only {
                    Vec::new()
                } else {
                    footpoints::passing_parameters(polygon)?
                };
                memory::collected((1..polygon.vertices.len() - 1).filter_map(|i| {
                    let vertex = &polygon.vertices[i];
                    let t = if vertex.gamma == 0.0 || is_sharp_only {
                        vertex.break_at
                    } else {
                        places[i]
                    };
                    turn(t, vertex.gamma, t * (1.0 - t) / polygon.degree as f64)
                }))
            }
            BasisKind::Spline(spans, _) => {
                let (start, end) = spans.domain();
                let last = spans.flat.len() - spans.degree - 2;
                memory::collected((1..last).filter_map(|i| {
                    let t = spans.footpoint(i);
                    turn(t, self.settings.gamma.get(i % self.count()), variance(spans, i))
                        .filter(|_| start <= t && t <= end)
                }))
            }
        }
    }
}

/// The variance of the footpoints under the B-spline functions near that of point `i`.
fn variance(spans: &Spans, i: usize) -> f64 {
    let (footpoint, degree) = (spans.footpoint(i), spans.degree);
    spans.flat[i + 1..=i + degree].iter().map(|knot| (knot - footpoint).powi(2)).sum::<f64>()
        / (degree * degree) as f64
}
