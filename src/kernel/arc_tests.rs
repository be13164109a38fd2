//! The measures of an arc, against de Casteljau's algorithm and plain distances. A tessellation checks
//! its segments twice and keeps a margin, so its own tests miss a measure that is somewhat wrong.

use fastrand::Rng;

use super::arcs::{Arc, EIGHT, Eight, Part, Scales, cubic_loads, stray};
use crate::vector::Vec3;

fn binomials(n: usize) -> Vec<f64> {
    (0..=n).map(|k| (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()).collect()
}

fn cubic_strays(points: &[Vec3], binomials: &[f64], fractions: &Eight) -> Eight {
    let scales = Scales { remainder: 0.0, per_distance: 1.0, per_slope: None, doubts: [0.0; 2] };
    cubic_loads(points, binomials, fractions, &scales)
}

fn point_at(points: &[Vec3], t: f64) -> Vec3 {
    let mut triangle = points.to_vec();
    while triangle.len() > 1 {
        triangle = triangle.windows(2).map(|pair| pair[0].lerp(&pair[1], t)).collect();
    }
    triangle[0]
}

fn differences(points: &[Vec3]) -> Vec<Vec3> {
    points.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// A polygon of degree 3 to 7, from nearly straight to tangled.
fn random_polygon(rng: &mut Rng) -> Vec<Vec3> {
    let (count, noise) = (rng.usize(4..=8), 10f64.powf(3.0 * rng.f64() - 2.0));
    let mut vector = || Vec3::from_fn(|_, _| 2.0 * rng.f64() - 1.0);
    let direction = vector();
    (0..count).map(|i| direction * i as f64 + vector() * noise).collect()
}

#[test]
fn a_cubic_strays_at_most_its_bound_and_not_much_less() {
    let (rng, mut unbounded) = (&mut Rng::with_seed(1), 0);
    for _ in 0..300 {
        let points = random_polygon(rng);
        let degree = points.len() - 1;
        let mut fractions: Eight = std::array::from_fn(|_| rng.f64());
        fractions.sort_by(f64::total_cmp);
        let bounds = cubic_strays(&points, &binomials(degree - 1), &fractions);
        for (pair, &bound) in fractions.windows(2).zip(&bounds[1..]) {
            let [start, end] = [0, 1].map(|i| point_at(&points, pair[i]));
            let third = (pair[1] - pair[0]) * degree as f64 / 3.0;
            let [leave, arrive] = [0, 1].map(|i| point_at(&differences(&points), pair[i]) * third);
            let chord = end - start;
            let is_between = |leg: Vec3| (0.0..chord.norm_squared()).contains(&leg.dot(&chord));
            if !(is_between(leave) && is_between(arrive)) {
                assert_eq!(bound, f64::INFINITY);
                unbounded += 1;
                continue;
            }
            let cubic = [Vec3::zeros(), leave, chord - arrive, chord];
            let samples = (0..=100).map(|i| point_at(&cubic, f64::from(i) / 100.0));
            let distance = largest(samples.map(|point| point.cross(&chord.normalize()).norm()));
            // The bound adds a bow and a sway, which lose most when they lie in different planes.
            assert!(distance <= bound + 1e-12, "{distance:e} is above {bound:e}");
            assert!(bound <= 1.6 * distance + 1e-12, "{distance:e} is far below {bound:e}");
        }
    }
    assert!(unbounded > 10, "{unbounded}");
}

#[test]
fn the_bound_is_all_but_exact_on_short_arcs() {
    // The twisted cubic (t, t², t³), which is its own Hermite cubic.
    let points =
        [[0., 0., 0.], [1., 0., 0.], [2., 1., 0.], [3., 3., 3.]].map(|p| Vec3::from(p) / 3.0);
    let fractions: Eight = std::array::from_fn(|i| 0.3 + 0.02 * i as f64);
    let bounds = cubic_strays(&points, &binomials(2), &fractions);
    for (pair, bound) in fractions.windows(2).zip(&bounds[1..]) {
        let [start, middle, end] =
            [pair[0], pair[0].midpoint(pair[1]), pair[1]].map(|t| Vec3::new(t, t * t, t * t * t));
        let distance = (middle - start).cross(&(end - start).normalize()).norm();
        assert!((1.0..1.001).contains(&(bound / distance)), "{bound:e}, not {distance:e}");
    }
}

/// A whole Bézier curve as one part.
struct Whole<'a> {
    part: Option<Part<'a>>,
    overshoot: Option<(Eight, f64)>,
}

impl Arc for Whole<'_> {
    fn previous_part(&mut self) -> Option<Part<'_>> {
        self.part.take()
    }

    fn may_overshoot(&mut self, ahead: Eight, span: f64) {
        self.overshoot = Some((ahead, span));
    }
}

#[test]
fn the_samples_of_an_arc_are_measured_against_its_segment() {
    let (rng, mut warnings) = (&mut Rng::with_seed(2), [0; 2]);
    for _ in 0..2000 {
        let points = random_polygon(rng);
        let (binomials, step) = (binomials(points.len() - 1), 1.0 / (EIGHT - 1) as f64);
        let samples: Vec<Vec3> = (0..EIGHT).map(|i| point_at(&points, i as f64 * step)).collect();
        // An arc of several parts starts elsewhere than its last part.
        let start = if rng.bool() { points[0] } else { points[0].lerp(&points[1], rng.f64()) };
        let chord = samples[EIGHT - 1] - start;
        let (span, direction, doubt) = (chord.norm(), chord.normalize(), 1e-4);

        let part =
            Part { points: &points, binomials: &binomials, first: 0.0, step, doubt: Some(doubt) };
        let (mut arc, mut end) = (Whole { part: Some(part), overshoot: None }, Vec3::zeros());
        let found = stray(&start, &mut end, &mut arc);

        let aside = |vector: &Vec3| vector.cross(&direction).norm();
        let (steps, bends) = (differences(&samples), differences(&differences(&samples)));
        let slope = |step: &Vec3| match step.dot(&direction) + doubt {
            ..0.0 => f64::MAX,
            advance => (aside(step) - doubt) / advance,
        };
        for (found, expected) in [
            ((end - samples[EIGHT - 1]).norm(), 0.0),
            (found.across, largest(samples.iter().map(|sample| aside(&(sample - start))))),
            (found.bend, largest(bends.iter().map(aside))),
            (found.slope, largest(steps.iter().map(slope))),
        ] {
            assert!((found - expected).abs() <= 1e-9 * expected.max(1.0), "{found}, {expected}");
        }

        let ahead: Vec<f64> =
            samples.iter().map(|sample| (sample - start).dot(&direction)).collect();
        let may_turn = |a: &[f64]| {
            let (before, after) = (a[1] - a[0], a[2] - a[1]);
            (after - before).abs() > before.min(after)
        };
        let is_outside = ahead.iter().any(|ahead| !(-1e-12..span + 1e-12).contains(ahead));
        let is_doubtful = is_outside || ahead.windows(3).any(may_turn);
        match arc.overshoot {
            Some((found, length)) => {
                let errors = found.iter().zip(&ahead).map(|(a, b)| (a - b).abs());
                assert!(largest(errors.chain([(length - span).abs()])) < 1e-12);
                // Rounding alone can carry the last sample past the end.
                assert!(is_doubtful || found[EIGHT - 1] > length);
            }
            None => assert!(!is_doubtful),
        }
        warnings[usize::from(arc.overshoot.is_some())] += 1;
    }
    assert!(warnings.iter().all(|&count| count > 200), "{warnings:?}");
}
