//! Every kernel, at every SIMD level that this CPU has, against the plain formula.

mod formula;

use fastrand::Rng;

use super::{Basis, Evaluator, Side};
use crate::MAX_ORDER;
use crate::kernel::{self, Engine, Lines, Pairing, Request, Single, TensorRequest, partial_count};
use formula::Formula;

/// Each length of jet, and the longest both part full and full.
const ORDERS: [usize; 5] = [0, 1, 2, 3, MAX_ORDER];
/// One parameter, part of a vector, and whole vectors with and without a remainder.
const COUNTS: [usize; 4] = [1, 3, 16, 19];

/// The same basis for the kernels and for the formula.
struct Case {
    basis: Basis,
    formula: Formula,
}

impl Case {
    fn new(basis: Basis, knots: Vec<f64>, owners: Vec<usize>) -> Self {
        let ones = vec![1.0; basis.count()];
        let degree = knots.len() - owners.len() - 1;
        let formula = Formula { degree, knots, owners, gammas: ones.clone(), weights: ones };
        Self { basis, formula }
    }

    fn bezier(degree: usize, mu: u32) -> Self {
        let mut basis = Basis::bezier(degree + 1).unwrap();
        basis.set_mu(mu).unwrap();
        let copies = |i| vec![i; if i % degree == 0 { 1 } else { mu as usize }];
        let owners: Vec<usize> = (0..=degree).flat_map(copies).collect();
        Self::new(basis, [vec![0.0; owners.len()], vec![1.0; owners.len()]].concat(), owners)
    }

    /// Clamped, with knots at i / 6 to the power `skew`.
    fn spline(degree: usize, skew: i32) -> Self {
        let count = degree + 6;
        let knot = |i: usize| ((i.clamp(degree, count) - degree) as f64 / 6.0).powi(skew);
        let knots: Vec<f64> = (0..count + degree + 1).map(knot).collect();
        Self::new(Basis::bspline(count, degree, Some(&knots)).unwrap(), knots, (0..count).collect())
    }

    fn periodic(degree: usize) -> Self {
        let knots = (0..8 + 2 * degree + 1).map(|i| (i as f64 - degree as f64) / 8.0).collect();
        let owners = (0..8 + degree).map(|i| i % 8).collect();
        Self::new(Basis::periodic(8, degree, None).unwrap(), knots, owners)
    }

    fn with_gammas(mut self, mut gamma: impl FnMut() -> f64) -> Self {
        self.formula.gammas.fill_with(&mut gamma);
        self.basis.set_gammas(&self.formula.gammas).unwrap();
        self
    }

    fn with_weights(mut self, rng: &mut Rng) -> Self {
        self.formula.weights.fill_with(|| 0.5 + rng.f64());
        self.basis.set_weights(Some(&self.formula.weights)).unwrap();
        self
    }

    /// The rows that `kernel` writes, with their first points.
    fn rows(
        &self,
        kernel: RowKernel,
        engine: Engine,
        t: &[f64],
        order: usize,
    ) -> (Vec<usize>, Vec<f64>) {
        let mut firsts = vec![0; t.len()];
        let mut values = vec![f64::NAN; t.len() * (order + 1) * self.basis.width()];
        kernel(engine, self.basis.row_request(t, order, Side::Right, &mut firsts, &mut values))
            .unwrap();
        (firsts, values)
    }

    /// [`Self::rows`], each spread over all the control points.
    fn full_rows(
        &self,
        kernel: RowKernel,
        engine: Engine,
        t: &[f64],
        order: usize,
    ) -> Vec<Vec<f64>> {
        let ((firsts, values), count) = (self.rows(kernel, engine, t, order), self.basis.count());
        let spread = |(row, values): (usize, &[f64])| {
            let mut full = [values, &vec![0.0; count - values.len()]].concat();
            full.rotate_right(firsts[row / (order + 1)]);
            full
        };
        values.chunks(self.basis.width()).enumerate().map(spread).collect()
    }
}

type RowKernel = fn(Engine, kernel::RowRequest) -> crate::Result<()>;

