//! Which settings compose, which values are refused, and what reads back.

use super::reference;
use crate::common::{assert_close, blending, evaluate, even_parameters};
use proxcurve::{Base, Curve, ErrorKind, Result};

const POINTS: [f64; 10] = [0.0, 0.0, 1.0, 3.0, 2.0, -1.0, 4.0, 4.0, 5.0, 0.0];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Setting {
    Gamma,
    LocalGamma,
    Mu,
    LocalMu,
    Refinement,
    Footpoints,
    Inserted,
    Weights,
    ToricWeights,
}
use Setting::*;

const SETTINGS: [Setting; 9] =
    [Gamma, LocalGamma, Mu, LocalMu, Refinement, Footpoints, Inserted, Weights, ToricWeights];

impl Setting {
    /// Values go by footpoint, so that they are the same with an inserted point before or after.
    fn apply(self, curve: &mut Curve) -> Result<()> {
        let (footpoints, count) = (curve.footpoints()?, curve.point_count());
        let by_index = |value: fn(f64) -> f64| -> Vec<f64> {
            (0..count).map(|i| value(i as f64 / (count - 1) as f64)).collect()
        };
        match self {
            Gamma => curve.set_gamma(0.375),
            LocalGamma if curve.inserted_count() > 0 => curve.set_gammas(&footpoints),
            LocalGamma => curve.set_gammas(&by_index(|u| u)),
            Mu => curve.set_mu(2),
            LocalMu => curve.set_mus(&(1..=count as u32).collect::<Vec<_>>()),
            Refinement => curve.set_refinement(0.75, 2),
            Footpoints => curve.set_footpoints(Some(&by_index(|u| u * u))),
            Inserted => curve.insert_on_chord(0.375).map(drop),
            Weights => curve.set_weights(Some(&by_index(|u| 1.0 + u))),
            ToricWeights => curve.set_toric_weights(1.5),
        }
    }

    /// Sets its neutral value. Inserted points have none.
    fn clear(self, curve: &mut Curve) -> Result<()> {
        let count = curve.point_count();
        let even: Vec<f64> = (0..count).map(|i| i as f64 / (count - 1) as f64).collect();
        match self {
            Gamma => curve.set_gamma(1.0),
            LocalGamma => curve.set_gammas(&vec![1.0; count]),
            Mu => curve.set_mu(1),
            LocalMu => curve.set_mus(&vec![1; count]),
            Refinement => curve.set_refinement(0.75, 0),
            Footpoints => curve.set_footpoints(Some(&even)),
            Inserted => Ok(()),
            Weights => curve.set_weights(None),
            ToricWeights => curve.set_toric_weights(1.0),
        }
    }

    /// Two ways to set one thing have the same stage.
    fn stage(self) -> Self {
        match self {
            LocalGamma => Gamma,
            LocalMu => Mu,
            ToricWeights => Weights,
            other => other,
        }
    }

    fn needs_bezier(self) -> bool {
        matches!(self.stage(), Mu | Refinement | Footpoints | Inserted)
    }

    fn excludes(self, other: Self) -> bool {
        let against_weights =
            |a: Self, b| a.stage() == Weights && matches!(b, Refinement | LocalGamma | Inserted);
        (self.needs_bezier() && other.needs_bezier())
            || against_weights(self, other)
            || against_weights(other, self)
    }
}

fn bases() -> [Curve; 3] {
    [
        Curve::new(&POINTS, 2),
        Curve::new_bspline(&POINTS, 2, 3, None),
        Curve::new_periodic(&POINTS, 2, 3, None),
    ]
    .map(Result::unwrap)
}

fn samples(curve: &Curve) -> Vec<f64> {
    evaluate(curve, &[0.1, 0.3, 0.45, 0.7, 0.9], 0)
}

#[track_caller]
fn assert_refused(curve: &mut Curve, kind: ErrorKind, call: impl Fn(&mut Curve) -> Result<()>) {
    let before = format!("{curve:?}");
    assert_eq!(call(curve).map_err(|error| error.kind()), Err(kind), "on {before}");
    assert_eq!(format!("{curve:?}"), before);
}

