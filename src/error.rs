//! The library's one error type.

/// Makes an [`Error`]: `error!(Argument, "x is {x:?}")`, or `error!(Argument at index, ...)`.
///
/// Print doubles with `{:?}`, which writes 1e308 with an exponent and not as 309 digits.
macro_rules! error {
    ($kind:ident at $index:expr, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, Some($index), format_args!($($message)+))
    };
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, None, format_args!($($message)+))
    };
}

/// Returns early with what `error!` makes of the same arguments.
macro_rules! fail {
    ($($arguments:tt)+) => {
        return Err(error!($($arguments)+))
    };
}

/// The result of anything in this library that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong. Each kind is one `PROX_ERROR_*` status in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is not finite or not allowed.
    Argument,
    /// An output slice is too short.
    Buffer,
    /// A size or a magnitude is past a stated limit.
    Limit,
    /// The geometry has no such answer.
    Degenerate,
    /// The tolerance is out of reach; the message gives what was reached.
    Tolerance,
    /// Not for this kind of curve or surface; the message says what to do.
    Unsupported,
    /// Stored text or a file's content cannot be read.
    Format,
    /// The progress callback asked to stop.
    Cancelled,
    /// An allocation failed.
    Memory,
    /// A file cannot be opened, read or replaced.
    File,
}

/// A failure, with a sentence that names its cause. Whatever the call was to change is unchanged.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

// Boxed so that `Result<()>` is returned in a register on the evaluation path.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    index: Option<usize>,
    message: String,
}

impl Error {
    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, index: Option<usize>, message: std::fmt::Arguments) -> Self {
        Self(Box::new(Details { kind, index, message: message.to_string() }))
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The index of the element at fault, if one element is.
    pub fn index(&self) -> Option<usize> {
        self.0.index
    }

    /// The sentence that `Display` prints. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether the cause lies outside the input, so that no other way is to be tried and no other named.
    pub(crate) fn is_interruption(&self) -> bool {
        matches!(self.kind(), ErrorKind::Memory | ErrorKind::Cancelled)
    }

    /// The same failure, with `context` before its message.
    #[cold]
    pub(crate) fn within(mut self, context: impl std::fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }
}
