//! The result in the caller's coordinates, and its report.

use super::input::Role;
use super::options::SurfaceFit;
use super::task::Task;
use super::{hausdorff, trim};
use crate::basis::conditioning::estimate;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Jets, Model, Sample, gram_matrix};
use crate::fit::report::Misses;
use crate::spatial::PointTree;
use crate::vector::{Vec3, padded};
use crate::{Error, FitReport, Result, Surface, memory};

/// A search aims for less, but only a face this many times further from its scan is the wrong shape.
const WRONG: f64 = 2.0;

/// `model` has a foot for each sample of the task. `noise` is that which kept it from the tolerance.
pub(super) fn fit(task: &Task, model: Model<2>, noise: Option<f64>) -> Result<SurfaceFit> {
    let (monitor, input, net) = (task.monitor, task.input, &model.net);
    let mut report = FitReport {
        iterations: model.steps.max(1),
        converged: model.converged,
        ..FitReport::default()
    };
    let parameters = parameters(task, &model)?;
    let is_judged =
        task.layout.is_parametrised() && task.options.tolerance.is_some() && noise.is_none();
    let shape_error = if is_judged {
        flaw_error(task, &model)?.or_else(|| gap_error(task, &model))
    } else {
        None
    };
    let places = memory::collected(model.feet[..task.data().len()].iter().map(|foot| foot.at))?;
    drop(model.feet);
    let poll = |work| monitor.work(work);
    let factor =
        unless_degenerate(gram_matrix(&net.sides, &places, monitor)?.factor_polling(poll))?;
    (report.condition, report.inverse_norm) = estimate(factor.as_ref(), poll)?;
    let points =
        net.points.iter().flat_map(|point| <[f64; 3]>::from(point * input.size + input.origin));
    let mut surface = Surface::from_bases(
        [0, 1].map(|axis| net.basis(axis).clone()),
        memory::collected(points)?,
    )?;

    let is_left_out = |i: usize| match input.role(i) {
        Role::Fitted => false,
        Role::Outlier => task.options.drops_outliers(),
        Role::Island => true,
    };
    let allowed = task.options.tolerance.map_or(task.tolerance, |tolerance| tolerance / input.size);
    let (mut misses, mut values, mut within, mut fitted_error) =
        (Misses::default(), Vec::new(), 0, 0.0_f64);
    for range in monitor.chunks(input.len(), net.evaluation_cost()) {
        let range = range?;
        memory::resize(&mut values, 3 * range.len(), 0.0)?;
        surface.evaluate_many(parameters[range.clone()].as_flattened(), 0, &mut values)?;
        for (i, point) in
            range.zip(values.chunks_exact(3)).filter(|&(i, _)| !input.is_hole(i) && !is_left_out(i))
        {
            let miss = (padded(point) - input.world(i)) / input.size;
            misses.add(i, miss);
            within += usize::from(miss.norm() <= allowed);
            fitted_error = fitted_error.max(if input.counts(i) { miss.norm() } else { 0.0 });
        }
    }
    report.share_within = within as f64 / misses.count as f64;
    misses.enter(&mut report, input.size);
    let outliers = memory::collected((0..input.len()).filter(|&i| is_left_out(i)))?;
    report.outlier_count = outliers.len();
    report.reordered = input.reversed_rows.contains(&true);

    if !task.options.untrimmed && task.options.parameters.is_none() {
        trim::apply(&mut surface, task, (net, &parameters), fitted_error)?;
    }
    report.max_excursion = hausdorff::largest(task, (net, &surface))? * input.size;
    let is_worst_outlier = !input.counts(report.worst_index);
    Ok(SurfaceFit {
        surface,
        parameters: parameters.into_flattened(),
        report,
        outliers,
        shape_error,
        is_worst_outlier,
        noise: noise.map(|noise| noise * input.size),
    })
}

/// Of each data point. One that was not fitted is projected from the foot of the nearest that was.
fn parameters(task: &Task, model: &Model<2>) -> Result<Vec<[f64; 2]>> {
    let (input, data, mut feet) = (task.input, task.data(), model.feet.iter());
    let mut parameters = task.monitor.mapped(input.len(), |i| {
        let found = if input.counts(i) { feet.next() } else { None };
        found.map_or_else(|| task.layout.at_hole(input, i), |foot| foot.at)
    })?;
    let others = (0..input.len())
        .filter(|&i| input.role(i) != Role::Fitted && task.options.parameters.is_none());
    let others = memory::collected(others)?;
    if !others.is_empty() {
        let tree = PointTree::new(data.len(), |j| data[j].point, task.monitor)?;
        let problem = task.bare_problem(memory::try_collected(others.iter().map(|&i| {
            let point = input.measured(i).unwrap_or_default();
            let start = model.feet[tree.nearest::<1>(point)?[0].1].at;
            Ok(Sample { point, start, is_held: [false; 2], ..data[0] })
        }))?);
        let projected = problem.projected(model.net.clone(), &problem.starts()?)?;
        others.iter().zip(projected.feet.iter()).for_each(|(&i, foot)| parameters[i] = foot.at);
    }
    Ok(parameters)
}

/// The index of the data point that is nearest to `point`.
fn nearest(task: &Task, point: Vec3) -> usize {
    let distance = |sample: &&Sample<2>| (sample.point - point).norm_squared();
    let nearest = task.data().iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.map_or(0, |sample| sample.source as usize)
}

/// Where the face is not the shape of the scan.
fn flaw_error(task: &Task, model: &Model<2>) -> Result<Option<Error>> {
    let (flaws, mut jets) = (task.flaws((&task.samples, model), Some(WRONG))?, Jets::default());
    let Some(place) = flaws.places().next() else { return Ok(None) };
    model.net.jets(&[place], 0, &mut jets)?;
    let i = nearest(task, jets.get(0, 0));
    let fault = if flaws.folds.is_empty() { "leaves the scan" } else { "folds" };
    Ok(Some(error!(Tolerance at i, "the surface {fault} near data[{i}]; raise the tolerance")))
}

/// Where it misses the scan between its points.
fn gap_error(task: &Task, model: &Model<2>) -> Option<Error> {
    let mut between = task.samples.iter().zip(model.feet.iter()).skip(task.data().len());
    between.find(|(sample, foot)| foot.miss.norm() > sample.allowance).map(|(sample, foot)| {
        let (i, distance) = (nearest(task, sample.point), foot.miss.norm() * task.input.size);
        error!(Tolerance at i, "the surface is {distance:.3e} from the scan between its points near data[{i}]; raise the tolerance")
    })
}
