//! What the fit reaches by count, by tolerance and by default.

use fastrand::Rng;
use proxcurve::{Base, FitMethod, Surface};

use super::shapes::*;
use crate::common::{assert_close, for_seeds, random_values};

#[test]
fn every_method_finds_the_net_that_made_a_grid() {
    for_seeds(3, |rng| {
        let patch = random_patch(rng, 4, 5);
        let data = points(&patch, &grid(12, 15));
        for method in METHODS {
            let fit = fit(&data, |o| {
                (o.row_length, o.point_count, o.method) = (Some(15), [Some(4), Some(5)], method)
            });
            assert_close(fit.surface.points(), patch.points(), 1e-8);
            assert!(fit.report.converged);
        }
    });
}

#[test]
fn both_gammas_are_found() {
    let mut patch = random_patch(&mut Rng::with_seed(1), 5, 6);
    patch.set_gamma(0.35, 0.8).unwrap();
    let uv = grid(18, 18);
    let data = points(&patch, &uv);
    for (method, hold) in
        [(FitMethod::Joint, false), (FitMethod::Joint, true), (FitMethod::Alternating, true)]
    {
        let fit = fit(&data, |o| {
            (o.point_count, o.parameters) = ([Some(5), Some(6)], Some(&uv[..]));
            (o.method, o.hold_parameters) = (method, hold);
        });
        assert_close(&fit.surface.gamma(), &[0.35, 0.8], 1e-5);
        assert!(!hold || fit.parameters == uv);
    }
    let fit = fit(&data, |o| {
        (o.point_count, o.row_length, o.gamma) = ([Some(5), Some(6)], Some(18), [None, Some(0.5)])
    });
    assert!(fit.surface.gamma()[0] < 0.7 && fit.surface.gamma()[1] == 0.5);
}

#[test]
fn the_joint_method_finds_unknown_parameters() {
    let rng = &mut Rng::with_seed(2);
    let (patch, mut uv) = (random_patch(rng, 4, 4), grid(14, 14));
    uv.iter_mut().for_each(|t| *t += 0.08 * *t * (1.0 - *t) * rng.f64());
    let data = points(&patch, &uv);
    let [joint, alternating, linear] = METHODS.map(|method| {
        fit(&data, |o| (o.row_length, o.point_count, o.method) = (Some(14), [Some(4); 2], method))
            .report
            .rms_error
    });
    assert!(joint < 1e-8 && alternating < 0.2 * linear, "{joint} {alternating} {linear}");
}

#[test]
fn the_linear_method_is_plain_weighted_least_squares() {
    let rng = &mut Rng::with_seed(3);
    let (uv, weights) = (grid(15, 15), random_values(rng, 225));
    let data = noisy(sampled(&uv, hills), 0.02, rng);
    for degree in [[None, None], [Some(2), Some(3)], [Some(1), None]] {
        let fit = fit(&data, |o| {
            (o.point_count, o.degree, o.method) = ([Some(7), Some(6)], degree, FitMethod::Linear);
            (o.parameters, o.weights) = (Some(&uv[..]), Some(&weights[..]));
        });
        assert!(fit.parameters == uv && fit.surface.gamma() == [1.0; 2]);
        // The residual is orthogonal to every blending function.
        let fitted = points(&fit.surface, &uv);
        for column in super::report::collocation(&fit.surface, &uv).column_iter() {
            let product: f64 = (0..225)
                .map(|j| weights[j] * column[j] * (fitted[3 * j + 2] - data[3 * j + 2]))
                .sum();
            assert!(product.abs() < 1e-12, "{product}");
        }
    }
}

#[test]
fn a_tolerance_is_met_by_every_method_on_every_base() {
    let data = sampled(&grid(24, 16), hills);
    for method in METHODS {
        for degree in [[None, None], [Some(3), Some(3)], [Some(2), None]] {
            let fit = fit(&data, |o| {
                (o.row_length, o.tolerance, o.method, o.degree) =
                    (Some(16), Some(1e-3), method, degree)
            });
            assert!(largest(errors(&fit, &data)) <= 1e-3 && fit.report.converged);
            assert!(fit.surface.points().len() / 3 <= 130, "{:?}", fit.surface.point_count());
            assert!(height_error(&fit.surface) < 2e-3);
            assert_eq!(
                fit.surface.base().map(|base| base == Base::Bezier),
                degree.map(|degree| degree.is_none())
            );
        }
    }
}

