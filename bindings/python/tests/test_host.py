"""Progress, cancellation and threads for any call."""

import multiprocessing
import signal
import threading
import time

import numpy as np
import pytest

import proxcurve

POINTS = np.random.default_rng(1).random((3000, 3))


def distances():
    surface = proxcurve.Surface(POINTS[:36].reshape(6, 6, 3))
    surface.gamma = 0.5
    return surface.closest(POINTS).distance


def test_threads_and_progress_change_no_result():
    calls = []
    with proxcurve.host(threads=1):
        alone = distances()
    with proxcurve.host(threads=3, progress=lambda share, _: calls.append((share, threading.get_ident()))):
        assert np.array_equal(distances(), alone)
    shares, callers = zip(*calls, strict=True)
    assert list(shares) == sorted(shares) and shares[0] < 0.5 and shares[-1] == 1
    assert set(callers) == {threading.get_ident()}
    assert any(thread.name.startswith("proxcurve") for thread in threading.enumerate())
    with pytest.raises(proxcurve.ArgumentError, match="at least 1"), proxcurve.host(threads=0):
        distances()


def test_an_exception_cancels_the_call():
    with pytest.raises(ZeroDivisionError), proxcurve.host(progress=lambda *_: 1 / 0):
        distances()
    assert distances().shape == (3000,)


def test_a_signal_interrupts_a_call_that_has_no_callback():
    curve = proxcurve.Curve(POINTS[:2000])
    curve.gamma = 0.5
    # Uninterrupted, this is many seconds of work.
    t = np.linspace(0, 1, 2_000_000)
    # A job in the background starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    start = time.process_time()
    with pytest.raises(KeyboardInterrupt):
        curve(t)
    assert time.process_time() - start < 2


def test_a_callback_cannot_edit_what_the_call_is_using():
    curve, other = proxcurve.Curve(POINTS, degree=3, gamma=0.5), proxcurve.Curve(POINTS[:4])
    with proxcurve.host(progress=lambda *_: other.set_points(0, curve(0.5))):
        curve.length()
    assert np.array_equal(other.points[0], curve(0.5))
    with proxcurve.host(progress=lambda *_: curve.set_points(0, (9, 9, 9))):
        with pytest.raises(proxcurve.ArgumentError, match="curve is in use"):
            curve.tessellate(1e-4)
    assert np.array_equal(curve.points, POINTS)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_has_threads_of_its_own():
    with proxcurve.host(threads=2):
        expected = distances()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert np.array_equal(pool.apply_async(distances).get(120), expected)
