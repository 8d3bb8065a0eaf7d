//! `slp factor`.

use serde_json::{Value, json};
use straightline::factoring::{Factor, Factoring};

use crate::common::Common;
use crate::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  echo 'x^6 - 1' | slp factor -
  echo 'x^4 - 4*y^4' | slp factor - --absolute
  echo 'x*(x*y - 1)*(x*y - 2)' | slp factor - --connected --json";

/// Factor one polynomial, in any number of variables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Factor over the algebraic closure
    #[arg(long)]
    absolute: bool,
    /// Give one factor for each connected component of the zero set
    #[arg(long, conflicts_with = "absolute")]
    connected: bool,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let (name, kind) = match (self.absolute, self.connected) {
            (true, _) => ("absolute", Factoring::Absolute),
            (_, true) => ("connected", Factoring::Connected),
            _ => ("irreducible", Factoring::Irreducible),
        };
        let options = self.common.options()?;
        let answer = self.common.ask(options, |options| system.factor_with(kind, options))?;
        if !self.common.json {
            return self.common.write_report(answer);
        }
        let fields = json!({
            "kind": name,
            "parameter": answer.parameter(),
            "unit": answer.unit().to_string(),
            "factors": Vec::from_iter(answer.factors().iter().map(described)),
        });
        self.common.write_json(&system, fields)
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
