//! How far to each side of a vertex the next knot may be.

use super::path::Path;
use super::spline::Quality;
use super::{CLEARANCE, Corner, Goal};
use crate::model::job::Job;
use crate::spatial::off_segment;
use crate::{Result, memory};

/// The factor between the widths that are tried.
const STEP: f64 = 1.6;
/// A wider rounding is worth its distance if it lowers the curvature by this factor.
const GAIN: f64 = 1.1;
/// As a local length, narrower knots would be lost in rounding.
const NARROWEST: f64 = 1e-13;

/// A closed curve needs four knots.
fn widest(path: &Path) -> f64 {
    path.length() * if path.closed { 0.25 } else { 1.0 }
}

/// From the points of the path that lie a width before and after each vertex.
pub(super) fn first(path: &Path, goal: Goal, job: &Job) -> Result<Vec<f64>> {
    let mut widths = memory::filled(f64::INFINITY, path.points.len())?;
    let mut limits = memory::copied(&widths)?;
    for k in path.corners() {
        job.monitor.work(1000)?;
        let (point, leg, mut near) = (path.points[k], path.shorter_leg(k), [k.max(1) - 1, k]);
        let mut at = |width: f64| {
            let (from, to) = (
                path.at(path.lengths[k] - width, &mut near[0]),
                path.at(path.lengths[k] + width, &mut near[1]),
            );
            let reach = (point - from).norm().midpoint((to - point).norm());
            let curvature = Corner::between(point - from, to - point).quality(reach, 1.0).curvature;
            Quality { distance: off_segment(point, from, to).norm() / 3.0, curvature }
        };
        // Within its legs, the distance and the radius are in proportion to the width.
        let (mut width, mut quality) =
            (leg.min(widest(path)), path.corner(k).quality(leg.min(widest(path)), 1.0));
        let mut best = (width, quality.curvature);
        let is_enough = |quality: Quality| match goal {
            Goal::Distance(_) => quality.excess(goal) >= 1.0,
            Goal::Radius(_) => quality.excess(goal) <= 1.0,
        };
        while !is_enough(quality) && width < widest(path) {
            width = (STEP * width).min(widest(path));
            quality = at(width);
            if GAIN * quality.curvature < best.1 {
                best = (width, quality.curvature);
            }
        }
        let excess = quality.excess(goal) * (1.0 + CLEARANCE);
        match goal {
            Goal::Distance(_) if is_enough(quality) => limits[k] = width / excess,
            Goal::Radius(_) if is_enough(quality) => {
                best.0 = (width * excess).max(if width > leg { width / STEP } else { 0.0 })
            }
            _ => {}
        }
        widths[k] = best.0.min(limits[k]).max(NARROWEST * path.length());
    }
    spread(path, &mut widths, Some(&limits)).map(|()| widths)
}

/// Widens the vertices that lie within another's width to that, or to their `limits`. They would crowd it with knots.
pub(super) fn spread(path: &Path, widths: &mut [f64], limits: Option<&[f64]>) -> Result<()> {
    let (own, corners) = (memory::copied(widths)?, path.corners());
    for sign in [1.0, -1.0] {
        // Where the furthest reach so far ends, and its width.
        let mut reach = (f64::MIN, 0.0);
        for lap in 0..1 + usize::from(path.closed) {
            for j in corners.clone() {
                let k = if sign > 0.0 { j } else { corners.start + corners.end - 1 - j };
                let place = sign * path.lengths[k] + lap as f64 * path.length();
                if place < reach.0 - 0.25 * reach.1 {
                    widths[k] = widths[k]
                        .max(f64::min(reach.1, limits.map_or(f64::MAX, |limits| limits[k])));
                }
                reach = if place + own[k] > reach.0 { (place + own[k], own[k]) } else { reach };
            }
        }
    }
    if path.closed {
        widths[corners.end] = widths[0];
    }
    Ok(())
}

/// Narrows or widens vertex `k`, which misses the goal, by a `factor` above 1.
pub(super) fn change(path: &Path, (widths, k): (&mut [f64], usize), goal: Goal, factor: f64) {
    let (corners, last) = (path.corners(), widths.len() - 1);
    if path.closed && k == last {
        return;
    }
    // An end has no width, and passes its miss on.
    let k = k.clamp(corners.start, (corners.end - 1).max(corners.start));
    widths[k] = match goal {
        Goal::Distance(_) => (widths[k] / factor).max(NARROWEST * path.length()),
        Goal::Radius(_) => (widths[k] * factor).min(widest(path)),
    };
    if path.closed {
        widths[last] = widths[0];
    }
}
