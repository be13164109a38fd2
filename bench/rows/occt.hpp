// The same curves in Open CASCADE.
#pragma once

#include <GeomAdaptor_Curve.hxx>
#include <Geom_BezierCurve.hxx>
#include <NCollection_Array1.hxx>

#include "ours.hpp"

inline gp_Pnt occt_point(const double *point) { return {point[0], point[1], point[2]}; }

inline Handle(Geom_BezierCurve) occt_bezier(const Values &points, const Values &weights = {}) {
    const int count = points.size() / 3;
    NCollection_Array1<gp_Pnt> poles(1, count);
    for (int i = 0; i < count; i++) poles(i + 1) = occt_point(&points[3 * i]);
    if (weights.empty()) return new Geom_BezierCurve(poles);
    return new Geom_BezierCurve(poles, NCollection_Array1<double>(weights[0], 1, count));
}

// Moves the second pole, and has the adaptor forget what it derived.
inline void occt_edit(GeomAdaptor_Curve &adaptor, const Values &points) {
    const Handle(Geom_BezierCurve) curve = adaptor.Bezier();
    curve->SetPole(2, occt_point(&points[3]));
    adaptor.Reset();
    adaptor.Load(curve);
}

// Order 0 or 2, written straight into our layout.
inline void occt_evaluate(const GeomAdaptor_Curve &curve, const Values &t, int order, Values &values) {
    static_assert(sizeof(gp_Pnt) == 3 * sizeof(double) && sizeof(gp_Vec) == sizeof(gp_Pnt));
    auto *points = reinterpret_cast<gp_Pnt *>(values.data());
    auto *vectors = reinterpret_cast<gp_Vec *>(values.data());
    if (order == 0) {
        for (size_t i = 0; i < t.size(); i++) curve.D0(t[i], points[i]);
    } else {
        for (size_t i = 0; i < t.size(); i++)
            curve.D2(t[i], points[3 * i], vectors[3 * i + 1], vectors[3 * i + 2]);
    }
}
