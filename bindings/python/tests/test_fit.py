"""Fits, and the ways to stop them."""

import pickle
import signal
import sys
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose

import proxcurve
from proxcurve import Constraint, _fit, _header

X = np.linspace(0, 6, 80)
WAVE = np.column_stack([X, np.sin(X)])
U, V = np.meshgrid(np.linspace(0, 2, 15), np.linspace(0, 1, 12), indexing="ij")
GRID = np.stack([U, V, np.sin(U) * V], axis=-1)


def test_the_report_describes_the_curve():
    fit = proxcurve.fit(WAVE, tolerance=1e-4)
    errors = np.linalg.norm(fit.curve(fit.parameters) - WAVE, axis=1)
    assert_allclose(fit.report.max_error, errors.max(), rtol=1e-6)
    assert fit.report.max_error <= 1e-4 and fit.report.converged is True
    assert pickle.loads(pickle.dumps(fit)).curve == fit.curve


def test_the_linear_method_is_least_squares():
    t, weights = X / 6, np.where(np.arange(80) == 7, 0, 1)
    fit = proxcurve.fit(
        WAVE, point_count=6, gamma=0.5, method="linear", parameters=t, weights=weights, free_ends=True
    )
    kept = weights > 0
    assert_allclose(
        fit.curve.points, np.linalg.lstsq(fit.curve.basis(t)[kept], WAVE[kept], rcond=None)[0], atol=1e-6
    )


def test_constraints_and_flags_arrive():
    demands = [
        Constraint(20, tangent=(1, 0), curvature=(0, -1)),
        Constraint(-20),
        Constraint(40, corner=True),
    ]
    fit = proxcurve.fit(WAVE, point_count=14, constraints=demands)
    assert_allclose(fit.curve.frame(fit.parameters[20]).curvature, -1, atol=1e-8)
    assert_allclose(fit.curve(fit.parameters[60]), WAVE[60], atol=1e-10)
    assert fit.curve.continuity == 0
    circle = proxcurve.fit(
        np.column_stack([np.cos(X), np.sin(X)]), closed=True, degree=4, point_count=8
    ).curve
    assert (circle.base, circle.degree) == ("periodic", 4)


@pytest.mark.parametrize(
    "demand, words",
    [
        (Constraint(20, curvature=(0, -1)), "tangent is zero"),
        (Constraint(20, tangent=(0, 0)), "tangent is zero"),
        (Constraint(20, tangent=(1, 0), corner=True), "cannot have a tangent"),
        (Constraint(20, curvature=(0, -1), corner=True), "cannot have a tangent or a curvature"),
    ],
)
def test_no_part_of_a_constraint_is_ignored(demand, words):
    with pytest.raises(proxcurve.ArgumentError, match=words):
        proxcurve.fit(WAVE, point_count=14, constraints=[demand])


def test_fairness_corners_and_outliers_are_reported():
    fit = proxcurve.fit(WAVE[8:], tolerance=1e-5, light=True)
    assert fit.curve.is_plain and fit.report.min_radius == pytest.approx(1, rel=0.05)
    assert (fit.report.inflection_count, fit.corners, fit.outliers) == (1, [], [])
    vee = np.column_stack([X, abs(X - X[30])])
    vee[55, 1] += 3
    fit = proxcurve.fit(vee)
    assert (fit.corners, fit.outliers) == ([30], [55])
    assert (fit.report.corner_count, fit.report.outlier_count) == (1, 1)
    assert proxcurve.fit(vee, tolerance=0.01, allow_outliers=True).outliers == [55]
    fit = proxcurve.fit(vee, no_corners=True, no_outliers=True, best_effort=True)
    assert (fit.corners, fit.outliers) == ([], [])


def test_points_in_no_order_are_ordered():
    shuffled = np.random.default_rng(1).permutation(WAVE)
    fit = proxcurve.fit(shuffled, tolerance=1e-3)
    assert fit.report.reordered is True
    assert np.linalg.norm(fit.curve(fit.parameters) - shuffled, axis=1).max() <= 1e-3
    assert proxcurve.fit(shuffled, point_count=8, keep_order=True, best_effort=True).report.reordered is False


def test_every_flag_is_a_keyword(monkeypatch):
    given = []
    monkeypatch.setattr(_fit, "_run", lambda kind, data, options, *_: given.append(options.flags) or [0] * 3)
    flags = {name[9:].lower(): bit for name, bit in _header.CONSTANTS.items() if name.startswith("FIT_FLAG_")}
    for keyword in list(flags)[:15]:
        proxcurve.fit(WAVE, **{keyword: True})
    for options in {"closed": (True, False)}, {"closed": (False, True)}, {"untrimmed": True}:
        proxcurve.fit_surface(GRID, **options)
    assert given == list(flags.values()) == [2**bit for bit in range(18)]


def test_a_missed_tolerance_comes_with_its_report():
    with pytest.raises(proxcurve.ToleranceError) as caught:
        proxcurve.fit(WAVE, tolerance=1e-9, point_count=4)
    best = proxcurve.fit(WAVE, tolerance=1e-9, point_count=4, best_effort=True)
    assert pickle.loads(pickle.dumps(caught.value)).report == best.report and not best.report.converged


def test_surfaces_from_grids_with_holes_and_from_clouds():
    holed = GRID.copy()
    holed[6:8, 5:7] = np.nan
    fit = proxcurve.fit_surface(holed, point_count=(6, 4), gamma=(0.8, None))
    assert fit.surface.points.shape == (6, 4, 3) and fit.surface.gamma[0] == 0.8
    assert fit.parameters.shape == (15, 12, 2) and fit.surface.closest(GRID).distance.max() < 0.01
    cloud = GRID.reshape(-1, 3)
    assert proxcurve.fit_surface(cloud, tolerance=1e-3).surface.closest(cloud).distance.max() <= 1e-3


@pytest.mark.parametrize(("fit", "data"), [(proxcurve.fit, WAVE), (proxcurve.fit_surface, GRID)])
def test_an_exception_in_the_callback_arrives_at_the_caller(fit, data):
    fractions = []
    fit(data, progress=lambda fraction, rms_error: fractions.append(fraction))
    assert fractions[-1] == 1
    with pytest.raises(ZeroDivisionError):
        fit(data, progress=lambda fraction, rms_error: 1 / 0)


def test_ctrl_c_stops_a_long_fit():
    x = np.linspace(0, 2000, 400_000)
    data, fractions, started = np.column_stack([x, np.sin(x)]), [], threading.Event()
    main = threading.get_ident()

    def interrupt():
        started.wait()
        # Once the fit is back in C, where the signal has to wait for the next callback.
        while sys._current_frames()[main].f_code.co_name != "call":
            pass
        signal.pthread_kill(main, signal.SIGINT)

    def progress(fraction, rms_error):
        fractions.append(fraction)
        started.set()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        proxcurve.fit(data, tolerance=1e-9, progress=progress)
    assert fractions[-1] < 1
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler
