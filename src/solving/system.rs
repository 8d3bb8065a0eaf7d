//! Equations and inequations over a field.

use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::Zero;
use sha2::{Digest, Sha256};
use slp_core::kind::DivisionFree;
use slp_core::rings::Rationals;
use slp_core::{
    BigRational, Builder, Circuit, Constant, EvalError, Gate, Layout, Node, Ring, Tape, Wire,
};
use slp_syntax::{ParseError, limits};
use slp_system::Problem;
use slp_transform::Number;

use super::{SolveError, SolveErrorKind};
use crate::naming::{listed, places_of_inputs, typed};

/// Polynomial equations and inequations in named variables, over the rationals or a prime field.
///
/// ```
/// use straightline::System;
///
/// let system: System = "x^3 = x \n x != 1".parse()?;
/// assert_eq!(system.solve()?.count(), 2);
/// assert_eq!(system.toric().solve()?.count(), 1);
/// # Ok::<(), straightline::SolveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    variables: Vec<String>,
    pub(crate) problem: Problem,
}

impl System {
    /// The system over the rationals that sets each of the circuit's outputs to zero.
    pub fn new<I, O, K: DivisionFree>(equations: &Circuit<I, O, K>) -> Self {
        let tape = equations.tape().clone();
        let equation_count = tape.outputs().len();
        let problem = Problem { tape, equation_count, characteristic: BigUint::ZERO };
        Self { variables: equations.input_names().to_vec(), problem }
    }

    pub(crate) fn from_problem(variables: Vec<String>, problem: Problem) -> Self {
        Self { variables, problem }
    }

    /// Reads the text or the bytes of a system file: msolve's format, PHCpack's, or a bare list.
    ///
    /// Equations that divide by unknowns are solved where no divisor vanishes.
    pub fn parse(file: impl AsRef<[u8]>) -> Result<Self, ParseError> {
        let slp_syntax::SystemFile { variables, characteristic, mut tape, equation_count } =
            slp_syntax::parse_system(file.as_ref())?;
        if tape.divides() {
            // The parser has already listed every divisor as an inequation.
            tape = slp_transform::clear_denominators(&tape).numerators;
        }
        Ok(Self { variables, problem: Problem { tape, equation_count, characteristic } })
    }

    /// Keeps only the solutions at which none of the circuit's outputs vanishes.
    ///
    /// Its inputs are matched to the variables by name, or by position if none has a variable's name.
    pub fn nonzero<I, O, K: DivisionFree>(
        self,
        inequations: &Circuit<I, O, K>,
    ) -> Result<Self, SolveError> {
        let tape = self.adopt("inequations'", inequations.tape(), inequations.input_names())?;
        Ok(self.with_inequations(|ring, point| run(&tape, ring, point)))
    }

    /// A division-free tape with these input names, rewritten in the system's variables.
    pub(crate) fn adopt(
        &self,
        whose: &str,
        tape: &Tape,
        names: &[String],
    ) -> Result<Tape, SolveError> {
        let places = places_of_inputs(whose, names, &self.variables)?;
        check_constants(tape, self.characteristic())?;
        let ring = Builder::new(self.variables.len());
        let variables = ring.inputs();
        let point: Vec<_> = places.iter().map(|&place| variables[place]).collect();
        Ok(ring.tape(&run(tape, &ring, &point)))
    }

    /// Keeps only the solutions with no zero coordinate.
    #[must_use]
    pub fn toric(self) -> Self {
        self.with_inequations(|_, point| point.to_vec())
    }

    /// The same system over the field with `prime` elements. It must now be over the rationals.
    pub fn modulo(mut self, prime: impl Number) -> Result<Self, SolveError> {
        let not_prime = || {
            SolveError::invalid(format!(
                "the characteristic {} is not a prime",
                prime.to_fraction()
            ))
        };
        let (prime, old) = (prime.to_natural().ok_or_else(not_prime)?, self.characteristic());
        if !old.is_zero() && *old != prime {
            return Err(SolveError::invalid(format!("the system is already modulo {old}")));
        }
        if prime.bits() > limits::CHARACTERISTIC_BITS {
            let bound = limits::CHARACTERISTIC_BITS;
            let message = format!("the characteristic passes the limit of {bound} bits");
            return Err(SolveError::new(SolveErrorKind::Limit, message));
        }
        if !slp_core::is_prime(&prime) {
            return Err(not_prime());
        }
        check_constants(&self.problem.tape, &prime)?;
        self.problem.characteristic = prime;
        Ok(self)
    }

    /// The variables' names, in the order of every solution's coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The equations' left sides as one circuit, without any divisors. Modulo a prime, it is to be
    /// evaluated in that field.
    pub fn equations(&self) -> Circuit<Vec<Wire>, Vec<Wire>> {
        let ring = Builder::new(self.variables.len());
        let outputs = run(&self.problem.tape, &ring, &ring.inputs());
        listed(ring.tape(&outputs[..self.problem.equation_count]), &self.variables)
    }

