//! The `slp` command. Each subcommand, or family of them, has a file of its own.

mod common;
mod completions;
mod components;
mod credit;
mod destination;
#[expect(unsafe_code)]
mod exit;
mod factor;
mod failure;
mod generate;
mod hints;
mod ideals;
mod input;
mod inspect;
#[expect(unsafe_code)]
mod memory;
mod method;
mod output;
mod parametric;
mod progress;
mod ranks;
mod real;
mod solve;
mod texts;
mod varieties;
mod verify;

use std::panic;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::Failure;

/// Exact solutions of polynomial systems.
#[derive(Parser)]
#[command(name = "slp", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Keep within this much memory, such as 8G, or exit with 3 [default: what is free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = memory::parse_size)]
    #[arg(display_order = 100)]
    memory_limit: Option<u64>,
}

const AFTER_HELP: &str = "\
Examples:
  echo 'x^2 + y^2 = 4, x*y = 1' | slp solve -
  slp solve --help

Exit status:
  0  answered (\"no solution\" is an answer)
  2  bad input or usage
  3  a stated limit was reached
  1  anything else";

#[derive(Subcommand)]
enum Command {
    Solve(solve::Arguments),
    RealPoints(real::RealPoints),
    Plot(real::Plot),
    Components(components::Arguments),
    Member(ideals::Member),
    Certify(ideals::Certify),
    Groebner(ideals::Groebner),
    Factor(factor::Arguments),
    Verify(verify::Verify),
    Noether(varieties::Noether),
    Resolvent(varieties::Resolvent),
    Implicitize(varieties::Implicitize),
    Parametric(parametric::Arguments),
    Generate(generate::Arguments),
    Inspect(inspect::Inspect),
    Completions(completions::Completions),
}

fn run(cli: Cli) -> Result<(), Failure> {
    memory::enforce(cli.memory_limit);
    match cli.command {
        Command::Solve(arguments) => arguments.run(),
        Command::RealPoints(arguments) => arguments.run(),
        Command::Plot(arguments) => arguments.run(),
        Command::Components(arguments) => arguments.run(),
        Command::Member(arguments) => arguments.run(),
        Command::Certify(arguments) => arguments.run(),
        Command::Groebner(arguments) => arguments.run(),
        Command::Factor(arguments) => arguments.run(),
        Command::Verify(arguments) => arguments.run(),
        Command::Noether(arguments) => arguments.run(),
        Command::Resolvent(arguments) => arguments.run(),
        Command::Implicitize(arguments) => arguments.run(),
        Command::Parametric(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(),
        Command::Inspect(inspect) => inspect.run(),
        Command::Completions(arguments) => arguments.run(Cli::command()),
    }
}

fn main() {
    #[cfg(unix)]
    exit::watch_signals();
    // A bug on any thread ends with a documented status, after the panic's own message.
    let describe = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        memory::check_panic(panic);
        describe(panic);
        exit::fail(1, "this is a bug in slp; please report it with the input")
    }));
    if let Err(failure) = run(Cli::parse()) {
        let (status, message) = failure.into_parts();
        exit::fail(status, &message);
    }
}
