//! Tensor-product surfaces, from the blending functions of their two directions.
//!
//! The four lanes hold x, y, z and the weight of one point, so any order of parameters and any pair
//! of bases take the same loops. Every sum is over differences from the nearest corner of the points
//! that act. That keeps corners and collapsed edges exact, and errors in proportion to the net's size.

use super::engine::{Engine, Job, Width};
use super::lanes::Lanes;
use super::request::{FACTORIALS, Jet, order_for, with_jet_length};
use super::window::{Scratch, size_scratch};
use crate::{Result, memory};

/// The blending functions of one direction at some parameters, as [`rows`](super::rows) writes them.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a> {
    /// The number of control points in this direction.
    pub point_count: usize,
    pub width: usize,
    pub firsts: &'a [usize],
    pub values: &'a [f64],
}

/// Which parameters go together.
#[derive(Clone, Copy)]
pub(crate) enum Pairing {
    /// Each u with the v of the same index.
    Pairs,
    /// Each u with every v. The results for one u start this many points after those for the last.
    Grid { stride: usize },
}

/// Points and partial derivatives to compute.
pub(crate) struct TensorRequest<'a> {
    /// `[u][v]`.
    pub points: &'a [[f64; 3]],
    /// Scaled so that the largest is about 1.
    pub weights: Option<&'a [f64]>,
    pub lines: [Lines<'a>; 2],
    pub pairing: Pairing,
    pub order: usize,
    /// For each point S, Su, Sv, Suu, Suv, Svv, ... A derivative may come out not finite.
    pub values: &'a mut [[f64; 3]],
}

/// How many partial derivatives there are up to a total order, the point included.
pub(crate) const fn partial_count(order: usize) -> usize {
    (order + 1) * (order + 2) / 2
}

/// Answers `request`.
pub(crate) fn tensor(engine: Engine, request: TensorRequest) -> Result<()> {
    with_jet_length!(request.order, K in [1, 2, 3] => engine.run(Tensor::<K>(request)))
}

/// The control points that act at a parameter: the first, and the one that sums are anchored at.
#[derive(Clone, Copy, PartialEq)]
struct Reach {
    first: usize,
    anchor: usize,
}

impl Lines<'_> {
    /// `[derivative][function]` at parameter `j`.
    #[inline(always)]
    fn at(&self, j: usize, order: usize) -> &[f64] {
        let length = (order + 1) * self.width;
        &self.values[j * length..][..length]
    }

    /// The index of the point `offset` after `first`, which wraps on a periodic base.
    #[inline(always)]
    fn index(&self, first: usize, offset: usize) -> usize {
        let index = first + offset;
        if index < self.point_count { index } else { index - self.point_count }
    }

    #[inline(always)]
    fn reach(&self, j: usize, order: usize) -> Reach {
        let (first, functions, last) = (self.firsts[j], self.at(j, order), self.width - 1);
        Reach {
            first,
            anchor: self.index(first, if functions[0] < functions[last] { last } else { 0 }),
        }
    }

    /// The end of each run of parameters that have the same reach.
    fn run_ends(&self, order: usize) -> Result<Vec<usize>> {
        let count = self.firsts.len();
        memory::collected(
            (1..=count).filter(|&j| j == count || self.reach(j, order) != self.reach(j - 1, order)),
        )
    }
}

struct Tensor<'a, const K: usize>(TensorRequest<'a>);

