//! Surfaces whose weights are no products of one for each row and one for each column.
//!
//! The blend across the net's lines then changes along them, so that approximating those lines says
//! nothing of the surface. Its own curves along u are approximated instead, one at each Chebyshev node
//! along v. The control points of the results are then series in v, which are approximated in turn.

use super::approximate::{sampled, within};
use super::direction::Along;
use super::limits::{Limits, MAX_EXPORT_SAMPLES};
use super::options::Exported;
use super::target::Target;
use crate::basis::{Basis, Side};
use crate::convert::chebyshev::{self, NODES};
use crate::convert::rounding::{LOOSEST_TOLERANCE, rounding};
use crate::convert::series::Series;
use crate::vector::transposed;
use crate::{Direction, MAX_POINTS, Result, Surface, memory};

/// How far a polynomial can exceed its values at the nodes: Lebesgue's constant, 1 + 2 ln(16) / π.
const LEBESGUE: f64 = 2.77;
/// The most times that the cells of each direction are adapted to those of the other.
const MAX_ROUNDS: usize = 6;

/// By what fraction, at most, a weight differs from the product that its row and its column suggest.
pub(super) fn tangle(surface: &Surface) -> f64 {
    let Some(weights) = surface.weights_in_effect() else { return 0.0 };
    let first = &weights[..surface.point_count()[1]];
    let ratios = weights.chunks_exact(first.len()).flat_map(|row| {
        row.iter().zip(first).map(|(weight, top)| (weight / row[0]) / (top / first[0]))
    });
    ratios.map(|ratio| ratio.max(ratio.recip()) - 1.0).fold(f64::EPSILON, f64::max)
}

/// Both directions without weights. `along_u` gives the surface.
pub(super) fn approximate(
    along_u: Along,
    tolerance: f64,
    limits: Limits,
) -> Result<Exported<Surface>> {
    // Samples in the caller's coordinates could be too coarsely rounded to differentiate.
    let (local, placement) = along_u.surface.localized()?;
    let from_rounding =
        rounding(along_u.surface.points(), 3) + 64.0 * f64::EPSILON * placement.size;
    let tolerance = ((tolerance - from_rounding) / placement.scale).min(LOOSEST_TOLERANCE);
    let along_u = Along { surface: &local, ..along_u };
    let (mut target, from_series) = cells_along_v(along_u, tolerance / LEBESGUE)?;

    let beside = Along { direction: Direction::V, ..along_u }.forecast(0.5 * tolerance, limits)?;
    let curves = sections(along_u, &target.series)?;
    let mut first = Along { surface: &curves, ..along_u }
        .approximate(0.5 * tolerance / LEBESGUE, limits.beside(beside))?;
    first.bspline.set_weights(None)?;
    let spent = LEBESGUE * (from_series + first.deviation);

    let along_v = Along { surface: &first.bspline, direction: Direction::V, ..along_u };
    let (samples, scaling) = along_v.net()?.localized()?;
    retarget(&mut target, &samples.controls)?;
    let limits = limits.beside(along_v.across().count());
    let rows = within(&target, &scaling, tolerance - spent, limits)?;
    let deviation = (spent + rows.deviation) * placement.scale + from_rounding;
    let local = along_v.replaced(rows)?.bspline;
    let points = placement.all_to_world(local.points(), 3)?;
    Ok(Exported { bspline: Surface::from_bases(local.bases().clone(), points)?, deviation })
}

/// Cells along v on which each of the surface's curves is near its series, and how near.
fn cells_along_v(along_u: Along, tolerance: f64) -> Result<(Target, f64)> {
    let target_of = |surface: &Surface, direction: Direction| -> Result<(Target, f64)> {
        let along = Along { surface, direction, ..along_u };
        let (target, scaling) = sampled(&along.net()?, along.extent(), &[], tolerance)?;
        let error = target.series.error * scaling.scale;
        Ok((target, error))
    };
    let adapted = |direction: Direction, across: &Target| {
        target_of(&sections(Along { direction, ..along_u }, &across.series)?, direction)
    };
    let mut held = target_of(along_u.surface, Direction::V)?;
    for _ in 0..MAX_ROUNDS {
        let next = adapted(Direction::V, &adapted(Direction::U, &held.0)?.0)?;
        if next.0.series.cell_count() <= held.0.series.cell_count() {
            return Ok(next);
        }
        held = next;
    }
    fail!(Tolerance, "the weights differ too much for the surface to be sampled");
}

/// A surface whose net's lines are the curves of `along` at the nodes of the cells `across`. Its basis
/// across them only holds them, and tells whether they close.
fn sections(along: Along, across: &Series) -> Result<Surface> {
    let basis = along.surface.bases()[along.direction as usize].clone();
    let count = NODES * across.cell_count();
    if count.saturating_mul(basis.count()) > MAX_POINTS {
        fail!(Limit, "the surface has too much detail to approximate with these weights");
    }
    let mut points = memory::with_capacity(3 * count * basis.count())?;
    let mut weights = memory::with_capacity(count * basis.count())?;
    for held in across.bounds.windows(2).flat_map(|cell| chebyshev::nodes(cell[0], cell[1])) {
        let curve = along.surface.isocurve(along.direction, held)?;
        points.extend_from_slice(curve.points());
        weights.extend(curve.weights()?);
    }
    let is_closed = along.keep_periodic && along.across().is_periodic();
    let holder = if is_closed { Basis::periodic } else { Basis::bspline };
    let mut bases = [holder(count, 1, None)?, basis];
    if along.direction == Direction::U {
        points = transposed(&points, 3, bases[1].count())?;
        weights = transposed(&weights, 1, bases[1].count())?;
        bases.reverse();
    }
    let mut surface = Surface::from_bases(bases, points)?;
    surface.set_weights(Some(&weights))?;
    Ok(surface)
}

/// Makes the target that of the curves which are its series' polynomials through `samples`, given as
/// `[cell][node][curve][coordinate]`. They have the breaks of the curves that it was made for.
fn retarget(target: &mut Target, samples: &[f64]) -> Result<()> {
    if samples.len() > MAX_EXPORT_SAMPLES {
        fail!(Limit, "the surface takes more than {MAX_EXPORT_SAMPLES} samples to approximate");
    }
    let series = &mut target.series;
    let stride = samples.len() / (NODES * series.cell_count());
    series.polynomials =
        memory::collected(samples.chunks_exact(NODES * stride).flat_map(|cell| {
            (0..stride).map(move |place| chebyshev::coefficients(&cell[place..], stride))
        }))?;
    series.error = 0.0;
    let (start, end) = (series.bounds[0], series.bounds[series.cell_count()]);
    for anchor in target.anchors.iter_mut().filter(|anchor| !anchor.jets[0].is_empty()) {
        let is_seam = anchor.t == start || anchor.t == end;
        let [left, right] = if is_seam { [end, start] } else { [anchor.t; 2] };
        anchor.jets = [series.jet(left, Side::Left)?, series.jet(right, Side::Right)?];
    }
    Ok(())
}
