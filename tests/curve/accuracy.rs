//! Points and derivatives against values of many more digits. With `--nocapture` these tests print
//! the table of `docs/mathematics.md`.

use super::reference;
use crate::common::{
    assert_close, case_curve, cases, evaluate, evaluate_singly, even_parameters, for_seeds,
    numbers, random_curve, random_rising, random_values, size,
};
use fastrand::Rng;
use proxcurve::{Curve, ErrorKind};
use serde_json::Value;

/// For each order, the largest error over the polygon's size, or over the derivative's largest value
/// if that is more.
fn errors<const N: usize>(curve: &Curve, found: &[f64], exact: &[f64]) -> [f64; N] {
    assert!(found.iter().chain(exact).all(|value| value.is_finite()));
    let (mut errors, mut scales) = ([0.0f64; N], [size(curve); N]);
    for (i, (found, exact)) in found.iter().zip(exact).enumerate() {
        let k = i / curve.dimension() % N;
        errors[k] = errors[k].max((found - exact).abs());
        if k > 0 {
            scales[k] = scales[k].max(exact.abs());
        }
    }
    std::array::from_fn(|k| errors[k] / scales[k])
}

/// The worst of [`errors`] over batches and single calls of every order, each of which may have a
/// kernel of its own.
fn worst_errors<const N: usize>(curve: &Curve, t: &[f64], exact: &[f64]) -> [f64; N] {
    let (mut worst, dimension) = ([0.0f64; N], curve.dimension());
    for order in 0..N {
        for values in [evaluate(curve, t, order), evaluate_singly(curve, t, order)] {
            let mut found = exact.to_vec();
            let rows = values.chunks((order + 1) * dimension);
            for (row, all) in rows.zip(found.chunks_mut(N * dimension)) {
                all[..row.len()].copy_from_slice(row);
            }
            keep_worst(&mut worst, errors(curve, &found, exact));
        }
    }
    worst
}

fn keep_worst<const N: usize>(worst: &mut [f64; N], errors: [f64; N]) {
    worst.iter_mut().zip(errors).for_each(|(worst, error)| *worst = worst.max(error));
}

fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

fn table_of_250_digits() -> Vec<(Curve, Vec<f64>, Vec<f64>)> {
    let table: Vec<Value> = serde_json::from_str(include_str!("../data/evaluation.json")).unwrap();
    assert_eq!(table.len(), 10);
    let case = |case: &Value| {
        let mut curve = case_curve(case).unwrap();
        curve.set_gamma(numbers(&case["gamma"])[0]).unwrap();
        curve.set_mu(numbers(&case["mu"])[0] as u32).unwrap();
        (curve, numbers(&case["t"]), numbers(&case["values"]))
    };
    table.iter().map(case).collect()
}

#[test]
fn the_reference_agrees_with_250_digits() {
    for (curve, t, exact) in table_of_250_digits() {
        let errors = errors::<5>(&curve, &reference::values::<5>(&curve, &t), &exact);
        assert!(largest(&errors) < 3e-16, "degree {}: {errors:?}", curve.degree());
    }
}

#[test]
fn evaluation_agrees_with_250_digits() {
    for (curve, t, exact) in table_of_250_digits() {
        let errors = worst_errors::<5>(&curve, &t, &exact);
        assert!(errors[0] < 2e-14 && largest(&errors) < 1e-11, "{}: {errors:?}", curve.degree());
    }
}

/// The ends and their neighbours, footpoints and their neighbours, and random parameters.
fn hard_parameters(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let footpoint = rng.usize(..degree) as f64 / degree as f64;
    // An odd derivative vanishes on a footpoint and peaks beside it, which 0.5 may be too.
    let hard = [0.0, 1e-300, 1e-7, 0.5, 0.5 + 1e-6, 1.0 - 1e-7, 1.0, footpoint, footpoint + 1e-6];
    [&hard[..], &random_values(rng, 4)].concat()
}

