// The tests of proxcurve_occt.hpp, and of proxcurve's answers beside Open CASCADE's.
#ifndef TESTS_HPP
#define TESTS_HPP

#include <cmath>
#include <random>

#include "../host.hpp"

using namespace prox_occt;
using namespace proxcurve;

void test_conversions();
void test_faces();
void compare_queries();
void compare_counts();

inline void require_near(double actual, double expected, double tolerance, const char *what) {
    char message[200];
    std::snprintf(message, sizeof message, "%s is %.17g, not within %g of %.17g", what, actual, tolerance, expected);
    require(std::abs(actual - expected) <= tolerance, message);
}

// The same numbers with every C++ library, which the standard distributions do not promise.
class Random {
public:
    explicit Random(unsigned seed) : engine_(seed) {}
    double between(double low, double high) { return low + (high - low) * std::ldexp(engine_(), -32); }
    int whole(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
    gp_Pnt point(bool is_flat = false) { return {between(0, 1), between(0, 1), is_flat ? 0 : between(0, 1)}; }

private:
    std::mt19937 engine_;
};

// Uneven knots, some of them repeated, and how many poles go with them.
struct RandomKnots {
    int degree, poles;
    bool is_periodic;
    NCollection_Array1<double> values;
    NCollection_Array1<int> multiplicities;

    explicit RandomKnots(Random &random) : degree(random.whole(2, 5)), poles(0), is_periodic(random.whole(0, 2) == 0) {
        const int count = random.whole(2, 5) + (is_periodic ? degree : 0);
        values.Resize(1, count, false);
        multiplicities.Resize(1, count, false);
        for (int i = 1; i <= count; i++) {
            values(i) = i + random.between(-2.3, -1.7);
            multiplicities(i) = random.whole(0, 3) == 0 ? random.whole(1, degree) : 1;
        }
        if (!is_periodic) multiplicities(1) = degree + 1;
        multiplicities(count) = multiplicities(1);
        for (int i = 2; i <= count; i++) poles += multiplicities(i);
    }
};

// A NURBS curve in the unit cube or square, made by the kernel alone. One in three is periodic.
inline Handle(Geom_BSplineCurve) random_curve(Random &random, bool is_flat = false) {
    const RandomKnots knots(random);
    const bool is_rational = random.whole(0, 3) > 0;
    NCollection_Array1<gp_Pnt> poles(1, knots.poles);
    NCollection_Array1<double> weights(1, knots.poles);
    for (int i = 1; i <= knots.poles; i++) {
        poles(i) = random.point(is_flat);
        weights(i) = is_rational ? random.between(0.5, 2) : 1;
    }
    return new Geom_BSplineCurve(poles, weights, knots.values, knots.multiplicities, knots.degree, knots.is_periodic);
}

template <size_t N>
gp_XYZ derivative(const Curve<N> &curve, double t, uint32_t order) {
    const Point<N> values = order == 0 ? curve(t) : curve.evaluate(t, order).back();
    gp_XYZ result;
    for (size_t axis = 0; axis < N; axis++) result.SetCoord(static_cast<int>(axis + 1), values[axis]);
    return result;
}

// A P-Bézier curve 120 mm wide, with five turns.
inline Curve<2> zigzag(double gamma) {
    Curve<2> curve{{0, 0}, {15, 45}, {30, -15}, {60, 60}, {75, 0}, {105, 45}, {120, 0}};
    curve.set_gamma(gamma);
    return curve;
}

#endif
