//! What a grid is read to be: ruled, probed back and forth, a height field, closed or creased.

use std::f64::consts::TAU;

use proxcurve::{Base, FitMethod, Surface};

use super::shapes::*;
use crate::common::{assert_close, distance};

/// The step in each derivative along v, from the end of the domain to its start.
fn seam_jumps(surface: &Surface) -> [f64; 3] {
    let jet = |v: f64| {
        let mut values = [0.0; 18];
        surface.evaluate_many(&[0.3, v], 2, &mut values).unwrap();
        values
    };
    let (start, end) = (jet(1e-9), jet(1.0 - 1e-9));
    [0, 2, 5].map(|k| distance(&start[3 * k..][..3], &end[3 * k..][..3]))
}

#[test]
fn a_ruled_wing_stays_ruled_between_its_sections() {
    let wing = |u: f64, v: f64| {
        let (sine, cosine) = (5.8 * (v - 0.5)).sin_cos();
        [(1.0 - 0.5 * u) * cosine + 0.4 * u, 0.1 * (1.0 - 0.5 * u) * sine, 3.0 * u]
    };
    let data = sampled(&grid(3, 61), |u, v| wing(u * u, v));
    for degree in [None, Some(3)] {
        let fit = fit(&data, |o| {
            (o.row_length, o.tolerance, o.degree) = (Some(61), Some(1e-4), [degree; 2])
        });
        let truth = sampled(&grid(17, 83), wing);
        assert!(largest(distances(&fit.surface, &truth)) < 2e-4, "{degree:?}");
    }
}

#[test]
fn rows_that_run_back_and_forth_give_the_same_surface() {
    let straight = sampled(&grid(15, 12), hills);
    let mut probed = straight.as_chunks::<3>().0.to_vec();
    probed.chunks_mut(12).skip(1).step_by(2).for_each(<[_]>::reverse);
    let [plain, turned] = [&straight[..], probed.as_flattened()]
        .map(|data| fit(data, |o| (o.row_length, o.tolerance) = (Some(12), Some(1e-3))));
    assert!(turned.report.reordered && !plain.report.reordered);
    assert_close(turned.surface.points(), plain.surface.points(), 1e-6);
    assert!(largest(errors(&turned, probed.as_flattened())) <= 1e-3);
}

#[test]
fn a_shallow_height_field_keeps_its_plan_and_its_relief() {
    let bed = |u: f64, v: f64| [220.0 * u, 220.0 * v, 0.1 * (4.0 * u).sin() * (3.0 * v).cos()];
    let data = sampled(&grid(9, 9), bed);
    for tolerance in [None, Some(1e-3)] {
        let surface = fit(&data, |o| (o.row_length, o.tolerance) = (Some(9), tolerance)).surface;
        assert_close(&points(&surface, &grid(33, 33)), &sampled(&grid(33, 33), bed), 2e-3);
    }
}

#[test]
fn held_parameters_need_no_full_net() {
    let data = sampled(&grid(40, 30), |u, v| hills(u * (0.5 + 0.5 * u), v));
    for method in [FitMethod::Joint, FitMethod::Linear] {
        let fit = fit(&data, |o| {
            (o.row_length, o.tolerance, o.hold_parameters, o.method) =
                (Some(30), Some(1e-3), true, method)
        });
        assert!(fit.surface.points().len() / 3 <= 100, "{:?}", fit.surface.point_count());
    }
}

#[test]
fn a_grid_that_closes_is_periodic_whether_or_not_it_repeats_its_first_line() {
    let torus = |u: f64, v: f64| {
        let radius = 3.0 + (TAU * v).cos();
        [radius * (TAU * u).cos(), radius * (TAU * u).sin(), (TAU * v).sin()]
    };
    for (rows, columns) in [(25, 17), (24, 16)] {
        let scale = |count: usize| (count - 1) as f64 / (count / 2 * 2) as f64;
        let data = sampled(&grid(rows, columns), |u, v| torus(u * scale(rows), v * scale(columns)));
        let surface =
            fit(&data, |o| (o.row_length, o.tolerance) = (Some(columns), Some(2e-3))).surface;
        assert_eq!(surface.base(), [Base::Periodic; 2]);
        assert!(seam_jumps(&surface).iter().all(|&jump| jump < 1e-4));
        let all = points(&surface, &grid(60, 60));
        assert!(
            largest(all.chunks(3).map(|p| ((p[0].hypot(p[1]) - 3.0).hypot(p[2]) - 1.0).abs()))
                < 4e-3
        );

        let open = fit(&data, |o| (o.row_length, o.open) = (Some(columns), true)).surface;
        assert!(!open.base().contains(&Base::Periodic));
    }
}

#[test]
fn a_closed_grid_keeps_a_sharp_edge_and_takes_a_gamma() {
    let drop = |u: f64, v: f64| {
        let size = 1.0 + 0.3 * u * u;
        [size * (TAU * v / 2.0).sin(), 0.3 * size * (TAU * v).sin(), 2.0 * u]
    };
    let data = sampled(&grid(9, 41), drop);
    for gamma in [None, Some(0.6)] {
        let fit = fit(&data, |o| {
            (o.row_length, o.tolerance, o.gamma) = (Some(41), Some(1e-3), [gamma; 2])
        });
        assert!(
            fit.surface.base()[1] == Base::Periodic
                && gamma.is_none_or(|g| fit.surface.gamma() == [g; 2])
        );
        let [gap, kink, _] = seam_jumps(&fit.surface);
        assert!(gap < 1e-7 && kink > 1.0, "{gap} {kink}");
        assert!(largest(distances(&fit.surface, &sampled(&grid(20, 150), drop))) < 2e-3);
    }
}

#[test]
fn a_grid_ends_at_its_outline_and_keeps_its_hole() {
    let uv = grid(31, 31);
    let mut data = sampled(&uv, hills);
    let weights = punch(&mut data, &uv, |u, v| u + v > 1.5 || (u - 0.35).hypot(v - 0.35) < 0.2);
    let ask = |untrimmed| {
        fit(&data, |o| {
            (o.row_length, o.weights, o.tolerance) = (Some(31), Some(&weights[..]), Some(1e-3));
            o.untrimmed = untrimmed;
        })
    };
    let (face, whole) = (ask(false), ask(true));
    assert!(face.surface.trim().len() == 2 && whole.surface.trim().is_empty());
    assert!(face.report.max_excursion < 0.08 && whole.report.max_excursion > 0.3);
    let kept: Vec<f64> = data.iter().copied().filter(|x| !x.is_nan()).collect();
    assert!(largest(distances(&face.surface, &kept)) <= 1e-3);
}
