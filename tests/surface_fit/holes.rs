//! Holes, collapsed rows, repeats and uneven weights.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::shapes::*;
use crate::common::{assert_close, distance, random_values};

#[test]
fn the_coordinates_and_parameters_of_a_hole_are_not_read() {
    let mut uv = grid(14, 14);
    let mut data = sampled(&uv, hills);
    let weights = punch(&mut data, &uv, |u, v| (u - 0.5).hypot(v - 0.4) < 0.2);
    let net = |data: &[f64], uv: &[f64]| {
        let fit = fit(data, |o| {
            (o.point_count, o.weights, o.parameters) = ([Some(6); 2], Some(&weights[..]), Some(uv))
        });
        assert!(fit.parameters.iter().all(|t| (0.0..=1.0).contains(t)));
        fit.surface.points().to_vec()
    };
    let expected = net(&data, &uv);
    data.iter_mut().filter(|x| x.is_nan()).for_each(|x| *x = 1e300);
    uv.chunks_mut(2)
        .zip(&weights)
        .filter(|(_, weight)| **weight == 0.0)
        .for_each(|(uv, _)| uv.fill(f64::NAN));
    assert_eq!(net(&data, &uv), expected);
}

#[test]
fn an_inner_hole_is_bridged_along_the_shape() {
    let rng = &mut Rng::with_seed(1);
    for (uv, row_length) in [(grid(30, 20), Some(20)), (random_values(rng, 1600), None)] {
        let mut data = noisy(sampled(&uv, hills), 2e-4, rng);
        let weights = punch(&mut data, &uv, |u, v| (2.0 * u - 0.8).hypot(v - 0.5) < 0.25);
        for method in METHODS {
            let fit = fit(&data, |o| {
                (o.row_length, o.weights, o.method) = (row_length, Some(&weights[..]), method);
                (o.point_count, o.degree) = ([Some(16), Some(10)], [Some(3); 2]);
            });
            let error = height_error(&fit.surface);
            assert!(error < 5e-3 && faces_up(&fit.surface), "{method:?}: {error}");
        }
    }
}

/// A flat deck with a missing corner, beside a step that no small net can follow.
#[test]
fn a_rough_rim_sends_no_wave_over_a_hole() {
    let uv = grid(16, 32);
    let mut data =
        sampled(&uv, |u, v| [u, 3.0 * v, 0.4 * (8.0 * (u + 0.2 * v - 0.25)).clamp(0.0, 1.0)]);
    let weights = punch(&mut data, &uv, |u, v| u > 0.55 && v < 0.5);
    let nets = [
        ([Some(7), Some(8)], None, None),
        ([Some(12), Some(16)], Some(3), None),
        ([None; 2], Some(3), Some(1e-3)),
    ];
    for method in METHODS {
        for (point_count, degree, tolerance) in nets {
            let fit = fit(&data, |o| {
                (o.row_length, o.weights, o.method) = (Some(32), Some(&weights[..]), method);
                (o.point_count, o.degree, o.tolerance) = (point_count, [degree; 2], tolerance);
            });
            let over = points(&fit.surface, &grid(41, 41));
            let deck = over.chunks(3).filter(|p| p[0] > 0.55 && p[1] < 1.5);
            let wave = largest(deck.map(|p| (p[2] - 0.4).abs()));
            assert!(wave < 0.005 + fit.report.max_error, "{method:?} {point_count:?}: {wave}");
            assert!(
                over.chunks(3).all(|p| (-0.1..1.1).contains(&p[0]) && (-0.1..3.1).contains(&p[1]))
            );
        }
    }
}

#[test]
fn whole_lines_of_a_grid_may_be_missing() {
    let uv = grid(21, 21);
    let plane = |u: f64, v: f64| [u, v, 0.3 * u - 0.2 * v];
    let mut data = sampled(&uv, plane);
    let weights = punch(&mut data, &uv, |u, v| u == 0.0 || (0.39..0.61).contains(&v));
    let fit = fit(&data, |o| {
        (o.row_length, o.weights, o.point_count) = (Some(21), Some(&weights[..]), [Some(6); 2])
    });
    assert_close(&points(&fit.surface, &fit.parameters), &sampled(&uv, plane), 0.01);
}

#[test]
fn collapsed_rows_become_poles() {
    let sphere = |u: f64, v: f64| {
        [(PI * u).sin() * (TAU * v).cos(), (PI * u).sin() * (TAU * v).sin(), (PI * u).cos()]
    };
    let data = sampled(&grid(15, 24), sphere);
    for method in METHODS {
        let fit =
            fit(&data, |o| (o.row_length, o.tolerance, o.method) = (Some(24), Some(1e-3), method));
        let (net, columns) = (fit.surface.points(), fit.surface.point_count()[1]);
        for (row, z) in [(&net[..3 * columns], 1.0), (&net[net.len() - 3 * columns..], -1.0)] {
            assert!(row.chunks(3).all(|point| point == &row[..3]));
            assert_close(&row[..3], &[0.0, 0.0, z], 1e-14);
        }
        let off = largest(
            points(&fit.surface, &grid(41, 41))
                .chunks(3)
                .map(|p| (distance(p, &[0.0; 3]) - 1.0).abs()),
        );
        assert!(off < 3e-3, "{method:?}: {off}");
    }
}

#[test]
fn repeated_rows_and_points_do_no_harm() {
    let data = sampled(&grid(30, 12), |u, v| hills((u * 14.99).floor() / 14.0, v));
    for (row_length, degree) in [(Some(12), Some(3)), (Some(12), None), (None, Some(3))] {
        let fit = fit(&data, |o| {
            (o.row_length, o.degree, o.tolerance) = (row_length, [degree; 2], Some(1e-3))
        });
        assert!(height_error(&fit.surface) < 5e-3);
    }
}

#[test]
fn a_heavy_weight_pins_its_point_and_spoils_nothing() {
    let (data, mut weights) = (sampled(&grid(14, 14), hills), vec![1.0; 196]);
    let errors_with = |weights: &[f64]| {
        errors(
            &fit(&data, |o| {
                (o.row_length, o.point_count, o.weights) = (Some(14), [Some(5); 2], Some(weights))
            }),
            &data,
        )
    };
    let even = errors_with(&weights);
    assert_close(&errors_with(&[1e300; 196]), &even, 1e-12);
    weights[75] = 1e9;
    let pinned = errors_with(&weights);
    assert!(pinned[75] < 1e-8 && largest(pinned) < 3.0 * largest(even));
}
