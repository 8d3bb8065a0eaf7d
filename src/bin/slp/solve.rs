//! `slp solve`.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use num_traits::Zero;
use straightline::solving::{SolveOptions, System};

use crate::common::Common;
use crate::failure::Failure;
use crate::method::Choice;
use crate::ranks::Ranks;

/// Find the dimension, the degrees and every isolated solution of a system
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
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
    eliminant: Option<String>,
    /// Save the state in this folder as the run goes, and resume from what is there
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    common: Common,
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
  slp solve curves.ms --eliminant 'x + 2*y'
  slp solve arm.ms --json --no-real -o arm.json
  slp solve big.ms --checkpoint big.state --memory-limit 16G --json -o big.json";

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let ranks = Ranks::join()?;
        if !ranks.is_first() {
            return match ranks.share(None).map(|bytes| self.assist(&bytes, &ranks)) {
                // The others may not know of this one. Leaving without a word makes MPI end them.
                Some(Err(failure @ Failure::Other(_))) => {
                    let _unfinished = ManuallyDrop::new(ranks);
                    Err(failure)
                }
                // Rank 0 has the same outcome, and reports it.
                _ => Ok(()),
            };
        }
        let bytes =
            self.common.output.check(&self.common.input).and_then(|()| self.common.input.bytes());
        ranks.share(bytes.as_ref().ok().cloned());
        let system = self.system(&bytes?)?;
        if self.complex && !system.characteristic().is_zero() {
            let _ = writeln!(io::stderr(), "note: --complex has no effect modulo a prime");
        }
        let options = ranks.enlist(self.options(&system)?);
        let solutions = self.common.ask(options, |options| system.solve_with(options))?;
        if !self.common.json && solutions.dimension().is_some_and(|dimension| dimension > 0) {
            let _ =
                writeln!(io::stderr(), "note: `slp components` gives the components' equations");
        }
        self.common.output.write(|sink| match self.common.json {
            true => solutions.write_json(sink),
            false => writeln!(sink, "{solutions}"),
        })
    }

    /// The part of a rank other than the first.
    fn assist(&self, bytes: &[u8], ranks: &Ranks) -> Result<(), Failure> {
        let system = self.system(bytes)?;
        let options = self.options(&system)?.real(false).rational(false).complex(false);
        system.solve_with(&ranks.enlist(options))?;
        Ok(())
    }

    fn system(&self, bytes: &[u8]) -> Result<System, Failure> {
        let system = self.common.input.parse_bytes(bytes, |bytes| System::parse(bytes))?;
        Ok(if self.toric { system.toric() } else { system })
    }

    fn options<'a>(&self, system: &System) -> Result<SolveOptions<'a>, Failure> {
        let mut options = (self.common.options())
            .real(!self.no_real)
            .rational(!self.no_real)
            .complex(self.complex)
            .method(self.choice.method());
        if let Some(bits) = self.precision {
            options = options.precision(bits.try_into().unwrap_or(u32::MAX));
        }
        if let Some(folder) = &self.checkpoint {
            options = options.checkpoint(folder);
        }
        if let Some(text) = &self.eliminant {
            let form = system.linear_form(text);
            options = options
                .eliminant(form.map_err(|error| Failure::from(error).in_flag("--eliminant"))?);
        }
        Ok(options)
    }
}
