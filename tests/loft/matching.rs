//! Directions, seams and corners: nothing twists unless the sections do.

use std::f64::consts::{PI, TAU};

use proxcurve::{Base, Curve, Direction, LoftOptions, LoftSection, Surface};

use super::shapes::*;
use crate::common::for_seeds;

fn crease_count(surface: &Surface) -> usize {
    let knots = surface.distinct_knots(Direction::V).unwrap();
    knots[1..].iter().filter(|knot| knot.1 == surface.degree()[1]).count()
}

#[test]
fn circles_from_any_start_and_in_any_sense_give_a_cone_that_faces_out() {
    for_seeds(6, |rng| {
        let cone = |u: f64, v: f64| circle(40.0 - 15.0 * u, v, 90.0 * u);
        let surface = loft(&rings(&cone, even(2), rng), |_| ()).surface;
        assert_is(&surface, &cone, 1.2, 20);
        let frame = surface.frame(0.5, 0.3).unwrap();
        assert!(
            surface.base()[1] == Base::Periodic
                && frame.normal[0] * frame.point[0] + frame.normal[1] * frame.point[1] > 0.0
        );
    });
}

#[test]
fn a_twist_adds_up_past_a_quarter_turn() {
    for_seeds(3, |rng| {
        let bar = |u: f64, v: f64| turned(square(28.0, v, 150.0 * u), 2.6 * u);
        let surface = loft(&rings(&bar, even(9), rng), |_| ()).surface;
        assert_is(&surface, &bar, 4.0, 60);
        assert_eq!(crease_count(&surface), 4);

        let oval = |u: f64, v: f64| {
            turned([30.0 * (TAU * v).cos(), 12.0 * (TAU * v).sin(), 150.0 * u], 3.0 * u)
        };
        assert_is(&loft(&rings(&oval, even(13), rng), |_| ()).surface, &oval, 4.0, 120);
    });
}

#[test]
fn a_square_runs_into_a_circle() {
    for_seeds(3, |rng| {
        let duct = |u: f64, v: f64| {
            [0, 1, 2].map(|k| (1.0 - u) * square(28.0, v, 0.0)[k] + u * circle(20.0, v, 80.0)[k])
        };
        let surface = loft(&rings(&duct, even(2), rng), |_| ()).surface;
        assert_is(&surface, &duct, 2.0, 40);
        assert_eq!(crease_count(&surface), 4);
    });
}

#[test]
fn a_sharp_trailing_edge_is_one_edge_and_a_blunt_one_is_closed_by_a_line() {
    let wing = |edge: f64| {
        move |u: f64, v: f64| {
            let [x, y] = airfoil(edge, v).map(|x| x * (1.0 - 0.5 * u));
            turned([x + 30.0 * u * u, y, 200.0 * u], 0.2 * u)
        }
    };
    for_seeds(2, |rng| {
        let sharp = loft(&rings(&wing(0.0), even(6), rng), |_| ()).surface;
        assert_is(&sharp, &wing(0.0), 3.0, 120);
        assert_eq!(crease_count(&sharp), 1);
    });
    let mut blunt: Vec<_> = even(6).map(|u| section(&wing(1.0), u, 81)).collect();
    blunt[2].as_chunks_mut::<3>().0.reverse();
    let open = loft(&blunt, |_| ()).surface;
    assert_is(&open, &wing(1.0), 3.0, 120);
    let closed = loft(&blunt, |o| o.closed = true).surface;
    assert_eq!(
        (open.base()[1], closed.base()[1], crease_count(&closed)),
        (Base::Bspline, Base::Periodic, 2)
    );
    let middles =
        even(9).map(|u| [0, 1, 2].map(|k| wing(1.0)(u, 0.0)[k].midpoint(wing(1.0)(u, 1.0)[k])));
    assert!(furthest(&closed, middles) < 3.0 * TOLERANCE);
}

#[test]
fn sections_that_do_not_repeat_their_first_point_close_unless_they_are_to_stay_open() {
    let sections: Vec<_> =
        even(3).map(|u| section(&|u, v| circle(20.0, v, 50.0 * u), u, 41)[3..].to_vec()).collect();
    assert_eq!(loft(&sections, |_| ()).surface.base()[1], Base::Periodic);
    assert_eq!(loft(&sections, |o| o.open = true).surface.base()[1], Base::Bspline);
}

