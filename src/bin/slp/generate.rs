//! `slp generate`.

use std::io::{self, Write};

use crate::common::Common;
use crate::failure::Failure;
use crate::varieties::ask;

/// Write a C or Rust function that finds the real solutions at any values of the parameters
#[derive(clap::Args)]
#[command(mut_arg("json", |json| json.hide(true)), after_help = "\
Examples:
  slp generate examples/systems/p3p.ms --free cxy,cxz,cyz,dxy,dxz,dyz --emit c --name p3p -o p3p.c
  echo 'x^2 + y^2 = r^2, y = m*x' | slp generate - --free r,m --emit rust")]
pub struct Arguments {
    /// The parameters, in the order in which the function takes them
    #[arg(long, value_name = "P,Q", value_delimiter = ',', required = true)]
    free: Vec<String>,
    /// The language
    #[arg(long, value_enum, default_value = "c")]
    emit: Language,
    /// The name of the function
    #[arg(long, default_value = "solver")]
    name: String,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    /// One C99 file that needs only libm
    C,
    /// One function with no dependencies
    Rust,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        if self.common.json {
            return Err(Failure::Input("`generate` writes code, and has no --json".into()));
        }
        let system = self.common.system()?;
        let solver = ask(&self.common, &system, |variety, _| variety.free(&self.free).generate())?;
        self.common.output.write_text(&match self.emit {
            Language::C => solver.c(&self.name)?,
            Language::Rust => solver.rust(&self.name)?,
        })?;
        // The code holds the same report, so a closed standard error loses nothing.
        let _ = writeln!(io::stderr(), "{solver}");
        Ok(())
    }
}
