//! Export of a curve.

use super::approximate::approximate;
use super::exact::exact;
use super::extent::Extent;
use super::net::Net;
use super::options::{BsplineOptions, Exported};
use super::refusal::at_tolerance;
use crate::basis::Basis;
use crate::convert::rounding::least_gap;
use crate::{Curve, Result, memory};

impl Curve {
    /// This curve, or a `range` of it, as a plain B-spline with the same parameters.
    ///
    /// The result is exact, weights included, where the options allow it. Otherwise it has no
    /// weights, is within the tolerance at equal parameters, keeps the corners, and matches the
    /// ends through order 2 or its degree.
    ///
    /// A tolerance out of reach is an error of kind `Tolerance`, which names one that is not.
    ///
    /// ```
    /// use proxcurve::{BsplineOptions, Curve};
    ///
    /// let mut curve = Curve::new(&[0.0, 0.0, 10.0, 20.0, 20.0, 0.0, 30.0, 10.0], 2)?;
    /// curve.set_gamma(0.2)?;
    /// let mut options = BsplineOptions::default();
    /// options.tolerance = Some(1e-4);
    /// options.max_degree = Some(5);
    /// let exported = curve.to_bspline(None, &options)?;
    /// assert!(exported.bspline.is_plain() && exported.deviation <= 1e-4);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn to_bspline(
        &self,
        range: Option<(f64, f64)>,
        options: &BsplineOptions,
    ) -> Result<Exported<Curve>> {
        options.check()?;
        let (net, dimension) = (self.to_net()?, self.dimension());
        let extent = extent(&net.basis, range, options.keep_periodic)?;
        let keep = kept_parameters(&net.basis, extent, &options.keep)?;
        let exact = match net.weights {
            Some(_) if options.no_weights => None,
            _ => exact(&net, extent, options.exact_limits())?,
        };
        let Exported { bspline, deviation } =
            at_tolerance(&net.points, dimension, 1.0, options, |tolerance, limits| match &exact {
                Some(exact) if exact.deviation <= tolerance => {
                    Ok(Exported { bspline: exact.bspline.try_clone()?, ..*exact })
                }
                _ => approximate(&net, extent, &keep, tolerance, limits),
            })?;
        let Net { mut basis, mut points, weights, .. } = bspline;
        if deviation > 0.0 && !extent.is_closed {
            // They are off by rounding only, but a kernel joins edges that share an end to the bit.
            let last = points.len() - dimension;
            points[..dimension].copy_from_slice(&self.point(extent.range.0)?[..dimension]);
            points[last..].copy_from_slice(&self.point(extent.range.1)?[..dimension]);
        }
        basis.set_weights(weights.as_deref())?;
        Ok(Exported { bspline: Curve::from_basis(basis, points, dimension)?, deviation })
    }

    fn to_net(&self) -> Result<Net> {
        let mut basis = self.as_basis().clone();
        let weights = basis.is_rational().then(|| self.weights()).transpose()?;
        basis.set_weights(None)?;
        Ok(Net {
            basis,
            points: memory::copied(self.points())?,
            weights,
            dimension: self.dimension(),
        })
    }
}

/// A range of one whole period can stay periodic; the result is then on the curve's own domain.
fn extent(basis: &Basis, range: Option<(f64, f64)>, keep_periodic: bool) -> Result<Extent> {
    let whole = Extent::whole(basis, keep_periodic);
    let Some(range) = range else { return Ok(whole) };
    let (start, end) = basis.resolve_range(range)?;
    if start == end {
        fail!(Argument, "range is [{:?}, {:?}], which is empty", range.0, range.1);
    }
    let is_period = end - start >= whole.range.1 - whole.range.0 - least_gap((start, end));
    Ok(if whole.is_closed && is_period {
        whole
    } else {
        Extent { range: (start, end), is_closed: false }
    })
}

/// The parameters to keep, rising, each moved by whole periods into the extent if need be.
fn kept_parameters(basis: &Basis, extent: Extent, keep: &[f64]) -> Result<Vec<f64>> {
    basis.check_parameters("keep", keep)?;
    let ((start, end), domain) = (extent.range, basis.domain());
    let mut kept = memory::with_capacity(keep.len())?;
    for (index, &given) in keep.iter().enumerate() {
        let slack = least_gap(extent.range);
        let t = match given {
            t if !basis.is_periodic() => basis.resolve(t)?,
            t if (start..=end).contains(&t) => t,
            t => start - slack + (t - start + slack).rem_euclid(domain.1 - domain.0),
        };
        if t < start - slack || t > end + slack {
            fail!(Argument at index, "keep[{index}] is {given:?}, outside the range [{start:?}, {end:?}]");
        }
        kept.push(t.clamp(start, end));
    }
    kept.sort_unstable_by(f64::total_cmp);
    Ok(kept)
}
