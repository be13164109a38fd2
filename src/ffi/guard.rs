//! The one place where a failure or a panic becomes a status and a message.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::host::with_host;
use super::library::*;
use crate::{Error, ErrorKind};

pub(super) enum Failure {
    /// The argument of this name is NULL.
    Null(&'static str),
    Core(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

/// Runs the body of an exported function with what the host has lent, and reports how it went.
///
/// # Safety
/// `error` is NULL or valid for writing.
#[inline(always)]
pub(super) unsafe fn guard(error: *mut ProxError, body: impl FnOnce() -> Outcome) -> ProxStatus {
    let (mut body, mut outcome) = (Some(body), Ok(()));
    // SAFETY: `error` is passed on as it came.
    unsafe {
        quick_guard(error, || {
            with_host(&mut || outcome = body.take().map_or(Ok(()), |body| body()));
            outcome
        })
    }
}

/// The same without the host, for a call so short that looking for one would show.
///
/// # Safety
/// As for [`guard`].
#[inline(always)]
pub(super) unsafe fn quick_guard(
    error: *mut ProxError,
    body: impl FnOnce() -> Outcome,
) -> ProxStatus {
    // Edits build their result aside and then swap it in, so a panic leaves a handle usable.
    let outcome = catch_unwind(AssertUnwindSafe(body));
    // SAFETY: `error` is passed on as it came.
    unsafe {
        match outcome {
            Ok(Ok(())) => report(error, PROX_OK, None, ""),
            Ok(Err(failure)) => report_failure(error, failure),
            Err(payload) => report_panic(error, payload),
        }
    }
}

#[cold]
#[inline(never)]
unsafe fn report_failure(error: *mut ProxError, failure: Failure) -> ProxStatus {
    // SAFETY: as for `guard`.
    unsafe {
        match failure {
            Failure::Null(name) => report(error, PROX_ERROR_NULL, None, &format!("{name} is NULL")),
            Failure::Core(cause) => {
                report(error, status_of(cause.kind()), cause.index(), cause.message())
            }
        }
    }
}

#[cold]
#[inline(never)]
unsafe fn report_panic(error: *mut ProxError, payload: Box<dyn Any + Send>) -> ProxStatus {
    let cause = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(payload.downcast_ref::<&str>().copied());
    let message =
        format!("a bug in proxcurve, please report it: {}", cause.unwrap_or("unknown cause"));
    // SAFETY: as for `guard`.
    unsafe { report(error, PROX_ERROR_INTERNAL, None, &message) }
}

#[inline(always)]
unsafe fn report(
    error: *mut ProxError,
    status: ProxStatus,
    index: Option<usize>,
    message: &str,
) -> ProxStatus {
    if error.is_null() {
        return status;
    }
    let length = message.floor_char_boundary(MESSAGE_CAPACITY - 1);
    // SAFETY: `error` is valid for writing, and the text with its NUL fits the message.
    unsafe {
        (&raw mut (*error).status).write_unaligned(status);
        (&raw mut (*error).index)
            .write_unaligned(index.and_then(|index| i32::try_from(index).ok()).unwrap_or(-1));
        let text = (&raw mut (*error).message).cast::<u8>();
        text.copy_from_nonoverlapping(message.as_ptr(), length);
        text.add(length).write(0);
    }
    status
}

fn status_of(kind: ErrorKind) -> ProxStatus {
    match kind {
        ErrorKind::Argument => PROX_ERROR_ARGUMENT,
        ErrorKind::Buffer => PROX_ERROR_BUFFER,
        ErrorKind::Limit => PROX_ERROR_LIMIT,
        ErrorKind::Degenerate => PROX_ERROR_DEGENERATE,
        ErrorKind::Tolerance => PROX_ERROR_TOLERANCE,
        ErrorKind::Unsupported => PROX_ERROR_UNSUPPORTED,
        ErrorKind::Format => PROX_ERROR_FORMAT,
        ErrorKind::Cancelled => PROX_ERROR_CANCELLED,
        ErrorKind::Memory => PROX_ERROR_MEMORY,
        ErrorKind::File => PROX_ERROR_FILE,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(body: impl FnOnce() -> Outcome) -> (ProxStatus, i32, String) {
        let mut error = ProxError { status: -5, index: 5, message: [1; MESSAGE_CAPACITY] };
        // SAFETY: `error` is a local.
        let status = unsafe { guard(&mut error, body) };
        assert_eq!(error.status, status);
        let bytes =
            error.message.iter().map(|byte| byte.to_ne_bytes()[0]).take_while(|&byte| byte != 0);
        (status, error.index, String::from_utf8(bytes.collect()).unwrap())
    }

    #[test]
    fn a_panic_becomes_a_status() {
        let (status, index, message) = run(|| panic!("forced {}", 1));
        assert_eq!((status, index), (PROX_ERROR_INTERNAL, -1));
        assert!(message.ends_with("forced 1"), "{message}");
    }

    #[test]
    fn a_handle_outlives_a_panic() {
        use crate::ffi::curve::{prox_curve_free, prox_curve_new};
        use crate::ffi::pointers::handle_mut;

        let (points, mut curve) = ([0.0, 4.0, 0.0], std::ptr::null_mut());
        // SAFETY: the pointers are to locals, and the handle is freed last.
        unsafe {
            prox_curve_new(points.as_ptr(), 3, 1, &mut curve, std::ptr::null_mut());
            // The worst moment: a cache is being filled, and the handle is borrowed for an edit.
            let outcome =
                run(|| Ok(handle_mut(curve, "curve")?.0.cached::<u8>(|| panic!()).map(drop)?));
            assert_eq!(outcome.0, PROX_ERROR_INTERNAL);
            assert_eq!((*curve).0.bounds(None).unwrap().max[0], 2.0);
            prox_curve_free(curve);
        }
    }

    #[test]
    fn a_long_message_is_cut_between_characters() {
        let outcome = run(|| Err(error!(Format at 7, "{}", "é".repeat(200)).into()));
        assert_eq!(outcome, (PROX_ERROR_FORMAT, 7, "é".repeat(127)));
    }

    #[test]
    fn success_clears_the_error() {
        assert_eq!(run(|| Ok(())), (PROX_OK, -1, String::new()));
    }
}
