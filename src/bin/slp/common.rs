//! The flags and the steps that all questions about a system share.

use std::ops::ControlFlow;

use clap::value_parser;
use num_traits::Zero;
use serde_json::Value;
use straightline::rings::Rationals;
use straightline::{BigRational, SolveError, SolveOptions, System};

use crate::failure::Failure;
use crate::input::Input;
use crate::output::Output;
use crate::progress::Status;
use crate::size::parse_size;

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
    /// Keep the engines within this much memory, such as 8G, or exit with 3 [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<u64>,
    /// Print a line of progress now and then, even if standard error is not a terminal
    #[arg(long)]
    progress: bool,
    #[command(flatten)]
    pub output: Output,
}

impl Common {
    /// Reads the system, once it is clear that an answer can be written.
    pub fn system(&self) -> Result<System, Failure> {
        self.output.check(&self.input)?;
        self.input.parse(|bytes| System::parse(bytes))
    }

    pub fn options<'a>(&self) -> SolveOptions<'a> {
        let mut options = SolveOptions::new().threads(self.threads.unwrap_or(0) as usize);
        if let Some(seed) = self.seed {
            options = options.seed(seed);
        }
        if let Some(bytes) = self.memory_limit {
            options = options.memory_limit(bytes);
        }
        options
    }

    /// Asks a question with these options, and shows its progress meanwhile.
    pub fn ask<T>(
        &self,
        options: SolveOptions<'_>,
        question: impl FnOnce(&SolveOptions<'_>) -> Result<T, SolveError>,
    ) -> Result<T, Failure> {
        let status = Status::new(self.progress);
        let options = options.observer(|progress| {
            status.set(progress);
            ControlFlow::Continue(())
        });
        Ok(status.show_during(|| question(&options))?)
    }

    /// Writes an object with these fields, and those that every answer has. The variables are the
    /// system's unless the fields name others.
    pub fn write_json(&self, system: &System, mut fields: Value) -> Result<(), Failure> {
        fields["format"] = 1.into();
        fields["characteristic"] = system.characteristic().to_string().into();
        if fields.get("variables").is_none() {
            fields["variables"] = system.variables().into();
        }
        self.write_line(fields)
    }

    pub fn write_line(&self, answer: impl std::fmt::Display) -> Result<(), Failure> {
        self.output.write(|sink| writeln!(sink, "{answer}"))
    }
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
