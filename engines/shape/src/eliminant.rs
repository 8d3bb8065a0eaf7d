//! From one polynomial that counts the solutions to the solutions themselves.

use std::cell::OnceCell;

use slp_arith::{Field, Poly, Polynomials};
use slp_run::{Context, Progress, Result};
use slp_system::{Decomposition, Fibre};

use crate::system::System;

/// The projection of a solution set to one coordinate `T`.
pub struct Eliminant<F: Field> {
    /// It vanishes at the projection, and is zero only if the set may be infinite.
    pub polynomial: Poly<F>,
    /// At a zero where this does not vanish there is one solution, with the zero's multiplicity.
    pub(crate) denominator: Poly<F>,
    /// Over the denominator, they give that solution. They are missing if they were not asked for.
    pub(crate) numerators: Vec<Poly<F>>,
}

impl<F: Field> Eliminant<F> {
    /// Its zeros in the field, each with whether it is simple. It must not be zero.
    pub fn roots(&self, field: &F, context: &mut Context) -> Result<Vec<(F::Elem, bool)>> {
        let ring = Polynomials(field);
        let roots = ring.watched_roots(&self.polynomial, context)?;
        let split =
            ring.product_of(roots.iter().map(|x| vec![field.neg(x), field.one()]).collect());
        let repeated = ring.gcd(&split, &ring.derivative(&self.polynomial));
        let is_simple = |root: &F::Elem| !field.is_zero(&ring.eval(&repeated, root));
        Ok(roots.iter().map(|root| (root.clone(), is_simple(root))).collect())
    }

    /// The same zeros with their multiplicities.
    pub fn multiplicities(&self, field: &F, roots: Vec<(F::Elem, bool)>) -> Vec<(F::Elem, usize)> {
        let (ring, parts) = (Polynomials(field), OnceCell::new());
        let multiplicity = |root: &F::Elem| {
            let parts =
                parts.get_or_init(|| ring.parts_by_multiplicity(&ring.monic(&self.polynomial)));
            let part = parts.iter().rev().find(|part| field.is_zero(&ring.eval(&part.0, root)));
            part.expect("a zero").1
        };
        let entry = |(root, is_simple): (F::Elem, bool)| {
            let multiplicity = if is_simple { 1 } else { multiplicity(&root) };
            (root, multiplicity)
        };
        roots.into_iter().map(entry).collect()
    }

    /// The system's solutions, if `T` tells them apart. It must not be zero.
    pub fn points(
        &self,
        system: &System<F>,
        context: &Context,
    ) -> Result<Option<Decomposition<F>>> {
        let (field, ring) = (system.field(), Polynomials(system.field()));
        let rows = 8 * self.numerators.len() + 64;
        context.reserve((rows * self.polynomial.len()) as f64 * field.cell_bytes())?;
        let mut found = Decomposition::empty();
        // A failure is likeliest at the multiple zeros.
        for (q, multiplicity) in
            ring.parts_by_multiplicity(&ring.monic(&self.polynomial)).into_iter().rev()
        {
            context.report(Progress::Rewriting)?;
            let Some(fibre) = Fibre::from_fractions(field, q, &self.numerators, &self.denominator)
            else {
                return Ok(None);
            };
            found.include(0, fibre, multiplicity);
        }
        system.admitted(found, context).map(Some)
    }
}
