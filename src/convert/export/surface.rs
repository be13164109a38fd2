//! Export of a surface.

use super::approximate::too_many;
use super::direction::Along;
use super::limits::{Limits, MAX_EXPORT_POINTS};
use super::options::{BsplineOptions, Exported};
use super::refusal::at_tolerance;
use super::tangled;
use crate::vector::Placement;
use crate::{Direction, ErrorKind, MAX_POINTS, Result, Surface, host};

/// The fraction of the tolerance that treating weights as products of a row's and a column's may take.
const TANGLE_FRACTION: f64 = 1.0 / 16.0;
/// How many times a curve's rounding a surface needs room for, without weights and with them.
const STAGES: f64 = 2.0;
const RATIONAL_STAGES: f64 = 16.0;

impl Surface {
    /// This surface as a plain B-spline surface with the same parameters and the same trim.
    ///
    /// Each direction is exact, weights included, where the options allow it. Otherwise it is within
    /// the tolerance at equal parameters and keeps its creases. An edge that is collapsed to a point,
    /// or closed on the opposite one, stays so to the bit.
    ///
    /// A tolerance out of reach is an error of kind `Tolerance`, which names one that is not.
    ///
    /// ```
    /// use proxcurve::{BsplineOptions, Surface};
    ///
    /// let tent = |i: usize| [(i / 3) as f64, (i % 3) as f64, if i == 4 { 4.0 } else { 0.0 }];
    /// let mut surface = Surface::new(&(0..9).flat_map(tent).collect::<Vec<_>>(), 3, 3)?;
    /// surface.set_gamma(0.2, 1.0)?;
    /// let exported = surface.to_bspline(&BsplineOptions::default())?;
    /// assert!(exported.bspline.is_plain() && exported.deviation < 1e-6);
    /// assert_eq!(exported.bspline.degree()[1], 2); // exact along v
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn to_bspline(&self, options: &BsplineOptions) -> Result<Exported<Surface>> {
        options.check()?;
        if !options.keep.is_empty() {
            fail!(Unsupported, "keep is for curves; leave it empty for a surface");
        }
        let _pace = host::Pace::start();
        let stages = if self.is_rational() { RATIONAL_STAGES } else { STAGES };
        let Exported { bspline, deviation } =
            at_tolerance(self.points(), 3, stages, options, |tolerance, limits| {
                Export { options, tolerance, limits }.of(self)
            })?;
        Ok(Exported { bspline: bspline.trimmed_like(self), deviation })
    }
}

struct Export<'a> {
    options: &'a BsplineOptions,
    tolerance: f64,
    limits: Limits,
}

impl Export<'_> {
    fn along<'a>(&self, surface: &'a Surface, direction: Direction) -> Along<'a> {
        Along { surface, direction, keep_periodic: self.options.keep_periodic }
    }

    /// Where an exact direction takes too many points, an approximation of it may take fewer.
    fn of(&self, surface: &Surface) -> Result<Exported<Surface>> {
        let mut obstacle = too_many(self.limits.max_total);
        let (u, v) = (Direction::U, Direction::V);
        let mut tried = Vec::new();
        for wanted in [&[u, v][..], &[u], &[v], &[]] {
            let (partly, left) = self.exactly(surface, wanted)?;
            if tried.contains(&left) {
                continue;
            }
            match self.completed(partly, &left, surface) {
                Err(error) if error.kind() == ErrorKind::Tolerance => obstacle = error,
                outcome => return outcome,
            }
            tried.push(left);
        }
        Err(obstacle)
    }

    /// The surface with those of the `wanted` directions converted that can be exact, and the others.
    fn exactly(
        &self,
        surface: &Surface,
        wanted: &[Direction],
    ) -> Result<(Exported<Surface>, Vec<Direction>)> {
        let mut done = Exported { bspline: surface.try_clone()?, deviation: 0.0 };
        let mut left = vec![Direction::U, Direction::V];
        for &direction in wanted {
            let along = self.along(&done.bspline, direction);
            // Whether the whole net is within the caller's limit is known only at the end.
            let limits = Limits { max_total: MAX_POINTS, ..self.options.exact_limits() }
                .beside(along.across().count());
            let Some(mut next) = along.exact(limits, self.options.no_weights)? else { continue };
            if next.deviation > 0.0 && surface.is_rational() {
                // A rounded weight also shifts the blend across the curves.
                let terms = next.bspline.degree()[direction as usize] + 1;
                next.deviation += 8.0 * terms as f64 * f64::EPSILON * size(surface);
            }
            next.deviation += done.deviation;
            if next.deviation <= self.tolerance {
                done = next;
                left.retain(|other| *other != direction);
            }
        }
        Ok((done, left))
    }

    /// Approximates the directions that are `left`, which share the rest of the tolerance.
    fn completed(
        &self,
        mut done: Exported<Surface>,
        left: &[Direction],
        original: &Surface,
    ) -> Result<Exported<Surface>> {
        if left.is_empty() {
            let is_small = done.bspline.points().len() / 3 <= self.limits.max_total;
            return if is_small { Ok(done) } else { Err(too_many(self.limits.max_total)) };
        }
        let limits = self.limits.at_most(MAX_EXPORT_POINTS);
        let from_weights = 4.0 * tangled::tangle(&done.bspline) * size(original);
        if from_weights > TANGLE_FRACTION * self.tolerance || from_weights.is_nan() {
            if left.len() < 2 {
                // It approximates both directions, and is tried when neither is wanted exact.
                return Err(too_many(limits.max_total));
            }
            return tangled::approximate(
                self.along(original, Direction::U),
                self.tolerance,
                limits,
            );
        }
        done.deviation += from_weights;
        for (stage, &direction) in left.iter().enumerate() {
            let along = self.along(&done.bspline, direction);
            let fraction = (self.tolerance - done.deviation) / (left.len() - stage) as f64;
            let beside = match left.get(stage + 1) {
                Some(&later) => self.along(&done.bspline, later).forecast(fraction, limits)?,
                None => along.across().count(),
            };
            let next = along.approximate(fraction, limits.beside(beside))?;
            done = Exported { deviation: done.deviation + next.deviation, ..next };
        }
        Ok(done)
    }
}

fn size(surface: &Surface) -> f64 {
    Placement::of(surface.points(), 3).size
}
