//! Remainders by an ideal modulo a prime, as vectors.

use std::collections::HashMap;

use num_bigint::BigUint;
use rand::Rng;
use slp_arith::{Field, Poly};
use slp_core::{Builder, Node};
use slp_groebner::{Error, Order, Polynomial};
use slp_kronecker::Failure;
use slp_solver::Progress;

use crate::task::Task;

/// What one Gröbner basis may use.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub progress: Progress,
    /// In units of roughly a nanosecond.
    pub budget: u64,
}

impl Effort {
    pub fn unlimited(progress: Progress) -> Self {
        Self { progress, budget: u64::MAX }
    }
}

impl Task<'_> {
    /// The normal forms of the targets in grevlex order.
    pub fn remainders(
        &mut self,
        characteristic: &BigUint,
        builder: &Builder,
        [generators, targets]: [&[Node]; 2],
        effort: Effort,
    ) -> Result<Vec<Polynomial>, Failure> {
        let observer = self.proceed(effort.progress);
        let mut settings = slp_groebner::Settings::new(self.rng.random(), &observer);
        settings.budget = effort.budget;
        settings.memory_limit = self.settings.memory_limit.unwrap_or(settings.memory_limit);
        let [generators, targets] = [generators, targets].map(|nodes| builder.tape(nodes));
        let order = Order::Grevlex;
        match slp_groebner::normal_forms(&generators, &targets, characteristic, order, &settings) {
            Ok(answer) => Ok(answer.value),
            Err(Error::Cancelled) => Err(Failure::Cancelled),
            Err(Error::Invalid(_)) => Err(Failure::Unlucky),
            Err(limit) => Err(Failure::Limit(limit.to_string())),
        }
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
