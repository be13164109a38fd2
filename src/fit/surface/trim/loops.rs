//! One closed cubic B-spline for a polygon in the domain.

use super::polygon::Polygon;
use crate::fit::checks::unless_degenerate;
use crate::monitor::Monitor;
use crate::spatial::{simplified, steps};
use crate::vector::{Vec3, padded};
use crate::{Curve, FitOptions, Result, memory};

const DEGREE: usize = 3;
/// The fraction of the tolerance that is spent on thinning a polygon before it is fitted.
const THINNING: f64 = 0.1;
/// A stretch with more vertices than this stays a polygon.
const MOST_VERTICES: usize = 3000;
/// The outline of a cloud or a grid has a corner only where it turns by this many radians.
const CORNER: f64 = 0.8;

/// Cubics, each of which starts where the last ends.
struct Chain {
    points: Vec<Vec3>,
    knots: Vec<f64>,
}

/// Within `tolerance` of the polygon, and straight between some of its vertices unless it `is_smooth`.
pub(super) fn curve(
    polygon: &Polygon,
    tolerance: f64,
    is_smooth: bool,
    monitor: &Monitor,
) -> Result<Curve> {
    let border = |pair: &[[f64; 2]]| {
        let is_along = |&k: &usize| pair[0][k] == pair[1][k] && pair[0][k].fract() == 0.0;
        (0..2).find(is_along).map(|k| (k, pair[0][k]))
    };
    let mut places = memory::copied(&polygon.places)?;
    let sides = memory::collected(places.windows(2).map(border))?;
    // It starts where it meets the border, if it does.
    let first = (0..sides.len()).find(|&k| sides[k] != sides[(k + sides.len() - 1) % sides.len()]);
    places.pop();
    places.rotate_left(first.unwrap_or(0));
    places.push(places[0]);
    let points = memory::collected(places.iter().map(|&place| polygon.scaled(place)))?;
    let sides = memory::collected(places.windows(2).map(border))?;
    let (mut chain, mut start) =
        (Chain { points: vec![points[0]], knots: vec![0.0; DEGREE + 1] }, 0);
    let unscaled = |point: &Vec3| [0, 1].map(|k| point[k] / polygon.scales[k]);
    for run in sides.chunk_by(|a, b| a == b) {
        let own = &points[start..=start + run.len()];
        start += run.len();
        let thinned = |fraction: f64| {
            let kept = simplified(own, &[0, own.len() - 1], fraction * tolerance, monitor)?;
            memory::collected(kept.iter().map(|&k| own[k]))
        };
        let fine =
            if run[0].is_some() { vec![own[0], own[own.len() - 1]] } else { thinned(THINNING)? };
        let is_fitted = is_smooth && (4..=MOST_VERTICES).contains(&fine.len());
        let angle = (polygon.ball > 0.0).then_some(CORNER);
        let fit = if is_fitted {
            fitted(&fine, (1.0 - THINNING) * tolerance, (first.is_none(), angle))?
        } else {
            None
        };
        match fit {
            Some(mut ring) if first.is_none() => {
                let values =
                    ring.points().chunks_exact(2).flat_map(|point| unscaled(&padded(point)));
                return ring.set_points(0, &memory::collected(values)?).map(|()| ring);
            }
            Some(curve) => chain.add(&curve, &fine)?,
            None if fine.len() == 2 => chain.add_lines(&fine)?,
            None => chain.add_lines(&thinned(1.0)?)?,
        }
    }
    let values = memory::collected(chain.points.iter().flat_map(unscaled))?;
    let end = chain.knots[chain.knots.len() - 1];
    memory::push(&mut chain.knots, end)?;
    Curve::new_bspline(&values, 2, DEGREE, Some(&chain.knots))
}

/// `None` if no curve follows the polyline so closely.
fn fitted(
    points: &[Vec3],
    tolerance: f64,
    (closed, corner_angle): (bool, Option<f64>),
) -> Result<Option<Curve>> {
    let options = FitOptions {
        tolerance: Some(tolerance),
        degree: Some(DEGREE),
        gamma: Some(1.0),
        corner_angle,
        closed,
        open: !closed,
        polyline: true,
        light: true,
        best_effort: true,
        allow_inflections: true,
        ..FitOptions::default()
    };
    let values = memory::collected(points.iter().flat_map(|point| [point.x, point.y]))?;
    let fit = unless_degenerate(Curve::fit(&values, 2, &options))?;
    Ok(fit.filter(|fit| fit.report.converged && fit.curve.degree() == DEGREE).map(|fit| fit.curve))
}

impl Chain {
    /// A clamped cubic on 0 to 1 that follows this `polyline`.
    fn add(&mut self, curve: &Curve, polyline: &[Vec3]) -> Result<()> {
        let (start, length) = (self.knots[self.knots.len() - 1], steps(polyline).sum::<f64>());
        let (knots, count) = (curve.knots()?, curve.point_count());
        memory::reserve(&mut self.points, count)?;
        memory::reserve(&mut self.knots, count)?;
        let inner = curve.points().chunks_exact(2).map(padded).take(count - 1).skip(1);
        self.points.extend(inner.chain([polyline[polyline.len() - 1]]));
        self.knots
            .extend(knots[DEGREE + 1..knots.len() - 1].iter().map(|knot| start + length * knot));
        Ok(())
    }

    fn add_lines(&mut self, polyline: &[Vec3]) -> Result<()> {
        memory::reserve(&mut self.points, DEGREE * polyline.len())?;
        memory::reserve(&mut self.knots, DEGREE * polyline.len())?;
        for pair in polyline.windows(2) {
            let (step, start) = (pair[1] - pair[0], self.knots[self.knots.len() - 1]);
            self.points.extend([pair[0] + step / 3.0, pair[1] - step / 3.0, pair[1]]);
            self.knots.extend([start + step.norm(); DEGREE]);
        }
        Ok(())
    }
}
