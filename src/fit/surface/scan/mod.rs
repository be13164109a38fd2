//! Reading a mesh, or a cloud that no plane sees well.
//!
//! `weld` and `manifold` repair a mesh's triangles, or those that `cloud` finds, into a `sheet`. That is
//! made `coarse`, laid flat as a `disc` or unrolled as a `tube`, and `anchors` carry these `parametrisations` to
//! every point. The `metric` holds a surface against the sheet.

mod anchors;
mod cloud;
mod coarse;
mod disc;
mod elements;
mod fans;
mod manifold;
mod metric;
mod parametrisations;
mod sheet;
mod tube;
mod weld;

pub(super) use metric::ErrorMetric;
pub use sheet::MAX_SCAN_RIMS;
pub(super) use sheet::{CHANCE, Sheet};

use self::anchors::Anchors;
use self::coarse::Coarse;
use self::elements::Elements;
use self::fans::{Triangle, area_vector, corners};
use self::parametrisations::Parametrisations;
use self::sheet::ADDED;
use super::input::{Input, Role};
use super::layout::{Reading, Rim};
use crate::fit::checks::unless_degenerate;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{ErrorKind, Result, memory};

/// Islands with more than this fraction of a mesh's area are not stray.
const MOST_ISLANDS: f64 = 0.1;
/// Where more than one point in so many lies apart, they are part of the shape.
const RARITY: usize = 200;

pub(super) fn of_mesh<'a>(
    input: &mut Input,
    triangles: &[Triangle],
    monitor: &Monitor,
) -> Result<Reading<'a>> {
    let points = monitor.mapped(input.len(), |i| input.measured(i).unwrap_or_default())?;
    let is_measured =
        |triangle: &&Triangle| triangle.iter().all(|&i| input.measured(i as usize).is_some());
    let mut soup = memory::collected(triangles.iter().filter(is_measured).copied())?;
    let mut is_used = memory::filled(false, points.len())?;
    triangles.iter().flatten().for_each(|&i| is_used[i as usize] = true);
    let unused =
        memory::collected((0..points.len()).filter(|&i| !is_used[i] && !input.is_hole(i)))?;
    input.leave_out(&unused, Role::Island)?;
    weld::weld(&points, &mut soup, monitor)?;
    let sheet = match main_piece(&points, soup, monitor) {
        // Scans that overlap, or tiny handles, may still lie on one sheet.
        Err(error) if error.kind() == ErrorKind::Degenerate => {
            unless_degenerate(sheet_of_cloud(input, &points, monitor))?.ok_or(error)?
        }
        other => other?,
    };
    read(input, (&points, sheet), Role::Island, monitor)
}

pub(super) fn of_cloud<'a>(input: &mut Input, monitor: &Monitor) -> Result<Reading<'a>> {
    let points = monitor.mapped(input.len(), |i| input.local(i).unwrap_or_default())?;
    let sheet = sheet_of_cloud(input, &points, monitor)?;
    read(input, (&points, sheet), Role::Outlier, monitor)
}

/// The rims of the data's points once they are `flattened`, if those make one sheet. Points that lie
/// apart from it are outliers, if there may be any.
pub(super) fn rims_in_plane(
    (input, drops_outliers): (&mut Input, bool),
    flattened: impl Fn(Vec3) -> Vec3,
    monitor: &Monitor,
) -> Result<Option<Vec<Rim>>> {
    let points = monitor.mapped(input.len(), |i| flattened(input.local(i).unwrap_or_default()))?;
    let Some(sheet) = unless_degenerate(sheet_of_cloud(input, &points, monitor))? else {
        return Ok(None);
    };
    let Anchors { all, mut rims } =
        Anchors::new(&sheet, (&points, |i| input.counts(i)), 0.0, monitor)?;
    if sheet.normals.iter().sum::<Vec3>().z < 0.0 {
        rims.iter_mut().for_each(|rim| rim.points.reverse());
    }
    let apart =
        memory::collected((0..input.len()).filter(|&i| all[i].is_none() && input.counts(i)))?;
    if !apart.is_empty() && (!drops_outliers || RARITY * apart.len() > input.kept_count) {
        return Ok(None);
    }
    input.leave_out(&apart, Role::Outlier).map(|()| Some(rims))
}

fn main_piece(points: &[Vec3], soup: Vec<Triangle>, monitor: &Monitor) -> Result<Sheet> {
    let sheet = Sheet::new(points, memory::copied(&soup)?, |_| 0.0, monitor)?;
    let mut is_on = memory::filled(false, points.len())?;
    sheet.sources.iter().filter(|&&i| i != ADDED).for_each(|&i| is_on[i as usize] = true);
    let islands = soup.iter().filter(|triangle| triangle.iter().all(|&i| !is_on[i as usize]));
    let lost: f64 = islands.map(|&triangle| area_vector(corners(points, triangle)).norm()).sum();
    let fraction = lost / (lost + sheet.area);
    if fraction.is_nan() {
        fail!(Degenerate, "no triangle of the scan has an area");
    } else if fraction > MOST_ISLANDS {
        fail!(
            Degenerate,
            "the mesh falls into several pieces, of which the largest has {:.0}% of its area; fit one at a time",
            100.0 * (1.0 - fraction)
        );
    }
    Ok(sheet)
}

fn sheet_of_cloud(input: &Input, points: &[Vec3], monitor: &Monitor) -> Result<Sheet> {
    let kept = memory::collected((0..input.len()).filter(|&i| input.counts(i)))?;
    let mut sheet = cloud::sheet(&monitor.mapped(kept.len(), |k| points[kept[k]])?, monitor)?;
    let sources = sheet.sources.iter_mut().filter(|source| **source != ADDED);
    sources.for_each(|source| *source = kept[*source as usize] as u32);
    Ok(sheet)
}

/// A point that is not on the sheet is given the role `astray`.
fn read<'a>(
    input: &mut Input,
    (points, owned): (&[Vec3], Sheet),
    astray: Role,
    monitor: &Monitor,
) -> Result<Reading<'a>> {
    let (sheet, tolerance) = (&owned, input.tolerance);
    let is_measured =
        |i| input.counts(i) || (astray == Role::Island && input.role(i) == Role::Outlier);
    let Anchors { all: mut anchors, mut rims } =
        Anchors::new(sheet, (points, is_measured), tolerance, monitor)?;
    let off = (0..points.len()).filter(|&i| anchors[i].is_none() && input.measured(i).is_some());
    let off = memory::collected(off)?;
    input.leave_out(&off, astray)?;
    rims.iter_mut().for_each(|rim| rim.points.retain(|&i| input.counts(i as usize)));
    let (between, more) = anchors::between(sheet, |i| input.counts(i), tolerance, monitor)?;
    memory::reserve(&mut anchors, more.len())?;
    anchors.extend(more.into_iter().map(Some));
    let coarse = &Coarse::new(sheet, monitor)?;
    let elements = &Elements::new(coarse, monitor)?;
    let parametrisations = Parametrisations {
        sheet,
        coarse,
        elements,
        anchors: &anchors,
        rims: &rims,
        tolerance,
        monitor,
    };
    let layouts = parametrisations.all()?;
    Ok(Reading { layouts, between, sheet: Some(owned) })
}
