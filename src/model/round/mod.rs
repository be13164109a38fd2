//! Rounding the corners of a path.
//!
//! The curve is a cubic whose knots are lengths along the path, and whose control points are the path's own
//! points at the Greville abscissae: Schoenberg's variation diminishing spline. So it cannot ripple, however
//! unequal the legs are. Each corner has a *width*, which `widths` estimates and which sets the `knots` round
//! it, and `spline` measures the result. A corner that has room to spare then spreads over it, and its γ pulls the
//! curve back.

mod knots;
mod path;
mod spline;
mod widths;

use self::path::Path;
use self::spline::{Quality, Spline};
use super::job::{Job, moved};
use super::options::ToolOptions;
use super::refit::restore_ends;
use crate::vector::{Vec3, corners, padded};
use crate::{Bounds, Curve, Result, check, host, memory};

/// The most rounds of narrowing or widening the corners that miss.
const MOST_ROUNDS: i32 = 40;
/// Each round changes them by this factor more than the last.
const HASTE: f64 = 1.03;
/// The fraction of a leg over which a corner may spread. Half would make a double knot.
const ROOM: f64 = 0.499;
/// What is aimed at stays this fraction clear of a limit.
const CLEARANCE: f64 = 1e-6;

/// What pulls a rounded path to its corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// A γ for each corner, which is rounded over up to half of its legs.
    #[default]
    EachCorner,
    /// One γ for them all, which the most demanding corner sets.
    Global,
    /// None: γ is 1, and each corner is rounded over no more than it needs. The curve is a plain B-spline,
    /// with straight legs.
    Light,
}

/// What [`Curve::round`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rounded {
    /// C2, on the domain 0 to 1.
    pub curve: Curve,
    /// A bound on the distance between it and the path, both ways.
    pub deviation: f64,
    /// Its least radius of curvature; `f64::MAX` if it is straight.
    pub min_radius: f64,
    /// The point of the path that is nearest to there.
    pub tightest: usize,
}

/// As local lengths.
#[derive(Clone, Copy)]
enum Goal {
    Distance(f64),
    Radius(f64),
}

impl Curve {
    /// Rounds the corners of a path of packed `points`, which is closed if the last repeats the first. With a
    /// tolerance alone, the curve is as smooth as that allows. With a `radius`, it is as close as that allows.
    ///
    /// ```
    /// use proxcurve::{Curve, Rounding, ToolOptions};
    ///
    /// let path = [0.0, 0.0, 10.0, 0.0, 10.0, 10.0];
    /// let rounded = Curve::round(&path, 2, Some(1.0), Rounding::EachCorner, &ToolOptions::default())?;
    /// assert!(rounded.min_radius >= 1.0 && rounded.curve.gamma() < 1.0);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Tolerance`, with the index of the corner, if its legs are too short for the radius, or if that takes
    /// it beyond the tolerance.
    pub fn round(
        points: &[f64],
        dimension: usize,
        radius: Option<f64>,
        rounding: Rounding,
        options: &ToolOptions,
    ) -> Result<Rounded> {
        host::search(options.progress, || {
            let count = check::points("points", points, dimension)?;
            radius.map_or(Ok(()), |radius| check::tolerance("radius", radius))?;
            if count < 2 {
                fail!(Degenerate, "a path needs 2 points, and there are {count}");
            }
            let (min, max) = corners(points, dimension);
            let job = Job::new(
                [Bounds { min: min.into(), max: max.into() }],
                (count, dimension),
                options,
            )?;
            let (path, scale) = (Path::new(points, dimension, &job)?, job.placement.scale);
            let lost = job.spent();
            let distance = options.tolerance.map(|own| (own / scale).min(1e3) - lost);
            let solve = |goal: Goal| Solution::new(&path, goal, rounding, distance, &job);
            let solution = match (radius, distance) {
                (None, None) => fail!(Argument, "rounding needs a tolerance, a radius or both"),
                (None, Some(distance)) => solve(Goal::Distance(distance))?,
                (Some(radius), _) => {
                    let local = (radius / scale).clamp(1e-9, 1e100);
                    let closest = solve(Goal::Radius(local))?;
                    let fault = closest.fault(&path, (radius, local), distance, scale);
                    match (fault, distance) {
                        (Ok(()), _) => closest,
                        // Among crowded corners, the other way to look for a curve may find one.
                        (Err(error), Some(own)) => Some(solve(Goal::Distance(own))?)
                            .filter(|other| {
                                other.fault(&path, (radius, local), distance, scale).is_ok()
                            })
                            .ok_or(error)?,
                        (Err(error), None) => return Err(error),
                    }
                }
            };
            let ((deviation, furthest), (curvature, tightest)) =
                (solution.furthest(), solution.tightest());
            if distance.is_some_and(|distance| deviation > distance) {
                return Err(job.out_of_reach(path.points[furthest]));
            }
            let mut curves =
                [moved(&solution.curve(&path)?, dimension, |point| job.to_world(point))?];
            restore_ends(
                &mut curves,
                [0, count - 1].map(|i| padded(&points[i * dimension..][..dimension])),
            )?;
            let [curve] = curves;
            let min_radius = (scale / curvature).min(f64::MAX);
            Ok(Rounded {
                curve,
                deviation: job.finish(deviation)?,
                min_radius,
                tightest: path.sources[tightest],
            })
        })
    }
}

