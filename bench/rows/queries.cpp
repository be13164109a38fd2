// Queries and export beside Open CASCADE and kurbo. Each row is the mean over the same random curves.
#include <ExtremaPC_Curve.hxx>
#include <Extrema_ExtPC.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <array>
#include <optional>

#include "judge.hpp"
#include "occt.hpp"

extern "C" double kurbo_distance(const double *cubic, const double *point, double accuracy);
extern "C" double kurbo_length(const double *cubic, double accuracy);

namespace {

constexpr int DEGREE = 7;
constexpr size_t CURVES = 16, PICKS = 64, MOST_HITS = 64;
constexpr double LENGTH_TOLERANCE = 1e-9, MAX_ANGLE = 0.5, EXPORT_TOLERANCE = 1e-6;

struct Sample {
    Values points;
    Curve curve;
};

std::vector<Sample> samples(const Kind &kind, int degree, int dimension, size_t count = CURVES) {
    std::vector<Sample> made;
    for (size_t i = 0; i < count; i++) {
        const Values points = random_values(dimension * (degree + 1), 100 + i);
        made.push_back({points, make_curve(points, dimension, kind.gamma)});
    }
    return made;
}

// Calls `each` with the index of every curve.
template <class Each> Work for_curves(Each each) {
    return [=] {
        for (size_t i = 0; i < CURVES; i++) each(i);
    };
}

// Both sides answer for every curve and pick. The peer's curve is the plain one.
template <class Peer>
Figures race_closest(const Kind &kind, const std::vector<Sample> &all, size_t dimension, Peer peer, bool is_peer_exact = true) {
    const Values picks = random_values(dimension * PICKS, 4);
    Values distances(CURVES * PICKS), theirs = distances;
    const Work ours = for_curves([&](size_t i) {
        for (size_t j = 0; j < PICKS; j++)
            distances[i * PICKS + j] = distance_to(all[i].curve, &picks[dimension * j]);
    });
    const Work other = for_curves([&](size_t i) {
        for (size_t j = 0; j < PICKS; j++) theirs[i * PICKS + j] = peer(i, &picks[dimension * j]);
    });
    ours(), other();
    if (kind.is_plain() && is_peer_exact) require_same(distances, theirs, 1e-8);
    for (size_t i = 0; i < distances.size() && kind.is_plain(); i++)
        require(distances[i] <= theirs[i] + 1e-9, "the peer has found a closer point");
    for (size_t i = 0; i < CURVES; i++) {
        require_near(distances[i * PICKS + i],
                     Dense(all[i].curve, dimension).distance_to(&picks[dimension * i]), 1e-6, "a distance");
    }
    return race(ours, other, distances.size());
}

// Open CASCADE's two searches for a closest point, each prepared for a curve and then asked.
struct OlderSearch {
    static constexpr bool IS_EXACT = true;
    Extrema_ExtPC search;
    gp_Pnt ends[2];
    void prepare(const GeomAdaptor_Curve &curve) {
        search.Initialize(curve, 0, 1);
        ends[0] = curve.Bezier()->StartPoint(), ends[1] = curve.Bezier()->EndPoint();
    }
    double squared_distance(const gp_Pnt &point) {
        double least = std::min(point.SquareDistance(ends[0]), point.SquareDistance(ends[1]));
        search.Perform(point);
        for (int k = 1; search.IsDone() && k <= search.NbExt(); k++)
            least = std::min(least, search.SquareDistance(k));
        return least;
    }
};

// It misses the closest point now and then.
struct NewerSearch {
    static constexpr bool IS_EXACT = false;
    std::optional<ExtremaPC_Curve> search;
    void prepare(const GeomAdaptor_Curve &curve) { search.emplace(curve); }
    double squared_distance(const gp_Pnt &point) {
        return search->PerformWithEndpoints(point, 1e-9, ExtremaPC::SearchMode::Min).MinSquareDistance();
    }
};

template <class Search> Figures closest(const Kind &kind) {
    auto all = samples(kind, DEGREE, 3);
    std::vector<GeomAdaptor_Curve> curves(CURVES);
    std::vector<Search> searches(CURVES);
    for (size_t i = 0; i < CURVES; i++) {
        curves[i].Load(occt_bezier(all[i].points));
        searches[i].prepare(curves[i]);
    }
    const auto peer = [&](size_t i, const double *pick) {
        return std::sqrt(searches[i].squared_distance(occt_point(pick)));
    };
    const Figures warm = race_closest(kind, all, 3, peer, Search::IS_EXACT);
    const Values picks = random_values(3 * CURVES, 4);
    const Work ours = for_curves([&](size_t i) {
        edit(all[i].curve, all[i].points, 3);
        distance_to(all[i].curve, &picks[3 * i]);
    });
    const Work other = for_curves([&](size_t i) {
        occt_edit(curves[i], all[i].points);
        searches[i].prepare(curves[i]);
        peer(i, &picks[3 * i]);
    });
    return with_cold(warm, race(ours, other, CURVES));
}

Figures closest_on_cubic() {
    const auto all = samples(BEZIER, 3, 2);
    return race_closest(BEZIER, all, 2, [&](size_t i, const double *pick) {
        return kurbo_distance(all[i].points.data(), pick, 1e-9);
    });
}

// The peer is told whether the second control point has moved.
template <class Peer>
Figures race_length(const Kind &kind, std::vector<Sample> &all, size_t dimension, Peer peer) {
    Values lengths(CURVES), theirs = lengths;
    const auto ours = [&](bool edits) {
        return for_curves([&, edits](size_t i) {
            if (edits) edit(all[i].curve, all[i].points, dimension);
            lengths[i] = length_of(all[i].curve, LENGTH_TOLERANCE);
        });
    };
    const auto other = [&](bool edits) {
        return for_curves([&, edits](size_t i) { theirs[i] = peer(i, edits); });
    };
    ours(true)(), other(true)();
    if (kind.is_plain()) require_same(lengths, theirs, 1e-7);
    for (size_t i = 0; i < CURVES; i++)
        require_near(lengths[i], Dense(all[i].curve, dimension).length(), 2 * LENGTH_TOLERANCE, "a length");
    return with_cold(race(ours(false), other(false), CURVES), race(ours(true), other(true), CURVES));
}

Figures length(const Kind &kind) {
    auto all = samples(kind, DEGREE, 3);
    std::vector<GeomAdaptor_Curve> curves(CURVES);
    for (size_t i = 0; i < CURVES; i++) curves[i].Load(occt_bezier(all[i].points));
    return race_length(kind, all, 3, [&](size_t i, bool is_edited) {
        if (is_edited) occt_edit(curves[i], all[i].points);
        return GCPnts_AbscissaPoint::Length(curves[i], LENGTH_TOLERANCE);
    });
}

Figures length_of_cubic() {
    auto all = samples(BEZIER, 3, 2);
    return race_length(BEZIER, all, 2,
                       [&](size_t i, bool) { return kurbo_length(all[i].points.data(), LENGTH_TOLERANCE); });
}

Figures tessellation(const Kind &kind, double tolerance) {
    auto all = samples(kind, DEGREE, 3);
    std::vector<GeomAdaptor_Curve> curves(CURVES);
    const auto ours = [&](size_t i) { return tessellate(all[i].curve, tolerance, MAX_ANGLE); };
    const auto peer = [&](size_t i) {
        return GCPnts_TangentialDeflection(curves[i], MAX_ANGLE, tolerance).NbPoints();
    };
    for (size_t i = 0; i < CURVES; i++) {
        curves[i].Load(occt_bezier(all[i].points));
        const Mesh polyline = ours(i);
        require_near(Dense(all[i].curve, 3).deviation_from(polyline), 0, tolerance, "the deviation");
        if (kind.is_plain())
            require_near(view_of(polyline).vertex_count, peer(i), peer(i) / 2, "the number of vertices");
    }
    return with_cold(race(for_curves(ours), for_curves(peer), CURVES),
                     race(for_curves([&](size_t i) { edit(all[i].curve, all[i].points, 3), ours(i); }),
                          for_curves([&](size_t i) { occt_edit(curves[i], all[i].points), peer(i); }), CURVES));
}

Figures intersection(const Kind &kind) {
    auto all = samples(kind, DEGREE, 2, 2 * CURVES);
    std::vector<Handle(Geom2d_BezierCurve)> curves;
    for (const Sample &sample : all) {
        NCollection_Array1<gp_Pnt2d> poles(0, DEGREE);
        for (int i = 0; i <= DEGREE; i++) poles(i) = gp_Pnt2d(sample.points[2 * i], sample.points[2 * i + 1]);
        curves.push_back(new Geom2d_BezierCurve(poles));
    }
    ProxIntersection hits[MOST_HITS];
    const auto ours = [&](size_t i) {
        size_t count = 0;
        ok(prox_curve_intersect(all[2 * i].curve.get(), all[2 * i + 1].curve.get(), 0, hits, MOST_HITS,
                                &count, &error));
        return count;
    };
    const auto peer = [&](size_t i) {
        return Geom2dAPI_InterCurveCurve(curves[2 * i], curves[2 * i + 1], 1e-9).NbPoints();
    };
    for (size_t i = 0; i < CURVES; i++) {
        const size_t count = ours(i);
        require_near(count, crossing_count(all[2 * i].curve, all[2 * i + 1].curve), 0,
                     "the number of crossings");
        if (kind.is_plain()) require_near(count, peer(i), 0, "the number of crossings, beside the peer's,");
        for (size_t k = 0; k < count; k++) {
            require_same(points_at(all[2 * i].curve, {hits[k].t}, 2),
                         points_at(all[2 * i + 1].curve, {hits[k].s}, 2), 1e-8);
        }
    }
    const Work ours_cold =
        for_curves([&](size_t i) { edit(all[2 * i].curve, all[2 * i].points, 2), ours(i); });
    const Work other_cold = for_curves([&](size_t i) {
        curves[2 * i]->SetPole(2, gp_Pnt2d(all[2 * i].points[2], all[2 * i].points[3]));
        peer(i);
    });
    return with_cold(race(for_curves(ours), for_curves(peer), CURVES), race(ours_cold, other_cold, CURVES));
}

// Shows a proximity curve to Open CASCADE, so that both sides approximate the same shape.
class Adaptor : public Adaptor3d_Curve {
public:
    explicit Adaptor(Curve curve, double first = 0, double last = 1)
        : curve_(std::move(curve)), first_(first), last_(last) {}
    double FirstParameter() const override { return first_; }
    double LastParameter() const override { return last_; }
    GeomAbs_Shape Continuity() const override { return GeomAbs_CN; }
    int NbIntervals(GeomAbs_Shape) const override { return 1; }
    void Intervals(NCollection_Array1<double> &ends, GeomAbs_Shape) const override {
        ends.ChangeFirst() = first_, ends.ChangeLast() = last_;
    }
    Handle(Adaptor3d_Curve) Trim(double first, double last, double) const override {
        return new Adaptor(curve_, first, last);
    }
    gp_Pnt EvalD0(double t) const override { return at(t, 0)[0]; }
    Geom_Curve::ResD1 EvalD1(double t) const override {
        const auto jet = at(t, 1);
        return {jet[0], jet[1]};
    }
    Geom_Curve::ResD2 EvalD2(double t) const override {
        const auto jet = at(t, 2);
        return {jet[0], jet[1], jet[2]};
    }

private:
    std::array<gp_XYZ, 3> at(double t, uint32_t order) const {
        std::array<gp_XYZ, 3> jet;
        ok(prox_curve_evaluate(curve_.get(), t, order, reinterpret_cast<double *>(jet.data()), 9, &error));
        return jet;
    }
    Curve curve_;
    double first_, last_;
};

Figures approximation(int degree) {
    const auto all = samples(PROXIMITY, degree, 3);
    const auto ours = [&](size_t i) { return to_bspline(all[i].curve, EXPORT_TOLERANCE); };
    const auto peer = [&](size_t i) {
        const Handle(Adaptor3d_Curve) curve = new Adaptor(all[i].curve);
        return GeomConvert_ApproxCurve(curve, EXPORT_TOLERANCE, GeomAbs_C2, 1000, 9).Curve();
    };
    const Values t = even_values(500);
    double poles = 0, their_poles = 0;
    for (size_t i = 0; i < CURVES; i++) {
        const Values exact = points_at(all[i].curve, t, 3);
        Values theirs(exact.size());
        occt_evaluate(GeomAdaptor_Curve(peer(i)), t, 0, theirs);
        require_same(points_at(ours(i), t, 3), exact, 2 * EXPORT_TOLERANCE);
        require_same(theirs, exact, 10 * EXPORT_TOLERANCE);
        poles += point_count(ours(i)), their_poles += peer(i)->NbPoles();
    }
    require(poles <= 0.7 * their_poles, "the export has more than 0.7 of the peer's poles");
    return race(for_curves(ours), for_curves(peer), CURVES);
}

}  // namespace

