"""Drives the real window through every command, and saves screenshot.png. Run by freecad under Xvfb."""

import os
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
import Mesh
import numpy as np
import Part
from PySide import QtCore, QtWidgets

ROOT = Path(os.environ["ROOT"])


def run(command, *selected, answer=None):
    def reply():
        dialog = QtWidgets.QApplication.activeModalWidget()
        dialog.setDoubleValue(answer)
        dialog.accept()

    FreeCADGui.Selection.clearSelection()
    for feature in selected:
        FreeCADGui.Selection.addSelection(feature)
    if answer is not None:
        QtCore.QTimer.singleShot(500, reply)
    FreeCADGui.runCommand(command)
    made = FreeCAD.ActiveDocument.ActiveObject
    assert made.isValid() and made.ViewObject.Proxy and made.ViewObject.Visibility, command
    return made


def drive():
    window = FreeCADGui.getMainWindow()
    window.resize(1200, 720)
    FreeCADGui.activateWorkbench("ProxCurveWorkbench")
    stored = FreeCAD.openDocument(str(ROOT / "plugins/freecad/tests/version-1.FCStd"))
    assert stored.ProximityCurve.ViewObject.Proxy
    FreeCAD.closeDocument(stored.Name)

    document = FreeCAD.newDocument("Proximity")
    section = 160 * np.loadtxt(ROOT / "examples-c/naca4412.dat", skiprows=1)
    measured = document.addObject("Part::Feature", "Measured")
    measured.Shape = Part.Compound([Part.Vertex(x, 0, z) for x, z in section])
    airfoil = run("ProxCurve_Fit", measured, answer=0.05)
    assert airfoil.Shape.distToShape(measured.Shape.Vertexes[30])[0] <= 0.05
    assert run("ProxCurve_Fit", airfoil, answer=0.1) is not airfoil
    document.undo()
    wing = document.addObject("Part::Extrusion", "Wing")
    wing.Base, wing.Dir, wing.LengthFwd = airfoil, FreeCAD.Vector(0, 1, 0), 70
    run("ProxCurve_Curve").Placement.Base = FreeCAD.Vector(60, -90, 0)
    run("ProxCurve_Surface").Placement.Base = FreeCAD.Vector(-60, -120, 0)
    rings = [document.addObject("Part::Circle", "Section") for _ in range(4)]
    for k, ring in enumerate(rings):
        ring.Radius, ring.Placement.Base = [20, 28, 12, 14][k], FreeCAD.Vector(-50, 20, 25 * k)
    scan = document.addObject("Mesh::Feature", "Scan")
    scan.Mesh = Mesh.Mesh(document.ProximitySurface.Shape.tessellate(0.05))
    scan.Placement.Base = FreeCAD.Vector(220, -20, 0)
    document.recompute()
    assert len(run("ProxCurve_Loft", *rings).ViewObject.claimChildren()) == 4
    assert run("ProxCurve_ScanFit", scan, answer=0.3).Shape.Area > 6400
    run("ProxCurve_Offset", document.ProximityCurve001).Distance = 5
    document.recompute()
    assert all(feature.isValid() for feature in document.Objects) and len(document.Objects) == 13

    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(airfoil)
    for dock in window.findChildren(QtWidgets.QDockWidget):
        dock.setVisible(dock.objectName() == "Model")
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewIsometric()
    view.fitAll()
    pause = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(2500, pause.quit)
    pause.exec()
    QtWidgets.QApplication.primaryScreen().grabWindow(window.winId()).save("screenshot.png")


def main():
    try:
        drive()
        os.write(1, b"window passed\n")
    except Exception:
        os.write(2, traceback.format_exc().encode())
    os._exit(0)


QtCore.QTimer.singleShot(1000, main)
