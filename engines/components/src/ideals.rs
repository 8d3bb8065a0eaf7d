//! Remainders by an ideal modulo a prime, as vectors.

use std::collections::HashMap;

use slp_arith::{Field, Poly};
use slp_core::sparse::{Exponents, Sparse};
use slp_core::{Builder, Node};
use slp_groebner::{Effort, Order, normal_forms};
use slp_run::{Context, Error, Result};

/// About five seconds, for a Gröbner basis that the rest of the answer can do without.
pub(crate) const OPTIONAL_EFFORT: Effort = Effort::up_to(5_000_000_000);

/// The normal forms of the targets in grevlex order.
pub(crate) fn remainders<F: Field>(
    field: &F,
    builder: &Builder,
    [generators, targets]: [&[Node]; 2],
    effort: Effort,
    context: &mut Context,
) -> Result<Vec<Sparse>> {
    let [generators, targets] = [generators, targets].map(|nodes| builder.tape(nodes));
    let p = field.characteristic();
    let forms = normal_forms(&generators, &targets, p, Order::Grevlex, effort, context);
    Ok(forms.map_err(Error::blame_prime)?.value)
}

/// Numbers the monomials as they come, each in one of several rings.
#[derive(Default)]
pub(crate) struct Positions(HashMap<(usize, Exponents), usize>);

impl Positions {
    /// The coefficients of one polynomial from each ring, as far as the monomials seen so far go.
    pub fn vector<'a, F: Field>(
        &mut self,
        field: &F,
        parts: impl IntoIterator<Item = &'a Sparse>,
    ) -> Poly<F> {
        let mut vector = vec![field.zero(); self.0.len()];
        for (ring, part) in parts.into_iter().enumerate() {
            for (c, exponents) in &part.terms {
                let next = self.0.len();
                let position = *self.0.entry((ring, exponents.clone())).or_insert(next);
                vector.resize(self.0.len(), field.zero());
                vector[position] = field.integer(c.numer());
            }
        }
        vector
    }
}
