//! The report, against the same figures computed plainly.

use fastrand::Rng;
use nalgebra::DMatrix;
use proxcurve::Surface;

use super::shapes::*;
use crate::common::{assert_close, distance};

/// The blending functions of each control point, found by lifting it alone.
pub fn collocation(surface: &Surface, uv: &[f64]) -> DMatrix<f64> {
    let count = surface.points().len() / 3;
    let columns = (0..count).flat_map(|i| {
        let (mut lifted, mut net) = (surface.clone(), vec![0.0; 3 * count]);
        net[3 * i] = 1.0;
        lifted.set_points(0, &net).unwrap();
        points(&lifted, uv).into_iter().step_by(3)
    });
    DMatrix::from_iterator(uv.len() / 2, count, columns)
}

#[test]
fn each_figure_is_what_it_says() {
    let uv = grid(15, 13);
    let mut data = noisy(sampled(&uv, hills), 0.01, &mut Rng::with_seed(1));
    let weights = punch(&mut data, &uv, |u, v| (u - 0.3).hypot(v - 0.6) < 0.17);
    for degree in [None, Some(3)] {
        let fit = fit(&data, |o| {
            (o.row_length, o.weights) = (Some(13), Some(&weights[..]));
            (o.point_count, o.degree) = ([Some(6), Some(5)], [degree; 2]);
        });
        let (report, errors) = (fit.report, errors(&fit, &data));
        let kept: Vec<usize> = (0..errors.len()).filter(|&j| weights[j] > 0.0).collect();
        let rms = (kept.iter().map(|&j| errors[j].powi(2)).sum::<f64>() / kept.len() as f64).sqrt();
        assert_close(
            &[report.rms_error, errors[report.worst_index]],
            &[rms, report.max_error],
            1e-14,
        );
        assert_close(&[report.max_error], &[largest(errors)], 1e-14);

        let nearest = |p: &[f64]| data.chunks(3).map(|q| distance(p, q)).fold(f64::MAX, f64::min);
        let excursion = largest(face_points(&fit.surface, 101).chunks(3).map(nearest));
        assert!(
            (excursion - 1e-4..excursion + 0.012).contains(&report.max_excursion),
            "{excursion} {report:?}"
        );

        let uv: Vec<f64> =
            kept.iter().flat_map(|&j| [fit.parameters[2 * j], fit.parameters[2 * j + 1]]).collect();
        let values = collocation(&fit.surface, &uv).singular_values();
        let ratios = [
            report.condition * values.min() / values.max(),
            report.inverse_norm * values.min().powi(2),
        ];
        assert_close(&ratios, &[1.0; 2], 1e-6);
    }
}

#[test]
fn running_out_of_steps_is_no_error() {
    let data = sampled(&grid(14, 14), hills);
    let report = |steps| {
        fit(&data, |o| {
            (o.row_length, o.point_count, o.max_iterations) = (Some(14), [Some(5); 2], steps)
        })
        .report
    };
    let (short, full) = (report(Some(2)), report(None));
    assert!(short.iterations == 2 && !short.converged);
    assert!(full.iterations > 2 && full.converged && full.rms_error < short.rms_error);
}
