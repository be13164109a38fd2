//! The faces that close a tube's ends.

use super::sew::Sewing;
use super::{Face, Shell, Use};
use crate::basis::Basis;
use crate::convert::boxes::Aabb;
use crate::io::write::job::unpacked;
use crate::io::write::solid::{Cap, Closure, Step, rims};
use crate::vector::Vec3;
use crate::{Curve, Result, Surface, memory};

/// A plane's surface reaches past its face by this fraction of the face's size.
const MARGIN: f64 = 0.05;

/// An edge, and whether a cap's loop runs with its parameter.
type Bound = (usize, bool);

/// Closes the shell of a wall that has this `domain`.
pub(super) fn add(sewing: &mut Sewing, closure: &Closure, domain: [(f64, f64); 2]) -> Result<()> {
    let shell = &sewing.shell;
    let free =
        memory::collected(free_edges(shell).map(|edge| shell.used(shell.edges[edge].uses[0])))?;
    let steps = memory::collected(free.iter().map(|used| {
        let (points, ends) = (used.path.points().as_chunks().0, shell.edges[used.edge].ends);
        let step = Step { vertices: ends, parameters: [points[0], points[points.len() - 1]] };
        if used.is_forward { step } else { step.reversed() }
    }))?;
    let mut ends = Vec::new();
    for rim in rims(&steps, domain)? {
        let bounds = rim.steps.iter().rev().map(|&step| (free[step].edge, !free[step].is_forward));
        memory::push(&mut ends, (closure.cap_of(&rim)?, memory::collected(bounds)?))?;
    }
    for (cap, bounds) in ends {
        if cap.is_flat {
            add_plane(&mut sewing.shell, cap, &bounds)?;
            continue;
        }
        for (edge, is_forward) in bounds {
            sewing.add(cone(&sewing.shell.edges[edge].curve, is_forward, cap.centre)?, None)?;
        }
    }
    if free_edges(&sewing.shell).next().is_some() {
        fail!(
            Degenerate,
            "`solid` finds no closed shell: an edge of the surface is left with one face"
        );
    }
    (sewing.shell.is_solid, sewing.shell.is_inside_out) = (true, closure.is_inside_out);
    Ok(())
}

fn free_edges(shell: &Shell) -> impl Iterator<Item = usize> {
    (0..shell.edges.len())
        .filter(|&edge| shell.edges[edge].uses.len() == 1 && !shell.edges[edge].is_collapsed)
}

fn add_plane(shell: &mut Shell, cap: &Cap, bounds: &[Bound]) -> Result<()> {
    let ([x, y], face) = (cap.axes(), shell.faces.len());
    let (mut uses, mut extent) = (memory::with_capacity(bounds.len())?, Aabb::EMPTY);
    for &(edge, is_forward) in bounds {
        let curve = &shell.edges[edge].curve;
        let mut flat = memory::with_capacity(2 * curve.point_count())?;
        for offset in unpacked(curve.points(), 3).map(|point| point - cap.centre) {
            flat.extend([offset.dot(&x), offset.dot(&y)]);
            extent = extent.with(Vec3::new(offset.dot(&x), offset.dot(&y), 0.0));
            shell.deviation = shell.deviation.max(offset.dot(&cap.normal).abs());
        }
        let path = Curve::from_basis(curve.as_basis().clone(), flat, 2)?;
        shell.edges[edge].uses.push([face, 0, uses.len()]);
        uses.push(Use { edge, is_forward, path });
    }
    let Aabb { low, high } = extent.grown(MARGIN * extent.origin_and_size().1);
    let line = |k: usize| Basis::bspline(2, 1, Some(&[low[k], low[k], high[k], high[k]]));
    let corners = [[low.x, low.y], [low.x, high.y], [high.x, low.y], [high.x, high.y]];
    let points = corners.map(|[u, v]| <[f64; 3]>::from(cap.centre + x * u + y * v));
    let surface = Surface::from_bases([line(0)?, line(1)?], points.as_flattened().into())?;
    memory::push(
        &mut shell.faces,
        Face { surface, plane: Some([cap.centre, cap.normal, x]), loops: vec![uses] },
    )
}

/// The lines from a curve to a point. A loop runs forward along its first side, and back along its last.
fn cone(curve: &Curve, is_forward: bool, centre: Vec3) -> Result<Surface> {
    let rows = unpacked(curve.points(), 3)
        .map(|point| if is_forward { [point, centre] } else { [centre, point] });
    let points = memory::collected(rows.flatten().flat_map(<[f64; 3]>::from))?;
    let mut along = curve.as_basis().clone();
    along.set_weights(None)?;
    let mut surface = Surface::from_bases([along, Basis::bspline(2, 1, None)?], points)?;
    if curve.is_rational() {
        surface.set_weights(Some(&memory::collected(
            curve.weights()?.into_iter().flat_map(|weight| [weight; 2]),
        )?))?;
    }
    Ok(surface)
}
