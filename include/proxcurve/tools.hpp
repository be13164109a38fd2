// The tools, which make the next shape from a curve or a surface. Part of proxcurve.hpp.
#ifndef PROXCURVE_TOOLS_HPP
#define PROXCURVE_TOOLS_HPP

#include "surface.hpp"

namespace proxcurve {

// The fields of ProxToolOptions. Zero or empty is the default.
struct ToolOptions {
    double tolerance = 0, corner_angle = 0;
    uint32_t max_degree = 0;
    ToolFlags flags = {};
    Progress progress = {};
};

template <size_t N> struct Curves {
    std::vector<Curve<N>> curves;
    double deviation;
};

template <size_t N> struct Rounded {
    Curve<N> curve;
    ProxRoundReport report;
};

template <size_t N> struct Arcs {
    Curve<N> curve;
    std::vector<ProxSegment> segments;
    Point<3> normal;
    double deviation;
};

struct Projection {
    std::vector<Curve<3>> curves;
    std::vector<Curve<2>> in_domain;
    double deviation;
};

namespace detail {

// Calls a tool, whose arguments are these, the options, and what `finish` adds.
template <class Finish, class... Arguments>
void run_tool(const ToolOptions &options, Finish finish, Arguments... arguments) {
    auto raw = sized<ProxToolOptions>();
    raw.tolerance = options.tolerance;
    raw.corner_angle = options.corner_angle;
    raw.max_degree = options.max_degree;
    raw.flags = options.flags;
    watched(options.progress, raw, [&] { finish(arguments..., &raw); });
}

// A ProxCurves.
class List {
public:
    template <class... Arguments> explicit List(const ToolOptions &options, Arguments... arguments) {
        run_tool(options, [&](auto... all) { take(all...); }, arguments...);
    }
    template <size_t N> explicit List(const std::vector<Curve<N>> &curves) {
        take(prox_curves_new, handles(curves).data(), curves.size());
    }
    template <size_t N> static std::vector<const ProxCurve *> handles(const std::vector<Curve<N>> &curves) {
        std::vector<const ProxCurve *> all;
        for (const Curve<N> &curve : curves) all.push_back(curve.get());
        return all;
    }
    template <size_t N> Curves<N> copied(decltype(&prox_curves_get) function = prox_curves_get) const {
        Curves<N> all{{}, view.deviation};
        for (size_t index = 0; index < view.curve_count; index++)
            all.curves.push_back(Curve<N>::adopt(Owner<ProxCurve>::make(function, get(), index)));
        return all;
    }
    const ProxCurves *get() const noexcept { return raw_.get(); }
    ProxCurvesView view = sized<ProxCurvesView>();

private:
    template <class... Arguments> void take(Arguments... arguments) {
        ProxCurves *made;
        call(arguments..., &made);
        raw_.reset(made);
        call(prox_curves_view, get(), &view);
    }
    std::unique_ptr<ProxCurves, void (*)(ProxCurves *)> raw_{nullptr, prox_curves_free};
};

// For a tool that makes one shape.
template <class Shape, class... Arguments> Exported<Shape> one(const ToolOptions &options, Arguments... arguments) {
    decltype(std::declval<Shape &>().release()) made = nullptr;
    double deviation = 0;
    run_tool(options, [&](auto... all) { call(all..., &made, &deviation); }, arguments...);
    return {Shape::adopt(made), deviation};
}

}  // namespace detail

template <size_t N>
Rounded<N> round_path(Span<Point<N>> points, const ToolOptions &options, double radius = 0,
                      ProxRounding rounding = PROX_ROUNDING_EACH_CORNER) {
    ProxCurve *made = nullptr;
    auto report = detail::sized<ProxRoundReport>();
    detail::run_tool(
        options, [&](auto... all) { detail::call(all..., &made, &report); }, prox_curve_round,
        detail::flat(points.data()), points.size(), uint32_t{N}, radius, rounding);
    return {Curve<N>::adopt(made), report};
}

template <size_t N> Curves<N> refit(const std::vector<Curve<N>> &chain, const ToolOptions &options = {}) {
    return detail::List(options, prox_curve_refit, detail::List::handles(chain).data(), chain.size())
        .template copied<N>();
}
template <size_t N> Curves<N> refit(const Curve<N> &curve, const ToolOptions &options = {}) {
    const ProxCurve *raw = curve.get();
    return detail::List(options, prox_curve_refit, &raw, size_t{1}).template copied<N>();
}

// `breaks` are the first parameter, any at which the curve may not be smooth, and the last. What `point` throws is
// thrown on.
template <size_t N>
Curves<N> approximate(const std::function<Point<N>(double)> &point, Span<double> breaks,
                      const ToolOptions &options = {}) {
    struct Caller {
        const std::function<Point<N>(double)> &point;
        std::exception_ptr thrown;
    } caller{point, nullptr};
    auto source = detail::sized<ProxSource>();
    source.evaluate = [](void *user_data, double t, double *values) noexcept -> int32_t {
        auto *own = static_cast<Caller *>(user_data);
        try {
            for (const double value : own->point(t)) *values++ = value;
        } catch (...) {
            own->thrown = std::current_exception();
        }
        return own->thrown ? 1 : 0;
    };
    source.user_data = &caller;
    source.breaks = breaks.data();
    source.break_count = breaks.size();
    source.dimension = N;
    try {
        return detail::List(options, prox_curve_approximate, &source).template copied<N>();
    } catch (const Error &) {
        if (caller.thrown) std::rethrow_exception(caller.thrown);
        throw;
    }
}

template <size_t N> Curves<N> offset(const Curve<N> &curve, double distance, const ToolOptions &options = {}) {
    return detail::List(options, prox_curve_offset, curve.get(), distance).template copied<N>();
}
inline Exported<Surface> offset(const Surface &surface, double distance, const ToolOptions &options = {}) {
    return detail::one<Surface>(options, prox_surface_offset, surface.get(), distance);
}

template <size_t N> Arcs<N> to_arcs(const Curve<N> &curve, const ToolOptions &options = {}) {
    const detail::List list(options, prox_curve_to_arcs, curve.get());
    const ProxCurvesView &view = list.view;
    return {std::move(list.copied<N>().curves[0]),
            {view.segments, view.segments + view.segment_count},
            {view.normal[0], view.normal[1], view.normal[2]},
            view.deviation};
}

template <size_t N> Exported<Curve<N>> fair(const Curve<N> &curve, const ToolOptions &options = {}) {
    return detail::one<Curve<N>>(options, prox_curve_fair, curve.get());
}

template <size_t N>
Exported<Curve<N>> part(const Curve<N> &curve, double start, double end, const ToolOptions &options = {}) {
    return detail::one<Curve<N>>(options, prox_curve_part, curve.get(), start, end);
}

template <size_t N>
Exported<Curve<N>> extend(const Curve<N> &curve, double start_length, double finish_length,
                          ProxContinuation how = PROX_CONTINUATION_STRAIGHT, const ToolOptions &options = {}) {
    return detail::one<Curve<N>>(options, prox_curve_extend, curve.get(), start_length, finish_length, how);
}

template <size_t N>
Curve<N> blend(const Curve<N> &curve, ProxEnd end, const Curve<N> &other, ProxEnd other_end, uint32_t order = 2,
               double fullness = 1) {
    return Curve<N>::adopt(
        detail::Owner<ProxCurve>::make(prox_curve_blend, curve.get(), end, other.get(), other_end, order, fullness));
}

template <size_t N> Projection project(const Curve<N> &curve, const Surface &surface, const ToolOptions &options = {}) {
    const detail::List list(options, prox_surface_project, surface.get(), curve.get());
    return {list.copied<3>().curves, list.copied<2>(prox_curves_get_uv).curves, list.view.deviation};
}

inline Curves<3> section(const Surface &surface, const Point<3> &origin, const Point<3> &normal,
                         const ToolOptions &options = {}) {
    return detail::List(options, prox_surface_section, surface.get(), origin.data(), normal.data()).copied<3>();
}
inline Curves<3> section(Span<Point<3>> points, Span<std::array<uint32_t, 3>> triangles, const Point<3> &origin,
                         const Point<3> &normal, const ToolOptions &options = {}) {
    const auto *corners = reinterpret_cast<const uint32_t *>(triangles.data());
    return detail::List(options, prox_section_of_mesh, detail::flat(points.data()), points.size(), corners,
                        triangles.size(), origin.data(), normal.data())
        .copied<3>();
}

// Several curves in one file.
template <size_t N>
double write(const std::vector<Curve<N>> &curves, const std::string &path, const WriteOptions<N> &options = {}) {
    return detail::write(prox_curves_write, detail::List(curves).get(), path, detail::to_c(options));
}
template <size_t N>
Encoded encode(const std::vector<Curve<N>> &curves, ProxFormat format, const WriteOptions<N> &options = {}) {
    return detail::encode(prox_curves_encode, detail::List(curves).get(), format, detail::to_c(options));
}

}  // namespace proxcurve

#endif