struct Solution {
    knots: Vec<f64>,
    /// For each vertex.
    qualities: Vec<Quality>,
    /// The index of a knot on a corner, and its γ.
    gammas: Vec<(usize, f64)>,
    is_global: bool,
}

impl Solution {
    fn new(
        path: &Path,
        goal: Goal,
        rounding: Rounding,
        distance: Option<f64>,
        job: &Job,
    ) -> Result<Self> {
        if rounding == Rounding::Global {
            return Self::global(path, goal);
        }
        let (mut widths, mut round) = (widths::first(path, goal, job)?, 0);
        let mut solution = loop {
            let knots = knots::along(path, &widths, job)?;
            let qualities = Spline::new(path, &knots)?.measured(job)?;
            let mut has_changed = false;
            for (k, quality) in qualities.iter().enumerate() {
                let factor =
                    quality.excess(goal) * HASTE.powi(round * round.min(4)) * (1.0 + CLEARANCE);
                if quality.excess(goal) > 1.0 {
                    has_changed = true;
                    widths::change(path, (&mut widths, k), goal, factor.min(4.0));
                }
            }
            round += 1;
            host::report_error(f64::NAN)?;
            if !has_changed || round == MOST_ROUNDS {
                break Self { knots, qualities, gammas: Vec::new(), is_global: false };
            }
            if let Goal::Radius(_) = goal {
                widths::spread(path, &mut widths, None)?;
            }
        };
        if rounding == Rounding::EachCorner {
            solution.spread(path, goal, distance)?;
        }
        Ok(solution)
    }

    /// Every corner has all its room.
    fn global(path: &Path, goal: Goal) -> Result<Self> {
        let needed = path.corners().map(|k| path.corner(k).gamma(ROOM * path.shorter_leg(k), goal));
        let gamma = match goal {
            Goal::Distance(_) => needed.fold(1.0, f64::min),
            Goal::Radius(_) => needed.reduce(f64::max).unwrap_or(1.0),
        };
        let (mut knots, mut qualities) =
            (Vec::new(), memory::filled(Quality::default(), path.points.len())?);
        for (k, &length) in path.lengths.iter().enumerate() {
            let room = if path.is_end(k) { 0.0 } else { ROOM * path.shorter_leg(k) };
            if room > 0.0 {
                qualities[k] = path.corner(k).quality(room, gamma);
            }
            let own = [length - room, length, length + room];
            own.into_iter()
                .filter(|knot| (0.0..=path.length()).contains(knot))
                .try_for_each(|knot| memory::push(&mut knots, knot))?;
        }
        knots.dedup();
        Ok(Self { knots, qualities, gammas: vec![(0, gamma)], is_global: true })
    }

