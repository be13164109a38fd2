//! The true sections of a surface, along those of its mesh.

use std::cell::Cell;

use nalgebra::{Matrix2, Vector2};

use super::cut::{Plane, chains};
use crate::basis::Side;
use crate::model::assemble::lightest;
use crate::model::job::Job;
use crate::model::options::{Curves, ToolOptions};
use crate::model::pieces::{Piece, merged};
use crate::model::source::stretch;
use crate::vector::{Vec3, padded};
use crate::{Mesh, Result, Surface, host, memory};

type Uv = Vector2<f64>;

/// As local lengths, the tolerance of the first mesh and of the finest.
const MESHES: (f64, f64) = (1e-3, 1e-6);
/// A mesh of more vertices is made no finer.
const MOST_VERTICES: usize = 50_000;
const MOST_STEPS: usize = 40;
const MOST_HALVINGS: u32 = 8;
/// As a local length, a shorter step has no direction.
const SHORTEST: f64 = 1e-9;

impl Surface {
    /// The curves in which the plane through `origin` cuts the face, as light B-splines in space. One that goes
    /// round a closed surface is closed. Where the plane only touches, there is none.
    pub fn section(
        &self,
        origin: [f64; 3],
        normal: [f64; 3],
        options: &ToolOptions,
    ) -> Result<Curves> {
        host::search(options.progress, || {
            let job = Job::new([self.bounds()?], (self.points().len() / 3, 3), options)?;
            let cutter = Cutter {
                surface: self.placed(job.placement)?,
                plane: Plane::new(origin, normal, &job)?,
                job: &job,
            };
            let mesh = cutter.mesh()?;
            let points = memory::collected(mesh.points().chunks_exact(3).map(padded))?;
            let uv = |vertex: usize| Uv::from_column_slice(&mesh.parameters()[2 * vertex..][..2]);
            let mut found = Curves::default();
            for chain in chains(&points, mesh.triangles().as_chunks().0, &cutter.plane, &job)? {
                let closed =
                    chain[0][0].map(|i| points[i]) == chain[chain.len() - 1][1].map(|i| points[i]);
                let root = |[a, b]: [usize; 2]| {
                    cutter.root([0.0, 1.0], |fraction| Ok(uv(a).lerp(&uv(b), fraction)))
                };
                let mut steps = memory::try_collected(
                    chain.iter().map(|&[from, to]| Ok([root(from)?, root(to)?])),
                )?;
                if !closed {
                    for _ in 0..2 {
                        cutter.end_on_trim(&mut steps)?;
                        steps.reverse();
                        steps.iter_mut().for_each(|step| step.reverse());
                    }
                }
                let mut pieces = Vec::new();
                for (k, &step) in steps.iter().enumerate() {
                    cutter.follow(step, MOST_HALVINGS, &mut pieces)?;
                    // Two edges that run into a pole are one in the mesh, and not on the surface.
                    if let Some(next) = steps.get(k + 1).or(steps.first().filter(|_| closed)) {
                        cutter.follow([step[1], next[0]], MOST_HALVINGS, &mut pieces)?;
                    }
                }
                if !pieces.is_empty() {
                    let own = lightest(&merged(pieces, closed, &job)?, &job)?;
                    found.deviation = found.deviation.max(own.deviation);
                    memory::push(&mut found.curves, own.bspline)?;
                }
            }
            job.finish_all(&found)
        })
    }
}

/// In local coordinates.
struct Cutter<'a> {
    surface: Surface,
    plane: Plane,
    job: &'a Job<'a>,
}

