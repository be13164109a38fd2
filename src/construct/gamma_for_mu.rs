//! The proximity that corresponds to a multiplicity.

use std::f64::consts::TAU;

use crate::{Curve, MAX_BEZIER_DEGREE, Result, host, memory};

/// Each step of the search keeps this fraction of the interval.
const GOLDEN: f64 = 0.618_033_988_749_895;
/// After these, rounding in the integral hides which side of the minimum is lower.
const SEARCH_STEPS: usize = 40;

/// The gamma whose P-Bézier basis of `degree` is nearest to the μ-Bézier basis, in the sum of the
/// integrals of the squared differences. It is good to about 1e-7, and may be 0.
///
/// ```
/// assert!((proxcurve::gamma_for_mu(5, 2)? - 0.382124).abs() < 1e-6);
/// # Ok::<(), proxcurve::Error>(())
/// ```
pub fn gamma_for_mu(degree: usize, mu: u32) -> Result<f64> {
    if degree == 0 {
        fail!(Argument, "degree is 0; it must be at least 1");
    }
    if degree > MAX_BEZIER_DEGREE {
        fail!(Limit, "degree is {degree}; the limit is {MAX_BEZIER_DEGREE}");
    }
    let mut curve = Curve::new(&memory::filled(0.0, degree + 1)?, 1)?;
    curve.set_mu(mu)?;
    if mu == 1 || degree == 1 {
        return Ok(1.0);
    }
    let (nodes, weights) = quadrature(degree)?;
    let (pace, mut trials) = (host::Pace::start(), 1.0);
    let mut wanted = memory::filled(0.0, nodes.len() * (degree + 1))?;
    curve.basis(&nodes, 0, &mut wanted)?;
    curve.set_mu(1)?;

    let mut values = memory::copied(&wanted)?;
    // The basis moves with the root of gamma, so the search is over that.
    let mut distance = |root: f64| {
        pace.reached(trials / (SEARCH_STEPS + 3) as f64);
        trials += 1.0;
        curve.set_gamma(root * root)?;
        curve.basis(&nodes, 0, &mut values)?;
        let rows = values.chunks_exact(degree + 1).zip(wanted.chunks_exact(degree + 1));
        let squares =
            rows.map(|(a, b)| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>());
        Ok(squares.zip(&weights).map(|(square, weight)| square * weight).sum())
    };
    let (root, least) = golden_section(&mut distance)?;
    Ok(if distance(0.0)? <= least { 0.0 } else { root * root })
}

/// Nodes and weights for [0, 1/2], as the basis is symmetric. Each leg of the polygon gets the
/// midpoint rule under a substitution that crowds nodes at its footpoints, where the basis turns.
fn quadrature(degree: usize) -> Result<(Vec<f64>, Vec<f64>)> {
    let per_leg = 2 * (512 / degree).max(4);
    let (mut nodes, mut weights) = (Vec::new(), Vec::new());
    for index in 0..degree * per_leg / 2 {
        let s = (index as f64 + 0.5) / per_leg as f64;
        let (sine, cosine) = (TAU * s).sin_cos();
        memory::push(&mut nodes, (s - sine / TAU) / degree as f64)?;
        memory::push(&mut weights, 1.0 - cosine)?;
    }
    Ok((nodes, weights))
}

/// Where on [0, 1] a function with one minimum has it, and its value there.
fn golden_section(function: &mut impl FnMut(f64) -> Result<f64>) -> Result<(f64, f64)> {
    // `best` lies between the two ends, nearer to `near`.
    let (mut near, mut far) = (0.0, 1.0);
    let mut best = (1.0 - GOLDEN, function(1.0 - GOLDEN)?);
    for _ in 0..SEARCH_STEPS {
        let x = near + GOLDEN * (far - near);
        let value = function(x)?;
        if value < best.1 {
            (near, best) = (best.0, (x, value));
        } else {
            (near, far) = (x, near);
        }
    }
    Ok(best)
}
