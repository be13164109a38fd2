// Lofts. Part of proxcurve.hpp.
#ifndef PROXCURVE_LOFT_HPP
#define PROXCURVE_LOFT_HPP

#include "surface.hpp"

namespace proxcurve {

// A section or a guide, which holds its own copy of a curve or of points.
class Section {
public:
    template <size_t N> Section(Curve<N> curve) : curve_(curve.release(), prox_curve_free) {}
    Section(std::vector<Point<3>> points) : points_(std::move(points)) {}
    ProxSection to_c() const noexcept {
        return {curve_.get(), points_.empty() ? nullptr : detail::flat(points_.data()), points_.size()};
    }

private:
    std::shared_ptr<ProxCurve> curve_;
    std::vector<Point<3>> points_;
};

// How a smooth loft leaves an end; by default, freely.
struct LoftEnd {
    static LoftEnd along(const Point<3> &direction) { return {PROX_LOFT_END_DIRECTION, direction, {}}; }
    static LoftEnd normal() { return {PROX_LOFT_END_NORMAL, {}, {}}; }
    static LoftEnd tangent_to(Surface surface) { return {PROX_LOFT_END_TANGENT, {}, std::move(surface)}; }

    ProxLoftEnd kind = PROX_LOFT_END_FREE;
    Point<3> direction = {};
    std::optional<Surface> surface;
};

// The fields of ProxLoftOptions. Zero or empty is the default.
struct LoftOptions {
    double tolerance = 0, gamma = 0;
    ProxLoftKind kind = PROX_LOFT_KIND_SMOOTH;
    LoftEnd start, end;
    std::vector<Section> guides;
    LoftFlags flags;
    Progress progress;
};

struct Loft {
    Surface surface;
    // The u of each section.
    std::vector<double> parameters;
    ProxLoftReport report;
};

inline Loft loft(const std::vector<Section> &sections, const LoftOptions &options = {}) {
    const auto to_c = [](const std::vector<Section> &all) {
        std::vector<ProxSection> raw;
        for (const Section &section : all) raw.push_back(section.to_c());
        return raw;
    };
    const std::vector<ProxSection> raw_sections = to_c(sections), guides = to_c(options.guides);
    auto raw = detail::sized<ProxLoftOptions>();
    raw.tolerance = options.tolerance;
    raw.gamma = options.gamma;
    raw.guides = guides.data();
    raw.guide_count = guides.size();
    for (size_t axis = 0; axis < 3; axis++) {
        raw.start_direction[axis] = options.start.direction[axis];
        raw.end_direction[axis] = options.end.direction[axis];
    }
    raw.start_surface = options.start.surface ? options.start.surface->get() : nullptr;
    raw.end_surface = options.end.surface ? options.end.surface->get() : nullptr;
    raw.kind = options.kind;
    raw.start = options.start.kind;
    raw.end = options.end.kind;
    raw.flags = options.flags;
    Loft result{Surface::adopt(nullptr), std::vector<double>(sections.size()), detail::sized<ProxLoftReport>()};
    detail::watched(options.progress, raw, [&] {
        ProxSurface *surface;
        detail::call(prox_surface_loft, raw_sections.data(), raw_sections.size(), &raw, &surface,
                     result.parameters.data(), &result.report);
        result.surface = Surface::adopt(surface);
    });
    return result;
}

}  // namespace proxcurve

#endif