/// The worst errors of P-Bézier curves of these degrees, on random polygons and on a zigzag.
fn sweep<const N: usize>(degrees: &[usize], gammas: &[f64]) -> [f64; N] {
    let (mut rng, mut worst) = (Rng::with_seed(1), [0.0; N]);
    for &degree in degrees {
        for &gamma in gammas {
            let mut points: Vec<f64> = random_values(&mut rng, 3 * (degree + 1));
            let dimension = 1 + rng.usize(..3);
            if dimension > 1 {
                let zigzag = points.iter_mut().step_by(dimension).enumerate();
                zigzag.for_each(|(i, x)| *x = (i % 2) as f64);
            }
            // From the origin, so that a short polygon is not lost in the rounding of its position.
            let first = points[..dimension].to_vec();
            points.iter_mut().enumerate().for_each(|(i, x)| *x -= first[i % dimension]);
            let mut curve = Curve::new(&points[..dimension * (degree + 1)], dimension).unwrap();
            curve.set_gamma(gamma).unwrap();
            let t = hard_parameters(&mut rng, degree);
            keep_worst(&mut worst, worst_errors(&curve, &t, &reference::values::<N>(&curve, &t)));
        }
    }
    worst
}

const GAMMAS: [f64; 7] = [1.0, 0.99, 0.7, 0.3, 0.01, 1e-5, 1e-9];

#[test]
fn the_stated_accuracy_holds_at_every_degree() {
    let up_to_30: Vec<usize> = (1..=30).collect();
    let rows: [(&[usize], [f64; 3]); 4] = [
        (&up_to_30, [2e-14, 1e-11, 1e-10]),
        (&[31, 32, 33, 64, 65, 100], [1e-13, 1e-11, 1e-10]),
        (&[256, 257, 500], [5e-13, 1e-11, 1e-10]),
        (&[2000], [2e-12, 1e-11, 1e-10]),
    ];
    let mut misses = 0;
    for (degrees, bounds) in rows {
        let worst = sweep::<9>(degrees, &GAMMAS);
        let found = [worst[0], largest(&worst[1..5]), largest(&worst[5..])];
        let [points, low, high] = found;
        let degree = degrees[degrees.len() - 1];
        println!("to degree {degree}: points {points:.0e}, orders 1-4 {low:.0e}, 5-8 {high:.0e}");
        misses += found.iter().zip(bounds).filter(|(found, bound)| *found > bound).count();
    }
    assert_eq!(misses, 0);
}

/// Their derivatives are tiny beside the terms that they are summed from.
#[test]
fn smooth_polygons_keep_the_accuracy_also_far_from_the_origin() {
    let shapes: [fn(f64) -> [f64; 2]; 4] = [
        |u| [0.7 * u, 0.3 * u],
        |u| [0.9 * u - 0.021, 0.05 - 0.3 * u],
        |u| [u, 0.1 * u * u],
        |u| [u.cos(), u.sin()],
    ];
    let (mut rng, mut worst) = (Rng::with_seed(4), [0.0; 5]);
    for degree in [3, 12, 21, 30] {
        for (shape, shift) in shapes.into_iter().flat_map(|shape| [(shape, 0.0), (shape, 1e4)]) {
            let points = (0..=degree).flat_map(|i| shape(i as f64 / degree as f64));
            let mut curve = Curve::new(&points.map(|x| x + shift).collect::<Vec<_>>(), 2).unwrap();
            for gamma in GAMMAS {
                curve.set_gamma(gamma).unwrap();
                let t = hard_parameters(&mut rng, degree);
                let mut errors = worst_errors(&curve, &t, &reference::values::<5>(&curve, &t));
                // A point cannot be better than the rounding of its own coordinates.
                errors[0] -= 2.0 * f64::EPSILON * shift;
                keep_worst(&mut worst, errors);
            }
        }
    }
    println!("smooth polygons: points {:.0e}, orders 1-4 {:.0e}", worst[0], largest(&worst[1..]));
    assert!(worst[0] < 2e-14 && largest(&worst) < 1e-11, "{worst:?}");
}

