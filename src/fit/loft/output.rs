//! The result in the caller's coordinates, and its distance from the sections and the guides.

use super::across::Lofted;
use super::along::Rows;
use super::between::Between;
use super::collision;
use super::input::Input;
use super::options::{Loft, LoftKind};
use crate::fit::engine::{Net, Problem, Sample};
use crate::vector::Vec3;
use crate::{Result, Surface, memory};

/// A guide is measured at about this many places.
const GUIDE_PLACES: usize = 1000;
/// It may be this many tolerances away: as far as from a section, and as far again as that is from the surface.
const GUIDE_REACH: f64 = 2.5;

pub(super) fn loft(
    input: &Input,
    rows: &Rows,
    Lofted { net, mut parameters }: Lofted,
    between: Option<&Between>,
) -> Result<Loft> {
    let (scale, is_through) = (input.placement.scale, input.options.kind != LoftKind::Proximity);
    let mut errors = memory::with_capacity(rows.all.len())?;
    for (row, &u) in rows.all.iter().zip(&parameters) {
        // The rows of a ruled loft are its own curves.
        let is_own = input.options.kind == LoftKind::Ruled;
        errors.push(if is_own {
            row.error
        } else {
            furthest(input, &net, row.feet.iter().map(|&(point, v)| (point, [u, v])))?
        });
    }
    let largest = |of: &dyn Fn(usize) -> f64| {
        (0..rows.all.len()).map(|i| (of(i), i)).fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a })
    };
    let (max_error, worst_section) = largest(&|i| errors[i]);
    let (missed, i) =
        if is_through { (max_error, worst_section) } else { largest(&|i| rows.all[i].error) };
    let (guide_error, g) =
        between.map_or(Ok((0.0, 0)), |between| off_guides(input, &net, between))?;
    let miss = input.options.tolerance.and_then(|tolerance| match () {
        _ if missed > input.tolerance || missed * scale > tolerance => Some(error!(
            Tolerance at i,
            "tolerance is {tolerance:?}, but the best loft is {:.3e} from sections[{i}]; raise it, or ask for the best effort",
            missed * scale
        )),
        _ if guide_error > GUIDE_REACH * input.tolerance => Some(error!(
            Tolerance at g,
            "tolerance is {tolerance:?}, but the best loft is {:.3e} from guides[{g}]; raise it, or free the ends",
            guide_error * scale
        )),
        _ => None,
    });
    let miss = if miss.is_some() { miss } else { collision::find(input, &net, &parameters)? };

    let points =
        net.points.iter().flat_map(|&point| <[f64; 3]>::from(input.placement.to_world(point)));
    let surface = Surface::from_bases(
        [0, 1].map(|axis| net.basis(axis).clone()),
        memory::collected(points)?,
    )?;
    // A last section that repeats the first.
    let first = parameters[0];
    memory::resize(&mut parameters, input.given, first + 1.0)?;
    Ok(Loft {
        surface,
        parameters,
        max_error: max_error * scale,
        worst_section,
        guide_error: guide_error * scale,
        miss,
    })
}

/// The largest distance from a guide to the net, and that guide.
fn off_guides(input: &Input, net: &Net<2>, between: &Between) -> Result<(f64, usize)> {
    let (mut worst, parts) = ((0.0, 0), GUIDE_PLACES.div_ceil(input.gap_count()) + 1);
    for (g, &v) in between.guides.values.iter().enumerate() {
        let places = memory::try_collected((0..parts * input.gap_count()).map(|k| {
            let (gap, fraction) = (k / parts, (k % parts) as f64 / (parts - 1) as f64);
            let point = between.guides.at(g, &between.unguided(gap, fraction)?, (gap, fraction)).0;
            Ok((point, [between.stations[gap] + fraction * between.width(gap), v]))
        }))?;
        let distance = furthest(input, net, places.into_iter())?;
        worst = if distance > worst.0 { (distance, g) } else { worst };
    }
    Ok(worst)
}

/// The largest distance from some points to the net, each sought from a place on it.
fn furthest(
    input: &Input,
    net: &Net<2>,
    points: impl Iterator<Item = (Vec3, [f64; 2])>,
) -> Result<f64> {
    let sample = |(point, start)| Sample {
        point,
        weight: 1.0,
        allowance: 1.0,
        start,
        source: 0,
        is_data: true,
        is_held: [false; 2],
    };
    let ranges = net.sides.each_ref().map(|side| (!side.form.closed).then_some((0.0, 1.0)));
    let problem = Problem {
        ranges,
        ..Problem::new(memory::collected(points.map(sample))?, 3, input.monitor)
    };
    let starts =
        memory::collected(problem.samples.iter().map(|sample| problem.in_range(sample.start)))?;
    // On a crease, a foot may do best where it is.
    let (still, moved) =
        (problem.placed(net.clone(), &starts)?, problem.projected(net.clone(), &starts)?);
    Ok(still
        .feet
        .iter()
        .zip(moved.feet.iter())
        .map(|(a, b)| a.miss.norm().min(b.miss.norm()))
        .fold(0.0, f64::max))
}
