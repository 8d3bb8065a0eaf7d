//! Reading a polynomial as it is printed. The parser of system files would lose the order of the
//! terms, and knows fewer names than a circuit may have.

use std::collections::{HashMap, HashSet};

use num_bigint::BigUint;
use num_traits::{One, Signed, Zero};
use slp_core::BigRational;
use slp_core::sparse::Sparse;
use slp_syntax::limits;

use super::Entry;
use crate::Polynomial;
use crate::solving::SolveError;

impl Entry<'_> {
    pub fn polynomial(&self, names: &[String], p: &BigUint) -> Result<Polynomial, SolveError> {
        let places: HashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
        self.check(places.len() == names.len(), "is in variables that share a name")?;
        if let Some(name) = names.iter().find(|name| !is_plain(name)) {
            return Err(self.fault(format!("cannot be read, since a variable is called {name:?}")));
        }
        let text = self.text()?.replace(" - ", " + -");
        let (mut terms, mut monomials) = (Vec::new(), HashSet::new());
        for text in text.split(" + ").filter(|_| text != "0") {
            let fault = |what| self.fault(format!("has the term {text:?}, {what}"));
            let (c, exponents) = term(text, &places)
                .ok_or_else(|| fault("which is no monomial in the variables"))?;
            let is_residue = c.is_integer() && c.is_positive() && c.numer().magnitude() < p;
            if c.is_zero() || !(p.is_zero() || is_residue) {
                return Err(fault("whose coefficient is zero or not reduced"));
            }
            if !monomials.insert(exponents.clone()) {
                return Err(fault("whose monomial occurs twice"));
            }
            terms.push((c, exponents));
        }
        Ok(Polynomial::new(Sparse { terms }, names, p))
    }
}

/// Whether a name cannot be taken for another part of a term.
fn is_plain(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit() && c != '-') && !name.contains(['*', '^', ' '])
}

/// Such as `-3/2*x*y^2`.
fn term(text: &str, places: &HashMap<&str, usize>) -> Option<(BigRational, Vec<u32>)> {
    let mut factors = text.strip_prefix('-').unwrap_or(text).split('*').peekable();
    let size = match factors.next_if(|factor| factor.starts_with(|c: char| c.is_ascii_digit())) {
        Some(number) => number.parse().ok()?,
        None => BigRational::one(),
    };
    let (mut exponents, mut degree) = (vec![0; places.len()], 0);
    for factor in factors {
        let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        let exponent: u32 = exponent.parse().ok()?;
        degree += u64::from(exponent);
        if degree > limits::EXPONENT {
            return None;
        }
        exponents[*places.get(name)?] += exponent;
    }
    Some((if text.starts_with('-') { -size } else { size }, exponents))
}