#[test]
fn splines_and_weights_keep_the_accuracy_at_every_degree() {
    let (mut rng, mut worst) = (Rng::with_seed(3), [0.0; 5]);
    for degree in 1..=proxcurve::MAX_SPLINE_DEGREE {
        for gamma in GAMMAS {
            let count = degree + 4;
            let points = random_values(&mut rng, 3 * count);
            let mut curve = match rng.u32(0..4) {
                0 => Curve::new(&points, 3),
                1 => Curve::new_bspline(&points, 3, degree, None),
                2 => Curve::new_periodic(
                    &points,
                    3,
                    degree,
                    Some(&random_rising(&mut rng, count + 1)),
                ),
                _ => Curve::new_bspline(
                    &points,
                    3,
                    degree,
                    Some(&random_rising(&mut rng, count + degree + 1)),
                ),
            }
            .unwrap();
            curve.set_gamma(gamma).unwrap();
            if rng.bool() || curve.base() == proxcurve::Base::Bezier {
                let weights: Vec<f64> = (0..count).map(|_| 10f64.powf(rng.f64())).collect();
                curve.set_weights(Some(&weights)).unwrap();
            }
            let (start, end) = curve.domain();
            let t: Vec<f64> =
                (0..9).map(|i| start + (end - start) * f64::from(i.min(1)) * rng.f64()).collect();
            keep_worst(&mut worst, worst_errors(&curve, &t, &reference::values::<5>(&curve, &t)));
        }
    }
    println!(
        "splines and weights: points {:.0e}, orders 1-4 {:.0e}",
        worst[0],
        largest(&worst[1..])
    );
    assert!(worst[0] < 2e-14 && largest(&worst) < 1e-11, "{worst:?}");
}

#[test]
fn close_footpoints_cost_as_many_digits_as_their_gap() {
    for_seeds(40, |rng| {
        let gap = [1e-3, proxcurve::MIN_FOOTPOINT_GAP][rng.usize(..2)];
        let mut curve = Curve::new(&random_values(rng, 3 * 6), 3).unwrap();
        curve.set_gamma(rng.f64()).unwrap();
        curve.set_footpoints(Some(&[0.0, 0.3, 0.3 + gap, 0.7, 1.0 - gap, 1.0])).unwrap();
        let t = random_values(rng, 20);
        let [error] = worst_errors(&curve, &t, &reference::values::<1>(&curve, &t));
        assert!(error < 2e-16 / gap, "{error:e} at a gap of {gap:e}");
    });
}

#[test]
fn next_to_gamma_one_high_orders_keep_their_weaker_bound() {
    let mut rng = Rng::with_seed(2);
    for degree in [2, 3, 5, 12, 30] {
        for gamma in [1.0 - 1e-6, 1.0f64.next_down()] {
            let mut curve = Curve::new(&random_values(&mut rng, 3 * (degree + 1)), 3).unwrap();
            curve.set_gamma(gamma).unwrap();
            let t = hard_parameters(&mut rng, degree);
            let (found, exact) = (evaluate(&curve, &t, 8), reference::values::<9>(&curve, &t));
            let low = errors::<9>(&curve, &found, &exact);
            assert!(largest(&low[..5]) < 1e-11, "degree {degree}: {low:?}");
            for (i, (found, exact)) in found.chunks(3).zip(exact.chunks(3)).enumerate() {
                assert_close(found, exact, 1e-12 * (2.0 * degree as f64).powi(i as i32 % 9));
            }
        }
    }
}

