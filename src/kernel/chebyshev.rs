//! The inner loops of export: Chebyshev series and the functions of one knot span, a place in each lane.

use std::f64::consts::PI;
use std::ops::Range;

use super::dense::{BLOCK, Column};
use super::engine::{Engine, Job, Width};
use super::lanes::Lanes;

/// Nodes, and coefficients, of one polynomial.
pub(crate) const NODES: usize = 17;
pub(crate) type Polynomial = [f64; NODES];
/// A polynomial's size is bounded from its values at its nodes and at so many places between them.
pub(crate) const BETWEEN: usize = 2 * (NODES - 1);
/// A point, with a coordinate in each lane.
pub(crate) type Quad = [f64; 4];

/// cos(π `step` / `steps`).
pub(crate) const fn cosine(step: usize, steps: usize) -> f64 {
    let step = step % (2 * steps);
    let step = if step > steps { 2 * steps - step } else { step };
    // The sine of the complement is exactly odd about the middle, where it is exactly zero.
    let x = PI * (0.5 - step as f64 / steps as f64);
    let (mut sum, mut k) = (1.0, 14);
    while k > 0 {
        sum = 1.0 - sum * x * x / (2 * k * (2 * k + 1)) as f64;
        k -= 1;
    }
    if step.is_multiple_of(steps) { x.signum() } else { x * sum }
}

/// For each row of `weights`, that blend of the `values`.
pub(crate) fn blends<const N: usize>(weights: &[[f64; N]], values: &[Quad; N], sums: &mut [Quad]) {
    Engine::best().run(Blends(weights, values, sums));
}

struct Blends<'a, const N: usize>(&'a [[f64; N]], &'a [Quad; N], &'a mut [Quad]);

impl<const N: usize> Job for Blends<'_, N> {
    const WIDTH: Width = Width::Four;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(weights, values, sums) = self;
        for (row, sum) in weights.iter().zip(sums) {
            let mut parts = [zero; 2];
            for k in (0..N).rev() {
                parts[k % 2] =
                    zero.load(&values[k]).times_plus(zero.constant(row[k]), parts[k % 2]);
            }
            sum.copy_from_slice((parts[0] + parts[1]).lanes());
        }
    }
}

/// T_0 to T_16 at `x`.
#[inline(always)]
fn terms<V: Lanes>(x: V) -> [V; NODES] {
    let mut terms = [x; NODES];
    terms[0] = x.constant(1.0);
    for k in 2..NODES {
        // From the halves, a term waits for few others.
        let half = terms[k / 2];
        terms[k] = (half + half).times_plus(terms[k.div_ceil(2)], -terms[k % 2]);
    }
    terms
}

#[inline(always)]
fn sum<V: Lanes>(polynomial: &Polynomial, terms: &[V; NODES]) -> V {
    let mut parts = [terms[0].constant(0.0); 2];
    for k in (1..NODES).rev() {
        parts[k % 2] = terms[k].times_plus(terms[0].constant(polynomial[k]), parts[k % 2]);
    }
    (parts[0] + parts[1]) + polynomial[0]
}

/// Writes the values of each polynomial at `x` to those `places` of its column.
pub(crate) fn values(
    polynomials: &[Polynomial],
    x: &Column,
    places: Range<usize>,
    columns: &mut [Column],
) {
    Engine::best().run(Values(polynomials, x, places, columns));
}

struct Values<'a>(&'a [Polynomial], &'a Column, Range<usize>, &'a mut [Column]);

impl Job for Values<'_> {
    const WIDTH: Width = Width::Four;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(polynomials, x, places, columns) = self;
        for first in (places.start / 4..places.end.min(BLOCK).div_ceil(4)).map(|block| 4 * block) {
            let terms = terms(zero.load(&x[first..first + 4]));
            // The lanes after the places are left to be written later, as the earlier ones have been.
            let is_early = zero
                .build(|lane| lane as f64)
                .below(zero.constant(places.start as f64 - first as f64));
            for (polynomial, column) in polynomials.iter().zip(&mut *columns) {
                let slot = &mut column[first..first + 4];
                slot.copy_from_slice(
                    V::choose(is_early, zero.load(slot), sum(polynomial, &terms)).lanes(),
                );
            }
        }
    }
}

/// The B-spline functions of one span, by the recurrence of Cox and de Boor, at the first `count` of
/// `fractions` of its width. `knots` are the degree's count on either side of it.
pub(crate) fn span_functions(
    knots: &[f64],
    fractions: &Column,
    count: usize,
    functions: &mut [Column],
) {
    match count {
        ..=8 => Engine::best().run(SpanFunctions::<2>(knots, fractions, functions)),
        9..=12 => Engine::best().run(SpanFunctions::<3>(knots, fractions, functions)),
        _ => Engine::best().run(SpanFunctions::<4>(knots, fractions, functions)),
    }
}

struct SpanFunctions<'a, const B: usize>(&'a [f64], &'a Column, &'a mut [Column]);

