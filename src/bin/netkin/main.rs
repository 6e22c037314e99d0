//! The `netkin` command: a thin shell on the library that the page uses.

mod compare;
mod export;
mod files;
mod flags;
mod folder;
mod inspect;
mod mirror;
mod pool;
mod reading;
mod search;
mod simulate;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

const EXAMPLE: &str = "\
To try it:
  netkin simulate --out case
  netkin align case/a.tsv.gz case/b.tsv.gz --similarity case/similarity.tsv --out result

Exit status: 0 done, 1 bad input, 2 bad usage.";

/// Bayesian alignment of biological networks across species.
#[derive(Parser)]
#[command(version, after_help = EXAMPLE)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compare two expression tables, files of single cells or link lists: the short form of `compare`
    Align(Box<compare::Align>),
    /// Compare two to twelve species, each with one data set or several
    Compare(Box<compare::Compare>),
    /// Write the result files and the report of a saved project, with no new run
    Export(export::Arguments),
    Inspect(Box<inspect::Inspect>),
    /// Sum the counts of single cells by group, into a table of genes by groups
    Pool(Box<pool::Arguments>),
    /// Find the similar proteins of two species, with bit scores and e-values
    Search(search::Arguments),
    /// Evolve species from one ancestor, and write their data with the true answer
    Simulate(simulate::Arguments),
    /// Align two halves of one table's samples, to see how many pairs must be known to find the rest
    Mirror(Box<mirror::Arguments>),
    /// Print a script that completes netkin's commands and flags in a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let done = match Arguments::parse().command {
        Command::Align(arguments) => arguments.run(),
        Command::Compare(arguments) => arguments.run(),
        Command::Export(arguments) => export::run(&arguments),
        Command::Inspect(inspect) => inspect.run(),
        Command::Pool(arguments) => pool::run(&arguments),
        Command::Search(arguments) => search::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
        Command::Mirror(arguments) => mirror::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "netkin", &mut script);
            // A reader that stops early, such as `head`, is no fault.
            _ = std::io::Write::write_all(&mut std::io::stdout(), &script);
            Ok(())
        }
    };
    match done {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            error.in_flags().iter().for_each(|sentence| eprintln!("help: {sentence}"));
            ExitCode::FAILURE
        }
    }
}
