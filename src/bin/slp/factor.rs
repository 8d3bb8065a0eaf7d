//! `slp factor`.

use std::ops::ControlFlow;

use serde_json::{Value, json};
use straightline::System;
use straightline::factoring::{Factor, Factoring};

use crate::engine::Resources;
use crate::failure::Failure;
use crate::input::Input;
use crate::output::Output;
use crate::progress::Status;

const EXAMPLES: &str = "\
Examples:
  echo 'x^6 - 1' | slp factor -
  echo 'x^4 - 4*y^4' | slp factor - --absolute
  echo 'x*(x*y - 1)*(x*y - 2)' | slp factor - --connected --json";

/// Factor one polynomial, in any number of variables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Factor over the algebraic closure
    #[arg(long)]
    absolute: bool,
    /// Give one factor for each connected component of the zero set
    #[arg(long, conflicts_with = "absolute")]
    connected: bool,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        self.output.check(&self.input)?;
        let system = self.input.parse(|bytes| System::parse(bytes))?;
        let (name, kind) = match (self.absolute, self.connected) {
            (true, _) => ("absolute", Factoring::Absolute),
            (_, true) => ("connected", Factoring::Connected),
            _ => ("irreducible", Factoring::Irreducible),
        };
        let status = Status::default();
        let options = self.resources.options().observer(|progress| {
            status.set(progress);
            ControlFlow::Continue(())
        });
        let answer = status.show_during(|| system.factor_with(kind, &options))?;
        if !self.json {
            return self.output.write(|sink| writeln!(sink, "{answer}"));
        }
        let object = json!({
            "format": 1,
            "variables": system.variables(),
            "characteristic": system.characteristic().to_string(),
            "kind": name,
            "parameter": answer.parameter(),
            "unit": answer.unit().to_string(),
            "factors": Vec::from_iter(answer.factors().iter().map(described)),
        });
        self.output.write(|sink| writeln!(sink, "{object}"))
    }
}

fn described(factor: &Factor) -> Value {
    json!({
        "polynomial": factor.polynomial().to_string(),
        "minimal_polynomial": factor.minimal_polynomial().to_string(),
        "degree": factor.degree(),
        "conjugates": factor.conjugates(),
        "multiplicity": factor.multiplicity(),
    })
}
