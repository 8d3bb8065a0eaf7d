//! Remainders by an ideal modulo a prime, as vectors.

use std::collections::HashMap;

use num_bigint::BigUint;
use slp_arith::{Field, Poly};
use slp_core::{Builder, Node};
use slp_groebner::{Effort, Order, Polynomial, normal_forms};
use slp_run::{Error, Result};

use crate::task::Task;

impl Task<'_> {
    /// The normal forms of the targets in grevlex order.
    pub fn remainders(
        &mut self,
        characteristic: &BigUint,
        builder: &Builder,
        [generators, targets]: [&[Node]; 2],
        effort: Effort,
    ) -> Result<Vec<Polynomial>> {
        let [generators, targets] = [generators, targets].map(|nodes| builder.tape(nodes));
        let context = &mut self.context;
        let forms =
            normal_forms(&generators, &targets, characteristic, Order::Grevlex, effort, context);
        Ok(forms.map_err(Error::blame_prime)?.value)
    }
}

/// Numbers the monomials as they come, each in one of several rings.
#[derive(Default)]
pub(crate) struct Positions(HashMap<(usize, Vec<u32>), usize>);

impl Positions {
    /// The coefficients of one polynomial from each ring, as far as the monomials seen so far go.
    pub fn vector<'a, F: Field>(
        &mut self,
        field: &F,
        parts: impl IntoIterator<Item = &'a Polynomial>,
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
