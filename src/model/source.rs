//! What a tool follows, sampled into stretches: a curve of ours, or any function with corners of its own.

use super::job::Job;
use crate::basis::Side;
use crate::convert::cells::Cells;
use crate::convert::function::Pointwise;
use crate::convert::rounding::least_gap;
use crate::convert::series::Series;
use crate::fit::refit::Stretch;
use crate::vector::Vec3;
use crate::{Curve, Result, host, memory};

/// A series may have this many cells, and so many for each that it starts with.
const MOST_CELLS: (usize, usize) = (20_000, 64);
/// A tangent is a difference over this fraction of the first cell.
const STEP: f64 = 1e-3;
/// A curve stands still where it is this many times slower than beside it.
const CUSP: f64 = 1e6;
/// About the multiply-adds for finding whether a vertex is one.
const VERTEX_WORK: usize = 2000;
/// What is shorter, as a local length, is a point.
const SHORTEST: f64 = 1e-12;

/// A curve that is known only by its points, such as one of another kernel.
pub trait Source {
    /// 2 or 3.
    fn dimension(&self) -> usize;

    /// Rising parameters: the first, any at which the curve may not be smooth, and the last. Corners that
    /// are not among them are found, but a feature far smaller than a hundredth of the domain may not be.
    fn breaks(&self) -> &[f64];

    /// The point at `t`, with zeros beyond the dimension. An error ends the tool with its message.
    fn point(&self, t: f64) -> std::result::Result<[f64; 3], String>;
}

/// A part of a curve between two places at which it may not be C2.
pub(super) struct Part {
    /// Rising parameters from end to end, between which nothing hides.
    pub bounds: Vec<f64>,
    pub stretch: Stretch,
}

/// The parts of a curve in local coordinates, but for those in which it stands still.
pub(super) fn parts(curve: &Curve, job: &Job) -> Result<Vec<Part>> {
    let (basis, mut breaks) = (curve.as_basis(), curve.breaks(2)?);
    // A tessellation has a vertex wherever the speed vanishes, as on a cusp or a repeated control point.
    let polyline = curve.tessellate(None, job.tolerance.max(1e-3), None)?;
    job.monitor.charge(VERTEX_WORK * polyline.vertex_count());
    for t in polyline.parameters().windows(3) {
        host::work(VERTEX_WORK)?;
        let [point, velocity] = curve.jet::<2>(t[1], Side::Right)?;
        let beside = |t: f64, own: f64| {
            curve.point(t).map(|other| (Vec3::from(other) - point).norm() / (t - own).abs())
        };
        if CUSP * velocity.norm() < beside(t[0], t[1])?.max(beside(t[2], t[1])?) {
            memory::push(&mut breaks, t[1])?;
        }
    }
    breaks.sort_unstable_by(f64::total_cmp);
    breaks.dedup_by(|a, b| *a - *b <= least_gap((*b, *a)));
    let (cells, mut parts) = (Cells::of(basis)?, Vec::new());
    for ends in breaks.windows(2) {
        let mut bounds = vec![ends[0]];
        cells.for_each(basis, (ends[0], ends[1]), |_, end| memory::push(&mut bounds, end))?;
        let point = |t: f64| {
            job.monitor.work(10 * basis.width())?;
            curve.point(t).map(Vec3::from)
        };
        if let Some(stretch) = stretch(point, &bounds, job)? {
            memory::push(&mut parts, Part { bounds, stretch })?;
        }
    }
    if parts.is_empty() {
        fail!(Degenerate, "the curve is one point");
    }
    Ok(parts)
}

/// The series of a function that is smooth between its `bounds`.
pub(super) fn series<const N: usize>(
    at: impl Fn(f64) -> Result<[Vec3; N]>,
    bounds: &[f64],
    job: &Job,
) -> Result<Series> {
    let function = &mut Pointwise(|t| job.monitor.work(200).and_then(|()| at(t)));
    Series::of(function, bounds, job.goal(), MOST_CELLS.0 + MOST_CELLS.1 * bounds.len())
}

/// That of one curve as a stretch, unless it is a point.
pub(super) fn stretch(
    point: impl Fn(f64) -> Result<Vec3>,
    bounds: &[f64],
    job: &Job,
) -> Result<Option<Stretch>> {
    let series = series(|t| point(t).map(|own| [own]), bounds, job)?;
    let (cells, last) = (&series.bounds, series.cell_count());
    let ends = [point(cells[0])?, point(cells[last])?];
    if series.error > 0.5 * job.tolerance {
        fail!(
            Tolerance,
            "the shape from {} jumps, or doubles cannot resolve the tolerance along it",
            job.named(ends[0])
        );
    }
    let inwards = |end: Vec3, from: f64, to: f64| -> Result<Vec3> {
        let step = |k: f64| point(from + k * STEP * (to - from)).map(|own| own - end);
        let [a, b, c, d] = [step(1.0)?, step(2.0)?, step(3.0)?, step(4.0)?];
        let velocity = 4.0 * a - 3.0 * b + c * (4.0 / 3.0) - d / 4.0;
        // From a cusp, only a chord shows the way.
        let ways = [
            velocity * f64::from(velocity.norm() > 0.1 * d.norm()),
            a,
            step(30.0)?,
            step(1.0 / STEP)?,
        ];
        Ok(ways.iter().find_map(|way| way.try_normalize(SHORTEST)).unwrap_or(Vec3::x()))
    };
    let tangents =
        [inwards(ends[0], cells[0], cells[1])?, -inwards(ends[1], cells[last], cells[last - 1])?];
    Ok(Some(Stretch::new(&series, ends, tangents)?).filter(|stretch| stretch.length() > SHORTEST))
}
