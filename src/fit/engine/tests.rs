use std::array::from_fn;

use fastrand::Rng;

use super::*;
use crate::Result;
use crate::monitor::Monitor;
use crate::vector::Vec3;

fn sample<const N: usize>(point: Vec3, start: [f64; N], is_held: bool) -> Sample<N> {
    let is_held = [is_held; N];
    Sample { point, weight: 1.0, allowance: 1.0, start, source: 0, is_data: true, is_held }
}

fn along(count: usize, is_held: bool, path: impl Fn(f64) -> [f64; 2]) -> Vec<Sample<1>> {
    let places = (0..count).map(|i| i as f64 / (count - 1) as f64);
    places.map(|t| sample(Vec3::new(path(t)[0], path(t)[1], 0.0), [t], is_held)).collect()
}

fn side(degree: Option<usize>, count: usize) -> Side {
    Side::uniform(Form::open(degree), count, 1.0).unwrap()
}

fn solved<const N: usize>(problem: &Problem<N>, sides: [Side; N]) -> Model<N> {
    let places = problem.starts().unwrap();
    problem.projected(problem.least_squares(sides, &places).unwrap(), &places).unwrap()
}

fn largest(problem: &Problem<1>, model: &Model<1>) -> f64 {
    problem.excesses(model).fold(0.0, f64::max)
}

#[test]
fn least_squares_finds_the_bezier_points_of_a_parabola() {
    let monitor = Monitor::new();
    let problem = Problem::new(along(20, true, |t| [t, t * t]), 2, &monitor);
    let expected = [Vec3::zeros(), Vec3::new(0.5, 0.0, 0.0), Vec3::new(1.0, 1.0, 0.0)];
    let model = solved(&problem, [side(None, 3)]);
    assert!(model.net.points.iter().zip(expected).all(|(a, b)| (a - b).norm() < 1e-9));
}

#[test]
fn a_pin_stays_and_the_rest_follows() {
    let monitor = Monitor::new();
    let mut problem = Problem::new(along(3, true, |t| [t, 0.0]), 2, &monitor);
    problem.pins = vec![(0, Vec3::y())];
    // The far end's height h minimises ((1 + h) / 2)² + h².
    let points = solved(&problem, [side(None, 2)]).net.points;
    assert!(points[0] == Vec3::y() && (points[1].y + 0.2).abs() < 1e-9, "{points:?}");
}

#[test]
fn both_optimisers_find_a_parabola_that_was_sampled_at_another_pace() {
    let monitor = Monitor::new();
    let pace = |t: f64| 0.7 * t + 0.3 * t * t;
    let problem = Problem::new(along(30, false, |t| [pace(t), pace(t).powi(2)]), 2, &monitor);
    let (start, effort) = (solved(&problem, [side(None, 3)]), Effort::new(200, 1e-6));
    assert!(problem.rms(&start) > 1e-3);
    assert!(problem.rms(&problem.minimise(&start, effort).unwrap()) < 1e-8);
    assert!(problem.rms(&problem.alternate(&start, effort).unwrap()) < 0.5 * problem.rms(&start));
}

#[test]
fn the_same_loop_finds_a_saddle() {
    let (monitor, pace) = (Monitor::new(), |t: f64| 0.7 * t + 0.3 * t * t);
    let starts = (0..64).map(|k| [k / 8, k % 8].map(|i| f64::from(i) / 7.0));
    let point = |[x, y]: [f64; 2]| Vec3::new(x, y, x * x - y * y);
    let samples = starts.map(|start| sample(point(start.map(pace)), start, false));
    let problem = Problem::new(samples.collect(), 3, &monitor);
    let start = solved(&problem, [side(None, 3), side(None, 3)]);
    let model = problem.minimise(&start, Effort::new(200, 1e-6)).unwrap();
    assert!(problem.rms(&start) > 1e-3 && problem.rms(&model) < 1e-7, "{}", problem.rms(&model));
}

#[test]
fn no_step_raises_the_cost() {
    let monitor = Monitor::new();
    let mut problem = Problem::new(along(60, false, |t| [t, (9.0 * t).sin()]), 2, &monitor);
    let joint = |points| Joint { points, legs: [0.2; 2], scale: 0.01 };
    let joints = side(None, 7).joints().unwrap().into_iter().map(joint).collect();
    problem.terms = vec![Box::new(Evenness(joints))];
    problem.gamma = [Gamma::Global];
    let start = solved(&problem, [side(None, 7)]);
    let after = |steps| problem.minimise(&start, Effort::new(steps, 0.0)).unwrap();
    let costs: [f64; 10] = from_fn(|steps| problem.cost(&after(steps)).unwrap());
    assert!(costs.is_sorted_by(|a, b| a >= b) && costs[9] < 0.5 * costs[0], "{costs:?}");
}

