//! Meshes and clouds, judged both ways against the shapes that made them.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;
use proxcurve::ErrorKind::{Cancelled, Degenerate, Tolerance};
use proxcurve::{Base, ProgressCallback, Surface, SurfaceFit};

use super::refusals::refused;
use super::shapes::*;
use crate::common::random_values;

const TOLERANCE: f64 = 2e-3;

/// A shape of revolution: its radius and height at u, and the distance of any radius and height from it.
struct Lathe {
    profile: fn(f64) -> [f64; 2],
    off: fn(f64, f64) -> f64,
}

const VASE: Lathe = Lathe {
    profile: |u| [0.5 + 0.1 * (5.0 * u).sin(), 2.0 * u],
    off: |r, z| r - 0.5 - 0.1 * (2.5 * z).sin(),
};
const BALL: Lathe =
    Lathe { profile: |u| [(PI * u).sin(), (PI * u).cos()], off: |r, z| r.hypot(z) - 1.0 };
const DOME: Lathe = Lathe { profile: |u| (BALL.profile)(0.65 * u), ..BALL };
const FINGER: Lathe = Lathe {
    profile: |u| {
        [
            0.4 * (6.0 * u).min(PI / 2.0).sin(),
            0.4 * (6.0 * u).cos().max(0.0) * f64::from(u < 0.5)
                + 0.4 * (PI / 2.0 - 6.0 * u).min(0.0),
        ]
    },
    off: |r, z| r.hypot(z.max(0.0)) - 0.4,
};

impl Lathe {
    fn at(&self, u: f64, v: f64) -> [f64; 3] {
        let [radius, height] = (self.profile)(u);
        [radius * (TAU * v).cos(), radius * (TAU * v).sin(), height]
    }

    fn cloud(&self, count: usize, rng: &mut Rng) -> Vec<f64> {
        let mut uv = random_values(rng, 6 * count).as_chunks::<2>().0.to_vec();
        uv.retain(|&[u, _]| rng.f64() < (self.profile)(u)[0]);
        noisy(sampled(uv[..count].as_flattened(), |u, v| self.at(u, v)), TOLERANCE / 5.0, rng)
    }

    /// The face is on the shape, and covers it but for a `rim` at each end of u.
    #[track_caller]
    fn check(&self, fit: &SurfaceFit, rim: f64) {
        let face = face_points(&fit.surface, 80);
        let off = largest(face.chunks(3).map(|p| (self.off)(p[0].hypot(p[1]), p[2]).abs()));
        let truth = sampled(&grid(20, 23), |u, v| self.at(rim + (1.0 - 2.0 * rim) * u, v));
        let gap = largest(distances(&fit.surface, &truth));
        let counts = fit.surface.point_count();
        assert!(
            off.max(gap) < 2.0 * TOLERANCE && counts[0] * counts[1] < 160,
            "{off} {gap} {counts:?}"
        );
    }
}

/// The two triangles of each cell of a grid whose middle `is_kept`.
fn triangles(rows: usize, columns: usize, is_kept: impl Fn(f64, f64) -> bool) -> Vec<u32> {
    let cells = (0..rows - 1).flat_map(|i| (0..columns - 1).map(move |j| (i, j)));
    let middle = |k: usize, count: usize| (k as f64 + 0.5) / (count - 1) as f64;
    cells
        .filter(|&(i, j)| is_kept(middle(i, rows), middle(j, columns)))
        .flat_map(|(i, j)| {
            [0, columns, columns + 1, 0, columns + 1, 1].map(|by| (i * columns + j + by) as u32)
        })
        .collect()
}

fn fit_mesh(points: &[f64], triangles: &[u32]) -> SurfaceFit {
    fit(points, |o| (o.triangles, o.tolerance) = (Some(triangles), Some(TOLERANCE)))
}

#[test]
fn a_mesh_is_fitted_as_the_disc_or_the_tube_that_it_is() {
    for (shape, is_tube) in
        [(VASE, Some(true)), (FINGER, Some(true)), (BALL, Some(true)), (DOME, None)]
    {
        let fit = fit_mesh(
            &sampled(&grid(50, 81), |u, v| shape.at(u, v)),
            &triangles(50, 81, |_, _| true),
        );
        assert!(is_tube.is_none_or(|_| fit.surface.base()[1] == Base::Periodic));
        assert!(fit.report.share_within == 1.0 && fit.report.max_excursion < 1.5 * TOLERANCE);
        shape.check(&fit, 0.002);
    }
}