impl<const K: usize> Job for Tensor<'_, K> {
    const WIDTH: Width = Width::Four;
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Result<()> {
        let TensorRequest { points, weights, lines: [u, v], pairing, order, values } = self.0;
        let (mut columns, mut window) = (Scratch::<V, K>::new(), Scratch::<V, K>::new());
        size_scratch(&mut columns, v.width, zero)?;
        size_scratch(&mut window, v.width, zero)?;
        let (columns, window) = (&mut columns[..], &mut window[..]);
        let net = Net { points, weights, u, v, order: order_for::<K>(order), zero };
        let slots = partial_count(net.order);
        let Pairing::Grid { stride } = pairing else {
            for (j, values) in values.chunks_exact_mut(slots).take(u.firsts.len()).enumerate() {
                let reach = [u.reach(j, net.order), v.reach(j, net.order)];
                net.blend_along_u(j, reach, columns);
                let anchor = net.anchor_columns(reach, columns, window);
                net.blend_along_v(v.at(j, net.order), anchor, window, values);
            }
            return Ok(());
        };
        let run_ends = v.run_ends(net.order)?;
        for i in 0..u.firsts.len() {
            let (mut start, along_u) = (0, u.reach(i, net.order));
            for &end in &run_ends {
                let reach = [along_u, v.reach(start, net.order)];
                if start == 0 || v.firsts[start] != v.firsts[start - 1] {
                    net.blend_along_u(i, reach, columns);
                }
                let anchor = net.anchor_columns(reach, columns, window);
                let functions = &v.values[start * (net.order + 1) * v.width..];
                let values = &mut values[(i * stride + start) * slots..(i * stride + end) * slots];
                net.blend_run(functions, anchor, window, values);
                start = end;
            }
        }
        Ok(())
    }
}

struct Net<'a, V> {
    points: &'a [[f64; 3]],
    weights: Option<&'a [f64]>,
    u: Lines<'a>,
    v: Lines<'a>,
    order: usize,
    zero: V,
}

