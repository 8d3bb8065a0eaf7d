//! Equations that are products or powers: in the circuit, or of an unknown and a cofactor.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use slp_arith::{Field, Polynomials};
use slp_run::{Context, Result};
use slp_system::Fibre;

use crate::assembly::{Assembly, Value};
use crate::form::Form;
use crate::program::{Node, Terms};
use crate::system::System;

/// A system, one of whose equations is a product of powers.
#[derive(Debug)]
pub struct Factors<'a, F: Field> {
    system: System<'a, F>,
    equation: usize,
    powers: Vec<(Form<F::Elem>, usize)>,
}

impl<'a, F: Field> System<'a, F> {
    /// The first equation that is a power, or else the first that is a product.
    pub fn factors(&self) -> Option<Factors<'a, F>> {
        let products =
            (0..self.equation_count).filter_map(|index| Some((index, self.powers(index)?)));
        match products.min_by_key(|(_, powers)| powers.len() > 1) {
            Some((equation, powers)) => Some(Factors { system: self.clone(), equation, powers }),
            None => self.unknown_factor(),
        }
    }

    /// The distinct factors of an equation of one term, with their exponents.
    fn powers(&self, equation: usize) -> Option<Vec<(Form<F::Elem>, usize)>> {
        let [(top, _)] = self.equations()[equation].0[..] else { return None };
        self.program.node(top)?;
        let (mut pending, mut powers) =
            (BTreeMap::from([(top, 1u32)]), Vec::<(Form<_>, usize)>::new());
        while let Some((node, exponent)) = pending.pop_last() {
            let form = match self.program.node(node) {
                Some(&Node::Product(a, b)) => {
                    for factor in [a, b] {
                        let total = pending.entry(factor).or_default();
                        *total = total.checked_add(exponent)?;
                    }
                    continue;
                }
                Some(Node::Sum(form)) => form.clone(),
                None => Form::of_node(self.field(), node),
            };
            match powers.iter_mut().find(|power| power.0 == form) {
                Some(power) => power.1 += exponent as usize,
                None => powers.push((form, exponent as usize)),
            }
        }
        Some(powers)
    }

    /// An equation with one unknown in each of its terms.
    fn unknown_factor(&self) -> Option<Factors<'a, F>> {
        let (program, field) = (&self.program, self.field());
        let inputs = (0..self.unknowns()).map(|index| BigUint::from(1u8) << index);
        let common = |terms: Terms<_, BigUint>| {
            terms.iter().map(|term| term.1.clone()).reduce(|a, b| a & b).unwrap_or_default()
        };
        let divisors =
            program.fold(self.equations(), inputs.chain([BigUint::ZERO]), common, |a, b| a | b);
        let (equation, unknown) = divisors
            .iter()
            .enumerate()
            .find_map(|(index, set)| Some((index, set.trailing_zeros()? as usize)))?;

        // Each value comes with its quotient by the unknown, where that divides it.
        type Pair<E> = (Value<E>, Option<Value<E>>);
        let assembly = Assembly::new(field, self.unknowns());
        let one = assembly.input(self.unknowns());
        let inputs =
            (0..=self.unknowns()).map(|j| (assembly.input(j), (j == unknown).then(|| one.clone())));
        let sum = |terms: Terms<_, Pair<_>>| {
            let quotients = terms.iter().map(|(c, pair)| Some((*c, pair.1.as_ref()?)));
            let quotient = quotients.collect::<Option<_>>().map(|terms| assembly.sum(terms));
            (assembly.sum(terms.iter().map(|(c, pair)| (*c, &pair.0)).collect()), quotient)
        };
        let product = |a: &Pair<_>, b: &Pair<_>| {
            let divided =
                |(a, b): (&Pair<_>, &Pair<_>)| Some(assembly.product(a.1.as_ref()?, &b.0));
            (assembly.product(&a.0, &b.0), [(a, b), (b, a)].into_iter().find_map(divided))
        };
        let mut pairs = program.fold(&program.outputs, inputs, sum, product);
        let powers = vec![(Form::of_node(field, unknown), 1), (pairs[equation].1.take()?.form, 1)];
        let program = assembly.finish(pairs.into_iter().map(|pair| pair.0));
        Some(Factors { system: Self { program, ..*self }, equation, powers })
    }
}

impl<'a, F: Field> Factors<'a, F> {
    /// The exponent of each factor.
    pub fn exponents(&self) -> Vec<usize> {
        self.powers.iter().map(|power| power.1).collect()
    }

    /// The system with one factor in place of the product.
    pub fn branch(&self, factor: usize) -> System<'a, F> {
        let mut system = self.system.clone();
        system.program.outputs[self.equation] = self.powers[factor].0.clone();
        system
    }

    /// The points of one branch that lie on no other, and those that do.
    pub(crate) fn split(
        &self,
        factor: usize,
        fibre: Fibre<F>,
        context: &Context,
    ) -> Result<[Option<Fibre<F>>; 2]> {
        let field = self.system.field();
        let mut others = Vec::from_iter(self.powers.iter().map(|power| power.0.clone()));
        others.remove(factor);
        let own = self.system.program.where_nonzero(&others, &fibre, context)?;
        if own.len() == fibre.q.len() {
            return Ok([Some(fibre), None]);
        }
        let shared = Polynomials(field).quotient(&fibre.q, &own);
        Ok([own, shared].map(|factor| fibre.part(field, factor)))
    }

    pub(crate) fn system(&self) -> &System<'a, F> {
        &self.system
    }
}
