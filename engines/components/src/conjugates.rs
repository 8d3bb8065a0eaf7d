//! Conjugate varieties, held as equations whose coefficients are polynomials in `T`.

use std::collections::HashSet;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use slp_arith::{Fractions, cleared};
use slp_core::rings::Integers;
use slp_core::sparse::{Exponents, Sparse};
use slp_core::{Builder, Node, Ring};
use slp_factor::{IntegerPolynomials, content};

use slp_run::{Error, Result};

/// A polynomial in the variables, whose coefficients are rows of powers of `T`. Over the rationals
/// they hold coprime integers, and modulo `p` numbers in `0..p`.
pub type Equation = Sparse<Vec<BigInt>>;

/// A component that is irreducible over the base field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    /// Its dimension.
    pub dimension: usize,
    /// The degree of each absolutely irreducible component in it.
    pub degree: usize,
    /// Those components. Each is the set where its equations and the system's inequations hold.
    pub conjugates: Conjugates,
}

/// One variety for each zero `T` of a polynomial that is irreducible over the base field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conjugates {
    /// Their degree in `T` is below that of `p`.
    pub equations: Vec<Equation>,
    /// From the constant term up: primitive over the rationals, and monic modulo a prime.
    pub p: Vec<BigInt>,
}

/// The equation with these monomials and rows. It drops zeros, and over the rationals clears the
/// denominators and the content.
pub(crate) fn equation(
    monomials: &[Exponents],
    rows: Vec<Fractions>,
    characteristic: &BigUint,
) -> Equation {
    let lcm = |common: BigInt, next: &BigInt| next / next.gcd(&(&common % next)) * common;
    let common = rows.iter().map(|row| &row.denominator).fold(BigInt::one(), lcm);
    let mut terms = Vec::new();
    for (monomial, row) in monomials.iter().zip(rows) {
        let scale = &common / row.denominator;
        let row = normal(row.numerators.into_iter().map(|c| c * &scale).collect(), characteristic);
        if !row.is_empty() {
            terms.push((row, monomial.clone()));
        }
    }
    let mut equation = Sparse { terms };
    if characteristic.is_zero() {
        make_primitive(&mut equation);
    }
    equation
}

/// The equation of a polynomial in so many variables and perhaps `T`, in grevlex order.
pub(crate) fn equation_of(f: &Sparse, variables: usize, characteristic: &BigUint) -> Equation {
    let mut equation = f.with_coefficients(cleared(f.coefficients())).nested(&Integers, variables);
    if characteristic.is_zero() {
        make_primitive(&mut equation);
    }
    equation
}

fn make_primitive(equation: &mut Equation) {
    let all = Vec::from_iter(equation.coefficients().flatten().cloned());
    let sign = equation.coefficients().next().and_then(|row| row.last()).map(BigInt::signum);
    let divisor = content(&all) * sign.unwrap_or_default();
    equation.terms.iter_mut().flat_map(|term| &mut term.0).for_each(|c| *c /= &divisor);
}

/// An equation's value at a point and a value of `T`.
pub(crate) fn value<R: Ring>(
    ring: &R,
    equation: &Equation,
    point: &[R::Elem],
    t: &R::Elem,
) -> R::Elem {
    equation.eval_with(ring, point, |row| horner(ring, row, t))
}

pub(crate) fn horner<R: Ring>(ring: &R, row: &[BigInt], t: &R::Elem) -> R::Elem {
    row.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, t), &ring.integer(c)))
}

/// Without zeros at the top, and reduced by a positive characteristic.
fn normal(mut row: Vec<BigInt>, characteristic: &BigUint) -> Vec<BigInt> {
    if !characteristic.is_zero() {
        let p = BigInt::from(characteristic.clone());
        row.iter_mut().for_each(|c| *c = c.mod_floor(&p));
    }
    row.truncate(row.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
    row
}

impl Conjugates {
    /// One variety, defined over the base field.
    pub(crate) fn single(equations: Vec<Equation>) -> Self {
        Self { equations, p: vec![0.into(), 1.into()] }
    }

    /// The number of varieties.
    pub fn count(&self) -> usize {
        self.p.len() - 1
    }

    /// The equations and then `p`, at a recorded point and value of `T`.
    pub(crate) fn ideal(&self, builder: &Builder, point: &[Node], t: Node) -> Vec<Node> {
        let equations = self.equations.iter().map(|equation| value(builder, equation, point, &t));
        equations.chain([horner(builder, &self.p, &t)]).collect()
    }

    /// Moves the zeros of `p` up by the least integer that makes it new among irreducible
    /// polynomials, and so coprime to them.
    pub(crate) fn set_apart(
        &mut self,
        taken: &mut HashSet<Vec<BigInt>>,
        characteristic: &BigUint,
    ) -> Result<()> {
        let shifted = |row: &[BigInt], shift: usize| {
            let t = vec![-BigInt::from(shift), BigInt::one()];
            let row = if shift == 0 { row.to_vec() } else { horner(&IntegerPolynomials, row, &t) };
            normal(row, characteristic)
        };
        let shift = (0..=taken.len()).find(|&shift| !taken.contains(&shifted(&self.p, shift)));
        let shift = shift.ok_or(Error::UNLUCKY)?;
        let terms = self.equations.iter_mut().flat_map(|equation| &mut equation.terms);
        for row in terms.map(|term| &mut term.0).chain([&mut self.p]) {
            *row = shifted(row, shift);
        }
        taken.insert(self.p.clone());
        Ok(())
    }
}
