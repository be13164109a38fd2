//! End conditions and guides.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fastrand::Rng;
use proxcurve::{LoftEnd, LoftSection, Surface};

use super::shapes::*;

/// The largest component along `direction` of the normal on the edge at `u`.
fn lean(surface: &Surface, u: f64, direction: [f64; 3]) -> f64 {
    let along = |v| {
        surface
            .frame(u, v)
            .unwrap()
            .normal
            .iter()
            .zip(direction)
            .map(|(a, b)| a * b)
            .sum::<f64>()
            .abs()
    };
    even(50).map(along).fold(0.0, f64::max)
}

#[test]
fn two_circles_that_are_left_along_their_normals_make_an_elbow() {
    let elbow = |u: f64, v: f64| {
        turned([40.0 + 12.0 * (TAU * v).cos(), 0.0, 12.0 * (TAU * v).sin()], FRAC_PI_2 * u)
    };
    let surface =
        loft(&rings(&elbow, even(2), &mut Rng::with_seed(1)), |o| o.ends = [LoftEnd::Normal; 2])
            .surface;
    assert_is(&surface, &elbow, 2.0, 40);
    assert!(lean(&surface, 0.0, [0.0, 1.0, 0.0]).max(lean(&surface, 1.0, [1.0, 0.0, 0.0])) < 1e-9);
}

#[test]
fn a_direction_holds_exactly_whatever_its_sign_and_length() {
    let sections =
        rings(&|u, v| circle(30.0 - 10.0 * u, v, 80.0 * u), even(4), &mut Rng::with_seed(2));
    for factor in [1.0, -1e-200] {
        let ends = [LoftEnd::Direction([0.6, 0.0, 0.8].map(|x| x * factor)), LoftEnd::Free];
        let surface = loft(&sections, |o| o.ends = ends).surface;
        assert!(
            lean(&surface, 0.0, [0.6, 0.0, 0.8]) < 1e-9
                && points(&surface).all(|point| point[2] > -1e-9)
        );
    }
}

#[test]
fn a_tip_is_round_if_its_end_is_normal() {
    let mut sections = rings(&|u, v| circle(20.0, v, 30.0 * u), even(2), &mut Rng::with_seed(3));
    sections.push(vec![0.0, 0.0, 50.0]);
    let surface = loft(&sections, |o| o.ends[1] = LoftEnd::Normal).surface;
    assert!(
        lean(&surface, 1.0 - 1e-6, [1.0, 0.0, 0.0]) < 1e-3
            && points(&surface).all(|point| point[2] < 50.0 + 1e-9)
    );
}

#[test]
fn a_loft_goes_on_from_its_neighbour_without_a_kink() {
    let rng = &mut Rng::with_seed(4);
    let cone =
        loft(&rings(&|u, v| circle(10.0 + 20.0 * u, v, 40.0 * u - 40.0), even(2), rng), |_| ())
            .surface;
    let mut sections = rings(&|u, v| circle(30.0 - 15.0 * u, v, 70.0 * u), even(2), rng);
    for end in 0..2 {
        let surface = loft(&sections, |o| o.ends[end] = LoftEnd::Tangent(&cone)).surface;
        for v in even(40) {
            let own = surface.frame(end as f64, v).unwrap();
            let [u, v] = cone.closest(&own.point).unwrap().parameter;
            let cosine: f64 =
                cone.frame(u, v).unwrap().normal.iter().zip(own.normal).map(|(a, b)| a * b).sum();
            assert!(cosine > 0.01_f64.cos(), "{cosine}");
        }
        assert!(points(&surface).all(|point| point[2] > -TOLERANCE));
        sections.reverse();
    }
}

#[test]
fn guides_that_only_come_near_the_sections_shape_what_is_between() {
    let barrel = |u: f64, v: f64| {
        let [x, y, z] = circle(20.0 + 8.0 * (PI * u).sin(), v, 100.0 * u);
        [x + 6.0 * (TAU * u).sin(), y, z]
    };
    let rails = [(0.0, 40), (0.5, 33)].map(|(v, count)| -> Vec<f64> {
        even(count)
            .map(|u| barrel(if v > 0.0 { 1.0 - u } else { u }, v))
            .flat_map(|[x, y, z]| [x + 0.6 * TOLERANCE, y, z])
            .collect()
    });
    let guides = rails.each_ref().map(|own| LoftSection::Points(own));
    for count in [2, 4] {
        let loft =
            loft(&rings(&barrel, even(count), &mut Rng::with_seed(5)), |o| o.guides = &guides);
        assert_is(&loft.surface, &barrel, 3.0, 150);
        let off = furthest(&loft.surface, rails.iter().flat_map(|own| own.as_chunks().0).copied());
        assert!(
            off <= loft.guide_error + 1e-3 && loft.guide_error <= 2.0 * TOLERANCE,
            "{off} {}",
            loft.guide_error
        );
    }
}

#[test]
fn guides_along_the_edges_of_open_sections_are_its_edges() {
    let sail = |u: f64, v: f64| {
        let width = 40.0 + 15.0 * (PI * u).sin();
        [width * (v - 0.5), 0.6 * width * v * (1.0 - v), 90.0 * u]
    };
    let rails = [0.0, 1.0].map(|v| even(30).flat_map(|u| sail(u, v)).collect::<Vec<_>>());
    let guides = rails.each_ref().map(|own| LoftSection::Points(own));
    assert_is(
        &loft(&[section(&sail, 0.0, 21), section(&sail, 1.0, 30)], |o| o.guides = &guides).surface,
        &sail,
        2.0,
        80,
    );
}
