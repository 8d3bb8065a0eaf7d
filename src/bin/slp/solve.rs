//! `slp solve`.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use num_traits::Zero;
use straightline::solving::{SolveOptions, System};

use crate::common::Common;
use crate::exit::Cleanup;
use crate::failure::Failure;
use crate::hints::hints;
use crate::method::Choice;
use crate::ranks::Ranks;

/// How long a rank that has failed leaves it to rank 0 to report the same failure.
const GRACE: Duration = Duration::from_secs(3);

/// Find the dimension, the degrees and every isolated solution of a system
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Skip the real and the rational solutions: only count and parametrize
    #[arg(long)]
    no_real: bool,
    /// List only the solutions with coordinates in the system's own field, and skip all else
    #[arg(long, conflicts_with_all = ["no_real", "complex", "precision", "eliminant"])]
    only_rational: bool,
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
  slp solve hash.ms --only-rational
  slp solve arm.ms --json --no-real -o arm.json
  slp solve big.ms --checkpoint big.state --memory-limit 16G --json -o big.json";

impl Arguments {
    pub fn run(mut self) -> Result<(), Failure> {
        self.common.shows_dimension = true;
        let ranks = Ranks::join()?;
        if ranks.rank() == 0 {
            self.lead(&ranks)?;
        } else if let Err(failure) = self.assist(&ranks) {
            thread::sleep(GRACE);
            return Err(failure.about(&format!("rank {}", ranks.rank())));
        }
        ranks.finish();
        Ok(())
    }

    fn lead(&self, ranks: &Ranks) -> Result<(), Failure> {
        self.common.output.check(&self.common.input)?;
        let system = self.system(ranks.share(self.common.input.bytes()?))?;
        if self.complex && !system.characteristic().is_zero() {
            let _ = writeln!(io::stderr(), "note: --complex has no effect modulo a prime");
        }
        let options = ranks.enlist(self.answer_options(&system)?);
        let cleanup = self.checkpoint_cleanup(ranks);
        if self.only_rational {
            let points = self.common.ask(options, |options| system.solve_rational_with(options))?;
            drop(cleanup);
            return match self.common.json {
                true => self.common.output.write(|sink| points.write_json(sink)),
                false => self.common.write_report(points),
            };
        }
        let solutions = self.common.ask(options, |options| system.solve_with(options))?;
        drop(cleanup);
        if self.common.json {
            return self.common.output.write(|sink| solutions.write_json(sink));
        }
        for hint in hints(&system, &solutions) {
            let _ = writeln!(io::stderr(), "note: {hint}");
        }
        self.common.write_report(solutions)
    }

    /// The part of a rank other than the first.
    fn assist(&self, ranks: &Ranks) -> Result<(), Failure> {
        let system = self.system(ranks.share(Vec::new()))?;
        let options = self.joint_options()?.real(false).rational(false);
        let _cleanup = self.checkpoint_cleanup(ranks);
        let options = ranks.enlist(options);
        match self.only_rational {
            true => drop(system.solve_rational_with(&options)?),
            false => drop(system.solve_with(&options)?),
        }
        Ok(())
    }

    fn system(&self, bytes: Vec<u8>) -> Result<System, Failure> {
        let system = self.common.input.parse_bytes(&bytes, |bytes| System::parse(bytes))?;
        Ok(if self.toric { system.toric() } else { system })
    }

    /// For the draft of this rank's checkpoint, unless the folder is in use by another run.
    fn checkpoint_cleanup(&self, ranks: &Ranks) -> Option<Cleanup> {
        let stem = self.checkpoint.as_ref()?.join(format!("rank-{}", ranks.rank()));
        let lock = File::open(stem.with_extension("lock"));
        let is_taken = lock.is_ok_and(|lock| lock.try_lock_shared().is_err());
        (!is_taken).then(|| Cleanup::of(&stem.with_extension("draft")))
    }

    /// What every rank needs.
    fn joint_options<'a>(&self) -> Result<SolveOptions<'a>, Failure> {
        let mut options = self.common.options()?.method(self.choice.method());
        if let Some(folder) = &self.checkpoint {
            options = options.checkpoint(folder);
        }
        Ok(options)
    }

    fn answer_options<'a>(&self, system: &System) -> Result<SolveOptions<'a>, Failure> {
        let mut options =
            self.joint_options()?.real(!self.no_real).rational(!self.no_real).complex(self.complex);
        if let Some(bits) = self.precision {
            options = options.precision(bits.try_into().unwrap_or(u32::MAX));
        }
        if let Some(text) = &self.eliminant {
            let form = system.linear_form(text);
            options =
                options.eliminant(form.map_err(|error| Failure::from(error).about("--eliminant"))?);
        }
        Ok(options)
    }
}
