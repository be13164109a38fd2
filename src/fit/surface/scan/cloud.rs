//! Triangles on a cloud.
//!
//! Each landmark has its Delaunay triangles in its own tangent plane, as in Gopi, Krishnan and Silva,
//! "Surface reconstruction based on lower dimensional localized Delaunay triangulation". Those that
//! two of their corners agree on are a soup, which is repaired as that of a mesh is.

use smallvec::SmallVec;

use super::elements::Vec2;
use super::fans::Triangle;
use super::sheet::{ADDED, Sheet};
use crate::fit::surface::landmarks::{Landmarks, spacing};
use crate::fit::surface::spread::Spread;
use crate::monitor::Monitor;
use crate::spatial::{PointTree, SEARCH_WORK};
use crate::vector::Vec3;
use crate::{ErrorKind, Result, memory, shared};

const LEAST_LANDMARKS: usize = 60;
/// A landmark's triangles are sought among this many, its plane among fewer, and its breadth among fewest.
const NEIGHBOURS: [usize; 3] = [24, 12, 7];
/// The radius of a triangle's circle is at most this fraction of the distance of the furthest of them.
const WIDEST: f64 = 0.6;
/// A neighbour above this sine over the tangent plane is on another side of the shape.
const STEEPEST: f64 = 0.8;
/// Landmarks are moved by this fraction of their gap, or those of a lattice would tie.
const JITTER: f64 = 0.03;
/// A sheet is thinner than this for its radius, and broader than this for its length...
const SHEETLIKE: (f64, f64) = (0.2, 0.3);
/// ... round this fraction of the landmarks. So many must be in one piece, too.
const MOST: f64 = 0.9;
/// Where there is a sheet but no disc or tube, coarser landmarks are tried this often.
const RETRIES: usize = 2;

/// The sheet on which `points` lie, with their indices as its sources.
pub(super) fn sheet(points: &[Vec3], monitor: &Monitor) -> Result<Sheet> {
    let (mut landmarks, mut faults) = (Landmarks::new(points, monitor)?, Vec::new());
    while faults.len() <= RETRIES {
        let marks = landmarks.next()?;
        if marks.len() < LEAST_LANDMARKS {
            break;
        }
        match on_landmarks(points, &marks, monitor) {
            Ok(Some(sheet)) => return Ok(sheet),
            Ok(None) if faults.is_empty() => {}
            Ok(None) => break,
            Err(error) if error.kind() == ErrorKind::Degenerate => faults.push(error),
            Err(error) => return Err(error),
        }
    }
    Err(faults.into_iter().next().unwrap_or_else(|| {
        error!(
            Degenerate,
            "the points lie on no one sheet: they are too few or too noisy for its shape"
        )
    }))
}

