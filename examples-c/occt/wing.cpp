// Lofts a wing between two airfoils, and has Open CASCADE drill it and hollow it. Lengths are in mm.
//
//   wing root.dat tip.dat wing.step
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <NCollection_List.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>

#include "solid.hpp"

using namespace proxcurve;

namespace {

// From the data to the wing in the file, and the skin of the hollow wing.
constexpr double TOLERANCE = 0.1, SKIN = 0.1;

struct Airfoil {
    std::string title;
    std::vector<Point<3>> points;  // from the trailing edge round the nose and back
    double edge;                   // how thick that edge is
};

// An airfoil in a plane of constant y, with its nose at `position`.
Airfoil read_airfoil(const char *path, double chord, const Point<3> &position) {
    const Data data = Data::read(path);
    const auto flat = data.points<2>();
    const Point<2> nose = *std::min_element(flat.begin(), flat.end()), first = flat[0], last = flat[flat.size() - 1];
    require(nose[0] < std::min(first[0], last[0]), std::string(path) + " does not go round a nose");
    const double scale = chord / (first[0] - nose[0]);
    Airfoil airfoil{data.view().title, {}, scale * std::abs(first[1] - last[1])};
    for (const Point<2> &point : flat) {
        airfoil.points.push_back(
            {position[0] + scale * (point[0] - nose[0]), position[1], position[2] + scale * (point[1] - nose[1])});
    }
    return airfoil;
}

// How far the data is from the wing's edges at most, as the kernel measures it.
double largest_distance(const Airfoil &airfoil, const TopoDS_Shape &wing) {
    TopoDS_Compound frame;
    BRep_Builder builder;
    builder.MakeCompound(frame);
    for (TopExp_Explorer edge(wing, TopAbs_EDGE); edge.More(); edge.Next()) builder.Add(frame, edge.Current());
    double largest = 0;
    for (const auto &[x, y, z] : airfoil.points) {
        const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(gp_Pnt(x, y, z));
        largest = std::max(largest, BRepExtrema_DistShapeShape(vertex, frame).Value());
    }
    return largest;
}

// The fraction of the wing's volume that `shape` has, which must be one valid solid.
double share_of(const TopoDS_Shape &shape, const TopoDS_Shape &wing, const std::string &name) {
    const TopExp_Explorer solid(shape, TopAbs_SOLID);
    require(solid.More(), name + " is no solid");
    const double share = checked_volume(solid.Current(), name) / checked_volume(wing, "the wing");
    std::printf("%s keeps %.1f%% of the volume\n", name.c_str(), 100 * share);
    return share;
}

void drill(const TopoDS_Shape &wing) {
    const TopoDS_Shape bit = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(120, 450, -100), gp_Dir(0, 0, 1)), 20, 300);
    require(share_of(BRepAlgoAPI_Cut(wing, bit), wing, "the drilled wing") < 0.999, "the drill has missed");
}

// Open at both ends.
void hollow(const TopoDS_Shape &wing) {
    NCollection_List<TopoDS_Shape> caps;
    for (TopExp_Explorer face(wing, TopAbs_FACE); face.More(); face.Next()) {
        if (BRep_Tool::Surface(TopoDS::Face(face.Current()))->IsKind(STANDARD_TYPE(Geom_Plane))) caps.Append(face.Current());
    }
    BRepOffsetAPI_MakeThickSolid shell;
    shell.MakeThickSolidByJoin(wing, caps, -SKIN, 1e-3, BRepOffset_Skin, false, false, GeomAbs_Intersection);
    // Where the kernel fails, it may hand back the solid as it was.
    require(share_of(shell.Shape(), wing, "the hollow wing") < 0.1, "the wing is not hollow");
}

void make_wing(const char *root, const char *tip, const char *path) {
    const Airfoil airfoils[] = {read_airfoil(root, 250, {0, 0, 0}), read_airfoil(tip, 150, {80, 900, 40})};
    LoftOptions options;
    options.tolerance = TOLERANCE;
    options.flags = PROX_LOFT_FLAG_CLOSED;
    const Surface skin = loft({airfoils[0].points, airfoils[1].points}, options).surface;
    std::printf("lofted with %zu x %zu control points\n", skin.info().point_count[0], skin.info().point_count[1]);
    WriteOptions<3> as_solid;
    as_solid.solid = true;
    skin.write(path, as_solid);

    const TopoDS_Shape wing = through_step(read_step(path), path);
    for (const Airfoil &airfoil : airfoils) {
        const double distance = largest_distance(airfoil, wing);
        std::printf("%s: within %.4f mm of the wing in the file\n", airfoil.title.c_str(), distance);
        require(distance <= TOLERANCE, "that is beyond the tolerance");
    }
    drill(wing);
    // A thinner edge has no room for the skin of both sides.
    if (std::min(airfoils[0].edge, airfoils[1].edge) > 3 * SKIN) hollow(wing);
}

}  // namespace

int main(int count, char **arguments) {
    if (count != 4) {
        std::fputs("usage: wing root.dat tip.dat wing.step\n", stderr);
        return 2;
    }
    return exit_status([&] { make_wing(arguments[1], arguments[2], arguments[3]); });
}
