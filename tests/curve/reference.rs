//! Every kind of curve from the plain formulas, at 32 digits. It reads only a curve's definition.
//!
//! Equation numbers are those of Kovács and Várady, "Favorable approximating properties of the
//! P-Bézier basis".

use super::wide::{Series, Wide};
use proxcurve::{Base, Curve};

/// The point and its first `N - 1` derivatives at each parameter, in the layout of `evaluate_many`.
pub fn values<const N: usize>(curve: &Curve, t: &[f64]) -> Vec<f64> {
    let (points, dimension) = (curve.points(), curve.dimension());
    let mut values = Vec::new();
    for &t in t {
        // From the first point, so that a far position costs no digits.
        let mut sums: Vec<Series<N>> =
            points[..dimension].iter().map(|&x| Series::constant(x)).collect();
        for (function, point) in basis::<N>(curve, t).iter().zip(points.chunks(dimension)) {
            for ((sum, &x), &first) in sums.iter_mut().zip(point).zip(points) {
                *sum = *sum + function.times(Wide::from(x) - first.into());
            }
        }
        values.extend((0..N).flat_map(|k| sums.iter().map(move |sum| sum.derivative(k))));
    }
    values
}

/// The blending function of each visible point.
pub fn basis<const N: usize>(curve: &Curve, t: f64) -> Vec<Series<N>> {
    let mut functions =
        if curve.base() == Base::Bezier { on_bezier(curve, t) } else { on_spline(curve, t) };
    if curve.is_rational() {
        let weights = curve.weights().unwrap();
        functions.iter_mut().zip(weights).for_each(|(function, w)| *function = function.times(w));
        let sum = functions.iter().fold(Series::constant(0.0), |sum, &function| sum + function);
        functions.iter_mut().for_each(|function| *function = *function / sum);
    }
    functions
}

/// For each hidden point: its visible point, a neighbour, and how far it lies towards that.
fn hidden_points(curve: &Curve) -> Vec<(usize, usize, f64)> {
    let (last, mus) = (curve.point_count() - 1, curve.mus().unwrap());
    let (alpha, pairs) = curve.refinement().map_or((1.0, 0), |r| (r.alpha, r.iterations as i32));
    let mut hidden = vec![(0, 0, 0.0)];
    for (i, &mu) in mus.iter().enumerate().take(last).skip(1) {
        hidden.extend((1..=pairs).map(|j| (i, i - 1, (1.0 - alpha).powi(j))));
        hidden.extend((0..mu).map(|_| (i, i, 0.0)));
        hidden.extend((1..=pairs).rev().map(|j| (i, i + 1, (1.0 - alpha).powi(j))));
    }
    hidden.push((last, last, 0.0));
    hidden
}

fn on_bezier<const N: usize>(curve: &Curve, t: f64) -> Vec<Series<N>> {
    let (n, hidden, gammas) = (curve.degree(), hidden_points(curve), curve.gammas().unwrap());
    let given = curve.footpoints().unwrap();
    let mut base: Vec<Wide> = (0..=n).map(|j| Wide::ratio(j, n)).collect();
    let is_even = |u: f64| base.iter().any(|even| (even.0 - u).abs() < 1e-15);
    let mut vertices = base.clone();
    if given.len() > n {
        let uneven: Vec<Wide> = given.iter().filter(|&&u| !is_even(u)).map(|&u| u.into()).collect();
        if curve.inserted_count() > 0 {
            vertices.extend(uneven);
            vertices.sort_by(|a, b| a.0.total_cmp(&b.0));
        } else if given.iter().zip(&base).any(|(u, even)| (even.0 - u).abs() > 1e-15) {
            base = given.iter().map(|&u| u.into()).collect();
            vertices = base.clone();
        }
    }
    let gammas: Vec<f64> = hidden.iter().map(|point| gammas[point.0]).collect();
    let functions = proximity(&bernstein(n, t), &base, &vertices, &gammas);
    let mut visible = vec![Series::constant(0.0); curve.point_count()];
    for (function, (own, neighbour, fraction)) in functions.into_iter().zip(hidden) {
        visible[own] = visible[own] + function - function.times(fraction);
        visible[neighbour] = visible[neighbour] + function.times(fraction);
    }
    visible
}

/// Derivative k is the k-th difference of the polynomials of degree n - k.
fn bernstein<const N: usize>(n: usize, t: f64) -> Vec<Series<N>> {
    let mut functions = vec![Series::constant(0.0); n + 1];
    for k in 0..N.min(n + 1) {
        let mut terms = bernstein_values(n - k, t);
        for step in 1..=k {
            let padded = [&[Wide::default()], &terms[..], &[Wide::default()]].concat();
            let factor = Wide::ratio(n + 1 - step, step);
            terms = padded.windows(2).map(|pair| (pair[0] - pair[1]) * factor).collect();
        }
        functions.iter_mut().zip(terms).for_each(|(function, term)| function.0[k] = term);
    }
    functions
}

