//! Sections that no surface can join in their order.

use super::input::Input;
use super::outline::STEPS;
use super::tracks::Matching;
use crate::monitor::Monitor;
use crate::spatial::{Plane, crossings};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The cosine of the turn from one gap to the next at which a loft runs back.
const BACK: f64 = -0.75;
/// That of the turn from one step of a section to the next, below which a flip of the normal is its own.
const STEADY: f64 = 0.7;
/// A section is flat if it is within this fraction of its length of a plane.
const FLAT: f64 = 0.05;

pub(super) fn check(input: &Input, matching: &Matching) -> Result<()> {
    let line = |i: usize| {
        memory::collected(
            (0..=STEPS)
                .map(|k| input.profiles[i].at(matching.maps[i].at(k as f64 / STEPS as f64)).0),
        )
    };
    let (mut own, mut last_rulings) = (line(0)?, Vec::<Vec3>::new());
    for i in 0..input.gap_count() {
        input.monitor.work(400 * STEPS)?;
        let (j, next) = (input.next(i), line(input.next(i))?);
        let rulings = memory::collected(own.iter().zip(&next).map(|(a, b)| b - a))?;
        let heights = |points: &[Vec3], i: usize| {
            let outline = &matching.outlines[i];
            let heights = points
                .iter()
                .map(|point| (point - outline.middle).dot(&outline.normal.unwrap_or_default()));
            heights.fold([f64::MAX, f64::MIN], |[low, high], own| [low.min(own), high.max(own)])
        };
        let ([low, high], [other_low, other_high]) = (heights(&own, i), heights(&next, i));
        let are_apart = other_low > high + 1e-12 || other_high < low - 1e-12;
        let is_cut = |own: [f64; 2], other: [f64; 2]| {
            other[0] < own[0] - input.tolerance && other[1] > own[1] + input.tolerance
        };
        let interlock = input.closed
            && is_cut([low, high], [other_low, other_high])
            && is_cut(heights(&next, j), heights(&own, j));
        if !are_apart && rulings.iter().all(|ruling| ruling.norm() <= input.tolerance) {
            fail!(Degenerate at j, "sections[{j}] lies on sections[{i}]");
        } else if !are_apart && (interlock || flips(&own, &rulings) || flips(&next, &rulings)) {
            fail!(Degenerate at j, "sections[{j}] and sections[{i}] cross each other, or lie so that a surface between them would fold");
        }
        let product = |a: &[Vec3], b: &[Vec3]| a.iter().zip(b).map(|(a, b)| a.dot(b)).sum::<f64>();
        let turns_back = product(&last_rulings, &rulings)
            < BACK * (product(&rulings, &rulings) * product(&last_rulings, &last_rulings)).sqrt();
        // Out and in again, as round a thin flange, is no turn if the loft goes on through the section's plane.
        let normal = matching.outlines[i].normal.unwrap_or_default();
        let [before, after] = [&last_rulings, &rulings]
            .map(|own| own.iter().sum::<Vec3>().dot(&normal) / STEPS as f64);
        if turns_back && (before * after <= 0.0 || before.abs().min(after.abs()) < input.tolerance)
        {
            fail!(Degenerate at j, "sections[{j}] lies back where the loft came from, beyond sections[{i}]; give the sections in their order");
        }
        (own, last_rulings) = (next, rulings);
    }
    Ok(())
}

/// Whether the normal of the ruled surface turns over from one step of a section to the next.
fn flips(points: &[Vec3], rulings: &[Vec3]) -> bool {
    points.windows(4).zip(rulings.windows(4)).any(|(points, rulings)| {
        let tangents =
            [0, 2].map(|k| (points[k + 1] - points[k]).try_normalize(0.0).unwrap_or_default());
        let normals = [0, 1].map(|k| tangents[k].cross(&(rulings[2 * k] + rulings[2 * k + 1])));
        tangents[0].dot(&tangents[1]) > STEADY && normals[0].dot(&normals[1]) < 0.0
    })
}

/// The segments at which a flat polyline crosses itself.
pub(super) fn knots_in(points: &[Vec3], monitor: &Monitor) -> Result<Vec<usize>> {
    let plane = Plane::nearest(points, 3, monitor)?;
    let reach = |axis: Vec3| {
        points.iter().map(|point| (point - points[0]).dot(&axis).abs()).fold(0.0, f64::max)
    };
    let [a, b] = plane.axes.map(reach);
    if plane.thickness > FLAT * a.min(b) || a.min(b) <= 1e-6 * a.max(b) {
        return Ok(Vec::new());
    }
    Ok(crossings(points, &plane, monitor)?.unwrap_or_default().into_flattened())
}
