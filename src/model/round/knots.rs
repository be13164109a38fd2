//! Knots along a path, no further apart round each vertex than its width, and on the vertices where they can be.

use super::path::Path;
use crate::model::job::Job;
use crate::{Result, memory};

/// A step lands on a vertex if that changes it by no more than these factors.
const SNAP: (f64, f64) = (0.6, 1.25);

/// Rising lengths, from 0 to the whole.
pub(super) fn along(path: &Path, widths: &[f64], job: &Job) -> Result<Vec<f64>> {
    let (lengths, last) = (&path.lengths, path.lengths.len() - 1);
    // The first vertex ahead, and the longest step that those just behind allow.
    let (mut knots, mut next, mut reach) = (vec![0.0], 1, widths[0]);
    while next <= last {
        job.monitor.work(60)?;
        let t = knots[knots.len() - 1];
        let (mut target, mut k) = ((t + reach).min(path.length()), next);
        let lead_in = loop {
            let gap = lengths[k] - t;
            if gap > SNAP.1 * widths[k] {
                break Some(lengths[k] - widths[k]).filter(|&lead_in| lead_in < target);
            } else if lengths[k] > target {
                break None;
            }
            target = target.min(t + widths[k]);
            if k == last || lengths[k] >= target {
                break None;
            }
            k += 1;
        };
        let landing = match lead_in {
            // Two corners that both want more than their leg has share one knot.
            Some(lead_in) if k == next && t == lengths[k - 1] && !path.is_end(k - 1) => {
                lead_in.max(t.midpoint(lengths[k]).min(target))
            }
            Some(lead_in) => lead_in,
            None => {
                let step = target - t;
                let ahead =
                    Some(lengths[k]).filter(|ahead| ahead - t <= SNAP.1 * step.min(widths[k]));
                // Before a long leg the last vertex takes a knot in any case.
                let is_good =
                    |behind: &f64| behind - t >= SNAP.0 * step || lengths[k] - behind > step;
                let behind = (k > next).then(|| lengths[k - 1]).filter(is_good);
                match (behind, ahead) {
                    (Some(behind), Some(ahead)) if target - behind < ahead - target => behind,
                    (Some(behind), Some(ahead)) if ahead - behind > behind - t => behind,
                    _ => ahead.or(behind).unwrap_or(target),
                }
            }
        };
        let landing = landing.max(t.next_up());
        memory::push(&mut knots, landing)?;
        reach = f64::INFINITY;
        while next <= last && lengths[next] <= landing {
            reach = reach.min(widths[next] + (landing - lengths[next]));
            next += 1;
        }
    }
    Ok(knots)
}
