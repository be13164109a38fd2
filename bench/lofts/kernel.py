"""Open CASCADE: its own loft, and what it makes of ours."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from measure import Array
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeWire, BRepBuilderAPI_Sewing
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakeThickSolid, BRepOffsetAPI_ThruSections
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder
from OCP.collections import Array1_gp_Pnt
from OCP.GeomAbs import GeomAbs_C2, GeomAbs_Plane
from OCP.GeomAPI import GeomAPI_PointsToBSpline
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.Message import Message, Message_Gravity
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Reader, STEPControl_Writer
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from proxcurve import Surface

for printer in Message.DefaultMessenger_s().Printers():
    printer.SetTraceLevel(Message_Gravity.Message_Fail)


def parts(shape: Any, kind: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def walls(shape: Any) -> list[Any]:
    faces = map(TopoDS.Face, parts(shape, TopAbs_FACE))
    return [face for face in faces if BRepAdaptor_Surface(face).GetType() != GeomAbs_Plane]


def poles(shape: Any) -> int:
    return sum(own.NbUPoles() * own.NbVPoles() for own in map(BRepAdaptor_Surface, walls(shape)))


def points(shape: Any, side: int = 80) -> Array:
    """A grid on each wall."""
    found = []
    for surface in map(BRep_Tool.Surface_s, walls(shape)):
        first_u, last_u, first_v, last_v = surface.Bounds()
        lines = np.linspace(first_u, last_u, side), np.linspace(first_v, last_v, side)
        found += [surface.Value(u, v).Coord() for u in lines[0] for v in lines[1]]
    return np.array(found)


def thru_sections(sections: list[Array], tolerance: float) -> Any:
    """Through a cubic fit of each section, at the same tolerance."""
    loft = BRepOffsetAPI_ThruSections(False, False, tolerance)
    for section in sections:
        array = Array1_gp_Pnt(1, len(section))
        for index, point in enumerate(section):
            array.SetValue(index + 1, gp_Pnt(*point))
        curve = GeomAPI_PointsToBSpline(array, 3, 3, GeomAbs_C2, tolerance).Curve()
        loft.AddWire(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(curve).Edge()).Wire())
    loft.CheckCompatibility(False)
    return loft.Shape()


def read(path: Path) -> Any:
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    return reader.OneShape()


def imported(surface: Surface, solid: bool = False) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        surface.write(Path(folder, "loft.step"), solid=solid)
        return read(Path(folder, "loft.step"))


def round_trip(shape: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        writer = STEPControl_Writer()
        writer.Transfer(shape, STEPControl_AsIs)
        writer.Write(str(Path(folder, "again.step")))
        return read(Path(folder, "again.step"))


def volume(shape: Any) -> float:
    """That of one valid solid, and otherwise NaN."""
    if len(list(parts(shape, TopAbs_SOLID))) != 1 or not BRepCheck_Analyzer(shape).IsValid():
        return float("nan")
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties, 1e-6)
    return abs(float(properties.Mass()))


def drilled(shape: Any, start: tuple[float, float, float], radius: float, length: float) -> Any:
    """With a hole along y."""
    drill = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(*start), gp_Dir(0, 1, 0)), radius, length)
    return BRepAlgoAPI_Cut(shape, drill.Shape()).Shape()


def skin(shape: Any, thickness: float) -> Any:
    """The walls, thickened outwards into a solid."""
    sewing, thick = BRepBuilderAPI_Sewing(), BRepOffsetAPI_MakeThickSolid()
    for face in walls(shape):
        sewing.Add(face)
    sewing.Perform()
    thick.MakeThickSolidBySimple(sewing.SewedShape(), thickness)
    return thick.Shape()
