// Curves and surfaces go to Open CASCADE and back, and both libraries find the same points on them.
#include <Geom_Circle.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <gp_Ax3.hxx>

#include "tests.hpp"

namespace {

constexpr int STEPS = 37;

double step(double first, double last, int index) { return first + (last - first) * index / STEPS; }

template <size_t N>
void require_same(const Curve<N> &ours, const Handle(Geom_Curve) &theirs, double tolerance) {
    for (int i = 0; i <= STEPS; i++) {
        const double t = step(theirs->FirstParameter(), theirs->LastParameter(), i);
        require_near(theirs->Value(t).Distance(derivative(ours, t, 0)), 0, tolerance, "the gap between two curves");
    }
}

void require_same(const Surface &ours, const Handle(Geom_Surface) &theirs, double tolerance) {
    double u_min, u_max, v_min, v_max;
    theirs->Bounds(u_min, u_max, v_min, v_max);
    for (int i = 0; i <= STEPS; i++) {
        const double u = step(u_min, u_max, i), v = step(v_min, v_max, 10 * i % (STEPS + 1));
        const Point<3> point = ours(u, v);
        const double gap = theirs->Value(u, v).Distance({point[0], point[1], point[2]});
        require_near(gap, 0, tolerance, "the gap between two surfaces");
    }
}

void round_trip(const Handle(Geom_BSplineCurve) &curve, double tolerance) {
    const Curve<3> ours = from_occt(curve);
    const auto back = to_occt(ours, 0);
    require_same(ours, curve, tolerance);
    require_same(ours, back, tolerance);
    require(back->IsPeriodic() == curve->IsPeriodic() && back->IsRational() == curve->IsRational() &&
                back->NbPoles() == curve->NbPoles(),
            "a curve came back in another form");
}

void round_trip(const Handle(Geom_BSplineSurface) &surface, double tolerance) {
    const Surface ours = from_occt(surface);
    const auto back = to_occt(ours, 0);
    require_same(ours, surface, tolerance);
    require_same(ours, back, tolerance);
    require(back->IsUPeriodic() == surface->IsUPeriodic() && back->IsVPeriodic() == surface->IsVPeriodic() &&
                back->NbUPoles() == surface->NbUPoles() && back->NbVPoles() == surface->NbVPoles(),
            "a surface came back in another form");
}

void test_the_kernels_own_shapes() {
    const gp_Ax2 position({1, 2, 3}, {1, 1, 2});
    const Handle(Geom_Curve) circle = new Geom_Circle(position, 10);
    const Curve<3> ours = from_occt(circle);
    for (int i = 0; i <= STEPS; i++) {
        require_near(position.Location().Distance(derivative(ours, step(-7, 7, i), 0)), 10, 1e-13, "the radius");
    }
    for (auto kind : {Convert_TgtThetaOver2, Convert_RationalC1}) {
        round_trip(GeomConvert::CurveToBSplineCurve(circle, kind), 1e-12);
    }
    round_trip(GeomConvert::SurfaceToBSplineSurface(new Geom_SphericalSurface(position, 10)), 1e-12);
    round_trip(GeomConvert::SurfaceToBSplineSurface(new Geom_ToroidalSurface(position, 10, 3)), 1e-12);
}

void test_random_splines() {
    Random random(1);
    for (int i = 0; i < 200; i++) round_trip(random_curve(random), 1e-12);
    for (int i = 0; i < 50; i++) {
        const RandomKnots u(random), v(random);
        NCollection_Array2<gp_Pnt> poles(1, u.poles, 1, v.poles);
        NCollection_Array2<double> weights(1, u.poles, 1, v.poles);
        for (int k = 0; k < u.poles * v.poles; k++) {
            poles(k / v.poles + 1, k % v.poles + 1) = random.point();
            weights(k / v.poles + 1, k % v.poles + 1) = random.between(0.5, 2);
        }
        round_trip(new Geom_BSplineSurface(poles, weights, u.values, v.values, u.multiplicities, v.multiplicities,
                                           u.degree, v.degree, u.is_periodic, v.is_periodic),
                   1e-11);
    }
}

void test_proximity_shapes() {
    for (double gamma : {0.0, 1e-4, 0.4}) require_same(zigzag(gamma), to_occt(zigzag(gamma), 1e-6), 1e-6);
    Curve<2> high = zigzag(1);
    high.set_mu(20);
    require_same(high, to_occt(high, 1e-6), 1e-6);

    const gp_Ax3 position;
    Surface torus = from_occt(Handle(Geom_Surface)(new Geom_ToroidalSurface(position, 10, 3)));
    torus.set_gamma(0.5, 0.2);
    const auto exported = to_occt(torus, 1e-3);
    require(exported->IsUPeriodic() && exported->IsVPeriodic(), "a closed surface is no longer periodic");
    require_same(torus, exported, 1e-3);
}

void test_a_high_degree() {
    Random random(2);
    std::vector<Point<3>> net;
    for (int i = 0; i < 24 * 24; i++) net.push_back({4.0 * (i / 24), 4.0 * (i % 24), random.between(-20, 20)});
    const Surface surface(net, 24, 24);
    require_same(surface, to_occt(surface, 1e-4), 1e-4);
}

template <size_t N>
void test_dimension(const Curve<N> &curve) {
    const ProxRange range{0.25, 0.75};
    require_same(curve, to_occt(curve.get(), 0), 1e-13);
    for (const auto &part : {to_occt(curve, 0, range), to_occt(curve.get(), 0, &range)}) {
        require(part->FirstParameter() == range.start && part->LastParameter() == range.end, "another range");
        require_same(curve, part, 1e-13);
    }
    require(from_occt<N>(to_occt(curve, 0)).points() == curve.points(), "a curve came back with other points");
}

void test_dimensions_and_c_handles() {
    test_dimension(Curve<1>{{1}, {4}, {2}});
    test_dimension(Curve<2>{{1, 2}, {4, 0}, {2, 5}});
    test_dimension(Curve<3>{{1, 2, 3}, {4, 0, 1}, {2, 5, 7}});
    const Handle(Geom_Surface) sphere = new Geom_SphericalSurface(gp_Ax3(), 10);
    require_same(from_occt(sphere), to_occt(from_occt(sphere).get(), 0), 1e-12);
}

template <class Job>
void require_refused(const std::string &words, Job job) {
    std::string message;
    try {
        job();
    } catch (const Standard_Failure &failure) {
        message = describe(failure);
    }
    require(message.find(words) != std::string::npos, "no refusal says " + words);
}

void test_refusals() {
    const Surface patch({{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 1}}, 2, 2);
    require_refused("tolerance", [] { to_occt(zigzag(0.5), -1); });
    require_refused("tolerance", [] { to_occt(zigzag(0.5).get(), -1); });
    require_refused("tolerance", [&] { to_occt(patch, -1); });
    require_refused("curve is NULL", [] { to_occt(static_cast<const ProxCurve *>(nullptr), 0); });
    require_refused("surface is NULL", [] { to_occt(static_cast<const ProxSurface *>(nullptr), 0); });
    require_refused("curve is null", [] { from_occt(Handle(Geom_Curve)()); });
    require_refused("z = 0", [] { from_occt<2>(to_occt(Curve<3>{{0, 0, 0}, {1, 1, 1e-6}}, 0)); });
    require_refused("y = 0", [] { from_occt<1>(to_occt(zigzag(1), 0)); });
    require_refused("points", [] {
        const auto line = to_occt(Curve<1>{{0}, {1}}, 0);
        line->SetPole(2, {NAN, 0, 0});
        from_occt(line);
    });
}

}  // namespace

void test_conversions() {
    test_the_kernels_own_shapes();
    test_random_splines();
    test_proximity_shapes();
    test_a_high_degree();
    test_dimensions_and_c_handles();
    test_refusals();
    std::puts("conversions: the same shapes on both sides");
}
