//! One direction of a shape as the B-spline that it is, where there is one and the host takes it.

use super::bundle::Bundle;
use super::extent::Extent;
use super::joint::Joint;
use super::limits::Limits;
use super::net::Net;
use super::options::Exported;
use crate::basis::{Basis, Rows, Side};
use crate::spline::{PeriodicSpline, Spline};
use crate::{Result, check, memory};

/// `None` if there is no exact form within the limits. The deviation is only rounding.
pub(super) fn exact(net: &Net, extent: Extent, limits: Limits) -> Result<Option<Exported<Net>>> {
    let basis = &net.basis;
    let exported = if basis.is_polygon() {
        computed(net, extent, polygon)?
    } else if !basis.is_polynomial() || basis.degree() > limits.max_degree {
        None
    } else if is_copy(basis, extent)? {
        Some(Exported { bspline: copy(net, extent)?, deviation: 0.0 })
    } else {
        computed(net, extent, hidden)?
    };
    match exported {
        Some(exported) if is_within(&exported.bspline, limits)? => Ok(Some(exported)),
        _ => Ok(None),
    }
}

/// Whether every control point of the result is one of the shape's.
fn is_copy(basis: &Basis, extent: Extent) -> Result<bool> {
    let is_clamped = || {
        let (knots, degree) = (basis.knots()?, basis.degree());
        Ok(knots[0] == knots[degree] && knots[knots.len() - 1 - degree] == knots[knots.len() - 1])
    };
    match basis.refinement() {
        None if extent.is_closed => Ok(true),
        None if extent.range == basis.domain() && !basis.is_periodic() => is_clamped(),
        _ => Ok(false),
    }
}

fn copy(net: &Net, extent: Extent) -> Result<Net> {
    let (basis, stride) = (&net.basis, net.stride());
    let points = basis.to_hidden(&net.points, stride)?;
    let weights =
        net.weights.as_ref().map(|weights| basis.to_hidden(weights, stride / net.dimension));
    let basis = plain_basis(points.len() / stride, basis.degree(), &basis.knots()?, extent)?;
    Ok(Net { basis, points, weights: weights.transpose()?, dimension: net.dimension })
}

fn plain_basis(count: usize, degree: usize, knots: &[f64], extent: Extent) -> Result<Basis> {
    let make = if extent.is_closed { Basis::periodic } else { Basis::bspline };
    make(count, degree, Some(knots))
}

/// A polynomial B-spline over the whole domain. If the basis is periodic, the knots are one period.
struct Whole {
    degree: usize,
    knots: Vec<f64>,
    coefficients: Vec<f64>,
}

fn hidden(bundle: &Bundle) -> Result<Whole> {
    let basis = &bundle.basis;
    let coefficients = basis.to_hidden(&bundle.controls, bundle.held())?;
    Ok(Whole { degree: basis.degree(), knots: basis.knots()?, coefficients })
}

fn polygon(bundle: &Bundle) -> Result<Whole> {
    let mut knots = bundle.basis.breaks(1)?;
    let is_periodic = bundle.basis.is_periodic();
    let vertices = &knots[..knots.len() - usize::from(is_periodic)];
    let coefficients = bundle.sums(vertices, 0, Side::Right, &mut Rows::default())?;
    if !is_periodic {
        memory::reserve(&mut knots, 2)?;
        knots.insert(0, knots[0]);
        knots.push(knots[knots.len() - 1]);
    }
    Ok(Whole { degree: 1, knots, coefficients })
}