#[test]
fn multiplicity_and_refinement_keep_the_accuracy_of_their_hidden_degree() {
    for_seeds(60, |rng| {
        let count = rng.usize(3..=7);
        let mut curve = Curve::new(&random_values(rng, 3 * count), 3).unwrap();
        let most = 29 / (count as u32 - 2);
        if rng.bool() {
            curve.set_mu(rng.u32(2..=most)).unwrap();
        } else {
            curve.set_refinement(0.5 + 0.5 * rng.f64(), rng.u32(1..=(most - 1) / 2)).unwrap();
        }
        curve.set_gamma(GAMMAS[rng.usize(..5)]).unwrap();
        let t = hard_parameters(rng, curve.degree());
        let errors = worst_errors::<5>(&curve, &t, &reference::values::<5>(&curve, &t));
        assert!(errors[0] < 2e-14 && largest(&errors) < 1e-11, "{errors:?}");
    });
}

#[test]
fn every_kind_of_curve_follows_the_plain_formulas() {
    for_seeds(500, |rng| {
        let dimension = rng.usize(1..=3);
        let curve = random_curve(rng, dimension);
        let (start, end) = curve.domain();
        let mut t: Vec<f64> = (0..7).map(|_| start + (end - start) * rng.f64()).collect();
        // To the right of a knot; a sharp corner's own place is rounded.
        t.extend(if curve.gamma() > 0.0 { curve.breaks(usize::MAX).unwrap() } else { vec![] });
        t.retain(|&t| t < end || curve.base() != proxcurve::Base::Periodic);
        let exact = reference::values::<5>(&curve, &t);
        assert_close(&evaluate(&curve, &t[..1], 0), &exact[..dimension], 2e-14);
        let errors = worst_errors::<5>(&curve, &t, &exact);
        assert!(largest(&errors) < 1e-11, "{errors:?} on {}", curve.to_json().unwrap());
    });
}

#[test]
fn accuracy_does_not_depend_on_units_or_position() {
    for_seeds(100, |rng| {
        let original = random_curve(rng, 1);
        let t = even_parameters(&original, 9);
        let expected = evaluate(&original, &t, 0);
        for (scale, shift) in [(1e-200, 0.0), (1e199, 0.0), (1.0, 1e9)] {
            let mut curve = original.clone();
            curve.transform(&[scale, shift]).unwrap();
            let back: Vec<f64> =
                evaluate(&curve, &t, 0).iter().map(|x| (x - shift) / scale).collect();
            assert_close(&back, &expected, 4e-14 + 8.0 * f64::EPSILON * shift);
        }
    });
}

#[test]
fn a_derivative_that_overflows_is_an_error() {
    let mut curve = Curve::new(&[0.0, 1.0, 0.0], 1).unwrap();
    curve.set_gamma(1e-300).unwrap();
    assert_close(&evaluate(&curve, &[0.5], 1), &[1.0, 0.0], 1e-15);
    assert_eq!(curve.evaluate(0.5, 8, &mut [0.0; 9]).unwrap_err().kind(), ErrorKind::Degenerate);
    assert_eq!(curve.basis(&[0.5], 8, &mut [0.0; 27]).unwrap_err().kind(), ErrorKind::Degenerate);
}

#[test]
fn points_that_other_libraries_got_wrong() {
    for case in cases("point") {
        let curve = case_curve(&case["curve"]).unwrap();
        let found = evaluate(&curve, &numbers(&case["t"]), 0);
        assert_close(&found, &numbers(&case["expect"]), 2e-14 * size(&curve));
    }
}

/// Kernels change with the degree, so none may be left out: the Bézier curve of t² is known at each.
#[test]
fn every_degree_up_to_the_limit_gives_the_parabola() {
    let t = [0.0, 0.013, 0.37, 0.5, 0.9, 1.0];
    let expected: Vec<f64> = t.iter().flat_map(|t| [t * t, 2.0 * t]).collect();
    for n in 2..=proxcurve::MAX_BEZIER_DEGREE {
        let points: Vec<f64> = (0..=n).map(|i| (i * i - i) as f64 / (n * n - n) as f64).collect();
        let curve = Curve::new(&points, 1).unwrap();
        assert_close(&evaluate(&curve, &t, 1), &expected, 2e-15 * n as f64);
        assert_close(&evaluate_singly(&curve, &[0.37], 0), &[0.37 * 0.37], 2e-14);
    }
}
