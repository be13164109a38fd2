//! The parameters that the points start from.

use super::{ADDED, Data};
use crate::fit::curve::options::{FitOptions, Spacing};
use crate::monitor::Monitor;
use crate::spatial::{spaced_out, steps};
use crate::{Result, memory};

/// Length is measured in steps of at least this many deviations of the noise, which would add to it.
const DEVIATIONS: f64 = 8.0;

/// Rising from 0 to 1, unless the caller's are held.
pub(super) fn parameters(data: &Data, options: &FitOptions, monitor: &Monitor) -> Result<Vec<f64>> {
    if let Some(given) = options.parameters {
        return from_given(given, data, options, monitor);
    }
    let points = &data.points;
    let mut total = 0.0;
    let mut t = monitor.mapped(points.len(), |k| {
        let step = points[k] - points[k.saturating_sub(1)];
        total += match options.spacing {
            _ if data.frame.is_graph => step.x.abs(),
            // The distances between mere values say nothing of where they turn.
            Spacing::Auto if data.dimension == 1 && !options.keeps_parameters() => f64::from(k > 0),
            Spacing::Auto | Spacing::Chord => step.norm(),
            Spacing::Centripetal => step.norm().sqrt(),
            Spacing::Uniform => f64::from(k > 0),
        };
        total
    })?;
    if data.noise > 0.0
        && options.spacing == Spacing::Auto
        && !options.keeps_parameters()
        && !data.frame.is_graph
    {
        monitor.work(30 * points.len())?;
        let mut marks = memory::collected(spaced_out(points, DEVIATIONS * data.noise))?;
        if marks.len() > 1 {
            let last = marks.len() - 1;
            marks[last] = data.last();
            let mut rough = 0.0;
            for ends in marks.windows(2) {
                let (base, length) =
                    (t[ends[0]], (points[ends[1]] - points[ends[0]]).norm().max(data.noise));
                let (from, to) = (rough, t[ends[1]]);
                t[ends[0] + 1..=ends[1]]
                    .iter_mut()
                    .for_each(|t| *t = base + length * (*t - from) / (to - from));
                rough = to;
            }
        }
    }
    let total = t[data.last()];
    t.iter_mut().for_each(|t| *t = (*t / total).min(1.0));
    Ok(t)
}

/// The caller's parameters: as they are if they stay, and otherwise spread over the domain.
fn from_given(
    given: &[f64],
    data: &Data,
    options: &FitOptions,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    let is_added = data.sources[data.last()] == ADDED;
    let (last, own) =
        (data.last() - usize::from(is_added), |k: usize| given[data.sources[k] as usize]);
    let (first, end) = (own(0), own(last));
    if first == end {
        fail!(
            Degenerate,
            "the parameters are all {first:?}: 1 distinct parameter, where a curve needs 2"
        );
    }
    let fraction = steps(&data.points[..=last]).sum::<f64>() / steps(&data.points).sum::<f64>();
    monitor.mapped(data.points.len(), |k| match (k > last, options.keeps_parameters()) {
        (true, _) => 1.0,
        (false, true) => own(k),
        (false, false) => fraction * ((own(k) - first) / (end - first)),
    })
}
