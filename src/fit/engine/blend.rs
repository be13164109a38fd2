//! The blending functions of a net at many places, and how the shape there moves with γ.

use super::model::Net;
use super::normal::Band;
use super::side::Gamma;
use crate::Result;
use crate::basis::{self, Basis, Rows};
use crate::vector::Vec3;

/// The functions that act at one place. A curve is a net of one row.
pub(super) struct Blend<'a> {
    /// The first control point that acts along each direction.
    pub first: [usize; 2],
    pub values: [&'a [f64]; 2],
}

impl Blend<'_> {
    /// Calls `visit` with the rank of each control point that acts, and its function.
    #[inline(always)]
    pub fn for_each(&self, band: &Band, mut visit: impl FnMut(usize, f64)) {
        let (fast, slow) = (band.fast, 1 - band.fast);
        let (along, first) = (self.values[fast], self.first[fast]);
        let (ahead, wrapped) = along.split_at(along.len().min(band.counts[fast] - first));
        for (i, across) in self.values[slow].iter().enumerate() {
            let start = band.wrapped(slow, self.first[slow] + i) * band.counts[fast];
            (start + first..).zip(ahead).for_each(|(rank, along)| visit(rank, along * across));
            (start..).zip(wrapped).for_each(|(rank, along)| visit(rank, along * across));
        }
    }
}

/// Reusing one saves its allocations.
#[derive(Default)]
pub(super) struct Blends {
    rows: [Rows; 2],
    jacobian: [Rows; 2],
    parameters: Vec<f64>,
    is_surface: bool,
}

impl Blends {
    /// For a short list of places. [`gamma_jacobian`](Self::gamma_jacobian) serves the γ that are not held.
    pub fn place<const N: usize>(
        &mut self,
        bases: [&Basis; N],
        places: &[[f64; N]],
        gamma: [Gamma; N],
    ) -> Result<()> {
        self.is_surface = N > 1;
        for (axis, basis) in bases.into_iter().enumerate() {
            self.parameters.clear();
            self.parameters.extend(places.iter().map(|place| place[axis]));
            basis.rows(&self.parameters, 0, basis::Side::Right, &mut self.rows[axis])?;
            if gamma[axis] != Gamma::Held {
                basis.gamma_derivatives(&self.parameters, &mut self.jacobian[axis])?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn get(&self, k: usize) -> Blend<'_> {
        let [u, v] = &self.rows;
        let (first, across) =
            if self.is_surface { (v.first(k), v.values(k, 0)) } else { (0, &[1.0][..]) };
        Blend { first: [u.first(k), first], values: [u.values(k, 0), across] }
    }

    /// Replaces `jacobian` by the direction, the index and the derivative of the shape at place `k`, for
    /// the logarithm of each γ that acts there.
    pub fn gamma_jacobian<const N: usize>(
        &self,
        k: usize,
        (net, band): (&Net<N>, &Band),
        gamma: [Gamma; N],
        jacobian: &mut Vec<(usize, usize, Vec3)>,
    ) {
        jacobian.clear();
        let blend = self.get(k);
        for axis in (0..N).filter(|&axis| gamma[axis] != Gamma::Held) {
            let index = |i: usize| band.wrapped(axis, blend.first[axis] + i);
            // The control point of the curve along `axis` through the place.
            let point = |i: usize| -> Vec3 {
                if N == 1 {
                    return net.points[index(i)];
                }
                let across = blend.values[1 - axis].iter().enumerate().map(|(j, value)| {
                    let mut at = [band.wrapped(1 - axis, blend.first[1 - axis] + j); 2];
                    at[axis] = index(i);
                    net.points[band.point(at)] * *value
                });
                across.sum()
            };
            let (back, forth) =
                (self.jacobian[axis].values(k, 0), self.jacobian[axis].values(k, 1));
            let (gammas, mut sum) = (&net.sides[axis].gammas, Vec3::zeros());
            let (mut before, mut here) = (point(0), point(1));
            for i in 1..back.len() - 1 {
                let after = point(i + 1);
                let rate = (before - here) * back[i] + (after - here) * forth[i];
                if gammas.len() > 1 {
                    jacobian.push((axis, index(i), rate * gammas[index(i)]));
                }
                (sum, before, here) = (sum + rate, here, after);
            }
            if let [gamma] = gammas[..] {
                jacobian.push((axis, 0, sum * gamma));
            }
        }
    }
}
