//! Any curve, or a chain of curves, as a light one.

use std::borrow::Borrow;

use super::assemble::{lightest, line};
use super::job::Job;
use super::kinks::{Jump, first_bounds, with_kinks};
use super::options::{Curves, ToolOptions};
use super::pieces::{Piece, closes, merged};
use super::source::{Source, parts, stretch};
use crate::construct::path::Path;
use crate::fit::refit::{Stretch, followed};
use crate::vector::{Vec3, length};
use crate::{Base, Bounds, Curve, MAX_POINTS, Result, check, host, memory};

/// The widest gap between two curves of a chain, as a fraction of the tolerance.
const WIDEST_GAP: f64 = 0.5;
/// A source is looked at this often to find its size.
const GLANCES: usize = 8;

impl Curve {
    /// A `chain` of curves that meet end to end, each in either direction, as one light B-spline. It keeps the
    /// corners, the ends and the tangents there, but not the parameters. A closed shape without a corner gives a
    /// periodic curve.
    ///
    /// ```
    /// use proxcurve::{Curve, ToolOptions};
    ///
    /// let mut curve = Curve::new(&[0.0, 0.0, 10.0, 20.0, 20.0, 0.0, 30.0, 10.0], 2)?;
    /// curve.set_gamma(0.2)?;
    /// let mut options = ToolOptions::default();
    /// options.tolerance = Some(1e-3);
    /// let light = Curve::refit(&[curve], &options)?;
    /// assert!(light.curves[0].is_plain() && light.deviation <= 1e-3);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn refit(chain: &[impl Borrow<Curve>], options: &ToolOptions) -> Result<Curves> {
        host::search(options.progress, || {
            let chain: Vec<&Curve> = memory::collected(chain.iter().map(Borrow::borrow))?;
            let Some(dimension) = chain.first().map(|curve| curve.dimension()) else {
                fail!(Argument, "there is no curve to refit");
            };
            if let Some(i) = chain.iter().position(|curve| curve.dimension() != dimension) {
                fail!(Argument at i, "curves[{i}] and curves[0] differ in dimension");
            }
            let count = chain.iter().map(|curve| curve.point_count()).sum();
            check::count("the number of control points", count)?;
            let bounds = memory::try_collected(chain.iter().map(|curve| curve.bounds(None)))?;
            let job = Job::new(bounds, (count, dimension), options)?;
            let (chain, gap) = in_one_direction(&chain, &job)?;
            let mut stretches = Vec::new();
            for curve in &chain {
                for part in parts(&job.local(curve)?, &job)? {
                    memory::push(&mut stretches, part.stretch)?;
                }
            }
            let outer = [ends(&chain[0])?[0], ends(&chain[chain.len() - 1])?[1]];
            let fitted = refitted(stretches, outer, &job)?;
            let is_exact =
                |curve: &Curve| curve.is_plain() && curve.degree() <= options.fitted_degree();
            if options.proximity || !chain.iter().all(is_exact) {
                return Ok(fitted);
            }
            // What was light already stays as it is.
            let whole = match &chain[..] {
                [only] => only.try_clone()?,
                _ => {
                    let mut path = Path::default();
                    chain.iter().try_for_each(|curve| path.curve(curve))?;
                    path.into_curve(dimension)?
                }
            };
            let is_lighter = whole.point_count() <= fitted.curves[0].point_count();
            Ok(if is_lighter { Curves { curves: vec![whole], deviation: gap } } else { fitted })
        })
    }

    /// What [`refit`](Self::refit) makes of a curve that is known only by its points.
    pub fn approximate(source: &dyn Source, options: &ToolOptions) -> Result<Curves> {
        host::search(options.progress, || {
            let (dimension, breaks) = (source.dimension(), source.breaks());
            check::dimension(dimension)?;
            check::count("break_count", breaks.len())?;
            check::finite("breaks", breaks)?;
            if breaks.len() < 2 || !(breaks[breaks.len() - 1] - breaks[0]).is_normal() {
                fail!(
                    Argument,
                    "breaks needs a first and a last parameter that differ by a normal number"
                );
            } else if let Some(i) = (1..breaks.len()).find(|&i| breaks[i] <= breaks[i - 1]) {
                fail!(Argument at i, "breaks[{i}] is {:?}, which is not above the one before", breaks[i]);
            }
            let point = |t: f64| -> Result<Vec3> {
                let mut point = source
                    .point(t)
                    .map_err(|cause| error!(Argument, "the source fails at t = {t:?}: {cause}"))?;
                point[dimension..].fill(0.0);
                if check::point("", 0, &point).is_err() {
                    fail!(
                        Argument,
                        "the source gives {:?} at t = {t:?}, which is no usable point",
                        &point[..dimension]
                    );
                }
                Ok(point.into())
            };
            let first = first_bounds(breaks)?;
            let glances = (MAX_POINTS / first.len()).clamp(1, GLANCES);
            let seen = first.windows(2).flat_map(|ends| {
                (0..=glances).map(|k| {
                    (ends[0] + (ends[1] - ends[0]) * (k as f64 / glances as f64)).min(ends[1])
                })
            });
            let seen = memory::try_collected(
                seen.map(|t| point(t).map(|own| Bounds { min: own.into(), max: own.into() })),
            )?;
            let job = Job::new(seen, (breaks.len(), dimension), options)?;
            let (local, mut stretches) =
                (|t: f64| point(t).map(|own| job.to_local(own)), Vec::new());
            let corners = with_kinks(local, breaks, &job)?.map_err(|Jump { sides, length }| {
                let (length, t) = (length * job.placement.scale, sides[0] as f32);
                error!(Degenerate, "the curve jumps by {length:.3e} at t = {t:?}")
            })?;
            for ends in corners.windows(2) {
                // A bound beside an end would leave a sliver, along which no tangent can be told.
                let room = 1e-3 * (ends[1] - ends[0]);
                let inner = &first[first.partition_point(|&t| t < ends[0] + room)
                    ..first.partition_point(|&t| t < ends[1] - room)];
                let bounds = [&ends[..1], inner, &ends[1..]].concat();
                stretch(local, &bounds, &job)?
                    .map_or(Ok(()), |own| memory::push(&mut stretches, own))?;
            }
            refitted(stretches, [point(breaks[0])?, point(breaks[breaks.len() - 1])?], &job)
        })
    }
}