#[test]
fn a_cloud_of_the_same_shapes_is_too() {
    for shape in [VASE, FINGER, BALL, DOME] {
        let cloud = shape.cloud(4000, &mut Rng::with_seed(1));
        shape.check(&fit(&cloud, |o| o.tolerance = Some(TOLERANCE)), 0.04);
    }
}

#[test]
fn a_dirty_mesh_gives_the_clean_shape() {
    let (rng, points) = (&mut Rng::with_seed(2), sampled(&grid(50, 81), |u, v| VASE.at(u, v)));
    let mut soup: Vec<[f64; 3]> = Vec::new();
    for corners in
        triangles(50, 81, |u, v| (u - 0.51).abs() > 0.01 || (v - 0.32).abs() > 0.01).chunks(3)
    {
        let mut own = [0, 1, 2].map(|k| points.as_chunks::<3>().0[corners[k] as usize]);
        if rng.u8(..10) == 0 {
            own.reverse();
        }
        // Each triangle has its own vertices. Some come twice, and some with a sliver.
        soup.extend(own.map(|point| point.map(|x| x + 1e-7 * rng.f64())));
        match rng.u8(..100) {
            0 => soup.extend(own),
            1 => soup.extend([own[0], own[1], own[1]]),
            _ => {}
        }
    }
    let island = soup.len();
    soup.extend([[3.0, 0.0, 0.0], [3.1, 0.0, 0.0], [3.0, 0.1, 0.0]]);
    let fit = fit_mesh(soup.as_flattened(), &(0..soup.len() as u32).collect::<Vec<_>>());
    assert!(fit.outliers == [island, island + 1, island + 2] && fit.surface.trim().is_empty());
    VASE.check(&fit, 0.0);
}

#[test]
fn real_holes_stay_in_a_panel_and_in_a_tube() {
    let is_kept =
        |u: f64, v: f64| (u - 0.4).hypot(v - 0.5) > 0.15 && (u - 0.75).hypot(v - 0.2) > 0.1;
    let shapes: [&dyn Fn(f64, f64) -> [f64; 3]; 2] = [&hills, &|u, v| VASE.at(u, v)];
    for shape in shapes {
        let fit = fit_mesh(&sampled(&grid(60, 81), shape), &triangles(60, 81, is_kept));
        let middles = distances(&fit.surface, &sampled(&[0.4, 0.5, 0.75, 0.2, 0.1, 0.9], shape));
        assert!(
            middles[0] > 0.1 && middles[1] > 0.07 && middles[2] < 2.0 * TOLERANCE,
            "{middles:?}"
        );
        assert!(fit.surface.trim().len() == 3 && fit.report.max_excursion < 2.0 * TOLERANCE);
    }
}

#[test]
fn the_triangles_are_fitted_and_not_only_their_corners() {
    // A roof of four triangles, whose ridge no point of the data shows to be straight.
    let roof = |u: f64, v: f64| [u, v, 0.3 * (0.5 - (v - 0.5).abs())];
    let fit = fit_mesh(&sampled(&grid(2, 3), roof), &triangles(2, 3, |_, _| true));
    let face = face_points(&fit.surface, 60);
    assert!(largest(face.chunks(3).map(|p| (p[2] - roof(p[0], p[1])[2]).abs())) < 0.04);
    assert!(largest(distances(&fit.surface, &sampled(&grid(9, 3), roof))) < 2.0 * TOLERANCE);
}

#[test]
fn a_can_of_long_facets_stays_straight() {
    let profile =
        |u: f64| [[0.0, 0.0], [0.4, 0.0], [0.4, 2.0], [0.0, 2.0]][(3.0 * u).round() as usize];
    let can = Lathe { profile, off: |r, z| (r - 0.4).max(-z).max(z - 2.0) };
    let fit = fit_mesh(&sampled(&grid(4, 65), |u, v| can.at(u, v)), &triangles(4, 65, |_, _| true));
    let face = face_points(&fit.surface, 80);
    assert!(
        largest(face.chunks(3).map(|p| (can.off)(p[0].hypot(p[1]), p[2]).abs())) < 2.0 * TOLERANCE
    );
}

