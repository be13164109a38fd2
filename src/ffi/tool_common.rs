//! Tools: what they share
//!
//! A tool makes the next shape from a curve or a surface, which stays as it is. Its tolerance holds both ways, and
//! one that cannot be met is PROX_ERROR_TOLERANCE. `options` and `deviation` may be NULL. docs/tools.md has more.

use std::ffi::c_void;

use super::extensible::{Extensible, read_options};
use super::fit_common::unless_zero;
use super::flags::TOOL_FLAGS;
use super::guard::Outcome;
use super::host::{ProxProgress, progress_function};
use super::pointers::{new_handle, optional_slot};
use crate::{Exported, ProgressCallback, ToolOptions};

/// A refit gives a P-Bézier curve for each stretch between corners, and not one B-spline.
pub const PROX_TOOL_FLAG_PROXIMITY: u32 = 1;
/// The offset of a curve goes round a corner by a mitre, and not by an arc.
pub const PROX_TOOL_FLAG_SHARP: u32 = 2;
/// Fairing keeps the tangents at the ends and the corners.
pub const PROX_TOOL_FLAG_KEEP_TANGENTS: u32 = 4;

/// The options of every tool.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxToolOptions {
    pub struct_size: usize,
    /// The largest distance between the result and the true shape. 0: 1e-5 of the size.
    pub tolerance: f64,
    /// A joint that turns by more than this many radians stays a corner. 0: 0.02.
    pub corner_angle: f64,
    pub progress: ProxProgress,
    /// Passed to `progress`.
    pub user_data: *mut c_void,
    /// The highest degree of a result that is fitted, at least 3. 0: 9.
    pub max_degree: u32,
    /// Those PROX_TOOL_FLAG_* that the tool takes, joined by `|`.
    pub flags: u32,
}

// SAFETY: `repr(C)` numbers and pointers that start with the size, leave no padding, and may all be zero.
unsafe impl Extensible for ProxToolOptions {}

/// Runs a tool that takes these `flags`.
///
/// # Safety
/// `options` and its callback keep the header's rules.
pub(super) unsafe fn with_options<T>(
    options: *const ProxToolOptions,
    flags: u32,
    tool: impl FnOnce(&ToolOptions) -> Outcome<T>,
) -> Outcome<T> {
    // SAFETY: promised by the caller.
    let given = unsafe { read_options(options, "options") }?;
    TOOL_FLAGS.check_among("options->flags", given.flags, flags)?;
    // SAFETY: promised by the caller.
    let progress = unsafe { progress_function(given.progress, given.user_data) };
    tool(&ToolOptions {
        tolerance: unless_zero(given.tolerance),
        corner_angle: unless_zero(given.corner_angle),
        max_degree: unless_zero(given.max_degree as usize),
        proximity: given.flags & PROX_TOOL_FLAG_PROXIMITY != 0,
        sharp: given.flags & PROX_TOOL_FLAG_SHARP != 0,
        keep_tangents: given.flags & PROX_TOOL_FLAG_KEEP_TANGENTS != 0,
        progress: progress.as_ref().map(|function| ProgressCallback::new(function)),
    })
}

/// Hands over the one shape that a tool makes as a `wrap`ped handle, and its deviation.
///
/// # Safety
/// `result` and `deviation` keep the header's rules.
pub(super) unsafe fn hand_over<T, H>(
    (result, deviation): (*mut *mut H, *mut f64),
    wrap: fn(T) -> H,
    tool: impl FnOnce() -> Outcome<Exported<T>>,
) -> Outcome {
    // SAFETY: promised by the caller.
    unsafe {
        new_handle(result, "result", || {
            let (deviation, made) = (optional_slot(deviation, "deviation")?, tool()?);
            deviation.into_iter().for_each(|own| _ = own.write(made.deviation));
            Ok(wrap(made.bspline))
        })
    }
}
