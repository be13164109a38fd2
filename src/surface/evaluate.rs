//! Points and partial derivatives: singly, in batches and on grids.

use smallvec::SmallVec;

use super::Surface;
use crate::basis::{Basis, Side, shifted};
use crate::kernel::{self, Engine, Lines, Pairing, TensorRequest, partial_count};
use crate::vector::Vec3;
use crate::{Result, check, host, memory};

/// The most products of a blending function and a control point that one call may need.
const MAX_WORK: f64 = 2e10;
/// Where more control points than this act at each scattered point, they do not stay in the cache, and a
/// product counts as so many.
const UNCACHED: (f64, f64) = (1e5, 8.0);
/// The blending functions are computed for this many parameters at a time.
const CHUNK: usize = 64;
/// A grid holds up to this many values of the functions along v, so that they stay in the cache.
const GRID_VALUES: usize = 1 << 15;

/// One direction's blending functions at some parameters. For a single one they lie on the stack.
#[derive(Default)]
pub(super) struct Functions {
    firsts: SmallVec<[usize; 1]>,
    values: SmallVec<[f64; 200]>,
}

impl Functions {
    /// For finite parameters, which are brought into the domain.
    #[inline]
    pub(super) fn compute(
        &mut self,
        basis: &Basis,
        t: &[f64],
        order: usize,
        side: Side,
    ) -> Result<Lines<'_>> {
        let (width, length) = (basis.width(), t.len() * (order + 1) * basis.width());
        if length > self.values.capacity() {
            self.values = SmallVec::from_vec(memory::with_capacity(length)?);
        }
        if t.len() > self.firsts.capacity() {
            self.firsts = SmallVec::from_vec(memory::with_capacity(t.len())?);
        }
        self.firsts.resize(t.len(), 0);
        self.values.resize(length, 0.0);
        basis.rows_into(t, order, side, &mut self.firsts, &mut self.values)?;
        Ok(Lines { point_count: basis.count(), width, firsts: &self.firsts, values: &self.values })
    }
}

impl Surface {
    /// The point at `(u, v)`. Each parameter is clamped or wrapped as for [`Curve::point`](crate::Curve::point).
    pub fn point(&self, u: f64, v: f64) -> Result<[f64; 3]> {
        let mut point = [0.0; 3];
        self.evaluate(u, v, 0, &mut point)?;
        Ok(point)
    }

    /// Writes the point and its partial derivatives up to a total `order`: S, Su, Sv, Suu, Suv, Svv
    /// and so on, `3 (order + 1)(order + 2) / 2` values.
    ///
    /// At a break the derivatives are those towards the greater parameter; at an edge, those inside.
    pub fn evaluate(&self, u: f64, v: f64, order: usize, values: &mut [f64]) -> Result<()> {
        let values = output(values, 1, order)?;
        self.bases[0].check_parameter("u", u)?;
        self.bases[1].check_parameter("v", v)?;
        self.evaluate_one([u, v], order, [Side::Right; 2], values)
    }

    fn evaluate_one(
        &self,
        uv: [f64; 2],
        order: usize,
        sides: [Side; 2],
        values: &mut [[f64; 3]],
    ) -> Result<()> {
        let [along_u, along_v] = &mut <[Functions; 2]>::default();
        let lines = [
            along_u.compute(&self.bases[0], &uv[..1], order, sides[0])?,
            along_v.compute(&self.bases[1], &uv[1..], order, sides[1])?,
        ];
        self.blend(lines, Pairing::Pairs, order, values)?;
        check_derivatives(values, order, |_| uv)
    }

    /// The first `N` of S, Su, Sv, Suu, ... at finite parameters, where `N` is 1, 3, 6 or 10.
    pub(crate) fn jet<const N: usize>(&self, uv: [f64; 2], sides: [Side; 2]) -> Result<[Vec3; N]> {
        let order = const {
            let order = (2 * N).isqrt() - 1;
            assert!(partial_count(order) == N);
            order
        };
        let mut values = [[0.0; 3]; N];
        self.evaluate_one(uv, order, sides, &mut values)?;
        Ok(values.map(Vec3::from))
    }

    /// Like [`Self::evaluate`] for many pairs u, v in any order, as `[pair][derivative][coordinate]`.
    pub fn evaluate_many(&self, uv: &[f64], order: usize, values: &mut [f64]) -> Result<()> {
        let (pairs, []) = uv.as_chunks::<2>() else {
            fail!(Argument, "uv has {} values, which is not a number of pairs", uv.len());
        };
        check::count("the count of uv", pairs.len())?;
        let values = output(values, pairs.len(), order)?;
        let work = self.check_work(pairs.len(), pairs.len(), order)?;
        let each = work / pairs.len().max(1);
        host::for_batch((pairs, 1), (values, partial_count(order)), each, |first, pairs, values| {
            self.evaluate_pairs(first, pairs, order, values)
        })
    }

