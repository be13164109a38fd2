//! What the papers prove of Bézier curves, on every kind of curve that keeps it.

use crate::common::{
    assert_close, blending, distance, evaluate, evaluate_singly, even_parameters, for_seeds,
    random_curve, random_values,
};
use fastrand::Rng;
use proxcurve::{Base, Curve, MAX_ORDER};

const DEGREES: [usize; 14] = [1, 2, 3, 4, 5, 8, 13, 30, 31, 64, 65, 300, 1030, 2000];
const GAMMAS: [f64; 6] = [1.0, 0.999_999, 0.6, 0.01, 1e-12, 0.0];

/// Runs `check` on P-Bézier curves in space, from a line to the highest degree.
fn for_p_beziers(check: impl Fn(&Curve)) {
    let mut rng = Rng::with_seed(1);
    for degree in DEGREES {
        let points = random_values(&mut rng, 3 * (degree + 1));
        let mut curve = Curve::new(&points, 3).unwrap();
        for gamma in GAMMAS {
            curve.set_gamma(gamma).unwrap();
            check(&curve);
        }
    }
}

/// Any curve but those whose blending functions may be negative: with local γ or inserted points.
fn convex_combination(rng: &mut Rng, dimension: usize) -> Curve {
    loop {
        let curve = random_curve(rng, dimension);
        let gammas = curve.gammas().unwrap();
        if curve.inserted_count() == 0 && gammas.iter().all(|&gamma| gamma == gammas[0]) {
            return curve;
        }
    }
}

/// The control points, with the first one again if the polygon is closed.
fn polygon(curve: &Curve) -> Vec<f64> {
    let again = if curve.base() == Base::Periodic { curve.dimension() } else { 0 };
    [curve.points(), &curve.points()[..again]].concat()
}

fn assert_ends_are_exact(curve: &Curve) {
    let (points, dimension, t) = (curve.points(), curve.dimension(), even_parameters(curve, 21));
    for order in [0, 1, 2, 4] {
        for values in [evaluate(curve, &t, order), evaluate_singly(curve, &t, order)] {
            let last = &values[20 * (order + 1) * dimension..][..dimension];
            assert_eq!(values[..dimension], points[..dimension]);
            assert_eq!(*last, points[points.len() - dimension..]);
        }
    }
}

#[test]
fn end_points_are_exact() {
    for_p_beziers(assert_ends_are_exact);
    for_seeds(600, |rng| {
        let mut curve = random_curve(rng, 2);
        curve.transform(&[37.0, 0.0, -11.0, 0.0, 1e-3, 5.0]).unwrap();
        let knots = curve.distinct_knots().unwrap();
        if knots[0].1.min(knots[knots.len() - 1].1) > curve.degree() {
            assert_ends_are_exact(&curve);
        }
    });
}

#[test]
fn the_last_point_is_exact_without_the_first_and_on_any_domain() {
    for_seeds(100, |rng| {
        let (points, shift) = (random_values(rng, 3 * 6), 20.0 * rng.f64() - 10.0);
        let knots = [0., 0., 0., 0., 1., 2., 3., 3., 3., 3.].map(|knot| knot + shift);
        for curve in [Curve::new(&points, 3), Curve::new_bspline(&points, 3, 3, Some(&knots))] {
            let mut curve = curve.unwrap();
            curve.set_gamma(rng.f64()).unwrap();
            let t = even_parameters(&curve, 3);
            for order in 0..=2 {
                let values = evaluate(&curve, &t[1..], order);
                assert_eq!(values[3 * (order + 1)..][..3], points[15..]);
            }
        }
    });
}

#[test]
fn end_derivatives_depend_on_gamma_from_the_second_on() {
    for_p_beziers(|curve| {
        let (n, x) = (curve.degree() as f64, |i: usize| curve.points()[3 * i]);
        let jet = evaluate(curve, &[0.0], 2);
        assert_close(&[jet[3]], &[n * (x(1) - x(0))], 1e-14 * n);
        if curve.degree() > 1 {
            let second = curve.gamma() * n * (n - 1.0) * (x(2) - 2.0 * x(1) + x(0));
            assert_close(&[jet[6]], &[second], 1e-14 * n * n);
        }
    });
}

fn assert_is_partition_of_unity(curve: &Curve) {
    let (start, end) = curve.domain();
    let mut t = even_parameters(curve, 31);
    t.extend([1e-300, 1e-9, 1.0 - 1e-9].map(|fraction| start + (end - start) * fraction));
    for row in blending(curve, &t, 0).chunks(curve.point_count()) {
        assert!(row.iter().all(|&value| value >= 0.0), "{row:?}");
        assert_close(&[row.iter().sum()], &[1.0], 1e-14);
    }
}

#[test]
fn the_basis_is_never_negative_and_sums_to_one() {
    for_p_beziers(assert_is_partition_of_unity);
    for_seeds(400, |rng| assert_is_partition_of_unity(&convex_combination(rng, 1)));
}

#[test]
fn derivatives_to_the_highest_order_are_the_sums_over_the_basis() {
    for_p_beziers(|curve| {
        let t = [0.0, 0.013, 0.37, 0.5, 0.99, 1.0];
        let (values, rows) = (evaluate(curve, &t, MAX_ORDER), blending(curve, &t, MAX_ORDER));
        for (i, (value, row)) in values.chunks(3).zip(rows.chunks(curve.point_count())).enumerate()
        {
            let along = |axis: usize| curve.points()[axis..].iter().step_by(3);
            let sums = [0, 1, 2].map(|axis| along(axis).zip(row).map(|(x, m)| x * m).sum());
            let terms: f64 = row.iter().map(|m| m.abs()).sum();
            let natural = (curve.degree() as f64).powi((i % (MAX_ORDER + 1)) as i32);
            assert_close(value, &sums, 2e-12 * (terms + natural));
        }
    });
}

