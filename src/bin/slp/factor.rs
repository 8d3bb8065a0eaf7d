//! `slp factor`.

use straightline::factoring::Factoring;
use straightline::json::Fields;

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
        let kind = match (self.absolute, self.connected) {
            (true, _) => Factoring::Absolute,
            (_, true) => Factoring::Connected,
            _ => Factoring::Irreducible,
        };
        let options = self.common.options()?;
        let answer = self.common.ask(options, |options| system.factor_with(kind, options))?;
        if !self.common.json {
            return self.common.write_report(answer);
        }
        self.common.write_json(&system, answer.fields())
    }
}
