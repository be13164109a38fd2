"""Carries an exception, or Ctrl-C, from a progress callback round the C frames to the caller."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ._header import TYPES

Progress = Callable[[float, float], object]


@contextmanager
def watching(progress: Progress | None) -> Iterator[Any]:
    """The C callback for one call. There always is one, as signals are handled only in Python code."""
    raised: list[BaseException] = []

    def attempt(function: Callable[..., object], *arguments: Any) -> None:
        try:
            function(*arguments)
        except BaseException as exception:
            raised.append(exception)

    def notify(_: int | None, fraction: float, rms_error: float) -> bool:
        if progress is not None and not raised:
            attempt(progress, fraction, rms_error)
        return bool(raised)

    # Python would run the handler as `notify` starts, where no `try` can catch it and ctypes drops it.
    handler = (
        signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None
    )
    if callable(handler):
        signal.signal(signal.SIGINT, lambda *arguments: attempt(handler, *arguments))
    try:
        yield TYPES["ProxProgress"](notify)
    finally:
        if callable(handler):
            signal.signal(signal.SIGINT, handler)
        if raised:
            raise raised[0] from None
