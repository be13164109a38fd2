//! Points and two derivatives of a P-Bézier curve of modest degree, at one square root for each
//! inner vertex.
//!
//! Distances along the polygon are counted in legs, so x = n t and d = x - i. With r_0 = x and
//! r_n = n - x, the curve is
//!
//! ```text
//! (P_0 + P_n) / 2 + Σ (r_j - r_{j+1}) (P_{j+1} - P_j) / 2
//! ```
//!
//! which needs no search for the current leg. Its error is the rounding of r, which grows with the
//! degree and is within the stated accuracy up to [`Roots::MAX_DEGREE`].
//!
//! f = 4 L R at a vertex needs one sweep from each end of the polygon, and the sweep from the far end
//! is the near one's on the mirrored curve. So the two run side by side as a [`Pair`]. From the
//! middle on each meets what the other has left, and takes the roots of its own half of the polygon.

use super::arcs::{NODES, squares};
use super::bezier::Polygon;
use super::engine::{Engine, Job, Width};
use super::kinks::Leg;
use super::lanes::{Arithmetic, Lanes};
use super::pair::{Pair, Two};
use super::request::{Request, Single};
use super::sweep::Sweep;
use crate::vector::Vec3;
use crate::{Result, memory};

/// Each coordinate of two vectors.
type Vectors = [[f64; 2]; 3];

fn side_by_side(first: Vec3, second: Vec3) -> Vectors {
    [[first.x, second.x], [first.y, second.y], [first.z, second.z]]
}

/// Vertices k and n - k, each as its own sweep sees it.
#[derive(Clone, Copy, Debug)]
struct Vertices {
    /// d at t = 0.
    offset: [f64; 2],
    gamma: [f64; 2],
    /// Half of the leg that the sweep arrives by.
    step: Vectors,
    kink: Vectors,
}

#[derive(Clone, Debug)]
pub(crate) struct Roots {
    degree: usize,
    /// From the middle outwards.
    vertices: Vec<Vertices>,
    last_step: Vectors,
    ends: [Vec3; 2],
    middle: Vec3,
    /// (n - 1) / 2n.
    curvature_factor: f64,
}

impl Roots {
    pub const MAX_DEGREE: usize = 32;
    pub const MAX_ORDER: usize = 2;
    /// From here on r³ cannot underflow, nor a derivative overflow, and there is no break.
    const MIN_GAMMA: f64 = 1e-100;

    /// Whether the polygon has proximity, of the kind that this kernel takes.
    pub fn serves(polygon: &Polygon) -> bool {
        polygon.has_proximity
            && polygon.degree <= Self::MAX_DEGREE
            && polygon.is_even()
            && polygon.vertices.iter().all(|vertex| vertex.gamma >= Self::MIN_GAMMA)
    }

    /// `None` unless it [serves](Self::serves) the `polygon`.
    pub fn new(polygon: &Polygon, legs: &[Leg]) -> Result<Option<Self>> {
        let n = polygon.degree;
        if !Self::serves(polygon) {
            return Ok(None);
        }
        let half_leg = 0.5 / n as f64;
        let arrival = |k: usize, fraction: f64| {
            side_by_side(
                legs[k - 1].slope * (fraction * half_leg),
                legs[n - k].slope * (-fraction * half_leg),
            )
        };
        let vertices = memory::collected((n.div_ceil(2)..n).map(|k| {
            // Both sweeps start on the middle vertex, or from the middle leg: neither may count twice.
            let (leg_fraction, kink_fraction) = match 2 * k - n {
                0 => (0.0, 0.5),
                1 => (0.5, 1.0),
                _ => (1.0, 1.0),
            };
            Vertices {
                offset: [-(k as f64), (n - k) as f64],
                gamma: [k, n - k].map(|i| polygon.vertices[i].gamma),
                step: arrival(k, leg_fraction),
                kink: side_by_side(legs[k].kink * kink_fraction, legs[n - k].kink * kink_fraction),
            }
        }))?;
        let ends = [legs[0].start, legs[n].start];
        Ok(Some(Self {
            degree: n,
            vertices,
            last_step: arrival(n, 1.0),
            ends,
            middle: ends[0] + (ends[1] - ends[0]) * 0.5,
            curvature_factor: (n - 1) as f64 * half_leg,
        }))
    }