    /// Zero for the rationals, or a prime.
    pub fn characteristic(&self) -> &BigUint {
        &self.problem.characteristic
    }

    /// Reads one polynomial in the system's variables, for a question about its [ideal](Self::ideal).
    pub fn polynomial(&self, text: &str) -> Result<Circuit<Vec<Wire>, Wire>, SolveError> {
        let tape = slp_syntax::parse_polynomial(text, &self.variables, self.characteristic())?;
        Ok(typed(tape, &self.variables, Layout::Wire))
    }

    /// The coefficients of a linear form given as text, such as `x + 2*y`, for
    /// [`SolveOptions::eliminant`](super::SolveOptions::eliminant).
    pub fn linear_form(&self, text: &str) -> Result<Vec<BigRational>, SolveError> {
        let tape = slp_syntax::parse_polynomial(text, &self.variables, self.characteristic())?;
        if tape.degree_bounds()[0] > 1 {
            return Err(SolveError::invalid("the form must be linear, such as `x + 2*y`"));
        }
        let mut point = vec![BigRational::zero(); self.variables.len()];
        if !run(&tape, &Rationals, &point)[0].is_zero() {
            return Err(SolveError::invalid("the linear form must have no constant term"));
        }
        let coefficient = |index: usize| {
            point[index] = Rationals.one();
            let value = run(&tape, &Rationals, &point).remove(0);
            point[index].set_zero();
            value
        };
        Ok((0..self.variables.len()).map(coefficient).collect())
    }

    /// A hash of the whole problem. Runs repeat, yet no input can be made to suit its own seed.
    pub(crate) fn default_seed(&self) -> u64 {
        let Problem { tape, equation_count, characteristic } = &self.problem;
        let mut hash = Sha256::new();
        let mut absorb = |bytes: &[u8]| {
            hash.update((bytes.len() as u32).to_le_bytes());
            hash.update(bytes);
        };
        let word = |number: usize| (number as u32).to_le_bytes();
        absorb(&characteristic.to_bytes_le());
        absorb([tape.input_count(), tape.gates().len(), *equation_count].map(word).as_flattened());
        for &gate in tape.gates() {
            let tag = match gate {
                Gate::Input(_) => continue,
                Gate::Constant(id) => {
                    absorb(&tape.constant(id).numer().to_signed_bytes_le());
                    absorb(&tape.constant(id).denom().to_signed_bytes_le());
                    0
                }
                Gate::Add(..) => 1,
                Gate::Sub(..) => 2,
                Gate::Neg(_) => 3,
                Gate::Mul(..) => 4,
                Gate::Div(..) => 5,
                Gate::Select(..) => 6,
            };
            let mut words = [tag, 0, 0, 0];
            words[1..].iter_mut().zip(gate.operands()).for_each(|(slot, id)| *slot = id.index());
            absorb(words.map(word).as_flattened());
        }
        tape.outputs().iter().for_each(|id| absorb(&word(id.index())));
        hash.finalize()[..8].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte))
    }

    fn with_inequations(mut self, more: impl FnOnce(&Builder, &[Node]) -> Vec<Node>) -> Self {
        let ring = Builder::new(self.variables.len());
        let point = ring.inputs();
        let mut outputs = run(&self.problem.tape, &ring, &point);
        outputs.extend(more(&ring, &point));
        self.problem.tape = ring.tape(&outputs);
        self
    }
}

impl FromStr for System {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text)
    }
}

fn run<R: Ring>(tape: &Tape, ring: &R, point: &[R::Elem]) -> Vec<R::Elem> {
    tape.eval(ring, point).expect("a polynomial has a value in a ring that holds the rationals")
}

pub(crate) fn check_constants(tape: &Tape, characteristic: &BigUint) -> Result<(), SolveError> {
    let constants = tape.gates().iter().filter_map(|gate| match gate {
        Gate::Constant(id) => Some(tape.constant(*id)),
        _ => None,
    });
    check_denominators(constants, characteristic)
}

pub(super) fn check_denominators<'a>(
    mut values: impl Iterator<Item = &'a BigRational>,
    characteristic: &BigUint,
) -> Result<(), SolveError> {
    let has_no_image = |value: &&BigRational| {
        !characteristic.is_zero() && (value.denom().magnitude() % characteristic).is_zero()
    };
    values.find(has_no_image).map_or(Ok(()), |value| {
        let message = format!("the denominator of {value} is divisible by the characteristic");
        Err(SolveError::invalid(message))
    })
}

pub(crate) fn fractions(values: &[impl Constant]) -> Result<Vec<BigRational>, EvalError> {
    values.iter().map(Constant::to_exact).collect()
}
