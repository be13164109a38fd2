//! How the shape bends along its length, as far as that shows above a tolerance.
//!
//! It is read from two polygons near the shape. The coarse one gives the side to which it bends, and
//! the fine one its curvature and its straight runs.

use crate::monitor::Monitor;
use crate::spatial::{Plane, Ring, off_segment, simplified};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A side of the fine polygon is a straight run if it is this many times as long as its neighbours.
/// One across an inflection is about twice as long.
const RUN_LENGTH: f64 = 5.0;

/// A shape as points, each known by its starting parameter.
#[derive(Clone, Copy)]
pub(super) struct Course<'a> {
    pub ring: Ring<'a>,
    pub t: &'a [f64],
    /// The rising indices of both ends and the corners.
    pub stops: &'a [usize],
    pub has_seam_corner: bool,
}

/// Up to `end`, the shape bends to one side only: 1 is left, -1 right, and 0 neither.
#[derive(Clone, Copy)]
pub(super) struct Lobe {
    pub end: f64,
    pub side: f64,
    /// Whether it ends in an inflection, and not at a corner or the end.
    pub inflects: bool,
}

#[derive(Default)]
pub(super) struct Outline {
    /// The vertices of the coarse polygon.
    pub marks: Vec<f64>,
    /// Empty unless the shape lies in a plane.
    pub lobes: Vec<Lobe>,
    /// The vertices of the fine polygon, each with its curvature.
    bends: Vec<(f64, f64)>,
    runs: Vec<(f64, f64)>,
}

/// A polygon through some of the points.
struct Polygon {
    indices: Vec<usize>,
    points: Vec<Vec3>,
}

impl Polygon {
    fn new(course: &Course, sag: f64, monitor: &Monitor) -> Result<Self> {
        let indices = simplified(course.ring.points, course.stops, sag, monitor)?;
        let points = memory::collected(indices.iter().map(|&i| course.ring.points[i]))?;
        Ok(Self { indices, points })
    }

    /// The ring of its vertices, and whether each is one at which the shape is smooth.
    fn ring<'a>(&'a self, course: &'a Course) -> (Ring<'a>, impl Fn(usize) -> bool) {
        let is_smooth = |k: usize| match self.indices[k] {
            i if i.is_multiple_of(course.ring.chords()) => {
                course.ring.closed && !course.has_seam_corner
            }
            i => course.stops.binary_search(&i).is_err(),
        };
        (Ring { points: &self.points, closed: course.ring.closed }, is_smooth)
    }
}

impl Outline {
    /// With polygons that sag by `coarse` and by `fine`.
    pub fn new(
        course: Course,
        (coarse, fine): (f64, f64),
        plane: Option<&Plane>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let polygons =
            [Polygon::new(&course, coarse, monitor)?, Polygon::new(&course, fine, monitor)?];
        let (ring, is_smooth) = polygons[1].ring(&course);
        monitor.work(300 * ring.points.len())?;
        let t = |k: usize| course.t[polygons[1].indices[k]];
        let bend = |k: usize| ring.bend(k).filter(|_| is_smooth(k)).map_or(0.0, |bend| bend.norm());
        let is_run = |&k: &usize| {
            let least = |(end, side)| {
                ring.step(end, side).filter(|_| is_smooth(end)).map_or(0.0, |step| step.norm())
            };
            let length = (ring.points[k + 1] - ring.points[k]).norm();
            [(k, -1), (k + 1, 1)].map(least).iter().all(|&beside| length > RUN_LENGTH * beside)
        };
        Ok(Self {
            marks: memory::collected(polygons[0].indices.iter().map(|&i| course.t[i]))?,
            lobes: plane.map_or(Ok(Vec::new()), |plane| {
                lobes(&course, &polygons, plane.normal(), coarse)
            })?,
            bends: memory::collected((0..ring.points.len()).map(|k| (t(k), bend(k))))?,
            runs: memory::collected((0..ring.chords()).filter(is_run).map(|k| (t(k), t(k + 1))))?,
        })
    }

