//! Polynomials known by their values at the Chebyshev-Lobatto nodes of an interval. The tables are
//! made at compile time, because a query just after an edit has only microseconds.

use crate::kernel::chebyshev::{BETWEEN, Nodes, Part, cosine, largest_square};
pub(crate) use crate::kernel::chebyshev::{NODES, Polynomial};

pub(super) const DEGREE: usize = NODES - 1;
/// A polynomial's size is bounded from its values at this many intervals' ends.
const FINE_INTERVALS: usize = DEGREE + BETWEEN;

/// The `N` nodes, rising.
pub(crate) const fn fractions<const N: usize>() -> [f64; N] {
    let (mut fractions, mut node) = ([0.0; N], 0);
    while node < N {
        fractions[node] = 0.5 - 0.5 * cosine(node, N - 1);
        node += 1;
    }
    fractions
}

/// The fraction of the value at `node` in coefficient `k` of a Chebyshev series of `degree`.
pub(crate) const fn series_weight(k: usize, node: usize, degree: usize) -> f64 {
    const fn halved_at_ends(i: usize, degree: usize) -> f64 {
        if i.is_multiple_of(degree) { 0.5 } else { 1.0 }
    }
    halved_at_ends(k, degree) * halved_at_ends(node, degree) * 2.0 / degree as f64
        * cosine(k * (degree - node), degree)
}

/// [`series_weight`] as `[node][coefficient]`.
const TO_SERIES: [Polynomial; NODES] = {
    let (mut table, mut entry) = ([[0.0; NODES]; NODES], 0);
    while entry < NODES * NODES {
        table[entry / NODES][entry % NODES] = series_weight(entry % NODES, entry / NODES, DEGREE);
        entry += 1;
    }
    table
};

/// The same as `[coefficient][node]`.
pub(super) static FROM_VALUES: [Polynomial; NODES] = {
    let (mut table, mut entry) = ([[0.0; NODES]; NODES], 0);
    while entry < NODES * NODES {
        table[entry / NODES][entry % NODES] = TO_SERIES[entry % NODES][entry / NODES];
        entry += 1;
    }
    table
};

/// Every third of the fine nodes is a node.
static FINE: Nodes = {
    let mut nodes = Nodes { fractions: [1.0; _], to_between: [[0.0; BETWEEN]; NODES] };
    let mut entry = 0;
    while entry < NODES * BETWEEN {
        let (k, place, mut node) = (entry / BETWEEN, entry % BETWEEN, 0);
        let term = cosine(k * (FINE_INTERVALS - (place + 1 + place / 2)), FINE_INTERVALS);
        while node < NODES {
            nodes.to_between[node][place] += TO_SERIES[node][k] * term;
            node += 1;
        }
        nodes.fractions[k] = 0.5 - 0.5 * cosine(k, DEGREE);
        entry += 1;
    }
    nodes
};

/// The nodes of an interval, with its ends exact.
#[inline]
pub(super) fn nodes(start: f64, end: f64) -> Polynomial {
    let mut nodes = const { fractions::<NODES>() }.map(|fraction| start + fraction * (end - start));
    nodes[DEGREE] = end;
    nodes
}

/// The coefficients of the polynomial whose values are every `stride`-th of `values`.
pub(super) fn coefficients(values: &[f64], stride: usize) -> Polynomial {
    blend(&TO_SERIES, values, stride)
}

/// A bound on the distance between the curves of two parts, at most 16% too large.
///
/// A polynomial of degree n exceeds its values at the m + 1 extremes of T_m by at most
/// 1 / cos(π n / 2m): Ehlich and Zeller, "Schwankung von Polynomen zwischen Gitterpunkten".
/// That holds along every direction, and so for the length.
pub(super) fn bound(parts: [Part; 2], dimension: usize) -> f64 {
    const OVERSHOOT: f64 = 1.0 / cosine(DEGREE, 2 * FINE_INTERVALS);
    OVERSHOOT * largest_square(parts, dimension, &FINE).sqrt()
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
