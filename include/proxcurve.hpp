// proxcurve for C++17: header only, over the C interface. MIT OR Apache-2.0.
//
// Curve<N> and Surface are values: a copy is independent, and one that was moved from can only be assigned
// to. Each method is the C function of the same name, which proxcurve.h documents. A failure throws Error
// and leaves the object as it was.
#ifndef PROXCURVE_HPP
#define PROXCURVE_HPP

#include "proxcurve/curve.hpp"
#include "proxcurve/data.hpp"
#include "proxcurve/host.hpp"
#include "proxcurve/loft.hpp"
#include "proxcurve/surface.hpp"
#include "proxcurve/tools.hpp"

#endif
