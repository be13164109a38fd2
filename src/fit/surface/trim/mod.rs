//! The loops that trim the face, from the feet of the data's rims.
//!
//! A `polygon` is cleaned where its lengths are about those on the surface. On a tube the polygons are
//! cut at the `seam` and joined along it. Each `loops` curve then runs exactly along the domain's border,
//! and elsewhere is fitted to its polygon.

mod loops;
mod polygon;
mod seam;

pub(super) use polygon::area;

use self::polygon::Polygon;
use super::grid;
use super::layout::Rim;
use super::scan::CHANCE;
use super::task::Task;
use crate::fit::engine::{Jets, Net, Sample};
use crate::spatial::median;
use crate::{ErrorKind, Result, Surface, memory};

/// A mesh's rim is followed within this fraction of the tolerance, and that of a cloud or a grid within
/// this fraction of its spacing.
const CLOSENESS: (f64, f64) = (0.7, 0.25);
/// The notches of a grid's outline are closed by a ball with a radius of this many steps.
const GRID_BALL: f64 = 2.0;
/// An edge of a mesh's rim gets a point for each part of it that is this fraction of the size.
const STEP: f64 = 0.01;
/// Where loops that are fitted so cross each other, they are drawn this much closer, and last as polygons.
const ATTEMPTS: [(f64, bool); 3] = [(1.0, true), (0.2, true), (0.02, false)];

/// Trims the `surface`, which is the `net` in the caller's coordinates. `error` is that of the fit.
pub(super) fn apply(
    surface: &mut Surface,
    task: &Task,
    (net, parameters): (&Net<2>, &[[f64; 2]]),
    error: f64,
) -> Result<()> {
    let (input, monitor) = (task.input, task.monitor);
    let polygons = match input.grid {
        Some(grid) => {
            let (scales, outline) = (
                grid.map(|count| count as f64),
                grid::outline(input, (task.layout, parameters), monitor)?,
            );
            let of = |places| {
                Polygon { places, scales, ball: GRID_BALL, tolerance: CLOSENESS.1 / 2.0 }
                    .cleaned(0.0, monitor)?
                    .widened([true; 2])
            };
            memory::try_collected(outline.into_iter().map(of))?
        }
        None => {
            let tolerance = if task.options.tolerance.is_some() {
                input.tolerance
            } else {
                error.max(input.tolerance)
            };
            let of = |rim: &Rim| of_rim(task, (net, parameters), rim, tolerance);
            memory::try_collected(task.layout.rims.iter().map(of))?
        }
    };
    let is_tube = input.grid.is_none() && task.layout.courses[1].closed;
    let mut polygons = memory::collected(polygons.into_iter().filter(|own| own.places.len() > 2))?;
    if polygons.is_empty() {
        return Ok(());
    }
    if is_tube {
        polygons = seam::cut(polygons)?;
    }
    // The outer loop, and then the holes. Another that runs its way is a tongue beyond the seam.
    polygons.sort_by(|a, b| area(&b.places).total_cmp(&area(&a.places)));
    let mut is_first = true;
    polygons.retain(|own| std::mem::take(&mut is_first) || area(&own.places) < 0.0);
    let mut fault = String::new();
    for (fraction, is_smooth) in ATTEMPTS {
        let curves = polygons
            .iter()
            .map(|own| loops::curve(own, fraction * own.tolerance, is_smooth, monitor));
        match memory::try_collected(curves).and_then(|curves| surface.set_trim(&curves)) {
            Err(error) if matches!(error.kind(), ErrorKind::Argument | ErrorKind::Limit) => {
                fault = error.to_string()
            }
            other => return other,
        }
    }
    fail!(
        Degenerate,
        "the scan overlaps itself when it is laid flat, so it makes no one face: {fault}"
    )
}

/// Those of a rim's points and of more along its long edges, which are straight in space but not in the domain.
fn feet(
    task: &Task,
    (net, parameters): (&Net<2>, &[[f64; 2]]),
    rim: &Rim,
) -> Result<Vec<[f64; 2]>> {
    let mut problem = task.bare_problem(Vec::new());
    let sample = |&i: &u32| {
        let (point, start) =
            (task.input.measured(i as usize).unwrap_or_default(), parameters[i as usize]);
        Sample { point, start, is_held: [true; 2], ..task.samples[0] }
    };
    let ends = rim.points.iter().map(sample);
    for (from, to) in ends.clone().zip(ends.cycle().skip(1)) {
        let parts =
            if rim.spacing > 0.0 { 1.0 } else { ((to.point - from.point).norm() / STEP).ceil() };
        let steps = [0, 1].map(|k| problem.drifted(&from, to.start, k));
        memory::push(&mut problem.samples, from)?;
        for fraction in (1..parts as u32).map(|k| f64::from(k) / parts) {
            let start = problem.in_range([0, 1].map(|k| from.start[k] + fraction * steps[k]));
            let point = from.point.lerp(&to.point, fraction);
            memory::push(
                &mut problem.samples,
                Sample { point, start, is_held: [false; 2], ..from },
            )?;
        }
    }
    problem.projected(net.clone(), &problem.starts()?)?.places()
}

fn of_rim(
    task: &Task,
    (net, parameters): (&Net<2>, &[[f64; 2]]),
    rim: &Rim,
    tolerance: f64,
) -> Result<Polygon> {
    let mut places = feet(task, (net, parameters), rim)?;
    let mut jets = Jets::default();
    task.monitor.work(places.len() * net.evaluation_cost())?;
    net.jets(&places, 1, &mut jets)?;
    let mut scales = [0.0; 2];
    for (k, scale) in scales.iter_mut().enumerate() {
        let mut speeds = memory::collected((0..places.len()).map(|j| jets.get(j, 1 + k).norm()))?;
        let most = speeds.iter().copied().fold(1e-9, f64::max);
        *scale = most.midpoint(median(&mut speeds));
    }
    let turns = if task.layout.courses[1].closed { seam::unwrap(&mut places) } else { 0.0 };
    let tolerance = (CLOSENESS.0 * tolerance).max(CLOSENESS.1 * rim.spacing);
    let polygon = Polygon { places, scales, ball: CHANCE * rim.spacing, tolerance }
        .cleaned(turns, task.monitor)?;
    if rim.spacing > 0.0 {
        polygon.widened([true, !task.layout.courses[1].closed])
    } else {
        Ok(polygon)
    }
}