pub(super) fn ends(curve: &Curve) -> Result<[Vec3; 2]> {
    Ok([curve.point(curve.domain().0)?.into(), curve.point(curve.domain().1)?.into()])
}

/// Puts the ends of open curves where they were, to the bit, since a kernel joins edges by that.
pub(super) fn restore_ends(curves: &mut [Curve], [start, end]: [Vec3; 2]) -> Result<()> {
    let Some(first) = curves.first_mut().filter(|curve| curve.base() != Base::Periodic) else {
        return Ok(());
    };
    let dimension = first.dimension();
    first.set_points(0, &start.as_slice()[..dimension])?;
    curves.last_mut().map_or(Ok(()), |last| {
        last.set_points(last.point_count() - 1, &end.as_slice()[..dimension])
    })
}

/// Copies that each start where the last ends, and the widest gap.
fn in_one_direction(chain: &[&Curve], job: &Job) -> Result<(Vec<Curve>, f64)> {
    let mut copies = memory::try_collected(chain.iter().map(|curve| curve.try_clone()))?;
    let (allowed, mut widest) = (WIDEST_GAP * job.tolerance * job.placement.scale, 0.0_f64);
    for i in 1..chain.len() {
        let (before, own) = (ends(&copies[i - 1])?, ends(&copies[i])?);
        // Only the first curve may yet be turned to meet the next.
        let ways = [(1, 0), (1, 1), (0, 0), (0, 1)].into_iter().take(if i == 1 { 4 } else { 2 });
        let gaps = ways.map(|(from, to)| (length(before[from] - own[to]), from, to));
        let Some((gap, from, to)) = gaps.clone().find(|way| way.0 <= allowed) else {
            let gap = gaps.map(|way| way.0).fold(f64::MAX, f64::min);
            fail!(Degenerate at i, "curves[{i}] is {gap:.3e} from the end of curves[{}], which is over half the tolerance", i - 1);
        };
        for (k, is_backwards) in [(i - 1, from == 0), (i, to == 1)] {
            if is_backwards {
                copies[k].reverse()?;
            }
        }
        widest = widest.max(gap);
    }
    Ok((copies, widest))
}

/// In the caller's coordinates, in which the shape has these `outer` ends.
fn refitted(stretches: Vec<Stretch>, outer: [Vec3; 2], job: &Job) -> Result<Curves> {
    let Some((first, last)) = stretches.first().zip(stretches.last()) else {
        fail!(Degenerate, "the curve is one point");
    };
    let closed = closes(first, last, job);
    let mut pieces = merged(stretches.into_iter().map(Piece::Free), closed, job)?;
    let mut found = Curves::default();
    if job.options.proximity {
        for piece in &mut pieces {
            let Piece::Free(stretch) = piece else { continue };
            stretch.closed = false;
            let own = line(stretch, true, job)?
                .map_or_else(|| followed(stretch, None, job.requirements()), |own| Ok(Some(own)))?;
            let own = own.ok_or_else(|| job.out_of_reach(stretch.ends[0]))?;
            found.deviation = found.deviation.max(own.deviation);
            memory::push(&mut found.curves, own.bspline)?;
        }
    } else {
        let own = lightest(&pieces, job)?;
        found = Curves { curves: vec![own.bspline], deviation: own.deviation };
    }
    let mut found = job.finish_all(&found)?;
    if !closed {
        restore_ends(&mut found.curves, outer)?;
    }
    Ok(found)
}
