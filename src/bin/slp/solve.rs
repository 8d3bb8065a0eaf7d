//! `slp solve`.

use std::io::{self, Write};
use std::ops::ControlFlow;

use num_traits::Zero;
use straightline::solving::{SolveOptions, System};

use crate::engine::{Choice, Resources};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::Output;
use crate::progress::Status;

/// Find the dimension, the degrees and every isolated solution of a system
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Print the exact answer as JSON
    #[arg(long)]
    json: bool,
    /// Skip the real and the rational solutions: only count and parametrize
    #[arg(long)]
    no_real: bool,
    /// Enclose all complex solutions too
    #[arg(long)]
    complex: bool,
    /// Make no side of a box longer than 2^-BITS max(1, |x|) [default: 64]
    #[arg(long, value_name = "BITS")]
    precision: Option<u64>,
    /// Keep only the solutions with no zero coordinate
    #[arg(long)]
    toric: bool,
    /// Give the polynomial whose zeros are this linear form's values at the isolated solutions
    #[arg(long, value_name = "FORM", allow_hyphen_values = true)]
    eliminate: Option<String>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    output: Output,
}

const EXAMPLES: &str = "\
A file holds one equation a line, or is in msolve's or PHCpack's format:

  x, y                 # the variables
  0                    # the characteristic: 0 or a prime
  r := x^2 + y^2,      # a definition
  r = 4,               # equations; `= 0` may be left out
  x*y - 1,
  x != y               # an inequation

Examples:
  echo 'x^2 + y^2 = 4, x*y = 1' | slp solve -
  slp solve arm.ms --complex --precision 200
  slp solve arm.ms --eliminate 'x + 2*y'
  slp solve arm.ms --json --no-real -o arm.json";

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        self.output.check(&self.input)?;
        let mut system = self.input.parse(|bytes| System::parse(bytes))?;
        if self.toric {
            system = system.toric();
        }
        if self.complex && !system.characteristic().is_zero() {
            let _ = writeln!(io::stderr(), "note: --complex has no effect modulo a prime");
        }
        let status = Status::default();
        let options = self.options(&system)?.observer(|progress| {
            status.set(progress);
            ControlFlow::Continue(())
        });
        let solutions = status.show_during(|| system.solve_with(&options))?;
        self.output.write(|sink| match self.json {
            true => solutions.write_json(sink),
            false => writeln!(sink, "{solutions}"),
        })
    }

    fn options<'a>(&self, system: &System) -> Result<SolveOptions<'a>, Failure> {
        let mut options = (self.resources.options())
            .real(!self.no_real)
            .rational(!self.no_real)
            .complex(self.complex)
            .method(self.choice.method());
        if let Some(bits) = self.precision {
            options = options.precision(bits.try_into().unwrap_or(u32::MAX));
        }
        if let Some(text) = &self.eliminate {
            let form = system.linear_form(text);
            options = options
                .eliminate(form.map_err(|error| Failure::from(error).in_flag("--eliminate"))?);
        }
        Ok(options)
    }
}
