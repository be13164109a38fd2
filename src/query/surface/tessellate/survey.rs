//! Measuring the cells of a grid: how far each is from its two triangles, and how its normals turn.

use std::ops::Range;

use super::metric::{ErrorMetric, angle_of, squared_chord};
use crate::query::surface::pairs::Ranges;
use crate::spline::bezier::blend;
use crate::vector::Vec3;
use crate::{Result, host, memory};

/// A cell is sampled at the ends of this many parts of each side.
const PARTS: usize = 4;
/// Cells are sampled in blocks of up to so many rows and columns.
const BLOCK: [usize; 2] = [8, 64];
/// About the multiply-adds for measuring one, without its samples.
const CELL_WORK: usize = 200;

/// What measuring every cell has shown.
pub(super) struct Survey {
    lines: [Vec<f64>; 2],
    /// Into how many parts each interval should be divided; more than one where a cell fails.
    pub densities: [Vec<f64>; 2],
    /// How many cells that would make if each could be divided on its own.
    pub least_cells: f64,
    /// For each cell, whether its better diagonal is the one that misses its first corner.
    pub flips: Vec<bool>,
}

/// Some intervals in a row, and the index of the first in an earlier survey if all passed that.
type Run = (Range<usize>, Option<usize>);

impl Survey {
    /// Cells that have passed an `earlier` one are not measured again, and ask for no parts.
    pub fn of(
        metric: &ErrorMetric,
        (lines, face): (&[Vec<f64>; 2], Ranges),
        max_angle: Option<f64>,
        earlier: Option<&Self>,
    ) -> Result<Self> {
        let [rows, columns] = lines.each_ref().map(|lines| lines.len() - 1);
        metric.spend(rows * columns)?;
        let mut survey = Self {
            lines: [memory::copied(&lines[0])?, memory::copied(&lines[1])?],
            densities: [memory::filled(0.0, rows)?, memory::filled(0.0, columns)?],
            least_cells: 0.0,
            flips: memory::filled(false, rows * columns)?,
        };
        let (along_u, along_v) = (runs(&lines[0], 0, earlier)?, runs(&lines[1], 1, earlier)?);
        let mut points = Vec::new();
        for (u, v) in along_u.iter().flat_map(|u| along_v.iter().map(move |v| (u, v))) {
            let (Some(earlier), Some(row), Some(column)) = (earlier, u.1, v.1) else {
                survey.measure(
                    metric,
                    ([u.0.clone(), v.0.clone()], face),
                    max_angle,
                    &mut points,
                )?;
                continue;
            };
            for (i, row) in u.0.clone().zip(row..) {
                let known =
                    &earlier.flips[row * earlier.densities[1].len() + column..][..v.0.len()];
                survey.flips[i * columns..][v.0.clone()].copy_from_slice(known);
            }
        }
        Ok(survey)
    }

    pub fn is_good(&self) -> bool {
        self.densities.iter().flatten().all(|&parts| parts <= 1.0)
    }

    /// `points` is scratch.
    fn measure(
        &mut self,
        metric: &ErrorMetric,
        ([rows, columns], face): ([Range<usize>; 2], Ranges),
        max_angle: Option<f64>,
        points: &mut Vec<[f64; 3]>,
    ) -> Result<()> {
        host::work(CELL_WORK * rows.len() * columns.len())?;
        let (u, v) =
            (&self.lines[0][rows.start..=rows.end], &self.lines[1][columns.start..=columns.end]);
        let (fine_u, fine_v, region) = (in_parts(u), in_parts(v), metric.surface.region()?);
        memory::resize(points, points.len().max(fine_u.len() * fine_v.len()), [0.0; 3])?;
        metric.surface.evaluate_grid(&fine_u, &fine_v, 0, points.as_flattened_mut())?;
        let normals = max_angle.map(|_| metric.normals([u, v], face)).transpose()?;
        for (i, j) in (0..rows.len()).flat_map(|i| (0..columns.len()).map(move |j| (i, j))) {
            // What is trimmed away may be wild, and its lines would run through the face.
            if let Some(region) = region
                && !region.may_reach([(u[i], u[i + 1]), (v[j], v[j + 1])])?
            {
                continue;
            }
            let cell =
                Cell { samples: &points[PARTS * (i * fine_v.len() + j)..], side: fine_v.len() };
            let is_flipped = cell.is_flipped();
            let mut parts = cell.parts_for_distance(is_flipped, metric.allowed);
            if let (Some(normals), Some(angle)) = (&normals, max_angle) {
                let normal = |a: usize, b: usize| normals[(i + a) * v.len() + j + b];
                let more = cell.parts_for_angle(normal, angle, metric.allowed);
                parts = [parts[0].max(more[0]), parts[1].max(more[1])];
            }
            let (row, column) = (rows.start + i, columns.start + j);
            for (axis, interval) in [row, column].into_iter().enumerate() {
                let density = &mut self.densities[axis][interval];
                *density = density.max(parts[axis]);
            }
            self.least_cells += parts[0].max(1.0) * parts[1].max(1.0);
            self.flips[row * self.densities[1].len() + column] = is_flipped;
        }
        Ok(())
    }
}

