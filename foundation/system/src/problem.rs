//! What the solver is asked.

use num_bigint::BigUint;
use slp_core::{BigRational, Builder, Gate, Tape};
use slp_run::{Error, Result};

/// The largest degree of an equation and of a variety, and so the most solutions. The products of
/// such polynomials fill the longest transform.
pub const MAX_DEGREE: usize = 500_000;

/// The changes of coordinates and the Jacobians are dense matrices of this size.
const MAX_VARIABLES: usize = 1000;

/// A system: the common zeros of some polynomials, where some others do not vanish.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Without division or selection gates. Its outputs are the equations, then the inequations.
    pub tape: Tape,
    /// How many of the outputs are equations.
    pub equation_count: usize,
    /// Zero for the rationals, or a prime.
    pub characteristic: BigUint,
}

impl Problem {
    /// Fails if the system is malformed or has too many variables.
    pub fn validate(&self) -> Result<()> {
        if self.tape.input_count() > MAX_VARIABLES {
            let count = self.tape.input_count();
            return Err(Error::limit(format!(
                "the system has {count} variables, and the limit is {MAX_VARIABLES}"
            )));
        }
        let reason = if self.tape.input_count() == 0 {
            "the system has no variables"
        } else if self
            .tape
            .gates()
            .iter()
            .any(|gate| matches!(gate, Gate::Div(..) | Gate::Select(..)))
        {
            "the circuit divides or selects; clear its denominators first"
        } else if self.equation_count > self.tape.outputs().len() {
            "the circuit has fewer outputs than equations"
        } else {
            return Ok(());
        };
        Err(Error::invalid(reason))
    }

    /// The same system without the zeros of a tape's outputs, which must not divide.
    pub fn outside(&self, excluded: &Tape) -> Self {
        let ring = Builder::new(self.tape.input_count());
        let record = |tape: &Tape| tape.eval(&ring, &ring.inputs()).expect("it does not divide");
        let tape = ring.tape(&[record(&self.tape), record(excluded)].concat());
        Self {
            tape,
            equation_count: self.equation_count,
            characteristic: self.characteristic.clone(),
        }
    }

    /// The numbers in the circuit.
    pub fn constants(&self) -> impl Iterator<Item = &BigRational> {
        self.tape.gates().iter().filter_map(|gate| match gate {
            Gate::Constant(id) => Some(self.tape.constant(*id)),
            _ => None,
        })
    }
}
