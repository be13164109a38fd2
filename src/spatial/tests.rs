use std::f64::consts::TAU;

use fastrand::Rng;

use super::*;
use crate::monitor::Monitor;
use crate::vector::Vec3;

fn scattered(count: usize, rng: &mut Rng) -> Vec<Vec3> {
    (0..count).map(|_| Vec3::new(rng.f64(), rng.f64(), 0.0)).collect()
}

#[test]
fn the_tree_finds_what_a_full_search_does() {
    let (rng, monitor) = (&mut Rng::with_seed(1), Monitor::new());
    let points = scattered(500, rng);
    let tree = PointTree::new(points.len(), |i| points[i], &monitor).unwrap();
    for place in scattered(100, rng) {
        let mut all: Vec<(f64, usize)> =
            points.iter().enumerate().map(|(i, p)| ((p - place).norm_squared(), i)).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert_eq!(tree.nearest::<3>(place).unwrap(), all[..3]);
    }
}

#[test]
fn crossings_are_those_of_every_pair_of_segments() {
    let (rng, monitor) = (&mut Rng::with_seed(2), Monitor::new());
    for _ in 0..20 {
        let p = scattered(14, rng);
        let side = |i: usize, j: usize| (p[i + 1] - p[i]).cross(&(p[j] - p[i])).z;
        let parts = |i: usize, j: usize| side(i, j) * side(i, j + 1) < 0.0;
        let pairs = (0..13).flat_map(|i| (i + 2..13).map(move |j| [i, j]));
        let expected: Vec<_> = pairs.filter(|&[i, j]| parts(i, j) && parts(j, i)).collect();
        let plane = Plane::nearest(&p, 2, &monitor).unwrap();
        let mut found = crossings(&p, &plane, &monitor).unwrap().unwrap();
        found.sort_unstable();
        assert_eq!(found, expected);
    }
}

#[test]
fn the_shortest_tour_of_a_convex_polygon_is_its_outline() {
    let mut steps: Vec<usize> = (0..90).collect();
    Rng::with_seed(3).shuffle(&mut steps);
    let angles = steps.iter().map(|&k| TAU * k as f64 / 90.0);
    let points: Vec<Vec3> = angles.map(|a| Vec3::new(a.cos(), 0.05 * a.sin(), 0.0)).collect();
    let tour = shortest_tour(&points, true, &Monitor::new()).unwrap();
    assert_eq!(tour.len(), 90);
    assert!(tour.windows(2).all(|pair| steps[pair[0]].abs_diff(steps[pair[1]]) % 88 == 1));
}

#[test]
fn a_simplified_polyline_keeps_its_fixed_points_and_its_tolerance() {
    let points: Vec<Vec3> =
        (0..400).map(|i| f64::from(i) / 40.0).map(|x| Vec3::new(x, x.sin(), 0.0)).collect();
    let kept = simplified(&points, &[0, 123, 399], 0.01, &Monitor::new()).unwrap();
    assert!(kept.contains(&123) && kept.len() < 50, "{kept:?}");
    for ends in kept.windows(2) {
        let (from, along) = (points[ends[0]], (points[ends[1]] - points[ends[0]]).normalize());
        assert!(points[ends[0]..ends[1]].iter().all(|p| (p - from).cross(&along).norm() <= 0.01));
    }
}

#[test]
fn a_map_and_its_inverse_are_linear_between_the_knots() {
    let map = Map { from: vec![0.0, 0.5, 1.0], to: vec![0.0, 0.25, 1.0] };
    let (from, to) = ([0.0, 0.25, 0.75, 1.0], [0.0, 0.125, 0.625, 1.0]);
    assert_eq!(from.map(|t| map.at(t)), to);
    assert_eq!(from.map(map.walk()), to);
    assert_eq!(to.map(|t| map.inverse(t)), from);
}
