//! The vertices along the sides of a face, which come out the same for the face beyond.

use super::grid::Grid;
use super::metric::{ErrorMetric, middle, turn};
use super::outline::Outline;
use crate::query::surface::pairs::paired;
use crate::query::tessellation::check_vertex_count;
use crate::spline::bezier::blend;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The fractions of the error and of the angle that a segment may take. The rest is for the triangle on it.
const ERROR_FRACTION: f64 = 0.75;
const ANGLE_FRACTION: f64 = 0.75;
/// A segment is sampled at the ends of this many parts.
pub(super) const PARTS: usize = 8;

/// The parameters of a face's sides, as `[direction it runs along][at the start or the end of the
/// other]`. A side that is collapsed to a point has none of its own.
pub(super) type Rim = [[Option<Vec<f64>>; 2]; 2];

pub(super) struct Rims<'a> {
    pub metric: &'a ErrorMetric,
    pub outline: &'a Outline<'a>,
    /// Of all the faces, as `[u][v]`.
    pub grids: &'a [Grid<'a>],
    pub columns: usize,
}

impl Rims<'_> {
    pub fn round(&self, face: usize) -> Result<Rim> {
        let side = |axis, end| self.side([face / self.columns, face % self.columns], axis, end);
        Ok([[side(0, 0)?, side(0, 1)?], [side(1, 0)?, side(1, 1)?]])
    }

    fn side(&self, face: [usize; 2], axis: usize, end: usize) -> Result<Option<Vec<f64>>> {
        let count = [self.grids.len() / self.columns, self.columns][1 - axis];
        let line = face[1 - axis] + end;
        let is_outer = line == 0 || line == count;
        if is_outer && self.outline.is_collapsed(axis, end) {
            return Ok(None);
        }
        // The faces that meet here, each with the parameter at which it does.
        let meeting = |across: usize, end: usize| {
            let [row, column] = paired(axis, face[axis], across);
            let grid = &self.grids[row * self.columns + column];
            (grid, <[f64; 2]>::from(grid.ranges()[1 - axis])[end])
        };
        if is_outer && !self.outline.is_seam[axis] {
            let own = meeting(face[1 - axis], end);
            return self.divided(axis, own.0.pins[axis], &[own]).map(Some);
        }
        let both = [meeting((line + count - 1) % count, 1), meeting(line % count, 0)];
        let [before, after] = both.map(|(grid, _)| &grid.lines[axis]);
        self.divided(axis, if after.len() > before.len() { after } else { before }, &both).map(Some)
    }

    fn divided(&self, axis: usize, given: &[f64], faces: &[(&Grid, f64)]) -> Result<Vec<f64>> {
        divided(given, |range| {
            let (metric, t) = (self.metric, samples(range));
            let normals = faces.iter().map(|&(grid, held)| {
                move |part: usize| metric.normal(paired(axis, t[part], held), grid.ranges())
            });
            is_close(metric, &metric.grid(paired(axis, &t, &[faces[0].1]), 0)?, normals)
        })
    }
}

/// Halves the segments between `given` until each `is_close`.
pub(super) fn divided(
    given: &[f64],
    is_close: impl Fn((f64, f64)) -> Result<bool>,
) -> Result<Vec<f64>> {
    let mut waiting = memory::collected(given[1..].iter().rev().copied())?;
    let mut done = vec![given[0]];
    while let Some(&end) = waiting.last() {
        let start = done[done.len() - 1];
        if is_close((start, end))? {
            check_vertex_count(done.len())?;
            memory::push(&mut done, end)?;
            waiting.pop();
        } else {
            memory::push(&mut waiting, middle(start, end)?)?;
        }
    }
    Ok(done)
}

/// Where a segment is sampled.
pub(super) fn samples((start, end): (f64, f64)) -> [f64; PARTS + 1] {
    std::array::from_fn(|part| blend(start, end, part as f64 / PARTS as f64))
}

/// Whether a segment may stand for the `points` at its samples. Each of `normals` gives a face's at one.
pub(super) fn is_close(
    metric: &ErrorMetric,
    points: &[Vec3],
    normals: impl IntoIterator<Item = impl Fn(usize) -> Result<Vec3>>,
) -> Result<bool> {
    let error = |part: usize| {
        (points[0].lerp(&points[PARTS], part as f64 / PARTS as f64) - points[part]).norm()
    };
    if (1..PARTS).any(|part| error(part) > ERROR_FRACTION * metric.allowed) {
        return Ok(false);
    }
    let is_short = (points[PARTS] - points[0]).norm() <= metric.allowed;
    let Some(max_angle) = metric.max_angle.filter(|_| !is_short) else { return Ok(true) };
    for normal in normals {
        let (first, halfway, last) = (normal(0)?, normal(PARTS / 2)?, normal(PARTS)?);
        if turn(first, halfway) + turn(halfway, last) > ANGLE_FRACTION * max_angle {
            return Ok(false);
        }
    }
    Ok(true)
}