    /// Answers `request`, of an order from 1 to [`Self::MAX_ORDER`]. For points, see [`stream`](super::stream()).
    pub fn evaluate(&self, engine: Engine, request: Request) {
        match request.order {
            1 => engine.run(Many::<2>(self, request)),
            _ => engine.run(Many::<3>(self, request)),
        }
    }

    /// Replaces each parameter by the square of `scale` times the speed there.
    pub fn square_speeds(&self, engine: Engine, scale: f64, places: &mut [f64; NODES]) {
        engine.run(SquareSpeeds(self, scale, places));
    }

    /// Answers `single`, of an order up to [`Self::MAX_ORDER`].
    #[inline(always)]
    pub fn evaluate_one(&self, engine: Engine, single: Single) {
        match single.order {
            0 => engine.run(One::<1>(self, single)),
            1 => engine.run(One::<2>(self, single)),
            _ => engine.run(One::<3>(self, single)),
        }
    }

    /// The point and `K - 1` derivatives at `t` in [0, 1]. The ends are right only to rounding.
    #[inline(always)]
    fn derivatives<P: Pair, const K: usize>(
        &self,
        t: P::Half,
        scratch: &mut Scratch<P, K>,
    ) -> [[P::Half; 3]; K] {
        let degree = self.degree.clamp(2, Self::MAX_DEGREE);
        let (any, n, one) = (scratch[0][0], f64::from(degree as i32), t.constant(1.0));
        let (vertices, scratch) = (&self.vertices[..degree / 2], &mut scratch[..degree / 2]);
        let (own, other) = (any.join(t, one - t), any.join(one - t, t));
        let mut sweep =
            if K == 1 { Sweep::for_points(own, other) } else { Sweep::for_derivatives(own, other) };
        let half = scratch.len();
        for k in 1..half + 1 {
            scratch[half - k] = sweep.tails(degree, k);
            // On an even degree, the next loop starts from this same middle vertex.
            if 2 * k < degree {
                sweep.advance::<K>(degree, k);
            }
        }

        // Derivatives need the digits of d beside a footpoint, and n times the leading bits of t is exact.
        let leading = if K == 1 { t } else { (t + 4096.0) - 4096.0 };
        let (coarse, fine) = (leading * n, (t - leading) * n);
        let (coarse, fine) = (any.join(coarse, -coarse), any.join(fine, -fine));
        for (j, (vertices, slot)) in vertices.iter().zip(&mut *scratch).enumerate() {
            let k = degree - half + j;
            let offset = coarse + any.constants(&vertices.offset);
            let offset = if K == 1 { offset } else { offset + fine };
            let gamma = any.constants(&vertices.gamma);
            *slot = self.distances(offset, gamma, own * other, &sweep.tails(degree, k), slot);
            sweep.advance::<K>(degree, k);
        }

        // Each sweep arrives from the other's first vertex.
        let mut previous = scratch[0];
        for (order, r) in previous.iter_mut().enumerate() {
            *r = r.swapped() * any.constant(if order == 1 { -1.0 } else { 1.0 });
        }
        let mut sums = [[any.empty_sum(); 3]; K];
        // In a loop of their own, the sums fit in AVX2's registers.
        for (vertices, r) in vertices.iter().zip(&*scratch) {
            for (order, sum) in sums.iter_mut().enumerate() {
                // With the kinks, a straight stretch adds no error to r″, however large that is.
                if order == 2 {
                    add_multiple(sum, r[order], &vertices.kink);
                } else {
                    add_multiple(sum, facing(order, previous[order] - r[order]), &vertices.step);
                    previous[order] = r[order];
                }
            }
        }
        let at_end = [any.constants(&[n, 0.0]) - coarse, any.constant(-1.0)];
        for (order, sum) in sums[..K.min(2)].iter_mut().enumerate() {
            let change = previous[order] - at_end[order];
            let change = if order == 0 && K > 1 { change + fine } else { change };
            add_multiple(sum, facing(order, change), &self.last_step);
        }
        let mut totals = [[t; 3]; K];
        for (order, (totals, sums)) in totals.iter_mut().zip(&sums).enumerate() {
            for axis in 0..3 {
                let total = P::total(sums[axis]);
                totals[axis] = if order == 0 { total + self.middle[axis] } else { total * n };
            }
        }
        totals
    }

