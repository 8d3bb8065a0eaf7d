//! A resolvent as JSON.

use std::sync::OnceLock;

use serde_json::{Value, json};
use slp_core::{Builder, Ring};

use super::split;
use crate::json::{Entry, Fields, Header, circuit_text, saved, texts};
use crate::solving::SolveError;
use crate::varieties::Resolvent;
use crate::varieties::birational::{Built, Terms};

saved!(Resolvent);

impl Fields for Resolvent {
    fn header(&self) -> Header<'_> {
        self.origin.header()
    }

    fn fields(&self) -> Value {
        let mut fields = json!({
            "free": self.free(), "dependent": self.dependent, "primitive": self.primitive(),
            "form": self.form.to_string(), "degree": self.degree,
            "resolvent": null, "coordinates": null, "equation": null, "circuit": null,
        });
        if let Built::Terms(terms) = &self.built {
            let coordinates = terms.coordinates.iter().map(|(name, pair)| (name, texts(pair)));
            fields["resolvent"] = terms.hypersurface.to_string().into();
            fields["coordinates"] = Value::from_iter(coordinates);
            fields["equation"] = self.equation().map(|sum| sum.to_string()).into();
        } else {
            fields["circuit"] = circuit_text(&self.circuit(), &self.origin.characteristic).into();
        }
        fields
    }
}

impl Resolvent {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let origin = root.origin()?;
        let p = &origin.characteristic;
        let (places, [mut plane, dependent]) = split(root, &origin.variables)?;
        plane.push(root.get("primitive")?.string()?);
        let degree = root.get("degree")?.count()?;
        let built = if let Some(circuit) = root.optional("circuit") {
            let tape = circuit.tape(plane.len(), p)?;
            let fits = tape.outputs().len() == 1 + 2 * dependent.len();
            circuit.check(fits, "does not have a polynomial and a fraction for each variable")?;
            Built::Circuit(tape, OnceLock::new())
        } else {
            let fraction = |name: &String| {
                let pair = root.get("coordinates")?.get(name)?.pair(|x| x.polynomial(&plane, p))?;
                Ok::<_, SolveError>((name.clone(), pair))
            };
            let entry = root.get("resolvent")?;
            let hypersurface = entry.polynomial(&plane, p)?;
            let powers = hypersurface.terms().map(|term| term.1[plane.len() - 1] as usize);
            entry.check(powers.max() == Some(degree), "does not agree with `degree`")?;
            let coordinates = dependent.iter().map(fraction).collect::<Result<_, _>>()?;
            Built::Terms(Terms { hypersurface, coordinates })
        };
        let form = root.get("form")?.polynomial(&origin.variables, p)?;
        let resolvent =
            Self { origin, places, form, plane, dependent, degree, built, source: None };

        let ring = Builder::new(resolvent.plane.len());
        let values = resolvent.circuit().eval(&ring, &ring.inputs())?;
        if values[1..].chunks(2).any(|pair| ring.decide_zero(&pair[1]) == Some(true)) {
            return Err(SolveError::invalid("a coordinate's denominator is zero"));
        }
        Ok(resolvent)
    }
}