#[test]
fn every_pair_of_settings_composes_or_is_refused_in_both_orders() {
    for base in bases() {
        let is_allowed = |setting: Setting| base.base() == Base::Bezier || !setting.needs_bezier();
        let with = |settings: &[Setting]| {
            let mut curve = base.clone();
            settings.iter().for_each(|setting| setting.apply(&mut curve).unwrap());
            curve
        };
        for first in SETTINGS.into_iter().filter(|&first| is_allowed(first)) {
            for second in SETTINGS.into_iter().filter(|second| second.stage() != first.stage()) {
                if !is_allowed(second) || first.excludes(second) {
                    assert_refused(&mut with(&[first]), ErrorKind::Unsupported, |c| {
                        second.apply(c)
                    });
                    continue;
                }
                let both = with(&[first, second]);
                assert_eq!(
                    both.to_json(),
                    with(&[second, first]).to_json(),
                    "{first:?}, {second:?}"
                );
                let exact = reference::values::<1>(&both, &[0.1, 0.3, 0.45, 0.7, 0.9]);
                assert_close(&samples(&both), &exact, 1e-13);
            }
        }
    }
}

#[test]
fn a_neutral_value_always_succeeds_and_clears_only_its_own_setting() {
    for base in bases() {
        for setting in SETTINGS {
            let mut set = base.clone();
            if setting.apply(&mut set).is_err() {
                continue;
            }
            for neutral in SETTINGS.into_iter().filter(|&neutral| neutral != Inserted) {
                let mut curve = set.clone();
                neutral.clear(&mut curve).unwrap();
                let expected = if neutral.stage() == setting.stage() { &base } else { &set };
                assert_eq!(samples(&curve), samples(expected), "{setting:?}, {neutral:?}");
                assert_eq!(curve.is_plain(), expected.is_plain());
            }
        }
    }
}

#[test]
fn the_value_counts_and_not_the_call_that_set_it() {
    let mut curve = Curve::new(&POINTS, 2).unwrap();
    // Equal weights are none, and the ends' γ and μ have no effect.
    curve.set_weights(Some(&[3.0; 5])).unwrap();
    curve.set_mus(&[7, 1, 1, 1, 9]).unwrap();
    curve.set_refinement(0.5, 1).unwrap();
    curve.set_refinement(0.5, 0).unwrap();
    assert!(curve.is_plain() && !curve.is_rational());
    curve.set_gammas(&[0.0, 0.5, 0.5, 0.5, 1.0]).unwrap();
    Weights.apply(&mut curve).unwrap();
    assert_eq!((curve.gamma(), curve.mu(), curve.degree()), (0.5, 1, 4));
    assert_eq!(curve.gammas().unwrap(), [0.0, 0.5, 0.5, 0.5, 1.0]);
    assert_eq!(curve.mus().unwrap(), [7, 1, 1, 1, 9]);
}

#[test]
fn a_setting_that_was_never_made_reads_as_its_default() {
    let curve = Curve::new(&POINTS, 2).unwrap();
    assert_eq!((curve.gamma(), curve.mu(), curve.refinement()), (1.0, 1, None));
    assert_eq!((curve.gammas(), curve.weights()), (Ok(vec![1.0; 5]), Ok(vec![1.0; 5])));
    assert_eq!((curve.mus(), curve.inserted_count()), (Ok(vec![1; 5]), 0));
    assert_eq!(curve.footpoints().unwrap(), [0.0, 0.25, 0.5, 0.75, 1.0]);
}

#[test]
fn bad_values_leave_the_curve_alone() {
    use ErrorKind::{Argument, Limit};
    let curve = &mut Curve::new(&POINTS, 2).unwrap();
    for bad in [f64::NAN, f64::INFINITY, -1e-300] {
        assert_refused(curve, Argument, |c| c.set_gamma(bad));
        assert_refused(curve, Argument, |c| c.set_gammas(&[1.0, 1.0, bad, 1.0, 1.0]));
        assert_refused(curve, Argument, |c| c.set_refinement(bad, 1));
        assert_refused(curve, Argument, |c| c.set_weights(Some(&[1.0, 1.0, bad, 1.0, 1.0])));
        assert_refused(curve, Argument, |c| c.set_toric_weights(bad));
        assert_refused(curve, Argument, |c| c.set_footpoints(Some(&[0.0, 0.2, bad, 0.8, 1.0])));
        assert_refused(curve, Argument, |c| c.insert_on_chord(bad).map(drop));
    }
    assert_refused(curve, Argument, |c| c.set_gamma(1.0f64.next_up()));
    assert_refused(curve, Argument, |c| c.set_gammas(&[1.0; 4]));
    assert_refused(curve, Argument, |c| c.set_mu(0));
    assert_refused(curve, Argument, |c| c.set_mus(&[1, 1, 0, 1, 1]));
    assert_refused(curve, Argument, |c| c.set_refinement(0.49, 1));
    assert_refused(curve, Argument, |c| c.set_weights(Some(&[1.0, 1.0, 0.0, 1.0, 1.0])));
    assert_refused(curve, Argument, |c| c.set_footpoints(Some(&[0.1, 0.2, 0.5, 0.8, 1.0])));
    assert_refused(curve, Argument, |c| c.set_footpoints(Some(&[0.0, 1e-8, 0.5, 0.8, 1.0])));
    assert_refused(curve, Argument, |c| c.insert_on_chord(0.25).map(drop));
    assert_refused(curve, Limit, |c| c.set_mu(667));
    assert_refused(curve, Limit, |c| c.set_mu(u32::MAX));
    assert_refused(curve, Limit, |c| c.set_refinement(1.0, u32::MAX));
    assert_refused(curve, Limit, |c| c.set_toric_weights(1e80));
    assert_refused(curve, Limit, |c| c.set_weights(Some(&[1e-200, 1.0, 1e200, 1.0, 1.0])));
    curve.set_mu(666).unwrap();
    assert_eq!(curve.degree(), 1999);
}