/// Every base, plain and with each kind of proximity and of weights. The Bézier degrees cover each
/// remainder of Horner's steps of four, odd and even sweeps, and both sides of the kernels' limits.
fn cases(rng: &mut Rng) -> Vec<Case> {
    let bezier = [1, 2, 3, 4, 5, 6, 7, 12, 25, 32, 33, 66];
    let mut cases = Vec::new();
    for variant in 0..5 {
        let bases = (bezier.map(|degree| Case::bezier(degree, 1)).into_iter())
            .chain([Case::bezier(4, 3), Case::periodic(2), Case::periodic(5)])
            .chain([
                Case::spline(1, 2),
                Case::spline(3, 1),
                Case::spline(3, 2),
                Case::spline(9, 2),
            ]);
        cases.extend(bases.map(|case| match variant {
            0 => case,
            1 => case.with_weights(rng),
            2 => case.with_gammas(|| 0.4),
            3 => case.with_gammas(|| 0.4).with_weights(rng),
            _ => case.with_gammas(|| 0.2 + 0.7 * rng.f64()),
        }));
    }
    cases.push(Case::bezier(257, 1));
    cases
}

fn random_values(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| rng.f64()).collect()
}

/// Random ones, with an end and a knot among them.
fn parameters(rng: &mut Rng, case: &Case) -> Vec<f64> {
    let mut t = random_values(rng, COUNTS[COUNTS.len() - 1]);
    (t[2], t[9]) = (0.0, case.formula.knots[case.formula.degree + 1]);
    t
}

fn dot<'a>(a: &[f64], b: impl IntoIterator<Item = &'a f64>) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `found` is the start of `expected`, to a fraction of that one's largest value which allows for the
/// formula's own cancellation.
#[track_caller]
fn assert_agree(found: &[f64], expected: &[f64], order: usize, what: impl Fn() -> String) {
    let largest = expected.iter().fold(1.0, |largest: f64, value| largest.max(value.abs()));
    let tolerance = largest * [2e-12, 1e-10, 1e-10, 1e-9].get(order).unwrap_or(&1e-6);
    assert!(!found.is_empty() && found.len() <= expected.len());
    for (i, (found, expected)) in found.iter().zip(expected).enumerate() {
        let is_near = (found - expected).abs() <= tolerance;
        assert!(is_near, "value {i} is {found:e}, not {expected:e}, at order {order}: {}", what());
    }
}

/// Each level with each order and count.
fn for_each_call(mut check: impl FnMut(Engine, usize, usize)) {
    for engine in Engine::all() {
        for order in ORDERS {
            COUNTS.into_iter().for_each(|count| check(engine, order, count));
        }
    }
}

#[test]
fn the_levels_end_at_the_baseline_and_include_the_one_in_use() {
    let names: Vec<_> = Engine::all().map(Engine::name).collect();
    assert!(names.contains(&Engine::best().name()));
    if cfg!(target_arch = "x86_64") {
        let levels = if cfg!(unoptimised) { [c"sse2"; 3] } else { [c"avx512", c"avx2", c"sse2"] };
        assert!(levels.ends_with(&names), "{names:?}");
    }
}

#[test]
fn the_widest_level_is_in_use_unless_another_is_named() {
    let names: Vec<_> = Engine::all().map(|engine| engine.name().to_str().unwrap()).collect();
    let named = std::env::var("PROXCURVE_SIMD").ok().filter(|name| names.contains(&name.as_str()));
    assert_eq!(Engine::best().name().to_str().unwrap(), named.as_deref().unwrap_or(names[0]));
}

/// The variable is read once, so each value needs a process of its own.
#[cfg(target_arch = "x86_64")]
#[test]
fn the_variable_is_obeyed_if_it_names_a_level() {
    for name in ["avx512", "avx2", "sse2", "neon"] {
        let mut run = std::process::Command::new(std::env::current_exe().unwrap());
        let output = run.arg("the_widest_level").env("PROXCURVE_SIMD", name).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(printed.contains("ok. 1 passed"), "{name}: {printed}");
    }
}

