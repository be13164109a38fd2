//! The window of a Bézier base, which is the whole of it, and Bernstein values at any degree.

use super::binomials::BINOMIALS;
use super::lanes::Lanes;
use super::request::{Jet, Side};
use super::window::{Axes, Corner, Window, parameter_jet};
use crate::MAX_BEZIER_DEGREE;

/// Up to this degree the plain recurrence is quicker than the three divisions of [`bernstein`].
const MAX_RECURRENCE_DEGREE: usize = 4;

/// 1/k; the entry for 0 is unused.
static RECIPROCALS: [f64; MAX_BEZIER_DEGREE + 1] = {
    let mut table = [0.0; MAX_BEZIER_DEGREE + 1];
    let mut k = 1;
    while k <= MAX_BEZIER_DEGREE {
        table[k] = 1.0 / k as f64;
        k += 1;
    }
    table
};

/// A vertex of a Bézier base's polygon, after multiplicity or refinement.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub footpoint: f64,
    /// What rounding took from i/n. Without it, derivatives lose four digits at γ = 1e-9.
    pub remainder: f64,
    /// The reciprocal of the distance to the next footpoint.
    pub inverse_leg: f64,
    pub gamma: f64,
    /// The parameter of the break, if `gamma` is zero.
    pub break_at: f64,
    /// The vertex lies `fraction` of the way from the footpoint of Bernstein function `below` to the next.
    pub below: usize,
    pub fraction: f64,
}

/// A Bézier base with its proximity.
#[derive(Clone, Debug)]
pub(crate) struct Polygon {
    pub degree: usize,
    pub vertices: Vec<Vertex>,
    pub has_proximity: bool,
    pub has_custom_footpoints: bool,
}

impl Polygon {
    /// Whether vertex i has the footpoint i/n.
    pub fn is_even(&self) -> bool {
        !self.has_custom_footpoints && self.vertices.len() == self.degree + 1
    }
}

/// The binomial coefficients of `n`; exact up to n = 54. The table saves an edit a chain of divisions.
pub(super) fn binomials(n: usize) -> impl Iterator<Item = f64> {
    let mut next = 1.0;
    (0..n + 1).map(move |j| match BINOMIALS.get(n) {
        Some(row) => row[j],
        None => {
            let following = next * (n - j) as f64 / (j + 1) as f64;
            std::mem::replace(&mut next, following)
        }
    })
}

/// Writes the Bernstein values of degree `rows.len() - 1`.
///
/// Binomials overflow and powers underflow at high degree, so each value is taken relative to the
/// largest. The ratio of neighbours falls with j, so its running products, capped at 1, from either
/// end give exactly that without a search for the largest in each lane.
#[inline(always)]
fn bernstein<V: Lanes, const K: usize>(t: V, rows: &mut [Jet<V, K>]) {
    let degree = rows.len() - 1;
    let (zero, one) = (t.constant(0.0), t.constant(1.0));
    let (odds, inverse_odds) = (t / (one - t), (one - t) / t);
    let ratio = |k: usize| (degree + 1 - k) as f64 * RECIPROCALS[k];

    let mut rising = one;
    for (k, row) in rows.iter_mut().enumerate() {
        if k > 0 {
            rising = rising * (odds * ratio(k)).lesser(one);
        }
        *row = [zero; K];
        row[0] = rising;
    }
    let (mut falling, mut sum) = (one, zero);
    for (k, row) in rows.iter_mut().rev().enumerate() {
        if k > 0 {
            falling = falling * (inverse_odds * ratio(k)).lesser(one);
        }
        row[0] = row[0] * falling;
        sum = sum + row[0];
    }
    let scale = one / sum;
    for row in rows {
        row[0] = row[0] * scale;
    }
}

#[derive(Clone, Copy)]
pub(super) struct BezierWindow<'a, V> {
    polygon: &'a Polygon,
    even_gap: f64,
    t: V,
}

