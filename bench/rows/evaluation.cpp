// Evaluation beside Open CASCADE and SISL, and beside our own plain curves where no peer has the kind.
#include <sisl.h>

#include <algorithm>

#include "judge.hpp"
#include "occt.hpp"

namespace {

constexpr size_t BATCH = 2000, AFTER_EDIT = 20, JUDGED = 20, GRID_SIDE = 200, SPLINE_POINTS = 1000;
const int DEGREES[] = {3, 7, 12, 25};

Values polygon(int degree) { return random_values(3 * (degree + 1), degree); }
Values parameters() { return random_values(BATCH, 1); }

// Open CASCADE evaluates in the power basis, which loses about half a digit with each degree.
double occt_tolerance(int degree) { return degree <= 12 ? 1e-9 : 1e-3; }

void require_formula(const Values &points, double gamma, const Values &t, int order, const Values &values,
                     size_t count = JUDGED) {
    const Values expected = formula_values(points, gamma, {t.begin(), t.begin() + count}, order);
    require_same({values.begin(), values.begin() + expected.size()}, expected, order == 0 ? 1e-13 : 1e-5);
}

// A rational curve's points are the quotient of two curves without weights.
void require_quotient(Values points, const Values &weights, double gamma, const Values &t, int order,
                      const Values &values) {
    Values denominator;
    for (size_t i = 0; i < points.size(); i++)
        points[i] *= weights[i / 3], denominator.push_back(weights[i / 3]);
    const Values judged(t.begin(), t.begin() + JUDGED);
    const Values above = formula_values(points, gamma, judged, 0),
                 below = formula_values(denominator, gamma, judged, 0);
    for (size_t i = 0; i < above.size(); i++)
        require_near(values[i / 3 * 3 * order + i], above[i] / below[i], 1e-13, "a point");
}

void evaluate_singly(const Curve &curve, const Values &t, uint32_t order, Values &values) {
    const size_t width = 3 * (order + 1);
    ProxError *const report = &error;
    for (size_t i = 0; i < t.size(); i++)
        ok(prox_curve_evaluate(curve.get(), t[i], order, &values[i * width], width, report));
}

using Evaluate = void (*)(const Curve &, const Values &, uint32_t, Values &);

Row beside_occt(const std::string &job, Evaluate call, int order, const Kind &kind, int degree, double target,
                bool is_rational = false) {
    return {job + ", " + (is_rational ? "rational " : "") + of_degree(kind, degree),
            order ? "OCCT `D2`" : "OCCT `D0`", target, [=] {
                Values points = polygon(degree);
                const Values t = parameters();
                Values weights = random_values(is_rational ? degree + 1 : 0, 2),
                       values(t.size() * 3 * (order + 1)), theirs = values;
                for (double &weight : weights) weight += 0.5;
                const Curve curve = make_curve(points, 3, 1);
                if (is_rational)
                    ok(prox_curve_set_weights(curve.get(), weights.data(), weights.size(), &error));
                GeomAdaptor_Curve peer(occt_bezier(points, weights));
                const Work ours = [&] { call(curve, t, order, values); },
                           other = [&] { occt_evaluate(peer, t, order, theirs); };
                ours(), other();
                require_same(values, theirs, occt_tolerance(degree));
                ok(prox_curve_set_gamma(curve.get(), kind.gamma, &error));
                ours();
                if (is_rational)
                    require_quotient(points, weights, kind.gamma, t, order, values);
                else
                    require_formula(points, kind.gamma, t, order, values);
                const Figures warm = race(ours, other, t.size());
                if (kind.is_plain() || degree != 7) return warm;
                const Values few(t.begin(), t.begin() + (call == evaluate ? BATCH : AFTER_EDIT));
                return with_cold(warm, race([&] { edit(curve, points, 3), call(curve, few, order, values); },
                                            [&] { occt_edit(peer, points), occt_evaluate(peer, few, order, theirs); },
                                            few.size()));
            }};
}

// SISL's first direction runs fastest, so it is our v.
Figures surface_grid(const Kind &kind, int degree) {
    const int side = degree + 1;
    Values points = random_values(3 * side * side, degree), t = even_values(GRID_SIDE), knots(2 * side, 1.0);
    std::fill_n(knots.begin(), side, 0.0);
    Values values(3 * GRID_SIDE * GRID_SIDE), theirs = values, normals = values;
    Surface surface = make_surface(points, side, 1);
    SISLSurf *peer = newSurf(side, side, side, side, knots.data(), knots.data(), points.data(), 1, 3, 0);
    const Work ours = [&] {
        ok(prox_surface_evaluate_grid(surface.get(), t.data(), t.size(), t.data(), t.size(), 0, values.data(),
                                      values.size(), &error));
    };
    const Work other = [&] {
        int status;
        s1506(peer, 0, GRID_SIDE, t.data(), GRID_SIDE, t.data(), theirs.data(), normals.data(), &status);
    };
    ours(), other();
    require_same(values, theirs, 1e-13);
    surface = make_surface(points, side, kind.gamma);
    ours();
    // The edge u = 0 is the curve of the net's first row.
    require_formula({points.begin(), points.begin() + 3 * side}, kind.gamma, t, 0, values, GRID_SIDE);
    return race(ours, other, GRID_SIDE * GRID_SIDE);
}

enum class Layout { SHUFFLED, SORTED, UNEVEN_KNOTS };

// The curve's first few points, from its blending functions.
Values blended(const Curve &curve, const Values &points, const Values &t) {
    Values functions(JUDGED * SPLINE_POINTS), sums(3 * JUDGED);
    ok(prox_curve_basis(curve.get(), t.data(), JUDGED, 0, functions.data(), functions.size(), &error));
    for (size_t i = 0; i < sums.size(); i++) {
        for (size_t j = 0; j < SPLINE_POINTS; j++)
            sums[i] += functions[i / 3 * SPLINE_POINTS + j] * points[3 * j + i % 3];
    }
    return sums;
}

Figures cubic_spline(Evaluate call, double gamma, Layout layout) {
    Values points = random_values(3 * SPLINE_POINTS, 3), t = random_values(5 * BATCH, 1);
    if (layout == Layout::SORTED) std::sort(t.begin(), t.end());
    Values values(3 * t.size()), theirs = values;
    Values knots =
        layout == Layout::UNEVEN_KNOTS ? random_values(SPLINE_POINTS - 4, 2) : even_values(SPLINE_POINTS - 2);
    while (knots.size() < SPLINE_POINTS + 4) knots.insert(knots.end(), {0.0, 1.0});
    std::sort(knots.begin(), knots.end());
    const Curve curve = make_curve(points, 3, 1, 3, knots);
    SISLCurve *peer = newCurve(SPLINE_POINTS, 4, knots.data(), points.data(), 1, 3, 0);
    const Work ours = [&] { call(curve, t, 0, values); };
    const Work other = [&] {
        int span = 0, status;
        for (size_t i = 0; i < t.size(); i++) s1221(peer, 0, t[i], &span, &theirs[3 * i], &status);
    };
    ours(), other();
    require_same(values, theirs, 1e-13);
    ok(prox_curve_set_gamma(curve.get(), gamma, &error));
    ours();
    require_same({values.begin(), values.begin() + 3 * JUDGED}, blended(curve, points, t), 1e-13);
    return race(ours, other, t.size());
}

Figures multiplicity(int degree, int mu) {
    const Values points = polygon(degree), t = parameters();
    Values hidden, values(3 * t.size()), theirs = values;
    for (int i = 0; i <= degree; i++) {
        for (int copy = 0; copy < (i % degree ? mu : 1); copy++)
            hidden.insert(hidden.end(), &points[3 * i], &points[3 * i] + 3);
    }
    const Curve curve = make_curve(points, 3, 1), plain = make_curve(hidden, 3, 1);
    ok(prox_curve_set_mu(curve.get(), mu, &error));
    const Work ours = [&] { evaluate(curve, t, 0, values); }, other = [&] { evaluate(plain, t, 0, theirs); };
    ours(), other();
    require_same(values, theirs, 1e-14);
    return race(ours, other, t.size());
}

// The low degree gets as many more parameters as make the same number of control points in all.
Figures high_degree(const Kind &kind, int degree) {
    const Values points = polygon(degree), t = random_values(200, 1),
                 more = random_values(t.size() * degree / 25, 1);
    Values values(3 * t.size()), theirs(3 * more.size());
    const Curve curve = make_curve(points, 3, kind.gamma), low = make_curve(polygon(25), 3, kind.gamma);
    const Work ours = [&] { evaluate(curve, t, 0, values); };
    ours();
    require_formula(points, kind.gamma, t, 0, values, 2);
    return race(ours, [&] { evaluate(low, more, 0, theirs); }, t.size());
}

}  // namespace