/// `None` if the landmarks are too close together to show a sheet.
fn on_landmarks(points: &[Vec3], marks: &[u32], monitor: &Monitor) -> Result<Option<Sheet>> {
    let own = monitor.mapped(marks.len(), |k| points[marks[k] as usize])?;
    let tree = PointTree::new(own.len(), |k| own[k], monitor)?;
    let some = own.iter().step_by((own.len() / 1000) | 1);
    let is_sheetlike = memory::try_collected(some.map(|&point| {
        let near = tree.nearest::<{ NEIGHBOURS[1] }>(point)?.map(|near| own[near.1]);
        let [plane, closest] = [1, 2].map(|k| Spread::of(near[..NEIGHBOURS[k]].iter().copied()));
        Ok([
            plane.deviations[0] < SHEETLIKE.0 * plane.radius(),
            closest.deviations[1] > SHEETLIKE.1 * closest.deviations[2],
        ])
    }))?;
    let fraction = |k: usize| {
        is_sheetlike.iter().filter(|is| is[k]).count() as f64 / is_sheetlike.len() as f64
    };
    if fraction(0) < MOST * MOST * MOST || fraction(1) < MOST {
        return Ok(None);
    }
    let jittered = shared::mapped(own.len(), SEARCH_WORK, |k| {
        let (point, k) = (own[k], k as u32 + 1);
        let gap = tree.nearest::<2>(point)?[1].0.sqrt();
        let hash =
            k.wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_mul(0x85eb_ca6b).to_le_bytes();
        Ok(point
            + Vec3::from_fn(|axis, _| f64::from(hash[axis + 1]) / 127.5 - 1.0) * (JITTER * gap))
    })?;
    let umbrellas = shared::mapped(own.len(), 5 * SEARCH_WORK, |k| {
        monitor.work(4000)?;
        let near = tree.nearest::<{ NEIGHBOURS[0] + 1 }>(own[k])?;
        let plane = Spread::of(near[..NEIGHBOURS[1]].iter().map(|near| own[near.1]));
        let triangles = memory::collected(umbrella(&jittered, &near, &plane))?;
        Ok((spacing(near[NEIGHBOURS[0]].0, NEIGHBOURS[0]), triangles))
    })?;
    let spacings = memory::collected(umbrellas.iter().map(|own| own.0))?;
    let mut votes = memory::collected(umbrellas.into_iter().flat_map(|own| own.1))?;
    shared::sort_by(&mut votes, Ord::cmp)?;
    let agreed =
        votes.chunk_by(|a, b| a == b).filter(|votes| votes.len() > 1).map(|votes| votes[0]);
    let mut sheet =
        Sheet::new(&own, memory::collected(agreed)?, |k| spacings[k as usize], monitor)?;
    let sources = sheet.sources.iter_mut().filter(|source| **source != ADDED);
    let count = sources.map(|source| *source = marks[*source as usize]).count();
    if (count as f64) < MOST * marks.len() as f64 {
        fail!(
            Degenerate,
            "the points fall into several pieces, of which the largest has {}%; fit one at a time",
            100 * count / marks.len()
        );
    }
    sheet.face_outwards();
    Ok(Some(sheet))
}

/// The Delaunay triangles round the first of the points that are `near`, each with rising corners.
fn umbrella(
    points: &[Vec3],
    near: &[(f64, usize)],
    plane: &Spread,
) -> impl Iterator<Item = Triangle> + use<> {
    let (centre, reach) = (near[0].1, WIDEST * near[near.len() - 1].0.sqrt());
    // Its Voronoi cell: each corner, and the neighbour across the side that follows it.
    let square = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)];
    let mut cell: SmallVec<[(Vec2, Option<usize>); 16]> =
        square.iter().map(|&(x, y)| (Vec2::new(x, y) * reach, None)).collect();
    for &(_, other) in &near[1..] {
        let step = points[other] - points[centre];
        let flat = Vec2::new(step.dot(&plane.axes[1]), step.dot(&plane.axes[2]));
        if step.dot(&plane.axes[0]).abs() >= STEEPEST * step.norm() {
            continue;
        }
        let beyond = |corner: Vec2| corner.dot(&flat) / flat.norm() - step.norm() / 2.0;
        let sides = cell.iter().zip(cell.iter().cycle().skip(1));
        let clipped = sides.flat_map(|(&(from, across), &(to, _))| {
            let (first, second) = (beyond(from), beyond(to));
            let cut = (
                from.lerp(&to, first / (first - second)),
                if first > 0.0 { across } else { Some(other) },
            );
            [
                (first <= 0.0).then_some((from, across)),
                ((first > 0.0) != (second > 0.0)).then_some(cut),
            ]
        });
        cell = clipped.flatten().collect();
    }
    (0..cell.len()).filter_map(move |k| {
        let (before, (corner, after)) = (cell[k].1?, cell[(k + 1) % cell.len()]);
        let mut triangle = [centre, before, after?].map(|corner| corner as u32);
        triangle.sort_unstable();
        (corner.norm() <= reach).then_some(triangle)
    })
}
