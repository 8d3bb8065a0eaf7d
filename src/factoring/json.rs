//! A factorization as JSON.

use serde_json::{Value, json};

use super::{Factor, Factoring, Factorization};
use crate::json::{Entry, Fields, Header, saved};
use crate::solving::SolveError;

const KINDS: [Factoring; 3] = [Factoring::Irreducible, Factoring::Absolute, Factoring::Connected];

fn name(kind: Factoring) -> &'static str {
    match kind {
        Factoring::Irreducible => "irreducible",
        Factoring::Absolute => "absolute",
        Factoring::Connected => "connected",
    }
}

saved!(Factorization);

impl Fields for Factorization {
    fn header(&self) -> Header<'_> {
        self.origin.header()
    }

    fn fields(&self) -> Value {
        let described = |factor: &Factor| {
            json!({
                "polynomial": factor.polynomial.to_string(),
                "minimal_polynomial": factor.minimal.to_string(),
                "degree": factor.degree,
                "conjugates": factor.conjugates,
                "multiplicity": factor.multiplicity,
            })
        };
        json!({
            "kind": name(self.kind),
            "parameter": self.parameter,
            "unit": self.unit.to_string(),
            "factors": Vec::from_iter(self.factors.iter().map(described)),
        })
    }
}

impl Factorization {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let (origin, parameter) = (root.origin()?, root.get("parameter")?.string()?);
        let (count, p) = (origin.variables.len(), &origin.characteristic);
        let names = [&origin.variables[..], std::slice::from_ref(&parameter)].concat();
        let factors = root.get("factors")?.list(|entry| {
            let conjugates = entry.get("conjugates")?.count()?;
            let own = &names[..count + usize::from(conjugates > 1)];
            let factor = Factor {
                polynomial: entry.get("polynomial")?.polynomial(own, p)?,
                minimal: entry.get("minimal_polynomial")?.polynomial(&names[count..], p)?,
                degree: entry.get("degree")?.count()?,
                multiplicity: entry.get("multiplicity")?.count()?,
                conjugates,
            };
            let degrees = factor.polynomial.terms().map(|term| term.1[..count].iter().sum::<u32>());
            let agrees = degrees.max() == Some(factor.degree as u32)
                && factor.minimal.degree() == Some(conjugates as u64)
                && ![conjugates, factor.degree, factor.multiplicity].contains(&0);
            entry.check(agrees, "has counts that do not agree with its polynomials")?;
            Ok(factor)
        })?;
        let entry = root.get("kind")?;
        let kind = KINDS.into_iter().find(|&kind| entry.value == name(kind));
        let kind = kind.ok_or_else(|| entry.fault("is no kind of factoring"))?;
        Ok(Self { kind, unit: root.get("unit")?.fraction()?, origin, parameter, factors })
    }
}