fn runs(lines: &[f64], axis: usize, earlier: Option<&Survey>) -> Result<Vec<Run>> {
    let mut runs: Vec<Run> = Vec::new();
    for (interval, ends) in lines.windows(2).enumerate() {
        let known = earlier.and_then(|earlier| {
            let index = earlier.lines[axis].partition_point(|&t| t < ends[0]);
            let is_same = earlier.lines[axis].get(index..index + 2) == Some(ends);
            (is_same && earlier.densities[axis][index] <= 1.0).then_some(index)
        });
        match runs.last_mut() {
            Some((run, first))
                if run.len() < BLOCK[axis] && first.map(|first| first + run.len()) == known =>
            {
                run.end += 1
            }
            _ => memory::push(&mut runs, (interval..interval + 1, known))?,
        }
    }
    Ok(runs)
}

fn in_parts(lines: &[f64]) -> Vec<f64> {
    let parts = lines.windows(2).flat_map(|ends| {
        (0..PARTS).map(move |part| blend(ends[0], ends[1], part as f64 / PARTS as f64))
    });
    parts.chain([lines[lines.len() - 1]]).collect()
}

/// The samples of one cell.
struct Cell<'a> {
    /// From its first corner on, in rows of `side`.
    samples: &'a [[f64; 3]],
    side: usize,
}

impl Cell<'_> {
    #[inline]
    fn at(&self, i: usize, j: usize) -> Vec3 {
        self.samples[i * self.side + j].into()
    }

    /// Where it makes little difference, all cells choose alike.
    fn is_flipped(&self) -> bool {
        let error = |a: Vec3, b: Vec3| (0.5 * (a + b) - self.at(PARTS / 2, PARTS / 2)).norm();
        1.01 * error(self.at(PARTS, 0), self.at(0, PARTS)) + 16.0 * f64::EPSILON
            < error(self.at(0, 0), self.at(PARTS, PARTS))
    }

    /// An error goes as the square of the cell's size. Each direction answers for the sag along it, and
    /// both for the twist.
    fn parts_for_distance(&self, is_flipped: bool, allowed: f64) -> [f64; 2] {
        let own: [[Vec3; PARTS + 1]; PARTS + 1] = std::array::from_fn(|i| {
            let row = &self.samples[i * self.side..][..=PARTS];
            std::array::from_fn(|j| row[if is_flipped { PARTS - j } else { j }].into())
        });
        let at = |i: usize, j: usize| own[i][j];
        let (first, last, fraction) =
            (at(0, 0), at(PARTS, PARTS), |k: usize| k as f64 / PARTS as f64);
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let (mut error, mut sags) = (0.0, [0.0; 2]);
        for i in 0..PARTS + 1 {
            for j in 0..PARTS + 1 {
                let third = if i >= j { at(PARTS, 0) } else { at(0, PARTS) };
                let flat = first
                    + (third - first) * fraction(i.max(j))
                    + (last - third) * fraction(i.min(j));
                error = larger(error, (flat - at(i, j)).norm_squared());
            }
        }
        for line in [0, PARTS / 2, PARTS] {
            for k in 1..PARTS {
                let sag = |start: Vec3, end: Vec3, point: Vec3| {
                    (start + (end - start) * fraction(k) - point).norm_squared()
                };
                sags[0] = larger(sags[0], sag(at(0, line), at(PARTS, line), at(k, line)));
                sags[1] = larger(sags[1], sag(at(line, 0), at(line, PARTS), at(line, k)));
            }
        }
        let twist = 0.25 * (first + last - at(PARTS, 0) - at(0, PARTS)).norm();
        shared(error.sqrt() / allowed, sags.map(|sag| 2.0 * sag.sqrt() + twist)).map(f64::sqrt)
    }

    /// No two corners' normals differ by more than the turns along u and along v together. A side that is
    /// shorter than the tolerance does not count, or a mesh would never end at a singular point.
    fn parts_for_angle(
        &self,
        normal: impl Fn(usize, usize) -> Vec3,
        max_angle: f64,
        allowed: f64,
    ) -> [f64; 2] {
        let along = |(a, b): (usize, usize), (c, d): (usize, usize)| {
            let square =
                (self.at(PARTS * a, PARTS * b) - self.at(PARTS * c, PARTS * d)).norm_squared();
            if square > allowed * allowed { squared_chord(normal(a, b), normal(c, d)) } else { 0.0 }
        };
        let turns = [
            along((0, 0), (1, 0)).max(along((0, 1), (1, 1))),
            along((0, 0), (0, 1)).max(along((1, 0), (1, 1))),
        ]
        .map(angle_of);
        shared((turns[0] + turns[1]) / max_angle, turns)
    }
}

/// All of `excess` for the direction that is more to blame, and for the other in proportion.
fn shared(excess: f64, blames: [f64; 2]) -> [f64; 2] {
    let most = blames[0].max(blames[1]);
    blames.map(|blame| if blame < most { excess * (blame / most) } else { excess })
}