impl Cutter<'_> {
    /// Where the surface runs along the plane, only a fine mesh shows which of its parts is cut.
    fn mesh(&self) -> Result<Mesh> {
        let mut tolerance = MESHES.0;
        loop {
            let mesh = self.surface.tessellate(tolerance, None)?;
            self.job.monitor.work(5000 * mesh.vertex_count())?;
            let grazes = |(point, normal): (&[f64], &[f64])| {
                self.plane.height(padded(point)).abs() < 8.0 * tolerance
                    && padded(normal).cross(&self.plane.normal).norm_squared() < 200.0 * tolerance
            };
            if tolerance <= MESHES.1.max(self.job.tolerance)
                || mesh.vertex_count() > MOST_VERTICES
                || !mesh.points().chunks_exact(3).zip(mesh.normals().chunks_exact(3)).any(grazes)
            {
                return Ok(mesh);
            }
            tolerance /= 6.0;
        }
    }

    fn inside(&self, uv: Uv) -> [f64; 2] {
        let domain = self.surface.domain();
        [0, 1].map(|axis| uv[axis].max(domain[axis].0).min(domain[axis].1))
    }

    fn point(&self, uv: Uv) -> Result<Vec3> {
        self.job.monitor.work(500)?;
        self.surface.jet::<1>(self.inside(uv), [Side::Right; 2]).map(|[point]| point)
    }

    /// Where a `path` in the domain meets the plane, by secants from two of its parameters. It stays between
    /// two that lie on opposite sides.
    fn root(&self, mut at: [f64; 2], path: impl Fn(f64) -> Result<Uv>) -> Result<Uv> {
        let height = |t: f64| self.point(path(t)?).map(|point| self.plane.height(point));
        let mut heights = [height(at[0])?, height(at[1])?];
        if heights[0] == 0.0 {
            return path(at[0]);
        }
        for _ in 0..MOST_STEPS {
            if heights[1] == 0.0 || heights[0] == heights[1] {
                break;
            }
            let t = at[1] - heights[1] * (at[1] - at[0]) / (heights[1] - heights[0]);
            let own = height(t)?;
            // The Illinois rule.
            if heights[0] * heights[1] < 0.0 && own * heights[1] > 0.0 {
                (at[1], heights) = (t, [heights[0] / 2.0, own]);
            } else {
                (at, heights) = ([at[1], t], [heights[1], own]);
            }
        }
        path(at[1])
    }

    /// Moves the last end from the mesh's border to the trim that this stands for.
    fn end_on_trim(&self, steps: &mut Vec<[Uv; 2]>) -> Result<()> {
        let end = steps[steps.len() - 1][1];
        let feet = memory::try_collected(
            self.surface.trim().iter().map(|own| Ok((own.closest(None, end.as_slice())?, own))),
        )?;
        let Some((foot, border)) =
            feet.into_iter().min_by(|a, b| a.0.distance.total_cmp(&b.0.distance))
        else {
            return Ok(());
        };
        let (start, period) = (border.domain().0, border.domain().1 - border.domain().0);
        let along = |t: f64| {
            border.point(start + (t - start).rem_euclid(period)).map(|[u, v, _]| Uv::new(u, v))
        };
        let found = self.root([foot.parameter, foot.parameter + 1e-6 * period], along)?;
        // A border that runs along the plane may meet it anywhere.
        if self.plane.height(self.point(found)?) != 0.0
            || (found - end).norm() > 100.0 * foot.distance
        {
            return Ok(());
        }
        while let [_, .., [from, to]] = steps[..]
            && (found - from).dot(&(to - from)) <= 0.0
        {
            steps.pop();
        }
        steps.last_mut().into_iter().for_each(|last| last[1] = found);
        Ok(())
    }

    /// The nearest place at which the section crosses the bisector of two, in the domain.
    fn halfway(&self, [from, to]: [Uv; 2]) -> Result<Option<Uv>> {
        let [u, v] = self.surface.domain().map(|(start, end)| end - start);
        let across = Uv::new((from.y - to.y) * u / v, (to.x - from.x) * v / u);
        let path = |fraction: f64| Uv::from(self.inside(from.lerp(&to, 0.5) + across * fraction));
        let height =
            |fraction: f64| self.point(path(fraction)).map(|point| self.plane.height(point));
        let first = height(0.0)?;
        for fraction in
            (-16..=0).flat_map(|power| [1.0, -1.0].map(|sign| sign * 2.0_f64.powi(power)))
        {
            if first * height(fraction)? <= 0.0 {
                return self.root([0.0, fraction], |fraction| Ok(path(fraction))).map(Some);
            }
        }
        Ok(None)
    }

    /// Adds the section between two of its places, as in one triangle.
    fn follow(&self, [from, to]: [Uv; 2], halvings: u32, pieces: &mut Vec<Piece>) -> Result<()> {
        let (start, end) = (self.point(from)?, self.point(to)?);
        let Some(along) = (end - start).try_normalize(SHORTEST) else { return Ok(()) };
        // Newton's method, on the plane that stands on the chord at a fraction of it.
        let on_section = |fraction: f64| -> Result<Option<Vec3>> {
            let (mut uv, aim) = (from.lerp(&to, fraction), start.lerp(&end, fraction));
            for _ in 0..MOST_STEPS / 4 {
                self.job.monitor.work(1000)?;
                let [point, su, sv] = self.surface.jet(self.inside(uv), [Side::Right; 2])?;
                let (ways, miss) = ([self.plane.normal, along], aim - point);
                let misses = Uv::from(ways.map(|way| way.dot(&miss)));
                if misses.amax() < 4e-15 {
                    return Ok(Some(point));
                }
                let rates = Matrix2::from_fn(|row, column| ways[row].dot(&[su, sv][column]));
                let Some(inverse) = rates.try_inverse().filter(|own| own.sum().is_finite()) else {
                    break;
                };
                uv = Uv::from(self.inside(uv)) + inverse * misses;
            }
            let point = self.point(uv)?;
            Ok((self.plane.height(point).abs() < 0.1 * self.job.goal()
                && along.dot(&(point - aim)).abs() < 0.1 * self.job.goal())
            .then_some(point))
        };
        let (chord, is_regular) = (|fraction: f64| start.lerp(&end, fraction), Cell::new(true));
        let is_near = |point: Vec3, fraction: f64| {
            (point - chord(fraction)).norm() < 0.3 * (end - start).norm()
        };
        let point = |fraction: f64| {
            let own = if is_regular.get() { on_section(fraction)? } else { None };
            is_regular.set(own.is_some_and(|own| is_near(own, fraction)));
            Ok(own.unwrap_or(chord(fraction)))
        };
        let mut own = stretch(point, &[0.0, 1.0], self.job);
        if !is_regular.get() {
            // Beside a pole, the section is far from straight in the domain.
            if let Some(found) = self.halfway([from, to])?
                && halvings > 0
                && (self.point(found)? - chord(0.5)).norm() < 0.6 * (end - start).norm()
            {
                self.follow([from, found], halvings - 1, pieces)?;
                return self.follow([found, to], halvings - 1, pieces);
            }
            // Through a saddle there is no one section, and the chord stands for it.
            let error = self.surface.closest(chord(0.5).as_slice())?.distance;
            let mut line = stretch(|fraction| Ok(chord(fraction)), &[0.0, 1.0], self.job)?;
            line.iter_mut().for_each(|line| line.error += error);
            own = Ok(line);
        }
        let Some(own) = own? else { return Ok(()) };
        memory::push(pieces, Piece::Free(own))
    }
}