    /// For the `pairs` of a batch from the index `first` on.
    fn evaluate_pairs(
        &self,
        first: usize,
        pairs: &[[f64; 2]],
        order: usize,
        values: &mut [[f64; 3]],
    ) -> Result<()> {
        let [along_u, along_v] = &mut <[Functions; 2]>::default();
        let mut t = [[0.0; CHUNK]; 2];
        for (number, (chunk, values)) in
            pairs.chunks(CHUNK).zip(values.chunks_mut(CHUNK * partial_count(order))).enumerate()
        {
            for (j, pair) in chunk.iter().enumerate() {
                for (axis, name) in ["u", "v"].into_iter().enumerate() {
                    let index = first + number * CHUNK + j;
                    self.bases[axis].check_parameter(name, pair[axis]).map_err(
                        |error| error!(Argument at index, "pair {index} of uv: {error}"),
                    )?;
                    t[axis][j] = pair[axis];
                }
            }
            let lines = [
                along_u
                    .compute(&self.bases[0], &t[0][..chunk.len()], order, Side::Right)
                    .map_err(shifted(first + number * CHUNK))?,
                along_v
                    .compute(&self.bases[1], &t[1][..chunk.len()], order, Side::Right)
                    .map_err(shifted(first + number * CHUNK))?,
            ];
            self.blend(lines, Pairing::Pairs, order, values)?;
        }
        check_derivatives(values, order, |index| pairs[index]).map_err(shifted(first))
    }

    /// Like [`Self::evaluate`] for each of `u` with each of `v`, as `[u][v][derivative][coordinate]`.
    /// The blending functions are computed for grid lines and not for points, so this is the quickest way.
    pub fn evaluate_grid(
        &self,
        u: &[f64],
        v: &[f64],
        order: usize,
        values: &mut [f64],
    ) -> Result<()> {
        let count = u.len().saturating_mul(v.len());
        check::count("the number of grid points", count)?;
        let values = output(values, count, order)?;
        self.bases[0].check_parameters("u", u)?;
        self.bases[1].check_parameters("v", v)?;
        let v_chunk = (GRID_VALUES / ((order + 1) * self.bases[1].width())).max(CHUNK);
        // All of a Bézier base acts at every v, so its columns serve a whole chunk of them.
        let shares_columns =
            self.bases[1].width() == self.bases[1].count() && !self.bases[1].is_periodic();
        let work = self.check_work(
            if shares_columns { u.len() * v.len().div_ceil(v_chunk) } else { count },
            count,
            order,
        )?;
        let (mut along_v, pace, slots) =
            (Functions::default(), host::Pace::start(), partial_count(order));
        host::expect(work as f64);
        for (column, v_part) in (0..).step_by(v_chunk).zip(v.chunks(v_chunk)) {
            let v_lines = along_v
                .compute(&self.bases[1], v_part, order, Side::Right)
                .map_err(shifted(column))?;
            let each = work / count.max(1) * v_part.len();
            host::for_batch((u, 1), (values, v.len() * slots), each, |first, u, values| {
                let mut along_u = Functions::default();
                for (row, u_part) in (0..).step_by(CHUNK).zip(u.chunks(CHUNK)) {
                    let u_lines = along_u
                        .compute(&self.bases[0], u_part, order, Side::Right)
                        .map_err(shifted(first + row))?;
                    let values = &mut values[(row * v.len() + column) * slots..];
                    self.blend(
                        [u_lines, v_lines],
                        Pairing::Grid { stride: v.len() },
                        order,
                        values,
                    )?;
                }
                Ok(())
            })?;
            pace.reached((column + v_part.len()) as f64 / v.len() as f64);
        }
        check_derivatives(values, order, |index| [u[index / v.len()], v[index % v.len()]])
    }

    #[inline]
    fn blend(
        &self,
        lines: [Lines; 2],
        pairing: Pairing,
        order: usize,
        values: &mut [[f64; 3]],
    ) -> Result<()> {
        let (points, weights) = (self.points.as_chunks().0, self.weights_in_effect());
        kernel::tensor(
            Engine::best(),
            TensorRequest { points, weights, lines, pairing, order, values },
        )
    }

    /// The work for `count` results, from `blends` passes over the control points that act at one.
    fn check_work(&self, blends: usize, count: usize, order: usize) -> Result<usize> {
        let [u, v] = self.bases.each_ref().map(|basis| basis.width() as f64);
        let work = v
            * (blends as f64 * u * (order + 1) as f64 + count as f64 * partial_count(order) as f64);
        let is_uncached = blends == count && u * v > UNCACHED.0;
        let most = if is_uncached { MAX_WORK / UNCACHED.1 } else { MAX_WORK };
        if work > most {
            fail!(
                Limit,
                "{count} points of order {order} on this surface take {work:.1e} products; the limit for one call is {most:?}"
            );
        }
        Ok((work * (MAX_WORK / most)) as usize)
    }
}

/// The part of `values` that `count` results fill.
#[inline]
fn output(values: &mut [f64], count: usize, order: usize) -> Result<&mut [[f64; 3]]> {
    check::order(order)?;
    let needed = count.saturating_mul(3 * partial_count(order));
    check::capacity("values", values.len(), needed)?;
    Ok(values[..needed].as_chunks_mut().0)
}

/// A point stays among the control points, but a derivative can overflow.
#[inline]
fn check_derivatives(
    values: &[[f64; 3]],
    order: usize,
    parameters: impl Fn(usize) -> [f64; 2],
) -> Result<()> {
    let values = values.as_flattened();
    // Without an early exit, this pass compiles to SIMD.
    if order == 0 || values.iter().fold(true, |all, value| all & value.is_finite()) {
        return Ok(());
    }
    let index = values.iter().position(|value| !value.is_finite()).unwrap_or(0)
        / (3 * partial_count(order));
    let [u, v] = parameters(index);
    fail!(Degenerate at index, "a derivative at (u, v) = ({u:?}, {v:?}) is too large for a double; ask for a lower order");
}
