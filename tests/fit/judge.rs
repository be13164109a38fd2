//! Fits, and checks all that holds for every fit with plain formulas.

use proxcurve::{Base, Constraint, Curve, CurveFit, Error, FitMethod, FitOptions};

use super::shapes::{Points, even};
use crate::common::{assert_close, distance, evaluate};

pub const METHODS: [FitMethod; 3] = [FitMethod::Joint, FitMethod::Alternating, FitMethod::Linear];

/// The default options, with the given fields set.
macro_rules! options {
    ($($field:ident: $value:expr),* $(,)?) => {{
        let mut options = proxcurve::FitOptions::default();
        $(options.$field = $value.into();)*
        options
    }};
}
pub(crate) use options;

/// A fit that must succeed, and keep every promise of its options and its report.
#[track_caller]
pub fn fit(data: &Points, options: &FitOptions) -> CurveFit {
    let fit = Curve::fit(&data.values, data.dimension, options).unwrap();
    check(&fit, data, options);
    fit
}

#[track_caller]
pub fn refusal(data: &Points, options: &FitOptions) -> Error {
    Curve::fit(&data.values, data.dimension, options).map(|fit| fit.report).unwrap_err()
}

#[track_caller]
pub fn check(fit: &CurveFit, data: &Points, options: &FitOptions) {
    let (curve, t, report) = (&fit.curve, &fit.parameters, &fit.report);
    assert_eq!((curve.domain(), curve.dimension()), ((0.0, 1.0), data.dimension));
    assert!(t.len() == data.len() && t.iter().all(|t| (0.0..=1.0).contains(t)));
    assert!(t.is_sorted() || (report.reordered && !options.keep_order));
    assert_eq!(
        [report.outlier_count, report.corner_count],
        [fit.outliers.len(), fit.corners.len()]
    );
    assert!(fit.outliers.is_empty() || options.tolerance.is_none() || options.allow_outliers);
    assert!(
        report.min_radius >= 0.0 && report.inflection_count == fit.inflections.len(),
        "{report:?}"
    );
    match (options.point_count, options.tolerance) {
        (Some(count), None) => assert_eq!(curve.point_count(), count),
        (Some(most), Some(_)) => assert!(curve.point_count() <= most),
        _ => {}
    }
    let rounding = 1e-13 * data.values.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    let errors = errors(fit, data);
    let counts = |i: &usize| {
        !fit.outliers.contains(i) && options.weights.is_none_or(|weights| weights[*i] > 0.0)
    };
    let counted: Vec<f64> = (0..data.len()).filter(counts).map(|i| errors[i]).collect();
    let rms = counted.iter().fold(0.0, |sum: f64, e| sum.hypot(*e)) / (counted.len() as f64).sqrt();
    let largest = counted.iter().copied().fold(0.0, f64::max);
    assert_close(
        &[report.rms_error, report.max_error, errors[report.worst_index]],
        &[rms, largest, largest],
        rounding,
    );
    assert!(report.max_excursion.is_finite() && report.max_excursion >= 0.0, "{report:?}");
    assert!((1.0 - 1e-9..=f64::MAX).contains(&report.condition), "{report:?}");
    assert!(report.inverse_norm.is_finite() && report.inverse_norm > 0.0, "{report:?}");
    if let Some(tolerance) = options.tolerance {
        assert_eq!(report.converged, report.max_error <= tolerance && fit.shape_error.is_none());
        assert!(report.converged || options.best_effort);
    }
    let has_ends = !report.reordered && [0, data.len() - 1].iter().all(counts);
    if curve.base() != Base::Periodic && !options.free_ends && has_ends {
        let ends = [data.at(0), data.at(data.len() - 1)].concat();
        assert_eq!(evaluate(curve, &[0.0, 1.0], 0), ends);
    }
    options.constraints.iter().for_each(|&constraint| check_constraint(fit, data, constraint));
}

#[track_caller]
fn check_constraint(fit: &CurveFit, data: &Points, constraint: Constraint) {
    let (index, tangent, curvature) = match constraint {
        Constraint::Point { index } | Constraint::Corner { index } => (index, None, None),
        Constraint::Tangent { index, tangent } => (index, Some(tangent), None),
        Constraint::Curvature { index, tangent, curvature } => {
            (index, Some(tangent), Some(curvature))
        }
        _ => panic!("{constraint:?} is not checked"),
    };
    let (size, dimension) = (data.size(), data.dimension);
    let jet = evaluate(&fit.curve, &[fit.parameters[index]], 2);
    let (point, velocity, acceleration) =
        (&jet[..dimension], &jet[dimension..2 * dimension], &jet[2 * dimension..]);
    assert_close(point, data.at(index), 1e-11 * size);
    if let Some(tangent) = tangent {
        assert_close(&unit(velocity), &unit(&tangent[..dimension]), 1e-10);
    }
    if let Some(curvature) = curvature {
        let square = dot(velocity, velocity);
        let along = dot(velocity, acceleration) / square;
        let found: Vec<f64> =
            acceleration.iter().zip(velocity).map(|(a, v)| (a - along * v) / square).collect();
        let scale = dot(&curvature, &curvature).sqrt() + 1.0 / size;
        assert_close(&found, &curvature[..dimension], 1e-7 * scale);
    }
}

/// From each data point to the curve at its parameter.
pub fn errors(fit: &CurveFit, data: &Points) -> Vec<f64> {
    let points = evaluate(&fit.curve, &fit.parameters, 0);
    points.chunks(data.dimension).enumerate().map(|(i, p)| distance(p, data.at(i))).collect()
}

/// The largest distance from any of the packed `points` to the polyline through the data.
pub fn furthest(points: &[f64], data: &Points) -> f64 {
    let square_to_segment = |point: &[f64], i: usize| {
        let (from, to) = (data.at(i - 1), data.at(i));
        let pairs = || (0..point.len()).map(|k| (point[k] - from[k], to[k] - from[k]));
        let square: f64 = pairs().map(|(_, leg)| leg * leg).sum();
        let fraction = pairs().map(|(offset, leg)| offset * leg).sum::<f64>() / square.max(1e-300);
        pairs().map(|(offset, leg)| (offset - fraction.clamp(0.0, 1.0) * leg).powi(2)).sum::<f64>()
    };
    let square =
        |point| (1..data.len()).map(|i| square_to_segment(point, i)).fold(f64::MAX, f64::min);
    points.chunks(data.dimension).map(square).fold(0.0, f64::max).sqrt()
}

pub fn excursion(curve: &Curve, data: &Points) -> f64 {
    furthest(&evaluate(curve, &even(1500), 0), data)
}

/// The angle between the directions in which a plane curve arrives at `t` and leaves it.
pub fn turn_at(curve: &Curve, t: f64) -> f64 {
    let (mut left, right) = ([0.0; 4], evaluate(curve, &[t], 1));
    curve.evaluate_left(if t == 0.0 { 1.0 } else { t }, 1, &mut left).unwrap();
    (left[2] * right[3] - left[3] * right[2]).atan2(dot(&left[2..], &right[2..])).abs()
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn unit(vector: &[f64]) -> Vec<f64> {
    let length = distance(vector, &[0.0; 3]);
    vector.iter().map(|x| x / length).collect()
}