    /// Widens each corner that has its two knots to itself, and gives it the γ that meets the goal.
    fn spread(&mut self, path: &Path, goal: Goal, distance: Option<f64>) -> Result<()> {
        let (last, count) = (self.knots.len() - 1, path.points.len() - 1);
        let on =
            |k: usize| self.knots.binary_search_by(|knot| knot.total_cmp(&path.lengths[k])).ok();
        let indices = memory::collected((0..=count).map(on))?;
        for k in path.corners() {
            // The seam of a closed path is its last vertex too.
            let (before, late) = if k == 0 { (count - 1, count) } else { (k - 1, k) };
            let [Some(a), Some(b), Some(c), Some(d)] = [before, late, k, k + 1].map(|k| indices[k])
            else {
                continue;
            };
            let is_own = |from: usize, to: usize, other: usize| {
                to - from == 3 - usize::from(path.is_end(other))
            };
            if !is_own(a, b, before) || !is_own(c, d, k + 1) {
                continue;
            }
            let knots = &mut self.knots;
            let free = (knots[b] - knots[b - 2]).min(knots[c + 2] - knots[c]);
            let (room, corner) =
                ((ROOM * path.shorter_leg(k)).min(2.0 * ROOM * free), path.corner(k));
            let gamma = corner.gamma(room, goal);
            let quality = corner.quality(room, gamma);
            if gamma < 1.0 && distance.is_none_or(|distance| quality.distance <= distance) {
                (knots[b - 1], knots[c + 1]) = (knots[b] - room, knots[c] + room);
                (self.qualities[k], self.qualities[late]) = (quality, quality);
                memory::push(&mut self.gammas, (c % last, gamma))?;
            }
        }
        Ok(())
    }

    fn largest(&self, of: impl Fn(&Quality) -> f64) -> (f64, usize) {
        self.qualities.iter().map(of).zip(0..).fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a })
    }

    fn furthest(&self) -> (f64, usize) {
        self.largest(|quality| quality.distance)
    }

    fn tightest(&self) -> (f64, usize) {
        self.largest(|quality| quality.curvature)
    }

    /// Why it does not have the radius, which is given in both units, within the `distance`.
    fn fault(
        &self,
        path: &Path,
        (radius, local): (f64, f64),
        distance: Option<f64>,
        scale: f64,
    ) -> Result<()> {
        let ((curvature, tightest), (deviation, furthest)) = (self.tightest(), self.furthest());
        if curvature * local > 1.0 {
            let i = path.sources[tightest];
            fail!(Tolerance at i, "the corner at points[{i}] cannot get a radius of {radius:?}: it turns too far, or its legs are too short");
        }
        if distance.is_some_and(|distance| deviation > distance) {
            let i = path.sources[furthest];
            fail!(Tolerance at i, "the corner at points[{i}] needs a distance of {:.4e} for a radius of {radius:?}, which is over the tolerance", deviation * scale);
        }
        Ok(())
    }

    fn curve(&self, path: &Path) -> Result<Curve> {
        if path.corners().is_empty() {
            return Curve::new(
                [path.points[0], path.points[1]].map(<[f64; 3]>::from).as_flattened(),
                3,
            );
        }
        let mut curve = Spline::new(path, &self.knots)?.curve()?;
        if self.is_global {
            curve.set_gamma(self.gammas[0].1)?;
        } else if !self.gammas.is_empty() {
            let mut gammas = memory::filled(1.0, curve.point_count())?;
            self.gammas
                .iter()
                .for_each(|&(knot, gamma)| gammas[(knot + 1) % curve.point_count()] = gamma);
            curve.set_gammas(&gammas)?;
        }
        Ok(curve)
    }
}

/// A corner between two legs of equal length, by the sine and the cosine of half its turn.
#[derive(Clone, Copy)]
struct Corner(f64, f64);

impl Corner {
    fn between(before: Vec3, after: Vec3) -> Self {
        let [a, b] = [before, after].map(|leg| leg.try_normalize(0.0).unwrap_or_default());
        Self((b - a).norm() / 2.0, (b + a).norm() / 2.0)
    }

    /// Of the curve that has knots on the corner and `width` to each side. Both are at their worst in the middle.
    fn quality(self, width: f64, gamma: f64) -> Quality {
        let (Self(sine, cosine), reach) = (self, gamma.sqrt() * width);
        Quality {
            distance: reach * sine / 3.0,
            curvature: sine * (3.0 - gamma) / (reach * cosine * cosine + 1e-300),
        }
    }

    /// The γ up to 1 with which that meets the goal.
    fn gamma(self, width: f64, goal: Goal) -> f64 {
        let excess = self.quality(width, 1.0).excess(goal) * (1.0 + CLEARANCE);
        let root = match goal {
            Goal::Distance(_) => excess.recip(),
            Goal::Radius(_) => 3.0 * excess / (1.0 + (1.0 + 3.0 * excess * excess).sqrt()),
        };
        if root < 1.0 { (root * root).max(1e-200) } else { 1.0 }
    }
}
