//! Each question as a computation over any one field, with a result of one common shape.

use slp_core::Tape;
use slp_run::Result;

use crate::Order;
use crate::f4::Recipe;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::listed::{Coefficients, Listed};
use crate::monomials::{Monomials, ONE};

#[derive(Clone, Copy)]
pub(super) enum Question<'a> {
    Basis(Order),
    NormalForms(&'a Tape, Order),
    /// Gives the steps of a derivation, or none.
    Derivation(&'a Tape),
    /// Gives one empty sum if the ideal is the whole ring, else none.
    IsUnit,
}

/// An answer without its coefficients.
#[derive(PartialEq)]
pub(super) struct Shape {
    sums: Family<()>,
    /// In a derivation, the polynomial that each term multiplies.
    origins: Vec<Vec<usize>>,
}

/// An answer.
pub(super) struct Outcome {
    pub sums: Vec<Listed>,
    pub origins: Vec<Vec<usize>>,
}

impl Shape {
    pub fn filled(self, rows: Vec<Coefficients>) -> Outcome {
        Outcome { sums: Listed::all(self.sums, rows), origins: self.origins }
    }
}

/// The steps that the last one needs, numbered afresh, and the origins of their terms.
fn pruned<E>(
    table: Monomials,
    generators: usize,
    recipes: Vec<Recipe<E>>,
) -> (Family<E>, Vec<Vec<usize>>) {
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
    let step = |(recipe, _): (Recipe<E>, _)| -> (Sparse<E>, Vec<usize>) {
        let origins = recipe.iter().map(|term| numbers[term.0]).collect();
        (recipe.into_iter().map(|(_, shift, c)| (shift, c)).collect(), origins)
    };
    let (members, origins) = needed.map(step).unzip();
    (Family { table, members }, origins)
}

impl Question<'_> {
    #[allow(clippy::type_complexity)]
    pub fn ask<S: Scalars>(
        self,
        job: &mut Job<S>,
        generators: &Tape,
    ) -> Result<(Shape, Vec<Vec<S::Elem>>)> {
        let (mut family, mut origins) = (job.family(generators)?, Vec::new());
        let mut sums = Family::new(generators.input_count(), Order::Grevlex);
        match self {
            Self::Basis(order) => {
                let basis = job.basis(family)?;
                sums = job.converted(basis, order)?;
            }
            Self::NormalForms(targets, order) => {
                let basis = job.basis(family)?;
                sums = job.converted(basis, order)?;
                let targets = job.expand(targets, &mut sums.table)?;
                sums.members = job.normal_forms(&mut sums, &targets, &[ONE])?;
            }
            Self::Derivation(target) => {
                let count = family.members.len();
                let target = job.expand(target, &mut family.table)?;
                if let Some((table, recipes)) = job.derivation(family, &target[0])? {
                    (sums, origins) = pruned(table, count, recipes);
                }
            }
            Self::IsUnit => {
                if job.basis(family)?.is_unit() {
                    // Only zero remainders can be missed, so a unit that turns up is certain.
                    job.has_gambled = false;
                    sums.members.push(Sparse::from_iter([]));
                }
            }
        }
        let (sums, rows) = sums.compacted()?.split();
        Ok((Shape { sums, origins }, rows))
    }
}
