#![doc = include_str!("../../docs/ideals.md")]

mod algebra;
mod bezout;
mod certificate;
mod engines;
mod ideal;
mod intersection;
mod polynomial;
mod quotient;

pub use algebra::{FiniteAlgebra, Idempotent, Splitting};
pub use certificate::Certificate;
pub use ideal::{Answer, Ideal};
pub use intersection::CompleteIntersection;
pub use polynomial::Polynomial;
pub use quotient::Quotient;
pub use slp_groebner::Order;

#[cfg(doctest)]
#[doc = include_str!("../../docs/algebras.md")]
struct Algebras;

use slp_core::{Circuit, Kind, Layout, Shape, Tape, Wire};

/// Gives a tape in these variables its type.
pub(crate) fn typed<O: Shape, K: Kind>(
    tape: Tape,
    variables: &[String],
    output: Layout,
) -> Circuit<Vec<Wire>, O, K> {
    Circuit::from_tape(tape, Layout::wires(variables.len()), output)
        .and_then(|circuit| circuit.with_input_names(variables))
        .expect("the tape was made for this type")
}

fn listed(tape: Tape, variables: &[String]) -> Circuit<Vec<Wire>, Vec<Wire>> {
    let output = Layout::wires(tape.outputs().len());
    typed(tape, variables, output)
}
