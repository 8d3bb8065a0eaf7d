//! `slp member`, `slp certify` and `slp groebner`.

use clap::ValueEnum;
use serde::Serialize;
use straightline::ideals::{self, Answer, Certificate, Ideal};
use straightline::json::Fields;
use straightline::solving::Method;
use straightline::{Polynomial, SolveError, System};

use crate::common::Common;
use crate::failure::Failure;
use crate::method::Choice;
use crate::texts::Texts;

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
  echo 'x = t^2, y = t^3' | slp groebner - --eliminate t
  slp groebner system.ms -o basis.ms")]
pub struct Groebner {
    /// The monomial order; the first variable is the largest
    #[arg(long, value_enum, default_value = "grevlex")]
    order: Order,
    /// Give the grevlex basis of what is left without these variables
    #[arg(long, value_name = "S,T", value_delimiter = ',', conflicts_with = "order")]
    eliminate: Vec<String>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Grevlex,
    Lex,
}

#[derive(Serialize)]
struct BasisFields<'a> {
    basis: Texts<'a>,
    order: &'a str,
    proved: bool,
}

impl Member {
    pub fn run(self) -> Result<(), Failure> {
        let (common, system) = (&self.common, self.common.system()?);
        let g = system.polynomial(&self.poly).map_err(|e| Failure::from(e).about("--poly"))?;
        if !self.radical {
            let answer = ask(common, &system, self.choice.method(), |ideal| ideal.member(&g))?;
            let verdicts = [
                "The polynomial is not in the ideal.",
                "The polynomial is in the ideal: it is the sum of each equation times its cofactor.",
            ];
            if common.json {
                return common.write_json(&system, answer.about(&self.poly).fields());
            }
            return write_certificate(common, verdicts, &answer);
        }
        let answer = ask(common, &system, self.choice.method(), |ideal| ideal.radical_member(&g))?;
        if common.json {
            return common.write_json(&system, answer.about(&self.poly).fields());
        }
        let verdict = if *answer.value() { "vanishes" } else { "does not vanish" };
        let summary = format!("The polynomial {verdict} at every solution.");
        common.write_report(remark(&summary, answer.is_proved()))
    }
}

impl Certify {
    pub fn run(self) -> Result<(), Failure> {
        let system = self.common.system()?;
        let answer = ask(&self.common, &system, self.choice.method(), |ideal| ideal.certify())?;
        let verdicts = [
            "There is a solution over the algebraic closure, so no certificate exists.",
            "There is no solution: 1 is the sum of each equation times its cofactor.",
        ];
        if self.common.json {
            return self.common.write_json(&system, answer.fields());
        }
        write_certificate(&self.common, verdicts, &answer)
    }
}

impl Groebner {
    pub fn run(self) -> Result<(), Failure> {
        let (common, system) = (&self.common, self.common.system()?);
        let (name, order) = match self.order {
            Order::Grevlex => ("grevlex", ideals::Order::Grevlex),
            Order::Lex => ("lex", ideals::Order::Lex),
        };
        let (system, gone) = match self.eliminate[..] {
            [] => (system, 0),
            _ => system
                .for_eliminating(&self.eliminate)
                .map_err(|e| Failure::from(e).about("--eliminate"))?,
        };
        let kept = &system.variables()[gone..];
        let order = if gone > 0 { ideals::Order::Elimination(gone) } else { order };
        let answer = ask(common, &system, Method::Groebner, |ideal| ideal.groebner_basis(order))?;
        let is_left = |g: &&Polynomial| {
            gone == 0 || g.terms().all(|term| term.1[..gone].iter().all(|&e| e == 0))
        };
        let members = Vec::from_iter(answer.value().iter().filter(is_left));
        let basis = Texts { members: &members, threads: common.threads() };
        if common.json {
            let fields = BasisFields { order: name, basis, proved: answer.is_proved() };
            return common.write_json_in(kept, &system, fields);
        }
        let plural = if members.len() == 1 { "" } else { "s" };
        let summary = format!("The reduced {name} basis has {} polynomial{plural}.", members.len());
        let (names, p) = (kept.join(", "), system.characteristic());
        let summary = remark(&summary, answer.is_proved());
        common.write_report(format_args!("{summary}\n{names}\n{p}\n{basis}"))
    }
}

fn ask<T>(
    common: &Common,
    system: &System,
    method: Method,
    question: impl FnOnce(&Ideal) -> Result<T, SolveError>,
) -> Result<T, Failure> {
    let options = common.options()?.method(method);
    common.ask(options, |options| question(&system.ideal().with_options(options)))
}

fn write_certificate(
    common: &Common,
    [no, yes]: [&str; 2],
    answer: &Answer<Option<Certificate>>,
) -> Result<(), Failure> {
    common.write_report(match answer.value() {
        None => remark(no, answer.is_proved()),
        Some(certificate) => {
            format!("# {yes}\n# The identity was checked at a random point; {ODDS}.\n{certificate}")
        }
    })
}

/// Remarks are comments, so that the answer is itself a file that `slp` reads.
fn remark(summary: &str, is_proved: bool) -> String {
    format!("# {summary}{}", if is_proved { "" } else { PROBABLY })
}