    /// The largest curvature from `from` to `to`, and just beyond.
    pub fn peak(&self, from: f64, to: f64) -> f64 {
        let first = self.bends.partition_point(|bend| bend.0 < from).saturating_sub(1);
        let end = self.bends.len().min(self.bends.partition_point(|bend| bend.0 <= to) + 1);
        self.bends[first..end].iter().map(|bend| bend.1).fold(0.0, f64::max)
    }

    /// The index of the lobe that holds `t`.
    pub fn lobe(&self, t: f64) -> usize {
        self.lobes.partition_point(|lobe| lobe.end < t).min(self.lobes.len() - 1)
    }

    /// Whether a straight run meets a bend, where the curvature jumps. High degrees only ring there.
    pub fn has_runs(&self) -> bool {
        self.runs.iter().any(|&(from, to)| self.peak(from.midpoint(to), from.midpoint(to)) > 0.0)
    }

    /// How many vertices of the fine polygon lie between `from` and `to`.
    pub fn detail(&self, from: f64, to: f64) -> usize {
        self.bends
            .partition_point(|bend| bend.0 < to)
            .saturating_sub(self.bends.partition_point(|bend| bend.0 <= from))
    }

    /// How far into a straight run `t` is: 0 at its ends and outside, and 1 in its middle.
    pub fn straightness(&self, t: f64) -> f64 {
        let run = self.runs.get(self.runs.partition_point(|run| run.1 < t)).filter(|run| run.0 < t);
        run.map_or(0.0, |&(from, to)| 4.0 * (t - from) * (to - t) / (to - from).powi(2))
    }

    /// Whether it is a polygon, with straight runs between its corners.
    pub fn is_polygon(&self, stretches: usize) -> bool {
        self.marks.len() == stretches + 1
    }
}

fn lobes(
    course: &Course,
    [coarse, fine]: &[Polygon; 2],
    normal: Vec3,
    sag: f64,
) -> Result<Vec<Lobe>> {
    let ((ring, is_smooth), (fine_ring, _)) = (coarse.ring(course), fine.ring(course));
    let turn = |ring: Ring, k: usize| ring.turn(k).map_or(0.0, |turn| turn.dot(&normal));
    // The tangent turns furthest at the inflection.
    let inflection = |from: usize, to: usize, side: f64| {
        let first = fine.indices.partition_point(|&i| i <= from) - 1;
        let (mut best, mut total) = ((0.0, first), 0.0);
        for k in (first + 1..fine_ring.chords()).take_while(|&k| fine.indices[k] < to) {
            total += side * turn(fine_ring, k);
            best = if total > best.0 { (total, k) } else { best };
        }
        course.t[fine.indices[best.1].max(from)]
            .midpoint(course.t[fine.indices[best.1 + 1].min(to)])
    };
    // The last vertex that showed a side, and that side.
    let (mut lobes, mut last) = (Vec::new(), None::<(usize, f64)>);
    for (k, &i) in coarse.indices.iter().enumerate() {
        let ends = ring.index(k, -1).zip(ring.index(k, 1)).filter(|_| is_smooth(k));
        let height =
            ends.map(|(a, b)| off_segment(ring.points[k], ring.points[a], ring.points[b]).norm());
        if height.is_some_and(|height| height > 0.5 * sag) {
            let side = turn(ring, k).signum();
            if let Some((from, before)) = last.filter(|last| last.1 != side) {
                memory::push(
                    &mut lobes,
                    Lobe { end: inflection(from, i, before), side: before, inflects: true },
                )?;
            }
            last = Some((i, side));
        }
        if k > 0 && (!is_smooth(k) || k == ring.chords()) {
            let side = last.take().map_or(0.0, |last| last.1);
            let inflects = is_smooth(k) && lobes.first().is_some_and(|first| first.side != side);
            memory::push(&mut lobes, Lobe { end: course.t[i], side, inflects })?;
        }
    }
    Ok(lobes)
}
