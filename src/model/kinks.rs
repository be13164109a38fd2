//! Finds the corners of a function that is known only by its points.

use super::job::Job;
use super::source::series;
use crate::convert::chebyshev::NODES;
use crate::convert::rounding::least_gap;
use crate::spatial::{angle, interval};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A function that says nothing of itself starts from at least this many cells.
const FIRST_CELLS: usize = 16;
/// A function has a kink where its velocity changes by this fraction within this fraction of the domain.
const KINK: (f64, f64) = (0.01, 1e-9);
/// It has a cusp where it goes on turning by this many radians however closely one looks, until its steps
/// are of this local length.
const CUSP: (f64, f64) = (0.5, 1e-11);

/// The first cells of a function that says nothing of itself but its `breaks`.
pub(super) fn first_bounds(breaks: &[f64]) -> Result<Vec<f64>> {
    let parts = FIRST_CELLS.div_ceil(breaks.len() - 1);
    let inner = breaks.windows(2).flat_map(|ends| {
        (0..parts).map(move |k| ends[0] + (ends[1] - ends[0]) * (k as f64 / parts as f64))
    });
    let mut bounds = memory::collected(inner.chain([breaks[breaks.len() - 1]]))?;
    bounds.dedup();
    Ok(bounds)
}

/// A place at which a function is torn.
pub(super) struct Jump {
    /// The parameters just before and just after.
    pub sides: [f64; 2],
    pub length: f64,
}

/// The rising `breaks` of a function, with the kinks that lie between them. Each shows as a bound of its
/// series, or as a cell that had to be halved more often than those beside it. The inner error is a jump.
pub(super) fn with_kinks(
    point: impl Fn(f64) -> Result<Vec3>,
    breaks: &[f64],
    job: &Job,
) -> Result<std::result::Result<Vec<f64>, Jump>> {
    let cells = series(|t| point(t).map(|own| [own]), &first_bounds(breaks)?, job)?.bounds;
    let (start, end) = (cells[0], cells[cells.len() - 1]);
    let finest = (KINK.1 * (end - start)).max(least_gap((start, end)));
    let width =
        |k: usize| cells.get(k.wrapping_add(1)).zip(cells.get(k)).map_or(f64::MAX, |(b, a)| b - a);
    let narrow = (0..cells.len() - 1)
        .filter(|&k| width(k) <= 1.1 * width(k + 1).min(width(k.wrapping_sub(1))));
    let suspects = narrow.map(|k| (cells[k].midpoint(cells[k + 1]), width(k)));
    let mut found = memory::copied(breaks)?;
    for (mut middle, mut reach) in suspects.chain(cells.iter().map(|&t| (t, 4.0 * finest))) {
        // The change of the step at `t`, and the steps' length.
        let jolt = |t: f64, reach: f64| -> Result<(f64, f64, f64)> {
            job.monitor.work(600)?;
            let t = t.clamp(start + reach, end - reach);
            let [a, b, c] =
                [point((t - reach).max(start))?, point(t)?, point((t + reach).min(end))?];
            Ok(((c - 2.0 * b + a).norm(), (c - b).norm() + (b - a).norm(), t))
        };
        let is_kink = loop {
            reach /= 2.0;
            let own =
                [jolt(middle, reach)?, jolt(middle - reach, reach)?, jolt(middle + reach, reach)?];
            let (change, length, t) =
                own.into_iter().fold(own[0], |a, b| if b.0 > a.0 { b } else { a });
            middle = t;
            if change <= 0.25 * KINK.0 * length + 1e-14 || reach <= finest {
                break change > 0.25 * KINK.0 * length + 1e-14;
            }
        };
        let after = breaks.partition_point(|&t| t < middle - 8.0 * finest);
        if is_kink && breaks.get(after).is_none_or(|&t| t > middle + 8.0 * finest) {
            let over = |by: f64| -> Result<Vec3> {
                Ok(point((middle + by * reach).min(end))?
                    - point((middle - by * reach).max(start))?)
            };
            // Where it is only steep, a wider look shows a longer step.
            let step = over(2.0)?;
            if step.norm() > job.tolerance.max(0.5 * over(1e3)?.norm()) {
                let sides =
                    [middle - 4.0 * reach, middle + 4.0 * reach].map(|t| t.clamp(start, end));
                return Ok(Err(Jump { sides, length: step.norm() }));
            }
            memory::push(&mut found, middle)?;
        }
    }
    found.sort_unstable_by(f64::total_cmp);
    let is_new = |&t: &f64| {
        let [before, after] = [found[interval(&found, t)], found[interval(&found, t) + 1]];
        (t - before).min(after - t) > 1e3 * finest
    };
    let more = memory::collected(cusps(&point, &cells, job)?.into_iter().filter(is_new))?;
    let mut found = memory::collected(found.into_iter().chain(more))?;
    found.sort_unstable_by(f64::total_cmp);
    found.dedup_by(|a, b| *a - *b < 8.0 * finest && *a < end);
    Ok(Ok(found))
}

/// The places between these `cells` at which a smooth function stands still, and leaves in another direction.
fn cusps(point: impl Fn(f64) -> Result<Vec3>, cells: &[f64], job: &Job) -> Result<Vec<f64>> {
    let even = |from: f64, to: f64, count: usize| {
        (0..count).map(move |k| from + (to - from) * k as f64 / count as f64)
    };
    let look = |t: f64| job.monitor.work(200).and_then(|()| Ok((t, point(t)?)));
    // Over three steps, of which the middle one may hold the cusp.
    let turn = |own: &[(f64, Vec3)]| angle(own[1].1 - own[0].1, own[3].1 - own[2].1);
    let places = cells.windows(2).flat_map(|ends| even(ends[0], ends[1], NODES));
    let all = memory::try_collected(places.chain(cells.last().copied()).map(look))?;
    let mut found = Vec::new();
    for first in all.windows(4) {
        let mut own: [(f64, Vec3); 4] = std::array::from_fn(|k| first[k]);
        while turn(&own) > CUSP.0 && found.last().is_none_or(|&last| last < first[0].0) {
            if own.windows(2).all(|pair| (pair[1].1 - pair[0].1).norm() < CUSP.1) {
                memory::push(&mut found, own[1].0.midpoint(own[2].0))?;
                break;
            }
            let finer =
                memory::try_collected(even(own[0].0, own[3].0, 6).chain([own[3].0]).map(look))?;
            let sharpest = finer.windows(4).max_by(|a, b| turn(a).total_cmp(&turn(b)));
            match sharpest.filter(|next| next[3].0 - next[0].0 > least_gap((next[0].0, next[3].0)))
            {
                Some(next) => own.copy_from_slice(next),
                None => break,
            }
        }
    }
    Ok(found)
}
