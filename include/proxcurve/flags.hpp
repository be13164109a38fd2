// Flags, with a type for each family. Part of proxcurve.hpp.
//
// Generated with proxcurve.h. To change it, edit generate/flags.txt and run include/regenerate.
#ifndef PROXCURVE_FLAGS_HPP
#define PROXCURVE_FLAGS_HPP

#include <cstddef>

#include "../proxcurve.h"

namespace proxcurve {

// A set of the flags of one family. It converts to the integer that the C interface takes, but neither an
// integer nor a flag of another family converts to it.
template <class Family> class Flags {
public:
    // From nothing, or from a literal 0.
    constexpr Flags(std::nullptr_t = nullptr) noexcept {}
    constexpr explicit Flags(uint32_t bits) noexcept : bits_(bits) {}
    constexpr operator uint32_t() const noexcept { return bits_; }

    template <class Other> constexpr auto operator|(Flags<Other> other) const noexcept {
        return Flags(bits_ | same(other));
    }
    template <class Other> constexpr auto operator&(Flags<Other> other) const noexcept {
        return Flags(bits_ & same(other));
    }
    constexpr Flags operator~() const noexcept { return Flags(~bits_); }
    constexpr Flags &operator|=(Flags other) noexcept { return *this = *this | other; }
    constexpr Flags &operator&=(Flags other) noexcept { return *this = *this & other; }

private:
    static constexpr uint32_t same(Flags other) noexcept { return other.bits_; }
    uint32_t bits_ = 0;
};

using FitFlags = Flags<struct FitFlagsTag>;
namespace fit_flag {
inline constexpr FitFlags free_ends{1u};
inline constexpr FitFlags closed{2u};
inline constexpr FitFlags local_gamma{4u};
inline constexpr FitFlags hold_parameters{8u};
inline constexpr FitFlags best_effort{16u};
inline constexpr FitFlags light{32u};
inline constexpr FitFlags polyline{64u};
inline constexpr FitFlags open{128u};
inline constexpr FitFlags keep_order{256u};
inline constexpr FitFlags no_corners{512u};
inline constexpr FitFlags no_lines{1024u};
inline constexpr FitFlags allow_loops{2048u};
inline constexpr FitFlags allow_inflections{4096u};
inline constexpr FitFlags allow_outliers{8192u};
inline constexpr FitFlags no_outliers{16384u};
inline constexpr FitFlags closed_u{32768u};
inline constexpr FitFlags closed_v{65536u};
inline constexpr FitFlags untrimmed{131072u};
}  // namespace fit_flag

using BsplineFlags = Flags<struct BsplineFlagsTag>;
namespace bspline_flag {
inline constexpr BsplineFlags keep_periodic{1u};
inline constexpr BsplineFlags no_weights{2u};
}  // namespace bspline_flag

using DisplaceFlags = Flags<struct DisplaceFlagsTag>;
namespace displace_flag {
inline constexpr DisplaceFlags in_hull{1u};
inline constexpr DisplaceFlags keep_tangents{2u};
}  // namespace displace_flag

using LoftFlags = Flags<struct LoftFlagsTag>;
namespace loft_flag {
inline constexpr LoftFlags ring{1u};
inline constexpr LoftFlags closed{2u};
inline constexpr LoftFlags open{4u};
inline constexpr LoftFlags polyline{8u};
inline constexpr LoftFlags best_effort{16u};
}  // namespace loft_flag

using ToolFlags = Flags<struct ToolFlagsTag>;
namespace tool_flag {
inline constexpr ToolFlags proximity{1u};
inline constexpr ToolFlags sharp{2u};
inline constexpr ToolFlags keep_tangents{4u};
}  // namespace tool_flag

}  // namespace proxcurve