#[test]
fn curves_of_any_kind_mix_with_points_and_a_tip() {
    let corners: Vec<f64> = even(5).take(4).flat_map(|v| square(30.0, v, 0.0)).collect();
    let polygon = Curve::new_periodic(&corners, 3, 1, None).unwrap();
    let lifted: Vec<f64> = corners.chunks(3).flat_map(|p| [p[0], p[1], 40.0]).collect();
    let mut rounded = Curve::new_periodic(&lifted, 3, 3, None).unwrap();
    rounded.set_gamma(0.3).unwrap();
    let (ring, tip) = (section(&|_, v| circle(12.0, v, 70.0), 0.0, 41), [0.0, 0.0, 100.0]);
    let sections = [
        LoftSection::Curve(&polygon),
        LoftSection::Curve(&rounded),
        LoftSection::Points(&ring),
        LoftSection::Points(&tip),
    ];
    let mut options = LoftOptions::default();
    options.tolerance = Some(TOLERANCE);
    let surface = Surface::loft(&sections, &options).unwrap().surface;
    for curve in [&polygon, &rounded] {
        assert!(furthest(&surface, even(301).map(|t| curve.point(t).unwrap())) <= TOLERANCE);
    }
    assert!(
        even(9).all(|v| crate::common::distance(&surface.point(1.0, v).unwrap(), &tip) < 1e-12)
    );
    assert_eq!(crease_count(&surface), 4);
}

#[test]
fn a_bent_pipe_does_not_twist_and_closes_into_a_ring() {
    let pipe = |angle: f64| {
        move |u: f64, v: f64| {
            turned([40.0 + 12.0 * (TAU * v).cos(), 0.0, 12.0 * (TAU * v).sin()], angle * u)
        }
    };
    for_seeds(2, |rng| {
        assert_is(&loft(&rings(&pipe(PI), even(11), rng), |_| ()).surface, &pipe(PI), 3.0, 80);
        let sections = rings(&pipe(TAU), even(17), rng);
        for ring in [loft(&sections[..16], |o| o.ring = true), loft(&sections, |_| ())] {
            assert_eq!(ring.surface.base(), [Base::Periodic; 2]);
            assert_is(&ring.surface, &pipe(TAU), 3.0, 120);
        }
    });
}

#[test]
fn units_and_position_do_not_matter() {
    let vase = |u: f64, v: f64| circle(20.0 + 6.0 * (5.0 * u).sin(), v, 100.0 * u);
    let sections = rings(&vase, even(12), &mut fastrand::Rng::with_seed(1));
    for (scale, offset) in [(1e-9, 0.0), (1e120, 0.0), (1.0, 1e7)] {
        let moved: Vec<Vec<f64>> =
            sections.iter().map(|own| own.iter().map(|x| x * scale + offset).collect()).collect();
        let mut surface =
            try_loft(&moved, |o| o.tolerance = Some(TOLERANCE * scale)).unwrap().surface;
        surface
            .set_points(
                0,
                &surface.points().iter().map(|x| (x - offset) / scale).collect::<Vec<_>>(),
            )
            .unwrap();
        assert_is(&surface, &vase, 3.0, 120);
    }
}

#[test]
fn noise_on_round_sections_makes_no_corner_and_no_twist() {
    for_seeds(8, |rng| {
        let mut noise = || 0.1 * ((0..12).map(|_| rng.f64()).sum::<f64>() - 6.0);
        let mut ring = |z: i32| -> Vec<f64> {
            let points = (0..200).map(|k| circle(20.0, f64::from(k) / 200.0, f64::from(10 * z)));
            points.flat_map(|[x, y, z]| [x + noise(), y + noise(), z]).collect()
        };
        let sections: Vec<_> = (0..10).map(&mut ring).collect();
        let surface = try_loft(&sections, |options| options.tolerance = None).unwrap().surface;
        assert!(surface.base()[1] == Base::Periodic && crease_count(&surface) == 0);
        assert!(points(&surface).all(|[x, y, _]| (x.hypot(y) - 20.0).abs() < 0.6));
    });
}

#[test]
fn a_hull_ends_in_its_stem_from_both_sides() {
    let station = |x: f64, beam: f64| {
        section(&|_, v| [x, beam * (PI * v).cos(), -40.0 * (PI * v).sin()], 0.0, 33)
    };
    let stem = vec![100.0, 0.0, -40.0, 100.0, 0.0, 0.0];
    let surface = loft(&[station(0.0, 30.0), station(60.0, 20.0), stem], |_| ()).surface;
    assert!(
        points(&surface)
            .all(|[x, y, z]| surface.closest(&[x, -y, z]).unwrap().distance < 6.0 * TOLERANCE)
    );
    assert!([0.0, 1.0].iter().all(|&v| surface.point(1.0, v).unwrap()[2].abs() < 1e-9));
}

#[test]
fn five_sections_make_a_round_ring() {
    let torus = |u: f64, v: f64| {
        turned([100.0 + 20.0 * (TAU * v).cos(), 0.0, 20.0 * (TAU * v).sin()], TAU * u)
    };
    let sections: Vec<_> = (0..5).map(|k| section(&torus, f64::from(k) / 5.0, 41)).collect();
    let surface = loft(&sections, |options| options.ring = true).surface;
    assert!(points(&surface).all(|[x, y, z]| ((x.hypot(y) - 100.0).hypot(z) - 20.0).abs() < 1.0));
}
