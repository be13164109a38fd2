//! Progress, cancellation and threads

use std::cell::Cell;
use std::ffi::c_void;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicPtr, Ordering};

use super::extensible::{Extensible, StructOutput, read_options};
use super::guard::quick_guard;
use super::library::{ProxError, ProxStatus};
use crate::{FitProgress, Host, ParallelFor, ProgressCallback, Task, host};

/// Called every few milliseconds of a long call, on the caller's thread. Returning nonzero cancels the
/// call, which gives PROX_ERROR_CANCELLED.
///
/// `fraction` estimates the fraction of the time that has passed: it never falls, and the last call has 1.
/// In a fit, `rms_error` is that of the latest candidate, and 0 until there is one.
pub type ProxProgress =
    Option<unsafe extern "C" fn(user_data: *mut c_void, fraction: f64, rms_error: f64) -> i32>;

/// A part of a call's work, which takes a few milliseconds at most and waits for no other part.
pub type ProxTask = Option<unsafe extern "C" fn(task_data: *mut c_void, index: usize)>;

/// Runs task(task_data, index) once for each index below `count`, on any of your threads and in any
/// order, and returns when all have ended. A thread needs 256 KB of stack.
pub type ProxParallelFor = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        count: usize,
        task: ProxTask,
        task_data: *mut c_void,
    ),
>;

/// What a host lends to its calls. Either callback may be NULL. No result depends on them.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxHost {
    /// Set this to sizeof(ProxHost).
    pub struct_size: usize,
    /// A call that ends within a few milliseconds may not call it at all. When it is given 1, the call
    /// is done and can no longer be cancelled. A callback in a call's options is called as well.
    pub progress: ProxProgress,
    /// Large fits and batches share their work through it.
    pub parallel_for: ProxParallelFor,
    /// Passed to both.
    pub user_data: *mut c_void,
}

// SAFETY: it is `repr(C)`, starts with its size, and holds only pointers that may be NULL, with no padding.
unsafe impl Extensible for ProxHost {}

thread_local!(static HOST: Cell<ProxHost> = const {
    let user_data = std::ptr::null_mut();
    Cell::new(ProxHost { struct_size: 0, progress: None, parallel_for: None, user_data })
});

/// Lends a copy of `host` to every later call on this thread, until the next prox_set_host there. NULL
/// takes it back: do that before `user_data` ends. What a callback asks of the library runs without it.
///
/// `previous` may be NULL. It receives what was lent before, for a plugin to put back when it is done.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_set_host(
    host: *const ProxHost,
    previous: *mut ProxHost,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        quick_guard(error, || {
            let previous = StructOutput::optional(previous, "previous")?;
            let before = HOST.replace(read_options(host, "host")?);
            previous.into_iter().for_each(|previous| previous.write(before));
            Ok(())
        })
    }
}

/// Runs `call` with what this thread's host has lent.
pub(super) fn with_host(call: &mut dyn FnMut()) {
    let ProxHost { progress, parallel_for, user_data, .. } = HOST.get();
    if progress.is_none() && parallel_for.is_none() || host::is_watched() {
        return call();
    }
    // SAFETY: `prox_set_host` was promised that the callbacks take `user_data` until they are replaced.
    let progress = unsafe { progress_function(progress, user_data) };
    let parallel_for = parallel_for.map(|callback| {
        move |count: usize, task: Task| {
            // SAFETY: likewise, and the callback returns only when no thread uses `task` any more.
            unsafe {
                callback(user_data, count, Some(run_task), (&raw const task).cast_mut().cast())
            }
        }
    });
    let host = Host {
        progress: progress.as_ref().map(|function| ProgressCallback::new(function)),
        parallel_for: parallel_for.as_ref().map(|function| ParallelFor::new(function)),
    };
    host.run(call);
}

unsafe extern "C" fn run_task(task_data: *mut c_void, index: usize) {
    // SAFETY: it is the address that `with_host` gave out, of a task that is `Sync` and does not unwind.
    unsafe { (*task_data.cast::<Task>())(index) }
}

/// The caller's callback as a closure, if there is one.
///
/// # Safety
/// `progress` may be called with `user_data` for as long as the closure lives.
pub(super) unsafe fn progress_function(
    progress: ProxProgress,
    user_data: *mut c_void,
) -> Option<impl Fn(FitProgress) -> ControlFlow<()> + Sync> {
    // Only to be `Sync`: it is called on the caller's thread.
    let user_data = AtomicPtr::new(user_data);
    progress.map(|callback| {
        move |state: FitProgress| {
            // SAFETY: promised by the caller.
            match unsafe {
                callback(user_data.load(Ordering::Relaxed), state.fraction, state.rms_error)
            } {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        }
    })
}