impl<const B: usize> Job for SpanFunctions<'_, B> {
    const WIDTH: Width = Width::Four;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(knots, fractions, functions) = self;
        let (before, after) = knots.split_at(knots.len() / 2);
        // Measured from the span's start, the places are as fine however narrow it is.
        let start = before[before.len() - 1];
        let mut t = [zero; B];
        for (block, t) in t.iter_mut().enumerate() {
            *t = zero.load(&fractions[4 * block..][..4]) * (after[0] - start);
        }
        functions[0] = [1.0; BLOCK];
        for degree in 1..before.len() + 1 {
            let (mut carried, (lower, rest)) = ([zero; B], functions.split_at_mut(degree));
            for ((column, low), high) in
                lower.iter_mut().zip(&before[before.len() - degree..]).zip(after)
            {
                let (low, inverse) =
                    (zero.constant(low - start), zero.constant((high - low).recip()));
                for block in 0..B {
                    let slot = &mut column[4 * block..][..4];
                    let (old, fraction) = (zero.load(slot), (t[block] - low) * inverse);
                    slot.copy_from_slice((-old).times_plus(fraction, old + carried[block]).lanes());
                    carried[block] = old * fraction;
                }
            }
            for (block, carried) in carried.iter().enumerate() {
                rest[0][4 * block..][..4].copy_from_slice(carried.lanes());
            }
        }
    }
}

/// Sets the first `BLOCK` entries of each of `sums` to the blend of the `columns` by its own `factor` for each.
#[inline]
pub(crate) fn blend_columns<const N: usize>(
    columns: &[Column],
    factor: impl Fn(usize, usize) -> f64,
    sums: &mut [[f64; N]],
) {
    Engine::best().run(BlendColumns(columns, factor, sums));
}

struct BlendColumns<'a, F, const N: usize>(&'a [Column], F, &'a mut [[f64; N]]);

impl<F: Fn(usize, usize) -> f64, const N: usize> Job for BlendColumns<'_, F, N> {
    const WIDTH: Width = Width::Four;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self(columns, factor, sums) = self;
        for (index, sum) in sums.iter_mut().enumerate() {
            let mut parts = [zero; BLOCK / 4];
            for (j, column) in columns.iter().enumerate() {
                let factor = zero.constant(factor(index, j));
                for (block, part) in parts.iter_mut().enumerate() {
                    *part = zero.load(&column[4 * block..][..4]).times_plus(factor, *part);
                }
            }
            for (block, part) in parts.iter().enumerate() {
                sum[4 * block..][..4].copy_from_slice(part.lanes());
            }
        }
    }
}

/// Polynomial curves on a part of their interval, whose variable runs over `range` there.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    /// `[curve][coordinate]`.
    pub polynomials: &'a [Polynomial],
    pub range: (f64, f64),
}

/// The nodes as fractions of an interval, and the fraction of the value at each in those between them.
pub(crate) struct Nodes {
    /// The last is repeated.
    pub fractions: [f64; NODES.next_multiple_of(4)],
    pub to_between: [[f64; BETWEEN]; NODES],
}

/// The largest squared distance between the curves of two parts, at the nodes and between them. A NaN
/// counts as infinite.
pub(crate) fn largest_square(parts: [Part; 2], dimension: usize, nodes: &Nodes) -> f64 {
    Engine::best().run(LargestSquare(parts, dimension, nodes))
}

#[inline(always)]
fn terms_at_nodes<V: Lanes>(zero: V, (start, end): (f64, f64), nodes: &Nodes) -> [[V; NODES]; 5] {
    // Written out, since a loop would first clear all this memory.
    macro_rules! blocks {
        ($($first:literal)+) => { [$(terms(zero.load(&nodes.fractions[$first..][..4]) * (end - start) + start)),+] };
    }
    blocks!(0 4 8 12 16)
}

struct LargestSquare<'a>([Part<'a>; 2], usize, &'a Nodes);

impl Job for LargestSquare<'_> {
    const WIDTH: Width = Width::Four;
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> f64 {
        const BLOCKS: usize = NODES.div_ceil(4);
        let Self([first, second], dimension, nodes) = self;
        let tables =
            [&terms_at_nodes(zero, first.range, nodes), &terms_at_nodes(zero, second.range, nodes)];
        let (mut largest, mut total) = (zero, zero);
        for curves in first
            .polynomials
            .chunks_exact(dimension)
            .zip(second.polynomials.chunks_exact(dimension))
        {
            let mut squares = [zero; BLOCKS + BETWEEN / 4];
            for (own, other) in curves.0.iter().zip(curves.1) {
                let mut differences = [0.0; 4 * BLOCKS];
                for block in 0..BLOCKS {
                    let difference = sum(own, &tables[0][block]) - sum(other, &tables[1][block]);
                    squares[block] = difference.times_plus(difference, squares[block]);
                    differences[4 * block..][..4].copy_from_slice(difference.lanes());
                }
                let mut between = [zero; BETWEEN / 4];
                for (row, &difference) in nodes.to_between.iter().zip(&differences) {
                    for (block, sum) in between.iter_mut().enumerate() {
                        *sum = zero
                            .load(&row[4 * block..][..4])
                            .times_plus(zero.constant(difference), *sum);
                    }
                }
                for (square, value) in squares[BLOCKS..].iter_mut().zip(between) {
                    *square = value.times_plus(value, *square);
                }
            }
            for square in squares {
                (largest, total) = (largest.greater(square), total + square);
            }
        }
        if V::all(total.equals(total)) {
            largest.lanes().iter().fold(0.0, |most, &x| x.max(most))
        } else {
            f64::INFINITY
        }
    }
}
