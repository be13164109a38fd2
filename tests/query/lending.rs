//! What a host lends to a call: progress, cancellation and threads.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proxcurve::{
    BsplineOptions, Curve, ErrorKind, FitOptions, FitProgress, Host, ParallelFor, ProgressCallback,
    Result, Surface, SurfaceFitOptions, Task, ToolOptions,
};

use super::shapes::{highest, spiral};
use crate::common::{assert_refused, even_parameters};

type Job = (&'static str, fn() -> Result<Vec<f64>>);

fn wave(count: u32) -> Vec<f64> {
    (0..count)
        .map(|i| f64::from(i) / 50.0)
        .flat_map(|x| [x, x.sin() + 0.3 * (2.7 * x).sin()])
        .collect()
}

fn sheet(side: u32) -> Vec<f64> {
    let place = |k: u32| [k / side, k % side].map(|i| f64::from(i) / f64::from(side - 1));
    (0..side * side)
        .map(place)
        .flat_map(|[x, y]| [x, y, (9.0 * x).sin() * (7.0 * y * y).cos() / 8.0])
        .collect()
}

fn net() -> Result<Surface> {
    let mut surface = Surface::new(&sheet(10), 10, 10)?;
    surface.set_gamma(0.5, 0.5).map(|()| surface)
}

/// The first four share their work.
const JOBS: [Job; 7] = [
    ("batch", || {
        let curve = highest(0.5);
        let t = even_parameters(&curve, 10_000);
        let mut values = vec![0.0; t.len() * curve.dimension()];
        curve.evaluate_many(&t, 0, &mut values).map(|()| values)
    }),
    ("closest points", || {
        let mut distances = vec![0.0; 2500];
        net()?.closest_many(&sheet(50), None, Some(&mut distances)).map(|()| distances)
    }),
    ("curve fit", || {
        let mut options = FitOptions::default();
        options.tolerance = Some(1e-3);
        Ok(Curve::fit(&wave(10_000), 2, &options)?.curve.points().to_vec())
    }),
    ("surface fit", || {
        let mut options = SurfaceFitOptions::default();
        (options.tolerance, options.row_length) = (Some(2e-4), Some(100));
        Ok(Surface::fit(&sheet(100), &options)?.surface.points().to_vec())
    }),
    ("mesh", || Ok(net()?.tessellate(2e-6, None)?.points().to_vec())),
    ("export", || {
        Ok(spiral(3000, 0.5)
            .to_bspline(None, &BsplineOptions::default())?
            .bspline
            .points()
            .to_vec())
    }),
    ("offset", || {
        Ok(Curve::new_bspline(&wave(2000), 2, 3, None)?
            .offset(0.1, &ToolOptions::default())?
            .curves[0]
            .points()
            .to_vec())
    }),
];

fn watched<T>(
    callback: &(dyn Fn(FitProgress) -> ControlFlow<()> + Sync),
    call: impl FnOnce() -> T,
) -> T {
    let mut host = Host::default();
    host.progress = Some(ProgressCallback::new(callback));
    host.run(call)
}

fn shared<T>(threads: &dyn Fn(usize, Task), call: impl FnOnce() -> T) -> T {
    let mut host = Host::default();
    host.parallel_for = Some(ParallelFor::new(threads));
    host.run(call)
}

/// The calls come after equal amounts of work, so their count stands for the time.
#[test]
fn the_fraction_follows_the_work() {
    for (name, job) in JOBS {
        let fractions = Mutex::new(Vec::new());
        let note = |state: FitProgress| {
            fractions.lock().unwrap().push(state.fraction);
            ControlFlow::Continue(())
        };
        watched(&note, job).unwrap();
        let fractions = fractions.into_inner().unwrap();
        assert!(
            fractions.len() > 10 && fractions.is_sorted() && fractions.last() == Some(&1.0),
            "{name}: {fractions:?}"
        );
        let [early, middle, late] =
            [1, 5, 9].map(|tenths| fractions[fractions.len() * tenths / 10]);
        assert!(
            early < 0.45 && (0.2..0.85).contains(&middle) && late > 0.5,
            "{name}: {early}, {middle}, {late}"
        );
    }
}

#[test]
fn a_cancelled_call_ends_without_asking_again() {
    for ((name, job), last) in JOBS.into_iter().flat_map(|job| [(job, 1), (job, 9)]) {
        let calls = AtomicUsize::new(0);
        let stop = |_| {
            if calls.fetch_add(1, Relaxed) + 1 == last {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        assert_eq!(
            watched(&stop, job).map_err(|error| error.kind()),
            Err(ErrorKind::Cancelled),
            "{name}"
        );
        assert_eq!(calls.into_inner(), last, "{name}");
    }
}

#[test]
fn threads_change_no_bit() {
    for (name, job) in &JOBS[..4] {
        let (alone, rounds) = (job().unwrap(), Cell::new(0));
        let three = |count: usize, task: Task| {
            rounds.set(rounds.get() + 1);
            std::thread::scope(|scope| {
                for first in 0..3 {
                    scope.spawn(move || (first..count).step_by(3).rev().for_each(task));
                }
            });
        };
        assert!(shared(&three, job).unwrap() == alone && rounds.get() > 0, "{name}");
    }
}

#[test]
fn a_host_that_runs_no_task_still_gets_its_result() {
    let job = JOBS[1].1;
    assert_eq!(shared(&|_, _| (), job).unwrap(), job().unwrap());
}

#[test]
fn a_callback_may_call_the_library_or_panic() {
    let job = JOBS[1].1;
    let nested = |_| {
        spiral(300, 0.5).length(None, None).unwrap();
        ControlFlow::Continue(())
    };
    let expected = watched(&nested, job).unwrap();
    let gives_up = |_| std::panic::resume_unwind(Box::new(()));
    assert!(catch_unwind(AssertUnwindSafe(|| watched(&gives_up, job))).is_err());
    assert_eq!(job().unwrap(), expected);
}

#[test]
fn a_batch_of_closest_points_that_is_too_much_work_is_refused_early() {
    // From its centre, all of a ring is about equally near.
    let ring: Vec<f64> = (0..20_000)
        .flat_map(|i| <[f64; 2]>::from((f64::from(i) * std::f64::consts::TAU / 2e4).sin_cos()))
        .collect();
    let (ring, calls) = (Curve::new_periodic(&ring, 2, 3, None).unwrap(), AtomicUsize::new(0));
    let patient = |_| {
        if calls.fetch_add(1, Relaxed) < 200 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let outcome = watched(&patient, || ring.closest_many(None, &vec![0.0; 2_000_000], None, None));
    assert_refused(outcome, ErrorKind::Limit, None, "ask for fewer");
}
