"""The package as a whole: threads, and its documentation."""

import doctest
import importlib.metadata
import inspect
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import proxcurve
from proxcurve import Curve


def test_threads_cannot_corrupt_one_curve():
    polygons = [np.column_stack([np.arange(count), np.full(count, count)]) for count in (5, 40)]
    curve, line, t = Curve(polygons[0]), Curve([(2, 0), (2, 50)]), np.linspace(0, 1, 2000)

    def edit():
        for step in range(300):
            curve.points = polygons[step % 2]

    def read():
        for _ in range(100):
            points, heights = curve.points, curve(t)[:, 1]
            assert (points[:, 1] == len(points)).all() and np.ptp(heights) < 1e-9
            assert len(curve.intersect(line)) == len(line.intersect(curve)) == 1

    with ThreadPoolExecutor(4) as pool:
        for job in [pool.submit(work) for work in (edit, read, edit, read)]:
            job.result()


def test_everything_public_has_a_docstring():
    for item in (getattr(proxcurve, name) for name in proxcurve.__all__):
        assert item.__doc__, item
    for kind in Curve, proxcurve.Surface:
        for name, member in inspect.getmembers(kind):
            assert name.startswith("_") or member.__doc__, name


def test_the_version_is_the_librarys():
    assert importlib.metadata.version("proxcurve") == proxcurve.__version__


def test_the_documentation_runs():
    page = Path(__file__).parents[3] / "docs" / "python.md"
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
    for text in examples, proxcurve.__doc__:
        outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "docs", None, 0))
        assert outcome.attempted > 0 and outcome.failed == 0
