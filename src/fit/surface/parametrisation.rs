//! The parameters that a fit can start from.

use super::input::Input;
use super::plane::{Plane, Spread};
use crate::monitor::Monitor;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory};

/// A rule that gives each data point its u and v.
pub(super) enum Parametrisation<'a> {
    Given(&'a [f64]),
    Lines {
        /// The u of each row of a grid, and the v of each column.
        all: [Vec<f64>; 2],
        /// The same without repeats.
        distinct: [Vec<f64>; 2],
    },
    Plane(Plane),
}

impl<'a> Parametrisation<'a> {
    /// Those worth trying, the most usual first.
    pub fn candidates(
        input: &Input,
        given: Option<&'a [f64]>,
        monitor: &Monitor,
    ) -> Result<Vec<Self>> {
        let spread = Spread::of(input, monitor, |_, point| point)?;
        if spread.is_linear(input.rounding()) {
            fail!(
                Degenerate,
                "the {} data points lie on one line, which determines no surface",
                input.kept_count
            );
        }
        let candidates = match (given, input.grid) {
            (Some(given), _) => vec![Self::Given(given)],
            (None, Some(grid)) => Self::of_grid(input, grid, monitor)?,
            (None, None) => {
                return Ok(spread.planes(input, monitor)?.into_iter().map(Self::Plane).collect());
            }
        };
        let flat = Spread::of(input, monitor, |i, point| {
            let [u, v] = candidates[0].at(i, point);
            Vec3::new(u, v, 0.0)
        })?;
        if flat.is_linear(0.0) {
            fail!(
                Degenerate,
                "the parameters of the data points lie on one line, which determines no surface"
            );
        }
        Ok(candidates)
    }

    /// Chord-length, centripetal and uniform spacing, in each direction.
    fn of_grid(input: &Input, grid: [usize; 2], monitor: &Monitor) -> Result<Vec<Self>> {
        // A direction with very many lines is not worth the memory of nine copies.
        let exponents: &[f64] =
            if grid[0].max(grid[1]) > 10_000 { &[1.0] } else { &[1.0, 0.5, 0.0] };
        let steps = for_both(|axis| mean_steps(input, grid, axis, monitor))?;
        let mut candidates = Vec::new();
        for &along_u in exponents {
            for &along_v in exponents {
                let [u, v] = &steps;
                let all = [lines(u, along_u, monitor)?, lines(v, along_v, monitor)?];
                let mut distinct =
                    for_both(|axis| monitor.mapped(all[axis].len(), |k| all[axis][k]))?;
                distinct.iter_mut().for_each(Vec::dedup);
                candidates.push(Self::Lines { all, distinct });
            }
        }
        Ok(candidates)
    }

    /// The parameters of data point `i`, which lies at `point`.
    #[inline]
    pub fn at(&self, i: usize, point: Vec3) -> [f64; 2] {
        match self {
            Self::Given(uv) => [uv[2 * i], uv[2 * i + 1]],
            Self::Lines { all: [u, v], .. } => [u[i / v.len()], v[i % v.len()]],
            Self::Plane(plane) => plane.at(point),
        }
    }

    /// The parameters of a hole, which has no coordinates and whose given parameters are unchecked.
    pub fn at_hole(&self, i: usize) -> [f64; 2] {
        match self {
            Self::Plane(_) => [0.5; 2],
            _ => self.at(i, Vec3::zeros()).map(|t| if (0.0..=1.0).contains(&t) { t } else { 0.5 }),
        }
    }

    /// The distinct parameters of a grid's rows or columns.
    pub fn lines(&self, axis: usize) -> Option<&[f64]> {
        match self {
            Self::Lines { distinct, .. } => Some(&distinct[axis]),
            _ => None,
        }
    }
}

/// The mean distance from each line of a grid to the next. A step across a hole is shared among the
/// lines that it passes, and where nothing is known the other steps' mean stands in.
fn mean_steps(input: &Input, grid: [usize; 2], axis: usize, monitor: &Monitor) -> Result<Vec<f64>> {
    let mut sums = monitor.mapped(grid[axis] - 1, |_| (0.0, 0_u32))?;
    let mut previous = monitor.mapped(grid[1 - axis], |_| u32::MAX)?;
    let line_of = |i: usize| [i / grid[1], i % grid[1]];
    input.for_each(monitor, 40, |i, point| {
        let at = line_of(i);
        let before = std::mem::replace(&mut previous[at[1 - axis]], i as u32) as usize;
        if let Some(other) = (before < i).then(|| input.local(before)).flatten() {
            let passed = &mut sums[line_of(before)[axis]..at[axis]];
            let step = (point - other).norm() / passed.len() as f64;
            passed.iter_mut().for_each(|sum| *sum = (sum.0 + step, sum.1 + 1));
        }
    })?;
    let (total, count) = sums.iter().fold((0.0, 0), |all, sum| (all.0 + sum.0, all.1 + sum.1));
    monitor.mapped(sums.len(), |k| match sums[k] {
        _ if total == 0.0 => 1.0,
        (_, 0) => total / f64::from(count),
        (sum, count) => sum / f64::from(count),
    })
}

/// Parameters from 0 to 1 that rise by the `steps` to the power of `exponent`.
fn lines(steps: &[f64], exponent: f64, monitor: &Monitor) -> Result<Vec<f64>> {
    let mut lines = memory::with_capacity(steps.len() + 1)?;
    let mut total = 0.0;
    lines.push(total);
    for step in steps {
        monitor.work(40)?;
        total += step.powf(exponent);
        lines.push(total);
    }
    lines.iter_mut().for_each(|line| *line /= total);
    Ok(lines)
}
