//! Trimming and extending a curve of any kind.

use std::f64::consts::TAU;

use super::options::ToolOptions;
use crate::basis::Side;
use crate::construct::path::Path;
use crate::convert::rounding::least_gap;
use crate::spline::Spline;
use crate::vector::{Vec3, length};
use crate::{BsplineOptions, Curve, End, Exported, Result, host, memory};

/// How a curve goes on beyond an end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Continuation {
    /// Along its tangent.
    #[default]
    Straight,
    /// Round its circle of curvature.
    Arc,
}

impl Curve {
    /// The part from `start` to `end` as a B-spline with the same parameters: exact if the curve is a
    /// polynomial or a rational one, and otherwise within the tolerance.
    pub fn part(&self, start: f64, end: f64, options: &ToolOptions) -> Result<Exported<Curve>> {
        host::search(options.progress, || {
            options.check()?;
            let (tolerance, max_degree) = (options.tolerance, options.max_degree);
            let part = self.to_bspline(
                Some((start, end)),
                &BsplineOptions { tolerance, max_degree, ..BsplineOptions::default() },
            )?;
            host::report_error(part.deviation).map(|()| part)
        })
    }

    /// The curve as [`part`](Self::part) gives it, longer by `lengths` at its start and at its end. The old
    /// part keeps its parameters, and the speed has no jump.
    pub fn extend(
        &self,
        lengths: [f64; 2],
        how: Continuation,
        options: &ToolOptions,
    ) -> Result<Exported<Curve>> {
        if let Some(bad) = lengths.iter().find(|own| !(0.0..=crate::MAX_COORDINATE).contains(*own))
        {
            fail!(
                Argument,
                "a length is {bad:?}; it must be from 0 to {:e}",
                crate::MAX_COORDINATE
            );
        }
        let (start, end) = (self.parameter_at(End::Start)?, self.parameter_at(End::Finish)?);
        let (old, mut path) = (self.part(start, end, options)?, Path::default());
        path.pieces = self.beyond(End::Start, lengths[0], how)?;
        path.curve(&old.bspline)?;
        for piece in self.beyond(End::Finish, lengths[1], how)? {
            memory::push(&mut path.pieces, piece)?;
        }
        let too_long = |error: crate::Error| {
            if error.is_interruption() {
                error
            } else {
                error!(Degenerate, "the lengths are out of all proportion to the curve: {error}")
            }
        };
        let mut bspline = path.joined(self.dimension()).map_err(too_long)?;
        for (joint, own) in [(start, lengths[0]), (end, lengths[1])] {
            if own > 0.0 {
                bspline = without_joint(bspline, joint)?;
            }
        }
        Ok(Exported { bspline, ..old })
    }

    /// The pieces that go on from an `end`, in the order of their parameters.
    fn beyond(&self, end: End, reach: f64, how: Continuation) -> Result<Vec<Spline>> {
        if reach == 0.0 {
            return Ok(Vec::new());
        }
        let (t, mut path) = (self.parameter_at(end)?, Path::default());
        let (frame, (sign, side)) = (
            self.frame(t)?,
            if end == End::Start { (-1.0, Side::Right) } else { (1.0, Side::Left) },
        );
        let (point, tangent) = (Vec3::from(frame.point), Vec3::from(frame.tangent));
        let sweep = if how == Continuation::Arc { frame.curvature * reach } else { 0.0 };
        let ordered = |far: Vec3| if end == End::Start { [far, point] } else { [point, far] };
        if sweep.abs() > TAU {
            fail!(
                Degenerate,
                "an arc of length {reach:?} would go round more than once, as the radius at that end is {:.3e}",
                frame.curvature.abs().recip()
            );
        } else if sweep.abs() < 1e-9 {
            path.bezier(&ordered(point + tangent * (sign * reach)))?;
        } else {
            let radii = [-Vec3::from(frame.normal), tangent].map(|unit| unit / frame.curvature);
            let far = point + radii[1] * (sign * sweep).sin()
                - radii[0] * (2.0 * (sweep / 2.0).sin().powi(2));
            path.arc(ordered(far), radii, sweep * sign.min(0.0), sweep)?;
        }
        // Each piece starts and ends at the curve's speed, or where that stands still at its mean one.
        let (domain, count) = (self.domain(), path.pieces.len() as f64);
        let mean = self.length(None, None)? / (domain.1 - domain.0);
        let speed = Some(length(self.jet::<2>(t, side)?[1]))
            .filter(|&speed| speed > 1e-6 * mean)
            .unwrap_or(mean);
        let half = sweep.abs() / (2.0 * count);
        let width = reach / count * if half > 1e-9 { half.sin() / half } else { 1.0 } / speed;
        for (k, piece) in path.pieces.iter_mut().enumerate() {
            let first = k as f64 + count * sign.min(0.0);
            piece.knots.iter_mut().for_each(|knot| *knot = t + (first + *knot) * width);
        }
        if width <= least_gap(domain) {
            fail!(Degenerate, "a length of {reach:?} is lost in rounding on this curve");
        }
        Ok(path.pieces)
    }
}

/// With one knot less at a `joint`, if its control point there is the blend of those beside it.
fn without_joint(curve: Curve, joint: f64) -> Result<Curve> {
    let mut spline = curve.to_spline(None)?;
    let (k, stride) = (spline.knots.partition_point(|&knot| knot < joint), spline.stride);
    let Some(&after) = spline.knots.get(k + spline.degree).filter(|_| k > 1 && k < spline.count())
    else {
        return Ok(curve);
    };
    let fraction = (joint - spline.knots[k - 1]) / (after - spline.knots[k - 1]);
    let [a, b, c] = [k - 2, k - 1, k].map(|i| spline.coefficient(i));
    let largest = a.iter().chain(c).fold(0.0, |most: f64, x| most.max(x.abs()));
    if (0..stride).any(|i| (a[i] + fraction * (c[i] - a[i]) - b[i]).abs() > 1e-12 * largest) {
        return Ok(curve);
    }
    spline.coefficients.drain((k - 1) * stride..k * stride);
    spline.knots.remove(k);
    Curve::from_spline(spline, curve.dimension())
}
