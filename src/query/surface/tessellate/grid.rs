//! The lines of constant u and v inside one face, spaced so that its cells have about the same error.

use super::gauge::{Gauge, middle, turn};
use crate::query::surface::pairs::Ranges;
use crate::query::tessellation::check_vertex_count;
use crate::spline::bezier::blend;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The most rounds of moving all the lines.
const MAX_ROUNDS: usize = 10;
/// They aim at cells of this share of the width allowed, so that few need halving afterwards.
const AIM: f64 = 0.93;
/// One round turns an interval into no fewer and no more than this.
const FEWEST_PARTS: f64 = 0.4;
const MOST_PARTS: f64 = 12.0;
/// A cell is sampled at the ends of this many parts of each side.
const PARTS: usize = 4;
/// Cells are sampled in blocks of up to so many rows and columns.
const BLOCK: [usize; 2] = [16, 64];

pub(super) struct Grid<'a> {
    /// The lines that stay: the face's ends, its knots and its sharp turns.
    pub pins: [&'a [f64]; 2],
    pub lines: [Vec<f64>; 2],
}

/// What measuring every cell has shown.
pub(super) struct Survey {
    /// Into how many parts each interval should be divided; more than one where a cell fails.
    demands: [Vec<f64>; 2],
    /// How many cells that would make if each could be divided on its own.
    least_cells: f64,
    /// For each cell, whether its better diagonal is the one that misses its first corner.
    pub flips: Vec<bool>,
}

impl Survey {
    pub fn is_good(&self) -> bool {
        self.demands.iter().flatten().all(|&parts| parts <= 1.0)
    }
}

/// Refuses at once a mesh that one look at the whole surface shows to be too large.
pub(super) fn check_forecast(gauge: &Gauge, pins: &[Vec<f64>; 2]) -> Result<()> {
    check_vertex_count(pins[0].len().saturating_mul(pins[1].len()))?;
    check_vertex_count(Grid::on([&pins[0], &pins[1]])?.survey(gauge, None)?.least_cells as usize)
}

impl<'a> Grid<'a> {
    fn on(pins: [&'a [f64]; 2]) -> Result<Self> {
        Ok(Self { pins, lines: [memory::copied(pins[0])?, memory::copied(pins[1])?] })
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { lines: Grid::on([&self.lines[0], &self.lines[1]])?.lines, ..*self })
    }

