//! A factorization, for a person.

use std::fmt;

use num_traits::{One, Zero};

use super::{Factoring, Factorization};

impl fmt::Display for Factorization {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, p) = (self.count(), &self.origin.characteristic);
        let field = if p.is_zero() { "Q".to_owned() } else { format!("F_{p}") };
        let plural = if count == 1 { "" } else { "s" };
        match self.kind {
            Factoring::Irreducible => {
                write!(out, "{count} irreducible factor{plural} over {field}")?
            }
            Factoring::Absolute => {
                write!(out, "{count} irreducible factor{plural} over the closure of {field}")?
            }
            Factoring::Connected => {
                write!(out, "{count} connected component{plural} over the closure of {field}")?
            }
        }
        if !self.unit.is_one() || count == 0 && self.kind != Factoring::Connected {
            write!(out, ", and the constant {}", self.unit)?;
        }
        for factor in &self.factors {
            match factor.multiplicity {
                1 => write!(out, "\n  {}", factor.polynomial)?,
                power if factor.polynomial.terms().len() == 1 => {
                    write!(out, "\n  {}^{power}", factor.polynomial)?
                }
                power => write!(out, "\n  ({})^{power}", factor.polynomial)?,
            }
            if factor.conjugates > 1 {
                write!(
                    out,
                    "\n    at each of the {} zeros of {}",
                    factor.conjugates, factor.minimal
                )?;
            }
        }
        Ok(())
    }
}
