// Options and results. Part of proxcurve.hpp.
#ifndef PROXCURVE_OPTIONS_HPP
#define PROXCURVE_OPTIONS_HPP

#include "calls.hpp"
#include "flags.hpp"

namespace proxcurve {

// Empty: the whole domain.
using Range = std::optional<ProxRange>;

// Throw from it to cancel the call. The exception arrives at the caller.
using Progress = std::function<void(double fraction, double rms_error)>;

// The inputs among the fields of ProxFitOptions. Zero or empty is the default.
struct FitOptions {
    size_t point_count = 0;
    double tolerance = 0, gamma = 0, smoothing = 0, corner_angle = 0;
    std::vector<double> parameters, weights;
    std::vector<ProxConstraint> constraints;
    Progress progress;
    uint32_t degree = 0, mu = 0;
    ProxFitMethod method = PROX_FIT_METHOD_JOINT;
    ProxSpacing spacing = PROX_SPACING_AUTO;
    FitFlags flags;
    uint32_t max_iterations = 0;
};

// The fields of ProxSurfaceFitOptions.
struct SurfaceFitOptions {
    std::array<size_t, 2> point_count{};
    size_t row_length = 0;
    double tolerance = 0, smoothing = 0;
    std::array<double, 2> gamma{};
    std::vector<Point<2>> parameters;
    std::vector<double> weights;
    Progress progress;
    std::array<uint32_t, 2> degree{};
    ProxFitMethod method = PROX_FIT_METHOD_JOINT;
    FitFlags flags;
    uint32_t max_iterations = 0;
    std::vector<std::array<uint32_t, 3>> triangles = {};
};

// The fields of ProxBsplineOptions.
struct BsplineOptions {
    size_t max_points = 0;
    double tolerance = 0;
    std::vector<double> keep;
    uint32_t max_degree = 0, max_multiplicity = 0;
    BsplineFlags flags;
};

// The fields of ProxWriteOptions.
template <size_t N> struct WriteOptions {
    double tolerance = 0;
    ProxUnit units = PROX_UNIT_NONE;
    std::optional<std::string> title;
    uint32_t max_degree = 0;
    std::vector<double> keep;
    std::vector<Point<N>> data;
    double fit_tolerance = 0;
    std::vector<std::array<uint32_t, 3>> triangles;
    bool solid = false, arcs = false;
    double feed = 0;
};

// A file in memory.
struct Encoded {
    std::string bytes;
    double deviation;
};

// The fields of ProxAxis.
struct Axis {
    ProxBase base = PROX_BASE_BEZIER;
    uint32_t point_count = 0, degree = 0;
    std::vector<double> knots = {};
};

struct DistinctKnots {
    std::vector<double> knots;
    std::vector<int32_t> multiplicities;
};

template <class Parameter> struct Closest {
    Parameter parameter;
    double distance;
};

template <class Shape> struct Exported {
    Shape bspline;
    double deviation;
};

template <size_t N> struct Polyline {
    std::vector<Point<N>> points;
    std::vector<double> parameters;
};

struct Mesh {
    std::vector<Point<3>> points, normals;
    std::vector<Point<2>> parameters;
    std::vector<std::array<uint32_t, 3>> triangles;
};

template <size_t N> struct CurveFit;
struct SurfaceFit;

namespace detail {

// Carries an exception round the C frames, which it must not cross.
struct Watcher {
    const Progress &progress;
    std::exception_ptr thrown;

