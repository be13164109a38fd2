//! How well values at some parameters determine the control points.

use super::{Basis, Rows, Side};
use crate::linalg::{BandedQr, Effort, Factor, dot, spectral_radius};
use crate::{ErrorKind, Result, check, host, memory};

/// The most that the number of parameters times the square of the basis' width may be.
const MAX_WORK: f64 = 4.1e10;
/// Past this condition number, the smallest singular value is lost in rounding.
const MAX_CONDITION: f64 = 0.25 / f64::EPSILON;
/// Rows are computed this many at a time.
const CHUNK: usize = 64;

/// The conditioning of a collocation matrix `M`, whose row j holds the blending functions at `t[j]`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conditioning {
    /// The largest singular value of `M` over the smallest.
    pub condition: f64,
    /// The 2-norm of the inverse of `MᵀM`.
    pub inverse_norm: f64,
    /// The largest modulus of an eigenvalue of `M` over the smallest; `None` unless `M` is square.
    pub eigenvalue_ratio: Option<f64>,
}

impl Conditioning {
    /// From a factor of `MᵀM`, without the eigenvalues; `None` if `M` is singular to rounding.
    fn of_factor(
        factor: &Factor,
        effort: Effort,
        poll: impl Fn(usize) -> Result<()>,
    ) -> Result<Option<Self>> {
        let (smallest, largest) = factor.singular_range_polling(effort, poll)?;
        let conditioning = Self {
            condition: (largest / smallest).max(1.0),
            inverse_norm: smallest.powi(-2),
            eigenvalue_ratio: None,
        };
        Ok((conditioning.condition <= MAX_CONDITION && conditioning.inverse_norm.is_finite())
            .then_some(conditioning))
    }
}

impl Basis {
    /// The conditioning at the parameters `t`, in any order. No dense matrix is formed for a B-spline.
    pub fn conditioning(&self, t: &[f64]) -> Result<Conditioning> {
        check::count("the count of t", t.len())?;
        self.check_parameters("t", t)?;
        let (count, width) = (self.count(), self.width());
        if t.len() < count {
            fail!(
                Degenerate,
                "t has {} parameters for {count} control points, so the collocation matrix is singular",
                t.len()
            );
        }
        if t.len() as f64 * (width * width) as f64 > MAX_WORK {
            let most = (MAX_WORK / (width * width) as f64).floor();
            fail!(
                Limit,
                "t has {} parameters; the limit with {width} functions acting at each is {most}",
                t.len()
            );
        }
        let singular = || {
            error!(
                Degenerate,
                "the collocation matrix is singular to working precision: the parameters t do not \
                 determine all {count} control points; spread them out, or lower gamma or the degree"
            )
        };
        let factor = host::stage(0.7, || self.collocation_factor(t))?.ok_or_else(singular)?;
        let mut conditioning =
            Conditioning::of_factor(&factor, Effort::Full, host::work)?.ok_or_else(singular)?;
        if t.len() == count {
            let ratio = self.eigenvalue_ratio(t, &factor)?;
            conditioning.eigenvalue_ratio =
                Some(ratio.is_finite().then_some(ratio).ok_or_else(singular)?);
        }
        Ok(conditioning)
    }

    /// `Rᵀ` of `M = QR`, which unlike `MᵀM` keeps the small singular values; `None` if it is singular.
    fn collocation_factor(&self, t: &[f64]) -> Result<Option<Factor>> {
        let mut sorted = memory::with_capacity(t.len())?;
        for &t in t {
            sorted.push(self.resolve(t)?);
        }
        sorted.sort_unstable_by(f64::total_cmp);
        let mut qr = BandedQr::new(self.count(), self.width(), self.is_periodic(), 0)?;
        let mut rows = Rows::default();
        let pace = host::Pace::start();
        for (number, t) in sorted.chunks(CHUNK).enumerate() {
            pace.reached((number * CHUNK) as f64 / sorted.len() as f64);
            self.rows(t, 0, Side::Right, &mut rows)?;
            for j in 0..t.len() {
                host::work(self.width().pow(2) / 4)?;
                qr.add_row(rows.first(j), rows.values(j, 0), &[], 1.0);
            }
        }
        unless_singular(qr.solve().map(|solved| solved.factor))
    }

    /// For a square `M`, whose transpose has the same eigenvalues and the inverse `M (MᵀM)⁻¹`. In this
    /// order the product loses only as many digits as `M`'s condition, and not its square.
    fn eigenvalue_ratio(&self, t: &[f64], factor: &Factor) -> Result<f64> {
        let mut rows = Rows::default();
        self.rows(t, 0, Side::Right, &mut rows)?;
        let multiply = |x: &[f64], product: &mut [f64]| {
            for (j, entry) in product.iter_mut().enumerate() {
                let (first, values) = (rows.first(j), rows.values(j, 0));
                let (straight, wrapped) = values.split_at(values.len().min(x.len() - first));
                *entry = dot(straight, &x[first..]) + dot(wrapped, x);
            }
        };
        let cost = t.len() * self.width();
        // Rows that sum to one and have no negative entry put the largest eigenvalue at exactly 1.
        let largest =
            if self.is_convex() { 1.0 } else { spectral_radius(t.len(), cost, multiply)? };
        let mut solved = memory::filled(0.0, t.len())?;
        let inverse = spectral_radius(t.len(), cost + factor.solve_cost(), |x, product| {
            solved.copy_from_slice(x);
            factor.solve(&mut solved, 1);
            multiply(&solved, product);
        })?;
        Ok((largest * inverse).max(1.0))
    }
}

/// A factorisation's result, with `None` for a singular matrix.
pub(crate) fn unless_singular(factor: Result<Factor>) -> Result<Option<Factor>> {
    match factor {
        Err(error) if error.kind() == ErrorKind::Degenerate => Ok(None),
        other => other.map(Some),
    }
}

/// The condition number and the inverse norm that a fit reports for a factor of `MᵀM`, or for none.
pub(crate) fn estimate(
    factor: Option<&Factor>,
    poll: impl Fn(usize) -> Result<()>,
) -> Result<(f64, f64)> {
    // Up to this cost of a solve, full accuracy takes a millisecond or so.
    const CHEAP: usize = 5000;
    let effort = |factor: &Factor| {
        if factor.solve_cost() <= CHEAP { Effort::Full } else { Effort::Estimate }
    };
    let found = factor
        .map(|factor| Conditioning::of_factor(factor, effort(factor), poll))
        .transpose()?
        .flatten();
    Ok(found.map_or((f64::MAX, f64::MAX), |found| (found.condition, found.inverse_norm)))
}
