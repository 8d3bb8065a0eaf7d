//! Systems from circuits that divide, from expressions, and from the polynomials of other answers.

use std::borrow::Borrow;

use num_bigint::BigUint;
use slp_core::kind::{Rational, SelectionFree};
use slp_core::{Builder, Circuit};
use slp_system::Problem;
use slp_transform::Expr;

use super::{SolveError, System};
use crate::Polynomial;

impl System {
    /// The system over the rationals that sets each output of a circuit that may divide to zero.
    ///
    /// Every divisor in the circuit becomes an inequation, even one that cancels. A division that no
    /// output needs, as in `0 * (1 / x)`, is not in the circuit.
    pub fn from_fractions<I, O, K: SelectionFree>(equations: &Circuit<I, O, K>) -> Self {
        let cleared = slp_transform::clear_denominators(equations.tape());
        let (tape, characteristic) = (cleared.numerators, BigUint::ZERO);
        let problem = Problem { equation_count: tape.outputs().len(), tape, characteristic };
        Self::from_problem(equations.input_names().to_vec(), problem.outside(&cleared.nonzero))
    }

    /// The system that sets these expressions to zero, where none of their divisors is. Its variables
    /// are those that occur in them, in the order in which they were made; to choose others, solve an
    /// [`Expr::circuit`].
    pub fn from_equations(
        equations: impl IntoIterator<Item: Borrow<Expr>>,
    ) -> Result<Self, SolveError> {
        let equations = Vec::from_iter(equations);
        let each = || equations.iter().map(Borrow::<Expr>::borrow);
        let circuit = Expr::circuit_of_kind::<Rational>(Expr::variables_in(each()), each())?;
        Ok(Self::from_fractions(&circuit))
    }

    /// The system that sets these polynomials to zero, in their variables and over their field. There
    /// must be at least one, and all must agree in both.
    pub fn from_polynomials<'a>(
        polynomials: impl IntoIterator<Item = &'a Polynomial>,
    ) -> Result<Self, SolveError> {
        let polynomials = Vec::from_iter(polynomials);
        let first = polynomials.first().ok_or_else(|| {
            SolveError::invalid("there is no polynomial to take the variables and the field from")
        })?;
        let (variables, p) = (first.variables(), first.characteristic());
        let differs = |g: &&Polynomial| g.variables() != variables || g.characteristic() != p;
        if let Some(index) = polynomials.iter().position(differs) {
            let ring = |g: &Polynomial| {
                format!(
                    "in {} with characteristic {}",
                    g.variables().join(", "),
                    g.characteristic()
                )
            };
            let (ours, theirs) = (ring(first), ring(polynomials[index]));
            let message = format!("polynomial 0 is {ours}, but polynomial {index} is {theirs}");
            return Err(SolveError::invalid(message));
        }
        Ok(Self::of_polynomials(&polynomials, variables, p))
    }

    pub(crate) fn of_polynomials(equations: &[&Polynomial], names: &[String], p: &BigUint) -> Self {
        let ring = Builder::new(names.len());
        let tape = ring.tape(&Vec::from_iter(equations.iter().map(|g| g.record(&ring))));
        let problem = Problem { tape, equation_count: equations.len(), characteristic: p.clone() };
        Self::from_problem(names.to_vec(), problem)
    }
}
