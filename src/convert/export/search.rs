//! The search for the B-spline with the fewest control points that is within an error of a series.

use super::attempt::Attempt;
use super::density::KnotDensity;
use super::limits::{Limits, MAX_EXPORT_POINTS, MAX_EXPORT_SAMPLES};
use super::plan::Plan;
use super::target::Target;
use crate::{ErrorKind, Result, host};

/// The most rounds of moving all knots, and then of adding some.
const MAX_ROUNDS: usize = 48;
/// The rounds without progress after which moving knots is given up, and adding them.
const MOVING_PATIENCE: usize = 3;
const ADDING_PATIENCE: usize = 8;
/// An attempt within the error ends the search unless the next would have under this fraction of its points.
const THRIFT: f64 = 0.95;
/// The factor on the error aimed at, for each further round without progress.
const TIGHTENING: f64 = 0.75;
/// Past this many numbers in a result, a round takes long and gains little: one idle round is enough.
const LARGE: usize = 20_000;
/// About the work of a search for each number of its result. A cell of the series counts as three points.
const POINT_WORK: f64 = 1500.0;
const USUAL_ATTEMPTS: f64 = 12.0;

/// `None` if the limits do not allow the error.
pub(super) fn search(target: &Target, allowed: f64, limits: Limits) -> Result<Option<Attempt>> {
    // The way to a result may lead through larger ones. It must not depend on a limit that the
    // result is within, so that asking for at most the points that came out gives them again.
    let room = (4 * limits.max_points + 256)
        .min(MAX_EXPORT_POINTS.min(MAX_EXPORT_SAMPLES / target.series.stride()));
    let (mut candidates, _pace) = (Vec::new(), host::Pace::start());
    for degree in degrees(limits.max_degree) {
        let plan = Plan::new(target, degree, limits, true)?;
        let density = KnotDensity::forecast(&plan, allowed)?;
        candidates.push((density.point_count(&plan), plan, density));
    }
    // The higher the degree, the more the forecast falls short near a sharp turn.
    candidates.sort_by_key(|(forecast, plan, _)| *forecast as u64 * (8 + plan.degree as u64));
    let (mut best, outlook): (Option<Attempt>, _) = (None, &host::Outlook::new());
    for (forecast, plan, density) in candidates {
        if at_least(forecast, target) > limits.max_points.min(room) {
            continue;
        }
        if best.as_ref().is_some_and(|best| {
            best.point_count() <= limits.max_points && !may_beat(best, forecast, plan.degree)
        }) {
            continue;
        }
        let numbers = (forecast + 3 * target.series.cell_count()) * target.series.stride();
        let search = POINT_WORK * numbers as f64;
        outlook.foretell(host::Usual { search, trials: USUAL_ATTEMPTS, ..Default::default() });
        let found = Search { plan, allowed, room, outlook }
            .with_and_without_smooth_breaks(&density, limits)?;
        if found.is_none() && is_large(target) {
            break;
        }
        best = best.into_iter().chain(found).min_by_key(Attempt::point_count);
    }
    Ok(best.filter(|best| best.point_count() <= limits.max_points))
}

/// Fewer control points than `search` will find, told from the series alone.
pub(super) fn fewest_points(target: &Target, allowed: f64, limits: Limits) -> Result<usize> {
    let mut fewest = usize::MAX;
    for degree in degrees(limits.max_degree) {
        let plan = Plan::new(target, degree, limits, true)?;
        fewest =
            fewest.min(at_least(KnotDensity::forecast(&plan, allowed)?.point_count(&plan), target));
    }
    Ok(fewest)
}

/// With many spans to a cell a forecast is accurate. With few it says nothing for certain.
fn at_least(forecast: usize, target: &Target) -> usize {
    if forecast > 32 * target.series.cell_count() { forecast / 2 } else { 2 }
}

/// Whether another degree is worth the time.
fn may_beat(best: &Attempt, forecast: usize, degree: usize) -> bool {
    best.spline.controls.len() <= LARGE
        && degree < best.spline.basis.degree()
        && 4 * forecast < 3 * best.point_count()
}

fn is_large(target: &Target) -> bool {
    target.series.polynomials.len() > LARGE / 8
}

/// Odd degrees, which every host takes, and the highest. Below 3 nothing is C2.
fn degrees(max_degree: usize) -> impl Iterator<Item = usize> {
    (3..max_degree).step_by(2).chain([max_degree])
}

struct Search<'a> {
    plan: Plan<'a>,
    allowed: f64,
    /// The most control points of an attempt.
    room: usize,
    outlook: &'a host::Outlook,
}

