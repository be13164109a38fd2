"""Progress, cancellation and threads for any call."""

import multiprocessing
import signal
import threading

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
    # Uninterrupted, this is minutes of work.
    t = np.linspace(0, 1, 5_000_000)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            curve(t)
    finally:
        signal.signal(signal.SIGALRM, before)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_has_threads_of_its_own():
    with proxcurve.host(threads=2):
        expected = distances()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert np.array_equal(pool.apply_async(distances).get(120), expected)
