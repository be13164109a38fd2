//! The projection of a curve on a surface: the closest point of that to each of its own.

use super::job::{Job, moved};
use super::kinks::{Jump, first_bounds, with_kinks};
use super::options::ToolOptions;
use super::source::series;
use crate::basis::Side;
use crate::convert::export::spline_near;
use crate::convert::function::halve;
use crate::convert::seams::closed_directions;
use crate::spatial::interval;
use crate::vector::Vec3;
use crate::{Base, Curve, Result, Surface, host, memory};

/// As fractions of the surface's domain: the longest step from foot to foot, and one that is no jump.
const STEPS: (f64, f64) = (1.0 / 16.0, 1e-7);
/// A step is smooth if its middle foot is within this fraction of it from halfway.
const EVEN: f64 = 0.05;
/// The fraction of the curve's domain to which a jump is located.
const FINEST: f64 = 1e-11;
/// There may be this many feet, and so many for each that the curve's own shape asks for.
const MOST_FEET: (usize, usize) = (4000, 200);
/// They may take this many multiply-adds, and so many for each control point of the curve.
const MOST_WORK: (u64, u64) = (4_000_000_000, 200_000_000);

/// What [`Curve::project`] finds: a pair of curves for each stretch that has a projection, in their order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Projection {
    /// Plain B-splines in space, with the parameters of the given curve.
    pub curves: Vec<Curve>,
    /// The same in (u, v), on the same knots. Across a periodic seam they run on beyond the domain.
    pub in_domain: Vec<Curve>,
    /// The largest distance from the true projection to a curve in space, to the surface's points along one in
    /// (u, v), and between those two, all at equal parameters.
    pub deviation: f64,
}

#[derive(Clone, Copy)]
struct Foot {
    t: f64,
    /// In fractions of the domain, as the third coordinate is 0.
    uv: Vec3,
    point: Vec3,
    /// The lengths of the tangents, by those fractions.
    speeds: [f64; 2],
    /// Whether it is not pressed against an edge.
    is_on: bool,
}

/// In local coordinates, and without the trim.
struct Projector<'a> {
    curve: Curve,
    surface: Surface,
    closed: [bool; 2],
    job: &'a Job<'a>,
}

impl Curve {
    /// Projects the curve on a face along the normals of that. It is cut where it leaves the face, where its
    /// closest point jumps, and at the seam of a closed surface that is not periodic.
    pub fn project(&self, surface: &Surface, options: &ToolOptions) -> Result<Projection> {
        host::search(options.progress, || {
            if self.dimension() < 2 {
                fail!(Unsupported, "a curve with one coordinate has no shape to work on");
            }
            let job = Job::new([surface.bounds()?], (self.point_count(), 3), options)?;
            let mut whole = surface.placed(job.placement)?;
            whole.replace_trim(Vec::new());
            let closed = closed_directions(&whole)?;
            let projector =
                Projector { curve: job.local(self)?, surface: whole, closed, job: &job };
            let mut found = Projection::default();
            for feet in projector.trails()? {
                // A jump that is far shorter than the steps of a trail shows only now.
                let mut ranges = vec![(feet[0].t, feet[feet.len() - 1].t)];
                while let Some((start, end)) = ranges.pop() {
                    let (pair, deviation) = match projector.fitted(&feet, (start, end))? {
                        Ok(fitted) => fitted,
                        Err(Jump { sides: [before, after], .. }) => {
                            let parts = [(after, end), (start, before)].into_iter();
                            ranges.extend(
                                parts.filter(|own| own.1 - own.0 > 100.0 * (after - before)),
                            );
                            continue;
                        }
                    };
                    found.deviation = found.deviation.max(deviation);
                    for range in on_face(&pair[1], surface, &job)? {
                        memory::push(&mut found.curves, job.world(&pair[0].clamped_part(range)?)?)?;
                        memory::push(&mut found.in_domain, pair[1].clamped_part(range)?)?;
                    }
                }
            }
            Ok(Projection { deviation: job.finish(found.deviation)?, ..found })
        })
    }
}

