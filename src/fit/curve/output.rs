//! The result in the caller's coordinates, order and direction, and its report.

use super::anchor::Hold;
use super::data::ADDED;
use super::fairness::Fairness;
use super::hausdorff::Polyline;
use super::input::Input;
use super::options::CurveFit;
use super::plan::Outcome;
use super::task::{Goal, Task};
use crate::basis::{self, Rows};
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Model, Net, Side};
use crate::fit::report::Misses;
use crate::linalg::{BandedQr, Effort};
use crate::spatial::{Plane, interval, steps};
use crate::vector::{Vec3, length, padded};
use crate::{Curve, FitReport, Result, memory};

/// The conditioning is estimated from this many rows for each control point...
const CONDITION_ROWS_PER_POINT: usize = 32;
/// ... and from at least this many; from all, where there are no more.
const LEAST_CONDITION_ROWS: usize = 4096;
/// Up to this many control points, singular values are found to rounding.
const EXACT_CONDITION: usize = 64;
/// A stretch that is within this fraction of the tolerance of a line is made one.
const STRAIGHT: f64 = 0.01;
/// A curve that is further from the data than its longest step, and than this many times its error
/// at the points, oscillates between them.
const OSCILLATION: f64 = 10.0;

pub(super) fn fit(
    task: &Task,
    input: &Input,
    outcome: Outcome,
    with_report: bool,
) -> Result<CurveFit> {
    let (Outcome { model, is_jumbled, mut flaw }, data) = (outcome, task.data);
    let mut t = task.monitor.mapped(model.feet.len(), |k| model.feet[k].at[0])?;
    if !is_jumbled {
        // A projection leaves feet where moving would gain a trifle.
        (1..t.len()).for_each(|k| t[k] = t[k].max(t[k - 1]));
    }
    let world = world_net(task, input, &model.net)?;
    let mut corners = memory::collected(task.corners().map(|corner| task.source(corner.index)))?;
    if data.is_drop {
        memory::push(&mut corners, task.source(0).min(task.source(data.last())))?;
    }
    corners.sort_unstable();
    let report = FitReport {
        iterations: model.steps.max(1),
        converged: model.converged,
        corner_count: corners.len(),
        outlier_count: data.outliers.len(),
        reordered: data.is_reordered || is_jumbled,
        ..FitReport::default()
    };
    let mut fit = CurveFit {
        curve: world,
        parameters: parameters(task, &t)?,
        report,
        corners,
        outliers: memory::copied(&data.outliers)?,
        inflections: Vec::new(),
        min_radius_at: 0.0,
        noise: data.noise * data.frame.unit(),
        shape_error: None,
    };
    if with_report || may_oscillate(&model.net) {
        let largest = add_errors(&mut fit, task, input)?;
        let (distance, at) = hausdorff_distance(task, &model, &t)?;
        let longest = steps(&data.points).fold(0.0, f64::max);
        let allowed = match task.options.tolerance.filter(|_| task.options.polyline) {
            Some(tolerance) => tolerance / data.frame.unit(),
            None => longest.max(OSCILLATION * largest),
        };
        if distance > allowed && (task.options.polyline || !task.options.allow_loops) {
            flaw = flaw.or(Some((interval(&t, at), "leaves the data")));
        }
        fit.report.max_excursion = distance * data.frame.unit();
        (fit.report.condition, fit.report.inverse_norm) = conditioning(task, &fit)?;
        add_fairness(&mut fit, task, &model.net)?;
    }
    if let Some(tolerance) = task.options.tolerance {
        fit.report.converged = fit.report.max_error <= tolerance;
    }
    if let Some((index, what)) = flaw {
        let advice = match task.goal {
            Goal::Count(_) => "use fewer control points or a B-spline base (degree 3)",
            _ => "allow more control points or another base",
        };
        let index = task.source(index);
        fit.shape_error = Some(
            error!(Tolerance at index, "the best fit is not the data's shape: it {what} after data[{index}]; {advice}, or ask for the best effort"),
        );
        fit.report.converged = false;
    }
    Ok(fit)
}

/// A curve stays in the hull of its control points, so one whose polygon is near the data's box is too.
fn may_oscillate(net: &Net<1>) -> bool {
    net.points.iter().any(|point| point.amax() > 1.0)
}