#[test]
fn the_gradients_of_the_terms_match_differences() {
    let (rng, monitor) = (&mut Rng::with_seed(1), Monitor::new());
    let points: [Vec3; 3] = from_fn(|_| Vec3::from_fn(|_, _| rng.f64()));
    let mut problem = Problem::<1>::new(Vec::new(), 3, &monitor);
    let leg = Leg { points: [0, 1], direction: Vec3::x(), least: 0.1, cone: 0.5, scale: 2.0 };
    let joint = Joint { points: [0, 1, 2], legs: [0.3, 0.7], scale: 2.0 };
    problem.terms = vec![Box::new(Advance(vec![leg])), Box::new(Evenness(vec![joint]))];
    let residuals = |points: [Vec3; 3]| {
        let net = Net::new([side(None, 3)], points.to_vec(), 3).unwrap();
        problem.residuals(&problem.placed(net, &[]).unwrap()).unwrap()
    };
    let steps: [Vec3; 3] = from_fn(|_| Vec3::from_fn(|_, _| 1e-7 * rng.f64()));
    let (here, there) = (residuals(points), residuals(from_fn(|i| points[i] + steps[i])));
    assert_eq!(here.iter().count(), 4);
    for ((row, gradient), (moved, _)) in here.iter().zip(there.iter()) {
        let change: f64 = gradient.iter().map(|(i, rate)| rate.dot(&steps[*i])).sum();
        assert!((moved.value - row.value - change).abs() < 1e-4 * change.abs());
    }
}

#[test]
fn reweighting_nears_the_minimax_line() {
    // A line misses t² by 1/6 in least squares, and by 1/8 at best.
    let monitor = Monitor::new();
    let mut problem = Problem::new(along(101, true, |t| [t, t * t]), 2, &monitor);
    problem.samples.iter_mut().for_each(|sample| sample.allowance = 0.14);
    let start = solved(&problem, [side(None, 2)]);
    assert!(largest(&problem, &start) > 1.15);
    let again = |problem: &Problem<1>, _: &Model<1>| Ok(solved(problem, [side(None, 2)]));
    let model = problem.reweighted(start, 8, again).unwrap();
    assert!((0.125 / 0.14..=1.0).contains(&largest(&problem, &model)));
}

/// Least squares on a bump at t = 0.2.
struct Bump(Monitor);

impl Search<1> for Bump {
    fn monitor(&self) -> &Monitor {
        &self.0
    }

    fn candidate(
        &self,
        sides: [Side; 1],
        _: Option<&Candidate<1>>,
    ) -> Result<Option<Candidate<1>>> {
        let mut samples = along(2000, true, |t| [t, (-900.0 * (t - 0.2).powi(2)).exp()]);
        samples.iter_mut().for_each(|sample| sample.allowance = 2e-3);
        let problem = Problem::new(samples, 2, &self.0);
        let (model, mut excess) =
            (solved(&problem, sides.clone()), vec![0.0; sides[0].span_count()]);
        for (foot, own) in model.feet.iter().zip(problem.excesses(&model)) {
            let span = sides[0].span_at(foot.at[0]);
            excess[span] = own.max(excess[span]);
        }
        Ok(Some(Candidate { samples: problem.samples, model, excess: [excess] }))
    }

    fn marks(&self, _: usize) -> &[f64] {
        &[]
    }

    fn room(&self, _: &[Side; 1], _: usize) -> usize {
        1000
    }
}

#[test]
fn knots_are_added_where_the_error_is_and_removed_where_it_is_not() {
    let search = Bump(Monitor::new());
    let uniform = |count| search.candidate([side(Some(3), count)], None).unwrap().unwrap();
    assert!(!uniform(50).passes() && uniform(120).passes());
    let grown = grow(&search, uniform(4), usize::MAX).unwrap();
    for best in [grown, prune(&search, uniform(120), u64::MAX).unwrap()] {
        let far = best.sides()[0].breaks.iter().filter(|end| end.t > 0.4).count();
        assert!(
            best.passes() && best.count() < 40 && 3 * far < best.count(),
            "{} {far}",
            best.count()
        );
    }
}