impl Projector<'_> {
    /// The foot at `t`, on the lap and on the side of a seam that is nearest to `near`.
    fn foot(&self, t: f64, near: Option<Vec3>) -> Result<Foot> {
        let (from, domain) = (self.curve.point(t)?, self.surface.domain());
        let at = self.surface.closest_watched(from.into(), &self.job.monitor)?.parameter;
        if self.job.monitor.spent() > MOST_WORK.0 + MOST_WORK.1 * self.curve.point_count() as u64 {
            fail!(
                Limit,
                "the projection takes too long near t = {:?}, where the closest point is hard to tell",
                t as f32
            );
        }
        let [point, su, sv] = self.surface.jet(at, [Side::Right; 2])?;
        let (mut uv, mut speeds, mut is_on) = (Vec3::zeros(), [0.0; 2], true);
        for (axis, tangent) in [su, sv].into_iter().enumerate() {
            let (start, end) = domain[axis];
            (uv[axis], speeds[axis]) =
                ((at[axis] - start) / (end - start), tangent.norm() * (end - start));
            let is_on_edge = uv[axis].min(1.0 - uv[axis]) < 1e-10;
            if let Some(near) = near.filter(|_| self.closed[axis]) {
                let laps = (near[axis] - uv[axis]).round();
                uv[axis] +=
                    laps * f64::from(is_on_edge || self.surface.base()[axis] == Base::Periodic);
            } else if is_on_edge && !self.closed[axis] {
                is_on &= (Vec3::from(from) - point).dot(&tangent).abs()
                    <= 0.01 * self.job.goal() * tangent.norm();
            }
        }
        Ok(Foot { t, uv, point, speeds, is_on })
    }

    /// The feet along each stretch on which they move without a jump.
    fn trails(&self) -> Result<Vec<Vec<Foot>>> {
        let ((start, end), size) = (self.curve.domain(), self.curve.proxy()?.placement().size);
        let polyline = self.curve.tessellate(None, 1e-3 * size.max(1e-3), None)?;
        let first = first_bounds(polyline.parameters())?;
        let (mut trails, mut last) = (vec![Vec::new()], self.foot(start, None)?);
        let mut left = MOST_FEET.0 + MOST_FEET.1 * first.len();
        for ends in first.windows(2) {
            halve((ends[0], ends[1]), |from, to| {
                let Some(rest) = left.checked_sub(1) else {
                    fail!(
                        Degenerate,
                        "the closest point keeps jumping near t = {:?}, as it does along an axis of the surface",
                        from as f32
                    );
                };
                let middle = self.foot(from.midpoint(to), Some(last.uv))?;
                let (next, is_short) = (
                    self.foot(to, Some(middle.uv))?,
                    to - from <= (FINEST * (end - start)).max(1e-14 * to.abs()),
                );
                let (step, all) = ((next.uv - last.uv).amax(), [last, middle, next]);
                let is_even =
                    (middle.uv - (last.uv + next.uv) / 2.0).amax() <= EVEN * step + STEPS.1;
                let is_on = all.iter().all(|foot| foot.is_on)
                    && step <= STEPS.0
                    && (is_even || (is_short && step < 100.0 * STEPS.1));
                left = rest;
                if !(is_on || is_short || (step <= STEPS.0 && all.iter().all(|foot| !foot.is_on))) {
                    return Ok(false);
                }
                let count = trails.len();
                match &mut trails[count - 1] {
                    trail if is_on && trail.is_empty() => trail.extend(all),
                    trail if is_on => {
                        [middle, next].into_iter().try_for_each(|foot| memory::push(trail, foot))?
                    }
                    trail if !trail.is_empty() => memory::push(&mut trails, Vec::new())?,
                    _ => {}
                }
                last = if is_on { next } else { self.foot(to, None)? };
                Ok(true)
            })?;
        }
        trails.retain(|feet| {
            feet.iter().any(|foot| (foot.point - feet[0].point).norm() > self.job.tolerance)
        });
        Ok(trails)
    }

    /// The curve in space and that in (u, v) along a part of a trail, and their deviation.
    fn fitted(
        &self,
        feet: &[Foot],
        (start, end): (f64, f64),
    ) -> Result<std::result::Result<([Curve; 2], f64), Jump>> {
        let (job, domain) = (self.job, self.surface.domain());
        let places = memory::collected(feet.iter().map(|foot| foot.t))?;
        // A step in (u, v) at these scales is longer than the step on the surface.
        let scales =
            [0, 1].map(|axis| 1.5 * feet.iter().map(|foot| foot.speeds[axis]).fold(1e-9, f64::max));
        let both = |t: f64| {
            let foot = self.foot(t, Some(feet[interval(&places, t)].uv))?;
            Ok([foot.point, Vec3::new(foot.uv.x * scales[0], foot.uv.y * scales[1], 0.0)])
        };
        let inner = self.curve.breaks(1)?.into_iter().filter(|&t| start < t && t < end);
        let breaks = memory::collected([start].into_iter().chain(inner).chain([end]))?;
        let corners = match with_kinks(|t| both(t).map(|own| own[1]), &breaks, job)? {
            Ok(corners) => corners,
            Err(jump) => return Ok(Err(jump)),
        };
        let series = series(both, &first_bounds(&corners)?, job)?;
        // The two may be off to opposite sides.
        let found =
            spline_near(series, &corners, job.tolerance / 2.0, job.options.fitted_degree())?;
        let in_domain = |scaled: Vec3| {
            let own = |axis: usize| {
                let (fraction, (start, end)) = (scaled[axis] / scales[axis], domain[axis]);
                // Rounding must not take an end out of the domain.
                let is_edge = (fraction - fraction.round()).abs() < 1e-12;
                crate::spline::bezier::blend(
                    start,
                    end,
                    if is_edge { fraction.round() } else { fraction },
                )
            };
            Vec3::new(own(0), own(1), 0.0)
        };
        let pair = [found.bspline[0].try_clone()?, moved(&found.bspline[1], 2, in_domain)?];
        Ok(Ok((pair, 2.0 * found.deviation)))
    }
}

