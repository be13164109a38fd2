"""Reading points, meshes and drawings."""

import ctypes
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._arrays import pair
from ._curve import Curve
from ._native import c_string, call, choice, function, optional, struct, word_for
from ._results import Array, Units
from ._shape import copied
from ._surface import Surface


@dataclass(frozen=True)
class Data:
    """What a file holds. What it lacks is empty or None.

    Attributes:
        points: One to a row: those of a table or a cloud, those of a grid less its holes, or a mesh's
            welded vertices. A drawing of one curve has a polyline along that, to fit with `polyline`.
        lines: For each point of a table, its line from 1.
        grid: The points again if they stand in rows, with shape (rows, columns, 3) and NaN in a hole.
        triangles: Three indices of points for each.
        is_cloud: Whether the points are no grid or mesh, and cover a surface rather than follow a curve.
        curves: A saved curve, or those of a drawing, exactly: what meets end to end is one curve.
        surface: A saved surface.
        units: The unit that the file or the caller names. Pass it on to `write`.
        format: In which the file was read.
        title: The line above a table.
        warnings: What the user should know about how the file was read.
    """

    points: Array
    lines: NDArray[np.uint32]
    grid: Array | None
    triangles: NDArray[np.uint32]
    is_cloud: bool
    curves: list[Curve]
    surface: Surface | None
    units: Units | None
    format: str
    title: str | None
    warnings: list[str]


def read(
    source: str | os.PathLike[str] | bytes | bytearray | memoryview,
    *,
    units: Units | None = None,
    arrangement: Literal["curve", "surface", "cloud"] | None = None,
    row_length: int | None = None,
    columns: Sequence[str | int] | str | None = None,
    separator: Literal["space", "tab", "comma", "semicolon", "bar"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    brackets: Literal["negative", "plain"] | None = None,
    layout: Literal["plain", "lednicer", "heights"] | None = None,
    cell_size: float | tuple[float, float] | None = None,
    outline: int | None = None,
    tolerance: float | None = None,
    format: str | None = None,
) -> Data:
    """Reads a table of points, a grid, a mesh, a cloud, a drawing or a saved shape.

    `source` is a path, or a file's content as bytes. Only a file that is in doubt needs an option, and
    the FormatError then names it. Each of the result's `warnings` is also issued as a UserWarning.

    Args:
        units: What the coordinates are in. A table that names another unit is refused.
        arrangement: "curve" and "cloud" look for no grid, and "surface" for any.
        row_length: The points are a grid with rows of this length.
        columns: Those of the coordinates, by name or by number from 1.
        separator: What stands between the columns.
        decimal: The decimal mark.
        brackets: What (0.5) means.
        layout: What the lines of a table are: points, an airfoil's two sides, or rows of heights.
        cell_size: The steps in x and y of a matrix of heights.
        outline: Keeps only this curve of a drawing, counted from 1.
        tolerance: How far the polyline of a drawing's points may be from its curve.
        format: Such as "ply", where neither the content nor the extension tells.
    """
    words = {
        "format": format,
        "arrangement": arrangement,
        "separator": separator,
        "decimal": decimal,
        "brackets": brackets,
        "layout": layout,
    }
    names = columns if columns is None or isinstance(columns, str) else ",".join(map(str, columns))
    options = struct(
        "ProxReadOptions",
        row_length=optional("row_length", row_length),
        outline=optional("outline", outline),
        columns=c_string("columns", names),
        tolerance=optional("tolerance", tolerance),
        cell_size=pair("cell_size", optional("cell_size", cell_size)),
        units=choice("units", "UNIT", units or "none"),
        **{name: choice(name, name.upper(), word or "auto") for name, word in words.items()},
    )
    handle = ctypes.c_void_p()
    try:
        if isinstance(source, bytes | bytearray | memoryview):
            content = np.frombuffer(source, np.uint8)
            call("data_parse", content, content.size, options, handle)
        else:
            call("data_read", c_string("source", os.fsencode(source)), options, handle)
        data = _copy(handle.value)
    finally:
        function("data_free")(handle)
    for warning in data.warnings:
        warnings.warn(warning, stacklevel=2)
    return data


def _copy(address: int | None) -> Data:
    view = struct("ProxDataView")
    call("data_view", address, view)

    def new_handle(name: str, *arguments: Any) -> ctypes.c_void_p:
        handle = ctypes.c_void_p()
        call(name, address, *arguments, handle)
        return handle

    cells = (view.row_count, view.row_length)
    grid = copied(view.grid, (*cells, 3))
    grid[copied(view.grid_weights, cells) == 0] = np.nan
    return Data(
        points=copied(view.points, (view.point_count, view.dimension)),
        lines=copied(view.lines, (view.point_count if view.lines else 0,), np.uint32),
        grid=grid if view.grid else None,
        triangles=copied(view.triangles, (view.triangle_count, 3), np.uint32),
        curves=[Curve._adopt(new_handle("data_curve", index)) for index in range(view.curve_count)],
        is_cloud=bool(view.is_cloud),
        surface=Surface._adopt(new_handle("data_surface")) if view.has_surface else None,
        units=word_for("UNIT", view.units) if view.units else None,
        format=word_for("FORMAT", view.format),
        title=ctypes.string_at(view.title).decode() or None,
        warnings=ctypes.string_at(view.warnings).decode().splitlines(),
    )
