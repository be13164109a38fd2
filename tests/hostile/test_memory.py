"""Every function on large input, with each of its large allocations refused in turn by allocator.c."""

import contextlib
import ctypes
import os
import sys
from functools import partial

import pytest
import subjects
from call import SHAPES, Handle, call
from header import FUNCTIONS, handle_of
from isolate import assert_no_faults
from valid import labelled_calls

# Functions for which no large allocation means that the test is blind.
MUST_ALLOCATE = (
    "new_bspline",
    "clone",
    "set_trim",
    "fit",
    "tessellate",
    "to_bspline",
    "from_json",
    "closest",
    "intersect",
    "parse",
    "read",
    "encode",
    "write",
)


def state(name):
    return ctypes.c_int.in_dll(ctypes.CDLL(None), f"allocator_{name}")


@contextlib.contextmanager
def armed():
    flag = state("is_armed")
    flag.value = 1
    yield
    flag.value = 0


def refuse_each_allocation(function, arguments):
    target = handle_of(function)
    is_shape = target and target.stars == 1 and target.type[4:].lower() in SHAPES
    original = arguments[target.name] if is_shape else None
    if original:
        # A copy has nothing cached.
        arguments = arguments | {target.name: original.call("clone")["copy"]}
    state("faults").value = 0
    try:
        outcome = call(function, arguments, around=armed)
        if state("is_failing").value:
            assert outcome.status == "MEMORY", f"gave {outcome.status} {outcome.message}"
            if original:
                assert_usable(arguments[target.name], original)
            os._exit(0)
    except Exception as fault:
        if not state("is_failing").value:
            raise
        print(repr(fault), file=sys.stderr, flush=True)
        os._exit(1)
    assert state("faults").value == 0, "a refusal went wrong: see the call stacks on stderr"
    if function.endswith(MUST_ALLOCATE):
        assert state("trials").value > 0, "nothing large was allocated"


def assert_usable(shape: Handle, original: Handle):
    assert shape == original, "the handle changed"
    where = {"t": 0.5, "u": 0.5, "v": 0.5, "order": 0, "capacity": 3}
    assert shape.call("evaluate", **where) == original.call("evaluate", **where)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_out_of_memory(function):
    calls = labelled_calls(function, subjects.large(function))
    cases = [(name, partial(refuse_each_allocation, function, arguments)) for name, arguments in calls]
    assert_no_faults(cases, seconds=30)
