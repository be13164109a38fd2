//! A file's bytes as they grow. A `String` that cannot grow would abort the host.

use std::fmt::{self, Display, Write};

use crate::{Error, Result, memory};

#[derive(Default)]
pub(super) struct Sink {
    bytes: Vec<u8>,
    /// After the first failure nothing more is written, so only the end needs a check.
    failure: Option<Error>,
}

impl Sink {
    pub fn put(&mut self, text: impl Display) {
        if self.failure.is_none() {
            // The cause is in `failure`.
            let _ = write!(self, "{text}");
        }
    }

    pub fn put_bytes(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            match memory::reserve(&mut self.bytes, bytes.len()) {
                Ok(()) => self.bytes.extend_from_slice(bytes),
                Err(error) => self.failure = Some(error),
            }
        }
    }

    /// Lets a long loop end at the first failure.
    pub fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        self.failure.map_or(Ok(self.bytes), Err)
    }
}

impl Write for Sink {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.put_bytes(text.as_bytes());
        self.failure.as_ref().map_or(Ok(()), |_| Err(fmt::Error))
    }
}

/// A real of STEP or IGES, which must have a decimal point, and has this capital before an exponent.
pub(super) fn real(value: f64, exponent: &str) -> String {
    let text = format!("{value:?}");
    text.replace('e', &format!("{}{exponent}", if text.contains('.') { "" } else { "." }))
}