/// Outwards from the largest by the ratios of neighbours, since binomials overflow at high degree.
fn bernstein_values(n: usize, t: f64) -> Vec<Wide> {
    let (peak, rest) = ((t * n as f64).round() as usize, Wide::from(1.0) - t.into());
    let mut values = vec![Wide::from(1.0); n + 1];
    for j in peak..n {
        values[j + 1] = values[j] * Wide::ratio(n - j, j + 1) * t.into() / rest;
    }
    for j in (0..peak).rev() {
        values[j] = values[j + 1] * Wide::ratio(j + 1, n - j) * rest / t.into();
    }
    let sum = values.iter().fold(Wide::default(), |sum, &value| sum + value);
    values.into_iter().map(|value| value / sum).collect()
}

/// The flat knots; those of a periodic curve are continued by `degree` on each side.
pub fn flat_knots(curve: &Curve) -> Vec<Wide> {
    let (knots, p, count) = (curve.knots().unwrap(), curve.degree(), curve.point_count());
    let mut flat: Vec<Wide> = knots.iter().map(|&knot| knot.into()).collect();
    if curve.base() == Base::Periodic {
        let period = flat[count] - flat[0];
        let before = flat[count - p..count].iter().map(|&knot| knot - period);
        let after = flat[1..=p].iter().map(|&knot| knot + period);
        flat = before.chain(flat.iter().copied()).chain(after).collect();
    }
    flat
}

/// The index of the knot that starts the span of `t`, which is in the domain.
pub fn span(curve: &Curve, flat: &[Wide], t: f64) -> usize {
    flat.partition_point(|knot| knot.0 <= t && knot.0 < curve.domain().1) - 1
}

fn on_spline<const N: usize>(curve: &Curve, t: f64) -> Vec<Series<N>> {
    let (p, count, knots) = (curve.degree(), curve.point_count(), flat_knots(curve));
    let k = span(curve, &knots, t);
    // The Cox–de Boor recurrence; `functions[j]` is that of point k - degree + j.
    let mut functions = vec![Series::constant(1.0)];
    for degree in 1..=p {
        let mut raised = vec![Series::constant(0.0); degree + 1];
        for (j, &function) in functions.iter().enumerate() {
            let (low, high) = (knots[k + 1 + j - degree], knots[k + 1 + j]);
            let rising = function * (Series::variable(t) - Series::constant(low)).over(high - low);
            raised[j] = raised[j] + function - rising;
            raised[j + 1] = rising;
        }
        functions = raised;
    }
    let greville: Vec<Wide> = (k - p..=k)
        .map(|i| knots[i + 1..=i + p].iter().fold(Wide::default(), |sum, &knot| sum + knot))
        .map(|sum| sum * Wide::ratio(1, p))
        .collect();
    let gammas = curve.gammas().unwrap();
    let gammas: Vec<f64> = (k - p..=k).map(|i| gammas[i % count]).collect();
    let mut all = vec![Series::constant(0.0); count];
    for (i, function) in (k - p..).zip(proximity(&functions, &greville, &greville, &gammas)) {
        all[i % count] = function;
    }
    all
}

/// Equations 3 to 7, for `functions` with the footpoints `base`. The `vertices` of the polygon are
/// those footpoints and any that were inserted.
fn proximity<const N: usize>(
    functions: &[Series<N>],
    base: &[Wide],
    vertices: &[Wide],
    gammas: &[f64],
) -> Vec<Series<N>> {
    let zero = Series::constant(0.0);
    let t = functions.iter().zip(base).fold(zero, |sum, (function, &u)| sum + function.times(u));
    let (mut f, mut sum, mut moment) = (Vec::new(), zero, zero);
    for (function, &u) in functions.iter().zip(base) {
        let d = t - Series::constant(u);
        let r_at_one = d + (sum.times(u) - moment).times(2.0);
        f.push(r_at_one * r_at_one - d * d);
        (sum, moment) = (sum + *function, moment + function.times(u));
    }
    let last = vertices.len() - 1;
    let r = |(i, &u): (usize, &Wide)| {
        let d = t - Series::constant(u);
        if i == 0 || i == last || gammas[i] == 0.0 || base.len() == 2 {
            return if i == 0 || (i < last && d.0[0].0 > -1e-30) { d } else { zero - d };
        }
        let j = base.partition_point(|other| other.0 <= u.0) - 1;
        let f = f[j] + (f[j + 1] - f[j]).times((u - base[j]) / (base[j + 1] - base[j]));
        (d * d + f.times(gammas[i])).sqrt()
    };
    let r: Vec<Series<N>> = vertices.iter().enumerate().map(r).collect();
    let mut slopes = vec![Series::constant(-1.0)];
    slopes.extend((0..last).map(|i| (r[i + 1] - r[i]).over(vertices[i + 1] - vertices[i])));
    slopes.push(Series::constant(1.0));
    slopes.windows(2).map(|pair| (pair[1] - pair[0]).times(0.5)).collect()
}