void add_queries(Rows &rows) {
    for (const Kind &kind : {BEZIER, PROXIMITY}) {
        const bool plain = kind.is_plain();
        const std::string curve = of_degree(kind, DEGREE);
        rows.push_back({"closest point, " + curve, "OCCT `Extrema_ExtPC`", plain ? 5.0 : 3,
                        [=] { return closest<OlderSearch>(kind); }, 2});
        rows.push_back({"closest point, " + curve, "OCCT `ExtremaPC_Curve`", 0,
                        [=] { return closest<NewerSearch>(kind); }, 2});
        rows.push_back({"length to 1e-9, " + curve, "OCCT `GCPnts_AbscissaPoint`", plain ? 8.0 : 3,
                        [=] { return length(kind); }, 2});
        for (const std::string tolerance : {"1e-5", "1e-3"}) {
            rows.push_back({"tessellation to " + tolerance + " and 0.5 rad, " + curve,
                            "OCCT `GCPnts_TangentialDeflection`", plain ? 6.0 : 4,
                            [=] { return tessellation(kind, std::stod(tolerance)); }});
        }
        rows.push_back({"intersection in 2D, " + curve, "OCCT `Geom2dAPI_InterCurveCurve`", plain ? 4.0 : 2,
                        [=] { return intersection(kind); }, 2});
    }
    rows.push_back({"closest point, 2D cubic", "kurbo `nearest`", 1, closest_on_cubic});
    rows.push_back({"length to 1e-9, 2D cubic", "kurbo `arclen`", 1, length_of_cubic});
}

void add_export(Rows &rows) {
    for (int degree : {7, 12}) {
        rows.push_back({"export to 1e-6, " + of_degree(PROXIMITY, degree), "OCCT `GeomConvert_ApproxCurve`",
                        0.5, [=] { return approximation(degree); }});
    }
}
