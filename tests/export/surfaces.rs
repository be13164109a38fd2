//! Export of surfaces.

use proxcurve::{Axis, Base, BsplineOptions, Direction, ErrorKind, Exported, Surface};

use super::judge::{de_boor, largest_distance, proximity_point, within};
use super::refusals::offer;
use crate::common::surfaces::{ellipsoid_octant, grid, hills, moved, random_surface};
use crate::common::{distance, for_seeds};

const DIRECTIONS: [Direction; 2] = [Direction::U, Direction::V];

/// Exports, and checks all that is promised of the result.
#[track_caller]
fn judged(surface: &Surface, options: &BsplineOptions) -> Exported<Surface> {
    let exported = surface.to_bspline(options).unwrap();
    let bspline = &exported.bspline;
    assert!(bspline.is_plain() && !(options.no_weights && bspline.is_rational()));
    assert_eq!(bspline.domain(), surface.domain());
    assert!(bspline.points().len() / 3 <= options.max_points.unwrap_or(usize::MAX));
    let [u, v] = DIRECTIONS.map(|direction| {
        let axis = direction as usize;
        let is_closed = options.keep_periodic && surface.base()[axis] == Base::Periodic;
        assert_eq!(bspline.base()[axis], if is_closed { Base::Periodic } else { Base::Bspline });
        assert!(bspline.degree()[axis] <= options.max_degree.unwrap_or(25));
        let knots = bspline.distinct_knots(direction).unwrap();
        let parts = 3 + 100 / knots.len();
        let in_span = |span: &[(f64, usize)]| {
            let (start, end) = (span[0].0, span[1].0);
            (0..=parts).map(move |i| start + (end - start) * i as f64 / parts as f64)
        };
        knots.windows(2).flat_map(in_span).collect::<Vec<_>>()
    });
    let found = largest_distance(&grid(surface, &u, &v), &grid(bspline, &u, &v), 3);
    let magnitude = surface.points().iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    let bound = if exported.deviation == 0.0 { 1e-14 * magnitude } else { exported.deviation };
    assert!(found <= bound, "off by {found:e}, with a deviation of {:e}", exported.deviation);
    assert!(exported.deviation <= options.tolerance.unwrap_or(f64::MAX));
    exported
}

/// The height of a net's tensor product at each of `t` × `t`, from a plane curve's evaluator.
fn heights(
    surface: &Surface,
    t: &[f64],
    curve: impl Fn(Direction, &[f64], f64) -> [f64; 2],
) -> Vec<f64> {
    let rows = || surface.points().chunks(3 * surface.point_count()[1]);
    let as_curve =
        |row: &[f64]| row.chunks(3).flat_map(|point| [0.0, point[2]]).collect::<Vec<_>>();
    let along_u = |&v: &f64| {
        let column: Vec<f64> =
            rows().flat_map(|row| curve(Direction::V, &as_curve(row), v)).collect();
        t.iter().map(|&u| curve(Direction::U, &column, u)[1]).collect::<Vec<_>>()
    };
    t.iter().flat_map(along_u).collect()
}

#[test]
fn the_deviation_bounds_what_independent_evaluators_find() {
    let t: Vec<f64> = (0..=320).map(|i| f64::from(i) / 320.0).collect();
    for (gamma, tolerance) in [([0.4, 0.7], 1e-7), ([1e-6, 0.01], 1e-3)] {
        let surface = hills(gamma);
        let Exported { bspline, deviation, .. } = judged(&surface, &within(tolerance));
        assert!(bspline.continuity().iter().all(|k| k.is_none_or(|k| k >= 2)));
        let knots = DIRECTIONS.map(|direction| bspline.knots(direction).unwrap());
        let theirs = heights(&surface, &t, |direction, points, t| {
            proximity_point(points, gamma[direction as usize], t)
        });
        let ours = heights(&bspline, &t, |direction, points, t| {
            de_boor(bspline.degree()[direction as usize], &knots[direction as usize], points, t)
        });
        let found = largest_distance(&ours, &theirs, 1);
        assert!(found <= deviation && deviation <= 8.0 * found, "{found:e}, {deviation:e}");
    }
}

#[test]
fn what_can_be_exact_is() {
    let octant = ellipsoid_octant([1.0, 2.0, 3.0]);
    let Exported { bspline, deviation, .. } = judged(&octant, &within(1e-300));
    assert_eq!((bspline.points(), bspline.weights()), (octant.points(), octant.weights()));
    assert_eq!(deviation, 0.0);

    let mut surface = hills([0.0, 1.0]);
    surface.set_mu(1, 3).unwrap();
    let exported = judged(&surface, &within(1e-3));
    assert!(exported.bspline.degree() == [1, 10] && exported.deviation < 1e-13);
    surface.set_mu(1, 100).unwrap();
    assert!(judged(&surface, &within(1e-6)).bspline.point_count()[1] < 100);
}

