//! Telling from a sample of the arcs whether a search would pass its limits, so that it is refused at once.

use super::finds::{FIND_WORK, Finds, STEP_WORK, too_long, too_many};
use super::search::Problem;
use crate::{ErrorKind, Result, host};

/// A curve of fewer arcs is searched with no forecast.
const LEAST_ARCS: usize = 1024;
/// The sample is so many runs of arcs, evenly spaced, each at most this fraction of the way to the next.
const SAMPLES: usize = 16;
const STRIDE: usize = 256;
/// A search that its forecast lets pass gets so many times the limits.
const SLACK: usize = 4;

/// The most finds and steps to allow the search.
pub(super) fn checked(problem: &Problem, quotas: [usize; 2]) -> Result<[usize; 2]> {
    let count = problem.own.outline.arcs.len();
    if count < LEAST_ARCS {
        return Ok(quotas);
    }
    let (mut sums, mut largest) = ([0; 2], [0; 2]);
    for sample in 0..SAMPLES {
        let (place, mut branch) = ((2 * sample + 1) * count / (2 * SAMPLES), problem.own.root());
        while let Some(halves) =
            branch.halves().filter(|_| (branch.after - branch.first) * SAMPLES * STRIDE > count)
        {
            branch = halves[usize::from(place >= halves[1].first)];
        }
        let scale = count / (SAMPLES * (branch.after - branch.first));
        let allowed = quotas.map(|quota| quota / scale + 1);
        let mut finds = Finds::within(allowed);
        match problem.search_from(branch, &mut finds) {
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            _ => {}
        }
        for (k, used) in finds.used(allowed).into_iter().enumerate() {
            (sums[k], largest[k]) = (sums[k] + used * scale, largest[k].max(used * scale));
            // One long arc may cross all the others, and say nothing of its neighbours.
            if sums[k] - largest[k] > quotas[k] {
                return Err([too_many, too_long][k]());
            }
        }
    }
    host::expect((2 * FIND_WORK) as f64 * sums[0] as f64 + STEP_WORK as f64 * sums[1] as f64);
    Ok(quotas.map(|quota| quota.saturating_mul(SLACK)))
}
