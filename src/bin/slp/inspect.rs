//! `slp inspect`: a circuit's costs, or the circuit in another language.

use serde_json::json;
use straightline::emit::{CircuitFile, Emit};
use straightline::json::Header;
use straightline::kind::{Kind, Network, Polynomial, Rational};
use straightline::{BigUint, Circuit, SolveError, Wire};

use crate::failure::Failure;
use crate::input::Input;
use crate::output::Output;

/// Show the costs of a circuit or system file, or export it as Rust, C or Graphviz
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '(x + y)^8 - x*y' | slp inspect -
  slp inspect arm.ms --emit c --name arm -o arm.c
  slp inspect arm.ms --emit graphviz | dot -Tsvg > arm.svg")]
pub struct Inspect {
    #[command(flatten)]
    input: Input,
    /// Print the circuit in this format instead of its costs
    #[arg(long, value_name = "FORMAT")]
    emit: Option<Format>,
    /// The name of the Rust or C function
    #[arg(long, default_value = "circuit", requires = "emit")]
    name: String,
    /// Print the costs as one JSON object
    #[arg(long, conflicts_with = "emit")]
    json: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// A circuit file, one gate a line
    Circuit,
    /// A Rust function, over f64 or modulo the file's characteristic
    Rust,
    /// The same function in C99
    C,
    /// A graph in the DOT language
    Graphviz,
}

impl Format {
    /// The circuit's text. `name` is that of a function.
    pub fn export(
        self,
        circuit: &impl Emit,
        characteristic: &BigUint,
        name: &str,
    ) -> Result<String, Failure> {
        let export = match characteristic {
            zero if zero.bits() == 0 => Ok(circuit.export()),
            prime => circuit.export().modulo(prime.clone()),
        };
        let text = export.and_then(|export| match self {
            Format::Circuit => export.circuit_file(),
            Format::Rust => export.rust(name),
            Format::C => export.c(name),
            Format::Graphviz => Ok(export.graphviz()),
        });
        text.map_err(|error| SolveError::from(error).into())
    }
}

type Loaded = Circuit<Vec<Wire>, Vec<Wire>, Network>;

impl Inspect {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(&self.input)?;
        let file = self.input.parse(|bytes| CircuitFile::parse(bytes))?;
        let circuit: Loaded = file.circuit().map_err(|error| Failure::Other(error.to_string()))?;
        match self.emit {
            None => self.write_costs(file.characteristic(), &circuit),
            Some(form) => {
                self.output.write_text(&form.export(&circuit, file.characteristic(), &self.name)?)
            }
        }
    }

    fn write_costs(&self, characteristic: &BigUint, circuit: &Loaded) -> Result<(), Failure> {
        let tape = circuit.tape();
        let cost = circuit.cost();
        let kind = match (tape.selects(), tape.divides()) {
            (true, _) => Network::NAME,
            (false, true) => Rational::NAME,
            (false, false) => Polynomial::NAME,
        };
        let degree_bound = Some(cost.degree_bound).filter(|&bound| bound < u64::MAX);
        if self.json {
            let fields = json!({
                "kind": kind, "inputs": tape.input_count(), "outputs": tape.outputs().len(),
                "size": cost.size, "nonscalar_size": cost.nonscalar_size, "depth": cost.depth,
                "nonscalar_depth": cost.nonscalar_depth, "degree_bound": degree_bound,
            });
            return self.output.write_json(Header::over(characteristic), fields);
        }
        let rows = [
            ("kind", kind.to_owned()),
            ("characteristic", characteristic.to_string()),
            ("inputs", tape.input_count().to_string()),
            ("outputs", tape.outputs().len().to_string()),
            ("size", cost.size.to_string()),
            ("nonscalar size", cost.nonscalar_size.to_string()),
            ("depth", cost.depth.to_string()),
            ("nonscalar depth", cost.nonscalar_depth.to_string()),
            ("degree bound", degree_bound.map_or("2^64 - 1 or more".into(), |n| n.to_string())),
        ];
        self.output.write_text(&rows.map(|(key, value)| format!("{key:<17}{value}\n")).concat())
    }
}
