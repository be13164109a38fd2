// How many points each library needs for a polyline or a B-spline within the same tolerance.
#include <GCPnts_TangentialDeflection.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Standard_Version.hxx>
#include <algorithm>

#include "tests.hpp"

namespace {

constexpr double MOST_VERTICES = 1.1, MOST_POLES = 0.7;

// As much of a smooth proxcurve curve as the kernel's converter asks for.
struct SmoothCurve : Adaptor3d_Curve {
    const Curve<2> &curve;
    ProxRange range;

    SmoothCurve(const Curve<2> &shape, ProxRange part) : curve(shape), range(part) {}
    Handle(Adaptor3d_Curve) Trim(double start, double end, double) const override {
        return new SmoothCurve(curve, {start, end});
    }
    double FirstParameter() const override { return range.start; }
    double LastParameter() const override { return range.end; }
    int NbIntervals(GeomAbs_Shape) const override { return 1; }
    void Intervals(NCollection_Array1<double> &bounds, GeomAbs_Shape) const override {
        bounds(bounds.Lower()) = range.start;
        bounds(bounds.Upper()) = range.end;
    }
#if OCC_VERSION_MAJOR >= 8
    gp_Pnt EvalD0(double t) const override { return derivative(curve, t, 0); }
    Geom_Curve::ResD1 EvalD1(double t) const override { return {EvalD0(t), derivative(curve, t, 1)}; }
    Geom_Curve::ResD2 EvalD2(double t) const override {
        return {EvalD0(t), derivative(curve, t, 1), derivative(curve, t, 2)};
    }
#else
    gp_Pnt Value(double t) const override { return derivative(curve, t, 0); }
    void D1(double t, gp_Pnt &point, gp_Vec &velocity) const override {
        point = Value(t);
        velocity = derivative(curve, t, 1);
    }
    void D2(double t, gp_Pnt &point, gp_Vec &velocity, gp_Vec &acceleration) const override {
        D1(t, point, velocity);
        acceleration = derivative(curve, t, 2);
    }
#endif
};

// The kernel tests a segment at few places, so an arc can stray or turn further than was asked.
bool holds(const GCPnts_TangentialDeflection &polyline, const Curve<3> &curve, double tolerance, double angle) {
    constexpr int STEPS = 48;
    for (int i = 1; i < polyline.NbPoints(); i++) {
        const double first = polyline.Parameter(i), last = polyline.Parameter(i + 1);
        const gp_XYZ start = polyline.Value(i).XYZ(), chord = polyline.Value(i + 1).XYZ() - start;
        if (angle > 0 && gp_Vec(derivative(curve, first, 1)).Angle(derivative(curve, last, 1)) > angle) return false;
        for (int step = 1; step < STEPS; step++) {
            const gp_XYZ offset = derivative(curve, first + (last - first) * step / STEPS, 0) - start;
            const double share = std::clamp(offset.Dot(chord) / (chord.SquareModulus() + 1e-300), 0.0, 1.0);
            if ((offset - chord * share).Modulus() > tolerance) return false;
        }
    }
    return true;
}

using Curves = std::vector<Handle(Geom_Curve)>;

// Of degrees 2 to 15, in the unit square and the unit cube by turns.
Curves random_beziers(int count) {
    Random random(5);
    Curves curves;
    for (int i = 0; i < count; i++) {
        NCollection_Array1<gp_Pnt> poles(0, random.whole(2, 15));
        for (gp_Pnt &pole : poles) pole = random.point(i % 2 == 0);
        curves.push_back(new Geom_BezierCurve(poles));
    }
    return curves;
}

Curves random_splines(int count) {
    Random random(4);
    Curves curves;
    for (int i = 0; i < count; i++) curves.push_back(random_curve(random));
    return curves;
}

// An angle of 0 sets no bound; the kernel then gets a right angle, which leaves the distance to decide.
// At most `may_exceed` curves may pass the bound where the kernel holds its own, and only by one vertex.
void compare_tessellations(const char *kind, const Curves &curves, double tolerance, double angle, int may_exceed = 0) {
    double all_ours = 0, all_theirs = 0;
    int excused = 0, exceeding = 0;
    for (const auto &curve : curves) {
        const GCPnts_TangentialDeflection theirs(GeomAdaptor_Curve(curve), angle > 0 ? angle : M_PI / 2, tolerance);
        const Curve<3> same = from_occt(curve);
        const double ours = same.tessellate(tolerance, angle).points.size();
        all_ours += ours;
        all_theirs += theirs.NbPoints();
        if (ours <= MOST_VERTICES * theirs.NbPoints()) continue;
        if (holds(theirs, same, tolerance, angle)) {
            require(ours <= theirs.NbPoints() + 1, "a polyline has too many vertices");
            exceeding++;
        } else {
            excused++;
        }
    }
    std::printf("%zu %s to %g, angle %g: %.2f times the kernel's vertices; over %g times on %d where it holds "
                "its bounds, and on %d where it does not\n",
                curves.size(), kind, tolerance, angle, all_ours / all_theirs, MOST_VERTICES, exceeding, excused);
    require(exceeding <= may_exceed && all_ours <= all_theirs, "that is too many");
}

void compare_exports(double gamma, double tolerance) {
    const Curve<2> curve = zigzag(gamma);
    const Handle(Adaptor3d_Curve) adaptor = new SmoothCurve(curve, {0, 1});
    const GeomConvert_ApproxCurve theirs(adaptor, tolerance, GeomAbs_C2, 1000, 9);
    const auto ours = to_occt(curve, tolerance);
    require(theirs.IsDone(), "the kernel's converter failed");
    require(ours->Degree() <= 9 && ours->IsCN(2), "our export is not C2 and of degree 9 at most");
    std::printf("export at gamma %g to %g mm: %d control points beside the kernel's %d\n", gamma, tolerance,
                ours->NbPoles(), theirs.Curve()->NbPoles());
    require(ours->NbPoles() <= MOST_POLES * theirs.Curve()->NbPoles(), "that is too many");
}

}  // namespace

void compare_counts() {
    for (double gamma : {0.4, 0.01}) {
        for (double tolerance : {1e-3, 1e-7}) compare_exports(gamma, tolerance);
    }
    for (double tolerance : {1e-5, 1e-3}) {
        for (double angle : {0.0, 0.1}) {
            compare_tessellations("NURBS curves", random_splines(100), tolerance, angle);
            compare_tessellations("Bézier curves", random_beziers(200), tolerance, angle);
        }
    }
    // Here one more vertex breaks the bound, and the longest steps are not always the fewest.
    for (double tolerance : {1e-2, 3e-2, 1e-1}) {
        compare_tessellations("Bézier curves", random_beziers(2000), tolerance, 0, 1);
    }
}