void add_evaluation(Rows &rows) {
    for (const Kind &kind : {BEZIER, PROXIMITY}) {
        const bool plain = kind.is_plain();
        for (int n : DEGREES) rows.push_back(beside_occt("batch", evaluate, 0, kind, n, plain ? 6 : n < 7 ? 3 : 4));
        for (int n : DEGREES)
            rows.push_back(beside_occt("batch with two derivatives", evaluate, 2, kind, n, plain ? 3 : 1.2));
        for (int n : DEGREES)
            rows.push_back(beside_occt("one point", evaluate_singly, 0, kind, n, plain ? 1.5 : 1.3));
        for (int n : DEGREES)
            rows.push_back(beside_occt("one point with two derivatives", evaluate_singly, 2, kind, n, 1.2));
        for (int n : {3, 7, 12}) rows.push_back(beside_occt("one point", evaluate_singly, 0, kind, n, 1, true));
        for (int n : {3, 7}) {
            rows.push_back({"200 x 200 grid, " + of_degree(kind, n), "SISL `s1506`", 6,
                            [=] { return surface_grid(kind, n); }});
        }
    }
    rows.push_back({"shuffled batch, cubic B-spline of 1000 points", "SISL `s1221`", 4,
                    [] { return cubic_spline(evaluate, 1, Layout::SHUFFLED); }});
}