    static int32_t notify(void *user_data, double fraction, double rms_error) noexcept {
        auto *watcher = static_cast<Watcher *>(user_data);
        try {
            watcher->progress(fraction, rms_error);
        } catch (...) {
            watcher->thrown = std::current_exception();
        }
        return watcher->thrown ? 1 : 0;
    }
};

// Calls `function`, which reads the options `raw`, with `progress` as their callback.
template <class Raw, class Function> void watched(const Progress &progress, Raw &raw, Function function) {
    Watcher watcher{progress, nullptr};
    raw.progress = progress ? Watcher::notify : nullptr;
    raw.user_data = &watcher;
    try {
        function();
    } catch (const Error &) {
        if (!watcher.thrown) throw;
    }
    if (watcher.thrown) std::rethrow_exception(watcher.thrown);
}

// Fills in what the two kinds of fit share, and calls `fit`, which reads `raw`.
template <class Options, class Raw, class Function>
void run_fit(const Options &options, size_t count, Raw &raw, Function fit) {
    raw.tolerance = options.tolerance;
    raw.smoothing = options.smoothing;
    using Parameter = typename decltype(options.parameters)::value_type;
    raw.parameters = flat(all_or_none<Parameter>("parameters", options.parameters, count));
    raw.weights = all_or_none<double>("weights", options.weights, count);
    raw.method = options.method;
    raw.flags = options.flags;
    raw.max_iterations = options.max_iterations;
    watched(options.progress, raw, fit);
}

inline ProxBsplineOptions to_c(const BsplineOptions &options) {
    auto raw = sized<ProxBsplineOptions>();
    raw.max_points = options.max_points;
    raw.tolerance = options.tolerance;
    raw.keep = Span<double>(options.keep).data();
    raw.keep_count = options.keep.size();
    raw.max_degree = options.max_degree;
    raw.max_multiplicity = options.max_multiplicity;
    raw.flags = options.flags;
    return raw;
}

template <size_t N> ProxWriteOptions to_c(const WriteOptions<N> &options) {
    auto raw = sized<ProxWriteOptions>();
    raw.title = options.title ? c_string("title", *options.title) : nullptr;
    raw.keep = options.keep.data();
    raw.keep_count = options.keep.size();
    raw.data = flat(options.data.data());
    raw.point_count = options.data.size();
    raw.tolerance = options.tolerance;
    raw.fit_tolerance = options.fit_tolerance;
    raw.triangles = reinterpret_cast<const uint32_t *>(options.triangles.data());
    raw.triangle_count = options.triangles.size();
    raw.solid = options.solid;
    raw.arcs = options.arcs;
    raw.feed = options.feed;
    raw.units = options.units;
    raw.max_degree = options.max_degree;
    return raw;
}

template <class Function, class Raw>
double write(Function function, const Raw *shape, const std::string &path, const ProxWriteOptions &options) {
    double deviation;
    call(function, shape, c_string("path", path), &options, &deviation);
    return deviation;
}

template <class Function, class Raw>
Encoded encode(Function function, const Raw *shape, ProxFormat format, const ProxWriteOptions &options) {
    ProxFile *file;
    call(function, shape, format, &options, &file);
    const std::unique_ptr<ProxFile, void (*)(ProxFile *)> owner(file, prox_file_free);
    auto view = sized<ProxFileView>();
    call(prox_file_view, file, &view);
    return {std::string(reinterpret_cast<const char *>(view.bytes), view.length), view.deviation};
}

inline ProxAxis to_c(const Axis &axis) {
    return {Span<double>(axis.knots).data(), axis.knots.size(), axis.point_count, axis.degree, axis.base, 0};
}

template <class Function, class... Arguments>
DistinctKnots distinct_knots(Function function, Arguments... arguments) {
    size_t count;
    call(function, arguments..., nullptr, nullptr, size_t{0}, &count);
    DistinctKnots distinct{std::vector<double>(count), std::vector<int32_t>(count)};
    call(function, arguments..., distinct.knots.data(), distinct.multiplicities.data(), count, &count);
    return distinct;
}

template <class Parameter, size_t N, class Function, class... Arguments>
std::vector<Closest<Parameter>> closest(Span<Point<N>> points, Function function, Arguments... arguments) {
    std::vector<Parameter> parameters(result_size(points.size(), 1));
    std::vector<double> distances(points.size());
    call(function, arguments..., flat(points.data()), points.size(), flat(parameters.data()),
         distances.data());
    std::vector<Closest<Parameter>> found(points.size());
    for (size_t i = 0; i < found.size(); i++) found[i] = {parameters[i], distances[i]};
    return found;
}

// A tessellation, for as long as it takes to copy it out.
class MeshView {
public:
    template <class Function, class... Arguments>
    explicit MeshView(Function function, Arguments... arguments) {
        ProxMesh *mesh;
        call(function, arguments..., &mesh);
        mesh_.reset(mesh);
        call(prox_mesh_view, mesh, &view_);
    }
    const ProxMeshView *operator->() const { return &view_; }
    template <class T, class Scalar> static std::vector<T> copy(const Scalar *values, size_t count) {
        const T *first = reinterpret_cast<const T *>(values);
        return std::vector<T>(first, first + count);
    }

private:
    std::unique_ptr<ProxMesh, void (*)(ProxMesh *)> mesh_{nullptr, prox_mesh_free};
    ProxMeshView view_ = sized<ProxMeshView>();
};

}  // namespace detail

}  // namespace proxcurve

#endif
