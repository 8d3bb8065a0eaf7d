//! Each question as a computation over any one field, with a result of one common shape.

use slp_core::Tape;
use slp_run::Result;

use crate::Order;
use crate::f4::{Multiple, Recipe};
use crate::family::Sparse;
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::Monomials;

#[derive(Clone, Copy)]
pub(super) enum Question<'a> {
    Basis(Order),
    NormalForms(&'a Tape, Order),
    /// Gives the steps of a derivation, or none.
    Derivation(&'a Tape),
    /// Gives one empty sum if the ideal is the whole ring, else none.
    IsUnit,
}

/// What a coefficient multiplies: an origin, which is 0 outside derivations, and a monomial.
pub(super) type Label = (usize, Vec<u32>);
/// Sums of terms.
pub(super) type Sums<E> = Vec<Vec<(Label, E)>>;

fn written<E: Clone>(table: &Monomials, polynomials: &[Sparse<E>]) -> Sums<E> {
    let sum =
        |member: &Sparse<E>| member.terms().map(|(m, c)| ((0, table.exponents(m)), c)).collect();
    polynomials.iter().map(sum).collect()
}

/// The steps that the last one needs, numbered afresh.
fn pruned<E>(table: &Monomials, generators: usize, recipes: Vec<Recipe<E>>) -> Sums<E> {
    let mut is_needed = vec![false; generators + recipes.len()];
    is_needed[..generators].fill(true);
    is_needed[generators + recipes.len() - 1] = true;
    for (index, recipe) in recipes.iter().enumerate().rev() {
        if is_needed[generators + index] {
            recipe.iter().for_each(|term| is_needed[term.0] = true);
        }
    }
    let numbers = Vec::from_iter(is_needed.iter().scan(0, |count, &is_needed| {
        Some(std::mem::replace(count, *count + usize::from(is_needed)))
    }));
    let needed = recipes.into_iter().zip(&is_needed[generators..]).filter(|step| *step.1);
    let term = |(origin, shift, c): (usize, _, E)| ((numbers[origin], table.exponents(shift)), c);
    needed.map(|(recipe, _)| recipe.into_iter().map(term).collect()).collect()
}

impl Question<'_> {
    pub fn ask<S: Scalars>(self, job: &mut Job<S>, generators: &Tape) -> Result<Sums<S::Elem>> {
        let mut family = job.family(generators)?;
        match self {
            Self::Basis(order) => {
                let basis = job.basis(family)?;
                let basis = job.converted(basis, order)?;
                Ok(written(&basis.table, &basis.members))
            }
            Self::NormalForms(targets, order) => {
                let basis = job.basis(family)?;
                let mut basis = job.converted(basis, order)?;
                let targets = job.expand(targets, &mut basis.table)?;
                let forms = job.normal_forms(&mut basis, Multiple::each(&targets, 0))?;
                Ok(written(&basis.table, &forms))
            }
            Self::Derivation(target) => {
                let (count, target) =
                    (family.members.len(), job.expand(target, &mut family.table)?);
                let derivation = job.derivation(family, &target[0])?;
                Ok(derivation.map_or(Vec::new(), |(table, recipes)| pruned(&table, count, recipes)))
            }
            Self::IsUnit => {
                let is_unit = job.basis(family)?.is_unit();
                // Only zero remainders can be missed, so a unit that turns up is certain.
                job.has_gambled &= !is_unit;
                Ok(Vec::from_iter(is_unit.then(Vec::new)))
            }
        }
    }
}
