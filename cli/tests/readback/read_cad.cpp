// Reads a STEP or an IGES file with Open CASCADE, and prints what it holds as JSON, in millimetres.
// For each "x y z" on standard input, `distances` has the distance to the shape.
// With a distance after the file's name, it also joins the edges into a wire and offsets that.

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepOffsetAPI_MakeOffset.hxx>
#include <BRep_Tool.hxx>
#include <Extrema_ExtPC.hxx>
#include <GProp_GProps.hxx>
#include <Geom_BSplineCurve.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_CheckIterator.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeAnalysis_ShapeTolerance.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_StepModel.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

static double distance_to_edge(const gp_Pnt &point, const TopoDS_Edge &edge) {
    const BRepAdaptor_Curve curve(edge);
    const double first = curve.FirstParameter(), last = curve.LastParameter();
    double least = std::min(point.Distance(curve.Value(first)), point.Distance(curve.Value(last)));
    // The nearest point may be a corner, which is no extremum.
    TColStd_Array1OfReal breaks(1, curve.NbIntervals(GeomAbs_C1) + 1);
    curve.Intervals(breaks, GeomAbs_C1);
    for (const double t : breaks) least = std::min(least, point.Distance(curve.Value(t)));
    const Extrema_ExtPC extrema(point, curve);
    for (int i = 1; extrema.IsDone() && i <= extrema.NbExt(); i++)
        least = std::min(least, std::sqrt(extrema.SquareDistance(i)));
    return least;
}

static void print_product_name(const Handle(Interface_InterfaceModel) &model) {
    const auto iges = Handle(IGESData_IGESModel)::DownCast(model);
    Handle(TCollection_HAsciiString) name;
    if (!iges.IsNull()) name = iges->GlobalSection().SendName();
    for (int i = 1; i <= model->NbEntities(); i++) {
        const auto product = Handle(StepBasic_Product)::DownCast(model->Value(i));
        if (!product.IsNull()) name = product->Name();
    }
    std::cout << "\"name\": [";
    for (int k = 1; k <= name->Length(); k++)
        std::cout << (k > 1 ? "," : "") << int(static_cast<unsigned char>(name->Value(k)));
    std::cout << "], ";
}

static void print_point(const gp_Pnt &point) {
    std::cout << "[" << point.X() << "," << point.Y() << "," << point.Z() << "]";
}

static void print_splines(const TopTools_IndexedMapOfShape &edges) {
    std::cout << "\"splines\": [";
    for (int i = 1; i <= edges.Extent(); i++) {
        const auto spline = BRepAdaptor_Curve(TopoDS::Edge(edges(i))).BSpline();
        // The reader makes a closed spline periodic, and drops its last pole.
        const bool is_periodic = spline->IsPeriodic();
        std::cout << (i > 1 ? "," : "") << "{\"degree\": " << spline->Degree()
                  << ", \"poles\": " << spline->NbPoles() + is_periodic
                  << ", \"smooth\": " << spline->IsCN(1) << ", \"ends\": [";
        print_point(spline->Pole(1));
        std::cout << ",";
        print_point(spline->Pole(is_periodic ? 1 : spline->NbPoles()));
        std::cout << "]}";
    }
    std::cout << "], ";
}

static double length_of(const TopoDS_Shape &shape) {
    GProp_GProps properties;
    BRepGProp::LinearProperties(shape, properties);
    return properties.Mass();
}

// Throws if the kernel cannot do it.
static void print_offset(const TopTools_IndexedMapOfShape &edges, double distance) {
    BRepBuilderAPI_MakeWire wire;
    for (int i = 1; i <= edges.Extent(); i++) wire.Add(TopoDS::Edge(edges(i)));
    BRepOffsetAPI_MakeOffset offset(wire.Wire(), GeomAbs_Arc);
    offset.Perform(distance);
    std::cout << "\"closed\": " << BRep_Tool::IsClosed(wire.Wire()) << ", \"length\": " << length_of(wire.Wire())
              << ", \"offset_valid\": " << BRepCheck_Analyzer(offset.Shape()).IsValid()
              << ", \"offset_length\": " << length_of(offset.Shape()) << ", ";
}

int main(int count, char **arguments) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    if (count < 2) return 1;
    STEPControl_Reader step;
    IGESControl_Reader iges;
    const bool is_iges = std::string(arguments[1]).find(".igs") != std::string::npos;
    XSControl_Reader &reader = is_iges ? static_cast<XSControl_Reader &>(iges) : step;
    if ((is_iges ? iges.ReadFile(arguments[1]) : step.ReadFile(arguments[1])) != IFSelect_RetDone) return 1;
    const bool is_well_formed = reader.WS()->ModelCheckList().IsEmpty(true);
    // In IGES each edge or face is a root, and only a trimmed face has parts.
    const auto iges_model = Handle(IGESData_IGESModel)::DownCast(reader.Model());
    int expected = is_iges ? 0 : 1;
    for (int i = 1; is_iges && i <= iges_model->NbEntities(); i++)
        expected += iges_model->Entity(i)->SubordinateStatus() == 0;
    const int roots = reader.TransferRoots();
    if (roots != expected) return 1;
    const TopoDS_Shape shape = reader.OneShape();
    TopTools_IndexedMapOfShape faces, edges, wires, solids;
    TopExp::MapShapes(shape, TopAbs_WIRE, wires);
    TopExp::MapShapes(shape, TopAbs_SOLID, solids);
    TopExp::MapShapes(shape, TopAbs_FACE, faces);
    TopExp::MapShapes(shape, TopAbs_EDGE, edges);
    GProp_GProps area, volume;
    if (!solids.IsEmpty()) BRepGProp::VolumePropertiesGK(shape, volume, 1e-6, false, true);
    BRepGProp::SurfaceProperties(shape, area, 1e-6);
    std::vector<Handle(ShapeAnalysis_Surface)> surfaces;
    for (int i = 1; i <= faces.Extent(); i++)
        surfaces.push_back(new ShapeAnalysis_Surface(BRep_Tool::Surface(TopoDS::Face(faces(i)))));

    int planes = 0;
    for (int i = 1; i <= faces.Extent(); i++)
        planes += BRepAdaptor_Surface(TopoDS::Face(faces(i))).GetType() == GeomAbs_Plane;

    std::cout.precision(17);
    std::cout << std::boolalpha << "{";
    print_product_name(reader.Model());
    if (faces.IsEmpty()) print_splines(edges);
    if (count > 2) print_offset(edges, std::atof(arguments[2]));
    std::cout << "\"valid\": " << (is_well_formed && BRepCheck_Analyzer(shape).IsValid())
              << ", \"faces\": " << faces.Extent() << ", \"edges\": " << edges.Extent()
              << ", \"wires\": " << wires.Extent() << ", \"planes\": " << planes
              << ", \"solids\": " << solids.Extent() << ", \"volume\": " << volume.Mass()
              << ", \"area\": " << area.Mass()
              << ", \"tolerance\": " << ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1)
              << ", \"distances\": [";
    const char *comma = "";
    for (double x, y, z; std::cin >> x >> y >> z; comma = ",") {
        const gp_Pnt point(x, y, z);
        double least = HUGE_VAL;
        for (const auto &surface : surfaces)
            least = std::min(least, point.Distance(surface->Value(surface->ValueOfUV(point, 1e-7))));
        for (int i = 1; surfaces.empty() && i <= edges.Extent(); i++)
            least = std::min(least, distance_to_edge(point, TopoDS::Edge(edges(i))));
        std::cout << comma << least;
    }
    std::cout << "]}\n";
}