    /// A grid in which few cells fail, if any.
    pub fn levelled(gauge: &Gauge, pins: [&'a [f64]; 2], max_angle: Option<f64>) -> Result<Self> {
        let mut grid = Self::on(pins)?;
        // The normals at the ends of a span say nothing of an S between them.
        for axis in (0..2).filter(|&axis| gauge.surface.degree()[axis] > 2) {
            if max_angle.is_some() && !gauge.surface.bases()[axis].is_polygon() {
                grid.halve(axis, |_| true)?;
            }
        }
        for round in 0..MAX_ROUNDS {
            let survey = grid.survey(gauge, max_angle)?;
            let [along_u, along_v] =
                survey.demands.each_ref().map(|parts| parts.iter().sum::<f64>());
            if round > 0 {
                check_vertex_count((0.5 * along_u * along_v) as usize)?;
            }
            let lines = [grid.spread(0, &survey.demands[0])?, grid.spread(1, &survey.demands[1])?];
            let next = Self { pins, lines };
            check_vertex_count(next.vertex_count())?;
            let is_thrifty = 10 * next.vertex_count() > 9 * grid.vertex_count();
            let may_coarsen = round > 0 || max_angle.is_none();
            if survey.is_good() && (is_thrifty || !may_coarsen) {
                break;
            }
            grid = next;
        }
        Ok(grid)
    }

    pub fn ranges(&self) -> Ranges {
        self.pins.map(|pins| (pins[0], pins[pins.len() - 1]))
    }

    pub fn vertex_count(&self) -> usize {
        self.lines[0].len().saturating_mul(self.lines[1].len())
    }

    /// Halves the intervals in which a cell fails.
    pub fn mend(&mut self, survey: &Survey) -> Result<()> {
        (0..2)
            .try_for_each(|axis| self.halve(axis, |interval| survey.demands[axis][interval] > 1.0))
    }

    pub fn halve(&mut self, axis: usize, is_chosen: impl Fn(usize) -> bool) -> Result<()> {
        let old = &self.lines[axis];
        let mut lines = memory::with_capacity(2 * old.len())?;
        lines.push(old[0]);
        for (interval, ends) in old.windows(2).enumerate() {
            if is_chosen(interval) {
                lines.push(middle(ends[0], ends[1])?);
            }
            lines.push(ends[1]);
        }
        self.lines[axis] = lines;
        check_vertex_count(self.vertex_count())
    }

    /// Lines that take equal shares of the demand between each pin and the next.
    fn spread(&self, axis: usize, demands: &[f64]) -> Result<Vec<f64>> {
        let (old, mut first) = (&self.lines[axis], 0);
        let demand = |i: usize| (demands[i] / AIM).clamp(FEWEST_PARTS, MOST_PARTS);
        let mut lines = vec![old[0]];
        for &pin in &self.pins[axis][1..] {
            let after = first + old[first..].partition_point(|&t| t < pin);
            let total: f64 = (first..after).map(demand).sum();
            let count =
                if after == first + 1 && demands[first] <= 1.0 { 1.0 } else { total.ceil() };
            let (mut placed, mut passed) = (1.0, 0.0);
            for i in first..after {
                while placed < count && placed * total / count < passed + demand(i) {
                    let t =
                        blend(old[i], old[i + 1], (placed * total / count - passed) / demand(i));
                    if lines[lines.len() - 1] < t && t < pin {
                        memory::push(&mut lines, t)?;
                    }
                    placed += 1.0;
                }
                passed += demand(i);
            }
            memory::push(&mut lines, pin)?;
            first = after;
        }
        Ok(lines)
    }

    pub fn survey(&self, gauge: &Gauge, max_angle: Option<f64>) -> Result<Survey> {
        let [rows, columns] = self.lines.each_ref().map(|lines| lines.len() - 1);
        gauge.spend(rows * columns)?;
        let region = gauge.surface.region()?;
        let mut survey = Survey {
            demands: [memory::filled(0.0, rows)?, memory::filled(0.0, columns)?],
            least_cells: 0.0,
            flips: memory::filled(false, rows * columns)?,
        };
        for row in (0..rows).step_by(BLOCK[0]) {
            for column in (0..columns).step_by(BLOCK[1]) {
                let u = &self.lines[0][row..=rows.min(row + BLOCK[0])];
                let v = &self.lines[1][column..=columns.min(column + BLOCK[1])];
                let (fine_u, fine_v) = (in_parts(u), in_parts(v));
                let points = gauge.grid([&fine_u, &fine_v], 0)?;
                let normals =
                    max_angle.map(|_| gauge.normals([u, v], self.ranges())).transpose()?;
                for (i, j) in (0..u.len() - 1).flat_map(|i| (0..v.len() - 1).map(move |j| (i, j))) {
                    // What is trimmed away may be wild, and its lines would run through the face.
                    if let Some(region) = region
                        && !region.may_reach([(u[i], u[i + 1]), (v[j], v[j + 1])])?
                    {
                        continue;
                    }
                    let samples = &points[PARTS * (i * fine_v.len() + j)..];
                    let cell = Cell { samples, side: fine_v.len() };
                    let is_flipped = cell.is_flipped();
                    let mut parts = cell.parts_for_distance(is_flipped, gauge.allowed);
                    if let (Some(normals), Some(angle)) = (&normals, max_angle) {
                        let normal = |a: usize, b: usize| normals[(i + a) * v.len() + j + b];
                        let more = cell.parts_for_angle(normal, angle, gauge.allowed);
                        parts = [parts[0].max(more[0]), parts[1].max(more[1])];
                    }
                    for (axis, interval) in [row + i, column + j].into_iter().enumerate() {
                        let demand = &mut survey.demands[axis][interval];
                        *demand = demand.max(parts[axis]);
                    }
                    survey.least_cells += parts[0].max(1.0) * parts[1].max(1.0);
                    survey.flips[(row + i) * columns + column + j] = is_flipped;
                }
            }
        }
        Ok(survey)
    }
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
    samples: &'a [Vec3],
    side: usize,
}

impl Cell<'_> {
    #[inline]
    fn at(&self, i: usize, j: usize) -> Vec3 {
        self.samples[i * self.side + j]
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
        let at = |i: usize, j: usize| self.at(i, if is_flipped { PARTS - j } else { j });
        let (first, last, share) = (at(0, 0), at(PARTS, PARTS), |k: usize| k as f64 / PARTS as f64);
        let (mut error, mut sags) = (0.0f64, [0.0f64; 2]);
        for i in 0..=PARTS {
            for j in 0..=PARTS {
                let third = if i >= j { at(PARTS, 0) } else { at(0, PARTS) };
                let flat =
                    first + (third - first) * share(i.max(j)) + (last - third) * share(i.min(j));
                error = error.max((flat - at(i, j)).norm_squared());
                let chords = [
                    at(0, j).lerp(&at(PARTS, j), share(i)),
                    at(i, 0).lerp(&at(i, PARTS), share(j)),
                ];
                sags = [0, 1].map(|axis| sags[axis].max((chords[axis] - at(i, j)).norm_squared()));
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
            let length = (self.at(PARTS * a, PARTS * b) - self.at(PARTS * c, PARTS * d)).norm();
            if length > allowed { turn(normal(a, b), normal(c, d)) } else { 0.0 }
        };
        let turns = [
            along((0, 0), (1, 0)).max(along((0, 1), (1, 1))),
            along((0, 0), (0, 1)).max(along((1, 0), (1, 1))),
        ];
        shared((turns[0] + turns[1]) / max_angle, turns)
    }
}

/// All of `excess` for the direction that is more to blame, and for the other in proportion.
fn shared(excess: f64, blames: [f64; 2]) -> [f64; 2] {
    let most = blames[0].max(blames[1]);
    blames.map(|blame| if blame < most { excess * (blame / most) } else { excess })
}
