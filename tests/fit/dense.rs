//! Dense data: a stray point that a sample leaves out, and a corner that many points see.

use super::judge::{excursion, fit, options, turn_at};
use super::shapes::{Points, wave};

#[test]
fn a_point_that_the_sample_misses_is_met_without_a_corner() {
    let mut data = wave(13_000);
    data.values[2 * 6001 + 1] += 2e-3;
    let repaired = fit(&data, &options!(tolerance: 1e-3));
    assert!(
        repaired.report.max_error <= 1e-3 && repaired.corners.is_empty(),
        "{:?}",
        repaired.report
    );
    assert!(excursion(&repaired.curve, &wave(1000)) < 2e-3);
}

#[test]
fn a_corner_beside_the_seam_is_found_once() {
    const COUNT: usize = 400;
    // A drop, whose only corner is at point 0.
    let drop = Points::along(COUNT + 1, |s| {
        let angle = std::f64::consts::PI * s;
        [angle.sin(), 0.5 * (2.0 * angle).sin()]
    });
    for corner in [0, 1, COUNT - 1] {
        let data = drop.picked((0..COUNT).map(|i| (i + COUNT - corner) % COUNT));
        let fit = fit(&data, &options!(closed: true, corner_angle: 0.5, tolerance: 1e-2));
        let is_sharp = |&i: &usize| turn_at(&fit.curve, fit.parameters[i]) > 1e-6;
        assert_eq!((0..COUNT).filter(is_sharp).collect::<Vec<_>>(), [corner]);
    }
}
