//! Unknowns that an equation defines, as `y - x^2` does `y`.

use num_bigint::BigUint;
use slp_arith::Field;

use crate::form::Form;
use crate::program::Program;
use crate::system::{Rewritten, System};

impl<'a, F: Field> System<'a, F> {
    /// The system with every such unknown replaced by its definition, if there is one. Dimensions
    /// and multiplicities stay as they are, but degrees only in dimension zero.
    pub fn without_definitions(&self) -> Option<Rewritten<'a, F>> {
        let (equation, unknown) = self.best_definition(&BigUint::ZERO)?;
        let mut rewritten = self.substituted(equation, unknown);
        loop {
            let back = &rewritten.back;
            let defined = back.outputs.iter().filter(|form| !back.is_linear(form)).cloned();
            let supports = back.supports(&Vec::from_iter(defined));
            let base = supports.iter().fold(BigUint::ZERO, |union, support| union | support);
            let Some((equation, unknown)) = rewritten.system.best_definition(&base) else {
                return Some(rewritten);
            };
            let next = rewritten.system.substituted(equation, unknown);
            rewritten = rewritten.then(next);
        }
    }

    /// An equation and the unknown that it defines. An unknown in a product is hard to get rid of
    /// later, so the best one adds the fewest to the `base` that earlier definitions rest on.
    fn best_definition(&self, base: &BigUint) -> Option<(usize, usize)> {
        let one = self.program.one();
        let products = |form: &Form<F::Elem>| {
            Form(form.0.iter().filter(|term| term.0 > one).cloned().collect())
        };
        let tangled = self.program.supports(&Vec::from_iter(self.equations().iter().map(products)));
        let mut candidates = Vec::new();
        for (equation, (support, tangled)) in self.supports().iter().zip(&tangled).enumerate() {
            let grown = (support | base).count_ones();
            let unknowns = self.equations()[equation].nodes().filter(|&node| node < one);
            for unknown in unknowns.filter(|&unknown| !tangled.bit(unknown as u64)) {
                candidates.push((grown, base.bit(unknown as u64), unknown, equation));
            }
        }
        candidates.into_iter().min().map(|(.., unknown, equation)| (equation, unknown))
    }

    fn substituted(&self, equation: usize, unknown: usize) -> Rewritten<'a, F> {
        let (field, mut others) = (self.field(), self.equations().to_vec());
        let mut rest = others.remove(equation);
        let place = rest.0.partition_point(|term| term.0 < unknown);
        let unit = field.inverse(&rest.0.remove(place).1).expect("a nonzero coefficient");
        let mut values = Vec::from_iter((0..self.unknowns()).map(|j| Form::of_node(field, j)));
        values[unknown] = Form::combination(field, [(&field.neg(&unit), &rest)]);
        let renumbered = |j: usize| match j == unknown {
            true => Form::ZERO,
            false => Form::of_node(field, j - usize::from(j > unknown)),
        };
        let renumbering = (0..self.unknowns()).map(renumbered).collect();
        let renumbering = Program::linear(field, self.unknowns() - 1, renumbering);
        self.clone().with_equations(others).through(self.program.forms_after(&values, &renumbering))
    }
}
