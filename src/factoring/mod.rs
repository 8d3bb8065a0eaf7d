#![doc = include_str!("../links.md")]
#![doc = include_str!("../../docs/factoring.md")]

use num_bigint::BigUint;
use slp_arith::BaseField;
use slp_core::BigRational;
use slp_groebner::Effort;
use slp_hypersurface::Goal;

use crate::Polynomial;
use crate::naming::fresh_name;
use crate::origin::Origin;
use crate::solving::{SolveError, SolveErrorKind, SolveOptions, System};

#[cfg(feature = "serde")]
mod json;
mod report;

/// How far [`System::factor`] splits a polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Factoring {
    /// Into factors that are irreducible over the system's own field.
    #[default]
    Irreducible,
    /// Into factors that are irreducible over the algebraic closure.
    Absolute,
    /// Into one squarefree factor for each connected component of the zero set over the algebraic
    /// closure.
    Connected,
}

/// A polynomial as a constant times powers of factors. It prints as a summary and a list.
#[derive(Clone, Debug)]
pub struct Factorization {
    kind: Factoring,
    origin: Origin,
    parameter: String,
    unit: BigRational,
    factors: Vec<Factor>,
}

/// A factor, or a set of conjugate factors: one for each zero of a minimal polynomial.
#[derive(Clone, Debug)]
pub struct Factor {
    polynomial: Polynomial,
    minimal: Polynomial,
    degree: usize,
    conjugates: usize,
    multiplicity: usize,
}

impl System {
    /// Factors its one equation, with the default options.
    pub fn factor(&self, kind: Factoring) -> Result<Factorization, SolveError> {
        self.factor_with(kind, &SolveOptions::new())
    }

    /// Factors its one equation. Of the options it takes the seed, the threads, the memory limit and
    /// the observer.
    pub fn factor_with(
        &self,
        kind: Factoring,
        options: &SolveOptions<'_>,
    ) -> Result<Factorization, SolveError> {
        let (tape, count) = (&self.problem.tape, self.problem.equation_count);
        if count != 1 || tape.outputs().len() != 1 {
            let message = match count {
                1 => "factoring takes a polynomial, with no inequation or divisor".to_owned(),
                _ => format!("factoring takes one polynomial, and there are {count}"),
            };
            return Err(SolveError::new(SolveErrorKind::Invalid, message));
        }
        let goal = match kind {
            Factoring::Irreducible => Goal::Irreducible,
            Factoring::Absolute => Goal::Absolute,
            Factoring::Connected => Goal::Connected,
        };
        let field = self.base_field()?;
        let (found, origin) = self.ask(options, |context| {
            slp_hypersurface::check_limits(&field, tape, context)?;
            let f =
                slp_groebner::expanded(tape, self.characteristic(), Effort::UNLIMITED, context)?;
            Ok((slp_hypersurface::factor(&field, &f[0], goal, context)?, self.origin(context)))
        })?;

        let parameter = fresh_name("T", self.variables());
        let names = [self.variables(), std::slice::from_ref(&parameter)].concat();
        let factor = |factor| Factor::new(factor, &names, self.characteristic());
        Ok(Factorization {
            kind,
            origin,
            parameter,
            unit: found.unit,
            factors: found.factors.into_iter().map(factor).collect(),
        })
    }

    pub(crate) fn base_field(&self) -> Result<BaseField, SolveError> {
        BaseField::new(self.characteristic()).map_err(SolveError::from_engine)
    }
}

impl Factorization {
    /// The constant that the product of all conjugates of all factors, to their multiplicities,
    /// must be multiplied by. For [`Factoring::Connected`] it is 1, and that product is the
    /// squarefree part.
    pub fn unit(&self) -> &BigRational {
        &self.unit
    }

    /// The factors, in an order that does not depend on the seed. A constant has none.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// The number of distinct factors, with all their conjugates.
    pub fn count(&self) -> usize {
        self.factors.iter().map(Factor::conjugates).sum()
    }

    /// The name of the algebraic number in factors with conjugates: `T`, unless a variable has it.
    pub fn parameter(&self) -> &str {
        &self.parameter
    }
}

impl Factor {
    /// The last name is the parameter's.
    fn new(factor: slp_hypersurface::Factor, names: &[String], p: &BigUint) -> Self {
        let (count, conjugates) = (names.len() - 1, factor.minimal.len() - 1);
        let own = &names[..count + usize::from(conjugates > 1)];
        Self {
            degree: factor.degree(count),
            polynomial: Polynomial::new(factor.polynomial, own, p),
            minimal: Polynomial::from_coefficients(factor.minimal, &names[count], p),
            conjugates,
            multiplicity: factor.multiplicity,
        }
    }

    /// The factor. If it has several conjugates, the [parameter](Factorization::parameter) is its
    /// last variable and its leading coefficient is 1. Otherwise it is in the system's variables
    /// alone: primitive with a positive leading coefficient over Q, and monic modulo a prime.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// An irreducible polynomial in the parameter, with one zero for each conjugate.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.minimal
    }

    /// The total degree of each conjugate.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// How many factors it stands for.
    pub fn conjugates(&self) -> usize {
        self.conjugates
    }

    /// How often each of them divides the polynomial.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }
}
