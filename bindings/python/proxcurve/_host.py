"""What every long call is lent: a callback for its progress and for Ctrl-C, and threads."""

import ctypes
import os
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from numbers import Integral
from typing import Any

from ._errors import ArgumentError
from ._header import TYPES
from ._progress import Progress, watching

_LENT: ContextVar[tuple[Progress | None, int | None]] = ContextVar("proxcurve.host", default=(None, None))


@contextmanager
def host(*, progress: Progress | None = None, threads: int | None = None) -> Iterator[None]:
    """Sets the progress callback and the number of threads for the calls within. No result depends on them.

    Args:
        progress: Gets the fraction of a long call that is done, and a fit's error, every few milliseconds. An
            exception from it arrives at the caller, and cancels the call unless the fraction was 1. What it
            returns is ignored.
        threads: How many share a large fit or batch. By default, one for each core that the process may use.
    """
    if threads is not None and (not isinstance(threads, Integral) or threads < 1):
        raise ArgumentError(f"threads is {threads!r}, and must be an integer of at least 1")
    if progress is not None and not callable(progress):
        raise ArgumentError(f"progress is {progress!r}, and must be a function")
    outer = _LENT.get()
    token = _LENT.set((progress or outer[0], threads or outer[1]))
    try:
        yield
    finally:
        _LENT.reset(token)


def _threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return _LENT.get()[1] or cores or 1


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, since a forked child has none of its parent's threads. They start as needed."""
    return ThreadPoolExecutor(64, f"proxcurve-{process}")


def _parallel_for(_: int | None, count: int, task: Callable[[int, int], None], data: int) -> None:
    # Whoever claims a task runs it, so one that a worker comes to late finds nothing left.
    unclaimed: dict[int, Future[None]] = {index: Future() for index in range(min(count, _threads()))}
    ends = list(unclaimed.values())

    def work() -> None:
        with suppress(KeyError):
            while True:
                index, end = unclaimed.popitem()
                try:
                    for own in range(index, count, len(ends)):
                        task(data, own)
                finally:
                    end.set_result(None)

    # No thread can be had at a system's limit, or while the interpreter ends.
    with suppress(RuntimeError):
        for _end in ends[1:]:
            _pool(os.getpid()).submit(work)
    work()
    for end in ends:
        end.result()


_PARALLEL_FOR = TYPES["ProxParallelFor"](_parallel_for)


@contextmanager
def lending(set_host: Any) -> Iterator[None]:
    """For the time of one call."""
    size = ctypes.sizeof(TYPES["ProxHost"])
    with watching(_LENT.get()[0]) as callback:
        lent, previous = TYPES["ProxHost"](size, callback), TYPES["ProxHost"](size)
        if _threads() > 1:
            lent.parallel_for = _PARALLEL_FOR
        set_host(ctypes.addressof(lent), ctypes.addressof(previous), None)
        try:
            yield
        finally:
            set_host(ctypes.addressof(previous), None, None)
