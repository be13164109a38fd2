//! The curve in space that a stretch of the border stands for.
//!
//! Along an isocurve it is exact. Elsewhere it has a high degree and a knot wherever the path crosses
//! one of the surface's, so a cubic with the same parameter stands in for it.

use super::{Lines, Stretch};
use crate::basis::{Basis, Rows, Side};
use crate::convert::patches::divisions;
use crate::convert::rounding::{is_too_narrow, rounding};
use crate::linalg::BandedQr;
use crate::spatial::interval;
use crate::spline::bezier::blend;
use crate::vector::{Vec3, length};
use crate::{Curve, Direction, Exported, MAX_EXPORT_POINTS, Result, Surface, memory};

const CUBIC: usize = 3;
/// The error is measured at the ends of this many parts of each span, of the curve's and of the surface's.
const PARTS: usize = 6;
/// The fraction of the tolerance that may be measured. The rest is for what lies between the samples.
const MEASURED_FRACTION: f64 = 0.8;
/// Each round halves the spans that fail, and a double has fewer digits.
const MAX_ROUNDS: usize = 64;
/// Samples are evaluated this many at a time.
const CHUNK: usize = 1024;

pub(crate) struct Lifter<'a> {
    surface: &'a Surface,
    /// Between these, nothing of the surface hides from a few samples.
    cells: [Vec<f64>; 2],
    tolerance: f64,
    degree: usize,
}

impl<'a> Lifter<'a> {
    /// A `tolerance` that the coordinates cannot resolve is raised.
    pub fn new(surface: &'a Surface, tolerance: f64, max_degree: usize) -> Result<Self> {
        let cells =
            if surface.trim().is_empty() { Default::default() } else { divisions(surface)? };
        let tolerance = tolerance.max(256.0 * rounding(surface.points(), 3));
        Ok(Self { surface, cells, tolerance, degree: max_degree.min(CUBIC) })
    }

    /// A curve with the parameter of the stretch's path. Along an isocurve that is no plain
    /// B-spline, it is all of that.
    pub fn lift(&self, stretch: &Stretch) -> Result<Exported<Curve>> {
        let Some(axis) = stretch.axis else { return self.approximate(stretch) };
        let direction = [Direction::U, Direction::V][axis];
        let mut bspline = self.surface.isocurve(direction, stretch.ends()[0][1 - axis])?;
        if bspline.domain() != stretch.path.domain()
            && bspline.is_plain()
            && bspline.base() != crate::Base::Bezier
        {
            bspline = bspline.clamped_part(stretch.path.domain())?;
        }
        Ok(Exported { bspline, deviation: 0.0 })
    }

    fn approximate(&self, stretch: &Stretch) -> Result<Exported<Curve>> {
        let (path, degree) = (&stretch.path, self.degree);
        // The curve is no smoother than its path.
        let mut knots = path.distinct_knots()?;
        for (_, times) in &mut knots {
            *times = (degree + *times).saturating_sub(path.degree()).clamp(1, degree);
        }
        let mut cells = Lines([&self.cells[0], &self.cells[1]]).crossings(path)?;
        memory::reserve(&mut cells, stretch.stations.len())?;
        cells.extend(&stretch.stations);
        cells.sort_unstable_by(f64::total_cmp);
        for _ in 0..MAX_ROUNDS {
            let bspline = self.interpolant(stretch, &knots)?;
            let ends = memory::collected(knots.iter().map(|knot| knot.0))?;
            let mut errors = memory::filled(0.0, ends.len() - 1)?;
            for bounds in [&ends, &cells] {
                let samples = bounds.windows(2).flat_map(|pair| {
                    (0..PARTS)
                        .map(|part| blend(pair[0], pair[1], (part as f64 + 0.5) / PARTS as f64))
                });
                let samples = memory::collected(samples)?;
                for (&t, point) in samples.iter().zip(self.points(stretch, &samples)?) {
                    let error = &mut errors[interval(&ends, t)];
                    *error = length(Vec3::from(bspline.point(t)?) - Vec3::from(point)).max(*error);
                }
            }
            let worst = errors.iter().copied().fold(0.0, f64::max);
            if worst <= MEASURED_FRACTION * self.tolerance {
                return Ok(Exported { bspline, deviation: worst / MEASURED_FRACTION });
            }
            // An error spreads to the spans beside it, which repairing the worst often cures.
            let is_halved = |span: usize| {
                let beside =
                    errors[span.saturating_sub(1)].max(errors[(span + 1).min(errors.len() - 1)]);
                errors[span] > (MEASURED_FRACTION * self.tolerance).max(0.4 * beside)
                    && !is_too_narrow(ends[span], ends[span + 1])
            };
            for span in (0..errors.len()).filter(|&span| is_halved(span)) {
                memory::push(&mut knots, (ends[span].midpoint(ends[span + 1]), 1))?;
            }
            knots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            if knots.len() == ends.len() || knots.len() > ends.len().max(MAX_EXPORT_POINTS) {
                break;
            }
        }
        let [u, v] = stretch.ends()[0];
        fail!(
            Tolerance,
            "the trim's edge from (u, v) = ({u:?}, {v:?}) cannot be followed within {:.1e}; allow a larger tolerance",
            self.tolerance
        )
    }

    /// Through the true points at its Greville abscissae, and so through both ends.
    fn interpolant(&self, stretch: &Stretch, knots: &[(f64, usize)]) -> Result<Curve> {
        let (degree, last) = (self.degree, knots.len() - 1);
        let flat = memory::collected(knots.iter().enumerate().flat_map(|(i, &(knot, times))| {
            std::iter::repeat_n(knot, if i == 0 || i == last { degree + 1 } else { times })
        }))?;
        let basis = Basis::bspline(flat.len() - degree - 1, degree, Some(&flat))?;
        let (t, mut rows) = (basis.footpoints()?, Rows::default());
        basis.rows(&t, 0, Side::Right, &mut rows)?;
        let (mut system, points) =
            (BandedQr::new(t.len(), degree + 1, false, 3)?, self.points(stretch, &t)?);
        // Offsets from one point round by the curve's size, and not by its distance from the origin.
        let origin = Vec3::from(points[0]);
        for (j, &point) in points.iter().enumerate() {
            system.add_row(
                rows.first(j),
                rows.values(j, 0),
                (Vec3::from(point) - origin).as_slice(),
                1.0,
            );
        }
        let mut solution = system.solve()?.solution;
        solution.iter_mut().enumerate().for_each(|(i, x)| *x += origin[i % 3]);
        for (place, [u, v]) in [0, t.len() - 1].into_iter().zip(stretch.ends()) {
            solution[3 * place..][..3].copy_from_slice(&self.surface.point(u, v)?);
        }
        Curve::from_basis(basis, solution, 3)
    }

    fn points(&self, stretch: &Stretch, t: &[f64]) -> Result<Vec<[f64; 3]>> {
        let (mut points, domain) = (memory::filled([0.0; 3], t.len())?, self.surface.domain());
        let mut uv = [0.0; 2 * CHUNK];
        for (t, points) in t.chunks(CHUNK).zip(points.chunks_mut(CHUNK)) {
            let uv = &mut uv[..2 * t.len()];
            stretch.path.evaluate_unchecked(t, 0, Side::Right, uv)?;
            uv.iter_mut()
                .enumerate()
                .for_each(|(i, t)| *t = t.clamp(domain[i % 2].0, domain[i % 2].1));
            self.surface.evaluate_many(uv, 0, points.as_flattened_mut())?;
        }
        Ok(points)
    }
}
