//! What JavaScript needs beside the header's functions: memory, and a callback that it can pass.

use std::alloc::{Layout, alloc_zeroed, dealloc};
use std::ffi::c_void;

use super::host::ProxProgress;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn progress(user_data: *mut c_void, fraction: f64, rms_error: f64) -> i32;
}

/// The imported function as a pointer, which JavaScript cannot make.
#[unsafe(no_mangle)]
pub extern "C" fn prox_web_progress() -> ProxProgress {
    Some(progress)
}

fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.max(1), align_of::<f64>()).ok()
}

/// Zeroed bytes that can hold doubles, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn prox_web_allocate(size: usize) -> *mut u8 {
    // SAFETY: the layout is not empty.
    layout(size).map_or(std::ptr::null_mut(), |layout| unsafe { alloc_zeroed(layout) })
}

/// Frees what `prox_web_allocate` gave for this `size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_web_release(bytes: *mut u8, size: usize) {
    if let Some(layout) = layout(size) {
        // SAFETY: the caller passes that address and size, once.
        unsafe { dealloc(bytes, layout) }
    }
}
