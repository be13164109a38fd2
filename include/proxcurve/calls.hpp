// Errors, arrays and calls into the C interface. Part of proxcurve.hpp.
#ifndef PROXCURVE_CALLS_HPP
#define PROXCURVE_CALLS_HPP

#include <array>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "../proxcurve.h"

namespace proxcurve {

class Error : public std::runtime_error {
public:
    Error(ProxStatus status, const std::string &message, int32_t index = -1)
        : std::runtime_error(message), status_(status), index_(index) {}
    ProxStatus status() const noexcept { return status_; }
    // Of the element at fault, or -1.
    int32_t index() const noexcept { return index_; }

private:
    ProxStatus status_;
    int32_t index_;
};

template <size_t N> using Point = std::array<double, N>;

// An argument or a view: any contiguous container of T, a list in braces, or a pointer and a count. It borrows them.
template <class T> class Span {
public:
    Span() = default;
    template <class U, class = std::enable_if_t<std::is_same_v<U, T>>>
    Span(const U *data, size_t size) : data_(data), size_(size) {}
    Span(const std::initializer_list<T> &values) : Span(values.begin(), values.size()) {}
    template <class Container,
              class = std::enable_if_t<
                  std::is_same_v<decltype(std::data(std::declval<const Container &>())), const T *> ||
                  std::is_same_v<decltype(std::data(std::declval<const Container &>())), T *>>>
    Span(const Container &values) : data_(std::data(values)), size_(std::size(values)) {}
    // Null if it is empty, which is how the C interface is asked for a default.
    const T *data() const noexcept { return size_ ? data_ : nullptr; }
    size_t size() const noexcept { return size_; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    const T &operator[](size_t index) const noexcept { return data_[index]; }

private:
    const T *data_ = nullptr;
    size_t size_ = 0;
};

namespace detail {

static_assert(sizeof(Point<3>) == 3 * sizeof(double), "points must be packed");

// Adds the last argument, and throws on a failure.
template <class Function, class... Arguments> void call(Function function, Arguments... arguments) {
    ProxError error;
    if (function(arguments..., &error) != PROX_OK) throw Error(error.status, error.message, error.index);
}

// For the arrays whose length the C interface takes on trust.
inline void require_size(const char *name, size_t size, size_t expected) {
    if (size != expected)
        throw Error(PROX_ERROR_ARGUMENT, std::string(name) + " has " + std::to_string(size) +
                                             " elements, and needs " + std::to_string(expected));
}

// A NUL inside it would name another file.
inline const char *c_string(const char *name, const std::string &text) {
    if (text.find('\0') != text.npos) throw Error(PROX_ERROR_ARGUMENT, std::string(name) + " has a NUL");
    return text.c_str();
}

template <class T> const T *all_or_none(const char *name, Span<T> values, size_t expected) {
    if (values.size()) require_size(name, values.size(), expected);
    return values.data();
}

// count * each, refused before anything that large is allocated.
inline size_t result_size(size_t count, size_t each) {
    constexpr size_t most = size_t{PROX_MAX_POINTS} * 45;
    if (each && count > most / each)
        throw Error(PROX_ERROR_LIMIT,
                    "the result would have more than " + std::to_string(most) + " elements");
    return count * each;
}

// An order past the limit gets no room: the library refuses it before it looks at the buffer.
inline size_t jet_size(uint32_t order) { return order <= PROX_MAX_ORDER ? order + 1 : 0; }
inline size_t partials_size(uint32_t order) { return jet_size(order) * (jet_size(order) + 1) / 2; }

template <size_t N> const double *flat(const Point<N> *points) {
    return reinterpret_cast<const double *>(points);
}
template <size_t N> double *flat(Point<N> *points) { return reinterpret_cast<double *>(points); }
template <class T> T *flat(T *values) { return values; }
template <class T> constexpr size_t width = 1;
template <size_t N> constexpr size_t width<Point<N>> = N;

// Calls a function whose last arguments are a buffer and its capacity.
template <class T, class Function, class... Arguments>
std::vector<T> fill(size_t count, Function function, Arguments... arguments) {
    std::vector<T> values(count);
    call(function, arguments..., flat(values.data()), count * width<T>);
    return values;
}

// The same for a function that then reports the count. The first guess saves most second calls.
template <class T, class Function, class... Arguments>
std::vector<T> collect(Function function, Arguments... arguments) {
    std::vector<T> values(16);
    size_t count = 0;
    if (function(arguments..., values.data(), values.size(), &count, nullptr) != PROX_OK) {
        if (count > values.size()) values.resize(count);
        call(function, arguments..., values.data(), values.size(), &count);
    }
    values.resize(count);
    return values;
}

template <class Function, class Raw> std::string json(Function function, const Raw *shape) {
    size_t length;
    call(function, shape, nullptr, size_t{0}, &length);
    std::string text(length, '\0');
    call(function, shape, text.data(), length + 1, &length);
    return text;
}

template <class Struct> Struct sized() {
    Struct value{};
    value.struct_size = sizeof value;
    return value;
}

inline const ProxRange *pointer(const std::optional<ProxRange> &range) { return range ? &*range : nullptr; }

// Owns a C handle, and copies it when it is copied.
template <class Raw> class Owner {
public:
    explicit Owner(Raw *raw) noexcept : raw_(raw) {}
    Owner(const Owner &other) : raw_(other.raw_ ? clone(other.raw_) : nullptr) {}
    Owner(Owner &&other) noexcept : raw_(other.release()) {}
    Owner &operator=(Owner other) noexcept {
        std::swap(raw_, other.raw_);
        return *this;
    }
    ~Owner() { destroy(raw_); }
    Raw *get() const noexcept { return raw_; }
    Raw *release() noexcept { return std::exchange(raw_, nullptr); }

    // Calls a function whose last argument receives a new handle.
    template <class Function, class... Arguments>
    static Raw *make(Function function, Arguments... arguments) {
        Raw *raw;
        call(function, arguments..., &raw);
        return raw;
    }

private:
    static Raw *clone(const ProxCurve *curve) { return make(prox_curve_clone, curve); }
    static Raw *clone(const ProxSurface *surface) { return make(prox_surface_clone, surface); }
    static void destroy(ProxCurve *curve) { prox_curve_free(curve); }
    static void destroy(ProxSurface *surface) { prox_surface_free(surface); }
    Raw *raw_;
};

}  // namespace detail

// Packed doubles, N to a point, as points.
template <size_t N> Span<Point<N>> as_points(Span<double> values) {
    detail::require_size("values", values.size(), (values.size() + N - 1) / N * N);
    return {reinterpret_cast<const Point<N> *>(values.data()), values.size() / N};
}

}  // namespace proxcurve

#endif