fn world_net(task: &Task, input: &Input, net: &Net<1>) -> Result<Curve> {
    let (data, side) = (task.data, &net.sides[0]);
    let mut points = memory::collected(net.points.iter().map(|&point| data.frame.world(point)))?;
    if data.frame.is_graph {
        // So that x is linear in the parameter to its last digits, which may be larger than all of y.
        let [first, last] = [0, data.last()].map(|k| input.point(task.source(k)).x);
        let feet = net.basis(0).footpoints()?;
        points.iter_mut().zip(feet).for_each(|(point, t)| point.x = first + t * (last - first));
    }
    let pinned =
        task.anchors.iter().filter(|anchor| matches!(anchor.hold, Hold::End | Hold::Corner));
    for (anchor, (pole, _)) in pinned.zip(task.pins(side)?) {
        if data.sources[anchor.index] != ADDED || anchor.index == 0 {
            points[pole] = input.point(task.source(anchor.index));
        }
    }
    if !matches!(task.goal, Goal::Count(_))
        && !task.options.no_lines
        && !side.is_bezier()
        && !data.frame.is_graph
        && task.options.constraints.is_empty()
    {
        straighten(&mut points, side, STRAIGHT * task.tolerance * data.frame.unit())?;
    }
    let packed = points.iter().flat_map(|point| &point.as_slice()[..data.dimension]).copied();
    let mut curve = Curve::from_basis(side.basis()?, memory::collected(packed)?, data.dimension)?;
    if data.is_reversed {
        curve.reverse()?;
    }
    Ok(curve)
}

/// Puts the control points of each stretch on its chord, if they are all within `slack` of that. A
/// kernel then sees a line.
fn straighten(points: &mut [Vec3], side: &Side, slack: f64) -> Result<()> {
    let (count, mut ends) = (side.count, side.stops()?);
    if let Some(&first) = ends.first().filter(|_| side.form.closed) {
        memory::push(&mut ends, first + count)?;
    }
    for ends in ends.windows(2) {
        let (from, chord) = (points[ends[0]], points[ends[1] % count] - points[ends[0]]);
        let (along, inner) = (chord / length(chord), (ends[0] + 1..ends[1]).map(|i| i % count));
        let foot = |point: Vec3| from + along * (point - from).dot(&along);
        if inner.clone().all(|i| length(foot(points[i]) - points[i]) <= slack) {
            inner.for_each(|i| points[i] = foot(points[i]));
        }
    }
    Ok(())
}

/// One for each of the caller's points. A point that is left out gets one between its neighbours',
/// by its index alone.
fn parameters(task: &Task, t: &[f64]) -> Result<Vec<f64>> {
    let (places, monitor) = (&task.places, task.monitor);
    if let Some(given) = task.options.parameters.filter(|_| task.options.keeps_parameters()) {
        return monitor.mapped(given.len(), |i| given[i]);
    }
    let own = |i: usize| {
        if task.data.is_reversed { 1.0 - t[places[i] as usize] } else { t[places[i] as usize] }
    };
    let (mut before, mut after) = (None, Some(0));
    monitor.mapped(places.len(), |i| {
        if places[i] != ADDED {
            before = Some(i);
            return own(i);
        }
        if after.is_some_and(|after| after <= i) {
            after = (i..places.len()).find(|&j| places[j] != ADDED);
        }
        match (before, after) {
            (Some(a), Some(b)) => own(a) + (own(b) - own(a)) * ((i - a) as f64 / (b - a) as f64),
            _ => before.or(after).map_or(0.0, own),
        }
    })
}

/// Measures the curve as it is handed out, and returns the largest error as a local length.
fn add_errors(fit: &mut CurveFit, task: &Task, input: &Input) -> Result<f64> {
    let (dimension, unit) = (input.dimension, task.data.frame.unit());
    let (mut misses, mut values) = (Misses::default(), Vec::new());
    let counts = |i: usize| {
        task.places[i] != ADDED && task.options.weights.is_none_or(|weights| weights[i] > 0.0)
    };
    for range in task.monitor.chunks(input.len(), 40 + 4 * fit.curve.degree()) {
        let range = range?;
        memory::resize(&mut values, range.len() * dimension, 0.0)?;
        fit.curve.evaluate_unchecked(
            &fit.parameters[range.clone()],
            0,
            basis::Side::Right,
            &mut values,
        )?;
        for (i, point) in range.zip(values.chunks_exact(dimension)).filter(|pair| counts(pair.0)) {
            misses.add(i, (padded(point) - input.point(i)) / unit);
        }
    }
    misses.enter(&mut fit.report, unit);
    Ok(fit.report.max_error / unit)
}

