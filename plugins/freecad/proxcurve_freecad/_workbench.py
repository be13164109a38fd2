"""The workbench and its commands."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD
import FreeCADGui
import Part
from PySide import QtCore, QtWidgets

import proxcurve

from ._fitting import fit_file, fit_points, fit_wire
from .derived import fit_scan, make_loft, make_offset
from .objects import make_curve, make_surface
from .view import icon


def _selection() -> tuple[list[Any], list[Any]]:
    """The selected points, in the order of their selection, and the selected edges."""
    points, edges = [], []
    for selected in FreeCADGui.Selection.getSelectionEx():
        whole = selected.Object
        if whole.isDerivedFrom("Points::Feature"):
            points += whole.Points.Points
        for shape in selected.SubObjects or ([whole.Shape] if hasattr(whole, "Shape") else []):
            edges += shape.Edges
            points += [] if shape.Edges else [vertex.Point for vertex in shape.Vertexes]
    return points, edges


def _new_curve() -> None:
    zigzag = [(0, 0), (10, 30), (20, -10), (40, 40), (50, 0), (70, 30), (80, 0)]
    make_curve(proxcurve.Curve([tuple(point) for point in _selection()[0]] or zigzag, gamma=0.4))


def _new_surface() -> None:
    net = [[(20 * u, 20 * v, 15 * (u % 2) * (v % 2)) for v in range(5)] for u in range(5)]
    make_surface(proxcurve.Surface(net, gamma=0.4))


def _ask_tolerance(title: str) -> Any:
    question = "The largest error in mm, or 0 for a thousandth of the size:"
    return QtWidgets.QInputDialog.getDouble(FreeCADGui.getMainWindow(), title, question, 0, 0, 1e9, 6)


def _only_selected(what: str) -> Any:
    selected = FreeCADGui.Selection.getSelection()
    if len(selected) != 1:
        raise ValueError(f"select one {what}")
    return selected[0]


def _fit_scan() -> None:
    scan = _only_selected("mesh or point cloud")
    tolerance, is_accepted = _ask_tolerance("Fit a scan")
    if is_accepted:
        fit_scan(scan, tolerance)
        scan.Visibility = False


def _fit() -> None:
    window, (points, edges), path = FreeCADGui.getMainWindow(), _selection(), ""
    if points and edges:
        raise ValueError("select points or edges, not both")
    if not points and not edges:
        path = QtWidgets.QFileDialog.getOpenFileName(window, "Fit a point file")[0]
        if not path:
            return
    tolerance, is_accepted = _ask_tolerance("Fit a curve")
    if is_accepted and path:
        fit_file(path, tolerance or None)
    elif is_accepted and edges:
        fit_wire(Part.Compound(edges), tolerance or None)
    elif is_accepted:
        fit_points(points, tolerance or None)


@dataclass
class _Command:
    picture: str
    title: str
    tip: str
    action: Callable[[], None]

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon(self.picture), "MenuText": self.title, "ToolTip": self.tip}

    def Activated(self) -> None:
        document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
        document.openTransaction(self.title)
        try:
            self.action()
        except Exception as failure:
            document.abortTransaction()
            # As plain text: a message can quote a line of the user's file.
            box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Warning, self.title, str(failure))
            box.setTextFormat(QtCore.Qt.PlainText)
            box.exec()
        else:
            document.recompute()
            document.commitTransaction()


_COMMANDS = {
    "ProxCurve_Curve": _Command(
        "curve", "Proximity curve", "A curve on the selected control points", _new_curve
    ),
    "ProxCurve_Surface": _Command(
        "surface", "Proximity surface", "A surface with a net to edit", _new_surface
    ),
    "ProxCurve_Fit": _Command(
        "fit", "Fit a curve", "Fits the selected points or edges, or else a file", _fit
    ),
    "ProxCurve_ScanFit": _Command(
        "scan", "Fit a scan", "One face for the selected mesh or point cloud", _fit_scan
    ),
    "ProxCurve_Loft": _Command(
        "loft",
        "Loft",
        "A surface through the selected sections, in their order",
        lambda: make_loft(FreeCADGui.Selection.getSelection()),
    ),
    "ProxCurve_Offset": _Command(
        "offset",
        "Offset",
        "Offsets the selected plane chain of edges, or proximity surface",
        lambda: make_offset(_only_selected("chain of edges or proximity surface"), 1),
    ),
}


class ProxCurveWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText, ToolTip, Icon = "ProxCurve", "Proximity curves and surfaces", icon("curve")

    def Initialize(self) -> None:
        for name, command in _COMMANDS.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("ProxCurve", list(_COMMANDS))
        self.appendMenu("ProxCurve", list(_COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(ProxCurveWorkbench())