/// The extent of what `whole` makes of the net. `None` if rounding leaves no valid B-spline.
fn computed(
    net: &Net,
    extent: Extent,
    whole: fn(&Bundle) -> Result<Whole>,
) -> Result<Option<Exported<Net>>> {
    let (bundle, scaling) = net.localized()?;
    let Whole { degree, knots, coefficients } = whole(&bundle)?;
    let (stride, (start, end)) = (bundle.held(), extent.range);
    let part = if extent.is_closed {
        Some((knots, coefficients))
    } else if net.basis.is_periodic() {
        let own_knots = memory::copied(&knots)?;
        let part = PeriodicSpline { degree, knots, coefficients, stride }.trimmed(start, end)?;
        part.map(|part| (restored(part.knots, degree, &own_knots), part.coefficients))
    } else {
        let part = Spline { degree, knots, coefficients, stride }.trimmed(start, end)?;
        Some((part.knots, part.coefficients))
    };
    let Some((knots, controls)) = part else { return Ok(None) };
    // So many spans are far more than could be sampled for an approximation.
    check::count("the B-spline's count of control points", controls.len() / stride)?;
    let basis = match plain_basis(controls.len() / stride, degree, &knots, extent) {
        Err(error) if !error.is_interruption() => return Ok(None),
        outcome => outcome?,
    };
    let bspline = scaling.to_world(Bundle { basis, controls, ..bundle })?;
    let mut deviation = scaling.rounding + 4.0 * (degree + 1) as f64 * f64::EPSILON * scaling.reach;
    if net.basis.is_periodic() || net.basis.is_polygon() {
        // These knots were computed, so they are rounded too.
        deviation += 2.0 * f64::EPSILON * start.abs().max(end.abs()) * top_speed(&bspline)?;
    }
    Ok(Some(Exported { bspline, deviation }))
}

/// Puts back the inner knots that have been shifted by a period and back, and so rounded.
fn restored(mut knots: Vec<f64>, degree: usize, own_knots: &[f64]) -> Vec<f64> {
    let (start, end, count) = (knots[0], knots[knots.len() - 1], knots.len() - degree - 1);
    let slack = 4.0 * f64::EPSILON * (own_knots[0].abs() + own_knots[own_knots.len() - 1].abs());
    for knot in &mut knots[degree + 1..count] {
        let near = own_knots.get(own_knots.partition_point(|&own| own < *knot - slack));
        *knot = near
            .copied()
            .filter(|&own| own <= *knot + slack && start < own && own < end)
            .unwrap_or(*knot);
    }
    knots
}

/// About the most that a plain B-spline moves per unit of its parameter.
fn top_speed(net: &Net) -> Result<f64> {
    let (footpoints, stride, dimension) = (net.basis.footpoints()?, net.stride(), net.dimension);
    let mut top: f64 = 0.0;
    for (i, legs) in net.points.windows(2 * stride).step_by(stride).enumerate() {
        for (place, (from, to)) in legs[..stride].iter().zip(&legs[stride..]).enumerate() {
            let weight = |i: usize| {
                net.weights.as_ref().map_or(1.0, |all| all[(i * stride + place) / dimension])
            };
            let ratio = weight(i) / weight(i + 1);
            top = top.max(
                (to - from).abs() * ratio.max(ratio.recip()) / (footpoints[i + 1] - footpoints[i]),
            );
        }
    }
    Ok(top * (dimension as f64).sqrt())
}

/// Whether a plain B-spline has few enough points, and repeats no knot too often but at a corner.
fn is_within(net: &Net, limits: Limits) -> Result<bool> {
    if net.basis.count() > limits.max_points {
        return Ok(false);
    }
    let Some(most) = limits.max_multiplicity else { return Ok(true) };
    let (knots, (bundle, _)) = (net.basis.distinct_knots()?, net.localized()?);
    let (last, mut rows) = (knots.len() - 1, Rows::default());
    for i in usize::from(!net.basis.is_periodic())..last {
        let (t, multiplicity) = knots[i];
        if multiplicity <= most {
            continue;
        }
        let span = |i: usize| knots[i % last + 1].0 - knots[i % last].0;
        let (jets, reach) = (bundle.jets([t; 2], &mut rows)?, span(i).min(span(i + last - 1)));
        if !(Joint { jets: &jets, dimension: net.dimension, reach }).is_corner() {
            return Ok(false);
        }
    }
    Ok(true)
}
