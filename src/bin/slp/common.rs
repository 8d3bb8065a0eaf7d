//! The flags and the steps that all questions about a system share.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::thread;

use clap::value_parser;
use num_traits::Zero;
use rayon::ThreadPoolBuilder;
use serde::Serialize;
use serde_json::Value;
use straightline::json::Header;
use straightline::rings::Rationals;
use straightline::solving::{EngineLog, Progress, SolveErrorKind};
use straightline::{BigRational, SolveError, SolveOptions, System};

use crate::credit::Credited;
use crate::failure::Failure;
use crate::input::Input;
use crate::memory;
use crate::output::Output;
use crate::progress::Status;

#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    pub input: Input,
    /// Print the exact answer as JSON
    #[arg(long)]
    pub json: bool,
    /// Fix the random choices [default: a hash of the system]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    threads: Option<u32>,
    /// Print a line of progress now and then, even if standard error is not a terminal
    #[arg(long)]
    progress: bool,
    #[command(flatten)]
    pub output: Output,
    #[arg(skip)]
    pub engines: EngineLog,
    /// Other commands solve systems of their own, whose dimensions would mislead.
    #[arg(skip)]
    pub shows_dimension: bool,
}

impl Common {
    /// Reads the system, once it is clear that an answer can be written.
    pub fn system(&self) -> Result<System, Failure> {
        self.output.check(&self.input)?;
        self.input.parse(|bytes| System::parse(bytes))
    }

    /// The options that the flags give. A command calls this once, since it starts the threads.
    pub fn options<'a>(&self) -> Result<SolveOptions<'a>, Failure> {
        let mut options =
            SolveOptions::new().memory_limit(memory::limit()).engine_log(&self.engines);
        if let Some(seed) = self.seed {
            options = options.seed(seed);
        }
        let most = memory::most_threads();
        let Some(threads) = self.threads else {
            start_default_threads(most)?;
            return Ok(options);
        };
        match most {
            Some(most) if threads as usize > most => Err(Failure::Limit(format!(
                "the stacks of {threads} threads exceed the memory limit, which has room for {most}"
            ))),
            _ => Ok(options.threads(threads as usize)),
        }
    }

    /// How many threads were asked for, if any number was.
    pub fn threads(&self) -> Option<usize> {
        self.threads.map(|threads| threads as usize)
    }

    /// Asks a question with these options, and shows its progress meanwhile.
    pub fn ask<T>(
        &self,
        options: SolveOptions<'_>,
        question: impl FnOnce(&SolveOptions<'_>) -> Result<T, SolveError>,
    ) -> Result<T, Failure> {
        let status = Status::new(self.progress);
        let options = options.observer(|progress| {
            if self.shows_dimension || !matches!(progress, Progress::Dimension { .. }) {
                status.set(progress);
            }
            ControlFlow::Continue(())
        });
        status.show_during(|| question(&options)).map_err(|error| {
            // A thread that cannot be started may be short of room for its stack.
            if error.kind() == SolveErrorKind::Other {
                memory::check_address_space();
            }
            error.into()
        })
    }

    /// Writes an answer in the system's variables.
    pub fn write_json(&self, system: &System, fields: Value) -> Result<(), Failure> {
        self.write_json_in(system.variables(), system, fields)
    }

    /// Writes an answer in some other variables.
    pub fn write_json_in(
        &self,
        variables: &[String],
        system: &System,
        fields: impl Serialize,
    ) -> Result<(), Failure> {
        let header = Header::new(variables, system.characteristic(), &self.engines);
        self.output.write_json(header, fields)
    }

    /// Writes an answer as text, with the engines that have run.
    pub fn write_report(&self, answer: impl Display) -> Result<(), Failure> {
        self.output.write_line(Credited(answer, &self.engines))
    }
}

/// Left to itself, `rayon` would start them later, and panic if it could not.
fn start_default_threads(most: Option<usize>) -> Result<(), Failure> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let fewer = most.filter(|&most| most < cores());
    let started = ThreadPoolBuilder::new().num_threads(fewer.unwrap_or(0)).build_global();
    started.map_err(|error| {
        memory::check_address_space();
        Failure::Other(format!("cannot start the threads: {error}"))
    })
}

/// Reads numbers as a system file writes them, with commas between.
pub fn numbers(system: &System, text: &str) -> Result<Vec<BigRational>, Failure> {
    let origin = vec![BigRational::zero(); system.variables().len()];
    let number = |text: &str| {
        let circuit = system.polynomial(text)?;
        let value = (circuit.degree_bound() == 0).then(|| circuit.eval(&Rationals, &origin).ok());
        value.flatten().ok_or_else(|| Failure::Input(format!("`{}` is not a number", text.trim())))
    };
    text.split(',').filter(|_| !text.trim().is_empty()).map(number).collect()
}
