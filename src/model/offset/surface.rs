//! The offset of a surface.

use super::check_distance;
use crate::basis::{Basis, Side};
use crate::convert::patches::divisions;
use crate::convert::seams::closed_directions;
use crate::fit::refit::{Sheet, followed_surface};
use crate::model::job::Job;
use crate::model::options::ToolOptions;
use crate::spatial::angle;
use crate::spline::bezier::blend;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Exported, Result, Surface, host, memory};

/// The curvature is looked at on about this many lines in each direction, and at least this many in each cell.
const LINES: (usize, usize) = (64, 3);
/// The tightest of those places are climbed from, with steps that are halved this often.
const CLIMBS: (usize, u32) = (12, 12);
/// As a local length, a degree of 5 is lighter than one of 3 below about this tolerance.
const FINE: f64 = 3e-4;

impl Surface {
    /// The surface at `distance` along the normal, as a plain B-spline with the same parameters and trim.
    ///
    /// # Errors
    ///
    /// `Degenerate` if the face has a crease, or is hollow on that side with a radius below the distance,
    /// or faces itself across less than twice the distance.
    pub fn offset(&self, distance: f64, options: &ToolOptions) -> Result<Exported<Surface>> {
        host::search(options.progress, || {
            check_distance(distance)?;
            let mut bounds = self.bounds()?;
            (bounds.min, bounds.max) =
                (bounds.min.map(|x| x - distance.abs()), bounds.max.map(|x| x + distance.abs()));
            let job = Job::new([bounds], (self.points().len() / 3, 3), options)?;
            let local = self.placed(job.placement)?;
            let offset =
                Offset { surface: &local, distance: distance / job.placement.scale, job: &job };
            let domain = self.domain();
            let cells = divisions(&local)?;
            let fractions = |axis: usize, all: &[f64]| {
                memory::collected(
                    all.iter().map(|t| (t - domain[axis].0) / (domain[axis].1 - domain[axis].0)),
                )
            };
            let lines = for_both(|axis| fractions(axis, &cells[axis]))?;
            // The normal has a derivative less than the surface.
            let joints = for_both(|axis| {
                let continuity =
                    self.continuity()[axis].map_or(usize::MAX, |own| own.saturating_sub(1));
                Ok((fractions(axis, &local.bases()[axis].breaks(usize::MAX)?)?, continuity))
            })?;
            let stations = for_both(|axis| {
                let parts = LINES.0.div_ceil(lines[axis].len() - 1).max(LINES.1);
                let inner = lines[axis].windows(2).flat_map(|ends| {
                    (0..parts).map(move |k| blend(ends[0], ends[1], k as f64 / parts as f64))
                });
                memory::collected(inner.chain([1.0]))
            })?;
            let closed = closed_directions(&local)?;
            offset.check_creases(&stations, closed)?;
            offset.check_radius(&stations)?;
            offset.check_gaps(&stations)?;

            let at = |fraction: [f64; 2]| offset.at(fraction);
            let sheet = Sheet { at: &at, lines, joints, closed };
            let degree = if job.tolerance < FINE { options.fitted_degree().min(5) } else { 3 };
            let degrees = for_both(|axis| {
                Ok(if !closed[axis] && offset.is_straight(axis, &stations)? { 1 } else { degree })
            })?;
            let found = followed_surface(&sheet, degrees, job.tolerance, &job.monitor)?;
            let found = found.ok_or_else(|| job.out_of_reach(local.control(0, 0)))?;

            let bases = for_both(|axis| {
                let (own, (start, end)) = (&found.bspline.bases()[axis], domain[axis]);
                let knots = memory::collected(
                    own.knots()?.into_iter().map(|knot| blend(start, end, knot)),
                )?;
                (if closed[axis] { Basis::periodic } else { Basis::bspline })(
                    own.count(),
                    own.degree(),
                    Some(&knots),
                )
            })?;
            let bspline =
                Surface::from_bases(bases, job.placement.all_to_world(found.bspline.points(), 3)?)?;
            Ok(Exported {
                bspline: bspline.trimmed_like(self),
                deviation: job.finish(found.deviation)?,
            })
        })
    }
}

/// In local coordinates. Places are fractions of the domain.
struct Offset<'a> {
    surface: &'a Surface,
    distance: f64,
    job: &'a Job<'a>,
}

