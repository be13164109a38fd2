//! The distance between a curve and its stretch, both ways.

use super::search::Fitter;
use crate::fit::engine::{Jets, Net, Problem, Side};
use crate::spatial::{Map, angle};
use crate::{Result, host, memory};

/// The curve is measured at this many stations for each leg, which is six to a lobe of its error.
const STATIONS: usize = 12;
/// A peak is looked at again in this many parts, and is then missed by less than this factor.
const PEAK: (u32, f64) = (8, 1.01);
/// The curve has a cusp or a hook if it turns by the first of these from one station to the next, and the
/// stretch by less than the second.
const HOOK: (f64, f64) = (1.0, 0.3);
/// Such a turn is looked at in this many parts.
const TIP: u32 = 48;
/// The excess of a span with such a flaw.
pub(super) const FLAWED: f64 = 1.001;

/// Rising parameters from 0 to 1, with `parts` for each leg. They crowd at open ends as the error's lobes do.
pub(super) fn stations(side: &Side, parts: usize) -> Result<Vec<f64>> {
    if side.form.closed {
        return side.stations(parts);
    }
    let feet = side.footpoints()?;
    let crowded =
        |v: f64| if side.span_count() > 1 { v } else { v.midpoint(v * v * (3.0 - 2.0 * v)) };
    let inner = feet.windows(2).flat_map(|ends| {
        (0..parts).map(move |k| ends[0] + (ends[1] - ends[0]) * k as f64 / parts as f64)
    });
    memory::collected(inner.map(crowded).chain([1.0]))
}

/// More values between the neighbours of each of these that has a high peak of the `distance`.
fn round_peaks(values: &[f64], distance: impl Fn(usize) -> f64) -> Result<Vec<f64>> {
    let indices = || host::paced(0..values.len(), 10);
    let high = indices().map(&distance).fold(0.0, f64::max) / 2.0;
    let beside = |k: usize| [k.max(1) - 1, (k + 1).min(values.len() - 1)];
    let is_peak =
        |k: &usize| distance(*k) >= beside(*k).map(&distance).into_iter().fold(high, f64::max);
    memory::collected(indices().filter(is_peak).flat_map(|k| {
        let [from, to] = beside(k).map(|k| values[k]);
        (1..PEAK.0).map(move |part| from + (to - from) * f64::from(part) / f64::from(PEAK.0))
    }))
}

/// Raises the `excess` of each span to its true one, and adds the worst place of each that fails to `misses`.
pub(super) fn measured(
    fitter: &Fitter,
    net: &Net<1>,
    map: &Map,
    excess: &mut [f64],
    misses: &mut Vec<f64>,
) -> Result<()> {
    let (stretch, side, monitor) = (fitter.stretch, &net.sides[0], fitter.requirements.monitor);
    let mut worst = memory::filled((0.0, 0.0), excess.len())?;
    let mut note = |v: f64, place: f64, distance: f64| {
        let (own, span) =
            (PEAK.1 * distance / fitter.requirements.tolerance, &mut worst[side.span_at(v)]);
        *span = if own > span.0 { (own, place.rem_euclid(stretch.length())) } else { *span };
    };

    let (mut at, mut jets) = (stations(side, STATIONS)?, Jets::default());
    let mut tips = Vec::new();
    for is_first in [true, false] {
        net.jets(at.as_chunks().0, 1, &mut jets)?;
        let mut feet = memory::with_capacity(at.len())?;
        for range in monitor.chunks(at.len(), 600) {
            feet.extend(range?.map(|k| stretch.nearest(jets.get(k, 0), map.at(at[k]))));
        }
        for k in 0..at.len() {
            note(at[k], feet[k].0, feet[k].1);
            if is_first && k > 0 && angle(jets.get(k - 1, 1), jets.get(k, 1)) > HOOK.0 {
                if angle(stretch.jet(feet[k - 1].0)[1], stretch.jet(feet[k].0)[1]) < HOOK.1 {
                    excess[side.span_at(at[k])] = FLAWED;
                }
                // The tip of a tight turn may stick out between two stations.
                let mut steps = (1..TIP)
                    .map(|j| at[k - 1] + (at[k] - at[k - 1]) * f64::from(j) / f64::from(TIP));
                steps.try_for_each(|v| memory::push(&mut tips, v))?;
            }
        }
        at = memory::collected(round_peaks(&at, |k| feet[k].1)?.into_iter().chain(tips.drain(..)))?;
    }

    let mut places = memory::copied(stretch.nodes())?;
    for _ in 0..2 {
        let samples = monitor.mapped(places.len(), |k| fitter.sample(places[k]))?;
        let mut problem = Problem::new(samples, fitter.requirements.dimension, monitor);
        problem.is_ordered = false;
        let starts = monitor.mapped(places.len(), |k| match places[k] {
            0.0 => [0.0],
            place if place == stretch.length() => [1.0],
            place => [map.inverse(place)],
        })?;
        let feet = problem.projected(net.clone(), &starts)?.feet;
        for (foot, &place) in host::paced(feet.iter().zip(&places), 40) {
            note(foot.at[0], place, foot.miss.norm());
        }
        places = round_peaks(&places, |k| feet[k].miss.norm())?;
    }

    for (excess, (own, place)) in excess.iter_mut().zip(worst) {
        *excess = excess.max(own);
        // What is only just out lies beside a sample.
        if own > 1.1 {
            memory::push(misses, place)?;
        }
    }
    Ok(())
}
