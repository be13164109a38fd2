//! The variation diminishing cubic of a path, and how it fares at each vertex.

use super::Goal;
use super::path::Path;
use crate::model::job::Job;
use crate::vector::Vec3;
use crate::{Curve, Result, memory};

/// The curvature is looked at in this many parts of a span, and its peak is then closed in on this often.
const LOOKS: (u32, u32) = (4, 10);

#[derive(Clone, Copy, Default)]
pub(super) struct Quality {
    pub distance: f64,
    pub curvature: f64,
}

impl Quality {
    /// Above 1, it misses the goal.
    pub fn excess(self, goal: Goal) -> f64 {
        match goal {
            Goal::Distance(distance) => self.distance / distance,
            Goal::Radius(radius) => self.curvature * radius,
        }
    }
}

pub(super) struct Spline<'a> {
    path: &'a Path,
    /// With two more at each end: those of the next period, or the same again.
    knots: Vec<f64>,
    /// One for each of those but the outermost.
    points: Vec<Vec3>,
}

impl<'a> Spline<'a> {
    pub fn new(path: &'a Path, inner: &[f64]) -> Result<Self> {
        let (last, whole) = (inner.len() - 1, path.length());
        let (before, after) = match path.closed {
            true => ([2, 1].map(|k| inner[last - k] - whole), [1, 2].map(|k| inner[k] + whole)),
            false => ([0.0; 2], [whole; 2]),
        };
        let (knots, mut near) =
            (memory::collected(before.iter().chain(inner).chain(&after).copied())?, 0);
        let greville = |t: &[f64]| t[1] + ((t[0] - t[1]) + (t[2] - t[1])) / 3.0;
        let points = memory::collected(knots.windows(3).map(|t| path.at(greville(t), &mut near)))?;
        Ok(Self { path, knots, points })
    }

    /// In space. Control point k + 1 belongs to knot k.
    pub fn curve(&self) -> Result<Curve> {
        let (whole, count) = (self.path.length(), self.knots.len());
        let packed = |points: &[Vec3]| memory::collected(points.iter().flatten().copied());
        if self.path.closed {
            let knots =
                memory::collected(self.knots[2..count - 2].iter().map(|knot| knot / whole))?;
            Curve::new_periodic(&packed(&self.points[..knots.len() - 1])?, 3, 3, Some(&knots))
        } else {
            let inner = self.knots.iter().map(|knot| knot / whole);
            let knots = memory::collected([0.0].into_iter().chain(inner).chain([1.0]))?;
            Curve::new_bspline(&packed(&self.points)?, 3, 3, Some(&knots))
        }
    }

    /// The point and two derivatives at `knots[j]`, which is not among the outermost two.
    fn jet(&self, j: usize) -> [Vec3; 3] {
        let (t, p) = (&self.knots[j - 2..=j + 2], &self.points[j - 2..=j]);
        let velocities = [0, 1].map(|k| (p[k + 1] - p[k]) * (3.0 / (t[k + 3] - t[k])));
        let (before, after) = (t[2] - t[1], t[3] - t[2]);
        let acceleration = (velocities[1] - velocities[0]) * (2.0 / (before + after));
        let velocity = velocities[0] + acceleration * (before / 2.0);
        [
            p[1] - velocity * ((after - before) / 3.0) + acceleration * (before * after / 6.0),
            velocity,
            acceleration,
        ]
    }

    /// For each vertex, the worst of the places to which it is the nearest.
    pub fn measured(&self, job: &Job) -> Result<Vec<Quality>> {
        let (Path { points, lengths, .. }, mut leg) = (self.path, 0);
        let mut qualities = memory::filled(Quality::default(), points.len())?;
        let mut next = self.jet(2);
        for j in 2..self.knots.len() - 3 {
            job.monitor.work(400)?;
            let (start, end, first) = (self.knots[j], self.knots[j + 1], leg);
            let [point, velocity, acceleration] = std::mem::replace(&mut next, self.jet(j + 1));
            let jerk = (next[2] - acceleration) / (end - start);
            let speed = |x: f64| velocity + (acceleration + jerk * (x / 2.0)) * x;
            let at = |x: f64| point + (velocity + (acceleration / 2.0 + jerk * (x / 6.0)) * x) * x;
            // Along one leg, the step from the path to the curve is a cubic, which its Bézier points bound.
            loop {
                let (from, to) = (start.max(lengths[leg]), end.min(lengths[leg + 1]));
                let direction = (points[leg + 1] - points[leg])
                    / (lengths[leg + 1] - lengths[leg]).max(f64::MIN_POSITIVE);
                for (t, third) in [(from, (to - from) / 3.0), (to, (from - to) / 3.0)] {
                    let step = at(t - start) - points[leg] - direction * (t - lengths[leg]);
                    let inner = step + (speed(t - start) - direction) * third;
                    let own = &mut qualities
                        [leg + usize::from(t - lengths[leg] > lengths[leg + 1] - t)]
                    .distance;
                    *own = own.max(step.norm_squared().max(inner.norm_squared()).sqrt());
                }
                if lengths[leg + 1] <= end && leg + 2 < points.len() {
                    leg += 1;
                }
                if to >= end {
                    break;
                }
            }
            let (square, x) = peak(end - start, |x| {
                let own = speed(x);
                own.cross(&(acceleration + jerk * x)).norm_squared()
                    / (own.norm_squared().powi(3) + 1e-300)
            });
            // A reversal in a straight line is a cusp that no cross product shows.
            let reverses =
                velocity.dot(&next[1]) <= 1e-12 && velocity.cross(&next[1]).norm() < 1e-6;
            let nearer = |a: &usize, b: &usize| {
                (lengths[*a] - start - x).abs().total_cmp(&(lengths[*b] - start - x).abs())
            };
            let own = &mut qualities[(first..=leg + 1).min_by(nearer).unwrap_or(leg)].curvature;
            *own = own.max(if reverses { f64::MAX } else { square.sqrt() });
        }
        if let ([first, .., last], true) = (&mut qualities[..], self.path.closed) {
            *first = Quality {
                distance: first.distance.max(last.distance),
                curvature: first.curvature.max(last.curvature),
            };
        }
        Ok(qualities)
    }
}

/// The largest value from 0 to `width` of a function with few humps, and where it is.
fn peak(width: f64, value: impl Fn(f64) -> f64) -> (f64, f64) {
    let better =
        |best: (f64, f64), x: f64| Some((value(x), x)).filter(|own| own.0 > best.0).unwrap_or(best);
    let mut step = width / f64::from(LOOKS.0);
    let mut best = (0..=LOOKS.0).map(|k| step * f64::from(k)).fold((0.0, 0.0), better);
    // Most are on a knot, which one look beside it shows.
    let inwards = if best.1 == 0.0 { 1e-3 } else { -1e-3 } * step;
    if (best.1 == 0.0 || best.1 == width) && value(best.1 + inwards) <= best.0 {
        return best;
    }
    for _ in 0..LOOKS.1 {
        step /= 2.0;
        best =
            [(best.1 - step).max(0.0), (best.1 + step).min(width)].into_iter().fold(best, better);
    }
    (best.0 * (1.0 + 1e-5), best.1)
}
