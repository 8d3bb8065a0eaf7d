//! Conjugate varieties, held as equations whose coefficients are polynomials in `T`.

use std::collections::HashSet;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use slp_arith::Fractions;
use slp_core::{Builder, Node, Ring};
use slp_factor::{IntegerPolynomials, content};
use slp_groebner::{Polynomial, monomial};
use slp_run::{Error, Result};

/// A polynomial in the variables and `T`. Over the rationals its coefficients are coprime
/// integers, and modulo `p` they lie in `0..p`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equation {
    /// From the largest monomial down, its exponents and its nonzero coefficient, which is listed
    /// from the constant term.
    pub terms: Vec<(Vec<u32>, Vec<BigInt>)>,
}

/// One variety for each zero `T` of a polynomial that is irreducible over the base field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conjugates {
    /// Their degree in `T` is below that of `p`.
    pub equations: Vec<Equation>,
    /// From the constant term up: primitive over the rationals, and monic modulo a prime.
    pub p: Vec<BigInt>,
}

impl Equation {
    /// Drops zeros, and over the rationals clears the denominators and the content.
    pub(crate) fn new(
        terms: impl IntoIterator<Item = (Vec<u32>, Fractions)>,
        characteristic: &BigUint,
    ) -> Self {
        let terms = Vec::from_iter(terms);
        let lcm = |common: BigInt, next: &BigInt| next / next.gcd(&(&common % next)) * common;
        let common = terms.iter().map(|term| &term.1.denominator).fold(BigInt::one(), lcm);
        let cleared = terms.into_iter().map(|(exponents, row)| {
            let scale = &common / row.denominator;
            let scaled = row.numerators.into_iter().map(|c| c * &scale).collect();
            (exponents, normal(scaled, characteristic))
        });
        let mut terms = Vec::from_iter(cleared.filter(|term| !term.1.is_empty()));
        if characteristic.is_zero() {
            let all = Vec::from_iter(terms.iter().flat_map(|term| term.1.iter().cloned()));
            let sign = terms.first().and_then(|term| term.1.last()).map(BigInt::signum);
            let divisor = content(&all) * sign.unwrap_or_default();
            terms.iter_mut().flat_map(|term| &mut term.1).for_each(|c| *c /= &divisor);
        }
        Self { terms }
    }

    /// As a sum of terms, in which `T` is the last variable.
    pub fn expanded(&self) -> Polynomial {
        let terms = self.terms.iter().flat_map(|(exponents, row)| {
            let powers = row.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
            powers.map(|(power, c)| (c.clone().into(), [exponents, &[power as u32][..]].concat()))
        });
        Polynomial { terms: terms.collect() }
    }

    pub(crate) fn eval<R: Ring>(&self, ring: &R, point: &[R::Elem], t: &R::Elem) -> R::Elem {
        self.terms.iter().fold(ring.zero(), |sum, (exponents, row)| {
            ring.add(&sum, &ring.mul(&horner(ring, row, t), &monomial(ring, point, exponents)))
        })
    }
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
        let equations = self.equations.iter().map(|equation| equation.eval(builder, point, &t));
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
        for row in terms.map(|term| &mut term.1).chain([&mut self.p]) {
            *row = shifted(row, shift);
        }
        taken.insert(self.p.clone());
        Ok(())
    }
}
