//! What one cut is given.

use slp_arith::Field;
use slp_run::{Context, Result, progress};
use slp_system::Fibre;

use crate::coordinates::Coordinates;
use crate::equations::{Combination, Equations};

/// Where a cut stands in the recursion.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    /// How many equations are in use, the one that cuts included.
    pub equation: usize,
    /// How many there are.
    pub equations: usize,
    /// The degree of the variety that is cut.
    pub degree: usize,
}

impl Step {
    /// Tells the observer that so many terms along the curve are known.
    pub fn report(self, precision: usize, context: &Context) -> Result<()> {
        context.report(progress::intersecting(
            self.equation,
            self.equations,
            self.degree,
            precision,
        ))
    }
}

pub(crate) struct Cut<'a, F: Field> {
    pub(crate) equations: &'a Equations<'a, F>,
    pub(crate) coordinates: &'a Coordinates<F>,
    /// The equations of the curve, one for each coordinate before `t`.
    pub(crate) curve: &'a [Combination<F>],
    /// The curve's points at `t = 0`.
    pub(crate) fibre: &'a Fibre<F>,
    /// It vanishes at no point of the fibre.
    pub(crate) by: &'a Combination<F>,
    /// A guess at the degree of the norm.
    pub(crate) expected_degree: usize,
    pub(crate) step: Step,
}

impl<F: Field> Cut<'_, F> {
    pub(super) fn field(&self) -> &F {
        self.equations.field
    }
}
