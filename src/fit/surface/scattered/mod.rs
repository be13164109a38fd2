//! Reading points in no order: on a plane that sees them one to one, or else as a scan.

mod view;

use super::input::Input;
use super::layout::{Course, Layout, MARGIN, Places, Reading};
use super::plane::{Plane, forwards};
use super::scan;
use super::spread::Spread;
use crate::monitor::Monitor;
use crate::spatial::PointTree;
use crate::vector::Vec3;
use crate::{ErrorKind, Result, memory};

/// The sine of the steepest slope at which a plane is the best parametrisation, and at which it is one at all.
const SLOPES: (f64, f64) = (0.7, 0.98);
/// Fewer points do not show whether they overlap.
const FEW: usize = 100;
/// A place is hidden if its neighbours on the plane are this many times as far as those in space...
const HIDDEN: f64 = 2.0;
/// ... and a plane will not do if more than one place in so many is.
const RARITY: usize = 50;
/// A rim is flush with the rectangle within this many spacings.
const FLUSH: f64 = 0.75;

pub(super) fn read<'a>(input: &mut Input, monitor: &Monitor) -> Result<Reading<'a>> {
    let spread = Spread::of(input.points());
    let axes = spread.axes.map(forwards);
    let (slope, clearest) = view::clearest(input, axes, monitor)?;
    if input.kept_count >= FEW && (slope > SLOPES.0 || overlaps(input, clearest, monitor)?) {
        match scan::of_cloud(input, monitor) {
            Err(error) if error.kind() == ErrorKind::Degenerate && slope < SLOPES.1 => {}
            other => return other,
        }
    }
    // A deep dome or a short arch is narrowest in a direction from which it cannot be seen whole, and
    // steep waves may be seen only from the clearest. Callers expect the first, so the others must earn it.
    let others = [(axes[1], 0.1), (axes[2], 0.1), (clearest, 0.5)];
    let is_flat = spread.deviations[0] < 0.05 * spread.deviations[1];
    let mut layouts = Vec::new();
    for (normal, handicap) in
        [(axes[0], 1.0)].into_iter().chain(others.into_iter().filter(|_| !is_flat))
    {
        let plane = Plane::least(normal, input.points(), monitor)?;
        layouts.push(Layout { handicap, ..Layout::new(Places::Plane(plane)) });
    }
    Ok(Reading::of(layouts))
}

/// The layout with the rims of points on a plane, unless those are the sides of its rectangle.
pub(super) fn with_rims<'a>(
    layout: Layout<'a>,
    (input, drops_outliers): (&mut Input, bool),
    monitor: &Monitor,
) -> Result<Layout<'a>> {
    let (Places::Plane(plane), None) = (&layout.places, input.grid) else { return Ok(layout) };
    let rims =
        scan::rims_in_plane((input, drops_outliers), |point| plane.flattened(point), monitor)?
            .unwrap_or_default();
    let gap = |i: &u32| {
        let place = plane.at(input.local(*i as usize).unwrap_or_default());
        [0, 1]
            .map(|k| place[k].min(1.0 - place[k]) * plane.lengths()[k])
            .into_iter()
            .fold(f64::MAX, f64::min)
    };
    if rims.iter().all(|rim| rim.points.iter().all(|i| gap(i) < FLUSH * rim.spacing)) {
        return Ok(layout);
    }
    let (places, courses) =
        (Places::Plane(plane.with_margin(MARGIN)), [Course::trimmed(), Course::trimmed()]);
    Ok(Layout { places, courses, rims, ..layout })
}

/// Whether points hide each other along `normal`, as the two sides of a thin blade do.
fn overlaps(input: &Input, normal: Vec3, monitor: &Monitor) -> Result<bool> {
    let some = memory::collected(input.points().step_by((input.kept_count / 50_000) | 1))?;
    let flat = |k: usize| some[k] - normal * normal.dot(&some[k]);
    let in_space = PointTree::new(some.len(), |k| some[k], monitor)?;
    let on_plane = PointTree::new(some.len(), flat, monitor)?;
    let (sites, mut hidden) = ((0..some.len()).step_by((some.len() / 1000) | 1), 0);
    for k in sites.clone() {
        let seen = on_plane.nearest::<7>(flat(k))?.map(|near| (some[near.1] - some[k]).norm());
        let reach = in_space.nearest::<7>(some[k])?[6].0.sqrt();
        hidden += usize::from(seen.iter().any(|&distance| distance > HIDDEN * reach));
    }
    Ok(RARITY * hidden > sites.len())
}
