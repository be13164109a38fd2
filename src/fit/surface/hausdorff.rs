//! The distance from the face to the data.

use super::task::Task;
use crate::fit::engine::{Jets, Net};
use crate::spatial::{PointTree, SEARCH_WORK};
use crate::vector::Vec3;
use crate::{Result, Surface, memory, shared};

/// It is sought from this many of the furthest places on a grid.
const CLIMBS: usize = 16;
/// Those are sought in so many rows of places at a time.
const ROWS: usize = 16;

/// The largest distance from the `face`, which is the trimmed `net`, to the nearest triangle of a mesh or
/// else to the nearest data point.
pub(super) fn largest(task: &Task, (net, face): (&Net<2>, &Surface)) -> Result<f64> {
    if let Some(metric) = task.metric.as_ref().filter(|metric| metric.is_mesh()) {
        return climbed(task, (net, face), |point, enough| metric.square_to(point, enough));
    }
    let data = task.data();
    let tree = PointTree::new(data.len(), |j| data[j].point, task.monitor)?;
    climbed(task, (net, face), |point, enough| {
        let mut least = f64::INFINITY;
        let visit = |_, square| {
            least = square;
            if square > enough { square } else { 0.0 }
        };
        tree.search(point, f64::INFINITY, visit).map(|()| least)
    })
}

/// `distance` gives the square of a point's, or any value up to the second if it is no more than that.
fn climbed(
    task: &Task,
    (net, face): (&Net<2>, &Surface),
    distance: impl Fn(Vec3, f64) -> Result<f64> + Sync,
) -> Result<f64> {
    let (monitor, count, mut jets) = (task.monitor, task.data().len(), Jets::default());
    let square_to = |[u, v]: [f64; 2], point: Vec3, enough: f64| {
        if face.contains(u, v)? { distance(point, enough) } else { Ok(0.0) }
    };
    // A few places to a sample, since the largest distance may be that of a gap between them.
    let parts = ((4 * count).clamp(10_000, 250_000) / net.points.len()).isqrt().max(3) | 1;
    let [u, v] = [net.sides[0].stations(parts)?, net.sides[1].stations(parts)?];
    let mut furthest = [(0.0, [0, 0]); CLIMBS];
    for first in (0..u.len()).step_by(ROWS) {
        // Places that cannot beat those of the earlier rows are told quickly.
        let (rows, enough) = (&u[first..u.len().min(first + ROWS)], furthest[0].0);
        let squares = shared::gathered(rows.len(), v.len() * SEARCH_WORK, |some, squares| {
            let places =
                memory::collected(rows[some].iter().flat_map(|&u| v.iter().map(move |&v| [u, v])))?;
            monitor.work(places.len() * net.evaluation_cost() / 2)?;
            let mut jets = Jets::default();
            net.jets(&places, 0, &mut jets)?;
            let mut places = places.iter().enumerate();
            places.try_for_each(|(k, &place)| {
                memory::push(squares, square_to(place, jets.get(k, 0), enough)?)
            })
        })?;
        for (k, square) in squares.into_iter().enumerate() {
            if square > furthest[0].0 {
                furthest[0] = (square, [first + k / v.len(), k % v.len()]);
                furthest.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
    }
    let mut largest = 0.0_f64;
    for (mut square, [i, j]) in furthest {
        let gap = |stations: &[f64], k: usize| stations[k.max(1)] - stations[k.max(1) - 1];
        let (mut at, mut steps) = ([u[i], v[j]], [gap(&u, i), gap(&v, j)]);
        for _ in 0..16 {
            let shift = |k: usize| [k / 3, k % 3].map(|k| k as f64 - 1.0);
            let trials: [[f64; 2]; 9] = std::array::from_fn(|k| {
                [0, 1].map(|c| (at[c] + shift(k)[c] * steps[c]).clamp(0.0, 1.0))
            });
            net.jets(&trials, 0, &mut jets)?;
            for (k, trial) in trials.into_iter().enumerate() {
                let found = square_to(trial, jets.get(k, 0), square)?;
                if found > square {
                    (square, at) = (found, trial);
                }
            }
            steps = steps.map(|step| 0.6 * step);
        }
        largest = largest.max(square);
    }
    Ok(largest.sqrt())
}
