//! The `proxcurve` program: from a point file to a CAD curve or surface.

mod arguments;
mod commands;
mod failure;
mod findings;
mod geometry;
mod grid;
mod input;
mod points;
mod progress;
mod report;
mod shape;
mod target;
mod terminal;
mod usage;
mod write;

use std::process::ExitCode;

use failure::Failure;

fn main() -> ExitCode {
    let matches = usage::program().get_matches();
    let outcome = match matches.subcommand() {
        Some(("fit", matches)) => commands::fit::run(matches),
        Some(("convert", matches)) => commands::convert::run(matches),
        Some(("eval", matches)) => commands::eval::run(matches),
        Some(("info", matches)) => commands::info::run(matches),
        _ => Err(Failure::Usage("there is no such command: see --help".into())),
    };
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Data(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    terminal::to_stderr("error", &message);
    ExitCode::from(status)
}
