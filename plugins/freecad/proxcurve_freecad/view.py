"""How an object looks in the window. A saved document names this module and `View`."""

from pathlib import Path
from typing import Any

import FreeCAD


def icon(name: str) -> str:
    return str(Path(__file__).parent / "icons" / f"{name}.svg")


class Stateless:
    """A proxy with nothing of its own to save. FreeCAD calls one pair or the other, by its version."""

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads


class View(Stateless):
    """Draws the control polygon beside the shape."""

    def attach(self, view: Any) -> None:
        from pivy import coin

        self._view, self._shown = view, coin.SoSwitch()
        self._points, self._lines = coin.SoCoordinate3(), coin.SoLineSet()
        colour, style, picking = coin.SoBaseColor(), coin.SoDrawStyle(), coin.SoPickStyle()
        colour.rgb, style.pointSize, picking.style = (0.88, 0.54, 0.0), 6, coin.SoPickStyle.UNPICKABLE
        polygon = coin.SoSeparator()
        for node in colour, style, picking, self._points, self._lines, coin.SoPointSet():
            polygon.addChild(node)
        self._shown.addChild(polygon)
        view.RootNode.addChild(self._shown)
        if not hasattr(view, "ControlPolygon"):
            view.addProperty("App::PropertyBool", "ControlPolygon", "Proximity", "Shows the control polygon")
            view.ControlPolygon = True
        self.onChanged(view, "ControlPolygon")
        self.updateData(view.Object, "Shape")

    def onChanged(self, view: Any, name: str) -> None:
        if name in ("ControlPolygon", "Visibility") and hasattr(self, "_shown"):
            self._shown.whichChild = 0 if view.Visibility and view.ControlPolygon else -1

    def updateData(self, feature: Any, name: str) -> None:
        if name == "Shape" and hasattr(self, "_shown") and feature.Proxy:
            polygons = feature.Proxy.polygons(feature)
            points = [tuple(point) for polygon in polygons for point in polygon]
            for field, values in (
                (self._points.point, points),
                (self._lines.numVertices, list(map(len, polygons))),
            ):
                field.setNum(len(values))
                if values:
                    field.setValues(0, len(values), values)

    def getIcon(self) -> str:
        return icon(getattr(self._view.Object.Proxy, "icon", "curve"))

    def claimChildren(self) -> list[Any]:
        feature = self._view.Object
        return list(feature.Proxy.sources(feature)) if feature.Proxy else []


def show(feature: Any) -> None:
    """Gives the object a view, which one that was made without a window lacks."""
    if FreeCAD.GuiUp and not feature.ViewObject.Proxy:
        feature.ViewObject.Proxy = View()
