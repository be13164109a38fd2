//! Any curve, as the sum of its blending functions times its points. The other curve kernels are
//! quicker ways to the same answer on a Bézier base without weights.

use super::bezier::BezierWindow;
use super::engine::{Engine, Job, Width};
use super::lanes::Lanes;
use super::proximity::blending_functions;
use super::request::{FACTORIALS, Jet, Overflow, Request, order_for, with_jet_length};
use super::spline::SplineWindow;
use super::window::{Axes, BasisKind, Scratch, Window, size_scratch};
use crate::{MAX_ORDER, Result};

/// The points that the blending functions multiply, after multiplicity or refinement.
#[derive(Clone, Copy)]
pub(crate) struct Controls<'a> {
    /// Packed, in the request's dimension.
    pub points: &'a [f64],
    /// Scaled so that the largest is about 1.
    pub weights: Option<&'a [f64]>,
}

/// Answers `request`.
pub(crate) fn blend(
    engine: Engine,
    shape: BasisKind,
    controls: Controls,
    request: Request,
) -> Result<()> {
    with_jet_length!(request.order, K in [1, 3] => engine.run_for(request.t.len(), Blend::<K> { shape, controls, request }))
}

struct Blend<'a, const K: usize> {
    shape: BasisKind<'a>,
    controls: Controls<'a>,
    request: Request<'a>,
}

impl<const K: usize> Job for Blend<'_, K> {
    const WIDTH: Width = if K > MAX_ORDER { Width::Narrow } else { Width::Native };
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Result<()> {
        match self.shape {
            BasisKind::Bezier(polygon) => self.run_in(&mut BezierWindow::new(polygon, zero)),
            BasisKind::Spline(spans, gammas) => {
                self.run_in(&mut SplineWindow::new(spans, gammas, zero))
            }
        }
    }
}

impl<const K: usize> Blend<'_, K> {
    #[inline(always)]
    fn run_in<V: Lanes>(self, window: &mut impl Window<V>) -> Result<()> {
        let Self { controls, mut request, .. } = self;
        let (zero, order) = (window.t(), order_for::<K>(request.order));
        let (mut rows, mut spare) = (Scratch::<V, K>::new(), Scratch::<V, K>::new());
        size_scratch(&mut rows, window.vertex_count(), zero)?;
        if window.has_proximity() {
            size_scratch(&mut spare, window.vertex_count(), zero)?;
        }
        let (rows, spare) = (&mut rows[..], &mut spare[..]);
        let axes = Axes::new(controls.points, request.dimension);

        for (block, t) in request.t.chunks(V::COUNT).enumerate() {
            let first = block * V::COUNT;
            window.place(zero.load(t), request.side);
            blending_functions(window, order, request.side, rows, spare);
            if let Some(weights) = controls.weights {
                apply_weights(window, order, weights, rows);
            }
            let sums = weighted_sums(window, order, rows, &axes);
            let mut overflow = Overflow::new(zero);
            for k in 0..order.min(request.order) + 1 {
                let [x, y, z] = sums[k];
                let derivative = [x * FACTORIALS[k], y * FACTORIALS[k], z * FACTORIALS[k]];
                for value in derivative {
                    overflow.watch(value);
                }
                request.store_apart(first, k, &derivative);
            }
            overflow.check(request.t, first)?;
        }
        Ok(())
    }
}

/// The jet of the curve. Summing differences from the nearer end of the window keeps the ends exact,
/// and the error in proportion to the polygon's size and not to its distance from the origin.
#[inline(always)]
fn weighted_sums<V: Lanes, const K: usize>(
    window: &impl Window<V>,
    order: usize,
    rows: &[Jet<V, K>],
    axes: &Axes,
) -> [[V; 3]; K] {
    let last = rows.len() - 1;
    let (start, end) = (window.point(axes, 0), window.point(axes, last));
    let (mut anchor, mut sums) = (start, [start; K]);
    for axis in 0..3 {
        anchor[axis] = V::choose(window.is_late(), end[axis], start[axis]);
        let (back, ahead) = (start[axis] - anchor[axis], end[axis] - anchor[axis]);
        for k in 0..order + 1 {
            sums[k][axis] = rows[0][k].times_plus(back, rows[last][k] * ahead);
        }
    }
    for (j, row) in (1..last).zip(&rows[1..]) {
        let point = window.point(axes, j);
        for k in 0..order + 1 {
            for axis in 0..3 {
                sums[k][axis] = row[k].times_plus(point[axis] - anchor[axis], sums[k][axis]);
            }
        }
    }
    for axis in 0..3 {
        sums[0][axis] = sums[0][axis] + anchor[axis];
    }
    sums
}

/// Turns M_j into w_j M_j / Σ w M.
#[inline(always)]
pub(super) fn apply_weights<V: Lanes, const K: usize>(
    window: &impl Window<V>,
    order: usize,
    weights: &[f64],
    rows: &mut [Jet<V, K>],
) {
    let zero = window.t().constant(0.0);
    let mut total = [zero; K];
    for (j, row) in rows.iter_mut().enumerate() {
        let weight = window.gather(weights, j);
        // Rounding may leave a function just below zero, and a heavy weight would magnify that.
        row[0] = row[0].greater(zero);
        for k in 0..order + 1 {
            row[k] = row[k] * weight;
            total[k] = total[k] + row[k];
        }
    }
    let inverse = zero.constant(1.0) / total[0];
    for row in rows {
        // Exactly 1 where only one function is not zero.
        row[0] = V::choose(row[0].equals(total[0]), zero.constant(1.0), row[0] * inverse);
        for k in 1..order + 1 {
            let mut rest = row[k];
            for j in 0..k {
                rest = rest - row[j] * total[k - j];
            }
            row[k] = rest * inverse;
        }
    }
}
