//! `slp parametric`.

use std::fmt::{self, Write};

use clap::ValueEnum;
use num_traits::ToPrimitive;
use serde_json::{Value, json};
use straightline::json::Fields;
use straightline::solving::{Engine, SolveErrorKind, write_columns};
use straightline::varieties::{GeneratedSolver, ParametricSolutions, Variety};
use straightline::{BigRational, Solutions, SolveError, SolveOptions};

use crate::common::{Common, numbers};
use crate::credit::Credited;
use crate::failure::Failure;
use crate::inspect::Format;
use crate::varieties::{Shape, ask};

/// Solve a system once for all values of its parameters, as a circuit
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    shape: Shape,
    /// Take the free variables from a Noether position, where the answer has no denominators
    #[arg(long, conflicts_with = "free")]
    noether: bool,
    /// Give the solutions at these values of the free variables; may be repeated
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, conflicts_with = "emit")]
    at: Vec<String>,
    /// Give only the real ones, in double precision and uncertified
    #[arg(long, requires = "at")]
    float: bool,
    /// Which circuit to print
    #[arg(long, value_enum, default_value = "solutions", requires = "emit")]
    part: Part,
    #[command(flatten)]
    common: Common,
}

const EXAMPLES: &str = "\
Examples, with examples/systems/robot-arm-anywhere.ms as arm.ms:
  echo 'x^2 + y^2 = r^2, y = m*x' | slp parametric - --free r,m
  slp parametric arm.ms --free x,y,z --at 1.2,0.5,1.1 --at 1,0,1/2
  slp parametric arm.ms --free x,y,z --emit c --name arm -o arm.c
  slp parametric arm.ms --free x,y,z --emit c --name arm_conditions --part conditions
  slp parametric surface.ms --noether --construction newton --emit circuit";

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The coefficients of q, then each variable's numerator and its denominator
    Solutions,
    /// Values that must all be nonzero for the solutions to be valid
    Conditions,
    /// The discriminant of q
    Discriminant,
}

enum Instance {
    /// With whether the circuit is valid there.
    Exact(Box<Solutions>, bool),
    Float(Vec<Vec<f64>>),
    /// From a generated solver, where the circuit is valid but too inaccurate.
    Generated(Vec<Vec<f64>>),
    Declined,
}

/// Points under the names of their coordinates.
struct Table<'a>(&'a [String], &'a [Vec<f64>]);

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(names, points) = self;
        if points.is_empty() {
            return Ok(());
        }
        let rows = points.iter().map(|point| point.iter().map(|x| format!("{x:?}")).collect());
        write_columns(f, [names.to_vec()].into_iter().chain(rows).collect())
    }
}

/// A generated solver, which is made when it is first needed.
struct Fallback<'a> {
    variety: Variety<'a>,
    solver: Option<Result<GeneratedSolver, SolveError>>,
}

impl Fallback<'_> {
    fn instance(&mut self, point: &[f64]) -> Result<Instance, SolveError> {
        match self.solver.get_or_insert_with(|| self.variety.generate()) {
            Ok(solver) => Ok(Instance::Generated(solver.real_at(point)?)),
            Err(error) if error.kind() == SolveErrorKind::Cancelled => Err(error.clone()),
            Err(_) => Ok(Instance::Declined),
        }
    }
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let points: Result<Vec<_>, _> = self.at.iter().map(|text| numbers(&system, text)).collect();
        let points = points.map_err(|failure| failure.about("--at"))?;
        let (changes, found, instances) = ask(&self.common, &system, |variety, options| {
            let variety = self.shape.apply(variety);
            let position = if self.noether { variety.noether_position()? } else { None };
            let variety = position.as_ref().map_or(&variety, |p| p.variety());
            let found = variety.solve_parametric()?;
            let mut fallback =
                Fallback { variety: variety.clone().free(found.free()), solver: None };
            let instances: Result<Vec<_>, _> = points
                .iter()
                .map(|point| self.instance(&found, &mut fallback, point, options))
                .collect();
            Ok((position.map_or(Vec::new(), |p| p.changes().to_vec()), found, instances?))
        })?;
        let changes = changes.iter().map(|(name, form)| (name.clone(), form.to_string()));
        if self.common.json {
            let mut fields = found.fields();
            fields["instances"] = points.iter().zip(&instances).map(described).collect();
            fields["changes"] = Value::from_iter(changes);
            return self.common.write_json(&system, fields);
        }
        let mark = match self.shape.emit {
            Some(Format::Circuit) => "#",
            Some(_) => "//",
            None => "With",
        };
        let mut text =
            String::from_iter(changes.map(|(name, form)| format!("{mark} {name} = {form}\n")));
        text += &match self.shape.emit {
            Some(form) => {
                let lines = legend(&found, self.part).map(|line| format!("{mark} {line}\n"));
                lines.concat() + &export(&found, self.part, form, &self.shape.name)?
            }
            None if points.is_empty() => format!("{}\n", Credited(&found, &self.common.engines)),
            None => {
                let sections =
                    points.iter().zip(&instances).map(|(at, one)| section(&found, at, one));
                Vec::from_iter(sections).join("\n")
            }
        };
        self.common.output.write_text(&text)
    }

    fn instance(
        &self,
        found: &ParametricSolutions,
        fallback: &mut Fallback<'_>,
        point: &[BigRational],
        options: &SolveOptions,
    ) -> Result<Instance, SolveError> {
        if self.float {
            let rounded = Vec::from_iter(point.iter().map(|c| c.to_f64().unwrap_or(f64::NAN)));
            return match (found.real_at(&rounded)?, found.is_valid_at(point)?) {
                (Some(real), true) => Ok(Instance::Float(real)),
                (None, true) if rounded.iter().all(|x| x.is_finite()) => {
                    fallback.instance(&rounded)
                }
                _ => Ok(Instance::Declined),
            };
        }
        Ok(Instance::Exact(found.solve_at_with(point, options)?.into(), found.is_valid_at(point)?))
    }
}

