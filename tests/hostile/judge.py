"""What must hold for the handles after any call."""

from call import SHAPES, Handle, call, is_finite
from header import handle_of

# The CPU time of one call.
SECONDS = 1.0


def judged_call(function, arguments, seconds=SECONDS, **options):
    """A call that leaves `arguments` as they were. A handle that it changes is among its outputs."""
    target = handle_of(function)
    original = arguments[target.name] if target and not target.is_const else None
    if isinstance(original, Handle):
        arguments = arguments | {target.name: original.call("clone")["copy"]}
    outcome = call(function, arguments, **options)
    assert outcome.seconds <= seconds, f"took {outcome.seconds:.1f} s to give {outcome.status}"
    if isinstance(original, Handle):
        if outcome.status == "OK":
            outcome.outputs[target.name] = arguments[target.name]
        else:
            assert arguments[target.name] == original, f"changed its handle, with {outcome.status}"
    for output in outcome.outputs.values():
        if isinstance(output, Handle):
            assert_sound(output)
    return outcome


def assert_sound(handle):
    """A view is finite and whole. A shape can be stored, restored and evaluated."""
    content = handle.content()
    if handle.kind not in SHAPES:
        assert is_finite(content), f"the {handle.kind} is not finite"
        corners = content.get("triangles")
        assert not corners or 3 * max(corners) < len(content["points"]), "a triangle has no vertex"
        return
    restored = call(f"{handle.kind}_from_json", {"text": content, "length": len(content)})[handle.kind]
    assert restored.content() == content, "storing changes the result"
    info = handle.call("info")["info"]
    if handle.kind == "curve":
        where = {"t": (info["t_min"] + info["t_max"]) / 2}
    else:
        where = {"u": info["t_min"][0], "v": (info["t_min"][1] + info["t_max"][1]) / 2}
    assert handle.call("evaluate", order=0, capacity=3, **where)["values"]