impl<V: Lanes> Net<'_, V> {
    /// A control point, with 0 in the weight's lane.
    #[inline(always)]
    fn point(&self, row: usize, column: usize) -> V {
        let [x, y, z] = self.points[row * self.v.point_count + column];
        self.zero.load(&[x, y, z, 0.0])
    }

    /// Blends each column that acts at the u of index `j`, relative to its point in the anchor's row.
    #[inline(always)]
    fn blend_along_u<const K: usize>(
        &self,
        j: usize,
        reach: [Reach; 2],
        columns: &mut [Jet<V, K>],
    ) {
        let (functions, order) = (self.u.at(j, self.order), order_for::<K>(self.order));
        let unit_weight = self.zero.load(&[0.0, 0.0, 0.0, 1.0]);
        for (offset, blended) in columns.iter_mut().enumerate() {
            let column = self.v.index(reach[1].first, offset);
            let origin = self.point(reach[0].anchor, column) - unit_weight;
            let mut sums = [self.zero; K];
            for i in 0..self.u.width {
                let row = self.u.index(reach[0].first, i);
                let mut difference = self.point(row, column) - origin;
                if let Some(weights) = self.weights {
                    difference = difference * weights[row * self.v.point_count + column];
                }
                for k in 0..order + 1 {
                    sums[k] = difference
                        .times_plus(self.zero.constant(functions[k * self.u.width + i]), sums[k]);
                }
            }
            *blended = sums;
        }
    }

    /// Fills `window` with the columns relative to one control point, and returns that point.
    #[inline(always)]
    fn anchor_columns<const K: usize>(
        &self,
        reach: [Reach; 2],
        columns: &[Jet<V, K>],
        window: &mut [Jet<V, K>],
    ) -> V {
        let anchor = self.point(reach[0].anchor, reach[1].anchor);
        for (offset, (anchored, column)) in window.iter_mut().zip(columns).enumerate() {
            let shift = self.point(reach[0].anchor, self.v.index(reach[1].first, offset)) - anchor;
            *anchored = *column;
            if self.weights.is_none() {
                anchored[0] = column[0] + shift;
                continue;
            }
            for k in 0..order_for::<K>(self.order) + 1 {
                anchored[k] = shift.times_plus(weight(column[k]), column[k]);
            }
        }
        anchor
    }

    /// Many v that share a window. A constant width keeps that window in registers.
    #[inline(always)]
    fn blend_run<const K: usize>(
        &self,
        functions: &[f64],
        anchor: V,
        window: &[Jet<V, K>],
        values: &mut [[f64; 3]],
    ) {
        match window.len() {
            3 if K == 1 => self.blend_points::<K, 3>(functions, anchor, window, values),
            4 if K == 1 => self.blend_points::<K, 4>(functions, anchor, window, values),
            5 if K == 1 => self.blend_points::<K, 5>(functions, anchor, window, values),
            6 if K == 1 => self.blend_points::<K, 6>(functions, anchor, window, values),
            7 if K == 1 => self.blend_points::<K, 7>(functions, anchor, window, values),
            8 if K == 1 => self.blend_points::<K, 8>(functions, anchor, window, values),
            _ if K == 1 && self.weights.is_none() => {
                self.blend_fours(functions, anchor, window, values)
            }
            _ => self.blend_each(functions, anchor, window, values),
        }
    }

    /// Points of a window of any width, four at a time, so that no sum waits for its last term.
    #[inline(always)]
    fn blend_fours<const K: usize>(
        &self,
        functions: &[f64],
        anchor: V,
        window: &[Jet<V, K>],
        values: &mut [[f64; 3]],
    ) {
        let ((fours, rest), width) = (values.as_chunks_mut::<4>(), window.len());
        for (points, functions) in fours.iter_mut().zip(functions.chunks_exact(4 * width)) {
            let rows = [
                &functions[..width],
                &functions[width..][..width],
                &functions[2 * width..][..width],
                &functions[3 * width..][..width],
            ];
            let mut sums = [self.zero; 4];
            for (j, column) in window.iter().enumerate() {
                for k in 0..4 {
                    sums[k] = column[0].times_plus(self.zero.constant(rows[k][j]), sums[k]);
                }
            }
            for (point, sum) in points.iter_mut().zip(sums) {
                point.copy_from_slice(&(sum + anchor).lanes()[..3]);
            }
        }
        self.blend_each(&functions[4 * width * fours.len()..], anchor, window, rest);
    }

    #[inline(always)]
    fn blend_points<const K: usize, const W: usize>(
        &self,
        functions: &[f64],
        anchor: V,
        window: &[Jet<V, K>],
        values: &mut [[f64; 3]],
    ) {
        let mut held = [[self.zero; K]; W];
        held.copy_from_slice(window);
        self.blend_each(functions, anchor, &held, values);
    }

    #[inline(always)]
    fn blend_each<const K: usize>(
        &self,
        functions: &[f64],
        anchor: V,
        window: &[Jet<V, K>],
        values: &mut [[f64; 3]],
    ) {
        let order = order_for::<K>(self.order);
        let functions = functions.chunks_exact((order + 1) * window.len());
        for (functions, values) in functions.zip(values.chunks_exact_mut(partial_count(order))) {
            self.blend_along_v(functions, anchor, window, values);
        }
    }

    /// One point and its derivatives.
    #[inline(always)]
    fn blend_along_v<const K: usize>(
        &self,
        functions: &[f64],
        anchor: V,
        window: &[Jet<V, K>],
        values: &mut [[f64; 3]],
    ) {
        let order = order_for::<K>(self.order);
        // Indexed by the order in v, then in u.
        let mut partials = [[self.zero; K]; K];
        for l in 0..order + 1 {
            for (column, &function) in
                window.iter().zip(&functions[l * window.len()..][..window.len()])
            {
                for k in 0..order + 1 - l {
                    partials[l][k] =
                        column[k].times_plus(self.zero.constant(function), partials[l][k]);
                }
            }
        }
        if self.weights.is_some() {
            divide_by_weight(&mut partials, order);
        }
        partials[0][0] = partials[0][0] + anchor;
        for l in 0..order + 1 {
            for k in 0..order + 1 - l {
                values[partial_count(k + l) - 1 - k].copy_from_slice(&partials[l][k].lanes()[..3]);
            }
        }
    }
}

/// The weight's lane, in every lane.
#[inline(always)]
fn weight<V: Lanes>(homogeneous: V) -> V {
    homogeneous.constant(homogeneous.lanes()[3])
}

/// From the derivatives of a homogeneous point to those of its image, by Leibniz's rule.
#[inline(always)]
fn divide_by_weight<V: Lanes, const K: usize>(partials: &mut [Jet<V, K>; K], order: usize) {
    let binomial = |n: usize, k: usize| FACTORIALS[n] / (FACTORIALS[k] * FACTORIALS[n - k]);
    let homogeneous = *partials;
    for l in 0..order + 1 {
        for k in 0..order + 1 - l {
            let mut rest = homogeneous[l][k];
            for j in 0..l + 1 {
                for i in usize::from(j == 0)..k + 1 {
                    rest = rest
                        - partials[l - j][k - i]
                            * weight(homogeneous[j][i])
                            * (binomial(l, j) * binomial(k, i));
                }
            }
            partials[l][k] = rest / weight(homogeneous[0][0]);
        }
    }
}
