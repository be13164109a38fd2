//! One direction's blending functions as Bézier polynomials on each of some cells.

use std::ops::Range;

use nalgebra::DMatrix;

use super::division::weight_lines;
use crate::basis::{Basis, Rows, Side};
use crate::convert::function::halve;
use crate::convert::rounding::is_too_narrow;
use crate::kernel::BINOMIALS;
use crate::kernel::chebyshev::cosine;
use crate::spline::bezier::blend;
use crate::{MAX_POINTS, Result, Surface, memory};

/// The highest degree that is taken as it is.
pub(crate) const MAX_PATCH_DEGREE: usize = 9;
/// The degree that other functions are interpolated with.
const DEGREE: usize = 6;
/// What the functions' errors may add up to. A search ends on the true surface, so this only decides
/// how close two rival minima can be, within one patch, and still be told apart.
const GOAL: f64 = 1e-6;
/// The largest error is taken to be this many times that midway between the nodes.
const OVERSHOOT: f64 = 2.0;
/// Functions at the ends of a cell's window are left out while they add up to less than this.
const NEGLIGIBLE: f64 = GOAL / 64.0;
/// No two points in local coordinates are further apart.
const LOCAL_DIAMETER: f64 = 2.0;

pub(super) struct Strips {
    pub degree: usize,
    /// The largest sum of the functions' errors, weights included.
    pub error: f64,
    cells: Vec<Cell>,
    /// `[cell][function][coefficient]`.
    coefficients: Vec<f64>,
}

struct Cell {
    range: (f64, f64),
    /// The first control point of its knot span.
    span: usize,
    acting: Range<usize>,
    /// Where its coefficients begin.
    offset: usize,
}

impl Strips {
    /// `division` is the first one of this direction.
    pub fn of(surface: &Surface, axis: usize, division: Vec<f64>) -> Result<Self> {
        let basis = &surface.bases()[axis];
        let own_degree = match basis.degree() {
            _ if basis.is_polygon() => Some(1),
            degree => (basis.is_polynomial() && degree <= MAX_PATCH_DEGREE).then_some(degree),
        };
        let (degree, weights) = (own_degree.unwrap_or(DEGREE), weight_lines(surface, axis)?);
        let negligible = if own_degree.is_none() && weights.is_empty() { NEGLIGIBLE } else { 0.0 };
        let mut interpolant = Interpolant::new(basis, degree)?;
        let mut strips = Self { degree, error: 0.0, cells: Vec::new(), coefficients: Vec::new() };
        for (k, ends) in division.windows(2).enumerate() {
            halve((ends[0], ends[1]), |start, end| {
                if strips.cells.len() + division.len() - k > MAX_POINTS + 1 {
                    fail!(Limit, "the surface has too much detail to be searched");
                }
                interpolant.fit(start, end)?;
                let error = if own_degree.is_some() { 0.0 } else { interpolant.error(&weights) };
                if error > GOAL && !is_too_narrow(start, end) {
                    return Ok(false);
                }
                strips.error = strips.error.max(error.min(GOAL) + 2.0 * negligible);
                strips.push((start, end), &interpolant, negligible).map(|()| true)
            })?;
        }
        Ok(strips)
    }

    fn push(&mut self, range: (f64, f64), fitted: &Interpolant, negligible: f64) -> Result<()> {
        let functions = || fitted.coefficients.chunks_exact(self.degree + 1);
        let adds_little = |sum: &mut f64, function: &[f64]| {
            *sum += function.iter().fold(0.0, |most, x| x.abs().max(most));
            (*sum <= negligible).then_some(())
        };
        let first = functions().scan(0.0, adds_little).count();
        let after = functions().len() - functions().rev().scan(0.0, adds_little).count();
        let kept = &fitted.coefficients[first * (self.degree + 1)..after * (self.degree + 1)];
        let (span, offset) = (fitted.first, self.coefficients.len());
        memory::reserve(&mut self.coefficients, kept.len())?;
        self.coefficients.extend_from_slice(kept);
        memory::push(
            &mut self.cells,
            Cell { range, span, acting: span + first..span + after, offset },
        )
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub fn range(&self, cell: usize) -> (f64, f64) {
        self.cells[cell].range
    }

    /// The first control points of the knot spans in which some cells begin and end.
    pub fn spans(&self, cells: &Range<usize>) -> (usize, usize) {
        (self.cells[cells.start].span, self.cells[cells.end - 1].span)
    }

    /// The control points that act on a cell. On a periodic base they wrap round.
    pub fn acting(&self, cell: usize) -> Range<usize> {
        self.cells[cell].acting.clone()
    }

    /// The Bézier coefficients of each of their functions.
    pub fn functions(&self, cell: usize) -> impl Iterator<Item = &[f64]> {
        let Cell { acting, offset, .. } = &self.cells[cell];
        self.coefficients[*offset..].chunks_exact(self.degree + 1).take(acting.len())
    }
}

/// How far a patch of these strips is from the surface, at most.
pub(super) fn deviation(strips: &[Strips; 2]) -> f64 {
    LOCAL_DIAMETER * (strips[0].error + strips[1].error)
}

/// An index that may have run past the seam of a periodic base.
#[inline]
pub(super) fn wrapped(index: usize, count: usize) -> usize {
    if index < count { index } else { index - count }
}

/// The functions on one cell, interpolated at every other Chebyshev-Lobatto node of twice the degree.
struct Interpolant<'a> {
    basis: &'a Basis,
    fractions: Vec<f64>,
    /// The Bernstein polynomials, with a row for each node.
    bernstein: DMatrix<f64>,
    /// From the values at every other node to coefficients.
    inverse: DMatrix<f64>,
    rows: Rows,
    /// The control point of the first function.
    first: usize,
    /// `[function][node]`.
    values: Vec<f64>,
    /// `[function][coefficient]`.
    coefficients: Vec<f64>,
}

