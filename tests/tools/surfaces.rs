//! Offsets, projections and sections of surfaces, and sections of meshes.

use std::f64::consts::TAU;

use fastrand::Rng;
use proxcurve::{Base, Curve, ErrorKind, LoftOptions, LoftSection, Surface, ToolOptions};

use super::samples::*;
use crate::common::surfaces::{partials, sphere};
use crate::common::{assert_refused, distance, even_parameters, for_seeds};

const ORIGIN: Point = [0.0; 3];

/// A field of gentle heights over the unit square.
fn hills(rng: &mut Rng) -> Surface {
    let points: Vec<f64> = (0..25)
        .flat_map(|k| [f64::from(k / 5) / 4.0, f64::from(k % 5) / 4.0, 0.2 * rng.f64()])
        .collect();
    let mut surface = Surface::new(&points, 5, 5).unwrap();
    surface.set_gamma(0.4 + 0.6 * rng.f64(), 0.7).unwrap();
    surface
}

/// Through circles of these radii and heights. It is periodic in v.
fn lathe(profile: &[(f64, f64)]) -> Surface {
    let circle = |&(radius, z): &(f64, f64)| -> Vec<f64> {
        (0..=40)
            .map(|k| f64::from(k) * TAU / 40.0)
            .flat_map(|turn| [radius * turn.cos(), radius * turn.sin(), z])
            .collect()
    };
    let circles: Vec<_> = profile.iter().map(circle).collect();
    let sections: Vec<_> = circles.iter().map(|own| LoftSection::Points(own)).collect();
    Surface::loft(&sections, &LoftOptions::default()).unwrap().surface
}

/// The point at this distance along the cross product of the partial derivatives.
fn above(surface: &Surface, [u, v]: [f64; 2], by: f64) -> Point {
    let jet = partials(surface, u, v, 1);
    let normal = [0, 1, 2].map(|k| {
        jet[3 + (k + 1) % 3] * jet[6 + (k + 2) % 3] - jet[3 + (k + 2) % 3] * jet[6 + (k + 1) % 3]
    });
    [0, 1, 2].map(|k| jet[k] + by * normal[k] / dot(normal, normal).sqrt())
}

#[test]
fn an_offset_lies_along_the_normals() {
    for_seeds(6, |rng| {
        let vase = lathe(&[(0.2, 0.0), (0.3, 0.3), (0.15, 0.7), (0.18, 1.0)]);
        for surface in [hills(rng), vase] {
            let (by, tolerance) = (0.06 * rng.f64() - 0.03, 10.0_f64.powf(-2.5 - 1.5 * rng.f64()));
            let made = surface.offset(by, &within(tolerance)).unwrap();
            assert!(made.deviation <= tolerance);
            for [u, v] in (0..3000).map(|_| [rng.f64(), rng.f64()]) {
                assert!(
                    distance(&made.bspline.point(u, v).unwrap(), &above(&surface, [u, v], by))
                        <= made.deviation
                );
            }
        }
    });
}

#[test]
fn an_offset_past_the_least_radius_or_across_a_gap_is_refused() {
    let ball = sphere();
    let outwards =
        dot(ball.frame(0.3, 0.4).unwrap().normal, ball.point(0.3, 0.4).unwrap()).signum();
    let larger = ball.offset(outwards * 0.5, &within(1e-3)).unwrap().bspline;
    assert!((0..=20).all(|k| {
        (distance(&larger.point(f64::from(k) / 20.0, 0.37).unwrap(), &ORIGIN) - 1.5).abs() <= 1e-3
    }));
    assert_refused(
        ball.offset(-outwards * 1.01, &within(1e-3)),
        ErrorKind::Degenerate,
        None,
        "least radius on that side, which is 1.0000",
    );

    // A keyhole, whose neck is narrower than any of its bends.
    let side = [[-20.0, 6.0], [-10.0, 0.5], [0.0, 0.5], [10.0, 8.0], [20.0, 6.0]];
    let plan = side.into_iter().chain(side.into_iter().rev().map(|[x, y]| [x, -y]));
    let points: Vec<f64> = plan.flat_map(|[x, y]| [x, y, 0.0, x, y, 5.0]).collect();
    let mut wall = Surface::new(&points, 10, 2).unwrap();
    wall.set_gamma(0.5, 1.0).unwrap();
    assert!(wall.offset(1.0, &within(1e-2)).is_ok());
    assert_refused(wall.offset(2.5, &within(1e-2)), ErrorKind::Degenerate, None, "runs into");
}

/// The projection of a curve that was drawn above a `path` in the domain is that path.
fn assert_projects(surface: &Surface, path: &dyn Fn(f64) -> [f64; 2], by: f64) {
    let on = |[u, v]: [f64; 2], by: f64| above(surface, [u, v.rem_euclid(1.0)], by);
    let points: Vec<f64> = (0..=400).flat_map(|k| on(path(f64::from(k) / 400.0), by)).collect();
    let curve = Curve::new_bspline(&points, 3, 3, None).unwrap();
    let made = curve.project(surface, &within(1e-3)).unwrap();
    let truth = [traced(&|t| on(path(t), 0.0), &[0.0, 0.25, 0.5, 0.75, 1.0], 1e-5)];
    // The curve itself is only near the path.
    assert!(made.deviation <= 1e-3);
    assert_near(&made.curves, &truth, 1e-3, 1e-3);
    assert!(made.curves.len() == 1 && made.in_domain.len() == 1);
    let (space, domain) = (&made.curves[0], &made.in_domain[0]);
    for t in even_parameters(space, 500) {
        let [u, v, _] = domain.point(t).unwrap();
        assert!(distance(&on([u, v], 0.0), &space.point(t).unwrap()) <= made.deviation);
    }
}

