//! Edits that keep a plain curve's shape exactly: degree elevation, knot insertion and its parts.

use super::Curve;
use crate::basis::Basis;
use crate::spline::bezier;
use crate::{Base, MAX_BEZIER_DEGREE, MAX_SPLINE_DEGREE, Result, check};

/// The most work in elevating a B-spline: new points × (old degree + 1)² × (rise in degree + 1).
const MAX_ELEVATION_WORK: f64 = 4e9;

impl Curve {
    /// Raises the degree of a plain curve. Its shape, parameters and continuity stay as they are.
    pub fn elevate(&mut self, to_degree: usize) -> Result<()> {
        self.check_plain("degree elevation")?;
        self.check_elevation(to_degree)?;
        if to_degree == self.degree() {
            return Ok(());
        }
        *self = match self.base() {
            Base::Bezier => self.with_bezier_points(
                self.to_open_spline()?.elevated(to_degree)?.coefficients,
                to_degree,
            )?,
            Base::Bspline => {
                Self::from_spline(self.to_open_spline()?.elevated(to_degree)?, self.dimension)?
            }
            Base::Periodic => Self::from_periodic_spline(
                self.to_periodic_spline()?.elevated(to_degree)?,
                self.dimension,
            )?,
        };
        Ok(())
    }

    pub(crate) fn check_elevation(&self, to_degree: usize) -> Result<()> {
        let degree = self.degree();
        let Some(rise) = to_degree.checked_sub(degree) else {
            fail!(Argument, "to_degree is {to_degree}, below the curve's degree {degree}");
        };
        let most = if self.base() == Base::Bezier { MAX_BEZIER_DEGREE } else { MAX_SPLINE_DEGREE };
        if to_degree > most {
            fail!(Limit, "to_degree is {to_degree}; the limit for this curve is {most}");
        }
        if self.base() != Base::Bezier && rise > 0 {
            let count = self.point_count() + rise * (self.breaks(usize::MAX)?.len() - 1);
            check::count("the number of points after elevation", count)?;
            let work = count as f64 * ((degree + 1).pow(2) * (rise + 1)) as f64;
            if work > MAX_ELEVATION_WORK {
                fail!(
                    Limit,
                    "to_degree is {to_degree}, which takes {work:.1e} steps on this curve; the limit is {MAX_ELEVATION_WORK:.0e}"
                );
            }
        }
        Ok(())
    }

    /// Inserts the knot `t` into a plain curve `times` times, which keeps its shape and makes a Bézier
    /// base a B-spline. It lies inside the domain, and ends up repeated at most `degree` times.
    pub fn insert_knot(&mut self, t: f64, times: usize) -> Result<()> {
        self.check_plain("knot insertion")?;
        let (degree, (start, end), is_periodic) =
            (self.degree(), self.domain(), self.basis.is_periodic());
        // A multiple seam knot repeats at the end of the period.
        let knot = if is_periodic {
            Some(self.basis.resolve(t)?).filter(|&t| t != start).unwrap_or(end)
        } else {
            self.inner_parameter(t)?
        };
        if times == 0 {
            return Ok(());
        }
        if degree > MAX_SPLINE_DEGREE {
            fail!(
                Limit,
                "the degree is {degree}, and a knot makes a B-spline, whose limit is {MAX_SPLINE_DEGREE}; split the curve instead"
            );
        }
        let present = self.knots()?.iter().filter(|&&other| other == knot).count();
        if times > degree - present {
            fail!(
                Argument,
                "times is {times}; {t:?} is a knot {present} times already, and degree {degree} allows {degree}"
            );
        }
        let added = vec![knot; times];
        *self = if is_periodic {
            Self::from_periodic_spline(
                self.to_periodic_spline()?.with_knots(&added)?,
                self.dimension,
            )
        } else {
            Self::from_spline(self.to_open_spline()?.with_knots(&added)?, self.dimension)
        }
        .map_err(|error| error.within(format_args!("with t = {t:?} inserted")))?;
        Ok(())
    }

    /// The part of a plain curve from `start` to `end`, where `start < end`.
    ///
    /// A part of a Bézier curve is on [0, 1], and its range may reach outside the domain, which extends
    /// the curve. A part of a B-spline is clamped and keeps its parameters; on a periodic one it may
    /// cross the seam, and spans at most one period.
    pub fn trim(&self, start: f64, end: f64) -> Result<Curve> {
        self.check_plain("trimming")?;
        if !(start.is_finite() && end.is_finite() && start < end) {
            fail!(
                Argument,
                "start is {start:?} and end is {end:?}; they must be finite, and start below end"
            );
        }
        let part = if self.base() == Base::Bezier {
            self.bezier_part(start, end)
        } else {
            self.spline_part(start, end)
        };
        part.map_err(|error| error.within(format_args!("from start = {start:?} to end = {end:?}")))
    }

    /// The parts of a plain curve before and after `t`, which lies inside the domain, as
    /// [`Self::trim`] gives them. They meet in exactly the same point.
    pub fn split(&self, t: f64) -> Result<(Curve, Curve)> {
        self.check_plain("splitting")?;
        let ((start, end), t) = (self.domain(), self.inner_parameter(t)?);
        let (before, mut after) = (self.trim(start, t)?, self.trim(t, end)?);
        after.set_points(0, &before.points[before.points.len() - self.dimension..])?;
        Ok((before, after))
    }

    /// Refuses a curve that its points, weights, knots and degree do not define.
    pub(crate) fn check_plain(&self, job: &str) -> Result<()> {
        if !self.is_plain() {
            let remedy = if self.basis.is_polynomial() {
                "expand it first"
            } else {
                "convert it with to_bspline first"
            };
            fail!(Unsupported, "{job} needs a plain curve, and this one has proximity; {remedy}");
        }
        Ok(())
    }

    fn inner_parameter(&self, t: f64) -> Result<f64> {
        let ((start, end), inner) = (self.domain(), self.basis.resolve(t)?);
        if inner == start || inner == end {
            fail!(
                Argument,
                "t is {t:?}; it must lie strictly inside the domain [{start:?}, {end:?}]"
            );
        }
        Ok(inner)
    }

    fn spline_part(&self, start: f64, end: f64) -> Result<Curve> {
        let range = self.basis.resolve_range((start, end))?;
        if range.0 == range.1 {
            fail!(Argument, "nothing of the domain lies between them");
        }
        self.clamped_part(range)
    }

    fn bezier_part(&self, start: f64, end: f64) -> Result<Curve> {
        let mut spline = self.to_open_spline()?;
        bezier::restrict(&mut spline.coefficients, spline.stride, start, end);
        if !spline.coefficients.iter().all(|value| value.is_finite()) {
            fail!(Limit, "the extended control points overflow");
        }
        let weights = spline
            .coefficients
            .chunks_exact(spline.stride)
            .flat_map(|point| &point[self.dimension..]);
        if let Some((index, weight)) = weights.enumerate().find(|(_, weight)| **weight <= 0.0) {
            fail!(Degenerate at index, "the extension would give control point {index} the weight {weight:?}; extend a rational curve in smaller steps");
        }
        self.with_bezier_points(spline.coefficients, spline.degree)
    }

    fn with_bezier_points(&self, coefficients: Vec<f64>, degree: usize) -> Result<Curve> {
        Self::from_homogeneous(Basis::bezier(degree + 1)?, coefficients, self.dimension)
    }
}
