//! Where on the sheet each data point is, and the points of its triangles that are fitted too.

use super::coarse::Anchor;
use super::fans::{area_vector, corners, edges};
use super::sheet::{ADDED, Sheet, sides};
use crate::fit::surface::layout::{Between, Rim};
use crate::monitor::Monitor;
use crate::spatial::{FacetTree, SEARCH_WORK, fraction_along, off_segment};
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// The triangles have a point for about each of so many parts of their area...
const PARTS: f64 = 20_000.0;
/// ... and all together at most this many.
const MOST_BETWEEN: f64 = 200_000.0;
/// A point of a cloud is on its sheet within this many spacings.
const REACH: f64 = 2.0;
/// Between a cloud's points the surface may leave its triangles by this many spacings more.
const STRAY: f64 = 0.2;
/// Multiples of these spread evenly over the unit square: the inverse of the plastic number, and its square.
const PLASTIC: [f64; 2] = [0.754_877_666_246_693, 0.569_840_290_998_053];

pub(super) struct Anchors {
    /// For each point; `None` for one that is not on the sheet.
    pub all: Vec<Option<Anchor>>,
    /// The sheet's rims, through the points that are furthest out.
    pub rims: Vec<Rim>,
}

impl Anchors {
    /// Of the `points` that `count`, which are on the sheet up to the `tolerance`.
    pub fn new(
        sheet: &Sheet,
        (points, counts): (&[Vec3], impl Fn(usize) -> bool),
        tolerance: f64,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut all = monitor.mapped(points.len(), |_| None)?;
        for (&source, vertex) in sheet.sources.iter().zip(0..).filter(|pair| *pair.0 != ADDED) {
            all[source as usize] = Some(Anchor::vertex(vertex));
        }
        // For each vertex of a cloud's rim, the next, and the point that is furthest beyond their edge.
        let mut beyond = memory::filled((ADDED, 0.0, ADDED), sheet.points.len())?;
        for [a, b] in sheet.rims.iter().flat_map(|rim| sides(rim)) {
            beyond[a as usize].0 = b;
        }
        let others =
            memory::collected((0..points.len()).filter(|&i| all[i].is_none() && counts(i)))?;
        let triangles = if others.is_empty() { &sheet.triangles[..1] } else { &sheet.triangles };
        let tree = FacetTree::new(&sheet.points, triangles, monitor)?;
        let nearest = shared::mapped(others.len(), 2 * SEARCH_WORK, |k| {
            tree.nearest(points[others[k]], 0.0)
        })?;
        for (i, (square, triangle)) in others.into_iter().zip(nearest) {
            monitor.work(100)?;
            let spacing = sheet.spacings[triangle[0] as usize];
            if square.sqrt() > tolerance + REACH * spacing {
                continue;
            }
            let anchor = *all[i].insert(Anchor::of(points[i], &sheet.points, triangle));
            for (k, [a, b]) in edges(triangle).into_iter().enumerate() {
                let (own, ends) = (&mut beyond[a as usize], [a, b].map(|end| sheet.point(end)));
                if own.0 != b || spacing == 0.0 || anchor.weights[(k + 2) % 3] >= 0.0 {
                    continue;
                }
                let distance = off_segment(anchor.value(&sheet.points), ends[0], ends[1]).norm();
                if distance > own.1
                    && (0.0..1.0).contains(&fraction_along(points[i], ends[0], ends[1]))
                {
                    *own = (b, distance, i as u32);
                }
            }
        }
        let rim = |rim: &Vec<u32>| {
            let both = rim.iter().flat_map(|&k| [sheet.sources[k as usize], beyond[k as usize].2]);
            let points = memory::collected(both.filter(|&i| i != ADDED && counts(i as usize)))?;
            Ok(Rim { points, spacing: sheet.spacing(rim) })
        };
        Ok(Self { rims: memory::try_collected(sheet.rims.iter().map(rim))?, all })
    }
}

/// Points on the triangles whose corners all `count`, where those are large or the shape bends.
pub(super) fn between(
    sheet: &Sheet,
    counts: impl Fn(usize) -> bool,
    tolerance: f64,
    monitor: &Monitor,
) -> Result<(Vec<Between>, Vec<Anchor>)> {
    let step = (sheet.area / PARTS).sqrt();
    let wanted = monitor.mapped(sheet.triangles.len(), |k| {
        let (triangle, own) = (sheet.triangles[k], corners(&sheet.points, sheet.triangles[k]));
        let longest = (0..3).map(|k| (own[k] - own[(k + 1) % 3]).norm()).fold(0.0, f64::max);
        let is_data = |source: u32| source != ADDED && counts(source as usize);
        let is_real = triangle.iter().all(|&corner| is_data(sheet.sources[corner as usize]));
        f64::from(is_real) * (area_vector(own).norm() / (step * step)).max(longest / (2.0 * step))
    })?;
    let scale = (MOST_BETWEEN / wanted.iter().sum::<f64>()).min(1.0);
    let (mut points, mut anchors) = (Vec::new(), Vec::new());
    for (&corners, wanted) in sheet.triangles.iter().zip(wanted) {
        monitor.work(20)?;
        for k in 0..(scale * wanted).round() as u32 {
            let [a, b] = PLASTIC.map(|step| (1.0 / 3.0 + step * f64::from(k)).fract());
            let weights =
                if a + b > 1.0 { [a + b - 1.0, 1.0 - a, 1.0 - b] } else { [1.0 - a - b, a, b] };
            let anchor = Anchor { corners, weights };
            let doubt = doubt(sheet, anchor, tolerance);
            memory::push(
                &mut points,
                Between { point: anchor.value(&sheet.points), doubt, lines: [0.0; 2] },
            )?;
            memory::push(&mut anchors, anchor)?;
        }
    }
    Ok((points, anchors))
}

/// How far the shape that the sheet's vertices came from may be from this place, beyond the tolerance.
pub(super) fn doubt(
    sheet: &Sheet,
    Anchor { corners: triangle, weights }: Anchor,
    tolerance: f64,
) -> f64 {
    let spacing = sheet.spacings[triangle[0] as usize];
    // What one end of an edge says. Beside a sharp edge of the object, the other says that it is flat.
    let by = |from: u32, to: u32| {
        let own = sheet.normals[from as usize];
        let is_smooth = !sheet.is_sharp[from as usize] || spacing > 0.0;
        f64::from(is_smooth) * own.dot(&(sheet.point(to) - sheet.point(from))).abs() / 4.0
    };
    let sags = edges(triangle).map(|[a, b]| by(a, b).min(by(b, a)));
    if spacing > 0.0 {
        // A cloud's triangles are no data, and only keep the surface from straying in its gaps.
        return 2.0 * sags.iter().sum::<f64>() + STRAY * spacing;
    }
    let sag: f64 = (0..3).map(|k| 4.0 * weights[k] * weights[(k + 1) % 3] * sags[k]).sum();
    2.0 * (sag - tolerance).max(0.0)
}