impl<'a> Interpolant<'a> {
    fn new(basis: &'a Basis, degree: usize) -> Result<Self> {
        let fractions: Vec<f64> =
            (0..=2 * degree).map(|i| 0.5 - 0.5 * cosine(i, 2 * degree)).collect();
        let bernstein = DMatrix::from_fn(fractions.len(), degree + 1, |node, k| {
            let fraction = fractions[node];
            BINOMIALS[degree][k]
                * fraction.powi(k as i32)
                * (1.0 - fraction).powi((degree - k) as i32)
        });
        let inverse = DMatrix::from_fn(degree + 1, degree + 1, |i, k| bernstein[(2 * i, k)])
            .try_inverse()
            .ok_or_else(|| error!(Degenerate, "no polynomial of degree {degree} fits its nodes"))?;
        let values = memory::filled(0.0, basis.width() * fractions.len())?;
        let coefficients = memory::filled(0.0, basis.width() * (degree + 1))?;
        let rows = Rows::default();
        Ok(Self { basis, fractions, bernstein, inverse, rows, first: 0, values, coefficients })
    }

    fn fit(&mut self, start: f64, end: f64) -> Result<()> {
        let t: Vec<f64> =
            self.fractions.iter().map(|&fraction| blend(start, end, fraction)).collect();
        self.basis.rows(&t, 0, Side::Right, &mut self.rows)?;
        let (count, size) = (self.basis.count(), self.inverse.nrows());
        self.first = self.rows.first(t.len() / 2);
        self.values.fill(0.0);
        // An end may count as in the next knot span, whose new functions are still zero there.
        for node in 0..t.len() {
            for (k, &value) in self.rows.values(node, 0).iter().enumerate() {
                let function = (self.rows.first(node) + k + count - self.first) % count;
                if let Some(slot) = self.values.get_mut(function * t.len() + node) {
                    *slot = value;
                }
            }
        }
        for (coefficients, values) in
            self.coefficients.chunks_exact_mut(size).zip(self.values.chunks_exact(t.len()))
        {
            for (k, coefficient) in coefficients.iter_mut().enumerate() {
                *coefficient = (0..size).map(|i| self.inverse[(k, i)] * values[2 * i]).sum();
            }
        }
        Ok(())
    }

    /// The sum of the functions' errors; the largest such sum under any line of `weights`.
    fn error(&self, weights: &[f64]) -> f64 {
        let (count, size) = (self.basis.count(), self.inverse.nrows());
        let at_node = |node: usize| {
            let values = || self.values[node..].iter().step_by(self.fractions.len());
            let errors =
                self.coefficients.chunks_exact(size).zip(values()).map(|(function, value)| {
                    ((0..size).map(|k| function[k] * self.bernstein[(node, k)]).sum::<f64>()
                        - value)
                        .abs()
                });
            if weights.is_empty() {
                return errors.sum();
            }
            let errors: Vec<f64> = errors.collect();
            let under = |line: &[f64]| {
                let weights = || (self.first..).map(|i| line[wrapped(i, count)]);
                let total: f64 = values().zip(weights()).map(|(value, w)| value * w).sum();
                errors.iter().zip(weights()).map(|(error, w)| error * w).sum::<f64>() / total
            };
            weights.chunks_exact(count).map(under).fold(0.0, f64::max)
        };
        OVERSHOOT * (1..self.fractions.len()).step_by(2).map(at_node).fold(0.0, f64::max)
    }
}
