//! The questions that can be asked about an ideal.

use slp_core::kind::DivisionFree;
use slp_core::sparse::Sparse;
use slp_core::{Builder, Circuit, Ring, Tape, Wire};
use slp_groebner::Effort;
use slp_solver::resolve;

use super::answer::{Question, Target};
use super::{Answer, Certificate, Order};
use crate::Polynomial;
use crate::solving::{SolveError, SolveErrorKind, SolveOptions, System};

/// The ideal that a system's equations generate.
///
/// A polynomial's inputs are matched to the variables by name, or by position if none has a variable's name.
#[derive(Clone, Debug)]
pub struct Ideal<'a> {
    pub(super) system: System,
    pub(super) options: SolveOptions<'a>,
}

impl System {
    /// The ideal of its equations.
    pub fn ideal(&self) -> Ideal<'static> {
        Ideal { system: self.clone(), options: SolveOptions::new() }
    }
}

impl Ideal<'static> {
    /// The ideal that the circuit's outputs generate over the rationals.
    pub fn new<I, O, K: DivisionFree>(generators: &Circuit<I, O, K>) -> Self {
        System::new(generators).ideal()
    }
}

impl Ideal<'_> {
    /// Takes the method, the seed, the threads, the memory limit and the observer from these
    /// options.
    #[must_use]
    pub fn with_options<'b>(self, options: &SolveOptions<'b>) -> Ideal<'b> {
        Ideal { system: self.system, options: options.clone() }
    }

    /// Checked cofactors `p` with `g = Σ p f`, or `None` if `g` is not in the ideal.
    pub fn member<I, K: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
    ) -> Result<Answer<Option<Certificate>>, SolveError> {
        let g = self.adopt(g)?;
        self.noting(Question::Member(Target::Circuit(g.clone())), |ideal| ideal.certificate(&g))
    }

    /// Checked cofactors `p` with `1 = Σ p f`, or `None` if the equations have a solution over the
    /// algebraic closure.
    pub fn certify(&self) -> Result<Answer<Option<Certificate>>, SolveError> {
        let ring = Builder::new(self.system.variables().len());
        self.noting(Question::Certify, |ideal| ideal.certificate(&ring.tape(&[ring.one()])))
    }

    /// Whether `g` vanishes at every solution over the algebraic closure, that is, whether a power
    /// of it is in the ideal. Points that an inequation excludes do not count.
    pub fn radical_member<I, K: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
    ) -> Result<Answer<bool>, SolveError> {
        let g = self.adopt(g)?;
        self.noting(Question::Radical(Target::Circuit(g.clone())), |ideal| ideal.vanishing(&g))
    }

    /// Whether `g` vanishes on a whole irreducible component of the solution set, which makes it a
    /// zero divisor modulo the radical. It always takes the geometric method.
    pub fn is_zero_divisor<I, K: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
    ) -> Result<Answer<bool>, SolveError> {
        let (all, g) = (&self.system.problem, self.adopt(g)?);
        let outside = all.outside(&g);
        self.noting(Question::ZeroDivisor(Target::Circuit(g)), |ideal| {
            let loses_a_component = ideal.geometric(|context| {
                Ok(resolve(&outside, context)?.degrees != resolve(all, context)?.degrees)
            });
            loses_a_component.map(Answer::probable)
        })
    }

    /// The reduced monic Gröbner basis, by rising leading monomial. The first variable is the largest.
    pub fn groebner_basis(&self, order: Order) -> Result<Answer<Vec<Polynomial>>, SolveError> {
        let (generators, p) = (self.generators()?, self.system.characteristic());
        self.noting(Question::Basis(order), |ideal| {
            let basis = ideal.groebner(|context| {
                slp_groebner::listed_basis(generators, p, order, Effort::UNLIMITED, context)
            })?;
            Ok(basis.map(|basis| Polynomial::all(basis, self.system.variables(), p)))
        })
    }

    /// The remainder of `g` by the Gröbner basis in this order.
    pub fn normal_form<I, K: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
        order: Order,
    ) -> Result<Answer<Polynomial>, SolveError> {
        let (generators, g, p) = (self.generators()?, self.adopt(g)?, self.system.characteristic());
        let forms = self.groebner(|context| {
            slp_groebner::normal_forms(generators, &g, p, order, Effort::UNLIMITED, context)
        });
        Ok(forms?.map(|mut forms| self.named(forms.remove(0))))
    }

    /// Whether `g = Σ p f` for the outputs `p` of `cofactors`, by evaluation at one fresh random
    /// point. `false` is certain, and `true` is wrong with probability below 2^-100.
    pub fn verify<I, O, K: DivisionFree, J, L: DivisionFree>(
        &self,
        cofactors: &Circuit<I, O, K>,
        g: &Circuit<J, Wire, L>,
    ) -> Result<bool, SolveError> {
        let cofactors = self.system.adopt("cofactors'", cofactors.tape(), cofactors.input_names());
        self.is_combination(&cofactors?, &self.adopt(g)?)
    }

    pub(super) fn is_combination(&self, cofactors: &Tape, g: &Tape) -> Result<bool, SolveError> {
        slp_nullstellensatz::is_combination(
            self.generators()?,
            cofactors,
            g,
            self.system.characteristic(),
        )
        .map_err(SolveError::from_engine)
    }

    pub(super) fn generators(&self) -> Result<&Tape, SolveError> {
        let problem = &self.system.problem;
        if problem.equation_count == problem.tape.outputs().len() {
            return Ok(&problem.tape);
        }
        Err(SolveError::new(
            SolveErrorKind::Invalid,
            "an ideal has no inequations or divisors: write `h != 0` as `w*h = 1`, with a new \
             variable `w`",
        ))
    }

    pub(super) fn adopt<I, K>(&self, g: &Circuit<I, Wire, K>) -> Result<Tape, SolveError> {
        self.system.adopt("polynomial's", g.tape(), g.input_names())
    }

    pub(super) fn named(&self, polynomial: Sparse) -> Polynomial {
        Polynomial::new(polynomial, self.system.variables(), self.system.characteristic())
    }
}