#[test]
fn a_tolerance_below_the_noise_interpolates_without_spikes() {
    let data = noisy(sampled(&grid(12, 10), hills), 0.01, &mut Rng::with_seed(4));
    for method in METHODS {
        let fit =
            fit(&data, |o| (o.row_length, o.tolerance, o.method) = (Some(10), Some(1e-7), method));
        assert!(height_error(&fit.surface) < 0.03 && faces_up(&fit.surface), "{method:?}");
    }
}

#[test]
fn waves_of_four_lines_each_are_met_with_or_without_a_hole() {
    let uv = grid(14, 14);
    for radius in [0.0, 0.3] {
        let mut data = sampled(&uv, |u, v| [u, v, 0.09 * (21.0 * u).sin() * (21.0 * v).sin()]);
        let weights = punch(&mut data, &uv, |u, v| u.hypot(v - 0.5) < radius);
        let fit = fit(&data, |o| {
            (o.row_length, o.weights) = (Some(14), Some(&weights[..]));
            (o.tolerance, o.degree) = (Some(1e-3), [Some(3); 2]);
        });
        assert!(largest(errors(&fit, &data)) <= 1e-3);
    }
}

#[test]
fn a_net_grows_only_along_the_direction_that_bends() {
    let data = sampled(&grid(60, 12), |u, v| [u, v, 0.05 * (20.0 * u).sin()]);
    let fit = fit(&data, |o| {
        (o.row_length, o.tolerance, o.hold_parameters) = (Some(12), Some(1e-4), true)
    });
    assert_eq!(fit.surface.base(), [Base::Bspline; 2]);
    assert!(fit.surface.point_count()[1] == 2, "{:?}", fit.surface.point_count());
}

#[test]
fn one_count_may_be_given_and_the_other_picked() {
    let data = sampled(&grid(24, 16), hills);
    let fit = fit(&data, |o| (o.row_length, o.point_count) = (Some(16), [None, Some(9)]));
    assert!(fit.surface.point_count()[1] == 9 && fit.report.max_error < 2.3e-3);
}

#[test]
fn by_default_a_scan_is_fitted_down_to_its_noise() {
    let rng = &mut Rng::with_seed(5);
    let clean = sampled(&random_values(rng, 2 * 1500), hills);
    assert!(fit(&clean, |_| ()).report.max_error < 2.3e-3);
    let fit = fit(&noisy(clean, 0.02, rng), |_| ());
    assert!(fit.report.converged && fit.surface.points().len() / 3 <= 100);
    assert!(height_error(&fit.surface) < 0.025 && faces_up(&fit.surface));
}

#[test]
fn scattered_points_are_placed_on_their_least_rectangle() {
    let uv = grid(12, 9);
    let (a, b) = ([0.8, 0.36, 0.48], [0.0, 0.8, -0.6]);
    let data = sampled(&uv, |u, v| [0, 1, 2].map(|k| 3.0 * u * a[k] + v * b[k]));
    let fit = fit(&data, |_| ());
    assert!(fit.surface.point_count() == [2, 2] && fit.report.max_error < 1e-10);
    let folded = |uv: &[f64]| uv.iter().map(|t| (t - 0.5).abs()).collect::<Vec<_>>();
    assert_close(&folded(&fit.parameters), &folded(&uv), 1e-9);
}

#[test]
fn a_short_arch_is_not_seen_from_its_end() {
    let arch = |u: f64, v: f64| [(2.4 * u - 1.2).sin(), 0.3 * v, (2.4 * u - 1.2).cos()];
    let fit = fit(&sampled(&random_values(&mut Rng::with_seed(6), 800), arch), |o| {
        o.tolerance = Some(1e-3)
    });
    let radii = face_points(&fit.surface, 21);
    let within = radii.chunks(3).filter(|p| p[0].abs() < 0.92);
    assert!(largest(within.map(|p| (p[0].hypot(p[2]) - 1.0).abs())) < 5e-3);
}

