//! Polynomials known by their values at the Chebyshev-Lobatto nodes of an interval. The tables are
//! made at compile time, because a query just after an edit has only microseconds.

use std::f64::consts::PI;

pub(super) const DEGREE: usize = 16;
/// Nodes, and coefficients, of one polynomial.
pub(crate) const NODES: usize = DEGREE + 1;
/// A polynomial's size is bounded from its values at this many intervals' ends.
const FINE_INTERVALS: usize = 3 * DEGREE;
const FINE_NODES: usize = FINE_INTERVALS + 1;

pub(crate) type Polynomial = [f64; NODES];

/// cos(π `step` / `steps`).
pub(super) const fn cosine(step: usize, steps: usize) -> f64 {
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

/// The `N` nodes, rising.
pub(crate) const fn shares<const N: usize>() -> [f64; N] {
    let (mut shares, mut node) = ([0.0; N], 0);
    while node < N {
        shares[node] = 0.5 - 0.5 * cosine(node, N - 1);
        node += 1;
    }
    shares
}

/// The share of the value at `node` in coefficient `k` of a Chebyshev series of `degree`.
pub(crate) const fn series_weight(k: usize, node: usize, degree: usize) -> f64 {
    const fn halved_at_ends(i: usize, degree: usize) -> f64 {
        if i.is_multiple_of(degree) { 0.5 } else { 1.0 }
    }
    halved_at_ends(k, degree) * halved_at_ends(node, degree) * 2.0 / degree as f64
        * cosine(k * (degree - node), degree)
}

/// [`series_weight`] as `[node][coefficient]`.
pub(super) const TO_SERIES: [Polynomial; NODES] = {
    let (mut table, mut entry) = ([[0.0; NODES]; NODES], 0);
    while entry < NODES * NODES {
        table[entry / NODES][entry % NODES] = series_weight(entry % NODES, entry / NODES, DEGREE);
        entry += 1;
    }
    table
};

/// The share of each value in those at the fine nodes, as `[node][fine node]`.
static TO_FINE: [[f64; FINE_NODES]; NODES] = {
    let (mut table, mut entry) = ([[0.0; FINE_NODES]; NODES], 0);
    while entry < NODES * FINE_NODES {
        let (k, fine, mut node) = (entry / FINE_NODES, entry % FINE_NODES, 0);
        let term = cosine(k * (FINE_INTERVALS - fine), FINE_INTERVALS);
        while node < NODES {
            table[node][fine] += TO_SERIES[node][k] * term;
            node += 1;
        }
        entry += 1;
    }
    table
};

/// The nodes of an interval, with its ends exact.
#[inline]
pub(super) fn nodes(start: f64, end: f64) -> Polynomial {
    let mut nodes = const { shares::<NODES>() }.map(|share| start + share * (end - start));
    nodes[DEGREE] = end;
    nodes
}

/// The coefficients of the polynomial whose values are every `stride`-th of `values`.
pub(super) fn coefficients(values: &[f64], stride: usize) -> Polynomial {
    blend(&TO_SERIES, values, stride)
}

/// A bound on the length of polynomial curves anywhere in their interval, at most 16% too large.
/// `values` are `[node][curve][coordinate]`.
///
/// A polynomial of degree n exceeds its values at the m + 1 extremes of T_m by at most
/// 1 / cos(π n / 2m): Ehlich and Zeller, "Schwankung von Polynomen zwischen Gitterpunkten".
/// That holds along every direction, and so for the length.
pub(super) fn bound(values: &[f64], dimension: usize) -> f64 {
    let stride = values.len() / NODES;
    let mut largest = [0.0; FINE_NODES];
    for curve in (0..stride).step_by(dimension) {
        let mut squares = [0.0; FINE_NODES];
        for place in curve..curve + dimension {
            let fine = blend(&TO_FINE, &values[place..], stride);
            squares = std::array::from_fn(|k| squares[k] + fine[k] * fine[k]);
        }
        largest = std::array::from_fn(|k| larger(largest[k], squares[k]));
    }
    const OVERSHOOT: f64 = 1.0 / cosine(DEGREE, 2 * FINE_INTERVALS);
    OVERSHOOT * largest.into_iter().fold(0.0, larger).sqrt()
}

/// The larger of two errors. A NaN counts as infinite, where `f64::max` would drop it.
#[inline]
pub(super) fn larger(error: f64, other: f64) -> f64 {
    if other.is_nan() { f64::INFINITY } else { error.max(other) }
}

#[inline]
fn blend<const N: usize>(table: &[[f64; N]], values: &[f64], stride: usize) -> [f64; N] {
    let mut sum = [0.0; N];
    for (row, value) in table.iter().zip(values.iter().step_by(stride)) {
        for k in 0..N {
            sum[k] += row[k] * value;
        }
    }
    sum
}

/// T_0 to T_DEGREE at `x`.
#[inline]
pub(super) fn terms(x: f64) -> Polynomial {
    let mut terms = [1.0; NODES];
    terms[1] = x;
    for k in 2..NODES {
        terms[k] = 2.0 * x * terms[k - 1] - terms[k - 2];
    }
    terms
}

/// The coefficients of the derivative.
pub(super) fn derivative(coefficients: &Polynomial) -> Polynomial {
    let mut slopes = [0.0; NODES];
    for k in (0..DEGREE).rev() {
        slopes[k] = slopes.get(k + 2).unwrap_or(&0.0) + 2.0 * (k + 1) as f64 * coefficients[k + 1];
    }
    slopes[0] *= 0.5;
    slopes
}
