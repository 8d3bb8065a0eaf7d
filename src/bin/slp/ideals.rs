//! `slp member`, `slp certify` and `slp groebner`.

use std::ops::ControlFlow;

use clap::ValueEnum;
use serde_json::{Value, json};
use straightline::ideals::{self, Answer, Certificate, Ideal};
use straightline::{SolveError, System};

use crate::engine::{Choice, Resources};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::Output;
use crate::progress::Status;

pub const ODDS: &str = "a false one would pass with probability below 2^-100";
const PROBABLY: &str = "\n# This rests on random choices, so it is only probably right.";

/// Decide whether a polynomial is in the ideal of the equations, and give its cofactors
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo 'y = x^2, z = x^3' | slp member - --poly 'y^3 - z^2'
  echo 'x^2, y^3' | slp member - --poly 'x + y' --radical")]
pub struct Member {
    /// The polynomial
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    poly: String,
    /// Ask only whether it vanishes at every solution
    #[arg(long)]
    radical: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    common: Common,
}

/// Prove that the equations have no solution, by cofactors that combine them to 1
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo 'x*y = 1, x^2 = 0' | slp certify -
  slp certify graph.ms -o proof.slp && slp verify graph.ms proof.slp")]
pub struct Certify {
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    common: Common,
}

/// Give the reduced monic Gröbner basis of the equations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo 'x^2 + y^2 = 4, x*y = 1' | slp groebner - --order lex
  slp groebner system.ms -o basis.ms")]
pub struct Groebner {
    /// The monomial order; the first variable is the largest
    #[arg(long, value_enum, default_value = "grevlex")]
    order: Order,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Grevlex,
    Lex,
}

#[derive(clap::Args)]
struct Common {
    #[command(flatten)]
    input: Input,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    output: Output,
}

impl Member {
    pub fn run(self) -> Result<(), Failure> {
        let (common, system) = (&self.common, self.common.system()?);
        let g = system.polynomial(&self.poly).map_err(|e| Failure::from(e).in_flag("--poly"))?;
        let fields = json!({"poly": self.poly, "radical": self.radical});
        if !self.radical {
            let answer = common.ask(&system, Some(self.choice), |ideal| ideal.member(&g))?;
            let verdicts = [
                "The polynomial is not in the ideal.",
                "The polynomial is in the ideal: it is the sum of each equation times its cofactor.",
            ];
            return common.certificate(&system, fields, "member", verdicts, &answer);
        }
        let answer = common.ask(&system, Some(self.choice), |ideal| ideal.radical_member(&g))?;
        let verdict = if *answer.value() { "vanishes" } else { "does not vanish" };
        let (text, is_proved) =
            (format!("The polynomial {verdict} at every solution."), answer.is_proved());
        match common.json {
            true => common.object(&system, [fields, json!({"member": answer.value()})], is_proved),
            false => common.text(&text, is_proved, ""),
        }
    }
}

impl Certify {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let answer = self.common.ask(&system, Some(self.choice), |ideal| ideal.certify())?;
        let verdicts = [
            "There is a solution over the algebraic closure, so no certificate exists.",
            "There is no solution: 1 is the sum of each equation times its cofactor.",
        ];
        self.common.certificate(&system, json!({}), "trivial", verdicts, &answer)
    }
}

impl Groebner {
    pub fn run(self) -> Result<(), Failure> {
        let (common, system) = (&self.common, self.common.system()?);
        let (name, order) = match self.order {
            Order::Grevlex => ("grevlex", ideals::Order::Grevlex),
            Order::Lex => ("lex", ideals::Order::Lex),
        };
        let answer = common.ask(&system, None, |ideal| ideal.groebner_basis(order))?;
        let basis = Vec::from_iter(answer.value().iter().map(ToString::to_string));
        if common.json {
            return common.object(
                &system,
                [json!({"order": name, "basis": basis})],
                answer.is_proved(),
            );
        }
        let plural = if basis.len() == 1 { "" } else { "s" };
        let summary = format!("The reduced {name} basis has {} polynomial{plural}.", basis.len());
        let (names, p) = (system.variables().join(", "), system.characteristic());
        common.text(&summary, answer.is_proved(), &format!("\n{names}\n{p}\n{}", basis.join(",\n")))
    }
}

impl Common {
    fn system(&self) -> Result<System, Failure> {
        self.output.check(&self.input)?;
        self.input.parse(|bytes| System::parse(bytes))
    }

    fn ask<T>(
        &self,
        system: &System,
        choice: Option<Choice>,
        question: impl FnOnce(&Ideal) -> Result<T, SolveError>,
    ) -> Result<T, Failure> {
        let status = Status::default();
        let method = choice.map(Choice::method).unwrap_or_default();
        let options = self.resources.options().method(method).observer(|progress| {
            status.set(progress);
            ControlFlow::Continue(())
        });
        Ok(status.show_during(|| question(&system.ideal().with_options(&options)))?)
    }

    fn certificate(
        &self,
        system: &System,
        mut fields: Value,
        key: &str,
        [no, yes]: [&str; 2],
        answer: &Answer<Option<Certificate>>,
    ) -> Result<(), Failure> {
        fields[key] = answer.value().is_some().into();
        match (answer.value(), self.json) {
            (None, true) => self.object(system, [fields], answer.is_proved()),
            (None, false) => self.text(no, answer.is_proved(), ""),
            (Some(certificate), true) => {
                self.object(system, [fields, described(certificate)?], answer.is_proved())
            }
            (Some(certificate), false) => {
                let check = format!("\n# The identity was checked at a random point; {ODDS}.");
                self.text(yes, true, &format!("{check}\n{certificate}"))
            }
        }
    }

    /// Remarks are comments, so that the answer is itself a file that `slp` reads.
    fn text(&self, summary: &str, is_proved: bool, rest: &str) -> Result<(), Failure> {
        let caveat = if is_proved { "" } else { PROBABLY };
        self.output.write(|sink| writeln!(sink, "# {summary}{caveat}{rest}"))
    }

    fn object(
        &self,
        system: &System,
        parts: impl IntoIterator<Item = Value>,
        is_proved: bool,
    ) -> Result<(), Failure> {
        let mut object = json!({
            "format": 1,
            "variables": system.variables(),
            "characteristic": system.characteristic().to_string(),
            "proved": is_proved,
        });
        for part in parts {
            if let (Value::Object(object), Value::Object(part)) = (&mut object, part) {
                object.extend(part);
            }
        }
        self.output.write(|sink| writeln!(sink, "{object}"))
    }
}

fn described(certificate: &Certificate) -> Result<Value, Failure> {
    let file = certificate.circuit_file().map_err(|error| Failure::Other(error.to_string()))?;
    let cost = certificate.cofactors().cost();
    Ok(json!({
        "cofactors": file,
        "size": cost.size,
        "nonscalar_size": cost.nonscalar_size,
        "degree_bound": cost.degree_bound,
        "geometric_degree": certificate.geometric_degree(),
        "promised_degree": certificate.promised_degree(),
    }))
}