#[test]
fn a_projection_is_the_path_below_also_across_a_seam() {
    for_seeds(4, |rng| {
        let phase = rng.f64();
        assert_projects(
            &hills(rng),
            &|t| [0.1 + 0.8 * t, 0.5 + 0.3 * (5.0 * t + phase).sin()],
            0.04,
        );
        assert_projects(
            &lathe(&[(0.2, 0.0), (0.3, 0.4), (0.2, 1.0)]),
            &|t| [0.1 + 0.8 * t, phase + 1.5 * t],
            0.05,
        );
    });
}

#[test]
fn a_projection_ends_at_the_trim_and_parts_over_a_valley() {
    let mut plate =
        Surface::new(&[0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 0.0], 2, 2).unwrap();
    let line = Curve::line(&[-1.0, 0.5, 0.01, 2.0, 0.5, 0.01], 3).unwrap();
    let spans = |surface: &Surface| -> Vec<f64> {
        let made = line.project(surface, &within(1e-6)).unwrap();
        let ends = made
            .curves
            .iter()
            .flat_map(|own| <[f64; 2]>::from(own.domain()).map(|t| own.point(t).unwrap()[0]));
        ends.map(|x| (1e4 * x).round() / 1e4).collect()
    };
    assert_eq!(spans(&plate), [0.0, 1.0]);
    let loops = [
        polygon(&[0.1, 0.1, 0.9, 0.1, 0.9, 0.9, 0.1, 0.9]),
        polygon(&[0.4, 0.4, 0.4, 0.6, 0.6, 0.6, 0.6, 0.4]),
    ];
    plate.set_trim(&loops).unwrap();
    assert_eq!(spans(&plate), [0.1, 0.4, 0.6, 0.9]);

    let points = [[0.0, 0.05], [0.43, 0.0], [1.0, 0.05]].map(|[x, z]| [x, 0.0, z, x, 1.0, z]);
    let mut valley = Surface::new(points.as_flattened(), 3, 2).unwrap();
    valley.set_gamma(0.0, 1.0).unwrap();
    let ends = spans(&valley);
    assert!(ends.len() == 4 && ends[1] < 0.43 && ends[2] > 0.43, "{ends:?}");
}

#[test]
fn a_spheres_sections_are_its_circles_also_beside_a_pole() {
    let check = |normal: Point, height: f64| {
        let normal = normal.map(|x| x / dot(normal, normal).sqrt());
        let centre = normal.map(|x| x * height);
        let circle = Curve::circle(&centre, (1.0 - height * height).sqrt(), Some(normal)).unwrap();
        let made = sphere().section(centre, normal, &within(1e-5)).unwrap();
        assert!(made.curves.len() == 1 && made.curves[0].base() == Base::Periodic);
        assert_near(&made.curves, &[dense(&circle, 1e-7)], made.deviation, 1e-5);
    };
    for_seeds(6, |rng| check([(); 3].map(|()| rng.f64() - 0.5), 1.9 * rng.f64() - 0.95));
    [0.0, 3e-4].into_iter().for_each(|height| check([0.6, 0.8, 0.0], height));
    assert!(
        sphere()
            .section([0.0, 0.0, 2.0], [0.0, 0.0, 1.0], &within(1e-5))
            .unwrap()
            .curves
            .is_empty()
    );
}

#[test]
fn every_contour_of_hills_is_found() {
    for_seeds(5, |rng| {
        let surface = hills(rng);
        let made = surface.section([0.0, 0.0, 0.1], [0.0, 0.0, 1.0], &within(1e-4)).unwrap();
        let own: Vec<_> = made.curves.iter().map(|curve| dense(curve, 1e-6)).collect();
        let off = |point: &Point| surface.closest(point).unwrap().distance.hypot(point[2] - 0.1);
        assert!(
            made.deviation <= 1e-4
                && own.iter().flatten().step_by(5).all(|point| off(point) <= made.deviation + 1e-9)
        );
        let lines = Lines::new(&own);
        for (u, k) in
            (0..=40).flat_map(|i| (0..40).map(move |k| (f64::from(i) / 40.0, f64::from(k))))
        {
            let (is_low, mut ends) =
                (|v: f64| surface.point(u, v).unwrap()[2] < 0.1, [k / 40.0, (k + 1.0) / 40.0]);
            if is_low(ends[0]) != is_low(ends[1]) {
                for _ in 0..40 {
                    let middle = ends[0].midpoint(ends[1]);
                    ends[usize::from(is_low(middle) != is_low(ends[0]))] = middle;
                }
                assert!(
                    lines.distance(surface.point(u, ends[0]).unwrap()) <= made.deviation + 2e-6
                );
            }
        }
    });
}

#[test]
fn a_meshs_section_is_its_polyline_or_a_light_curve_near_that() {
    let mesh = sphere().tessellate(1e-4, None).unwrap();
    let cut = |options: &ToolOptions| {
        Curve::section_of_mesh(
            mesh.points(),
            mesh.triangles(),
            [0.0, 0.0, 0.6],
            [0.0, 0.0, 1.0],
            options,
        )
        .unwrap()
    };
    let (exact, light) = (cut(&ToolOptions::default()), cut(&within(1e-3)));
    let circle = dense(&Curve::circle(&[0.0, 0.0, 0.6], 0.8, None).unwrap(), 1e-6);
    assert_near(&exact.curves, &[circle], 1.3e-4, 1.3e-4);
    assert!(
        exact.curves[0].degree() == 1
            && light.curves.len() == 1
            && light.curves[0].point_count() < 16
    );
    assert_near(&light.curves, &[dense(&exact.curves[0], 1e-5)], light.deviation, 1e-3);
}
