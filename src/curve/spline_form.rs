//! A polynomial or rational curve as a [`Spline`] of its hidden, homogeneous points, and back.

use super::Curve;
use crate::basis::Basis;
use crate::spline::{PeriodicSpline, Spline};
use crate::{Result, memory};

/// With the largest weight in this range, weighted points neither overflow nor fade, and the
/// weights keep the scale that the caller gave them.
const USABLE_WEIGHTS: std::ops::Range<f64> = 1e-10..1e100;

impl Curve {
    /// The clamped spline over a checked `range`, or the whole domain. The basis is polynomial.
    pub(crate) fn to_spline(&self, range: Option<(f64, f64)>) -> Result<Spline> {
        let (start, end) = range.unwrap_or(self.domain());
        if !self.basis.is_periodic() {
            return self.to_open_spline()?.trimmed(start, end);
        }
        self.to_periodic_spline()?.trimmed(start, end)?.ok_or_else(|| {
            error!(
                Argument,
                "the range from {start:?} to {end:?} is too short to tell its ends apart"
            )
        })
    }

    /// A checked `range` of a plain curve as a clamped B-spline with the same parameters.
    pub(crate) fn clamped_part(&self, range: (f64, f64)) -> Result<Self> {
        Self::from_spline(self.to_spline(Some(range))?, self.dimension)
    }

    /// For a polynomial basis that is not periodic; unclamped ends stay so.
    pub(super) fn to_open_spline(&self) -> Result<Spline> {
        let (coefficients, stride) = self.homogeneous()?;
        Ok(Spline { degree: self.degree(), knots: self.knots()?, coefficients, stride })
    }

    /// For a polynomial, periodic basis.
    pub(crate) fn to_periodic_spline(&self) -> Result<PeriodicSpline> {
        let (coefficients, stride) = self.homogeneous()?;
        Ok(PeriodicSpline { degree: self.degree(), knots: self.knots()?, coefficients, stride })
    }

    /// The hidden points and their stride. A rational curve's are weighted and end in their weight.
    fn homogeneous(&self) -> Result<(Vec<f64>, usize)> {
        let (Some(given), Some(scaled)) = (self.basis.weights(), self.basis.weights_in_effect())
        else {
            return Ok((self.basis.to_hidden(&self.points, self.dimension)?, self.dimension));
        };
        let is_usable = USABLE_WEIGHTS.contains(&given.iter().copied().fold(0.0, f64::max));
        let stride = self.dimension + 1;
        let mut weighted = memory::with_capacity(given.len() * stride)?;
        for (point, &weight) in
            self.points.chunks_exact(self.dimension).zip(if is_usable { given } else { scaled })
        {
            weighted.extend(point.iter().map(|x| x * weight).chain([weight]));
        }
        Ok((self.basis.to_hidden(&weighted, stride)?, stride))
    }

    /// A curve on a B-spline base, which is rational if the stride is above `dimension`.
    pub(crate) fn from_spline(spline: Spline, dimension: usize) -> Result<Self> {
        let basis = Basis::bspline(spline.count(), spline.degree, Some(&spline.knots))?;
        Self::from_homogeneous(basis, spline.coefficients, dimension)
    }

    /// As [`Self::from_spline`], on a periodic base.
    pub(crate) fn from_periodic_spline(spline: PeriodicSpline, dimension: usize) -> Result<Self> {
        let basis = Basis::periodic(spline.knots.len() - 1, spline.degree, Some(&spline.knots))?;
        Self::from_homogeneous(basis, spline.coefficients, dimension)
    }

    pub(super) fn from_homogeneous(
        mut basis: Basis,
        coefficients: Vec<f64>,
        dimension: usize,
    ) -> Result<Self> {
        if coefficients.len() == basis.count() * dimension {
            return Self::from_basis(basis, coefficients, dimension);
        }
        let weighted = coefficients.chunks_exact(dimension + 1);
        basis.set_weights(Some(&memory::collected(
            weighted.clone().map(|point| point[dimension]),
        )?))?;
        let mut points = memory::with_capacity(basis.count() * dimension)?;
        points.extend(
            weighted.flat_map(|point| point[..dimension].iter().map(|x| x / point[dimension])),
        );
        Self::from_basis(basis, points, dimension)
    }
}