// The names of the C interface stand for the typed flags.
#undef PROX_FIT_FLAG_FREE_ENDS
#define PROX_FIT_FLAG_FREE_ENDS (::proxcurve::fit_flag::free_ends)
#undef PROX_FIT_FLAG_CLOSED
#define PROX_FIT_FLAG_CLOSED (::proxcurve::fit_flag::closed)
#undef PROX_FIT_FLAG_LOCAL_GAMMA
#define PROX_FIT_FLAG_LOCAL_GAMMA (::proxcurve::fit_flag::local_gamma)
#undef PROX_FIT_FLAG_HOLD_PARAMETERS
#define PROX_FIT_FLAG_HOLD_PARAMETERS (::proxcurve::fit_flag::hold_parameters)
#undef PROX_FIT_FLAG_BEST_EFFORT
#define PROX_FIT_FLAG_BEST_EFFORT (::proxcurve::fit_flag::best_effort)
#undef PROX_FIT_FLAG_LIGHT
#define PROX_FIT_FLAG_LIGHT (::proxcurve::fit_flag::light)
#undef PROX_FIT_FLAG_POLYLINE
#define PROX_FIT_FLAG_POLYLINE (::proxcurve::fit_flag::polyline)
#undef PROX_FIT_FLAG_OPEN
#define PROX_FIT_FLAG_OPEN (::proxcurve::fit_flag::open)
#undef PROX_FIT_FLAG_KEEP_ORDER
#define PROX_FIT_FLAG_KEEP_ORDER (::proxcurve::fit_flag::keep_order)
#undef PROX_FIT_FLAG_NO_CORNERS
#define PROX_FIT_FLAG_NO_CORNERS (::proxcurve::fit_flag::no_corners)
#undef PROX_FIT_FLAG_NO_LINES
#define PROX_FIT_FLAG_NO_LINES (::proxcurve::fit_flag::no_lines)
#undef PROX_FIT_FLAG_ALLOW_LOOPS
#define PROX_FIT_FLAG_ALLOW_LOOPS (::proxcurve::fit_flag::allow_loops)
#undef PROX_FIT_FLAG_ALLOW_INFLECTIONS
#define PROX_FIT_FLAG_ALLOW_INFLECTIONS (::proxcurve::fit_flag::allow_inflections)
#undef PROX_FIT_FLAG_ALLOW_OUTLIERS
#define PROX_FIT_FLAG_ALLOW_OUTLIERS (::proxcurve::fit_flag::allow_outliers)
#undef PROX_FIT_FLAG_NO_OUTLIERS
#define PROX_FIT_FLAG_NO_OUTLIERS (::proxcurve::fit_flag::no_outliers)
#undef PROX_FIT_FLAG_CLOSED_U
#define PROX_FIT_FLAG_CLOSED_U (::proxcurve::fit_flag::closed_u)
#undef PROX_FIT_FLAG_CLOSED_V
#define PROX_FIT_FLAG_CLOSED_V (::proxcurve::fit_flag::closed_v)
#undef PROX_FIT_FLAG_UNTRIMMED
#define PROX_FIT_FLAG_UNTRIMMED (::proxcurve::fit_flag::untrimmed)
#undef PROX_BSPLINE_KEEP_PERIODIC
#define PROX_BSPLINE_KEEP_PERIODIC (::proxcurve::bspline_flag::keep_periodic)
#undef PROX_BSPLINE_NO_WEIGHTS
#define PROX_BSPLINE_NO_WEIGHTS (::proxcurve::bspline_flag::no_weights)
#undef PROX_DISPLACE_IN_HULL
#define PROX_DISPLACE_IN_HULL (::proxcurve::displace_flag::in_hull)
#undef PROX_DISPLACE_KEEP_TANGENTS
#define PROX_DISPLACE_KEEP_TANGENTS (::proxcurve::displace_flag::keep_tangents)
#undef PROX_LOFT_FLAG_RING
#define PROX_LOFT_FLAG_RING (::proxcurve::loft_flag::ring)
#undef PROX_LOFT_FLAG_CLOSED
#define PROX_LOFT_FLAG_CLOSED (::proxcurve::loft_flag::closed)
#undef PROX_LOFT_FLAG_OPEN
#define PROX_LOFT_FLAG_OPEN (::proxcurve::loft_flag::open)
#undef PROX_LOFT_FLAG_POLYLINE
#define PROX_LOFT_FLAG_POLYLINE (::proxcurve::loft_flag::polyline)
#undef PROX_LOFT_FLAG_BEST_EFFORT
#define PROX_LOFT_FLAG_BEST_EFFORT (::proxcurve::loft_flag::best_effort)
#undef PROX_TOOL_FLAG_PROXIMITY
#define PROX_TOOL_FLAG_PROXIMITY (::proxcurve::tool_flag::proximity)
#undef PROX_TOOL_FLAG_SHARP
#define PROX_TOOL_FLAG_SHARP (::proxcurve::tool_flag::sharp)
#undef PROX_TOOL_FLAG_KEEP_TANGENTS
#define PROX_TOOL_FLAG_KEEP_TANGENTS (::proxcurve::tool_flag::keep_tangents)

#endif
