//! The result in the caller's coordinates, and its report.

use super::options::SurfaceFit;
use super::solve::Task;
use crate::basis::conditioning::estimate;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Jets, Model, Net, gram_matrix};
use crate::fit::report::Misses;
use crate::spatial::PointTree;
use crate::vector::padded;
use crate::{FitReport, Result, Surface, memory};

/// The excursion is sought from this many of the furthest places on a grid.
const CLIMBS: usize = 16;

/// `model` has a foot for each sample of the task.
pub(super) fn fit(task: &Task, model: Model<2>) -> Result<SurfaceFit> {
    let (monitor, input, net) = (task.monitor, task.input, &model.net);
    let mut report = FitReport {
        iterations: model.steps.max(1),
        converged: model.converged,
        ..FitReport::default()
    };
    let places = model.places()?;
    drop(model.feet);
    let poll = |work| monitor.work(work);
    let factor =
        unless_degenerate(gram_matrix(&net.sides, &places, monitor)?.factor_polling(poll))?;
    (report.condition, report.inverse_norm) = estimate(factor.as_ref(), poll)?;
    report.max_excursion = excursion(task, net)? * input.size;
    let points =
        net.points.iter().flat_map(|point| <[f64; 3]>::from(point * input.size + input.origin));
    let surface = Surface::from_bases(
        [0, 1].map(|axis| net.basis(axis).clone()),
        memory::collected(points)?,
    )?;

    let (mut misses, mut values) = (Misses::default(), Vec::new());
    for range in monitor.chunks(places.len(), net.evaluation_cost()) {
        let range = range?;
        memory::resize(&mut values, 3 * range.len(), 0.0)?;
        surface.evaluate_many(places[range.clone()].as_flattened(), 0, &mut values)?;
        for (sample, point) in task.samples[range].iter().zip(values.chunks_exact(3)) {
            let source = sample.source as usize;
            misses.add(source, (padded(point) - input.world(source)) / input.size);
        }
    }
    misses.enter(&mut report, input.size);

    let mut fitted = places.iter();
    let parameters = monitor.mapped(input.len(), |i| {
        let found = if input.is_hole(i) { None } else { fitted.next().copied() };
        found.unwrap_or_else(|| task.parametrisation.at_hole(i))
    })?;
    Ok(SurfaceFit { surface, parameters: parameters.into_flattened(), report })
}

/// The largest distance from the surface to the nearest data point.
fn excursion(task: &Task, net: &Net<2>) -> Result<f64> {
    let (monitor, count, mut jets) = (task.monitor, task.samples.len(), Jets::default());
    let mut tree = PointTree::new(count, |j| task.samples[j].point, monitor)?;
    // The squared distance, or any value up to `enough` if it is no more than that.
    let mut square_to = |point, enough: f64| {
        let mut least = f64::INFINITY;
        tree.search(point, least, |_, square| {
            least = square;
            if square > enough { square } else { 0.0 }
        })
        .map(|()| least)
    };
    // A few places to a sample, since the largest distance may be that of a gap between them.
    let parts = ((4 * count).clamp(10_000, 250_000) / net.points.len()).isqrt().max(3) | 1;
    let [u, v] = [net.sides[0].stations(parts)?, net.sides[1].stations(parts)?];
    let (mut furthest, mut row) = ([(0.0, [0, 0]); CLIMBS], memory::filled([0.0; 2], v.len())?);
    for (i, &u) in u.iter().enumerate() {
        monitor.work(v.len() * net.evaluation_cost() / 2)?;
        row.iter_mut().zip(&v).for_each(|(place, &v)| *place = [u, v]);
        net.jets(&row, 0, &mut jets)?;
        for j in 0..v.len() {
            let square = square_to(jets.get(j, 0), furthest[0].0)?;
            if square > furthest[0].0 {
                furthest[0] = (square, [i, j]);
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
                let found = square_to(jets.get(k, 0), square)?;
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
