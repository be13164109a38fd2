//! Laying a sheet flat, with no triangle turned over.
//!
//! Tutte's map into a circle cannot fold. From there the symmetric Dirichlet energy is lowered with a
//! free rim, by steps that stop short of a fold: Rabinovich, Poranne, Panozzo and Sorkine-Hornung,
//! "Scalable locally injective mappings".

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix2;

use super::coarse::Coarse;
use super::elements::{Element, Elements, Spring, Vec2};
use super::sheet::sides;
use crate::fit::checks::unless_degenerate;
use crate::{Result, memory};

const MOST_STEPS: usize = 40;
/// It ends when a step gains less than this fraction of the energy.
const LEAST_GAIN: f64 = 2e-3;
/// The fraction of the way to the first fold that a step may go.
const STRIDE: f64 = 0.8;
/// The weight that keeps the map from sliding and turning freely.
const PROXIMITY: f64 = 1e-6;

/// The place of each vertex, and the least stretch of each real element. `None` for a sheet so deep
/// that its far end shrinks to nothing.
pub(super) fn flattened(
    coarse: &Coarse,
    elements: &Elements,
) -> Result<Option<(Vec<Vec2>, Vec<f64>)>> {
    let mut places = tutte(coarse, elements)?;
    let mut least = energy(elements, &places)?;
    if !least.is_finite() {
        return Ok(None);
    }
    for _ in 0..MOST_STEPS {
        let Some(step) = unless_degenerate(step(elements, &places))? else { break };
        let to_fold = elements.real().map(|element| first_fold(element, &places, &step));
        let (mut fraction, before) = ((STRIDE * to_fold.fold(f64::MAX, f64::min)).min(1.5), least);
        for _ in 0..12 {
            let moved =
                memory::collected(places.iter().zip(&step).map(|(at, by)| at + by * fraction))?;
            let reached = energy(elements, &moved)?;
            if reached < least {
                (places, least) = (moved, reached);
                break;
            }
            fraction /= 2.0;
        }
        if least > (1.0 - LEAST_GAIN) * before {
            break;
        }
    }
    let stretches =
        elements.real().map(|element| Polar::of(jacobian(element, &places)).stretches[1]);
    let stretches = memory::collected(stretches)?;
    Ok(Some((places, stretches)))
}

/// With the longest rim on a circle of the sheet's area.
fn tutte(coarse: &Coarse, elements: &Elements) -> Result<Vec<Vec2>> {
    let rim = coarse.rim(coarse.first_cap)?;
    let length =
        |[a, b]: [u32; 2]| (coarse.points[a as usize] - coarse.points[b as usize]).norm() + 1e-9;
    let whole: f64 = sides(&rim).map(length).sum();
    let radius = (elements.real().map(|element| element.area).sum::<f64>() / PI).sqrt();
    let [x, y] = [f64::cos, f64::sin].map(|coordinate| {
        let inner =
            elements.all.iter().filter(|own| !own.corners.contains(&(coarse.first_cap as usize)));
        // Any positive weights will do.
        let springs = Elements::springs(inner)
            .map(|spring| Spring { weight: spring.weight.clamp(0.05, 5.0), ..spring });
        let held = sides(&rim).scan(0.0, |passed, side| {
            let angle = TAU * std::mem::replace(passed, *passed + length(side)) / whole;
            Some((side[0] as usize, radius * coordinate(angle)))
        });
        elements.at_rest(springs, |_| 0.0, held)
    });
    let real = x?.into_iter().zip(y?).take(coarse.first_cap as usize);
    memory::collected(real.map(|(x, y)| Vec2::new(x, y)))
}

fn jacobian(element: &Element, places: &[Vec2]) -> Matrix2<f64> {
    (0..3).map(|k| places[element.corners[k]] * element.gradients[k].transpose()).sum()
}

/// Infinite if a triangle has turned over.
fn energy(elements: &Elements, places: &[Vec2]) -> Result<f64> {
    elements.monitor.work(60 * elements.all.len())?;
    let of = |element: &Element| {
        let jacobian = jacobian(element, places);
        element.area * jacobian.norm_squared() * (1.0 + jacobian.determinant().max(0.0).powi(-2))
    };
    Ok(elements.real().map(of).sum())
}

/// A map of the plane as a rotation, and then stretches along `axis` and across it.
struct Polar {
    rotation: Matrix2<f64>,
    axis: Vec2,
    stretches: [f64; 2],
}

impl Polar {
    fn of(map: Matrix2<f64>) -> Self {
        let similar = Vec2::new(map.m11 + map.m22, map.m21 - map.m12) / 2.0;
        let mirrored = Vec2::new(map.m11 - map.m22, map.m21 + map.m12) / 2.0;
        let [turn, other] = [similar, mirrored].map(|part| part.y.atan2(part.x));
        let ((sine, cosine), (y, x)) = (turn.sin_cos(), turn.midpoint(other).sin_cos());
        let most = similar.norm() + mirrored.norm();
        Self {
            rotation: Matrix2::new(cosine, -sine, sine, cosine),
            axis: Vec2::new(x, y),
            stretches: [most, map.determinant() / most],
        }
    }
}

/// The move to the least of the quadratic that has the energy's gradient.
fn step(elements: &Elements, places: &[Vec2]) -> Result<Vec<Vec2>> {
    let mut matrix = elements.matrix(places.len(), 2)?;
    let mut pulls = memory::filled(0.0, 2 * places.len())?;
    for element in elements.real() {
        elements.monitor.work(500)?;
        let map = jacobian(element, places);
        let Polar { rotation, axis, stretches } = Polar::of(map);
        // (s − s⁻³) / (s − 1)
        let [along, across] =
            stretches.map(|s| element.area * (1.0 + s) * (1.0 + s * s) / s.powi(3));
        let metric = axis * axis.transpose() * (along - across) + Matrix2::identity() * across;
        let ranks = element.corners.map(|corner| 2 * elements.ranks[corner]);
        for (&row, gradient) in ranks.iter().zip(&element.gradients) {
            let pull = metric * (rotation - map) * gradient;
            (0..2).for_each(|k| pulls[row + k] += pull[k]);
            for (&column, other) in ranks.iter().zip(&element.gradients) {
                let pairs = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
                for (i, j) in pairs.filter(|(i, j)| row + i >= column + j) {
                    matrix.add(row + i, column + j, metric[(i, j)] * gradient.dot(other));
                }
            }
        }
    }
    (0..pulls.len()).for_each(|i| matrix.add(i, i, PROXIMITY + 1e-12 * matrix.diagonal(i)));
    let poll = |work| elements.monitor.work(work);
    matrix.factor_polling(poll)?.solve_polling(&mut pulls, 1, poll)?;
    let ranks = elements.ranks[..places.len()].iter();
    memory::collected(ranks.map(|rank| Vec2::new(pulls[2 * rank], pulls[2 * rank + 1])))
}

/// The least fraction of the `step` at which the element has no area.
fn first_fold(element: &Element, places: &[Vec2], step: &[Vec2]) -> f64 {
    let (map, change) = (jacobian(element, places), jacobian(element, step));
    let (square, constant) = (change.determinant(), map.determinant());
    let linear = (map + change).determinant() - square - constant;
    let divisor = (linear * linear - 4.0 * square * constant).sqrt() - linear;
    if divisor > 0.0 { 2.0 * constant / divisor } else { f64::MAX }
}
