//! The lines of constant u and v inside one face, spaced so that its cells have about the same error.

use std::sync::Arc;

use super::metric::{ErrorMetric, middle};
use super::survey::Survey;
use crate::query::surface::pairs::Ranges;
use crate::query::tessellation::check_vertex_count;
use crate::spline::bezier::blend;
use crate::{Result, memory};

/// The most rounds of moving all the lines.
const MAX_ROUNDS: usize = 10;
/// They aim at cells of this fraction of the width allowed, so that few need halving afterwards.
const AIM: f64 = 0.93;
/// Halving is sure to refine an interval that asks for no more parts than this.
const REFINABLE: f64 = 1.5;
/// One round turns an interval into no fewer and no more than this.
const FEWEST_PARTS: f64 = 0.4;
const MOST_PARTS: f64 = 12.0;

pub(super) struct Grid<'a> {
    /// The lines that stay: the face's ends, its knots and its sharp turns.
    pub pins: [&'a [f64]; 2],
    pub lines: [Vec<f64>; 2],
    /// The last of these lines or of earlier ones.
    pub surveyed: Option<Arc<Survey>>,
}

/// Refuses at once a mesh that one look at the whole surface shows to be too large.
pub(super) fn check_forecast(metric: &ErrorMetric, pins: &[Vec<f64>; 2]) -> Result<()> {
    check_vertex_count(pins[0].len().saturating_mul(pins[1].len()))?;
    let cells = Grid::on([&pins[0], &pins[1]])?.survey(metric, None)?.least_cells;
    metric.foresee(cells);
    check_vertex_count(cells as usize)
}

impl<'a> Grid<'a> {
    fn on(pins: [&'a [f64]; 2]) -> Result<Self> {
        Ok(Self {
            pins,
            lines: [memory::copied(pins[0])?, memory::copied(pins[1])?],
            surveyed: None,
        })
    }

    pub fn try_clone(&self) -> Result<Self> {
        let lines = Grid::on([&self.lines[0], &self.lines[1]])?.lines;
        Ok(Self { pins: self.pins, lines, surveyed: self.surveyed.clone() })
    }

    /// A grid in which few cells fail, if any.
    pub fn equidistributed(
        metric: &ErrorMetric,
        pins: [&'a [f64]; 2],
        max_angle: Option<f64>,
    ) -> Result<Self> {
        let mut grid = Self::on(pins)?;
        // The normals at the ends of a span say nothing of an S between them.
        for axis in (0..2).filter(|&axis| metric.surface.degree()[axis] > 2) {
            if max_angle.is_some() && !metric.surface.bases()[axis].is_polygon() {
                grid.halve(axis, |_| true)?;
            }
        }
        for round in 0..MAX_ROUNDS {
            let survey = grid.survey(metric, max_angle)?;
            let [along_u, along_v] =
                survey.densities.each_ref().map(|parts| parts.iter().sum::<f64>());
            if round > 0 {
                check_vertex_count((0.5 * along_u * along_v) as usize)?;
            }
            let lines =
                [grid.spread(0, &survey.densities[0])?, grid.spread(1, &survey.densities[1])?];
            let next = Self { pins, lines, surveyed: None };
            check_vertex_count(next.vertex_count())?;
            metric.foresee(next.vertex_count() as f64);
            // Halving what fails spares a whole survey.
            let [rows, columns] = [0, 1].map(|axis| {
                grid.lines[axis].len()
                    + survey.densities[axis].iter().filter(|&&parts| parts > 1.0).count()
            });
            let is_thrifty =
                10 * next.vertex_count() > rows.saturating_mul(columns).saturating_mul(9);
            let may_coarsen = round > 0 || max_angle.is_none();
            let is_near = survey.densities.iter().flatten().all(|&parts| parts <= REFINABLE);
            if (is_near && is_thrifty) || (survey.is_good() && !may_coarsen) {
                grid.refine(&survey)?;
                grid.surveyed = Some(survey.into());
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
    pub fn refine(&mut self, survey: &Survey) -> Result<()> {
        (0..2).try_for_each(|axis| {
            self.halve(axis, |interval| survey.densities[axis][interval] > 1.0)
        })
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

    /// Lines that take equal shares of the density between each pin and the next.
    fn spread(&self, axis: usize, densities: &[f64]) -> Result<Vec<f64>> {
        let (old, mut first) = (&self.lines[axis], 0);
        let density = |i: usize| (densities[i] / AIM).clamp(FEWEST_PARTS, MOST_PARTS);
        let mut lines = vec![old[0]];
        for &pin in &self.pins[axis][1..] {
            let after = first + old[first..].partition_point(|&t| t < pin);
            let total: f64 = (first..after).map(density).sum();
            let count =
                if after == first + 1 && densities[first] <= 1.0 { 1.0 } else { total.ceil() };
            let (mut placed, mut passed) = (1.0, 0.0);
            for i in first..after {
                while placed < count && placed * total / count < passed + density(i) {
                    let t =
                        blend(old[i], old[i + 1], (placed * total / count - passed) / density(i));
                    if lines[lines.len() - 1] < t && t < pin {
                        memory::push(&mut lines, t)?;
                    }
                    placed += 1.0;
                }
                passed += density(i);
            }
            memory::push(&mut lines, pin)?;
            first = after;
        }
        Ok(lines)
    }

    pub fn survey(&self, metric: &ErrorMetric, max_angle: Option<f64>) -> Result<Survey> {
        Survey::of(metric, (&self.lines, self.ranges()), max_angle, self.surveyed.as_deref())
    }
}