impl Offset<'_> {
    fn uv(&self, fraction: [f64; 2]) -> [f64; 2] {
        let domain = self.surface.domain();
        [0, 1].map(|axis| blend(domain[axis].0, domain[axis].1, fraction[axis]))
    }

    /// The point, and whether it is on the face.
    fn at(&self, fraction: [f64; 2]) -> Result<(Vec3, bool)> {
        let [u, v] = self.uv(fraction);
        let [point, su, sv] = self.surface.jet([u, v], [Side::Right; 2])?;
        // The frame takes far longer, and is needed only where the surface is singular.
        let cross = (su / su.amax()).cross(&(sv / sv.amax()));
        let is_regular = cross.norm() > 1e-6 && (1e-6..1e6).contains(&(su.amax() / sv.amax()));
        let normal =
            if is_regular { cross.normalize() } else { self.surface.frame(u, v)?.normal.into() };
        Ok((point + normal * self.distance, self.surface.contains(u, v)?))
    }

    fn check_creases(&self, stations: &[Vec<f64>; 2], closed: [bool; 2]) -> Result<()> {
        for axis in 0..2 {
            let breaks = self.surface.bases()[axis].breaks(1)?;
            let (first, last) = (breaks[0], breaks[breaks.len() - 1]);
            let inner = breaks[1..breaks.len() - 1].iter().map(|&t| [t, t]);
            for sides in inner.chain(closed[axis].then_some([last, first])) {
                self.job.monitor.work(2000 * stations[1 - axis].len())?;
                for ends in stations[1 - axis].windows(2) {
                    let normal = |t: f64, side: Side| -> Result<Vec3> {
                        let (mut uv, mut sides) =
                            (self.uv([ends[0].midpoint(ends[1]); 2]), [Side::Right; 2]);
                        (uv[axis], sides[axis]) = (t, side);
                        let [_, su, sv] = self.surface.jet(uv, sides)?;
                        Ok((su / su.amax()).cross(&(sv / sv.amax())))
                    };
                    let kink = angle(normal(sides[0], Side::Left)?, normal(sides[1], Side::Right)?);
                    if kink * self.distance.abs() > self.job.tolerance {
                        let (name, t, degrees) = (["u", "v"][axis], sides[1], kink.to_degrees());
                        fail!(
                            Degenerate,
                            "the surface has a crease of {degrees:.1} degrees at {name} = {t:?}, where its offset would come apart"
                        );
                    }
                }
            }
        }
        Ok(())
    }

    /// The distance over the least radius on that side; 0 off the face.
    fn tightness(&self, fraction: [f64; 2]) -> Result<f64> {
        self.job.monitor.work(2000)?;
        let [u, v] = self.uv(fraction);
        if !self.surface.contains(u, v)? {
            return Ok(0.0);
        }
        let frame = self.surface.frame(u, v)?;
        Ok((self.distance * frame.max_curvature).max(self.distance * frame.min_curvature))
    }

    fn check_radius(&self, [along_u, along_v]: &[Vec<f64>; 2]) -> Result<()> {
        let places = (0..along_u.len()).flat_map(|i| (0..along_v.len()).map(move |j| (i, j)));
        let mut all = memory::try_collected(
            places.map(|(i, j)| Ok((self.tightness([along_u[i], along_v[j]])?, i, j))),
        )?;
        all.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut worst = (0.0, [0.0; 2]);
        for &(tightness, i, j) in all.iter().take(CLIMBS.0) {
            let mut best = (tightness, [along_u[i], along_v[j]]);
            let widths = [(along_u, i), (along_v, j)]
                .map(|(all, k)| all[(k + 1).min(all.len() - 1)] - all[k.max(1) - 1]);
            for (halvings, axis, sign) in
                (1..=CLIMBS.1).flat_map(|k| [(k, 0, 1.0), (k, 0, -1.0), (k, 1, 1.0), (k, 1, -1.0)])
            {
                let mut place = best.1;
                place[axis] =
                    (place[axis] + sign * widths[axis] / f64::from(2 << halvings)).clamp(0.0, 1.0);
                best = Some((self.tightness(place)?, place))
                    .filter(|own| own.0 > best.0)
                    .unwrap_or(best);
            }
            worst = if best.0 > worst.0 { best } else { worst };
        }
        if worst.0 >= 1.0 {
            let (distance, [u, v]) = (self.distance * self.job.placement.scale, self.uv(worst.1));
            fail!(
                Degenerate,
                "distance is {distance:?}, past the least radius on that side, which is {:.4e} at (u, v) = ({u:.4}, {v:.4})",
                distance.abs() / worst.0
            );
        }
        Ok(())
    }

    /// The offsets of two parts that face each other must not pass through each other.
    fn check_gaps(&self, stations: &[Vec<f64>; 2]) -> Result<()> {
        let [along_u, along_v] =
            stations.each_ref().map(|all| all.iter().step_by(all.len().div_ceil(LINES.0 / 2)));
        for fraction in along_u.flat_map(|&u| along_v.clone().map(move |&v| [u, v])) {
            let (point, true) = self.at(fraction)? else { continue };
            let foot = self.surface.closest_watched(point, &self.job.monitor)?;
            if foot.distance < self.distance.abs() - self.job.tolerance {
                let ([u, v], [a, b]) = (self.uv(fraction), foot.parameter);
                let other = self.surface.frame(a, b)?;
                let height = (point - Vec3::from(other.point)).dot(&Vec3::from(other.normal));
                if height * self.distance.signum() > 0.99 * foot.distance {
                    let distance = self.distance * self.job.placement.scale;
                    fail!(
                        Degenerate,
                        "distance is {distance:?}, at which the offset from (u, v) = ({u:.4}, {v:.4}) runs into that from ({a:.4}, {b:.4})"
                    );
                }
            }
        }
        Ok(())
    }

    /// Whether the offset is linear in the parameter of `axis`.
    fn is_straight(&self, axis: usize, stations: &[Vec<f64>; 2]) -> Result<bool> {
        for &across in &stations[1 - axis] {
            let point = |t: f64| {
                self.at(if axis == 0 { [t, across] } else { [across, t] }).map(|own| own.0)
            };
            let ends = [point(0.0)?, point(1.0)?];
            self.job.monitor.work(1000 * stations[axis].len())?;
            for &t in &stations[axis] {
                if (point(t)? - ends[0].lerp(&ends[1], t)).norm() > 0.2 * self.job.tolerance {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