/// The curve as the caller sees it, but in local units: a graph is no longer stretched.
fn unstretched(task: &Task, net: &Net<1>) -> Result<Net<1>> {
    let points =
        memory::collected(net.points.iter().map(|&point| task.data.frame.unstretched(point)))?;
    Net::new(net.sides.clone(), points, task.data.dimension)
}

pub(super) fn hausdorff_distance(task: &Task, model: &Model<1>, t: &[f64]) -> Result<(f64, f64)> {
    let (data, monitor) = (task.data, task.monitor);
    let squares = monitor.mapped(t.len(), |k| model.feet[k].miss.norm_squared())?;
    if !data.frame.is_graph {
        return Polyline { points: &data.points, t, squares: &squares }
            .hausdorff_distance(&model.net, monitor);
    }
    let points = monitor.mapped(t.len(), |k| data.frame.unstretched(data.points[k]))?;
    Polyline { points: &points, t, squares: &squares }
        .hausdorff_distance(&unstretched(task, &model.net)?, monitor)
}

fn add_fairness(fit: &mut CurveFit, task: &Task, net: &Net<1>) -> Result<()> {
    let (data, monitor) = (task.data, task.monitor);
    let plane = Plane::nearest(&net.points, data.dimension, monitor)?;
    let plane = Some(plane).filter(|plane| data.dimension > 1 && plane.thickness <= task.tolerance);
    let mut fairness = Fairness::of(net, plane.as_ref(), task.tolerance, monitor)?;
    if data.frame.is_graph {
        fairness.peak = Fairness::of(&unstretched(task, net)?, None, task.tolerance, monitor)?.peak;
    }
    let own = |t: f64| if data.is_reversed { 1.0 - t } else { t };
    fit.inflections = memory::collected(fairness.inflections.into_iter().map(own))?;
    fit.inflections.sort_unstable_by(f64::total_cmp);
    (fit.report.inflection_count, fit.min_radius_at) =
        (fit.inflections.len(), own(fairness.peak.1));
    fit.report.min_radius = (data.frame.unit() / fairness.peak.0).min(f64::MAX);
    Ok(())
}

/// The condition number and the norm of the inverse of `MᵀM`, at the parameters of the points that count.
fn conditioning(task: &Task, fit: &CurveFit) -> Result<(f64, f64)> {
    let (basis, count, monitor) = (fit.curve.as_basis(), fit.curve.point_count(), task.monitor);
    let counted = fit.parameters.iter().zip(&task.places).filter(|pair| *pair.1 != ADDED);
    let mut all = memory::collected(counted.map(|pair| *pair.0))?;
    monitor.work(if fit.report.reordered { 100 } else { 8 } * all.len())?;
    all.sort_unstable_by(f64::total_cmp);
    // The middle one of each run of close parameters stands for the run.
    let wanted = (CONDITION_ROWS_PER_POINT * count).max(LEAST_CONDITION_ROWS);
    let (longest, widest) = (all.len().div_ceil(wanted), 2.0 / wanted as f64);
    let (mut t, mut multiplicities, mut rest) = (Vec::new(), Vec::new(), &all[..]);
    while let Some(&first) = rest.first() {
        monitor.work(50)?;
        let run = rest[..longest.min(rest.len())].partition_point(|&t| t <= first + widest);
        memory::push(&mut t, rest[(run - 1) / 2].midpoint(rest[run / 2]))?;
        memory::push(&mut multiplicities, run as f64)?;
        rest = &rest[run..];
    }
    let (mut qr, mut rows) =
        (BandedQr::new(count, basis.width(), task.data.closed, 1)?, Rows::default());
    for range in monitor.chunks(t.len(), 3 * basis.width().pow(2)) {
        let range = range?;
        basis.rows(&t[range.clone()], 0, basis::Side::Right, &mut rows)?;
        for (k, j) in range.enumerate() {
            qr.add_row(rows.first(k), rows.values(k, 0), &[], multiplicities[j].sqrt());
        }
    }
    let Some(solved) = unless_degenerate(qr.solve())? else { return Ok((f64::MAX, f64::MAX)) };
    let effort = if count <= EXACT_CONDITION { Effort::Full } else { Effort::Estimate };
    let (least, most) = solved.factor.singular_range_polling(effort, |work| monitor.work(work))?;
    Ok(((most / least).min(f64::MAX), least.powi(-2).min(f64::MAX)))
}
