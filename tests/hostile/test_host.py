"""Every function on large input, in a host that cancels it and in one that lends it threads."""

import contextlib
import ctypes
from functools import partial

import pytest
import subjects
from call import Handle
from header import FUNCTIONS, LIBRARY, STATUS_NAMES, TYPES, handle_of
from isolate import assert_no_faults
from judge import judged_call
from valid import labelled_calls

# A call may take this much CPU time without a report. It leaves room for a busy machine.
SILENT_SECONDS = 0.25


@contextlib.contextmanager
def lending(progress):
    def backwards(_, count, task, data):
        for index in reversed(range(count)):
            task(data, index)

    size = ctypes.sizeof(TYPES["ProxHost"])
    host = TYPES["ProxHost"](size, TYPES["ProxProgress"](progress), TYPES["ProxParallelFor"](backwards))
    assert LIBRARY.prox_set_host(ctypes.addressof(host), None, None) == 0
    yield
    assert LIBRARY.prox_set_host(None, None, None) == 0


def check(function, arguments):
    target, shares = handle_of(function), []
    shape = arguments[target.name] if target else None
    if isinstance(shape, Handle) and shape.kind in ("curve", "surface"):
        # A copy has nothing cached.
        arguments = arguments | {target.name: shape.call("clone")["copy"]}

    def cancel(_, share, __):
        shares.append(share)
        return 1

    first = judged_call(function, arguments, SILENT_SECONDS, around=partial(lending, cancel))
    if not shares:
        return
    assert (first.status, len(shares)) == ("CANCELLED", 1), f"gave {first.status} after {shares}"
    # What the cancelled call has left in the handle must not show.
    shared = judged_call(function, arguments, 30, around=partial(lending, lambda *_: 0))
    plain = judged_call(function, arguments | ({target.name: shape} if target else {}), 30)
    assert shared == plain, "the answers differ"


@pytest.mark.parametrize("function", FUNCTIONS)
def test_cancelled_and_shared(function):
    calls = labelled_calls(function, subjects.large(function)[1:2] or subjects.large(function))
    assert_no_faults([(name, partial(check, function, given)) for name, given in calls], seconds=60)


@pytest.mark.parametrize(("size", "offset"), [(0, 0), (7, 0), (2**40, 0), (32, 1)])
def test_a_spoilt_host_changes_nothing(size, offset):
    kind = TYPES["ProxHost"]
    spoilt, previous = (kind * 2)(kind(size)), kind(ctypes.sizeof(kind))
    with lending(lambda *_: 0):
        for pair in (ctypes.addressof(spoilt) + offset, None), (None, ctypes.addressof(spoilt) + offset):
            assert STATUS_NAMES[LIBRARY.prox_set_host(*pair, None)] == "ARGUMENT"
        assert LIBRARY.prox_set_host(None, ctypes.addressof(previous), None) == 0
        assert previous.progress and previous.parallel_for
