//! Why a run ends early.

use std::fmt::Display;

use proxcurve::ErrorKind;

use crate::places::Places;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The input cannot be read or fitted, or a file cannot be written. The exit status is 1.
    Data(String),
    /// The command cannot work with any input. The exit status is 2.
    Usage(String),
}

/// The library's names for what the user knows as flags.
const FLAGS: [(&str, &str); 11] = [
    ("point_count", "--points"),
    ("corner_angle", "--corner-angle"),
    ("row_length", "--row-length"),
    ("max_degree", "--max-degree"),
    ("keep_order", "--keep-order"),
    ("no_corners", "--no-corners"),
    ("no_lines", "--no-lines"),
    ("allow_loops", "--allow-loops"),
    ("allow_inflections", "--allow-inflections"),
    ("allow_outliers", "--allow-outliers"),
    ("no_outliers", "--no-outliers"),
];

/// `message` with a flag for each option that it names in backquotes, such as `decimal=comma`.
pub fn with_flags(message: &str) -> String {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.into(),
        _ => format!("--{}", part.replace('_', "-").replace('=', " ")),
    };
    message.split('`').enumerate().map(part).collect()
}

impl From<proxcurve::Error> for Failure {
    fn from(error: proxcurve::Error) -> Self {
        let message = match error.kind() {
            // These quote the user's text, in which any name may stand.
            ErrorKind::Format | ErrorKind::File => error.message().into(),
            _ => (FLAGS.iter()).fold(error.message().to_owned(), |message, (name, flag)| {
                message.replace(name, flag)
            }),
        };
        let message = with_flags(&message);
        match error.kind() {
            ErrorKind::Argument | ErrorKind::Unsupported => Self::Usage(message),
            _ => Self::Data(message),
        }
    }
}

impl Failure {
    /// The file `name` cannot be read or written.
    pub fn of_file(name: impl Display, cause: impl Display) -> Self {
        Self::Data(cause.to_string()).within(name)
    }

    /// The same failure, with a point's place in the file for each `data[i]` of the library's.
    pub fn with_places(self, places: Places) -> Self {
        self.with_names("data", |index| places.point(index))
    }

    /// The same failure, with a `name` for each element of the library's `array`.
    pub fn with_names(mut self, array: &str, name: impl Fn(usize) -> String) -> Self {
        let (Self::Data(message) | Self::Usage(message), opening) =
            (&mut self, format!("{array}["));
        let mut parts = message.split(&opening);
        let start = parts.next().unwrap_or_default().to_owned();
        *message = parts.fold(start, |said, part| {
            let index =
                part.split_once(']').and_then(|(index, rest)| Some((index.parse().ok()?, rest)));
            match index {
                Some((index, rest)) => format!("{said}{}{rest}", name(index)),
                None => format!("{said}{opening}{part}"),
            }
        });
        self
    }

    /// The same failure, said of the file `name`.
    pub fn within(self, name: impl Display) -> Self {
        match self {
            Self::Data(message) => Self::Data(format!("{name}: {message}")),
            Self::Usage(message) => Self::Usage(format!("{name}: {message}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Failure, Places};

    #[test]
    fn data_points_are_named_by_their_lines() {
        let said = Failure::Data("data[0] and data[2] cross, not data[i]".into());
        let (Failure::Data(message) | Failure::Usage(message)) =
            said.with_places(Places(&[4, 5, 9]));
        assert_eq!(message, "the point on line 4 and the point on line 9 cross, not data[i]");
    }
}
