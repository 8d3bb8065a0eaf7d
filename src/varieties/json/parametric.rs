//! Parametric solutions as JSON.

use std::sync::OnceLock;

use serde_json::{Value, json};
use slp_core::BigInt;
use slp_run::Context;
use slp_varieties::{Description, Family, Instances};

use super::split;
use crate::Polynomial;
use crate::json::{Entry, Fields, Header, circuit_text, saved};
use crate::solving::{SolveError, SolveOptions, System};
use crate::varieties::parametric::Known;
use crate::varieties::{Construction, ParametricSolutions};

saved!(ParametricSolutions);

impl Fields for ParametricSolutions {
    fn header(&self) -> Header<'_> {
        self.origin.header()
    }

    fn fields(&self) -> Value {
        let p = self.characteristic();
        let system = match &self.known {
            Known::Whole(_, system) => Some(system),
            Known::Circuits(..) => None,
        };
        json!({
            "free": self.free,
            "dependent": self.dependent,
            "degree": self.degree(),
            "form": self.form.to_string(),
            "circuit": circuit_text(&self.circuit(), p),
            // The discriminant can exceed a limit.
            "conditions": self.conditions().ok().and_then(|circuit| circuit_text(&circuit, p)),
            "construction": if self.construction == Construction::Newton { "newton" } else { "expanded" },
            "seed": self.seed.to_string(),
            "system": system,
            "changes": {},
            "instances": [],
        })
    }
}

impl ParametricSolutions {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let origin = root.origin()?;
        let p = &origin.characteristic;
        let system = System::beside(root, p)?;
        // In a Noether position, the header has the variables as they were before the change.
        let names = match &system {
            Some(system) => system.variables().to_vec(),
            None => {
                let listed = |key| root.get(key)?.list(Entry::string);
                [listed("free")?, listed("dependent")?].concat()
            }
        };
        let ([places, _], [free, dependent]) = split(root, &names)?;
        let (circuit, degree) = (root.get("circuit")?, root.get("degree")?.count()?);
        let tape = circuit.tape(free.len(), p)?;
        let fits = tape.outputs().len() == (degree + 1) * (dependent.len() + 1);
        circuit.check(
            fits && degree > 0 && !dependent.is_empty(),
            "does not have a row of `degree` + 1 outputs for q and for each dependent variable",
        )?;
        let description = Description { tape, degree };
        let entry = root.get("form")?;
        let form = entry.polynomial(&dependent, p)?;
        let weights = weights(&form).ok_or_else(|| entry.fault("is not a linear form"))?;
        let seed = root.maybe("seed", |_| root.seed())?.unwrap_or_default();

        let known = match system {
            None => {
                Known::Circuits(description, root.maybe("conditions", |x| x.tape(free.len(), p))?)
            }
            Some(system) => {
                let instances = system.ask(&SolveOptions::new().seed(seed), |context| {
                    let family = Family::new(&system.problem, &places)?;
                    Instances::given(family, weights, description, context)
                })?;
                let instances =
                    instances.ok_or_else(|| circuit.fault("does not solve `system`"))?;
                Known::Whole(instances.into(), system)
            }
        };
        let construction = match root.maybe("construction", Entry::text)? {
            Some("newton") => Construction::Newton,
            _ => Construction::Expanded,
        };
        let memory_limit = Context::unobserved(seed).memory_limit;
        let numeric = OnceLock::new();
        Ok(Self { free, dependent, form, origin, seed, memory_limit, construction, known, numeric })
    }
}

/// The integer coefficients of a linear form.
fn weights(form: &Polynomial) -> Option<Vec<BigInt>> {
    let mut weights = vec![BigInt::ZERO; form.variables().len()];
    for (c, exponents) in form.terms() {
        if !c.is_integer() || exponents.iter().sum::<u32>() != 1 {
            return None;
        }
        weights[exponents.iter().position(|&e| e == 1)?] = c.to_integer();
    }
    Some(weights)
}
