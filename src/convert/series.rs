//! A function as a Chebyshev series on each of some cells, far closer to it than the tolerance.
//!
//! The function is sampled only here. Every B-spline that is tried is compared with the series, and
//! the difference of two polynomials can be bounded everywhere, not only at samples.

use super::chebyshev::{self, NODES, Polynomial, larger};
use super::function::{Function, halve};
use super::rounding::least_gap;
use crate::basis::Side;
use crate::kernel::{self, dense::Column};
use crate::linalg::dot;
use crate::{Error, Result, host, memory};

/// A cell's error is taken to be `TAIL_FACTOR` times the sum of its last `TAIL` coefficients. That
/// covers coefficients that do not decay at all, as from a turn that only one node has caught.
const TAIL: usize = 4;
const TAIL_FACTOR: f64 = 8.0;
/// No two points in local coordinates are further apart.
const LOCAL_DIAMETER: f64 = 8.0;

/// The cells of a long function are forecast from one in so many of its first ones.
const FORECAST_STRIDE: usize = 64;

pub(crate) struct Series {
    /// The cells' ends, rising.
    pub bounds: Vec<f64>,
    /// `[cell][curve][coordinate]`.
    pub polynomials: Vec<Polynomial>,
    /// Coordinates of one curve's point.
    pub dimension: usize,
    /// How far a curve of the function is from its series, at most.
    pub error: f64,
}

impl Series {
    /// Halves the cells between `bounds` until each is within `goal`, or as close as rounding lets
    /// it be. The function is smooth inside each of them.
    pub fn of(
        function: &mut impl Function,
        bounds: &[f64],
        goal: f64,
        max_cells: usize,
    ) -> Result<Self> {
        let (stride, dimension) = function.shape();
        let narrowest = least_gap((bounds[0], bounds[bounds.len() - 1])) / 16.0;
        if bounds.len() > FORECAST_STRIDE * FORECAST_STRIDE {
            // A sample shows at once what is far too large. It may be off, so it is given some slack.
            let mut left = max_cells / FORECAST_STRIDE * 5 / 4;
            for ends in bounds.windows(2).skip(FORECAST_STRIDE / 2).step_by(FORECAST_STRIDE) {
                let cells = Self::of(function, ends, goal, max_cells)?.cell_count();
                left = left.checked_sub(cells).ok_or_else(|| too_much_detail(max_cells))?;
            }
        }
        let pace = host::Pace::start();
        let mut series =
            Self { bounds: vec![bounds[0]], polynomials: Vec::new(), dimension, error: 0.0 };
        for (k, ends) in bounds.windows(2).enumerate() {
            pace.reached(k as f64 / bounds.len() as f64);
            halve((ends[0], ends[1]), |start, end| {
                if series.bounds.len() + bounds.len() - k > max_cells + 2 {
                    return Err(too_much_detail(max_cells));
                }
                host::work(NODES * stride * (NODES + function.width()))?;
                let (points, may_hide) = function.values(&chebyshev::nodes(start, end))?;
                let held = series.polynomials.len();
                memory::reserve(&mut series.polynomials, stride)?;
                let own =
                    (0..stride).map(|place| chebyshev::coefficients(&points[place..], stride));
                series.polynomials.extend(own);
                let sizes = sizes(&series.polynomials[held..], dimension);
                let error = if may_hide { LOCAL_DIAMETER } else { tail_error(&sizes) };
                let is_done = error <= goal
                    || end - start <= narrowest
                    || is_rounding(error, &sizes, (start, end), function.width());
                if is_done {
                    series.error = larger(series.error, error);
                    memory::push(&mut series.bounds, end)?;
                } else {
                    series.polynomials.truncate(held);
                }
                Ok(is_done)
            })?;
        }
        Ok(series)
    }

    pub fn cell_count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Numbers in one point of all the curves.
    pub fn stride(&self) -> usize {
        self.polynomials.len() / self.cell_count()
    }

    pub fn cell(&self, cell: usize) -> &[Polynomial] {
        let stride = self.stride();
        &self.polynomials[cell * stride..][..stride]
    }

