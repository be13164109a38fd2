// What hosts do with the queries: an editor's loop, threads that share a handle, and large inputs.
#include <cmath>
#include <thread>

#include "ours.hpp"

namespace {

constexpr double SCREEN_TOLERANCE = 1e-3, SCREEN_ANGLE = 0.5;

// A path that wanders along x by about a unit for every ten points, so that its detail does not depend on its
// length.
Values wandering(size_t count, size_t dimension, unsigned seed) {
    Values points = random_values(count * dimension, seed);
    for (size_t i = 0; i < count; i++) points[i * dimension] = 0.1 * i + 0.3 * points[i * dimension];
    return points;
}

Figures editor(size_t count, uint32_t degree, bool slides) {
    Values points = wandering(count, 3, 5);
    const Curve curve = make_curve(points, 3, 0.5, degree);
    double *dragged = &points[3 * (count / 2)], gamma = 0.5, step = 0.01;
    const auto draw = [&](const Curve &shown) {
        tessellate(shown, SCREEN_TOLERANCE, SCREEN_ANGLE);
        return distance_to(shown, dragged);
    };
    const auto edit_and_draw = [&] {
        step = -step;
        ok(slides ? prox_curve_set_gamma(curve.get(), gamma += step, &error)
                  : (dragged[1] += step, prox_curve_set_points(curve.get(), count / 2, dragged, 1, &error)));
        return draw(curve);
    };
    const auto draw_anew = [&] { return draw(make_curve(points, 3, gamma, degree)); };
    edit_and_draw();
    const double picked = edit_and_draw();
    require_near(picked, draw_anew(), 0, "the pick after two edits");
    return race(edit_and_draw, draw_anew, 1);
}

// By the wall clock: the same calls, shared between two threads or made by one.
template <class Call> Figures two_threads(size_t calls, Call call) {
    const Curve curve = make_curve(random_values(3 * 8, 7), 3, 0.5);
    const Values inputs = random_values(1024 + 2, 8);
    const auto half = [&](double *total) {
        double sum = 0;
        for (size_t i = 0; i < calls / 2; i++) sum += call(curve, &inputs[i % 1024]);
        *total = sum;
    };
    Values shared(2), alone(2);
    const Work two = [&] {
        std::thread second(half, &shared[1]);
        half(&shared[0]);
        second.join();
    };
    const Work one = [&] { half(&alone[0]), half(&alone[1]); };
    two(), one();
    require_same(shared, alone, 0);
    return race(two, one, calls, CLOCK_MONOTONIC);
}

// `prepare` gives the job at a scale of 1 or 10. The job makes its own handles, so that nothing is cached.
Row growth(const std::string &job, const std::string &what_grows, std::function<Work(size_t)> prepare) {
    return {job, what_grows, 0, [=] {
                const Work usual = prepare(1), tenfold = prepare(10);
                const double usual_bytes = peak_heap(usual), tenfold_bytes = peak_heap(tenfold);
                Figures figures = race(tenfold, usual, 1);
                figures.our_bytes = tenfold_bytes, figures.other_bytes = usual_bytes;
                return figures;
            }};
}

struct CurveQuery {
    const char *name;
    uint32_t dimension;
    void (*ask)(const Curve &, const Curve &other);
};

constexpr double PICK[] = {0.5, 0.5, 0.5}, UP[] = {0, 1, 0};

// `find` takes a buffer, its capacity and a count.
template <class Find> void with_hits(Find find) {
    static ProxIntersection hits[10000];
    size_t count;
    ok(find(hits, std::size(hits), &count));
}

const CurveQuery CURVE_QUERIES[] = {
    {"box", 3,
     [](const Curve &curve, const Curve &) {
         ProxBox box;
         ok(prox_curve_bounds(curve.get(), nullptr, &box, &error));
     }},
    {"closest point", 3, [](const Curve &curve, const Curve &) { distance_to(curve, PICK); }},
    {"length", 3, [](const Curve &curve, const Curve &) { length_of(curve, 1e-9); }},
    {"parameter at a length", 3,
     [](const Curve &curve, const Curve &) {
         double length = 0.5, t;
         ok(prox_curve_parameters_at_lengths(curve.get(), &length, 1, 1e-9, &t, &error));
     }},
    {"tessellation", 3, [](const Curve &curve, const Curve &) { tessellate(curve, 1e-5); }},
    {"intersection", 2,
     [](const Curve &curve, const Curve &other) {
         with_hits(
             [&](auto... out) { return prox_curve_intersect(curve.get(), other.get(), 0, out..., &error); });
     }},
    {"self-intersection", 2,
     [](const Curve &curve, const Curve &) {
         with_hits([&](auto... out) { return prox_curve_intersect_self(curve.get(), 0, out..., &error); });
     }},
    {"plane intersection", 3,
     [](const Curve &curve, const Curve &) {
         with_hits([&](auto... out) {
             return prox_curve_intersect_plane(curve.get(), PICK, UP, 0, out..., &error);
         });
     }},
    {"export", 3, [](const Curve &curve, const Curve &) { to_bspline(curve, 1e-6); }},
};

Row curve_growth(const CurveQuery &query, const std::string &kind, size_t count, uint32_t degree) {
    return growth(query.name + (", " + kind), std::to_string(count) + " control points",
                  [=](size_t scale) -> Work {
                      const Values first = wandering(scale * count, query.dimension, 1),
                                   second = wandering(scale * count, query.dimension, 2);
                      const Curve other = make_curve(second, query.dimension, 0.5, degree);
                      return [=] { query.ask(make_curve(first, query.dimension, 0.5, degree), other); };
                  });
}

void mesh_of(const ProxSurface *surface, double max_angle) {
    ProxMesh *mesh = nullptr;
    ok(prox_surface_tessellate(surface, SCREEN_TOLERANCE, max_angle, &mesh, &error));
    prox_mesh_free(mesh);
}

void export_of(const ProxSurface *surface, double tolerance) {
    ProxBsplineOptions options{};
    options.struct_size = sizeof options;
    options.tolerance = tolerance;
    ProxSurface *spline = nullptr;
    ok(prox_surface_to_bspline(surface, &options, &spline, nullptr, &error));
    prox_surface_free(spline);
}

const std::pair<const char *, void (*)(const ProxSurface *)> SURFACE_QUERIES[] = {
    {"box",
     [](const ProxSurface *surface) {
         ProxBox box;
         ok(prox_surface_bounds(surface, &box, &error));
     }},
    {"closest point",
     [](const ProxSurface *surface) {
         double uv[2], distance;
         ok(prox_surface_closest(surface, PICK, 1, uv, &distance, &error));
     }},
    {"tessellation", [](const ProxSurface *surface) { mesh_of(surface, SCREEN_ANGLE); }},
    {"export", [](const ProxSurface *surface) { export_of(surface, 1e-5); }},
};

// Random heights over a square grid.
Values terrain(size_t side) {
    Values points = random_values(3 * side * side, 6);
    for (size_t i = 0; i < side * side; i++) {
        points[3 * i] = 0.2 * (i / side), points[3 * i + 1] = 0.2 * (i % side), points[3 * i + 2] *= 0.2;
    }
    return points;
}

}  // namespace

