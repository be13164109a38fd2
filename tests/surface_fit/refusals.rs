//! Bad input gets an error that names its cause, and odd input a finite surface.

use proxcurve::ErrorKind::{self, Argument, Degenerate, Limit, Tolerance};
use proxcurve::{Error, Surface, SurfaceFitOptions};

use super::shapes::*;
use crate::common::{for_seeds, random_values};

#[track_caller]
pub fn refused<'a>(
    data: &[f64],
    kind: ErrorKind,
    words: &str,
    change: impl FnOnce(&mut SurfaceFitOptions<'a>),
) -> Error {
    let error = Surface::fit(data, &options(change)).unwrap_err();
    assert!(error.kind() == kind && error.message().contains(words), "{error:?}");
    error
}

#[test]
fn bad_options_are_named() {
    let data = &sampled(&grid(6, 6), hills);
    refused(data, Argument, "tolerance", |o| o.tolerance = Some(f64::NAN));
    refused(data, Argument, "along v: gamma", |o| o.gamma[1] = Some(1.5));
    refused(data, Argument, "smoothing", |o| o.smoothing = -1.0);
    refused(data, Argument, "max_iterations", |o| o.max_iterations = Some(0));
    refused(data, Argument, "along u: point_count is 1", |o| o.point_count[0] = Some(1));
    refused(data, Argument, "at least 4", |o| {
        (o.point_count, o.degree) = ([Some(3); 2], [Some(3); 2])
    });
    refused(data, Argument, "row_length is 5", |o| o.row_length = Some(5));
    refused(data, Argument, "row_length is 1", |o| o.row_length = Some(1));
    refused(data, Argument, "weights has 2", |o| o.weights = Some(&[1.0; 2]));
    refused(data, Argument, "parameters has 36", |o| o.parameters = Some(&[0.5; 36]));
    refused(data, Argument, "triangles has 2", |o| o.triangles = Some(&[0, 1]));
    refused(data, Argument, "the vertex 36", |o| o.triangles = Some(&[0, 1, 36]));
    refused(data, Argument, "for a mesh", |o| {
        (o.triangles, o.row_length) = (Some(&[0, 1, 7][..]), Some(6))
    });
    refused(data, Argument, "for a grid", |o| o.closed[0] = true);
    refused(data, Limit, "degree is 26", |o| o.degree[0] = Some(26));
    refused(data, Limit, "40000", |o| o.point_count = [Some(usize::MAX); 2]);
    refused(data, Limit, "1024", |o| o.point_count = [Some(33); 2]);
    refused(data, Limit, "entries", |o| (o.point_count, o.degree) = ([Some(200); 2], [Some(9); 2]));
    refused(&vec![0.0; 600_000], Limit, "not 200000", |o| o.point_count = [Some(32); 2]);
}

#[test]
fn a_bad_value_is_named_with_its_index() {
    let (mut uv, mut weights) = (grid(6, 6), vec![1.0; 36]);
    let mut data = sampled(&uv, hills);
    (uv[15], weights[9]) = (1.1, -1.0);
    assert_eq!(
        refused(&data, Argument, "v of parameters[7]", |o| o.parameters = Some(&uv)).index(),
        Some(7)
    );
    assert_eq!(
        refused(&data, Argument, "weights[9]", |o| o.weights = Some(&weights)).index(),
        Some(9)
    );
    refused(&data[1..], Argument, "multiple of 3", |_| ());
    data[34] = f64::NAN;
    assert_eq!(refused(&data, Argument, "y of data[11]", |_| ()).index(), Some(11));
    data[34] = 1e201;
    refused(&data, Limit, "y of data[11]", |_| ());
}

#[test]
fn data_that_determines_no_surface_is_degenerate() {
    let data = &sampled(&grid(6, 6), hills);
    refused(&[], Degenerate, "0 point", |_| ());
    refused(&[1.0; 30], Degenerate, "all equal", |_| ());
    refused(data, Degenerate, "0 point", |o| o.weights = Some(&[0.0; 36]));
    refused(data, Degenerate, "1 row", |o| o.row_length = Some(36));
    refused(data, Degenerate, "parameters", |o| o.parameters = Some(&[0.5; 72]));
    refused(data, Degenerate, "too few", |o| o.point_count = [Some(7), Some(6)]);
    refused(data, Degenerate, "along v: too few", |o| {
        (o.row_length, o.point_count) = (Some(6), [Some(2), Some(7)])
    });
    for offset in [0.0, 1e9] {
        let line =
            sampled(&grid(6, 6), |u, v| [1.0, 0.3, -2.0].map(|x| offset + x * (u + 0.37 * v)));
        refused(&line, Degenerate, "one line", |_| ());
    }
}

#[test]
fn a_missed_tolerance_is_an_error_unless_the_best_effort_will_do() {
    let data = sampled(&grid(12, 12), hills);
    let ask = |o: &mut SurfaceFitOptions| {
        (o.row_length, o.point_count, o.tolerance) = (Some(12), [Some(4); 2], Some(1e-6))
    };
    let error = refused(&data, Tolerance, "more control points", ask);
    let fit = fit(&data, |o| {
        ask(o);
        o.best_effort = true;
    });
    assert!(!fit.report.converged && fit.surface.point_count() == [4; 2]);
    assert_eq!(error.index(), Some(fit.report.worst_index));
}

#[test]
fn shapeless_data_gives_a_bounded_surface_or_is_degenerate() {
    for_seeds(40, |rng| {
        let (rows, columns) = (rng.usize(2..6), rng.usize(2..6));
        // Coarse values, so that points, rows and parameters repeat.
        let mut coarse = |count| {
            random_values(rng, count).iter().map(|x| (3.0 * x).floor() / 2.0).collect::<Vec<_>>()
        };
        let [data, uv, weights] = [3, 2, 1].map(|each| coarse(each * rows * columns));
        let options = options(|o| {
            (o.row_length, o.best_effort) = (rng.bool().then_some(columns), true);
            (o.parameters, o.weights) =
                ((rng.u8(..4) == 0).then_some(&uv[..]), rng.bool().then_some(&weights[..]));
            o.degree = [(); 2].map(|()| rng.bool().then(|| rng.usize(1..4)));
            o.point_count = [(); 2].map(|()| rng.bool().then(|| rng.usize(4..6)));
            (o.tolerance, o.method) = (rng.bool().then_some(0.01), METHODS[rng.usize(..3)]);
            o.max_iterations = Some(4);
        });
        match Surface::fit(&data, &options) {
            Ok(fit) => {
                assert!(
                    fit.report.max_error < 2.0 && fit.report.max_excursion < 5.0,
                    "{:?} {options:?}",
                    fit.report
                );
                assert!(fit.report.condition >= 1.0 && fit.report.inverse_norm.is_finite());
                assert!(fit.parameters.iter().all(|t| (0.0..=1.0).contains(t)));
            }
            Err(error) => assert!(
                error.kind() == Degenerate && !error.message().contains("singular"),
                "{error}"
            ),
        }
    });
}