fn described((point, instance): (&Vec<BigRational>, &Instance)) -> Value {
    let at = Vec::from_iter(point.iter().map(BigRational::to_string));
    match instance {
        Instance::Float(real) => json!({"at": at, "valid": true, "real": real}),
        Instance::Generated(real) => {
            json!({"at": at, "valid": false, "real": null, "generated": real})
        }
        Instance::Declined => json!({"at": at, "valid": false, "real": null}),
        Instance::Exact(answer, is_valid) => json!({"at": at, "valid": is_valid, "answer": answer}),
    }
}

/// What an exported circuit takes and gives.
fn legend(found: &ParametricSolutions, part: Part) -> [String; 3] {
    let (degree, names) = (found.degree(), found.dependent().join(", "));
    let [outputs, meaning] = match part {
        Part::Solutions => [
            format!(
                "rows of {}: q, then w and b for each of {names}; constant terms first",
                degree + 1
            ),
            format!(
                "Each variable is w(T) / (b q'(T)) at the {degree} zeros of q, where T = {}",
                found.form()
            ),
        ],
        Part::Conditions => {
            ["the conditions".into(), "The solutions are valid where none is zero".into()]
        }
        Part::Discriminant => {
            ["the discriminant of q".into(), "It is zero where two values of T meet".into()]
        }
    };
    [format!("Inputs: {}.", found.free().join(", ")), format!("Outputs: {outputs}."), meaning + "."]
}

fn export(
    found: &ParametricSolutions,
    part: Part,
    form: Format,
    name: &str,
) -> Result<String, Failure> {
    let p = found.characteristic();
    match part {
        Part::Solutions => form.export(&found.circuit(), p, name),
        Part::Conditions => form.export(&found.conditions()?, p, name),
        Part::Discriminant => form.export(&found.discriminant()?, p, name),
    }
}

fn section(found: &ParametricSolutions, point: &[BigRational], instance: &Instance) -> String {
    let pairs = found.free().iter().zip(point).map(|(name, value)| format!("{name} = {value}"));
    let mut text = format!("At {}", Vec::from_iter(pairs).join(", "));
    let _ = match instance {
        Instance::Exact(solutions, true) => {
            writeln!(text, ":\n{}", Credited(solutions, solutions.engine()))
        }
        Instance::Exact(solutions, false) => {
            let report = Credited(solutions, solutions.engine());
            writeln!(text, " the circuit is not valid. Solved afresh:\n{report}")
        }
        Instance::Declined => {
            writeln!(
                text,
                " the circuit is not valid, or too nearly so. Try `--form generic`, or leave out --float."
            )
        }
        Instance::Float(real) => {
            let table = Table(found.dependent(), real);
            let report = format!(": {} real of {}{table}", real.len(), found.degree());
            writeln!(text, "{}", Credited(report, Engine::Circuit))
        }
        Instance::Generated(real) => {
            let (count, table) = (real.len(), Table(found.dependent(), real));
            writeln!(
                text,
                ": {count} real of {}, by a generated solver, which may miss some{table}",
                found.degree()
            )
        }
    };
    text
}
