//! `slp noether`, `slp resolvent` and `slp implicitize`.

use std::fmt::Write;

use serde_json::{Value, json};
use straightline::json::Fields;
use straightline::varieties::{self, FormChoice, Variety};
use straightline::{SolveError, SolveOptions, System};

use crate::common::Common;
use crate::failure::Failure;
use crate::inspect::Format;

/// Find the dimension, independent variables, and a Noether position with its integral relations
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo 'x*y = 1' | slp noether -")]
pub struct Noether {
    /// Skip the integral dependence relations, which can be very long
    #[arg(long)]
    no_relations: bool,
    #[command(flatten)]
    common: Common,
}

/// Give a hypersurface that is birational to an irreducible variety, and the maps both ways
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 'y = x^2, z = x*y' | slp resolvent - --free z
  slp resolvent curve.ms --form deterministic --json
  slp resolvent surface.ms --construction newton -o surface.slp
  slp resolvent curve.ms --emit c --name curve")]
pub struct Resolvent {
    #[command(flatten)]
    shape: Shape,
    #[command(flatten)]
    common: Common,
}

/// Eliminate the parameters of a curve or surface, and give the resolvent of its image
#[derive(clap::Args)]
#[command(after_help = "Example:
  echo 'x = (1 - t^2)/(1 + t^2), y = 2*t/(1 + t^2)' | slp implicitize - --eliminate t")]
pub struct Implicitize {
    /// The variables to eliminate
    #[arg(long, value_name = "S,T", value_delimiter = ',', required = true)]
    eliminate: Vec<String>,
    #[command(flatten)]
    shape: Shape,
    #[command(flatten)]
    common: Common,
}

/// The flags that say how a variety is described.
#[derive(clap::Args)]
pub struct Shape {
    /// The free variables [default: the first that are independent]
    #[arg(long, value_name = "U,V", value_delimiter = ',')]
    free: Option<Vec<String>>,
    /// How to find the linear form that tells the solutions apart
    #[arg(long, value_enum, value_name = "CHOICE", default_value = "small")]
    form: Separation,
    /// How to make the answer
    #[arg(long, value_enum, default_value = "auto")]
    construction: Construction,
    /// Print the answer's circuit in this format
    #[arg(long, value_name = "FORMAT", conflicts_with = "json")]
    pub emit: Option<Format>,
    /// The name of the Rust or C function
    #[arg(long, default_value = "circuit", requires = "emit")]
    pub name: String,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Separation {
    /// One variable if it will do, else small random coefficients
    Small,
    /// Larger random coefficients, so that round values of the free variables are seldom special
    Generic,
    /// The first in a fixed order, whatever the seed
    Deterministic,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Construction {
    /// Expanded unless there are too many terms, else by Newton compression
    Auto,
    /// As sums of terms
    Expanded,
    /// As a circuit, by Newton compression, whose size does not depend on the number of terms
    Newton,
}

impl Noether {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let found = ask(&self.common, &system, |variety, _| {
            let Some(position) = variety.noether_position()? else { return Ok(None) };
            let independent = variety.independent_variables()?.unwrap_or_default();
            let relations = (!self.no_relations).then(|| position.relations()).transpose()?;
            Ok(Some((
                independent,
                position.free().to_vec(),
                position.changes().to_vec(),
                relations,
                self.common.json.then(|| position.fields()),
            )))
        })?;
        let dimension = found.as_ref().map_or(-1, |found| found.1.len() as i64);
        let (independent, free, changes, relations, fields) =
            found.unwrap_or((vec![], vec![], vec![], (!self.no_relations).then(Vec::new), None));
        if self.common.json {
            let empty = || json!({"dimension": -1, "free": [], "changes": {}});
            let mut fields = fields.unwrap_or_else(empty);
            let texts = relations.map(|all| all.into_iter().map(|(name, g)| (name, g.to_string())));
            fields["independent"] = independent.into();
            fields["relations"] = texts.map(Value::from_iter).into();
            return self.common.write_json(&system, fields);
        }
        let mut text = match dimension {
            -1 => "No solution".to_owned(),
            0 => "Dimension 0".to_owned(),
            _ => format!(
                "Dimension {dimension}; independent: {}\n\nIn Noether position over {}{}",
                independent.join(", "),
                free.join(", "),
                if changes.is_empty() { ", with no change of variables" } else { ", where" }
            ),
        };
        for (name, form) in &changes {
            let _ = write!(text, "\n  {name} = {form}");
        }
        for (index, (name, relation)) in relations.iter().flatten().enumerate() {
            text += if index == 0 { "\n\nIntegral dependence" } else { "" };
            let _ = write!(text, "\n  of {name}: {relation} = 0");
        }
        self.common.write_report(text)
    }
}

impl Resolvent {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let found = ask(&self.common, &system, |variety, _| self.shape.apply(variety).resolvent())?;
        self.shape.write(&self.common, &system, &found)
    }
}

impl Implicitize {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let found = ask(&self.common, &system, |variety, _| {
            self.shape.apply(variety).implicitize(trimmed(&self.eliminate))
        })?;
        self.shape.write(&self.common, &system, &found)
    }
}

/// Allows `a, b`, and an empty list.
fn trimmed(names: &[String]) -> impl Iterator<Item = &str> {
    names.iter().map(|name| name.trim()).filter(|name| !name.is_empty())
}

impl Shape {
    pub fn apply<'a>(&self, variety: Variety<'a>) -> Variety<'a> {
        let form = match self.form {
            Separation::Small => FormChoice::Small,
            Separation::Generic => FormChoice::Generic,
            Separation::Deterministic => FormChoice::Deterministic,
        };
        let construction = match self.construction {
            Construction::Auto => varieties::Construction::Auto,
            Construction::Expanded => varieties::Construction::Expanded,
            Construction::Newton => varieties::Construction::Newton,
        };
        let variety = variety.form_choice(form).construction(construction);
        match &self.free {
            Some(names) => variety.free(trimmed(names)),
            None => variety,
        }
    }

    fn write(
        &self,
        common: &Common,
        system: &System,
        found: &varieties::Resolvent,
    ) -> Result<(), Failure> {
        let export =
            |form: Format| form.export(&found.circuit(), system.characteristic(), &self.name);
        if let Some(form) = self.emit {
            return common.output.write_text(&export(form)?);
        }
        let is_expanded = found.construction() == varieties::Construction::Expanded;
        if !common.json && is_expanded {
            return common.write_report(found);
        }
        if !common.json {
            // The remarks are comments, so that the answer is a circuit file.
            let report = found.to_string();
            let remarks =
                report.lines().map(|line| format!("# {line}").trim_end().to_owned() + "\n");
            let text = String::from_iter(remarks) + export(Format::Circuit)?.trim_end();
            return common.write_report(text);
        }
        common.write_json_in(found.variables(), system, found.fields())
    }
}

/// Asks a question about the system's solution set.
pub fn ask<T>(
    common: &Common,
    system: &System,
    question: impl FnOnce(Variety, &SolveOptions) -> Result<T, SolveError>,
) -> Result<T, Failure> {
    common
        .ask(common.options()?, |options| question(system.variety().with_options(options), options))
}
