//! The blending functions themselves, for fitting and for surfaces.

use super::bezier::BezierWindow;
use super::blend::apply_weights;
use super::engine::{Engine, Job, Width};
use super::lanes::{Lanes, MAX_LANES};
use super::proximity::{blending_functions, products};
use super::request::{FACTORIALS, Jet, Overflow, Side, order_for, with_jet_length};
use super::spline::SplineWindow;
use super::window::{BasisKind, Scratch, Window, base_functions, size_scratch};
use crate::Result;

/// A point that multiplicity or refinement makes: `fraction` of the way from its owner to a neighbour,
/// both visible.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HiddenPoint {
    pub owner: usize,
    pub neighbour: usize,
    pub fraction: f64,
}

/// Blending functions to compute.
pub(crate) struct RowRequest<'a> {
    pub shape: BasisKind<'a>,
    /// The polygon's vertices in terms of the visible points; empty if they are the same.
    pub hidden: &'a [HiddenPoint],
    /// Of the visible points, scaled so that the largest is about 1.
    pub weights: Option<&'a [f64]>,
    /// Whether a value below zero can only be rounding.
    pub is_convex: bool,
    /// How many visible points act at one parameter.
    pub width: usize,
    pub t: &'a [f64],
    pub order: usize,
    pub side: Side,
    /// The first of those points, for each parameter.
    pub firsts: &'a mut [usize],
    /// `[parameter][derivative][point from the first]`.
    pub values: &'a mut [f64],
}

/// The blending functions of the visible points, and their derivatives.
pub(crate) fn rows(engine: Engine, request: RowRequest) -> Result<()> {
    with_jet_length!(request.order, K in [1, 2, 3] => engine.run_for(request.t.len(), Rows::<K, false>(request)))
}

/// For a request of order 1, a_i and b_i in place of the value and the derivative, such that
/// ∂c/∂γ_i = a_i (P_{i-1} - P_i) + b_i (P_{i+1} - P_i). Not for weights or refinement.
pub(crate) fn gamma_derivatives(engine: Engine, request: RowRequest) -> Result<()> {
    engine.run_for(request.t.len(), Rows::<2, true>(request))
}

struct Rows<'a, const K: usize, const RATES: bool>(RowRequest<'a>);

impl<const K: usize, const RATES: bool> Job for Rows<'_, K, RATES> {
    const WIDTH: Width = Width::Narrow;
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Result<()> {
        match self.0.shape {
            BasisKind::Bezier(polygon) => self.run_in(&mut BezierWindow::new(polygon, zero)),
            BasisKind::Spline(spans, gammas) => {
                self.run_in(&mut SplineWindow::new(spans, gammas, zero))
            }
        }
    }
}

impl<const K: usize, const RATES: bool> Rows<'_, K, RATES> {
    #[inline(always)]
    fn run_in<V: Lanes>(self, window: &mut impl Window<V>) -> Result<()> {
        let Self(mut request) = self;
        let (zero, order) = (window.t(), order_for::<K>(request.order));
        let (mut rows, mut spare) = (Scratch::<V, K>::new(), Scratch::<V, K>::new());
        size_scratch(&mut rows, window.vertex_count(), zero)?;
        size_scratch(&mut spare, window.vertex_count(), zero)?;
        let (rows, spare) = (&mut rows[..], &mut spare[..]);

        for (block, t) in request.t.chunks(V::COUNT).enumerate() {
            window.place(zero.load(t), request.side);
            if const { RATES } {
                rates(window, request.hidden, rows, spare);
            } else {
                blending_functions(window, order, request.side, rows, spare);
            }
            let visible = if request.hidden.is_empty() {
                &mut *rows
            } else {
                fold(request.hidden, rows, &mut spare[..request.width])
            };
            if let Some(weights) = request.weights {
                apply_weights(window, order, weights, visible);
            }
            request.store(window, block * V::COUNT, order, visible)?;
        }
        Ok(())
    }
}

impl RowRequest<'_> {
    #[inline(always)]
    fn store<V: Lanes, const K: usize>(
        &mut self,
        window: &impl Window<V>,
        first: usize,
        order: usize,
        rows: &mut [Jet<V, K>],
    ) -> Result<()> {
        let zero = window.t().constant(0.0);
        let mut overflow = Overflow::new(zero);
        for row in rows.iter_mut() {
            if self.is_convex {
                row[0] = row[0].greater(zero);
            }
            for k in 1..order + 1 {
                row[k] = row[k] * FACTORIALS[k];
                overflow.watch(row[k]);
            }
        }
        // Lanes that are left over repeat the last parameter, so they may write its values again.
        let mut starts = [0; MAX_LANES];
        for (lane, start) in starts[..V::COUNT].iter_mut().enumerate() {
            let index = (first + lane).min(self.t.len() - 1);
            self.firsts[index] = window.first(lane);
            *start = index * (order + 1) * self.width;
        }
        for k in 0..order + 1 {
            for (j, row) in (k * self.width..).zip(&*rows) {
                for (start, &value) in starts.iter().zip(row[k].lanes()) {
                    self.values[start + j] = value;
                }
            }
        }
        overflow.check(self.t, first)
    }
}

/// Gives each visible point the functions of the hidden points that it has a fraction in.
#[inline(always)]
fn fold<'a, V: Lanes, const K: usize>(
    hidden: &[HiddenPoint],
    rows: &[Jet<V, K>],
    visible: &'a mut [Jet<V, K>],
) -> &'a mut [Jet<V, K>] {
    visible.fill([rows[0][0].constant(0.0); K]);
    for (point, row) in hidden.iter().zip(rows) {
        for k in 0..K {
            visible[point.owner][k] = visible[point.owner][k] + row[k] * (1.0 - point.fraction);
            if point.fraction != 0.0 {
                visible[point.neighbour][k] = visible[point.neighbour][k] + row[k] * point.fraction;
            }
        }
    }
    visible
}

/// ∂e/∂γ = f / 2r at each vertex, times the factor that each of its legs has in the curve.
#[inline(always)]
fn rates<V: Lanes, const K: usize>(
    window: &impl Window<V>,
    hidden: &[HiddenPoint],
    rows: &mut [Jet<V, K>],
    spare: &mut [Jet<V, K>],
) {
    base_functions(window, 0, rows);
    products(window, 0, rows, spare);
    let position = window.position(rows)[0];
    let zero = position.constant(0.0);
    // The leg between two copies of one point has no length.
    let has_length = |leg: usize| hidden.is_empty() || hidden[leg].owner != hidden[leg + 1].owner;
    rows.fill([zero; K]);
    for i in 1..rows.len() - 1 {
        let (corner, product) = (window.corner(i, position), window.product(i, spare)[0]);
        let r = corner.offset.times_plus(corner.offset, corner.gamma * product).root();
        let rate = V::choose(r.equals(zero), zero, product * 0.25 / r);
        for (slot, leg) in rows[i].iter_mut().zip([i - 1, i]) {
            if has_length(leg) {
                *slot = rate * window.inverse_leg(leg);
            }
        }
    }
}
