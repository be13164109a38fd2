// Both libraries answer the same questions about random NURBS curves. Where the kernel's search can miss,
// our answer must hold on the kernel's curve and be at least as good, and the two must agree nearly always.
#include <GCPnts_AbscissaPoint.hxx>
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <GeomAPI_IntCS.hxx>
#include <GeomAPI_ProjectPointOnCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_Plane.hxx>
#include <algorithm>
#include <gp_Pln.hxx>

#include "tests.hpp"

namespace {

constexpr int CURVES = 200;
using Spline = Handle(Geom_BSplineCurve);

// How often the kernel confirmed one of our answers.
struct Tally {
    const char *what;
    int ours = 0, confirmed = 0;

    void report() const {
        std::printf("%s: Open CASCADE finds %d of our %d, and nothing else\n", what, confirmed, ours);
        require(ours >= CURVES && confirmed >= 0.9 * ours, "that is too few to compare");
    }
};

void compare_evaluation(const Spline &theirs, const Curve<3> &ours, Random &random) {
    const double t = random.between(theirs->FirstParameter(), theirs->LastParameter());
    for (uint32_t order = 0; order <= 4; order++) {
        const gp_XYZ expected = order == 0 ? theirs->Value(t).XYZ() : theirs->DN(t, order).XYZ();
        const double gap = (derivative(ours, t, order) - expected).Modulus();
        require_near(gap, 0, 1e-12 * std::pow(10, order) * (1 + expected.Modulus()), "the gap between derivatives");
    }
}

void compare_length(const Spline &theirs, const Curve<3> &ours) {
    // On whole spans the kernel's quadrature does not reach its tolerance.
    constexpr int PARTS = 16;
    const GeomAdaptor_Curve adaptor(theirs);
    double expected = 0;
    for (int span = 1; span < theirs->NbKnots(); span++) {
        const double start = theirs->Knot(span), width = (theirs->Knot(span + 1) - start) / PARTS;
        for (int i = 0; i < PARTS; i++) {
            expected += GCPnts_AbscissaPoint::Length(adaptor, start + i * width, start + (i + 1) * width, 1e-12);
        }
    }
    require_near(ours.length(), expected, 1e-9, "the length");
}

void compare_closest(const Spline &theirs, const Curve<3> &ours, const gp_Pnt &point, Tally &tally) {
    double expected = INFINITY;
    // The projection looks for right angles, so ends and corners have to be tried beside it.
    for (double knot : theirs->Knots()) expected = std::min(expected, point.Distance(theirs->Value(knot)));
    GeomAPI_ProjectPointOnCurve projection(point, theirs);
    if (projection.NbPoints() > 0) expected = std::min(expected, projection.LowerDistance());
    const auto [t, distance] = ours.closest({point.X(), point.Y(), point.Z()});
    require_near(distance, point.Distance(theirs->Value(t)), 1e-11, "the distance at our parameter");
    require(distance <= expected + 1e-11, "the kernel found a nearer point");
    tally.ours++;
    tally.confirmed += distance > expected - 1e-9;
}

// Each of the kernel's points is one of our hits on `curve`.
void match(const Spline &curve, const std::vector<ProxIntersection> &hits, const std::vector<gp_Pnt> &points,
           Tally &tally) {
    const auto is_at = [&](const ProxIntersection &hit, const gp_Pnt &point) {
        return point.Distance(curve->Value(hit.t)) < 1e-6;
    };
    for (const gp_Pnt &point : points) {
        require(std::any_of(hits.begin(), hits.end(), [&](auto &hit) { return is_at(hit, point); }),
                std::string(tally.what) + ": the kernel found one that we did not");
    }
    for (const ProxIntersection &hit : hits) {
        tally.ours++;
        tally.confirmed += std::any_of(points.begin(), points.end(), [&](auto &point) { return is_at(hit, point); });
    }
}

// `b` may be `a`.
void compare_crossings(const Spline &a, const Spline &b, Tally &tally) {
    const auto flat = [](const Spline &curve) { return GeomAPI::To2d(curve, gp_Pln()); };
    const auto hits = a == b ? from_occt(a).intersect_self() : from_occt(a).intersect(from_occt(b));
    for (const ProxIntersection &hit : hits) {
        require_near(a->Value(hit.t).Distance(b->Value(hit.s)), 0, 1e-11, "the gap at a crossing");
    }
    Geom2dAPI_InterCurveCurve search;
    a == b ? search.Init(flat(a), 1e-9) : search.Init(flat(a), flat(b), 1e-9);
    std::vector<gp_Pnt> points;
    for (int i = 1; i <= search.NbPoints(); i++) {
        const IntRes2d_IntersectionPoint &found = search.Intersector().Point(i);
        const double apart = std::abs(found.ParamOnFirst() - found.ParamOnSecond());
        // The kernel counts a periodic curve's seam.
        const bool is_seam = a == b && a->IsPeriodic() && std::abs(apart - a->Period()) < 1e-6;
        if (!is_seam) points.emplace_back(found.Value().X(), found.Value().Y(), 0);
    }
    match(a, hits, points, tally);
}

void compare_plane(const Spline &theirs, const Curve<3> &ours, Random &random, Tally &tally) {
    const gp_XYZ origin(0.5, 0.5, 0.5), normal = random.point().XYZ() - origin;
    const auto hits = ours.intersect_plane({origin.X(), origin.Y(), origin.Z()}, {normal.X(), normal.Y(), normal.Z()});
    for (const ProxIntersection &hit : hits) {
        require_near((theirs->Value(hit.t).XYZ() - origin).Dot(normal), 0, 1e-11, "the height of a crossing");
    }
    const GeomAPI_IntCS search(theirs, new Geom_Plane(gp_Pnt(origin), gp_Dir(normal)));
    std::vector<gp_Pnt> points;
    for (int i = 1; i <= search.NbPoints(); i++) points.push_back(search.Point(i));
    match(theirs, hits, points, tally);
}

}  // namespace

void compare_queries() {
    Random random(3);
    Tally closest{"closest points"}, pairs{"crossings of two curves"}, loops{"loops"}, planes{"crossings of a plane"};
    for (int i = 0; i < CURVES; i++) {
        const Spline theirs = random_curve(random), a = random_curve(random, true), b = random_curve(random, true);
        const Curve<3> ours = from_occt(theirs);
        for (int k = 0; k < 10; k++) {
            compare_evaluation(theirs, ours, random);
            compare_closest(theirs, ours, random.point(), closest);
        }
        compare_length(theirs, ours);
        compare_plane(theirs, ours, random, planes);
        compare_crossings(a, b, pairs);
        compare_crossings(a, a, loops);
    }
    std::printf("points, four derivatives and lengths: the same on %d curves\n", CURVES);
    for (const Tally &tally : {closest, pairs, loops, planes}) tally.report();
}