    /// r and its derivatives by x, from the tails that the two sweeps have at the same vertex.
    #[inline(always)]
    fn distances<P: Pair, const K: usize>(
        &self,
        offset: P,
        gamma: P,
        both: P,
        own: &[P; K],
        other: &[P; K],
    ) -> [P; K] {
        let mut other = *other;
        for tail in &mut other {
            *tail = tail.swapped();
        }
        let scale = if K == 1 { gamma } else { gamma * (both * both * offset.constant(4.0)) };
        let pull = own[0] * (other[0] * scale);
        let square = offset.times_plus(offset, pull);
        let mut r = [square.root(); K];
        if K > 1 {
            // γ f′ / 2, and below γ f″ / 2.
            let first = (own[0] * other[1] - own[1] * other[0]) * (gamma * (both + both));
            // A true division gives exactly ±1 far from the vertex, and so exact end tangents.
            r[1] = (offset + first) / r[0];
            if K > 2 {
                let bend = own[0].times_plus(other[2], own[2] * other[0]);
                let second = (bend * offset.constant(self.curvature_factor) - own[1] * other[1])
                    * (gamma * offset.constant(4.0));
                // (1 - r′²) r², without the terms that cancel at small γ.
                let rest = pull - first * (offset + first + offset);
                r[2] = second.times_plus(square, rest) / (square * r[0]);
            }
        }
        r
    }
}

/// `point`, or one of `ends` where `t` is 0 or 1.
#[inline(always)]
pub(super) fn with_exact_ends<V: Lanes>(t: V, mut point: [V; 3], ends: &[Vec3; 2]) -> [V; 3] {
    let (zero, one) = (t.constant(0.0), t.constant(1.0));
    if !V::all(zero.below(t * (one - t))) {
        for (axis, value) in point.iter_mut().enumerate() {
            *value = V::choose(t.equals(zero), t.constant(ends[0][axis]), *value);
            *value = V::choose(t.equals(one), t.constant(ends[1][axis]), *value);
        }
    }
    point
}

/// The mirrored curve's first derivative has the other sign.
#[inline(always)]
fn facing<P: Pair>(order: usize, derivative: P) -> P {
    if order == 1 { derivative * derivative.constants(&[1.0, -1.0]) } else { derivative }
}

#[inline(always)]
fn add_multiple<P: Pair>(sum: &mut [P::Sum; 3], factor: P, vectors: &Vectors) {
    for (sum, coordinates) in sum.iter_mut().zip(vectors) {
        *sum = factor.times_onto(factor.constants(coordinates), *sum);
    }
}

/// One entry for each of [`Roots::vertices`].
type Scratch<P, const K: usize> = [[P; K]; Roots::MAX_DEGREE / 2];

struct Many<'a, const K: usize>(&'a Roots, Request<'a>);

impl<const K: usize> Job for Many<'_, K> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(curve, mut request) = self;
        let scratch = &mut [[Two(zero, zero); K]; _];
        for (block, t) in request.t.chunks(V::COUNT).enumerate() {
            let t = zero.load(t).in_unit_interval();
            let mut derivatives = curve.derivatives(t, scratch);
            derivatives[0] = with_exact_ends(t, derivatives[0], &curve.ends);
            for (k, derivative) in derivatives.iter().enumerate() {
                request.store(block * V::COUNT, k, derivative);
            }
        }
    }
}

/// Leaves out the points, and the interleaving of coordinates.
struct SquareSpeeds<'a>(&'a Roots, f64, &'a mut [f64; NODES]);

impl Job for SquareSpeeds<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(curve, scale, places) = self;
        let scratch = &mut [[Two(zero, zero); 2]; _];
        for block in places.chunks_exact_mut(V::COUNT) {
            let t = zero.load(block).in_unit_interval();
            let [_, [x, y, z]] = curve.derivatives(t, scratch);
            block.copy_from_slice(squares([x * scale, y * scale, z * scale]).lanes());
        }
    }
}

struct One<'a, const K: usize>(&'a Roots, Single<'a>);

impl<const K: usize> Job for One<'_, K> {
    const WIDTH: Width = Width::Two;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(curve, mut single) = self;
        let end =
            (single.t <= 0.0 || single.t >= 1.0).then(|| &curve.ends[usize::from(single.t > 0.0)]);
        if let (1, Some(end)) = (K, end) {
            return single.store(0, end.as_slice());
        }
        let t = if K == 1 { single.t } else { single.t.in_unit_interval() };
        for (k, derivative) in curve.derivatives(t, &mut [[zero; K]; _]).iter().enumerate() {
            single.store(k, derivative);
        }
        if let Some(end) = end {
            single.store(0, end.as_slice());
        }
    }
}