void add_variants(Rows &rows) {
    for (const Kind &kind : {BEZIER, PROXIMITY}) {
        for (int n : {3, 12}) rows.push_back(beside_occt("batch", evaluate, 0, kind, n, 0, true));
        rows.push_back(beside_occt("batch with two derivatives", evaluate, 2, kind, 3, 0, true));
        for (int n : {100, 1000}) {
            rows.push_back({"batch, " + of_degree(kind, n),
                            std::to_string(n / 25) + " points of our degree 25", 0,
                            [=] { return high_degree(kind, n); }});
        }
    }
    rows.push_back({"batch, Bézier 7 with μ = 4", "our Bézier 25", 0, [] { return multiplicity(7, 4); }});
    rows.push_back({"sorted batch, cubic B-spline", "SISL `s1221`", 0,
                    [] { return cubic_spline(evaluate, 1, Layout::SORTED); }});
    rows.push_back({"shuffled batch, cubic B-spline, random knots", "SISL `s1221`", 0,
                    [] { return cubic_spline(evaluate, 1, Layout::UNEVEN_KNOTS); }});
    rows.push_back({"one point, cubic B-spline", "SISL `s1221`", 0,
                    [] { return cubic_spline(evaluate_singly, 1, Layout::SHUFFLED); }});
    rows.push_back({"shuffled batch, cubic P-B-spline", "SISL `s1221`", 0,
                    [] { return cubic_spline(evaluate, 0.5, Layout::SHUFFLED); }});
}