    /// The cell that holds `t`, or at a bound the one on that side.
    pub fn cell_at(&self, t: f64, side: Side) -> usize {
        let inner = &self.bounds[1..self.cell_count()];
        inner.partition_point(|&bound| bound < t || (bound == t && side == Side::Right))
    }

    fn terms(&self, cell: usize, t: f64) -> Polynomial {
        let (start, end) = (self.bounds[cell], self.bounds[cell + 1]);
        chebyshev::terms(((t - start) - (end - t)) / (end - start))
    }

    /// Writes each coordinate at the first `count` of the rising `fractions` of a range. The
    /// search for their cells starts at `cell`, which is moved to the last of them.
    pub fn values(
        &self,
        (start, end): (f64, f64),
        (fractions, count): (&Column, usize),
        cell: &mut usize,
        columns: &mut [Column],
    ) {
        let mut done = 0;
        while done < count {
            let (low, high) = (self.bounds[*cell], self.bounds[*cell + 1]);
            let is_inside =
                |fraction: &&f64| end <= high || **fraction * (end - start) < high - start;
            let inside = fractions[done..count].iter().take_while(is_inside).count();
            if inside > 0 {
                let (rate, offset) = (2.0 / (high - low), start - low);
                let x = fractions.map(|fraction| (offset + fraction * (end - start)) * rate - 1.0);
                kernel::chebyshev::values(self.cell(*cell), &x, done..done + inside, columns);
            }
            done += inside;
            *cell += usize::from(done < count);
        }
    }

    /// The point and two derivatives at `t`, as `[derivative][curve][coordinate]`.
    pub fn jet(&self, t: f64, side: Side) -> Result<Vec<f64>> {
        let (cell, stride) = (self.cell_at(t, side), self.stride());
        let (terms, rate) =
            (self.terms(cell, t), 2.0 / (self.bounds[cell + 1] - self.bounds[cell]));
        let mut jet = memory::filled(0.0, 3 * stride)?;
        for (place, polynomial) in self.cell(cell).iter().enumerate() {
            let first = chebyshev::derivative(polynomial);
            jet[place] = dot(polynomial, &terms);
            jet[stride + place] = rate * dot(&first, &terms);
            jet[2 * stride + place] = rate * rate * dot(&chebyshev::derivative(&first), &terms);
        }
        Ok(jet)
    }

    /// The largest length, among the curves, of each of a cell's coefficients.
    pub fn sizes(&self, cell: usize) -> Polynomial {
        sizes(self.cell(cell), self.dimension)
    }
}

pub(crate) fn too_much_detail(max_cells: usize) -> Error {
    error!(
        Limit,
        "the shape has too much detail to approximate: it takes more than {} samples",
        max_cells * NODES
    )
}

fn sizes(polynomials: &[Polynomial], dimension: usize) -> Polynomial {
    std::array::from_fn(|k| {
        let square = |curve: &[Polynomial]| curve.iter().map(|axis| axis[k] * axis[k]).sum();
        polynomials.chunks_exact(dimension).map(square).fold(0.0, larger).sqrt()
    })
}

fn tail_error(sizes: &Polynomial) -> f64 {
    TAIL_FACTOR * sizes[NODES - TAIL..].iter().sum::<f64>()
}

/// Whether the coefficients have stopped falling, at a level that the rounding of a sum of `width`
/// terms, or of the parameters, explains. Halving such a cell gains nothing.
fn is_rounding(error: f64, sizes: &Polynomial, (start, end): (f64, f64), width: usize) -> bool {
    let from_parameters = sizes[1] * start.abs().max(end.abs()) / (end - start);
    let rounding = f64::EPSILON * (1.0 + width as f64 / 16.0 + from_parameters);
    let before_tail: f64 = sizes[NODES - 2 * TAIL..NODES - TAIL].iter().sum();
    error <= (rounding * if before_tail <= error { 1024.0 } else { 16.0 }).min(0.01)
}
