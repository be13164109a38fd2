//! The least-squares B-spline on given knots, and a bound on its error in each span.

use super::bundle::{Bundle, add_blend};
use super::plan::Plan;
use crate::basis::{Basis, Rows, Side};
use crate::convert::chebyshev::{self, NODES, larger};
use crate::convert::series::Series;
use crate::linalg::BandedQr;
use crate::{Result, memory};

/// A condition's row counts this many times as much as a sample's. It is then missed by the error
/// over the square of this, which is below rounding.
const CONDITION_WEIGHT: f64 = 1e7;

pub(super) struct Attempt {
    /// Distinct.
    pub knots: Vec<f64>,
    pub spline: Bundle,
    /// For each span, a bound on the distance to the series at equal parameters.
    pub errors: Vec<f64>,
    /// The largest of them.
    pub error: f64,
}

impl Attempt {
    pub fn new(plan: &Plan, knots: Vec<f64>) -> Result<Self> {
        let (series, basis) = (&plan.target.series, plan.basis(&knots)?);
        let mut controls = least_squares(plan, &basis, &knots, None)?;
        // A heavy row that begins with tiny entries spreads its rounding over the light rows.
        // Solving for what is left over removes that. Rows at clamped ends have no such entries.
        if plan.target.is_closed || plan.target.anchors.iter().any(|anchor| anchor.order == Some(1))
        {
            let correction = least_squares(plan, &basis, &knots, Some(&controls))?;
            controls.iter_mut().zip(correction).for_each(|(control, step)| *control += step);
        }
        let spline = Bundle { basis, controls, dimension: series.dimension, is_rational: false };
        let errors = span_errors(series, &spline, &knots)?;
        let error = errors.iter().copied().fold(0.0, larger);
        Ok(Self { knots, spline, errors, error })
    }

    pub fn point_count(&self) -> usize {
        self.spline.basis.count()
    }
}

/// The controls that fit the series, or what `previous` leaves of it. Every span counts the same
/// however short it is, since the largest error is what matters.
fn least_squares(
    plan: &Plan,
    basis: &Basis,
    knots: &[f64],
    previous: Option<&[f64]>,
) -> Result<Vec<f64>> {
    let series = &plan.target.series;
    let mut system =
        BandedQr::new(basis.count(), basis.width(), plan.target.is_closed, series.stride())?;
    let mut add = |first: usize, values: &[f64], sides: &mut [f64], scale: f64| {
        if let Some(previous) = previous {
            sides.iter_mut().for_each(|side| *side = -*side);
            add_blend(sides, first, values, previous);
            sides.iter_mut().for_each(|side| *side = -*side);
        }
        system.add_row(first, values, sides, scale);
    };
    let sample_count = plan.degree + 2;
    let fractions: Vec<f64> = (0..sample_count)
        .map(|i| 0.5 - 0.5 * (std::f64::consts::PI * (i as f64 + 0.5) / sample_count as f64).cos())
        .collect();
    let (mut t, mut rows) = (fractions.clone(), Rows::default());
    let mut sides = memory::filled(0.0, series.stride())?;
    let mut conditions = plan.conditions.iter().peekable();
    for span in knots.windows(2) {
        let (start, end) = (span[0], span[1]);
        while let Some(condition) =
            conditions.next_if(|c| c.t < end || (c.t == end && c.side == Side::Left))
        {
            basis.rows(&[condition.t], condition.order, condition.side, &mut rows)?;
            let values = rows.values(0, condition.order);
            let largest = values.iter().map(|value| value.abs()).fold(0.0, f64::max);
            sides.copy_from_slice(condition.values);
            add(rows.first(0), values, &mut sides, CONDITION_WEIGHT / largest);
        }
        t.iter_mut()
            .zip(&fractions)
            .for_each(|(t, fraction)| *t = start + fraction * (end - start));
        basis.rows(&t, 0, Side::Right, &mut rows)?;
        for (j, &t) in t.iter().enumerate() {
            let point = series.point(series.cell_at(t, Side::Right), t);
            sides.iter_mut().zip(point).for_each(|(side, x)| *side = x);
            add(rows.first(j), rows.values(j, 0), &mut sides, 1.0);
        }
    }
    Ok(system.solve()?.solution)
}

/// Where a span and a cell overlap, the spline less the series is one polynomial.
fn span_errors(series: &Series, spline: &Bundle, knots: &[f64]) -> Result<Vec<f64>> {
    let mut errors = memory::with_capacity(knots.len() - 1)?;
    let (stride, mut rows, mut cell) = (series.stride(), Rows::default(), 0);
    let mut differences = memory::filled(0.0, NODES * stride)?;
    for span in knots.windows(2) {
        let (mut start, mut error) = (span[0], 0.0);
        while start < span[1] {
            let end = span[1].min(series.bounds[cell + 1]);
            let nodes = chebyshev::nodes(start, end);
            spline.basis.rows(&nodes, 0, Side::Right, &mut rows)?;
            for (j, difference) in differences.chunks_exact_mut(stride).enumerate() {
                difference
                    .iter_mut()
                    .zip(series.point(cell, nodes[j]))
                    .for_each(|(difference, x)| *difference = -x);
                add_blend(difference, rows.first(j), rows.values(j, 0), &spline.controls);
            }
            error = larger(error, chebyshev::bound(&differences, series.dimension));
            cell += usize::from(end == series.bounds[cell + 1]);
            start = end;
        }
        errors.push(error);
    }
    Ok(errors)
}
