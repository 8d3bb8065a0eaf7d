//! `slp components`.

use std::io::{self, Write};

use straightline::json::Fields;
use straightline::{BigRational, System};

use crate::common::{Common, numbers};
use crate::failure::Failure;
use crate::method::Choice;

/// Find the irreducible and the connected components of the solution set, with their equations
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Show long equations in the table too
    #[arg(long)]
    full: bool,
    /// Tell which components hold the point with these coordinates, such as 1,-2/3,0.5
    #[arg(long, value_name = "X,Y,...", allow_hyphen_values = true)]
    point: Option<String>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    common: Common,
}

const EXAMPLES: &str = "\
Components are taken over the algebraic closure. Conjugate ones share a row: their
equations hold a parameter T, and each zero of the polynomial after `where` gives one.

Examples:
  echo 'x*z, y*z' | slp components -
  echo 'x^2*y^2 = 2' | slp components - --json
  slp components linkage.ms --point 1,0,1/2,0";

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let point = self.point.as_deref().map(|text| coordinates(&system, text)).transpose();
        let point = point.map_err(|failure| failure.about("--point"))?;
        let options = self.common.options()?.method(self.choice.method());
        let answer = self.common.ask(options, |options| system.components_with(options))?;
        let holders = point.map(|point| answer.containing(&point)).transpose()?;
        if self.common.json {
            let mut fields = answer.fields();
            if let Some(indices) = holders {
                fields["containing"] = indices.into();
            }
            return self.common.write_json(&system, fields);
        }
        let table = if self.full { format!("{answer:#}") } else { answer.to_string() };
        if table.contains("too long to show") {
            let _ = writeln!(io::stderr(), "note: --full or --json shows the long equations");
        }
        let verdict = holders.map(|indices| format!("\n\n{}", verdict(&indices)));
        self.common.write_report(table + &verdict.unwrap_or_default())
    }
}

fn coordinates(system: &System, text: &str) -> Result<Vec<BigRational>, Failure> {
    let point = numbers(system, text)?;
    if point.len() != system.variables().len() {
        let names = system.variables().join(", ");
        return Err(Failure::Input(format!("give one coordinate for each of {names}")));
    }
    Ok(point)
}

fn verdict(indices: &[usize]) -> String {
    let numbers = Vec::from_iter(indices.iter().map(|index| (index + 1).to_string())).join(", ");
    match indices.len() {
        0 => "The point is no solution.".to_owned(),
        1 => format!("The point lies on component {numbers}."),
        _ => format!("The point lies on components {numbers}."),
    }
}
