//! The part of a base that acts at one parameter, and the values of its polynomial functions there.

use smallvec::SmallVec;

use super::bezier::Polygon;
use super::lanes::Lanes;
use super::request::{Jet, Side};
use super::spline::{Gammas, Spans};
use crate::Result;

/// A basis before its weights, as the kernels need it.
#[derive(Clone, Copy)]
pub(crate) enum BasisKind<'a> {
    Bezier(&'a Polygon),
    Spline(&'a Spans, Gammas<'a>),
}

/// A vertex of the window's polygon, seen from the current parameters.
pub(super) struct Corner<V> {
    /// The position along the polygon minus the vertex's footpoint: d in the formulas.
    pub offset: V,
    /// Above zero once the curve has passed the vertex. Where the curve turns sharply, it is zero at
    /// exactly the break that the basis reports.
    pub lead: V,
    pub gamma: V,
}

/// Packed points as three slices of one length, so that reading a point checks one bound. An axis that
/// the points do not have repeats their last.
pub(super) struct Axes<'a> {
    coordinates: [&'a [f64]; 3],
    dimension: usize,
}

impl<'a> Axes<'a> {
    #[inline(always)]
    pub fn new(points: &'a [f64], dimension: usize) -> Self {
        let z = &points[dimension - 1..];
        Self {
            coordinates: [&points[..z.len()], &points[dimension / 2..][..z.len()], z],
            dimension,
        }
    }

    #[inline(always)]
    pub fn point(&self, index: usize) -> [f64; 3] {
        let ([x, y, z], index) = (self.coordinates, index.wrapping_mul(self.dimension));
        [x[index], y[index], z[index]]
    }
}

/// The functions and the polygon that act at one parameter for each lane: a Bézier base whole, or one
/// span of a B-spline. Indices count from the window's first point.
pub(super) trait Window<V: Lanes>: Copy {
    /// Moves to new parameters.
    fn place(&mut self, t: V, side: Side);
    /// The parameters, brought into the domain.
    fn t(&self) -> V;
    /// Which lanes are in the later half of their span.
    fn is_late(&self) -> V::Mask;
    fn degree(&self) -> usize;
    /// `degree() + 1`, and one more for each inserted point.
    fn vertex_count(&self) -> usize;
    /// Whether the blending functions differ from the base's own.
    fn has_proximity(&self) -> bool;
    /// The index of the window's first control point.
    fn first(&self, lane: usize) -> usize;
    /// Vertex `j`'s entry in a table with one value for each control point.
    fn gather(&self, table: &[f64], j: usize) -> V;
    /// The coordinates of vertex `j`.
    fn point(&self, axes: &Axes, j: usize) -> [V; 3];

    /// Writes the values of the base functions of some degree up to `degree` into `rows`; returns that degree.
    fn seed<const K: usize>(&self, degree: usize, rows: &mut [Jet<V, K>]) -> usize;
    /// How far `t` is through the support of function `j` of degree `to - 1`, and that support's reciprocal length.
    fn through_support(&self, to: usize, j: usize) -> (V, V);

    /// The distance from the footpoint of base function `j` to the next.
    fn gap(&self, j: usize) -> V;
    /// The reciprocal of the distance from the footpoint of vertex `j` to the next.
    fn inverse_leg(&self, j: usize) -> V;
    /// The position along the polygon, given the base functions: t itself, but for custom footpoints.
    fn position<const K: usize>(&self, rows: &[Jet<V, K>]) -> Jet<V, K>;
    fn corner(&self, i: usize, position: V) -> Corner<V>;
    /// f at vertex `i`, given f at each base footpoint.
    fn product<const K: usize>(&self, i: usize, products: &[Jet<V, K>]) -> Jet<V, K>;
}

/// One jet for each vertex. It stays on the stack up to degree 64.
pub(super) type Scratch<V, const K: usize> = SmallVec<[Jet<V, K>; 65]>;

// Out of line: it runs once for a call, and a copy in every job would be much of their size.
#[inline(never)]
pub(super) fn size_scratch<V: Lanes, const K: usize>(
    scratch: &mut Scratch<V, K>,
    len: usize,
    zero: V,
) -> Result<()> {
    if len > scratch.inline_size() && scratch.try_reserve_exact(len).is_err() {
        fail!(Memory, "could not allocate the scratch space for {len} points");
    }
    scratch.extend(std::iter::repeat_n([zero; K], len));
    Ok(())
}

/// The jet of the parameter itself.
#[inline(always)]
pub(super) fn parameter_jet<V: Lanes, const K: usize>(t: V) -> Jet<V, K> {
    let mut jet = [t.constant(0.0); K];
    jet[0] = t;
    if K > 1 {
        jet[1] = t.constant(1.0);
    }
    jet
}

/// Fills `rows[..=degree]` with the Bernstein or B-spline functions, by the Cox–de Boor recurrence.
/// Derivative k comes from degree p - k, so only the last `order` steps carry derivatives.
#[inline(always)]
pub(super) fn base_functions<V: Lanes, const K: usize>(
    window: &impl Window<V>,
    order: usize,
    rows: &mut [Jet<V, K>],
) {
    let degree = window.degree();
    let values_only = degree.saturating_sub(order);
    for to in window.seed(values_only, rows) + 1..values_only + 1 {
        raise(window, to, 0, rows);
    }
    for to in values_only + 1..degree + 1 {
        raise(window, to, order, rows);
    }
}

/// One step of the recurrence, from degree `to - 1` to `to`.
#[inline(always)]
fn raise<V: Lanes, const K: usize>(
    window: &impl Window<V>,
    to: usize,
    order: usize,
    rows: &mut [Jet<V, K>],
) {
    let mut carry = [window.t().constant(0.0); K];
    for (j, row) in rows[..to].iter_mut().enumerate() {
        let (fraction, inverse_length) = window.through_support(to, j);
        for k in (1..order + 1).rev() {
            let change = row[k - 1] * (inverse_length * (to as f64 / k as f64));
            row[k] = carry[k] - change;
            carry[k] = change;
        }
        let value = row[0];
        row[0] = (fraction.constant(1.0) - fraction).times_plus(value, carry[0]);
        carry[0] = fraction * value;
    }
    rows[to] = carry;
}