#[test]
fn steep_waves_are_seen_from_where_they_do_not_overlap_however_they_are_turned() {
    for (sine, cosine) in [0.0, 0.7].map(f64::sin_cos) {
        let waves = |u: f64, v: f64| {
            let (x, y, z) = (3.0 * u, 2.0 * v, 2.0 * v * (6.0 * u).sin());
            [cosine * x + sine * z, y, cosine * z - sine * x]
        };
        let data = sampled(&random_values(&mut Rng::with_seed(6), 2000), waves);
        let report = fit(&data, |_| {}).report;
        assert!(report.max_error < 0.01, "{report:?}");
    }
}

#[test]
fn smoothing_flattens_by_degrees_down_to_a_plane() {
    let data = sampled(&grid(16, 16), hills);
    let fits = [0.0, 1e-3, 0.1, 1e12].map(|smoothing| {
        fit(&data, |o| {
            (o.row_length, o.point_count, o.degree, o.smoothing) =
                (Some(16), [Some(8); 2], [Some(3); 2], smoothing)
        })
    });
    assert!(fits.windows(2).all(|pair| pair[0].report.rms_error < pair[1].report.rms_error));
    let normal = |u, v| fits[3].surface.frame(u, v).unwrap().normal;
    assert_close(&normal(0.1, 0.2), &normal(0.7, 0.9), 1e-3);
}

#[test]
fn units_and_position_do_not_matter() {
    let rng = &mut Rng::with_seed(7);
    let scattered = noisy(sampled(&random_values(rng, 500), hills), 1e-3, rng);
    for (data, row_length) in [(sampled(&grid(14, 12), hills), Some(12)), (scattered, None)] {
        let fit_at = |scale: f64, offset: f64| {
            let moved: Vec<f64> = data.iter().map(|x| x * scale + offset).collect();
            let fit = fit(&moved, |o| {
                (o.row_length, o.tolerance, o.degree) =
                    (row_length, Some(5e-3 * scale), [Some(3); 2])
            });
            fit.surface.points().iter().map(|x| (x - offset) / scale).collect::<Vec<_>>()
        };
        let plain = fit_at(1.0, 0.0);
        for (scale, offset, slack) in
            [(1e-6, 0.0, 1e-6), (1e150, 0.0, 1e-6), (1e-150, 0.0, 1e-6), (10.0, 1e9, 1e-3)]
        {
            assert_close(&fit_at(scale, offset), &plain, slack);
        }
    }
}

#[test]
fn large_data_is_fitted_as_well_as_its_thin_sets() {
    let rng = &mut Rng::with_seed(8);
    let data = noisy(sampled(&random_values(rng, 2 * 30_000), hills), 1e-3, rng);
    let by_count = fit(&data, |o| (o.point_count, o.degree) = ([Some(12), Some(8)], [Some(3); 2]));
    assert!(height_error(&by_count.surface) < 5e-4);
    let by_tolerance = fit(&data, |o| (o.tolerance, o.degree) = (Some(2e-3), [Some(3); 2]));
    assert!(largest(errors(&by_tolerance, &data)) <= 2e-3);
}

#[test]
fn the_smallest_inputs_are_met_exactly() {
    let triangle = [0.0, 0.0, 0.0, 1.0, 0.0, 0.5, 0.0, 2.0, 1.0];
    assert!(fit(&triangle, |_| ()).report.max_error < 1e-9);
    for (rows, columns) in [(2, 2), (2, 7), (3, 3), (4, 5)] {
        let data = sampled(&grid(rows, columns), hills);
        for method in METHODS {
            let by_count = options(|o| {
                (o.row_length, o.point_count, o.method) =
                    (Some(columns), [Some(rows), Some(columns)], method)
            });
            assert!(Surface::fit(&data, &by_count).unwrap().report.max_error < 1e-8);
            fit(&data, |o| {
                (o.row_length, o.tolerance, o.method) = (Some(columns), Some(1e-8), method)
            });
        }
    }
}

#[test]
fn few_uneven_points_of_a_steep_net_are_met_exactly() {
    let lines = [0.0, 0.2, 0.7, 1.0];
    let uv: Vec<f64> = lines.iter().flat_map(|&u| lines.map(|v| [u, v])).flatten().collect();
    let data = sampled(&uv, |u, v| [2.0 * u, 2.0 * v, 8.0 * v * (1.0 - v)]);
    let fit = fit(&data, |o| (o.row_length, o.point_count) = (Some(4), [Some(2), Some(3)]));
    assert!(fit.report.max_error < 1e-9, "{:?}", fit.report);
}
