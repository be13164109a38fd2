//! The least-squares B-spline on given knots, and a bound on its error in each span.

use super::bundle::{Bundle, add_blend};
use super::plan::Plan;
use super::span::Span;
use crate::basis::{Basis, Rows, Side};
use crate::convert::chebyshev::{self, NODES, larger};
use crate::convert::series::Series;
use crate::kernel::chebyshev::Part;
use crate::kernel::dense::BLOCK;
use crate::linalg::BandedQr;
use crate::{Result, host, memory};

/// A condition's row counts this many times as much as a sample's. It is then missed by the error
/// over the square of this, which is below rounding.
const CONDITION_WEIGHT: f64 = 1e7;
/// About the multiply-adds for one coordinate of a span, in the equations and in the bound.
const SPAN_WORK: usize = 300;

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
        let mut controls = least_squares(plan, &basis, None)?;
        // A heavy row that begins with tiny entries spreads its rounding over the light rows.
        // Solving for what is left over removes that. Rows at clamped ends have no such entries.
        if plan.target.is_closed || plan.target.anchors.iter().any(|anchor| anchor.order == Some(1))
        {
            let correction = least_squares(plan, &basis, Some(&controls))?;
            controls.iter_mut().zip(correction).for_each(|(control, step)| *control += step);
        }
        let spline = Bundle { basis, controls, dimension: series.dimension, is_rational: false };
        let errors = span_errors(series, &spline)?;
        let error = errors.iter().copied().fold(0.0, larger);
        Ok(Self { knots, spline, errors, error })
    }

    pub fn point_count(&self) -> usize {
        self.spline.basis.count()
    }
}

/// The controls that fit the series, or what `previous` leaves of it. Every span counts the same
/// however short it is, since the largest error is what matters.
fn least_squares(plan: &Plan, basis: &Basis, previous: Option<&[f64]>) -> Result<Vec<f64>> {
    let (series, stride) = (&plan.target.series, plan.target.series.stride());
    let mut system = BandedQr::new(basis.count(), basis.width(), plan.target.is_closed, stride)?;
    let (mut span, mut rows, mut cell) = (Span::before(basis), Rows::default(), 0);
    let (mut sides, mut values) =
        (memory::filled(0.0, stride)?, memory::filled([0.0; BLOCK], stride)?);
    let mut known = memory::filled([0.0; BLOCK], previous.map_or(0, |_| stride))?;
    let mut conditions = plan.conditions.iter().peekable();
    while let Some((start, end)) = span.next() {
        host::work(SPAN_WORK * (stride + 3))?;
        while let Some(condition) =
            conditions.next_if(|c| c.t < end || (c.t == end && c.side == Side::Left))
        {
            basis.rows(&[condition.t], condition.order, condition.side, &mut rows)?;
            let row = rows.values(0, condition.order);
            sides.fill(0.0);
            previous.inspect(|previous| add_blend(&mut sides, rows.first(0), row, previous));
            sides.iter_mut().zip(condition.values).for_each(|(side, value)| *side = value - *side);
            let largest = row.iter().map(|value| value.abs()).fold(0.0, f64::max);
            system.add_row(rows.first(0), row, &sides, CONDITION_WEIGHT / largest);
        }
        series.values((start, end), span.fractions(), &mut cell, &mut values);
        if let Some(previous) = previous {
            span.values(previous, &mut known);
            let pairs = values.as_flattened_mut().iter_mut().zip(known.as_flattened());
            pairs.for_each(|(value, known)| *value -= known);
        }
        system.add_rows(span.first(), span.functions(), &values);
    }
    Ok(system.solve()?.solution)
}

/// Where a span and a cell overlap, the spline less the series is one polynomial.
fn span_errors(series: &Series, spline: &Bundle) -> Result<Vec<f64>> {
    let (stride, mut span, mut cell) = (series.stride(), Span::before(&spline.basis), 0);
    let (mut values, mut own) =
        (memory::filled([0.0; BLOCK], stride)?, memory::filled([0.0; NODES], stride)?);
    let mut errors = memory::with_capacity(spline.basis.count())?;
    while let Some(whole) = span.next() {
        span.values(&spline.controls, &mut values);
        span.series(&values, &mut own);
        let (mut start, mut error) = (whole.0, 0.0);
        while start < whole.1 {
            host::work(SPAN_WORK * (stride + 1))?;
            let bounds = (series.bounds[cell], series.bounds[cell + 1]);
            let end = whole.1.min(bounds.1);
            let part = |polynomials, (low, high): (f64, f64)| {
                let place = |t: f64| ((t - low) - (high - t)) / (high - low);
                Part { polynomials, range: (place(start), place(end)) }
            };
            let parts = [part(&own[..], whole), part(series.cell(cell), bounds)];
            error = larger(error, chebyshev::bound(parts, series.dimension));
            cell += usize::from(end == bounds.1);
            start = end;
        }
        errors.push(error);
    }
    Ok(errors)
}
