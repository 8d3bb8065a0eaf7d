//! `slp real-points` and `slp plot`.

use std::io::{self, Write};

use straightline::json::Fields;
use straightline::real::Window;

use crate::common::Common;
use crate::failure::Failure;
use crate::method::Choice;

/// Find a point on each connected component of the real solution set
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '(x^2 + y^2 - 1)*(x^2 + y^2 - 4)' | slp real-points -
  echo 'x^2 + y^2 + z^2 = 1, x*y*z != 0' | slp real-points - --precision 200
  slp real-points surface.ms --json -o points.json")]
pub struct RealPoints {
    /// Make no side of a box longer than 2^-BITS max(1, |x|) [default: 64]
    #[arg(long, value_name = "BITS")]
    precision: Option<u64>,
    #[command(flatten)]
    choice: Choice,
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
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    common: Common,
}

impl RealPoints {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let mut options = self.common.options()?.method(self.choice.method());
        if let Some(bits) = self.precision {
            options = options.precision(bits.try_into().unwrap_or(u32::MAX));
        }
        let points = self.common.ask(options, |options| system.real_points_with(options))?;
        if self.common.json {
            return self.common.output.write(|sink| points.write_json(sink));
        }
        self.common.write_report(points)
    }
}

impl Plot {
    pub fn run(self) -> Result<(), Failure> {
        let window = self.window.map(|[a, b, c, d]| Window::new(a..=b, c..=d)).transpose();
        let window = window.map_err(|error| Failure::from(error).about("--window"))?;
        let system = self.common.system()?;
        let options = self.common.options()?.method(self.choice.method());
        let plot = self.common.ask(options, |options| system.plot_with(window, options))?;
        if !self.common.json {
            for note in plot.notes() {
                let _ = writeln!(io::stderr(), "note: {note}");
            }
            return self.common.output.write_text(plot.svg());
        }
        self.common.write_json(&system, plot.fields())
    }
}

fn ends(text: &str) -> Result<[f64; 4], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|end| end.trim().parse().ok()).collect();
    numbers.and_then(|ends| ends.try_into().ok()).ok_or("expected four decimals, as in -2,2,0,1.5")
}
