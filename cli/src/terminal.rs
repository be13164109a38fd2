//! Standard output and standard error.

use std::io::{self, BufWriter, Write};

use proxcurve::io::phrases::one_line;

use crate::failure::{Failure, Result};

/// Writes to standard output. A reader that has had enough, such as `head`, is no failure.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut writer = BufWriter::new(io::stdout().lock());
    match write(&mut writer).and_then(|()| writer.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::of_file("standard output", error))
        }
        _ => Ok(()),
    }
}

pub fn to_stderr(kind: &str, message: &str) {
    // There is nowhere left to report that this failed.
    let _ = writeln!(io::stderr(), "{kind}: {}", one_line(message));
}