#[test]
fn curves_and_blending_functions_follow_the_formula() {
    let rng = &mut Rng::with_seed(1);
    for case in cases(rng) {
        let (t, basis) = (parameters(rng, &case), &case.basis);
        let functions: Vec<_> = t.iter().map(|&t| case.formula.functions(t)).collect();
        for_each_call(|engine, order, count| {
            let rows = case.full_rows(kernel::rows, engine, &t[..count], order);
            for k in 0..=order {
                let found: Vec<f64> =
                    rows[k..].iter().step_by(order + 1).flatten().copied().collect();
                let expected: Vec<f64> = functions.iter().flat_map(|at| at[k].clone()).collect();
                assert_agree(&found, &expected, k, || format!("{engine:?}, {:?}", case.formula));
            }
        });

        for dimension in 1..=3 {
            let points = random_values(rng, basis.count() * dimension);
            let evaluator = Evaluator::new(basis, &points, dimension).unwrap();
            let coordinate =
                |row: &[f64], axis: usize| dot(row, points[axis..].iter().step_by(dimension));
            let derivative = |k: usize| -> Vec<f64> {
                functions
                    .iter()
                    .flat_map(|at| (0..dimension).map(|axis| coordinate(&at[k], axis)))
                    .collect()
            };
            let expected: Vec<_> = (0..=MAX_ORDER).map(derivative).collect();
            for_each_call(|engine, order, count| {
                let (t, side) = (&t[..count], Side::Right);
                let [batch, singly] =
                    &mut [0, 1].map(|_| vec![f64::NAN; count * (order + 1) * dimension]);
                let request = Request { t, order, side, dimension, values: batch };
                evaluator.evaluate(engine, basis, &points, request).unwrap();
                for (&t, values) in t.iter().zip(singly.chunks_mut((order + 1) * dimension)) {
                    let single = Single { t, order, dimension, values };
                    evaluator.evaluate_one(engine, basis, &points, single, side).unwrap();
                }
                for (values, k) in (0..=order).flat_map(|k| [(&batch, k), (&singly, k)]) {
                    let found: Vec<f64> = values
                        .chunks(dimension)
                        .skip(k)
                        .step_by(order + 1)
                        .flatten()
                        .copied()
                        .collect();
                    assert_agree(&found, &expected[k], k, || {
                        format!("{engine:?}, {:?}", case.formula)
                    });
                }
            });
        }
    }
}

#[test]
fn ends_are_exact() {
    let rng = &mut Rng::with_seed(2);
    for Case { basis, .. } in cases(rng).iter().filter(|case| !case.basis.is_periodic()) {
        let points = random_values(rng, basis.count());
        let evaluator = Evaluator::new(basis, &points, 1).unwrap();
        let ends = [points[0], points[basis.count() - 1]];
        for engine in Engine::all() {
            let (mut found, side) = ([f64::NAN; 2], Side::Right);
            let request =
                Request { t: &[0.0, 1.0], order: 0, side, dimension: 1, values: &mut found };
            evaluator.evaluate(engine, basis, &points, request).unwrap();
            assert_eq!(found, ends, "{engine:?}, {basis:?}");
            for (t, end) in [0.0, 1.0].into_iter().zip(ends) {
                let single = Single { t, order: 0, dimension: 1, values: &mut found };
                evaluator.evaluate_one(engine, basis, &points, single, side).unwrap();
                assert_eq!(found[0], end, "{engine:?}, {basis:?}");
            }
        }
    }
}

#[test]
fn gamma_derivatives_are_the_differences_of_the_formula() {
    const STEP: f64 = 1e-4;
    let rng = &mut Rng::with_seed(3);
    for case in [Case::bezier(2, 1), Case::bezier(7, 1), Case::bezier(4, 3), Case::spline(3, 2)] {
        let case = case.with_gammas(|| 0.4);
        let (t, points) = (parameters(rng, &case), random_values(rng, case.basis.count()));
        for i in 1..points.len() - 1 {
            let moved = |step: f64, t: f64| {
                let mut formula = case.formula.clone();
                formula.gammas[i] += step;
                dot(&formula.functions(t)[0], &points)
            };
            let expected: Vec<f64> =
                t.iter().map(|&t| (moved(STEP, t) - moved(-STEP, t)) / (2.0 * STEP)).collect();
            let legs = [points[i - 1] - points[i], points[i + 1] - points[i]];
            for (engine, count) in
                Engine::all().flat_map(|engine| COUNTS.map(|count| (engine, count)))
            {
                let rows = case.full_rows(kernel::gamma_derivatives, engine, &t[..count], 1);
                for (rates, expected) in rows.chunks(2).zip(&expected) {
                    let found = dot(&legs, [&rates[0][i], &rates[1][i]]);
                    assert!((found - expected).abs() < 1e-7, "{engine:?}: {found}, not {expected}");
                }
            }
        }
    }
}

