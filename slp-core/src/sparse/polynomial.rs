//! The list of terms.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

use num_rational::BigRational;

use super::monomial::{Exponents, Monomial};
use crate::Ring;

/// A polynomial as a list of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sparse<C = BigRational, M = Exponents> {
    /// Each nonzero coefficient with its monomial, from the largest down. The order is that of
    /// [`Monomial::key`], unless the maker names another. Fractions modulo `p` lie in `0..p`.
    pub terms: Vec<(C, M)>,
}

impl<C, M: Monomial> Sparse<C, M> {
    /// From nonzero terms with distinct monomials, in any order.
    pub fn sorted(mut terms: Vec<(C, M)>) -> Self {
        terms.sort_by_cached_key(|term| term.1.key());
        Self { terms }
    }

    /// Whether it has no term.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree, and 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.monomials().map(M::degree).max().unwrap_or(0)
    }

    /// The monomials, from the largest down.
    pub fn monomials(&self) -> impl Iterator<Item = &M> + Clone {
        self.terms.iter().map(|term| &term.1)
    }

    /// The coefficients, in the same order.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = &C> + Clone {
        self.terms.iter().map(|term| &term.0)
    }

    /// The same monomials with other coefficients, none of them zero.
    pub fn with_coefficients<D>(&self, coefficients: impl IntoIterator<Item = D>) -> Sparse<D, M> {
        Sparse { terms: coefficients.into_iter().zip(self.monomials().cloned()).collect() }
    }

    /// With each coefficient changed to one that is not zero.
    pub fn map<D>(&self, change: impl FnMut(&C) -> D) -> Sparse<D, M> {
        self.with_coefficients(self.coefficients().map(change))
    }

    /// Its value at a point, given the image of each coefficient in the ring.
    pub fn eval_with<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        mut image: impl FnMut(&C) -> R::Elem,
    ) -> R::Elem {
        let mut sum = ring.zero();
        for (coefficient, monomial) in &self.terms {
            sum = ring.add(&sum, &ring.mul(&image(coefficient), &monomial.eval(ring, point)));
        }
        sum
    }

    /// The multiple whose leading coefficient is 1, unless that is missing or no unit.
    pub fn monic(&self, ring: &impl Ring<Elem = C>) -> Option<Self> {
        let unit = ring.inverse(self.coefficients().next()?)?;
        Some(self.map(|coefficient| ring.mul(coefficient, &unit)))
    }
}

impl<M: Monomial> Sparse<BigRational, M> {
    /// Its value at a point, or `None` if a denominator is no unit. A builder records it.
    pub fn eval<R: Ring>(&self, ring: &R, point: &[R::Elem]) -> Option<R::Elem> {
        let mut is_defined = true;
        let value = self.eval_with(ring, point, |coefficient| {
            let image = ring.rational(coefficient);
            is_defined &= image.is_some();
            image.unwrap_or_else(|| ring.zero())
        });
        is_defined.then_some(value)
    }

    /// Its image over another ring, unless a coefficient has none or becomes zero.
    pub fn image<R: Ring>(&self, ring: &R) -> Option<Sparse<R::Elem, M>> {
        let image = |c| ring.rational(c).filter(|c| !ring.is_zero(c));
        let images: Option<Vec<_>> = self.coefficients().map(image).collect();
        Some(self.with_coefficients(images?))
    }

    /// Writes it in the syntax of system files.
    pub fn write(&self, out: &mut impl fmt::Write, names: &[String]) -> fmt::Result {
        if self.is_zero() {
            return out.write_str("0");
        }
        for (position, (coefficient, monomial)) in self.terms.iter().enumerate() {
            write_term(out, position, &coefficient.to_string(), monomial.powers(), names)?;
        }
        Ok(())
    }
}

/// Writes the term at this position of a sum, from the text of its coefficient.
pub fn write_term(
    out: &mut impl fmt::Write,
    position: usize,
    coefficient: &str,
    powers: impl Iterator<Item = (usize, u64)>,
    names: &[String],
) -> fmt::Result {
    let magnitude = coefficient.trim_start_matches('-');
    out.write_str(match (position, coefficient.starts_with('-')) {
        (0, false) => "",
        (0, true) => "-",
        (_, false) => " + ",
        (_, true) => " - ",
    })?;
    let mut powers = powers.peekable();
    let mut has_begun = magnitude != "1" || powers.peek().is_none();
    if has_begun {
        out.write_str(magnitude)?;
    }
    for (variable, exponent) in powers {
        if std::mem::replace(&mut has_begun, true) {
            out.write_char('*')?;
        }
        out.write_str(&names[variable])?;
        if exponent != 1 {
            write!(out, "^{exponent}")?;
        }
    }
    Ok(())
}

/// A *row* is a polynomial in one variable, as all its coefficients from the constant term up.
impl<C: Clone> Sparse<C> {
    /// The number of variables of a nonzero polynomial.
    pub fn variables(&self) -> usize {
        self.terms[0].1.len()
    }

    /// The highest exponent of a variable.
    pub fn degree_in(&self, variable: usize) -> usize {
        self.monomials().map(|exponents| exponents[variable] as usize).max().unwrap_or(0)
    }

    /// The polynomial in one variable that a row stands for.
    pub fn from_row(ring: &impl Ring<Elem = C>, row: Vec<C>) -> Self {
        Sparse { terms: vec![(row, Vec::new())] }.flattened(ring)
    }

    /// As a polynomial in its first `count` variables, whose coefficients are rows in the next one.
    /// If there is no next one, they are constants. The inverse of [`Sparse::flattened`].
    pub fn nested(&self, ring: &impl Ring<Elem = C>, count: usize) -> Sparse<Vec<C>> {
        let mut rows = BTreeMap::<&[u32], Vec<C>>::new();
        for (coefficient, exponents) in &self.terms {
            let power = exponents.get(count).map_or(0, |&power| power as usize);
            let row = rows.entry(&exponents[..count]).or_default();
            row.resize(row.len().max(power + 1), ring.zero());
            row[power] = coefficient.clone();
        }
        Sparse::sorted(rows.into_iter().map(|(exponents, row)| (row, exponents.to_vec())).collect())
    }

    /// The row of a polynomial in one variable.
    pub fn row(&self, ring: &impl Ring<Elem = C>) -> Vec<C> {
        self.nested(ring, 0).terms.pop().map_or(Vec::new(), |term| term.0)
    }
}

impl<C: Clone> Sparse<Vec<C>> {
    /// With the rows' variable as a new last one, which only breaks ties in the order.
    pub fn flattened(&self, ring: &impl Ring<Elem = C>) -> Sparse<C> {
        let mut terms = Vec::new();
        for (row, exponents) in &self.terms {
            for (power, coefficient) in row.iter().enumerate().rev() {
                if !ring.is_zero(coefficient) {
                    terms.push((coefficient.clone(), [exponents, &[power as u32][..]].concat()));
                }
            }
        }
        Sparse { terms }
    }
}

/// Term by term, and the monomial before the coefficient. It serves to list answers in one order.
impl<C: Ord, M: Ord> Ord for Sparse<C, M> {
    fn cmp(&self, other: &Self) -> Ordering {
        let [own, others] = [self, other].map(|sum| sum.terms.iter().map(|(c, m)| (m, c)));
        own.cmp(others)
    }
}

impl<C: Ord, M: Ord> PartialOrd for Sparse<C, M> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
