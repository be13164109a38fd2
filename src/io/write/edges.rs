//! Cuts a B-spline into edges. A kernel cannot offset or fillet an edge that is only C0.

use super::job::{diagonal, unpacked};
use crate::convert::boxes::Aabb;
use crate::spatial::off_segment;
use crate::vector::{Vec3, length, power_of_two_below};
use crate::{Base, Curve, Result, memory};

/// A stretch is straight if its control points are off its chord by less than this fraction of the size,
const STRAIGHT: f64 = 1e-12;
/// or by less than this fraction of their distance from the origin.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Clamped B-splines in their order. Each starts exactly where the one before it ends.
pub(super) struct Edges {
    pub(super) curves: Vec<Curve>,
    /// What making stretches straight has moved them by.
    pub(super) deviation: f64,
}

/// A clamped B-spline.
struct Stretch {
    degree: usize,
    points: Vec<Vec3>,
    weights: Vec<f64>,
    knots: Vec<f64>,
}

impl Stretch {
    fn line([start, end]: [Vec3; 2], (first, last): (f64, f64)) -> Self {
        let knots = vec![first, first, last, last];
        Self { degree: 1, points: vec![start, end], weights: vec![1.0; 2], knots }
    }

    fn ends(&self) -> [Vec3; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    fn domain(&self) -> (f64, f64) {
        (self.knots[0], self.knots[self.knots.len() - 1])
    }

    /// A bound on the distance from the chord.
    fn bulge(&self) -> f64 {
        let inner = self.points[1..self.points.len() - 1].iter();
        inner.map(|&point| distance_to_segment(point, self.ends())).fold(0.0, f64::max)
    }

    fn to_curve(&self, dimension: usize) -> Result<Curve> {
        let values = memory::collected(
            self.points.iter().flat_map(|p| &p.as_slice()[..dimension]).copied(),
        )?;
        let mut curve = Curve::new_bspline(&values, dimension, self.degree, Some(&self.knots))?;
        curve.set_weights(Some(&self.weights))?;
        Ok(curve)
    }
}

/// `bspline` is clamped or periodic. No stretch is moved by more than `room`.
pub(super) fn cut(bspline: &Curve, room: f64) -> Result<Edges> {
    let extent = Aabb::around(unpacked(bspline.points(), bspline.dimension()));
    let reach = length(extent.low).max(length(extent.high));
    let gap = (STRAIGHT * extent.origin_and_size().1).max(ROUNDING * reach).min(room);
    let is_periodic = bspline.base() == Base::Periodic;
    let mut stretches = stretches(bspline)?;

    let chain = [stretches[0].ends()[0], stretches[stretches.len() - 1].ends()[1]];
    // A repeated control point can make a stretch of no length, which is no edge to a kernel.
    let has_length = |stretch: &Stretch| diagonal(stretch.points.iter().copied()) > gap;
    if stretches.iter().any(has_length) {
        stretches.retain(has_length);
    }
    let mut joint = chain[0];
    for stretch in &mut stretches {
        stretch.points[0] = joint;
        joint = stretch.ends()[1];
    }
    if let Some(end) = stretches.last_mut().and_then(|last| last.points.last_mut()) {
        *end = if is_periodic { chain[0] } else { chain[1] };
    }

    let mut deviation: f64 = 0.0;
    for stretch in stretches.iter_mut().filter(|stretch| stretch.bulge() <= gap) {
        deviation = deviation.max(stretch.bulge());
        *stretch = Stretch::line(stretch.ends(), stretch.domain());
    }
    if is_periodic {
        deviation += join_lines_at_seam(&mut stretches, bspline.domain().1, gap - deviation);
    }
    let curves = stretches.iter().map(|stretch| stretch.to_curve(bspline.dimension()));
    Ok(Edges { curves: memory::try_collected(curves)?, deviation })
}

/// In the segment's own scale, where no square overflows.
fn distance_to_segment(point: Vec3, [start, end]: [Vec3; 2]) -> f64 {
    let scale = power_of_two_below(length(point - start).max(length(end - start)));
    scale * off_segment((point - start) / scale, Vec3::zeros(), (end - start) / scale).norm()
}

/// The parts between the knots that repeat as often as the degree. They need no arithmetic, since
/// the curve passes through a control point at each such knot.
fn stretches(bspline: &Curve) -> Result<Vec<Stretch>> {
    let (degree, count) = (bspline.degree(), bspline.point_count());
    let mut points = memory::collected(unpacked(bspline.points(), bspline.dimension()))?;
    let mut weights = bspline.weights()?;
    // Without the first, a run of knots starts at the index of its control point.
    let mut knots = bspline.knots()?;
    knots.remove(0);
    let is_cut = |&i: &usize| knots.get(i + degree - 1) == Some(&knots[i]);
    let mut cuts = memory::collected((0..count).filter(is_cut))?;
    if bspline.base() == Base::Periodic {
        let (start, end) = bspline.domain();
        let Some(&first) = cuts.first() else { return stretches(&bspline.trim(start, end)?) };
        // The last stretch runs across the seam, into a second period.
        memory::push(&mut cuts, first + count)?;
        memory::reserve(&mut knots, count)?;
        knots.extend_from_within(..);
        knots[count..].iter_mut().for_each(|knot| *knot += end - start);
        points = memory::collected(points.iter().cycle().skip(degree).take(2 * count).copied())?;
        weights = memory::collected(weights.iter().cycle().skip(degree).take(2 * count).copied())?;
    }
    let between = |pair: &[usize]| {
        let (first, last) = (pair[0], pair[1]);
        let own = [&knots[first..=first], &knots[first..last + degree], &knots[last..=last]];
        Ok(Stretch {
            degree,
            points: memory::copied(&points[first..=last])?,
            weights: memory::copied(&weights[first..=last])?,
            knots: memory::collected(own.into_iter().flatten().copied())?,
        })
    };
    memory::try_collected(cuts.windows(2).map(between))
}

/// A polygon has a knot on its seam even in the middle of a side. Returns how far that side moved.
fn join_lines_at_seam(stretches: &mut Vec<Stretch>, seam: f64, gap: f64) -> f64 {
    let [_, .., before, after] = &stretches[..] else { return 0.0 };
    let chord = [before.ends()[0], after.ends()[1]];
    let moved = distance_to_segment(after.ends()[0], chord);
    if after.domain().0 != seam || before.degree > 1 || after.degree > 1 || moved > gap {
        return 0.0;
    }
    let side = Stretch::line(chord, (before.domain().0, after.domain().1));
    stretches.truncate(stretches.len() - 2);
    stretches.push(side);
    moved
}
