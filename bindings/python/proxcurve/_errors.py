"""One exception for each status of the C interface that a Python program can meet."""

from ._results import FitReport


class Error(Exception):
    """Any failure. The curve or surface is as it was before the call."""

    index: int | None = None
    """The element at fault, where there is one."""


class ArgumentError(Error, ValueError):
    """A value is not finite or not allowed, or an array has the wrong shape."""


class LimitError(Error, ValueError):
    """A size or a magnitude is past a stated limit."""


class DegenerateError(Error, ValueError):
    """The geometry has no such answer."""


class ToleranceError(Error):
    """The tolerance is out of reach, or a fit is not the data's shape. The message gives what was reached."""

    report: FitReport | None = None
    """How near a fit came."""


class UnsupportedError(Error):
    """Not for this kind of curve. The message says what to do."""


class FormatError(Error, ValueError):
    """Stored text or a file's content cannot be read."""


class FileError(Error, OSError):
    """A file cannot be opened, read or replaced."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""