#[test]
fn a_twisted_blade_keeps_its_thin_edge() {
    let blade = |u: f64, v: f64| {
        let ((sine, cosine), (turn, along)) = ((TAU * v).sin_cos(), (0.6 * u).sin_cos());
        let [x, y] =
            [0.6 * cosine, 0.08 * sine * (1.0 + 0.6 * cosine)].map(|x| x * (1.0 - 0.4 * u));
        [x * along - y * turn, x * turn + y * along, 2.4 * u]
    };
    let fit = fit_mesh(&sampled(&grid(40, 201), blade), &triangles(40, 201, |_, _| true));
    assert!(fit.surface.points().len() / 3 < 100 && fit.report.max_excursion < 1.5 * TOLERANCE);
    assert!(largest(distances(&fit.surface, &sampled(&grid(31, 9), blade))) < 2.0 * TOLERANCE);
}

#[test]
fn other_topologies_are_refused_by_name() {
    let ring = Lathe { profile: |u| [2.0 + 0.6 * (TAU * u).cos(), 0.6 * (TAU * u).sin()], ..BALL };
    let (points, all) =
        (sampled(&grid(40, 81), |u, v| ring.at(u, v)), triangles(40, 81, |_, _| true));
    refused(&points, Degenerate, "1 handle", |o| o.triangles = Some(&all));
    refused(&points, Degenerate, "1 handle", |_| ());

    let halves = triangles(40, 81, |u, _| (u - 0.5).abs() > 0.2);
    refused(&sampled(&grid(40, 81), hills), Degenerate, "several pieces", |o| {
        o.triangles = Some(&halves)
    });

    // A ball with three long arms.
    let arms = sampled(&grid(81, 161), |u, v| {
        let way = BALL.at(u, v);
        let along = |k: f64| way[0] * (k * TAU / 3.0).cos() + way[1] * (k * TAU / 3.0).sin();
        let cosine = largest([0.0, 1.0, 2.0].map(along));
        way.map(|x| x / (1.0 - cosine * cosine).max(0.01).sqrt())
    });
    let all = triangles(81, 161, |_, _| true);
    refused(&arms, Degenerate, "branches", |o| o.triangles = Some(&all));
}

#[test]
fn outliers_are_left_out_only_where_that_is_allowed() {
    let mut cloud = VASE.cloud(4000, &mut Rng::with_seed(3));
    let spoilt = [17, 900, 2500];
    for (i, factor) in spoilt.into_iter().zip([1.03, 0.6, 4.0]) {
        cloud[3 * i..][..2].iter_mut().for_each(|x| *x *= factor);
    }
    let error = refused(&cloud, Tolerance, "outlier", |o| o.tolerance = Some(TOLERANCE));
    assert_eq!(error.index(), Some(2500));
    let allowed = fit(&cloud, |o| (o.tolerance, o.allow_outliers) = (Some(TOLERANCE), true));
    assert!(allowed.outliers == spoilt && fit(&cloud, |_| ()).outliers == spoilt);
    VASE.check(&allowed, 0.04);
}

#[test]
fn a_tolerance_within_the_noise_is_named_and_the_best_effort_is_smooth() {
    let rng = &mut Rng::with_seed(4);
    let cloud = noisy(sampled(&random_values(rng, 2 * 6000), hills), 0.005, rng);
    refused(&cloud, Tolerance, "noise is about", |o| o.tolerance = Some(1e-3));
    let fit = fit(&cloud, |o| (o.tolerance, o.best_effort) = (Some(1e-3), true));
    // That of an even distribution.
    let deviation = 0.005 / 3_f64.sqrt();
    assert!((0.7..1.4).contains(&(fit.noise.unwrap() / deviation)), "{:?}", fit.noise);
    assert!(fit.surface.points().len() / 3 < 100 && height_error(&fit.surface) < deviation);
}

#[test]
fn a_scan_can_be_cancelled_at_any_stage() {
    let cloud = DOME.cloud(2000, &mut Rng::with_seed(5));
    let run = |stop: usize| {
        let calls = AtomicUsize::new(0);
        let watch = |_| {
            if calls.fetch_add(1, Relaxed) + 1 == stop {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let outcome =
            Surface::fit(&cloud, &options(|o| o.progress = Some(ProgressCallback::new(&watch))));
        (outcome.err().map(|error| error.kind()), calls.into_inner())
    };
    let (_, count) = run(0);
    for stop in [2, count / 20, count / 5, count / 2, count - 2] {
        assert_eq!(run(stop), (Some(Cancelled), stop));
    }
}