/// The ranges over which a curve in (u, v) is on the face.
fn on_face(curve: &Curve, face: &Surface, job: &Job) -> Result<Vec<(f64, f64)>> {
    let ((start, end), bounds, domain) = (curve.domain(), curve.bounds(None)?, face.domain());
    if face.trim().is_empty() {
        return Ok(vec![(start, end)]);
    }
    let periods = [0, 1].map(|axis| {
        (domain[axis].1 - domain[axis].0) * f64::from(face.base()[axis] == Base::Periodic)
    });
    let laps = |axis: usize| {
        let lap = |x: f64| {
            if periods[axis] > 0.0 {
                ((x - domain[axis].0) / periods[axis]).floor() as i32
            } else {
                0
            }
        };
        lap(bounds.min[axis])..=lap(bounds.max[axis])
    };
    let mut cuts = vec![start, end];
    for (i, j) in laps(0).flat_map(|i| laps(1).map(move |j| (i, j))) {
        let by = Vec3::new(f64::from(i) * periods[0], f64::from(j) * periods[1], 0.0);
        let shifted = moved(curve, 2, |point| point - by)?;
        for border in face.trim() {
            job.monitor.work(100_000)?;
            let hits = shifted.intersect(border, None)?;
            hits.iter()
                .flat_map(|hit| [hit.t, hit.t_end])
                .try_for_each(|t| memory::push(&mut cuts, t))?;
        }
    }
    cuts.sort_unstable_by(f64::total_cmp);
    let mut ranges: Vec<(f64, f64)> = Vec::new();
    let gap = 1e-9 * (end - start);
    for ends in cuts.windows(2).filter(|ends| ends[1] - ends[0] > gap) {
        let [u, v, _] = curve.point(ends[0].midpoint(ends[1]))?;
        match ranges.last_mut() {
            _ if !face.contains(u, v)? => {}
            Some(last) if ends[0] - last.1 <= 2.0 * gap => last.1 = ends[1],
            _ => memory::push(&mut ranges, (ends[0], ends[1]))?,
        }
    }
    Ok(ranges)
}
