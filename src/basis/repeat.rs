//! Multiplicity μ and its α-refinement: the hidden points that stand for each visible one.

use super::Basis;
use super::settings::Settings;
use crate::kernel::HiddenPoint;
use crate::{MAX_BEZIER_DEGREE, Result, memory};

/// Extra hidden points on the two legs at each inner control point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refinement {
    /// From 0.5 to 1. Pair j lies (1 − α)^j of the way to the neighbours.
    pub alpha: f64,
    /// The number of pairs.
    pub iterations: u32,
}

/// The hidden points in order; none if they are the visible ones.
pub(super) fn hidden_points(settings: &Settings) -> Result<Vec<HiddenPoint>> {
    let last = settings.count - 1;
    let (keep, pairs) = settings
        .refinement
        .map_or((0.0, 0), |refinement| (1.0 - refinement.alpha, refinement.iterations as i32));
    let copies = |i: usize| settings.mu.get(i) as usize + 2 * pairs as usize;
    let degree = 1 + (1..last).map(copies).sum::<usize>();
    if degree > MAX_BEZIER_DEGREE {
        let cause = if pairs > 0 {
            format!("{pairs} iterations of refinement")
        } else {
            format!("mu = {}", settings.mu.most())
        };
        fail!(
            Limit,
            "with {cause}, {} points need degree {degree}; the limit is {MAX_BEZIER_DEGREE}",
            settings.count
        );
    }
    if degree == last {
        return Ok(Vec::new());
    }

    let on = |owner| HiddenPoint { owner, neighbour: owner, fraction: 0.0 };
    let beside = |owner, neighbour, j| HiddenPoint { owner, neighbour, fraction: keep.powi(j) };
    let mut hidden = memory::with_capacity(degree + 1)?;
    hidden.push(on(0));
    for i in 1..last {
        hidden.extend((1..=pairs).map(|j| beside(i, i - 1, j)));
        hidden.extend((0..settings.mu.get(i)).map(|_| on(i)));
        hidden.extend((1..=pairs).rev().map(|j| beside(i, i + 1, j)));
    }
    hidden.push(on(last));
    Ok(hidden)
}

impl Basis {
    /// The control values of the base, from `stride` values for each visible point.
    pub fn to_hidden(&self, values: &[f64], stride: usize) -> Result<Vec<f64>> {
        if self.hidden().is_empty() {
            return memory::copied(values);
        }
        let mut hidden = memory::with_capacity(self.hidden().len() * stride)?;
        for point in self.hidden() {
            let (own, other) = (
                &values[point.owner * stride..][..stride],
                &values[point.neighbour * stride..][..stride],
            );
            hidden.extend(
                own.iter().zip(other).map(|(own, other)| own + point.fraction * (other - own)),
            );
        }
        Ok(hidden)
    }
}
