//! Components as JSON.

use std::sync::Arc;

use num_bigint::BigUint;
use serde_json::{Value, json};
use slp_components::{Component, Conjugates};
use slp_core::rings::Rationals;
use slp_system::MAX_DEGREE;

use super::{Components, ConnectedComponent, IrreducibleComponent};
use crate::Polynomial;
use crate::json::{Entry, Fields, Header, saved, texts};
use crate::solving::{SolveError, System};

saved!(Components);

impl Fields for Components {
    fn header(&self) -> Header<'_> {
        self.origin.header()
    }

    fn fields(&self) -> Value {
        let irreducible = |component: &IrreducibleComponent| {
            json!({
                "dimension": component.dimension(),
                "degree": component.degree(),
                "conjugates": component.conjugates(),
                "minimal_polynomial": component.minimal_polynomial().to_string(),
                "equations": texts(component.equations()),
                "connected": component.connected(),
            })
        };
        let connected = |class: &ConnectedComponent| {
            json!({
                "members": class.members(),
                "conjugates": class.conjugates(),
                "minimal_polynomial": class.minimal_polynomial().to_string(),
                "equations": class.equations().map(texts),
            })
        };
        json!({
            "seed": self.seed.to_string(),
            "parameter": self.parameter,
            "components": Vec::from_iter(self.irreducible.iter().map(irreducible)),
            "connected": self.connected_count(),
            "connected_components": Vec::from_iter(self.connected.iter().map(connected)),
            "system": self.system.as_deref(),
        })
    }
}

impl Components {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let (origin, parameter) = (root.origin()?, root.get("parameter")?.string()?);
        let system = System::beside(root, &origin.characteristic)?.map(Arc::new);
        if system.as_ref().is_some_and(|system| system.variables() != origin.variables) {
            return Err(root.get("system")?.fault("has other variables than the answer"));
        }
        let names = [&origin.variables[..], std::slice::from_ref(&parameter)].concat();
        let reader = Reader { names: &names, p: &origin.characteristic, system: &system };
        let irreducible = root.get("components")?.list(|entry| reader.irreducible(entry))?;
        let classes = root.get("connected_components")?;
        let connected = classes.list(|entry| reader.connected(entry))?;

        let mut members = vec![Vec::new(); connected.len()];
        for (index, component) in irreducible.iter().enumerate() {
            members
                .get_mut(component.connected)
                .ok_or_else(|| classes.fault(DISAGREES))?
                .push(index);
        }
        let agrees = |(class, members): (&ConnectedComponent, &Vec<usize>)| {
            class.members == *members && !members.is_empty()
        };
        classes.check(connected.iter().zip(&members).all(agrees), DISAGREES)?;
        Ok(Self { seed: root.seed()?, system, origin, parameter, irreducible, connected })
    }
}

const DISAGREES: &str = "does not agree with `components`";

struct Reader<'a> {
    /// The variables, then the parameter.
    names: &'a [String],
    p: &'a BigUint,
    system: &'a Option<Arc<System>>,
}

impl Reader<'_> {
    fn irreducible(&self, entry: &Entry) -> Result<IrreducibleComponent, SolveError> {
        let (minimal_polynomial, conjugates) = self.minimal(entry)?;
        let equations = entry.get("equations")?.list(|x| self.equation(x, conjugates))?;
        let nested = |g: &Polynomial| {
            let rows = g.sum().nested(&Rationals, self.names.len() - 1);
            rows.map(|row| Vec::from_iter(row.iter().map(|c| c.to_integer())))
        };
        let p = nested(&minimal_polynomial).terms.remove(0).0;
        let exact = Component {
            dimension: entry.get("dimension")?.count()?,
            degree: entry.get("degree")?.count()?,
            conjugates: Conjugates { equations: equations.iter().map(nested).collect(), p },
        };
        let (connected, system) = (entry.get("connected")?.count()?, self.system.clone());
        Ok(IrreducibleComponent { exact, minimal_polynomial, equations, connected, system })
    }

    fn connected(&self, entry: &Entry) -> Result<ConnectedComponent, SolveError> {
        let (minimal_polynomial, conjugates) = self.minimal(entry)?;
        Ok(ConnectedComponent {
            members: entry.get("members")?.list(Entry::count)?,
            equations: entry
                .maybe("equations", |all| all.list(|x| self.equation(x, conjugates)))?,
            conjugates,
            minimal_polynomial,
            system: self.system.clone(),
        })
    }

    fn minimal(&self, entry: &Entry) -> Result<(Polynomial, usize), SolveError> {
        let (text, count) = (entry.get("minimal_polynomial")?, entry.get("conjugates")?.count()?);
        let minimal = self.equation(&text, count.min(MAX_DEGREE) + 1)?;
        let is_in_parameter =
            minimal.terms().all(|term| term.1[..self.names.len() - 1].iter().all(|&e| e == 0));
        let fits = is_in_parameter && count > 0 && minimal.degree() == Some(count as u64);
        text.check(fits, "does not have one zero for each conjugate")?;
        Ok((minimal, count))
    }

    /// With integer coefficients, and a degree in the parameter below `bound`.
    fn equation(&self, entry: &Entry, bound: usize) -> Result<Polynomial, SolveError> {
        let g = entry.polynomial(self.names, self.p)?;
        let is_reduced = g.terms().all(|term| (term.1[self.names.len() - 1] as usize) < bound);
        entry.check(is_reduced, "has too high a degree in the parameter")?;
        entry
            .check(g.terms().all(|term| term.0.is_integer()), "has a fraction as a coefficient")?;
        Ok(g)
    }
}
