//! Curves built by random settings and edits, and what must hold after each of them.

use crate::common::{
    assert_close, blending, evaluate, evaluate_singly, for_seeds, random_plain_curve,
    random_values, try_random_setting,
};
use fastrand::Rng;
use proxcurve::{Curve, End, Result};

/// The highest derivative that is compared.
const ORDER: usize = 3;

fn try_random_edit(rng: &mut Rng, curve: &mut Curve) -> Result<()> {
    let (count, dimension, (start, end)) = (curve.point_count(), curve.dimension(), curve.domain());
    let at = |rng: &mut Rng| start + (end - start) * rng.f64();
    let (first, few) = (rng.usize(..=count), rng.usize(..3));
    match rng.u32(0..16) {
        0 => curve.set_points(first, &random_values(rng, few * dimension)),
        1 => curve.splice_points(first, rng.usize(..3), &random_values(rng, few * dimension)),
        2 => curve.reverse(),
        3 => curve.transform(&random_values(rng, dimension * (dimension + 1))),
        4 if curve.degree() < 40 => curve.expand(),
        5 => {
            let end = if rng.bool() { End::Start } else { End::Finish };
            curve.set_end(end, few, &random_values(rng, (few + 1) * dimension))
        }
        6 => curve.elevate(curve.degree() + few),
        7 => curve.insert_knot(at(rng), few),
        8 => curve.trim(at(rng), at(rng)).map(|part| *curve = part),
        9 => curve
            .split(at(rng))
            .map(|(before, after)| *curve = if few > 0 { before } else { after }),
        _ => try_random_setting(rng, curve),
    }
}

/// A parameter well inside a smooth stretch of a curve.
struct Probe<'a> {
    curve: &'a Curve,
    t: f64,
    stretch: f64,
    jet: Vec<f64>,
    functions: Vec<f64>,
}

impl<'a> Probe<'a> {
    fn new(rng: &mut Rng, curve: &'a Curve) -> Self {
        let breaks = curve.breaks(usize::MAX).unwrap();
        let index = rng.usize(1..breaks.len());
        let stretch = breaks[index] - breaks[index - 1];
        let t = breaks[index] - stretch * (0.05 + 0.9 * rng.f64());
        let (jet, functions) = (evaluate(curve, &[t], ORDER + 2), blending(curve, &[t], ORDER));
        Self { curve, t, stretch, jet, functions }
    }

    fn derivative<'b>(&self, jet: &'b [f64], k: usize) -> &'b [f64] {
        &jet[k * self.curve.dimension()..][..self.curve.dimension()]
    }

    fn functions(&self, k: usize) -> &[f64] {
        &self.functions[k * self.curve.point_count()..][..self.curve.point_count()]
    }

    /// The size of the terms that derivative `k` is summed from, which sets its rounding.
    fn scale(&self, k: usize) -> f64 {
        let reach = self.curve.points().iter().fold(0.0f64, |most, x| most.max(x.abs()));
        let natural = (self.curve.degree() as f64 / self.stretch).powi(k as i32);
        reach * (natural + self.functions(k).iter().map(|value| value.abs()).sum::<f64>())
    }

    #[track_caller]
    fn assert_is_jet(&self, jet: &[f64], tolerance: f64) {
        for k in 0..=ORDER {
            let expected = self.derivative(&self.jet, k);
            assert_close(self.derivative(jet, k), expected, tolerance * self.scale(k));
        }
    }

    fn derivatives_agree_with_values(&self) {
        let around = [self.t - 1e-5 * self.stretch, self.t + 1e-5 * self.stretch];
        let ([before, after], step) =
            (around.map(|t| evaluate(self.curve, &[t], ORDER)), around[1] - around[0]);
        for k in 0..ORDER {
            let pairs = self.derivative(&after, k).iter().zip(self.derivative(&before, k));
            let slopes: Vec<f64> = pairs.map(|(after, before)| (after - before) / step).collect();
            let third: f64 = self.derivative(&self.jet, k + 3).iter().map(|x| x.abs()).sum();
            let tolerance = step * step * third + 1e-13 * self.scale(k) / step;
            assert_close(&slopes, self.derivative(&self.jet, k + 1), tolerance);
        }
    }

    fn batches_agree_with_single_calls(&self, rng: &mut Rng) {
        let ((start, end), dimension) = (self.curve.domain(), self.curve.dimension());
        let mut t: Vec<f64> =
            (0..rng.usize(1..40)).map(|_| start + (end - start) * rng.f64()).collect();
        let place = rng.usize(..t.len());
        t[place] = self.t;
        for order in 0..=ORDER {
            let width = (order + 1) * dimension;
            let batch = evaluate(self.curve, &t, order);
            for found in
                [&batch[place * width..][..width], &evaluate_singly(self.curve, &[self.t], order)]
            {
                self.assert_is_jet(&[found, &self.jet[width..]].concat(), 1e-13);
            }
        }
    }

    fn the_basis_agrees_with_the_points(&self) {
        let (points, dimension) = (self.curve.points(), self.curve.dimension());
        let sum = |i: usize| {
            let coordinates = points[i % dimension..].iter().step_by(dimension);
            coordinates.zip(self.functions(i / dimension)).map(|(x, fraction)| x * fraction).sum()
        };
        self.assert_is_jet(&(0..(ORDER + 1) * dimension).map(sum).collect::<Vec<_>>(), 1e-13);
        assert_close(&[self.functions(0).iter().sum()], &[1.0], 1e-13);
    }

    fn reversal_agrees_with_symmetry(&self) {
        let ((start, end), mut reversed) = (self.curve.domain(), self.curve.clone());
        reversed.reverse().unwrap();
        assert_eq!(reversed.domain(), (start, end));
        let mut jet = evaluate(&reversed, &[start + (end - self.t)], ORDER);
        let odd = jet.chunks_mut(self.curve.dimension()).skip(1).step_by(2);
        odd.flatten().for_each(|x| *x = -*x);
        // Mirroring rounds the knots and the parameter.
        self.assert_is_jet(&jet, 1e-13 * (1.0 + start.abs().max(end.abs()) / self.stretch));
    }

    fn json_agrees_with_the_original(&self) {
        let copy = Curve::from_json(self.curve.to_json().unwrap()).unwrap();
        assert_eq!(copy.to_json(), self.curve.to_json());
        assert_eq!(evaluate(&copy, &[self.t], ORDER + 2), self.jet);
    }
}

#[test]
fn every_sequence_of_settings_and_edits_gives_a_consistent_curve() {
    for_seeds(500, |rng| {
        let dimension = rng.usize(1..=3);
        let mut curve = random_plain_curve(rng, dimension);
        for _ in 0..12 {
            let before = curve.to_json();
            if try_random_edit(rng, &mut curve).is_err() {
                assert_eq!(curve.to_json(), before);
            }
            let probe = Probe::new(rng, &curve);
            probe.derivatives_agree_with_values();
            probe.batches_agree_with_single_calls(rng);
            probe.the_basis_agrees_with_the_points();
            probe.reversal_agrees_with_symmetry();
            probe.json_agrees_with_the_original();
        }
    });
}