#[test]
fn a_surface_of_revolution_keeps_its_circles_and_its_pole() {
    let mut dome = ellipsoid_octant([1.0; 3]);
    dome.set_gamma(0.2, 1.0).unwrap();
    let bspline = judged(&dome, &within(1e-4)).bspline;
    assert_eq!(bspline.point_count()[1], 3);
    let radius = |v: f64| distance(&bspline.point(0.4, v).unwrap()[..2], &[0.0; 2]);
    assert!((radius(0.0) - radius(0.3)).abs() < 1e-15);
    assert_eq!(bspline.points()[..9], [0.0, 0.0, 1.0].repeat(3));
}

#[test]
fn collapsed_edges_and_seams_stay_so_to_the_bit() {
    let ring = [(1.0, 0.0), (1.0, 1.3), (-1.7, 1.0), (-1.0, -1.0), (1.0, -1.1), (1.0, 0.0)];
    let spindle: Vec<f64> = [(0.0, 0.1), (1.0, 0.7), (0.6, 1.3), (0.0, 2.3)]
        .iter()
        .flat_map(|(r, z)| ring.iter().flat_map(move |(x, y)| [0.3 + r * x, 0.7 + r * y, *z]))
        .collect();
    let mut surface = Surface::new(&spindle, 4, 6).unwrap();
    surface.set_gamma(0.3, 0.5).unwrap();
    let tangled: Vec<f64> = (0..24).map(|i| 1.0 + f64::from(i / 6 * (i % 6 % 5) % 3)).collect();
    for weights in [None, Some(&tangled[..])] {
        surface.set_weights(weights).unwrap();
        let bspline = judged(&surface, &within(1e-4)).bspline;
        let rows: Vec<&[f64]> = bspline.points().chunks(3 * bspline.point_count()[1]).collect();
        for pole in [rows[0], rows[rows.len() - 1]] {
            assert!(pole.chunks(3).all(|point| point == &pole[..3]));
        }
        assert!(rows.iter().all(|row| row[..3] == row[row.len() - 3..]));
    }
}

#[test]
fn a_limit_on_points_is_for_the_whole_net() {
    let mut options = within(1e-9);
    options.max_points = Some(900);
    let error = hills([0.1, 0.3]).to_bspline(&options).unwrap_err();
    assert!(error.message().contains("more than 900 control points"), "{error}");
    options.tolerance = Some(offer(&error));
    assert!(judged(&hills([0.1, 0.3]), &options).bspline.points().len() / 3 > 600);

    // A plain surface that has more points than the host takes.
    let wave = |i: u32| [f64::from(i / 50), f64::from(i % 50), (f64::from(i / 50) / 20.0).sin()];
    let knots: Vec<f64> = (0..54).map(f64::from).collect();
    let axis = Axis::bspline(50, 3, Some(&knots));
    let dense = Surface::new_bspline(&(0..2500).flat_map(wave).collect::<Vec<_>>(), axis, axis);
    (options.tolerance, options.max_points) = (Some(1e-3), Some(100));
    judged(&dense.unwrap(), &options);
}

#[test]
fn what_cannot_be_done_is_refused() {
    let surface = hills([0.5, 0.5]);
    let offered = offer(&surface.to_bspline(&within(1e-300)).unwrap_err());
    assert!(offered < 1e-10);
    judged(&surface, &within(offered));
    let mut options = within(1e-9);
    options.max_degree = Some(1);
    offer(&surface.to_bspline(&options).unwrap_err());
    options.keep = vec![0.5];
    assert_eq!(surface.to_bspline(&options).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn scale_and_position_change_only_what_doubles_can_hold() {
    let weights: Vec<f64> = (0..30).map(|i| 1.0 + f64::from(i * i % 7) / 7.0).collect();
    for weights in [None, Some(&weights[..])] {
        let mut surface = hills([0.5, 0.8]);
        surface.set_weights(weights).unwrap();
        let count = judged(&surface, &within(1e-3)).bspline.points().len();
        for (s, offset) in [(1e-6, 0.0), (1e6, 0.0), (1e190, 0.0), (1.0, 1e9)] {
            let moved = moved(&surface, s, offset);
            let moved_count = judged(&moved, &within(1e-3 * s)).bspline.points().len();
            assert!(4 * moved_count.abs_diff(count) <= count, "{moved_count}, not {count}");
            if offset > 0.0 {
                judged(&moved, &BsplineOptions::default());
            }
        }
    }
}

#[test]
fn every_kind_of_surface_meets_every_mix_of_options() {
    for_seeds(40, |rng| {
        let surface = random_surface(rng);
        let max_degree = rng.bool().then(|| [1, 2, 3, 3, 5, 7, 25][rng.usize(0..7)]);
        let digits = max_degree.map_or(5.0, |degree| (1.0 + degree as f64).min(5.0));
        let mut options = within(0.1f64.powf(digits * rng.f64()));
        options.max_degree = max_degree;
        options.max_multiplicity = (rng.u32(0..4) == 0).then(|| rng.usize(1..=3));
        (options.keep_periodic, options.no_weights) = (rng.bool(), rng.bool());
        judged(&surface, &options);
    });
}
