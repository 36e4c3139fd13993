//! The `foothold` command. It holds no solver or parser logic: that is all in the library.

mod commands;
mod files;
mod fit;
mod options;
mod output;
mod progress;
mod rank;
mod study;
mod summary;

use std::process::ExitCode;

use clap::Parser;

/// Where should a firm open its stores, if a rival will see them and open its own?
#[derive(Parser)]
#[command(
    name = "foothold",
    version,
    max_term_width = 110,
    after_help = "Examples:
  foothold generate --seed 7 > towns.csv
  foothold solve towns.csv -p 5 -r 5
  foothold evaluate towns.csv --leader 3,17,42 -r 2
  foothold link towns.csv -p 5 -r 5

Results go to standard output, notes to standard error. The exit status is 0 with a result and 2 for bad input."
)]
enum Command {
    Solve(commands::Solve),
    Evaluate(commands::Evaluate),
    Rank(rank::Rank),
    Fit(fit::FitRule),
    Generate(commands::Generate),
    Study(study::Study),
    Export(commands::Export),
    Link(commands::MakeLink),
}

fn main() -> ExitCode {
    let finished = match Command::parse() {
        Command::Solve(command) => command.run(),
        Command::Evaluate(command) => command.run(),
        Command::Rank(command) => command.run(),
        Command::Fit(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Study(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Link(command) => command.run(),
    };
    match finished {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(&format!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
