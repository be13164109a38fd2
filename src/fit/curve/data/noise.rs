//! How far ordered points scatter about the shape that they came from.
//!
//! Each point is compared with the cubic through four neighbours. What a smooth shape leaves grows
//! sixteenfold when the neighbours are twice as far, and what noise leaves stays the same.

use crate::Result;
use crate::memory;
use crate::spatial::{median, usual_step};
use crate::vector::Vec3;

/// The places that are looked at, at most about.
const SITES: usize = 600;
/// Fewer points cannot tell noise from shape.
const LEAST_POINTS: usize = 16;
/// Fewer than this many cannot for noise above [`FAINT`] of the size.
const MANY_POINTS: usize = 40;
const FAINT: f64 = 0.01;
/// The median distance of a normal distribution, in deviations.
const MEDIAN: f64 = 0.6745;
/// Neighbours are far enough apart when this fraction of the sites has them in order.
const ORDERLY: f64 = 0.9;
/// Noise changes by less than this factor with the distance of the neighbours.
const STEADY: f64 = 3.0;
/// The deviation of the pixels that a diagonal line touches, which is the worst case: √(1/6).
const PIXEL_NOISE: f64 = 0.41;

/// The standard deviation across the shape, or along y for a `graph`; zero where none shows.
pub(in crate::fit::curve) fn deviation(
    points: &[Vec3],
    is_graph: bool,
    tolerance: Option<f64>,
) -> Result<f64> {
    if points.len() < LEAST_POINTS {
        return Ok(0.0);
    }
    // A tolerance far below a pixel says that the lattice is that of a drawing.
    let pixel = Some(pixel_noise(points, tolerance.unwrap_or(0.0))?)
        .filter(|&noise| tolerance.is_none_or(|tolerance| 3.0 * tolerance > noise))
        .unwrap_or(0.0);
    let scatter = |stride: usize| scatter(points, stride, is_graph);
    let strides = (0..usize::BITS).map(|k| 1 << k).take_while(|stride| 12 * stride < points.len());
    for stride in strides {
        let (near, in_order) = scatter(stride)?;
        if in_order < ORDERLY {
            continue;
        }
        // A regular pattern, such as teeth, vanishes at some stride.
        let (twice, thrice) = (scatter(2 * stride)?.0, scatter(3 * stride)?.0);
        let is_noise = twice < STEADY * near && STEADY * twice.min(thrice) > near;
        let is_credible = points.len() >= MANY_POINTS || near < FAINT;
        return Ok(pixel.max(if is_noise && is_credible { near } else { 0.0 }));
    }
    Ok(pixel)
}

/// The deviation that neighbours `stride` apart suggest, and the fraction of sites with them in order.
fn scatter(points: &[Vec3], stride: usize, is_graph: bool) -> Result<(f64, f64)> {
    let sites = (2 * stride..points.len() - 2 * stride).step_by((points.len() / SITES) | 1);
    let count = sites.len();
    let offset =
        |i: usize| offset([0, 1, 2, 3, 4].map(|k| points[i + k * stride - 2 * stride]), is_graph);
    let mut offsets = memory::collected(sites.filter_map(offset))?;
    Ok((median(&mut offsets) / MEDIAN, offsets.len() as f64 / count.max(1) as f64))
}

/// How far the middle point is from the cubic through the others, over what unit noise would give.
fn offset(points: [Vec3; 5], is_graph: bool) -> Option<f64> {
    let axis = if is_graph { Vec3::x() * (points[4] - points[0]).x } else { points[4] - points[0] };
    let x = points.map(|point| (point - points[2]).dot(&axis));
    if !x.is_sorted_by(|a, b| a < b) {
        return None;
    }
    let (mut offset, mut variance) = (Vec3::zeros(), 1.0);
    for k in [0, 1, 3, 4] {
        let others = [0, 1, 3, 4].into_iter().filter(|&j| j != k);
        let lagrange: f64 = others.map(|j| x[j] / (x[j] - x[k])).product();
        offset += (points[k] - points[2]) * lagrange;
        variance += lagrange * lagrange;
    }
    Some(offset.norm() / variance.sqrt()).filter(|offset| offset.is_finite())
}

/// The noise of points that step from pixel to pixel. Its median may be zero, along level runs.
fn pixel_noise(points: &[Vec3], tolerance: f64) -> Result<f64> {
    let steps = points.windows(2).map(|p| p[1] - p[0]).step_by((points.len() / SITES) | 1);
    let parts = || steps.clone().flat_map(|step| [step.x, step.y, step.z]).map(f64::abs);
    let pixel = parts().filter(|&part| part > 1e-9).fold(f64::MAX, f64::min);
    let is_lattice = parts().all(|part| (part / pixel - (part / pixel).round()).abs() < 1e-3);
    let bends = points.windows(3).step_by((points.len() / SITES) | 1);
    let is_bend = |p: &&[Vec3]| (p[1] - p[0]).cross(&(p[2] - p[1])).norm() > 0.5 * pixel * pixel;
    let is_stepped = 10 * bends.clone().filter(is_bend).count() > bends.count();
    let has_single_steps =
        10 * steps.clone().filter(|step| step.norm() < 1.5 * pixel).count() > steps.clone().count();
    let is_fine = points.len() >= MANY_POINTS
        && pixel < (2.0 * tolerance).max(0.03)
        && (usual_step(points)? < 4.0 * pixel || has_single_steps);
    Ok(if is_lattice && is_stepped && is_fine { PIXEL_NOISE * pixel } else { 0.0 })
}