#[test]
fn hidden_points_are_those_of_the_paper() {
    let expanded = |set: fn(&mut Curve) -> Result<()>| {
        let mut curve = Curve::new(&[0.0, 16.0, 48.0, 32.0], 1).unwrap();
        set(&mut curve).unwrap();
        curve.expand().unwrap();
        assert!(curve.is_plain());
        curve.points().to_vec()
    };
    assert_eq!(expanded(|c| c.set_mu(2)), [0., 16., 16., 48., 48., 32.]);
    assert_eq!(expanded(|c| c.set_mus(&[5, 1, 3, 5])), [0., 16., 48., 48., 48., 32.]);
    assert_eq!(expanded(|c| c.set_refinement(1.0, 2)), expanded(|c| c.set_mu(5)));
    let refined = [0., 12., 15., 16., 18., 24., 40., 46., 48., 47., 44., 32.];
    assert_eq!(expanded(|c| c.set_refinement(0.75, 2)), refined);
    let mut sextic = Curve::new(&[0.0; 7], 1).unwrap();
    sextic.set_refinement(0.5, 3).unwrap();
    assert_eq!(sextic.degree(), 36);
}

#[test]
fn a_repeated_point_has_the_middle_footpoint_of_its_copies() {
    let mut curve = Curve::new(&POINTS, 2).unwrap();
    // Of the hidden points 0 to 8, the inner points own 1 to 2, 3 to 6, and 7.
    curve.set_mus(&[1, 2, 4, 1, 1]).unwrap();
    assert_eq!(curve.footpoints().unwrap(), [0.0, 1.5, 4.5, 7.0, 8.0].map(|i| i / 8.0));
}

#[test]
fn footpoints_within_rounding_of_those_read_back_change_nothing() {
    let mut repeated = Curve::new(&POINTS, 2).unwrap();
    repeated.set_mu(2).unwrap();
    for mut curve in bases().into_iter().chain([repeated]) {
        let (before, mut footpoints) = (curve.to_json(), curve.footpoints().unwrap());
        footpoints[2] = footpoints[2].next_up();
        curve.set_footpoints(Some(&footpoints)).unwrap();
        assert_eq!(curve.to_json(), before);
        footpoints[2] += 1e-14;
        assert!(curve.set_footpoints(Some(&footpoints)).is_err() || curve.to_json() != before);
    }
}

#[test]
fn weights_make_a_circle_and_toric_ones_reach_their_limit() {
    let mut arc = Curve::new(&[1.0, 0.0, 1.0, 1.0, 0.0, 1.0], 2).unwrap();
    for scale in [1.0, 1e-300, 1e300] {
        arc.set_weights(Some(&[scale, scale * 0.5f64.sqrt(), scale])).unwrap();
        for point in evaluate(&arc, &even_parameters(&arc, 9), 0).chunks(2) {
            assert_close(&[point[0].hypot(point[1])], &[1.0], 1e-15);
        }
    }
    let mut curve = Curve::new(&POINTS, 2).unwrap();
    curve.set_toric_weights(2.0).unwrap();
    assert_eq!(curve.weights().unwrap(), [1.0, 8.0, 16.0, 8.0, 1.0]);
    curve.set_toric_weights(1e72).unwrap();
    assert_close(&evaluate(&curve, &[0.0, 0.5, 1.0], 0), &[0., 0., 2., -1., 5., 0.], 1e-14);
}

#[test]
fn local_gamma_can_leave_the_hull() {
    let (mut curve, mut gammas) = (Curve::new(&[0.0; 13], 1).unwrap(), [0.0; 13]);
    gammas[6] = 1.0;
    curve.set_gammas(&gammas).unwrap();
    let least = blending(&curve, &even_parameters(&curve, 121), 0).into_iter().fold(0.0, f64::min);
    assert!((-0.7..-0.3).contains(&least), "{least}");
}
