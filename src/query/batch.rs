//! Closest points in a batch, with a bound on its work.
//!
//! One point may cost a thousand times what another does, as the centre of a circle would. So the work is
//! forecast from some points, and is what the searches count themselves: the same whatever a handle has kept.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Error, Result, check, host};

/// The most multiply-adds of one batch: a minute or two.
const MAX_WORK: u64 = 200_000_000_000;
/// A batch that its forecast lets pass is ended at so many times the limit.
const SLACK: u64 = 2;
/// The forecast takes one point in so many, and at most so many.
const SAMPLES: (usize, usize) = (16, 64);
/// The work of a part of the batch.
const PART_WORK: u64 = 200_000;

/// A closest point's `N` parameters, its distance, and the work that it took.
pub(super) type Found<const N: usize> = ([f64; N], f64, u64);

/// Writes what `find` gives for each of the packed `points` to those outputs that are given.
#[inline]
pub(super) fn closest_many<const N: usize>(
    (points, dimension): (&[f64], usize),
    mut parameters: Option<&mut [f64]>,
    mut distances: Option<&mut [f64]>,
    find: impl Fn(&[f64]) -> Result<Found<N>> + Sync,
) -> Result<()> {
    let count = check::points("points", points, dimension)?;
    for (name, output, needed) in
        [("parameters", &parameters, N * count), ("distances", &distances, count)]
    {
        check::capacity(name, output.as_ref().map_or(needed, |output| output.len()), needed)?;
    }
    let (samples, mut forecast) = ((count / SAMPLES.0).min(SAMPLES.1), 0);
    for sample in 0..samples {
        let index = (2 * sample + 1) * count / (2 * samples);
        let work = find(&points[index * dimension..][..dimension])?.2;
        forecast += work.saturating_mul((count / samples) as u64).min(MAX_WORK / 2);
        if forecast > MAX_WORK {
            return Err(too_long(count));
        }
    }
    let length = (PART_WORK * count as u64 / (forecast + 1)).clamp(1, 1024) as usize;
    let parts = points.chunks(length * dimension).map(|points| {
        let count = points.len() / dimension;
        let parameters = parameters.as_mut().and_then(|all| all.split_off_mut(..N * count));
        (points, parameters, distances.as_mut().and_then(|all| all.split_off_mut(..count)))
    });
    let total = AtomicU64::new(0);
    host::for_each(parts, forecast as usize, |(points, mut parameters, mut distances)| {
        let mut work = 0;
        for (i, point) in points.chunks_exact(dimension).enumerate() {
            let found = find(point)?;
            if let Some(parameters) = &mut parameters {
                parameters[N * i..][..N].copy_from_slice(&found.0);
            }
            if let Some(distances) = &mut distances {
                distances[i] = found.1;
            }
            work += found.2;
        }
        let is_over = count > 1 && total.fetch_add(work, Ordering::Relaxed) > SLACK * MAX_WORK;
        if is_over { Err(too_long(count)) } else { Ok(()) }
    })
}

fn too_long(count: usize) -> Error {
    error!(
        Limit,
        "the closest points to these {count} take more than {:e} multiply-adds; ask for fewer in one call",
        MAX_WORK as f64
    )
}
