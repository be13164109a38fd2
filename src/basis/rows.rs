//! The values of the blending functions: rows of the collocation matrix.

use super::{Basis, Side};
use crate::kernel::{self, Engine, RowRequest};
use crate::{Error, Result, host, memory};

/// The functions that act at each of some parameters. Reusing one saves its allocations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    width: usize,
    depth: usize,
    firsts: Vec<usize>,
    values: Vec<f64>,
}

impl Rows {
    /// The first control point that acts at parameter `j`. On a periodic base those after it wrap round.
    #[inline]
    pub fn first(&self, j: usize) -> usize {
        self.firsts[j]
    }

    /// Derivative `k` of the functions from that point on.
    #[inline]
    pub fn values(&self, j: usize, k: usize) -> &[f64] {
        &self.values[(j * self.depth + k) * self.width..][..self.width]
    }

    fn resize(&mut self, count: usize, order: usize, width: usize) -> Result<()> {
        (self.width, self.depth) = (width, order + 1);
        memory::resize(&mut self.firsts, count, 0)?;
        memory::resize(&mut self.values, count.saturating_mul(self.depth * width), 0.0)
    }
}

impl Basis {
    /// The functions and their derivatives up to `order`, at parameters that [`Self::check_parameters`]
    /// accepts. It takes `t.len() * (order + 1) * width()` doubles, so hand it long lists in parts.
    pub fn rows(&self, t: &[f64], order: usize, side: Side, rows: &mut Rows) -> Result<()> {
        rows.resize(t.len(), order, self.width())?;
        self.rows_into(t, order, side, &mut rows.firsts, &mut rows.values)
    }

    /// [`Self::rows`] into the caller's slices, `values` as `[parameter][derivative][width]`. It allocates
    /// nothing up to degree 64.
    pub fn rows_into(
        &self,
        t: &[f64],
        order: usize,
        side: Side,
        firsts: &mut [usize],
        values: &mut [f64],
    ) -> Result<()> {
        host::work(t.len() * self.work(order))?;
        kernel::rows(Engine::best(), self.row_request(t, order, side, firsts, values))
    }

    /// About the multiply-adds for the functions at one parameter.
    #[inline]
    pub fn work(&self, order: usize) -> usize {
        let degree = self.degree();
        let each =
            if self.is_polynomial() { 2 } else { 5 } + self.spans().map_or(0, |_| degree / 2);
        (degree + 1) * each * (order + 1)
    }

    /// How a curve moves with each point's γ: with a = `values(j, 0)` and b = `values(j, 1)`,
    /// ∂c/∂γ_i = a_i (P_{i-1} - P_i) + b_i (P_{i+1} - P_i). Both are zero for the first and the last of
    /// a row. The basis has neither weights nor refinement.
    pub fn gamma_derivatives(&self, t: &[f64], rows: &mut Rows) -> Result<()> {
        rows.resize(t.len(), 1, self.width())?;
        kernel::gamma_derivatives(
            Engine::best(),
            self.row_request(t, 1, Side::Right, &mut rows.firsts, &mut rows.values),
        )
    }

    pub(super) fn row_request<'a>(
        &'a self,
        t: &'a [f64],
        order: usize,
        side: Side,
        firsts: &'a mut [usize],
        values: &'a mut [f64],
    ) -> RowRequest<'a> {
        let (shape, hidden, weights) = (self.shape(), self.hidden(), self.weights_in_effect());
        RowRequest {
            shape,
            hidden,
            weights,
            is_convex: self.is_convex(),
            width: self.width(),
            t,
            order,
            side,
            firsts,
            values,
        }
    }
}

/// For rows computed in parts: turns an error's index within a part into one within the caller's list.
pub(crate) fn shifted(start: usize) -> impl Fn(Error) -> Error {
    move |error| {
        Error::new(error.kind(), error.index().map(|index| start + index), format_args!("{error}"))
    }
}
