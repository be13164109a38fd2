// Makes a face from a P-Bézier surface in Open CASCADE, thickens it, and writes it as STEP. Lengths are in mm.
//
//   panel panel.step
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepLib.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>

#include "solid.hpp"

using namespace prox_occt;
using namespace proxcurve;

namespace {

constexpr double TOLERANCE = 1e-3, THICKNESS = 2, GAMMA = 0.3, PITCH = 50;
constexpr size_t SIDE = 5;
constexpr double HEIGHTS[SIDE][SIDE] = {
    {0, 5, 8, 5, 0}, {5, 25, 30, 25, 5}, {8, 30, 15, 30, 8}, {5, 25, 30, 25, 5}, {0, 5, 8, 5, 0}};

Surface make_surface() {
    std::vector<Point<3>> net;
    for (size_t i = 0; i < SIDE; i++) {
        for (size_t j = 0; j < SIDE; j++) net.push_back({PITCH * i, PITCH * j, HEIGHTS[i][j]});
    }
    Surface surface(net, SIDE, SIDE);
    surface.set_gamma(GAMMA, GAMMA);
    return surface;
}

void make_panel(const char *path) {
    const auto spline = to_occt(make_surface(), TOLERANCE);
    std::printf("%zu x %zu control points at gamma %g, exported with %d x %d\n", SIDE, SIDE, GAMMA,
                spline->NbUPoles(), spline->NbVPoles());
    const TopoDS_Shape face = BRepBuilderAPI_MakeFace(spline, Precision::Confusion());
    BRepOffsetAPI_MakeThickSolid thickener;
    thickener.MakeThickSolidBySimple(face, THICKNESS);
    TopoDS_Solid solid = TopoDS::Solid(thickener.Shape());
    BRepLib::OrientClosedSolid(solid);

    GProp_GProps area;
    BRepGProp::SurfaceProperties(face, area, 1e-7);
    const double volume = checked_volume(through_step(solid, path), path);
    std::printf("its face has %.0f square mm, and it is %g mm thick\n", area.Mass(), THICKNESS);
    require(std::abs(volume / (area.Mass() * THICKNESS) - 1) < 0.02, "the volume is not area times thickness");
}

}  // namespace

int main(int count, char **arguments) {
    if (count != 2) {
        std::fputs("usage: panel panel.step\n", stderr);
        return 2;
    }
    return exit_status([&] { make_panel(arguments[1]); });
}
