//! The surface between and beyond the data: no folds, spikes or flying edges.

use fastrand::Rng;
use proxcurve::Surface;

use super::shapes::*;
use crate::common::random_values;

/// The furthest that the surface lies outside the box round the data, along an axis.
fn reach(surface: &Surface, data: &[f64]) -> f64 {
    let all = points(surface, &grid(61, 61));
    largest([0, 1, 2].into_iter().flat_map(|k| {
        let top = move |values: &[f64], sign: f64| {
            values.chunks(3).map(|point| sign * point[k]).fold(f64::MIN, f64::max)
        };
        [-1.0, 1.0].map(|sign| top(&all, sign) - top(data, sign))
    }))
}

/// Whether the normal turns by less than a right angle from each place of a fine grid to the next.
fn is_unfolded(surface: &Surface) -> bool {
    const SIDE: usize = 151;
    let normals = sampled(&grid(SIDE, SIDE), |u, v| surface.frame(u, v).unwrap().normal);
    let agree = |a: usize, b: usize| {
        (0..3).map(|k| normals[3 * a + k] * normals[3 * b + k]).sum::<f64>() > 0.0
    };
    (1..SIDE * SIDE).all(|k| (k % SIDE == 0 || agree(k, k - 1)) && (k < SIDE || agree(k, k - SIDE)))
}

/// A boat's side by waterlines, whose bottom rises aft and is nearly level where the data ends.
#[test]
fn a_steep_rim_runs_out_fairly_over_a_hole_at_the_edge() {
    let uv = grid(14, 40);
    for rise in [0.2, 0.45] {
        let depth = |u: f64, v: f64| u - rise * (1.0 - 2.2 * v).max(0.0) - 0.01;
        let mut data = sampled(&uv, |u, v| {
            [5.0 * v, 0.7 * (1.0 - (-20.0 * depth(u, v)).exp()) * (1.0 - 0.8 * v.powi(4)), u]
        });
        let weights = punch(&mut data, &uv, |u, v| depth(u, v) < 0.0);
        let fit = fit(&data, |o| {
            (o.row_length, o.weights) = (Some(40), Some(&weights[..]));
            (o.tolerance, o.degree) = (Some(5e-4), [Some(3); 2]);
        });
        let reach = reach(&fit.surface, &data);
        assert!(reach < 0.25 && is_unfolded(&fit.surface), "{rise}: {reach}");
    }
}

/// A fit by tolerance to a grid that jumps by `height` along a line across it.
fn cliff(rows: usize, columns: usize, height: f64, slant: f64) -> Surface {
    let data = sampled(&grid(rows, columns), |u, v| {
        [3.0 * v, height * f64::from(u + slant * v > 0.65), u]
    });
    let fit = fit(&data, |o| {
        (o.row_length, o.tolerance, o.degree) = (Some(columns), Some(1e-3), [Some(3); 2])
    });
    assert!(largest(errors(&fit, &data)) <= 1e-3);
    fit.surface
}

#[test]
fn a_cliff_across_a_grid_is_met_without_folds() {
    for height in [0.6, 1.5] {
        assert!(is_unfolded(&cliff(8, 20, height, 0.3)), "{height}");
    }
}

#[test]
fn a_grid_gets_no_more_control_points_than_lines() {
    let uv = grid(7, 20);
    let data = sampled(&uv, |u, v| [u, 3.0 * v, f64::from(u + v > 0.9) * 0.3]);
    for parameters in [None, Some(&uv[..])] {
        let fit = fit(&data, |o| (o.row_length, o.parameters) = (Some(20), parameters));
        let [rows, columns] = fit.surface.point_count();
        assert!(rows <= 7 && columns <= 20, "{rows} x {columns}");
    }
}

#[test]
fn a_tolerance_below_the_noise_of_a_scan_is_met_fairly_or_refused() {
    for count in [40, 150] {
        let rng = &mut Rng::with_seed(count as u64);
        let mut uv = random_values(rng, 2 * count);
        // A twin, which only a steep slope meets together with the first point.
        uv.extend([uv[0] + 1e-4, uv[1]]);
        let mut data = noisy(sampled(&uv, hills), 0.01, rng);
        data[3 * count + 2] = data[2] + 0.02;
        let fit = fit(&data, |o| {
            (o.tolerance, o.degree, o.best_effort) = (Some(1e-3), [Some(3); 2], true)
        });
        assert_eq!(fit.report.converged, largest(errors(&fit, &data)) <= 1e-3);
        // Among few points, the shape itself is not known well.
        let (error, most) = (height_error(&fit.surface), if count < 100 { 0.2 } else { 0.06 });
        assert!(error < most && is_unfolded(&fit.surface), "{count}: {error}");
    }
}

#[test]
fn few_clean_points_are_met_closely_and_the_edges_stay_near() {
    for count in [40, 150] {
        let data = sampled(&random_values(&mut Rng::with_seed(9), 2 * count), hills);
        let fit = fit(&data, |o| (o.tolerance, o.degree) = (Some(1e-5), [Some(3); 2]));
        let reach = reach(&fit.surface, &data);
        assert!(reach < 0.2, "{count}: {reach}");
    }
}

#[test]
fn a_cliff_that_stalls_the_optimiser_is_still_met() {
    for (rows, columns, height, slant) in [(10, 19, 0.58, 0.64), (8, 16, 0.83, 0.51)] {
        assert!(is_unfolded(&cliff(rows, columns, height, slant)));
    }
}
