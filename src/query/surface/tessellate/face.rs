//! The triangles of one face: the inner cells of its grid, and bands from those to its rim.
//!
//! A face's vertices are numbered through the grid's inner crossings, and then side by side of the rim.

use super::bands::{Band, Row};
use super::grid::Grid;
use super::metric::{ErrorMetric, middle};
use super::outline::Outline;
use super::output::Output;
use super::rim::Rim;
use crate::query::surface::pairs::paired;
use crate::{Result, memory};

/// The most rounds of refining. Each halves what fails, and a double has fewer digits.
const MAX_ROUNDS: usize = 64;
/// The sides of a rim, as the direction that each runs along and the end of the other that it is at.
const SIDES: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];

pub(super) struct Face<'a> {
    metric: &'a ErrorMetric,
    grid: Grid<'a>,
    rim: Rim,
    /// As in the grid's last survey.
    flips: Vec<bool>,
}

impl<'a> Face<'a> {
    /// Adds lines to the grid until every triangle is good.
    pub fn new(metric: &'a ErrorMetric, grid: Grid<'a>, rim: Rim) -> Result<Self> {
        let mut face = Self { metric, grid, rim, flips: Vec::new() };
        for _ in 0..MAX_ROUNDS {
            face.refine_bands()?;
            let survey = face.grid.survey(metric, metric.max_angle)?;
            if survey.is_good() {
                face.flips = survey.flips;
                return Ok(face);
            }
            face.grid.refine(&survey)?;
            face.grid.surveyed = Some(survey.into());
        }
        Err(unresolved())
    }

    fn refine_bands(&mut self) -> Result<()> {
        let ranges = self.grid.ranges();
        if let Some(band) = self.only_band()
            && band.faults(self.metric, ranges)?.is_empty()
        {
            return Ok(());
        }
        for axis in 0..2 {
            let is_bare = self.grid.lines[axis].len() == 2;
            self.grid.halve(axis, |_| is_bare)?;
        }
        let mut failures = [0; SIDES.len()];
        for _ in 0..MAX_ROUNDS {
            let before = failures;
            for ((axis, end), failures) in SIDES.into_iter().zip(&mut failures) {
                let faults = self.band(axis, end).faults(self.metric, ranges)?;
                if !faults.is_empty() {
                    self.narrow(axis, end, *failures > 0)?;
                    if *failures > 1 {
                        self.match_rim(axis, end, &faults)?;
                    }
                    *failures += 1;
                }
            }
            if failures == before {
                return Ok(());
            }
        }
        Err(unresolved())
    }

    /// Halves the width of a band, with a new line or by moving the one that was added for it.
    fn narrow(&mut self, axis: usize, end: usize, has_own_line: bool) -> Result<()> {
        let lines = &mut self.grid.lines[1 - axis];
        let interval = end * (lines.len() - 2);
        let inner = interval + 1 - end;
        if has_own_line && !self.grid.pins[1 - axis].contains(&lines[inner]) {
            lines[inner] = middle(lines[interval], lines[interval + 1])?;
            return Ok(());
        }
        self.grid.halve(1 - axis, |other| other == interval)
    }

    /// Halves the grid's intervals at `faults` that are long for the rim's segments there.
    fn match_rim(&mut self, axis: usize, end: usize, faults: &[f64]) -> Result<()> {
        let around = |lines: &[f64], t: f64| {
            let interval = lines[1..lines.len() - 1].partition_point(|&line| line <= t);
            (interval, lines[interval + 1] - lines[interval])
        };
        let long = faults.iter().filter_map(|&t| {
            let (interval, width) = around(&self.grid.lines[axis], t);
            (2.0 * width > around(self.side(axis, end), t).1).then_some(interval)
        });
        let mut long = memory::collected(long)?;
        long.sort_unstable();
        self.grid.halve(axis, |interval| long.binary_search(&interval).is_ok())
    }

    fn side(&self, axis: usize, end: usize) -> &[f64] {
        self.rim[axis][end].as_ref().unwrap_or(&self.grid.lines[axis])
    }

    fn inner(&self, axis: usize) -> &[f64] {
        &self.grid.lines[axis][1..self.grid.lines[axis].len() - 1]
    }

    fn rim_row(&self, axis: usize, end: usize) -> Row<'_> {
        let earlier = SIDES.iter().take_while(|&&side| side != (axis, end));
        let first = self.inner(0).len() * self.inner(1).len()
            + earlier.map(|&(axis, end)| self.side(axis, end).len()).sum::<usize>();
        let held = <[f64; 2]>::from(self.grid.ranges()[1 - axis])[end];
        Row { along: self.side(axis, end), held, numbers: (first, 1) }
    }

    /// The band from one side to the opposite one, if the face is straight between them.
    fn only_band(&self) -> Option<Band<'_>> {
        let is_straight = |axis: usize| {
            self.inner(axis).is_empty() && (0..2).all(|end| self.side(axis, end).len() == 2)
        };
        let axis = (0..2).find(|&axis| is_straight(1 - axis))?;
        Some(Band { axis, rows: [self.rim_row(axis, 0), self.rim_row(axis, 1)] })
    }

    /// The band from one side to the nearest inner line of the grid.
    fn band(&self, axis: usize, end: usize) -> Band<'_> {
        let (across, steps) = (self.inner(1 - axis), [self.inner(1).len(), 1]);
        let line = end * (across.len() - 1);
        let numbers = (line * steps[1 - axis], steps[axis]);
        let inner = Row { along: self.inner(axis), held: across[line], numbers };
        Band { axis, rows: paired(end, self.rim_row(axis, end), inner) }
    }

    pub fn write(&self, outline: &Outline, output: &mut Output) -> Result<()> {
        let (metric, ranges, first) = (self.metric, self.grid.ranges(), output.vertex_count());
        let (u, v) = (self.inner(0), self.inner(1));
        let (points, normals) = (metric.grid([u, v], 0)?, metric.normals([u, v], ranges)?);
        for (i, (point, normal)) in points.into_iter().zip(normals).enumerate() {
            output.add_vertex(
                [u[i / v.len()], v[i % v.len()]],
                metric.placement.to_world(point),
                normal,
            )?;
        }
        for (axis, end) in SIDES {
            let Row { along, held, .. } = self.rim_row(axis, end);
            for uv in along.iter().map(|&t| paired(axis, t, held)) {
                output.add_rim_vertex(uv, outline.point(uv)?, metric.normal(uv, ranges)?)?;
            }
        }

        let mut add =
            |numbers: [usize; 3]| output.add_triangle(numbers.map(|number| first + number));
        let mut add_band = |band: Band| {
            band.triangles().try_for_each(|corners| add(corners.map(|corner| corner.number)))
        };
        if let Some(band) = self.only_band() {
            return add_band(band);
        }
        SIDES.into_iter().try_for_each(|(axis, end)| add_band(self.band(axis, end)))?;
        for (i, j) in (1..u.len()).flat_map(|i| (1..v.len()).map(move |j| (i, j))) {
            let last = i * v.len() + j;
            let mut corners = [last - v.len() - 1, last - 1, last, last - v.len()];
            corners.rotate_left(usize::from(self.flips[i * (v.len() + 1) + j]));
            add([corners[0], corners[1], corners[2]])?;
            add([corners[0], corners[2], corners[3]])?;
        }
        Ok(())
    }
}

pub(super) fn unresolved() -> crate::Error {
    error!(
        Tolerance,
        "the tolerance or max_angle is out of reach: the parameters cannot resolve it"
    )
}
