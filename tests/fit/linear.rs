//! The linear method, against a dense least-squares solve.

use nalgebra::DMatrix;
use proxcurve::{Base, Curve, CurveFit, FitMethod, FitOptions, Spacing};

use super::judge::{excursion, fit, options};
use super::shapes::{Points, even, helix, trefoil, wave};
use crate::common::{assert_close, distance, for_seeds, random_rising, random_values};

fn collocation(curve: &Curve, t: &[f64]) -> DMatrix<f64> {
    let mut values = vec![0.0; t.len() * curve.point_count()];
    curve.basis(t, 0, &mut values).unwrap();
    DMatrix::from_row_slice(t.len(), curve.point_count(), &values)
}

/// The control points that minimise the weighted mean squared error and the smoothing term.
fn plain_solution(fit: &CurveFit, data: &Points, options: &FitOptions) -> Vec<f64> {
    let (rows, count) = (data.len(), fit.curve.point_count());
    let bends = if options.closed { count } else { count - 2 };
    let mut matrix = collocation(&fit.curve, &fit.parameters).insert_rows(rows, bends, 0.0);
    let mut sides =
        DMatrix::from_row_slice(rows, data.dimension, &data.values).insert_rows(rows, bends, 0.0);
    let weights = options.weights.map_or(vec![1.0; rows], <[f64]>::to_vec);
    let total: f64 = weights.iter().sum();
    for (j, weight) in weights.iter().enumerate() {
        matrix.row_mut(j).scale_mut((weight / total).sqrt());
        sides.row_mut(j).scale_mut((weight / total).sqrt());
    }
    for i in 0..bends {
        for (k, factor) in [1.0, -2.0, 1.0].into_iter().enumerate() {
            matrix[(rows + i, (i + k) % count)] = factor * options.smoothing.sqrt();
        }
    }
    let solved = |matrix: DMatrix<f64>, sides: DMatrix<f64>| {
        let qr = matrix.qr();
        let solution = qr.r().solve_upper_triangular(&(qr.q().transpose() * sides)).unwrap();
        solution.transpose().as_slice().to_vec()
    };
    if options.free_ends || options.closed {
        return solved(matrix, sides);
    }
    let (first, last) = (data.at(0), data.at(rows - 1));
    for (column, point) in [(0, first), (count - 1, last)] {
        sides -= matrix.column(column) * DMatrix::from_row_slice(1, data.dimension, point);
    }
    [first, &solved(matrix.columns(1, count - 2).into(), sides), last].concat()
}

#[test]
fn the_control_points_are_the_least_squares_solution() {
    for_seeds(120, |rng| {
        let rows = [rng.usize(40..90), rng.usize(600..1500)][usize::from(rng.u32(0..4) == 0)];
        let closed = rng.u32(0..4) == 0;
        let data = if closed { trefoil(rows) } else { [wave, helix][rng.usize(0..2)](rows) };
        let data = data.noisy(0.02, rng);
        let weights: Vec<f64> = random_values(rng, rows).iter().map(|w| 0.1 + 5.0 * w).collect();
        let mut t = random_rising(rng, rows + usize::from(closed));
        t.truncate(rows);
        let degree = (closed || rng.bool()).then(|| rng.usize(1..=5));
        let options = options!(
            method: FitMethod::Linear,
            point_count: rng.usize(6..=13),
            degree: degree,
            closed: closed,
            mu: degree.is_none().then(|| rng.u32(1..=3)),
            gamma: rng.bool().then(|| 0.05 + 0.9 * rng.f64()),
            free_ends: rng.bool(),
            smoothing: if rng.bool() { 0.0 } else { 1e-4 * rng.f64() },
            weights: rng.bool().then_some(&weights[..]),
            parameters: rng.bool().then_some(&t[..]),
        );
        let fit = fit(&data, &options);
        assert_close(fit.curve.points(), &plain_solution(&fit, &data, &options), 1e-9);
        assert!(options.parameters.is_none_or(|given| given == fit.parameters));
        assert_eq!((fit.report.iterations, fit.report.converged), (1, true));
        assert!(degree == Some(1) || fit.curve.gamma() == options.gamma.unwrap_or(1.0));
    });
}

#[test]
fn an_ill_conditioned_base_loses_no_more_digits_than_it_must() {
    let (data, t) = (wave(2000), even(2000));
    let options = options!(method: FitMethod::Linear, point_count: 26, parameters: &t[..]);
    let fit = fit(&data, &options);
    // The normal equations would lose twice these seven digits.
    assert!(fit.report.condition > 1e7 && fit.report.max_error < 1e-13, "{:?}", fit.report);
    assert_close(fit.curve.points(), &plain_solution(&fit, &data, &options), 1e-7);
}

#[test]
fn the_spacings_are_powers_of_the_chords() {
    let data = wave(30);
    for (spacing, power) in [
        (Spacing::Auto, 1.0),
        (Spacing::Chord, 1.0),
        (Spacing::Centripetal, 0.5),
        (Spacing::Uniform, 0.0),
    ] {
        let mut t = vec![0.0];
        (1..30).for_each(|i| t.push(t[i - 1] + distance(data.at(i - 1), data.at(i)).powf(power)));
        let expected: Vec<f64> = t.iter().map(|value| value / t[29]).collect();
        let linear = options!(method: FitMethod::Linear, point_count: 6, spacing: spacing);
        let held = options!(hold_parameters: true, point_count: 6, spacing: spacing);
        assert_close(&fit(&data, &linear).parameters, &expected, 1e-14);
        assert_close(&fit(&data, &held).parameters, &expected, 1e-14);
    }
}

#[test]
fn the_conditioning_is_that_of_the_collocation_matrix() {
    let closed = options!(point_count: 9, closed: true);
    let many = options!(point_count: 13, degree: 3, method: FitMethod::Linear);
    let cases = [
        (wave(80), options!(point_count: 9), 1e-6),
        (wave(80), options!(point_count: 9, degree: 3), 1e-6),
        (wave(80), options!(point_count: 13, method: FitMethod::Linear), 1e-6),
        (trefoil(60), closed, 1e-6),
        (trefoil(60).reversed(), closed, 1e-6),
        (wave(20_000), many, 1e-2),
    ];
    for (data, options, accuracy) in cases {
        let CurveFit { curve, parameters, report, .. } = fit(&data, &options);
        let singular = collocation(&curve, &parameters).qr().r().singular_values();
        let condition = singular.max() / singular.min();
        let ratios = [report.condition / condition, report.inverse_norm * singular.min().powi(2)];
        assert_close(&ratios, &[1.0, 1.0], accuracy);
    }
}

#[test]
fn a_search_does_not_settle_for_a_polynomial_that_swings_between_the_points() {
    let vee = Points::of((-12..=12).map(f64::from).map(|x| [x, x.abs()]));
    for tolerance in [None, Some(0.05)] {
        let options = options!(method: FitMethod::Linear, tolerance: tolerance);
        assert!(excursion(&fit(&vee, &options).curve, &vee) < 0.2);
        assert_eq!(fit(&helix(12), &options).curve.base(), Base::Bezier);
    }
}
