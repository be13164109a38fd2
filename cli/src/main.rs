//! The `proxcurve` program: arguments in, and reports out. The library does the work.

mod arguments;
mod commands;
mod describe;
mod failure;
mod findings;
mod input;
mod outputs;
mod places;
mod progress;
mod report;
mod terminal;
mod threads;
mod usage;

use std::process::ExitCode;

use failure::Failure;

fn main() -> ExitCode {
    let matches = usage::program().get_matches();
    let threads = matches.get_one("threads").copied();
    let outcome = threads::lend(threads, || match matches.subcommand() {
        Some(("fit", matches)) => commands::fit::run(matches),
        Some(("loft", matches)) => commands::loft::run(matches),
        Some(("convert", matches)) => commands::convert::run(matches),
        Some(("eval", matches)) => commands::eval::run(matches),
        Some(("info", matches)) => commands::info::run(matches),
        Some((tool, matches)) => commands::tools::run(tool, matches),
        None => Err(Failure::Usage("there is no such command: see --help".into())),
    });
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Data(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    terminal::to_stderr("error", &message);
    ExitCode::from(status)
}