#[test]
fn surfaces_follow_the_formula() {
    let rng = &mut Rng::with_seed(4);
    // A grid has a loop of its own for each width along v from 3 to 8.
    let along_v = (1..=8)
        .map(|degree| Case::bezier(degree, 1))
        .chain([Case::periodic(2), Case::spline(3, 2)]);
    for (number, v) in along_v.enumerate() {
        let u = if number % 2 == 0 { Case::spline(2, 2) } else { Case::bezier(3, 1) };
        let mut cases = [u.with_gammas(|| 0.4), v.with_gammas(|| 0.7)];
        let t = [random_values(rng, 5), random_values(rng, 5)];
        // Weights that are a product make a surface of the two rational bases.
        let plain_rows =
            |engine, order| [0, 1].map(|i| cases[i].rows(kernel::rows, engine, &t[i], order));
        let rows: Vec<_> = Engine::all()
            .flat_map(|engine| ORDERS.map(|order| (engine, order, plain_rows(engine, order))))
            .collect();
        let is_rational = number % 3 == 0;
        if is_rational {
            cases = cases.map(|case| case.with_weights(rng));
        }
        let [u, v] = cases.each_ref().map(|case| &case.formula);
        let weights: Vec<f64> =
            u.weights.iter().flat_map(|a| v.weights.iter().map(move |b| a * b)).collect();
        let points = random_values(rng, 3 * weights.len());
        let functions =
            [0, 1].map(|i| t[i].iter().map(|&t| cases[i].formula.functions(t)).collect::<Vec<_>>());
        let partial = |(i, j): (usize, usize), (k, l): (usize, usize), axis: usize| {
            let along_v = |row: &[f64]| dot(&functions[1][j][l], row[axis..].iter().step_by(3));
            dot(
                &functions[0][i][k],
                &points.chunks(3 * v.weights.len()).map(along_v).collect::<Vec<_>>(),
            )
        };

        let grid: Vec<_> = (0..25).map(|index| (index / 5, index % 5)).collect();
        let diagonal: Vec<_> = (0..5).map(|index| (index, index)).collect();
        for (engine, order, rows) in &rows {
            for (pairing, pairs) in
                [(Pairing::Pairs, &diagonal), (Pairing::Grid { stride: 5 }, &grid)]
            {
                let (order, slots) = (*order, partial_count(*order));
                let lines = [0, 1].map(|i| Lines {
                    point_count: cases[i].basis.count(),
                    width: cases[i].basis.width(),
                    firsts: &rows[i].0,
                    values: &rows[i].1,
                });
                let mut values = vec![[f64::NAN; 3]; pairs.len() * slots];
                let (points, weights) = (points.as_chunks().0, is_rational.then_some(&weights[..]));
                let request =
                    TensorRequest { points, weights, lines, pairing, order, values: &mut values };
                kernel::tensor(*engine, request).unwrap();
                let orders = (0..=order).flat_map(|total| (0..=total).map(move |l| (total - l, l)));
                for (slot, (k, l)) in orders.enumerate() {
                    let found: Vec<f64> =
                        values[slot..].iter().step_by(slots).flatten().copied().collect();
                    let expected: Vec<f64> = pairs
                        .iter()
                        .flat_map(|&pair| [0, 1, 2].map(|axis| partial(pair, (k, l), axis)))
                        .collect();
                    assert_agree(&found, &expected, k + l, || format!("{engine:?}, {u:?}, {v:?}"));
                }
            }
        }
    }
}