void add_editing(Rows &rows) {
    for (bool slides : {false, true}) {
        const std::string loop = std::string(slides ? "slide γ" : "move a point") + ", tessellate and pick, ";
        rows.push_back({loop + "P-Bézier of 13 points", "a new handle", 0,
                        [=] { return editor(13, 0, slides); }});
        rows.push_back({loop + "P-B-spline of 10,000 points", "a new handle", 0,
                        [=] { return editor(10000, 3, slides); }});
    }
}

void add_surfaces(Rows &rows) {
    const auto row = [&](const std::string &job, double milliseconds, auto ask) {
        for (const bool is_rough : {false, true}) {
            const std::string net = is_rough ? ", 10 x 10 random points" : ", 10 x 10 random heights";
            rows.push_back({job + net, "the time allowed", 1, [=] {
                                const Values points = is_rough ? random_values(300, 6) : terrain(10);
                                const Work work = [&] { ask(make_surface(points, 10, 0.5).get(), is_rough); };
                                work();
                                Figures figures = race(work, work, 1);
                                figures.other = 1e-3 * milliseconds;
                                return figures;
                            }});
        }
    };
    // A rough net has cusps, at which an angle takes a hundred times the vertices.
    row("P-Bézier mesh to 1e-3", 4,
        [](const ProxSurface *surface, bool is_rough) { mesh_of(surface, is_rough ? 0 : SCREEN_ANGLE); });
    row("P-Bézier export to 1e-5", 20, [](const ProxSurface *surface, bool) { export_of(surface, 1e-5); });
    row("P-Bézier export by default", 20, [](const ProxSurface *surface, bool) { export_of(surface, 0); });
}

void add_threads(Rows &rows) {
    rows.push_back({"two threads on one handle, one point", "one thread", 1.8, [] {
                        return two_threads(1000000, [](const Curve &curve, const double *t) {
                            double point[3];
                            ok(prox_curve_evaluate(curve.get(), *t, 0, point, 3, &error));
                            return point[0];
                        });
                    }});
    rows.push_back({"two threads on one handle, closest point", "one thread", 1.8,
                    [] { return two_threads(20000, distance_to); }});
}

void add_growth(Rows &rows) {
    for (const CurveQuery &query : CURVE_QUERIES) rows.push_back(curve_growth(query, "P-Bézier", 13, 0));
    for (const CurveQuery &query : CURVE_QUERIES)
        rows.push_back(curve_growth(query, "cubic P-B-spline", 100, 3));
    for (const auto &query : SURFACE_QUERIES) {
        rows.push_back(growth(query.first + std::string(", P-Bézier surface"), "6 x 6 control points",
                              [=](size_t scale) -> Work {
                                  const size_t side = std::lround(6 * std::sqrt(scale));
                                  return [=, points = terrain(side)] {
                                      query.second(make_surface(points, side, 0.5).get());
                                  };
                              }));
    }
}
