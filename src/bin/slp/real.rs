//! `slp real-points` and `slp plot`.

use std::io::{self, Write};
use std::ops::ControlFlow;

use serde_json::json;
use straightline::real::Window;
use straightline::{SolveError, SolveOptions, System};

use crate::engine::{Choice, Resources};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::Output;
use crate::progress::Status;

/// Find a point on each connected component of the real solution set
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '(x^2 + y^2 - 1)*(x^2 + y^2 - 4)' | slp real-points -
  echo 'x^2 + y^2 + z^2 = 1, x*y*z != 0' | slp real-points - --precision 200
  slp real-points surface.ms --json -o points.json")]
pub struct RealPoints {
    /// Print the exact answer as JSON
    #[arg(long)]
    json: bool,
    /// Make no side of a box longer than 2^-BITS max(1, |x|) [default: 64]
    #[arg(long, value_name = "BITS")]
    precision: Option<u64>,
    #[command(flatten)]
    common: Common,
}

/// Draw real plane curves, and the isolated solutions in the real and complex planes, as SVG
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo 'y^2 = x^3 - x' | slp plot - -o curve.svg
  echo 'x^2 + y^2 = 4, x*y = 1' | slp plot - --window -3,3,-3,3 -o system.svg
  echo 'z^12 = z + 1' | slp plot - -o zeros.svg")]
pub struct Plot {
    /// The part of the real plane to show [default: one that meets every component]
    #[arg(long, value_name = "XMIN,XMAX,YMIN,YMAX", allow_hyphen_values = true, value_parser = ends)]
    window: Option<[f64; 4]>,
    /// Print the picture, its window and its notes as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    output: Output,
}

impl RealPoints {
    pub fn run(self) -> Result<(), Failure> {
        let points = self.common.ask(|system, mut options| {
            if let Some(bits) = self.precision {
                options = options.precision(bits.try_into().unwrap_or(u32::MAX));
            }
            system.real_points_with(&options)
        })?;
        self.common.output.write(|sink| match self.json {
            true => points.write_json(sink),
            false => writeln!(sink, "{points}"),
        })
    }
}

impl Plot {
    pub fn run(self) -> Result<(), Failure> {
        let window = self.window.map(|[a, b, c, d]| Window::new(a..=b, c..=d)).transpose();
        let window = window.map_err(|error| Failure::from(error).in_flag("--window"))?;
        let (variables, plot) = self.common.ask(|system, options| {
            Ok((system.variables().to_vec(), system.plot_with(window, &options)?))
        })?;
        if !self.json {
            for note in plot.notes() {
                let _ = writeln!(io::stderr(), "note: {note}");
            }
            return self.common.output.write(|sink| sink.write_all(plot.svg().as_bytes()));
        }
        let sides = plot.window().map(|window| [window.x().into_inner(), window.y().into_inner()]);
        let object = json!({
            "format": 1,
            "variables": variables,
            "window": sides,
            "notes": plot.notes(),
            "svg": plot.svg(),
        });
        self.common.output.write(|sink| writeln!(sink, "{object}"))
    }
}

impl Common {
    fn ask<T>(
        &self,
        question: impl FnOnce(&System, SolveOptions<'_>) -> Result<T, SolveError>,
    ) -> Result<T, Failure> {
        self.output.check(&self.input)?;
        let (system, status) = (self.input.parse(|bytes| System::parse(bytes))?, Status::default());
        let options = self.resources.options().method(self.choice.method()).observer(|progress| {
            status.set(progress);
            ControlFlow::Continue(())
        });
        Ok(status.show_during(|| question(&system, options))?)
    }
}

fn ends(text: &str) -> Result<[f64; 4], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|end| end.trim().parse().ok()).collect();
    numbers.and_then(|ends| ends.try_into().ok()).ok_or("expected four decimals, as in -2,2,0,1.5")
}
