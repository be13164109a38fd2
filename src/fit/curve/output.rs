//! The result in the caller's coordinates and direction, and its report.

use super::anchor::Hold;
use super::data::Data;
use super::input::Input;
use super::model::{Fitter, Model};
use super::options::{CurveFit, FitOptions};
use crate::basis::{Rows, Side};
use crate::fit::checks::unless_degenerate;
use crate::fit::report::Misses;
use crate::linalg::{BandedQr, Effort};
use crate::vector::padded;
use crate::{Curve, FitReport, Result, memory};

/// The conditioning is estimated from this many rows for each control point...
const CONDITION_ROWS_PER_POINT: usize = 32;
/// ... and from at least this many; from all, where there are no more.
const LEAST_CONDITION_ROWS: usize = 4096;
/// Up to this many control points, singular values are found to rounding.
const EXACT_CONDITION: usize = 64;

impl Fitter<'_> {
    pub fn output(
        &self,
        mut model: Model,
        input: &Input,
        options: &FitOptions,
        with_report: bool,
    ) -> Result<CurveFit> {
        self.gather_repeats(&mut model.t);
        let mut report =
            FitReport { iterations: model.steps, converged: model.at_rest, ..FitReport::default() };
        if with_report {
            report.max_excursion = self.excursion(&model)? * input.size;
            (report.condition, report.inverse_norm) =
                self.conditioning(&model, input.kept_count())?;
        }
        let curve = self.world_curve(&model, input)?;
        let parameters = input.parameters(model.t, options, self.task.monitor)?;
        let mut fit = CurveFit {
            curve,
            parameters,
            report,
            corners: Vec::new(),
            outliers: Vec::new(),
            inflections: Vec::new(),
            min_radius_at: 0.0,
            shape_error: None,
        };
        if with_report {
            self.report_errors(&mut fit, input, options)?;
        }
        Ok(fit)
    }

    /// Gives the repeats of a constrained point its parameter. One anchor stands for them all, and
    /// the caller may have named any of them.
    fn gather_repeats(&self, t: &mut [f64]) {
        let Data { points, start, anchors, closed, .. } = self.data;
        let mut gather = |j: usize| {
            let is_repeat = |&k: &usize| start[k] == start[j] && points[k] == points[j];
            let first = (0..j).rev().take_while(is_repeat).last().unwrap_or(j);
            let last = (j..t.len()).take_while(is_repeat).last().unwrap_or(j);
            let parameter = t[j];
            t[first..=last].fill(parameter);
        };
        for anchor in anchors.iter().filter(|anchor| anchor.hold == Hold::Equations) {
            gather(anchor.index);
            if *closed && anchor.index == 0 {
                gather(self.data.last());
            }
        }
    }

    fn report_errors(&self, fit: &mut CurveFit, input: &Input, options: &FitOptions) -> Result<()> {
        let CurveFit { curve, parameters, report, .. } = fit;
        let (mut misses, scale) = (Misses::default(), input.size.recip());
        self.for_each_point(curve, parameters, |i, point| {
            if options.weights.is_none_or(|weights| weights[i] > 0.0) {
                misses.add(i, (point - padded(input.point(i))) * scale);
            }
            Ok(())
        })?;
        misses.enter(report, input.size);
        Ok(())
    }

    fn world_curve(&self, model: &Model, input: &Input) -> Result<Curve> {
        let dimension = input.dimension;
        let coordinates = model.curve.points().iter().enumerate();
        let mut points = memory::collected(
            coordinates.map(|(i, x)| x * input.size + input.origin[i % dimension]),
        )?;
        for (i, j) in self.pins(&model.shape, &model.t)? {
            points[i * dimension..][..dimension].copy_from_slice(input.point(input.source(j)));
        }
        let mut curve = Curve::from_basis(model.shape.basis(self.task)?, points, dimension)?;
        if input.reversed {
            curve.reverse()?;
        }
        Ok(curve)
    }

    /// The condition number and the norm of the inverse of `MᵀM`, at the first `row_count` parameters.
    fn conditioning(&self, model: &Model, row_count: usize) -> Result<(f64, f64)> {
        let (basis, count) = (model.curve.as_basis(), model.shape.count);
        let (t, multiplicities) = self.representatives(&model.t[..row_count], count)?;
        let (mut qr, mut rows) =
            (BandedQr::new(count, basis.width(), self.task.closed, 1)?, Rows::default());
        for range in self.task.monitor.chunks(t.len(), 3 * basis.width().pow(2)) {
            let range = range?;
            basis.rows(&t[range.clone()], 0, Side::Right, &mut rows)?;
            range.enumerate().for_each(|(k, j)| {
                qr.add_row(rows.first(k), rows.values(k, 0), &[], multiplicities[j].sqrt())
            });
        }
        let Some(solved) = unless_degenerate(qr.solve())? else {
            return Ok((f64::MAX, f64::MAX));
        };
        let effort = if count <= EXACT_CONDITION { Effort::Full } else { Effort::Estimate };
        let (least, most) =
            solved.factor.singular_range_polling(effort, |work| self.task.monitor.work(work))?;
        Ok(((most / least).min(f64::MAX), least.powi(-2).min(f64::MAX)))
    }

    /// The middle one of each run of close parameters, and how many it stands for.
    fn representatives(&self, t: &[f64], count: usize) -> Result<(Vec<f64>, Vec<f64>)> {
        let wanted = (CONDITION_ROWS_PER_POINT * count).max(LEAST_CONDITION_ROWS);
        let (longest, widest) = (t.len().div_ceil(wanted), 2.0 / wanted as f64);
        let (mut middles, mut multiplicities, mut rest) = (Vec::new(), Vec::new(), t);
        while let Some(&first) = rest.first() {
            self.task.monitor.work(50)?;
            let run = rest[..longest.min(rest.len())].partition_point(|&t| t <= first + widest);
            memory::push(&mut middles, 0.5 * (rest[(run - 1) / 2] + rest[run / 2]))?;
            memory::push(&mut multiplicities, run as f64)?;
            rest = &rest[run..];
        }
        Ok((middles, multiplicities))
    }
}
