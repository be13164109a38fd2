// What a file holds. Part of proxcurve.hpp.
#ifndef PROXCURVE_DATA_HPP
#define PROXCURVE_DATA_HPP

#include "surface.hpp"

namespace proxcurve {

// The fields of ProxReadOptions.
struct ReadOptions {
    size_t row_length = 0, outline = 0;
    std::string columns;
    double tolerance = 0;
    std::array<double, 2> cell_size{};
    ProxFormat format = PROX_FORMAT_AUTO;
    ProxUnit units = PROX_UNIT_NONE;
    ProxArrangement arrangement = PROX_ARRANGEMENT_AUTO;
    ProxSeparator separator = PROX_SEPARATOR_AUTO;
    ProxDecimal decimal = PROX_DECIMAL_AUTO;
    ProxBrackets brackets = PROX_BRACKETS_AUTO;
    ProxLayout layout = PROX_LAYOUT_AUTO;
};

// It does not change, so copies share it. Its spans last as long as any copy does.
class Data {
public:
    static Data read(const std::string &path, const ReadOptions &options = {}) {
        return Data(options, prox_data_read, detail::c_string("path", path));
    }
    static Data parse(std::string_view bytes, const ReadOptions &options = {}) {
        return Data(options, prox_data_parse, bytes.data(), bytes.size());
    }
    const ProxData *get() const noexcept { return raw_.get(); }

    // The counts, the dimension, the unit, the title and the warnings.
    const ProxDataView &view() const noexcept { return view_; }
    // These two throw unless N is the file's dimension.
    template <size_t N> Span<Point<N>> points() const {
        detail::require_size("a point of the file", view_.dimension, N);
        return {reinterpret_cast<const Point<N> *>(view_.points), view_.point_count};
    }
    template <size_t N> Curve<N> curve(size_t index = 0) const {
        return Curve<N>::adopt(detail::Owner<ProxCurve>::make(prox_data_curve, get(), index));
    }
    Surface surface() const {
        return Surface::adopt(detail::Owner<ProxSurface>::make(prox_data_surface, get()));
    }
    Span<uint32_t> lines() const noexcept { return {view_.lines, view_.lines ? view_.point_count : 0}; }
    Span<std::array<uint32_t, 3>> triangles() const noexcept {
        return {reinterpret_cast<const std::array<uint32_t, 3> *>(view_.triangles), view_.triangle_count};
    }
    // For Surface::fit, with view().row_length.
    Span<Point<3>> grid() const noexcept {
        return {reinterpret_cast<const Point<3> *>(view_.grid), view_.row_count * view_.row_length};
    }
    std::vector<double> grid_weights() const {
        return {view_.grid_weights, view_.grid_weights + grid().size()};
    }

private:
    template <class Function, class... Arguments>
    Data(const ReadOptions &options, Function function, Arguments... arguments) {
        auto given = detail::sized<ProxReadOptions>();
        given.row_length = options.row_length;
        given.outline = options.outline;
        given.columns = options.columns.empty() ? nullptr : detail::c_string("columns", options.columns);
        given.tolerance = options.tolerance;
        given.cell_size[0] = options.cell_size[0];
        given.cell_size[1] = options.cell_size[1];
        given.format = options.format;
        given.units = options.units;
        given.arrangement = options.arrangement;
        given.separator = options.separator;
        given.decimal = options.decimal;
        given.brackets = options.brackets;
        given.layout = options.layout;
        ProxData *raw;
        detail::call(function, arguments..., &given, &raw);
        raw_.reset(raw, prox_data_free);
        detail::call(prox_data_view, raw, &view_);
    }
    std::shared_ptr<ProxData> raw_;
    ProxDataView view_ = detail::sized<ProxDataView>();
};

}  // namespace proxcurve

#endif
