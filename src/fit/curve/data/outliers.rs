//! Isolated outliers: one or two points without which the data runs on smoothly.

use crate::monitor::Monitor;
use crate::spatial::{PointTree, fraction_along, off_segment, steps};
use crate::vector::Vec3;
use crate::{Result, memory};

/// Noise leaves a point within this many deviations of its neighbours' chord.
const DEVIATIONS: f64 = 6.0;
/// An outlier is this many times as far from the chord as the neighbours are without it. The tip
/// of a corner is about twice as far.
const CONTRAST: f64 = 6.0;
/// The gap that it leaves is at most this many times what the steps beside it suggest.
const LONGEST_GAP: f64 = 4.0;
/// Where more than one point in so many is like that, they are the shape.
const RARITY: usize = 6;
/// The points from the first outlier of a group to its last.
const LONGEST_RUN: usize = 3;

/// The rising indices of the outliers that are further than `least` from the rest.
pub(super) fn find(
    points: &[Vec3],
    noise: f64,
    least: f64,
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    let (mut found, count) = (Vec::new(), points.len());
    if count < 10 {
        return Ok(found);
    }
    let least = least.max(DEVIATIONS * noise);
    // Exact data may well start with a long straight side.
    let has_stray_ends = DEVIATIONS * noise > 0.1 * least;
    let strays = |point: &dyn Fn(usize) -> Vec3| {
        let is_stray = |&k: &usize| is_stray_end([0, 1, 2, 3, 4].map(|j| point(k + j)), least);
        (0..LONGEST_RUN).rev().filter(|_| has_stray_ends).find(is_stray).map_or(0, |k| k + 1)
    };
    found.extend(0..strays(&|k| points[k]));
    let count = count - strays(&|k| points[count - 1 - k]);
    // The last two points that stay. A cheap test keeps the search off the smooth stretches.
    let (mut behind, mut i) = ([None, Some(points[found.len()])], found.len() + 1);
    while i + 1 < count {
        monitor.work(10)?;
        let from = behind[1].unwrap_or_default();
        let is_off = |j: usize, to: usize| off_segment(points[j], from, points[to]).norm() > least;
        let is_suspect = (points[i] - from).norm_squared() > least * least;
        let ends = (i + 1..count.min(i + 1 + LONGEST_RUN)).filter(|_| is_suspect);
        let end = ends.into_iter().find(|&end| {
            let sides = [behind[0], points[..count].get(end + 1).copied()];
            is_off(i, end)
                && is_off(end - 1, end)
                && !(end - i == LONGEST_RUN && is_off(i + 1, end))
                && stands_out(&points[i..end], [from, points[end]], sides, noise)
        });
        for j in (i..end.unwrap_or(i)).filter(|&j| end.is_some_and(|end| is_off(j, end))) {
            memory::push(&mut found, j)?;
        }
        i = end.unwrap_or(i);
        (behind, i) = ([behind[1], Some(points[i])], i + 1);
    }
    (count..points.len()).try_for_each(|j| memory::push(&mut found, j))?;
    if RARITY * found.len() > points.len() {
        found.clear();
    }
    Ok(found)
}

/// Those of the `outliers` that lie nowhere on the curve. The others are only out of order.
pub(super) fn off_the_curve(
    points: &[Vec3],
    outliers: &[usize],
    noise: f64,
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    let mut astray = Vec::new();
    if outliers.is_empty() {
        return Ok(astray);
    }
    let rest = without(points, outliers)?;
    let tree = PointTree::new(rest.len(), |k| rest[k], monitor)?;
    for &i in outliers {
        let k = tree.nearest::<1>(points[i])?[0].1;
        let is_on = |p: &[Vec3]| {
            off_segment(points[i], p[0], p[1]).norm() < 0.1 * (p[1] - p[0]).norm() + 2.0 * noise
        };
        if !rest[k.saturating_sub(1)..rest.len().min(k + 2)].windows(2).any(is_on) {
            memory::push(&mut astray, i)?;
        }
    }
    Ok(astray)
}

/// Whether the data is smooth across the `gap` that the `run` leaves. `sides` are the points beyond it.
fn stands_out(run: &[Vec3], gap: [Vec3; 2], sides: [Option<Vec3>; 2], noise: f64) -> bool {
    let ends = [run[0], run[run.len() - 1]];
    let distance = ends.map(|point| off_segment(point, gap[0], gap[1]).norm());
    let (mut roughness, mut step) = (0.0_f64, 0.0_f64);
    for (k, side) in sides.into_iter().enumerate() {
        let Some(side) = side else { continue };
        roughness = roughness.max(off_segment(gap[k], side, gap[1 - k]).norm());
        step = step.max((gap[k] - side).norm());
    }
    // Where the data leads to the run from both sides, or turns back, that is a tip.
    let leads_there = |k: usize| {
        let direction = sides[k].and_then(|side| (gap[k] - side).try_normalize(0.0));
        direction.is_some_and(|along| along.cross(&(ends[k] - gap[k])).norm() < 5.0 * noise)
    };
    if (0..2).all(leads_there) {
        return false;
    }
    if let [Some(before), Some(after)] = sides
        && (gap[0] - before).dot(&(after - gap[1])) < -(DEVIATIONS * noise).powi(2)
    {
        return false;
    }
    let allowed = LONGEST_GAP * (run.len() + 1) as f64 * step + DEVIATIONS * noise;
    distance[0].min(distance[1]) > CONTRAST * (roughness - 3.0 * noise)
        && (gap[1] - gap[0]).norm() <= allowed
}

/// Whether the first point is far from the rest, and off the line on which they run.
fn is_stray_end(points: [Vec3; 5], least: f64) -> bool {
    let length: f64 = steps(&points[1..]).sum();
    let fraction = fraction_along(points[0], points[1], points[4]).min(1.0);
    let aside = points[0] - points[1].lerp(&points[4], fraction);
    let step = (points[0] - points[1]).norm();
    step > length + least && aside.norm() > least.max(0.5 * step)
}

/// `values` less those at the rising `indices`.
pub(super) fn without<T: Copy>(values: &[T], indices: &[usize]) -> Result<Vec<T>> {
    let mut indices = indices.iter().peekable();
    let kept = values.iter().enumerate().filter(|(k, _)| indices.next_if_eq(&k).is_none());
    memory::collected(kept.map(|pair| *pair.1))
}
