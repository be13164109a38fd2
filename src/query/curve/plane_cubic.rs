//! The length of a cubic in the plane, the commonest curve of drawings and fonts, with no trial.
//!
//! As a complex number its velocity is a quadratic, and the speed is analytic but at that one's two
//! roots. On a cell whose Bernstein ellipse of parameter ρ holds neither, Gauss's rule of n nodes
//! errs by at most 64 M / (15 (ρ² - 1) ρ²ⁿ): Trefethen, "Is Gauss quadrature better than
//! Clenshaw-Curtis?". So the cells can be laid out beforehand.

use nalgebra::Complex;

use crate::Curve;
use crate::convert::chebyshev::fractions;
use crate::kernel::arcs::{NODES, plane_length};

/// (ρ + 1/ρ) / 2 for ρ = 1.5: the major axis of the ellipse over the cell's width.
const ELLIPSE: f64 = 13.0 / 12.0;
/// What that ρ guarantees, as a fraction of the highest speed.
const ACCURACY: f64 = 5e-11;
/// A root nearer than this to the real axis is a cusp. A cell of about this width may hold it.
const CUSP: f64 = 5e-6;
/// A root further away than this matters to no cell.
const FAR: f64 = 1e3;

/// The nodes of Gauss's rule on [0, 1] and their weights, by Newton's method on Legendre's polynomial.
static GAUSS: [[f64; NODES]; 2] = {
    let (mut rule, mut node) = ([[0.0; NODES]; 2], 0);
    let guesses = fractions::<{ 4 * NODES + 3 }>();
    while node < NODES {
        let (mut x, mut step) = (2.0 * guesses[4 * node + 3] - 1.0, 0);
        while step < 6 {
            let (mut before, mut value, mut k) = (1.0, x, 1.0);
            while k < NODES as f64 {
                (before, value) = (value, ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0));
                k += 1.0;
            }
            let slope = k * (before - x * value) / (1.0 - x * x);
            rule[1][node] = 1.0 / ((1.0 - x * x) * slope * slope);
            x -= value / slope;
            step += 1;
        }
        rule[0][node] = 0.5 + 0.5 * x;
        node += 1;
    }
    rule
};

/// The length of a range of `curve`, if that is a plain cubic in 2D and the tolerance is in reach.
#[inline]
pub(super) fn length(curve: &Curve, (mut start, end): (f64, f64), tolerance: f64) -> Option<f64> {
    let &[x0, y0, x1, y1, x2, y2, x3, y3] = curve.points() else { return None };
    let basis = curve.as_basis();
    if curve.dimension() != 2 || basis.spans().is_some() || !basis.is_plain() || basis.is_rational()
    {
        return None;
    }
    let legs = [(x1 - x0, y1 - y0), (x2 - x1, y2 - y1), (x3 - x2, y3 - y2)]
        .map(|(x, y)| Complex::new(x, y));
    // The fourth power of a leg is formed below.
    let longest = legs.iter().map(|leg| leg.norm_sqr()).fold(0.0, f64::max);
    if !(1e-100..1e100).contains(&longest)
        || tolerance * tolerance < (3.0 * ACCURACY).powi(2) * longest
    {
        return None;
    }
    // A third of the velocity is a t² + 2 b t + c.
    let (a, b, c) = (legs[2] - legs[1] * 2.0 + legs[0], legs[1] - legs[0], legs[0]);
    let roots = roots(a, b, c);
    let cells = std::iter::from_fn(|| {
        let from = start;
        start = (from + widest_cell(from, roots[0]).min(widest_cell(from, roots[1]))).min(end);
        (from < end).then_some((from, start - from))
    });
    let velocity = [[a.re, 2.0 * b.re, c.re], [a.im, 2.0 * b.im, c.im]];
    Some(3.0 * plane_length(&velocity, &GAUSS, cells))
}

/// The roots of a t² + 2 b t + c, each as its real part and the square of its imaginary one.
#[inline(always)]
fn roots(a: Complex<f64>, b: Complex<f64>, c: Complex<f64>) -> [(f64, f64); 2] {
    let square = b * b - a * c;
    let larger = (0.5 * (square.norm_sqr().sqrt() + square.re.abs())).sqrt();
    let lesser = 0.5 * square.im / (larger + f64::MIN_POSITIVE);
    let root =
        if square.re >= 0.0 { Complex::new(larger, lesser) } else { Complex::new(lesser, larger) };
    // The sign that does not cancel.
    let q = -(b + root * 1f64.copysign(b.re * root.re + b.im * root.im));
    // A root is not finite where the degree drops, and 0 / 0 only where the speed is a polynomial.
    [q / a, c / q].map(|z| {
        if z.norm_sqr() < FAR * FAR { (z.re, (z.im * z.im).max(CUSP * CUSP)) } else { (FAR, 0.0) }
    })
}

/// The width of the cell from `start` on whose ellipse passes through `root`.
#[inline(always)]
fn widest_cell(start: f64, (real, imaginary_squared): (f64, f64)) -> f64 {
    let ahead = real - start;
    (ELLIPSE * (ahead * ahead + imaginary_squared).sqrt() - ahead)
        * (2.0 / (ELLIPSE * ELLIPSE - 1.0))
}
