// proxcurve.hpp converts every argument and result faithfully. The geometry has its own tests.
#include <cassert>
#include <cmath>
#include <proxcurve.hpp>

using namespace proxcurve;
using Doubles = std::vector<double>;

// Every method compiles, in the dimensions that nothing below uses too.
template class proxcurve::Curve<1>;
template class proxcurve::Curve<3>;

static bool near(double actual, double expected) { return std::fabs(actual - expected) < 1e-9; }
template <size_t N> static bool near(const Point<N> &actual, const Point<N> &expected) {
    for (size_t i = 0; i < N; i++)
        if (!near(actual[i], expected[i])) return false;
    return true;
}

template <class Call> static bool fails(ProxStatus status, const char *words, Call call) {
    try {
        call();
    } catch (const Error &error) {
        return error.status() == status && std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

// (2 t, 8 t (1 - t))
static Curve<2> arch() { return {{0, 0}, {1, 4}, {2, 0}}; }

static void values_and_containers() {
    Curve<2> curve = arch(), copy = curve;
    copy.set_gamma(0);
    assert(near(curve(0.5), {1, 2}) && near(copy(0.5), {1, 4}));
    Curve<2> moved = std::move(copy);
    assert(fails(PROX_ERROR_NULL, "NULL", [&] { copy(0.5); }));
    copy = moved;
    assert(Curve<2>::adopt(copy.release()).to_json() == moved.to_json());

    const Point<2> array[] = {{0, 0}, {1, 4}, {2, 0}};
    assert(Curve<2>(array).points() == curve.points());
    assert(Curve<2>(curve.points()).points() == curve.points());
    assert(Curve<2>(as_points<2>(Doubles{0, 0, 1, 4, 2, 0})).points() == curve.points());
    assert(Curve<2>::from_json(moved.to_json()).info().gamma == 0);
}

static void errors() {
    Curve<2> curve = arch();
    try {
        curve.evaluate_many({0.5, 7});
        assert(false);
    } catch (const Error &error) {
        assert(error.status() == PROX_ERROR_ARGUMENT && error.index() == 1);
    }
    assert(fails(PROX_ERROR_LIMIT, "order", [&] { curve.evaluate(0.5, UINT32_MAX); }));
    assert(fails(PROX_ERROR_ARGUMENT, "dimension 2", [&] { Curve<3>::from_json(curve.to_json()); }));
    assert(fails(PROX_ERROR_ARGUMENT, "values", [] { as_points<2>({1, 2, 3}); }));
    assert(fails(PROX_ERROR_ARGUMENT, "needs 4",
                 [&] { Curve<2>::interpolate_cubic(curve.points(), 0.3, 0.6); }));
    assert(fails(PROX_ERROR_ARGUMENT, "needs 3", [&] { Curve<2>::interpolate(curve.points(), 1, {0, 1}); }));
    assert(fails(PROX_ERROR_ARGUMENT, "needs 6", [] { Surface({{0, 0, 0}}, 2, 3); }));
}

static void settings_and_edits() {
    Curve<2> curve = arch();
    curve.set_weights({1, 2, 1});
    assert(curve.weights() == (Doubles{1, 2, 1}));
    curve.set_toric_weights(3);
    assert(near(curve.weights()[1] / curve.weights()[0], 3));
    curve.set_weights({});
    curve.set_footpoints({0, 0.25, 1});
    curve.set_gammas({1, 0.5, 1});
    assert(curve.footpoints()[1] == 0.25 && curve.gammas()[1] == 0.5);

    curve = arch();
    curve.set_mus({1, 3, 1});
    assert(curve.mus()[1] == 3 && curve.info().degree == 4);
    curve.set_mu(1);
    curve.set_refinement(0.5, 1);
    curve.expand();
    assert(near(curve.points()[1], {0.5, 2}));

    curve = arch();
    curve.set_points(2, {{4, 0}});
    curve.splice_points(1, 1, {{1, 1}, {2, 2}});
    curve.reverse();
    curve.transform({1, 0, 10, 0, 2, 0});
    assert(curve.points() == (std::vector<Point<2>>{{14, 0}, {12, 4}, {11, 2}, {10, 0}}));
    curve.set_end(PROX_END_START, arch().evaluate(1, 1));
    assert(near(curve.evaluate(0, 1)[1], {2, -8}) && curve.insert_on_chord(0.5) == 2);

    curve = arch();
    assert(near(curve.trim(0.5, 1)(0), {1, 2}) && near(curve.split(0.5).second(1), {2, 0}));
    curve.elevate(3);
    curve.insert_knot(0.25, 2);
    assert(curve.knots().size() == 10 && curve.breaks(2) == (Doubles{0, 0.25, 1}));
    assert(curve.distinct_knots().multiplicities == (std::vector<int32_t>{4, 2, 4}));
}

static void constructions() {
    const std::vector<Point<2>> points = {{0, 0}, {1, 2}, {3, 2}, {4, 0}};
    assert(near(Curve<2>::interpolate(points, 0.5, {0, 0.2, 0.6, 1})(0.6), points[2]));
    assert(near(Curve<2>::interpolate_cubic(points, 0.2, 0.7)(0.7), points[2]));
    assert(near(Curve<2>::interpolate_chain(points)(1), points[3]));
    auto spline = Curve<2>::interpolate_spline(points, PROX_SPLINE_CLAMPED, {{0, 1}, {0, -1}}, {0, 1, 2, 3});
    assert(near(spline.evaluate(3, 1)[1], {0, -1}));
    auto polyline = Curve<2>::bspline(points, 1, {0, 0, 1, 2, 3, 3});
    assert(near(polyline.evaluate_left(1, 1)[1], {1, 2}) && near(polyline.evaluate(1, 1)[1], {2, 0}));
    assert(Curve<2>::periodic(points, 2).info().base == PROX_BASE_PERIODIC);
    assert(arch().displace(polyline, 7).info().degree == 7);
    assert(std::fabs(gamma_for_mu(5, 2) - 0.382124) < 1e-5);
}

static void queries() {
    Curve<2> curve = arch(), line{{0, 1.5}, {4, 1.5}};
    assert(near(curve.evaluate_many({0, 0.5}, 1)[3], {2, 0}) &&
           curve.basis({0.5}) == (Doubles{0.25, 0.5, 0.25}));
    assert(near(curve.frame(0.5).curvature, -4) && near(line.conditioning({0, 1}).condition, 1));
    assert(near(curve.bounds().max[1], 2) && near(curve.bounds({{0, 0.25}}).max[1], 1.5));
    assert(near(curve.closest({1, 5}).distance, 3) &&
           near(line.closest_many({{0, 0}, {1, 0}})[1].parameter, 0.25));
    assert(near(line.length(0, {{0, 0.5}}), 2) && near(line.parameters_at_lengths({1})[0], 0.25));
    assert(near(curve.intersect(line).at(1).s, 0.375) && curve.intersect_self().empty());

    // More hits than the first guess has room for.
    std::vector<Point<2>> zigzag;
    for (int i = 0; i <= 40; i++) zigzag.push_back({1.0 * i, i % 2 ? 1.0 : -1.0});
    assert(Curve<2>::bspline(zigzag, 1).intersect_plane({0, 0}, {0, 1}).size() == 40);

    Polyline<2> polyline = curve.tessellate(1e-3);
    assert(polyline.points.size() > 10 && near(curve(polyline.parameters[5]), polyline.points[5]));
    curve.set_gamma(0.3);
    BsplineOptions options;
    options.tolerance = 1e-3, options.max_degree = 3, options.keep = {0.3};
    auto [bspline, deviation] = curve.to_bspline(options);
    assert(bspline.info().degree == 3 && deviation > 1e-6 && deviation <= 1e-3 &&
           near(bspline(0.3), curve(0.3)));
}

struct Stop {
    double fraction;
};

template <class Options, class Fit> static void cancels(Options options, Fit fit) {
    int calls = 0;
    options.progress = [&](double fraction, double) {
        calls++;
        throw Stop{fraction};
    };
    try {
        fit(options);
        assert(false);
    } catch (const Stop &stop) {
        assert(calls == 1 && stop.fraction >= 0);
    }
}

static void curve_fits() {
    std::vector<Point<2>> data;
    for (int i = 0; i < 50; i++) data.push_back({i / 10.0, std::sin(i / 10.0)});
    double done = 0;
    FitOptions options;
    options.point_count = 8, options.gamma = 0.5, options.degree = 4;
    options.constraints = {{{1, 0, 0}, {}, 16, PROX_CONSTRAINT_TANGENT}};
    options.progress = [&](double fraction, double) { done = fraction; };
    auto fit = Curve<2>::fit(data, options);
    ProxCurveInfo info = fit.curve.info();
    assert(info.point_count == 8 && info.gamma == 0.5 && info.degree == 4 && done == 1);
    assert(fit.report.max_error > 0 && near(fit.curve.frame(fit.parameters[16]).tangent[1], 0));
    cancels(options, [&](const FitOptions &given) { Curve<2>::fit(data, given); });
    options.weights = {1};
    assert(fails(PROX_ERROR_ARGUMENT, "weights", [&] { Curve<2>::fit(data, options); }));
}

static void corners_and_outliers() {
    std::vector<Point<2>> data;
    for (int i = 0; i < 100; i++) data.push_back({i / 10.0, std::abs(i - 40) / 10.0});
    data[70][1] += 5;
    auto fit = Curve<2>::fit(data);
    assert(fit.corners == std::vector<size_t>{40} && fit.outliers == std::vector<size_t>{70});
    assert(fit.report.corner_count == 1 && fit.report.outlier_count == 1);
}

static void surfaces() {
    // (2 u, 2 v, 8 v (1 - v))
    const std::vector<Point<3>> net = {{0, 0, 0}, {0, 1, 4}, {0, 2, 0}, {2, 0, 0}, {2, 1, 4}, {2, 2, 0}};
    Surface surface(net, 2, 3), copy = surface;
    assert(near(surface(0.25, 0.5), {0.5, 1, 2}) && near(surface.evaluate(0, 0, 2)[5], {0, 0, -16}));
    assert(near(surface.evaluate_many({{0, 0}, {1, 0}}, 1)[5], {0, 2, 8}) &&
           near(surface.frame(0, 0.5).normal[2], 1));
    assert(near(surface.isocurve(PROX_DIRECTION_V, 1)(0.5), {2, 1, 2}) && near(surface.bounds().max[2], 2));
    assert(near(surface.closest({0.5, 1, 5}).parameter, {0.25, 0.5}) &&
           surface.to_bspline().bspline.points() == net);
    Mesh mesh = surface.tessellate(0.01);
    uint32_t corner = mesh.triangles.back()[2];
    auto [u, v] = mesh.parameters.at(corner);
    assert(near(surface(u, v), mesh.points.at(corner)) &&
           near(mesh.normals.at(corner)[2], surface.frame(u, v).normal[2]));

    copy.set_gamma(1, 0.5);
    copy.set_mu(1, 2);
    copy.set_weights({1, 2, 1, 1, 2, 1});
    copy.set_points(5, {{2, 2, 1}});
    copy.transform({1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0});
    copy = Surface::from_json(copy.to_json());
    assert(copy.info().gamma[1] == 0.5 && copy.info().mu[1] == 2 && copy.weights()[4] == 2 &&
           near(copy(1, 1), {7, 2, 1}));

    auto folded = Surface::bspline(net, {PROX_BASE_BEZIER, 2}, {PROX_BASE_BSPLINE, 3, 1, {0, 0, 1, 4, 4}});
    assert(folded.knots(PROX_DIRECTION_V)[3] == 4 &&
           folded.distinct_knots(PROX_DIRECTION_V).knots == (Doubles{0, 1, 4}));

    const Doubles t = {0, 0.2, 0.7, 1};
    auto grid = surface.evaluate_grid(t, t);
    assert(near(Surface::interpolate_bicubic(grid, {0.2, 0.7}, {{0.2, 0.7}})(0.5, 0.5), {1, 1, 2}));
    SurfaceFitOptions options;
    options.point_count = {2, 3}, options.row_length = 4;
    SurfaceFit fit = Surface::fit(grid, options);
    assert(fit.surface.info().point_count[1] == 3 && fit.parameters.size() == 16 &&
           fit.report.max_error < 0.01);
    cancels(options, [&](const SurfaceFitOptions &given) { Surface::fit(grid, given); });
}

void files() {
    ReadOptions reading;
    reading.columns = "y,x";
    const Data data = Data::parse("x [cm],y [cm]\n0,0\n2,1\n0,2\n", reading);
    assert(data.view().units == PROX_UNIT_CM && data.points<2>()[1] == (Point<2>{1, 2}) && data.lines()[2] == 4);
    try {
        data.points<3>();
        assert(false);
    } catch (const Error &error) {
        assert(error.status() == PROX_ERROR_ARGUMENT);
    }

    const Curve<2> arch(data.points<2>());
    WriteOptions<2> writing;
    writing.units = data.view().units;
    const Data drawing = Data::parse(arch.encode(PROX_FORMAT_DXF, writing).bytes);
    assert(drawing.view().units == PROX_UNIT_CM && near(drawing.curve<2>()(0.5), {1, 1}));

    const Data heights = Data::parse("ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\n1 2\n3 -9999\n");
    assert(heights.grid()[1] == (Point<3>{1, 1, 2}) && heights.grid_weights() == (Doubles{1, 1, 1, 0}));
    const Surface patch(heights.grid(), 2, 2);
    assert(patch.write("patch.json") == 0 && Data::read("patch.json").surface().points() == patch.points());
    assert(Data::parse(patch.encode(PROX_FORMAT_STL).bytes).triangles().size() > 2);
}

static void trims() {
    const std::vector<Point<3>> net{{1, 0, 0}, {0, 1, 0}, {-1, -1, 0}, {1, 0, 4}, {0, 1, 4}, {-1, -1, 4}};
    Surface tube = Surface::bspline(net, {PROX_BASE_BEZIER, 2}, {PROX_BASE_PERIODIC, 3, 2});
    tube.set_gamma(1, 0.5);
    tube.set_trim({Curve<2>::periodic({{0, 0}, {0.5, 0}, {0.5, 1}, {0, 1}}, 1)});
    const Surface copy = Surface::from_json(tube.to_json());
    assert(copy.trim().size() == 1 && copy.contains(0.5, 1.25) && !copy.contains(0.75, 0.25));
    assert(near(copy.bounds().max[2], 2));
    WriteOptions<3> options;
    options.solid = true;
    assert(copy.encode(PROX_FORMAT_STEP, options).bytes.find("CLOSED_SHELL") != std::string::npos);
    options.triangles = {{0, 1, 2}};
    assert(fails(PROX_ERROR_ARGUMENT, "triangles[0]", [&] { copy.encode(PROX_FORMAT_SVG, options); }));
    tube.set_trim({});
    assert(tube.trim().empty());
}

static void lofts() {
    const auto square = [](double z) { return std::vector<Point<3>>{{2, 0, z}, {0, 2, z}, {-2, 0, z}, {0, -2, z}}; };
    LoftOptions options;
    options.flags = PROX_LOFT_FLAG_CLOSED | PROX_LOFT_FLAG_POLYLINE;
    const Loft prism = loft({square(0), Curve<3>::periodic(square(5), 1)}, options);
    assert(prism.report.converged && prism.parameters == (Doubles{0, 1}) && near(prism.surface.bounds().max[2], 5));

    options.start = LoftEnd::tangent_to(prism.surface);
    options.end = LoftEnd::along({1, 0, 1});
    const Loft bent = loft({square(5), square(9)}, options);
    assert(near(bent.surface.frame(0, 0.1).normal[2], 0) && bent.surface.bounds().min[0] < -2.1);

    options.start = options.end = {};
    options.guides = {std::vector<Point<3>>{{2, 0, 0}, {3, 0, 2}, {2, 0, 4}}};
    options.tolerance = 0.01;
    assert(loft({square(0), square(4)}, options).surface.bounds().max[0] > 2.95);
    cancels(options, [&](const LoftOptions &given) { loft({square(0), square(4)}, given); });
    assert(fails(PROX_ERROR_DEGENERATE, "sections[1]", [&] { loft({square(0), square(0)}); }));
}

static void tools() {
    const double pi = std::acos(-1);
    const auto circle = Curve<2>::circle({1, 2}, 5), arc = Curve<2>::arc({5, 0}, {3, 4}, {0, 5});
    const auto line = part(Curve<2>::line({0, -5}, {20, -5}), 0.5, 1).bspline;
    assert(near(offset(circle, 2).curves.at(0).length(), 14 * pi));
    assert(near(to_arcs(arc).segments.at(0).bulge, std::tan(pi / 8)));
    assert(near(extend(line, 1, 2).bspline.length(), 13));
    const std::vector<Curve<2>> chain{line, blend(line, PROX_END_START, arc, PROX_END_START), arc};
    assert(refit(chain).curves.size() == 1 && fair(arch()).deviation < 1e-4);
    assert(!encode(chain, PROX_FORMAT_GCODE).bytes.empty());
    const std::vector<Point<2>> path{{0, 0}, {10, 0}, {10, 10}};
    assert(round_path<2>(path, {}, 2).report.min_radius >= 2);

    const std::vector<double> breaks{0, 1};
    assert(approximate<2>([](double t) { return Point<2>{t, t * t}; }, breaks).curves.at(0).points().size() <= 4);
    try {
        approximate<2>([](double) -> Point<2> { throw 7; }, breaks);
        assert(false);
    } catch (int thrown) {
        assert(thrown == 7);
    }
    cancels(ToolOptions(), [&](const ToolOptions &given) { refit(arc, given); });

    const std::vector<Point<3>> corners{{0, 0, 0}, {0, 4, 0}, {3, 0, 0}, {3, 4, 0}};
    const std::vector<std::array<uint32_t, 3>> triangles{{0, 2, 1}, {1, 2, 3}};
    const Surface plate(corners, 2, 2);
    assert(near(offset(plate, 2).bspline.bounds().max[2], 2));
    assert(near(project(Curve<3>::line({0, 0, 1}, {3, 4, 2}), plate).curves.at(0).length(), 5));
    assert(near(section(plate, {1, 0, 0}, {1, 0, 0}).curves.at(0).length(), 4));
    assert(near(section(corners, triangles, {1, 0, 0}, {1, 0, 0}).curves.at(0).length(), 4));
}

static void hosts() {
    std::vector<Point<2>> points;
    for (int i = 0; i < 5000; i++) points.push_back({i / 50.0, std::sin(i / 50.0)});
    const auto fitted = [&] { return Curve<2>::fit(points).curve.points(); };
    double last = 0;
    size_t tasks = 0;
    Host host{[&](double fraction, double) { last = fraction; },
              [&](size_t count, const std::function<void(size_t)> &task) {
                  while (count > 0) task(--count), tasks++;
              }};
    assert(host.run(fitted) == fitted() && last == 1 && tasks > 0);
    host.progress = [](double fraction, double) { throw Stop{fraction}; };
    try {
        host.run(fitted);
        assert(false);
    } catch (const Stop &stop) {
        assert(stop.fraction < 1 && !fitted().empty());
    }
    host.progress = [](double fraction, double) {
        if (fraction == 1) throw Stop{fraction};
    };
    bool is_done = false;
    try {
        host.run([&] { is_done = !fitted().empty(); });
        assert(false);
    } catch (const Stop &) {
        assert(is_done);
    }
}

int main() {
    hosts();
    for (auto test :
         {values_and_containers, errors, settings_and_edits, constructions, queries, curve_fits, surfaces})
        test();
    corners_and_outliers();
    trims();
    lofts();
    tools();
    files();
}