impl<'a, V: Lanes> BezierWindow<'a, V> {
    #[inline(always)]
    pub fn new(polygon: &'a Polygon, zero: V) -> Self {
        Self { polygon, even_gap: RECIPROCALS[polygon.degree], t: zero }
    }
}

impl<V: Lanes> Window<V> for BezierWindow<'_, V> {
    #[inline(always)]
    fn place(&mut self, t: V, _: Side) {
        // The magnitude turns -0.0, whose reciprocal is negative, into 0.0.
        self.t = t.in_unit_interval().magnitude();
    }

    #[inline(always)]
    fn t(&self) -> V {
        self.t
    }

    #[inline(always)]
    fn is_late(&self) -> V::Mask {
        self.t.constant(0.5).below(self.t)
    }

    #[inline(always)]
    fn degree(&self) -> usize {
        self.polygon.degree
    }

    #[inline(always)]
    fn vertex_count(&self) -> usize {
        self.polygon.vertices.len()
    }

    #[inline(always)]
    fn has_proximity(&self) -> bool {
        self.polygon.has_proximity
    }

    #[inline(always)]
    fn first(&self, _: usize) -> usize {
        0
    }

    #[inline(always)]
    fn gather(&self, table: &[f64], j: usize) -> V {
        self.t.constant(table[j])
    }

    #[inline(always)]
    fn point(&self, axes: &Axes, j: usize) -> [V; 3] {
        let [x, y, z] = axes.point(j);
        [self.t.constant(x), self.t.constant(y), self.t.constant(z)]
    }

    #[inline(always)]
    fn seed<const K: usize>(&self, degree: usize, rows: &mut [Jet<V, K>]) -> usize {
        if degree > MAX_RECURRENCE_DEGREE {
            bernstein(self.t, &mut rows[..=degree]);
            return degree;
        }
        rows[0] = [self.t.constant(0.0); K];
        rows[0][0] = self.t.constant(1.0);
        0
    }

    #[inline(always)]
    fn through_support(&self, _: usize, _: usize) -> (V, V) {
        (self.t, self.t.constant(1.0))
    }

    #[inline(always)]
    fn gap(&self, j: usize) -> V {
        let vertices = &self.polygon.vertices;
        self.t.constant(if self.polygon.has_custom_footpoints {
            vertices[j + 1].footpoint - vertices[j].footpoint
        } else {
            self.even_gap
        })
    }

    #[inline(always)]
    fn inverse_leg(&self, j: usize) -> V {
        self.t.constant(self.polygon.vertices[j].inverse_leg)
    }

    #[inline(always)]
    fn position<const K: usize>(&self, rows: &[Jet<V, K>]) -> Jet<V, K> {
        if !self.polygon.has_custom_footpoints {
            return parameter_jet(self.t);
        }
        let mut position = [self.t.constant(0.0); K];
        for (row, vertex) in rows.iter().zip(&self.polygon.vertices) {
            for k in 0..K {
                position[k] = row[k] * vertex.footpoint + position[k];
            }
        }
        position
    }

    #[inline(always)]
    fn corner(&self, i: usize, position: V) -> Corner<V> {
        let vertex = &self.polygon.vertices[i];
        let offset = position - vertex.footpoint - vertex.remainder;
        let lead = if vertex.gamma == 0.0 { self.t - vertex.break_at } else { offset };
        Corner { offset, lead, gamma: position.constant(vertex.gamma) }
    }

    #[inline(always)]
    fn product<const K: usize>(&self, i: usize, products: &[Jet<V, K>]) -> Jet<V, K> {
        let Vertex { below, fraction, .. } = self.polygon.vertices[i];
        let mut product = products[below];
        if fraction != 0.0 {
            for (value, &next) in product.iter_mut().zip(&products[below + 1]) {
                *value = *value * (1.0 - fraction) + next * fraction;
            }
        }
        product
    }
}
