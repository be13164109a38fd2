// Fits two airfoils, lofts a wing between them in Open CASCADE, and writes it as STEP. Lengths are in mm.
//
//   wing root.dat tip.dat wing.step
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <BRep_Builder.hxx>
#include <NCollection_IndexedMap.hxx>
#include <TopExp.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>

#include "solid.hpp"

using namespace prox_occt;
using namespace proxcurve;

namespace {

// From the data to the wing in the file. The trailing edge, the fit and the export each get a part of it.
constexpr double TOLERANCE = 0.1;
constexpr double THINNEST_EDGE = 0.2 * TOLERANCE, FIT_TOLERANCE = 0.8 * TOLERANCE, EXPORT_TOLERANCE = 0.01 * TOLERANCE;

struct Section {
    std::string title;
    std::vector<gp_Pnt> points;  // from the trailing edge over the top, round the nose and back
    size_t nose;
};

// An airfoil in a plane of constant y, with its nose at `position`.
Section read_section(const char *path, double chord, const gp_Pnt &position) {
    const Data data = Data::read(path);
    const auto airfoil = data.points<2>();
    Section section{data.view().title, {}, 0};
    double area = 0;
    for (size_t i = 0; i < airfoil.size(); i++) {
        const Point<2> point = airfoil[i], next = airfoil[(i + 1) % airfoil.size()];
        section.points.emplace_back(point[0], 0, point[1]);
        area += point[0] * next[1] - point[1] * next[0];
    }
    auto &points = section.points;
    if (area < 0) std::reverse(points.begin(), points.end());
    const auto by_x = [](const gp_Pnt &a, const gp_Pnt &b) { return a.X() < b.X(); };
    section.nose = std::min_element(points.begin(), points.end(), by_x) - points.begin();
    require(section.nose > 0 && section.nose + 1 < points.size(), std::string(path) + " does not go round a nose");
    const gp_XYZ nose = points[section.nose].XYZ();
    const double scale = chord / (points.front().X() - nose.X());
    for (gp_Pnt &point : points) point = position.XYZ() + (point.XYZ() - nose) * scale;
    return section;
}

// The top, the bottom and the trailing edge, so that the loft joins like to like.
TopoDS_Wire fit_outline(const Section &section) {
    std::vector<Point<3>> data;
    for (const gp_Pnt &point : section.points) data.push_back({point.X(), point.Y(), point.Z()});
    // A sharp trailing edge is opened a little, as it would be in the workshop.
    const double opening = std::max(0.0, THINNEST_EDGE - (data.front()[2] - data.back()[2]));
    data.front()[2] += opening / 2;
    data.back()[2] -= opening / 2;

    FitOptions options;
    options.tolerance = FIT_TOLERANCE;
    const auto fit = Curve<3>::fit(data, options);
    const ProxCurveInfo info = fit.curve.info();

    const double nose = fit.parameters[section.nose];
    const auto top = to_occt(fit.curve, EXPORT_TOLERANCE, ProxRange{0, nose});
    const auto bottom = to_occt(fit.curve, EXPORT_TOLERANCE, ProxRange{nose, 1});
    std::printf("%s: %zu control points at gamma %.3f, exported with %d + %d\n", section.title.c_str(),
                info.point_count, info.gamma, top->NbPoles(), bottom->NbPoles());
    return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(top), BRepBuilderAPI_MakeEdge(bottom),
                                   BRepBuilderAPI_MakeEdge(bottom->EndPoint(), top->StartPoint()));
}

// How far the data is from the wing's edges at most, as the kernel measures it.
double largest_distance(const Section &section, const TopoDS_Shape &wing) {
    NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> edges;
    TopExp::MapShapes(wing, TopAbs_EDGE, edges);
    TopoDS_Compound frame;
    BRep_Builder builder;
    builder.MakeCompound(frame);
    for (int i = 1; i <= edges.Extent(); i++) builder.Add(frame, edges(i));
    double largest = 0;
    for (const gp_Pnt &point : section.points) {
        largest = std::max(largest, BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(point), frame).Value());
    }
    return largest;
}

void make_wing(const char *root, const char *tip, const char *path) {
    const Section sections[] = {read_section(root, 250, {0, 0, 0}), read_section(tip, 150, {80, 900, 40})};
    BRepOffsetAPI_ThruSections loft(/* isSolid */ true, /* ruled */ true);
    loft.CheckCompatibility(false);
    for (const Section &section : sections) loft.AddWire(fit_outline(section));
    const TopoDS_Shape wing = through_step(loft.Shape(), path);
    for (const Section &section : sections) {
        const double distance = largest_distance(section, wing);
        std::printf("%s: within %.4f mm of the wing in the file\n", section.title.c_str(), distance);
        require(distance <= TOLERANCE, "that is beyond the tolerance");
    }
}

}  // namespace

int main(int count, char **arguments) {
    if (count != 4) {
        std::fputs("usage: wing root.dat tip.dat wing.step\n", stderr);
        return 2;
    }
    return exit_status([&] { make_wing(arguments[1], arguments[2], arguments[3]); });
}
