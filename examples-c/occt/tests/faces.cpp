// Faces from surfaces, against areas by formula.
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>

#include "proxcurve_occt_face.hpp"
#include "tests.hpp"

static const double PI = std::acos(-1.0);

// From the radius `first` at z = 0 to 10 at z = 40, periodic in v, and round to 2e-6.
static Surface tube(double first) {
    const uint32_t count = 48;
    const double step = 2 * PI / count, outward = 3 / (2 + std::cos(step));
    std::vector<Point<3>> net;
    for (const double z : {0.0, 40.0}) {
        const double radius = outward * (z == 0 ? first : 10);
        for (uint32_t j = 0; j < count; j++)
            net.push_back({radius * std::cos(j * step), radius * std::sin(j * step), z});
    }
    return Surface::bspline(net, {PROX_BASE_BSPLINE, 2, 1}, {PROX_BASE_PERIODIC, count, 3});
}

static Curve<2> polygon(const std::vector<Point<2>> &corners) { return Curve<2>::periodic(corners, 1); }

static void check(Surface surface, const std::vector<Curve<2>> &loops, double area, int seams, int poles) {
    surface.set_trim(loops);
    const TopoDS_Face face = to_face(surface.get(), 1e-5);
    require(BRepCheck_Analyzer(face).IsValid(), "the face is not valid");
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(face, properties, 1e-7);
    require_near(properties.Mass(), area, 1e-4 * area, "the face's area");
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
        seams -= edge.Orientation() == TopAbs_FORWARD && BRep_Tool::IsClosed(edge, face);
        poles -= BRep_Tool::Degenerated(edge);
        require(BRep_Tool::Tolerance(edge) < 1e-4, "an edge has a wide tolerance");
    }
    require(seams == 0 && poles == 0, "the face has other seams or poles");
}

void test_faces() {
    const Surface plate(std::vector<Point<3>>{{0, 0, 0}, {0, 10, 0}, {20, 0, 0}, {20, 10, 0}}, 2, 2);
    const auto whole = polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
    // Parabolas in the corners of a square leave five sixths of it.
    const std::vector<Point<2>> square{{0.25, 0.25}, {0.75, 0.25}, {0.75, 0.75}, {0.25, 0.75}};
    const auto round = Curve<2>::periodic(square, 2);
    check(plate, {}, 200, 0, 0);
    check(plate, {whole, round}, 200 * (1 - 0.25 * 5 / 6), 0, 0);

    const double wall = 2 * PI * 10 * 40, cone = PI * 10 * std::hypot(10, 40);
    const auto notched = polygon({{0, 0}, {0.2, 0}, {0.3, 0.1}, {0.4, 0}, {0.9, 0}, {0.8, 0.5}, {0.9, 1}, {0.4, 1},
                                  {0.3, 0.9}, {0.2, 1}, {0, 1}});
    check(tube(10), {}, wall, 1, 0);
    check(tube(10), {whole, round}, wall * (1 - 0.25 * 5 / 6), 1, 0);
    check(tube(10), {notched}, wall * (0.85 - 0.02), 2, 0);
    check(tube(0), {polygon({{0, 0}, {0.5, 0}, {0.5, 1}, {0, 1}})}, cone / 4, 1, 1);
}