#[test]
fn gamma_one_is_de_casteljaus_curve_and_gamma_zero_the_polygon() {
    for_seeds(100, |rng| {
        let degree = rng.usize(1..=40);
        let (points, t) = (random_values(rng, degree + 1), rng.f64());
        let mut triangle = points.clone();
        while triangle.len() > 1 {
            triangle = triangle.windows(2).map(|pair| (1.0 - t) * pair[0] + t * pair[1]).collect();
        }
        let (leg, along) = ((t * degree as f64) as usize, (t * degree as f64).fract());
        let on_polygon = (1.0 - along) * points[leg] + along * points[leg + 1];
        let mut curve = Curve::new(&points, 1).unwrap();
        // The limits, which take the general path, agree too.
        let ends = [(1.0, 0.0), (1.0f64.next_down(), 1e-40)];
        for (gamma, expected) in
            ends.into_iter().flat_map(|g| [(g.0, triangle[0]), (g.1, on_polygon)])
        {
            curve.set_gamma(gamma).unwrap();
            assert_close(&evaluate(&curve, &[t], 0), &[expected], 2e-14);
        }
    });
}

#[test]
fn a_p_bezier_curve_of_the_reversed_points_is_the_same_backwards() {
    for_p_beziers(|curve| {
        let points: Vec<f64> = curve.points().chunks(3).rev().flatten().copied().collect();
        let mut reversed = Curve::new(&points, 3).unwrap();
        reversed.set_gamma(curve.gamma()).unwrap();
        let t = even_parameters(curve, 17);
        let backwards: Vec<f64> = t.iter().map(|t| 1.0 - t).collect();
        let tolerance = 2e-14 * (curve.degree() as f64 / 30.0).max(1.0);
        assert_close(&evaluate(&reversed, &backwards, 0), &evaluate(curve, &t, 0), tolerance);
    });
}

#[test]
fn mapping_the_points_maps_the_curve() {
    for_seeds(300, |rng| {
        let dimension = rng.usize(1..=3);
        let curve = random_curve(rng, dimension);
        let matrix: Vec<f64> =
            (0..dimension * (dimension + 1)).map(|_| 2.0 * rng.f64() - 1.0).collect();
        let mut mapped = curve.clone();
        mapped.transform(&matrix).unwrap();
        let t = even_parameters(&curve, 9);
        let (before, after) = (evaluate(&curve, &t, 1), evaluate(&mapped, &t, 1));
        for (i, (from, to)) in before.chunks(dimension).zip(after.chunks(dimension)).enumerate() {
            // A derivative is not translated.
            let (shift, tolerance) = if i % 2 == 0 { (1.0, 1e-13) } else { (0.0, 1e-11) };
            let image =
                |row: &[f64]| row.iter().zip(from.iter().chain([&shift])).map(|(a, x)| a * x).sum();
            let expected: Vec<f64> = matrix.chunks(dimension + 1).map(image).collect();
            assert_close(to, &expected, tolerance);
        }
    });
}

/// The signed distances of plane points from a line at `angle`.
fn heights(points: &[f64], angle: f64) -> impl Iterator<Item = f64> {
    points.chunks(2).map(move |point| point[1] * angle.cos() - point[0] * angle.sin())
}

#[test]
fn the_curve_stays_in_the_convex_hull_and_is_no_longer_than_its_polygon() {
    for_seeds(400, |rng| {
        let curve = convex_combination(rng, 2);
        let (samples, polygon) =
            (evaluate(&curve, &even_parameters(&curve, 300), 0), polygon(&curve));
        for angle in (0..60).map(|step| f64::from(step) * std::f64::consts::TAU / 60.0) {
            let furthest = heights(&polygon, angle).fold(f64::MIN, f64::max);
            assert!(heights(&samples, angle).all(|height| height <= furthest + 1e-14));
        }
        let length = |points: &[f64]| -> f64 {
            points.chunks(2).zip(points.chunks(2).skip(1)).map(|(a, b)| distance(a, b)).sum()
        };
        assert!(length(&samples) <= length(&polygon) + 1e-12);
    });
}

#[test]
fn the_curve_crosses_a_line_no_more_often_than_its_polygon() {
    for_seeds(400, |rng| {
        let curve = convex_combination(rng, 2);
        let samples = evaluate(&curve, &even_parameters(&curve, 300), 0);
        for _ in 0..30 {
            // Through a point of the curve, so that there is something to count.
            let angle = std::f64::consts::PI * rng.f64();
            let level = heights(&samples, angle).nth(rng.usize(..300)).unwrap();
            let crossings = |points: &[f64]| {
                let off_line =
                    heights(points, angle).filter(|height| (height - level).abs() > 1e-13);
                let mut sides: Vec<bool> = off_line.map(|height| height > level).collect();
                // A closed curve or polygon may cross right at its seam.
                sides.extend(sides.first().copied().filter(|_| curve.base() == Base::Periodic));
                sides.windows(2).filter(|pair| pair[0] != pair[1]).count()
            };
            assert!(
                crossings(&samples) <= crossings(&polygon(&curve)),
                "{}",
                curve.to_json().unwrap()
            );
        }
    });
}
