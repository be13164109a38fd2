// Curves and surfaces go to Open CASCADE and back, and both libraries find the same points on them.
#include <Geom_Circle.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <gp_Ax3.hxx>

#include "tests.hpp"

namespace {

constexpr int STEPS = 37;

double step(double first, double last, int index) { return first + (last - first) * index / STEPS; }

void require_same(const ProxCurve *ours, const Handle(Geom_Curve) &theirs, double tolerance) {
    for (int i = 0; i <= STEPS; i++) {
        const double t = step(theirs->FirstParameter(), theirs->LastParameter(), i);
        require_near(theirs->Value(t).Distance(derivative(ours, t, 0)), 0, tolerance, "the gap between two curves");
    }
}

void require_same(const ProxSurface *ours, const Handle(Geom_Surface) &theirs, double tolerance) {
    double u_min, u_max, v_min, v_max, point[3];
    theirs->Bounds(u_min, u_max, v_min, v_max);
    for (int i = 0; i <= STEPS; i++) {
        const double u = step(u_min, u_max, i), v = step(v_min, v_max, 10 * i % (STEPS + 1));
        call(prox_surface_evaluate, ours, u, v, 0u, point, std::size(point));
        const double gap = theirs->Value(u, v).Distance({point[0], point[1], point[2]});
        require_near(gap, 0, tolerance, "the gap between two surfaces");
    }
}

void round_trip(const Handle(Geom_BSplineCurve) &curve, double tolerance) {
    const Curve ours = from_occt(curve);
    const auto back = to_occt(ours.get(), 0);
    require_same(ours.get(), curve, tolerance);
    require_same(ours.get(), back, tolerance);
    require(back->IsPeriodic() == curve->IsPeriodic() && back->IsRational() == curve->IsRational() &&
                back->NbPoles() == curve->NbPoles(),
            "a curve came back in another form");
}

void round_trip(const Handle(Geom_BSplineSurface) &surface, double tolerance) {
    const Surface ours = from_occt(surface);
    const auto back = to_occt(ours.get(), 0);
    require_same(ours.get(), surface, tolerance);
    require_same(ours.get(), back, tolerance);
    require(back->IsUPeriodic() == surface->IsUPeriodic() && back->IsVPeriodic() == surface->IsVPeriodic() &&
                back->NbUPoles() == surface->NbUPoles() && back->NbVPoles() == surface->NbVPoles(),
            "a surface came back in another form");
}

void test_the_kernels_own_shapes() {
    const gp_Ax2 position({1, 2, 3}, {1, 1, 2});
    const Handle(Geom_Curve) circle = new Geom_Circle(position, 10);
    const Curve ours = from_occt(circle);
    for (int i = 0; i <= STEPS; i++) {
        require_near(position.Location().Distance(derivative(ours.get(), step(-7, 7, i), 0)), 10, 1e-13, "the radius");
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
        TColgp_Array2OfPnt poles(1, u.poles, 1, v.poles);
        TColStd_Array2OfReal weights(1, u.poles, 1, v.poles);
        for (int k = 0; k < poles.Size(); k++) {
            poles(k / v.poles + 1, k % v.poles + 1) = random.point();
            weights(k / v.poles + 1, k % v.poles + 1) = random.between(0.5, 2);
        }
        round_trip(new Geom_BSplineSurface(poles, weights, u.values, v.values, u.multiplicities, v.multiplicities,
                                           u.degree, v.degree, u.is_periodic, v.is_periodic),
                   1e-11);
    }
}

void test_proximity_shapes() {
    for (double gamma : {0.0, 1e-4, 0.4}) require_same(zigzag(gamma).get(), to_occt(zigzag(gamma).get(), 1e-6), 1e-6);
    const Curve high = zigzag(1);
    call(prox_curve_set_mu, high.get(), 20u);
    require_same(high.get(), to_occt(high.get(), 1e-6), 1e-6);

    const gp_Ax3 position;
    const Surface torus = from_occt(Handle(Geom_Surface)(new Geom_ToroidalSurface(position, 10, 3)));
    call(prox_surface_set_gamma, torus.get(), 0.5, 0.2);
    const auto exported = to_occt(torus.get(), 1e-3);
    require(exported->IsUPeriodic() && exported->IsVPeriodic(), "a closed surface is no longer periodic");
    require_same(torus.get(), exported, 1e-3);
}

void test_a_high_degree() {
    Random random(2);
    std::vector<double> net;
    for (int i = 0; i < 24 * 24; i++) net.insert(net.end(), {4.0 * (i / 24), 4.0 * (i % 24), random.between(-20, 20)});
    ProxSurface *surface = nullptr;
    call(prox_surface_new, net.data(), size_t{24}, size_t{24}, &surface);
    const Surface owner(surface);
    require_same(surface, to_occt(surface, 1e-4), 1e-4);
}

void test_a_refusal() {
    std::string message;
    try {
        to_occt(zigzag(0.5).get(), -1);
    } catch (const Standard_Failure &failure) {
        message = failure.GetMessageString();
    }
    require(message.find("tolerance") != std::string::npos, "a negative tolerance was not refused by name");
}

}  // namespace

void test_conversions() {
    test_the_kernels_own_shapes();
    test_random_splines();
    test_proximity_shapes();
    test_a_high_degree();
    test_a_refusal();
    std::puts("conversions: the same shapes on both sides");
}
