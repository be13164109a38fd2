//! The library: versions, limits and errors

use std::ffi::CStr;

use super::c_char;

use crate::kernel::Engine;

/// The number in the shared library's name. It never changes.
pub const PROX_ABI_VERSION: u32 = 1;
/// Rises with each release that adds something.
pub const PROX_API_LEVEL: u32 = 2;
/// The highest derivative.
pub const PROX_MAX_ORDER: usize = 8;
/// The highest degree of a Bézier base, after multiplicity or refinement.
pub const PROX_MAX_BEZIER_DEGREE: usize = 2000;
/// The highest degree of a B-spline base.
pub const PROX_MAX_SPLINE_DEGREE: usize = 25;
/// The most control points, data points, parameters in one call, or vertices of one result.
pub const PROX_MAX_POINTS: usize = 10000000;
/// The largest magnitude of a coordinate.
pub const PROX_MAX_COORDINATE: f64 = 1e200;

// cbindgen needs literals above.
const _: () = assert!(
    PROX_MAX_ORDER == crate::MAX_ORDER
        && PROX_MAX_BEZIER_DEGREE == crate::MAX_BEZIER_DEGREE
        && PROX_MAX_SPLINE_DEGREE == crate::MAX_SPLINE_DEGREE
        && PROX_MAX_POINTS == crate::MAX_POINTS
        && PROX_MAX_COORDINATE == crate::MAX_COORDINATE
);

/// How a call went: PROX_OK or one of the PROX_ERROR_ values.
pub type ProxStatus = i32;
/// Success.
pub const PROX_OK: ProxStatus = 0;
/// A required pointer is NULL.
pub const PROX_ERROR_NULL: ProxStatus = 1;
/// A value is not finite or not allowed.
pub const PROX_ERROR_ARGUMENT: ProxStatus = 2;
/// An output buffer is too small.
pub const PROX_ERROR_BUFFER: ProxStatus = 3;
/// A size or a magnitude is past a stated limit.
pub const PROX_ERROR_LIMIT: ProxStatus = 4;
/// The geometry has no such answer.
pub const PROX_ERROR_DEGENERATE: ProxStatus = 5;
/// The tolerance is out of reach; the message gives what was reached.
pub const PROX_ERROR_TOLERANCE: ProxStatus = 6;
/// Not for this kind of curve or this release; the message says what to do.
pub const PROX_ERROR_UNSUPPORTED: ProxStatus = 7;
/// Stored text or a file's content cannot be read.
pub const PROX_ERROR_FORMAT: ProxStatus = 8;
/// The progress callback asked to stop.
pub const PROX_ERROR_CANCELLED: ProxStatus = 9;
/// An allocation failed.
pub const PROX_ERROR_MEMORY: ProxStatus = 10;
/// A bug in the library was caught. The handles involved can still be freed.
pub const PROX_ERROR_INTERNAL: ProxStatus = 11;
/// A file cannot be opened, read or replaced.
pub const PROX_ERROR_FILE: ProxStatus = 12;

/// Why a call failed. It needs no initialising and no freeing.
#[repr(C)]
pub struct ProxError {
    /// What the call returned.
    pub status: ProxStatus,
    /// The index of the element at fault, or -1.
    pub index: i32,
    /// One sentence in UTF-8, NUL-terminated. Its wording may change between releases.
    pub message: [c_char; 256],
}

pub(super) const MESSAGE_CAPACITY: usize =
    size_of::<ProxError>() - std::mem::offset_of!(ProxError, message);

/// Part of a curve's domain; a NULL range is all of it. On a periodic curve it may cross the seam,
/// and spans at most one period.
#[repr(C)]
pub struct ProxRange {
    pub start: f64,
    pub end: f64,
}

/// The PROX_ABI_VERSION of the library that was loaded.
#[unsafe(no_mangle)]
pub extern "C" fn prox_abi_version() -> u32 {
    PROX_ABI_VERSION
}

/// The PROX_API_LEVEL of the library that was loaded. It has all of this header if that is no lower.
#[unsafe(no_mangle)]
pub extern "C" fn prox_api_level() -> u32 {
    PROX_API_LEVEL
}

/// The release, as "major.minor.patch". This and the two strings below are static.
#[unsafe(no_mangle)]
pub extern "C" fn prox_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The instructions chosen for this CPU: "avx512", "avx2", "sse2", "neon" or "portable". The environment
/// variable PROXCURVE_SIMD, read once, may name a narrower level that the CPU has; any other value is
/// ignored. Results differ between levels only by rounding.
#[unsafe(no_mangle)]
pub extern "C" fn prox_simd_level() -> *const c_char {
    Engine::best().name().as_ptr()
}

/// The name of a status, such as "PROX_ERROR_BUFFER"; "unknown" for any other value.
#[unsafe(no_mangle)]
pub extern "C" fn prox_status_name(status: ProxStatus) -> *const c_char {
    let name: &CStr = match status {
        PROX_OK => c"PROX_OK",
        PROX_ERROR_NULL => c"PROX_ERROR_NULL",
        PROX_ERROR_ARGUMENT => c"PROX_ERROR_ARGUMENT",
        PROX_ERROR_BUFFER => c"PROX_ERROR_BUFFER",
        PROX_ERROR_LIMIT => c"PROX_ERROR_LIMIT",
        PROX_ERROR_DEGENERATE => c"PROX_ERROR_DEGENERATE",
        PROX_ERROR_TOLERANCE => c"PROX_ERROR_TOLERANCE",
        PROX_ERROR_UNSUPPORTED => c"PROX_ERROR_UNSUPPORTED",
        PROX_ERROR_FORMAT => c"PROX_ERROR_FORMAT",
        PROX_ERROR_CANCELLED => c"PROX_ERROR_CANCELLED",
        PROX_ERROR_MEMORY => c"PROX_ERROR_MEMORY",
        PROX_ERROR_INTERNAL => c"PROX_ERROR_INTERNAL",
        PROX_ERROR_FILE => c"PROX_ERROR_FILE",
        _ => c"unknown",
    };
    name.as_ptr()
}
