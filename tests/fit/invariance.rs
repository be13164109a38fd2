//! A fit depends on the shape, and not on its units, its position or its direction.

use fastrand::Rng;
use proxcurve::{FitMethod, FitOptions};

use super::judge::{fit, options};
use super::shapes::{Points, airfoil, even, letter_d, stroke, trefoil, wave};
use crate::common::{assert_close, evaluate};

fn examples() -> Vec<(Points, FitOptions<'static>)> {
    vec![
        (airfoil(61, 0.04, 0.12), options!(point_count: 9)),
        (wave(50), options!(point_count: 7, method: FitMethod::Alternating)),
        (wave(50), options!(point_count: 9, degree: 3, method: FitMethod::Linear)),
        (wave(50), Default::default()),
        (stroke(&mut Rng::with_seed(4)), options!(tolerance: 3.0)),
        (trefoil(50), options!(closed: true, point_count: 9)),
        (letter_d().0, options!(closed: true, corner_angle: 0.5, tolerance: 2e-3)),
    ]
}

#[test]
fn units_and_position_do_not_matter() {
    for (data, options) in examples() {
        let original = fit(&data, &options);
        // An offset of 1e9 rounds the data itself to 1e-7.
        for (scale, offset, accuracy) in [(1e-6, 0.0, 1e-5), (1e6, 0.0, 1e-5), (1.0, 1e9, 1e-3)] {
            let mut options = options;
            options.tolerance = options.tolerance.map(|tolerance| tolerance * scale);
            let moved = fit(&data.mapped(|x| x * scale + offset), &options);
            let back: Vec<f64> =
                moved.curve.points().iter().map(|x| (x - offset) / scale).collect();
            assert_close(&back, original.curve.points(), accuracy * data.size());
            assert_close(
                &[moved.report.rms_error / scale / original.report.rms_error],
                &[1.0],
                1e-2,
            );
        }
    }
}

#[test]
fn a_long_search_ends_on_the_same_curve_in_any_units() {
    let data = trefoil(150).noisy(2e-3, &mut Rng::with_seed(2));
    let [first, others @ ..] =
        [(1.0, 0.0), (25.4, 0.0), (1e3, 0.0), (1.0, 100.0)].map(|(scale, offset)| {
            let options = options!(degree: 3, tolerance: 2.5e-3 * scale);
            let curve = fit(&data.mapped(|x| x * scale + offset), &options).curve;
            curve.points().iter().map(|x| (x - offset) / scale).collect::<Vec<f64>>()
        });
    others.iter().for_each(|other| assert_close(other, &first, 1e-12));
}

#[test]
fn reversed_data_gives_the_reversed_curve() {
    let t = even(41);
    let backwards: Vec<f64> = t.iter().map(|t| 1.0 - t).collect();
    for (mut data, options) in examples() {
        if options.closed {
            // Then both directions start on the same point.
            data = data.picked((0..data.len()).chain([0]));
        }
        let (forth, back) = (fit(&data, &options), fit(&data.reversed(), &options));
        let points = evaluate(&back.curve, &backwards, 0);
        assert_close(&points, &evaluate(&forth.curve, &t, 0), 1e-9 * data.size());
        let parameters: Vec<f64> = back.parameters.iter().rev().map(|t| 1.0 - t).collect();
        assert_close(&parameters, &forth.parameters, 1e-9);
    }
}