impl Search<'_> {
    /// Knots at all the shape's own are best if they matter. If the tolerance asks for few more
    /// than those, they may not.
    fn with_and_without_smooth_breaks(
        &self,
        density: &KnotDensity,
        limits: Limits,
    ) -> Result<Option<Attempt>> {
        let (pinned, least) = (self.run(density)?, self.plan.least_point_count());
        let plan = Plan::new(self.plan.target, self.plan.degree, limits, false)?;
        let room = pinned.as_ref().map_or(self.room, |pinned| pinned.point_count() - 1);
        if plan.pins.len() == self.plan.pins.len() || room > 2 * least {
            return Ok(pinned);
        }
        let density = KnotDensity::least(&plan)?;
        Ok(Search { plan, room, ..*self }
            .run(&density)?
            .filter(|free| free.point_count() <= room)
            .or(pinned))
    }

    fn run(&self, density: &KnotDensity) -> Result<Option<Attempt>> {
        if self.plan.least_point_count() > self.room {
            return Ok(None);
        }
        let (good, nearly) = self.balance(density)?;
        let to_beat = good.as_ref().map_or(self.room, |good| good.point_count() - 1);
        let refined = match nearly {
            Some(nearly) => self.refine(nearly, to_beat)?,
            None => None,
        };
        Ok(refined.or(good))
    }

    /// `None` where the knots are too close together to determine a spline.
    fn attempt(&self, knots: Vec<f64>) -> Result<Option<Attempt>> {
        match self.outlook.trial(|| Attempt::new(&self.plan, knots)) {
            Err(error) if matches!(error.kind(), ErrorKind::Degenerate | ErrorKind::Argument) => {
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// Moves all the knots, round after round, until the spans have about the same error. Returns
    /// the smallest attempt that is within the error, and the most promising one that is not.
    fn balance(&self, density: &KnotDensity) -> Result<(Option<Attempt>, Option<Attempt>)> {
        let (mut good, mut nearly): (Option<Attempt>, Option<Attempt>) = (None, None);
        let mut knots = density.knots(&self.plan, self.room)?;
        let (mut best_score, mut idle) = (f64::INFINITY, 0);
        for _ in 0..MAX_ROUNDS {
            let Some(attempt) = self.attempt(knots)? else { break };
            let score = self.score(&attempt);
            idle = if score < 0.98 * best_score { 0 } else { idle + 1 };
            best_score = best_score.min(score);
            let patience = if is_large(self.plan.target) || attempt.spline.controls.len() > LARGE {
                1
            } else {
                MOVING_PATIENCE
            };
            knots = KnotDensity::equidistributing(&self.plan, &attempt, self.allowed)?
                .knots(&self.plan, self.room)?;
            let is_settled = knots == attempt.knots;
            let is_good = attempt.error <= self.allowed;
            let next_count = self.plan.point_count(knots.len() - 1);
            let is_thrifty = next_count as f64 >= THRIFT * attempt.point_count() as f64;
            if is_good && is_thrifty && good.as_ref().is_none_or(|good| score <= self.score(good)) {
                return Ok((Some(attempt), None));
            }
            if is_good && attempt.point_count() == self.plan.least_point_count() {
                return Ok((Some(attempt), None));
            }
            let slot = if is_good { &mut good } else { &mut nearly };
            if slot.as_ref().is_none_or(|held| score < self.score(held)) {
                *slot = Some(attempt);
            }
            if is_settled || idle >= patience {
                break;
            }
        }
        Ok((good, nearly))
    }

    /// The control points of an attempt, with a penalty on its excess error that is heavy enough
    /// for growth to count as progress.
    fn score(&self, attempt: &Attempt) -> f64 {
        let excess = (attempt.error / self.allowed).max(1.0);
        attempt.point_count() as f64
            * excess.powf(1.0 / (self.plan.degree + 1) as f64).max(excess / 3.0)
    }

    /// Adds knots where the error is too large, and leaves the others alone.
    fn refine(&self, mut attempt: Attempt, max_points: usize) -> Result<Option<Attempt>> {
        let (mut least_error, mut idle) = (attempt.error, 0usize);
        for _ in 0..MAX_ROUNDS {
            // Among thousands of spans, refining some always tips a neighbour over. So once that has
            // gone on for a while, those near the error allowed are refined too.
            let aim = self.allowed * TIGHTENING.powi(idle.saturating_sub(MOVING_PATIENCE) as i32);
            let knots = KnotDensity::refined_knots(&self.plan, &attempt, aim)?;
            if idle >= ADDING_PATIENCE || self.plan.point_count(knots.len() - 1) > max_points {
                break;
            }
            let Some(next) = self.attempt(knots)? else { break };
            if next.error <= self.allowed {
                return Ok(Some(next));
            }
            idle = if next.error < 0.8 * least_error { 0 } else { idle + 1 };
            least_error = least_error.min(next.error);
            attempt = next;
        }
        Ok(None)
    }
}
